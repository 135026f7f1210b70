using System.Net;
using System.Net.Sockets;

namespace MstReopt.Client.Tests;

/// <summary>
/// A load balancer during a rolling restart. Its first connection takes a message and then says that it took no call,
/// and its second leads to the server.
/// </summary>
internal sealed class GoesAwayOnce : IDisposable
{
    private const int PrefaceBytes = 24;
    private const byte DataFrame = 0;

    private static readonly byte[] NoSettings = [0, 0, 0, 4, 0, 0, 0, 0, 0];
    private static readonly byte[] GoAway = [0, 0, 8, 7, 0, 0, 0, 0, 0, .. new byte[8]];

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public GoesAwayOnce(string server)
    {
        _listener.Start();
        _ = ServeAsync(new Uri(server));
    }

    public string Address => $"http://{_listener.LocalEndpoint}";

    public bool WentAway { get; private set; }

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync(Uri server)
    {
        using var first = await _listener.AcceptTcpClientAsync();
        await TurnAwayAsync(first.GetStream());

        using var second = await _listener.AcceptTcpClientAsync();
        using var onward = new TcpClient();
        await onward.ConnectAsync(server.Host, server.Port);
        await Task.WhenAny(
            second.GetStream().CopyToAsync(onward.GetStream()), onward.GetStream().CopyToAsync(second.GetStream()));
    }

    private async Task TurnAwayAsync(Stream client)
    {
        await client.ReadExactlyAsync(new byte[PrefaceBytes]);
        await client.WriteAsync(NoSettings);
        var head = new byte[9];
        do
        {
            await client.ReadExactlyAsync(head);
            await client.ReadExactlyAsync(new byte[(head[0] << 16) | (head[1] << 8) | head[2]]);
        }
        while (head[3] != DataFrame);

        WentAway = true;
        await client.WriteAsync(GoAway);
    }
}
