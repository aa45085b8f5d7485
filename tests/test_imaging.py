"""The image routine on synthetic frames, whose geometry is known in closed form."""

import importlib
import math
import struct
import sys
import warnings
import zlib

import numpy as np
import pandas as pd
import pytest
import tifffile
from PIL import Image
from skimage import draw

import microboil as mb
from microboil.imaging import Footage, Frames, analyse, draw_frame, measure, segment

SHAPE = (64, 192)
MIDDLE = 31.5
TUBE = 4e-3
ROUND = (MIDDLE, 50.3, 40, 40)
SLUG = (MIDDLE, 96, 150, 56)


def area(length, width):
    return width * (length - width) + math.pi * width**2 / 4


def cap(radius, height):
    """Area of the part of a circle beyond a chord."""
    rest = radius - height
    return radius**2 * math.acos(rest / radius) - rest * math.sqrt(radius**2 - rest**2)


def frame(*bubbles, **look):
    return draw_frame(bubbles, SHAPE, **{"noise": 0.03, "unevenness": 0.3, **look})


def run(source, **options):
    return analyse(source, tube_diameter=TUBE, progress=False, **options)


@pytest.mark.parametrize(
    "look",
    [
        {"noise": 0, "unevenness": 0},
        {},
        {"noise": 0.06},
        {"unevenness": 0.6},
        {"centre_level": 0.25},
        {"centre_level": 1.25},
        {"rim_level": 0.55},
        {"rim": 3},
    ],
    ids=str,
)
@pytest.mark.parametrize("bubble", [ROUND, SLUG], ids=["round", "slug"])
def test_size_and_shape_of_a_whole_bubble(bubble, look):
    row, column, length, width = bubble
    (found,) = measure(segment(frame(bubble, **look)), 1e-5).itertuples()
    assert found.area == pytest.approx(area(length, width) * 1e-10, rel=0.025)
    assert found.diameter == pytest.approx(math.sqrt(4 * found.area / math.pi))
    assert found.elongation == pytest.approx(1 - width / length, abs=0.08)
    assert (found.row, found.column) == pytest.approx((row, column), abs=0.5)
    assert not found.cut and not found.at_wall


# The bubbles; then for each its visible area, whether it is cut, and whether it is at the wall.
BORDERS = {
    "tangent to the wall": ([(19.5, 90, 40, 40)], [(area(40, 40), False, True)]),
    "open to the wall": ([(9.5, 90, 40, 40)], [(cap(20, 30), False, True)]),
    "cut by the edge": ([(MIDDLE, -0.5, 44, 44)], [(area(44, 44) / 2, True, False)]),
    "in a corner": ([(-0.5, -0.5, 70, 70)], [(area(70, 70) / 4, True, True)]),
    "cut slug": ([(MIDDLE, 191.5, 240, 54)], [(area(240, 54) / 2, True, False)]),
    "slug through both ends": ([(MIDDLE, 96, 400, 52)], [(192 * 52, True, False)]),
    "and open to the wall": ([(19.5, 96, 400, 60)], [(192 * 50, True, True)]),
    "liquid between slugs that fill the bore": (
        [(MIDDLE, -0.5, 140, 64), (MIDDLE, 191.5, 140, 64)],
        [(area(140, 64) / 2, True, True)] * 2,
    ),
    "liquid on both sides of a slug": ([(MIDDLE, 96, 120, 64)], [(area(120, 64), False, True)]),
    "rim lost in both walls": (
        [(MIDDLE, 96, 84, 84)],
        [(area(84, 84) - 2 * cap(42, 10), False, True)],
    ),
}


@pytest.mark.parametrize("vertical", [False, True], ids=["horizontal", "vertical"])
@pytest.mark.parametrize("centre_level", [0.95, 0.25], ids=["bright", "dark"])
@pytest.mark.parametrize("case", BORDERS)
def test_bubbles_at_the_wall_and_the_edge(case, centre_level, vertical):
    bubbles, expected = BORDERS[case]
    image = frame(*bubbles, centre_level=centre_level)
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        mask = segment(image.T if vertical else image, vertical=vertical)
    # Only a bubble as long as the frame can be mistaken for walls.
    assert bool(doubts) == (bubbles[0][2] == 400)
    found = measure(mask, 1, vertical=vertical)
    areas, cut, at_wall = map(list, zip(*expected, strict=True))
    assert found["area"].tolist() == pytest.approx(areas, rel=0.025)
    assert found["cut"].tolist() == cut
    assert found["at_wall"].tolist() == at_wall


