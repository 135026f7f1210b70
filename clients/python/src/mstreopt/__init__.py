"""Client of MstReopt, which keeps a minimum spanning forest optimal while a network fails and recovers."""

from ._client import Client
from ._errors import (
    DependencyCycleError,
    InvalidEventError,
    InvalidGraphError,
    InvalidRequestError,
    LimitExceededError,
    MissingEdgeError,
    ReadOnlyError,
    ReoptError,
    RevisionMismatchError,
    RevisionNotKeptError,
    SessionExistsError,
    SessionUnreadableError,
    UnauthenticatedError,
    UnavailableError,
    UnknownEdgeError,
    UnknownSessionError,
    UnknownVertexError,
    UnsuitableGraphError,
)
from ._files import FileOptions
from ._model import Commit, Edge, EdgeRef, Event, Impact, Outcome, Reply, SessionInfo, Swap
from ._session import Session

__all__ = [
    "Client",
    "Commit",
    "DependencyCycleError",
    "Edge",
    "EdgeRef",
    "Event",
    "FileOptions",
    "Impact",
    "InvalidEventError",
    "InvalidGraphError",
    "InvalidRequestError",
    "LimitExceededError",
    "MissingEdgeError",
    "Outcome",
    "ReadOnlyError",
    "ReoptError",
    "Reply",
    "RevisionMismatchError",
    "RevisionNotKeptError",
    "Session",
    "SessionExistsError",
    "SessionInfo",
    "SessionUnreadableError",
    "Swap",
    "UnauthenticatedError",
    "UnavailableError",
    "UnknownEdgeError",
    "UnknownSessionError",
    "UnknownVertexError",
    "UnsuitableGraphError",
]
