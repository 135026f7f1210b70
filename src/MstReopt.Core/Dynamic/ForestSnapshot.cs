using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;
using MstReopt.Core.Replacement;
using MstReopt.Core.Spanning;

namespace MstReopt.Core.Dynamic;

/// <summary>The forest at one moment. It never changes, and any thread may read it while the forest moves on.</summary>
public sealed class ForestSnapshot
{
    private readonly NetworkState _state;
    private AlternativeTable? _table;

    /// <param name="table">The table of exactly this state, if there is one.</param>
    internal ForestSnapshot(NetworkState state, AlternativeTable? table) => (_state, _table) = (state, table);

    /// <inheritdoc cref="DynamicForest.Cost"/>
    public double Cost => _state.Cost.Value;

    /// <inheritdoc cref="DynamicForest.ComponentCount"/>
    public int ComponentCount => _state.ComponentCount;

    /// <inheritdoc cref="DynamicForest.VerticesInService"/>
    public int VerticesInService => _state.VerticesInService;

    /// <inheritdoc cref="DynamicForest.EdgesInService"/>
    public int EdgesInService => _state.EdgesInService;

    /// <summary>The forest's edges, by id.</summary>
    public IEnumerable<Edge> ForestEdges
    {
        get
        {
            foreach (var id in _state.Forest)
            {
                yield return _state.Graph[id];
            }
        }
    }

    internal Graph Graph => _state.Graph;

    internal Objective Objective => _state.Objective;

    internal BitSet DeletedVertices => _state.DeletedVertices;

    internal BitSet DeletedEdges => _state.DeletedEdges;

    /// <summary>
    /// The failure of each vertex in service, worst first: by <see cref="Impact.CutOff"/>, then by
    /// <see cref="Impact.CostDelta"/> (the largest rise, or the largest fall when maximizing), then by number.
    /// </summary>
    public IReadOnlyList<Impact> RankVertexFailures(CancellationToken cancellationToken = default) =>
        new ImpactRanking(_state, Table(cancellationToken), ofEdges: false, cancellationToken);

    /// <summary>The failure of each forest edge, in the same order as <see cref="RankVertexFailures"/>.</summary>
    public IReadOnlyList<Impact> RankEdgeFailures(CancellationToken cancellationToken = default) =>
        new ImpactRanking(_state, Table(cancellationToken), ofEdges: true, cancellationToken);

    internal bool IsInService(int edge) => _state.IsInService(edge);

    internal bool IsInForest(int edge) => _state.Forest[edge];

    // One worker, to leave the other cores to events.
    private AlternativeTable Table(CancellationToken cancellation) =>
        _table ??= new AlternativeTable(new RankedForest(_state, Workers.One, cancellation));
}
