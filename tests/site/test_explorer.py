"""The page "Explore the methods" shows the package's own values."""

import base64
import json
import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import numpy as np
import pandas as pd
import pytest

import microboil as mb
from tools import ROOT
from tools import explorer as grid

pytestmark = pytest.mark.site

SITE = ROOT / "_build" / "html"
ADDRESS = (SITE / "notebooks" / "explore.html").as_uri()
PLOTTED = """index => {
    const data = Bokeh.documents[index].get_model_by_name("curves").data;
    return data.label.map((label, i) => [label, data.alpha[i], data.xs[i], data.ys[i]]);
}"""


def settle(page):
    page.wait_for_selector("#explorer[aria-busy=false]")


def press(page, name, *keys):
    page.locator(f"#explorer [name={name}]").focus()
    for key in keys:
        page.keyboard.press(key)
    settle(page)


def shown(page):
    cells = page.locator("#explorer td.value").all_inner_texts()
    return [np.nan if cell == "no value" else 1e3 * float(cell) for cell in cells]


def visit(page, query):
    page.goto(f"{ADDRESS}?{query}")
    settle(page)


def type_in(page, **values):
    for name, value in values.items():
        page.fill(f"#explorer [name={name}_value]", str(value))
    settle(page)


def ticked(page, kind):
    return page.locator(f"[name={kind}]:checked").evaluate_all("all => all.map(box => box.value)")


def mark(page, name):
    return page.evaluate(f"Bokeh.documents[0].get_model_by_name('{name}').location")


def run_snippet(page):
    printed = []
    names = {"print": printed.append, "printed": printed}
    exec(page.inner_text("#explorer-code"), names)
    return names


@pytest.fixture
def explorer(page):
    page.goto(ADDRESS)
    settle(page)
    yield page
    assert page.faults == []


def test_moving_the_controls_by_keyboard_gives_the_package_s_values(explorer):
    press(explorer, "fluid", "F")
    press(explorer, "pressure", "Home")
    press(explorer, "diameter", "End")
    press(explorer, "mass_flux", "ArrowRight")
    press(explorer, "heat_flux", "ArrowLeft")
    flow = mb.Flow(mb.saturation("FC-72", pressure=1e5), 4e-3, 800, 25e3, 0.3)
    expected = [mb.heat_transfer.METHODS[name](flow) for name in ticked(explorer, "heat_transfer")]
    assert shown(explorer)[: len(expected)] == pytest.approx(expected, rel=1e-3)

    for index, registry in enumerate([mb.heat_transfer.METHODS, mb.friction.METHODS]):
        methods = {method.label: method for method in registry.values()}
        lines = explorer.evaluate(PLOTTED, index)
        assert len(lines) >= 6
        for label, alpha, x, y in lines:
            along = flow.replace(quality=x)
            drawn = methods[label].in_range(along) | (alpha < 1)  # full strength only in range
            expected = np.where(drawn, methods[label](along) / 1e3, np.nan)
            np.testing.assert_allclose(np.array(y, dtype=float), expected, rtol=1e-6)
    assert mark(explorer, "dryout") == pytest.approx(mb.regimes.dryout_quality(flow), rel=1e-6)


@pytest.mark.parametrize("fluid", ["R134a", "CO2", "Water"])
def test_the_python_on_the_page_prints_the_numbers_on_the_page(explorer, fluid):
    explorer.select_option("#explorer [name=fluid]", fluid)
    for summary in explorer.locator("#explorer summary").all():
        summary.press("Enter")
    explorer.evaluate("document.querySelectorAll('[type=checkbox]').forEach(b => b.checked = true)")
    press(explorer, "quality", "ArrowLeft")
    *values, dryout, critical, _ = run_snippet(explorer)["printed"]
    assert len(values) == len(mb.heat_transfer.METHODS) + len(mb.friction.METHODS)
    np.testing.assert_allclose(shown(explorer), values, rtol=1e-3)
    words = explorer.inner_text("#explorer-limits")
    assert f"begins at a quality of {dryout:.2f}" in words
    assert float(re.search(r"flux of (\S+) kW", words)[1]) == pytest.approx(critical / 1e3, 1e-3)


