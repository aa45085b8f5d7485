"""The Sphinx extension: runs the chapters, and hands Sphinx each page with its results in place."""

import gc
import hashlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.roles import XRefRole
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

import microboil

from . import api, assets, downloads, execute, explorer, folding, layout, listings, typeset
from .figure_numbers import FigureNumbers

_log = logging.getLogger(__name__)
_pages: dict[str, str] = {}


def configure(app: Sphinx, config: Config) -> None:
    config.version = config.release = microboil.__version__
    config.latex_theme = "manual"  # Jupyter Book's own needs a gigabyte of fonts that it never uses
    options = config.html_theme_options
    options["extra_footer"] = (
        f"microboil {microboil.__version__}. Text and figures CC BY 4.0, code MIT. "
        "An independent reproduction, not endorsed by the authors of its sources."
    )
    if options.get("repository_url"):
        options["use_repository_button"] = True
        options["launch_buttons"].update(
            notebook_interface="jupyterlab",
            binderhub_url="https://mybinder.org",
            colab_url="https://colab.research.google.com",
        )


def drop_thebe(app: Sphinx) -> None:
    """Jupyter Book always loads this unused extension, whose script fails on every page."""
    for listeners in list(app.events.listeners.values()):
        for listener in list(listeners):
            if getattr(listener.handler, "__module__", "") == "sphinx_thebe":
                app.disconnect(listener.id)


def prepare(app: Sphinx) -> None:
    source = Path(app.srcdir)
    execute.quiet_kernels()
    with ThreadPoolExecutor() as beside:
        grid = beside.submit(explorer.build, execute.fingerprint(nbformat.v4.new_notebook()))
        notebooks = execute.all_executed(sorted(source.glob("notebooks/*.ipynb")), _log.info)
        grid.result()
    for name, notebook in notebooks.items():
        _pages[f"notebooks/{name}"] = nbformat.writes(typeset.chapter(name, notebook))
    if pages := sorted(source.glob("book/*.md")):
        values = listings.values(notebooks) | downloads.values()
        for path in pages:
            _pages[f"book/{path.stem}"] = typeset.prose(path.read_text(encoding="utf-8"), values)


def outdated(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
    """A page must be read again when its results change, even if its file has not."""
    before = getattr(env, "page_digests", {})
    env.page_digests = {k: hashlib.sha256(text.encode()).digest() for k, text in _pages.items()}
    return [name for name, digest in env.page_digests.items() if before.get(name) != digest]


def substitute(app: Sphinx, name: str, source: list[str]) -> None:
    source[0] = _pages.get(name, source[0])


def resolve_reference(
    app: Sphinx, env: BuildEnvironment, node: addnodes.pending_xref, text: nodes.Element
) -> nodes.Node | None:
    """Link a citation to its entry, keeping the words that JupyterLab shows too."""
    if node["reftype"] != "reference":
        return None
    for citation in env.get_domain("cite").citations:
        if citation.key == node["reftarget"]:
            page = citation.bibliography_key.docname
            if app.builder.format == "latex":
                number = addnodes.pending_xref()
                number.update_all_atts(node)
                number.update_all_atts({"refdomain": "cite", "reftype": "p"})
                resolved = env.get_domain("cite").resolve_xref(
                    env, node["refdoc"], app.builder, "p", citation.key, number, text
                )
                return nodes.inline("", "", text, nodes.Text("\N{NO-BREAK SPACE}"), resolved)
            return make_refnode(app.builder, node["refdoc"], page, citation.citation_id, text)
    return None


def setup(app: Sphinx) -> dict[str, Any]:
    gc.set_threshold(100_000)  # pages are large trees that stay, so frequent collection is waste
    app.add_post_transform(FigureNumbers)
    app.setup_extension("sphinx.ext.autodoc")
    app.add_autodocumenter(api.ClassInOrder, override=True)
    app.add_role("reference", XRefRole(innernodeclass=nodes.inline, warn_dangling=True))
    app.connect("config-inited", configure, priority=700)
    app.connect("builder-inited", drop_thebe)
    app.connect("builder-inited", prepare)
    app.connect("env-get-outdated", outdated)
    app.connect("source-read", substitute)
    app.connect("missing-reference", resolve_reference)
    app.connect("doctree-resolved", layout.fit_tables)
    app.connect("doctree-resolved", layout.fit_figures)
    app.connect("doctree-resolved", folding.fold_checks)
    app.connect("doctree-resolved", api.list_entries)
    app.connect("env-updated", api.rewrite_index)
    app.connect("html-page-context", assets.choose, priority=900)
    app.connect("build-finished", assets.install)
    app.connect("build-finished", downloads.install)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
