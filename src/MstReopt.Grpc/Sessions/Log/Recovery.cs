using Google.Protobuf;
using MstReopt.Storage;

namespace MstReopt.Grpc.Sessions.Log;

/// <summary>A stored session, brought up to its last commit.</summary>
/// <param name="Tail">How much of its log lies after its snapshot.</param>
internal sealed record Recovery(SessionImage Image, LogSize Tail)
{
    /// <summary>Replays the log onto the snapshot's bare graph, so that the forest is built once, at the end.</summary>
    public static async Task<Recovery> ReplayAsync(
        ISessionStore store, LoadedSession stored, CancellationToken cancellation)
    {
        var (replay, tail) = (new Replay(stored.Image), default(LogSize));
        await foreach (var record in store.ReadLogAsync(stored.Lease, LogPlace.EndOf(replay.Revision), cancellation))
        {
            tail += new LogSize(1, record.Payload.Length);
            try
            {
                if (record.Revision > replay.Revision)
                {
                    replay.Follow(record.Payload.Span);
                }
            }
            catch (Exception error)
                when (error is InvalidProtocolBufferException or ArgumentException or IndexOutOfRangeException)
            {
                throw StoreException.Damaged($"revision {record.Revision} does not fit the session's graph", error);
            }
        }

        return new Recovery(replay.Result(), tail);
    }
}
