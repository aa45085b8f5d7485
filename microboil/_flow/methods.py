"""Registries of prediction methods: what each one is, where it applies, and its edge cases."""

import difflib
import inspect
import numbers
import operator
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.types import STANDARD_GRAVITY, Array, ArrayLike, Mask, checked
from .._core.units import SI, has_units
from .._core.warning import internal_values, users_code
from .flow import Flow, require_flow
from .guard import Formula, guarded
from .help import with_sections

Bounds = tuple[float, float]
Scale = Literal["macro", "micro", "pool", "model"]
Evidence = Literal["another implementation", "two sources", "one source"]

_SINGLE_VALUE_MARGIN = 0.05
#: The gravities that count as the Earth's, m/s².
NEAR_EARTH = (0.8 * STANDARD_GRAVITY, 1.25 * STANDARD_GRAVITY)

#: Fluids that boil so unlike a halocarbon that a method fitted on those alone is not for them.
UNLIKE_HALOCARBONS = (
    *("Water", "HeavyWater", "Ammonia", "Methanol", "Ethanol", "CarbonDioxide"),
    *("Helium", "Hydrogen", "ParaHydrogen", "Neon", "Nitrogen", "Oxygen", "Argon", "Methane"),
)


class Limit(NamedTuple):
    """One bound of a range beside the flow's values. ``unit`` is ``scale`` times the SI unit."""

    name: str
    value: Array
    bounds: Bounds
    unit: str = ""
    scale: float = 1.0
    rounding: float = 1e-9

    def met(self) -> Mask:
        low, high = self.bounds
        margin = _SINGLE_VALUE_MARGIN if low == high else self.rounding
        return (self.value >= low - margin * abs(low)) & (self.value <= high + margin * abs(high))

    def breach(self) -> str:
        """The value farthest outside the bounds, in words; nothing if all are inside."""
        values = np.ravel(self.value)[~np.ravel(self.met())]
        if not values.size:
            return ""
        if np.isnan(values).all():
            return f"the {self.name} is not known"
        low, high = self.bounds
        worst = values[np.nanargmax(np.maximum(low - values, values - high))]
        value, start, end = (f"{float(f'{v / self.scale:.3g}'):g}" for v in (worst, low, high))
        span = f"are at {start}" if low == high else f"span {start} to {end}"
        span = f"start at {start}" if high == np.inf else span
        span = f"end at {end}" if low == -np.inf else span
        unit = f" {self.unit}".rstrip()
        return f"the {self.name} is {value}{unit}, and its data {span}{unit}"


@dataclass(frozen=True)
class Range:
    """The conditions of the data behind a method, in SI. A bound of None is not reported.

    A quantity tested at a single value counts as met within 5 % of it. ``fluids`` and ``note``
    are for the reader. The fluid is tested only against ``only_for`` and ``not_for``, which hold
    CoolProp's names. ``round_only`` says that no other shape of channel is known to be in the data.
    """

    __module__ = "microboil"

    diameter: Bounds | None = None
    mass_flux: Bounds | None = None
    heat_flux: Bounds | None = None
    quality: Bounds | None = None
    pressure: Bounds | None = None
    reduced_pressure: Bounds | None = None
    fluids: str = ""
    note: str = ""
    only_for: tuple[str, ...] = ()
    not_for: tuple[str, ...] = ()
    round_only: bool = True

    def __post_init__(self) -> None:
        for name, bounds in list(vars(self).items()):
            if has_units(bounds):
                in_si = checked(name, bounds, SI.get(name, ""), finite=False)
                object.__setattr__(self, name, tuple(in_si.tolist()))

    def contains(self, flow: Flow, *conditions: Any, **named: Any) -> Mask:
        """Whether each point breaks no reported bound."""
        require_flow(flow)
        inside = np.full(flow.shape, self._suits(flow))
        for limit in self._limits(flow, *conditions, **named):
            inside = inside & limit.met()
        return inside[()]

    def _in_words(self) -> str:
        """The fluids and the reported bounds, as a sentence."""
        parts = [self.fluids] if self.fluids else []
        for field in fields(self):
            bounds = getattr(self, field.name)
            if isinstance(bounds, tuple) and bounds and not isinstance(bounds[0], str):
                span = " to ".join(dict.fromkeys(f"{bound:g}" for bound in bounds))
                unit = SI.get(field.name, "")
                parts.append(f"{field.name.replace('_', ' ')} {span} {unit}".rstrip())
        return f"Its range: {'; '.join(parts) or 'none is reported'}."

    def _suits(self, flow: Flow) -> bool:
        name = flow.sat.fluid.name
        return name in self.only_for if self.only_for else name not in self.not_for

    def _limits(self, flow: Flow) -> Iterator[Limit]:
        yield Limit(
            "quality", flow.quality, self.quality or (0, 1), rounding=1e-9 if self.quality else 0
        )
        if self.heat_flux:
            yield Limit("heat flux", flow.heat_flux, self.heat_flux, "kW/m²", 1e3)
        if self.diameter:
            yield Limit("diameter", flow.diameter, self.diameter, "mm", 1e-3)
        yield from self._state_limits(flow)

    def _state_limits(self, flow: Flow) -> Iterator[Limit]:
        if self.mass_flux:
            yield Limit("mass flux", flow.mass_flux, self.mass_flux, "kg/(m² s)")
        if self.pressure:
            yield Limit("pressure", flow.sat.pressure, self.pressure, "bar", 1e5)
        if self.reduced_pressure:
            yield Limit("reduced pressure", flow.sat.reduced_pressure, self.reduced_pressure)


