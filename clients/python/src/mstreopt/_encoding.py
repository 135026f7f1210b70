"""From the caller's types to protobuf's."""

import operator
import uuid
from collections.abc import Iterable
from typing import Any, Generic, TypeVar, cast

from ._backlog import Pending
from ._lazy import stored_fields
from ._model import Edge, EdgeRef, Event, Group, V, Vertex
from ._names import Names
from ._wire import vertex_what_if
from .v1 import events_pb2, graph_pb2, repairs_pb2

T = TypeVar("T")

# Told by identity, because a list may be an iterator or a NumPy array.
_UNSET: Any = Event().delete_vertices
_VERTEX_WHAT_IF = {"delete_vertices", "what_if"}


class Encoder(Generic[V]):
    def __init__(self, names: Names[V]) -> None:
        self._names = names
        self._name = names.name

    def event(self, event: Event[V]) -> Pending[Event[V]]:
        """Gives a commit its idempotency key, so every resend must use the same message."""
        if not isinstance(event, Event):
            raise TypeError(f"Expected an Event, such as Event(delete_vertices=[...]), not {event!r}.")
        if stored_fields(event).keys() == _VERTEX_WHAT_IF and event.what_if:
            return event, vertex_what_if(map(self._name, listed(event.delete_vertices))), True, False
        # Protobuf takes its time over each field that it is given, even an empty one.
        what_if, name = bool(event.what_if), self._name
        given: dict[str, Any] = {"what_if": what_if}
        edges: list[Any] = []
        if event.add_vertices is not _UNSET:
            given["add_vertices"] = [self._names.add(vertex) for vertex in listed(event.add_vertices)]
        if event.delete_vertices is not _UNSET:
            given["delete_vertices"] = [*map(name, listed(event.delete_vertices))]
        if event.restore_vertices is not _UNSET:
            given["restore_vertices"] = [*map(name, listed(event.restore_vertices))]
        if event.delete_edges is not _UNSET:
            edges += given.setdefault("delete_edges", self.edge_refs(event.delete_edges))
        if event.restore_edges is not _UNSET:
            edges += given.setdefault("restore_edges", self.edge_refs(event.restore_edges))
        if event.add_edges is not _UNSET:
            edges += given.setdefault("add_edges", [self._new_edge(*edge) for edge in event.add_edges])
        if event.set_weights is not _UNSET:
            changes = [events_pb2.WeightChange(edge=self._edge_ref(e), weight=w) for e, w in event.set_weights]
            given["set_weights"] = changes
            edges += [change.edge for change in changes]
        if event.add_dependencies is not _UNSET:
            given["add_dependencies"] = map(self.dependency, event.add_dependencies)
        if event.remove_dependencies is not _UNSET:
            given["remove_dependencies"] = map(self.dependency, event.remove_dependencies)
        if event.strategy:
            given["strategy"] = enum_name("STRATEGY", event.strategy)
        if event.expected_revision is not None:
            given["expected_revision"] = event.expected_revision
        if event.idempotency_key or not what_if:
            given["idempotency_key"] = event.idempotency_key or uuid.uuid4().hex
        if event.tag != "":
            given["tag"] = event.tag

        newer: dict[str, Any] = {}
        if event.with_cut_off:
            newer["with_cut_off"] = True
        if event.set_vertices is not _UNSET:
            newer["set_vertices"] = [*map(self.vertex, event.set_vertices)]
        if event.set_groups is not _UNSET:
            newer["set_groups"] = [*map(self.group, event.set_groups)]
        if event.delete_groups is not _UNSET:
            newer["delete_groups"] = [*listed(event.delete_groups, "groups")]
        if event.restore_groups is not _UNSET:
            newer["restore_groups"] = [*listed(event.restore_groups, "groups")]
        needs_network = bool(newer and any(newer.values()) or edges and any(edge.name for edge in edges))
        return event, events_pb2.Event(**given, **newer).SerializeToString(), what_if, needs_network

    def vertex(self, vertex: Vertex[V]) -> graph_pb2.Vertex:
        if not isinstance(vertex, Vertex):
            raise TypeError(f"Expected a Vertex, such as Vertex('Oslo', demand=3), not {vertex!r}.")
        at = vertex.position
        position = None if at is None else graph_pb2.Position(x=at.x, y=at.y, geographic=bool(at.geographic))
        return graph_pb2.Vertex(
            name=self._name(vertex.name), demand=vertex.demand, supply=bool(vertex.supply), position=position
        )

    def group(self, group: Group[V]) -> graph_pb2.Group:
        if not isinstance(group, Group):
            raise TypeError(f"Expected a Group, such as Group('duct', edges=[...]), not {group!r}.")
        vertices = map(self._name, listed(group.vertices))
        return graph_pb2.Group(name=group.name, vertices=vertices, edges=self.edge_refs(group.edges))

    def dependency(self, pair: tuple[V, V]) -> repairs_pb2.Dependency:
        vertex, needs = map(self._name, listed(pair))
        return repairs_pb2.Dependency(vertex=vertex, needs=needs)

    def edge_refs(self, edges: Iterable[EdgeRef[V]]) -> list[graph_pb2.EdgeRef]:
        return [*map(self._edge_ref, listed(edges, "edges"))]

    def _new_edge(self, source: V, target: V, weight: float, name: str = "") -> graph_pb2.NewEdge:
        return graph_pb2.NewEdge(source=self._name(source), target=self._name(target), weight=weight, name=name)

    def _edge_ref(self, edge: Any) -> graph_pb2.EdgeRef:
        if isinstance(edge, Edge):
            return graph_pb2.EdgeRef(id=edge.id)
        if isinstance(edge, str) and edge:
            return graph_pb2.EdgeRef(name=edge)
        if isinstance(edge, (tuple, list)) and len(edge) == 2:
            return graph_pb2.EdgeRef(source=self._name(edge[0]), target=self._name(edge[1]))
        try:
            return graph_pb2.EdgeRef(id=operator.index(cast(int, edge)))
        except TypeError:
            raise TypeError(f"Expected an Edge, its id, its name or a pair of vertices, not {edge!r}.") from None


def enum_name(prefix: str, choice: str) -> str:
    """Protobuf takes an enum value by its name: "max-distance" is SWAP_CRITERION_MAX_DISTANCE."""
    return f"{prefix}_{choice.upper().replace('-', '_')}"


def listed(items: Iterable[T], what: str = "vertices") -> Iterable[T]:
    # A string is a sequence too, and "12" would delete the vertices "1" and "2".
    if isinstance(items, str):
        raise TypeError(f"Expected a list of {what}, such as [{items!r}], not a string.")
    return items
