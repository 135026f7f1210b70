using System.IO.Pipelines;
using System.Net;

namespace MstReopt.Client;

/// <summary>A request's body that puts a pipe between gRPC's writes and the connection.</summary>
/// <remarks>
/// gRPC flushes each message and waits for that, which takes longer than the server takes to answer it. Here messages
/// gather while the write before them is under way. And no write outlives its request, as one of gRPC's can when the
/// server ends a call early: it then hangs, or follows the stream's reset, for which the server closes the connection.
/// </remarks>
internal sealed class PipedContent : HttpContent
{
    // Each segment is a write of its own, so small ones would slow an upload.
    private static readonly PipeOptions Gathering = new(minimumSegmentSize: 64 << 10, useSynchronizationContext: false);

    private readonly HttpContent _messages;
    private bool _begun;

    public PipedContent(HttpContent messages) =>
        (_messages, Headers.ContentType) = (messages, messages.Headers.ContentType);

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(
        Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        // HttpClient repeats a request that a closing connection turned away, but gRPC goes on writing to the first.
        if (Interlocked.Exchange(ref _begun, true))
        {
            throw new IOException("The server closed the connection as the call began.");
        }

        var waiting = new Pipe(Gathering);
        var filling = FillAsync(waiting, cancellationToken);
        try
        {
            ReadResult batch;
            do
            {
                batch = await waiting.Reader.ReadAsync(cancellationToken).ConfigureAwait(false);
                foreach (var segment in batch.Buffer)
                {
                    await stream.WriteAsync(segment, cancellationToken).ConfigureAwait(false);
                }

                waiting.Reader.AdvanceTo(batch.Buffer.End);
                await stream.FlushAsync(cancellationToken).ConfigureAwait(false);
            }
            while (!batch.IsCanceled);

            await filling.ConfigureAwait(false);
        }
        finally
        {
            await waiting.Reader.CompleteAsync().ConfigureAwait(false);
        }
    }

    protected override bool TryComputeLength(out long length)
    {
        length = -1;
        return false;
    }

    private async Task FillAsync(Pipe waiting, CancellationToken cancellation)
    {
        try
        {
            await _messages.CopyToAsync(waiting.Writer.AsStream(leaveOpen: true), cancellation).ConfigureAwait(false);
        }
        finally
        {
            // Completing the writer would make a late write fail with the pipe's error, not the call's status.
            waiting.Reader.CancelPendingRead();
        }
    }
}
