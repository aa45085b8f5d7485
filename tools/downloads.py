"""What a reader takes from the website: the package, the project's source and the notebooks."""

import json
from pathlib import Path

import nbformat
from sphinx.application import Sphinx

import microboil

from . import ROOT

WHEEL = f"microboil-{microboil.__version__}-py3-none-any.whl"
SDIST = f"microboil-{microboil.__version__}.tar.gz"
_PACKAGE = f'"{WHEEL}[images]"'
_NOTE = (
    f"> **Before you run this notebook,** install microboil {microboil.__version__}, which needs"
    f" Python 3.11 or later. It is not on PyPI: download `{WHEEL}` from the front page of the"
    " website where you found this notebook, and put it in the same folder. Then run"
    f" `%pip install {_PACKAGE}` in a cell, and restart the kernel."
)


def values() -> dict[str, str]:
    """The links and the command that a page in ``book/`` can quote."""
    return {
        "book.wheel": f'<a href="../{WHEEL}" download>{WHEEL}</a>',
        "book.sdist": f'<a href="../{SDIST}" download>{SDIST}</a>',
        "book.install": f"`python -m pip install {_PACKAGE} jupyterlab`",
    }


def _build_packages(site: Path) -> None:
    """Call the build backend itself, since a front end would install it from the network."""
    from hatchling.builders.sdist import SdistBuilder
    from hatchling.builders.wheel import WheelBuilder

    for earlier in [*site.glob("microboil-*.whl"), *site.glob("microboil-*.tar.gz")]:
        earlier.unlink()
    for builder in (WheelBuilder, SdistBuilder):
        list(builder(str(ROOT)).build(directory=str(site), versions=["standard"]))


def _add_note(source: Path, download: Path) -> None:
    """Write a chapter with a first cell on what to install, and a script that holds the same.

    A browser downloads no text file from a site on disk, so ``page.js`` saves the script's copy.
    """
    notebook = nbformat.read(source, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(_NOTE, id="what-to-install"))
    text = nbformat.writes(notebook) + "\n"
    download.write_text(text, encoding="utf-8", newline="\n")
    script = f"saveFile({json.dumps(download.name)}, {json.dumps(text)});\n"
    download.with_suffix(".js").write_text(script, encoding="utf-8")


def install(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site = Path(app.outdir)
    _build_packages(site)
    for source in Path(app.srcdir).glob("notebooks/*.ipynb"):
        if (download := site / "_sources" / "notebooks" / source.name).exists():
            _add_note(source, download)
