using System.Diagnostics;
using System.Runtime.CompilerServices;
using Grpc.Core;

namespace MstReopt.Client;

/// <summary>Tries a call again while the server is unavailable, and gives every other failure its type.</summary>
internal sealed class Reconnector(ReoptClientOptions options, string server)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private readonly string _server = server;
    private volatile bool _mayWait = options.WaitForServer;

    public async Task<T> CallAsync<T>(
        Func<Task<T>> attempt, CancellationToken cancellation, Func<bool>? canRepeat = null)
    {
        var outage = new Outage(this);
        while (true)
        {
            try
            {
                var result = await attempt().ConfigureAwait(false);
                outage.End();
                return result;
            }
            catch (RpcException error)
            {
                await outage.PauseAsync(error, canRepeat?.Invoke() ?? true, cancellation).ConfigureAwait(false);
            }
        }
    }

    /// <summary>
    /// Joins the items of all attempts. It is for each attempt to start where the one before broke off.
    /// </summary>
    public async IAsyncEnumerable<T> StreamAsync<T>(
        Func<Outage, IAsyncEnumerable<T>> attempt, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var outage = new Outage(this);
        while (true)
        {
            var items = attempt(outage).GetAsyncEnumerator(cancellation);
            await using var disposal = items.ConfigureAwait(false);
            while (true)
            {
                try
                {
                    if (!await items.MoveNextAsync().ConfigureAwait(false))
                    {
                        yield break;
                    }
                }
                catch (RpcException error)
                {
                    await outage.PauseAsync(error, canRepeat: true, cancellation).ConfigureAwait(false);
                    break;
                }

                outage.End();
                yield return items.Current;
            }
        }
    }

    private bool MayWait(TimeSpan waited) =>
        _mayWait && (options.ReconnectTimeout == Timeout.InfiniteTimeSpan || waited < options.ReconnectTimeout);

    /// <summary>One call's run of failures.</summary>
    internal sealed class Outage(Reconnector owner)
    {
        private readonly Stopwatch _clock = new();
        private TimeSpan _pause = FirstPause;

        /// <summary>The address is right, so failures from now on are worth waiting out.</summary>
        public void ServerReached() => owner._mayWait = true;

        /// <summary>The server has answered, so the next failure gets the whole timeout.</summary>
        public void End()
        {
            ServerReached();
            _clock.Reset();
            _pause = FirstPause;
        }

        /// <summary>Returns when it is time to try again, and throws if that time will not come.</summary>
        public async Task PauseAsync(RpcException error, bool canRepeat, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();

            // A status with no local cause came from the other end.
            if (error.Status.DebugException is null)
            {
                ServerReached();
            }

            if (!canRepeat || !ConnectionFaults.IsPassing(error.Status) || !owner.MayWait(_clock.Elapsed))
            {
                throw ReoptException.From(error, owner._server);
            }

            _clock.Start();

            // The jitter keeps the clients of a restarted server from all returning at once.
            await Task.Delay(_pause * (0.5 + Random.Shared.NextDouble()), cancellation).ConfigureAwait(false);
            _pause = 2 * _pause < LongestPause ? 2 * _pause : LongestPause;
        }
    }
}
