using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;
using MstReopt.Core.Spanning;

namespace MstReopt.Core.Replacement;

/// <summary>
/// What the table knows about the piece of the tree under one vertex. Edges are ranks, and -1 is none.
/// </summary>
/// <param name="Alternative">One of the edges that reconnect the tree when the vertex's parent fails.</param>
/// <param name="Replacement">The edge that reconnects the tree when the edge to the parent fails.</param>
/// <param name="Block">The biconnected block of the edge to the parent, named after one of its vertices.</param>
/// <param name="ParentEdgeId">The id of the edge to the parent. Like the next, it saves a what-if a cache miss.</param>
/// <param name="AlternativeId">The id of <paramref name="Alternative"/>.</param>
internal record struct TableEntry(int Alternative, int Replacement, int Block, int ParentEdgeId, int AlternativeId);

/// <summary>
/// Righini's table: for every vertex and every tree edge, the edges that repair the forest when it alone fails.
/// </summary>
/// <remarks>
/// A failed vertex leaves a piece under each child and a piece above. Each alternative merges the group of one child
/// into another group, and is stored with that child, so the alternatives of a vertex are those of its children.
/// </remarks>
internal sealed class AlternativeTable
{
    public const int None = -1;

    private readonly TreeNode[] _nodes;

    public AlternativeTable(RankedForest forest) =>
        (Forest, _nodes, Entries) = (forest, forest.Nodes, new TableBuilder(forest).Build());

    public RankedForest Forest { get; }

    /// <summary>By position.</summary>
    public TableEntry[] Entries { get; }

    /// <summary>Builds the table of a state on the calling thread, to leave the other cores to changes.</summary>
    public static AlternativeTable Of(NetworkState state, CancellationToken cancellation) =>
        new(new RankedForest(state, Workers.One, cancellation));

    /// <summary>
    /// The biconnected block of an edge that is no loop: that of the parent edge of its end with the higher position.
    /// </summary>
    public int BlockOf(int rank) => Entries[Forest.Ends[rank].V].Block;

    /// <summary>Lists the ids of the edges that leave and join the forest when a vertex fails.</summary>
    public void ListSwaps(int position, List<int> lost, List<int> gained)
    {
        var end = _nodes[position].SubtreeEnd;
        AddUnlessNone(lost, Entries[position].ParentEdgeId);
        for (var child = position + 1; child < end; child = _nodes[child].SubtreeEnd)
        {
            lost.Add(Entries[child].ParentEdgeId);
            AddUnlessNone(gained, Entries[child].AlternativeId);
        }
    }

    /// <summary>Lists the ranks of the edges that join the forest when a vertex fails.</summary>
    public void ListAlternatives(int position, List<int> into)
    {
        for (var child = position + 1; child < _nodes[position].SubtreeEnd; child = _nodes[child].SubtreeEnd)
        {
            AddUnlessNone(into, Entries[child].Alternative);
        }
    }

    private static void AddUnlessNone(List<int> list, int rankOrId)
    {
        if (rankOrId != None)
        {
            list.Add(rankOrId);
        }
    }
}
