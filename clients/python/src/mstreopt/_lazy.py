"""Frozen dataclasses that store a field only when they must. Setting each takes longer than the server's answer."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, TypeVar

T = TypeVar("T", bound="Sparse")


class _Stored:
    """Owns the real `__dict__`, which `Sparse` hides."""


stored_fields: Callable[[_Stored], dict[str, Any]] = vars(_Stored)["__dict__"].__get__
_store: Callable[[_Stored, dict[str, Any]], None] = vars(_Stored)["__dict__"].__set__


class Sparse(_Stored):
    """Shows every field to `vars`, `copy` and `pickle`, whichever of them are stored."""

    @property
    def __dict__(self: Any) -> Any:  # type: ignore[override]
        return {field.name: getattr(self, field.name) for field in fields(self)} | stored_fields(self)

    def __getstate__(self) -> Any:
        return vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        _store(self, dict(state))


def storing_only_given_fields(kind: type[T]) -> type[T]:
    """For a dataclass whose fields are all keywords with defaults. The others are read from the class."""
    dataclass: Any = kind
    is_known, full_init = {field.name for field in fields(dataclass)}.issuperset, dataclass.__init__

    @wraps(full_init)
    def __init__(self: T, **given: Any) -> None:
        if not is_known(given):
            # Raises Python's own error.
            full_init(self, **given)
        _store(self, given)

    dataclass.__init__ = __init__
    return kind


class Lazy(Sparse):
    """Decodes a field when it is first read. An instance that comes from `__init__` is an ordinary one."""

    __slots__ = ("_source",)


set_source: Callable[[Lazy, tuple[Callable[[Any, str], Any], Any]], None] = vars(Lazy)["_source"].__set__
"""Gives a new instance a function of a message and a field's name, and that message."""


class _Unread:
    """Stands in for a field until the instance has the value itself."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: Any, kind: object = None) -> Any:
        if instance is None:
            return self
        decode, message = instance._source
        value = stored_fields(instance)[self._name] = decode(message, self._name)
        return value


def with_lazy_fields(kind: type[T]) -> type[T]:
    dataclass: Any = kind
    for field in fields(dataclass):
        setattr(kind, field.name, _Unread(field.name))
    return kind
