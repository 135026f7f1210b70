using MstReopt.Core.Cascades;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Grpc.Mapping;
using MstReopt.Storage;

namespace MstReopt.Grpc.Sessions.Log;

/// <summary>
/// Carries out logged effects on a stored image that has no forest yet. It edits the graph with the live forest's own
/// code, so whatever that has accepted is accepted here.
/// </summary>
internal sealed class Replay(SessionImage image)
{
    private readonly NetworkState _state = new(image.Graph, default, image.DeletedVertices, image.DeletedEdges);
    private readonly Effect _effect = new();
    private readonly Change _change = new();
    private readonly Edit _edit = new();
    private DependencyGraph? _dependencies;

    public long Revision { get; private set; } = image.Revision;

    public SessionImage Result() =>
        image with { Revision = Revision, Dependencies = _dependencies?.ToArray() ?? image.Dependencies };

    /// <summary>Moves on by one revision.</summary>
    /// <exception cref="ArgumentException">The effect does not fit the image.</exception>
    public void Follow(ReadOnlySpan<byte> payload)
    {
        CommitCodec.ReadEffect(payload, _effect);
        foreach (var name in _effect.AddedVertices.Items())
        {
            image.Names.GetOrAdd(name);
        }

        _effect.CopyTo(_change);
        _edit.Make(_change, _state, listsWeights: false);
        foreach (var dependency in _effect.RemovedDependencies.Pairs())
        {
            Dependencies().Remove(dependency);
        }

        foreach (var dependency in _effect.AddedDependencies.Pairs())
        {
            image.Graph.RequireVertex(dependency.Vertex);
            image.Graph.RequireVertex(dependency.Needs);
            Dependencies().Add(dependency);
        }

        Revision++;
    }

    private DependencyGraph Dependencies() => _dependencies ??= new DependencyGraph(image.Dependencies);
}