@pytest.mark.parametrize(("fluid", "bar", "mm", "kW"), [("R134a", 7, 1, 50), ("CO2", 57, 4, 200)])
def test_the_crisis_is_marked_where_the_solver_finds_one(page, fluid, bar, mm, kW):
    """Both lose little pressure. In the second, Shah's method fails in the first diameter."""
    visit(page, f"fluid={fluid}&pressure={bar}&diameter={mm}&mass_flux=400&heat_flux={kW}")
    h_lv, diameter, flux = mb.saturation(fluid, pressure=bar * 1e5).h_lv, mm / 1e3, kW * 1e3
    tube = mb.Tube(diameter, 0.97 * mark(page, "crisis") * 400 * diameter * h_lv / (4 * flux))
    ends = {"outlet_pressure": bar * 1e5, "inlet_quality": 0}
    assert 1 < mb.solve_tube(tube, fluid, **ends, mass_flux=400, heat_flux=flux).chf_ratio < 1.06


def test_over_the_whole_grid_no_longer_tube_is_safe_and_the_ranges_are_the_package_s():
    methods = [method for registry in grid.REGISTRIES.values() for method in registry.values()]
    G, q, x = np.ix_(grid.MASS_FLUXES, 1e3 * np.array(grid.HEAT_FLUXES), grid.QUALITIES)
    scripts = list((SITE / "_static" / "explorer").glob("*-*-*.js"))
    assert len(scripts) == 160
    for script in scripts:
        f, p, d = map(int, script.stem.split("-"))
        fluid, diameter = list(grid.PRESSURES)[f], grid.DIAMETERS[d] / 1e3
        sat = mb.saturation(fluid, pressure=grid.PRESSURES[fluid][p] * 1e5)
        flow = mb.Flow(sat, diameter, G, q, x)
        tubes = flow.replace(heated_length=x * G * diameter * sat.h_lv / (4 * q))
        case = json.loads(script.read_text(encoding="utf-8").partition(" = ")[2].rstrip(";\n"))

        crisis = np.frombuffer(base64.b64decode(case["marks"]), "<f4").reshape(5, 5, 4)[..., 1:2]
        safe = mb.critical_heat_flux.shah_bridged(tubes) > q
        assert not np.any(safe & (x >= crisis - 1e-6))
        assert np.all(safe[..., -1:] == np.isnan(crisis))

        bits = np.frombuffer(base64.b64decode(case["breaches"]), "<u2").reshape(5, 5, -1, x.size)
        status = [method.range_status(flow) for method in methods]
        status.append(mb.critical_heat_flux.METHODS["shah"].range_status(tubes))
        assert np.array_equal(bits > 0, np.stack(status, axis=2) == "outside")


def test_a_tube_outside_shah_s_data_is_flagged_and_has_its_length(explorer):
    assert "outside" not in explorer.inner_text("#explorer-limits")
    visit(explorer, "fluid=Water&pressure=1&diameter=1&mass_flux=400&heat_flux=10")
    words = explorer.locator("#explorer-limits p").last.inner_text()
    assert "is 6.77\xa0m long" in words  # 0.3 × 400 × 0.001 × 2257 / (4 × 10)
    assert "outside Shah’s data: the heated length in diameters is not within 1.3 to 940" in words

    visit(explorer, "fluid=FC-72&pressure=1&mass_flux=800&heat_flux=200&quality=0.01")
    words = explorer.inner_text("#explorer-limits")
    assert "critical at a quality of 0.43" in words
    assert "not marked as a crisis" in words


