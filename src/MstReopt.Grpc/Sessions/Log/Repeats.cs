using MstReopt.Storage;
using MstReopt.V1;

namespace MstReopt.Grpc.Sessions.Log;

/// <summary>Gives repeated commits their first outcomes.</summary>
internal static class Repeats
{
    /// <summary>
    /// Answers as many of a turn's repeats as fit. It may answer none, if the log has just dropped the first original.
    /// </summary>
    public static async Task AnswerAsync(
        Turn turn, IReadOnlyList<Event> events, ISessionLog log, CancellationToken cancellation)
    {
        var answered = 0;
        try
        {
            await foreach (var record in log.ReadAsync(turn.Originals[0].Before(), cancellation))
            {
                if (record.Place == turn.Originals[answered])
                {
                    turn.Repeated(events[turn.Replies.Count], CommitCodec.ReadCommit(record.Payload.Span).Outcome);
                    if (++answered == turn.Originals.Count || turn.IsFull)
                    {
                        return;
                    }
                }
            }
        }
        catch (StoreException error) when (error.Fault == StoreFault.Trimmed)
        {
            return;
        }

        throw StoreException.Damaged($"the event log lacks a commit of revision {turn.Originals[answered].Revision}");
    }
}
