"""NetworkX reads the forests that the tool writes, and the tool reads the graphs that NetworkX writes."""

import json
import math
import os
import random
import shlex
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import pytest

NAMES = ["007", "7", "9007199254740993", "=1+1", "Köln", "a&b<c>", "O'Hare", "😀", "x,y"]


def sample(names: list[str]) -> nx.MultiGraph:
    """Has loops, parallel edges, ties, negative weights, and a vertex with no edge."""
    rng = random.Random(1)
    graph = nx.MultiGraph()
    for name in names:
        graph.add_node(name, lon=rng.uniform(-180, 180), lat=rng.uniform(-90, 90))
    for _ in range(30):
        graph.add_edge(*rng.choices(names[1:], k=2), weight=rng.choice([0, 1, -2, 1e-8, rng.uniform(-5, 5)]))
    return graph


def cost(graph: nx.Graph) -> float:
    return math.fsum(weight for _, _, weight in nx.minimum_spanning_tree(graph).edges(data="weight"))


def analyze(path: Path, *options: str) -> Any:
    command = [*shlex.split(os.environ["MSTREOPT"]), "analyze", str(path), "--output", "json", *options]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=120).stdout)["session"]


def write_json(graph: nx.Graph, path: Path) -> None:
    path.write_text(json.dumps(nx.node_link_data(graph)))


def read_json(path: Path) -> nx.Graph:
    # As the docs say: NetworkX looks under "links" by itself before version 3.6, and must be told to since.
    is_recent = tuple(int(part) for part in nx.__version__.split(".")[:2]) >= (3, 6)
    return nx.node_link_graph(json.loads(path.read_text()), **({"edges": "links"} if is_recent else {}))


@pytest.mark.parametrize("name, read", [("tree.graphml", nx.read_graphml), ("tree.json", read_json)])
def test_networkx_finds_the_same_cost(tmp_path: Path, name: str, read: Callable[[Path], nx.Graph]) -> None:
    graph = sample([*NAMES, 'say "hi"', "two\nlines"])
    write_json(graph, tmp_path / "graph.json")

    session = analyze(tmp_path / "graph.json", "--tree", str(tmp_path / name))
    forest = read(tmp_path / name)

    assert nx.is_forest(forest)
    assert dict(forest.nodes(data=True)) == dict(graph.nodes(data=True))
    assert forest.number_of_edges() == len(graph) - nx.number_connected_components(graph)
    assert cost(forest) == cost(graph) == session["cost"]


@pytest.mark.filterwarnings("ignore:Node attribute")
@pytest.mark.parametrize(
    "write", [nx.write_graphml_xml, nx.write_gml, write_json, nx.write_pajek, nx.write_edgelist,
              nx.write_weighted_edgelist])
def test_the_tool_reads_what_networkx_writes(tmp_path: Path, write: Callable[[nx.Graph, Path], None]) -> None:
    graph = sample(NAMES)
    graph.remove_node(NAMES[0])
    write(graph, tmp_path / "graph")

    session = analyze(tmp_path / "graph")

    assert (session["vertexCount"], session["edgeCount"]) == (len(graph), graph.number_of_edges())
    assert session["cost"] == cost(graph)
