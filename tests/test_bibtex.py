"""The references of methods, read back by another parser."""

import pytest
from pybtex.database import parse_string

import microboil as mb


def entries(methods):
    return parse_string(mb.bibtex(methods), "bibtex").entries


@pytest.mark.parametrize(
    "kind", ["heat_transfer", "friction", "void_fraction", "critical_heat_flux"]
)
def test_every_method_has_an_entry_without_our_note(kind):
    registry = getattr(mb, kind).METHODS
    found = entries(list(registry))
    assert set(found) == {method.reference for method in registry.values()}
    assert all("title" in entry.fields and "note" not in entry.fields for entry in found.values())


@pytest.mark.parametrize(
    ("methods", "keys"),
    [
        ("li_wu", ["li2010"]),
        (["cooper", mb.heat_transfer.cooper, "coolprop"], ["cooper1984", "coolprop"]),
        (["tran"], ["tran1996", "tran2000"]),
        (["tran", "friedel"], ["tran2000", "friedel1979"]),
        (mb.friction.METHODS["tran"], ["tran2000"]),
        (mb.subcooled_friction.METHODS.keys(), ["owens1960", "tong1997", "kim2012consolidated"]),
        ({"mine": "friedel"}, ["friedel1979"]),
    ],
)
def test_a_choice_gives_its_own_entries(methods, keys):
    assert list(entries(methods)) == keys


@pytest.mark.parametrize("choice", ["coper", lambda flow: 1.0, None])
def test_what_has_no_reference_is_refused(choice):
    with pytest.raises(ValueError, match="methods must be the package's"):
        mb.bibtex(["cooper", choice])
