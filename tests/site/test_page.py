"""Reading on a phone and on paper: the folded checks, figures, wide tables and citations."""

import re

import pytest
from bs4 import BeautifulSoup

from tools import ROOT, execute

pytestmark = pytest.mark.site

SITE = ROOT / "_build" / "html"
CHAPTER = (SITE / "notebooks" / "microbo.html").as_uri()
FOLD = "details.checks"


def is_open(page):
    return page.locator(FOLD).evaluate("fold => fold.open")


def wait_until_on_screen(page, selector):
    near_top = "node => Math.abs(node.getBoundingClientRect().top - 400) < 400"
    page.wait_for_function(near_top, arg=page.query_selector(selector))


def brightness(page, selector):
    colour = page.locator(selector).first.evaluate("node => getComputedStyle(node).color")
    return max(map(int, re.findall(r"\d+", colour)[:3]))


@pytest.mark.parametrize("path", execute.chapters(), ids=lambda path: path.stem)
def test_the_checks_and_nothing_else_are_folded(path):
    html = (SITE / "notebooks" / f"{path.stem}.html").read_text(encoding="utf-8")
    article = BeautifulSoup(html, "html.parser").article
    checks = article.select("section#checks-in-detail")
    assert [fold.parent for fold in article.select(f"{FOLD}:not([open])")] == checks
    for section in checks:
        assert [part.name for part in section.select(":scope > :not(span)")] == ["h2", "details"]


def test_the_checks_open_from_their_summary(page):
    page.goto(CHAPTER)
    assert not page.is_visible("#ledger")
    page.click(f"{FOLD} > summary")
    assert page.is_visible("#ledger")


@pytest.mark.parametrize("anchor", ["#checks-in-detail", "#ledger"])
def test_a_link_from_elsewhere_opens_the_checks(page, anchor):
    page.goto(CHAPTER + anchor)
    assert is_open(page)
    wait_until_on_screen(page, anchor)


def test_the_contents_open_the_checks_again_and_their_drawer_closes(page):
    page.goto(CHAPTER)
    for _ in range(2):
        page.locator(FOLD).evaluate("fold => { fold.open = false; scrollTo(0, 0); }")
        page.locator(".secondary-toggle:visible").first.click()
        page.click("dialog[open] a[href='#checks-in-detail']")
        assert is_open(page)
        assert page.locator("dialog[open]").count() == 0
        wait_until_on_screen(page, "#checks-in-detail")


def test_finding_a_word_in_the_page_opens_the_checks(page):
    """A text fragment is found as the browser's own search finds it."""
    page.goto(CHAPTER)
    outside = page.inner_text("body").lower()
    words = re.findall(r"\b[a-z]{8,}\b", " ".join(page.locator(f"{FOLD} p").all_text_contents()))
    page.goto("about:blank")
    page.goto(CHAPTER + "#:~:text=" + next(word for word in words if word not in outside))
    page.wait_for_selector(f"{FOLD}[open]")


def test_a_formula_is_as_large_in_the_checks_as_outside_them(page):
    page.goto((SITE / "notebooks" / "correlations.html").as_uri())
    page.evaluate("() => MathJax.startup.promise")
    page.click(f"{FOLD} > summary")
    scales = "all => all.map(formula => parseFloat(formula.style.fontSize))"
    outside = page.locator(f"section > p mjx-container:not({FOLD} *)").evaluate_all(scales)
    inside = page.locator(f"{FOLD} section > p mjx-container").evaluate_all(scales)
    assert inside
    assert inside == pytest.approx([outside[0]] * len(inside), rel=0.02)


def test_paper_gets_dark_text_and_the_checks_and_the_screen_gets_its_own_back(page):
    page.emulate_media(color_scheme="dark")
    page.goto(CHAPTER)
    assert brightness(page, "article p") > 180
    page.emulate_media(media="print")
    page.wait_for_selector(f"{FOLD}[open]")
    assert all(brightness(page, f"article {part}") < 100 for part in ("h1", "p", "td", "pre"))
    page.emulate_media(media="screen")
    page.wait_for_selector(f"{FOLD}:not([open])")
    assert brightness(page, "article p") > 180


def test_a_figure_opens_at_full_size_and_closes(page):
    page.goto(CHAPTER)
    figure = page.locator("article figure img").first
    figure.click()
    enlarged = page.locator("dialog[open] img")
    assert enlarged.bounding_box()["width"] > 2 * figure.bounding_box()["width"]
    assert enlarged.get_attribute("alt") == figure.get_attribute("alt")
    page.get_by_role("button", name="Close").click()
    assert page.locator("dialog[open]").count() == 0


@pytest.mark.parametrize("name", ["methods", "data"])
def test_a_table_says_so_if_it_scrolls_sideways(page, name):
    page.goto((SITE / "book" / f"{name}.html").as_uri())
    page.wait_for_selector(".has-more")
    hints = """tables => tables.map(table => {
        let box = table.parentElement;
        while (getComputedStyle(box).overflowX === "visible") box = box.parentElement;
        const hint = getComputedStyle(box, "::before").content.includes("Scroll sideways");
        return [box.scrollWidth > box.clientWidth + 2, hint];
    })"""
    for scrolls, hint in page.locator("article table").evaluate_all(hints):
        assert hint == scrolls
    box = page.query_selector(".has-more")
    box.evaluate("box => { box.scrollLeft = box.scrollWidth; }")
    page.wait_for_function("box => getComputedStyle(box).maskImage === 'none'", arg=box)


def test_a_cited_reference_is_highlighted_where_the_link_lands(page):
    page.goto((SITE / "book" / "citing.html").as_uri())
    page.locator("article").get_by_role("link", name="CoolProp").first.click()
    page.wait_for_url("**/bibliography.html#*")
    lit = "all => all.filter(c => getComputedStyle(c).backgroundColor !== 'rgba(0, 0, 0, 0)')"
    (entry,) = page.locator("div.citation").evaluate_all(f"{lit}.map(c => c.innerText)")
    assert "CoolProp" in entry
    wait_until_on_screen(page, ".citation:target")
