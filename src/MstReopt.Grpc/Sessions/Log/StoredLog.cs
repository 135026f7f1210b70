using System.Diagnostics;
using MstReopt.Core.Graphs;
using MstReopt.Grpc.Settings;
using MstReopt.Grpc.Telemetry;
using MstReopt.Storage;

namespace MstReopt.Grpc.Sessions.Log;

/// <summary>The stored side of a session: its log, and the snapshots that keep the log short.</summary>
/// <param name="tail">How much of the log lies after its snapshot.</param>
internal sealed class StoredLog(
    SessionServices services, SessionKey key, Lease lease, LogSize tail, Action<Exception> failed) : ISessionLog
{
    // Replaying a record costs about as much as loading and building this many vertices and edges.
    private const int ItemsPerRecord = 8;
    private const int BytesPerRecord = 512;

    // Cutting the log reads through it, so the log may outgrow its kept size by an eighth first.
    private const int CutsInKeptLog = 8;

    private readonly LogWriter _writer = new(services.Store, lease, services.Metrics, failed);
    private LogSize _sinceSnapshot = tail;

    // Unknown after a load, so the first compaction cuts.
    private LogSize _sinceCut = services.Settings.KeptLog;
    private long _droppedPosition;

    public Lease Lease => lease;

    public bool IsBackedUp => _writer.IsBackedUp;

    /// <summary>The latest compaction. It never fails.</summary>
    public Task Compaction { get; private set; } = Task.CompletedTask;

    public long DroppedPosition => Volatile.Read(ref _droppedPosition);

    public long HeldBytes => 0;

    public Task Append(List<LogRecord> records, SessionSummary summary)
    {
        var size = new LogSize(records.Count, records.Sum(record => (long)record.Payload.Length));
        _sinceSnapshot += size;
        _sinceCut += size;
        return _writer.Append(records, size.Bytes, summary);
    }

    public IAsyncEnumerable<LogRecord> ReadAsync(LogPlace after, CancellationToken cancellation) =>
        services.Store.ReadLogAsync(lease, after, cancellation);

    /// <summary>The tail whose replay costs about as much as loading the snapshot.</summary>
    public static LogSize LongestTail(SessionSettings settings, Graph graph)
    {
        var items = (long)graph.VertexCount + graph.EdgeCount;
        var records = Math.Max(settings.CompactAfterCommits, items / ItemsPerRecord);
        return new(records, records * BytesPerRecord);
    }

    public bool NeedsCompaction(Graph graph) =>
        Compaction.IsCompleted && _sinceSnapshot.Reaches(LongestTail(services.Settings, graph));

    /// <summary>Stores the image of the last append in the background, and keeps the latest records.</summary>
    public void StartCompaction(SessionImage image, Task synced, CancellationToken cancellation)
    {
        var kept = services.Settings.KeptLog;
        var cuts = _sinceCut.Reaches(new(kept.Records / CutsInKeptLog, kept.Bytes / CutsInKeptLog));
        (_sinceSnapshot, _sinceCut) = (default, cuts ? default : _sinceCut);
        Compaction = CompactAsync();

        async Task CompactAsync()
        {
            await synced.ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                if (synced.IsCompletedSuccessfully)
                {
                    var start = Stopwatch.GetTimestamp();
                    var dropped = await services.Store.CompactAsync(lease, image, cuts ? kept : null, cancellation);
                    Volatile.Write(ref _droppedPosition, dropped.Position);
                    services.Metrics.Compacted(Stopwatch.GetElapsedTime(start));
                }
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                // The old snapshot and the log still hold everything, and the next compaction tries again.
                services.Metrics.StoreFailed();
                services.Logger.StoreFailed(error, key.Tenant, key.Id);
            }
            catch (Exception error) when (error is OperationCanceledException or StoreException)
            {
                // The session has left memory or was deleted.
            }
        }
    }
}
