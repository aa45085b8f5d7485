"""The package works away from the checkout. These tests install from the package registry."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import tomllib

import pytest
from bs4 import BeautifulSoup

from tools import ROOT, execute

pytestmark = pytest.mark.install

CHAPTER = ROOT / "notebooks" / "boemia_heat_transfer.ipynb"  # reads tables and claims from data/
TEST_TOOLS = "pytest", "hypothesis", "ht", "xarray", "ipython", "markdown-it-py", "pybtex", "jinja2"
OF_THE_BOOK = {"test_book", "test_data", "test_notebooks", "test_project", "test_tools"}
OF_THE_BOOK |= {"test_typeset"}


def run(*command, cwd):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-4000:] + result.stderr[-4000:]
    return result.stdout


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    return folder


def new_environment(venv):
    run(sys.executable, "-m", "venv", venv, cwd=venv.parent)
    return venv / ("Scripts" if os.name == "nt" else "bin") / "python"


def test_a_web_reader_reruns_a_chapter_with_the_front_page_s_file_and_command(tmp_path):
    site, folder = ROOT / "_build" / "html", tmp_path / "downloads"
    front = BeautifulSoup((site / "book/index.html").read_text(encoding="utf-8"), "html.parser")
    folder.mkdir()
    shutil.copy(site / "book" / front.select_one("a[href$='.whl']")["href"], folder)
    shutil.copy(site / "_sources" / "notebooks" / CHAPTER.name, folder)
    command = next(code.text for code in front.select("code") if "pip install" in code.text)
    python = new_environment(tmp_path / "venv")
    run(python, *shlex.split(command)[1:], cwd=folder)
    run(python.with_name("jupyter"), "execute", "--inplace", CHAPTER.name, cwd=folder)
    assert '"image/png"' in (folder / CHAPTER.name).read_text(encoding="utf-8")


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_package_runs_a_chapter_in_an_empty_folder(dist, tmp_path, origin):
    if origin == "git" and not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    package = next(dist.glob("*.whl")) if origin == "wheel" else f"git+{ROOT.as_uri()}"
    venv, folder = tmp_path / "venv", tmp_path / "empty"
    python = new_environment(venv)
    folder.mkdir()
    pins = ROOT / "requirements.txt"
    run(python, "-m", "pip", "install", "-c", pins, package, "nbval", cwd=folder)
    shutil.copy(CHAPTER, folder)
    execute.quiet_kernels()
    run(python, "-m", "pytest", "--nbval", "--nbval-current-env", CHAPTER.name, cwd=folder)
    ledger = run(
        python, "-c", "import microboil as m; print(m.datasets.path('ledger'))", cwd=folder
    )
    assert ledger.startswith(str(venv.resolve()))
    cite = "import microboil as m; print(ascii(m.bibtex(['li_wu'])))"
    assert "li2010" in run(python, "-c", cite, cwd=folder)


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the lowest versions have no wheels for it")
def test_the_package_passes_its_tests_on_the_lowest_declared_versions(dist, tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["images"]
    lowest = [f"{m[1]}=={m[2]}" for d in declared if (m := re.match(r"([\w.-]+)>=([\d.]+)", d))]
    assert {"CoolProp", "thermo", "numpy", "pandas", "scipy"} <= {p.split("==")[0] for p in lowest}
    python = new_environment(tmp_path / "venv")
    package = f"{next(dist.glob('*.whl'))}[images]"
    run(python, "-m", "pip", "install", package, *lowest, *TEST_TOOLS, cwd=tmp_path)
    tests = [path for path in (ROOT / "tests").glob("test_*.py") if path.stem not in OF_THE_BOOK]
    quiet = "-q", "--tb=short", "--disable-warnings", "-p", "no:cacheprovider"
    run(python, "-m", "pytest", *quiet, *sorted(tests), cwd=ROOT)


def test_the_sdist_builds_the_book(dist, tmp_path):
    with tarfile.open(next(dist.glob("*.tar.gz"))) as archive:
        archive.extractall(tmp_path, filter="data")
    (folder,) = tmp_path.iterdir()
    run("make", "book", f"PYTHON={sys.executable}", cwd=folder)
    built = {page.stem for page in (folder / "_build" / "html" / "notebooks").glob("*.html")}
    assert built == {path.stem for path in execute.chapters()}
