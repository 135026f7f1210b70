using System.Globalization;
using MstReopt.Benchmarks.Service;
using MstReopt.Testing;
using MstReopt.V1;

namespace MstReopt.Benchmarks.Suites;

/// <summary>200 streams over 50 stored sessions for a minute, as fast as a server process answers them.</summary>
internal class SoakSuite : ISuite
{
    private const int Sessions = 50, Streams = 200, Connections = 10, Vertices = 2500, InFlight = 10;

    private long _answered;

    public virtual string Name => "soak";

    public async Task RunAsync(Workloads workloads)
    {
        using var data = new TempFolder();
        await using var server = await ServerProcess.StartAsync(["--data", data.Path]);
        var parts = Wire.Columns(Generators.Planar(Vertices));
        for (var session = 0; session < Sessions; session++)
        {
            await server.Client.TimeUploadAsync($"s{session}", parts, ephemeral: false);
        }

        var connections = Enumerable.Range(0, Connections).Select(_ => server.Connect()).ToList();
        using var stop = new CancellationTokenSource();
        var streams = Task.WhenAll(Enumerable.Range(0, Streams).Select(stream =>
            Task.Run(() => StreamAsync(connections[stream % Connections], stream, stop.Token))));
        Console.WriteLine(
            "second      events   process MiB   heap MiB   collector MiB   full collections   budget MiB");
        var step = 10 * int.Parse(
            Environment.GetEnvironmentVariable("MSTREOPT_MINUTES") ?? "1", CultureInfo.InvariantCulture);
        for (var second = step; second <= 6 * step && !streams.IsCompleted; second += step)
        {
            await Task.Delay(TimeSpan.FromSeconds(step));
            var now = await HttpPort.ScrapeAsync(server.HttpAddress);
            Console.WriteLine(
                $"{second,6} {Volatile.Read(ref _answered),11:N0} " +
                $"{now.Sum("dotnet_process_memory_working_set_bytes") / (1 << 20),13:F0} " +
                $"{now.Sum("dotnet_gc_last_collection_heap_size_bytes") / (1 << 20),10:F0} " +
                $"{now.Sum("dotnet_gc_last_collection_memory_committed_size_bytes") / (1 << 20),15:F0} " +
                $"{now.Sum("dotnet_gc_collections_total", "gc_heap_generation=gen2"),18:F0} " +
                $"{now.Sum("mstreopt_memory_held_bytes") / (1 << 20),12:F0}");
        }

        await stop.CancelAsync();
        await streams;
        connections.ForEach(connection => connection.Dispose());
        var end = await HttpPort.ScrapeAsync(server.HttpAddress);
        const string Events = "mstreopt_events_total", Calls = "mstreopt_call_duration_seconds_count";
        Console.WriteLine(
            $"The server counted {end.Sum(Events):N0} events, {end.Sum(Events, "kind=commit"):N0} of them commits; " +
            $"{end.Sum(Events) - end.Sum(Events, "result=ok")} events and " +
            $"{end.Sum(Calls) - end.Sum(Calls, "status=ok")} calls failed.");
    }

    protected virtual string NewKey() => "";

    /// <summary>Each round takes a vertex down, asks eight what-ifs and brings the vertex back.</summary>
    private async Task StreamAsync(Connection connection, int stream, CancellationToken stop)
    {
        var random = new Random(stream);
        using var call = connection.Client.StreamEvents(cancellationToken: CancellationToken.None);
        await call.RequestStream.WriteAsync(new() { SessionId = $"s{stream % Sessions}" }, CancellationToken.None);
        while (!stop.IsCancellationRequested)
        {
            var down = Wire.Name(random.Next(Vertices));
            for (var i = 0; i < InFlight; i++)
            {
                Event next = i == 0 ? new() { DeleteVertices = { down }, IdempotencyKey = NewKey() }
                    : i == InFlight - 1 ? new() { RestoreVertices = { down }, IdempotencyKey = NewKey() }
                    : new() { DeleteVertices = { Wire.Name(random.Next(Vertices)) }, WhatIf = true };
                await call.RequestStream.WriteAsync(new() { Event = next }, CancellationToken.None);
            }

            for (var i = 0; i < InFlight; i++)
            {
                _ = (await call.ResponseStream.NextAsync()).Outcome
                    ?? throw new InvalidOperationException($"An event was rejected: {call.ResponseStream.Current}");
            }

            Interlocked.Add(ref _answered, InFlight);
        }

        await call.RequestStream.CompleteAsync();
        await call.ResponseStream.ToListAsync();
    }
}

/// <summary>The same with an idempotency key on every commit, which the sessions must remember.</summary>
internal sealed class KeyedSoakSuite : SoakSuite
{
    public override string Name => "soak-keys";

    protected override string NewKey() => $"{Guid.NewGuid():N}";
}
