"""Frames on disk, read one at a time."""

import fnmatch
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from PIL import Image

from .._core.warning import warn
from .._core.wording import first_few
from ._pixels import MAX_PIXELS, check_size

_TIFF = (".tif", ".tiff")
_SUFFIXES = (*_TIFF, ".png", ".bmp", ".jpg", ".jpeg", ".pgm", ".ppm")


class Frames:
    """The frames of a folder of images or of a multi-page TIFF. Iterating reads one at a time.

    Files are taken in natural order (``frame2`` before ``frame10``). A warning names the files
    that are not images, and another says if the names do not form one numbered series.

    A frame may have 50 million pixels, and a stack any number of frames. Every header is checked
    against that limit before a pixel is read.

    Parameters
    ----------
    path
        A folder of TIFF, PNG, BMP, JPEG, PGM or PPM files, or one such file.
    match
        Take only the file names of a folder that fit this pattern, such as ``"run3_*.png"``.

    Attributes
    ----------
    names : list of str
        The file of each frame, and its page if it has several.
    skipped : list of str
        The entries of the folder that fit ``match`` but are hidden or are not images.
    """

    __module__ = "microboil.imaging"

    def __init__(self, path: str | os.PathLike[str], match: str = "*") -> None:
        path = Path(path).expanduser()
        if not path.exists():
            raise FileNotFoundError(f"no file or folder {str(path)!r}")
        entries = [path]
        if path.is_dir():
            entries = [entry for entry in path.iterdir() if fnmatch.fnmatch(entry.name, match)]
        entries.sort(key=_natural_order)
        files = [entry for entry in entries if _is_image(entry)]
        if not files:
            fitting = "" if match == "*" else f" that fit {match!r}"
            raise ValueError(
                f"{str(path)!r} holds no frames{fitting}. Give a folder of images "
                f"({', '.join(_SUFFIXES)}) or a multi-page TIFF; export a video to one of these"
            )
        self.skipped = [entry.name for entry in entries if not _is_image(entry)]
        if self.skipped:
            warn(f"not read as frames: {first_few(list(map(repr, self.skipped)), 5)}", UserWarning)
        series = {re.sub(r"\d+", "#", file.name.lower()): file.name for file in files}
        if len(series) > 1:
            examples = first_few(list(map(repr, series.values())), 5)
            text = (
                f"the images are not one numbered series ({examples}), and all are read as frames."
            )
            warn(f"{text} Choose among them with match=", UserWarning)
        self._files = files
        self.names = [name for file in files for name in _frame_names(file)]

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[np.ndarray]:
        for file in self._files:
            with _reading(file):
                yield from _tiff_pages(file) if _is_tiff(file) else _pictures(file)

    def __repr__(self) -> str:
        return f"<{len(self)} frames, from {self.names[0]!r} to {self.names[-1]!r}>"


def _natural_order(path: Path) -> tuple[list[Any], str]:
    parts = re.split(r"(\d+)", path.name.lower())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], path.name


def _is_image(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith(".") and path.is_file()


def _is_tiff(path: Path) -> bool:
    return path.suffix.lower() in _TIFF


@contextmanager
def _reading(file: Path) -> Iterator[None]:
    """Name the file in an error. Each decoder has its own exceptions for a damaged file."""
    try:
        yield
    except Exception as error:
        raise ValueError(f"cannot read {str(file)!r} as an image: {error}") from error


def _frame_names(file: Path) -> list[str]:
    with _reading(file):
        count = _tiff_count(file) if _is_tiff(file) else _picture_count(file)
    return [file.name] if count == 1 else [f"{file.name}, page {i + 1}" for i in range(count)]


def _tiff_count(file: Path) -> int:
    with tifffile.TiffFile(file) as tiff:
        if len(tiff.pages) == 0:
            raise ValueError("it has no pages")
        for index in range(len(tiff.pages)):
            _check_page(tiff.pages[index].aspage(), f"page {index + 1}")
        return len(_stack(tiff)) if _has_one_header(tiff) else len(tiff.pages)


def _check_page(page: tifffile.TiffPage, name: str) -> None:
    check_size(name, page.imagelength, page.imagewidth)
    check_size(f"a tile of {name}", page.tilelength, page.tilewidth)
    layers = page.samplesperpixel * max(page.imagedepth, page.tiledepth)
    if layers > 4:
        raise ValueError(f"{name} has {layers} channels or layers, and a frame has at most 4")


def _picture_count(file: Path) -> int:
    try:
        with _opened(file) as image:
            return _pages(image)
    except OSError:
        return 1  # a damaged file is reported when its turn comes


def _pages(image: Image.Image) -> int:
    """A PNG may be animated. The further pictures of a JPEG are previews."""
    return getattr(image, "n_frames", 1) if image.format == "PNG" else 1


@contextmanager
def _opened(file: Path) -> Iterator[Image.Image]:
    """A file of which Pillow has read the header alone. Its own limits are above ours."""
    try:
        image = Image.open(file)
    except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
        raise ValueError(f"the limit is {MAX_PIXELS // 10**6} million pixels. Crop it") from error
    with image:
        check_size("it", image.height, image.width)
        yield image


def _has_one_header(tiff: tifffile.TiffFile) -> bool:
    """ImageJ writes a large stack as one page with the other frames straight behind it."""
    return len(tiff.pages) == 1 and tiff.series[0].is_truncated


def _stack(tiff: tifffile.TiffFile) -> np.ndarray:
    return tifffile.memmap(tiff.filehandle.path, mode="r").reshape(-1, *tiff.pages.first.shape)


def _tiff_pages(file: Path) -> Iterator[np.ndarray]:
    with tifffile.TiffFile(file) as tiff:
        if _has_one_header(tiff):
            yield from map(np.array, _stack(tiff))
            return
        for index in range(len(tiff.pages)):
            page = tiff.pages[index].aspage()
            plain = page.photometric in (tifffile.PHOTOMETRIC.MINISBLACK, tifffile.PHOTOMETRIC.RGB)
            if plain and page.compression in tifffile.TIFF.DECOMPRESSORS:
                pixels = page.asarray()
                yield np.moveaxis(pixels, 0, -1) if page.axes.startswith("S") else pixels
            elif page.photometric == tifffile.PHOTOMETRIC.MINISWHITE and page.bitspersample == 16:
                # Pillow inverts such a page only up to 8 bits.
                yield np.invert(_with_pillow(file, index))
            else:
                # Pillow decodes LZW and JPEG, for which tifffile needs a further package.
                yield _with_pillow(file, index)


def _pictures(file: Path) -> Iterator[np.ndarray]:
    with _opened(file) as image:
        for page in range(_pages(image)):
            yield _pixels(image, page)


def _with_pillow(file: Path, page: int) -> np.ndarray:
    with _opened(file) as image:
        return _pixels(image, page)


def _pixels(image: Image.Image, page: int) -> np.ndarray:
    image.seek(page)
    direct = image.mode in ("L", "RGB", "F") or image.mode.startswith("I")
    return np.array(image if direct else image.convert("RGB"))
