using Google.Protobuf;
using MstReopt.Core.Cascades;
using MstReopt.Grpc.Mapping;
using MstReopt.Grpc.Sessions.Transfer;
using MstReopt.V1;

namespace MstReopt.Grpc.Sessions.Reads;

/// <summary>The requests that are answered in pages from one revision, while events go on.</summary>
internal static class SnapshotReads
{
    /// <summary>
    /// The call may take long, and runs on a thread of its own. Each step of the result must be short.
    /// </summary>
    public static IEnumerable<IMessage> Answer(SessionView view, IMessage request, CancellationToken cancellation) =>
        request switch
        {
            GetTreeRequest => Tree(view),
            ListImpactsRequest impacts => Impacts(view, impacts, cancellation),
            ListSwapEdgesRequest swaps => SwapReads.Answer(view, swaps, cancellation),
            ExportSessionRequest => ExportFormat.Write(view.Info.ToMessage(), view.Image),
            _ => throw new ArgumentException($"{request.Descriptor.Name} is not a read.", nameof(request)),
        };

    /// <summary>What a read may hold until its client has taken the last page.</summary>
    public static long Bytes(SessionView view, IMessage request)
    {
        // The view keeps alive every page of edges that later events replace.
        var graph = view.Forest.Graph;
        return (16L * graph.EdgeCount) + request switch
        {
            GetTreeRequest => 0,
            ListSwapEdgesRequest swaps => SwapReads.Bytes(view, swaps),
            ListImpactsRequest { Edges: false } when view.Cascades is { } cascades =>
                CascadeRanking.PeakBytes(graph.VertexCount, graph.EdgeCount, cascades.Dependencies.Length),
            _ => 48L * graph.VertexCount,
        };
    }

    private static IEnumerable<IMessage> Tree(SessionView view) => Pages.Of(
        view.Forest.ForestEdges.Select(edge => edge.ToMessage(view.Names)),
        edges => new GetTreeResponse { Revision = view.Revision, Edges = { edges } });

    private static IEnumerable<IMessage> Impacts(
        SessionView view, ListImpactsRequest request, CancellationToken cancellation)
    {
        var forest = view.Forest;
        var ranking = request.Edges
            ? forest.RankEdgeFailures(cancellation)
            : forest.RankVertexFailures(view.Cascades?.Dependencies ?? [], cancellation);
        var impacts = ranking
            .Take(request.Limit is 0 or > int.MaxValue ? int.MaxValue : (int)request.Limit)
            .Select(impact => impact.ToMessage(request.Edges ? forest.Graph[impact.Failed] : null, view.Names))
            .Select(FitInPage);
        return Pages.Of(impacts, page => new ListImpactsResponse { Revision = view.Revision, Impacts = { page } });
    }

    private static Impact FitInPage(Impact impact)
    {
        if (impact.CalculateSize() > MessageParts.MaxBytes)
        {
            impact = MessageParts.Split(impact).First().Part;
            impact.Truncated = true;
        }

        return impact;
    }
}
