namespace MstReopt.Grpc.Security;

/// <summary>Keeps a stream that has no end of its own from outliving the token that opened it.</summary>
internal static class TokenExpiry
{
    // One timer for the whole wait would miss a clock that is set, and cannot run for more than 49 days.
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    /// <param name="stream">Is given a token that fires when the caller's expires.</param>
    public static async Task UntilExpiryAsync(
        this Caller caller, TimeProvider time, Func<CancellationToken, Task> stream)
    {
        using var expired = new CancellationTokenSource();
        await using ITimer? timer = caller.Expires is null ? null : time.CreateTimer(Check, null, Period, Period);
        try
        {
            await stream(expired.Token);
        }
        catch (OperationCanceledException) when (expired.IsCancellationRequested)
        {
            throw Refusal.Unauthenticated("The token has expired. Open the stream again with a new one.");
        }

        void Check(object? state)
        {
            if (time.GetUtcNow() > caller.Expires)
            {
                expired.Cancel();
            }
        }
    }
}
