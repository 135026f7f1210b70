using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;

namespace MstReopt.Core.Spanning;

/// <summary>
/// A vertex at its position in preorder. Its subtree is the positions from its own up to <paramref name="SubtreeEnd"/>.
/// </summary>
/// <param name="Parent">The parent's position, or -1.</param>
/// <param name="ParentEdge">The index of the edge to the parent, or -1.</param>
/// <param name="Vertex">The vertex's own number.</param>
internal readonly record struct TreeNode(int Parent, int SubtreeEnd, int ParentEdge, int Vertex);

/// <summary>
/// A forest with each tree rooted at its centre and the vertices laid out in preorder, tallest child first. An ancestor
/// test is then two comparisons, and the long paths are runs of positions. Built in O(n) with no adjacency lists.
/// </summary>
internal sealed class RootedForest
{
    private readonly XorAdjacency[] _adjacency;
    private readonly Peeled[] _order;

    /// <summary>Only allocates, which takes long enough to be done while another core chooses the edges.</summary>
    public RootedForest(int vertexCount)
    {
        Nodes = Arrays.Uninitialized<TreeNode>(vertexCount);
        PositionOf = Arrays.Uninitialized<int>(vertexCount);
        _adjacency = Arrays.Filled(vertexCount, default(XorAdjacency));

        // The spare slot lets the queue of leaves be written before it is known whether the vertex stays in it.
        _order = Arrays.Uninitialized<Peeled>(vertexCount + 1);
    }

    public TreeNode[] Nodes { get; }

    public int[] PositionOf { get; }

    /// <summary>Roots the forest made of the edges at the indexes <paramref name="chosen"/>.</summary>
    public void Root(Ends[] edges, ReadOnlySpan<int> chosen)
    {
        FoldEdges(_adjacency, edges, chosen);
        PeelLeaves(_adjacency, _order);
        AssignRanges(_adjacency, _order);
    }

    /// <summary>After <see cref="Root"/>, fills <see cref="Nodes"/> and <see cref="PositionOf"/>.</summary>
    public void LayOut(Workers workers) =>
        workers.Share(Nodes.Length, (_, start, end) => Place(_order.AsSpan(start..end), Nodes, PositionOf));

    [MethodImpl(Jit.BuildLoop)]
    private static void FoldEdges(XorAdjacency[] adjacency, Ends[] edges, ReadOnlySpan<int> chosen)
    {
        for (var i = 0; i < chosen.Length; i++)
        {
            var ahead = edges[chosen[Math.Min(i + Arrays.Lookahead, chosen.Length - 1)]];
            adjacency.Prefetch(ahead.U);
            adjacency.Prefetch(ahead.V);
            var (u, v) = edges[chosen[i]];
            adjacency[u].Toggle(v, chosen[i], 1);
            adjacency[v].Toggle(u, chosen[i], 1);
        }
    }

    /// <summary>
    /// Removes leaves until only roots are left. Lists the vertices in that order: children before parents.
    /// </summary>
    [MethodImpl(Jit.BuildLoop)]
    private static void PeelLeaves(XorAdjacency[] adjacency, Peeled[] queue)
    {
        var count = 0;
        for (var vertex = 0; vertex < adjacency.Length; vertex++)
        {
            queue[count].Vertex = vertex;
            count += adjacency[vertex].Degree <= 1 ? 1 : 0;
        }

        for (var i = 0; i < count; i++)
        {
            adjacency.Prefetch(queue[Math.Min(i + (2 * Arrays.Lookahead), count - 1)].Vertex);
            adjacency.Prefetch(adjacency[queue[Math.Min(i + Arrays.Lookahead, count - 1)].Vertex].Neighbours);
            ref var peeled = ref queue[i];
            var leaf = adjacency[peeled.Vertex];
            if (leaf.Degree == 0)
            {
                peeled = new Peeled(peeled.Vertex, -1, -1, leaf.Descendants + 1, 0);
                continue;
            }

            ref var parent = ref adjacency[leaf.Neighbours];
            peeled = new Peeled(peeled.Vertex, leaf.Neighbours, leaf.Edges, leaf.Descendants + 1, -parent.Descendants);
            parent.Toggle(peeled.Vertex, leaf.Edges, -1);
            parent.Descendants += peeled.Size;
            queue[count].Vertex = leaf.Neighbours;
            count += parent.Degree == 1 ? 1 : 0;
        }
    }

    /// <summary>Fills each subtree from its end, so the child peeled last, the tallest, comes first.</summary>
    [MethodImpl(Jit.BuildLoop)]
    private static void AssignRanges(XorAdjacency[] adjacency, Peeled[] order)
    {
        // Reuses the adjacency array, which is no longer needed and is still in the cache.
        var ranges = MemoryMarshal.Cast<XorAdjacency, (int Start, int End)>(adjacency.AsSpan());
        var nextRoot = 0;
        for (var i = adjacency.Length - 1; i >= 0; i--)
        {
            // Two ranges lie in one slot of the adjacency array.
            ref var ahead = ref order[Math.Max(i - Arrays.Lookahead, 0)];
            adjacency.Prefetch(ahead.Vertex / 2);
            adjacency.Prefetch(ahead.Parent / 2);
            ref var peeled = ref order[i];
            var (parentStart, parentEnd) = peeled.Parent < 0 ? (-1, nextRoot += peeled.Size) : ranges[peeled.Parent];
            (peeled.Parent, peeled.End) = (parentStart, parentEnd + peeled.End);
            ranges[peeled.Vertex] = (peeled.End - peeled.Size, peeled.End);
        }
    }

    [MethodImpl(Jit.BuildLoop)]
    private static void Place(ReadOnlySpan<Peeled> vertices, TreeNode[] nodes, int[] positionOf)
    {
        for (var i = 0; i < vertices.Length; i++)
        {
            ref readonly var ahead = ref vertices[Math.Min(i + Arrays.Lookahead, vertices.Length - 1)];
            nodes.Prefetch(ahead.End - ahead.Size);
            positionOf.Prefetch(ahead.Vertex);
            var (vertex, parent, edge, size, end) = vertices[i];
            positionOf[vertex] = end - size;
            nodes[end - size] = new TreeNode(parent, end, edge, vertex);
        }
    }

    /// <summary>A vertex's tree edges, folded with XOR. When one is left, the fold is that edge.</summary>
    private struct XorAdjacency
    {
        public int Degree;
        public int Neighbours;
        public int Edges;
        public int Descendants;

        public void Toggle(int neighbour, int edge, int degreeChange)
        {
            Degree += degreeChange;
            Neighbours ^= neighbour;
            Edges ^= edge;
        }
    }

    /// <param name="Parent">The parent's number, and its position once ranges are assigned.</param>
    /// <param name="End">The subtree's end: counted from that of the parent's, until ranges are assigned.</param>
    private record struct Peeled(int Vertex, int Parent, int Edge, int Size, int End);
}
