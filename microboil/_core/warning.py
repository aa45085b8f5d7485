"""Issuing the package's warnings, and holding some back without touching Python's filters.

Those filters belong to the whole process. What is held back here is kept in a ``ContextVar``, and
so concerns only the thread or task that asked.
"""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

# The package, and the libraries that can stand between it and the user's line.
_NOT_THE_USERS = {"microboil", "contextlib", "dataclasses", "functools", "numpy", "pandas", "scipy"}


class _Scope(NamedTuple):
    internal: bool = False
    silenced: tuple[type[Warning], ...] = ()
    subjects: set[str] | None = None  # those already warned of


_scope = ContextVar("scope", default=_Scope())  # noqa: B039


def _within(scope: _Scope) -> Iterator[None]:
    token = _scope.set(scope)
    try:
        yield
    finally:
        _scope.reset(token)


@contextmanager
def internal_values(when: bool = True) -> Iterator[None]:
    """Mark a block, or a function, whose values are the package's trials or were checked before.

    They are never doubted as slips of units. Inside, each subject is warned of only once.
    """
    now = _scope.get()
    marked = _Scope(True, now.silenced, set() if now.subjects is None else now.subjects)
    yield from _within(marked if when else now)


@contextmanager
def users_code() -> Iterator[None]:
    """Lift the mark of :func:`internal_values` around a call of the user's own function."""
    yield from _within(_scope.get()._replace(internal=False))


@contextmanager
def silenced(category: type[Warning]) -> Iterator[None]:
    """Hold back the package's warnings of one category, even in the user's own functions."""
    now = _scope.get()
    yield from _within(now._replace(silenced=(*now.silenced, category)))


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
