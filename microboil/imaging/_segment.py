"""From one backlit frame to the mask of its vapour."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import ndimage
from skimage import filters, measure, morphology

from .._core.types import Array, ArrayLike, Mask, one_of, single
from .._core.warning import warn
from ._pixels import UNLIT, Region, grey, lighting, whole, window_of
from ._rims import fill_bubbles, has_loose_end
from ._walls import SEVERAL, Sighting, Walls, sight

_LEAST_CONTRAST = 0.25  # a rim is darker than the liquid by at least this fraction
_LEAST_CHANGE = 0.15  # of the brightness: a smaller change may be noise
_MOST_UNSEEN = 0.2  # of the tube's length: with more left unexplained, the frame is in doubt
_SHADOW = 0.05  # of the bore: how far the blur of a wall reaches in
_SPECK = 1 / 6  # of the bore: the diameter below which an object may be dust
_SLIVER = 1 / 4  # of the bore: how far a bubble must have entered the window
NO_WALLS = "no walls are in view, or none straight. Set region= to the bore, and give walls=False"
_OPEN = "a rim does not close. Look at the mask from segment, and try a higher threshold="
_ENDLESS = "a bubble has no end in view, and its sides could be walls. If not, give walls=False"


def segment(
    frame: ArrayLike,
    *,
    region: Region | None = None,
    background: ArrayLike | None = None,
    vertical: bool | None = None,
    walls: Walls | bool = True,
    steps: Literal["all", "dallolio"] = "all",
    threshold: float | None = None,
    median: int = 1,
    opening: int = 1,
    erosion: int = 1,
) -> Mask:
    """Find the vapour in a backlit frame, where a bubble is dark or has a dark rim.

    The steps are those of Dall'Olio: crop, grey scale, median, opening, erosion and threshold.
    Five are added. The crop is to the walls of the tube, if they are in view; the frame is divided
    by its lighting; the threshold is found from the rims; bright centres are filled, also where
    the wall or the frame's edge cuts them open; and the pixels that the erosion added to each
    outline are taken off again. A rim that is dark on one side only is closed along the faint line
    opposite. Bubbles that touch each other come out as one.

    Between walls, an object under a sixth of the bore across is left out as dust, and so is one
    that reaches less than a quarter of the bore into the frame. Without walls in view, the whole
    region is taken for the inside of the tube. A warning says if the frame leaves this in doubt,
    or if a rim does not close.

    Parameters
    ----------
    frame
        Grey (rows, columns) or colour (rows, columns, channels), of any bit depth.
    region
        ``(top, bottom, left, right)`` in pixels, as in ``frame[top:bottom, left:right]``: the
        part to look at. The default is the whole frame.
    background
        A frame of the tube full of liquid, with the same size, exposure and bit depth. Without
        it the lighting is taken as a quadratic surface, fitted to the bright pixels.
    vertical
        Whether the tube runs from top to bottom of the frame, rather than from side to side. By
        default the walls tell, and without them it runs from side to side.
    walls
        True to look for them; False if the region is the inside of the tube, from wall to wall;
        or those that :func:`find_walls` found in the same region of another frame.
    steps
        ``"dallolio"`` applies only his filters and a threshold to what lies between the walls.
    threshold
        Vapour is darker than this fraction of the liquid's brightness. The default is halfway
        between the liquid and the rims, which must then be at least 25 % darker than the liquid.
    median, opening, erosion
        Radius of each filter in pixels; 0 turns it off. The median removes noise, and with it
        any rim no thicker than its radius. The other two close gaps in a rim.

    Returns
    -------
    numpy.ndarray
        True where there is vapour, of the region's shape.
    """
    routine = Routine(region, vertical, walls, steps, threshold, median, opening, erosion)
    liquid = None if background is None else grey("background", background)
    view = routine.view(grey("frame", frame), liquid)
    found, mask = view.sighting.walls, view.vapour
    if doubt := view.sighting.doubt or view.doubt:
        warn(f"the mask may be wrong: {doubt}", UserWarning)
    if found is None:
        return mask.T if vertical else mask
    if steps == "all":
        mask, _ = without_specks(mask, speck_area(len(mask)))
    return found.to_frame(mask)


@dataclass(frozen=True)
class View:
    """The inside of the tube in one frame, turned to run from side to side."""

    sighting: Sighting
    brightness: Array
    vapour: Mask
    doubt: str  # about the bubbles; any about the walls is the sighting's


@dataclass(frozen=True)
class Routine:
    """The settings of :func:`segment`, and its steps."""

    region: Region | None = None
    vertical: bool | None = None
    walls: Walls | bool = True
    steps: str = "all"
    threshold: float | None = None
    median: int = 1
    opening: int = 1
    erosion: int = 1

    def __post_init__(self) -> None:
        for name in ("median", "opening", "erosion"):
            whole(name, getattr(self, name))
        if self.threshold is not None:
            single("threshold", self.threshold, above=0, below=1)
        one_of("steps", self.steps, ("all", "dallolio"))
        if not isinstance(self.walls, Walls | bool | np.bool_):
            raise ValueError(f"walls must be True, False or from find_walls, not {self.walls!r}")

    def view(self, frame: Array, liquid: Array | None, earlier: Walls | None = None) -> View:
        """Look at a grey frame. The walls of an ``earlier`` one settle a doubt, if they fit."""
        window = window_of(self.region, frame.shape)
        if liquid is not None and liquid.shape != frame.shape:
            raise ValueError(f"background must be {frame.shape} like the frame, not {liquid.shape}")
        frame, liquid = frame[window], None if liquid is None else liquid[window]
        if frame.max() <= 0:
            raise ValueError("frame is black throughout the region; it must be lit from behind")
        sighting = self._sight(frame, liquid, earlier)
        level = frame if liquid is None else _relative(frame, liquid)
        if liquid is not None and sighting.walls and _changed_outside(level, sighting.walls):
            sighting = Sighting(sighting.walls, SEVERAL)
        if sighting.walls:
            level = sighting.walls.inside(level)
        elif self.vertical:
            level = level.T
        vapour, closed = self._vapour(level, liquid is not None, walled=bool(sighting.walls))
        unwalled = self.walls and liquid is None and sighting == Sighting()
        if unwalled and self.steps == "all" and _runs_through(vapour):
            sighting = Sighting(doubt=NO_WALLS)
        if not closed:
            return View(sighting, level, vapour, _OPEN)
        unseen_walls = self.walls and sighting.walls is None and self.steps == "all"
        endless = unseen_walls and vapour.mean(axis=0).min() > 0.5
        return View(sighting, level, vapour, _ENDLESS if endless else "")

    def _sight(self, frame: Array, liquid: Array | None, earlier: Walls | None) -> Sighting:
        if isinstance(self.walls, Walls):
            if (shape := self.walls.shape) != frame.shape:
                raise ValueError(f"walls must be from a region of {frame.shape}, not of {shape}")
            moved = "" if self.walls.fit(frame) else "the walls given are not dark in this frame"
            return Sighting(self.walls, moved, sure=not moved)
        if not self.walls:
            return Sighting()
        if liquid is not None:
            return Sighting(earlier, sure=True) if earlier else sight(liquid, self.vertical, True)
        sighting = sight(frame, self.vertical)
        if earlier and not sighting.sure and sighting.doubt != SEVERAL and earlier.fit(frame):
            return Sighting(earlier, sure=True)
        return sighting

    def _vapour(self, raw: Array, relative: bool, *, walled: bool) -> tuple[Mask, bool]:
        """The mask of the vapour, and whether its rims close."""
        eroder = morphology.disk(self.erosion)
        level = filters.median(raw, np.ones((2 * self.median + 1,) * 2, dtype=bool))
        level = morphology.erosion(morphology.opening(level, morphology.disk(self.opening)), eroder)
        if self.steps == "dallolio":
            level = level / max(np.quantile(level, 0.95), np.finfo(float).tiny)
        elif not relative:
            level = level / lighting(level)
        # A wall's blur would join the bubbles and close off the liquid between them.
        edge = int(np.ceil(_SHADOW * len(level))) + self.erosion if walled else 0
        edge = min(edge, len(level) // 4)
        core = slice(edge, len(level) - edge)
        rims = level[core][level[core] < 1 - _LEAST_CONTRAST]
        halfway = (1 + np.quantile(rims, 0.25)) / 2 if rims.size else -np.inf
        dark = level < (self.threshold or halfway)
        if self.steps == "dallolio":
            return dark, True
        filled, unseen = fill_bubbles(dark[core], raw[core], shadows=not relative)
        if relative or not rims.size:
            # What is no rim may yet be vapour: a paler line, or a dark one that has brightened.
            odd = np.abs(level[core] / max(np.median(level), UNLIT) - 1) > _LEAST_CHANGE
            unseen |= (odd & ~filled).any(axis=0) & (filled.mean(axis=0) < 0.5)
        closed = unseen.mean() <= _MOST_UNSEEN and not has_loose_end(filled)
        if walled:
            filled = morphology.remove_small_holes(filled, max_size=speck_area(len(level)))
            # Beside a bubble, vapour reaches as far towards the wall as anything dark does.
            top = np.logical_or.accumulate(dark[: core.start]) & filled[0]
            bottom = np.logical_or.accumulate(dark[core.stop :][::-1])[::-1] & filled[-1]
            filled = np.vstack([top, filled, bottom])
        return ndimage.binary_erosion(filled, eroder, border_value=1), closed


def _changed_outside(level: Array, walls: Walls) -> bool:
    """Whether, beside the tube, an area like a bubble's is darker than in the background."""
    dark = ndimage.binary_opening(level < 1 - _LEAST_CONTRAST)
    near = ndimage.maximum_filter(walls.to_frame(), round(walls.bore))
    return bool((dark & ~near).sum() > walls.bore**2 / 4)


