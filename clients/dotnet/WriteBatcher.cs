using System.IO.Pipelines;
using System.Net;
using MstReopt.V1;

namespace MstReopt.Client;

/// <summary>
/// Lets pipelined events share a write to the connection. gRPC's client flushes each message and waits for that, which
/// takes longer than the server takes to answer it. Here messages gather while the write before them is under way.
/// </summary>
/// <remarks>
/// It also keeps every write within the life of its request. If the server ends a call early, a write of gRPC's own can
/// outlive it, and then hangs, or follows the stream's reset, for which the server closes the whole connection.
/// </remarks>
internal sealed class WriteBatcher(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    // Each segment is a write of its own, so small ones would slow an upload.
    private static readonly PipeOptions Gathering = new(minimumSegmentSize: 64 << 10, useSynchronizationContext: false);

    private static readonly HashSet<string> PathsOfStreamedRequests =
    [
        .. ReoptService.Descriptor.Methods
            .Where(method => method.IsClientStreaming)
            .Select(method => $"/{method.Service.FullName}/{method.Name}"),
    ];

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (request is { Content: { } messages, RequestUri.AbsolutePath: var path }
            && PathsOfStreamedRequests.Contains(path))
        {
            request.Content = new BatchedContent(messages);
        }

        return base.SendAsync(request, cancellationToken);
    }

    private sealed class BatchedContent : HttpContent
    {
        private readonly HttpContent _messages;

        public BatchedContent(HttpContent messages) =>
            (_messages, Headers.ContentType) = (messages, messages.Headers.ContentType);

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override async Task SerializeToStreamAsync(
            Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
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
                await _messages.CopyToAsync(waiting.Writer.AsStream(leaveOpen: true), cancellation)
                    .ConfigureAwait(false);
            }
            finally
            {
                // Completing the writer would make a late write fail with the pipe's error, not the call's status.
                waiting.Reader.CancelPendingRead();
            }
        }
    }
}
