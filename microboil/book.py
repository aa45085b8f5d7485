"""What a chapter shows: captioned figures and tables, and the numbers that its prose quotes.

Each is an ordinary notebook output, so it is legible in JupyterLab and compared by nbval. The
book's build finds it by its :data:`MIME` entry, and numbers and typesets it.
"""

import base64
import io
import math
import numbers
import re
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["escape", "figure", "quote", "rounded", "span", "table"]

MIME = "application/vnd.microboil+json"
_DPI = 160


def _display(data: dict[str, Any], **options: Any) -> None:
    from IPython.display import display

    display(data, raw=True, **options)


def escape(text: object) -> str:
    """Text as Markdown that shows that text and does nothing else."""
    entities = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "{": "&#123;", "}": "&#125;"}
    line = " ".join(str(text).split())
    return re.sub(r"[\\`*_\[\]|$~&<>{}]|:(?=//)", lambda m: entities.get(m[0], "\\" + m[0]), line)


def rounded(value: float, figures: int = 3) -> str:
    """A number to so many significant figures, with an exponent only where it helps."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value) if value == 0 else value:g}"
    value = float(f"{value:.{figures - 1}e}")
    exponent = math.floor(math.log10(abs(value)))
    if -4 <= exponent < 6:
        return _signed(f"{value:.{max(figures - 1 - exponent, 0)}f}")
    power = str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return _signed(f"{value / 10**exponent:.{figures - 1}f} × 10{power}")


def span(values: Any, form: str = "") -> str:
    """The least and greatest of some numbers in words, by a format such as ``".1f"``.

    By default they have three significant figures. Ends that read alike are given once.
    """
    ends = np.nanmin(np.asarray(values)), np.nanmax(np.asarray(values))
    texts = (_signed(format(end, form)) if form else rounded(end) for end in ends)
    return " to ".join(dict.fromkeys(texts))


def _signed(number: str) -> str:
    """A true minus sign, and no sign on a zero: its sign differs from one machine to the next."""
    return re.sub(r"^-", "−", re.sub(r"^[-+](?=[0.]+$)", "", number))


def quote(**values: object) -> None:
    """Hand rounded numbers to the prose, which marks their places as ``{{name}}``."""
    for name, value in values.items():
        if not isinstance(value, str | numbers.Integral):
            raise ValueError(f"{name} must be an integer or a rounded string, not {value!r}")
    texts = {name: _signed(str(value)) for name, value in values.items()}
    listed = "\n".join(f"{name} = {text}" for name, text in texts.items())
    _display({"text/plain": listed, MIME: {"quoted": texts}})


def figure(fig: "Figure", name: str, *, caption: str, alt: str) -> None:
    """Show and close a figure, with a caption in Markdown and an alternative text.

    Its text output sums up what is plotted, so that nbval notices a curve that has moved.
    """
    import matplotlib.pyplot as plt

    from .plots._summary import summary

    image = io.BytesIO()
    fig.savefig(image, format="png", dpi=_DPI, facecolor="white")
    plt.close(fig)
    picture = {
        "image/png": base64.b64encode(image.getvalue()).decode(),
        "text/plain": f"[Run the notebook to draw this figure: {alt}]\n{summary(fig)}".strip(),
        MIME: {"figure": name, "caption": caption, "alt": alt},
    }
    _display(picture, metadata={"image/png": {"width": round(100 * fig.get_figwidth())}})
    anchor = f'<span id="fig-{name}"></span>'  # where a link to the figure leads in JupyterLab
    _display({"text/markdown": anchor + caption, MIME: {"caption_of": name}})


def table(
    frame: pd.DataFrame,
    *,
    caption: str,
    formats: Mapping[Any, str] | None = None,
    markdown: Collection[Any] = (),
) -> None:
    """Show a table, with its index if that has a name.

    Parameters
    ----------
    frame
        The table. Its headers are Markdown, so pass a user's text through :func:`escape`.
    caption
        Markdown.
    formats
        Format specifications by column, such as ``".1f"``; three significant figures by default.
    markdown
        The columns that hold Markdown. The text in any other is shown as it is.
    """
    body = _markdown_table(frame, formats or {}, markdown)
    _display({"text/markdown": f"{caption}\n\n{body}", MIME: {"table": caption}})


def _markdown_table(
    frame: pd.DataFrame, formats: Mapping[Any, str], markdown: Collection[Any]
) -> str:
    if any(frame.index.names):
        frame = frame.reset_index()
    if unknown := [name for name in (*formats, *markdown) if name not in frame.columns]:
        raise ValueError(f"no column {unknown[0]!r}; the columns are {list(frame.columns)}")
    columns = []
    for name, column in frame.items():
        numeric = pd.api.types.is_numeric_dtype(column) and column.dtype != bool
        cells = [_cell(value, formats.get(name), name in markdown) for value in column]
        columns.append([str(name), "--:" if numeric else ":--", *cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))


def _cell(value: Any, specification: str | None, is_markdown: bool) -> str:
    if pd.isna(value):
        return "–"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, numbers.Real):
        return re.sub(r"(?<!\\)\|", r"\\|", str(value)) if is_markdown else escape(value)
    if specification or isinstance(value, numbers.Integral):
        return _signed(format(value, specification or "d"))
    return rounded(float(value))
