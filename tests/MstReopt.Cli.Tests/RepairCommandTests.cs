namespace MstReopt.Cli.Tests;

public sealed class RepairCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Ring => Write("ring.csv", "source,target,weight\na,b,1\nb,c,2\nc,d,3\nd,a,7\na,c,9\nd,=e,1\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Swaps_prints_each_tree_edge_with_its_replacement()
    {
        var table = await Tool.RunAsync("swaps", Ring, "--criterion", "max-distance");
        var csv = await Tool.RunAsync("swaps", Ring, "--criterion", "total-distance", "--root", "a", "-o", "csv");

        Assert.Equal("The tree from a has 4 edges, with 1 bridge among them.", table.Lines[0]);
        Assert.Matches("^ 0 +a–b +12 +d–a$", table.Lines[3]);
        Assert.Contains("The root is the first vertex, 'a'", table.Error);
        Assert.Equal(
            ["0,a,b,1,3,d,a,7,37", "1,b,c,2,3,d,a,7,25", "2,c,d,3,3,d,a,7,15", "5,d,'=e,1,,,,,"], csv.Lines[1..]);
    }

    [Fact]
    public async Task Swaps_protects_the_forest_that_analyze_wrote()
    {
        var tree = Write("tree.csv", "");
        var cost = (await Tool.RunAsync("analyze", Ring, "--tree", tree, "-o", "json")).Json["session"]!["cost"]!;

        var swaps = await Tool.RunAsync("swaps", Ring, "--criterion", "diameter", "--tree-edges", tree, "-o", "json");

        Assert.Equal((double)cost, swaps.Json["swaps"]!.AsArray().Sum(swap => (double)swap!["failed"]!["weight"]!));
    }

    [Theory]
    [InlineData("--criterion", "longest", "takes max-distance, total-distance or diameter")]
    [InlineData("--root", "z", "'z', and the graph has no such vertex")]
    [InlineData("--tree-edges", "b,d", "no edge between them")]
    [InlineData("--tree-edges", "a,b\nb,c\nc,a", "between 'a' and 'c', closes a cycle")]
    public async Task Swaps_names_the_cause_of_bad_input(string flag, string value, string cause)
    {
        string[] criterion = flag == "--criterion" ? [] : ["--criterion", "diameter"];

        var result = await Tool.RunAsync(
            ["swaps", Ring, .. criterion, flag, flag == "--tree-edges" ? Write("tree.csv", value) : value]);

        result.AssertFailed(cause);
    }

    [Fact]
    public async Task Every_algorithm_gives_the_same_analysis()
    {
        var results = await Task.WhenAll(((string[])["kruskal", "prim", "round-robin"])
            .Select(
                algorithm => Tool.RunAsync("analyze", Tool.Sample, "--all", "-o", "json", "--algorithm", algorithm)));

        Assert.Single(results.Select(result => result.Text).Distinct());
    }

    [Theory]
    [InlineData("c,a\n")]
    [InlineData("needs;vertex\na;c\n")]
    [InlineData("mast,substation\nc,a\n", "--dependencies: 'mast', 'substation' is read as a header.")]
    public async Task Analyze_and_upload_count_the_same_cascades(string table, params string[] notes)
    {
        await using var server = await TestServer.StartAsync();
        string[] input = [Ring, "--dependencies", Write("needs.csv", table), "-o", "json"];

        var results = await Task.WhenAll(
            Tool.RunAsync(["analyze", .. input]),
            Tool.RunAsync(["upload", .. input, "--ephemeral", "--idle-timeout=1h", "--server", $"{server.Address}"]));

        var worst = results[0].Json["impacts"]![0]!;
        Assert.Equal(("a", 1, 1), ((string)worst["vertex"]!, (int)worst["fallenCount"]!, (int)worst["cutOff"]!));
        Assert.All(results, result => Assert.Equal(
            [.. notes, "Read 1 dependency, such as that 'c' needs 'a'."],
            result.Json["notes"]!.AsArray().Select(note => (string)note!)
                .Where(note => note.Contains("dependenc", StringComparison.Ordinal))));
        var id = (string)results[1].Json["session"]!["id"]!;
        var session = (await server.Client.GetSessionAsync(new() { SessionId = id })).Session;
        Assert.True(session is { Revision: 1, Options: { Ephemeral: true, IdleTimeout.Seconds: 3600 } });
        Assert.Equal(1u, (await server.Client.ImpactsAsync(id))[0].FallenCount);
    }

    [Theory]
    [InlineData("a,b\nb,c\nc,a\n", "'c' -> 'a' -> 'b' -> 'c'")]
    [InlineData("a,z\nb,c\n", "'z'")]
    public async Task Bad_dependencies_are_named_and_leave_no_session(string table, string cause)
    {
        await using var server = await TestServer.StartAsync();
        var dependencies = Write("needs.csv", table);

        var local = await Tool.RunAsync("analyze", Ring, "--dependencies", dependencies);
        var upload =
            await Tool.RunAsync("upload", Ring, "--dependencies", dependencies, "--server", $"{server.Address}");

        local.AssertFailed(cause);
        upload.AssertFailed(cause);
        var cancellation = TestContext.Current.CancellationToken;
        Assert.Empty((await server.Client.ListSessionsAsync(new(), cancellationToken: cancellation)).Sessions);
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(_folder.Path, name);
        File.WriteAllText(path, text);
        return path;
    }
}
