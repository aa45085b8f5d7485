"""What scripts and downloaded chapters of versions 0.1 and 0.2 use is still there.

The lists were made from version 0.2.0, and hold all that 0.1.0 had.
"""

import ast
import inspect
from operator import attrgetter
from pathlib import Path

import pytest

import microboil as mb

FILES = Path(__file__).parent / "files"


def released(name):
    return (FILES / f"{name}_0.2.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("line", released("names"), ids=lambda line: line.partition("(")[0])
def test_a_released_call_still_fits(line):
    """A line is a name, with its arguments if it has any. ``=...`` marks an optional one."""
    name, bracket, arguments = line.partition("(")
    found = attrgetter(name)(mb)
    if not bracket:
        return
    old = ast.parse(f"lambda {arguments[:-1]}: None", mode="eval").body.args
    positional = [argument.arg for argument in old.args]
    everything = positional + [argument.arg for argument in old.kwonlyargs]
    required = [argument for argument in everything if f" {argument}=" not in f" {arguments}"]

    signature = inspect.signature(found)
    public = [
        parameter
        for parameter in signature.parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
    ]
    signature = signature.replace(parameters=public)
    assert list(signature.bind_partial(*positional).arguments) == positional
    assert set(everything) <= set(signature.parameters)
    signature.bind(**dict.fromkeys(required))


@pytest.mark.parametrize("line", released("columns"), ids=lambda line: line.partition(":")[0])
def test_a_released_table_keeps_its_columns(line):
    name, _, columns = line.partition(": ")
    assert set(columns.split(",")) <= set(mb.datasets.load(name))


def test_claims_and_errata_keep_their_ids():
    claims = mb.ledger.load()
    assert set(released("ids")) <= {*(claims.chapter + "." + claims.id), *mb.ledger.errata().id}


def test_the_private_table_that_the_chapter_on_fluids_imported():
    from microboil._properties.fits import PREFERRED

    assert PREFERRED["R22", "mu_l"] == "the VDI Heat Atlas"
