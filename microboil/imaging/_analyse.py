"""From a sequence of frames to its bubbles, and what is in doubt about them."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from .._core.types import Array, ArrayLike, single
from .._core.warning import internal_values, warn
from ._files import Frames
from ._footage import Footage, checked_pixel_size, measure
from ._pixels import grey, whole, window_of
from ._segment import NO_WALLS, Routine, View, speck_area, without_specks
from ._walls import AT_THE_SIDES, SEVERAL

_MIN_PIXELS = 12
_STEADY = 0.15  # the fraction by which a frame's bore may differ from the median of the film
_FILLED = 0.75  # with no walls in view, the share of the width that the vapour should reach
_COLUMNS = ["name", "bubbles", "specks", "void_fraction", "bore", "angle", "doubt"]


def analyse(
    source: str | os.PathLike[str] | Iterable[ArrayLike],
    *,
    tube_diameter: float,
    pixel_size: float | None = None,
    background: str | os.PathLike[str] | ArrayLike | None = None,
    vertical: bool | None = None,
    min_pixels: int | None = None,
    progress: bool = True,
    **settings: Any,
) -> Footage:
    """Find and measure the bubbles of every frame, holding one frame in memory at a time.

    The walls are looked for in each frame, and the void fraction and lengths refer to the tube
    between them. A frame that leaves its walls in doubt takes those of an earlier one, if they fit.
    Otherwise it is left unmeasured, with a warning that says what to give; so is a film with
    bubbles in several tubes. A frame keeps its figures, with a doubt and a warning, if a rim does
    not close, if a bubble has no end in view and no walls round it, if its bore is not that of the
    others, or if no walls are in view and the vapour leaves a quarter of the width untouched.

    Parameters
    ----------
    source
        A folder of images, a multi-page TIFF, a :class:`Frames`, or any iterable of arrays.
    tube_diameter
        Inner diameter, m.
    pixel_size
        The side of a pixel, m. By default the walls, or without them the region, are taken to
        span the inner diameter.
    background
        A frame of the tube full of liquid, or its file. The frames of a folder or of a
        multi-page TIFF are averaged.
    vertical
        Whether the tube runs from top to bottom of the frame. By default the walls tell.
    min_pixels
        A smaller object is counted as a speck, not as a bubble. The default is 12 or, between
        walls, a disc a sixth of the bore across if that is more.
    progress
        Whether to show a progress bar.
    **settings
        ``region``, ``walls``, ``steps``, ``threshold``, ``median``, ``opening`` and ``erosion``
        of :func:`segment`.
    """
    tube_diameter = single("tube_diameter", tube_diameter, "m", above=0)
    if min_pixels is not None:
        min_pixels = whole("min_pixels", min_pixels)
    if pixel_size is not None:
        pixel_size = checked_pixel_size(pixel_size)
    routine = Routine(vertical=vertical, **settings)
    if isinstance(background, str | os.PathLike):
        background = _mean_frame(Frames(background))
    liquid = None if background is None else grey("background", background)
    images = Frames(source) if isinstance(source, str | os.PathLike) else source
    if isinstance(images, np.ndarray) and (
        images.ndim < 3 or (images.ndim == 3 and images.shape[2] <= 4)
    ):
        raise ValueError(f"source is one image, of shape {images.shape}; pass it as [frame]")

    tables, rows, walls = [], [], None
    shape: tuple[int, ...] = ()
    times_vapour: Any = 0  # in how many frames without walls each pixel is vapour
    with tqdm(images, unit="frame", disable=not progress) as bar:
        for index, image in enumerate(bar):
            name = images.names[index] if isinstance(images, Frames) else f"frame {index}"
            try:
                frame = grey("frame", image)
                shape = shape or frame.shape
                if frame.shape != shape:
                    raise ValueError(f"frame must be {shape} like the first, not {frame.shape}")
                view = routine.view(frame, liquid, walls)
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from None
            walls = view.sighting.walls if view.sighting.sure else walls
            bubbles, row = _measure(view, tube_diameter, pixel_size, min_pixels, bool(vertical))
            if view.sighting.walls is None:
                times_vapour = times_vapour + view.vapour.astype(int)
            tables.append(bubbles)
            rows.append({"name": name, **row})
    if not rows:
        raise ValueError("source must hold at least one frame, but is empty")

    frames = pd.DataFrame(rows).rename_axis("frame")
    stacked = pd.concat(tables, keys=frames.index, names=["frame"]).reset_index("frame")
    _settle_walls(frames, routine)
    measured = frames["doubt"].isin(["", _BAND, _UNSTEADY])
    if (unwalled := frames["bore"].isna() & measured).any():
        if routine.walls and 0 < (width := _width_reached(times_vapour)) < _FILLED:
            frames.loc[unwalled, "doubt"] = NO_WALLS
            # Round bubbles may keep to a band by chance, but only a tube stretches them.
            if width < 0.5 and (stacked["elongation"][~stacked["cut"]] > 0.45).any():
                measured &= ~unwalled
        lit = None if liquid is None else liquid[window_of(routine.region, shape)]
        if pixel_size is None and (doubt := _scale_doubt(times_vapour.shape, lit, bool(vertical))):
            frames.loc[unwalled, "doubt"] = doubt
        if liquid is None:
            dim = frames["liquid"] < 0.5 * frames["liquid"][unwalled].max()
            frames.loc[unwalled & dim, "doubt"] = _DIM
    frames["doubt"] = frames["doubt"].where(frames["doubt"] != "", frames["rim_doubt"])
    _warn_of_doubts(frames, measured)
    for column in ("bubbles", "specks", "void_fraction"):
        frames[column] = frames[column].where(measured)
    stacked = stacked[measured[stacked["frame"]].to_numpy()]
    return Footage(stacked.reset_index(drop=True), frames[_COLUMNS], tube_diameter)


_BAND = "a dark line runs through. If it is the wall, set region= inside it, else give walls=False"
_DIM = "its liquid is far dimmer than elsewhere. If a dark bubble fills it, give background="
_UNSTEADY = "the bore changes from frame to frame. Give walls= from find_walls on a clear frame"


@internal_values()
def _measure(
    view: View, diameter: float, pixel_size: float | None, min_pixels: int | None, vertical: bool
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The bubbles of one frame, and its row."""
    walls, vapour = view.sighting.walls, view.vapour
    bore = len(vapour)
    step = walls.bore / bore if walls else 1.0  # a pixel of the view, in those of the frame
    scale = pixel_size * step if pixel_size else diameter / bore
    least = (_MIN_PIXELS if min_pixels is None else min_pixels) / step**2
    if walls and min_pixels is None:
        least = max(least, speck_area(bore))
    kept, specks = without_specks(vapour, least, slivers=not walls)
    bubbles = measure(kept, scale)
    place = bubbles[["row", "column"]].to_numpy().T
    if walls:
        place = walls.position(*place)
    elif vertical:
        place = place[::-1]
    bubbles["row"], bubbles["column"] = place
    around = view.brightness[~vapour]
    return bubbles, {
        "bubbles": len(bubbles),
        "specks": specks,
        "void_fraction": kept.mean(),
        "bore": walls.bore if walls else np.nan,
        "angle": walls.angle if walls else np.nan,
        "doubt": view.sighting.doubt,
        "rim_doubt": view.doubt,
        "sure": view.sighting.sure,
        "liquid": np.median(around) if around.size else np.nan,
    }


