"""Rewrites the committed notebooks with fresh text outputs, and the ledger from them.

Run ``python -m tools.refresh``, or name chapters: ``python -m tools.refresh fluids microbo``.
"""

import copy
import sys
from pathlib import Path

import nbformat
import pandas as pd
from nbformat import NotebookNode

from . import ROOT, execute, quoting, verdicts

LEDGER = ROOT / "data" / "computed" / "ledger.csv"
_READS_THE_LEDGER = ROOT / "notebooks" / "conclusions.ipynb"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def for_commit(notebook: NotebookNode) -> NotebookNode:
    """A copy with the numbers in its prose, and no image or detail of the machine."""
    notebook = copy.deepcopy(notebook)
    notebook.metadata = nbformat.from_dict(_METADATA)
    values = quoting.quoted(notebook)
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if cell.cell_type != "code":
            text = verdicts.fill(cell.source, notebook, keep_marks=True)
            cell.source = quoting.fill(text, values, keep_marks=True)
            continue
        if {"hide-input", "remove-input", "remove-cell"} & set(tags):
            cell.metadata.jupyter = {"source_hidden": True}  # folded in JupyterLab too
        for output in cell.outputs:
            for part in ("data", "metadata"):
                output.get(part, {}).pop("image/png", None)
    return notebook


def gathered_ledger() -> str:
    """The rows in the committed notebooks, as CSV, in the order of the book."""
    notebooks = (nbformat.read(path, as_version=4) for path in execute.chapters())
    rows = [row for book in notebooks for rows in execute.payloads(book, "ledger") for row in rows]
    columns = "chapter id source place claim published computed rule tolerance verdict reason"
    columns += " weight assumed rival leaning"
    return pd.DataFrame(rows, columns=columns.split()).to_csv(index=False, lineterminator="\n")


def refresh(paths: list[Path]) -> None:
    for path, notebook in zip(paths, execute.all_executed(paths).values(), strict=True):
        nbformat.write(for_commit(notebook), path)


def main(names: list[str]) -> None:
    known = {path.stem: path for path in execute.chapters()}
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"unknown chapter {unknown[0]!r}; choose from {', '.join(known)}")
    refresh([known[name] for name in names or known if known[name] != _READS_THE_LEDGER])
    LEDGER.write_text(gathered_ledger(), encoding="utf-8", newline="\n")
    refresh([_READS_THE_LEDGER])


if __name__ == "__main__":
    main(sys.argv[1:])
