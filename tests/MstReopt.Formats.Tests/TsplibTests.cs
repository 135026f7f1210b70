namespace MstReopt.Formats.Tests;

public sealed class TsplibTests
{
    private const string Explicit = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ";
    private const string Plane = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";

    // The weight between i and j is written ij.
    [Theory]
    [InlineData("FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0")]
    [InlineData("UPPER_ROW", "12 13 14\n23 24\n34")]
    [InlineData("LOWER_ROW", "12 13 23 14 24 34")]
    [InlineData("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0")]
    [InlineData("LOWER_DIAG_ROW", "9 12 9\n13 23 9 14\n24 34 9")]
    [InlineData("UPPER_COL", "12 13 23 14 24 34")]
    [InlineData("LOWER_COL", "12 13 14 23 24 34")]
    [InlineData("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0")]
    [InlineData("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0")]
    public void Every_layout_puts_each_weight_on_its_edge(string layout, string numbers)
    {
        var graph = Read($"{Explicit.Replace('3', '4')}{layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF\n").Graph;

        var edges = Enumerable.Range(0, graph.EdgeCount).Select(id => graph[id]).ToList();
        Assert.Equal([12, 13, 14, 23, 24, 34], edges.Select(edge => edge.Weight).Order());
        Assert.All(edges, edge => Assert.Equal(
            (10 * Math.Min(edge.Source, edge.Target)) + Math.Max(edge.Source, edge.Target) + 11, edge.Weight));
    }

    [Theory]
    [InlineData("EUC_2D", "0 0", "1.5 2", 3)]
    [InlineData("EUC_2D", "0 0", "1 1", 1)]
    [InlineData("CEIL_2D", "0 0", "1 1", 2)]
    [InlineData("EUC_3D", "0 0 0", "2 3 6", 7)]
    [InlineData("MAN_2D", "0 0", "1.3 -1.3", 3)]
    [InlineData("MAN_3D", "0 0 0", "1 2 -3", 6)]
    [InlineData("MAX_2D", "0 0", "1 -2.5", 3)]
    [InlineData("MAX_3D", "0 0 0", "1 2 -4.4", 4)]
    [InlineData("ATT", "0 0", "10 0", 4)]
    [InlineData("ATT", "0 0", "30 10", 10)]
    [InlineData("GEO", "0 0", "0 1", 112)]
    [InlineData("GEO", "0 -0.30", "0 0.30", 112)]
    [InlineData("GEO", "0 0", "0 0.59", 110)]
    [InlineData("GEO", "5.5 5.5", "5.5 5.5", 1)]
    [InlineData("XRAY1", "1 0 0", "359 1 0", 200)]
    [InlineData("XRAY2", "0 0 0", "1 3 1", 200)]
    public void Every_distance_rounds_as_TSPLIB_does(string type, string first, string second, int distance) =>
        Assert.Equal(
            $"1-2:{distance}",
            Read($"DIMENSION : 2\nEDGE_WEIGHT_TYPE : {type}\nNODE_COORD_SECTION\n1 {first}\n2 {second}").Show());

    [Theory]
    [InlineData(Explicit + "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n99 5 0\n4 99 7\n1 8 99", "1-2:4 1-3:0 2-3:7")]
    [InlineData(Plane + "3 0 4\n1 0 0\n2 3 0\nDEMAND_SECTION\n1 0\nDEPOT_SECTION\n1\n-1\nEOF", "1-2:3 1-3:4 2-3:5")]
    [InlineData("DIMENSION: 3\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n2 3\n-1\nEOF", "1-2:1 2-3:1")]
    [InlineData("DIMENSION: 3\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n-1", "1-2:1 1-3:1")]
    [InlineData(Plane + "1 0 0\n2 3 0\n3 0 4\nEOF\nEOF", "1-2:3 1-3:4 2-3:5")]
    public void Its_relatives_are_read(string file, string graph) => Assert.Equal(graph, Read(file).Show());

    [Fact]
    public void Degrees_and_minutes_become_longitude_and_latitude() => Assert.Equal(
        "1@-20.25,38.5",
        Read("DIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.30 -20.15").ShowPlaces());

    [Theory]
    [InlineData(Plane + "1 0 0\n2 3 0\nEOF", "after 2 of its 3 points")]
    [InlineData(Plane + "1 0 0\n2 3 0\n2 0 4", "Line 6: the point is listed twice")]
    [InlineData(Plane + "1 0 0\n2 3 0\n3 0 4\n4 1 1", "Line 7: there are more numbers than DIMENSION 3")]
    [InlineData(Plane + "1 0 0\n2 3 0\n3 0 1e300", "must be a finite number")]
    [InlineData(Explicit + "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\nEOF", "ends inside the matrix")]
    [InlineData(Explicit + "UPPER_ROW\nEDGE_WEIGHT_SECTION\n0 1 2 0 3 0", "more than the line should hold")]
    [InlineData(Explicit + "UPPER_ROW\n", "before its points, matrix or edges")]
    [InlineData("DIMENSION: 3\nEDGE_WEIGHT_TYPE: SPECIAL", "defines no distance")]
    [InlineData("DIMENSION: 1\nNODE_COORD_SECTION\n1 0 0\nEDGE_WEIGHT_TYPE: EUC_2D", "comes after the data")]
    [InlineData(Plane + "1 0 0\n2 3 0\n3 0 4\nEOF\nNAME: next", "follows EOF")]
    [InlineData("TYPE: TOUR\nDIMENSION: 3", "of type TOUR")]
    public void It_is_refused(string file, string cause) => Assert.Contains(cause, Refusal(file));
}
