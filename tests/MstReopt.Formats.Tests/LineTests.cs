namespace MstReopt.Formats.Tests;

/// <summary>Lines and points, in tables and in GeoJSON.</summary>
public sealed class LineTests
{
    private const string Corner = "(500, 0)-(504, 0):4 (504, 0)-(504, 3):3";

    [Theory]
    [InlineData("WKT,road|\"LINESTRING (500 0, 502 0, 504 0)\",A|\"LINESTRING Z (504 0 9,504 3 9)\",B")]
    [InlineData("id;geom|1;SRID=25832;MULTILINESTRING((500 0,504 0),(504 0,504 3))")]
    [InlineData("x1,y1,x2,y2|500,0,504,0|504,-0,504,3")]
    [InlineData("start_x;start_y;end_x;end_y;kv|500,0;0;504;0;20|504;0;504;3,0;20")]
    [InlineData("geom,id|010200000002000000@|010200000002000000#")]
    public void Lines_with_no_named_ends_meet_where_their_ends_are_equal(string rows)
    {
        var text = rows.Replace('|', '\n').Replace(
            "SRID=25832;MULTILINESTRING((500 0,504 0),(504 0,504 3))",
            "\"SRID=25832;MULTILINESTRING((500 0,504 0),(504 0,504 3))\"")
            .Replace("@", Hex(500, 0, 504, 0) + ",1").Replace("#", Hex(504, 0, 504, 3) + ",2");

        Assert.Equal((Corner, ""), (Read(text).Show(), Read(text).AllWarnings()));

        static string Hex(params double[] numbers) =>
            Convert.ToHexString([.. numbers.SelectMany(BitConverter.GetBytes)]);
    }

    [Fact]
    public void Degrees_are_measured_along_great_circles_unless_they_cannot_be_degrees()
    {
        const string Rows = "x1,y1,x2,y2\n7.5,50,7.5,51\n";

        Assert.Equal(111.195, Read(Rows).Graph[0].Weight, 3);
        Assert.Equal(1, Read(Rows, "Coordinates=Planar").Graph[0].Weight);
        Assert.Equal(1, Read(Rows + "7.5,51,7.5,500\n").Graph[0].Weight);
        Assert.Contains("whole numbers", Read("x1,y1,x2,y2\n0,0,4,0\n").AllWarnings());
    }

    [Fact]
    public void Ends_that_nearly_meet_get_a_warning_and_snap_joins_them()
    {
        const string Rows = "x1,y1,x2,y2,length\n500,0,504,0,4\n504.001,0,504,3,3\n";

        Assert.Contains("(504, 0) and (504.001, 0), and are not joined; --snap 0.0011", Read(Rows).AllWarnings());
        Assert.Equal((Corner, ""), (Read(Rows, "Snap=0.0011").Show(), Read(Rows, "Snap=0").AllWarnings()));
        Assert.Contains("With --strict, that is an error", Refusal(Rows, "Strict=true"));
    }

    [Fact]
    public void Named_ends_come_first_and_lie_where_their_lines_meet_in_either_direction()
    {
        var parsed = Read("bus0;bus1;wkt\na;b;LINESTRING(504 0,500 0)\nb;c;LINESTRING(504 0,504 3)\n");

        Assert.Equal(("a-b:4 b-c:3", "a@500,0 b@504,0 c@504,3"), (parsed.Show(), parsed.ShowPlaces()));
        Assert.Equal("a-b:2", Read("u;v;cost;wkt\na;b;2;LINESTRING(broken)\n").Show());
    }

    [Fact]
    public void A_layer_of_points_names_the_ends_that_it_lies_on()
    {
        var points = Collection(Point("Mill", 504, 0), Point("Farm", 504, 3));
        var lines = Collection(Line("[500,0],[504,0]"), Line("[504,0],[504,3]"));
        var mixed =
            Collection(Point("Mill", 504, 0), Line("[500,0],[504,0]"), Point("Farm", 504, 3), Line("[504,0],[504,3]"));

        foreach (var parsed in new[] { Read(lines, "Demand=load", points), Read(mixed, "Demand=load") })
        {
            Assert.Equal("(500, 0)-Mill:4 Mill-Farm:3", parsed.Show());
            Assert.Equal([0, 2, 2], parsed.Demands);
        }

        Assert.Equal("Mill-Farm:3", Read(points).Show());
        Assert.Contains("No point of the vertex table lies on", Refusal(lines, "", Collection(Point("Far", 900, 900))));
    }

