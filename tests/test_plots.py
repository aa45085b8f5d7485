"""The plots and tables of an assessment, on synthetic points."""

import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from markdown_it import MarkdownIt

import microboil as mb
from microboil import book, plots

LABELS = ["$x_", r"$\nonsense$", "<b>", "=1+1", "_hidden", "a|b *c*"]


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


def points(**columns):
    conditions = {"fluid": "R134a", "diameter": 1e-3, "mass_flux": 300.0, "heat_flux": 2e4}
    return pd.DataFrame(conditions | {"quality": 0.2, "pressure": 6e5, "htc": 5e3} | columns)


def flat(flow):
    return 4000.0


def markers(ax, fill="full"):
    lines = [line for line in ax.lines if line.get_marker() != "None"]
    return np.vstack([line.get_xydata() for line in lines if line.get_fillstyle() == fill])


def legend(fig):
    return [text.get_text() for text in fig.legends[0].get_texts()]


def test_parity_shows_the_points_the_band_and_the_error():
    (ax,) = plots.parity(points(htc=[2e3, 8e3]), flat, band=20).axes
    assert markers(ax).tolist() == [[2, 4], [8, 4]]
    x, y = ax.collections[0].get_paths()[0].vertices.T
    assert set((y / x).round(6)) == {0.8, 1.2}
    assert ax.texts[0].get_text() == "MAPE 75 %\nn = 2"
    assert ax.get_xlim() == ax.get_ylim()


def test_parity_has_a_panel_for_each_method():
    fig = plots.parity(points(pressure_gradient=[9e3]), list(mb.friction.METHODS)[:5])
    labels = [method.label for method in mb.friction.METHODS.values()][:5]
    assert [" ".join(ax.get_title().split()) for ax in fig.axes] == labels
    assert "kPa/m" in fig.get_supxlabel()


def test_residuals_are_against_quality_heat_flux_and_mass_flux():
    fig = plots.residuals(points(htc=[5e3]), flat)
    assert [markers(ax).tolist() for ax in fig.axes] == [[[0.2, 20]], [[20, 20]], [[300, 20]]]


def test_a_dry_point_does_not_squash_the_residuals():
    fig = plots.residuals(points(quality=[0.2, 0.97], htc=[5e3, 100]), flat)
    assert -300 < fig.axes[0].get_ylim()[0] < markers(fig.axes[0], "none")[0, 1]
    assert fig.axes[2].get_title("right") == "n = 1, 1 at the lower edge"


@pytest.mark.parametrize("plot", [plots.parity, plots.residuals])
def test_points_set_apart_are_marked_or_counted(plot):
    fig = plot(points(quality=[0.2, 0.97, -0.1, np.nan]), "cooper")
    assert len(markers(fig.axes[0])) == len(markers(fig.axes[0], "none")) == 1
    assert legend(fig) == ["1 past dry-out", "not shown: 1 subcooled, 1 incomplete"]


@pytest.mark.parametrize("plot", [plots.parity, plots.residuals])
def test_a_users_text_stays_text_in_a_plot(plot):
    fig = plot(points(run=[*LABELS, None]), {r"$\mine$": flat}, by="run")
    assert legend(fig) == [*sorted(LABELS), "(blank)"]
    drawn = io.StringIO()
    with plt.rc_context({"svg.fonttype": "none"}):
        fig.savefig(drawn, format="svg")
    for text in (r">$\mine$<", r">$\nonsense$<", ">$x_<", ">&lt;b&gt;<", ">=1+1<"):
        assert text in drawn.getvalue()


def test_a_users_text_stays_text_in_a_table(tmp_path, monkeypatch):
    points(run=LABELS).to_csv(tmp_path / "runs.csv", index=False)
    result = mb.assess(mb.read_measurements(tmp_path / "runs.csv"), flat, by="run")
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data))
    book.table(result[["n"]], caption="Synthetic.")
    markdown = shown[0]["text/markdown"]
    tokens = MarkdownIt().enable("table").parse(markdown)
    parts = [part for token in tokens for part in token.children or []]
    assert {part.type for part in parts} == {"text"}
    assert set(LABELS) <= {part.content for part in parts}
    assert markdown.count("$") == markdown.count(r"\$")


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (points(run=range(41)), {"by": "run"}, "at most 40 groups"),
        (points(htc=[np.nan]), {}, "no row with all its conditions"),
        (points(htc=[5e3]), {"band": 0.3}, "band must be"),
    ],
)
def test_bad_input(table, options, message):
    with pytest.raises(ValueError, match=message):
        plots.parity(table, flat, **options)


