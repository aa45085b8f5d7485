"""Reads the built website from disk, in Chromium."""

import csv
import functools
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup

import microboil as mb
from tools import ROOT

pytestmark = pytest.mark.site

SITE = ROOT / "_build" / "html"
PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
each_page = pytest.mark.parametrize("name", PAGES)
PROSE = """() => {
    const article = document.querySelector("article.bd-article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container, .sig").forEach(node => node.remove());
    return article.textContent;
}"""


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@functools.cache
def anchors(path):
    return {tag["id"] for tag in parsed(path).select("[id]")}


@each_page
def test_every_page_of_the_table_of_contents_exists(name):
    assert parsed(SITE / f"{name}.html").select_one("article h1").text.strip()


@each_page
def test_a_page_loads_and_reads(page, name):
    page.goto((SITE / f"{name}.html").as_uri())
    if page.locator(".math").count():
        page.evaluate("() => MathJax.startup.promise")
    assert page.faults == []
    assert page.locator("mjx-container").count() >= page.locator(".math").count()
    assert page.locator("mjx-merror, .math [style*='color: red']").all_inner_texts() == []
    unset = r".{0,30}(?:\$|\\[A-Za-z(\[]|[_^]\{|\{\{|\]\(|\*\*\w.*\w\*\*|:[a-z]+:`|\bnan\b).{0,30}"
    assert re.findall(unset, page.evaluate(PROSE)) == []
    broken = "images => images.filter(image => !image.naturalWidth || !image.alt).map(i => i.src)"
    assert page.locator("article img").evaluate_all(broken) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    cut_off = "all => all.filter(b => b.scrollWidth > b.clientWidth + 1).map(b => b.innerText)"
    assert page.locator("article pre").evaluate_all(cut_off) == []


@each_page
def test_no_output_holds_a_warning_or_a_traceback(name):
    document = parsed(SITE / f"{name}.html")
    assert document.select(".stderr, .traceback, .system-message, .problematic") == []
    outputs = " ".join(output.text for output in document.select(".cell_output"))
    assert re.findall(r"\w*Warning: .*|Traceback.*", outputs) == []


@each_page
def test_every_figure_has_a_caption_and_an_alternative_text(name):
    for image in parsed(SITE / f"{name}.html").select("article img"):
        assert len(image["alt"].split()) > 5
        assert image.find_parent("figure").figcaption.text.strip()


@each_page
def test_no_link_is_broken(name):
    source = SITE / f"{name}.html"
    for link in parsed(source).select("a[href]"):
        address = urlsplit(link["href"])
        if not address.scheme:
            target = (source.parent / unquote(address.path)).resolve() if address.path else source
            assert target.is_file(), link["href"]
            assert not address.fragment or unquote(address.fragment) in anchors(target), link


@each_page
def test_a_page_is_at_most_16_000_pixels_long_as_it_opens(page, name):
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto((SITE / f"{name}.html").as_uri())
    page.evaluate("() => window.MathJax?.startup?.promise")
    assert page.evaluate("document.documentElement.scrollHeight") <= 16_000


def test_the_ledger_can_be_downloaded_and_the_front_page_has_its_counts(page):
    page.goto((SITE / "book" / "index.html").as_uri())
    address = page.locator("a[href$='ledger.csv']").first.evaluate("link => link.href")
    with Path(url2pathname(urlsplit(address).path)).open(encoding="utf-8") as file:
        claims = [(row["verdict"], row["weight"]) for row in csv.DictReader(file)]
    rows = [" ".join(row.lower().split()) for row in page.locator("article tr").all_inner_texts()]
    for verdict in mb.ledger.VERDICTS:
        main, passing = (claims.count((verdict, weight)) for weight in ("main", "passing"))
        assert any(row.startswith(f"{verdict} {main} {main + passing} ") for row in rows)
    assert f"microboil {mb.__version__}" in page.locator("footer.bd-footer-content").inner_text()


def test_the_contents_open_on_a_phone(page):
    page.goto((SITE / "book" / "index.html").as_uri())
    page.locator(".primary-toggle:visible").first.click()
    page.locator(".bd-links a", has_text="Correlations").click(timeout=20_000)
    page.wait_for_url("**/correlations.html")
    assert "Correlations" in page.title()


@pytest.mark.parametrize("name", [name for name in PAGES if name.startswith("book/api")])
def test_no_docstring_is_misread(name):
    """A line that starts "m. " becomes a list, and a colon makes a property's text its type."""
    api = parsed(SITE / f"{name}.html")
    assert [item.text for item in api.select("ol.loweralpha, ol.upperalpha")] == []
    assert [item.text for item in api.select("dl.property dl.field-list")] == []
    assert re.findall(r"\w+ \([\w, ]+,\)", api.article.text) == []


def test_search_finds_lazarek(page):
    page.goto((SITE / "search.html").as_uri() + "?q=Lazarek")
    result = page.locator("#search-results a[href*='notebooks/correlations.html']").first
    assert "Correlations" in result.inner_text()


def test_the_addresses_of_version_0_1_still_lead_somewhere():
    for line in (ROOT / "tests/files/addresses_0.1.txt").read_text(encoding="utf-8").splitlines():
        name, *places = line.split()
        assert set(places) - anchors(SITE / f"{name}.html") == set(), name


def test_the_front_page_has_its_picture_on_the_first_screen(page):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((SITE / "book" / "index.html").as_uri())
    box = page.locator("article img").first.bounding_box()
    assert box["y"] + box["height"] <= 800
