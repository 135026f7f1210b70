namespace MstReopt.Formats.Tests;

/// <summary>The guesses about a table's layout, all together, on connected networks saved in many ways.</summary>
public sealed class RandomTableTests
{
    private static readonly string[] Towns =
        ["Ulm", "New York", "Köln", "St. Louis", "Bonn", "Rio de Janeiro", "Paris", "O'Hare", "Å", "北京"];

    private static readonly Func<int, string>[] Namings =
    [
        vertex => $"{vertex}", vertex => $"{vertex + 1}", vertex => $"{vertex:000}", vertex => $"n{vertex}",
        vertex => $"{(char)('A' + vertex)}", vertex => $"{(char)('q' + vertex)}", vertex => $"Bus {vertex}",
        vertex => $"10.0.0.{vertex}", vertex => $"gi|{vertex}", vertex => Towns[vertex],
    ];

    private static readonly string[]?[] Headers =
        [null, null, ["source", "target", "weight"], ["From Node", "To Node", "km"], ["Anfang", "Ende", "Länge"]];

    [Fact]
    public void A_table_reads_as_the_graph_that_was_saved()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var (name, header) = (Namings[random.Next(Namings.Length)], Headers[random.Next(Headers.Length)]);
            var separator = ",;\t "[random.Next(4)];
            var hasWeights = header is ["Anfang", ..] || random.Next(3) > 0;
            var divisor = random.Next(2) == 0 ? 1.0 : 4.0;
            var edges = Enumerable.Range(1, random.Next(2, 10))
                .Select(vertex => (
                    Source: name(vertex == 2 ? 1 : random.Next(vertex)),
                    Target: name(vertex),
                    Weight: FormattableString.Invariant($"{(hasWeights ? random.Next(12) / divisor : 1)}")))
                .ToArray();
            random.Shuffle(edges);
            var rows = edges.Select(edge =>
                new[] { edge.Source, edge.Target, edge.Weight.Replace('.', separator == ';' ? ',' : '.') });
            var file = string.Concat((header is null ? rows : rows.Prepend(header)).Select(row => string.Join(
                separator,
                row.Take(hasWeights ? 3 : 2).Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + "\n"));

            var expected = string.Join(' ', edges.Select(edge => $"{edge.Source}-{edge.Target}:{edge.Weight}"));
            Assert.Equal((file, expected), (file, Read(file).Show()));
        }
    }
}
