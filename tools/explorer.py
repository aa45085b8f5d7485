"""The data of "Explore the methods": the package's values on a grid, and the empty plots.

The page only looks values up. They are in scripts, one for each fluid, pressure and bore, since
a page that is opened from disk may load a script but not fetch a file.
"""

import base64
import json
import shutil
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import microboil as mb

from . import ROOT

FOLDER = ROOT / "_build" / "explorer"
PRESSURES = {  # bar
    "R134a": [3, 5, 7, 10],
    "R1234ze(E)": [2, 4, 6, 10],
    "R1233zd(E)": [1, 2, 3, 5],
    "R245fa": [1, 2, 3, 5],
    "FC-72": [1, 2, 3, 5],
    "CO2": [14, 25, 40, 57],
    "Ammonia": [3, 5, 8, 12],
    "Water": [1, 2, 5, 10],
}
DIAMETERS = [0.25, 0.5, 1, 2, 4]  # mm
MASS_FLUXES = [100, 200, 400, 800, 1500]
HEAT_FLUXES = [10, 25, 50, 100, 200]  # kW/m²
QUALITIES = sorted([0.01, 0.02, 0.03, 0.07, *(n / 20 for n in range(1, 20)), 0.99])
REGISTRIES = {"heat_transfer": mb.heat_transfer.METHODS, "friction": mb.friction.METHODS}
_ARGUMENTS = {"heat_transfer": "heat_transfer", "friction": "saturated_friction"}
_SHAH = mb.critical_heat_flux.METHODS["shah"]
_AXES = {"heat_transfer": "Coefficient, kW/(m² K)", "friction": "Frictional gradient, kPa/m"}
_DASHES = {"-": [], "--": [8, 4], "-.": [8, 3, 2, 3], ":": [2, 3]}


def _tubes(flow: mb.Flow) -> mb.Flow:
    """The evenly heated tubes that take in saturated liquid and give out the flow's quality."""
    return flow.replace(heated_length=flow.quality * flow.diameter / (4 * flow.Bo))


def _crisis_quality(flow: mb.Flow) -> NDArray[np.float64]:
    """The least quality from which every longer tube is past the crisis; NaN if there is none.

    Shah's method tends to zero in a very short tube, so the first crossing can be a false one.
    """
    fine = np.arange(1, 100) / 100
    critical = mb.critical_heat_flux.shah_bridged(_tubes(flow.replace(quality=fine)))
    last_safe = np.where(critical > flow.heat_flux, fine, 0).max(axis=-1, keepdims=True)
    return np.where(last_safe < fine[-1], last_safe + 0.01, np.nan)


def _reasons(method: mb.Method, flow: mb.Flow) -> list[str]:
    """Each way in which a flow can lie outside a method's data, in the order of `_breaches`."""
    reasons = [f"it is for {method.fitted_on.fluids}"]
    for limit in method.fitted_on._limits(flow):
        low, high = (f"{float(f'{end / limit.scale:.3g}'):g}" for end in limit.bounds)
        if low == high:
            fault = f"not {low}"
        elif low == "-inf":
            fault = f"above {high}"
        elif high == "inf":
            fault = f"below {low}"
        else:
            fault = f"not within {low} to {high}"
        reasons.append(f"the {limit.name} is {fault} {limit.unit}".rstrip())
    return reasons


def _breaches(method: mb.Method, flow: mb.Flow) -> NDArray[np.int_]:
    """At each point, a bit for each of the method's `_reasons` that applies."""
    bits = np.full(flow.shape, int(not method.fitted_on._suits(flow)))
    for place, limit in enumerate(method.fitted_on._limits(flow), start=1):
        bits |= np.where(limit.met(), 0, 1 << place)
    return bits


def _packed(values: Any, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, dtype=kind)).decode()


def _cases(sat: mb.Saturation) -> list[dict[str, str]]:
    """For each bore, arrays by mass flux, heat flux, row and quality.

    ``values`` has a row for each method, then the critical heat flux and the tube's length.
    ``breaches`` has one for each method, then Shah's. ``marks`` has no quality: it holds dry-out,
    the crisis, and the length and breaches of the tube that ends there, or else at 0.99.
    """
    diameter, mass_flux, heat_flux, quality = np.ix_(DIAMETERS, MASS_FLUXES, HEAT_FLUXES, QUALITIES)
    flow = mb.Flow(sat, diameter / 1e3, mass_flux, heat_flux * 1e3, quality)
    tubes = _tubes(flow)
    methods = [method for registry in REGISTRIES.values() for method in registry.values()]
    values = [method(flow) for method in methods]
    values += [mb.critical_heat_flux.shah_bridged(tubes), tubes.heated_length]
    breaches = [*(_breaches(method, flow) for method in methods), _breaches(_SHAH, tubes)]

    crisis = _crisis_quality(flow)
    longest = _tubes(flow.replace(quality=np.nan_to_num(crisis, nan=0.99)))
    dryout = mb.regimes.dryout_quality(longest)
    marks = [dryout, crisis, longest.heated_length, _breaches(_SHAH, longest)]
    arrays = (np.stack(rows, axis=-2) for rows in (values, breaches, marks))
    return [
        {"values": _packed(a, "<f4"), "breaches": _packed(b, "<u2"), "marks": _packed(c, "<f4")}
        for a, b, c in zip(*arrays, strict=True)
    ]


