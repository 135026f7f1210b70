using System.Threading.Channels;
using Grpc.Core;
using static MstReopt.Client.Tests.ServerFixture;

namespace MstReopt.Client.Tests;

public sealed class EventTests(ServerFixture server)
{
    private static IAsyncEnumerable<Event> Silence => Channel.CreateUnbounded<Event>().Reader.ReadAllAsync();

    [Fact]
    public async Task A_rejected_event_leaves_the_stream_open_and_throws_what_a_single_call_would()
    {
        var id = await server.UploadKiteAsync();
        Event[] bad =
        [
            Delete("Z"),
            new() { DeleteEdges = { new EdgeRef { Id = 99 } } },
            new() { ExpectedRevision = 5 },
            AddEdge(double.NaN),
        ];

        var replies = await server.Client.StreamAsync(id, [.. bad, Delete("B", whatIf: true)]).AllInTime();

        Assert.Equal(
            [Reason.UnknownVertex, Reason.UnknownEdge, Reason.RevisionMismatch, Reason.InvalidEvent, null],
            replies.Select(reply => reply.Rejection?.Reason));
        foreach (var (change, reply) in bad.Zip(replies))
        {
            var streamed = Assert.Throws<ReoptException>(() => reply.Outcome);
            var single = await Assert.ThrowsAsync<ReoptException>(() => server.Client.ApplyAsync(id, change).InTime());
            Assert.Equal(
                (single.StatusCode, single.Reason, single.Message),
                (streamed.StatusCode, streamed.Reason, streamed.Message));
        }

        Assert.Equal(7, replies[^1].Outcome.Cost);
    }

    [Fact]
    public async Task Events_are_sent_ahead_of_their_answers_but_not_without_bound()
    {
        var id = await server.UploadKiteAsync();
        var taken = 0;
        var endless = Enumerable.Range(0, int.MaxValue).Select(_ => AddEdge(Interlocked.Increment(ref taken)));

        await using var replies = server.Client.StreamAsync(id, endless).GetAsyncEnumerator();
        await replies.NextInTime();

        await Patience.UntilAsync(async () => (await server.Client.GetSessionAsync(id)).Revision > 1024);
        Assert.InRange(taken, 1024, 1026);
    }

    [Fact]
    public async Task The_next_event_may_depend_on_the_last_answer()
    {
        var id = await server.UploadKiteAsync();
        var events = Channel.CreateUnbounded<Event>();
        await using var replies = server.Client.StreamAsync(id, events.Reader.ReadAllAsync()).GetAsyncEnumerator();

        events.Writer.TryWrite(Delete("B"));
        var swap = Assert.Single((await replies.NextInTime()).Outcome.Added);
        events.Writer.TryWrite(Delete(swap.Source));

        Assert.Equal(3, (await replies.NextInTime()).Outcome.Cost);
    }

    [Fact]
    public async Task One_event_object_can_be_sent_many_times()
    {
        var id = await server.UploadKiteAsync();
        var change = AddEdge(9);

        var replies = await server.Client.StreamAsync(id, [change, change]).AllInTime();

        Assert.Equal([5u, 6u], replies.Select(reply => reply.Outcome.NewEdgeIds.Single()));
        Assert.Equal("", change.IdempotencyKey);
    }

    [Fact]
    public async Task The_callers_own_key_is_kept()
    {
        var id = await server.UploadKiteAsync();
        var change = AddEdge(9);
        change.IdempotencyKey = "order-17";

        Assert.Equal(
            await server.Client.ApplyAsync(id, change).InTime(), await server.Client.ApplyAsync(id, change).InTime());
    }

    [Fact]
    public async Task A_source_that_throws_does_so_after_the_answers_to_what_it_gave()
    {
        var id = await server.UploadKiteAsync();
        var events = Enumerable.Range(0, 3).Select(index => index < 2 ? AddEdge(9) : throw new InvalidDataException());
        await using var replies = server.Client.StreamAsync(id, events).GetAsyncEnumerator();

        Assert.Equal(2u, (await replies.NextInTime()).Outcome.Revision);
        Assert.Equal(3u, (await replies.NextInTime()).Outcome.Revision);
        await Assert.ThrowsAsync<InvalidDataException>(replies.NextInTime);
    }

    [Fact]
    public async Task An_unknown_session_fails_a_stream_that_has_no_event_yet()
    {
        var error = await Assert.ThrowsAsync<ReoptException>(
            () => server.Client.StreamAsync("nowhere", Silence).AllInTime());

        Assert.Equal((StatusCode.NotFound, Reason.UnknownSession), (error.StatusCode, error.Reason));
        Assert.Contains("nowhere", error.Message);
    }

    [Fact]
    public async Task Cancelling_ends_a_stream_and_a_watch_that_wait()
    {
        var id = await server.UploadKiteAsync();
        using var stop = new CancellationTokenSource(100);

        var stream = server.Client.StreamAsync(id, Silence, stop.Token).AllInTime();
        var watch = server.Client.WatchAsync(id, cancellationToken: stop.Token).AllInTime();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stream);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => watch);
    }

    [Fact]
    public async Task Disposing_the_client_ends_a_watch_that_waits()
    {
        var id = await server.UploadKiteAsync();
        await server.Client.ApplyAsync(id, AddEdge(9)).InTime();
        using var client = new ReoptClient(server.Address, new() { ReconnectTimeout = Timeout.InfiniteTimeSpan });
        await using var commits = client.WatchAsync(id, afterRevision: 1).GetAsyncEnumerator();
        await commits.NextInTime();

        var next = commits.NextInTime();
        client.Dispose();

        Assert.Equal(StatusCode.Cancelled, (await Assert.ThrowsAsync<ReoptException>(() => next)).StatusCode);
    }

    [Fact]
    public async Task A_swap_set_beyond_one_message_arrives_whole_from_every_call()
    {
        // A wheel: without its hub, the rim takes over from the spokes.
        const int Spokes = 1500;
        var rim = Enumerable.Range(0, Spokes).Select(index => $"{index}".PadLeft(600, 'v')).ToList();
        var edges = rim.Select(name => ("hub", name, 1.0)).Concat(rim.Zip(rim.Skip(1), (a, b) => (a, b, 2.0)));
        var id = (await server.Client.UploadAsync("", edges).InTime()).Id;

        var impact = Assert.Single(await server.Client.ListImpactsAsync(id, limit: 1).AllInTime());
        var streamed =
            Assert.Single(await server.Client.StreamAsync(id, [Delete("hub", whatIf: true)]).AllInTime()).Outcome;
        var applied = await server.Client.ApplyAsync(id, Delete("hub")).InTime();
        var watched = Assert.Single(await server.Client.WatchAsync(id, afterRevision: 1).Take(1).AllInTime());

        var rimIds = Enumerable.Range(Spokes, Spokes - 1).Select(edge => (uint)edge);
        Assert.All(
            [impact.Added, streamed.Added, applied.Added, watched.Outcome.Added],
            added => Assert.Equal(rimIds, added.Select(edge => edge.Id)));
        Assert.All([streamed, applied, watched.Outcome], outcome => Assert.Equal(Spokes, outcome.Removed.Count));
        Assert.Equal((false, false, 2ul), (impact.Truncated, watched.More, applied.Revision));
    }
}
