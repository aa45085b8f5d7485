"""One reader for each set of points. Each takes the set's folder, whose checksums have passed."""

import math
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._properties.states import liquid, saturation
from .._tube import Tube

_KENIAR_FLUIDS = {"a": "R134a", "b": "R134a", "c": "R134a", "d": "R245fa", "e": "R1234ze(E)"}
# Neither is stated. Both follow exactly from the authors' Reynolds numbers and multipliers.
_MILAN_BORE, _MILAN_TAPS = 8.92e-3, 1.295


class _ArraysOnly(pickle.Unpickler):
    """An unpickler that can build NumPy arrays and plain containers, and can call nothing else."""

    def find_class(self, module: str, name: str) -> Any:
        allowed = {
            ("numpy", "ndarray"): np.ndarray,
            ("numpy", "dtype"): np.dtype,
            ("numpy.core.multiarray", "_reconstruct"): np.empty(0).__reduce__()[0],
        }
        if (module, name) not in allowed:
            raise ValueError(f"the file holds {module}.{name}, and only NumPy arrays are unpickled")
        return allowed[module, name]


def _pickled_dictionary(file: Path) -> dict[str, Any]:
    with file.open("rb") as stream:
        np.lib.format.read_magic(stream)
        np.lib.format.read_array_header_1_0(stream)
        return dict(_ArraysOnly(stream).load().item())


def _keniar(folder: Path) -> pd.DataFrame:
    curves = []
    for panel, fluid in _KENIAR_FLUIDS.items():
        held = _pickled_dictionary(folder / f"Fig7{panel}.npy")
        pressure = float(saturation(fluid, temperature=held["Tsat"] + 273.15).pressure)
        for key in (key for key in held if key.startswith("G")):
            curve = {
                "run": f"{panel} {key}",
                "fluid": fluid,
                "diameter": held["ID"],
                "roughness": held["e"],
                "pressure": pressure,
                "mass_flux": float(key[1:]),
                "quality": held[key][:, 0],
                "pressure_gradient": held[key][:, 1] * 1e3,
                "doubtful": (panel, key) == ("d", "G200"),
            }
            curves.append(pd.DataFrame(curve))
    return pd.concat(curves, ignore_index=True)


def _milan(folder: Path) -> pd.DataFrame:
    raw = pd.read_csv(folder / "raw_data.csv")
    groups = pd.concat(pd.read_csv(folder / f"X_{part}.csv") for part in ("train", "test"))
    order = groups.iloc[:, 0].str.extract(r"smooth (\d+)")[0].astype(int)
    groups = groups.set_index(order).loc[raw.index]
    temperature, pressure, quality = raw["T_l [K]"], raw["p_avg_abs [Pa]"], groups["x [-]"]
    density = liquid("water", temperature=temperature, pressure=pressure).rho
    mass_flux = raw["Q_l [nl/h]"] / 3.6e6 * density / (1 - quality) / (math.pi * _MILAN_BORE**2 / 4)
    # The air's flow and properties are the authors' own, from their qualities and Reynolds numbers.
    return pd.DataFrame(
        {
            "run": raw["Q_l [nl/h]"].astype(str) + " l/h",
            "diameter": _MILAN_BORE,
            "temperature": temperature,
            "rho_v": density * groups["(1-xv)/xv [-]"] * quality / (1 - quality),
            "mu_v": mass_flux * quality * _MILAN_BORE / groups["Re_g [-]"],
            "mass_flux": mass_flux,
            "quality": quality,
            "pressure_gradient": raw["Dp_tp [kPa]"] * 1e3 / _MILAN_TAPS,
        }
    )


def _workbook(folder: Path) -> pd.DataFrame:
    sheet = pd.read_excel(
        folder / "boiling.xlsx",
        engine="openpyxl",
        header=None,
        skiprows=3,
        usecols="B,D:E,G:H,J,AJ",
    )
    names = ["run", "mass_flux", "pressure", "heat_flux", "quality", "diameter", "htc"]
    points = sheet.set_axis(names, axis=1)
    return points.assign(run=points["run"].ffill(), fluid="R134a")


def _burnouts(folder: Path) -> pd.DataFrame:
    table = pd.read_csv(folder / "chf_public.csv", skiprows=[1])
    sat = saturation("water", pressure=table["Pressure"] * 1e3)
    return pd.DataFrame(
        {
            "study": table["Reference ID"],
            "diameter": table["Tube Diameter"],
            "heated_length": table["Heated Length"],
            "pressure": sat.pressure,
            "mass_flux": table["Mass Flux"],
            "inlet_temperature": table["Inlet Temperature"] + 273.15,
            "inlet_quality": -table["Inlet Subcooling"] * 1e3 / sat.h_lv,
            "quality": table["Outlet Quality"],
            "critical_heat_flux": table["CHF"] * 1e3,
        }
    )


def _heat_sink(folder: Path) -> pd.DataFrame:
    """The geometry and the conditions are the compiler's. The file's flux is that on the base."""
    table = pd.read_csv(folder / "qu2003_fig6_digitized.csv")
    channel = Tube.rectangular(width=231e-6, depth=712e-6, length=44.8e-3, heated_sides=3)
    base_flux, pitch = table["q_eff_W_per_cm2"] * 1e4, 10e-3 / 21
    return pd.DataFrame(
        {
            "tube": channel,
            "fluid": "water",
            "outlet_pressure": 1.17e5,
            "inlet_temperature": 333.15,
            "mass_flux": 255.0,
            "base_heat_flux": base_flux,
            "heat_flux": base_flux * pitch / channel.heated_perimeter,
            "pressure_drop": table["dP_bar"] * 1e5,
        }
    )


LOADERS = {
    "keniar": _keniar,
    "milan-air-water": _milan,
    "r134a-workbook": _workbook,
    "nrc-chf": _burnouts,
    "qu-mudawar-2003": _heat_sink,
}
