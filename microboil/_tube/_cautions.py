"""The reasons to doubt a solved tube, as sentences, and which of them are serious."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import critical_heat_flux, friction, regimes, subcooled_friction
from .._core.types import STANDARD_GRAVITY
from .._core.warning import internal_values, silenced
from .._core.wording import listed
from .._flow.flow import Flow
from .._flow.methods import NEAR_EARTH, Method
from .._properties.fluid import PropertyWarning
from .._recommend import ratio_needed
from ._methods import REGISTRIES
from ._section import Section

if TYPE_CHECKING:
    from ._profile import Profile

_DISAGREEMENT = 0.3  # of the pressure drop: the band within which methods are usually scored
_FELT = 0.02  # of the pressure: a smaller doubt about its drop hardly moves the boiling point
_AMPLE = 1.5  # times the ratio needed, beyond which an untested rule is not a serious doubt
_FAR = 2.0  # the factor beyond a bound of its data at which a method is far outside them
_NOT_AT_LOW_QUALITY = ("chawla", "xu_fang")
_SOME_GLIDE, _WIDE_GLIDE = 0.1, 1.0  # K
_SOME_VOID, _MUCH_VOID = 0.01, 0.1
_LAMINAR = 2300.0


class Caution(str):
    """One reason to doubt a solved tube. It is a string, with two attributes.

    Attributes
    ----------
    code : str
        Its kind, for a program to test: ``"crisis"``, ``"crisis_by_another"``, ``"margin"``,
        ``"dryout"``, ``"gravity"``, ``"uneven_heating"``, ``"two_phase_inlet"``, ``"not_upflow"``,
        ``"outside_range"``, ``"no_range"``, ``"caveat"``, ``"friction_spread"``, ``"no_wall"``,
        ``"subcooled"``, ``"downflow"``, ``"condensation"``, ``"shape"``, ``"laminar_constants"``,
        ``"glide"``, ``"estimated_properties"``, or ``"stored"`` by an earlier version.
    serious : bool
        Whether it could change a decision about this design. An untested rule for the crisis is
        serious below 1.5 times the ratio needed, and a range of data from a factor of 2 outside it.
    """

    __module__ = "microboil"

    code: str
    serious: bool

    def __new__(cls, text: str, code: str = "", serious: Any = False) -> "Caution":
        caution = super().__new__(cls, text)
        caution.code, caution.serious = code, bool(serious)
        return caution


class _Use(NamedTuple):
    """A method, what it is used for, and the arguments that it was given there."""

    purpose: str
    method: Method
    arguments: tuple[Any, ...]

    def __str__(self) -> str:
        return f"{self.method.label} for {self.purpose}"


def _needed(profile: "Profile") -> float:
    method = profile.methods["critical_heat_flux"]
    return ratio_needed(method, profile.tube.diameter, profile.outlet_pressure)


def _is_tight(profile: "Profile") -> bool:
    """Whether the crisis is near enough for a small doubt to count, and not yet reached."""
    return 1 < profile.chf_ratio < _AMPLE * _needed(profile)


def _other_ratios(flow: Flow, inlet_quality: float, used: str) -> dict[str, float]:
    """The ratio by each other method whose data cover this evenly heated tube."""
    ratios = {}
    for name, method in critical_heat_flux.METHODS.items():
        with suppress(ValueError):  # a user's own fluid, without a property that this one needs
            if name != used and method.in_range(flow, inlet_quality):
                ratios[method.label] = float(method(flow, inlet_quality) / flow.heat_flux)
    return ratios


def crisis_sentence(profile: "Profile") -> str:
    label = critical_heat_flux.METHODS[profile.methods["critical_heat_flux"]].label
    wall = "The wall's temperature from there on is a rough estimate"
    if np.isinf(profile._columns["wall_temperature"]).any():
        wall = "The wall would fail: its temperature is given as infinite"
    return (
        f"Boiling crisis at z = {profile.z_crisis:.3g} m of {profile.tube.length:.3g} m: by"
        f" {label}, the critical heat flux is {profile.chf_ratio:.3g} times the actual one. {wall}."
    )


def _on_the_crisis(profile: "Profile") -> Iterator[Caution]:
    crisis, ratio, nodes = profile._crisis, profile.chf_ratio, profile._columns
    if crisis is None or crisis.flow is None:
        return
    others = _other_ratios(crisis.flow, crisis.inlet_quality, crisis.method)
    if ratio <= 1:
        yield Caution(crisis_sentence(profile), "crisis", serious=True)
    elif worse := [f"{other:.2f} by {name}" for name, other in others.items() if other <= 1]:
        text = f"Within its own range, another method finds a crisis: a ratio of {listed(worse)}."
        yield Caution(text, "crisis_by_another", serious=True)
    if 1 < ratio < _needed(profile):
        text = (
            f"Too near the boiling crisis: a ratio of {ratio:.3g} is inside the scatter of measured"
            f" burn-outs. Design for {_needed(profile):g} or more."
        )
        yield Caution(text, "margin", serious=True)
    if profile.dryout and not profile.z_dryout >= profile.z_crisis:
        text = "After dry-out, by Kim and Mudawar, dry patches may run hotter than shown."
        yield Caution(text, "dryout", serious=ratio > 1)
    flux = np.trim_zeros(nodes["heat_flux"])
    if flux.min() < 0.99 * flux.max():
        text = "The critical heat flux under uneven heating follows from an untested rule."
        yield Caution(text, "uneven_heating", _is_tight(profile))
    if nodes["equilibrium_quality"][0] > 0:
        text = "The critical heat flux with a two-phase inlet is tested only on water, from 3.9 mm."
        yield Caution(text, "two_phase_inlet", _is_tight(profile))


def _on_gravity(profile: "Profile") -> Iterator[Caution]:
    nodes, gravity = profile._columns, float(profile.flow.gravity)
    if not (boiling := nodes["region"] != "liquid").any():
        return
    matters = regimes.gravity_matters(profile.flow)[boiling].any()
    if not NEAR_EARTH[0] <= gravity <= NEAR_EARTH[1]:
        text = "This flow is probably too fast for gravity to matter, but that is untested here."
        if matters:
            text = (
                "This flow is slow enough for gravity to matter. The methods are the ground's: at"
                f" {gravity:.3g} m/s² the boiling crisis may come much sooner. Raise the flow."
            )
        yield Caution(text, "gravity", matters)
    elif profile.tube.inclination < math.pi / 3 and nodes["heat_flux"].any():
        text = (
            "The critical heat flux is that of upflow: a slow level or downward flow may have less."
        )
        yield Caution(text, "not_upflow", matters and _is_tight(profile))
    if profile.tube.inclination < 0 < gravity and nodes["void_fraction"].max() > _SOME_VOID:
        text = "In downflow, buoyancy holds back more vapour than shown, and the drop is larger."
        yield Caution(text, "downflow", matters and gravity >= NEAR_EARTH[0])


def _uses(profile: "Profile", actual: Flow) -> Iterator[_Use]:
    """The package's methods that bear on this result, each with the nodes that it served."""
    nodes, crisis = profile._columns, profile._crisis
    if crisis is not None and crisis.flow is not None:
        method = critical_heat_flux.METHODS[crisis.method]
        yield _Use("the critical heat flux", method, (crisis.flow, crisis.inlet_quality))
    saturated, vapour = nodes["equilibrium_quality"] >= 0, nodes["quality"] > 0
    for argument, served in [
        ("heat_transfer", (nodes["region"] != "liquid") & (nodes["heat_flux"] > 0)),
        ("saturated_friction", saturated & vapour),
        ("subcooled_friction", ~saturated & vapour),
        ("void_fraction", vapour),
    ]:
        if served.any() and (name := profile.methods[argument]) in REGISTRIES[argument]:
            yield _Use(argument.replace("_", " "), REGISTRIES[argument][name], (actual[served],))


