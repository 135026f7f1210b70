"""From protobuf's types to the caller's."""

from collections.abc import Iterable
from typing import Any, Generic

from ._errors import from_rejection
from ._lazy import set_source
from ._model import (
    Commit,
    Edge,
    EdgeRef,
    EdgeState,
    Event,
    Group,
    Impact,
    Outcome,
    PairImpact,
    Position,
    Reply,
    SessionInfo,
    Swap,
    Tolerance,
    V,
    Vertex,
    VertexState,
)
from ._names import Names
from .v1 import events_pb2, forest_pb2, graph_pb2, network_pb2, pairs_pb2, sessions_pb2, swaps_pb2, tolerances_pb2

# The objects of a stream's replies get all their fields at once, in a third of the time that `__init__` takes.
_new: Any = object.__new__
_set = object.__setattr__
_parse_response = events_pb2.StreamEventsResponse.FromString


class Decoder(Generic[V]):
    def __init__(self, names: Names[V]) -> None:
        self._vertex = names.vertex
        self._find: Any = names.find

    def edge(self, edge: graph_pb2.Edge) -> Edge[V]:
        return self.edges((edge,))[0]

    def edges(self, edges: Iterable[graph_pb2.Edge]) -> list[Edge[V]]:
        find, decoded = self._find, []
        for wire in edges:
            u, v, edge = wire.source, wire.target, _new(Edge)
            _set(edge, "__dict__", {
                "id": wire.id, "source": find(u, u), "target": find(v, v), "weight": wire.weight, "name": wire.name,
            })
            decoded.append(edge)
        return decoded

    def outcome(self, wire: events_pb2.Outcome) -> Outcome[V]:
        outcome: Outcome[V] = _new(Outcome)
        set_source(outcome, (self._outcome_field, wire))
        return outcome

    def reply(self, event: Event[V], encoded: bytes) -> Reply[V]:
        response = _parse_response(encoded)
        if response.HasField("rejection"):
            return Reply(event, from_rejection(response.rejection), None)
        reply: Reply[V] = _new(Reply)
        _set(reply, "__dict__", {"event": event, "error": None, "_outcome": self.outcome(response.outcome)})
        return reply

    def commit(self, response: events_pb2.WatchSessionResponse) -> Commit[V]:
        return Commit(self._event(response.event), self.outcome(response.outcome))

    def impact(self, impact: forest_pb2.Impact) -> Impact[V]:
        return Impact(
            vertex=self._vertex(impact.vertex) if impact.HasField("vertex") else None,
            edge=self.edge(impact.edge) if impact.HasField("edge") else None,
            group=impact.group if impact.HasField("group") else None,
            **self._damage(impact),
        )

    def pair(self, pair: pairs_pb2.PairImpact) -> PairImpact[V]:
        return PairImpact(vertices=self._vertices(pair.vertices), edges=self.edges(pair.edges), **self._damage(pair))

    def tolerance(self, wire: tolerances_pb2.Tolerance) -> Tolerance[V]:
        rival = self.edge(wire.rival) if wire.HasField("rival") else None
        return Tolerance(edge=self.edge(wire.edge), in_forest=wire.in_forest, rival=rival, standby_for=wire.standby_for)

    def swap(self, swap: swaps_pb2.SwapEdge) -> Swap[V]:
        replacement = self.edge(swap.replacement) if swap.HasField("replacement") else None
        return Swap(self.edge(swap.failed), replacement, swap.value)

    def vertex_state(self, state: network_pb2.VertexState) -> VertexState[V]:
        vertex = self._details(state.vertex)
        return VertexState(vertex=vertex, deleted=state.deleted, in_service=state.in_service, served=state.served)

    def edge_state(self, state: network_pb2.EdgeState) -> EdgeState[V]:
        edge = self.edge(state.edge)
        return EdgeState(edge=edge, deleted=state.deleted, in_service=state.in_service, in_forest=state.in_forest)

    def group(self, group: graph_pb2.Group) -> Group[V]:
        return Group(group.name, self._vertices(group.vertices), [*map(self._edge_ref, group.edges)])

    def dependencies(self, pairs: Iterable[Any]) -> list[tuple[V, V]]:
        return [(self._vertex(pair.vertex), self._vertex(pair.needs)) for pair in pairs]

    def _outcome_field(self, wire: events_pb2.Outcome, name: str) -> Any:
        value = getattr(wire, name)
        if name == "added" or name == "removed":
            return self.edges(value[:])
        if name in ("fallen", "returned", "cut_off_vertices"):
            return self._vertices(value)
        if name == "optimal_cost":
            return value if wire.HasField("optimal_cost") else None
        return list(value) if name == "new_edge_ids" else value

    def _damage(self, impact: forest_pb2.Impact | pairs_pb2.PairImpact) -> dict[str, Any]:
        return dict(
            cost=impact.cost,
            cost_delta=impact.cost_delta,
            component_count=impact.component_count,
            cut_off=impact.cut_off,
            unserved=impact.unserved,
            fallen_count=impact.fallen_count,
            added=self.edges(impact.added),
            truncated=impact.truncated,
        )

    def _event(self, event: events_pb2.Event) -> Event[V]:
        return Event(
            tag=event.tag,
            delete_vertices=self._vertices(event.delete_vertices),
            delete_edges=[*map(self._edge_ref, event.delete_edges)],
            restore_vertices=self._vertices(event.restore_vertices),
            restore_edges=[*map(self._edge_ref, event.restore_edges)],
            add_vertices=self._vertices(event.add_vertices),
            add_edges=[*map(self._new_edge, event.add_edges)],
            set_weights=[(self._edge_ref(change.edge), change.weight) for change in event.set_weights],
            add_dependencies=self.dependencies(event.add_dependencies),
            remove_dependencies=self.dependencies(event.remove_dependencies),
            expected_revision=event.expected_revision if event.HasField("expected_revision") else None,
            idempotency_key=event.idempotency_key,
            # Left at their defaults when empty, so that the event equals one that was made without them.
            set_vertices=[*map(self._details, event.set_vertices)] or (),
            set_groups=[*map(self.group, event.set_groups)] or (),
            delete_groups=list(event.delete_groups) or (),
            restore_groups=list(event.restore_groups) or (),
            with_cut_off=event.with_cut_off,
        )

    def _details(self, vertex: graph_pb2.Vertex) -> Vertex[V]:
        at = vertex.position
        position = Position(at.x, at.y, at.geographic) if vertex.HasField("position") else None
        return Vertex(self._vertex(vertex.name), vertex.demand, vertex.supply, position)

    def _vertices(self, names: Iterable[str]) -> list[V]:
        return [self._vertex(name) for name in names]

    def _new_edge(self, edge: graph_pb2.NewEdge) -> tuple[V, V, float] | tuple[V, V, float, str]:
        u, v = self._vertex(edge.source), self._vertex(edge.target)
        return (u, v, edge.weight, edge.name) if edge.name else (u, v, edge.weight)

    def _edge_ref(self, edge: graph_pb2.EdgeRef) -> EdgeRef[V]:
        return edge.id if edge.HasField("id") else edge.name or (self._vertex(edge.source), self._vertex(edge.target))


def session_info(session: sessions_pb2.Session) -> SessionInfo:
    options = session.options
    return SessionInfo(
        id=session.id,
        revision=session.revision,
        vertex_count=session.vertex_count,
        edge_count=session.edge_count,
        component_count=session.component_count,
        cost=session.cost,
        maximize=options.maximize,
        ephemeral=options.ephemeral,
        idle_timeout=options.idle_timeout.ToNanoseconds() / 1e9 if options.HasField("idle_timeout") else None,
    )
