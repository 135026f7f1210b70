using System.Numerics;
using System.Runtime.CompilerServices;
using MstReopt.Core.Collections;
using MstReopt.Core.Graphs;

namespace MstReopt.Core.Indexing;

/// <summary>
/// Finds the lightest edges that join the pieces of a tree after a failure, when the table's entry cannot be certified.
/// </summary>
internal sealed class ReplacementEdgeSearch(ForestIndex index, Tuning tuning)
{
    private const int SegmentWork = 10;

    private readonly ComponentLabels _components = new(index);
    private readonly CrossingEdges _crossing = new(index);
    private readonly ChunkPlan _plan = new(index);
    private int[] _volumes = [];
    private bool[] _isLarge = [];
    private UnionFind _joined = new(0);

    /// <summary>The work of the last search, in rough nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the last search had more than one large piece.</summary>
    public bool Scanned { get; private set; }

    /// <param name="piecePositions">One vertex of each piece.</param>
    /// <param name="lostHandles">The tree edge that each piece lost.</param>
    /// <param name="gained">Receives each joining edge, with its end that is not in the largest piece.</param>
    public void Reconnect(
        ReadOnlySpan<int> piecePositions, ReadOnlySpan<int> lostHandles, List<(int Handle, int From)> gained)
    {
        Work = SegmentWork * _components.Label(piecePositions);
        var sideCount = piecePositions.Length + 1;
        var (largeCount, largeVolume) = Measure(sideCount);
        SearchUnranked();
        SearchRanges(large: false);
        Scanned = largeCount > 1;
        if (Scanned)
        {
            _joined.Reset(sideCount);
            SearchLargePieces(FirstPossibleRank(lostHandles), largeCount, largeVolume);
        }

        _joined.Reset(sideCount);
        var labels = _components.Labels;
        foreach (var handle in _crossing.Sorted())
        {
            var (u, v) = index.Edges.EndsOf(handle);
            if (_joined.Union(labels[u], labels[v]))
            {
                gained.Add((handle, labels[v] != 0 ? v : u));
            }
        }

        _crossing.Clear();
        _components.Clear();
    }

    /// <summary>
    /// Clears the lowest bits, up to the first whose edge joins two sides. Apart from its caller, it needs few enough
    /// instructions an edge for many reads of labels to overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SkipToCrossing(ulong bits, ReadOnlySpan<Ends> edges, ushort[] labels)
    {
        for (; bits != 0; bits &= bits - 1)
        {
            var (u, v) = edges[BitOperations.TrailingZeroCount(bits)];
            if (labels[u] != labels[v])
            {
                break;
            }
        }

        return bits;
    }

    /// <summary>Sorts the sides into small and large by their volume, the number of edge ends in them.</summary>
    private (int LargeCount, long LargeVolume) Measure(int sideCount)
    {
        if (_volumes.Length < sideCount)
        {
            (_volumes, _isLarge, _joined) =
                (new int[2 * sideCount], new bool[2 * sideCount], new UnionFind(2 * sideCount));
        }

        _volumes.AsSpan(0, sideCount).Clear();
        foreach (var range in _components.Ranges)
        {
            _volumes[range.Side] += index.Adjacency.At(range.First, range.End).Length;
        }

        var (count, volume) = (1, 0L);
        _isLarge[0] = true;
        for (var side = 1; side < sideCount; side++)
        {
            _isLarge[side] = _volumes[side] > tuning.SmallVolume;
            (count, volume) = _isLarge[side] ? (count + 1, volume + _volumes[side]) : (count, volume);
        }

        return (count, volume);
    }

    /// <summary>
    /// The lowest rank that can join two large pieces. Such an edge closed a cycle through the tree edge that each of
    /// the two lost, so it is heavier than both.
    /// </summary>
    private int FirstPossibleRank(ReadOnlySpan<int> lostHandles)
    {
        int lowest = int.MaxValue, second = int.MaxValue;
        for (var piece = 0; piece < lostHandles.Length; piece++)
        {
            if (piece == _components.Largest || _isLarge[piece + 1])
            {
                var rank = index.Edges.RankOf(lostHandles[piece]);
                (lowest, second) = (Math.Min(lowest, rank), Math.Min(second, Math.Max(lowest, rank)));
            }
        }

        return second;
    }

