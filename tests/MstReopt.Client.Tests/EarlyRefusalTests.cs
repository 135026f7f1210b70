using System.IO.Pipelines;
using System.Net;
using Grpc.Core;
using Grpc.Net.Client;

namespace MstReopt.Client.Tests;

/// <summary>A refusal overtakes a write. A real server makes that happen about once in a thousand calls.</summary>
public sealed class EarlyRefusalTests
{
    [Fact]
    public async Task An_upload_on_a_stock_channel_ends_with_the_refusal()
    {
        using var channel = Open(new RefusesDuringAWrite());
        using var client = new ReoptClient(channel.CreateCallInvoker());

        var error = await Assert.ThrowsAsync<ReoptException>(() => client.UploadAsync("", ServerFixture.Kite).InTime());

        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
    }

    [Fact]
    public async Task A_stream_on_a_stock_channel_ends_with_the_refusal()
    {
        using var channel = Open(new RefusesDuringAWrite());
        using var client = new ReoptClient(channel.CreateCallInvoker());

        var error = await Assert.ThrowsAsync<ReoptException>(
            () => client.StreamAsync("s", [ServerFixture.Delete("A")]).AllInTime());

        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
    }

    [Theory]
    [InlineData("UploadGraph")]
    [InlineData("ImportSession")]
    [InlineData("StreamEvents")]
    public async Task No_write_on_the_client_s_own_channel_outlives_its_request(string rpc)
    {
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        Method<byte[], byte[]> method = new(MethodType.DuplexStreaming, "mstreopt.v1.ReoptService", rpc, bytes, bytes);
        using var channel = Open(new StreamedRequests { InnerHandler = new RefusesDuringAWrite() });
        using var call = channel.CreateCallInvoker().AsyncDuplexStreamingCall(method, null, default);

        var error = await Assert.ThrowsAsync<RpcException>(async () =>
        {
            while (true)
            {
                await call.RequestStream.WriteAsync(new byte[1 << 20], CancellationToken.None).InTime();
            }
        });

        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
    }

    private static GrpcChannel Open(HttpMessageHandler handler) =>
        GrpcChannel.ForAddress("http://127.0.0.1", new() { HttpHandler = handler, DisposeHttpClient = true });

    /// <summary>Stands in for the connection. Its first write waits for room that never comes.</summary>
    private sealed class RefusesDuringAWrite : HttpMessageHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            using var reset = new CancellationTokenSource();
            var window = new Pipe(new(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
            _ = request.Content!.CopyToAsync(new Unstoppable(window.Writer, reset.Token), reset.Token);
            await window.Reader.ReadAsync(cancellationToken);
            await reset.CancelAsync();
            return new(HttpStatusCode.OK)
            {
                Version = HttpVersion.Version20,
                Headers = { { "grpc-status", $"{(int)StatusCode.InvalidArgument}" } },
                Content = new ByteArrayContent([]) { Headers = { ContentType = new("application/grpc") } },
            };
        }
    }

    /// <summary>Only a write that was given the request's own token can be cancelled.</summary>
    private sealed class Unstoppable(PipeWriter window, CancellationToken reset) : MemoryStream
    {
        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken) =>
            await window.WriteAsync(buffer, cancellationToken == reset ? reset : CancellationToken.None);
    }
}