    [Fact]
    public void GeoJson_gives_properties_in_any_order_and_warns_of_what_it_skips()
    {
        var named = Read(
            Collection(
                Line("[7,50],[8,50]", """ "from": "a", "to": "b", "cost": 1.5, "duct": ["x", "y"] """),
                Line(
                    "[8,50],[9,50]",
                    """ "cost": 2, "t\u006f": 12345678901234567891, "from": "b", "more": {"a": 1} """)),
            "Group=duct");
        var sequence = Read(
            Line("[500,0],[504,0]") + "\n" + Line("[504,0],[504,3]") + "\n{\"type\": \"Feature\", \"geometry\": null}");

        Assert.Equal("a-b:1.5 b-12345678901234567891:2", named.Show());
        Assert.True(named.Coordinates!.IsGeographic);
        Assert.Equal(["x", "y"], named.Groups.Select(group => group.Name));
        Assert.Equal(
            (Corner, "Skipped 1 row with no line, such as feature 3."), (sequence.Show(), sequence.AllWarnings()));
    }

    [Theory]
    [InlineData("name,x,y|A,0,0|B,4,0|C,4,3", "A-B:4 A-C:5 B-C:3")]
    [InlineData("x,y|0,0|4,0|4,3", "1-2:4 1-3:5 2-3:3")]
    [InlineData("id,kind,x,y|7,pole,0,0|8,pole,4,0", "7-8:4")]
    [InlineData("Id,x,y|0,0,0|0,4,0|0,4,3", "1-2:4 1-3:5 2-3:3")]
    [InlineData("site,wkt|A,POINT (0 0)|B,POINT (4 0)", "A-B:4")]
    [InlineData("here,there,x,y|a,b,0,0|b,c,4,0|c,a,4,3", "a-b:1 b-c:1 c-a:1")]
    public void Points_alone_are_the_complete_graph_of_their_distances(string rows, string graph) =>
        Assert.Equal(graph, Read(rows.Replace('|', '\n')).Show());

    [Fact]
    public void Points_whose_ids_repeat_are_numbered_with_a_warning_that_a_label_settles()
    {
        const string Rows = "id,town,x,y\n7,A,0,0\n7,B,4,0\n8,C,4,3\n";

        Assert.Equal("1-2:4 1-3:5 2-3:3", Read(Rows).Show());
        Assert.Contains("Not every row has a value of its own in", Read(Rows).AllWarnings());
        Assert.Empty(Read(Rows.Replace('8', '7')).Warnings);
        Assert.Empty(Read(Rows, "Label=id").Warnings);
        Assert.Equal("A-B:4 A-C:5 B-C:3", Read(Rows, "Label=town Strict=true").Show());
    }

    [Fact]
    public void Too_many_points_and_areas_are_refused()
    {
        Assert.Contains(
            "is 10,000", Refusal("x,y\n" + string.Concat(Enumerable.Range(0, 10_001).Select(x => $"{x},1\n"))));
        Assert.Contains("holds areas", Refusal("name;zone;wkt\na;b;POLYGON((0 0,1 0,1 1,0 0))\n"));
        Assert.Contains(
            "no lines", Refusal(Collection(Line("[[0,0],[1,0],[1,1],[0,0]]").Replace("LineString", "Polygon"))));
    }

    private static string Collection(params string[] features) =>
        $$"""{"features": [{{string.Join(",\n", features)}}], "type": "FeatureCollection"}""";

    private static string Line(string points, string properties = "") =>
        $$$"""{"type": "Feature", "properties": { {{{properties}}} }, "geometry": {"coordinates": [{{{points}}}], "type": "LineString"}}""";

    private static string Point(string name, int x, int y) =>
        $$$"""{"type": "Feature", "geometry": {"type": "Point", "coordinates": [{{{x}}}, {{{y}}}]}, "properties": {"name": "{{{name}}}", "load": 2}}""";

    [Fact]
    public void A_spoilt_cell_or_a_total_does_not_change_what_a_table_is_taken_for()
    {
        Assert.Contains("'b' has no clear coordinates", Refusal("name,x,y\na,0,0\nb,n/a,0\nc,4,3\nd,9,3\n"));
        Assert.Contains("Line 3: the line's coordinates", Refusal("x1,y1,x2,y2\n0,0,4,0\nn/a,0,4,3\n4,3,0,0\n"));
        Assert.Contains("'Total', is read as a point", Read("name,x,y\na,0,0\nb,4,0\nTotal,4,0\n").AllWarnings());
    }

    [Theory]
    [InlineData("wkt\n\"LINESTRING (500 0, 504 0)\"\n\"LINESTRING (504 0, 504 3)\"\n")]
    [InlineData("geometry\nLINESTRING (500 0, 504 0)\nLINESTRING (504 0, 504 3)\n")]
    [InlineData("LINESTRING (500 0, 504 0)\nLINESTRING (504 0, 504 3)")]
    public void A_lone_column_of_lines_is_read(string text) => Assert.Equal(Corner, Read(text).Show());
}
