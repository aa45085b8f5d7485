"""The book's build: when a chapter is run again, and how its numbers reach the prose."""

import subprocess
import sys

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools import ROOT, execute, pdf, quoting, typeset


@pytest.mark.parametrize(
    "name", ["microboil/a/b.py", "microboil/a/b.toml", "data/published/c.csv", "requirements.txt"]
)
def test_a_change_to_the_package_or_the_data_counts_as_a_change(tmp_path, name):
    notebook, file = new_notebook(cells=[new_code_cell("1")]), tmp_path / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("1")
    before = execute.fingerprint(notebook, tmp_path)
    file.write_text("2")
    assert execute.fingerprint(notebook, tmp_path) != before


def test_a_chapter_runs_again_for_new_code_but_not_for_new_prose(tmp_path, monkeypatch):
    monkeypatch.setattr(execute, "CACHE", tmp_path / "cache")
    path, runs = tmp_path / "trial.ipynb", []

    def build(prose, code):
        nbformat.write(new_notebook(cells=[new_markdown_cell(prose), new_code_cell(code)]), path)
        text, cell = execute.executed(path, runs.append).cells
        return text.source, cell.outputs[0].text, len(runs)

    assert build("old", "print(1)") == ("old", "1\n", 1)
    assert build("new", "print(1)") == ("new", "1\n", 1)
    assert build("new", "print(2)") == ("new", "2\n", 2)


@pytest.mark.parametrize(
    ("code", "error"),
    [("1 / 0", CellExecutionError), ("import warnings; warnings.warn('zero')", RuntimeError)],
)
def test_an_error_or_a_warning_stops_the_build(code, error):
    with pytest.raises(error, match="zero"):
        execute.run(new_notebook(cells=[new_code_cell(code)]), "trial")


WITHOUT_FORKING = """
import importlib, multiprocessing.context, pkgutil, sys
from nbformat.v4 import new_code_cell, new_notebook
import tools

for name in ("Fork", "ForkServer"):
    vars(multiprocessing.context).pop(name + "Process", None)
    vars(multiprocessing.context).pop(name + "Context", None)
sys.modules["multiprocessing.forkserver"] = None
for module in pkgutil.iter_modules(tools.__path__):
    if module.name != "forking":
        importlib.import_module(f"tools.{module.name}")
notebook = new_notebook(cells=[new_code_cell("print(6 * 7)")])
tools.execute.run(notebook, "trial")
print(notebook.cells[0].outputs[0].text)
"""


def test_the_tools_load_and_run_a_chapter_without_the_names_that_windows_lacks():
    command = [sys.executable, "-c", WITHOUT_FORKING]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.stdout.split() == ["42"], result.stderr


def test_numbers_are_filled_in_prose_and_nowhere_else():
    text = 'h is {{h}}, was <span title="h">1</span>, `{{h}}` and $x^{{h}}$'
    assert quoting.fill(text, {"h": "2"}) == "h is 2, was 2, `{{h}}` and $x^{{h}}$"


def test_prose_cannot_ask_for_a_number_that_no_cell_computes():
    with pytest.raises(ValueError, match="'q', which no cell quotes"):
        quoting.fill("{{q}}", {"h": "2"})


def test_plain_links_become_citations_and_equation_numbers():
    text = "[Li and\nWu](#cite-li2010), [(li-wu)](#eq-li-wu), [fluids](fluids.ipynb)"
    expected = "{reference}`Li and Wu <li2010>`, {eq}`eq-li-wu`, [fluids](fluids.ipynb)"
    assert typeset.myst(text) == expected
    assert typeset.myst("[the cubic](a.ipynb#eq-cubic)") == "the cubic {eq}`eq-cubic`"


def test_a_number_keeps_its_unit_on_its_line():
    assert typeset.myst("3 %, 2 mm, 4 methods, `5 %`") == "3\xa0%, 2\xa0mm, 4 methods, `5 %`"


def test_without_latex_the_pdf_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SystemExit, match="(?s)needs latexmk and xelatex.*apt install"):
        pdf.main()


def test_a_line_that_runs_off_the_paper_is_reported():
    wide = r"Overfull \hbox (81.5pt too wide) detected at line 7"
    assert pdf.faults(wide + "\n" + wide.replace("81.5", "2.5")) == [wide]


def test_the_explorer_s_notebook_passes_over_the_false_crisis_of_a_very_short_tube():
    cells = execute.code_cells(nbformat.read(ROOT / "notebooks" / "explore.ipynb", as_version=4))
    case = {"fluid": "FC-72", "pressure": 1e5, "mass_flux": 800, "heat_flux": 2e5}
    names = {}
    for cell in cells[:-1]:  # the last draws the figure
        exec(cell.source, names)
        names |= case
    assert not names["safe"][0]
    assert names["limits"]["Crisis"] == 0.43
