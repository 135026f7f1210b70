using System.Numerics;
using System.Runtime.CompilerServices;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;
using MstReopt.Core.Spanning;

namespace MstReopt.Core.Replacement;

/// <summary>
/// Fills an <see cref="AlternativeTable"/>. One near-linear pass over the non-tree edges, lightest first, runs
/// Kruskal's algorithm for all failures at once.
/// </summary>
/// <remarks>
/// During that pass an entry's Block links a child toward the leader of its group among its siblings. Its two ids hold
/// the node's parent and the end of its subtree, so that a climb waits for one array and not for two.
/// </remarks>
internal sealed class TableBuilder(RankedForest forest)
{
    private const int None = AlternativeTable.None;

    // The leader of the group that holds the piece above the parent.
    private const int Above = -1;

    // Enough edges for their cache misses to overlap, and few enough for what they fetch to stay in the first cache.
    private const int SmallestBatch = 48;

    // The entries that share a cache line.
    private const int EntriesPerLine = 3;

    private readonly TableEntry[] _entries = Arrays.Uninitialized<TableEntry>(forest.Nodes.Length);

    // A union-find that leads upward, past the vertices that are joined to the piece above their parent.
    private readonly int[] _skip = Arrays.Identity(forest.Nodes.Length);

    public TableEntry[] Build()
    {
        StartEntries(forest.Nodes);
        OfferNonTreeEdges(forest.Ends);
        NameBlocks();
        FillInIds(forest.Nodes, forest.Ids);
        return _entries;
    }

    [MethodImpl(Jit.BuildLoop)]
    private void StartEntries(TreeNode[] nodes)
    {
        var entries = _entries;
        for (var child = 0; child < entries.Length; child++)
        {
            entries[child] = new TableEntry(None, None, child, nodes[child].Parent, nodes[child].SubtreeEnd);
        }

        // Nothing is above a root. Its first child stands in, so that its children can be skipped like any others.
        for (var root = 0; root < nodes.Length; root = nodes[root].SubtreeEnd)
        {
            if (nodes[root].SubtreeEnd > root + 1)
            {
                entries[root + 1].Block = Above;
            }
        }
    }

    [MethodImpl(Jit.BuildLoop)]
    private void OfferNonTreeEdges(Ends[] edges)
    {
        Span<int> batch = stackalloc int[SmallestBatch + 64];
        var count = 0;
        for (var word = 0; word << 6 < edges.Length; word++)
        {
            var nonTree = ~(forest.TreeRanks.Words[word] | forest.OutOfService.Words[word]);
            for (var bits = nonTree; bits != 0; bits &= bits - 1)
            {
                if ((word << 6) + BitOperations.TrailingZeroCount(bits) is var rank && rank < edges.Length)
                {
                    batch[count++] = rank;
                    _skip.Prefetch(edges[rank].U);
                    _skip.Prefetch(edges[rank].V);
                }
            }

            if (count >= SmallestBatch)
            {
                OfferBatch(edges, batch[..count]);
                count = 0;
            }
        }

        OfferBatch(edges, batch[..count]);
    }

    /// <summary>Works in stages, each of which fetches what the next one reads.</summary>
    [MethodImpl(Jit.BuildLoop)]
    private void OfferBatch(Ends[] edges, Span<int> ranks)
    {
        var useful = 0;
        foreach (var rank in ranks)
        {
            // Equal for most edges: lighter ones have already joined every pair of pieces on the cycle.
            int fromU = FirstOpen(edges[rank].U), fromV = FirstOpen(edges[rank].V);
            ranks[useful] = rank;
            useful += fromU != fromV ? 1 : 0;
            _entries.Prefetch(fromU);
            _entries.Prefetch(fromV);
        }

        foreach (var rank in ranks[..useful])
        {
            PrefetchClimb(ParentOf(_skip[edges[rank].U]));
            PrefetchClimb(ParentOf(_skip[edges[rank].V]));
        }

        foreach (var rank in ranks[..useful])
        {
            Offer(rank, edges[rank].U, edges[rank].V);
        }
    }

