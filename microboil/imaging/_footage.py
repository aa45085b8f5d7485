"""The bubbles of a sequence of frames, their statistics and the flow pattern."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from skimage.measure import find_contours, label, regionprops

from .._core.types import ArrayLike, single

_COLUMNS = {
    "area": float,
    "diameter": float,
    "elongation": float,
    "row": float,
    "column": float,
    "cut": bool,
    "at_wall": bool,
    "length": float,
}


def checked_pixel_size(value: float) -> float:
    """The side of a pixel in metres. Exactly 1 asks for results in pixels, and is no slip."""
    if isinstance(value, int | float) and value == 1:
        return 1.0
    return single("pixel_size", value, "m", above=0)


def measure(mask: ArrayLike, pixel_size: float, *, vertical: bool = False) -> pd.DataFrame:
    """Measure each bubble of a mask from :func:`segment`.

    The edges of the mask count as the walls and the ends of the window. :func:`analyse` measures
    between the walls that it finds.

    Parameters
    ----------
    mask
        True where there is vapour.
    pixel_size
        The side of a pixel, m; or 1, for results in pixels.
    vertical
        Whether the tube runs from top to bottom of the mask.

    Returns
    -------
    pandas.DataFrame
        A row for each bubble: ``area`` (m²); ``diameter`` of the circle of that area (m);
        ``elongation``, τ = 1 − R_min / R_max, from the distances between centroid and outline;
        the centroid's ``row`` and ``column`` in the mask; whether it is ``cut`` by an end of the
        window; whether it is ``at_wall``; and its ``length`` along the tube (m).
    """
    pixel_size = checked_pixel_size(pixel_size)
    mask = np.asarray(mask)
    if mask.ndim != 2 or mask.dtype != bool:
        raise ValueError(f"mask must be a 2D array of booleans, not {mask.ndim}D of {mask.dtype}")
    rows = []
    for bubble in regionprops(label(mask)):
        top, left, bottom, right = bubble.bbox
        touches = (left == 0 or right == mask.shape[1], top == 0 or bottom == mask.shape[0])
        cut, at_wall = touches[::-1] if vertical else touches
        outline = max(find_contours(np.pad(bubble.image, 1), 0.5, "high"), key=len)
        radii = np.hypot(*(outline - 1 - bubble.centroid_local).T)
        area = bubble.area * pixel_size**2
        elongation = 1 - radii.min() / radii.max()
        diameter = np.sqrt(4 * area / np.pi)
        length = (bottom - top if vertical else right - left) * pixel_size
        rows.append((area, diameter, elongation, *bubble.centroid, cut, at_wall, length))
    return pd.DataFrame(np.array(rows, dtype=list(_COLUMNS.items())))


@dataclass(frozen=True, eq=False, repr=False)
class Footage:
    """What :func:`analyse` found in a sequence of frames.

    Attributes
    ----------
    bubbles
        A row for each bubble of each frame: its ``frame``, and the columns of :func:`measure`.
    frames
        A row for each frame: its ``name``, the number of ``bubbles``, the number of ``specks``
        too small to count, and ``void_fraction``, the share of the tube's area in view that the
        bubbles cover. This is a projected fraction, not that of the cross-section or volume.
        Then the ``bore`` in pixels and the tube's ``angle`` (clockwise from the rows, radians),
        both NaN if no walls were found; and any ``doubt`` about the frame, in words. A frame that
        could not be measured has NaN for its counts and void fraction; any other frame with a
        doubt keeps its figures, which enter the statistics.
    tube_diameter
        In metres.
    """

    __module__ = "microboil.imaging"

    bubbles: pd.DataFrame
    frames: pd.DataFrame
    tube_diameter: float

    def __repr__(self) -> str:
        return f"<Footage of {len(self.frames)} frames and {len(self.bubbles)} bubbles>"

    def statistics(self, *, include_cut: bool = False) -> pd.DataFrame:
        """Count ``n``, ``mean``, sample ``deviation`` and ``standard_error`` of each quantity.

        The standard error is Dall'Olio's, deviation / √n. It is too small when the same bubble
        appears in many frames.

        Parameters
        ----------
        include_cut
            Whether bubbles cut by an end of the window, whose size and shape are unknown, enter
            the area, diameter and elongation. They always enter the count and the void fraction.
        """
        bubbles = self.bubbles if include_cut else self.bubbles[~self.bubbles["cut"]]
        samples = {name: bubbles[name] for name in ("area", "diameter", "elongation")}
        samples |= {name: self.frames[name] for name in ("bubbles", "void_fraction")}
        return pd.DataFrame(
            [(s.count(), s.mean(), s.std(), s.sem()) for s in samples.values()],
            index=pd.Index(list(samples), name="quantity"),
            columns=["n", "mean", "deviation", "standard_error"],
        )

    def elongated_share(self, *, elongation: float = 0.45, diameter_ratio: float = 1.0) -> float:
        """The share of the vapour's projected area that is in elongated bubbles.

        A cut bubble is elongated if its visible part is large enough, and otherwise is left out
        as undecided. The share is NaN if no bubble remains.

        Parameters
        ----------
        elongation
            An elongated bubble has a larger τ. The default is the level that Dall'Olio reports
            for bubbly flow (section 9.1.3).
        diameter_ratio
            It also has at least this equivalent diameter, over the tube's. The default is the
            level that he reports for elongated bubbles (section 9.1.2).
        """
        elongation = single("elongation", elongation, at_least=0, below=1)
        diameter_ratio = single("diameter_ratio", diameter_ratio, above=0)
        area, cut = self.bubbles["area"], self.bubbles["cut"]
        large = self.bubbles["diameter"] >= diameter_ratio * self.tube_diameter
        elongated = large & (cut | (self.bubbles["elongation"] > elongation))
        decided = area[large | ~cut].sum()
        return float(area[elongated].sum() / decided) if decided else np.nan

    def pattern(
        self,
        *,
        elongation: float = 0.45,
        diameter_ratio: float = 1.0,
        bubbly_below: float = 0.2,
        elongated_above: float = 0.8,
    ) -> str:
        """Name the flow pattern: ``"bubbly"``, ``"transition"`` or ``"elongated"``.

        It is ``"liquid"`` if there is no bubble, and ``"undecided"`` if all are small and cut
        or if most frames could not be measured.
        Dall'Olio reads the pattern from plots and prints no rule, so the rule is this package's.

        Parameters
        ----------
        elongation, diameter_ratio
            What makes a bubble elongated: levels from the source, see :meth:`elongated_share`.
        bubbly_below, elongated_above
            The limits of the transition, as shares of the vapour in elongated bubbles. They are
            this package's choice, and are not calibrated on any footage.
        """
        low = single("bubbly_below", bubbly_below, at_least=0, at_most=1)
        high = single("elongated_above", elongated_above, at_least=low, at_most=1)
        share = self.elongated_share(elongation=elongation, diameter_ratio=diameter_ratio)
        if "void_fraction" in self.frames and self.frames["void_fraction"].isna().mean() > 0.5:
            return "undecided"
        if np.isnan(share):
            return "liquid" if self.bubbles.empty else "undecided"
        return "bubbly" if share < low else "elongated" if share > high else "transition"
