using Grpc.Core;
using Grpc.Core.Interceptors;

namespace MstReopt.Client.Tests;

/// <summary>Fails the first upload as gRPC does when the connection is reset in the middle of a write.</summary>
internal sealed class BrokenWrite : Interceptor
{
    public int Calls { get; private set; }

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncClientStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        if (++Calls > 1)
        {
            return continuation(context);
        }

        var reset = new IOException("Connection reset by peer.");
        var status = new Status(StatusCode.Unavailable, reset.Message, reset);
        var answer = Task.FromException<TResponse>(new RpcException(status));
        return new(
            new Writer<TRequest>(reset), answer, Task.FromResult(Metadata.Empty), () => status, () => [], () => { });
    }

    private sealed class Writer<T>(Exception failure) : IClientStreamWriter<T>
    {
        public WriteOptions? WriteOptions { get; set; }

        public Task WriteAsync(T message) => Task.FromException(failure);

        public Task CompleteAsync() => Task.FromException(failure);
    }
}