    /// <summary>
    /// A scan by rank ends soon when many edges cross, and a search by chunk is short when few do. Which holds is
    /// unknown, so the scan gets a short try, and then a share of the work that the search would need.
    /// </summary>
    private void SearchLargePieces(int rank, int apart, long volume)
    {
        if (ScanByRank(ref rank, ref apart, Math.Min(volume / 4, tuning.FirstRankScan)))
        {
            return;
        }

        var worthPlanning = volume > tuning.PlanningVolume * index.Chunks.Count;
        var chunkVolume = worthPlanning ? _plan.Choose(_components.Ranges, _isLarge) : volume;
        if (ScanByRank(ref rank, ref apart, (long)(tuning.SecondRankScanShare * Math.Min(volume, chunkVolume))))
        {
            return;
        }

        if (chunkVolume < volume)
        {
            SearchChosenChunks();
        }
        else
        {
            SearchRanges(large: true);
        }
    }

    /// <summary>
    /// Scans the edges outside the tree by rising rank, and returns whether the large pieces are joined or no edge is
    /// left. Passing 64 ranks counts as one edge.
    /// </summary>
    private bool ScanByRank(ref int nextRank, ref int apart, long mostEdges)
    {
        var edges = index.Table.Forest.Ends;
        var labels = _components.Labels;
        var (first, scanned) = (nextRank, 0L);
        for (; first < edges.Length && scanned < mostEdges && apart > 1; first = (first | 63) + 1)
        {
            var span = edges.AsSpan(first, Math.Min(64 - (first & 63), edges.Length - first));
            var spare = (index.SpareEdges(first >> 6) >> first) & (ulong.MaxValue >> (64 - span.Length));
            scanned += 1 + BitOperations.PopCount(spare);
            for (; (spare = SkipToCrossing(spare, span, labels)) != 0 && apart > 1; spare &= spare - 1)
            {
                var rank = first + BitOperations.TrailingZeroCount(spare);
                int a = labels[edges[rank].U], b = labels[edges[rank].V];
                if (_isLarge[a] && _isLarge[b] && _joined.Union(a, b))
                {
                    _crossing.Offer(rank, a, b);
                    apart--;
                }
            }
        }

        Work += scanned;
        nextRank = first;
        return apart == 1 || first >= edges.Length;
    }

    private void SearchChosenChunks()
    {
        var labels = _components.Labels;
        foreach (var chunk in _plan.Chosen)
        {
            for (int first = chunk.First, end; first < chunk.End; first = end)
            {
                var length = labels.AsSpan(first..chunk.End).IndexOfAnyExcept(labels[first]);
                end = length < 0 ? chunk.End : first + length;
                Search(new PositionRange(first, end, labels[first]));
            }
        }
    }

    private void SearchRanges(bool large)
    {
        foreach (var range in _components.Ranges)
        {
            if (_isLarge[range.Side] == large)
            {
                Search(range);
            }
        }
    }

    private void Search(PositionRange range)
    {
        var labels = _components.Labels;
        var incidences = index.Adjacency.At(range.First, range.End);
        Work += incidences.Length;
        foreach (var (neighbour, rank) in incidences)
        {
            if (labels[neighbour] != range.Side)
            {
                _crossing.Offer(rank, range.Side, labels[neighbour]);
            }
        }
    }

    /// <summary>
    /// Searches the edges that were added or reweighted since the build, which the adjacency lists lack.
    /// </summary>
    private void SearchUnranked()
    {
        var catalog = index.Edges;
        if (catalog.UnrankedCount == 0)
        {
            return;
        }

        // A look-up by position is slow, so once many positions are labelled, one pass over all unranked edges is
        // faster.
        var labelled = 0L;
        foreach (var range in _components.Ranges)
        {
            labelled += range.End - range.First;
        }

        if (32 * labelled > index.Capacity)
        {
            for (var first = catalog.RankCount; first < catalog.HandleEnd; first = (first | 63) + 1)
            {
                for (var bits = index.SpareEdges(first >> 6) >> first; bits != 0; bits &= bits - 1)
                {
                    if (first + BitOperations.TrailingZeroCount(bits) is var handle && handle < catalog.HandleEnd)
                    {
                        OfferUnranked(handle);
                    }
                }
            }

            return;
        }

        foreach (var range in _components.Ranges)
        {
            var position = range.First;
            for (; (position = catalog.HasUnranked.FirstIn(position, range.End)) < range.End; position++)
            {
                foreach (var handle in catalog.UnrankedAt(position))
                {
                    OfferUnranked(handle);
                }
            }
        }
    }

    private void OfferUnranked(int handle)
    {
        var (u, v) = index.Edges.EndsOf(handle);
        Work += 2;
        if (_components.Labels[u] != _components.Labels[v])
        {
            _crossing.Offer(handle, _components.Labels[u], _components.Labels[v]);
        }
    }
}
