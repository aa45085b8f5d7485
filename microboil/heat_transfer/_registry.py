"""The registry that every heat transfer method joins."""

from .._flow.methods import Registry

METHODS = Registry("microboil.heat_transfer")
method = METHODS.method