def test_the_recommended_methods_are_marked_and_ticked_and_follow_the_case(explorer):
    for fluid, bar, bore in [("R134a", 7, 1), ("Water", 1, 0.5), ("FC-72", 3, 2), ("CO2", 40, 4)]:
        explorer.select_option("#explorer [name=fluid]", fluid)
        type_in(explorer, pressure=bar, diameter=bore)
        choice = mb.recommend(fluid, diameter=bore / 1e3, pressure=bar * 1e5)
        for kind, key in [("heat_transfer", "heat_transfer"), ("friction", "saturated_friction")]:
            assert {choice[key], choice.cross_check[key]} <= set(ticked(explorer, kind))
            marked = explorer.locator(f"#explorer-{kind} th", has_text="recommended").locator("a")
            assert marked.inner_text() == getattr(mb, kind).METHODS[choice[key]].label
    assert "sun_mishima" not in ticked(explorer, "heat_transfer")


def test_outside_says_why_and_a_name_leads_to_its_row(page):
    visit(page, "diameter=4&heat_transfer=li_wu&friction=")
    assert "the diameter is not within 0.148 to 3.25 mm" in page.inner_text("#explorer .why")
    page.locator("#explorer").get_by_role("link", name="Li-Wu").click()
    page.wait_for_url("**/methods.html#heat_transfer.li_wu")
    page.wait_for_selector("[id='heat_transfer.li_wu']")


def test_values_past_dry_out_are_shown_as_such_and_the_charts_mark_the_quality(explorer):
    assert "past" not in explorer.inner_text("#explorer")
    type_in(explorer, quality=0.7)
    assert "0.7 is past dry-out" in explorer.inner_text("#explorer-status")
    assert explorer.locator("#explorer td.past").count() == len(shown(explorer))
    assert mark(explorer, "quality") == 0.7
    dots = explorer.evaluate("Bokeh.documents[0].get_model_by_name('read-off').data.y")
    np.testing.assert_allclose(1e3 * np.array(dots), shown(explorer)[: len(dots)], rtol=1e-3)


def test_a_reload_restores_the_view(explorer):
    explorer.select_option("#explorer [name=fluid]", "R1234ze(E)")
    type_in(explorer, diameter=0.62, heat_flux=100, quality=0.5)
    explorer.locator("#explorer summary").first.click()
    explorer.check("[name=heat_transfer][value=cooper]")
    explorer.uncheck("[name=heat_transfer][value=sun_mishima]")
    parts = explorer.locator("#explorer-status, #explorer table, #explorer-code")
    before = parts.all_inner_texts()
    explorer.reload()
    settle(explorer)
    assert parts.all_inner_texts() == before
    assert "cooper" in ticked(explorer, "heat_transfer")
    assert "sun_mishima" not in ticked(explorer, "heat_transfer")


def test_an_address_with_unknown_names_says_so_as_text(page):
    visit(page, "fluid=<b>R999</b>&heat_transfer=li_wu,nobody")
    words = page.inner_text("#explorer-status")
    assert "“<b>R999</b>”" in words
    assert "“nobody”" in words


def test_typed_values_reach_the_snippet_exactly_and_the_curves_are_the_nearest_case_s(explorer):
    on_the_grid = shown(explorer)
    assert "nearest" not in explorer.inner_text("#explorer")
    type_in(explorer, pressure=6.53, diameter=1.016, mass_flux=437.5, heat_flux=61.2)
    flow = run_snippet(explorer)["flow"]
    assert (flow.sat.pressure, flow.diameter) == (6.53e5, 1.016e-3)
    assert (flow.mass_flux, flow.heat_flux) == (437.5, 61.2e3)
    assert shown(explorer) == on_the_grid
    assert re.search("nearest case .* at 7 bar .* in 1 mm", explorer.inner_text("#explorer-status"))
    type_in(explorer, diameter=25)
    assert "Bore is beyond the grid" in explorer.inner_text("#explorer-status")


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("diameter", -1, "Bore must be a number above 0."),
        ("mass_flux", "", "Mass flux must be a number above 0."),
        ("pressure", 45, "below 40.59 bar"),
        ("quality", 1.2, "below 1."),
    ],
)
def test_an_impossible_value_is_named_and_gives_no_numbers(explorer, name, value, words):
    type_in(explorer, **{name: value})
    assert words in explorer.inner_text("#explorer-status")
    assert shown(explorer) == []
    assert explorer.inner_text("#explorer-code") == ""


