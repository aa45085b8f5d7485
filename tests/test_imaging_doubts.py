"""Faint rims, faint walls and several tubes: the right value, or a doubt that names the cause."""

import io
import json
import os
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy import ndimage

from microboil.imaging import analyse, segment

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CASES = Path(__file__).parent / "files" / "cases"
CHANGES = {
    "as it is": lambda image: image,
    "upside down": np.flipud,
    "noisy": lambda image: image + np.random.default_rng(0).normal(0, 5, image.shape),
    "enlarged": lambda image: ndimage.zoom(image, 2, order=1),
}


def case(name):
    return np.array(Image.open(CASES / f"{name}.png"), dtype=float)


def run(frames, **options):
    return analyse(frames, tube_diameter=1e-3, progress=False, **options)


def throughout(image, column):
    """One section of a picture, repeated along the whole tube."""
    noise = np.random.default_rng(1).normal(0, 1, image.shape)
    return image[:, column : column + 10].mean(axis=1, keepdims=True) + noise


@pytest.mark.parametrize("change", CHANGES)
def test_a_rim_that_is_faint_on_one_side(change):
    (frame,) = run([CHANGES[change](case("one_sided_rim"))], walls=False).frames.itertuples()
    assert frame.bubbles == 3
    assert frame.void_fraction == pytest.approx(0.446, abs=0.02)


def test_a_rim_that_spans_the_frame_ends_at_its_faint_side():
    mask = segment(throughout(case("one_sided_rim"), 85), walls=False)
    assert mask[6:42].all() and not mask[:2].any() and not mask[46:].any()


def without_rows(image, *bands):
    image = image.copy()
    for band in bands:
        image[band] = 140
    return image


OPEN = {
    "one side unseen": lambda image: without_rows(image, np.s_[:11]),
    "only the ends seen": lambda image: without_rows(image, np.s_[:13], np.s_[34:]),
    "a line with no ends": lambda image: without_rows(throughout(image, 85), np.s_[:11]),
    "too faint all round": lambda image: 140 - (140 - image) / 4,
}


@pytest.mark.parametrize("fault", OPEN)
def test_a_rim_that_does_not_close_is_doubted(fault):
    image = OPEN[fault](case("one_sided_rim"))
    with pytest.warns(UserWarning, match="1 of 2 frames may be wrong.*rim does not close"):
        frames = run([case("one_sided_rim"), image], walls=False).frames
    assert (frames["doubt"] != "").tolist() == [False, True]
    with pytest.warns(UserWarning, match="rim does not close"):
        segment(image, walls=False)


@pytest.mark.parametrize("change", [*CHANGES.values(), np.transpose], ids=[*CHANGES, "upright"])
def test_faint_walls(change):
    image = change(case("faint_walls"))
    footage = run([image])
    assert footage.frames["bore"].item() == pytest.approx(min(image.shape) / 2, rel=0.02)
    assert footage.frames["void_fraction"].item() == pytest.approx(0.464, abs=0.01)
    assert footage.bubbles["length"].max() == pytest.approx(2.25e-3, rel=0.02)


def test_faint_walls_serve_an_empty_frame_and_are_found_in_a_background():
    image = case("faint_walls")
    empty = throughout(image, 0)
    for options in ({}, {"background": empty}):
        frames = run([image, empty], **options).frames
        assert frames["void_fraction"].tolist() == pytest.approx([0.464, 0], abs=0.01)


@pytest.mark.parametrize("region", [None, (20, 140, 0, 600)])
def test_walls_too_faint_to_see_are_not_replaced_by_the_frame(region):
    with pytest.warns(UserWarning, match="no walls are in view"):
        frames = run([np.minimum(case("faint_walls"), 190)], region=region).frames
    assert frames["doubt"].item()


@pytest.mark.parametrize("background", [False, True])
@pytest.mark.parametrize("lower_is_empty", [False, True])
def test_bubbles_in_another_tube(background, lower_is_empty):
    image = case("two_tubes")
    empty = throughout(image, 0)
    if lower_is_empty:
        image[90:] = empty[90:]
    with pytest.warns(UserWarning, match="2 of 2 frames are not measured.*2 channels"):
        footage = run([image, empty], background=empty if background else None)
    assert footage.frames["void_fraction"].isna().all()
    assert run([image], region=(10, 88, 0, 420)).frames["bubbles"].item() == 2


def test_a_bore_that_changes_through_a_film():
    image = case("faint_walls")
    wider = ndimage.zoom(image[20:140], (4 / 3, 1), order=1)
    with pytest.warns(UserWarning, match="1 of 3 frames may be wrong, first 'frame 1'.*bore"):
        run([image, wider, image])


@pytest.fixture(scope="module")
def heat_pipe():
    """Frames of ``Ramosa5/Heat-Pipes-3d-Modelling`` with their outlines, the empty one first."""
    path = Path(os.environ.get("MICROBOIL_DATA", "")) / "heat-pipe-frames" / "frames.zip"
    if not path.is_file():
        pytest.skip("the frames of the heat pipe are not at hand")
    images, outlined = [], []
    with zipfile.ZipFile(path) as archive:
        for name, outlines in sorted(json.loads(archive.read("outlines.json")).items()):
            images.append(np.array(Image.open(io.BytesIO(archive.read(name)))))
            mask = Image.new("1", (512, 512))
            for outline in outlines:
                ImageDraw.Draw(mask).polygon(outline, fill=1)
            outlined.append(np.array(mask))
    return images, np.array(outlined)


def test_one_tube_of_a_heat_pipe(heat_pipe):
    images, outlined = heat_pipe
    with pytest.warns(UserWarning, match="rim does not close|no end in view"):
        frames = run(images[1:], region=(56, 104, 0, 512), background=images[0]).frames
    expected = outlined[1:, 56:104].mean(axis=(1, 2))
    error, doubted = (frames["void_fraction"] - expected).abs(), frames["doubt"] != ""
    assert (error <= 0.1).mean() >= 0.7
    assert ((error > 0.2) & ~doubted).mean() <= 0.05
    with_ends = (expected > 0) & ~outlined[1:, 56:104].any(axis=1)[:, 10:-10].all(axis=1)
    assert doubted[with_ends].mean() <= 0.25


@pytest.mark.parametrize("background", [False, True])
def test_all_the_tubes_of_a_heat_pipe(heat_pipe, background):
    images, _ = heat_pipe
    with pytest.warns(UserWarning, match="not measured.*Set region= around one"):
        footage = run(images[1::8], background=images[0] if background else None)
    assert footage.frames["void_fraction"].isna().all()