def _is_far_outside(use: _Use) -> bool:
    """Whether the fluid is of another kind, or a quantity beyond its bounds at most nodes."""
    fitted = use.method.fitted_on
    for limit in fitted._limits(*use.arguments):
        (low, high), value = limit.bounds, np.median(limit.value)
        if low > 0 and not low / _FAR <= value <= high * _FAR:
            return True
    return not fitted._suits(use.arguments[0])


def _on_ranges(profile: "Profile", uses: list[_Use]) -> Iterator[Caution]:
    unreported = []
    for use in uses:
        try:
            outside = np.mean(use.method.range_status(*use.arguments) == "outside")
            reasons = use.method.range_reasons(*use.arguments)
        except ValueError as error:  # a user's own fluid, without the property that is bounded
            yield Caution(f"The range of {use} cannot be checked: {error}.", "no_range")
            continue
        if outside:
            where = "" if outside == 1 else f" at {math.ceil(100 * outside)} % of its nodes"
            tight = use.purpose == "the critical heat flux" and _is_tight(profile)
            text = f"{use} is outside its data{where}: {'; '.join(reasons)}."
            yield Caution(text, "outside_range", tight or _is_far_outside(use))
        elif not use.method.has_range:
            unreported.append(use.method.label)
        if (
            outside < 1
            and use.purpose in ("heat transfer", "saturated friction")
            and use.method._caveat_bears_on(use.arguments[0])
        ):
            text = f"{use}: {use.method.caveat[0].lower()}{use.method.caveat[1:]}"
            yield Caution(text, "caveat", use.purpose == "heat transfer")
    if unreported:
        labels = listed(dict.fromkeys(unreported))
        yield Caution(f"No range of data is reported for {labels}.", "no_range")


