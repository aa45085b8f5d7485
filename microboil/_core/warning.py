"""Issuing the package's warnings, and holding some back without touching Python's filters.

Those filters belong to the whole process. What is held back here is kept in a ``ContextVar``, and
so concerns only the thread or task that asked.
"""

import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

# The package, and the libraries that can stand between it and the user's line.
_NOT_THE_USERS = {"microboil", "contextlib", "dataclasses", "functools", "numpy", "pandas", "scipy"}


class _Scope(NamedTuple):
    internal: bool = False
    silenced: tuple[type[Warning], ...] = ()
    subjects: set[str] | None = None  # those already warned of


_scope = ContextVar("scope", default=_Scope())  # noqa: B039


@contextmanager
def _changed(**changes: Any) -> Iterator[None]:
    token = _scope.set(_scope.get()._replace(**changes))
    try:
        yield
    finally:
        _scope.reset(token)


@contextmanager
def internal_values() -> Iterator[None]:
    """Mark a block, or a function, whose values are the package's trials or were checked before.

    They are never doubted as slips of units. Inside, each subject is warned of only once.
    """
    subjects = _scope.get().subjects
    with _changed(internal=True, subjects=set() if subjects is None else subjects):
        yield


def users_code() -> AbstractContextManager[None]:
    """Lift the mark of :func:`internal_values` around a call of the user's own function."""
    return _changed(internal=False)


@contextmanager
def silenced(category: type[Warning]) -> Iterator[None]:
    """Hold back the package's warnings of one category, even in the user's own functions."""
    with _changed(silenced=(*_scope.get().silenced, category)):
        yield


def is_internal() -> bool:
    return _scope.get().internal


def warn(message: str, category: type[Warning], subject: str = "") -> None:
    """Issue a warning that points at the user's line, however deep in the package it arises."""
    scope = _scope.get()
    if category in scope.silenced:
        return
    if subject and scope.subjects is not None:
        if subject in scope.subjects:
            return
        scope.subjects.add(subject)
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _NOT_THE_USERS:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
