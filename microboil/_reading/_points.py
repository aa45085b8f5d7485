"""From columns in SI to complete points: the fluid, its pressure and the measured value."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._assessment.quantities import QUANTITIES
from .._core.types import Array, Mask
from .._core.warning import internal_values
from .._properties.fluid import Fluid, as_fluid, line_of
from .._properties.names import library_name
from .._properties.states import liquid, saturation
from ._headings import squeezed, words
from ._numbers import BLANKS
from ._options import MEASURED, STATE, Options
from ._report import Report
from ._source import Source
from ._table import Sheet, Table

_FIRST = ("diameter", "mass_flux", "heat_flux", "quality", "pressure", "htc", "pressure_gradient")
_MISMATCH = 1.0  # K between a stated saturation temperature and that of the stated pressure
_GLIDE = 0.1  # K
_MOST_FLUIDS = 200
_FLUID_CODE = r"(?i)\b(?:(?:R|\w{0,2}FC|HC?F[EO]|PF)[- ]?\d\d\w*(?:\([EZ]\))?|CO2|NH3)"


def _conflict(name: str, value: Any, table: Table, at: int, i: int) -> ValueError:
    return ValueError(
        f"{name}={value!r} was passed, but row {table.rows[i]}, column"
        f" {table.columns[at].heading!r} has {str(table.text[at][i])[:40]!r}. Drop the argument, or"
        f" overrule the column with columns={{{name!r}: None}}."
    )


def _fluids(
    table: Table, at: int | None, given: Any, report: Report
) -> list[tuple[Fluid, Any, Mask]]:
    """Each fluid, what stands for it in the result, and its rows."""
    aliases = {squeezed(str(k)): v for k, v in given.items()} if isinstance(given, Mapping) else {}
    default = None if isinstance(given, Mapping) else given
    text = np.full(len(table.rows), "") if at is None else table.text[at]
    codes, names = pd.factorize(np.where(report.usable, text, "").astype(object))
    if len(names) > _MOST_FLUIDS:
        raise ValueError(f"its fluids have {len(names):,} names. Pass columns={{'fluid': None}}.")
    found: dict[Any, tuple[Fluid, Any, Mask]] = {}
    for code, name in enumerate(names):
        rows = (codes == code) & report.usable
        entry = default if name.lower() in BLANKS else aliases.get(squeezed(name), name[:60])
        if isinstance(default, Fluid) and squeezed(name) == squeezed(default.name):
            entry = default
        if entry is None:
            report.reject(rows, "no fluid; fill the cell")
            continue
        try:
            fluid = as_fluid(entry)
        except ValueError as error:
            known = str(error).split(": fluid must")[0]
            report.reject(rows, f"{known}; say what it is with fluid={{{name[:60]!r}: ...}}")
            continue
        if default is not None and at is not None:
            if fluid.name != as_fluid(default).name:
                raise _conflict("fluid", default, table, at, int(rows.argmax()))
            entry = default
            fluid = default if isinstance(default, Fluid) else fluid
        label = entry if isinstance(entry, Fluid) else fluid.name
        found[label] = fluid, label, (rows | found[label][2]) if label in found else rows
    return list(found.values())


def _check_titles(sheet: Sheet, fluids: list[Fluid], report: Report) -> None:
    """Note a title, a remark or a sheet's name with a fluid, if none has a fluid that was read."""
    named = {}
    for text in [sheet.title, *sheet.remarks.values()]:
        common = filter(library_name, re.findall(r"[a-z]{5,}", text.lower()))
        for name in [*common, *re.findall(_FLUID_CODE, text.replace("_", " "))]:
            named[library_name(name) or words(name)] = text[:60]
    if (
        named
        and fluids
        and not any((library_name(f.name) or words(f.name)) in named for f in fluids)
    ):
        report.notes.append(
            f"it was read as {fluids[0].name}, but {named.popitem()[1]!r} names another fluid."
            " Check which one boiled."
        )


@internal_values()
def complete(
    table: Table, sources: Mapping[str, Source], at: int | None, options: Options, report: Report
) -> dict[str, Any]:
    """Add the constants, the pressure and h, and leave out the rows that still lack something."""
    size, values = len(table.rows), {name: source.values for name, source in sources.items()}
    for name, constant in options.constants.items():
        column = values.setdefault(name, np.full(size, np.nan))
        if (i := report.first(np.abs(column - constant) > 1e-3 * abs(constant))) is not None:
            raise _conflict(name, constant, table, sources[name].position, i)
        column[np.isnan(column)] = constant
    if "pressure_gradient" in sources and sources["pressure_gradient"].is_drop:
        values["pressure_gradient"] = values["pressure_gradient"] / values["tap_length"]
    values.setdefault("heat_flux", np.zeros(size))
    measured = [name for name in MEASURED if name in values]
    is_blank = all(np.isnan(values[name][report.usable]).all() for name in measured)
    if measured and is_blank and report.usable.any():
        report.notes.append("it has no measured value, so that its conditions alone were read.")
        values, measured = {name: values[name] for name in values if name not in measured}, []
    for names in [*([name] for name in _FIRST[:4]), STATE, measured]:
        if not (names := [name for name in names if name in values]):
            continue
        blank = np.all([np.isnan(values[name]) for name in names], axis=0)
        headings = " or ".join(repr(sources[name].heading) for name in names if name in sources)
        report.reject(blank, f"no value for {headings}")

    fluids = _fluids(table, at, options.fluid, report)
    _check_titles(table.sheet, [fluid for fluid, _, _ in fluids], report)
    labels = np.full(size, None, dtype=object)
    values.setdefault("pressure", np.full(size, np.nan))
    for fluid, label, rows in fluids:
        labels[rows] = label
        _set_pressure(fluid, rows, values, report)
    if {"wall_temperature", "wall_superheat"} & values.keys():
        _set_htc(fluids, values, report)
    if "htc" in values:
        unheated = (values["heat_flux"] == 0) & ~np.isnan(values["htc"])
        report.reject(unheated, "a heat transfer coefficient at a heat flux of zero")
    ordered = {name: values[name] for name in [*_FIRST, *QUANTITIES] if name in values}
    return {"fluid": pd.Series(labels).infer_objects(), **ordered}


