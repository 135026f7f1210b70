using MstReopt.Core.Graphs;

namespace MstReopt.Storage.Tests;

public abstract partial class StoreSuite
{
    [Fact]
    public async Task A_session_comes_back_whole_after_a_restart()
    {
        var image = Images.Large(revision: 70);
        var info = new SessionInfo(Key, Objective.Maximize, SummaryAt(70) with { Cost = -0.0 })
        {
            IdleTimeout = TimeSpan.FromTicks(123_456_789),
            ExpiresAt = DateTimeOffset.FromUnixTimeSeconds(4_000_000_000),
        };
        await Store.CreateAsync(Task.FromResult(info), image, Cancellation);
        await ReopenAsync();

        var loaded = await LoadAsync(Key);

        Images.AssertEqual(image, loaded.Image);
        Assert.Equal(info, loaded.Info with { Snapshot = default });
        Assert.Equal((30_000, 220_000), (loaded.Info.Snapshot.Vertices, loaded.Info.Snapshot.Edges));
        Assert.Equal(StoreFault.Trimmed, await FaultOf(RevisionsAsync(loaded.Lease, 69)));
        Assert.Equal(loaded.Info, await Store.FindAsync(Key, Cancellation));
    }

    [Fact]
    public async Task Of_many_creations_under_one_id_one_wins_and_the_rest_leave_nothing()
    {
        var attempts = Enumerable.Range(1, 8).Select(revision => CreateAsync(Key, Images.Small(revision))).ToArray();
        await Record.ExceptionAsync(() => Task.WhenAll(attempts));

        var winner = Assert.Single(attempts, attempt => attempt.IsCompletedSuccessfully);
        var faults = await Task.WhenAll(attempts.Except([winner]).Select(FaultOf));
        Assert.All(faults, fault => Assert.Equal(StoreFault.Exists, fault));
        Assert.Equal(Array.IndexOf(attempts, winner) + 1, (await LoadAsync(Key)).Image.Revision);
        Assert.Equal((1, 0), (await RowsInAsync("chunks"), await RowsInAsync("trash")));
    }

    [Fact]
    public async Task A_cancelled_creation_leaves_nothing()
    {
        using var cancel = new CancellationTokenSource();
        await ReopenAsync(new BeforeChunk(chunk => chunk == 3 ? cancel.CancelAsync() : Task.CompletedTask));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Store.CreateAsync(
                Task.FromResult(new SessionInfo(Key, default, SummaryAt(1))), Images.Large(), cancel.Token));

        Assert.Null(await Store.FindAsync(Key, Cancellation));
        Assert.Equal((0, 0), (await RowsInAsync("chunks"), await RowsInAsync("trash")));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(60, false)]
    public async Task A_sweep_takes_an_unfinished_snapshot_only_when_it_has_stalled(int minutesLater, bool survives)
    {
        await ReopenAsync(new BeforeChunk(chunk =>
            chunk == 3
                ? Store.SweepAsync(DateTimeOffset.UtcNow.AddMinutes(minutesLater), default)
                : Task.CompletedTask));

        var failure = await Record.ExceptionAsync(() => CreateAsync(Key, Images.Large()));

        Assert.Equal(survives, failure is null);
        Assert.Equal(survives, await Store.LoadAsync(Key, Cancellation) is not null);
        Assert.Equal(survives, await RowsInAsync("chunks") > 0);
    }

    [Fact]
    public async Task Listing_pages_through_one_tenant_in_byte_order()
    {
        string[] ids = ["'; DROP TABLE reopt_log; --", "10", "9", "B", "a", "a b", "é", "\uFFFD", "🗼"];
        foreach (var id in ids.Reverse())
        {
            await AppendAsync(await CreateAsync(Key with { Id = id }), 2);
        }

        await CreateAsync(new SessionKey("other", "a"));

        var listed = new List<SessionInfo>();
        string Last() => listed.LastOrDefault()?.Key.Id ?? "";
        while (await Store.ListAsync("acme", Last(), 4, Cancellation) is { Count: > 0 } page)
        {
            Assert.InRange(page.Count, 1, 4);
            listed.AddRange(page);
        }

        Assert.Equal(ids, listed.Select(session => session.Key.Id));
        Assert.All(listed, session => Assert.Equal(SummaryAt(2), session.Summary));
        Assert.Equal(ids.Length, await Store.CountAsync("acme", Cancellation));
        Assert.Null(await Store.LoadAsync(new SessionKey("other", "B"), Cancellation));
        Assert.False(await Store.DeleteAsync(new SessionKey("other", "B"), Cancellation));
    }

    [Fact]
    public async Task A_deleted_session_never_returns_even_under_a_new_one_with_its_id()
    {
        var old = await CreateAsync(Key);

        Assert.True(await Store.DeleteAsync(Key, Cancellation));
        Assert.Equal(StoreFault.Fenced, await FaultOf(AppendAsync(old, 2)));
        Assert.Null(await Store.LoadAsync(Key, Cancellation));

        var fresh = await CreateAsync(Key);
        Assert.Equal(StoreFault.Fenced, await FaultOf(AppendAsync(old, 2)));
        Assert.Equal(StoreFault.Fenced, await FaultOf(CompactAsync(old, Images.Small(), 1)));
        Assert.Equal(StoreFault.Fenced, await FaultOf(RevisionsAsync(old, 0)));
        Assert.Empty(await RevisionsAsync(fresh, 0));
    }

    [Fact]
    public async Task A_sweep_frees_what_a_deleted_session_held()
    {
        await AppendAsync(await CreateAsync(Key, Images.Large()), 2, 3);
        await Store.DeleteAsync(Key, Cancellation);

        Assert.Empty(await Store.SweepAsync(DateTimeOffset.UtcNow, Cancellation));

        Assert.Equal((0, 0, 0), (await RowsInAsync("chunks"), await RowsInAsync("log"), await RowsInAsync("trash")));
    }

    [Fact]
    public async Task A_session_expires_unless_it_is_touched()
    {
        var now = DateTimeOffset.UtcNow;
        SessionKey touched = Key with { Id = "touched" }, permanent = Key with { Id = "permanent" };
        await CreateAsync(Key, expiresAt: now.AddSeconds(10));
        await CreateAsync(touched, expiresAt: now.AddSeconds(10));
        await CreateAsync(permanent);
        await Store.TouchAsync(touched, now.AddSeconds(30), Cancellation);
        await Store.TouchAsync(touched, now.AddSeconds(11), Cancellation);
        await Store.TouchAsync(permanent, now, Cancellation);

        Assert.Empty(await Store.SweepAsync(now.AddSeconds(9), Cancellation));
        Assert.Equal([Key], await Store.SweepAsync(now.AddSeconds(20), Cancellation));
        Assert.Equal([touched], await Store.SweepAsync(now.AddYears(1), Cancellation));
        Assert.Equal(1, await Store.CountAsync("acme", Cancellation));
    }
}