    /// <summary>The next ancestors mostly have the positions just before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchClimb(int position)
    {
        _entries.Prefetch(position);
        _entries.Prefetch(position - EntriesPerLine);
        _skip.Prefetch(position);
    }

    [MethodImpl(Jit.BuildLoop)]
    private void Offer(int rank, int u, int v)
    {
        int fromU = FirstOpen(u), fromV = FirstOpen(v);
        if (fromU == fromV)
        {
            return;
        }

        int sideU = Climb(rank, fromU, v), sideV = Climb(rank, fromV, u);
        var endsAtApex = IsAncestor(u, v);
        if (!endsAtApex)
        {
            Join(sideU, sideV, rank);
        }

        SkipIfJoinedUpward(sideU);
        SkipIfJoinedUpward(sideV);
    }

    /// <summary>
    /// The nearest vertex, at or above this one, that is not yet joined to the piece above its parent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstOpen(int position)
    {
        var skip = _skip;
        int next = skip[position], open = skip[next];
        while (open != next)
        {
            skip[position] = open;
            (position, next) = (open, skip[open]);
            open = skip[next];
        }

        return open;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipIfJoinedUpward(int child)
    {
        if (child != Above && _entries[child].Block == Above)
        {
            _skip[child] = ParentOf(child);
        }
    }

    /// <summary>
    /// Climbs toward the apex of the edge's cycle, joining each piece on the way to the piece above its parent.
    /// Returns the apex's child on this side, or <see cref="Above"/> if that child is joined upward already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Climb(int rank, int position, int otherEnd)
    {
        while (!IsAncestor(position, otherEnd))
        {
            // Ranks ascend, so the first edge over a tree edge is the smallest; None is the largest as unsigned.
            ref var entry = ref _entries[position];
            entry.Replacement = (int)Math.Min((uint)entry.Replacement, (uint)rank);
            var parent = ParentOf(position);
            if (IsAncestor(parent, otherEnd))
            {
                return position;
            }

            Join(position, Above, rank);
            position = _skip[position] = FirstOpen(parent);
        }

        return Above;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParentOf(int position) => _entries[position].ParentEdgeId;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SubtreeEndOf(int position) => _entries[position].AlternativeId;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAncestor(int ancestor, int position) =>
        (uint)(position - ancestor) < (uint)(SubtreeEndOf(ancestor) - ancestor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int a, int b, int rank)
    {
        (a, b) = (Leader(a), Leader(b));
        if (a != b)
        {
            // The lower position leads, so Above always does.
            ref var merged = ref _entries[Math.Max(a, b)];
            merged.Block = Math.Min(a, b);
            merged.Alternative = rank;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Leader(int child)
    {
        var entries = _entries;
        for (int next; child != Above && (next = entries[child].Block) != child;)
        {
            child = next == Above ? Above : entries[child].Block = entries[next].Block;
        }

        return child;
    }

    /// <summary>Siblings in one group share a block, and the group above shares the parent's.</summary>
    [MethodImpl(Jit.BuildLoop)]
    private void NameBlocks()
    {
        var entries = _entries;
        for (var child = 0; child < entries.Length; child++)
        {
            var link = entries[child].Block;
            entries[child].Block = entries[link == Above ? ParentOf(child) : link].Block;
        }
    }

    [MethodImpl(Jit.BuildLoop)]
    private void FillInIds(TreeNode[] nodes, int[] ids)
    {
        var entries = _entries;
        for (var child = 0; child < entries.Length; child++)
        {
            var ahead = Math.Min(child + Arrays.Lookahead, entries.Length - 1);
            ids.Prefetch(nodes[ahead].ParentEdge);
            ids.Prefetch(entries[ahead].Alternative);
            ref var entry = ref entries[child];
            var (rank, alternative) = (nodes[child].ParentEdge, entry.Alternative);

            // None is all ones, so the mask keeps it without a branch that would be wrong half the time.
            (entry.ParentEdgeId, entry.AlternativeId) = rank == None
                ? (None, None)
                : (ids[rank], ids[alternative & ~(alternative >> 31)] | (alternative >> 31));
        }
    }
}
