"""The shape of a channel that is not round, and the constants of laminar flow in it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

_POINTS = 128  # along each side, which gives the constants to 0.3 % in any rectangle


class Section(NamedTuple):
    """A cross-section, free of its size. ``assumed`` names the constants taken from a circle."""

    perimeter_over_diameter: float = np.pi
    perimeter_ratio: float = 1.0
    poiseuille: float = 64.0
    laminar_nusselt: float = 48 / 11
    assumed: tuple[str, ...] = ()


@lru_cache(maxsize=256)
def laminar_rectangle(aspect: float, heated_sides: int) -> tuple[float, float]:
    """Darcy's f Re and the Nusselt number of developed flow, for a width of ``aspect`` depths.

    These are the problems that Shah and London (1978) tabulate: a heat flux that is uniform along
    the channel, heated walls at one temperature round it, and the others adiabatic. Velocity and
    temperature each obey Poisson's equation, which Fourier series solve at any aspect ratio.
    """
    from scipy.fft import dct, dst, idstn

    order = np.arange(1, _POINTS + 1)
    across, up = np.pi * order[:, None] / aspect, np.pi * order
    mode = dst(np.ones(_POINTS), norm="ortho")
    velocity = idstn(np.outer(mode, mode) / (across**2 + up**2), norm="ortho")
    # An adiabatic lid takes quarter waves, and adiabatic sides take cosines.
    source = dst(velocity / velocity.mean(), type=2 if heated_sides == 4 else 4, norm="ortho")
    source = (dct if heated_sides == 1 else dst)(source, axis=0, norm="ortho")
    if heated_sides < 4:
        up = up - np.pi / 2
    if heated_sides == 1:
        across = across - np.pi / aspect
    wall_less_bulk = np.mean(source**2 / (across**2 + up**2))
    diameter = 2 * aspect / (aspect + 1)
    flux = aspect / heated_perimeter(aspect, 1, heated_sides)
    return float(2 * diameter**2 / velocity.mean()), float(flux * diameter / wall_less_bulk)


def heated_perimeter(width: float, depth: float, heated_sides: int) -> float:
    return {1: width, 3: width + 2 * depth, 4: 2 * (width + depth)}[heated_sides]
