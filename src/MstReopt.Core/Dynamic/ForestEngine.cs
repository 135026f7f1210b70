using System.Runtime.InteropServices;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;
using MstReopt.Core.Indexing;
using MstReopt.Core.Spanning;

namespace MstReopt.Core.Dynamic;

/// <summary>
/// Answers each change in the cheapest way that is exact: a lookup, single updates, a batch repair, or a build.
/// </summary>
internal sealed class ForestEngine
{
    // Finding a new weight's place among the ranks costs as much as following this many more edges.
    private const int ExtraEdgeTouches = 4;

    // One part of a change usually cuts and links about two edges.
    private const int UsualWork = 4 * SingleUpdates.TreeWork;

    private readonly Tuning _tuning;
    private readonly Edit _edit = new();
    private readonly Follower _follower = new();
    private SingleUpdates _updates;
    private BackgroundBuild? _next;
    private bool _isAnswering;

    /// <param name="state">Gets its forest here.</param>
    /// <param name="knownForest">The optimal forest's edge ids, if another algorithm has found them.</param>
    public ForestEngine(NetworkState state, BitSet? knownForest, Tuning tuning, CancellationToken cancellation)
    {
        (State, _tuning) = (state, tuning);
        var built = new RankedForest(state, WorkersFor(state), cancellation, knownForest);
        built.Describe(state);
        _updates = IndexFor(state.Clone(), built);
        cancellation.ThrowIfCancellationRequested();
    }

    public NetworkState State { get; private set; }

    public ForestIndex Index => _updates.Index;

    public Action<TimeSpan>? Rebuilt { get; set; }

    private double Size => Math.Max(_tuning.SmallestSize, (long)State.Graph.VertexCount + State.Graph.EdgeCount);

    public void Answer(Change change, Repair into, bool commit)
    {
        ArgumentNullException.ThrowIfNull(change);
        ArgumentNullException.ThrowIfNull(into);
        change.Validate(State.Graph);

        // A failure from here on leaves the flag set, because the forest may be half changed.
        if (Interlocked.Exchange(ref _isAnswering, true))
        {
            throw new InvalidOperationException(
                "Another thread is using this forest, or an earlier call failed half way. " +
                "Even what-ifs need one thread at a time.");
        }

        if (commit || !TryLookUp(change, into))
        {
            Repair(change, into, commit);
        }

        if (commit || _next is not null || !Index.IsExact)
        {
            RenewIndex();
        }

        Volatile.Write(ref _isAnswering, false);
    }

    private static Workers WorkersFor(NetworkState state) =>
        Workers.For((long)state.Graph.VertexCount + state.Graph.EdgeCount);

    private SingleUpdates IndexFor(NetworkState frozen, RankedForest built) =>
        new(new ForestIndex(frozen, built, _tuning, WorkersFor(frozen)), _tuning);

    private bool TryLookUp(Change change, Repair into)
    {
        if (change.Count != 1 || change.DeletedVertices.Count + change.DeletedEdges.Count != 1)
        {
            return false;
        }

        var (lookup, edges, graph) = (_updates.Lookup, Index.Edges, State.Graph);
        bool answered, changed;
        if (change.DeletedVertices is [var vertex])
        {
            (answered, changed) = (lookup.TryVertexAsIds(edges.PositionOf(vertex)), !State.DeletedVertices[vertex]);
        }
        else
        {
            var id = change.DeletedEdges[0];
            (answered, changed) = (lookup.TryEdgeAsIds(edges.HandleOf(id)), !State.DeletedEdges[id]);
        }

        if (!answered)
        {
            // It will take cuts and links, and their undoing.
            _updates.Debt += 8 * SingleUpdates.TreeWork;
            return false;
        }

        into.Start();
        Span<int> lost = CollectionsMarshal.AsSpan(lookup.Lost), gained = CollectionsMarshal.AsSpan(lookup.Gained);
        graph.Prefetch(lost);
        graph.Prefetch(gained);
        foreach (var id in lost)
        {
            into.Remove(graph[id]);
        }

        foreach (var id in gained)
        {
            into.Add(graph[id]);
        }

        var verticesGained = changed ? -change.DeletedVertices.Count : 0;
        into.Finish(State, verticesGained, changed, Index.IsExact ? RepairStep.Lookup : RepairStep.Certified);
        return true;
    }

