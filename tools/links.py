"""Links that MyST cannot resolve alone: to a chapter's figure, and to a row of a long table."""

import re

from docutils.nodes import make_id

from . import ROOT
from .quoting import VERBATIM

_FLAGS = re.DOTALL | re.MULTILINE
_WORDS = r"\[(?P<words>(?:\\.|[^\[\]\\])+)\]"
_FIGURE = re.compile(
    rf"{VERBATIM}|{_WORDS}\((?:[\w./]*?(?P<chapter>\w+)\.ipynb)?#fig-(?P<name>[\w-]+)\)", _FLAGS
)
_ROW = re.compile(
    rf"{VERBATIM}|{_WORDS}\((?:\.\./book/)?(?P<page>ledger|errata|methods)\.md#(?P<row>[\w.-]+)\)",
    _FLAGS,
)


def figure_label(chapter: str, name: str) -> str:
    """Two chapters may give a figure the same name, so its label holds the chapter's too."""
    return make_id(f"fig-{chapter}-{name}")


def to_figures(text: str, chapter: str) -> str:
    """``[Fig.](#fig-NAME)`` becomes "Fig. 5.2". Any other words keep their place before it."""

    def replace(match: re.Match[str]) -> str:
        if match["verbatim"]:
            return match[0]
        label = figure_label(match["chapter"] or chapter, match["name"])
        number = f"{{numref}}`{label}`"
        return number if match["words"] == "Fig." else f"{match['words']} ({number})"

    return _FIGURE.sub(replace, text)


def _headings(page: str) -> set[str]:
    text = (ROOT / "book" / f"{page}.md").read_text(encoding="utf-8")
    return {make_id(heading) for heading in re.findall(r"^#+ (.+)", text, re.MULTILINE)}


def to_rows(text: str) -> str:
    """A row's address is no heading, so MyST does not know it: link to the built page."""

    def replace(match: re.Match[str]) -> str:
        if match["verbatim"] or match["row"] in _headings(match["page"]):
            return match[0]
        return f'<a href="../book/{match["page"]}.html#{match["row"]}">{match["words"]}</a>'

    return _ROW.sub(replace, text)
