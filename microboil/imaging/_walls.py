"""The walls of a tube in a backlit frame: two straight lines that are dark all along."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage

from .._core.types import Array, ArrayLike, Mask
from ._pixels import SMALLEST_SIDE, Region, blank_corners, grey, lighting, window_of

_DARK = (0.8, 0.6, 0.4)  # of the lighting; the lower levels serve where the liquid is tinted
_STRETCH = 3  # a power of the brightness that makes walls at 0.93 of the lighting count as dark
_SHARP = 0.2  # of the steepest slopes of brightness: an outline with less is no edge
_STATIONS = 128  # along the tube, at which it is looked across
_LEAST_ROWS = 40  # a narrower bore is enlarged, or the filters would join its bubbles
_FILLS_VIEW = 0.75  # two lines that span this share of the frame may be the rims of one bubble
_ADVICE = "Give background=, or walls= from find_walls on a frame with liquid and a bubble"
_OR_INSIDE = f"{_ADVICE}, or walls=False if the region is the inside of the tube"
_EITHER = "dark lines with no bubble between them may be an empty tube or one long bubble"
SEVERAL = "at least 2 channels hold bubbles or show walls. Set region= around one"
AT_THE_SIDES = f"{_EITHER}. {_OR_INSIDE}"


@dataclass(frozen=True)
class Walls:
    """The inner edges of a tube's walls, from :func:`find_walls`.

    Attributes
    ----------
    shape
        Rows and columns of the frame, or of its region.
    angle
        Of the tube to the rows, clockwise in radians: π/2 for an upright one.
    across, along
        Where the bore, and the length of it in view, begin and end: pixels from the frame's centre.
    """

    __module__ = "microboil.imaging"

    shape: tuple[int, ...]
    angle: float
    across: tuple[float, float]
    along: tuple[float, float]

    @property
    def bore(self) -> float:
        """The distance between the walls, pixels."""
        return self.across[1] - self.across[0]

    def inside(self, image: Array) -> Array:
        """The part of a grey frame between the walls, turned to run from side to side."""
        rows, columns = self._size()
        place = self.position(np.arange(rows)[:, None], np.arange(columns))
        return ndimage.map_coordinates(image, place, output=float, order=1, mode="nearest")

    def position(self, row: ArrayLike, column: ArrayLike) -> Array:
        """Row and column in the frame of a pixel of :meth:`inside`."""
        step = self.bore / self._size()[0]
        across = self.across[0] + (np.asarray(row) + 0.5) * step
        along = self.along[0] + (np.asarray(column) + 0.5) * step
        return _place(self.shape, self.angle, across, along)

    def to_frame(self, mask: Mask | None = None) -> Mask:
        """A mask of :meth:`inside`, put back in the frame. By default, all of the inside."""
        mask = np.ones(self._size(), dtype=bool) if mask is None else mask
        origin = self.position(0, 0)
        matrix = np.linalg.inv(np.column_stack([self.position(*p) - origin for p in np.eye(2)]))
        return ndimage.affine_transform(
            mask, matrix, -matrix @ origin, self.shape, order=0, mode="grid-constant"
        )

    def fit(self, frame: Array) -> bool:
        """Whether a grey frame is dark all along both walls."""
        beyond = np.array([[-1.0], [1.0]]) * [0, 1, 2] + np.array(self.across)[:, None]
        place = _place(self.shape, self.angle, beyond[..., None], np.linspace(*self.along))
        darkest = ndimage.map_coordinates(_stretched(frame), place, order=1, mode="nearest")
        return bool((np.quantile(darkest.min(axis=1), 0.9, axis=1) < _DARK[0]).all())

    def _size(self) -> tuple[int, int]:
        rows = max(round(self.bore), _LEAST_ROWS)
        return rows, round((self.along[1] - self.along[0]) * rows / self.bore)


@dataclass(frozen=True)
class Sighting:
    """What one frame shows of the tube. The walls are ``sure`` if a bubble lies between them."""

    walls: Walls | None = None
    doubt: str = ""
    sure: bool = False


def find_walls(
    frame: ArrayLike, *, region: Region | None = None, vertical: bool | None = None
) -> Walls:
    """Find the walls of a straight tube, at any angle. The arguments are those of :func:`segment`.

    A wall is dark along the whole tube, and a bubble's rim is not. Its inner edge is where the
    brightness is halfway to the liquid's. Refraction in the glass is not corrected.

    Raises
    ------
    ValueError
        If there are none in view, or the frame leaves them in doubt.
    """
    level = grey("frame", frame)
    sighting = sight(level[window_of(region, level.shape)], vertical)
    if sighting.doubt or sighting.walls is None:
        raise ValueError(f"no walls found: {sighting.doubt or 'no line is dark all along'}")
    return sighting.walls


def sight(frame: Array, vertical: bool | None, liquid: bool = False) -> Sighting:
    """Look for walls in a grey frame, which may be known to hold only ``liquid``."""
    blank = blank_corners(frame)
    if blank is not None and not blank.all():
        nearest = ndimage.distance_transform_edt(blank, return_distances=False, return_indices=True)
        if (sighting := _sight(frame[tuple(nearest)], vertical, liquid, blank)).walls:
            return sighting
    dark = _sight(frame, vertical, liquid, None)
    if dark.walls or dark.doubt:
        return dark
    faint = _sight(_stretched(frame), vertical, liquid, None)
    return faint if faint.sure or faint.doubt == SEVERAL else dark


def _stretched(frame: Array) -> Array:
    """Brightness over lighting, with its contrast raised."""
    return np.clip(frame / lighting(frame), 0, 1) ** _STRETCH


def _sight(frame: Array, vertical: bool | None, liquid: bool, blank: Mask | None) -> Sighting:
    angle = _direction(frame, vertical)
    if angle is None:
        return Sighting()
    across, along, level = _sections(frame, angle, blank)
    length = np.ptp(along) * np.isfinite(level).mean(axis=1).max()
    sightings = []
    for dark in _DARK:
        sighting = _choose(level, length, dark, liquid)
        if sighting.walls:
            low, high = (edge + across[0] for edge in sighting.walls.across)
            walls = Walls(frame.shape, angle, (low, high), (along[0], along[-1]))
            sighting = _in_view(frame, blank, walls, sighting)
        if sighting.walls and not sighting.doubt and _rim_outside(level, across, walls):
            return Sighting(walls, SEVERAL)
        if sighting.sure:
            return sighting
        sightings.append(sighting)
    # Across a narrow frame, a dark bubble makes a line as well.
    return sightings[0] if 2 * length > max(frame.shape) else Sighting()


def _rim_outside(level: Array, across: Array, walls: Walls) -> bool:
    """Whether a thin dark arc, like the end of a bubble, stands beside the tube."""
    stations = round(_STATIONS * walls.bore / np.ptp(walls.along) / 2) + 2
    arcs = level < _DARK[1] * ndimage.grey_closing(np.nan_to_num(level), size=(1, stations))
    arcs[np.abs(across - np.mean(walls.across)) < walls.bore / 2] = False
    boxes = ndimage.find_objects(ndimage.label(arcs, np.ones((3, 3)))[0])
    return any(rows.stop - rows.start > 0.4 * walls.bore for rows, _ in boxes)


def _place(shape: tuple[int, ...], angle: float, across: ArrayLike, along: ArrayLike) -> Array:
    """Row and column of points given across and along the tube."""
    across, along = np.asarray(across), np.asarray(along)
    row = (shape[0] - 1) / 2 + across * np.cos(angle) + along * np.sin(angle)
    return np.array([row, (shape[1] - 1) / 2 - across * np.sin(angle) + along * np.cos(angle)])


def _within(shape: tuple[int, ...], blank: Mask | None, place: Array) -> Mask:
    """Whether points are in the picture."""
    size = np.array(shape)[:, None, None]
    within = (np.abs(place - (size - 1) / 2) <= size / 2).all(axis=0)
    if blank is not None:
        within &= ~ndimage.map_coordinates(blank, place, order=0, mode="nearest")
    return within


def _direction(frame: Array, vertical: bool | None) -> float | None:
    """The angle at which most outlines of dark things fall on a few lines: a Hough transform."""
    step = max(1, min(frame.shape) // 512)
    small = ndimage.gaussian_filter(ndimage.uniform_filter(frame, step)[::step, ::step], 0.7)
    dark = small < _DARK[0] * lighting(small)
    outline = dark & ~ndimage.binary_erosion(dark, border_value=1)
    if not outline.any():
        return None
    # Where grey surroundings fade into what counts as dark, the outline is no edge.
    slope = np.hypot(*np.gradient(small))
    rows, columns = np.nonzero(outline & (slope >= _SHARP * np.quantile(slope[outline], 0.98)))
    chosen = np.random.default_rng(0).permutation(rows.size)[:2000]
    points = np.array([rows[chosen], columns[chosen]], dtype=float)

    def best(degrees: Array, width: float) -> float:
        angles = np.radians(degrees)
        offsets = np.column_stack([np.cos(angles), -np.sin(angles)]) @ points / width
        bins = (offsets - offsets.min(axis=1, keepdims=True) + 0.5).astype(int)
        counts = (np.convolve(np.bincount(line), [1, 2, 1]) for line in bins)
        return float(degrees[np.argmax([count @ count for count in counts])])

    start, stop = (-45, 135) if vertical is None else (45, 135) if vertical else (-45, 45)
    rough = best(np.arange(start, stop, 1.0), max(small.shape) / 200)
    offsets = np.arange(-50, 51) / 50
    return float(np.radians(best(rough + offsets[np.argsort(np.abs(offsets))], 0.5)))


def _sections(frame: Array, angle: float, blank: Mask | None) -> tuple[Array, Array, Array]:
    """Brightness over lighting at each pixel across and each station along; NaN off the frame."""
    turn = np.abs([[np.cos(angle), np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    width, length = turn @ frame.shape
    across = np.arange(round(width)) - (round(width) - 1) / 2
    along = np.linspace(-length / 2, length / 2, 3 * _STATIONS)
    place = _place(frame.shape, angle, across[:, None], along)
    level = ndimage.map_coordinates(frame, place, order=1, mode="nearest")
    level /= lighting(level)
    level[~_within(frame.shape, blank, place)] = np.nan
    return across, along, level.reshape(len(across), _STATIONS, 3).mean(axis=2)


def _profile(level: Array, share: float) -> Array:
    """The brightness of each line that this share of its stations stays below."""
    seen = np.isfinite(level).sum(axis=1)
    rank = (share * np.maximum(seen - 1, 0)).astype(int)
    profile = np.sort(level, axis=1)[np.arange(len(level)), rank]
    return np.where(3 * seen >= seen.max(), profile, np.nan)


def _choose(level: Array, length: float, dark: float, liquid: bool) -> Sighting:
    """Among the dark lines, the two that are the walls. They come back as rows of ``level``."""
    profile = _profile(level, 0.9)
    seen = np.flatnonzero(np.isfinite(profile))
    level = level[:, (level > dark).any(axis=0)]  # without the unlit ends of the picture
    if level.size == 0:
        return Sighting()
    clearest = _profile(level, 0.98)
    lines = [box[0] for box in ndimage.find_objects(ndimage.label(profile < dark)[0])]
    free = [line for line in lines if line.start > seen[0] and line.stop <= seen[-1]]
    if any(line.stop - line.start > length / 3 for line in free):
        return Sighting()  # a dark bubble, seen crosswise
    pairs = [(a, b) for a, b in pairwise(lines) if b.start - a.stop >= SMALLEST_SIDE]
    if not pairs:
        one = f"one line is dark all along, which may be a wall or a long bubble. {_OR_INSIDE}"
        return Sighting(doubt=one if any(clearest[line].min() < 0.9 for line in free) else "")
    inner = [(a, b) for a, b in pairs if a in free and b in free]
    holding = [] if liquid else [pair for pair in pairs if _holds_bubble(level, *pair, dark, free)]
    holding = [pair for pair in holding if pair in inner or not inner]
    a, b = max(holding or inner or pairs, key=lambda pair: pair[1].start - pair[0].stop)
    middle = (a.stop + b.start) // 2
    bright = float(np.median(clearest[a.stop : b.start]))
    if max(clearest[a].min(), clearest[b].min()) > 0.9 * bright:
        return Sighting()  # a broken line is the rims of long bubbles
    low = a.start + _edge(clearest[a.start : middle + 1], bright)
    high = b.stop - 1 - _edge(clearest[middle : b.stop][::-1], bright)
    walls = Walls((), 0.0, (low, high), (0.0, 0.0))
    if len(holding) > 1:
        return Sighting(walls, SEVERAL)
    if holding or liquid:
        return Sighting(walls, sure=True)
    span = (b.stop - a.start) / len(seen)
    if b.start - a.stop > length / 2:
        return Sighting()
    if span >= _FILLS_VIEW:
        return Sighting(doubt=AT_THE_SIDES)
    plain = len(free) == 2 and (a, b) in inner and not _thick(a, b) and span < 0.5
    return Sighting(walls, "" if plain else f"{_EITHER}. {_ADVICE}")


def _thick(a: slice, b: slice) -> bool:
    """Whether two lines are so thick that each may be a wall and a bubble's rim together."""
    return (a.stop - a.start) + (b.stop - b.start) > 0.5 * (b.start - a.stop)