def test_liquid_enclosed_by_large_touching_bubbles_is_not_filled():
    centres = [(100, 100), (100, 300), (273, 200)]
    mask = segment(draw_frame([(*centre, 200, 200) for centre in centres], (380, 400)), walls=False)
    assert all(mask[centre] for centre in centres)
    assert not mask[158, 200]


def test_an_ellipse_drawn_by_another_library():
    image = np.full(SHAPE, 200, np.uint8)
    image[draw.ellipse(32, 90, 15, 45, rotation=0.3)] = 40
    image[draw.ellipse(32, 90, 10, 38, rotation=0.3)] = 210
    (found,) = measure(segment(image), 1).itertuples()
    assert found.area == pytest.approx(math.pi * 15 * 45, rel=0.01)
    assert found.elongation == pytest.approx(1 - 15 / 45, abs=0.02)


def test_opening_and_erosion_close_a_gap_in_the_rim():
    image = frame(ROUND)
    image[31:33, 25:40] = 170
    assert segment(image).sum() == pytest.approx(area(40, 40), rel=0.025)
    gap = np.s_[31:33, 33]
    assert segment(image, steps="dallolio")[gap].all()
    assert not segment(image, steps="dallolio", opening=0, erosion=0)[gap].any()


def test_a_faint_rim_needs_a_threshold():
    image = frame(ROUND, rim_level=0.82, noise=0.005, unevenness=0)
    assert not segment(image).any()
    assert segment(image, threshold=0.91).sum() == pytest.approx(area(40, 40), rel=0.04)


@pytest.mark.parametrize("seed", range(15))
def test_any_bubble_is_measured_whatever_the_exposure(seed):
    width, extra, shift = np.random.default_rng(seed).uniform((24, 0, -15), (52, 90, 15))
    image = frame((MIDDLE, 96 + shift, width + extra, width), seed=seed)
    mask = segment(image)
    assert mask.sum() == pytest.approx(area(width + extra, width), rel=0.04)
    assert np.array_equal(segment(image.astype(np.uint16) * 16), mask)


@pytest.mark.parametrize("look", [{"noise": 0, "unevenness": 0}, {"noise": 0.06}], ids=str)
def test_frames_without_a_bubble(look):
    footage = run([frame(seed=seed, **look) for seed in range(3)])
    assert footage.frames["void_fraction"].tolist() == [0, 0, 0]
    assert footage.pattern() == "liquid"
    statistics = footage.statistics()
    assert statistics.loc["diameter", "n"] == 0
    assert np.isnan(statistics.loc["diameter", "mean"])


def with_walls(image):
    return np.pad(np.pad(image, [(6, 6), (0, 0)], constant_values=20), [(10, 10), (0, 0)], "edge")


def test_region_sets_the_window_and_the_scale():
    footage = run([with_walls(frame((19.5, 90, 40, 40)))], region=(16, 80, 0, 192))
    assert footage.bubbles["diameter"].item() == pytest.approx(TUBE * 40 / 64, rel=0.01)
    assert footage.frames["void_fraction"].item() == pytest.approx(area(40, 40) / 64 / 192, 0.02)
    scaled = run([frame(ROUND).T], pixel_size=1e-5, vertical=True)
    assert scaled.bubbles["diameter"].item() == pytest.approx(40e-5, rel=0.01)


def test_an_empty_tube_takes_the_walls_of_the_frame_before():
    footage = run([with_walls(frame(ROUND)), with_walls(frame())])
    expected = [area(40, 40) / 64 / 192, 0]
    assert footage.frames["void_fraction"].tolist() == pytest.approx(expected, rel=0.03)


def test_lines_in_every_frame_that_may_be_walls_are_reported():
    with pytest.warns(UserWarning, match="it is the wall"):
        run([with_walls(frame()), with_walls(frame(seed=1))])


def test_a_window_full_of_dark_vapour_needs_a_background():
    frames = [frame(ROUND), frame((MIDDLE, 96, 400, 80), centre_level=0.25, noise=0.01)]
    with pytest.warns(UserWarning, match="first 'frame 1'.*give background="):
        run(frames)
    assert run(frames, background=frame()).frames["void_fraction"][1] == pytest.approx(1)


def test_liquid_under_a_train_of_touching_bubbles_is_not_filled():
    mask = segment(frame(*[(11.5, column, 26, 26) for column in range(0, 200, 24)]))
    assert mask[11].all() and not mask[28:].any()