@dataclass(frozen=True)
class Method:
    """One entry of a ``METHODS`` registry. Call it like its function.

    Attributes
    ----------
    name, label
        Its name in code, and in a table or legend.
    reference
        Key of its entry in the book's bibliography.
    scale
        Fitted on ``"macro"`` or ``"micro"`` channels or on ``"pool"`` boiling, or a
        mechanistic ``"model"``.
    evidence
        What confirms the equations: ``"another implementation"``, ``"two sources"`` or
        ``"one source"``.
    fitted_on
        The conditions of its data.
    caveat
        A sentence on what can mislead even inside that range, such as a jump. It may be empty.
    """

    __module__ = "microboil"

    name: str
    label: str
    reference: str
    scale: Scale
    evidence: Evidence
    fitted_on: Range
    function: Callable[..., Array]
    caveat: str = ""
    _defaults: tuple[tuple[str, float], ...] = ()
    _caveat_where: Callable[[Flow], Mask] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "__doc__", self.function.__doc__)

    def __call__(self, flow: Flow, *conditions: Any, **constants: Any) -> Array:
        return self.function(flow, *conditions, **constants)

    def __repr__(self) -> str:
        return f"<Method {self.name}>"

    def __reduce_ex__(self, protocol: Any) -> Any:
        """One of the package's methods is pickled as its name in its registry."""
        registry = getattr(sys.modules.get(self.function.__module__), "METHODS", None)
        if isinstance(registry, Registry) and registry.get(self.name) is self:
            return operator.getitem, (registry, self.name)
        return super().__reduce_ex__(protocol)

    def _caveat_bears_on(self, flow: Flow) -> bool:
        where = self._caveat_where
        return bool(self.caveat) and (where is None or bool(np.any(where(flow))))

    @property
    def has_range(self) -> bool:
        """Whether the diameter at least is reported, without which no flow is in range."""
        return self.fitted_on.diameter is not None

    @property
    def round_only(self) -> bool:
        """Whether the method knows only round tubes."""
        return self.fitted_on.round_only

    @internal_values()
    def _gravity_limit(self, flow: Flow, *conditions: Any, **named: Any) -> Limit:
        """The flow's gravity beside the Earth's, at the points where it changes the value."""
        limit = Limit("gravity", flow.gravity, NEAR_EARTH, "m/s²")
        if np.all(limit.met()):
            return limit
        on_earth = self(flow.replace(gravity=STANDARD_GRAVITY), *conditions, **named)
        same = np.isclose(self(flow, *conditions, **named), on_earth, rtol=1e-9, equal_nan=True)
        return limit._replace(value=np.where(same, STANDARD_GRAVITY, flow.gravity))

    def _contains(self, flow: Flow, *conditions: Any, **named: Any) -> Mask:
        inside = self.fitted_on.contains(flow, *conditions, **named)
        return inside & self._gravity_limit(flow, *conditions, **named).met()

    def in_range(self, flow: Flow, *conditions: Any, **named: Any) -> Mask:
        """Whether each point is known to lie inside the conditions that the method was fitted on.

        It is false everywhere if no range is reported: :meth:`range_status` tells the two apart.
        Every method was fitted on the ground, so it is also false below 0.8 and above 1.25 times
        the Earth's gravity, wherever gravity changes the method's value.
        A method for the critical heat flux also takes ``inlet_quality``, here and in those below.
        """
        return self._contains(flow, *conditions, **named) & self.has_range

    def range_status(self, flow: Flow, *conditions: Any, **named: Any) -> NDArray[np.str_]:
        """``"inside"``, ``"outside"`` or ``"not reported"``, at each point."""
        met = self._contains(flow, *conditions, **named)
        return np.where(met, "inside" if self.has_range else "not reported", "outside")[()]

    def range_reasons(self, flow: Flow, *conditions: Any, **named: Any) -> list[str]:
        """Why not every point is in range: a clause for each cause, and none if all are."""
        require_flow(flow)
        fitted = self.fitted_on
        reasons = [limit.breach() for limit in fitted._limits(flow, *conditions, **named)]
        if not fitted._suits(flow):
            reasons.insert(0, f"the fluid is {flow.sat.fluid.name}, and it is for {fitted.fluids}")
        if not np.all(self._gravity_limit(flow, *conditions, **named).met()):
            reasons.append("the gravity is not the Earth's, at which it was fitted")
        if not self.has_range:
            reasons.append("no range of diameters is reported for it")
        return [reason for reason in reasons if reason]

    @property
    def constants(self) -> dict[str, float]:
        """The numeric keyword arguments, with their published defaults."""
        numeric = numeric_defaults(self.function)
        numeric.pop("inlet_quality", None)
        return numeric | dict(self._defaults)


