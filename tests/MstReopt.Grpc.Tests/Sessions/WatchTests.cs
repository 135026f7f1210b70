using Grpc.Core;
using MstReopt.V1;
using static MstReopt.Grpc.Tests.Api.Given;

namespace MstReopt.Grpc.Tests.Sessions;

public sealed class WatchTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_watch_from_now_shows_only_the_commits_that_change_something(bool ephemeral)
    {
        await using var server = await TestServer.StartAsync();
        await server.Client.CreateAsync("s", Triangle, new() { Ephemeral = ephemeral });
        await server.Client.ApplyAsync("s", Delete("a"));
        using var watch = server.Client.WatchSession(new() { SessionId = "s" });
        Assert.Equal("2", (await watch.ResponseHeadersAsync.InTime()).GetValue("mstreopt-revision"));

        Event[] events = [WhatIf("b"), new(Delete("a")) { IdempotencyKey = "no-op" }, Delete("x"), Grow("k"), Grow("k"),
            Restore("a")];
        var replies = await server.Client.StreamAsync("s", events);

        Assert.Equal(new() { Event = events[3], Outcome = replies[3].Outcome }, await watch.ResponseStream.NextAsync());
        Assert.Equal(new() { Event = events[5], Outcome = replies[5].Outcome }, await watch.ResponseStream.NextAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_watcher_that_stalls_holds_up_nobody_and_misses_nothing(bool ephemeral)
    {
        const int Commits = 5000;
        await using var server = await TestServer.StartAsync(s => s.Sessions.CompactAfterCommits = 500);
        await server.Client.CreateAsync("s", Triangle, new() { Ephemeral = ephemeral });
        using var connection = server.Connect();
        using var watch = connection.Client.WatchSession(new() { SessionId = "s" });
        await watch.ResponseHeadersAsync.InTime();

        await server.Client.StreamAsync("s", Enumerable.Range(0, Commits)
            .Select(i => new Event(i % 2 == 0 ? Delete("a") : Restore("a")) { Tag = new string('t', 1000) }));

        for (var revision = 2ul; revision <= Commits + 1; revision++)
        {
            Assert.Equal(revision, (await watch.ResponseStream.NextAsync()).Outcome.Revision);
        }

        Assert.Equal([3001ul, 3002], (await server.Client.WatchAsync("s", 3000, 2)).Select(c => c.Outcome.Revision));
    }

    [Fact]
    public async Task A_watcher_that_keeps_up_does_not_read_the_store()
    {
        await using var rig = await SessionRig.StartAsync();
        await rig.Client.CreateAsync("s", Triangle);
        rig.Hooks.BeforeRead = _ => throw new InvalidOperationException("The store was read.");

        await rig.Client.StreamAsync("s", [Grow(), Grow()]);

        Assert.Equal([2ul, 3], (await rig.Client.WatchAsync("s", 1, 2)).Select(commit => commit.Outcome.Revision));
    }

    [Theory]
    [InlineData(false, 5, 1 << 20)]
    [InlineData(false, 1000, 500)]
    [InlineData(true, 5, 1 << 20)]
    [InlineData(true, 1000, 500)]
    public async Task A_revision_outside_the_history_is_out_of_range(bool ephemeral, int commits, long bytes)
    {
        await using var rig = await SessionRig.StartAsync(
            s => (s.Sessions.KeptCommits, s.Sessions.KeptCommitBytes, s.Sessions.CompactAfterCommits) =
                (commits, bytes, 10));
        await rig.Client.CreateAsync("s", Triangle, new() { Ephemeral = ephemeral });
        for (var i = 0; i < 20; i++)
        {
            await rig.Client.ApplyAsync("s", Grow());
            await rig.WritesAsync("s");
        }

        await FailsAsync(rig.Client.WatchAsync("s", 1, 1), StatusCode.OutOfRange, "REVISION_NOT_KEPT", "GetTree");
        await FailsAsync(
            rig.Client.WatchAsync("s", ulong.MaxValue, 1), StatusCode.OutOfRange, "REVISION_NOT_KEPT", "only at 21");
        Assert.Equal(21ul, (await rig.Client.WatchAsync("s", 16, 5))[^1].Outcome.Revision);
    }
}
