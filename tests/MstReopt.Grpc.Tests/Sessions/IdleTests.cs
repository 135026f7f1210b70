using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using MstReopt.V1;
using static MstReopt.Grpc.Tests.Api.Given;

namespace MstReopt.Grpc.Tests.Sessions;

public sealed class IdleTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Fact]
    public async Task Only_an_unused_stored_session_leaves_memory_and_it_loads_once_on_demand()
    {
        await using var rig = await SessionRig.StartAsync();
        await rig.Client.CreateAsync("watched", Triangle);
        await rig.Client.CreateAsync("ephemeral", Triangle, new() { Ephemeral = true });
        using var watch = rig.Client.WatchSession(new() { SessionId = "watched" });
        await watch.ResponseHeadersAsync.InTime();
        var (withoutIdle, loads) = (rig.Memory.Held, 0);
        await rig.Client.CreateAsync("idle", Triangle);
        await rig.Client.ApplyAsync("idle", Delete("b"));
        rig.Hooks.BeforeLoad = () => Task.FromResult(Interlocked.Increment(ref loads));

        await rig.PassAsync(Hour);

        Assert.Equal(5, (await rig.Client.DescribeAsync("idle")).Cost);
        Assert.Equal(
            (false, true, true), (rig.IsResident("idle"), rig.IsResident("watched"), rig.IsResident("ephemeral")));
        Assert.Equal(withoutIdle, rig.Memory.Held);
        var trees = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => rig.Client.TreeAsync("idle")));
        Assert.All(trees, tree => Assert.Equal(2u, Assert.Single(tree).Id));
        Assert.Equal(1, loads);
    }

    [Fact]
    public async Task A_load_outlasts_the_deadline_of_the_call_that_began_it()
    {
        await using var rig = await SessionRig.StartAsync();
        await rig.Client.CreateAsync("s", Triangle);
        await rig.PassAsync(Hour);
        TaskCompletionSource loading = new(), disk = new();
        rig.Hooks.BeforeLoad = () => Task.WhenAll(Task.Run(loading.SetResult), disk.Task);
        using var impatient = new CancellationTokenSource();
        var call = rig.Sessions.OpenAsync(SessionRig.Key("s"), impatient.Token).AsTask();
        await loading.Task.InTime();

        await impatient.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(call.InTime);
        disk.SetResult();
        await Patience.UntilAsync(() => rig.IsResident("s"));
    }

    [Fact]
    public async Task A_session_does_not_expire_during_its_own_slow_load()
    {
        await using var rig = await SessionRig.StartAsync();
        await rig.Client.CreateAsync("s", Triangle, new() { IdleTimeout = Hour.ToDuration() });
        await rig.Server.RestartAsync();
        rig.Hooks.AfterLoad = () => rig.PassAsync(2 * Hour);

        Assert.Equal(2ul, (await rig.Client.ApplyAsync("s", Delete("a"))).Revision);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_call_puts_off_the_idle_timeout(bool ephemeral)
    {
        await using var rig = await SessionRig.StartAsync();
        var options = new SessionOptions { Ephemeral = ephemeral, IdleTimeout = Hour.ToDuration() };
        await rig.Client.CreateAsync("s", Triangle, options);

        await rig.PassAsync(0.99 * Hour);
        Assert.Equal(options, (await rig.Client.DescribeAsync("s")).Options);
        await rig.PassAsync(0.99 * Hour);
        await rig.Client.ApplyAsync("s", WhatIf("a"));
        await rig.PassAsync(0.99 * Hour);
        Assert.Single((await rig.Client.ListSessionsAsync(new())).Sessions);
        await rig.PassAsync(0.03 * Hour);

        await FailsAsync(rig.Client.ApplyAsync("s", WhatIf("a")), StatusCode.NotFound, "UNKNOWN_SESSION", "'s'");
        Assert.Equal(0, rig.Memory.Held);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_open_stream_keeps_its_session(bool ephemeral)
    {
        await using var rig = await SessionRig.StartAsync();
        await rig.Client.CreateAsync("s", Triangle, new() { Ephemeral = ephemeral, IdleTimeout = Hour.ToDuration() });
        using var watch = rig.Client.WatchSession(new() { SessionId = "s" });
        await watch.ResponseHeadersAsync.InTime();

        await rig.PassAsync(5 * Hour);

        Assert.Equal(await rig.Client.ApplyAsync("s", Delete("a")), (await watch.ResponseStream.NextAsync()).Outcome);
    }

    [Fact]
    public async Task The_idle_timeout_holds_across_a_restart()
    {
        await using var rig = await SessionRig.StartAsync();
        await rig.Client.CreateAsync("brief", Triangle, new() { IdleTimeout = Hour.ToDuration() });
        var kept = await rig.Client.CreateAsync("kept", Triangle);
        await rig.Server.RestartAsync();

        await rig.PassAsync(2 * Hour);

        Assert.Equal([kept], (await rig.Client.ListSessionsAsync(new())).Sessions);
    }
}
