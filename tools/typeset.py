"""Turns the plain Markdown and the outputs of a chapter into MyST, for the site and the PDF."""

import base64
import copy
import re
from collections.abc import Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from microboil.book import MIME

from . import ROOT, links, quoting, verdicts
from .execute import CACHE

_CITATION = re.compile(r"(?<!`)\[([^\[\]]+)\]\(#cite-([\w-]+)\)")
_EQUATION = re.compile(r"\[(?:\([^\[\]]*\)|([^\[\]]+))\]\([\w./-]*#(eq-[\w-]+)\)")
_SPACE_IN_A_QUANTITY = re.compile(
    quoting.VERBATIM + r"|(?<=\d) (?=%|°C|\d{3}\b|(?:[kMµm]?(?:m|Pa|W|K|Hz)|bar|kg)\b)"
    r"|(?<=[(/]m²) (?=[sK]\))",
    re.DOTALL | re.MULTILINE,
)


def prose(text: str, values: Mapping[str, str], chapter: str = "") -> str:
    return myst(quoting.fill(text, values), chapter)


def myst(text: str, chapter: str = "") -> str:
    """Make links into what the build can resolve, and keep each unit with its number."""
    text = links.to_rows(links.to_figures(text, chapter))
    text = _SPACE_IN_A_QUANTITY.sub(lambda m: m["verbatim"] or "\N{NO-BREAK SPACE}", text)
    text = _CITATION.sub(lambda m: f"{{reference}}`{' '.join(m[1].split())} <{m[2]}>`", text)
    return _EQUATION.sub(lambda m: f"{m[1] or ''} {{eq}}`{m[2]}`".lstrip(), text)


def image_path(chapter: str, name: str) -> Path:
    return CACHE / f"{chapter}-{name}.png"


def figure(chapter: str, output: NotebookNode, *, labelled: bool = False) -> str:
    """Save a figure's image, and return the directive that shows it. A copy has no label."""
    payload = output.data[MIME]
    path, image = image_path(chapter, payload["figure"]), base64.b64decode(output.data["image/png"])
    if not path.exists() or path.read_bytes() != image:  # a newer file makes Sphinx read again
        path.write_bytes(image)
    alt = " ".join(payload["alt"].split()).replace("\\", "\\\\").replace('"', '\\"')
    location = path.relative_to(ROOT).as_posix()
    options = f':alt: "{alt}"'
    if labelled:
        options += f"\n:name: {links.figure_label(chapter, payload['figure'])}"
    return f"````{{figure}} /{location}\n{options}\n\n{myst(payload['caption'], chapter)}\n````"


def table(chapter: str, output: NotebookNode) -> str:
    caption = output.data[MIME]["table"]
    body = output.data["text/markdown"].removeprefix(caption).strip()
    title = myst(" ".join(caption.split()), chapter)
    # After a fence of backticks, the title could hold no code, citation or figure's number.
    return f"~~~~{{table}} {title}\n\n{myst(body, chapter)}\n~~~~"


def chapter(name: str, notebook: NotebookNode) -> NotebookNode:
    """An executed notebook, with its figures and tables moved into the prose that follows them."""
    values = quoting.quoted(notebook)
    original, notebook = notebook, copy.deepcopy(notebook)
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type != "code":
            cell.source = prose(verdicts.fill(cell.source, original), values, name)
            continue
        ours = [output for output in cell.outputs if MIME in output.get("data", {})]
        cell.outputs = [output for output in cell.outputs if output not in ours]
        for output in [] if "remove-cell" in cell.metadata.get("tags", []) else ours:
            payload = output.data[MIME]
            if "figure" in payload:
                cells.append(nbformat.v4.new_markdown_cell(figure(name, output, labelled=True)))
            elif "table" in payload:
                cells.append(nbformat.v4.new_markdown_cell(table(name, output)))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"  # a random one would make every page look changed
    notebook.cells = cells
    return notebook
