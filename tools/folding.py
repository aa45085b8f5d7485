"""Folds a chapter's closing checks and a method's notes on the site. The PDF is whole."""

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

TITLE = "Checks in detail"
_SUMMARY = "See how these results were tested, and what could change them"
_METHOD_PAGES = "book/api/heat_transfer", "book/api/friction"


def _fold(parent: nodes.Element, first: int, summary: str, classes: str) -> None:
    """Put the children from ``first`` on in a ``details`` element, which a browser can search."""
    start = f'<details class="{classes}"><summary>{summary}</summary>'
    parent.insert(first, nodes.raw("", start, format="html"))
    parent.append(nodes.raw("", "</details>", format="html"))


def fold_checks(app: Sphinx, doctree: nodes.document, name: str) -> None:
    if app.builder.format != "html":
        return
    for section in doctree.findall(nodes.section):
        if section[0].astext() == TITLE:
            _fold(section, 1, _SUMMARY, "checks")
    if name in _METHOD_PAGES:
        for entry in doctree.findall(addnodes.desc_content):
            if (first := entry.first_child_matching_class(nodes.rubric)) is not None:
                _fold(entry, first, "Range, reference and example", "checks notes")
