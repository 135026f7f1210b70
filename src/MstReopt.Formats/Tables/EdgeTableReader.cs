using System.Text;
using MstReopt.Formats.Building;
using MstReopt.Formats.Text;

namespace MstReopt.Formats.Tables;

/// <summary>Reads a table with an edge on each row: CSV, TSV, SNAP, KONECT, NetworkX's edge lists and algs4.</summary>
internal static class EdgeTableReader
{
    /// <param name="suspect">A format that the file's extension names, but whose signature it lacks.</param>
    public static void Read(TextSource text, NetworkBuilder network, string? suspect = null)
    {
        var (reading, options) = (network.Reading, network.Reading.Options);
        for (var line = 0; line < options.Skip; line++)
        {
            text.Progress();
            if (!text.TryReadLine(out _))
            {
                throw reading.FileError($"has fewer lines than --skip {options.Skip}");
            }
        }

        var counts = ListCounts.Read(text, network);
        using var table = new Table(text, titles => EdgeColumns.IsHeader(titles, options));
        var layout = table.Layout;
        if (suspect is not null && counts is null && !IsConvincing(layout))
        {
            throw reading.FileError($"is named like {suspect}, but does not start like it; --format names its format");
        }

        var promised = ReadRemarks(layout, network);
        if (layout.Columns.Count == 3 && layout.Sample.Exists(row => row[2] is ['{', .., '}']))
        {
            DictionaryRows.Read(table, network);
        }
        else if (layout.Columns.Count > 0)
        {
            ReadRows(table, network, counts);
        }
        else if (table.MoveNext())
        {
            throw reading.Error("no table starts near here; pass --skip, --comment or --format");
        }

        if (network.Edges.Count < promised)
        {
            network.RequireCount(network.Edges.Count, promised, "edges (--skip passes over the comment that says so)");
        }

        if (counts is null)
        {
            ListCounts.RefuseCountsAsEdge(layout, network);
            Lookalikes.RefuseHeaderAsEdge(layout, network);
        }

        counts?.Finish(network);
        SuspectNames.Note(network.Vertices.Ids, reading);
    }

    private static bool IsConvincing(TableLayout table) => table.Header is { } header
        ? Titles.FindEnds(header) is not null
        : table.Sample is [var first, _, ..] && first[0] != first[1] && table.Columns.Count is 2 or 3
            && table.Sample.TrueForAll(row => row.Cells.Length == first.Cells.Length)
            && (table.Separator != Rows.Space || table.IsNumeric(table.Columns[^1]));

    /// <summary>Follows what SNAP and KONECT say in comments. Returns the fewest rows that they promise.</summary>
    private static long ReadRemarks(TableLayout table, NetworkBuilder network)
    {
        long promised = 0;
        foreach (var remark in table.Remarks)
        {
            var words = remark.Text.ToLowerInvariant()
                .Split([' ', '\t', '#', '%', '/', ':', ','], StringSplitOptions.RemoveEmptyEntries);
            switch (words)
            {
                case ["directed"] or ["directed", "graph" or "multigraph" or "network" or "true", ..]:
                case ["asym", _] when remark.Mark == "%":
                    network.Declared = LinkKind.Arcs;
                    break;
                case ["bip", _] when remark.Mark == "%":
                    throw network.Reading.ErrorAt(remark.Line, "the two sides of this bipartite graph share their "
                        + "numbers; give them distinct names, and pass over this line with --skip");
                case ["nodes", _, "edges", var count]:
                    promised = Fields.TryParseWhole(Encoding.UTF8.GetBytes(count), out var edges) ? edges : 0;
                    break;
            }
        }

        return promised;
    }

    private static void ReadRows(Table table, NetworkBuilder network, ListCounts? counts)
    {
        var (reading, edges, layout) = (network.Reading, network.Edges, table.Layout);
        var columns = new EdgeColumns(layout, reading.Options);
        reading.Note($"Edges run from {layout.Describe(columns.Source)} to {layout.Describe(columns.Target)}.");
        edges.OnOffer = columns.OnOffer;
        if (columns.Weight >= 0)
        {
            edges.WeightOrigin = layout.Describe(columns.Weight);
            edges.Numbers.Learn(layout.Values(columns.Weight), layout.Separator);
        }

        var batch = new EdgeBatch(network);
        while (table.MoveNext())
        {
            foreach (var column in columns.EmptyWeights)
            {
                if (!table[column].IsEmpty)
                {
                    batch.Flush();
                    throw edges.FirstLacks(InertText.Quote(layout.Title(column)));
                }
            }

            var isArc = columns.Direction >= 0 && Ascii.EqualsIgnoreCase(table[columns.Direction], "directed"u8);
            batch.Add(End(columns.Source), End(columns.Target), table[columns.Weight], table.Line, isArc);
        }

        batch.Flush();

        ReadOnlySpan<byte> End(int column)
        {
            var name = table[column];
            counts?.RequireVertex(name, reading);
            return name.IsEmpty
                ? throw reading.Error($"{layout.Describe(column)} is empty, and an edge needs both its ends"
                    + (table.Line == layout.FirstLine ? "; --skip passes over lines above the table" : ""))
                : name;
        }
    }
}