def test_the_curves_download_with_the_case_that_they_are_for(explorer, tmp_path):
    type_in(explorer, diameter=1.8)
    with explorer.expect_download() as download:
        explorer.get_by_role("button", name="CSV").click()
    download.value.save_as(tmp_path / "curves.csv")
    table = pd.read_csv(tmp_path / "curves.csv")
    curves = table.groupby(["quantity", "method"])
    assert len(curves) == len(shown(explorer))
    assert set(table.diameter_m) == {2e-3}
    for (kind, name), rows in curves:
        sat = mb.saturation(rows.fluid.iloc[0], pressure=rows.pressure_Pa)
        fluxes = rows.mass_flux_kg_m2s, rows.heat_flux_W_m2
        flow = mb.Flow(sat, rows.diameter_m, *fluxes, rows.quality)
        method = getattr(mb, kind).METHODS[name]
        np.testing.assert_allclose(rows.value, method(flow), rtol=1e-5)
        assert list(rows.range) == list(method.range_status(flow))
        assert list(rows.past_dryout) == list(flow.quality >= mb.regimes.dryout_quality(flow))


def test_the_snippet_is_copied(explorer):
    explorer.get_by_role("button", name="Copy the Python").click()
    explorer.evaluate(
        "document.querySelector('article').append(document.createElement('textarea'))"
    )
    explorer.press("article textarea", "ControlOrMeta+V")
    assert explorer.input_value("article textarea") == explorer.inner_text("#explorer-code")


def test_no_numbers_stand_under_a_fluid_that_is_loading_or_fails_to_load(page):
    def nothing_is_shown():
        texts = page.locator("#explorer-limits, #explorer-code").all_inner_texts()
        return not (shown(page) or page.evaluate(PLOTTED, 0) or any(texts))

    visit(page, "")
    held = []
    page.route("**/explorer/7-*.js", lambda route: held.append(route))
    page.select_option("#explorer [name=fluid]", "Water")
    assert page.inner_text("#explorer-status") == "Loading Water…"
    assert nothing_is_shown()
    while not held:
        page.wait_for_timeout(20)
    held[0].abort()
    settle(page)
    assert "Water could not be loaded" in page.inner_text("#explorer-status")
    assert nothing_is_shown()
    page.unroute("**/explorer/7-*.js")
    press(page, "mass_flux", "End")
    assert shown(page)


@pytest.mark.parametrize("kind", ["heat_transfer", "friction"])
def test_ticking_a_method_does_not_move_the_list(explorer, kind):
    explorer.click(f"#explorer-{kind} summary")
    box = explorer.locator(f"[name={kind}]").first
    box.scroll_into_view_if_needed()
    box.hover()
    place, rows = box.bounding_box(), len(shown(explorer))
    box.check()
    assert len(shown(explorer)) == rows + 1
    assert box.bounding_box() == place


def test_the_whole_page_loads_at_most_3_mb_at_first(page):
    addresses = set()
    page.on("request", lambda request: addresses.add(urlsplit(request.url)))
    page.goto(ADDRESS)
    settle(page)
    files = [Path(url2pathname(address.path)) for address in addresses if address.scheme == "file"]
    assert 1e6 < sum(file.stat().st_size for file in files) <= 3e6


def test_the_plots_follow_the_dark_theme(explorer):
    explorer.evaluate("document.documentElement.dataset.theme = 'dark'")
    settle(explorer)
    ink = "Bokeh.documents[0].get_model_by_name('heat_transfer').left[0].major_label_text_color"
    assert min(map(int, re.findall(r"\d+", explorer.evaluate(ink)))) > 180
