using System.Text;
using MstReopt.Formats.Building;
using MstReopt.Formats.Text;

namespace MstReopt.Formats.Tables;

/// <summary>Reads a table with a vertex on each row: its id, and perhaps a label and coordinates.</summary>
internal static class VertexTableReader
{
    public static bool IsHeader(string[] titles, ReadOptions options) => titles.Any(title => IsTitle(title, options));

    public static void Read(TextSource text, VertexSet vertices)
    {
        using var source = TableSource.Of(text, titles => IsHeader(titles, text.Context.Options));
        Read(source, vertices);
    }

    public static void Read(TableSource source, VertexSet vertices)
    {
        using var table = new TableBody(source, titles => IsHeader(titles, source.Context.Options));
        Read(table, vertices, source.Context);
    }

    /// <param name="needsIds">False if nothing refers to the rows, so that numbers can stand in for faulty ids.</param>
    public static void Read(TableBody table, VertexSet vertices, ReadContext context, bool needsIds = true)
    {
        var (layout, options) = (table.Layout, context.Options);
        if (table.Layer is { } layer)
        {
            vertices.Places.DeclareSystem(layer.IsInDegrees == true ? "wgs84" : "");
        }

        if (layout.Columns.Count == 0)
        {
            throw context.FileError("is empty");
        }

        if (KnownTitles.FindEnds(layout.Header ?? []) is not null && options.VertexId is null)
        {
            throw layout.Error($"this seems to be a table of edges; if it lists vertices, pass {Option.VertexId}");
        }

        var id = layout.Find(options.VertexId, Option.VertexId)
            ?? layout.Columns.MinBy(column => IdRank(layout.Title(column)));

        // A coordinate is no id, and nor is just any attribute of a layer.
        id = options.VertexId is null && IdRank(layout.Title(id)) >= (table.Layer is null ? 7 : 5) ? -1 : id;
        id = needsIds || id < 0 || TellsRowsApart(layout, id, options) ? id : -1;
        context.Note(DiagnosticKind.Columns, id < 0
            ? (Phrase)"No column holds ids, so the vertices count from 1."
            : $"Ids come from {layout.Describe(id)}.");
        var details = ChooseDetails(layout, vertices.Details, options);
        var keys = ChooseKeys(layout, id, [.. details.Select(detail => detail.Column)], options);
        foreach (var (column, key) in keys.Where(pair => pair.Key.Field > VertexField.DrawnLabel))
        {
            vertices.Places.ParserFor(key).Learn(layout.Values(column), layout.Separator);
        }

        while (table.MoveNext())
        {
            var vertex = vertices.Declare(id < 0 ? Encoding.UTF8.GetBytes($"{vertices.Count + 1}") : table[id]);
            foreach (var (field, column) in details)
            {
                vertices.Details.Describe(vertex, field, table[column]);
            }

            foreach (var (column, key) in keys)
            {
                vertices.Describe(vertex, key, table[column]);
            }
        }
    }

    private static bool IsTitle(string title, ReadOptions options) => KnownTitles.NamesVertex(title)
        || KnownTitles.UsualField(title) != VertexField.None || KnownTitles.FieldOf(title, options) != VertexField.None
        || title.Equals(options.VertexId, StringComparison.OrdinalIgnoreCase)
        || (DetailFields.Of(title, options) != DetailField.None && !title.All(char.IsAsciiDigit));

    // The group option may name a column of the edges instead, and does if it is a number.
    private static List<(DetailField Field, int Column)> ChooseDetails(
        TableLayout table, VertexDetails details, ReadOptions options)
    {
        var demand = table.FindIfPresent(options.Demand, Option.Demand);
        var group = options.Group?.All(char.IsAsciiDigit) == false
            ? table.FindIfPresent(options.Group, Option.Group)
            : -1;
        details.Numbers.Learn(demand < 0 ? [] : table.Values(demand), table.Separator);
        List<(DetailField Field, int Column)> columns =
        [
            (DetailField.Demand, demand),
            (DetailField.Supply, table.FindIfPresent(options.Supply, Option.Supply)),
            (DetailField.Group, group),
        ];
        columns.RemoveAll(detail => detail.Column < 0);
        columns.ForEach(detail => details.Found |= detail.Field);
        return columns;
    }

    private static bool TellsRowsApart(TableLayout table, int column, ReadOptions options)
    {
        var distinct = table.Values(column).Distinct().Count();

        // One value throughout is no sign of anything: ArcGIS gives each new layer an Id of zeros.
        if (distinct > 1 && distinct < table.Sample.Count && options.Label is null)
        {
            table.Warn(DiagnosticKind.Columns, $"Not every row has a value of its own in {table.Describe(column)}, "
                + $"and each row counts as a point; {Option.Label} names them by another column, "
                + $"and {Option.Label.Set("id")} by their numbers.");
        }

        return distinct == table.Sample.Count;
    }

    private static int IdRank(string title) => KnownTitles.Fold(title) switch
    {
        "nodeid" or "vertexid" => 0,
        "id" => 1,
        "osmid" or "key" => 2,
        "name" or "label" => 4,
        "" or "fid" or "objectid" or "unnamed0" => 6,
        _ when KnownTitles.UsualField(title) != VertexField.None => 7,
        _ => KnownTitles.NamesVertex(title) ? 3 : 5,
    };

    private static List<(int Column, AttributeKey Key)> ChooseKeys(
        TableLayout table, int id, int[] details, ReadOptions options)
    {
        var label = VertexSet.IsId(options.Label) ? null : table.Find(options.Label, Option.Label);
        int? x = table.Find(options.X, Option.X), y = table.Find(options.Y, Option.Y);

        // With no header, a column of text is the label, and exactly two of numbers are the place.
        var others = table.Header is null ? table.Columns.Except([id, label ?? id, .. details]).ToList() : [];
        if (x is null && others.FindAll(table.IsNumeric) is [var first, var second])
        {
            (x, y) = (first, second);
        }

        if (options.Label is null && others.FindAll(column => !table.IsNumeric(column)) is [var only])
        {
            label = only;
        }

        return [.. table.Columns
            .Select(column => (column, Key: new AttributeKey(table.Name(column), options)
            {
                Field = FieldOf(column),
                Details = DetailField.None,
            }))
            .Where(pair => pair.Key.Field != VertexField.None)
            .DistinctBy(pair => pair.Key.Field)];

        VertexField FieldOf(int column) => column == label ? VertexField.Label
            : column == x ? VertexField.X
            : column == y ? VertexField.Y
            : column == id ? VertexField.None
            : KnownTitles.FieldOf(table.Title(column), options);
    }
}
