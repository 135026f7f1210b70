using MstReopt.Formats.Building;
using MstReopt.Formats.Text;

namespace MstReopt.Formats.Tables;

/// <summary>Refuses what would pass for rows of edges, and give another graph than its owner means.</summary>
internal static class MisreadChecks
{
    private const int MostColumns = 8;

    /// <summary>A matrix repeats its titles down a column, or is a square with the same on all its diagonal.</summary>
    public static void RefuseMatrix(TableLayout table, List<int> columns)
    {
        var top = table.Header ?? table.Sample[0].Cells;
        var side = table.Sample.Skip(table.Header is null ? 1 : 0).Select(row => row[0]).ToList();
        if ((top.Length > 3 && side.Count > 2 && side.SequenceEqual(top.Skip(1).Take(side.Count)))
            || (columns.Count > 3 && columns.Take(MostColumns).Append(columns[^1]).Any(RepeatsTitles))
            || IsSquareWithoutLoops(table, columns))
        {
            throw table.Error(
                $"this seems to be a matrix, but an irregular one; mend it, pass {Option.Format.Set("matrix")}, "
                + $"or pass {Option.Source} and {Option.Target} if its rows are edges");
        }

        bool RepeatsTitles(int column) => table is { Header: { } titles, Sample.Count: > 2 }
            && table.Values(column) is var values && values.TrueForAll(titles.Contains)
            && values.Distinct().Count() == table.Sample.Count && !table.IsNumeric(column);
    }

    /// <summary>The attributes of areas are no ends, unless their titles say so.</summary>
    public static void RefuseAreas(TableLayout table, ReadOptions options)
    {
        if (options.Source is null && KnownTitles.FindEnds(table.Header ?? []) is null
            && GeometryColumns.ColumnOf(table, Geometry.ShapeKind.Other) is >= 0 and var column)
        {
            throw table.Error($"{table.Describe(column)} holds areas, and no lines; pass {Option.Source} and "
                + $"{Option.Target} if the rows are edges");
        }
    }

    /// <summary>In rows such as "(1, 2)" or "1 2;", each vertex would have one name for either end.</summary>
    public static void RefuseWrappedRows(TableLayout table, int source, int target)
    {
        var (sources, targets) = (table.Values(source), table.Values(target));
        if (!sources.Intersect(targets).Any() && sources.Select(Bare).Intersect(targets.Select(Bare)).Any())
        {
            throw table.Error($"the punctuation in {Prose.List([sources[0], targets[0]])} would be part of the "
                + $"names; remove it, or pass {Option.Source} and {Option.Target} to keep it");
        }

        static string Bare(string name) => name.TrimStart('(', '[', '{').TrimEnd(')', ']', '}', ',', ';');
    }

    /// <summary>Unknown titles look like an edge, but one that lies apart from a connected network.</summary>
    public static void RefuseHeaderAsEdge(TableLayout table, GraphFileBuilder builder)
    {
        var (context, edges) = (builder.Context, builder.Edges);
        if (table is not { Header: null, Sample: [var first, _, _, ..] } || context.Options.Header is not null)
        {
            return;
        }

        var names = table.Sample.Skip(1).SelectMany(row => row.Cells.Take(2)).ToList();
        if (((table.Sample.Count > 3 && AreWords(first.Cells, names)) || AreNumberedAlike(first.Cells, names))
            && builder.Vertices.Count < 2 * edges.Count && edges.IsFirstAlone())
        {
            throw context.ErrorAt(first.Line, $"{Prose.List(first.Cells)} may be a header, since no other row has "
                + $"these names; pass {Option.Header.Set(true)} or {Option.Header.Set(false)}");
        }
    }

    private static bool IsSquareWithoutLoops(TableLayout table, List<int> columns)
    {
        var (rows, size) = (table.Sample, columns.Count);

        // Distances have zeros there, and correlations ones.
        var diagonal = size > 0 && table.HasFractions(columns[0]) && rows[0][columns[0]] is "1" or "1.0" ? "1" : "";
        var isWhole = rows.Count == size || (rows.Count < size && table.IsSampleCut);
        if (size < 3 || !isWhole || !columns.TrueForAll(table.IsNumeric)
            || rows.Where((row, index) => row[columns[index]].Trim('0', '.', ',') != diagonal).Any())
        {
            return false;
        }

        // Three edges with weights are a square too, but seldom a symmetric one under titles that name no weight.
        var namesWeight = columns.Exists(column => KnownTitles.WeightRank(table.Title(column)) != KnownTitles.NoWeight);
        return !namesWeight && (size > 3 || (table.Header is not null && Enumerable.Range(0, rows.Count).All(row =>
            Enumerable.Range(0, row).All(other => rows[row][columns[other]] == rows[other][columns[row]]))));
    }

    // A letter or two are a name only among other names as short.
    private static bool AreWords(string[] cells, List<string> names) => cells.All(cell => !cell.Any(char.IsAsciiDigit)
        && cell.Count(char.IsLetter) is var letters
        && (letters > 2 || (letters > 0 && names.TrueForAll(name => name.Length > 2))));

    // Such as gene1 and gene2, or the 0, 1, 2 of pandas, above names of another kind.
    private static bool AreNumberedAlike(string[] cells, List<string> names) =>
        cells is [[.. var stem, ('0' or '1') and var from], _, ..]
        && cells.SequenceEqual(cells.Select((_, index) => $"{stem}{from - '0' + index}"))
        && !names.Exists(name =>
            name.StartsWith(stem, StringComparison.Ordinal) && NumberParser.IsNumber(name[stem.Length..]));
}
