"""The little of protobuf's encoding that a stream does by hand, since a message object for each event is slow."""

from collections.abc import Iterable
from typing import Any

from .v1.events_pb2 import Event, StreamEventsRequest, StreamEventsResponse
from .v1.service_pb2_grpc import ReoptServiceStub

_STREAM_EVENTS = "/mstreopt.v1.ReoptService/StreamEvents"

_LENGTH_DELIMITED = 2
_EVENT = StreamEventsRequest.EVENT_FIELD_NUMBER << 3 | _LENGTH_DELIMITED
_EVENTS = StreamEventsRequest.EVENTS_FIELD_NUMBER << 3 | _LENGTH_DELIMITED
_DELETE_VERTICES = Event.DELETE_VERTICES_FIELD_NUMBER << 3 | _LENGTH_DELIMITED
_TAG = StreamEventsResponse.TAG_FIELD_NUMBER << 3 | _LENGTH_DELIMITED
_OUTCOME = StreamEventsResponse.OUTCOME_FIELD_NUMBER << 3 | _LENGTH_DELIMITED
_REPLIES = StreamEventsResponse.REPLIES_FIELD_NUMBER << 3 | _LENGTH_DELIMITED
_WHAT_IF: bytes = Event(what_if=True).SerializeToString()


def stub_for(channel: Any) -> Any:
    """The generated stub, except that `StreamEvents` takes and gives bytes."""
    stub = ReoptServiceStub(channel)  # type: ignore[no-untyped-call]
    stub.StreamEvents = channel.stream_stream(_STREAM_EVENTS)
    return stub


def opening_request(session_id: str) -> bytes:
    return bytes(StreamEventsRequest(session_id=session_id).SerializeToString())


def request(events: list[bytes]) -> bytes:
    """A lone event goes where every server reads it."""
    return _fields(_EVENTS if len(events) > 1 else _EVENT, events)


def vertex_what_if(names: Iterable[str]) -> bytes:
    return _WHAT_IF + _fields(_DELETE_VERTICES, map(str.encode, names))


def replies(message: bytes) -> list[bytes]:
    """Those of a batch, or else the message itself."""
    found, end, size = [], 0, len(message)
    while end < size and message[end] == _REPLIES:
        start, end = _value_range(message, end + 1)
        found.append(message[start:end])
    if end == size and found:
        return found
    return [reply.SerializeToString() for reply in StreamEventsResponse.FromString(message).replies] or [message]


def is_only_outcome(reply: bytes) -> bool:
    """Apart from its tag. If so, it is no rejection, and no more of it follows."""
    size = len(reply)
    at = _value_range(reply, 1)[1] if size > 1 and reply[0] == _TAG else 0
    return size > at + 1 and reply[at] == _OUTCOME and _value_range(reply, at + 1)[1] == size


def _fields(tag: int, values: Iterable[bytes]) -> bytes:
    encoded = bytearray()
    for value in values:
        encoded.append(tag)
        length = len(value)
        while length > 0x7F:
            encoded.append(length & 0x7F | 0x80)
            length >>= 7
        encoded.append(length)
        encoded += value
    return bytes(encoded)


def _value_range(message: bytes, at: int) -> tuple[int, int]:
    """Reads the length at a position, and gives where the value after it starts and ends."""
    length = shift = 0
    while (byte := message[at]) > 0x7F:
        length, shift, at = length | (byte & 0x7F) << shift, shift + 7, at + 1
    return at + 1, at + 1 + (length | byte << shift)
