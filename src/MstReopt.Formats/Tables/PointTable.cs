using MstReopt.Formats.Building;
using MstReopt.Formats.Geometry;

namespace MstReopt.Formats.Tables;

/// <summary>Reads a table of points, with no edges, as the complete graph of their distances.</summary>
internal static class PointTable
{
    public const int MostPoints = 10_000;

    /// <summary>It has coordinates, and nothing in it looks like the two ends of an edge.</summary>
    public static bool Recognises(TableBody table, ReadOptions options)
    {
        var layout = table.Layout;
        if (table.Layer is not null)
        {
            return GeometryColumns.ColumnOf(layout, ShapeKind.Point) == 0;
        }

        if (options is not { Source: null, Target: null, Weight: null } || layout.Header is not { } header
            || KnownTitles.FindEnds(header) is not null)
        {
            return false;
        }

        var fields = layout.Columns.ToLookup(column => KnownTitles.FieldOf(layout.Title(column), options));
        var hasPlaces = HasAxes(VertexField.X) || HasAxes(VertexField.Longitude)
            || (fields[VertexField.Position].Any() && GeometryColumns.ColumnOf(layout, ShapeKind.Point) >= 0);
        var others = fields.Where(field => field.Key < VertexField.Longitude).SelectMany(columns => columns)
            .Where(column => !layout.IsRowNumber(column)).Order().Take(12).ToList();
        return hasPlaces && (others is not [var first, var second, ..]
            || ((KnownTitles.NamesVertex(layout.Title(first)) || layout.IsNumeric(second) != layout.IsNumeric(first))
                && !others.Any(one => others.Any(other => one < other && layout.ShareNames(one, other)))));

        bool HasAxes(VertexField x) =>
            fields[x].Any(layout.IsMostlyNumeric) && fields[x + 1].Any(layout.IsMostlyNumeric);
    }

    public static void Read(TableBody table, GraphFileBuilder builder)
    {
        var (context, vertices) = (builder.Context, builder.Vertices);
        if (context.Options.Weight is not null)
        {
            throw context.FileError($"holds only points, so {Option.Weight} does not apply");
        }

        VertexTableReader.Read(table, vertices, context, needsIds: false);
        if (vertices.Count > MostPoints)
        {
            throw context.FileError(
                $"holds {vertices.Count:N0} points and no edges, "
                + $"and the limit for joining every two is {MostPoints:N0}; "
                + $"give a file of edges, with these as {Option.Vertices}",
                DiagnosticKind.LimitExceeded);
        }

        var places = vertices.Places.Choose();
        var nowhere =
            Enumerable.Range(0, vertices.Count).FirstOrDefault(v => places?.TryGet(v, out _, out _) != true, -1);
        if (nowhere >= 0)
        {
            throw context.FileError(
                $"lists points, and {vertices.Quote(nowhere)} has no clear coordinates; mend it, or "
                + $"pass {Option.Source} and {Option.Target} if its rows are edges");
        }

        if (vertices.Count > 2 && vertices.Ids[vertices.Count - 1] is var last && Footers.IsTotalWord(last))
        {
            context.Warn(DiagnosticKind.Vertices, $"The last row, {InertText.Quote(last)}, is read as a point; "
                + $"remove it if it holds totals.");
        }

        builder.Declared = LinkKind.Edges;
        builder.Edges.CheckPromisedSize(vertices.Count, (long)vertices.Count * (vertices.Count - 1) / 2);
        for (var source = 0; source < vertices.Count; source++)
        {
            for (var target = source + 1; target < vertices.Count; target++)
            {
                builder.Edges.Add(source, target, places!.Distance(source, target));
            }
        }

        builder.Edges.WeightOrigin = places?.IsGeographic == true
            ? "their distances, in kilometres"
            : "their distances";
        context.Note(DiagnosticKind.Links, "The rows are points, so an edge joins every two.");
    }
}
