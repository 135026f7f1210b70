using MstReopt.Core.Cascades;
using MstReopt.Core.Collections;
using MstReopt.Core.Dynamic;
using MstReopt.Core.Graphs;
using MstReopt.Core.Tests.Repairs;

namespace MstReopt.Core.Tests.Cascades;

public sealed class CascadeTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Events_match_the_rules_and_a_reloaded_layer_gives_the_same_lists()
    {
        for (var seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            var graph = SmallGraphs.Any(random, 12);
            var forest = new DynamicForest(graph, cancellationToken: Cancellation);
            var layer = new CascadeLayer();
            var model = new DependencyModel([], []);
            for (var step = 0; step < 40; step++)
            {
                model = CheckEvent(random, graph, forest, layer, model);

                var snapshot = layer.Snapshot();
                Assert.True(model.Dependencies.SetEquals(snapshot.Dependencies));
                Assert.True(model.Dependencies.SetEquals(layer.Graph.ToArray()));
                Assert.Equal(model.OutOfService.Except(model.Deleted).Order(), snapshot.Fallen.ToArray());
                Assert.Equal(model.OutOfService.Order(), forest.Snapshot().DeletedVertices.ToArray());
            }
        }
    }

    [Fact]
    public void A_long_chain_falls_in_order_with_no_stack()
    {
        const int Size = 100_000;
        var chain = Enumerable.Range(0, Size - 1).Select(vertex => new Dependency(vertex, vertex + 1));
        var (layer, forest) = Load(new Graph(Size), new DependencyModel([.. chain], []));

        using var cascade = layer.Begin(forest, new Change().DeleteVertex(Size - 1), [], []);

        Assert.Equal(Enumerable.Range(0, Size).Reverse(), cascade.Fallen);
    }

    [Fact]
    public void A_dependency_on_an_unknown_vertex_is_refused()
    {
        var (layer, forest) = Load(new Graph(2), new DependencyModel([], []));

        Assert.Throws<ArgumentOutOfRangeException>(() => layer.Begin(forest, new Change(), [new(0, 1), new(1, 2)], []));
        Assert.Equal(0, layer.Count);
    }

    private static DependencyModel CheckEvent(
        Random random, Graph graph, DynamicForest forest, CascadeLayer layer, DependencyModel before)
    {
        var vertices = Enumerable.Range(0, graph.VertexCount).ToArray();
        int[] deleted = random.GetItems(vertices, random.Next(2)), restored = random.GetItems(vertices, random.Next(4));
        var added = Pairs(random, graph.VertexCount, random.Next(3));
        Dependency[] removed =
        [
            .. before.Dependencies.Where(_ => random.Next(10) == 0),
            .. Pairs(random, graph.VertexCount, random.Next(2)),
        ];
        var change = new Change();
        Array.ForEach(deleted, vertex => change.DeleteVertex(vertex));
        Array.ForEach(restored, vertex => change.RestoreVertex(vertex));
        var after = new DependencyModel(
            [.. before.Dependencies.Except(removed), .. added], [.. before.Deleted.Except(restored), .. deleted]);
        if (after.HasCycle || deleted.Intersect(restored).Any() || added.Intersect(removed).Any())
        {
            Assert.ThrowsAny<ArgumentException>(() => layer.Begin(forest, change, added, removed));
            return before;
        }

        var commit = random.Next(3) > 0;
        var (otherLayer, otherForest) = Load(graph, before);
        using var reloaded = otherLayer.Begin(otherForest, change, added, removed);
        using var cascade = layer.Begin(forest, change, added, removed);
        var repair = commit ? forest.Apply(cascade.Change) : forest.WhatIf(cascade.Change);
        if (commit)
        {
            cascade.Commit();
        }

        Assert.Equal(after.OutOfService.Except(before.OutOfService).Order(), cascade.Fallen.Order());
        Assert.Equal(before.OutOfService.Except(after.OutOfService).Order(), cascade.Returned.Order());
        Assert.True(after.IsInOrder(cascade.Fallen) && after.IsInOrder(cascade.Returned));
        Assert.Equal([.. reloaded.Fallen, .. reloaded.Returned], cascade.Fallen.Concat(cascade.Returned));
        var optimal = SmallGraphs.Greedy(graph.VertexCount, graph.Edges().Without(after.OutOfService).BestFirst());
        Assert.Equal(optimal.Forest.Sum(edge => edge.Weight), repair.Cost);
        Assert.Equal(
            !before.Dependencies.SetEquals(after.Dependencies) || !before.Deleted.SetEquals(after.Deleted),
            cascade.Changed);
        return commit ? after : before;
    }

    private static Dependency[] Pairs(Random random, int vertexCount, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Dependency(random.Next(vertexCount), random.Next(vertexCount)))];

    private static (CascadeLayer Layer, DynamicForest Forest) Load(Graph graph, DependencyModel model)
    {
        var deleted = new BitSet();
        model.Deleted.ToList().ForEach(deleted.Flip);
        var layer = new CascadeLayer(model.Dependencies, deleted);
        return (layer, new DynamicForest(graph, Objective.Minimize, deleted, new BitSet(), Cancellation));
    }
}
