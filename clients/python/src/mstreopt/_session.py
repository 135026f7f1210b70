"""One graph on the server."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import starmap
from typing import Any, Generic, TypeVar

from ._connection import Connection
from ._decoding import Decoder, session_info
from ._encoding import Encoder
from ._errors import UnknownSessionError
from ._frames import Rows
from ._lazy import stored_fields
from ._model import Commit, Edge, Event, Impact, Outcome, PairImpact, Reply, SessionInfo, Swap, Tolerance, V
from ._names import Names
from ._questions import Criterion, Graph, Question, Questions, complete, truncated
from ._streams import follow, pipeline
from .v1 import events_pb2, sessions_pb2

T = TypeVar("T")
C = TypeVar("C")


class SessionBase(Generic[V, C]):
    """What the blocking and the asynchronous session share. `C` is their kind of connection."""

    def __init__(
        self, connection: C, session_id: str, names: Names[V], notes: Sequence[str] = (), warnings: Sequence[str] = ()
    ) -> None:
        self.id = session_id
        self.notes = list(notes)
        self.warnings = list(warnings)
        self._connection = connection
        self._encode = Encoder(names)
        self._decode = Decoder(names)
        self._questions = Questions(session_id, names)

    def __repr__(self) -> str:
        return f"<Session {self.id!r}>"


class Session(SessionBase[V, Connection]):
    """A graph and its optimal forest, as `Client` hands it out. Threads may share it.

    Attributes:
        id: What `Client.session` takes to find it again.
        notes: Each choice that was made in reading the upload.
        warnings: Signs that the file's owner meant another graph, each with the option that settles it.
    """

    def info(self) -> SessionInfo:
        """The cost, the revision and the counts, as they are now."""
        request = sessions_pb2.GetSessionRequest(session_id=self.id)
        return session_info(self._connection.unary("GetSession", request).session)

    def apply(self, event: Event[V]) -> Outcome[V]:
        """Answers one event, or raises why it was rejected."""
        _, message, _, needs_network = pending = self._encode.event(event)
        if not needs_network:
            request = events_pb2.ApplyEventRequest(session_id=self.id, event=events_pb2.Event.FromString(message))
            response = self._connection.unary("ApplyEvent", request)
            if not response.truncated:
                return self._decode.outcome(response.outcome)
        # Only a stream shows what its server knows before the event is sent, or carries an answer above 1 MiB.
        [answer] = pipeline(self._connection, self.id, [pending], self._connection.endpoint.timeout)
        return self._decode.reply(*answer).outcome

    def stream(self, events: Iterable[Event[V]]) -> Generator[Reply[V], None, None]:
        """Answers each event in order, and sends whatever is ready as one batch, without waiting for answers.

        Another thread reads `events`, up to 1,024 ahead of the replies. If you stop early, those may have been applied.
        """
        yield from starmap(self._decode.reply, pipeline(self._connection, self.id, map(self._encode.event, events)))

    def what_ifs(self, events: Iterable[Event[V]]) -> Rows[Reply[V]]:
        """Answers every event as a what-if, and commits none."""
        return Rows(self.stream(map(as_what_if, events)), Reply)

    def watch(self, after_revision: int | None = None) -> Generator[Commit[V], None, None]:
        """Follows every commit after a revision, or from now, with no gap and no repeat."""
        responses = follow(self._connection, self.id, after_revision or self.info().revision)
        return (self._decode.commit(response) for response in responses)

    def tree(self) -> Rows[Edge[V]]:
        """The forest's edges, by id."""
        return self._ask(self._questions.tree())

    def graph(self, *, trouble_only: bool = False) -> Graph[V]:
        """All that the session holds, or only the vertices that are not served and the edges out of service."""
        return self._ask(self._questions.graph(trouble_only))

    def impacts(self, limit: int | None = None, *, edges: bool = False, groups: bool = False) -> Rows[Impact[V]]:
        """What the failure of each vertex, each forest edge or each group would do. The worst comes first."""
        return self._ask(self._questions.impacts(limit, edges, groups))

    def pairs(self, limit: int = 100, *, edges: bool = False, splitting_only: bool = False) -> Rows[PairImpact[V]]:
        """The worst failures of two vertices or edges at once, or of those that split what neither does alone."""
        return self._ask(self._questions.pairs(limit, edges, splitting_only))

    def tolerances(self) -> Rows[Tolerance[V]]:
        """How far the weight of each edge in service can move before the forest changes, by id."""
        return self._ask(self._questions.tolerances())

    def swaps(self, criterion: Criterion, root: V | None = None, *, tree: Sequence[int] = ()) -> Rows[Swap[V]]:
        """The best replacement for each edge of a shortest-path or minimum-diameter tree, or of your own, by id."""
        return self._ask(self._questions.swaps(criterion, root, tree))

    def delete(self) -> None:
        """Deletes the session for good, if it still exists."""
        with suppress(UnknownSessionError):
            self._connection.unary("DeleteSession", sessions_pb2.DeleteSessionRequest(session_id=self.id))

    def _ask(self, question: Question[T]) -> T:
        def attempt() -> list[Any]:
            call = self._connection.open(question.method, question.request, self._connection.endpoint.timeout)
            pages = list(call)
            question.check(call.initial_metadata())
            return pages

        pages = [] if question.request is None else self._connection.retrying(attempt)
        if gaps := list(truncated(pages)):
            for impact, response in pipeline(self._connection, self.id, gaps):
                complete(impact, response)
        return question.read(pages)


def as_what_if(event: Event[V]) -> Event[V]:
    # Anything but an event is left for the encoder to refuse.
    if not isinstance(event, Event) or event.what_if:
        return event
    given: dict[str, Any] = {**stored_fields(event), "what_if": True}
    return Event(**given) if type(event) is Event else replace(event, what_if=True)
