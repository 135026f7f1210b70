import pytest

from mstreopt import _wire
from mstreopt.v1.errors_pb2 import Rejection
from mstreopt.v1.events_pb2 import Event, Outcome, StreamEventsRequest, StreamEventsResponse

NAMES = ["", "é", "x" * 127, "x" * 128, "x" * 20_000]


@pytest.mark.parametrize("count", [1, 5])
def test_requests_are_encoded_as_protobuf_encodes_them(count):
    events = [Event(what_if=True, delete_vertices=NAMES[:end + 1]) for end in range(count)]
    expected = StreamEventsRequest(events=events) if count > 1 else StreamEventsRequest(event=events[0])

    encoded = _wire.request([_wire.vertex_what_if(event.delete_vertices) for event in events])

    assert encoded == expected.SerializeToString()


@pytest.mark.parametrize("unknown_field", [b"", b"\x78\x01"])
def test_replies_are_split_as_protobuf_splits_them(unknown_field):
    plain = [StreamEventsResponse(outcome=Outcome(fallen=[name])) for name in NAMES]
    others = [StreamEventsResponse(outcome=Outcome(), more=True), StreamEventsResponse(rejection=Rejection())]
    encoded = [reply.SerializeToString() for reply in plain + others]

    assert _wire.replies(StreamEventsResponse(replies=plain + others).SerializeToString() + unknown_field) == encoded
    assert [_wire.replies(reply) for reply in encoded] == [[reply] for reply in encoded]
    assert [*map(_wire.is_only_outcome, encoded)] == [True] * 5 + [False] * 2


@pytest.mark.parametrize("tag", NAMES[1:])
def test_a_tag_does_not_hide_what_a_reply_holds(tag):
    def is_only_outcome(**fields):
        return _wire.is_only_outcome(StreamEventsResponse(tag=tag, **fields).SerializeToString())

    assert is_only_outcome(outcome=Outcome(component_count=1))
    assert not is_only_outcome(outcome=Outcome(), more=True)
    assert not is_only_outcome(rejection=Rejection())
    assert not is_only_outcome()
