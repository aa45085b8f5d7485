"""The committed chapters agree with their outputs and with the ledger. nbval runs them."""

import ast
import os
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest

import microboil as mb
from tools import ROOT, execute, refresh

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_chapter = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
WORKED_EXAMPLES = [
    *("macro_to_micro", "flow_regimes", "fluids", "three_zone", "coalescence", "correlations"),
    *("subcooled_boiling", "pressure_drop", "explore", "design_a_tube", "design_a_cold_plate"),
]
CHANGES = {
    "faster": {"mass_flux": "*= 2", "mass_flow": "*= 2", "diameter": "*= 1.2"},
    "another fluid": {"fluid": "= 'R245fa'", "heat_flux": "/= 2", "power": "/= 2"},
}


def test_every_notebook_is_in_the_table_of_contents():
    assert sorted(execute.chapters()) == NOTEBOOKS


@each_chapter
def test_a_chapter_is_committed_as_a_refresh_leaves_it(path):
    """It has been run, has no image, and the numbers in its prose are those of its outputs."""
    notebook = nbformat.read(path, as_version=4)
    assert all(cell.execution_count for cell in execute.code_cells(notebook))
    assert refresh.for_commit(notebook).cells == notebook.cells, "run make refresh"


@each_chapter
def test_a_chapter_shows_its_calculation_in_short_cells(path):
    cells = execute.code_cells(nbformat.read(path, as_version=4))
    lines = [len(cell.source.splitlines()) for cell in cells]
    shown = [n for n, cell in zip(lines, cells, strict=True) if "jupyter" not in cell.metadata]
    assert max(lines) <= 40
    if path.stem != "conclusions":  # which only tabulates the other chapters' results
        assert sum(shown) >= 0.3 * sum(lines)


@each_chapter
def test_a_check_says_which_sentence_it_guards(path):
    cells = execute.code_cells(nbformat.read(path, as_version=4))
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    assert [ast.unparse(n) for n in nodes if isinstance(n, ast.Assert) and not n.msg] == []


def figures(notebook):
    outputs = [output for cell in execute.code_cells(notebook) for output in cell.outputs]
    shown = [output.get("data", {}) for output in outputs]
    return [data["text/plain"] for data in shown if "figure" in data.get(mb.book.MIME, {})]


@pytest.mark.parametrize("name", WORKED_EXAMPLES)
@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_a_worked_example_follows_its_inputs_and_the_findings_do_not(name, change):
    committed, changed = (nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4) for _ in range(2))
    (cell,) = [cell for cell in changed.cells if "parameters" in cell.metadata.get("tags", [])]
    inputs = {}
    exec(cell.source, inputs)
    cell.source += "".join(f"\n{key} {how}" for key, how in change.items() if key in inputs)
    execute.quiet_kernels()
    execute.run(changed, name)
    assert figures(changed) != figures(committed)
    for kind in ("ledger", "quoted"):
        assert list(execute.payloads(changed, kind)) == list(execute.payloads(committed, kind))


def test_a_claim_that_is_reproduced_loosely_has_beaten_a_rival():
    ledger = mb.ledger.load()
    loose = ledger.query("verdict == 'reproduced' and rule in ['statement', 'approximate']")
    assert list(loose.id[~loose.rival.str.fullmatch(r"\S.* \(fails\)")]) == []
    assert set(ledger.weight) == {"main", "passing"}


def test_the_stored_ledger_is_that_of_the_chapters():
    assert refresh.LEDGER.read_text(encoding="utf-8") == refresh.gathered_ledger()


def test_the_ledger_has_every_claim_once():
    files = (ROOT / "data" / "claims").glob("*.csv")
    claims = [(file.stem, name) for file in files for name in pd.read_csv(file).id]
    ledger = mb.ledger.load()
    assert sorted(zip(ledger.chapter, ledger.id, strict=True)) == sorted(claims)
    assert not ledger.duplicated(["source", "place", "claim"]).any()
    assert len(ledger) >= 60


@pytest.mark.parametrize(
    ("chapter", "file", "before", "after"),
    [
        ("explore", "microboil/heat_transfer/_power_laws.py", "= 334.0", "= 344.0"),
        (
            "fluids",
            "data/claims/fluids.csv",
            'MPa,property,"two of',
            'MPa,approximate,"two of',
        ),
    ],
    ids=["constant", "verdict"],
)
def test_a_change_fails_a_notebook(tmp_path, chapter, file, before, after):
    """Li and Wu's constant moves a plotted curve by 3 %, or a wider tolerance turns a verdict."""
    for folder in ("microboil", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "notebooks" / f"{chapter}.ipynb", tmp_path / "copy.ipynb")
    text = (tmp_path / file).read_text(encoding="utf-8")
    assert text.count(before) == 1
    (tmp_path / file).write_text(text.replace(before, after), encoding="utf-8")
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", "--nbval", "--nbval-current-env", "copy.ipynb"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path), "TQDM_DISABLE": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert "Cell outputs differ" in result.stdout
    assert result.returncode == 1
