using Grpc.Core;
using MstReopt.Formats;
using MstReopt.Grpc.Capacity;
using MstReopt.Grpc.Mapping;
using MstReopt.V1;

namespace MstReopt.Grpc.Api;

/// <summary>
/// Reads a stream's events in batches: it waits for one, and takes with it all that are already there. A client that
/// pipelines thus shares turns, syncs and flushes, and one that waits for each reply is never kept waiting.
/// </summary>
/// <param name="requests">Positioned on the first message.</param>
/// <param name="room">Pays for a large batch, which stays in memory for as long as its client does not read.</param>
internal sealed class EventBatches(
    IAsyncStreamReader<StreamEventsRequest> requests, MemoryLease room, CancellationToken cancellation)
    : IAsyncDisposable
{
    /// <summary>About what the largest batch of small events takes once it is parsed.</summary>
    public const int FullBatchBytes = 2 << 20;

    private const int MaxEvents = 2048, MaxBytes = 1 << 20;

    // A stream that gets no room goes on with batches of this size.
    private const int FreeEvents = 64, FreeBytes = 16 << 10;

    private readonly string _sessionId = requests.Current.SessionId;
    private readonly CancellationTokenSource _done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    // The read whose message is next. A failure in it waits until the events before it are answered.
    private Task<bool> _reading = Task.FromResult(true);

    /// <summary>Fills the batch if it is empty. False at the end of the stream.</summary>
    public async ValueTask<bool> ReadAsync(List<Event> batch)
    {
        if (batch.Count == 0)
        {
            room.Resize(0);
        }

        while (batch.Count == 0 && await _reading)
        {
            if (!IsForThisSession(requests.Current))
            {
                throw new ServiceException(
                    Reason.InvalidRequest,
                    $"This stream belongs to the session {InertText.Quote(_sessionId)}. " +
                    $"Open another for {InertText.Quote(requests.Current.SessionId)}.");
            }

            TakeWaiting(batch);
        }

        return batch.Count > 0;
    }

    /// <summary>Ends the read that is under way, which must not outlive its call.</summary>
    public async ValueTask DisposeAsync()
    {
        await _done.CancelAsync();
        await ((Task)_reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _done.Dispose();
    }

    private void TakeWaiting(List<Event> batch)
    {
        var bytes = 0;
        do
        {
            if (requests.Current.Event is { } @event)
            {
                bytes += @event.CalculateSize();
                if (batch.Count > 0 && !HasRoom(batch.Count + 1, bytes))
                {
                    return;
                }

                batch.Add(@event);
            }

            _reading = requests.MoveNext(_done.Token);
        }
        while (_reading is { IsCompletedSuccessfully: true, Result: true } && IsForThisSession(requests.Current));
    }

    private bool HasRoom(int events, int bytes) => (events <= FreeEvents && bytes <= FreeBytes)
        || (events <= MaxEvents && bytes <= MaxBytes && (room.Bytes > 0 || room.TryResize(FullBatchBytes)));

    private bool IsForThisSession(StreamEventsRequest request) =>
        request.SessionId.Length == 0 || request.SessionId == _sessionId;
}
