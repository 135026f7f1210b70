"""What callers send and get back. `V` is the type of their vertices."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar, Union, cast

from ._errors import ReoptError

V = TypeVar("V", bound=Hashable)


@dataclass(frozen=True)
class Edge(Generic[V]):
    """An undirected edge. Ids count from 0 in order of arrival, and the lower id wins a tie."""

    id: int
    source: V
    target: V
    weight: float


EdgeRef = Union[int, Edge[V], tuple[V, V]]
"""An edge, its id, or a pair of vertices, which stands for every edge between them."""


@dataclass(frozen=True, kw_only=True)
class Event(Generic[V]):
    """Changes that happen together or not at all. Additions come first, so the rest may name them."""

    delete_vertices: Sequence[V] = ()
    delete_edges: Sequence[EdgeRef[V]] = ()
    restore_vertices: Sequence[V] = ()
    restore_edges: Sequence[EdgeRef[V]] = ()
    add_vertices: Sequence[V] = ()
    add_edges: Sequence[tuple[V, V, float]] = ()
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


@dataclass(frozen=True, kw_only=True)
class Outcome(Generic[V]):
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
        return cast(Outcome[V], self._outcome)


@dataclass(frozen=True)
class Commit(Generic[V]):
    """A change that some client committed."""

    event: Event[V]
    outcome: Outcome[V]


@dataclass(frozen=True, kw_only=True)
class Impact(Generic[V]):
    """What the failure of one `vertex` or one `edge` would do. The other of the two is None."""

    vertex: V | None
    edge: Edge[V] | None
    cost: float
    cost_delta: float
    component_count: int
    cut_off: int
    """Surviving vertices of its component that end up outside the largest remaining piece."""
    fallen_count: int
    """Other vertices that fall because they need the failed one."""
    added: list[Edge[V]]
    truncated: bool
    """`added` stops early: it passed 1 MiB, and the session changed before the rest was fetched."""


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
