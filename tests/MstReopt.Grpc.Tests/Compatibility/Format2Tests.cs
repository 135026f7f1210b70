using System.Globalization;
using Grpc.Core;
using MstReopt.Grpc.Tests.Transfer;
using MstReopt.Storage.Sqlite;
using MstReopt.V1;

namespace MstReopt.Grpc.Tests.Compatibility;

/// <summary>
/// Every later version must open the files in format-2, so never write them again. The session "town" has every detail
/// in its snapshot and in its log. "grown" has a snapshot of format 1 and a log of format 2, and "plain" uses nothing
/// new.
/// </summary>
public sealed class Format2Tests
{
    [Fact]
    public async Task A_data_folder_of_format_2_opens()
    {
        await using var server = await TestServer.StartAsync(settings => CopyStore(settings.Data));

        await AssertStoreAsync(server.Client);
    }

    [Fact]
    public async Task An_export_of_format_2_imports()
    {
        await using var server = await TestServer.StartAsync();

        await server.Client.ImportAsync(await File.ReadAllBytesAsync(Fixture("town.mstreopt")));

        await AssertTownAsync(server.Client);
    }

    [Fact]
    public async Task The_release_refuses_such_sessions_whole_leaves_them_unharmed_and_serves_their_neighbours()
    {
        using var data = new TempFolder();
        CopyStore(data.Path);
        string[] command = ServerProcess.ServeWith(ServerProcess.ReleaseTool, "--data", data.Path);
        await using (var old = await new ServerProcess(command).ServingAsync())
        {
            foreach (var id in new[] { "town", "grown" })
            {
                Task[] calls = [old.Client.TreeAsync(id), old.Client.ApplyAsync(id, new() { AddVertices = { "x" } })];
                foreach (var call in calls)
                {
                    var refusal = await Assert.ThrowsAsync<RpcException>(() => call);
                    Assert.Equal("REASON_SESSION_UNREADABLE", refusal.ReasonName());
                    Assert.Matches("newer|later", refusal.Status.Detail);
                }
            }

            Assert.Equal(3UL, (await old.Client.ApplyAsync("plain", new() { RestoreVertices = { "c" } })).Revision);
            Assert.Equal(0, await old.TerminateAsync());
        }

        await using var server = await TestServer.StartAsync(settings => settings.Data = data.Path);
        await AssertStoreAsync(server.Client);
    }

    private static string Fixture(string name) =>
        Repository.PathOf($"tests/MstReopt.Grpc.Tests/Compatibility/format-2/{name}");

    private static void CopyStore(string folder) =>
        File.Copy(Fixture(SqliteSessionStore.FileName), Path.Combine(folder, SqliteSessionStore.FileName));

    private static async Task AssertStoreAsync(ReoptService.ReoptServiceClient client)
    {
        var commit = (await client.WatchAsync("town", after: 1, count: 2))[1].Outcome;

        Assert.Equal(["Farm"], commit.CutOffVertices);
        Assert.Equal(7.5, commit.Unserved);
        Assert.Equal(4, (await client.GraphAsync("grown")).Vertices[0].Vertex.Demand);
        await AssertTownAsync(client);
    }

    private static async Task AssertTownAsync(ReoptService.ReoptServiceClient client)
    {
        var whole = await client.GraphAsync("town");

        Assert.Equal(
            ["Depot 0 True 7 True", "Mühle 2 False 7.5 True", "Farm 7.5 False  False"],
            whole.Vertices.Select(state => string.Create(
                CultureInfo.InvariantCulture,
                $"{state.Vertex.Name} {state.Vertex.Demand} {state.Vertex.Supply} "
                + $"{state.Vertex.Position?.X} {state.Served}")));
        Assert.Equal(
            ["L-1 False", "L-2 True", "L-3 True"], whole.Edges.Select(state => $"{state.Edge.Name} {state.Deleted}"));
        Assert.Equal(["duct 0 2", "site 1 0"], whole.Groups.Select(
            group => $"{group.Name} {group.Vertices.Count} {group.Edges.Count}"));
        Assert.Equal(3UL, whole.Revision);
    }
}
