"""Every numeric argument of every public function takes a quantity, and minds its labels."""

import dataclasses
import inspect
import re
import types

import numpy as np
import pandas as pd
import pint
import pytest
from numpy.testing import assert_allclose

import microboil as mb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

Q = pint.UnitRegistry().Quantity
# These take files, tables, pixels or text, and have their own tests.
ELSEWHERE = re.compile(
    r"(book|datasets|external|ledger|plots|rigs)\.|read_measurements|reduction.reduce_log|assess|fit|predict"
    r"|bibtex|imaging\.(?!measure)|independent\.(?!darcy)|hotspots\.identify_lag"
)
MADE_BY_USERS = "Flow", "Tube"
FLUX, HTC = "kW/m^2", "kW/(m^2 K)"
# An ordinary value for each name, never in SI. Any other argument is its default, in per cent.
ORDINARY = {
    "diameter width": Q(1.0, "mm"),
    "depth": Q(0.7, "mm"),
    "outer_diameter": Q(2.0, "mm"),
    "perimeter wetted_perimeter": Q(4.0, "mm"),
    "heated_perimeter": Q(3.0, "mm"),
    "length": Q(200.0, "mm"),
    "heated_length": Q(100.0, "mm"),
    "position heated_start": Q(50.0, "mm"),
    "roughness min_film": Q(0.5, "um"),
    "pixel_size": Q(10.0, "um"),
    "molecule_diameter": Q(0.5, "nm"),
    "area": Q(1.0, "mm^2"),
    "area_density": Q(4.0, "1/mm"),
    "pressure inlet_pressure": Q(7.0, "bar"),
    "outlet_pressure": Q(6.9, "bar"),
    "temperature inlet_temperature bulk_temperature": Q(20.0, "degC"),
    "outer_temperature wall_temperature": Q(104.0, "degF"),
    "superheat": Q(9.0, "delta_degF"),
    "mass_flux": Q(40.0, "g/(cm^2 s)"),
    "mass_flow": Q(0.4, "g/s"),
    "heat_flux mean reference_heat_flux": Q(50.0, FLUX),
    "amplitude reference_flux": Q(4.0, FLUX),
    "liquid_htc reference_htc saturated_htc": Q(3.0, HTC),
    "power": Q(0.015, "kW"),
    "voltage": Q(1500.0, "mV"),
    "current": Q(1e4, "mA"),
    "enthalpy": Q(220.0, "kJ/kg"),
    "enthalpy_rise": Q(30.0, "kJ/kg"),
    "conductivity": Q(0.15, "W/(cm K)"),
    "gravity": Q(500.0, "cm/s^2"),
    "inclination contact_angle": Q(30.0, "degree"),
    "frequency": Q(0.002, "kHz"),
    "time_constant": Q(100.0, "ms"),
    "quality x_a dryout length_ratio": Q(30.0, "percent"),
    "x_c equilibrium_quality losses initial_film": Q(5.0, "percent"),
    "inlet_quality onb_quality osv_quality": Q(-5.0, "percent"),
    "boiling_number capillary darcy psi relative_roughness": Q(1.0, "percent"),
    "Pr beta density_ratio graetz jakob length_over_diameter z_over_d": Q(500.0, "percent"),
    "liquid_weber": Q(500.0, "percent"),
    "Re": Q(1e6, "percent"),
    "poiseuille": Q(6000.0, "percent"),
    "laminar_nusselt": Q(400.0, "percent"),
    "aspect_ratio perimeter_ratio fluid_factor": Q(80.0, "percent"),
}
GLOSSARY = {name: value for names, value in ORDINARY.items() for name in names.split()}
# An argument that cannot be given with these others.
INSTEAD_OF = {
    "saturation": {"temperature": "pressure"},
    "liquid": {"enthalpy": "temperature"},
    "reduction.reduce_readings": {"inlet_quality": "inlet_temperature"},
    "solve_tube": {"outlet_pressure": "inlet_pressure", "inlet_quality": "inlet_temperature"},
}


def public():
    for name in mb.__all__:
        thing = getattr(mb, name)
        if isinstance(thing, types.ModuleType):
            yield from ((f"{name}.{n}", getattr(thing, n)) for n in getattr(thing, "__all__", ()))
        else:
            yield name, thing
    yield from ((f"Tube.{n}", f) for n, f in inspect.getmembers(mb.Tube, inspect.ismethod))


def numeric(function):
    parameters = inspect.signature(function).parameters.values()
    return [
        p
        for p in parameters
        if re.search(r"float|Array|Reading|^typing.Any$|HeatFlux", str(p.annotation))
        and (p.name in GLOSSARY or not re.search(r"Flow|Fluid|Mapping", str(p.annotation)))
        and p.kind is not p.VAR_KEYWORD
        and p.name != "mask"
    ]


