using MstReopt.Core.Collections;

namespace MstReopt.Core.Indexing;

/// <summary>
/// Finds the lightest edges that join the pieces of a cut tree, when the table cannot vouch for its answer.
/// </summary>
internal sealed class PieceSearch(ForestIndex index, Tuning tuning)
{
    private const int SegmentWork = 10;

    private readonly Sides _sides = new(index);
    private readonly Candidates _candidates = new(index);
    private readonly ChunkPlan _plan = new(index);
    private int[] _volumes = [];
    private bool[] _isLarge = [];
    private UnionFind _joined = new(0);

    /// <summary>The work of the last search, in rough nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the last search had more than one large piece.</summary>
    public bool Scanned { get; private set; }

    /// <param name="pieces">One vertex of each piece.</param>
    /// <param name="lost">The tree edge that each piece lost.</param>
    /// <param name="gained">Receives each joining edge, with its end that is not in the largest piece.</param>
    public void Reconnect(ReadOnlySpan<int> pieces, ReadOnlySpan<int> lost, List<(int Edge, int From)> gained)
    {
        Work = SegmentWork * _sides.Label(pieces);
        var sideCount = pieces.Length + 1;
        var (largeCount, largeVolume) = Measure(sideCount);
        SearchExtras();
        SearchRuns(large: false);
        Scanned = largeCount > 1;
        if (Scanned)
        {
            _joined.Reset(sideCount);
            SearchLargePieces(FirstPossibleRank(lost), largeCount, largeVolume);
        }

        _joined.Reset(sideCount);
        var labels = _sides.Labels;
        foreach (var edge in _candidates.Sorted())
        {
            var (u, v) = index.Edges.EndsOf(edge);
            if (_joined.Union(labels[u], labels[v]))
            {
                gained.Add((edge, labels[v] != 0 ? v : u));
            }
        }

        _candidates.Clear();
        _sides.Clear();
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
        foreach (var run in _sides.Runs)
        {
            _volumes[run.Side] += index.Adjacency.At(run.First, run.End).Length;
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
    /// An edge between two pieces closed a cycle through both their lost edges, so it is heavier than both.
    /// </summary>
    private int FirstPossibleRank(ReadOnlySpan<int> lost)
    {
        int lowest = int.MaxValue, second = int.MaxValue;
        for (var piece = 0; piece < lost.Length; piece++)
        {
            if (piece == _sides.Largest || _isLarge[piece + 1])
            {
                var rank = index.Edges.RankOf(lost[piece]);
                (lowest, second) = (Math.Min(lowest, rank), Math.Min(second, Math.Max(lowest, rank)));
            }
        }

        return second;
    }

    /// <summary>
    /// A scan by rank ends soon when many edges cross, and a search by chunk is short when few do. Nobody knows which
    /// holds, so the scan gets a short try, and then as much work as the search is known to need.
    /// </summary>
    private void SearchLargePieces(int rank, int apart, long volume)
    {
        if (ScanByRank(ref rank, ref apart, Math.Min(volume / 4, tuning.FirstRankScan)))
        {
            return;
        }

        var worthPlanning = volume > tuning.PlanningVolume * index.Chunks.Count;
        var chunkVolume = worthPlanning ? _plan.Choose(_sides.Runs, _isLarge) : volume;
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
            SearchRuns(large: true);
        }
    }

    /// <summary>Scans upward until the large pieces are joined, and tells whether that settled them.</summary>
    private bool ScanByRank(ref int nextRank, ref int apart, long mostEdges)
    {
        var edges = index.Table.Forest.Ends;
        var end = (int)Math.Min(edges.Length, nextRank + mostEdges);
        var labels = _sides.Labels;
        var rank = nextRank;
        for (; rank < end && apart > 1; rank++)
        {
            int a = labels[edges[rank].U], b = labels[edges[rank].V];
            if (a != b && _isLarge[a] && _isLarge[b] && index.IsInService(rank) && _joined.Union(a, b))
            {
                _candidates.Offer(rank, a, b);
                apart--;
            }
        }

        Work += rank - nextRank;
        nextRank = rank;
        return apart == 1 || rank == edges.Length;
    }

    private void SearchChosenChunks()
    {
        var labels = _sides.Labels;
        foreach (var chunk in _plan.Chosen)
        {
            for (int first = chunk.First, end; first < chunk.End; first = end)
            {
                var length = labels.AsSpan(first..chunk.End).IndexOfAnyExcept(labels[first]);
                end = length < 0 ? chunk.End : first + length;
                Search(new Run(first, end, labels[first]));
            }
        }
    }

    private void SearchRuns(bool large)
    {
        foreach (var run in _sides.Runs)
        {
            if (_isLarge[run.Side] == large)
            {
                Search(run);
            }
        }
    }

    private void Search(Run run)
    {
        var labels = _sides.Labels;
        var incidences = index.Adjacency.At(run.First, run.End);
        Work += incidences.Length;
        foreach (var (neighbour, rank) in incidences)
        {
            if (labels[neighbour] != run.Side)
            {
                _candidates.Offer(rank, run.Side, labels[neighbour]);
            }
        }
    }

    /// <summary>Extras have no rank and are in no adjacency list, so they are searched apart.</summary>
    private void SearchExtras()
    {
        var catalog = index.Edges;
        if (catalog.ExtraCount == 0)
        {
            return;
        }

        // A look-up by vertex is dear, so from a modest share of the vertices on, one pass over all extras is faster.
        var labelled = 0L;
        foreach (var run in _sides.Runs)
        {
            labelled += run.End - run.First;
        }

        if (32 * labelled > index.Capacity)
        {
            for (var edge = catalog.RankCount; edge < catalog.HandleEnd; edge++)
            {
                OfferExtra(edge);
            }

            return;
        }

        foreach (var run in _sides.Runs)
        {
            for (var at = run.First; (at = catalog.HasExtras.FirstIn(at, run.End)) < run.End; at++)
            {
                foreach (var edge in catalog.ExtrasAt(at))
                {
                    OfferExtra(edge);
                }
            }
        }
    }

    private void OfferExtra(int edge)
    {
        var (u, v) = index.Edges.EndsOf(edge);
        Work += 2;
        if (_sides.Labels[u] != _sides.Labels[v])
        {
            _candidates.Offer(edge, _sides.Labels[u], _sides.Labels[v]);
        }
    }
}