def _runs_through(vapour: Mask) -> bool:
    """Whether one object is as long as the frame, as bubbles are when a wall joins them."""
    labels = measure.label(vapour)
    return bool(np.intersect1d(labels[:, 0], labels[:, -1]).any())


def speck_area(bore: int) -> int:
    """The area below which an object between walls is not counted, pixels."""
    return round(np.pi / 4 * (_SPECK * bore) ** 2)


def without_specks(vapour: Mask, least: float, *, slivers: bool = False) -> tuple[Mask, int]:
    """Leave out and count small objects and, unless they are to stay, ``slivers`` at either end."""
    bore, length = vapour.shape
    labels, count = measure.label(vapour, return_num=True)
    kept = np.bincount(labels.ravel(), minlength=count + 1) >= least
    if not slivers:
        reach = [min(box.stop, length - box.start) for _, box in ndimage.find_objects(labels)]
        kept[1:] &= np.array(reach) >= _SLIVER * bore
    kept[0] = False
    return kept[labels], int(count - kept.sum())


def _relative(level: Array, liquid: Array) -> Array:
    """Brightness over that of the background; 1 where the background itself is dark."""
    bright = np.quantile(liquid, 0.95)
    if not level.max() / 10 < bright < level.max() * 50:
        raise ValueError(
            "background must have the exposure and bit depth of the frame, but its bright level "
            f"is {bright:.4g} and the frame's {level.max():.4g}"
        )
    return np.divide(level, liquid, out=np.ones_like(level), where=liquid > UNLIT * bright)
