import asyncio
import copy
import dataclasses
import inspect
import os
import pickle
from collections.abc import Iterator
from pathlib import Path
from queue import SimpleQueue

import numpy
import pytest
import scipy.sparse
from scipy.sparse.csgraph import minimum_spanning_tree
from servers import Server

import mstreopt
from mstreopt import (
    Client, Columns, Event, FileOptions, Group, Position, UnknownGroupError, UnsupportedError, Vertex, aio
)

LINKS = [(1, 2, 1, "L1"), (2, 3, 2, "L2"), (3, 4, 3, "L3"), (4, 1, 4, "L4"), (4, 5, 5, "L5")]
DETAILS = [Vertex(1, supply=True, position=Position(0, 1)), Vertex(2, 20), Vertex(3, 30), Vertex(5, 50)]
DUCT = Group("duct", edges=["L1", "L3"])


@pytest.fixture
def grid(client):
    return client.upload(LINKS, details=DETAILS, groups=[DUCT])


@pytest.fixture(scope="module")
def release(tmp_path_factory) -> Iterator[Server]:
    if not (tool := os.environ.get("MSTREOPT_RELEASE")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This test needs MSTREOPT_RELEASE.")
    server = Server(tmp_path_factory.mktemp("release"), tool=["dotnet", tool])
    yield server
    server.stop()


def test_a_group_fails_and_the_session_says_who_is_dark(grid):
    outcome = grid.apply(Event(delete_groups=["duct"], with_cut_off=True))
    trouble = grid.graph(trouble_only=True)

    assert (outcome.cut_off_vertices, outcome.unserved, [edge.name for edge in outcome.added]) == ([2, 3], 50, ["L4"])
    assert [state.vertex for state in trouble.vertices] == DETAILS[1:3]
    assert [state.edge.name for state in trouble.edges] == ["L1", "L3"]
    assert grid.graph().groups == [Group("duct", [], [0, 2])]
    assert next(grid.watch(1)).outcome == outcome
    with pytest.raises(UnknownGroupError):
        grid.apply(Event(restore_groups=["dcut"]))


def test_groups_pairs_and_tolerances_are_ranked(grid):
    [group], [pair] = grid.impacts(groups=True), grid.pairs(1, edges=True)

    assert (group.group, group.unserved) == ("duct", 50)
    assert ([edge.name for edge in pair.edges], pair.unserved) == (["L1", "L4"], 100)
    assert [pair.vertices for pair in grid.pairs(splitting_only=True)] == [[2, 4]]
    assert [each.rival and each.rival.name for each in grid.tolerances()] == ["L4", "L4", "L4", "L3", None]


def test_an_outcome_is_a_value_whichever_fields_were_read(grid):
    def ask():
        return grid.apply(Event(delete_vertices=[2], what_if=True))

    assert pickle.loads(pickle.dumps(ask())) == copy.deepcopy(ask()) == dataclasses.replace(ask()) == ask()
    assert dataclasses.asdict(ask())["added"] == [{"id": 3, "source": 4, "target": 1, "weight": 4, "name": "L4"}]
    assert vars(ask()) == vars(dataclasses.replace(ask()))


def test_answers_become_tables(grid):
    asked = grid.what_ifs(Event(delete_vertices=[vertex], with_cut_off=True) for vertex in (4, 9, 2)).to_frame()

    assert asked.unserved.dropna().tolist() == [50, 20]
    assert asked.error.notna().tolist() == [False, True, False]
    assert grid.info().revision == 1
    assert grid.impacts(2).to_frame()[["vertex", "unserved"]].values.tolist() == [[1, 100], [4, 50]]
    assert grid.tree().to_frame().name.tolist() == ["L1", "L2", "L3", "L5"]
    assert str(grid.tolerances().to_frame().rival_id.dtype) == "Int64"
    assert "cost" in grid.impacts(0).to_frame().columns


def test_columns_and_sparse_matrices_agree_with_scipy(client):
    matrix = scipy.sparse.random(300, 300, density=0.01, random_state=1)
    cost = minimum_spanning_tree(matrix).sum()

    assert client.upload(matrix).info().cost == pytest.approx(cost)
    columns = client.upload(Columns(matrix.row, matrix.col, matrix.data))
    assert columns.info().cost == pytest.approx(cost)
    assert type(columns.tree()[0].source) is int
    with pytest.raises(ValueError, match="Edge 1, from 2 to 3, weighs nan"):
        client.upload(Columns(numpy.array([1, 2]), numpy.array([2, 3]), numpy.array([1, numpy.nan])))


def test_a_file_brings_its_columns_and_its_warnings(client, tmp_path: Path):
    (tmp_path / "links.csv").write_text("from,to,cost,cable,duct\na,b,1,L1,x\nb,A,2,L2,x\n")

    session = client.upload_file(tmp_path / "links.csv", FileOptions(edge_name="cable", group="duct"))

    assert [edge.name for edge in session.apply(Event(delete_groups=["x"])).removed] == ["L1", "L2"]
    assert "are two vertices" in session.warnings[0]


def test_a_lone_event_does_not_wait_for_a_batch(grid):
    events: SimpleQueue = SimpleQueue()
    replies = grid.stream(iter(events.get, None))
    for vertex, cost in (5, 6), (2, 12):
        events.put(Event(delete_vertices=[vertex], what_if=True))
        assert next(replies).outcome.cost == cost
    events.put(None)
    assert list(replies) == []


def test_the_release_gets_single_events_and_nothing_that_it_would_ignore(release, client):
    events = [Event(set_weights=[(n % 5, n % 7)], what_if=n % 3 == 0) for n in range(300)]
    with Client(release.address) as old:
        plain = [link[:3] for link in LINKS]
        session = old.upload(plain)
        assert list(session.stream(events)) == list(client.upload(plain).stream(events))

        before = session.info()
        with pytest.raises(UnsupportedError):
            session.apply(Event(delete_vertices=[1], delete_groups=["duct"]))
        with pytest.raises(UnsupportedError):
            old.upload(LINKS)
        assert list(old.sessions()) == [before]


@pytest.mark.parametrize("name", ["Client", "Session"])
def test_asyncio_has_the_same_methods(name):
    def methods(kind):
        return {n: list(inspect.signature(f).parameters) for n, f in inspect.getmembers(kind) if n[0] != "_"}

    assert methods(getattr(aio, name)) == methods(getattr(mstreopt, name))


def test_asyncio_gets_the_same_answers(server, grid):
    async def events():
        yield Event(delete_groups=["duct"])

    async def ask():
        async with aio.Client(server.address) as client:
            session = await client.upload(LINKS, details=DETAILS, groups=[DUCT])
            [asked] = await session.what_ifs(events())
            return asked, await session.impacts(), await session.pairs(), await session.tolerances()

    [asked] = grid.what_ifs([Event(delete_groups=["duct"])])
    assert asyncio.run(ask()) == (asked, grid.impacts(), grid.pairs(), grid.tolerances())


def test_asyncio_resends_through_a_restart(server, grid):
    async def stream():
        async with aio.Client(server.address) as client:
            session, revisions = client.session(grid.id), []
            async for reply in session.stream([Event(add_edges=[("1", "3", 9)])] * 3000):
                revisions.append(reply.outcome.revision)
                if len(revisions) == 300:
                    server.stop()
                    restart = asyncio.create_task(asyncio.to_thread(server.start))
            await restart
            commit = await anext(session.watch(3000))
            return revisions, commit.outcome.new_edge_ids

    assert asyncio.run(stream()) == (list(range(2, 3002)), [3004])


def test_an_event_shows_every_field_whichever_were_given():
    event = Event(delete_vertices=["a"], what_if=True)
    spelt_out = Event(**{field.name: field.default for field in dataclasses.fields(Event)} | vars(event))

    assert list(vars(event)) == [field.name for field in dataclasses.fields(Event)]
    assert (vars(event)["delete_vertices"], vars(event)["tag"]) == (["a"], "")
    assert pickle.loads(pickle.dumps(event)) == copy.deepcopy(event) == copy.copy(event) == spelt_out == event
    assert dataclasses.replace(event, tag="t") != event
    with pytest.raises(TypeError, match="delete_vertex"):
        Event(delete_vertex="a")
    with pytest.raises(dataclasses.FrozenInstanceError):
        event.tag = "t"
