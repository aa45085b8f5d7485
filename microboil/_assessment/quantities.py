"""The columns of a table of measurements: their units, and the limits of their values."""

from math import pi
from typing import NamedTuple


class MeasurementWarning(UserWarning):
    """Rows of a table of measurements were left out, or a value may not mean what it seems to."""

    __module__ = "microboil"


class Quantity(NamedTuple):
    unit: str  # SI
    limits: tuple[float, float]  # beyond these a value is taken for a mistake


QUANTITIES = {
    "fluid": Quantity("", (0, 0)),
    "diameter": Quantity("m", (1e-5, 0.15)),
    "mass_flux": Quantity("kg/(m² s)", (1, 1e5)),
    "heat_flux": Quantity("W/m²", (0, 3e8)),
    "quality": Quantity("", (-1, 1.5)),
    "pressure": Quantity("Pa", (100, 1e8)),
    "saturation_temperature": Quantity("K", (2, 700)),
    "htc": Quantity("W/(m² K)", (10, 2e6)),
    "wall_temperature": Quantity("K", (2, 2000)),
    "wall_superheat": Quantity("K", (-300, 1500)),
    "pressure_gradient": Quantity("Pa/m", (0.1, 1e9)),
    "heated_length": Quantity("m", (1e-4, 50)),
    "roughness": Quantity("m", (0, 1e-3)),
    "gravity": Quantity("m/s²", (0, 1e4)),
    "inclination": Quantity("rad", (-pi / 2 - 1e-3, pi / 2 + 1e-3)),
    "tap_length": Quantity("m", (1e-4, 50)),
}


def plausible_range(name: str) -> str:
    unit, (low, high) = QUANTITIES[name]
    return f"{low:.3g} to {high:.3g} {unit}".rstrip()
