"""The API reference is a page for each topic, and its first page leads to every entry."""

import pytest
from bs4 import BeautifulSoup

from tools import ROOT

pytestmark = pytest.mark.site

INDEX = ROOT / "_build" / "html" / "book" / "api.html"


def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").article


def test_every_anchor_of_version_0_2_is_on_the_index_or_on_the_page_that_it_names():
    index = parsed(INDEX)
    topics = {f"api/{path.name}": parsed(path) for path in INDEX.parent.glob("api/*.html")}
    for anchor in (ROOT / "tests/files/api_anchors_0.2.txt").read_text(encoding="utf-8").split():
        assert (place := index.find(id=anchor)), anchor
        if topic := place.get("data-moved-to"):
            assert topics[topic].find(id=anchor), anchor


@pytest.mark.parametrize(
    ("anchor", "words"),
    [
        ("microboil.heat_transfer.li_wu", "li_wu(flow"),
        ("microboil.Tube.rectangular", "rectangular(width"),
        ("module-microboil.imaging", "mb.imaging"),
        ("a-whole-tube", "A whole tube"),
        ("units-and-labels", "Units and labels"),
    ],
)
def test_an_old_address_shows_its_entry(page, anchor, words):
    page.goto(f"{INDEX.as_uri()}#{anchor}", wait_until="commit")
    entry = page.locator(f"[id='{anchor}']:not([data-moved-to])")
    heading = entry.locator("xpath=ancestor-or-self::*[self::dt or self::section][1]")
    assert words in heading.inner_text()
    page.wait_for_function(
        "entry => Math.abs(entry.getBoundingClientRect().top - 150) < 250",
        arg=entry.element_handle(),
    )


def test_a_name_on_the_index_leads_to_its_entry(page):
    page.goto(INDEX.as_uri())
    page.locator(".api-names").get_by_text("solve_tube", exact=True).click()
    page.wait_for_url("**/api/tube.html#microboil.solve_tube")
    assert page.inner_text(":target").startswith("solve_tube(")


def test_no_signature_shows_a_private_argument():
    topics = map(parsed, INDEX.parent.glob("api/*.html"))
    arguments = [argument.text for topic in topics for argument in topic.select(".sig-param")]
    assert "heated_start=None" in arguments
    assert [argument for argument in arguments if argument.startswith("_")] == []