def test_a_background_removes_walls_and_dirt(tmp_path):
    dirt = np.ones(SHAPE)
    dirt[20:40, 130:150] = 0.4
    liquid, image = (with_walls((f * dirt).astype(np.uint8)) for f in (frame(seed=1), frame(ROUND)))
    Image.fromarray(liquid).save(tmp_path / "liquid.png")
    footage = run([image], background=tmp_path / "liquid.png", pixel_size=1)
    assert footage.bubbles["area"].item() == pytest.approx(area(40, 40), rel=0.025)


def test_a_film_of_liquid_is_averaged_into_one_background(tmp_path):
    # Each page alone has a false shadow or glare; their mean is even.
    patch = np.zeros(SHAPE, dtype=int)
    patch[10:50, 120:160] = 90
    pages = np.array([150 + patch, 150 - patch], dtype=np.uint8)
    tifffile.imwrite(tmp_path / "liquid.tif", pages)
    footage = run([np.full(SHAPE, 150)], background=tmp_path / "liquid.tif")
    assert footage.pattern() == "liquid"


def test_background_frames_of_two_sizes_are_refused(tmp_path):
    Image.fromarray(frame()).save(tmp_path / "1.png")
    Image.fromarray(frame()[:32]).save(tmp_path / "2.png")
    with pytest.raises(ValueError, match=r"2.png: background must be \(64, 192\)"):
        run([frame()], background=tmp_path)


def test_a_scale_taken_across_the_walls_is_warned_of():
    with pytest.warns(UserWarning, match="background is dark over.*set region="):
        run([with_walls(frame(ROUND))], background=with_walls(frame(seed=1)), walls=False)


def test_a_scale_taken_along_the_tube_is_warned_of():
    with pytest.warns(UserWarning, match="192 pixels across the tube.*vertical=True"):
        run([frame(ROUND).T])


def test_specks_are_counted_apart():
    footage = run([frame(ROUND, (MIDDLE, 140, 8, 8))], min_pixels=100)
    assert footage.frames[["bubbles", "specks"]].to_numpy().tolist() == [[1, 1]]


def test_statistics_of_a_sequence():
    frames = [frame((MIDDLE, 60, d, d)) for d in (30, 40, 50)] + [frame((MIDDLE, -0.5, 44, 44))]
    footage = run(iter(frames), pixel_size=1)
    assert footage.bubbles["frame"].tolist() == [0, 1, 2, 3]
    diameter = footage.statistics().loc["diameter"]
    assert diameter.tolist() == pytest.approx([3, 40, 10, 10 / math.sqrt(3)], rel=0.02)
    assert footage.statistics(include_cut=True).loc["diameter", "n"] == 4
    assert footage.statistics().loc["void_fraction", "n"] == 4


def test_patterns():
    small = frame((20, 40, 26, 26), (40, 100, 36, 36), (30, 160, 44, 44))
    assert run([small, frame()]).pattern() == "bubbly"
    assert run([frame(SLUG), frame((MIDDLE, 0, 200, 56))]).pattern() == "elongated"
    assert run([frame((MIDDLE, 0, 40, 40))]).pattern() == "undecided"
    mixed = run([small, frame(SLUG)])
    share = area(150, 56) / (area(150, 56) + sum(area(d, d) for d in (26, 36, 44)))
    assert mixed.elongated_share() == pytest.approx(share, abs=0.01)
    assert mixed.pattern() == "transition"
    assert mixed.pattern(elongated_above=0.6) == "elongated"
    assert mixed.pattern(bubbly_below=0.75) == "bubbly"
    assert mixed.pattern(elongation=0.9) == "bubbly"
    assert mixed.pattern(diameter_ratio=2) == "bubbly"


