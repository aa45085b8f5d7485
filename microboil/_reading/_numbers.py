"""Numbers in cells: decimal marks, thousands separators, and units typed beside them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .._core.types import Array, Mask

BLANKS = {"", "-", "--", "---", "–", "—", "?", ".", "*", "/", "na", "n/a", "n.a.", "nan", "-nan"}
BLANKS |= {"#n/a", "<na>", "null", "none", "nil", "nd", "n.d.", "n/d", "n.m.", "missing"}

_CHUNK = 2048
_CODES = {"": 0, ".": 1, ",": 2}
_NUMBER = re.compile(
    r"([+-]?) *(\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)([ed][+-]?\d+)?\s*(.*)",
    re.IGNORECASE | re.DOTALL,
)
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d*))?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass
class Numbers:
    """A column's numbers. A lone mark is read as decimal until :meth:`settle` says otherwise."""

    values: Array
    mark: NDArray[np.int8]  # the code of each cell's decimal mark
    doubtful: Mask  # like 1,234, where the mark may separate thousands
    unreadable: Mask
    grouped: bool = False  # some cell has thousands separators beyond doubt
    units: dict[str, list[int]] = field(default_factory=dict)  # cells by the text after the number

    def doubts(self, mark: str) -> Mask:
        return self.doubtful & (self.mark == _CODES[mark])

    def settle(self, thousands: str) -> None:
        cells = self.doubts(thousands)
        self.values[cells] = np.round(self.values[cells] * 1000)


def decimal_marks(columns: Iterable[Numbers]) -> set[str]:
    """The marks that can only be decimal somewhere in these columns."""
    return {
        mark
        for column in columns
        for mark in ".,"
        if ((column.mark == _CODES[mark]) & ~column.doubtful & ~column.unreadable).any()
    }


def is_number(text: str) -> bool:
    cell = _cell(text)
    return cell is not None and not cell[4]


def _cell(text: str) -> tuple[float, str, bool, bool, str] | None:
    """A cell's value, decimal mark, doubt, use of thousands separators and trailing text."""
    if len(text) > 80:
        return None
    if not text.isascii():
        if re.search(r"\d[⁰¹²³⁴-⁹⁻½¼¾]", text):  # 10³ would become 103
            return None
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    if not (match := _NUMBER.fullmatch(text)):
        return None
    sign, digits, exponent, rest = match.groups("")
    doubtful = not exponent and bool(_EITHER_WAY.fullmatch(digits))
    grouped = False
    digits = re.sub("[ '’]", "", digits)
    if digits.count(".") + digits.count(",") < 2:
        mark = "." if "." in digits else "," if "," in digits else ""
        digits = digits.replace(",", ".")
    elif groups := _GROUPED.fullmatch(digits):
        mark, grouped = "." if groups[2] == "," else ",", True
        digits = f"{groups[1].replace(groups[2], '')}.{groups[3] or 0}"
    else:
        return None
    if rest[:1].isdigit() or rest in ("-", "/"):
        return None
    return float(sign + digits + exponent.lower().replace("d", "e")), mark, doubtful, grouped, rest


def _plain(text: NDArray, into: Numbers, part: slice) -> bool:
    """Read cells in bulk if each is empty or a number with at most one mark."""
    comma = np.strings.find(text, ",")
    pointed = np.strings.replace(text, ",", ".") if (comma >= 0).any() else text.copy()
    pointed[text == ""] = "nan"
    try:
        values = pointed.astype(float)
    except ValueError:
        return False
    if (np.strings.find(text, "_") >= 0).any():  # Python reads 1_0 as 10
        return False
    at = np.strings.find(pointed, ".")
    doubtful = (at >= 0) & (np.strings.str_len(text) - at == 4)
    doubtful &= (np.abs(values) >= 1) & (np.abs(values) < 1000)
    if doubtful.any():
        doubtful &= np.strings.isdigit(
            np.strings.lstrip(np.strings.replace(pointed, ".", ""), "+-")
        )
    into.values[part] = values
    into.mark[part] = np.where(comma >= 0, _CODES[","], at >= 0)
    into.doubtful[part] = doubtful
    return True


def bare_numbers(text: NDArray, typed: Mask) -> Numbers | None:
    """The numbers of a column that holds nothing else. A column of words is given up early."""
    for part in (slice(_CHUNK), slice(None)):
        numbers = read_numbers(text[part], typed[part])
        if numbers.units or numbers.unreadable.any():
            return None
    return numbers


def read_numbers(text: NDArray, typed: Mask) -> Numbers:
    """Read a column of stripped text. ``typed`` cells were stored as numbers, beyond doubt."""
    size = len(text)
    numbers = Numbers(
        np.full(size, np.nan), np.zeros(size, np.int8), np.zeros(size, bool), np.zeros(size, bool)
    )
    for start in range(0, size, _CHUNK):
        part = slice(start, start + _CHUNK)
        if _plain(text[part], numbers, part):
            continue
        for i, written in enumerate(text[part].tolist(), start):
            if (cell := _cell(written)) is None:
                numbers.unreadable[i] = written.lower() not in BLANKS
            else:
                numbers.values[i], mark, numbers.doubtful[i], grouped, unit = cell
                numbers.mark[i] = _CODES[mark]
                numbers.grouped |= grouped
                if unit:
                    numbers.units.setdefault(unit, []).append(i)
    numbers.unreadable |= np.isinf(numbers.values)
    numbers.mark[typed] = 0
    numbers.doubtful[typed] = False
    return numbers