def _set_pressure(fluid: Fluid, rows: Mask, values: dict[str, Array], report: Report) -> None:
    """Reject states at which the fluid cannot boil, and fill in the pressure from T_sat."""
    line = line_of(fluid)
    limits = line.pressure_limits, line.temperature_limits
    for name, (low, high) in zip(STATE, limits, strict=True):
        if name in values:
            column, unit = values[name], QUANTITIES[name].unit
            top = column > high if line.is_given else column >= high
            report.reject(
                rows & ((column < low) | top),
                f"the {name} is outside {low:.4g} to {high:.4g} {unit}, where {fluid.name}"
                " boils; check the value and its unit",
            )
    if "saturation_temperature" not in values:
        return
    pressure, stated = values["pressure"], values["saturation_temperature"]
    rows = rows & report.usable
    if (both := rows & ~np.isnan(pressure + stated)).any():
        gap = np.zeros(len(rows))
        sat = saturation(fluid, pressure=pressure[both])
        gap[both] = stated[both] - np.clip(stated[both], sat.temperature, sat.temperature_at(1))
        if (i := report.first(off := np.abs(gap) > _MISMATCH)) is not None:
            report.notes.append(
                f"in {off.sum():,} rows of {fluid.name} the saturation temperature is not that of"
                f" the pressure (row {report.rows[i]}: {gap[i]:+.1f} K). The properties will follow"
                " the pressure. If that is a gauge or an inlet pressure, leave it out, as with"
                " columns={'pressure': None}."
            )
    if (lacking := rows & np.isnan(pressure)).any():
        sat = saturation(fluid, temperature=stated[lacking])
        pressure[lacking] = sat.pressure
        if (glide := np.max(sat.glide)) > _GLIDE:
            report.notes.append(
                f"{fluid.name} boils over {glide:.1f} K, and its saturation temperature was taken"
                " as the bubble point. If it is another, give the pressure instead."
            )


def _set_htc(
    fluids: list[tuple[Fluid, Any, Mask]], values: dict[str, Array], report: Report
) -> None:
    """h = q / (wall − bulk temperature). The bulk is saturated, or subcooled where x < 0."""
    size = len(report.rows)
    excess = np.full(size, np.nan)
    stated = values.get("saturation_temperature", excess.copy())
    for fluid, _, rows in fluids:
        if not (rows := rows & report.usable).any():
            continue
        if "wall_superheat" in values:
            excess[rows] = values["wall_superheat"][rows]
        else:
            sat = saturation(fluid, pressure=values["pressure"][rows])
            boiling = sat.temperature_at(values["quality"][rows])
            # One stated temperature cannot stand for a blend's glide.
            boiling = np.where(np.isnan(stated[rows]) | (sat.glide > _GLIDE), boiling, stated[rows])
            excess[rows] = values["wall_temperature"][rows] - boiling
        if (cold := rows & (values["quality"] < 0)).any():
            excess[cold] += _subcooling(fluid, values["pressure"][cold], values["quality"][cold])
    with np.errstate(all="ignore"):
        htc = values["heat_flux"] / excess
    low, high = QUANTITIES["htc"].limits
    bad = ~((htc >= low) & (htc <= high))
    values["htc"] = np.where(bad, np.nan, htc)
    if "pressure_gradient" in values:  # an unheated row, or one with no wall reading, has no h
        wall = values["wall_superheat" if "wall_superheat" in values else "wall_temperature"]
        no_htc = (values["heat_flux"] == 0) | np.isnan(wall)
        bad &= ~no_htc | np.isnan(values["pressure_gradient"])
    report.reject(
        bad,
        lambda i: (
            "the quality is below that of the coldest liquid"
            if np.isnan(excess[i])
            else f"the wall is {excess[i]:+.3g} K from the fluid, which gives no plausible h; check"
            " the wall temperature, the heat flux, the pressure and their units"
        ),
    )


def _subcooling(fluid: Fluid, pressure: Array, quality: Array) -> Array:
    """Saturation less bulk temperature, K; NaN where no liquid is so cold."""
    sat = saturation(fluid, pressure=pressure)
    enthalpy = sat.enthalpy_l + quality * sat.h_lv
    coldest = saturation(fluid, temperature=line_of(fluid).temperature_limits[0] + 1).enthalpy_l
    possible = enthalpy > coldest + pressure / sat.rho_l
    subcooling = np.full(len(quality), np.nan)
    if possible.any():
        state = liquid(fluid, pressure=pressure[possible], enthalpy=enthalpy[possible])
        subcooling[possible] = state.subcooling
    return subcooling
