"""Calls that are awaited."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import grpc
from google.protobuf.message import Message

from .._endpoint import HEALTH_CHECK, Endpoint, Retry
from .._errors import ReoptError
from .._wire import stub_for

T = TypeVar("T")


class Connection:
    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        self.closed = False
        # A channel belongs to the event loop that runs when it is made, so it waits for the first call.
        self._channel: Any = None
        self._stub: Any = None
        self._calls: set[Any] = set()

    async def close(self) -> None:
        self.closed = True
        for call in list(self._calls):
            call.cancel()
        if self._channel is not None:
            await self._channel.close()

    def check_open(self) -> None:
        if self.closed:
            raise ReoptError("The client is closed.")

    @contextmanager
    def open(self, method: str, request: Message | None = None, timeout: float | None = None) -> Iterator[Any]:
        """A call that ends with the block. With no request, the caller writes them."""
        self.check_open()
        if self._channel is None:
            self._channel = self.endpoint.open_channel(grpc.aio)
            self._stub = stub_for(self._channel)
        call = getattr(self._stub, method)(request, metadata=self.endpoint.metadata, timeout=timeout)
        self._calls.add(call)
        try:
            yield call
        except asyncio.CancelledError:
            # gRPC tells of a call that `close` ended as if the caller's task had been cancelled.
            self.check_open()
            raise
        finally:
            self._calls.discard(call)
            call.cancel()

    async def unary(self, method: str, request: Message) -> Any:
        async def attempt() -> Any:
            with self.open(method, request, self.endpoint.timeout) as call:
                return await call

        return await self.retrying(attempt)

    async def retrying(self, attempt: Callable[[], Awaitable[T]]) -> T:
        retry = Retry(self.endpoint)
        while True:
            try:
                result = await attempt()
            except grpc.RpcError as failure:
                await self.pause_or_raise(retry, failure)
            else:
                retry.answered()
                return result

    async def pause_or_raise(self, retry: Retry, failure: grpc.RpcError) -> None:
        pause, patience = retry.plan(failure)
        await asyncio.sleep(pause)
        self.check_open()
        # Without a call that waits for it, gRPC looks at a new connection only every five seconds.
        with suppress(grpc.RpcError):
            await self._channel.unary_unary(HEALTH_CHECK)(b"", timeout=patience, wait_for_ready=True)


async def write(call: Any, request: Message | bytes | None) -> bool:
    """None ends the requests. False if they have ended, or the call has, whose status then says why."""
    try:
        await (call.done_writing() if request is None else call.write(request))
    except (grpc.RpcError, grpc.aio.BaseError, asyncio.InvalidStateError):
        return False
    return request is not None
