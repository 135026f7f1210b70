using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using MstReopt.Grpc.Mapping;
using MstReopt.Grpc.Sessions;
using MstReopt.V1;

namespace MstReopt.Grpc.Api;

/// <summary>Sends one client a session's commits after a revision.</summary>
/// <remarks>
/// A page of commits takes megabytes once it is parsed. While the client is slow to read, the watcher lets go of the
/// rest of its page, and fetches that again later.
/// </remarks>
internal sealed class Watcher(
    ISessionHandle session, ulong after, LargeReplyWriter<WatchSessionResponse> large, ServerCallContext call)
{
    private const int FlushBytes = 32 << 10;

    private static readonly TimeSpan PageLifetime = TimeSpan.FromMilliseconds(100);

    private Task _writing = Task.CompletedTask;

    public async Task RunAsync(CancellationToken ending)
    {
        while (true)
        {
            await SendPageAsync(ending);
            await _writing;
        }
    }

    /// <summary>Returns while its last write may be under way.</summary>
    private async Task SendPageAsync(CancellationToken ending)
    {
        var page = await session.NextCommitsAsync(after, ending);
        var start = Stopwatch.GetTimestamp();
        var sent = StartWrite(page, 0);
        while (sent < page.Count && await IsWrittenWithinAsync(PageLifetime - Stopwatch.GetElapsedTime(start)))
        {
            sent = StartWrite(page, sent);
        }

        after = page[sent - 1].Outcome.Revision;
    }

    private async Task<bool> IsWrittenWithinAsync(TimeSpan time)
    {
        if (time > TimeSpan.Zero)
        {
            await _writing.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return _writing.IsCompletedSuccessfully;
    }

    /// <summary>Starts to write at least one commit, and returns the index of the first that is left.</summary>
    private int StartWrite(IReadOnlyList<WatchSessionResponse> page, int next)
    {
        var frames = new ReplyFrames();
        for (; next < page.Count && frames.Length < FlushBytes; next++)
        {
            var size = page[next].CalculateSize();
            if (size <= MessageParts.MaxBytes)
            {
                page[next].WriteTo(frames.Add(size));
            }
            else if (frames.Count > 0)
            {
                break;
            }
            else
            {
                _writing = large.WriteAsync(page[next], size);
                return next + 1;
            }
        }

        _writing = WriteAsync(frames);
        return next;
    }

    private async Task WriteAsync(ReplyFrames frames)
    {
        using (frames)
        {
            call.CancellationToken.ThrowIfCancellationRequested();
            await call.GetHttpContext().Response.BodyWriter.WriteAsync(frames.Bytes, CancellationToken.None);
        }
    }
}
