"""Lists the entries of the API reference on its first page, which keeps an anchor for each."""

from html import escape
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.ext.autodoc import ClassDocumenter

INDEX = "book/api"


class ClassInOrder(ClassDocumenter):
    """Lists members as they are defined. Sphinx looks for that order in the public module."""

    def sort_members(self, documenters: list[Any], order: str) -> list[Any]:
        places = {name: place for place, name in enumerate(vars(self.object))}
        return sorted(documenters, key=lambda d: places.get(d[0].name.rpartition(".")[2], 0))


def rewrite_index(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """The list depends on other pages, so it is written at every build."""
    return [INDEX] if INDEX in env.found_docs else []


def _names(topic: nodes.document, address: str) -> str:
    """Links to a page's modules, functions and classes, in the page's order."""
    links = []
    for section in topic.findall(nodes.section):
        for anchor in section["ids"]:
            if anchor.startswith("module-"):
                name = escape(anchor.replace("module-microboil", "mb"))
                links.append(f'<a class="module" href="{address}#{anchor}">{name}</a>')
        for entry in section.children:
            if isinstance(entry, addnodes.desc):
                anchor = entry[0]["ids"][0]
                links.append(f'<a href="{address}#{anchor}">{anchor.rpartition(".")[2]}</a>')
    return f'<p class="api-names">{" ".join(links)}</p>'


def _anchors(doctree: nodes.document) -> list[str]:
    places = doctree.findall(lambda node: isinstance(node, nodes.section | addnodes.desc_signature))
    return [anchor for place in places for anchor in place["ids"]]


def list_entries(app: Sphinx, doctree: nodes.document, name: str) -> None:
    """Under each link to a topic, add its names, and the anchors that ``page.js`` forwards."""
    if name != INDEX or app.builder.format != "html":
        return
    taken = set(_anchors(doctree))
    for page in app.env.toctree_includes[INDEX]:
        topic, address = app.env.get_doctree(page), app.builder.get_relative_uri(INDEX, page)
        anchors = [anchor for anchor in _anchors(topic) if anchor not in taken]
        taken.update(anchors)
        moved = "".join(
            f'<span id="{anchor}" data-moved-to="{address}"></span>' for anchor in anchors
        )
        link = next(n for n in doctree.findall(nodes.reference) if n.get("refuri") == address)
        link.parent.insert(0, nodes.raw("", moved, format="html"))
        link.parent.parent.append(nodes.raw("", _names(topic, address), format="html"))
