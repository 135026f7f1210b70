"""Creates and finds sessions."""

import os
from collections.abc import Iterable, Iterator
from typing import Any

from ._connection import Connection, StrPath
from ._files import FileOptions, FileUpload, file_options
from ._graphs import GraphUpload
from ._mapping import session_info, session_options
from ._model import SessionInfo
from ._names import Names
from ._session import Session
from ._uploads import send
from .v1.sessions_pb2 import ListSessionsRequest, UploadGraphRequest


class Client:
    """A connection to a server. Threads may share it.

    Args:
        address: `http://HOST:PORT` or `HOST:PORT`, or `https://HOST:PORT` for TLS.
        key: An API key or a JWT.
        ca_file: The PEM certificates to trust instead of the public ones. Implies TLS.
        retry_for: The seconds to keep trying after UNAVAILABLE, once the server has been reached.
        timeout: The seconds that one attempt at a call may take. Streams and watches have no limit.
    """

    def __init__(
        self,
        address: str = "http://127.0.0.1:50051",
        *,
        key: str | None = None,
        ca_file: StrPath | None = None,
        retry_for: float = 30,
        timeout: float | None = None,
    ) -> None:
        self._connection = Connection(address, key, ca_file, retry_for, timeout)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends every open call. Sessions stay on the server."""
        self._connection.close()

    def upload(
        self,
        graph: Iterable[Any],
        *,
        vertices: Iterable[Any] = (),
        source: str = "source",
        target: str = "target",
        weight: str | None = "weight",
        session_id: str | None = None,
        maximize: bool = False,
        ephemeral: bool = False,
        idle_timeout: float | None = None,
    ) -> Session[Any]:
        """Creates a session whose answers hold the graph's own vertex objects.

        Args:
            graph: An undirected NetworkX graph, a pandas table with one edge a row, or tuples of
                `(source, target)` or `(source, target, weight)`. Edge ids follow its order.
            vertices: More vertices, which no edge needs to touch.
            source: The table's column for one end.
            target: The table's column for the other end.
            weight: The column or attribute that holds the weights. None weighs each edge 1.
            session_id: By default, a random one.
            maximize: Keep the heaviest forest.
            ephemeral: Keep nothing on disk, so that the session ends with its server.
            idle_timeout: Delete the session after this many seconds without a call.
        """
        upload: GraphUpload[Any] = GraphUpload(graph, vertices, source, target, weight)
        header = UploadGraphRequest(session_id=session_id, options=session_options(maximize, ephemeral, idle_timeout))
        session_id, notes = send(self._connection, header, upload.parts)
        return Session(self._connection, session_id, upload.names, upload.notes + notes)

    def upload_file(
        self,
        path: StrPath,
        options: FileOptions = FileOptions(),
        *,
        vertex_table: StrPath | None = None,
        session_id: str | None = None,
        maximize: bool = False,
        ephemeral: bool = False,
        idle_timeout: float | None = None,
    ) -> Session[str]:
        """Creates a session from a graph file in any format that the server reads, gzipped too.

        `vertex_table` is a file of vertex names and coordinates. The other arguments are as in `upload`.
        """
        header = UploadGraphRequest(
            session_id=session_id,
            options=session_options(maximize, ephemeral, idle_timeout),
            file_options=file_options(options, os.path.basename(path)),
        )
        session_id, notes = send(self._connection, header, FileUpload(path, vertex_table).parts)
        return Session(self._connection, session_id, Names(), notes)

    def session(self, session_id: str, vertices: Iterable[Any] = ()) -> Session[Any]:
        """A session that exists already. Its vertices are strings, unless you give the objects again."""
        return Session(self._connection, session_id, Names(vertices), [])

    def sessions(self) -> Iterator[SessionInfo]:
        """The sessions that the key may see, by id."""
        request = ListSessionsRequest()
        while True:
            page = self._connection.unary("ListSessions", request)
            yield from map(session_info, page.sessions)
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token