def _advice(fluid: str, pressure: float, diameter: float) -> dict[str, Any]:
    choice = mb.recommend(fluid, diameter=diameter, pressure=pressure)
    return {
        "recommended": {kind: choice[argument] for kind, argument in _ARGUMENTS.items()},
        "crossCheck": {kind: choice.cross_check[argument] for kind, argument in _ARGUMENTS.items()},
        "ratioNeeded": choice.ratio_needed,
    }


def _plot(kind: str) -> Any:
    from bokeh.embed import json_item
    from bokeh.models import BoxAnnotation, ColumnDataSource, HoverTool, Label, Span
    from bokeh.plotting import figure

    plot = figure(
        name=kind,
        height=290,
        sizing_mode="stretch_width",
        tools="",
        toolbar_location=None,
        x_range=(0, 1),
        x_axis_label="Quality",
        y_axis_label=_AXES[kind],
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
    )
    columns = ["xs", "ys", "colour", "dash", "alpha", "width", "label"]
    source = ColumnDataSource({column: [] for column in columns}, name="curves")
    lines = plot.multi_line(
        "xs",
        "ys",
        line_color="colour",
        line_dash="dash",
        alpha="alpha",
        line_width="width",
        source=source,
    )
    read_off = ColumnDataSource({"x": [], "y": [], "colour": []}, name="read-off")
    plot.scatter("x", "y", color="colour", size=8, source=read_off)
    plot.add_tools(HoverTool(tooltips="@label", renderers=[lines]))
    plot.add_layout(BoxAnnotation(name="dry", fill_color="#888", fill_alpha=0.15, line_alpha=0))
    plot.axis.axis_label_text_font_style = "normal"
    plot.axis.minor_tick_line_color = None
    plot.y_range.start = 0
    plot.grid.grid_line_color = "#8883"
    marks = [
        ("dryout", "dry-out begins", "dashed", 8),
        ("crisis", "crisis", "solid", 115),
        ("quality", "read off", "dotted", 175),
    ]
    for name, text, dash, height in marks:
        plot.add_layout(Span(name=name, dimension="height", line_dash=dash, visible=False))
        place = {"x": 0, "y": height, "y_units": "screen", "angle": np.pi / 2}
        label = Label(name=f"{name}-label", text=text, text_font_size="12px", **place)
        plot.add_layout(label)
    return json_item(plot)


def _methods(flow: mb.Flow) -> list[dict[str, Any]]:
    listed = []
    for kind, registry in REGISTRIES.items():
        for name, method in registry.items():
            look = mb.plots.style(name, friction=kind == "friction")
            shown = {"colour": look["color"], "dash": _DASHES[look["linestyle"]]}
            data = {"hasRange": method.has_range, "reasons": _reasons(method, flow)}
            listed.append({"kind": kind, "name": name, "label": method.label, **shown, **data})
    return listed


def _script(path: Path, statement: str, value: Any) -> None:
    path.write_text(f"{statement} = {json.dumps(value)};\n", encoding="utf-8")


def build(stamp: str) -> None:
    """Write the scripts, unless those of this state of the package are there."""
    stamp += Path(__file__).read_text(encoding="utf-8")
    record = FOLDER.with_suffix(".stamp")
    if FOLDER.exists() and record.exists() and record.read_text(encoding="utf-8") == stamp:
        return
    record.unlink(missing_ok=True)
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    critical_pressures = {}
    for (f, fluid), p in product(enumerate(PRESSURES), range(4)):
        pressure = PRESSURES[fluid][p] * 1e5
        sat = mb.saturation(fluid, pressure=pressure)
        critical_pressures[fluid] = sat.critical_pressure / 1e5
        for d, arrays in enumerate(_cases(sat)):
            case = arrays | _advice(fluid, pressure, DIAMETERS[d] / 1e3)
            case["temperature"] = f"{sat.temperature - 273.15:.0f}"
            _script(FOLDER / f"{f}-{p}-{d}.js", f'explorerGrid.cases["{f}-{p}-{d}"]', case)
    any_tube = _tubes(mb.Flow(sat, 1e-3, 400, 5e4, 0.3))  # the bounds are the same for every flow
    grid = {
        "pressures": PRESSURES,
        "criticalPressures": critical_pressures,
        "diameter": DIAMETERS,
        "mass_flux": MASS_FLUXES,
        "heat_flux": HEAT_FLUXES,
        "quality": QUALITIES,
        "methods": _methods(any_tube),
        "shah": {"reasons": _reasons(_SHAH, any_tube)},
        "plots": {kind: _plot(kind) for kind in REGISTRIES},
        "cases": {},
    }
    _script(FOLDER / "grid.js", "window.explorerGrid", grid)
    record.write_text(stamp, encoding="utf-8")
