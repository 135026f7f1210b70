namespace MstReopt.Core.Cascades;

/// <summary>
/// Divides the vertices that are needed into chains, in which each vertex needs the one before. The cascades of a chain
/// lie one inside the other.
/// </summary>
/// <remarks>
/// A chain goes on to the dependent with the largest cascade. Where no vertex has two needs, these are the heavy paths
/// of a forest, so a vertex falls with O(log n) chains. Elsewhere the sizes are only estimates.
/// </remarks>
internal sealed class DependencyChains
{
    private readonly Dependency[] _dependencies;
    private readonly int[] _start;
    private readonly int[] _dependents;
    private readonly bool[] _isListed;

    /// <param name="dependencies">In the order of <see cref="DependencyGraph.ToArray"/>.</param>
    public DependencyChains(int vertexCount, Dependency[] dependencies)
    {
        (_dependencies, _isListed) = (dependencies, new bool[vertexCount]);
        (_start, _dependents) = (new int[vertexCount + 1], new int[dependencies.Length]);

        // Each entry is first the end of its list, and is moved to the start as the list fills backward.
        Array.ForEach(dependencies, dependency => _start[dependency.Needs]++);
        for (var vertex = 1; vertex <= vertexCount; vertex++)
        {
            _start[vertex] += _start[vertex - 1];
        }

        Array.ForEach(dependencies, dependency => _dependents[--_start[dependency.Needs]] = dependency.Vertex);
    }

    public bool IsNeeded(int vertex) => _start[vertex] < _start[vertex + 1];

    public IEnumerable<List<int>> All()
    {
        var claims = Claims();
        var taken = new bool[_isListed.Length];
        var inOrder = _dependencies.SelectMany(dependency => (int[])[dependency.Needs, dependency.Vertex]);
        foreach (var first in inOrder.Where(IsFree))
        {
            List<int> chain = [];
            for (var vertex = first; vertex >= 0; vertex = Heir(vertex))
            {
                chain.Add(vertex);
                taken[vertex] = true;
            }

            yield return chain;
        }

        bool IsFree(int vertex) => IsNeeded(vertex) && !taken[vertex];

        int Heir(int vertex)
        {
            var heir = -1;
            foreach (var dependent in Dependents(vertex))
            {
                if (IsFree(dependent) && (heir < 0 || claims[dependent].CompareTo(claims[heir]) > 0))
                {
                    heir = dependent;
                }
            }

            return heir;
        }
    }

    /// <summary>
    /// All that falls with the first vertex of a chain, in an order in which the first <c>Counts[i]</c> are what falls
    /// with its vertex i. Both include the vertex itself.
    /// </summary>
    public (List<int> Lost, int[] Counts) Cascades(List<int> chain)
    {
        List<int> lost = [];
        var counts = new int[chain.Count];
        for (int link = chain.Count - 1, next = 0; link >= 0; link--)
        {
            for (List(chain[link]); next < lost.Count; next++)
            {
                foreach (var dependent in Dependents(lost[next]))
                {
                    List(dependent);
                }
            }

            counts[link] = lost.Count;
        }

        lost.ForEach(vertex => _isListed[vertex] = false);
        return (lost, counts);

        void List(int vertex)
        {
            if (!_isListed[vertex])
            {
                _isListed[vertex] = true;
                lost.Add(vertex);
            }
        }
    }

    private ReadOnlySpan<int> Dependents(int vertex) => _dependents.AsSpan(_start[vertex].._start[vertex + 1]);

    /// <summary>
    /// How many fall with each vertex, counted once for each way that leads to them. Where that comes to more than all
    /// the vertices, the longest way decides.
    /// </summary>
    private (int Fallen, int Height)[] Claims()
    {
        var claims = new (int Fallen, int Height)[_isListed.Length];
        for (var i = _dependencies.Length - 1; i >= 0; i--)
        {
            var below = claims[_dependencies[i].Vertex];
            ref var claim = ref claims[_dependencies[i].Needs];
            claim.Fallen = Math.Min(claim.Fallen + below.Fallen + 1, claims.Length);
            claim.Height = Math.Max(claim.Height, below.Height + 1);
        }

        return claims;
    }
}
