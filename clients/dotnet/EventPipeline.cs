using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using Grpc.Core;
using MstReopt.V1;

namespace MstReopt.Client;

/// <summary>
/// One stream of events, over as many calls as it takes. Events are sent ahead of their answers and kept until they are
/// answered, and a new call starts with those that the broken one left open.
/// </summary>
internal sealed class EventPipeline(ReoptService.ReoptServiceClient rpc, string sessionId)
{
    // The most that awaits an answer. A server remembers the idempotency keys of far more.
    private const int WindowEvents = 1024;
    private const int WindowBytes = 4 << 20;

    private readonly Channel<Event> _unsent = Channel.CreateUnbounded<Event>();
    private readonly ConcurrentQueue<Event> _unanswered = new();
    private readonly Channel<bool> _answers = Channel.CreateUnbounded<bool>(new() { SingleReader = true });
    private ExceptionDispatchInfo? _sourceFailure;
    private bool _opened;

    /// <summary>A copy that is safe to send twice, and that the caller cannot change in between.</summary>
    public static Event Repeatable(Event original)
    {
        ArgumentNullException.ThrowIfNull(original);
        var copy = original.Clone();
        if (copy is { WhatIf: false, IdempotencyKey: "" })
        {
            copy.IdempotencyKey = Guid.NewGuid().ToString("N");
        }

        return copy;
    }

    public async IAsyncEnumerable<Reply> RunAsync(
        IAsyncEnumerable<Event> events,
        Reconnector reconnector,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = stop.Token;

        // Never awaited, because a source may block in a read that cannot be cancelled.
        _ = Task.Run(() => AdmitAsync(events, token), CancellationToken.None);
        try
        {
            var replies = reconnector.StreamAsync(outage => CallAsync(outage, token), cancellation);
            await foreach (var reply in replies.ConfigureAwait(false))
            {
                yield return reply;
            }

            _sourceFailure?.Throw();
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
        }
    }

    private async Task AdmitAsync(IAsyncEnumerable<Event> events, CancellationToken cancellation)
    {
        try
        {
            var (openSizes, openBytes, afterWhatIf) = (new Queue<int>(), 0, false);
            await foreach (var original in events.WithCancellation(cancellation).ConfigureAwait(false))
            {
                cancellation.ThrowIfCancellationRequested();
                var next = Repeatable(original);

                // A commit waits for the what-ifs before it. Sent again, they would otherwise see its effect.
                var limit = afterWhatIf && !next.WhatIf ? 1 : WindowEvents;
                while (openSizes.Count >= limit || openBytes >= WindowBytes)
                {
                    await _answers.Reader.ReadAsync(cancellation).ConfigureAwait(false);
                    openBytes -= openSizes.Dequeue();
                }

                var size = next.CalculateSize();
                openSizes.Enqueue(size);
                (openBytes, afterWhatIf) = (openBytes + size, next.WhatIf);
                _unsent.Writer.TryWrite(next);
            }
        }
        catch (Exception error)
        {
            // The caller gets the answers to what was sent, and then this.
            _sourceFailure = ExceptionDispatchInfo.Capture(error);
        }

        _unsent.Writer.Complete();
    }

    private async IAsyncEnumerable<Reply> CallAsync(
        Reconnector.Outage outage, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // An idle stream needs no server, so its outage starts with the next event.
        if (_opened && _unanswered.IsEmpty && !_unsent.Reader.TryPeek(out _))
        {
            if (!await _unsent.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false))
            {
                yield break;
            }

            outage.End();
        }

        _opened = true;
        using var hangUp = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var call = rpc.StreamEvents(cancellationToken: hangUp.Token);
        var (leftOpen, token) = (_unanswered.ToArray(), hangUp.Token);
        var sending = Task.Run(() => SendAsync(call.RequestStream, leftOpen, token), CancellationToken.None);
        try
        {
            await call.ResponseHeadersAsync.ConfigureAwait(false);
            outage.ServerReached();
            while (await ReadWholeAsync(call.ResponseStream).ConfigureAwait(false) is { } response)
            {
                if (!_unanswered.TryDequeue(out var sent))
                {
                    throw new RpcException(new(StatusCode.Internal, "The server answered an event that was not sent."));
                }

                _answers.Writer.TryWrite(true);
                yield return new Reply(sent, response);
            }
        }
        finally
        {
            await hangUp.CancelAsync().ConfigureAwait(false);

            // Whatever broke the sender also ended the call, whose status says more.
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (!_unanswered.IsEmpty || !_unsent.Reader.Completion.IsCompleted)
        {
            throw ReoptException.Unavailable("The server ended the stream before it had answered every event.");
        }
    }

    private async Task SendAsync(
        IClientStreamWriter<StreamEventsRequest> writer, Event[] leftOpen, CancellationToken hangUp)
    {
        await WriteAsync(new() { SessionId = sessionId }).ConfigureAwait(false);
        foreach (var again in leftOpen)
        {
            await WriteAsync(new() { Event = again }).ConfigureAwait(false);
        }

        await foreach (var next in _unsent.Reader.ReadAllAsync(hangUp).ConfigureAwait(false))
        {
            _unanswered.Enqueue(next);
            await WriteAsync(new() { Event = next }).ConfigureAwait(false);
        }

        await writer.CompleteAsync().ConfigureAwait(false);

        // On a stock channel, a write that the call's end overtakes may never return.
        Task WriteAsync(StreamEventsRequest request) =>
            writer.WriteAsync(request, CancellationToken.None).WaitAsync(hangUp);
    }

    private static async ValueTask<StreamEventsResponse?> ReadWholeAsync(IAsyncStreamReader<StreamEventsResponse> parts)
    {
        StreamEventsResponse? whole = null;
        while (await parts.MoveNext().ConfigureAwait(false))
        {
            whole?.MergeFrom(parts.Current);
            whole ??= parts.Current;
            if (!parts.Current.More)
            {
                return whole;
            }
        }

        return null;
    }
}
