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
    /// <summary>Roots the forest made of the edges at the indexes <paramref name="chosen"/>.</summary>
    public RootedForest(int vertexCount, Ends[] edges, ReadOnlySpan<int> chosen)
    {
        Nodes = Arrays.Uninitialized<TreeNode>(vertexCount);
        PositionOf = Arrays.Uninitialized<int>(vertexCount);
        var knots = Tie(vertexCount, edges, chosen);
        LayOut(knots, PeelLeaves(knots));
    }

    public TreeNode[] Nodes { get; }

    public int[] PositionOf { get; }

    [MethodImpl(Jit.BuildLoop)]
    private static Knot[] Tie(int vertexCount, Ends[] edges, ReadOnlySpan<int> chosen)
    {
        var knots = Arrays.Filled(vertexCount, default(Knot));
        for (var i = 0; i < chosen.Length; i++)
        {
            var ahead = edges[chosen[Math.Min(i + Arrays.Lookahead, chosen.Length - 1)]];
            knots.Prefetch(ahead.U);
            knots.Prefetch(ahead.V);
            var (u, v) = edges[chosen[i]];
            knots[u].Toggle(v, chosen[i], 1);
            knots[v].Toggle(u, chosen[i], 1);
        }

        return knots;
    }

    /// <summary>
    /// Removes leaves until only roots are left. Returns the vertices in that order: children before parents.
    /// </summary>
    [MethodImpl(Jit.BuildLoop)]
    private static Peeled[] PeelLeaves(Knot[] knots)
    {
        // The spare slot lets the queue be written before it is known whether the vertex stays in it.
        var queue = Arrays.Uninitialized<Peeled>(knots.Length + 1);
        var count = 0;
        for (var vertex = 0; vertex < knots.Length; vertex++)
        {
            queue[count].Vertex = vertex;
            count += knots[vertex].Degree <= 1 ? 1 : 0;
        }

        for (var i = 0; i < count; i++)
        {
            knots.Prefetch(queue[Math.Min(i + (2 * Arrays.Lookahead), count - 1)].Vertex);
            knots.Prefetch(knots[queue[Math.Min(i + Arrays.Lookahead, count - 1)].Vertex].Neighbours);
            ref var peeled = ref queue[i];
            var leaf = knots[peeled.Vertex];
            if (leaf.Degree == 0)
            {
                peeled = new Peeled(peeled.Vertex, -1, -1, leaf.Descendants + 1, 0);
                continue;
            }

            ref var parent = ref knots[leaf.Neighbours];
            peeled = new Peeled(peeled.Vertex, leaf.Neighbours, leaf.Edges, leaf.Descendants + 1, parent.Descendants);
            parent.Toggle(peeled.Vertex, leaf.Edges, -1);
            parent.Descendants += peeled.Size;
            queue[count].Vertex = leaf.Neighbours;
            count += parent.Degree == 1 ? 1 : 0;
        }

        return queue;
    }

    /// <summary>Fills each subtree from its end, so the child peeled last, the tallest, comes first.</summary>
    [MethodImpl(Jit.BuildLoop)]
    private void LayOut(Knot[] knots, Peeled[] order)
    {
        // The knots are spent, and their memory is still in the cache.
        var ranges = MemoryMarshal.Cast<Knot, (int Start, int End)>(knots.AsSpan());
        var nodes = Nodes;
        var positionOf = PositionOf;
        var nextRoot = 0;
        for (var i = nodes.Length - 1; i >= 0; i--)
        {
            var (vertex, parent, edge, size, laterSiblings) = order[i];
            var (parentStart, parentEnd) = parent < 0 ? (-1, nextRoot += size) : ranges[parent];
            var end = parentEnd - laterSiblings;
            ranges[vertex] = (end - size, end);
            positionOf[vertex] = end - size;
            nodes[end - size] = new TreeNode(parentStart, end, edge, vertex);
        }
    }

    /// <summary>A vertex's tree edges, folded with XOR. When one is left, the fold is that edge.</summary>
    private struct Knot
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

    /// <param name="LaterSiblings">The vertices in the subtrees of the siblings that follow it in preorder.</param>
    private record struct Peeled(int Vertex, int Parent, int Edge, int Size, int LaterSiblings);
}
