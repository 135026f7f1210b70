using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;
using MstReopt.Core.Indexing;
using MstReopt.Core.Spanning;

namespace MstReopt.Core.Dynamic;

/// <summary>
/// A new index on its way. Another thread builds it from a snapshot. Each later event then hands it a few of the
/// commits that it missed, more than the event itself adds, so it catches up at any rate of commits and nobody waits.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer and no handle.")]
internal sealed class BackgroundBuild
{
    private readonly CancellationTokenSource _unwanted = new();
    private readonly Task<SingleUpdates> _build;
    private readonly int _catchUpSteps;
    private int _backlogAfterLastEvent;

    public BackgroundBuild(NetworkState startingState, Tuning tuning, Action<TimeSpan>? built)
    {
        _catchUpSteps = tuning.CatchUpSteps;
        var snapshot = startingState.Clone();
        _build = new(() => Build(snapshot, tuning, built), _unwanted.Token, TaskCreationOptions.LongRunning);
        try
        {
            tuning.StartBuild(_build);
        }
        catch (TaskSchedulerException)
        {
            // There was no thread to be had, and the task has failed.
        }
    }

    /// <summary>Takes note of every commit since the snapshot.</summary>
    public Follower Missed { get; } = new();

    /// <summary>Whether it lacked memory or a thread. The old index is slower but right, so it can stay.</summary>
    public bool Failed => _build.Exception?.InnerException is OutOfMemoryException or TaskSchedulerException;

    public void Cancel() => _unwanted.Cancel();

    /// <summary>
    /// Does one event's share of catching up, and returns the new index once it agrees with the state.
    /// </summary>
    public SingleUpdates? TryFinish(NetworkState state)
    {
        var steps = _catchUpSteps + Missed.Backlog - _backlogAfterLastEvent;
        var finished = _build.IsCompleted && !Failed
            && Missed.Follow(_build.GetAwaiter().GetResult().Index, state, steps);
        _backlogAfterLastEvent = Missed.Backlog;
        return finished ? _build.Result : null;
    }

    // One worker, to leave the other cores to events.
    private SingleUpdates Build(NetworkState snapshot, Tuning tuning, Action<TimeSpan>? built)
    {
        var start = Stopwatch.GetTimestamp();
        var forest = new RankedForest(snapshot, Workers.One, _unwanted.Token);
        var updates = new SingleUpdates(new ForestIndex(snapshot, forest, tuning, Workers.One), tuning);
        built?.Invoke(Stopwatch.GetElapsedTime(start));
        return updates;
    }
}
