using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;

namespace MstReopt.Benchmarks.Suites;

/// <summary>One event of each kind and of growing size, against a fresh build.</summary>
internal sealed class BatchSuite : ISuite
{
    private static readonly (double Share, bool Commit)[] Rows =
        [(0.003, true), (0.01, true), (0.03, true), (0.1, true), (0.5, true), (1, true), (0.1, false), (1, false)];

    public string Name => "batch";

    public Task RunAsync(Workloads workloads)
    {
        EventStreams.WarmUp();
        foreach (var workload in workloads.Standard)
        {
            var graph = workload.Graph;
            Print(workload.Name, "vertices deleted", "restored", "inserted", "edges deleted", "reweighted");
            foreach (var (share, commit) in Rows)
            {
                var vertices = EventStreams.RandomVertices(graph, (int)(share * graph.VertexCount), seed: 1);
                var deletion = vertices.Aggregate(new Change(), (change, vertex) => change.DeleteVertex(vertex));
                var restore = vertices.Aggregate(new Change(), (change, vertex) => change.RestoreVertex(vertex));
                var (insertion, larger) = Insertion(graph, vertices);
                var random = new Random(1);
                var edges = Enumerable.Range(0, graph.EdgeCount).Where(_ => random.NextDouble() < share).ToArray();
                random.Shuffle(edges);
                var cuts = edges.Aggregate(new Change(), (change, edge) => change.DeleteEdge(edge));
                var weights = edges.Aggregate(
                    new Change(), (change, edge) => change.SetWeight(edge, graph[random.Next(graph.EdgeCount)].Weight));
                Print(
                    $"{share:P1}{(commit ? "" : ", what-if")}",
                    Measure(graph, deletion, commit),
                    Measure(graph, restore, commit, first: deletion),
                    Measure(graph, insertion, commit, grown: larger),
                    Measure(graph, cuts, commit),
                    Measure(graph, weights, commit));
            }
        }

        return Task.CompletedTask;
    }

    private static void Print(params string[] cells) =>
        Console.WriteLine(string.Concat(cells.Select(cell => cell.PadRight(18))));

    /// <summary>Adds a vertex beside each of these, with three edges. Also returns the graph that results.</summary>
    private static (Change Change, Graph Larger) Insertion(Graph graph, int[] neighbours)
    {
        var (change, larger, random) = (new Change(), graph.Clone(), new Random(1));
        foreach (var neighbour in neighbours)
        {
            change.AddVertex();
            var vertex = larger.AddVertex();
            var some = graph[random.Next(graph.EdgeCount)];
            foreach (var target in new[] { neighbour, some.Source, some.Target })
            {
                var weight = graph[random.Next(graph.EdgeCount)].Weight;
                change.AddEdge(vertex, target, weight);
                larger.AddEdge(vertex, target, weight);
            }
        }

        return (change, larger);
    }

    /// <summary>The event and the build take turns, because the machine's speed drifts.</summary>
    /// <param name="grown">The graph after the event, if it is larger.</param>
    /// <param name="first">Committed before the clock starts.</param>
    private static string Measure(Graph graph, Change change, bool commit, Graph? grown = null, Change? first = null)
    {
        var (rounds, step) = (graph.EdgeCount < 1_000_000 ? 7 : 3, default(RepairStep));
        var ratios = Enumerable.Range(0, rounds)
            .Select(_ => TimeEvent() / Clock.Median(() => GC.KeepAlive(new DynamicForest(grown ?? graph)), runs: 1));
        return $"{ratios.Order().ElementAt(rounds / 2):F2} {step}";

        TimeSpan TimeEvent()
        {
            var (forest, repair) = (new DynamicForest(graph), new Repair());
            forest.Apply(first ?? new Change());
            Action<Change, Repair> answer = commit ? forest.Apply : forest.WhatIf;
            var time = Clock.Median(() => answer(change, repair), runs: 1);
            step = repair.Step;
            return time;
        }
    }
}
