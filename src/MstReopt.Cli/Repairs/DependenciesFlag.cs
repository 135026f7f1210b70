using System.CommandLine;
using MstReopt.Cli.Terminal;
using MstReopt.Core.Cascades;
using MstReopt.Formats;

namespace MstReopt.Cli.Repairs;

/// <summary><c>--dependencies</c>: a table in which the vertex of the first column needs that of the second.</summary>
internal sealed class DependenciesFlag : Option<string?>
{
    private static readonly (string, string)[] Titles =
    [
        ("vertex", "needs"), ("vertex", "depends_on"), ("node", "needs"), ("node", "depends_on"),
        ("dependent", "dependency"), ("consumer", "provider"), ("child", "parent"),
    ];

    public DependenciesFlag()
        : base("--dependencies")
    {
        HelpName = "FILE";
        Description = "A table of two columns: a vertex, and one that it needs and falls with";
    }

    /// <summary>
    /// The network with a note on the table, and the dependencies, checked for unknown names and cycles.
    /// </summary>
    public static (Network Network, Dependency[] Dependencies) Resolve(NameTable? table, Network network)
    {
        if (table is null)
        {
            return (network, []);
        }

        List<string> notes = [.. network.Notes];
        var names = network.Names;
        var rows = table.Resolve(names, notes);
        var graph = Refusals.Naming(
            names, () => new DependencyGraph(rows.Select(row => new Dependency(row.First, row.Second))));

        // An example shows at once when the columns are the wrong way round.
        notes.Add(rows is [var (vertex, need), ..]
            ? $"Read {Figures.Count(graph.Count, "dependency", "dependencies")}, "
                + $"such as that {InertText.Quote(names[vertex])} needs {InertText.Quote(names[need])}."
            : "The table of dependencies is empty.");
        return (network with { Notes = notes }, graph.ToArray());
    }

    public NameTable? Read(ParseResult parsed, string graphPath, CancellationToken cancellation) =>
        NameTable.Read(parsed, this, graphPath, Titles, cancellation);
}