@pytest.mark.parametrize("count", [1, 4, 5, 23])
def test_there_is_a_panel_for_each_method_and_none_to_spare(count):
    fig, axes = mb.plots.panels(count, sharex=True)
    assert fig.axes == axes
    assert len(axes) == count
    assert all(ax.get_xticklabels() for ax in axes[-4:])


def test_trends_have_a_panel_for_each_run_and_lines_in_order_of_quality():
    table = points(Run=["$x_", "b", "$x_"], quality=[0.3, 0.2, 0.1], htc=[3e3, 2e3, 1e3])
    fig = plots.trends(table, {"_mine": lambda flow: 1e4 * flow.quality + 500})
    assert [ax.get_title() for ax in fig.axes] == ["$x_", "b"]
    line, measured = fig.axes[0].lines
    assert line.get_xydata().tolist() == [[0.1, 1.5], [0.3, 3.5]]
    assert measured.get_xydata().tolist() == [[0.3, 3], [0.1, 1]]
    assert legend(fig) == ["_mine", "points"]
    fig.savefig(io.BytesIO())


def test_trends_choose_the_best_methods_and_part_the_conditions():
    table = points(mass_flux=[298.0, 302.0, 1200.0], quality=[0.1, 0.2, 0.1])
    fig = plots.trends(table.assign(htc=mb.predict(table, "li_wu").li_wu))
    titles = [ax.get_title().replace("\n", " ") for ax in fig.axes]
    assert titles == [f"R134a, 1 mm, 6 bar, {G} kg/(m² s), 20 kW/m²" for G in (300, 1200)]
    assert legend(fig)[0] == mb.heat_transfer.METHODS["li_wu"].label


def test_the_flow_map_marks_each_point_by_its_side_of_the_lines():
    table = points(quality=[-0.1, 0.01, 0.15, 0.6, 0.99, np.nan], mass_flux=400.0)
    fig = plots.flow_map(table.drop(columns="htc"))
    (ax,) = fig.axes
    marked = {line.get_label(): line.get_xydata()[0, 0] for line in ax.lines[3:]}
    assert sorted(marked, key=marked.get) == [
        *("liquid", "isolated bubble", "coalescing bubble", "annular", "post dry-out")
    ]
    lines = [np.interp(400, *line.get_xydata().T[::-1]) for line in ax.lines[:3]]
    assert 0.01 < lines[0] < 0.15 < lines[1] < 0.6 < lines[2] < 0.99
    assert fig.legends[0].get_title().get_text() == "not shown: 1 incomplete"


def test_the_flow_map_has_a_panel_for_each_fluid_and_diameter():
    table = points(
        fluid=["R134a", "R134a", "R245fa"], diameter=[1e-3, 2e-3, 1e-3], heated_length=0.1
    )
    titles = [ax.get_title() for ax in plots.flow_map(table.set_axis([0, 0, 0])).axes]
    assert titles == ["R134a, 1 mm", "R134a, 2 mm", "R245fa, 1 mm"]


def test_parity_takes_total_drops():
    runs = pd.DataFrame({"mass_flux": [500, 1000, np.nan], "pressure_drop": [2e3, 4e3, 1e3]})
    state = {"heat_flux": 0, "outlet_pressure": 1e5, "inlet_temperature": 293.15}
    fig = plots.parity(
        runs, "friedel", tube=mb.Tube(1e-3, 0.1), fluid="water", by="outlet", **state
    )
    np.testing.assert_allclose(markers(fig.axes[0]), [[2, 1.605], [4, 3.211]], rtol=2e-3)
    assert fig.axes[0].texts[0].get_text() == "MAPE 20 %\nn = 2"
    assert legend(fig) == ["liquid", "unsolved", "not shown: 1 incomplete"]
    with pytest.raises(ValueError, match="lacks tube, fluid"):
        plots.parity(runs.assign(**state), "friedel")


def test_a_method_is_labelled_by_its_authors():
    names = "li_wu", "shah_2022", "mahmoud_karayiannis_2012", "three_zone"
    labels = "Li-Wu", "Shah 2022", "Mahmoud-Karayiannis 2012", "Three-zone"
    assert tuple(mb.plots.style(name)["label"] for name in names) == labels
