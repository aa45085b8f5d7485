"""Turns a reference to a figure into its number, on the website.

Sphinx's own way loads the figure's whole page for each reference, which slows the build.
"""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.nodes import make_refnode


class FigureNumbers(SphinxPostTransform):
    default_priority = 5  # before Sphinx resolves references, and warns of those that are left
    formats = ("html",)

    def run(self, **_: Any) -> None:
        labels = self.env.get_domain("std").labels
        for node in list(self.document.findall(addnodes.pending_xref)):
            if node["reftype"] != "numref" or node["reftarget"] not in labels:
                continue
            page, anchor, _title = labels[node["reftarget"]]
            if number := self.env.toc_fignumbers.get(page, {}).get("figure", {}).get(anchor):
                words = self.config.numfig_format["figure"] % ".".join(map(str, number))
                text = nodes.inline("", words, classes=["std", "std-numref"])
                link = make_refnode(self.app.builder, node["refdoc"], page, anchor, text)
                node.replace_self(link)
