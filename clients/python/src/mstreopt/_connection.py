"""Calls that block."""

import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import grpc
from google.protobuf.message import Message

from ._endpoint import HEALTH_CHECK, Endpoint, Retry
from ._errors import from_status
from ._wire import stub_for

T = TypeVar("T")


class Connection:
    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        self.closed = threading.Event()
        self._channel = endpoint.open_channel(grpc)
        self._stub = stub_for(self._channel)

    def close(self) -> None:
        self.closed.set()
        self._channel.close()

    def unary(self, method: str, request: Message) -> Any:
        return self.retrying(partial(self.open, method, request, self.endpoint.timeout))

    def start(self, method: str, request: Message | Iterator[Message]) -> Any:
        """Starts a call with one response."""
        endpoint = self.endpoint
        return getattr(self._stub, method).future(request, metadata=endpoint.metadata, timeout=endpoint.timeout)

    def open(self, method: str, request: Message | Iterator[bytes], timeout: float | None = None) -> Any:
        return getattr(self._stub, method)(request, metadata=self.endpoint.metadata, timeout=timeout)

    def retrying(self, attempt: Callable[[], T]) -> T:
        retry = Retry(self.endpoint)
        while True:
            try:
                result = attempt()
            except grpc.RpcError as failure:
                self.pause_or_raise(retry, failure)
            else:
                retry.answered()
                return result

    def pause_or_raise(self, retry: Retry, failure: grpc.RpcError) -> None:
        pause, patience = retry.plan(failure)
        if self.closed.wait(pause):
            raise from_status(failure, self.endpoint.address) from failure
        # Without a call that waits for it, gRPC looks at a new connection only every five seconds.
        with suppress(grpc.RpcError):
            self._channel.unary_unary(HEALTH_CHECK)(b"", timeout=patience, wait_for_ready=True)
