"""Diameters that let a method for round tubes stand in for a channel of another shape.

The equivalent diameter keeps the flow area, and so the velocity at a given mass flow. The
hydraulic diameter keeps the ratio of area to perimeter, as friction needs.
"""

import numpy as np

from ._core.labels import paired
from ._core.types import Array, ArrayLike, checked

__all__ = ["equivalent_diameter", "hydraulic_diameter", "rectangle", "triangle"]


def equivalent_diameter(area: ArrayLike) -> Array:
    """Diameter, m, of the circle that has a channel's flow area, m²."""
    return np.sqrt(4 * checked("area", area, "m²", above=0) / np.pi)


@paired
def hydraulic_diameter(area: ArrayLike, perimeter: ArrayLike) -> Array:
    """Four times the flow area, m², over the wetted perimeter, m."""
    area = checked("area", area, "m²", above=0)
    perimeter = checked("perimeter", perimeter, "m", above=0)
    # The margin admits a circle whose area and perimeter were rounded.
    given, least = np.broadcast_arrays(perimeter, np.sqrt(4 * np.pi * area))
    if (short := given < 0.99 * least).any():
        raise ValueError(
            f"perimeter must be at least {least[short].flat[0]:.6g} m, that of a circle of the "
            f"same area, not {given[short].flat[0]:.6g}. Give the area first, in m²."
        )
    return 4 * area / perimeter


@paired
def rectangle(width: ArrayLike, depth: ArrayLike) -> tuple[Array, Array]:
    """Area, m², and perimeter, m, of a rectangular channel with sides in m."""
    width, depth = checked("width", width, "m", above=0), checked("depth", depth, "m", above=0)
    return width * depth, 2 * (width + depth)


@paired
def triangle(width: ArrayLike, depth: ArrayLike) -> tuple[Array, Array]:
    """Area, m², and perimeter, m, of a covered symmetric V-groove with width and depth in m."""
    width, depth = checked("width", width, "m", above=0), checked("depth", depth, "m", above=0)
    return width * depth / 2, width + np.hypot(width, 2 * depth)
