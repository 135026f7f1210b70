import os
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path

import pytest
from servers import Relay, Server, until

from mstreopt import Client, Event, Session, UnavailableError

# Applied twice, it would show as one more edge and one more revision.
NEW_EDGE = Event(add_edges=[("a", "c", 9)])


@pytest.mark.parametrize("gently", [False, True], ids=["killed", "stopped"])
def test_a_restart_in_the_middle_of_a_stream(server: Server, square: Session[str], gently: bool) -> None:
    commits, outcomes = square.watch(), []
    with ThreadPoolExecutor() as pool:
        watched = pool.submit(lambda: [commit.outcome for commit in islice(commits, 2_000)])
        for reply in square.stream([NEW_EDGE] * 2_000):
            outcomes.append(reply.outcome)
            if len(outcomes) == 300:
                server.stop(gently)
                restart = pool.submit(server.start)
        restart.result()

    assert [(o.revision, o.new_edge_ids) for o in outcomes] == [(2 + n, [4 + n]) for n in range(2_000)]
    assert watched.result() == outcomes
    assert square.info().edge_count == 2_004


def test_commits_whose_answers_were_lost_apply_once(relay: Relay, square: Session[str]) -> None:
    with Client(relay.address) as client, ThreadPoolExecutor() as pool:
        session = client.session(square.id)
        session.info()
        relay.mute()
        applied = pool.submit(session.apply, NEW_EDGE)
        until(lambda: square.info().revision == 2)
        streamed = pool.submit(list, session.stream([NEW_EDGE] * 5))
        until(lambda: square.info().revision == 7)
        relay.cut()

        assert applied.result().revision == 2
        assert [reply.outcome.revision for reply in streamed.result()] == [3, 4, 5, 6, 7]
    assert square.info().edge_count == 10


def test_a_resent_what_if_does_not_see_a_later_commit(relay: Relay, square: Session[str]) -> None:
    events = [NEW_EDGE, Event(delete_vertices=["a"], what_if=True), Event(delete_vertices=["d"])]
    with Client(relay.address) as client, ThreadPoolExecutor() as pool:
        session = client.session(square.id)
        session.info()
        relay.mute()
        replies = pool.submit(list, session.stream(events))
        until(lambda: square.info().revision >= 2)
        # Time for the last commit to arrive, if it was wrongly sent.
        time.sleep(0.2)
        relay.cut()

        assert [reply.outcome.cost for reply in replies.result()] == [6, 5, 3]


def test_an_upload_whose_answer_was_lost_makes_one_session(relay: Relay, client: Client) -> None:
    with Client(relay.address) as relayed, ThreadPoolExecutor() as pool:
        before = len(list(relayed.sessions()))
        relay.mute()
        session = pool.submit(relayed.upload, iter([(1, 2, 5)]))
        until(lambda: len(list(client.sessions())) > before)
        relay.cut()

        assert session.result().tree()[0].source == 1
        assert len(list(client.sessions())) == before + 1


def test_a_broken_upload_starts_over(relay: Relay, tmp_path: Path) -> None:
    path = tmp_path / "path.csv"
    path.write_text("source,target,weight\n" + "".join(f"{n:0200},{n + 1:0200},2\n" for n in range(10_000)))
    with Client(relay.address) as client, ThreadPoolExecutor() as pool:
        list(client.sessions())
        # With no word from the server, flow control stalls the upload part of the way in.
        relay.mute()
        session = pool.submit(client.upload_file, path, ephemeral=True)
        time.sleep(0.3)
        relay.cut()

        assert session.result().info().cost == 20_000


def test_a_pipe_is_not_read_twice(relay: Relay, tmp_path: Path) -> None:
    pipe = tmp_path / "links.csv"
    os.mkfifo(pipe)
    with Client(relay.address) as client, ThreadPoolExecutor() as pool:
        list(client.sessions())
        session = pool.submit(client.upload_file, pipe)
        with pipe.open("w"):
            relay.cut()
            with pytest.raises(UnavailableError, match="cannot be read twice"):
                session.result()


def test_an_idle_stream_outlasts_the_time_for_retries(relay: Relay, square: Session[str]) -> None:
    def events() -> Iterator[Event[str]]:
        for revision in 2, 3:
            yield NEW_EDGE
            until(lambda: len(answered) == revision - 1)
            relay.cut()
            time.sleep(0.3)

    answered: list[int] = []
    with Client(relay.address, retry_for=0.1) as client:
        for reply in client.session(square.id).stream(events()):
            answered.append(reply.outcome.revision)

    assert answered == [2, 3]


def test_a_stream_that_has_had_no_answer_yet_has_still_reached_its_server(relay: Relay, square: Session[str]) -> None:
    def events() -> Iterator[Event[str]]:
        until(lambda: relay.saw_headers)
        relay.cut()
        yield NEW_EDGE

    with Client(relay.address) as client:
        assert [reply.outcome.revision for reply in client.session(square.id).stream(events())] == [2]


def test_retries_end(server: Server, square: Session[str]) -> None:
    relay = Relay(server)
    with Client(relay.address, retry_for=0.2) as client:
        session = client.session(square.id)
        session.info()
        relay.close()
        with pytest.raises(UnavailableError):
            next(session.stream([NEW_EDGE]))

    with Client(relay.address, retry_for=float("inf")) as client, pytest.raises(UnavailableError, match=relay.address):
        client.upload([])