    private void Repair(Change change, Repair into, bool commit)
    {
        var (workLimit, followLimit) = ((long)(_tuning.SingleUpdateWork * Size), _tuning.LargestFollowedShare * Size);
        var leastWork = (long)SingleUpdates.TreeWork * change.Count;

        // Roughly the edges that the index would have to follow. Past both limits, degrees are not worth reading.
        var touched = change.Count + (ExtraEdgeTouches * (change.Weights.Count + (long)change.AddedEdges.Count));
        if (leastWork <= workLimit || touched <= followLimit)
        {
            var incidences = Degrees(change.DeletedVertices) + Degrees(change.RestoredVertices);
            touched += incidences;
            leastWork += SingleUpdates.IncidenceWork * incidences;
        }

        // Once the index is past following, only few changes are worth a try: they may be hubs with few tree edges.
        var rebuilds = commit && touched > followLimit;
        var isWorthTrying = leastWork <= workLimit && (!rebuilds || (long)UsualWork * change.Count <= workLimit);
        if (isWorthTrying && TrySingleUpdates(change, into, commit, workLimit, repairsIndex: !rebuilds))
        {
            return;
        }

        var after = State.Clone();
        _edit.Make(change, after, listsWeights: commit && !rebuilds);
        if (rebuilds)
        {
            Rebuild(after, into);
        }
        else
        {
            RepairAsBatch(after, change, into, commit);
        }
    }

    private long Degrees(List<int> vertices)
    {
        long sum = 0;
        foreach (var vertex in vertices)
        {
            sum += Index.Degree(Index.Edges.PositionOf(vertex));
        }

        return sum;
    }

    /// <param name="repairsIndex">If false, giving up leaves the index half changed, for a build to replace.</param>
    private bool TrySingleUpdates(Change change, Repair into, bool commit, long workLimit, bool repairsIndex)
    {
        _edit.Make(change, State);
        var repaired = _updates.TryRepair(_edit, State, workLimit);
        var swapped = _updates.NetSwaps();
        if (repaired)
        {
            _edit.Report(State, swapped, _updates.Step, into);
        }

        if (repaired && commit)
        {
            _edit.Commit(State, swapped, into);
            Committed(swapped);
        }
        else
        {
            _edit.Undo(State);
            if (repairsIndex)
            {
                Follow(swapped);
            }
        }

        return repaired;
    }

    private void RepairAsBatch(NetworkState after, Change change, Repair into, bool commit)
    {
        var before = State;
        after.Forest = BatchRepair.Forest(before, after, change.Weights.Keys);
        (after.Cost, after.ForestEdgeCount) = (after.Graph.WeightOf(after.Forest), after.Forest.Count());
        after.VerticesInService += _edit.VerticesGained;
        into.Compare(before, after, _edit.Changed, RepairStep.Batch);
        if (commit)
        {
            var swapped = after.Forest.SymmetricDifference(before.Forest).ToArray();
            State = after;
            Follow(swapped);
            Committed(swapped);
        }
    }

    private void Rebuild(NetworkState after, Repair into)
    {
        _next?.Cancel();
        var built = new RankedForest(after, WorkersFor(after), CancellationToken.None);
        built.Describe(after);
        var frozen = after.Clone();
        WorkersFor(after).Run(
            () => _updates = IndexFor(frozen, built),
            () => into.Compare(State, after, _edit.Changed, RepairStep.Rebuild));
        (State, _next) = (after, null);
    }

    /// <summary>Ends a commit that the state and the index have both taken in.</summary>
    private void Committed(ReadOnlySpan<int> swapped)
    {
        State.EdgesInService = Index.EdgesInService;
        Note(_next?.Missed, swapped);
    }

    private void Follow(ReadOnlySpan<int> swapped)
    {
        Note(_follower, swapped);
        _follower.Follow(Index, State);
    }

    private void Note(Follower? follower, ReadOnlySpan<int> swapped)
    {
        follower?.NoteVertices(CollectionsMarshal.AsSpan(_edit.Vertices));
        follower?.NoteEdges(CollectionsMarshal.AsSpan(_edit.Edges));
        follower?.NoteEdges(swapped);
    }

    /// <summary>
    /// Starts a background build once one would have paid for itself, and moves to its index when that is ready.
    /// </summary>
    private void RenewIndex()
    {
        if (_next is null)
        {
            // Drift costs memory and lengthens the tours. As a debt, it also spaces out the retries of a failed build.
            if (Index.Drift > _tuning.LargestDriftShare * Math.Max(_tuning.SmallestSize, Index.BuiltVertexCount))
            {
                _updates.Debt += (long)Size;
            }

            if (_updates.Debt > _tuning.BuildWork * Size)
            {
                _next = new BackgroundBuild(State, _tuning, Rebuilt);
            }
        }
        else if (_next.TryFinish(State) is { } updates)
        {
            (_updates, _next) = (updates, null);
        }
        else if (_next.Failed)
        {
            (_updates.Debt, _next) = (0, null);
        }
    }
}
