"""The long tables can be searched, sorted and filtered, and each row can be cited."""

import pytest
from playwright.sync_api import expect

import microboil as mb
from tools import ROOT

pytestmark = pytest.mark.site

ROWS = ".searchable tbody .row-link"


def visit(page, name, place=""):
    page.goto((ROOT / f"_build/html/book/{name}.html").as_uri() + place)
    page.wait_for_selector(".searchable .filters")


def ids(within):
    return within.locator("tbody .row-link").evaluate_all("links => links.map(link => link.id)")


def every_id(page):
    page.select_option(".dt-length select", label="All")
    return ids(page)


def claims(query="id == id"):
    rows = mb.ledger.load().query(query)
    return list(rows.chapter + "." + rows.id)


def errata(query):
    return set(mb.ledger.errata().query(query).id)


def test_the_ledger_opens_on_its_main_results_and_can_show_all(page):
    visit(page, "ledger")
    assert every_id(page) == claims("weight == 'main'")
    page.get_by_role("button", name="Show all").click()
    assert sorted(ids(page)) == sorted(claims())


def test_the_errata_open_on_those_that_change_a_result(page):
    visit(page, "errata")
    assert set(every_id(page)) == errata("kind == 'changes a result'")


def test_the_ledger_is_filtered_by_verdict_leaning_and_weight(page):
    visit(page, "ledger")
    page.select_option("[name=verdict]", "inconclusive")
    page.select_option("[name=leaning]", "agrees")
    page.select_option("[name=weight]", "passing remark")
    wanted = claims("verdict == 'inconclusive' and leaning == 'agrees' and weight == 'passing'")
    assert every_id(page) == wanted
    expect(page.locator(".searchable tbody tr").first).to_contain_text("leans to agree")


@pytest.mark.parametrize("name", ["Dall'Olio", "Dall’Olio"])
def test_a_search_finds_an_apostrophe_in_rows_of_any_weight(page, name):
    visit(page, "ledger")
    page.select_option(".dt-length select", label="All")
    page.fill(".searchable input[type=search]", name)
    wanted = claims("source == 'dallolio2008'")
    expect(page.locator(ROWS)).to_have_count(len(wanted))
    assert sorted(ids(page)) == sorted(wanted)


def test_a_chapter_with_no_main_result_is_not_filtered_to_nothing(page):
    visit(page, "ledger")
    assert claims("chapter == 'macro_to_micro' and weight == 'main'") == []
    page.select_option("[name=chapter]", "From macro to micro")
    assert every_id(page) == claims("chapter == 'macro_to_micro'")


def test_a_search_keeps_a_filter_that_the_reader_chose(page):
    visit(page, "errata")
    page.select_option("[name=class]", "cosmetic")
    page.fill(".searchable input[type=search]", "Ribatski et al., Heat sink description")
    expect(page.locator(ROWS)).to_have_text(["channel-pitch-gap"])


def test_back_restores_the_filters_and_their_rows(page):
    visit(page, "ledger")
    page.select_option("[name=weight]", "")
    page.select_option("[name=verdict]", "differs")
    before = every_id(page)
    assert sorted(before) == sorted(claims("verdict == 'differs'"))
    page.locator(".searchable tbody a[href*=notebooks]").first.click()
    page.wait_for_url("**/notebooks/**")
    page.go_back()
    expect(page.locator("[name=verdict]")).to_have_value("differs")
    assert ids(page) == before


def test_back_within_the_page_restores_the_rows_too(page):
    visit(page, "ledger")
    before = ids(page)
    page.evaluate("location.hash = 'heat_sink'")
    expect(page.locator("[name=chapter]")).to_have_value("Acetone heat sink")
    page.go_back()
    expect(page.locator("[name=chapter]")).to_have_value("")
    assert ids(page) == before


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("Jacobi", ["three_zone"]),
        ("Thome", ["three_zone", "coalescence"]),
        ("R141b", ["kew_cornwell", "three_zone"]),
        ("R-141b", ["kew_cornwell", "three_zone"]),
        ("fc84", ["warrier"]),
    ],
)
def test_the_methods_are_searched_by_author_and_fluid(page, typed, names):
    visit(page, "methods")
    table = page.locator(".searchable").first
    table.locator("input[type=search]").fill(typed)
    expect(table.locator("tbody .row-link")).to_have_text(names)


@pytest.mark.parametrize(
    ("unit", "quantity"),
    [(", mm", "diameter"), ("kW/m²", "heat_flux"), ("kg/", "mass_flux"), ("kPa", "pressure")],
)
@pytest.mark.parametrize("place", [0, 1], ids=["heat transfer", "friction"])
def test_the_methods_sort_by_a_range_with_the_unreported_last(page, place, unit, quantity):
    visit(page, "methods")
    methods = [mb.heat_transfer, mb.friction][place].METHODS
    ranges = {name: getattr(method.fitted_on, quantity) for name, method in methods.items()}
    known = sorted(bounds[0] for bounds in ranges.values() if bounds)
    table = page.locator(".searchable").nth(place)
    heading = table.locator("th", has_text=unit)
    assert heading.count() == (1 if known else 0)
    for expected in (known, known[::-1]) if known else ():
        heading.click()
        expect(heading).to_have_attribute(
            "aria-sort", "ascending" if expected is known else "descending"
        )
        first = [ranges[row.split(".")[1]] for row in ids(table)][: len(known)]
        assert [bounds and bounds[0] for bounds in first] == expected


@pytest.mark.parametrize("name", ["ledger", "errata", "methods"])
def test_a_cited_row_is_shown_although_it_is_far_down(page, name):
    place = {
        "ledger": claims("weight == 'passing'")[-1],
        "errata": mb.ledger.errata().query("kind == 'cosmetic'").id.iloc[-1],
        "methods": "heat_transfer.coalescence",
    }[name]
    visit(page, name, f"#{place}")
    row = page.locator("tr.cited")
    assert row.locator(".row-link").get_attribute("href") == f"#{place}"
    expect(row).to_be_in_viewport()
    assert row.locator("mjx-container").count() == row.locator(".math").count()
    assert page.faults == []


@pytest.mark.parametrize("place", ["#coalescence", "#coalescence-model"])
def test_the_address_of_a_chapter_s_errata_shows_them_all(page, place):
    visit(page, "errata", place)
    assert set(ids(page)) == errata("chapter == 'coalescence'")


def test_a_chapter_s_link_opens_its_own_claims(page):
    page.goto((ROOT / "_build/html/notebooks/heat_sink.html").as_uri())
    page.get_by_role("link", name="all of this chapter’s claims").click()
    page.wait_for_selector(".searchable .filters")
    assert sorted(ids(page)) == sorted(claims("chapter == 'heat_sink'"))
    expect(page.locator(ROWS).first).to_be_in_viewport()
