"""The registry that every heat transfer method joins."""

from .._flow.methods import Registry

METHODS = Registry()
method = METHODS.method
