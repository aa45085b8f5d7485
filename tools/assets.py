"""The site's scripts. Libraries are copied from the installed packages."""

import re
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from . import explorer, pdf

_EXPLORER = [
    "bokeh.min.js",
    "explorer/grid.js",
    "explorer-controls.js",
    "explorer-panel.js",
    "explorer.js",
]


def _installed(package: str, name: str) -> Path:
    spec = find_spec(package)
    if not spec or not spec.origin:
        raise ModuleNotFoundError(f"the website needs {package}: install microboil[book]")
    return Path(spec.origin).parent / name


def _classic(module: str) -> str:
    """A browser refuses a JavaScript module from disk, so give its exports a global name."""
    (exports,) = re.findall(r"export\{[^{}]*\}", module)
    members = re.sub(r"([\w$]+) as (\w+)", r"\2:\1", exports.removeprefix("export"))
    body = module.replace(exports, f"window.DataTablesBundle={members}")
    return f'(()=>{{"use strict";{body}\n}})();'


def choose(
    app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Give a page only the scripts that it uses."""
    body = context.get("body", "")
    app.add_js_file("page.js", loading_method="defer")
    if 'class="searchable' in body:
        app.add_css_file("datatables.css", priority=400)
        app.add_js_file("datatables.js", loading_method="defer")
        app.add_js_file("tables.js", loading_method="defer")
    if 'id="explorer"' in body:
        for script in _EXPLORER:
            app.add_js_file(script, loading_method="defer")
    if 'class="math' not in body:
        scripts = context["script_files"]
        scripts[:] = [file for file in scripts if "mathjax/" not in str(file.filename)]


def install(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    static = Path(app.outdir) / "_static"
    bundle = _installed("itables", "html/dt_bundle.js").read_text(encoding="utf-8")
    (static / "datatables.js").write_text(_classic(bundle), encoding="utf-8")
    shutil.copy(_installed("itables", "html/dt_bundle.css"), static / "datatables.css")
    shutil.copy(_installed("bokeh", "server/static/js/bokeh.min.js"), static)
    shutil.rmtree(static / "explorer", ignore_errors=True)
    shutil.copytree(explorer.FOLDER, static / "explorer")
    # The theme draws its icons with a font too, which is a tenth of the size of this script.
    (static / "scripts" / "fontawesome.js").write_text("", encoding="utf-8")
    if pdf.FILE.exists():
        shutil.copy(pdf.FILE, app.outdir)