FUNCTIONS = {
    name: thing
    for name, thing in public()
    if (inspect.isroutine(thing) or name in MADE_BY_USERS)
    and not ELSEWHERE.match(name)
    and "._" not in name
}
CASES = [(name, p.name) for name, function in FUNCTIONS.items() for p in numeric(function)]


def ordinary(name, argument):
    default = inspect.signature(FUNCTIONS[name]).parameters[argument].default
    if argument in GLOSSARY:
        return GLOSSARY[argument]
    assert isinstance(default, int | float), f"give {argument} an ordinary value in this test"
    return Q(100.0 * default, "percent")


def si(quantity):
    return quantity.to_base_units().magnitude


def arguments(name, argument, pressure=7e5):
    """Plain values for what the function needs, beside one argument."""
    sat = mb.saturation("R134a", pressure=pressure)
    others = {
        "sat": sat,
        "flow": mb.Flow(sat, 1e-3, 400, 5e4, 0.2, heated_length=0.1),
        "tube": mb.Tube(1e-3, 0.1),
        "fluid": "R134a",
        "heating": "joule",
        "shape": "sine",
        "mask": np.pad(np.ones((5, 9), dtype=bool), 3),
    }
    parameters = inspect.signature(FUNCTIONS[name]).parameters
    needed = [n for n, p in parameters.items() if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    choices = INSTEAD_OF.get(name, {})
    needed = {*needed, *choices.values(), argument} - {choices.get(argument)}
    if argument == "heated_start":
        needed.add("heated_length")
    values = {n: others[n] if n in others else si(ordinary(name, n)) for n in needed}
    if (name, argument) == ("reduction.bulk_state", "inlet_quality"):
        values["inlet_temperature"] = None
    if name == "hotspots.wall_response":
        values["heat_flux"] = mb.hotspots.waveform("sine", 5e4, 1e4)
    return values


def numbers(result):
    """Every number in a result, in a fixed order."""
    if isinstance(result, pd.DataFrame):
        return numbers(result.select_dtypes("number").to_numpy())
    if isinstance(result, tuple | list | dict):
        items = result.values() if isinstance(result, dict) else result
        return [number for item in items for number in numbers(item)]
    if dataclasses.is_dataclass(result) or isinstance(result, mb.Flow | mb.Saturation | mb.Liquid):
        return numbers({k: v for k, v in sorted(vars(result).items()) if not k.startswith("_")})
    assert not isinstance(result, pint.Quantity)
    array = np.ravel(result)
    return array.tolist() if array.dtype.kind in "fiub" else []


@pytest.mark.parametrize(("name", "argument"), CASES)
def test_a_quantity_is_converted_and_a_wrong_one_refused(name, argument):
    function, plain = FUNCTIONS[name], arguments(name, argument)
    quantity = ordinary(name, argument)
    if np.ndim(plain[argument]):
        quantity = Q(plain[argument], quantity.to_base_units().units).to(quantity.units)
    expected = function(**plain)
    assert_allclose(numbers(function(**plain | {argument: quantity})), numbers(expected), 1e-6)
    with pytest.raises(ValueError, match=f"{argument}.*candela"):
        function(**plain | {argument: Q(quantity.magnitude, "candela")})


@pytest.mark.parametrize(("name", "argument"), CASES)
def test_a_series_is_never_paired_with_another_index(name, argument):
    function, plain = FUNCTIONS[name], arguments(name, argument)
    labelled = arguments(name, argument, pd.Series([7e5, 7e5], index=[0, 1]))
    partners = {n: labelled[n] for n in ("sat", "flow") if n in plain} | {
        n: pd.Series(value, index=[0, 1]) for n, value in plain.items() if isinstance(value, float)
    }
    if not isinstance(plain[argument], float):
        return
    for partner in partners.keys() - {argument}:
        shuffled = {argument: pd.Series(plain[argument], index=[1, 0]), partner: partners[partner]}
        with pytest.raises(ValueError):  # for its index, or because it takes one number only
            function(**plain | shuffled)


@pytest.mark.parametrize(("name", "argument"), CASES)
def test_arrays_of_different_lengths_are_refused_by_name(name, argument):
    function, plain = FUNCTIONS[name], arguments(name, argument)
    longer = arguments(name, argument, [7e5] * 3)
    partners = {n: longer[n] for n in ("sat", "flow") if n in plain}
    partners |= {n: [value] * 3 for n, value in plain.items() if isinstance(value, float)}
    if not isinstance(plain[argument], float):
        return
    for partner in partners.keys() - {argument}:
        clash = {argument: [plain[argument]] * 2, partner: partners[partner]}
        with pytest.raises(ValueError, match=rf"\b({argument}|{partner})\b"):
            function(**plain | clash)
