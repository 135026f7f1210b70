"""What callers send and get back. `V` is the type of their vertices."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar, Union, cast

from ._errors import ReoptError
from ._lazy import Lazy, Sparse, storing_only_given_fields, with_lazy_fields

V = TypeVar("V", bound=Hashable)


@dataclass(frozen=True)
class Edge(Generic[V]):
    """An undirected edge. Ids count from 0 in order of arrival, and the lower id wins a tie."""

    id: int
    source: V
    target: V
    weight: float
    name: str = ""
    """Your own id for the link, if it has one."""

    def __repr__(self) -> str:
        name = f", name={self.name!r}" if self.name else ""
        return f"Edge(id={self.id}, source={self.source!r}, target={self.target!r}, weight={self.weight!r}{name})"


EdgeRef = Union[int, Edge[V], tuple[V, V], str]
"""An edge, its id, a pair of vertices for every edge between them, or a string for every edge of that name."""


@dataclass(frozen=True)
class Position:
    """Where a vertex is. If `geographic`, x is a longitude and y a latitude."""

    x: float
    y: float
    geographic: bool = False


@dataclass(frozen=True)
class Vertex(Generic[V]):
    """What is known of a vertex."""

    name: V
    demand: float = 0
    """What is lost while it is not served: customers, megawatts."""
    supply: bool = False
    """It serves all that is joined to it."""
    position: Position | None = None


@dataclass(frozen=True)
class Group(Generic[V]):
    """Things that fail together, such as the fibres of one duct. The server gives its edges back by id."""

    name: str
    vertices: Sequence[V] = ()
    edges: Sequence[EdgeRef[V]] = ()


@storing_only_given_fields
@dataclass(frozen=True, kw_only=True)
class Event(Sparse, Generic[V]):
    """Changes that happen together or not at all. Additions come first, so the rest may name them."""

    delete_vertices: Sequence[V] = ()
    delete_edges: Sequence[EdgeRef[V]] = ()
    restore_vertices: Sequence[V] = ()
    restore_edges: Sequence[EdgeRef[V]] = ()
    add_vertices: Sequence[V] = ()
    add_edges: Sequence[tuple[V, V, float] | tuple[V, V, float, str]] = ()
    """Two ends, a weight, and perhaps a name."""
    set_weights: Sequence[tuple[EdgeRef[V], float]] = ()
    add_dependencies: Sequence[tuple[V, V]] = ()
    """Pairs of a vertex and one that it needs, and falls with."""
    remove_dependencies: Sequence[tuple[V, V]] = ()
    strategy: Literal["keep-installed", "patch-locally"] | None = None
    """For a what-if: a repair that disturbs less than the optimal one, and may cost more."""
    what_if: bool = False
    """Answer, and leave the session as it is. Otherwise the event is committed."""
    expected_revision: int | None = None
    """Reject the event unless the session is at this revision."""
    idempotency_key: str = ""
    """A commit gets a random one. Give your own to apply it once even if your program runs twice."""
    tag: str = ""
    """Your own label, which watchers see too."""
    set_vertices: Sequence[Vertex[V]] = ()
    """Each replaces all that was known of that vertex."""
    set_groups: Sequence[Group[V]] = ()
    """Each replaces the group of its name. One with no members is removed."""
    delete_groups: Sequence[str] = ()
    restore_groups: Sequence[str] = ()
    with_cut_off: bool = False
    """Also work out the outcome's `cut_off`, `unserved` and `cut_off_vertices`."""


@with_lazy_fields
@dataclass(frozen=True, kw_only=True)
class Outcome(Lazy, Generic[V]):
    """The forest after an event, as a swap set against the forest before it."""

    revision: int
    cost: float
    cost_delta: float
    component_count: int
    removed: list[Edge[V]]
    added: list[Edge[V]]
    new_edge_ids: list[int]
    """The ids given to the event's `add_edges`, in order."""
    fallen: list[V]
    """In a session with dependencies, the vertices that left service, each after all that it needs."""
    returned: list[V]
    """Likewise those that came back, which is the order to restart them in."""
    optimal_cost: float | None
    """The cost of the optimal forest, when the rest describes a strategy's."""
    cut_off: int = 0
    """These three need `Event.with_cut_off`. The vertices in service that lost every supply, or the main piece."""
    unserved: float = 0
    """The demand of those, and of the vertices that left service."""
    cut_off_vertices: list[V] = field(default_factory=list)


@dataclass(frozen=True)
class Reply(Generic[V]):
    """The answer to one event of a stream."""

    event: Event[V]
    error: ReoptError | None
    """Why the event was rejected, if it was. It then changed nothing."""
    _outcome: Outcome[V] | None

    @property
    def outcome(self) -> Outcome[V]:
        """The event's outcome. Raises `error` if there is one."""
        if self.error is not None:
            raise self.error
        return cast("Outcome[V]", self._outcome)


@dataclass(frozen=True)
class Commit(Generic[V]):
    """A change that some client committed."""

    event: Event[V]
    outcome: Outcome[V]


@dataclass(frozen=True, kw_only=True)
class Impact(Generic[V]):
    """What the failure of one `vertex`, `edge` or `group` would do. The other two are None."""

    vertex: V | None
    edge: Edge[V] | None
    cost: float
    cost_delta: float
    component_count: int
    cut_off: int
    """Surviving vertices that lose every supply or, with none, end up outside the main remaining piece."""
    fallen_count: int
    """Other vertices that fall because they need the failed one."""
    added: list[Edge[V]]
    truncated: bool
    """`added` stops early: it passed 1 MiB, and the session changed before the rest was fetched."""
    group: str | None = None
    unserved: float = 0
    """The demand that is lost."""


@dataclass(frozen=True, kw_only=True)
class PairImpact(Generic[V]):
    """What the failure of two `vertices` or two `edges` at once would do. The rest is as in `Impact`."""

    vertices: list[V]
    edges: list[Edge[V]]
    cost: float
    cost_delta: float
    component_count: int
    cut_off: int
    unserved: float
    fallen_count: int
    added: list[Edge[V]]
    truncated: bool


@dataclass(frozen=True, kw_only=True)
class Tolerance(Generic[V]):
    """How far an edge's weight can move before the forest changes."""

    edge: Edge[V]
    in_forest: bool
    rival: Edge[V] | None
    """The two trade places once the edge's weight passes the rival's. A bridge or a loop has none."""
    standby_for: int
    """How many single failures it helps to repair."""


@dataclass(frozen=True, kw_only=True)
class VertexState(Generic[V]):
    """A vertex, and how it is now."""

    vertex: Vertex[V]
    deleted: bool
    in_service: bool
    """Neither deleted, nor fallen with something that it needs."""
    served: bool
    """In service and, if the session has a supply, joined to one."""


@dataclass(frozen=True, kw_only=True)
class EdgeState(Generic[V]):
    """An edge, and how it is now."""

    edge: Edge[V]
    deleted: bool
    in_service: bool
    """Not deleted, and both its ends are in service."""
    in_forest: bool


@dataclass(frozen=True)
class Swap(Generic[V]):
    """The best single replacement for a tree edge. A bridge has none."""

    failed: Edge[V]
    replacement: Edge[V] | None
    value: float
    """The criterion's value after the swap."""


@dataclass(frozen=True, kw_only=True)
class SessionInfo:
    """A session at one revision. The counts are of what is in service."""

    id: str
    revision: int
    vertex_count: int
    edge_count: int
    component_count: int
    cost: float
    maximize: bool
    ephemeral: bool
    idle_timeout: float | None
