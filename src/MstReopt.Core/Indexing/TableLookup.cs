using System.Runtime.InteropServices;
using MstReopt.Core.Replacement;

namespace MstReopt.Core.Indexing;

/// <summary>
/// Answers a single failure from the table, whenever it can prove that the entry still holds. It changes nothing.
/// </summary>
/// <remarks>
/// Deletions never evict an edge from a minimum forest. So while the graph is a subgraph of the built one, each stored
/// alternative that is in service and outside the tree is still right. Pieces in different blocks of the built graph
/// cannot be joined, which bounds the number of edges needed. If the alternatives reach that bound, they are all of
/// them.
/// </remarks>
internal sealed class TableLookup(ForestIndex index)
{
    private readonly AlternativeTable _table = index.Table;
    private readonly List<int> _blocks = [];

    /// <summary>The tree edges that the last failure takes, whether or not the table could answer it.</summary>
    public List<int> Lost { get; } = [];

    /// <summary>The edges that replace them, if it could.</summary>
    public List<int> Gained { get; } = [];

    /// <summary>All the edges at the vertex that <see cref="TryVertex"/> was last asked about.</summary>
    public List<int> Incident { get; } = [];

    public bool TryVertex(int position)
    {
        Lost.Clear();
        Gained.Clear();
        Incident.Clear();
        index.ListEdgesAt(position, Incident);
        foreach (var edge in Incident)
        {
            if (index.IsInTree(edge))
            {
                Lost.Add(edge);
            }
        }

        return Lost.Count <= 1 || (index.IsSubgraph && Certify(position));
    }

    /// <summary>
    /// Like <see cref="TryVertex"/>, but lists ids. An exact table gives those with no look at other edges.
    /// </summary>
    public bool TryVertexAsIds(int position)
    {
        if (!index.IsExact || position >= index.BuiltVertexCount)
        {
            return TryVertex(position) && TurnIntoIds();
        }

        Lost.Clear();
        Gained.Clear();
        _table.ListSwaps(position, Lost, Gained);
        return true;
    }

    public bool TryEdgeAsIds(int edge) => TryEdge(edge) && TurnIntoIds();

    public bool TryEdge(int edge)
    {
        Lost.Clear();
        Gained.Clear();
        if (!index.IsInTree(edge))
        {
            return true;
        }

        Lost.Add(edge);
        if (!index.IsSubgraph || !_table.Forest.TreeRanks[edge])
        {
            return false;
        }

        var replacement = _table.Entries[_table.Forest.Ends[edge].V].Replacement;
        if (replacement == AlternativeTable.None)
        {
            return true;
        }

        Gained.Add(replacement);
        return IsAvailable(replacement);
    }

    private bool TurnIntoIds()
    {
        foreach (var edges in (ReadOnlySpan<List<int>>)[Lost, Gained])
        {
            foreach (ref var edge in CollectionsMarshal.AsSpan(edges))
            {
                edge = index.Edges.IdOf(edge);
            }
        }

        return true;
    }

    private bool Certify(int position)
    {
        _table.ListAlternatives(position, Gained);
        var available = 0;
        for (var i = 0; i < Gained.Count; i++)
        {
            Gained[available] = Gained[i];
            available += IsAvailable(Gained[i]) ? 1 : 0;
        }

        CollectionsMarshal.SetCount(Gained, available);
        return available == Lost.Count - 1 || available == Lost.Count - CountBlocksOfLostEdges();
    }

    private bool IsAvailable(int edge) => index.IsInService(edge) && !index.IsInTree(edge);

    private int CountBlocksOfLostEdges()
    {
        _blocks.Clear();
        foreach (var edge in Lost)
        {
            _blocks.Add(_table.BlockOf(edge));
        }

        _blocks.Sort();
        var count = 1;
        for (var i = 1; i < _blocks.Count; i++)
        {
            count += _blocks[i] != _blocks[i - 1] ? 1 : 0;
        }

        return count;
    }
}
