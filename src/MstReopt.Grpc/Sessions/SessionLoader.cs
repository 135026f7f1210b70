using System.Diagnostics;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Grpc.Capacity;
using MstReopt.Grpc.Mapping;
using MstReopt.Grpc.Sessions.Log;
using MstReopt.Grpc.Telemetry;
using MstReopt.Storage;

namespace MstReopt.Grpc.Sessions;

/// <summary>Brings sessions into memory.</summary>
internal static class SessionLoader
{
    public static async Task<SessionState> BuildAsync(
        this SessionServices services,
        BuildCause cause,
        SessionImage image,
        Objective objective,
        long position,
        Reservation memory,
        CancellationToken cancellation)
    {
        using var span = ServerMetrics.Traces.StartActivity("build");
        var start = Stopwatch.GetTimestamp();
        var state = await LongWork.RunAsync(
            image.Graph, () => new SessionState(services, image, objective, position, memory, cancellation));
        services.Metrics.Built(cause, Stopwatch.GetElapsedTime(start));
        return state;
    }

    /// <summary>Loads a stored session, which takes over the reservation. A failure releases it.</summary>
    public static async Task<(LiveSession Session, SessionInfo Info)> LoadAsync(
        this SessionServices services, SessionKey key, Reservation memory, CancellationToken cancellation)
    {
        try
        {
            var size = (await services.Store.FindAsync(key, cancellation))?.Snapshot
                ?? throw ServiceException.UnknownSession(key.Id);
            memory.GrowTo(DynamicForest.PeakBytes(size.Vertices, size.Edges));
            var stored = await services.Store.LoadAsync(key, cancellation)
                ?? throw ServiceException.UnknownSession(key.Id);
            var (image, tail) = await Recovery.ReplayAsync(services.Store, stored, cancellation);
            var state = await services.BuildAsync(
                BuildCause.Load, image, stored.Info.Objective, stored.Lease.Position, memory, cancellation);
            if (state.Summary != stored.Info.Summary)
            {
                throw Recovery.Damaged(key, "its snapshot and log do not lead to the forest that was last stored");
            }

            services.Logger.SessionLoaded(key.Tenant, key.Id, (ulong)image.Revision);
            return (new LiveSession(services, stored.Info, state, memory, stored.Lease, tail), stored.Info);
        }
        catch (Exception error)
        {
            memory.Dispose();
            if (error is StoreException)
            {
                services.Logger.StoreFailed(error, key.Tenant, key.Id);
            }

            throw;
        }
    }
}
