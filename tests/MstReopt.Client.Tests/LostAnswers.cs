using Grpc.Core;
using Grpc.Core.Interceptors;

namespace MstReopt.Client.Tests;

/// <summary>Breaks the connection just when the server has done the work, by dropping chosen answers.</summary>
/// <param name="numbers">Which messages to lose, counted from 1 over all calls.</param>
internal sealed class LostAnswers(params int[] numbers) : Interceptor
{
    private int _seen;

    public int Lost { get; private set; }

    /// <summary>Completes when the latest server stream has begun.</summary>
    public Task? WatchHeaders { get; private set; }

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(request, context);
        return new(
            PassAsync(call.ResponseAsync), call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncClientStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(context);
        var answer = PassAsync(call.ResponseAsync);
        return new(
            call.RequestStream, answer, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncServerStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(request, context);
        WatchHeaders = call.ResponseHeadersAsync;
        var reader = new Reader<TResponse>(call.ResponseStream, this);
        return new(reader, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncDuplexStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(context);
        var reader = new Reader<TResponse>(call.ResponseStream, this);
        return new(
            call.RequestStream, reader, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    private async Task<T> PassAsync<T>(Task<T> arrival)
    {
        var answer = await arrival;
        if (numbers.Contains(++_seen))
        {
            Lost++;
            throw new RpcException(new(StatusCode.Unavailable, "The connection broke.", new IOException()));
        }

        return answer;
    }

    private sealed class Reader<T>(IAsyncStreamReader<T> inner, LostAnswers losses) : IAsyncStreamReader<T>
    {
        public T Current => inner.Current;

        public Task<bool> MoveNext(CancellationToken cancellationToken) =>
            losses.PassAsync(inner.MoveNext(cancellationToken));
    }
}
