using Google.Protobuf;
using Grpc.Core;
using MstReopt.Grpc.Capacity;
using MstReopt.Grpc.Mapping;

namespace MstReopt.Grpc.Api;

/// <summary>Writes replies that are too large for one message, in parts.</summary>
/// <param name="markMore">Says on a part that another follows.</param>
internal sealed class LargeReplyWriter<T>(
    IServerStreamWriter<T> stream, Action<T> markMore, MemoryBudget budget, string tenant)
    where T : IMessage
{
    // A message in memory is about this many times its size on the wire.
    private const long Inflation = 5;

    /// <summary>Completes when the client has room for the last part.</summary>
    public async Task WriteAsync(T reply, int size)
    {
        // The client decides how long this stays in memory. One reply may overdraw the budget, but not the next.
        if (budget.RoomFor(tenant) < 0)
        {
            throw new ServiceException(
                V1.Reason.LimitExceeded,
                $"The server has no memory to hold a reply of {size:N0} bytes. If its event was a commit, it has " +
                "happened, and WatchSession gives the outcome later.");
        }

        using var held = budget.Reserve(tenant);
        held.Settle(Inflation * size);
        foreach (var (part, more) in MessageParts.Split(reply))
        {
            if (more)
            {
                markMore(part);
            }

            await stream.WriteAsync(part);
        }
    }
}
