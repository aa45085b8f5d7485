"""The image routine on photographs, if they are present, and the scores stored from them.

``python tests/test_imaging_photographs.py`` rewrites the stored scores.
"""

import math
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy import ndimage

from microboil.imaging import analyse, find_walls, segment, taylor_bubbles

STORED = Path(__file__).parents[1] / "data" / "computed" / "photograph_scores.csv"
LEAST_PIXELS = 100  # of an object that is counted; the least outline is over ten times this

MOVED = {
    "half the size": lambda image: image.resize((320, 320)),
    "stretched to 1200 by 900": lambda image: image.resize((1200, 900)),
    "tilted by 6°": lambda image: image.rotate(-6),
    "turned by 92°": lambda image: image.rotate(92),
    "cropped near the tube": lambda image: image.crop((0, 240, 640, 400)),
}
EXPOSED = {
    "a fifth of the light": lambda pixels: pixels // 5,
    "burnt out": lambda pixels: np.minimum(pixels * 1.5, 255),
    "hazy, in 16 bits": lambda pixels: pixels.astype(np.uint16) * 128 + 25_000,
    "noisy": lambda pixels: pixels + np.random.default_rng(0).normal(0, 20, pixels.shape),
}


def score(photograph, routine, change, mask, outlined, tube):
    labels, _ = ndimage.label(mask, np.ones((3, 3)))
    return {
        "photograph": photograph.name,
        "folder": photograph.folder,
        "routine": routine,
        "change": change,
        "overlap": (mask & outlined).sum() / (mask | outlined).sum(),
        "bubbles": (np.bincount(labels.ravel())[1:] >= LEAST_PIXELS).sum(),
        "outlines": photograph.bubbles,
        "void_fraction": mask[tube].mean(),
        "outlined_void_fraction": outlined[tube].mean(),
    }


def as_they_come(photographs):
    for photograph in photographs:
        pixels, walls = photograph.pixels, find_walls(photograph.pixels)
        rims = segment(pixels, walls=walls, steps="dallolio")
        # His area of interest is set by eye, so it is kept clear of the walls.
        clear = ndimage.binary_erosion(walls.to_frame(), iterations=3, border_value=1)
        masks = {
            "this book": segment(pixels),
            "walls not sought": segment(pixels, walls=False),
            "Dall'Olio": rims & clear,
            "Dall'Olio, holes filled": ndimage.binary_fill_holes(rims & clear),
            "all of the tube": walls.to_frame(),
        }
        for routine, mask in masks.items():
            yield score(photograph, routine, "none", mask, photograph.vapour, walls.to_frame())


def altered(photographs, change):
    for photograph in photographs:
        pixels, vapour = photograph.pixels, photograph.vapour
        if change in MOVED:
            pixels, vapour = (np.array(MOVED[change](Image.fromarray(a))) for a in (pixels, vapour))
        else:
            pixels = EXPOSED[change](pixels)
        walls = find_walls(pixels)
        mask = segment(pixels, walls=walls)
        yield score(photograph, "this book", change, mask, vapour, walls.to_frame())


@pytest.fixture(scope="module")
def photographs():
    return taylor_bubbles() or pytest.skip("the photographs have not been downloaded")


def assert_stored(rows, change):
    stored = pd.read_csv(STORED).query("change == @change").reset_index(drop=True)
    pd.testing.assert_frame_equal(pd.DataFrame(rows), stored, atol=0.01, check_dtype=False)


def test_the_stored_scores_are_those_of_the_files(photographs):
    assert_stored(as_they_come(photographs), "none")


def test_the_photographs_as_they_come(photographs):
    assert [p.folder == "train" for p in photographs] == [True] * 15 + [False] * 7
    with pytest.warns(UserWarning, match="bore changes"):  # they are stills, at several zooms
        frames = analyse([p.pixels for p in photographs], tube_diameter=1e-3, progress=False).frames
    stored = pd.read_csv(STORED).query("routine == 'this book' and change == 'none'")
    assert stored["overlap"].median() >= 0.85
    assert (frames["bubbles"] == [p.bubbles for p in photographs]).sum() >= 19
    assert frames["bubbles"].tolist() == stored["bubbles"].tolist()
    assert frames["void_fraction"].tolist() == pytest.approx(
        list(stored["void_fraction"]), abs=0.01
    )


@pytest.mark.parametrize("change", [*MOVED, *EXPOSED])
def test_altered_photographs(photographs, change):
    rows = pd.DataFrame(altered(photographs[:15], change))
    assert rows["overlap"].min() > 0.8 and (rows["bubbles"] == rows["outlines"]).sum() >= 14
    stored = pd.read_csv(STORED).query("change == @change")
    assert rows["overlap"].tolist() == pytest.approx(list(stored["overlap"]), abs=0.01)
    # One bubble lies on the limit of how far it must have entered the frame.
    assert (rows["bubbles"] != stored["bubbles"].to_numpy()).sum() <= 1


def test_a_photographed_tube_of_one_phase_is_never_given_the_other(photographs):
    for photograph in photographs[:15]:
        filled = photograph.vapour.any(axis=0)
        for where, void in [(~filled, 0), (filled, 1)]:
            column = ndimage.distance_transform_edt(np.pad(where, 1)).argmax() - 1
            stretched = np.repeat(photograph.pixels[:, [column]], 640, axis=1)
            with warnings.catch_warnings(record=True) as doubts:
                warnings.simplefilter("always")
                footage = analyse([stretched], tube_diameter=1e-3, progress=False)
            found = footage.frames["void_fraction"].item()
            assert found == void or void and math.isnan(found) and doubts


def test_an_unknown_folder():
    with pytest.raises(ValueError, match="train, valid, test, not 'training'"):
        taylor_bubbles("training")


if __name__ == "__main__":
    every = taylor_bubbles()
    if every is None:
        raise SystemExit("the photographs are needed: run `make data`")
    rows = [*as_they_come(every)]
    rows += [row for change in MOVED | EXPOSED for row in altered(every[:15], change)]
    pd.DataFrame(rows).to_csv(STORED, index=False, float_format="%.3f")
