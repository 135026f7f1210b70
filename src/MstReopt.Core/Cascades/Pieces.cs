using MstReopt.Core.Collections;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Core.Spanning;

namespace MstReopt.Core.Cascades;

/// <summary>
/// The pieces that the loss of some vertices cuts a forest into, while edges join them again and the vertices return.
/// It takes O(k log k) to set up for k forest edges at those vertices, whatever the size of the forest.
/// </summary>
/// <remarks>
/// The lost vertices, their children and their trees' roots are marked. Each mark stands for its subtree, less the
/// subtrees of the marks inside it, which is a few runs of positions in preorder.
/// </remarks>
internal sealed class Pieces
{
    private readonly Layout _layout;
    private readonly UnionFind _joined;
    private readonly List<int> _runStarts = [];
    private readonly List<int> _runMarks = [];

    // By mark: the survivors in the piece that it leads, the mark of its tree's root, and for that its largest piece.
    private readonly int[] _size;
    private readonly int[] _root;
    private readonly int[] _largest;

    public Pieces(Layout layout, ReadOnlySpan<int> lost)
    {
        _layout = layout;
        var marks = Marks(lost);
        _joined = new UnionFind(marks.Length);
        (_size, _root, _largest) = (new int[marks.Length], new int[marks.Length], new int[marks.Length]);
        Divide(marks);
        foreach (var vertex in lost)
        {
            _size[MarkOf(vertex)] = 0;
        }

        for (var mark = 0; mark < marks.Length; mark++)
        {
            CutOff += _size[mark];
            NoteSize(mark);
        }
    }

    /// <summary>The survivors outside the largest piece of their tree.</summary>
    public int CutOff { get; private set; }

    /// <summary>Brings a lost vertex back, as a piece of its own. That must come before any edge at it.</summary>
    public void Restore(int vertex)
    {
        var mark = MarkOf(vertex);
        _size[mark] = 1;
        CutOff++;
        NoteSize(mark);
    }

    public void Join(ReadOnlySpan<Edge> edges)
    {
        foreach (var edge in edges)
        {
            int a = _joined.Find(MarkOf(edge.Source)), b = _joined.Find(MarkOf(edge.Target));
            if (_joined.Union(a, b))
            {
                _size[_joined.Find(a)] = _size[a] + _size[b];
                NoteSize(_joined.Find(a));
            }
        }
    }

    private void NoteSize(int mark)
    {
        var growth = Math.Max(0, _size[mark] - _largest[_root[mark]]);
        _largest[_root[mark]] += growth;
        CutOff -= growth;
    }

    private int MarkOf(int vertex)
    {
        var run = _runStarts.BinarySearch(_layout.Forest.PositionOf[vertex]);
        return _runMarks[run < 0 ? ~run - 1 : run];
    }

    private int[] Marks(ReadOnlySpan<int> lost)
    {
        var nodes = _layout.Forest.Nodes;
        HashSet<int> marks = [];
        foreach (var vertex in lost)
        {
            var position = _layout.Forest.PositionOf[vertex];
            marks.Add(position);
            marks.Add(_layout.RootOf[position]);
            for (var child = position + 1; child < nodes[position].SubtreeEnd; child = nodes[child].SubtreeEnd)
            {
                marks.Add(child);
            }
        }

        int[] sorted = [.. marks];
        Array.Sort(sorted);
        return sorted;
    }

    private void Divide(int[] marks)
    {
        var open = new Stack<int>();
        for (var mark = 0; mark < marks.Length; mark++)
        {
            CloseBefore(marks[mark]);
            (_size[mark], _root[mark]) = (End(mark) - marks[mark], mark);
            if (open.TryPeek(out var above))
            {
                _size[above] -= _size[mark];
                _root[mark] = _root[above];
            }

            open.Push(mark);
            StartRun(marks[mark], mark);
        }

        CloseBefore(int.MaxValue);

        int End(int mark) => _layout.Forest.Nodes[marks[mark]].SubtreeEnd;

        void CloseBefore(int position)
        {
            while (open.TryPeek(out var inner) && End(inner) <= position)
            {
                open.Pop();
                if (open.TryPeek(out var outer))
                {
                    StartRun(End(inner), outer);
                }
            }
        }
    }

    private void StartRun(int position, int mark)
    {
        if (_runStarts is [.., var last] && last == position)
        {
            _runMarks[^1] = mark;
        }
        else
        {
            _runStarts.Add(position);
            _runMarks.Add(mark);
        }
    }

    /// <summary>The forest before any loss, in preorder, with the position of each position's root.</summary>
    internal sealed class Layout
    {
        public Layout(ForestSnapshot state)
        {
            var ends = state.ForestEdges.Select(edge => new Ends(edge.Source, edge.Target)).ToArray();
            Forest = new RootedForest(state.Graph.VertexCount, ends, Arrays.Identity(ends.Length));
            RootOf = new int[Forest.Nodes.Length];
            for (var position = 0; position < RootOf.Length; position++)
            {
                RootOf[position] = Forest.Nodes[position].Parent < 0 ? position : RootOf[position - 1];
            }
        }

        public RootedForest Forest { get; }

        public int[] RootOf { get; }
    }
}
