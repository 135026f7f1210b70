using System.Runtime.CompilerServices;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;

namespace MstReopt.Core.Spanning;

/// <summary>
/// One revision's optimal forest in the numbering that the fast paths use: edges by rank, and vertices by position in
/// preorder. It leaves deleted edges out, and keeps those that only a deleted end takes out of service. Immutable.
/// </summary>
internal sealed class RankedForest
{
    /// <param name="knownForest">The optimal forest's edge ids, if another algorithm has found them.</param>
    public RankedForest(NetworkState state, Workers workers, CancellationToken cancellation, BitSet? knownForest = null)
    {
        (Ids, Ends) = state.DeletedEdgeCount == 0
            ? EdgeOrder.Sort(state.Graph, state.Objective, workers)
            : EdgeOrder.Sort(
                state.Graph, state.Objective, state.DeletedEdges.NonMembers(state.Graph.EdgeCount), workers);
        cancellation.ThrowIfCancellationRequested();
        OutOfService = FindOutOfService(state, workers);
        ArraySegment<int> chosen = [];
        RootedForest rooted = null!;
        workers.Run(
            () => chosen = knownForest is null
                ? Kruskal.Choose(Ends, new UnionFind(state.Graph.VertexCount), OutOfService)
                : Enumerable.Range(0, Ids.Length).Where(rank => knownForest[Ids[rank]]).ToArray(),
            () => rooted = new RootedForest(state.Graph.VertexCount));
        cancellation.ThrowIfCancellationRequested();

        workers.Run(() => rooted.Root(Ends, chosen), () => Total(state.Graph, chosen));
        rooted.LayOut(workers);
        (Nodes, PositionOf) = (rooted.Nodes, rooted.PositionOf);
        workers.Share(Ends.Length, (_, start, end) => Renumber(Ends.AsSpan(start..end), PositionOf));
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Edge ids, by rank.</summary>
    public int[] Ids { get; }

    /// <summary>The positions of each edge's ends, the lower first, by rank.</summary>
    public Ends[] Ends { get; }

    /// <summary>Vertices by position. Their parent edges are ranks.</summary>
    public TreeNode[] Nodes { get; }

    public int[] PositionOf { get; }

    public BitSet OutOfService { get; }

    public BitSet TreeRanks { get; private set; } = new();

    public BitSet TreeIds { get; private set; } = new();

    public ExactSum Cost { get; private set; } = new();

    /// <summary>Stores the forest and its totals in the state that it was built from.</summary>
    public void CopyTo(NetworkState state)
    {
        (state.Forest, state.Cost, state.ForestEdgeCount) = (TreeIds.Clone(), Cost.Clone(), TreeIds.Count());
        state.VerticesInService = Nodes.Length - state.DeletedVertices.Count();
        state.EdgesInService = Ids.Length - OutOfService.Count();
    }

    [MethodImpl(Jit.BuildLoop)]
    private static void Renumber(Span<Ends> edges, int[] positionOf)
    {
        foreach (ref var edge in edges)
        {
            int u = positionOf[edge.U], v = positionOf[edge.V];
            var swap = (u ^ v) & ((v - u) >> 31);
            edge = new Ends(u ^ swap, v ^ swap);
        }
    }

    private BitSet FindOutOfService(NetworkState state, Workers workers)
    {
        var words = new ulong[(Ids.Length + 63) >> 6];
        if (!state.DeletedVertices.IsEmpty)
        {
            workers.Share(words.Length, (_, start, end) => MarkOutOfService(state, words, start << 6, end << 6));
        }

        return new BitSet(words);
    }

    [MethodImpl(Jit.BuildLoop)]
    private void MarkOutOfService(NetworkState state, ulong[] words, int start, int end)
    {
        for (var rank = start; rank < Math.Min(end, Ids.Length); rank++)
        {
            words[rank >> 6] |= (state.IsInService(Ids[rank], Ends[rank].U, Ends[rank].V) ? 0 : 1UL) << rank;
        }
    }

    [MethodImpl(Jit.BuildLoop)]
    private void Total(Graph graph, ReadOnlySpan<int> chosen)
    {
        (TreeRanks, TreeIds) = (new BitSet(Ids.Length), new BitSet(graph.EdgeCount));
        foreach (var rank in chosen)
        {
            TreeRanks.Flip(rank);
            TreeIds.Flip(Ids[rank]);
        }

        Cost = graph.WeightOf(TreeIds);
    }
}
