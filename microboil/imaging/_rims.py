"""From the dark rims in a tube to whole bubbles. The walls are the first and last rows."""

import numpy as np
from scipy import ndimage
from skimage import measure, morphology

from .._core.types import Array, Mask

_LEAST_SOLIDITY = 0.7  # of a bubble or its centre; the gap between three touching discs has 0.37
_THICKEST_RIM = 1 / 3  # of the bore
_LEAST_WIDTH = 0.6  # of a bubble, over its length or the bore, whichever is less
_FAINTEST = 0.05  # the least fraction by which the faint side of a rim is darker than the liquid


def fill_bubbles(dark: Mask, level: Array, *, shadows: bool) -> tuple[Mask, Mask]:
    """The vapour within the ``dark`` rims, and the columns in which it is not sure.

    Where a rim is open, its other side is looked for as a faint line in the brightness, ``level``.
    Failing that, the bubble is taken to be as wide there as it is elsewhere. If ``shadows`` may be
    in the picture, an open rim that lies against a wall may be one.
    """
    bore, length = dark.shape
    closed, at_wall = _centres(dark)
    vapour, unseen = dark | closed | at_wall, np.zeros(length, dtype=bool)
    for columns in _open_rims(dark, closed):
        body = _to_other_side(dark[:, columns], level[:, columns])
        seen = body.sum(axis=0) >= _LEAST_WIDTH * min(body.shape)
        walled_in = ~seen & at_wall[:, columns].any(axis=0)
        # A few narrow columns are only the bubble's round end.
        missing = ndimage.binary_opening(~seen & ~walled_in, np.ones(bore // 4 + 1))
        body[:, missing] |= 2 * body[:, seen].sum(axis=1, keepdims=True) > seen.sum()
        vapour[:, columns] = np.where(walled_in, vapour[:, columns], body)
        # A wall may close a bubble, but a line with no ends does not show which side is vapour.
        unseen[columns] |= ~seen if len(seen) == length else missing
        unseen[columns] |= shadows & dark[[0, -1], columns].any(axis=0)
    return vapour, unseen


def has_loose_end(vapour: Mask) -> bool:
    """Whether a thin arc lies across the tube: the end of a bubble whose body was not found."""
    parts = measure.regionprops(measure.label(vapour))
    inner = [part for part in parts if part.bbox[1] > 0 and part.bbox[3] < vapour.shape[1]]
    return any(len(part.image) > max(0.4 * len(vapour), np.sqrt(3 * part.area)) for part in inner)


def _centres(dark: Mask) -> tuple[Mask, Mask]:
    """The bright insides of bubbles: those clear of the walls, and those that a wall cuts open.

    Filling holes is not enough: a centre that is cut open is no hole, and closing the border first
    would fill the liquid between two slugs. But a rim curves around a centre, and bulges into the
    liquid.
    """
    closed, at_wall = np.zeros_like(dark), np.zeros_like(dark)
    rows, columns = dark.shape
    labels, _ = ndimage.label(~dark)
    for patch in measure.regionprops(labels):
        top, left, bottom, right = patch.bbox
        near = np.s_[max(top - 2, 0) : bottom + 2, max(left - 2, 0) : right + 2]
        if top > 0 and bottom < rows:
            if patch.area_filled >= _LEAST_SOLIDITY * patch.area_convex:
                closed[patch.slice] |= patch.image
        elif right - left == columns and (bottom - top == rows or 2 * patch.area < dark.size):
            continue  # liquid all round the bubbles, or the film beside a long one
        elif _rim_curves_around(labels[near] == patch.label):
            at_wall[patch.slice] |= patch.image
    return closed, at_wall


def _rim_curves_around(patch: Mask) -> bool:
    """Whether most of the pixels two steps outside a patch are outside its convex hull too."""
    grown = ndimage.binary_dilation(patch)
    ring = ndimage.binary_dilation(grown) & ~grown
    return bool(2 * (ring & morphology.convex_hull_image(patch)).sum() < ring.sum())


def _open_rims(dark: Mask, centres: Mask) -> list[slice]:
    """The columns of each dark line that is long or hooked, and has no centre within it."""
    bore, rims = len(dark), []
    for part in measure.regionprops(measure.label(dark | centres)):
        thin = (part.image.sum(axis=0) < _THICKEST_RIM * bore).sum()
        has_bright_centre = centres[part.slice][part.image].mean() > 0.1
        hooked = thin > bore / 4 and part.solidity < _LEAST_SOLIDITY
        if (thin > bore or hooked) and not has_bright_centre:
            rims.append(part.slice[1])
    return rims


def _to_other_side(dark: Mask, level: Array) -> Mask:
    """Each column, from its rim to the farthest thin line that is darker than the noise allows."""
    smooth = ndimage.uniform_filter1d(level, 5, axis=1)
    depth = ndimage.grey_closing(smooth, size=(len(level) // 6 + 1, 1)) - smooth
    faint = depth > max(_FAINTEST * np.median(level), 6 * np.median(depth))
    # A long bubble covers the axis, so its faint side is in the half with less of the dark.
    upper = np.arange(len(dark)) < len(dark) / 2
    faint[upper if dark[upper].sum() > dark[~upper].sum() else ~upper] = False
    marks = dark | morphology.remove_small_objects(faint, connectivity=2, max_size=8)
    body = np.logical_or.accumulate(marks) & np.logical_or.accumulate(marks[::-1])[::-1]
    return body | ndimage.binary_closing(body, np.ones((1, len(dark) // 4 + 1)))  # over short gaps
