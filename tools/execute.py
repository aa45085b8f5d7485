"""Runs the chapters side by side, and keeps their outputs until something that they use changes.

Jupyter Book's own cache runs one notebook at a time and sees only the notebook's code, so it would
keep stale results after a change to the package or the data.
"""

import hashlib
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from microboil import external
from microboil.book import MIME

from . import ROOT, kernels

CACHE = ROOT / "_build" / "executed"


def chapters() -> list[Path]:
    """The notebooks, in the order of the book."""
    contents = (ROOT / "_toc.yml").read_text(encoding="utf-8")
    listed = [ROOT / f"{name}.ipynb" for name in re.findall(r"file: (notebooks/\w+)", contents)]
    return [path for path in listed if path.exists()]


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def payloads(notebook: NotebookNode, kind: str) -> Iterator[Any]:
    """What a notebook handed to the book: its quoted numbers, or its rows of the ledger."""
    for cell in code_cells(notebook):
        for output in cell.outputs:
            if kind in (payload := output.get("data", {}).get(MIME, {})):
                yield payload[kind]


def quiet_kernels() -> None:
    """Keep out of the outputs what depends on the machine: progress bars, a font cache notice."""
    import matplotlib.font_manager  # noqa: F401  (builds the cache on a new machine)

    os.environ["TQDM_DISABLE"] = "1"
    os.environ["MICROBOIL_STRICT"] = "1"  # a claim that is left out of the ledger is an error
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _measurements() -> list[str]:
    """The files of measurements that are present. Their contents are pinned."""
    folder = Path(os.environ.get("MICROBOIL_DATA") or external._cache()).expanduser()
    return [name for name in external.FILES if (folder / name).is_file()]


def fingerprint(notebook: NotebookNode, root: Path = ROOT) -> str:
    """Changes with the notebook's code, the package, the data or the pinned versions."""
    digest = hashlib.sha256(repr(_measurements()).encode())
    package = [f"microboil/**/*.{suffix}" for suffix in ("py", "pyi", "toml", "txt")]
    for pattern in (*package, "data/**/*.*", "requirements.txt"):
        for file in sorted(root.glob(pattern)):
            digest.update(file.relative_to(root).as_posix().encode() + file.read_bytes())
    digest.update(repr([cell.source for cell in code_cells(notebook)]).encode())
    return digest.hexdigest()


def run(notebook: NotebookNode, name: str) -> None:
    """Execute a notebook in an empty folder. A warning is an error."""
    # Windows may hold the folder for a moment after the kernel has ended.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(
            notebook,
            km=kernels.manager(),
            timeout=900,
            startup_timeout=300,
            record_timing=False,
            coalesce_streams=True,
            extra_arguments=["--log-level=ERROR"],
            resources={"metadata": {"path": folder}},
        )
        client.execute(cleanup_kc=True)
    for cell in code_cells(notebook):
        for output in cell.outputs:
            if output.get("name") == "stderr":
                raise RuntimeError(f"{name} gave a warning:\n{output.text}\nin:\n{cell.source}")


def executed(path: Path, report: Callable[[str], object] = print) -> NotebookNode:
    """A chapter with its prose as it stands and up-to-date outputs."""
    notebook = nbformat.read(path, as_version=4)
    stamp, stored = fingerprint(notebook), CACHE / path.name
    cached = nbformat.read(stored, as_version=4) if stored.exists() else None
    if cached and cached.metadata.fingerprint == stamp:
        for cell, done in zip(code_cells(notebook), code_cells(cached), strict=True):
            cell.update(outputs=done.outputs, execution_count=done.execution_count)
        notebook.metadata.update(cached.metadata)
        return notebook
    start = time.perf_counter()
    run(notebook, path.name)
    notebook.metadata.update(fingerprint=stamp, seconds=time.perf_counter() - start)
    CACHE.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, stored)
    report(f"executed {path.name} in {notebook.metadata.seconds:.0f} s")
    return notebook


def all_executed(
    paths: Sequence[Path], report: Callable[[str], object] = print
) -> dict[str, NotebookNode]:
    quiet_kernels()
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        notebooks = pool.map(lambda path: executed(path, report), paths)
        return {path.stem: notebook for path, notebook in zip(paths, notebooks, strict=True)}
    finally:
        pool.shutdown(cancel_futures=True)
