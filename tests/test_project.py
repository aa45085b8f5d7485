"""The files that describe the project agree with one another and with the package."""

import inspect
import json
import re
import subprocess
import sys
import tomllib
from importlib import metadata

import numpy as np
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import microboil as mb
from benchmarks import properties
from tools import ROOT


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(read("pyproject.toml"))["project"]
PINS = [Requirement(line) for line in read("requirements.txt").splitlines()]


def test_the_pins_are_exact_and_hold_no_address():
    assert all([part.operator for part in pin.specifier] == ["=="] for pin in PINS)
    assert "://" not in read("requirements.txt")


def test_the_pins_meet_every_declared_dependency():
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for needed in map(Requirement, PROJECT["dependencies"] + extras):
        if needed.name != "microboil":
            pins = [pin for pin in PINS if pin.name == canonicalize_name(needed.name)]
            assert pins, f"{needed.name} is not pinned"
            assert all(next(iter(pin.specifier)).version in needed.specifier for pin in pins)


def test_the_pins_hold_all_that_the_pinned_packages_need():
    """They are installed without resolving, so one that is missing would go unnoticed."""
    active = {pin.name for pin in PINS if not pin.marker or pin.marker.evaluate()}
    for name in active:
        for needed in map(Requirement, metadata.requires(name) or []):
            if not needed.marker or needed.marker.evaluate({"extra": ""}):
                assert canonicalize_name(needed.name) in active, f"{name} needs {needed}"


def test_conda_installs_the_same_pins():
    python, *conda, pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert python.removeprefix("python=") == PROJECT["requires-python"].removeprefix(">=")
    assert conda == ["pip"]
    assert pip == {"pip": ["-r requirements.txt", "-e ."]}


def installed_with(requirement):
    """The names of a requirement and of all that it needs."""
    names = {canonicalize_name(requirement.name)}
    extras = [{"extra": extra} for extra in ("", *requirement.extras)]
    for needed in map(Requirement, metadata.requires(requirement.name) or []):
        if not needed.marker or any(map(needed.marker.evaluate, extras)):
            names |= installed_with(needed)
    return names


def test_binder_gets_what_the_chapters_import_and_keeps_its_own_jupyter():
    _, constraint, package = read("binder/requirements.txt").splitlines()
    assert constraint == "-c ../requirements.txt"
    assert read("binder/runtime.txt").strip() == PROJECT["requires-python"].replace(">=", "python-")
    extra = re.fullmatch(r"\.\[(\w+)\]", package)[1]
    declared = PROJECT["dependencies"] + PROJECT["optional-dependencies"][extra]
    installed = set().union(*(installed_with(Requirement(line)) for line in declared))
    assert [name for name in installed if re.match("jupyter|ipy|notebook|tornado", name)] == []

    cells = [c for path in ROOT.glob("notebooks/*.ipynb") for c in json.loads(read(path))["cells"]]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    imported = set(re.findall(r"^\s*(?:from (?=\S+ import)|import )(\w+)", code, re.MULTILINE))
    providers = metadata.packages_distributions()
    for module in imported - sys.stdlib_module_names - {"microboil", "IPython"}:
        assert installed & set(map(canonicalize_name, providers[module])), module


def test_the_citation_file_has_the_version_and_the_year_that_the_book_gives():
    citation = yaml.safe_load(read("CITATION.cff"))
    assert citation["version"] == mb.__version__
    assert f"contributors ({citation['date-released'][:4]})" in read("book/citing.md")


@pytest.mark.parametrize(
    ("schema", "file"),
    [("citation-file-format", "CITATION.cff"), ("github-workflows", ".github/workflows/book.yml")],
)
def test_valid_by_its_schema(schema, file):
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema, ROOT / file]
    result = subprocess.run(check, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_api_reference_has_every_public_name():
    pages = " ".join(map(read, ["book/api.md", *ROOT.glob("book/api/*.md")]))
    documented = set(re.findall(r"auto\w+:: microboil\.(\w+)", pages))
    assert documented == set(mb.__all__)


def test_every_public_function_and_class_has_a_docstring():
    modules = [mb, *filter(inspect.ismodule, (getattr(mb, name) for name in mb.__all__))]
    public = [getattr(module, name) for module in modules for name in module.__all__]
    assert [item for item in public if callable(item) and not item.__doc__] == []


def test_the_readme_s_example_prints_what_it_says(capsys):
    code = re.search(r"```python\n(.*?)```", read("README.md"), re.DOTALL)[1]
    exec(code, {})
    promised = re.findall(r"^print\(.*# (\S+)", code, re.MULTILINE)
    assert promised
    assert capsys.readouterr().out.split() == promised


def test_the_benchmark_s_three_sides_do_the_same_job():
    """ht's three-zone model differs from the published one, so that is only roughly the same."""
    points = properties.conditions(20)
    ours = properties.package(points)
    for loop in (properties.abstract_state_loop, properties.propssi_loop):
        np.testing.assert_allclose(ours[:, :-1], loop(points)[:, :-1], rtol=1e-4)
        np.testing.assert_allclose(ours[:, -1], loop(points)[:, -1], rtol=0.5)
