using MstReopt.Core.Graphs;

namespace MstReopt.Core.Tests.Repairs;

/// <summary>Graphs full of ties, loops, parallel edges and cut vertices, and plain ways to measure them.</summary>
internal static class SmallGraphs
{
    public static Graph Of(int vertexCount, params IEnumerable<(int Source, int Target, double Weight)> edges)
    {
        var graph = new Graph(vertexCount);
        foreach (var (source, target, weight) in edges)
        {
            graph.AddEdge(source, target, weight);
        }

        return graph;
    }

    /// <summary>
    /// A tree, bushy or stringy, and some more edges, with whole weights from <paramref name="lightest"/> up.
    /// </summary>
    public static Graph Connected(Random random, int maxVertices, int lightest = 0)
    {
        var count = random.Next(1, maxVertices + 1);
        var reach = random.GetItems([1, 2, 4, count], 1)[0];
        var weights = random.GetItems([1, 2, 10, 1000], 1)[0];
        var names = Enumerable.Range(0, count).ToArray();
        random.Shuffle(names);
        (int U, int V)[] ends =
        [
            .. Enumerable.Range(1, count - 1).Select(i => (names[i], names[random.Next(Math.Max(0, i - reach), i)])),
            .. Enumerable.Range(0, random.Next(2 * count)).Select(_ => (random.Next(count), random.Next(count))),
        ];
        random.Shuffle(ends);
        var floor = lightest + random.Next(2);
        return Of(count, ends.Select(edge => (edge.U, edge.V, (double)(floor + random.Next(weights)))));
    }

    /// <summary>Often several components, and negative weights.</summary>
    public static Graph Any(Random random, int maxVertices)
    {
        var whole = Connected(random, maxVertices, lightest: -2);
        return Of(
            whole.VertexCount,
            whole.Edges().Where(_ => random.Next(5) > 0).Select(e => (e.Source, e.Target, e.Weight)));
    }

    public static IEnumerable<Edge> Edges(this Graph graph) =>
        Enumerable.Range(0, graph.EdgeCount).Select(id => graph[id]);

    /// <summary>
    /// Takes each edge in the given order unless it closes a cycle. Also labels each vertex with its tree.
    /// </summary>
    public static (List<Edge> Forest, int[] Labels) Greedy(int vertexCount, IEnumerable<Edge> edges)
    {
        var labels = Enumerable.Range(0, vertexCount).ToArray();
        var forest = new List<Edge>();
        foreach (var edge in edges.Where(edge => labels[edge.Source] != labels[edge.Target]))
        {
            forest.Add(edge);
            labels.AsSpan().Replace(labels[edge.Source], labels[edge.Target]);
        }

        return (forest, labels);
    }

    public static IEnumerable<Edge> BestFirst(this IEnumerable<Edge> edges, Objective objective = Objective.Minimize) =>
        edges.OrderBy(edge => objective == Objective.Minimize ? edge.Weight : -edge.Weight).ThenBy(edge => edge.Id);

    public static IEnumerable<Edge> Without(this IEnumerable<Edge> edges, HashSet<int> vertices) =>
        edges.Where(edge => !vertices.Contains(edge.Source) && !vertices.Contains(edge.Target));

    public static int[] Ids(this IEnumerable<Edge> edges) => [.. edges.Select(edge => edge.Id).Order()];
}
