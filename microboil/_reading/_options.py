"""The reader's arguments, checked."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from .._assessment.quantities import QUANTITIES
from .._core.types import one_of, single
from .._properties.fluid import Fluid, setting_of

HEAT_TRANSFER = ("htc", "wall_superheat", "wall_temperature")  # the most direct first
MEASURED = (*HEAT_TRANSFER, "pressure_gradient")
STATE = ("pressure", "saturation_temperature")  # either fixes the fluid's properties
FRICTION_ALONE = (
    "A gradient or a drop must be that by friction alone: score a total pressure drop with"
    " mb.assess_tubes."
)


@dataclass
class Options:
    """The arguments of read_measurements, which are checked as it is made."""

    sheet: str | int | None
    fluid: Any
    columns: Mapping[str, str | int | None]
    units: Mapping[str, str]
    decimal: str | None
    encoding: str | None
    ambient_pressure: float | None
    missing: Collection[Any] | None
    skip: Collection[int] | None
    hidden: bool | None
    constants: Mapping[str, Any]

    def __post_init__(self) -> None:
        for name, value in {**self.constants, **vars(self)}.items():
            if value is ... or (isinstance(value, Mapping) and ... in value.values()):
                raise ValueError(f"{name} still has a blank. Put your answer in place of the ...")
        for name, allowed in (("decimal", (".", ",")), ("hidden", (True, False))):
            if (value := getattr(self, name)) is not None:
                one_of(name, value, allowed)
        self.fluid, columns, units = self.fluid or None, self.columns, self.units
        for entry in self.fluid.values() if isinstance(self.fluid, Mapping) else [self.fluid]:
            if entry is not None and not isinstance(entry, Fluid):
                Fluid(entry)  # refuses an unknown name
        if not _maps_to(columns, str | int | None) or columns.keys() - QUANTITIES.keys():
            known = ", ".join(QUANTITIES)
            raise ValueError(f"columns must map quantities ({known}) to headings, not {columns!r}")
        if not _maps_to(units, str):
            raise ValueError(f"units must map quantities or headings to text, not {units!r}")
        if (ambient := self.ambient_pressure) is not None:
            ambient = single("ambient_pressure", ambient, "Pa", at_least=1e4, at_most=1e6)
        self.ambient_pressure = ambient
        self.missing = _several("missing", self.missing, Real | str, "numbers or texts")
        self.skip = _several("skip", self.skip, Integral, "the numbers of rows")
        self.constants = {n: _constant(n, value, self.fluid) for n, value in self.constants.items()}


def _maps_to(mapping: Any, kind: Any) -> bool:
    return isinstance(mapping, Mapping) and all(isinstance(v, kind) for v in mapping.values())


def _several(name: str, value: Any, kind: Any, what: str) -> Collection[Any] | None:
    """One value or several, as a collection."""
    if value is None or isinstance(value, range):
        return value
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not all(isinstance(item, kind) for item in items):
        raise ValueError(f"{name} must be {what}, not {value!r}")
    return items


def _constant(name: str, value: Any, fluid: Any) -> float:
    """One plausible number, for all rows."""
    if name not in QUANTITIES or name in MEASURED:
        allowed = ", ".join(key for key in QUANTITIES if key not in MEASURED)
        raise ValueError(f"unknown argument {name!r}; a constant must be one of {allowed}")
    unit, (low, high) = QUANTITIES[name]
    hint = f"A constant {name} must be one number in SI."
    return single(name, value, unit, setting_of(fluid), at_least=low, at_most=high, hint=hint)
