using MstReopt.Grpc.Mapping;
using MstReopt.Storage;
using MstReopt.V1;

namespace MstReopt.Grpc.Sessions.Log;

/// <summary>A watcher's next few commits.</summary>
internal static class CommitPage
{
    private const int MaxBytes = 256 << 10;

    /// <summary>The first commits above <paramref name="after"/>, and none above <paramref name="last"/>.</summary>
    public static async Task<IReadOnlyList<WatchSessionResponse>> ReadAsync(
        ISessionLog log, long after, long last, CancellationToken cancellation)
    {
        List<WatchSessionResponse> commits = [];
        var bytes = 0L;
        try
        {
            await foreach (var record in log.ReadAsync(LogPlace.EndOf(after), cancellation))
            {
                // A record that repeats a revision changed nothing, and is there only for its key.
                if (record.Revision == after + commits.Count + 1)
                {
                    commits.Add(CommitCodec.ReadCommit(record.Payload.Span));
                    bytes += record.Payload.Length;
                }

                if (bytes >= MaxBytes || record.Revision >= last)
                {
                    break;
                }
            }
        }
        catch (StoreException error) when (error.Fault == StoreFault.Trimmed)
        {
            // What was read before the log overtook it still holds.
        }

        return commits.Count > 0 ? commits : throw new ServiceException(
            Reason.RevisionNotKept,
            $"The commits after revision {after} are no longer kept. Call GetTree, and watch from its revision.");
    }
}
