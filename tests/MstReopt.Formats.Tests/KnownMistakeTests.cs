using MstReopt.Core.Dynamic;

namespace MstReopt.Formats.Tests;

/// <summary>Cases that other graph libraries got wrong, from the file to the forest.</summary>
public sealed class KnownMistakeTests
{
    [Theory]
    [InlineData("a,b,0\nb,c,1\nc,a,1", 1, new[] { 0, 1 })]
    [InlineData("a,b,1e-8\nb,c,1e-8\nc,a,1e-8", 2e-8, new[] { 0, 1 })]
    [InlineData("a,b,-1\nb,c,-2\nc,a,-3", -5, new[] { 1, 2 })]
    [InlineData("a,b,7\nb,c,7\nc,a,7", 14, new[] { 0, 1 })]
    [InlineData("graph [ node [ id 1 ] ]", 0, new int[0])]
    [InlineData("graph [ edge [ source 1 target 2 weight 6.87E-4 ] ]", 6.87e-4, new[] { 0 })]
    [InlineData("%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 4", 4, new[] { 0 })]
    [InlineData("%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 4", 4, new[] { 0 })]
    public void The_forest_is_right(string file, double cost, int[] edges)
    {
        var forest = new DynamicForest(Read(file).Graph).Snapshot();

        Assert.Equal((cost, 1), (forest.Cost, forest.ComponentCount));
        Assert.Equal(edges, forest.ForestEdges.Select(edge => edge.Id));
    }

    [Theory]
    [InlineData("a,b,1\nb,c,NaN", "Line 2: the weight 'NaN' of edge 1 ('b' to 'c') is not a finite number")]
    [InlineData("graph [\nedge [ source 1 target 2 weight foobar ] ]", "Line 2: the weight 'foobar' of edge 0")]
    public void A_bad_weight_names_its_edge(string file, string message) => Assert.StartsWith(message, Refusal(file));

    [Fact]
    public void A_parallel_edge_stands_in_for_the_lighter_one()
    {
        var forest = new DynamicForest(Read("a,b,3\na,b,5").Graph);

        Assert.Equal(3, forest.Cost);
        Assert.Equal(5, forest.Apply(new Change().DeleteEdge(0)).Cost);
    }

    [Theory]
    [InlineData("coordinate real general\n2 2 2\n1 2 5\n2 1 5")]
    [InlineData("array real general\n2 2\n0\n5\n5\n0")]
    public void A_mirrored_general_matrix_is_one_bridge(string matrix)
    {
        var graph = Read($"%%MatrixMarket matrix {matrix}").Graph;

        Assert.Equal(1, graph.EdgeCount);
        Assert.Equal(2, new DynamicForest(graph).WhatIf(new Change().DeleteEdge(0)).ComponentCount);
    }

    [Fact]
    public void A_path_of_a_million_vertices_is_all_bridges()
    {
        var file = string.Concat(Enumerable.Range(1, 999_999).Select(vertex => $"{vertex - 1} {vertex}\n"));

        var impacts = new DynamicForest(Read(file).Graph).Snapshot().RankEdgeFailures(CancellationToken.None);

        Assert.Equal(999_999, impacts.Count(impact => impact.ComponentCount == 2));
    }
}
