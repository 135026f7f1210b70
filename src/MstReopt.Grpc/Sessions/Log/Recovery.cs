using Google.Protobuf;
using MstReopt.Grpc.Mapping;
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
        var effect = new Effect();
        var dependencies = new DependencyReplay(stored.Image);
        var revision = stored.Image.Revision;
        var tail = default(LogSize);
        await foreach (var record in store.ReadLogAsync(stored.Lease, LogPlace.EndOf(revision), cancellation))
        {
            tail += new LogSize(1, record.Payload.Length);
            if (record.Revision > revision)
            {
                Replay(record, ++revision, effect, stored, dependencies);
            }
        }

        return new Recovery(stored.Image with { Revision = revision, Dependencies = dependencies.Dependencies }, tail);
    }

    public static StoreException Damaged(SessionKey key, string problem, Exception? cause = null) => new(
        StoreFault.Damaged,
        $"The stored session {Formats.InertText.Quote(key.Id)} is damaged: {problem}. Restore or delete it.",
        cause);

    private static void Replay(
        LogRecord record, long revision, Effect effect, LoadedSession stored, DependencyReplay dependencies)
    {
        if (record.Revision != revision)
        {
            throw Damaged(stored.Info.Key, $"its log lacks revision {revision}");
        }

        try
        {
            CommitCodec.ReadEffect(record.Payload.Span, effect);
            effect.Replay(stored.Image);
            dependencies.Follow(effect);
        }
        catch (Exception error)
            when (error is InvalidProtocolBufferException or ArgumentException or IndexOutOfRangeException)
        {
            throw Damaged(stored.Info.Key, $"revision {revision} does not fit its graph", error);
        }
    }
}
