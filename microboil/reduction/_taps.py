"""The pressure between two taps: the solver's profile, scaled to the measured drop."""

from typing import Any, NamedTuple

import numpy as np

from .._core.types import Array
from .._core.warning import silenced
from .._properties.fluid import Fluid
from .._tube import CrisisWarning, Tube, TubeError, solve_tube

_RIVALS = ("muller_steinhagen_heck", "lockhart_martinelli", "kim_mudawar")
_CELLS = 40


class Shape(NamedTuple):
    """Along a tube, p = p_inlet − head − share × (the measured drop less the whole head)."""

    share: Array
    doubt: Array  # the standard uncertainty of the share
    head: Array
    whole_head: float = 0.0
    computed: float = np.nan  # the drop by friction and acceleration, before it is scaled


def straight(tube: Tube, z: Array) -> Shape:
    """A straight line, in doubt by its distance from a parabola that starts level."""
    share = z / tube.length
    return Shape(share, share * (1 - share), np.zeros_like(z))


def solved(
    tube: Tube, fluid: str | Fluid, z: Array, friction: str, taps: tuple[float, float], **run: Any
) -> Shape | None:
    """By one method of friction, in doubt by its distance from others. None if it fails."""
    tables = []
    for method in dict.fromkeys((friction, *_RIVALS)):
        # A method that overrates the drop may run out of pressure from the inlet.
        for end in ({"inlet_pressure": taps[0]}, {"outlet_pressure": taps[1]}):
            try:
                with silenced(CrisisWarning):
                    options: Any = run | end | {"saturated_friction": method, "cells": _CELLS}
                    tables.append(solve_tube(tube, fluid, **options).table)
                break
            except TubeError:
                continue
        if not tables:
            return None
    drops = [(table.friction + table.acceleration).to_numpy() for table in tables]
    share, *others = (np.interp(z, t.z, d / d[-1]) for t, d in zip(tables, drops, strict=True))
    doubt = np.sqrt(np.mean((others - share) ** 2, axis=0)) if others else straight(tube, z).doubt
    head = np.interp(z, tables[0].z, tables[0].gravity)
    return Shape(share, doubt, head, tables[0].gravity.iloc[-1], drops[0][-1])
