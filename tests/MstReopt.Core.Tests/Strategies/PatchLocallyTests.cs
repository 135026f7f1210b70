using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Core.Strategies;
using MstReopt.Core.Tests.Repairs;

namespace MstReopt.Core.Tests.Strategies;

public sealed class PatchLocallyTests
{
    [Fact]
    public void On_complete_metric_graphs_it_gives_a_local_tree_within_the_bound()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            var graph = Metrics.Points(random, random.Next(2, 20));
            var deleted =
                random.GetItems([.. Enumerable.Range(1, graph.VertexCount - 1)], random.Next(1, graph.VertexCount));
            var before = SmallGraphs.Greedy(graph.VertexCount, graph.Edges().BestFirst()).Forest;

            var (repair, optimum) = Delete(graph, deleted);

            List<Edge> after = [.. before.Except(repair.Removed.ToArray()), .. repair.Added];
            Assert.Equal(before.Where(Lost).OrderBy(edge => edge.Id), repair.Removed.ToArray());
            Assert.DoesNotContain(after, Lost);
            Assert.Equal(after, SmallGraphs.Greedy(graph.VertexCount, after).Forest);
            Assert.Equal((graph.VertexCount - deleted.Distinct().Count() - 1, 1), (after.Count, repair.ComponentCount));
            Assert.Equal(after.Sum(edge => edge.Weight), repair.Cost);
            Assert.Equal(
                SmallGraphs.Greedy(graph.VertexCount, graph.Edges().Where(e => !Lost(e)).BestFirst())
                    .Forest.Sum(e => e.Weight), optimum);

            var throughHoles = Metrics.PathsThroughHoles(repair.Removed.ToArray(), deleted);
            Assert.All(repair.Added.ToArray(), edge => Assert.Contains((edge.Source, edge.Target), throughHoles.Keys));
            Assert.InRange(repair.Cost, optimum, optimum * Metrics.PatchBound(throughHoles));

            bool Lost(Edge edge) => deleted.Contains(edge.Source) || deleted.Contains(edge.Target);
        }
    }

    /// <summary>
    /// The paper's figure 6: the hub's neighbours are far apart, and the leaves behind them are close.
    /// </summary>
    [Fact]
    public void Without_a_metric_the_ratio_grows_with_the_graph()
    {
        const int Arms = 10, Size = 2 * Arms;
        var graph = Metrics.Complete(Size + 1, (u, v) =>
            (v == 0 && u <= Arms) || (v > 0 && u == v + Arms) ? 1 : v > Arms ? 2 : Size);

        var (repair, optimum) = Delete(graph, 0);

        Assert.Equal((Arms + ((Arms - 1) * Size), Arms + ((Arms - 1) * 2)), (repair.Cost, optimum));
    }

    /// <summary>
    /// The paper's figure 11: the survivors lie on a line, and the deleted star's arms alternate between its halves.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_deleted_star_of_paths_meets_the_bound_exactly(int armLength)
    {
        int half = (2 * armLength) + 1, survivors = 2 * half, centre = survivors, next = centre + 1;
        List<(int, int, double)> drawn = [];
        for (var arm = 0; arm < survivors; arm++)
        {
            int[] path = [centre, .. Enumerable.Range(next, armLength - 1), (arm / 2) + (arm % 2 * half)];
            drawn.AddRange(path.Zip(path.Skip(1), (u, v) => (u, v, 1.0)));
            next += armLength - 1;
        }

        drawn.AddRange(Enumerable.Range(1, survivors - 1).Select(vertex => (vertex - 1, vertex, 1.0)));

        var (repair, optimum) = Delete(Metrics.Closure(next, drawn), [.. Enumerable.Range(centre, next - centre)]);

        Assert.Equal(2 * armLength, repair.Cost / optimum);
    }

    [Fact]
    public void The_rim_goes_depth_first()
    {
        // The hole is 0 and 1, with 2 and 5 at the first and 3 and 4 at the second. Breadth first would need 5 to 3.
        var graph = SmallGraphs.Of(
            6, (0, 2, 1), (0, 1, 1), (0, 5, 1), (1, 3, 1), (1, 4, 1), (2, 3, 5), (3, 4, 5), (4, 5, 9), (5, 2, 5));

        Assert.Equal([5, 6, 8], Delete(graph, 0, 1).Repair.Added.ToArray().Ids());
    }

    [Theory]
    [InlineData(Objective.Minimize, 1)]
    [InlineData(Objective.Maximize, -1)]
    public void One_missing_edge_of_the_ring_is_not_needed_and_the_best_parallel_edge_is_taken(
        Objective objective, int sign)
    {
        var graph =
            SmallGraphs.Of(4, (0, 1, 0), (0, 2, 0), (0, 3, 0), (1, 2, sign * 7), (2, 3, sign * 5), (2, 1, sign * 6));
        var forest = new DynamicForest(graph, objective, TestContext.Current.CancellationToken);

        Assert.Equal(
            [4, 5], forest.Ask(new Change().DeleteVertex(0), Strategy.PatchLocally).Repair.Added.ToArray().Ids());
    }

    [Fact]
    public void A_patch_that_needs_an_edge_out_of_service_names_it()
    {
        var forest = new DynamicForest(
            SmallGraphs.Of(3, (0, 1, 1), (0, 2, 1), (1, 2, 5)), default, TestContext.Current.CancellationToken);
        forest.Apply(new Change().DeleteEdge(2));

        var refusal =
            Assert.Throws<RepairException>(() => forest.Ask(new Change().DeleteVertex(0), Strategy.PatchLocally));

        Assert.Equal(RepairFault.MissingEdge, refusal.Fault);
        Assert.Contains("between 1 and 2", refusal.Message, StringComparison.Ordinal);
    }

    private static (Repair Repair, double Optimum) Delete(Graph graph, params int[] vertices) =>
        new DynamicForest(graph)
        .Ask(vertices.Aggregate(new Change(), (change, vertex) => change.DeleteVertex(vertex)), Strategy.PatchLocally);
}
