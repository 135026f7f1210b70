"""Long-lived calls that carry on where they broke off."""

import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from typing import Generic, TypeVar

import grpc

from ._connection import Connection, Retry
from ._errors import ReoptError
from .v1.events_pb2 import Event, StreamEventsRequest, StreamEventsResponse, WatchSessionRequest, WatchSessionResponse

T = TypeVar("T")
Response = TypeVar("Response", StreamEventsResponse, WatchSessionResponse)

# The most that awaits an answer. A server remembers the idempotency keys of far more.
_WINDOW_EVENTS = 1024
_WINDOW_BYTES = 4 << 20


def pipeline(
    connection: Connection, session_id: str, events: Iterable[tuple[T, Event]]
) -> Generator[tuple[T, StreamEventsResponse], None, None]:
    """Sends events without waiting for answers, and pairs each whole answer with what came with its event."""
    backlog = _Backlog(events)
    retry = Retry(connection)
    try:
        while True:
            call = connection.open("StreamEvents", backlog.requests(session_id))
            try:
                for response in _joined(call):
                    retry.answered()
                    yield backlog.answer(), response
                break
            except grpc.RpcError as failure:
                retry.pause_or_raise(failure)
            finally:
                call.cancel()
                backlog.end_call()
            if backlog.wait_if_idle(connection.closed):
                retry.restart_clock()
        backlog.finish()
    finally:
        backlog.close()


def follow(connection: Connection, session_id: str, after: int) -> Generator[WatchSessionResponse, None, None]:
    retry = Retry(connection)
    while True:
        call = connection.open("WatchSession", WatchSessionRequest(session_id=session_id, after_revision=after))
        try:
            if "mstreopt-revision" in dict(call.initial_metadata() or ()):
                retry.answered()
            for response in _joined(call):
                after = response.outcome.revision
                yield response
            return
        except grpc.RpcError as failure:
            retry.pause_or_raise(failure)
        finally:
            call.cancel()


def _joined(parts: Iterable[Response]) -> Iterator[Response]:
    whole = None
    for part in parts:
        if whole is None:
            whole = part
        else:
            whole.MergeFrom(part)
        if not part.more:
            yield whole
            whole = None


class _Backlog(Generic[T]):
    """The events that have no answer yet.

    A thread of its own reads the caller's events, which may block for hours and so outlive any one call.
    """

    def __init__(self, events: Iterable[tuple[T, Event]]) -> None:
        self._changed = threading.Condition()
        self._unanswered: deque[tuple[T, Event]] = deque()
        self._sent = 0
        self._call = 0
        self._what_ifs = 0
        self._bytes = 0
        self._exhausted = False
        self._closed = False
        self._failure: BaseException | None = None
        threading.Thread(target=self._fill, args=(events,), name="mstreopt events", daemon=True).start()

    def requests(self, session_id: str) -> Iterator[StreamEventsRequest]:
        """What one call sends: all that is unanswered, then each event as it comes."""
        return self._requests(session_id, self._call)

    def answer(self) -> T:
        with self._changed:
            item, event = self._unanswered.popleft()
            self._sent -= 1
            self._what_ifs -= event.what_if
            self._bytes -= event.ByteSize()
            # Waking the other threads costs more than encoding an event, so they refill half a window at a time.
            if len(self._unanswered) <= _WINDOW_EVENTS // 2:
                self._changed.notify_all()
            return item

    def end_call(self) -> None:
        with self._changed:
            self._call += 1
            self._sent = 0
            self._changed.notify_all()

    def wait_if_idle(self, closed: threading.Event) -> bool:
        """Waits for something to send, and tells whether it had to. An outage costs an idle stream nothing."""
        with self._changed:
            idle = not self._has_news()
            while not self._changed.wait_for(self._has_news, timeout=0.5):
                if closed.is_set():
                    raise ReoptError("The client is closed.")
            return idle

    def finish(self) -> None:
        if self._unanswered or not self._exhausted:
            raise ReoptError("The server ended the stream before it had answered every event.")
        if self._failure is not None:
            raise self._failure

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    def _has_news(self) -> bool:
        return self._sent < len(self._unanswered) or self._exhausted

    def _has_room(self, event: Event) -> bool:
        fits = len(self._unanswered) < _WINDOW_EVENTS and self._bytes < _WINDOW_BYTES
        # A commit waits for earlier what-ifs, or a resend would answer them against the state after it.
        return fits and (event.what_if or self._what_ifs == 0)

    def _requests(self, session_id: str, call: int) -> Iterator[StreamEventsRequest]:
        yield StreamEventsRequest(session_id=session_id)
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._call != call or self._has_news())
                if self._call != call or self._sent == len(self._unanswered):
                    return
                _, event = self._unanswered[self._sent]
                self._sent += 1
            yield StreamEventsRequest(event=event)

    def _fill(self, events: Iterable[tuple[T, Event]]) -> None:
        try:
            for item, event in events:
                with self._changed:
                    self._changed.wait_for(lambda: self._closed or self._has_room(event))
                    if self._closed:
                        return
                    self._unanswered.append((item, event))
                    self._what_ifs += event.what_if
                    self._bytes += event.ByteSize()
                    self._changed.notify_all()
        except BaseException as failure:
            # Raised in the caller's thread, once the events before it are answered.
            self._failure = failure
        finally:
            with self._changed:
                self._exhausted = True
                self._changed.notify_all()
