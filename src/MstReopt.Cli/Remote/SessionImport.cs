using MstReopt.Client;
using MstReopt.V1;

namespace MstReopt.Cli.Remote;

internal static class SessionImport
{
    /// <summary>Sends the parts of an export, and waits for the session that they make.</summary>
    public static async Task<ImportSessionResponse> ImportAsync(
        this ReoptClient client, IAsyncEnumerable<ImportSessionRequest> parts, CancellationToken cancellation)
    {
        // The call starts with the first part in hand, so that a slow export upstream is not taken for a stall.
        await using var next = parts.GetAsyncEnumerator(cancellation);
        var hasPart = await next.MoveNextAsync();
        using var call = client.Rpc.ImportSession(cancellationToken: cancellation);
        for (; hasPart; hasPart = await next.MoveNextAsync())
        {
            await SendAsync(call.RequestStream.WriteAsync(next.Current, CancellationToken.None));
        }

        await SendAsync(call.RequestStream.CompleteAsync());
        return await call;

        // A write fails because the call has ended, and only the response says why.
        async Task SendAsync(Task write)
        {
            await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!write.IsCompletedSuccessfully)
            {
                await call;
                await write;
            }
        }
    }
}
