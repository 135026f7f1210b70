using Grpc.Core.Interceptors;

[assembly: AssemblyFixture(typeof(MstReopt.Client.Tests.ServerFixture))]

namespace MstReopt.Client.Tests;

/// <summary>One real server for all the tests that neither stop it nor change its settings.</summary>
public sealed class ServerFixture : IAsyncLifetime
{
    private TestServer _server = null!;

    /// <summary>Costs 6. Without B it costs 7, and without C 8.</summary>
    public static (string, string, double)[] Kite { get; } =
        [("A", "B", 1), ("B", "C", 2), ("C", "D", 3), ("A", "C", 4), ("B", "D", 7)];

    public string Address => _server.Address.ToString();

    public ReoptClient Client { get; private set; } = null!;

    public static Event Delete(string vertex, bool whatIf = false) =>
        new() { DeleteVertices = { vertex }, WhatIf = whatIf };

    /// <summary>Shows each time that it applies, as one more edge.</summary>
    public static Event AddEdge(double weight) =>
        new() { AddEdges = { new NewEdge { Source = "A", Target = "B", Weight = weight } } };

    public ReoptClient Through(Interceptor interceptor, ReoptClientOptions? options = null) =>
        new(_server.Channel.Intercept(interceptor), options);

    public async Task<string> UploadKiteAsync() => (await Client.UploadAsync("", Kite).InTime()).Id;

    public async ValueTask InitializeAsync()
    {
        _server = await TestServer.StartAsync();
        Client = new(Address);
    }

    public ValueTask DisposeAsync()
    {
        Client.Dispose();
        return _server.DisposeAsync();
    }
}

internal static class Sequences
{
    public static Task<List<T>> AllInTime<T>(this IAsyncEnumerable<T> items) => items.ToListAsync().AsTask().InTime();

    public static async Task<T> NextInTime<T>(this IAsyncEnumerator<T> items)
    {
        Assert.True(await items.MoveNextAsync().AsTask().InTime());
        return items.Current;
    }
}