class UnknownMethodError(KeyError, ValueError):
    """A ValueError like any other bad argument, and the KeyError that a mapping must raise."""

    __str__ = ValueError.__str__


class Registry(Mapping[str, Method]):
    """Methods by name, in the order of their definition. It is ``METHODS`` in ``module``."""

    def __init__(self, module: str, guard: Callable[[Any], Any] = guarded) -> None:
        self.__module__, self._guard = module, guard
        self._methods: dict[str, Method] = {}

    def __reduce__(self) -> str:
        return "METHODS"

    def __getitem__(self, name: str) -> Method:
        if name not in self._methods:
            close = difflib.get_close_matches(str(name).lower(), self._methods, n=1)
            guess = f" (did you mean {close[0]!r}?)" if close else ""
            raise UnknownMethodError(
                f"unknown method {name!r}{guess}; choose from {', '.join(self)}"
            )
        return self._methods[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._methods)

    def __len__(self) -> int:
        return len(self._methods)

    def __repr__(self) -> str:
        return f"<Registry of {', '.join(self)}>"

    def method(
        self,
        *,
        label: str = "",
        reference: str,
        scale: Scale,
        evidence: Evidence,
        fitted_on: Range,
        caveat: str = "",
        caveat_where: Callable[[Flow], Mask] | None = None,
        defaults: Mapping[str, float] | None = None,
    ) -> Callable[[Formula], Formula]:
        """Register a function of a flow, and give it the edge cases that all methods share.

        ``label`` follows from the name by default: "Li-Wu" for ``li_wu``.
        ``defaults`` lists, for :attr:`Method.constants`, those that the function takes as None.
        ``caveat_where`` gives the points at which a solved tube repeats the caveat; by default all.
        """
        listed = tuple((defaults or {}).items())

        def register(formula: Formula) -> Formula:
            function: Formula = self._guard(formula)
            function.__module__ = formula.__module__.partition("._")[0]  # the public one
            name = formula.__name__
            notes = [fitted_on._in_words(), fitted_on.note, caveat]
            fluid = fitted_on.only_for[0] if fitted_on.only_for else "R134a"
            function.__doc__ = with_sections(formula, name, reference, notes, fluid)
            from_name = re.sub(r"_(?=\d)", " ", name).replace("_", "-").title()
            described = name, label or from_name, reference, scale, evidence, fitted_on
            self._methods[name] = Method(*described, function, caveat, listed, caveat_where)
            return function

        return register


def entry_of(choice: Any, registry: Registry) -> Method | None:
    """The entry of a registry that is given by its name, as its function or as itself."""
    if isinstance(choice, str):
        return registry.get(choice)
    return next((m for m in registry.values() if choice is m or choice is m.function), None)


def name_of(function: Any) -> str:
    """What to call a user's function, which may be a ``partial`` or another callable object."""
    return getattr(getattr(function, "func", function), "__name__", type(function).__name__)


def numeric_defaults(function: Callable[..., Any]) -> dict[str, float]:
    """The arguments of a function whose defaults are numbers."""
    return {
        p.name: float(p.default)
        for p in inspect.signature(function).parameters.values()
        if isinstance(p.default, numbers.Real) and not isinstance(p.default, bool)
    }


def own_values(name: str, function: Callable[..., Any], flow: Flow, **constants: float) -> Array:
    """What a user's function gives at each point of a flow; NaN if negative or infinite."""
    try:
        with users_code(), np.errstate(all="ignore"):
            result = function(flow, **constants)
    except (TypeError, ValueError) as error:
        error.add_note(
            f"{name} is called on a Flow of arrays, so it needs numpy.where for 'if'"
            " and NumPy's functions for those of math."
        )
        raise
    try:
        if result is None:
            raise TypeError
        values = np.broadcast_to(np.asarray(result, dtype=float), flow.shape)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} must return a number for each of the flow's {flow.shape[0]} points,"
            f" not a {type(result).__name__} of shape {np.shape(result)}"
        ) from None
    return np.where((values >= 0) & (values < np.inf), values, np.nan)


def heated_share(flow: Flow, perimeter_ratio: ArrayLike | None) -> Array:
    """Heated over wetted perimeter: the flow's, unless the caller gives another."""
    if perimeter_ratio is None:
        return flow.perimeter_ratio
    return checked("perimeter_ratio", perimeter_ratio, above=0, at_most=1)


def needs_gravity(flow: Flow, result: Array) -> Array:
    """Blank out the weightless points of a method that has no meaning there."""
    weightless = flow.gravity == 0
    return np.where(weightless, np.nan, result) if weightless.any() else result
