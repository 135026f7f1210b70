using System.Diagnostics;
using MstReopt.Benchmarks.Outside;
using MstReopt.Benchmarks.Service;
using MstReopt.Testing;
using MstReopt.V1;

namespace MstReopt.Benchmarks.Suites;

/// <summary>What users get from another process, on a server started for each row, with their own work.</summary>
internal sealed class OutsideSuite : ISuite
{
    private const string Id = "s";
    private const int RoundSize = 200_000;

    private string[] _tool = [];

    public string Name => "outside";

    public async Task RunAsync(Workloads workloads)
    {
        _tool = workloads.Tool is { } installed ? [installed] : ServerProcess.Tool;
        Console.WriteLine($"The tool is {_tool[^1]}");
        var ring = new Workload("ring", () => Generators.Ring(400_000));
        var ladder = new Workload("ladder", () => Generators.LadderWithCheapRails(400_000));
        var rows = new OrderedDictionary<string, Func<Task>>
        {
            ["batches"] = () => Batches("what-ifs in batches of 1,024", 30_000, (events, _) => events.WhatIf()),
            ["python"] = () => Client("Python's stream", 3_000, 50_000, drivers => drivers.PythonAsync()),
            ["typescript"] = () => Client("TypeScript's stream", 5_000, 50_000, drivers => drivers.TypeScriptAsync()),
            ["tool"] = () => Client("stream --output json", 8_000, RoundSize, drivers => drivers.ToolAsync(_tool)),
            ["dotnet"] = () => Client(".NET on a stock channel", 15_000, RoundSize, drivers => drivers.DotNetAsync()),
            ["two"] = () => Batches("what-ifs of two vertices", 12_000, (events, _) => events.WhatIfOfTwo()),
            ["weights"] = () => Batches(
                "what-ifs, and a new weight in 100 events",
                12_000,
                (events, i) => i % 100 == 0 ? events.NewWeight() : events.WhatIf()),
            ["cut-off"] = () => Batches(
                "what-ifs with with_cut_off, 300 supplies", 10_000, (events, _) => events.WhatIfWithCutOff(), 300),
            ["impacts"] = () => OnServerAsync(
                workloads.Roads, "ListImpacts of 10, asked again", Goal.KOver(30), TimeImpactsAsync),
            ["build"] = () =>
            {
                new Goal(0.7).Report(
                    workloads.Roads, "the build in the core", CoreSuite.Build(workloads.Roads.Graph).TotalSeconds);
                return Task.CompletedTask;
            },
            ["upload"] = () => FirstUploadAsync(workloads.Random),
            ["single"] = () => SingleEventsAsync(workloads.Random),
            ["ring"] = () => OutagesAsync(ring),
            ["ladder"] = () => OutagesAsync(ladder),
            ["analyze"] = () => AnalyzeAsync(workloads.Release),
        };
        foreach (var name in workloads.Rows ?? [.. rows.Keys])
        {
            await (rows.GetValueOrDefault(name)
                ?? throw new ArgumentException($"There is no row {name}, only {string.Join(", ", rows.Keys)}."))();
        }

        Task Batches(string what, int divisor, Func<WireEvents, int, Event> next, int supplies = 0)
        {
            var events = new WireEvents(workloads.Roads.Graph);
            return OnServerAsync(
                workloads.Roads,
                what,
                Goal.KOver(divisor),
                server => MedianAsync(() => server.Client.TimeBatchedAsync(
                    Id, [.. Enumerable.Range(0, RoundSize).Select(i => next(events, i))])),
                supplies > 0 ? events.Demands(supplies) : []);
        }

        Task Client(string what, int divisor, int count, Func<Drivers, Task<double>> time) => OnServerAsync(
            workloads.Roads,
            $"what-ifs through {what}",
            Goal.KOver(divisor),
            server => time(new(server.Address, Id, EventStreams.RandomVertices(workloads.Roads.Graph, count, 1))));
    }

    private static async Task<double> MedianAsync(Func<Task<double>> round) => (await Wire.RaceAsync(5, round))[0];

    private static async Task<double> SecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static Task<double> TimeImpactsAsync(ServerProcess server) =>
        MedianAsync(() => SecondsAsync(() => server.Client.ImpactsAsync(Id, limit: 10)));

    private Task SingleEventsAsync(Workload workload)
    {
        var events = new WireEvents(workload.Graph);
        return OnServerAsync(workload, "what-ifs, one event a message", Goal.KOver(200_000), async server =>
        {
            using var client = new Client.ReoptClient(server.Address.ToString());
            return await MedianAsync(() =>
                client.Rpc.TimePipelinedAsync(Id, [.. Enumerable.Range(0, RoundSize).Select(_ => events.WhatIf())]));
        });
    }

    private Task OutagesAsync(Workload workload)
    {
        var events = new WireEvents(workload.Graph);
        return OnServerAsync(workload, "outages, what-ifs and new weights, mean", Goal.KOver(1_000), server =>
            MedianAsync(() =>
                server.Client.TimeBatchedAsync(Id, [.. Enumerable.Range(0, 2_000).SelectMany(_ => events.Outage())])));
    }

    /// <summary>The median over three new servers.</summary>
    private async Task FirstUploadAsync(Workload workload)
    {
        var parts = Wire.Columns(workload.Graph);
        var seconds = await Wire.RaceAsync(rounds: 3, async () =>
        {
            using var data = new TempFolder();
            await using var server = await StartAsync(data);
            return await server.Client.TimeUploadAsync(Id, parts, ephemeral: true);
        });
        new Goal(1).Report(workload, "a new server's first ephemeral upload", seconds[0]);
    }

    private async Task AnalyzeAsync(string? release)
    {
        if (release is null)
        {
            Console.WriteLine("sample   analyze: not measured without --release \"$(.ci/build-release)\"");
            return;
        }

        string[] analyze = ["analyze", Repository.PathOf("samples/backbone.json")];
        var seconds = await Wire.RaceAsync(
            rounds: 9,
            () => SecondsAsync(() => ExternalProgram.RunAsync([.. _tool, .. analyze])),
            () => SecondsAsync(() => ExternalProgram.RunAsync([ServerProcess.Tool[0], release, .. analyze])));
        new Goal(0.6).Report("sample", "analyze", seconds[0], seconds[0] / seconds[1], share => $"{share:F2} releases");
    }

    private async Task OnServerAsync(
        Workload workload,
        string what,
        Goal goal,
        Func<ServerProcess, Task<double>> time,
        IEnumerable<UploadGraphRequest>? moreParts = null)
    {
        using var data = new TempFolder();
        await using var server = await StartAsync(data);
        await server.Client.TimeUploadAsync(Id, [.. Wire.Columns(workload.Graph), .. moreParts ?? []], ephemeral: true);
        goal.Report(workload, what, await time(server));
    }

    private Task<ServerProcess> StartAsync(TempFolder data) =>
        new ServerProcess(ServerProcess.ServeWith(_tool, "--data", data.Path)).ServingAsync();
}
