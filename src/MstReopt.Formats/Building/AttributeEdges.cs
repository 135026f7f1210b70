using System.Text;
using MstReopt.Formats.Text;

namespace MstReopt.Formats.Building;

/// <summary>Adds edges whose weight is one of their named attributes.</summary>
/// <remarks>
/// The first edge chooses the attribute. A better one that turns up later is one that the first edge lacks, which is an
/// error in any case, so no edge has to wait for the choice.
/// </remarks>
internal sealed class AttributeEdges(NetworkBuilder network)
{
    private const int EdgesSearchedForOffers = 1000;

    private readonly Reading _reading = network.Reading;
    private readonly EdgeList _edges = network.Edges;
    private readonly OrderedDictionary<AttributeKey, bool> _isNumeric = [];
    private int _rank = Titles.NoWeight;
    private (string Source, string Target)? _ends;

    public static bool IsTrue(ReadOnlySpan<byte> value) =>
        value is [(byte)'1'] || Ascii.EqualsIgnoreCase(value, "true"u8);

    /// <summary>Adds an edge whose ends, and perhaps whose direction, are among its attributes too.</summary>
    public void Add(Attributes attributes)
    {
        var (source, target) = _ends ??= FindEnds(attributes);
        Add(End(attributes, source, "--source"), End(attributes, target, "--target"), attributes);
        if (attributes.IndexOf("directed") is >= 0 and var directed)
        {
            _edges.MarkLast(IsTrue(attributes.Value(directed)));
        }
        else if (IsTrue(attributes.Value(attributes.IndexOf("undirected"))))
        {
            _edges.MarkLast(isArc: false);
        }
    }

    public void Add(int source, int target, Attributes attributes)
    {
        var best = _reading.Options.WeighBy is null ? FindWeight(attributes) : -1;
        var rank = best < 0 ? Titles.NoWeight : attributes.Key(best).WeightRank;
        if (_edges.Count == 0)
        {
            _rank = rank;
            _edges.WeightOrigin = best < 0 ? null : $"the attribute {InertText.Quote(attributes.Key(best).Name)}";
            _edges.OnOffer = _isNumeric.Where(offer => offer.Value).Select(offer => offer.Key.Name);
        }

        if (rank < _rank)
        {
            throw _edges.FirstLacks(InertText.Quote(attributes.Key(best).Name));
        }

        if (_rank == Titles.NoWeight && _edges.Count < EdgesSearchedForOffers)
        {
            FindOffers(attributes);
        }

        _edges.Add(source, target, rank == _rank ? Blanks.Trim(attributes.Value(best)) : default);
    }

    private int End(Attributes attributes, string name, string option) =>
        attributes.Value(attributes.IndexOf(name)) is { IsEmpty: false } id
            ? network.Vertices.Mention(id)
            : throw _reading.Error($"edge {_edges.Count} has no {InertText.Quote(name)}; {option} names another end");

    private (string Source, string Target) FindEnds(Attributes attributes)
    {
        var names = attributes.Keys.Select(key => key.Name).ToList();
        var (source, target) = Titles.FindEnds(names) is var (first, second)
            ? (names[first], names[second])
            : ("source", "target");
        (source, target) = (_reading.Options.Source ?? source, _reading.Options.Target ?? target);
        if ((source, target) != ("source", "target"))
        {
            _reading.Note($"Edges run between the attributes {Reading.List([source, target])}.");
        }

        return source != target ? (source, target) : throw _reading.Error("--source and --target name one attribute");
    }

    private int FindWeight(Attributes attributes)
    {
        int best = -1, rival = -1, bestRank = Titles.NoWeight;
        for (var i = 0; i < attributes.Count; i++)
        {
            var rank = attributes.Key(i).WeightRank;
            if (rank == Titles.NoWeight || rank > bestRank || Blanks.Trim(attributes.Value(i)).IsEmpty)
            {
                continue;
            }

            if (rank < bestRank)
            {
                (best, rival, bestRank) = (i, -1, rank);
            }
            else if (!attributes.Value(i).SequenceEqual(attributes.Value(best)))
            {
                rival = i;
            }
        }

        return rival < 0 ? best : throw _reading.Error(
            $"edge {_edges.Count} has two weights, {InertText.Quote(attributes.Value(best))} and "
            + $"{InertText.Quote(attributes.Value(rival))}; mend it, or choose with --weight");
    }

    private void FindOffers(Attributes attributes)
    {
        for (var i = 0; i < attributes.Count; i++)
        {
            var key = attributes.Key(i);
            var isOwn = key.Name == _ends?.Source || key.Name == _ends?.Target || key.Is("id") || key.Is("key");
            if (!isOwn && Blanks.Trim(attributes.Value(i)) is { IsEmpty: false } value)
            {
                _isNumeric[key] = _isNumeric.GetValueOrDefault(key, true) && NumberParser.IsNumber(value);
            }
        }
    }
}
