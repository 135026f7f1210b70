"""One graph on the server."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import suppress
from typing import Generic, Literal

from ._connection import Connection
from ._errors import UnknownSessionError, from_rejection
from ._mapping import Decoder, Encoder, enum_name, session_info
from ._model import Commit, Edge, Event, Impact, Outcome, Reply, SessionInfo, Swap, V
from ._names import Names
from ._streams import follow, pipeline
from .v1 import events_pb2, forest_pb2, sessions_pb2, swaps_pb2


class Session(Generic[V]):
    """A graph and its optimal forest, as `Client` hands it out. Threads may share it.

    Attributes:
        id: What `Client.session` takes to find it again.
        notes: Each choice that was made in reading the upload. Read them: they show a misread file.
    """

    def __init__(self, connection: Connection, session_id: str, names: Names[V], notes: list[str]) -> None:
        self.id = session_id
        self.notes = notes
        self._connection = connection
        self._names = names
        self._encode = Encoder(names)
        self._decode = Decoder(names)

    def __repr__(self) -> str:
        return f"<Session {self.id!r}>"

    def info(self) -> SessionInfo:
        """The cost, the revision and the counts, as they are now."""
        request = sessions_pb2.GetSessionRequest(session_id=self.id)
        return session_info(self._connection.unary("GetSession", request).session)

    def apply(self, event: Event[V]) -> Outcome[V]:
        """Answers one event, or raises why it was rejected."""
        message = self._encode.event(event)
        response = self._connection.unary("ApplyEvent", events_pb2.ApplyEventRequest(session_id=self.id, event=message))
        if response.truncated:
            return self._reply(event, self._ask_on_stream(message)).outcome
        return self._decode.outcome(response.outcome)

    def stream(self, events: Iterable[Event[V]]) -> Generator[Reply[V], None, None]:
        """Answers each event in order, without waiting for one answer before it sends the next.

        Another thread reads `events`, up to 1,024 ahead of the replies. If you stop early, those may have been applied.
        """
        encoded = ((event, self._encode.event(event)) for event in events)
        for event, response in pipeline(self._connection, self.id, encoded):
            yield self._reply(event, response)

    def watch(self, after_revision: int | None = None) -> Generator[Commit[V], None, None]:
        """Follows every commit after a revision, or from now, with no gap and no repeat."""
        responses = follow(self._connection, self.id, after_revision or self.info().revision)
        return (Commit(self._decode.event(r.event), self._decode.outcome(r.outcome)) for r in responses)

    def tree(self) -> list[Edge[V]]:
        """The forest's edges, by id."""
        request = forest_pb2.GetTreeRequest(session_id=self.id)
        return self._connection.pages("GetTree", request, lambda page: self._decode.edges(page.edges))

    def impacts(self, limit: int | None = None, *, edges: bool = False) -> list[Impact[V]]:
        """What the failure of each vertex, or of each forest edge, would do. The worst comes first."""
        request = forest_pb2.ListImpactsRequest(session_id=self.id, edges=edges, limit=limit)
        return [] if limit == 0 else self._connection.pages("ListImpacts", request, self._whole_impacts)

    def swaps(
        self,
        criterion: Literal["max-distance", "total-distance", "diameter"],
        root: V | None = None,
        *,
        tree: Sequence[int] = (),
    ) -> list[Swap[V]]:
        """The best replacement for each edge of a shortest-path or minimum-diameter tree, or of your own, by id."""
        request = swaps_pb2.ListSwapEdgesRequest(
            session_id=self.id,
            criterion=enum_name("SWAP_CRITERION", criterion),
            root=None if root is None else self._names.name(root),
            tree_edges=tree,
        )
        return self._connection.pages("ListSwapEdges", request, lambda page: map(self._decode.swap, page.swaps))

    def delete(self) -> None:
        """Deletes the session for good, if it still exists."""
        with suppress(UnknownSessionError):
            self._connection.unary("DeleteSession", sessions_pb2.DeleteSessionRequest(session_id=self.id))

    def _reply(self, event: Event[V], response: events_pb2.StreamEventsResponse) -> Reply[V]:
        if response.HasField("rejection"):
            return Reply(event, from_rejection(response.rejection), None)
        return Reply(event, None, self._decode.outcome(response.outcome))

    def _ask_on_stream(self, event: events_pb2.Event) -> events_pb2.StreamEventsResponse:
        """Only a stream carries an answer above 1 MiB."""
        [(_, response)] = pipeline(self._connection, self.id, [(None, event)])
        return response

    def _whole_impacts(self, page: forest_pb2.ListImpactsResponse) -> Iterable[Impact[V]]:
        for impact in page.impacts:
            if impact.truncated:
                # Only a vertex can need more edges than a page holds.
                response = self._ask_on_stream(
                    events_pb2.Event(what_if=True, delete_vertices=[impact.vertex], expected_revision=page.revision)
                )
                if response.HasField("outcome"):
                    impact.added.extend(response.outcome.added[len(impact.added):])
                    impact.truncated = False
            yield self._decode.impact(impact)
