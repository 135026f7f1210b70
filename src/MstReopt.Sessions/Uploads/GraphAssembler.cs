using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Google.Protobuf;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Sessions.Errors;
using MstReopt.Sessions.Settings;
using MstReopt.Sessions.Wire;
using MstReopt.Storage;
using static MstReopt.Formats.InertText;

namespace MstReopt.Sessions.Uploads;

/// <summary>Joins the parts of an uploaded graph. It reads names straight from their encoded form.</summary>
internal sealed class GraphAssembler
{
    private const int LookAhead = 8;

    private readonly Limits _limits;
    private readonly Action<long> _reserve;
    private readonly DetailAssembler _details;
    private readonly EdgeColumnsReader _columns = new();

    // An edge may name a vertex before it is listed. Only listing it twice is a mistake.
    private readonly List<bool> _listed = [];

    /// <param name="reserve">Called with the bytes that the session so far would need in all.</param>
    public GraphAssembler(Limits limits, Action<long> reserve) =>
        (_limits, _reserve, _details) = (limits, reserve, new DetailAssembler(Graph, Names, limits, Reserve));

    public Graph Graph { get; } = new();

    public NameIndex Names { get; } = new();

    /// <param name="part">An encoded <see cref="V1.Graph"/>.</param>
    /// <exception cref="ServiceException">The part is invalid, or the graph too large.</exception>
    public void Add(ReadOnlySpan<byte> part)
    {
        long edges = Graph.EdgeCount;
        _columns.Clear();
        var hasDetails = false;
        for (var fields = new WireReader(part); fields.Next();)
        {
            hasDetails |= DetailAssembler.Reads(fields.FieldNumber);
            edges += fields.Is(V1.Graph.EdgesFieldNumber) ? 1 : 0;
            if (fields.Is(V1.Graph.ColumnsFieldNumber))
            {
                _columns.Merge(fields.Value);
            }
        }

        var hasEdges = edges > Graph.EdgeCount;
        edges += _columns.Sources.Count;
        _limits.RequireSize(Names.Count, edges);
        AddVertices(new WireReader(part));
        AddEdges(new WireReader(hasEdges ? part : []));
        _limits.RequireSize(Names.Count, edges);
        AddColumns(_columns);
        _details.Add(hasDetails ? part : []);

        // One part is small, so it is paid for afterwards.
        Reserve();
    }

    /// <exception cref="ServiceException">Something that could only be checked at the end is invalid.</exception>
    public SessionImage Finish() => _details.Finish();

    private static ServiceException Invalid(string message) => new(V1.Reason.InvalidGraph, message);

    private static string Text(ReadOnlySpan<byte> name) => Encoding.UTF8.GetString(name);

    // Names are counted twice, as their arrays double.
    private void Reserve() => _reserve(
        ForestMemory.PeakBytes(Graph.VertexCount, Graph.EdgeCount) + (2 * Names.HeldBytes) + _details.PeakBytes);

    private void NameEdge(int id, ReadOnlySpan<byte> name)
    {
        if (name.Length > _limits.MaxNameBytes)
        {
            _limits.RequireShort(Text(name), "edge name");
        }

        _details.Details.EdgeNames.Add(
            id, Utf8.IsValid(name) ? name : throw Invalid($"The name of edge {id} is not UTF-8."));
    }

    // The loops over a part are called too seldom to leave the JIT's first tier in time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddVertices(WireReader names)
    {
        var ahead = names;
        for (var lead = 0; names.Next(V1.Graph.VerticesFieldNumber); lead--)
        {
            for (; lead < LookAhead && ahead.Next(V1.Graph.VerticesFieldNumber); lead++)
            {
                Names.Prefetch(ahead.Value);
            }

            var vertex = Vertex(names.Value);
            _listed[vertex] = !_listed[vertex]
                ? true
                : throw Invalid($"The vertex {Quote(Text(names.Value))} is listed twice.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEdges(WireReader edges)
    {
        var ahead = edges;
        for (var lead = 0; edges.Next(V1.Graph.EdgesFieldNumber); lead--)
        {
            for (; lead < LookAhead && ahead.Next(V1.Graph.EdgesFieldNumber); lead++)
            {
                var coming = new EncodedEdge(ahead.Value);
                Names.Prefetch(coming.Source);
                Names.Prefetch(coming.Target);
            }

            var edge = new EncodedEdge(edges.Value);
            if (edge.Source.IsEmpty || edge.Target.IsEmpty)
            {
                throw Invalid($"Edge {Graph.EdgeCount} has no {(edge.Source.IsEmpty ? "source" : "target")}.");
            }

            var id = Graph.AddEdge(Vertex(edge.Source), Vertex(edge.Target), edge.Weight);
            if (!edge.Name.IsEmpty)
            {
                NameEdge(id, edge.Name);
            }
        }
    }

    private int Vertex(ReadOnlySpan<byte> name)
    {
        if (name.Length > _limits.MaxNameBytes)
        {
            _limits.RequireShort(Text(name), "vertex name");
        }

        var vertex = Names.GetOrAdd(name);
        if (vertex == Graph.VertexCount)
        {
            if (name.IsEmpty || !Utf8.IsValid(name))
            {
                throw Invalid($"The name of vertex {vertex} is {(name.IsEmpty ? "empty" : "not UTF-8")}.");
            }

            Graph.AddVertex();
            _listed.Add(false);
        }

        return vertex;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddColumns(EdgeColumnsReader columns)
    {
        var (sources, targets, weights) = (columns.Sources, columns.Targets, columns.Weights);
        if (sources.Count != targets.Count || sources.Count != weights.Count)
        {
            throw Invalid(
                $"The columns differ in length: {sources.Count} sources, {targets.Count} targets " +
                $"and {weights.Count} weights.");
        }

        if (columns.Names.Count > 0 && columns.Names.Count != sources.Count)
        {
            throw Invalid(
                $"The columns have {sources.Count} edges and {columns.Names.Count} names. " +
                "Give each edge a name, which may be empty, or give none.");
        }

        for (var i = 0; i < columns.Names.Count; i++)
        {
            NameEdge(Graph.EdgeCount + i, columns.Names[i]);
        }

        for (var i = 0; i < sources.Count; i++)
        {
            uint source = sources[i], target = targets[i];
            if (Math.Max(source, target) >= Graph.VertexCount)
            {
                throw Invalid(
                    $"Edge {Graph.EdgeCount} names the vertex at position {Math.Max(source, target)}, but only " +
                    $"{Graph.VertexCount} vertices came before it, counted from 0.");
            }

            Graph.AddEdge((int)source, (int)target, weights[i]);
        }
    }

    /// <summary>A <see cref="V1.NewEdge"/>.</summary>
    private readonly ref struct EncodedEdge
    {
        public EncodedEdge(ReadOnlySpan<byte> message)
        {
            for (var fields = new WireReader(message); fields.Next();)
            {
                Source = fields.Is(V1.NewEdge.SourceFieldNumber) ? fields.Value : Source;
                Target = fields.Is(V1.NewEdge.TargetFieldNumber) ? fields.Value : Target;
                Name = fields.Is(V1.NewEdge.NameFieldNumber) ? fields.Value : Name;
                Weight = fields.Is(V1.NewEdge.WeightFieldNumber, WireFormat.WireType.Fixed64) ? fields.Real : Weight;
            }
        }

        public ReadOnlySpan<byte> Source { get; }

        public ReadOnlySpan<byte> Target { get; }

        public ReadOnlySpan<byte> Name { get; }

        public double Weight { get; }
    }
}
