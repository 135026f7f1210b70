using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Core.Strategies;
using MstReopt.Core.Tests.Repairs;

namespace MstReopt.Core.Tests.Strategies;

public sealed class KeepInstalledTests
{
    [Theory]
    [InlineData(Objective.Minimize)]
    [InlineData(Objective.Maximize)]
    public void It_is_the_best_forest_that_keeps_every_installed_edge(Objective objective)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var graph = SmallGraphs.Any(random, 10);
            var forest = new DynamicForest(graph, objective, TestContext.Current.CancellationToken);
            var deleted = random.Next(graph.VertexCount);
            forest.Apply(new Change().DeleteVertex(deleted));
            var change = new Change().AddVertex().AddVertex();
            graph.AddVertices(2);
            for (var i = random.Next(8); i > 0; i--)
            {
                int u = random.Next(graph.VertexCount), v = random.Next(graph.VertexCount);
                var edge = graph[graph.AddEdge(u, v, random.Next(-2, 3))];
                change.AddEdge(edge.Source, edge.Target, edge.Weight);
            }

            var (repair, optimum) = forest.Ask(change, Strategy.KeepInstalled);

            List<Edge> installed = [.. forest.Snapshot().ForestEdges];
            List<Edge> inService =
                [.. graph.Edges().Where(edge => edge.Source != deleted && edge.Target != deleted).BestFirst(objective)];
            var expected = SmallGraphs.Greedy(graph.VertexCount, [.. installed, .. inService]).Forest;
            Assert.Equal(expected.Except(installed).OrderBy(edge => edge.Id), repair.Added.ToArray());
            Assert.Equal((0, graph.VertexCount - 1 - expected.Count), (repair.Removed.Length, repair.ComponentCount));
            Assert.Equal(
                (expected.Sum(edge => edge.Weight), repair.Cost - forest.Cost), (repair.Cost, repair.CostDelta));
            Assert.Equal(SmallGraphs.Greedy(graph.VertexCount, inService).Forest.Sum(edge => edge.Weight), optimum);
        }
    }

    [Fact]
    public void The_bound_holds_on_complete_metric_graphs()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int old = random.Next(1, 9), added = random.Next(1, 9);

            var (cost, optimum) = Insert(Metrics.Points(random, old + added), old);

            Assert.InRange(cost, optimum, optimum * Metrics.KeepBound(added));
        }
    }

    [Fact]
    public void Without_a_metric_the_ratio_grows_with_the_graph() =>
        Assert.Equal((400, 20), Insert(Metrics.Complete(21, (u, _) => u == 20 ? 1 : 21), old: 20));

    [Fact]
    public void One_new_hub_comes_as_close_to_twice_the_optimum_as_the_size_allows() =>
        Assert.Equal(((2 * 20) - 1, 20), Insert(Metrics.Complete(21, (u, _) => u == 20 ? 1 : 2), old: 20));

    /// <summary>The paper's figures 4 and 5: groups far apart, and a new star of paths between them.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void A_new_star_of_paths_brings_the_ratio_toward_three(int groups)
    {
        int old = 2 * groups, centre = old, next = old + 1;
        List<(int, int, double)> drawn = [];
        for (var group = 0; group < groups; group++)
        {
            drawn.AddRange(
                Enumerable.Range(0, groups).Select(step => (step == 0 ? centre : next + step - 1, next + step, 1.0)));
            next += groups;
            drawn.AddRange((next - 1, 2 * group, 0), (2 * group, (2 * group) + 1, 0));
        }

        var (cost, optimum) = Insert(Metrics.Closure(next, drawn), old);

        var k = next - old;
        Assert.Equal(3 - (3 / Math.Sqrt(k - 1)) + (1.0 / (k - 1)), cost / optimum, precision: 12);
    }

    [Fact]
    public void Any_other_change_is_refused()
    {
        var forest = new DynamicForest(new Graph(1), cancellationToken: TestContext.Current.CancellationToken);

        Assert.Throws<RepairException>(
            () => forest.Ask(new Change().AddVertex().DeleteVertex(0), Strategy.KeepInstalled));
    }

    /// <summary>Starts from the first vertices of a graph, and inserts the rest.</summary>
    private static (double Cost, double Optimum) Insert(Graph whole, int old)
    {
        var (graph, change) = (new Graph(old), new Change());
        for (var vertex = old; vertex < whole.VertexCount; vertex++)
        {
            change.AddVertex();
        }

        foreach (var (_, source, target, weight) in whole.Edges())
        {
            if (Math.Max(source, target) < old)
            {
                graph.AddEdge(source, target, weight);
            }
            else
            {
                change.AddEdge(source, target, weight);
            }
        }

        var (repair, optimum) = new DynamicForest(graph).Ask(change, Strategy.KeepInstalled);
        return (repair.Cost, optimum);
    }
}
