"""A reader who has only the website can get the package and rerun a chapter."""

import os
import subprocess
import sys
import tarfile
import zipfile

import nbformat
import pytest

import microboil as mb
from tools import ROOT, execute

pytestmark = pytest.mark.site

SITE = ROOT / "_build" / "html"
WHEEL = f"microboil-{mb.__version__}-py3-none-any.whl"
SDIST = f"microboil-{mb.__version__}.tar.gz"


def saved(page, selector, folder):
    with page.expect_download() as download:
        page.locator(selector).first.click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def saved_notebook(page, chapter, folder):
    page.goto((SITE / "notebooks" / f"{chapter}.html").as_uri())
    page.locator(".dropdown-download-buttons > button").click()
    return saved(page, ".btn-download-source-button", folder)


@pytest.mark.parametrize("name", ["index", "reproducing"])
def test_the_package_and_its_source_are_offered_with_the_command(page, name, tmp_path):
    page.goto((SITE / "book" / f"{name}.html").as_uri())
    assert f'pip install "{WHEEL}[images]"' in page.inner_text("article")
    for file in (WHEEL, SDIST):
        path = saved(page, f"article a[href$='{file}']", tmp_path)
        assert (path.name, path.read_bytes()) == (file, (SITE / file).read_bytes())


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_the_source_archive_holds_the_whole_project():
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, encoding="utf-8")
    with tarfile.open(SITE / SDIST) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    assert set(listed.strip("\0").split("\0")) - held == set()


@pytest.mark.parametrize("path", execute.chapters(), ids=lambda path: path.stem)
def test_a_chapter_s_notebook_is_the_committed_one_after_a_note_on_what_to_install(path):
    download = nbformat.read(SITE / "_sources" / "notebooks" / path.name, as_version=4)
    nbformat.validate(download)
    assert f'%pip install "{WHEEL}[images]"' in download.cells.pop(0).source
    assert download == nbformat.read(path, as_version=4)


def test_the_notebook_s_button_saves_a_file_and_stays_on_the_page(page, tmp_path):
    path = saved_notebook(page, "fluids", tmp_path)
    assert path.name == "fluids.ipynb"
    assert path.read_bytes() == (SITE / "_sources/notebooks/fluids.ipynb").read_bytes()
    assert [tab.url for tab in page.context.pages] == [(SITE / "notebooks/fluids.html").as_uri()]


def test_a_downloaded_chapter_runs_on_the_downloaded_wheel(page, tmp_path):
    """The libraries are this environment's. ``make test-install`` starts from an empty one."""
    page.goto((SITE / "book" / "reproducing.html").as_uri())
    with zipfile.ZipFile(saved(page, "a[href$='.whl']", tmp_path)) as wheel:
        wheel.extractall(tmp_path / "installed")
    notebook = nbformat.read(saved_notebook(page, "microbo", tmp_path), as_version=4)
    code = [cell.source for cell in execute.code_cells(notebook)]
    code.append("import microboil; print(microboil.datasets.path('ledger'))")
    (tmp_path / "chapter.py").write_text("\n".join(code), encoding="utf-8")
    variables = {"PYTHONPATH": str(tmp_path / "installed"), "MPLBACKEND": "agg", "PYTHONUTF8": "1"}
    printed = subprocess.check_output(
        [sys.executable, "chapter.py"], cwd=tmp_path, env=os.environ | variables, encoding="utf-8"
    )
    assert printed.splitlines()[-1].startswith(str((tmp_path / "installed").resolve()))
