using MstReopt.Benchmarks.Service;
using MstReopt.Client;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Testing;

namespace MstReopt.Benchmarks.Suites;

/// <summary>Who is cut off and what is unserved, on roads with a demand at each vertex and 300 supplies.</summary>
internal sealed class NetworkSuite : ISuite
{
    private const int Supplies = 300, Groups = 10_000, GroupSize = 5, WhatIfs = 200_000;

    public string Name => "network";

    public async Task RunAsync(Workloads workloads)
    {
        EventStreams.WarmUp();
        var roads = workloads.Roads;
        var random = new Random(1);
        var supplies = EventStreams.RandomVertices(roads.Graph, Supplies, seed: 7).ToHashSet();
        VertexRole[] roles = [.. Enumerable.Range(0, roads.Graph.VertexCount)
            .Select(vertex => new VertexRole(random.Next(1, 10_000) / 100.0, supplies.Contains(vertex)))];
        var network = new Network(roads.Graph.Clone());
        network.Apply(roles.Index().Aggregate(
            new Change(), (change, role) => change.SetVertex(role.Index, role.Item.Demand, role.Item.IsSupply)));

        roads.Report("K", roads.K);
        await MeasureEventsAsync(roads, network);
        MeasureRankings(roads, network);
        await MeasureServerAsync(roads, roles);
    }

    /// <summary>The plain rows are those of a forest that uses none of this, as in the suite <c>core</c>.</summary>
    private static async Task MeasureEventsAsync(Workload roads, Network network)
    {
        var graph = roads.Graph;
        var deletions = EventStreams.Deletions(EventStreams.RandomVertices(graph, graph.VertexCount / 100, seed: 1));
        var mixed = EventStreams.Mixed(graph, 20_000, 1);
        foreach (var (name, events) in new[] { ("deletion", deletions), ("mixed", mixed) })
        {
            Action<Change>[] asking = [.. events.Select(Action<Change> (make) => change => make(change.WithCutOff()))];
            var each = await Wire.RaceAsync(
                rounds: 9,
                () => Task.FromResult(EventStreams.Commit(new DynamicForest(graph), events).Average()),
                () => Task.FromResult(EventStreams.Commit(Asked(network), asking).Average()));
            roads.Report($"commit, {name}, plain", each[0]);
            roads.Report($"commit, {name}, with cut-off and its list", each[1]);
            roads.ReportRatio("with cut-off, over plain", each[1] / each[0]);
        }

        var (forest, question, repair) = (Asked(network), new Change(), new Repair());
        var vertices = EventStreams.RandomVertices(graph, WhatIfs, seed: 1);
        var time = Clock.Median(() => Array.ForEach(
            vertices, vertex => forest.WhatIf(question.Clear().DeleteVertex(vertex).WithCutOff(), repair)));
        roads.Report("what-if, plain", CoreSuite.WhatIf(graph).Seconds);
        roads.Report("what-if, with cut-off", time.TotalSeconds / vertices.Length);
        roads.Report("build, plain", CoreSuite.Build(graph));
        roads.Report("build, and the first cut-off", Clock.Median(() => Asked(network)));
        roads.ReportRatio("bytes a vertex, plain", (double)CoreSuite.HeldBytes(graph) / graph.VertexCount);
    }

    private static void MeasureRankings(Workload roads, Network network)
    {
        var forests = new[] { ("plain", new DynamicForest(roads.Graph)), ("by unserved", Asked(network)) };
        foreach (var (name, forest) in forests)
        {
            var failures = new Queue<int>(EventStreams.RandomVertices(roads.Graph, 9, seed: 2));
            roads.Report($"ranking after a commit, {name}", Clock.Median(RankAfterCommit, failures.Count));

            void RankAfterCommit()
            {
                forest.Apply(new Change().DeleteVertex(failures.Dequeue()));
                GC.KeepAlive(forest.Snapshot().RankVertexFailures()[0]);
            }
        }

        var (snapshot, groups) = (Asked(network).Snapshot(), NearbyEdges(roads.Graph));
        roads.Report(
            $"ranking {Groups:N0} groups of {GroupSize} edges",
            Clock.Median(() => GC.KeepAlive(snapshot.RankGroupFailures(groups)[0])));
    }

    private static async Task MeasureServerAsync(Workload roads, VertexRole[] roles)
    {
        await using var server = await TestServer.StartAsync();
        using var client = new ReoptClient(server.Address.ToString());
        var details = roles.Select((role, vertex) =>
            new V1.Vertex { Name = Wire.Name(vertex), Demand = role.Demand, Supply = role.IsSupply });
        var parts =
            details.Chunk(50_000).Select(part => new V1.UploadGraphRequest { Graph = new() { Details = { part } } });
        await client.Rpc.TimeUploadAsync("s", [.. Wire.Columns(roads.Graph), .. parts], ephemeral: true);
        List<V1.Event> plain = Events(withCutOff: false), asking = Events(withCutOff: true);

        var each = await Wire.RaceAsync(
            rounds: 7, () => client.Rpc.TimeBatchedAsync("s", plain), () => client.Rpc.TimeBatchedAsync("s", asking));

        roads.Report("what-if, batched over gRPC, plain", each[0]);
        roads.Report("what-if, batched over gRPC, with cut-off", each[1]);

        List<V1.Event> Events(bool withCutOff) =>
        [
            .. EventStreams.RandomVertices(roads.Graph, WhatIfs, 1).Select(vertex =>
                new V1.Event { WhatIf = true, WithCutOff = withCutOff, DeleteVertices = { Wire.Name(vertex) } }),
        ];
    }

    /// <summary>A forest that has been asked once who is cut off, and so knows its components.</summary>
    private static DynamicForest Asked(Network network)
    {
        var forest = DynamicForest.From(network);
        forest.WhatIf(new Change().WithCutOff());
        return forest;
    }

    /// <summary>Each group is the first edges that a breadth-first search from a random vertex meets.</summary>
    private static List<FailureGroup> NearbyEdges(Graph graph)
    {
        var edgesAt = Enumerable.Range(0, graph.EdgeCount).Select(id => graph[id])
            .SelectMany(edge => new[] { (End: edge.Source, edge), (End: edge.Target, edge) })
            .ToLookup(incidence => incidence.End, incidence => incidence.edge);
        return [.. EventStreams.RandomVertices(graph, Groups, seed: 3).Select(start =>
        {
            List<int> ids = [];
            for (var waiting = new Queue<int>([start]); ids.Count < GroupSize && waiting.TryDequeue(out var vertex);)
            {
                foreach (var edge in edgesAt[vertex].Where(edge => !ids.Contains(edge.Id)))
                {
                    ids.Add(edge.Id);
                    waiting.Enqueue(edge.Source ^ edge.Target ^ vertex);
                }
            }

            return new FailureGroup([], ids.Take(GroupSize));
        })];
    }
}