WIDTHS = (24, 32, 40, 48, 56)
ENCODINGS = {
    "grey 8": lambda f: f,
    "grey 16": lambda f: f.astype(np.uint16) * 257,
    "grey 12 in 16": lambda f: f.astype(np.uint16) * 16,
    "colour 8": lambda f: np.dstack([f, f, f // 2]),
    "colour 16": lambda f: np.dstack([f, f, f // 2]).astype(np.uint16) * 257,
    "colour with alpha": lambda f: np.dstack([f, f, f, np.full_like(f, 255)]),
}


@pytest.fixture(scope="module")
def film():
    return np.array([frame((MIDDLE, 90, width, width)) for width in WIDTHS])


def assert_film(source):
    footage = run(source, pixel_size=1)
    assert footage.bubbles["diameter"].tolist() == pytest.approx(WIDTHS, rel=0.02)
    return footage


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_multi_page_tiff(tmp_path, film, encoding):
    tifffile.imwrite(tmp_path / "film.tif", np.array([ENCODINGS[encoding](f) for f in film]))
    assert assert_film(tmp_path / "film.tif").frames["name"][4] == "film.tif, page 5"


@pytest.mark.parametrize("layout", ["lzw", "planar", "inverted 8", "inverted 16", "one header"])
def test_tiff_layouts(tmp_path, film, layout):
    path = tmp_path / "film.TIFF"
    if layout == "lzw":
        first, *rest = map(Image.fromarray, film)
        first.save(path, save_all=True, append_images=rest, compression="tiff_lzw")
    elif layout == "planar":
        tifffile.imwrite(path, np.stack([film] * 3, 1), photometric="rgb", planarconfig="separate")
    elif layout == "one header":
        tifffile.imwrite(path, film, imagej=True, truncate=True)
    else:
        pixels = ENCODINGS[layout.replace("inverted", "grey")](film)
        tifffile.imwrite(path, ~pixels, photometric="miniswhite")
    assert_film(str(path))


@pytest.mark.parametrize(
    ("suffix", "encoding"),
    [
        ("png", "grey 16"),
        ("png", "colour with alpha"),
        ("bmp", "grey 8"),
        ("JPG", "colour 8"),
        ("tif", "grey 16"),
    ],
)
def test_folder_in_natural_order_with_stray_files(tmp_path, film, suffix, encoding):
    for index, image in zip((1, 2, 10, 11, 100), film, strict=True):
        Image.fromarray(ENCODINGS[encoding](image)).save(tmp_path / f"run[1]_{index}.{suffix}")
    (tmp_path / "notes.txt").write_text("1000 frames a second")
    (tmp_path / f"._run[1]_1.{suffix}").write_bytes(b"\0\5")
    (tmp_path / "old.png").mkdir()
    with pytest.warns(UserWarning, match="not read as frames.*notes.txt"):
        frames = Frames(tmp_path)
        assert_film(tmp_path)
    assert len(frames) == 5
    assert len(frames.skipped) == 3


def test_a_stray_image_is_reported_and_can_be_left_out(tmp_path, film):
    for index, image in enumerate(film):
        Image.fromarray(image).save(tmp_path / f"f{index}.png")
    Image.fromarray(film[0][:40]).save(tmp_path / "ruler.png")
    with (
        pytest.warns(UserWarning, match="not one numbered series"),
        pytest.raises(ValueError, match=r"ruler.png: frame must be \(64, 192\)"),
    ):
        run(tmp_path)
    assert_film(Frames(tmp_path, match="f*.png"))


def test_frames_are_read_one_at_a_time_and_a_damaged_one_is_named(tmp_path, film):
    Image.fromarray(film[0]).save(tmp_path / "f1.png")
    (tmp_path / "f2.png").write_bytes(b"not an image")
    frames = iter(Frames(tmp_path))
    assert np.array_equal(next(frames), film[0])
    with pytest.raises(ValueError, match="cannot read .*f2.png"):
        next(frames)


def header_alone(path, side):
    """A small file that declares a square frame of this side."""
    if path.suffix == ".pgm":
        return path.write_bytes(f"P5 {side} {side} 255 ".encode())
    Image.new("L", (16, 16), 200).save(path)
    data = bytearray(path.read_bytes())
    if path.suffix == ".png":
        struct.pack_into(">II", data, 16, side, side)
        struct.pack_into(">I", data, 29, zlib.crc32(data[12:29]))
    elif path.suffix == ".bmp":
        struct.pack_into("<ii", data, 18, side, side)
    else:
        struct.pack_into(">HH", data, data.index(b"\xff\xc0") + 5, side, side)
    return path.write_bytes(data)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("side", [7100, 10_000, 60_000])  # Pillow is silent, warns, and refuses
@pytest.mark.parametrize("suffix", ["png", "bmp", "jpg", "pgm"])
def test_a_frame_beyond_the_limit_is_refused_from_its_header(tmp_path, suffix, side):
    header_alone(tmp_path / f"huge.{suffix}", side)
    with pytest.raises(ValueError, match=f"huge.{suffix}.*limit is 50 million"):
        Frames(tmp_path)


def test_a_frame_of_8k_video_is_within_the_limit(tmp_path):
    (tmp_path / "8k.pgm").write_bytes(b"P5 7680 4320 255 ")
    assert len(Frames(tmp_path)) == 1


@pytest.mark.parametrize(("page", "options"), [(0, {}), (3, {}), (0, {"truncate": True})])
def test_every_page_of_a_stack_is_held_to_the_limit(tmp_path, film, page, options):
    tifffile.imwrite(tmp_path / "film.tif", film, imagej=True, **options)
    with tifffile.TiffFile(tmp_path / "film.tif", mode="r+") as tiff:
        for tag in ("ImageWidth", "ImageLength"):
            tiff.pages[page].tags[tag].overwrite(15_000)
    with pytest.raises(ValueError, match=f"page {page + 1} has 15000 by 15000 pixels"):
        Frames(tmp_path / "film.tif")


def test_a_stack_stored_as_channels_is_refused(tmp_path, film):
    tifffile.imwrite(tmp_path / "f.tif", film, photometric="minisblack", planarconfig="separate")
    with pytest.raises(ValueError, match="5 channels or layers"):
        Frames(tmp_path / "f.tif")


def test_every_frame_of_an_animated_png_is_read(tmp_path, film):
    first, *rest = map(Image.fromarray, film)
    first.save(tmp_path / "film.png", save_all=True, append_images=rest)
    assert_film(tmp_path / "film.png")


def test_paths_without_frames(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        run(tmp_path / "absent")
    with pytest.raises(ValueError, match="holds no frames"):
        run(tmp_path)
    (tmp_path / "film.avi").write_bytes(b"RIFF")
    with pytest.raises(ValueError, match="export a video"):
        run(tmp_path / "film.avi")
    (tmp_path / "film.tif").write_bytes(b"not an image")
    with pytest.raises(ValueError, match="cannot read .*film.tif"):
        run(tmp_path / "film.tif")


def test_progress(film, capsys):
    run(film)
    assert capsys.readouterr().err == ""
    analyse(film, tube_diameter=TUBE)
    assert "5/5" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tube_diameter": -1}, "tube_diameter must be above 0"),
        ({"pixel_size": math.nan}, "pixel_size must be a number"),
        ({"threshold": 128}, "threshold must be above 0 and below 1"),
        ({"steps": "mine"}, "steps must be 'all' or 'dallolio'"),
        ({"walls": (10, 50)}, "walls must be True, False or from find_walls"),
        ({"source": [np.broadcast_to(np.uint8(9), (8000, 8000))]}, "limit is 50 million"),
        ({"median": 1.5}, "median must be a whole number"),
        ({"region": (0, 65, 0, 192)}, "region must be .* 64 rows"),
        ({"region": (40, 10, 0, 192)}, "region must be"),
        ({"region": (0, 64)}, "region must be"),
        ({"background": np.ones((8, 8))}, r"background must be \(64, 192\)"),
        ({"background": np.full(SHAPE, 50000)}, "exposure and bit depth"),
        ({"source": []}, "at least one frame"),
        ({"source": np.ones(SHAPE)}, r"pass it as \[frame\]"),
        ({"source": ["f1.png"]}, "array of pixels.*Read files with Frames"),
        ({"source": [np.zeros(SHAPE)]}, "frame 0: frame is black"),
        ({"source": [np.full(SHAPE, np.nan)]}, "finite pixels"),
    ],
)
def test_bad_input(film, options, message):
    with pytest.raises(ValueError, match=message):
        analyse(**{"source": film, "tube_diameter": TUBE, "progress": False, **options})


def test_thresholds_of_the_pattern_must_be_in_order():
    with pytest.raises(ValueError, match="elongated_above must be at least 0.5"):
        Footage(pd.DataFrame(), pd.DataFrame(), TUBE).pattern(bubbly_below=0.5, elongated_above=0.4)


@pytest.mark.parametrize("missing", ["skimage", "tifffile"])
def test_a_missing_extra_says_how_to_install_it(monkeypatch, missing):
    monkeypatch.setitem(sys.modules, missing, None)
    monkeypatch.delitem(sys.modules, "microboil.imaging")
    with pytest.raises(ImportError, match=r"pip install .*\[images\]"):
        importlib.import_module("microboil.imaging")


def test_the_published_datasheet_has_one_window_area():
    sheet = mb.datasets.load("dallolio_datasheet")
    window = sheet["area_mm2"] / sheet["void_fraction"]
    assert len(sheet) == 21
    assert window.tolist() == pytest.approx([window.median()] * 21, rel=1e-4)
