"""Folds each chapter's closing checks on the website. The PDF prints them whole."""

from docutils import nodes
from sphinx.application import Sphinx

TITLE = "Checks in detail"
_SUMMARY = "See how these results were tested, and what could change them"


def fold_checks(app: Sphinx, doctree: nodes.document, name: str) -> None:
    """Put all that follows the heading in a ``details`` element, which a browser can search."""
    if app.builder.format != "html":
        return
    for section in doctree.findall(nodes.section):
        if section[0].astext() == TITLE:
            start = f'<details class="checks"><summary>{_SUMMARY}</summary>'
            section.insert(1, nodes.raw("", start, format="html"))
            section.append(nodes.raw("", "</details>", format="html"))
