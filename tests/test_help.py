"""The docstrings stand alone, and their examples run."""

import doctest
import importlib
import inspect
import json
import pkgutil
import re

import pytest

import microboil as mb
from tools import ROOT

KINDS = {
    "heat_transfer": "eq-",
    "friction": "eq-friction-",
    "critical_heat_flux": "eq-chf-",
    "void_fraction": None,
}
METHODS = [(kind, name) for kind in KINDS for name in getattr(mb, kind).METHODS]
MODULES = [module.name for module in pkgutil.walk_packages(mb.__path__, "microboil.")]


@pytest.fixture(scope="module")
def chapters():
    """The prose of each chapter, by its title."""
    books = [json.loads(p.read_text(encoding="utf-8")) for p in ROOT.glob("notebooks/*.ipynb")]
    texts = ["\n".join("".join(cell["source"]) for cell in book["cells"]) for book in books]
    return {text.partition("\n")[0].removeprefix("# "): text for text in texts}


def test_the_examples_print_what_they_say():
    """A public class names the public module as its own, so its file does not list it."""
    finder, runner = doctest.DocTestFinder(), doctest.DocTestRunner()
    tests = [test for name in MODULES for test in finder.find(importlib.import_module(name))]
    public = {name: getattr(mb, name) for name in mb.__all__}
    for thing in filter(inspect.isclass, public.values()):
        tests += finder.find(thing, module=False, globs=public)
    assert "Tube.rectangular" in [test.name for test in tests if test.examples]
    assert [test.name for test in tests if runner.run(test).failed] == []
    assert runner.tries > 4 * len(METHODS)


@pytest.mark.parametrize(("kind", "name"), METHODS)
def test_a_methods_help_has_its_range_paper_equation_and_example(kind, name, chapters):
    text = getattr(getattr(mb, kind), name).__doc__
    assert re.findall(r"(\w+)\n---+\n", text)[-3:] == ["Notes", "References", "Examples"]
    assert f"mb.{kind}.{name}(flow)" in text
    assert getattr(mb, kind).METHODS[name].__doc__ == text
    label = re.split(r"\W", getattr(mb, kind).METHODS[name].label)[0].lower()
    chapter = chapters[re.search(r'chapter\s+"(.+?)"', " ".join(text.split()))[1]]
    assert (f"({KINDS[kind]}{name.replace('_', '-')})" if KINDS[kind] else label) in chapter.lower()


def test_the_help_of_li_wu():
    text = " ".join(mb.heat_transfer.li_wu.__doc__.split())
    assert "12 fluids; diameter 0.000148 to 0.00325 m; mass flux 23 to 3570 kg/(m² s)" in text
    assert "Li, W. and Wu, Z., 2010, A general correlation" in text
    assert "Known through" not in text
