using System.Runtime.InteropServices;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Core.Replacement;

namespace MstReopt.Core.Cascades;

/// <summary>
/// What the failure of each needed vertex would do, together with all that needs it. One thread at a time may use it.
/// </summary>
/// <remarks>
/// A what-if for each would be quadratic on a long chain. So a private forest loses the chain's largest cascade once,
/// and then takes the vertices back, passing through every smaller cascade on its way. That makes O(n log n) vertex
/// updates in all where no vertex has two needs. A short chain is cheaper with what-ifs.
/// </remarks>
internal sealed class CascadeImpacts
{
    private readonly ForestSnapshot _state;
    private readonly DependencyChains _chains;
    private readonly CancellationToken _cancellation;
    private readonly DynamicForest _forest;
    private readonly Pieces.Layout _layout;
    private readonly Change _change = new();
    private readonly Repair _repair = new();
    private readonly Dictionary<int, Outcome> _outcomes = [];
    private long _swapsLeftToKeep;

    /// <param name="dependencies">In the order of <see cref="DependencyGraph.ToArray"/>.</param>
    public CascadeImpacts(
        ForestSnapshot state, Dependency[] dependencies, CascadeTuning tuning, CancellationToken cancellation)
    {
        var (graph, deleted) = (state.Graph, state.DeletedVertices);
        (_state, _cancellation) = (state, cancellation);
        _chains = new(graph.VertexCount, [.. dependencies.Where(dependency => !deleted[dependency.Vertex])]);
        _forest = new DynamicForest(graph, state.Objective, deleted, state.DeletedEdges, cancellation);
        _layout = new Pieces.Layout(state);
        _swapsLeftToKeep = tuning.KeptSwapsPerEdge * (graph.EdgeCount + 1L);
        foreach (var chain in _chains.All())
        {
            var (lost, counts) = _chains.Cascades(chain);
            if (counts.Sum(count => (long)count) > (long)tuning.WhatIfsPerWalk * lost.Count)
            {
                Walk(chain, CollectionsMarshal.AsSpan(lost), counts);
            }
            else
            {
                AskEach(chain, CollectionsMarshal.AsSpan(lost), counts);
            }
        }
    }

    /// <summary>The impact of a vertex without its swap set, or null if nothing falls with it.</summary>
    public Impact? Totals(int vertex) => _outcomes.TryGetValue(vertex, out var outcome) ? outcome.Totals : null;

    /// <summary>The whole impact of a vertex that has <see cref="Totals"/>.</summary>
    public Impact Describe(int vertex)
    {
        var (totals, added) = _outcomes[vertex];
        if (added is { } kept)
        {
            return totals.WithAdded(kept.ToList().ConvertAll(id => _state.Graph[id]));
        }

        _forest.WhatIf(Deletion(CollectionsMarshal.AsSpan(_chains.Cascades([vertex]).Lost)), _repair);
        return totals.WithAdded(_repair.Added.ToArray());
    }

    private void AskEach(List<int> chain, ReadOnlySpan<int> lost, int[] counts)
    {
        for (var link = 0; link < chain.Count; link++)
        {
            _forest.WhatIf(Deletion(lost[..counts[link]]), _repair);
            Record(chain[link], counts[link], new Pieces(_layout, lost[..counts[link]]), _repair.CostDelta, new());
        }
    }

    private void Walk(List<int> chain, ReadOnlySpan<int> lost, int[] counts)
    {
        var (pieces, costDelta, added) = (new Pieces(_layout, lost), new ExactSum(), new SetHistory());
        _forest.Apply(Deletion(lost), _repair);
        for (var link = 0; link < chain.Count; link++)
        {
            _cancellation.ThrowIfCancellationRequested();
            costDelta.Add(_repair.ExactDelta);
            Record(chain[link], counts[link], pieces, costDelta.Value, added);

            _change.Clear();
            foreach (var vertex in lost[counts.ElementAtOrDefault(link + 1)..counts[link]])
            {
                _change.RestoreVertex(vertex);
                pieces.Restore(vertex);
            }

            _forest.Apply(_change, _repair);
        }
    }

    /// <summary>Lets the pieces and the swap set follow the last repair, and notes the outcome.</summary>
    private void Record(int vertex, int lost, Pieces pieces, double costDelta, SetHistory added)
    {
        pieces.Join(_repair.Added);
        var totals = new Impact(vertex, _repair.Cost, costDelta, _repair.ComponentCount, pieces.CutOff, [])
        {
            FallenCount = lost - 1,
        };
        Toggle(added, _repair.Removed);
        Toggle(added, _repair.Added);
        _outcomes.Add(vertex, new Outcome(totals, _swapsLeftToKeep > 0 ? added.Save() : null));
    }

    private void Toggle(SetHistory added, ReadOnlySpan<Edge> swapped)
    {
        for (var i = 0; i < swapped.Length && _swapsLeftToKeep > 0; i++)
        {
            if (!_state.IsInForest(swapped[i].Id))
            {
                added.Toggle(swapped[i].Id);
                _swapsLeftToKeep--;
            }
        }
    }

    private Change Deletion(ReadOnlySpan<int> vertices)
    {
        _cancellation.ThrowIfCancellationRequested();
        _change.Clear();
        foreach (var vertex in vertices)
        {
            _change.DeleteVertex(vertex);
        }

        return _change;
    }

    /// <param name="Added">The ids of the swap set, or null if there was no room to keep them.</param>
    private readonly record struct Outcome(Impact Totals, SetHistory.Version? Added);
}

/// <summary>None of this affects an answer, so tests change it to drive small graphs down every path.</summary>
/// <param name="WhatIfsPerWalk">Walking a chain costs as much as this many what-ifs of its largest cascade.</param>
/// <param name="KeptSwapsPerEdge">Swap sets beyond this are not kept, but worked out again when asked for.</param>
internal sealed record CascadeTuning(int WhatIfsPerWalk = 4, int KeptSwapsPerEdge = 4);