def _holds_bubble(level: Array, a: slice, b: slice, dark: float, free: list[slice]) -> bool:
    """Whether something dark, and larger than dust, lies between two lines."""
    gap = b.start - a.stop
    core = level[a.stop + gap // 8 : b.start - gap // 8]
    core = core[:, np.isfinite(core).all(axis=0)]
    if core.size == 0:
        return False
    cover = (core < dark * np.quantile(core, 0.9)).mean(axis=0)
    ends = len(cover) // 16
    if _thick(a, b) and a in free and b in free:
        # Inside a long bubble, dust and the bubble's own ends must not pass for bubbles.
        return bool((cover[2 * ends : len(cover) - 2 * ends] > 0.6).any())
    # With more lines to choose from, dust in the glass must not decide.
    return bool((cover[ends : len(cover) - ends] > (0.2 if len(free) <= 2 else 0.5)).any())


def _edge(inwards: Array, bright: float) -> float:
    """Where a profile that runs from a wall into the liquid last rises through half its depth."""
    half = (np.nanmin(inwards) + bright) / 2
    below = np.flatnonzero(inwards[:-1] < half)
    if below.size == 0 or not inwards[below[-1] + 1] >= half:
        return 0.0
    last = below[-1]
    return float(last + (half - inwards[last]) / (inwards[last + 1] - inwards[last]))


def _in_view(frame: Array, blank: Mask | None, walls: Walls, sighting: Sighting) -> Sighting:
    """Shorten the tube to the part that is in the frame and lit."""
    along = np.arange(walls.along[0] + 0.5, walls.along[1])

    def lines(*shares: float) -> tuple[Array, Mask]:
        across = walls.across[0] + walls.bore * np.array(shares)[:, None]
        place = _place(frame.shape, walls.angle, across, along)
        within = _within(frame.shape, blank, place)
        return ndimage.map_coordinates(frame, place, order=1, mode="nearest"), within

    clear = lines(0.25, 0.75)[1].all(axis=0)
    # A clamp, or the dark edge of the picture, darkens both sides of the tube as well.
    outside, within = lines(-0.6, -0.45, -0.3, 1.3, 1.45, 1.6)
    hidden = (outside < 0.5 * np.median(outside, axis=1, keepdims=True)).all(axis=0)
    hidden &= within[[2, 3]].any(axis=0)
    hidden = ndimage.binary_dilation(hidden, iterations=2)
    stations = np.flatnonzero(clear & ~hidden)
    rows, columns = frame.shape
    short_side = rows < columns if abs(np.tan(walls.angle)) > 1 else columns < rows
    if len(stations) < walls.bore * (2 if short_side else 1) or walls.bore < SMALLEST_SIDE:
        return Sighting()
    walls = replace(walls, along=(along[stations[0]] - 0.5, along[stations[-1]] + 0.5))
    if hidden[stations[0] : stations[-1]].any():
        return Sighting(walls, "something dark lies across the tube. Set region= to one side of it")
    return replace(sighting, walls=walls)