def _on_friction(profile: "Profile", flow: Flow) -> Iterator[Caution]:
    """Other methods' friction at the same states, which takes no second solution."""
    nodes, drop = profile._columns, profile.pressure_drop
    vapour = nodes["quality"] > 0
    cells = vapour[1:] & vapour[:-1]
    if not cells.any():
        return
    ours, served = np.diff(nodes["friction"])[cells].sum(), flow[vapour]
    drops = []
    for name, method in friction.METHODS.items():
        try:
            if name in _NOT_AT_LOW_QUALITY or (method.range_status(served) == "outside").any():
                continue
        except ValueError:
            continue
        gradient = method(flow)
        theirs = ((gradient[1:] + gradient[:-1]) / 2 * np.diff(nodes["z"]))[cells].sum()
        if np.isfinite(theirs):
            drops.append(drop + theirs - ours)
    band = _DISAGREEMENT * (profile.friction + abs(profile.acceleration) + abs(profile.gravity))
    if any(abs(other - drop) > band for other in drops):
        low, median, high = np.percentile(drops, [0, 50, 100]) / 1e3
        text = (
            f"The friction methods disagree: {len(drops)} give a drop of {low:.3g} to {high:.3g}"
            f" kPa, with a median of {median:.3g}."
        )
        unusual = abs(1e3 * median - drop) > max(band, _FELT * profile.outlet_pressure)
        yield Caution(text, "friction_spread", unusual)


def _on_the_regions(profile: "Profile") -> Iterator[Caution]:
    nodes = profile._columns
    if (unknown := np.isnan(nodes["wall_temperature"])).any():
        text = (
            f"The method for heat transfer has no value at {unknown.sum()} of {unknown.size} nodes."
            " The wall temperature there is NaN, and the hottest wall is not known."
        )
        yield Caution(text, "no_wall", serious=True)
    if (subcooled := np.char.endswith(nodes["region"], "developed")).any():
        if (name := profile.methods["subcooled_friction"]) in subcooled_friction.METHODS:
            text = (
                f"subcooled_friction={name!r} was fitted on one fluid in a few evenly heated"
                " channels, and its range is not checked."
            )
            yield Caution(text, "no_range")
        text = "Subcooled boiling is uncertain: its void is rough, and its drop may be too low."
        only = "saturated" not in nodes["region"]
        yield Caution(text, "subcooled", only and nodes["void_fraction"].max() > _MUCH_VOID)
    wet = nodes["quality"] > np.maximum(nodes["equilibrium_quality"], 0)
    if (subcooled & wet)[:-1][np.diff(nodes["void_fraction"]) < -_SOME_VOID].any():
        text = "Vapour is taken to condense at once where the heating weakens, an untested rule."
        yield Caution(text, "condensation")


def _on_the_shape(profile: "Profile", uses: list[_Use]) -> Iterator[Caution]:
    section = profile.tube._section
    if section != Section() and (round_only := [u for u in uses if u.method.round_only]):
        text = (
            "This channel is not a round tube heated all round, and these methods know only round"
            f" tubes: {listed(round_only)}."
        )
        yield Caution(text, "shape")
    if section.assumed:
        text = (
            f"Laminar flow in this section takes the {listed(section.assumed)} of a round"
            " tube: give Tube.from_section those of its shape."
        )
        yield Caution(text, "laminar_constants", np.min(profile.flow.Re_lo) < _LAMINAR)


def _on_the_fluid(flow: Flow) -> Iterator[Caution]:
    sat = flow.sat
    if (glide := np.max(sat.glide)) > _SOME_GLIDE:
        text = (
            f"{sat.fluid.name} is a blend with a glide of {glide:.2g} K. The methods omit a"
            " mixture's resistance to boiling, so the wall may be hotter than shown."
        )
        yield Caution(text, "glide", glide > _WIDE_GLIDE)
    if sat.estimated:
        text = f"These properties of {sat.fluid.name} are estimates: {listed(sat.estimated)}."
        yield Caution(text, "estimated_properties")


@internal_values()
@silenced(PropertyWarning)
def find_cautions(profile: "Profile") -> list[Caution]:
    if profile._crisis is None:
        text = "This profile was stored without a check of the boiling crisis: solve it again."
        return [Caution(text, "stored", serious=True)]
    actual = profile.flow.replace(quality=profile._columns["quality"], gravity=STANDARD_GRAVITY)
    uses = list(_uses(profile, actual))
    cautions = [
        *_on_the_crisis(profile),
        *_on_gravity(profile),
        *_on_ranges(profile, uses),
        *_on_friction(profile, actual),
        *_on_the_regions(profile),
        *_on_the_shape(profile, uses),
        *_on_the_fluid(profile.flow),
    ]
    return sorted(cautions, key=lambda caution: not caution.serious)
