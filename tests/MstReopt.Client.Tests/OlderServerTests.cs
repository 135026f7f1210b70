using static MstReopt.Client.Tests.ServerFixture;

namespace MstReopt.Client.Tests;

/// <summary>Against the release's own server, which drops every field that it does not know.</summary>
public sealed class OlderServerTests(OlderServerTests.Release release) : IClassFixture<OlderServerTests.Release>
{
    [Fact]
    public async Task Events_go_one_by_one()
    {
        using var client = await release.ConnectAsync();
        var id = (await client.UploadAsync("", Kite).InTime()).Id;

        var replies = await client.StreamAsync(id, Enumerable.Repeat(AddEdge(9), 2000)).AllInTime();

        Assert.Equal(Enumerable.Range(5, 2000), replies.Select(reply => (int)reply.Outcome.NewEdgeIds.Single()));
    }

    [Theory]
    [InlineData("""{"deleteVertices": ["B"], "withCutOff": true}""")]
    [InlineData("""{"deleteGroups": ["duct"]}""")]
    [InlineData("""{"restoreGroups": ["duct"]}""")]
    [InlineData("""{"setGroups": [{"name": "duct"}]}""")]
    [InlineData("""{"setVertices": [{"name": "A", "demand": 1}]}""")]
    [InlineData("""{"addEdges": [{"source": "A", "target": "B", "name": "L"}]}""")]
    [InlineData("""{"deleteEdges": [{"id": 0, "name": "L"}]}""")]
    [InlineData("""{"restoreEdges": [{"name": "L"}]}""")]
    [InlineData("""{"setWeights": [{"edge": {"name": "L"}}]}""")]
    public async Task An_event_with_a_newer_field_is_not_sent_and_nor_are_those_after_it(string json)
    {
        using var client = await release.ConnectAsync();
        var (id, change) = ((await client.UploadAsync("", Kite).InTime()).Id, Event.Parser.ParseJson(json));
        await using var replies = client.StreamAsync(id, [AddEdge(9), change, AddEdge(9)]).GetAsyncEnumerator();

        Assert.Equal(2u, (await replies.NextInTime()).Outcome.Revision);
        await AssertUnsupportedAsync(replies.NextInTime());
        await AssertUnsupportedAsync(client.ApplyAsync(id, change));
        Assert.Equal(2u, (await client.GetSessionAsync(id).InTime()).Revision);
    }

    [Theory]
    [InlineData("""{"edges": [{"source": "A", "target": "B", "name": "L"}]}""")]
    [InlineData("""{"vertices": ["A"], "columns": {"sources": [0], "targets": [0], "weights": [1], "names": ["L"]}}""")]
    [InlineData("""{"vertices": ["A"], "details": [{"name": "A", "supply": true}]}""")]
    [InlineData("""{"vertices": ["A"], "groups": [{"name": "site", "vertices": ["A"]}]}""")]
    [InlineData("""{"vertices": ["A", "B"], "dependencies": [{"vertex": "A", "needs": "B"}]}""")]
    [InlineData("""{"vertices": ["A"], "deletedVertices": ["A"]}""")]
    [InlineData("""{"edges": [{"source": "A", "target": "B"}], "deletedEdges": [{"id": 0}]}""")]
    public async Task A_graph_with_a_newer_field_makes_no_session(string json)
    {
        using var client = await release.ConnectAsync();

        await AssertUnsupportedAsync(client.UploadAsync("newer", Graph.Parser.ParseJson(json)));

        Assert.DoesNotContain(await client.ListSessionsAsync().AllInTime(), session => session.Id == "newer");
    }

    [Theory]
    [InlineData("""{"strict": true}""")]
    [InlineData("""{"snap": 0}""")]
    [InlineData("""{"demand": "load"}""")]
    [InlineData("""{"groups": "AA=="}""")]
    [InlineData("""{"zeros": "ZERO_RULE_GAPS"}""")]
    [InlineData("""{"coordinates": "COORDINATE_KIND_NONE"}""")]
    public async Task A_file_is_uploaded_only_without_newer_options(string json)
    {
        using var client = await release.ConnectAsync();
        using var file = new MemoryStream([.. "source,target,weight\nA,B,3\n"u8]);

        await AssertUnsupportedAsync(client.UploadFileAsync("", file, null, V1.FileOptions.Parser.ParseJson(json)));

        Assert.Equal(3, (await client.UploadFileAsync("", file, null, new() { Comment = "#" }).InTime()).Session.Cost);
    }

    [Fact]
    public async Task Newer_questions_fail()
    {
        using var client = await release.ConnectAsync();
        var id = (await client.UploadAsync("", Kite).InTime()).Id;

        await AssertUnsupportedAsync(client.ListGroupImpactsAsync(id).AllInTime());
        await AssertUnsupportedAsync(client.ListPairImpactsAsync(id).AllInTime());
        await AssertUnsupportedAsync(client.ListTolerancesAsync(id).AllInTime());
        await AssertUnsupportedAsync(client.GetGraphAsync(id));
    }

    private static async Task AssertUnsupportedAsync<T>(Task<T> call)
    {
        var error = await Assert.ThrowsAsync<ReoptException>(() => call.InTime());
        Assert.Equal(Reason.Unsupported, error.Reason);
        Assert.Contains("too old", error.Message);
    }

    public sealed class Release : IAsyncDisposable
    {
        private readonly TempFolder _data = new();
        private ServerProcess? _server;

        public async Task<ReoptClient> ConnectAsync()
        {
            var command = ServerProcess.ServeWith(ServerProcess.ReleaseTool, "--data", _data.Path);
            _server ??= await new ServerProcess(command).ServingAsync();
            return new(_server.Address.ToString());
        }

        public async ValueTask DisposeAsync()
        {
            await (_server?.DisposeAsync() ?? default);
            _data.Dispose();
        }
    }
}