def _settle_walls(frames: pd.DataFrame, routine: Routine) -> None:
    """Weigh each frame's doubt about its walls against the other frames."""
    walled, doubted = frames["bore"].notna(), frames["doubt"] != ""
    # The region was chosen as the inside of the tube, or looks like it.
    inside = routine.region is not None or (frames["doubt"] == AT_THE_SIDES).all()
    if (frames["doubt"] == SEVERAL).any():
        frames["doubt"] = SEVERAL
    elif frames["sure"].any():
        strays = ~np.isclose(frames["bore"], frames["bore"][~doubted].median(), rtol=_STEADY)
        # If most stray, the median is no surer than they are.
        frames.loc[~doubted & (strays | (strays.mean() > 0.5)), "doubt"] = _UNSTEADY
        frames.loc[~walled & ~doubted, "doubt"] = "the walls of other frames are not found here"
    elif (~walled & ~doubted).any():
        # Walls do not come and go, so the lines of the other frames belong to bubbles.
        frames.loc[~walled, "doubt"] = ""
        frames.loc[walled, "doubt"] = "its dark lines are not in other frames. Give walls=False"
    elif not walled.any() and inside:
        frames["doubt"] = _BAND


def _width_reached(vapour: Array) -> float:
    """The share of the width that holds vapour, dust aside. In a square frame, either way."""
    strip = 2 * min(vapour.shape) <= max(vapour.shape)
    amounts = [vapour.sum(axis=1)] if strip else [vapour.sum(axis=1), vapour.sum(axis=0)]
    return float(min((amount > 0.2 * amount.max()).mean() for amount in amounts))


def _warn_of_doubts(frames: pd.DataFrame, measured: "pd.Series[bool]") -> None:
    for doubt, group in frames[frames["doubt"] != ""].groupby("doubt"):
        fate = "may be wrong" if measured[group.index].any() else "are not measured"
        which = f"{len(group)} of {len(frames)} frames {fate}, first {group['name'].iloc[0]!r}"
        warn(f"{which}: {doubt}", UserWarning)


def _mean_frame(frames: Frames) -> Array:
    total = None
    for name, image in zip(frames.names, frames, strict=True):
        frame = grey("background", image)
        if total is not None and frame.shape != total.shape:
            raise ValueError(
                f"{name}: background must be {total.shape} like its first frame, not {frame.shape}"
            )
        total = frame if total is None else total + frame
    return np.asarray(total) / len(frames)


def _scale_doubt(shape: tuple[int, ...], liquid: Array | None, vertical: bool) -> str:
    """The scale takes the region to span the bore. Name either of two signs that it does not."""
    across, along = shape
    if across > 2 * along:
        return (
            f"the region is {across} pixels across the tube and only {along} along it. If the "
            f"tube runs the other way, give vertical={not vertical}; if not, give pixel_size="
        )
    if liquid is not None:
        brightness = np.median(liquid, axis=0 if vertical else 1)
        if dark := int((brightness < brightness.max() / 3).sum()):
            return (
                f"the background is dark over {dark} of the {across} pixels across the region. If "
                "that is the wall, set region= inside it. If not, give pixel_size="
            )
    return ""
