"""Properties of the subcooled liquid at every node, from a few calls of the equation of state."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from .._core.types import Array, Mask
from .._properties.fluid import line_of
from .._properties.states import Liquid, Saturation, saturation

_POINTS = (chebyshev.chebpts2(7) + 1) / 2


class Bulk(NamedTuple):
    """The liquid at each node: subcooled where the mixture is, and saturated elsewhere."""

    temperature: Array
    rho: Array
    mu: Array
    k: Array
    cp: Array


class BulkTable:
    """Logarithms of the properties: a polynomial in enthalpy, and linear in pressure.

    The enthalpy at the nodes is known beforehand, so only the second part is left for each sweep.
    ``pressure`` is the highest that the tube can reach, at which all its liquid is liquid too.
    """

    def __init__(self, inlet: Liquid, pressure: float, enthalpy: Array) -> None:
        fluid = inlet.sat.fluid
        rise = min(0.05 * pressure, (line_of(fluid).pressure_limits[1] - pressure) / 2)
        # The margins allow for a specific heat that falls, and keep the points apart without heat.
        warming = 1.2 * (enthalpy[-1] - enthalpy[0]) / inlet.cp + 1
        sat = saturation(fluid, pressure=np.array([[pressure], [pressure + rise]]))
        high = min(inlet.temperature + warming, sat.temperature[0, 0])
        low = max(min(inlet.temperature, high) - 1, line_of(fluid).temperature_limits[0])
        states = Liquid(sat, low + (high - low) * _POINTS)
        logs = np.log([getattr(states, name) for name in Bulk._fields])
        known = states.enthalpy
        # Both pressures are read at the same enthalpies, a little beyond their points if need be.
        first, last = known[0, 0], known[0, -1]
        wanted = np.clip(enthalpy, 2 * first - known[0, 1], last)
        fitted, evaluated = (
            chebyshev.chebvander(2 * (values - first) / (last - first) - 1, _POINTS.size - 1)
            for values in (known, wanted)
        )
        self._value, higher = (evaluated @ np.linalg.solve(fitted, logs.transpose(1, 2, 0))).mT
        self._slope = (higher - self._value) / rise
        self._pressure = pressure

    def at(self, sat: Saturation, boiling_point: Array, subcooled: Mask) -> Bulk:
        """The liquid at the pressures of ``sat``."""
        values = np.exp(self._value + self._slope * (sat.pressure - self._pressure))
        values[0] = np.minimum(values[0], sat.temperature)
        saturated = [boiling_point, sat.rho_l, sat.mu_l, sat.k_l, sat.cp_l]
        return Bulk(*np.where(subcooled, values, saturated))
