"""The tube: its size, its shape and its heated part."""

import inspect
from dataclasses import KW_ONLY, dataclass
from typing import Any

from .. import channels
from .._core.slips import Setting
from .._core.types import single
from .._core.warning import internal_values
from .._flow.flow import checked_condition
from ._section import Section, heated_perimeter, laminar_rectangle

_ROUNDING = 1e-12
_ROUND = Section()


@dataclass(frozen=True, repr=False)
class Tube:
    """A straight tube, heated over all or part of its length.

    It is round. For other shapes, see :meth:`rectangular` and :meth:`from_section`.

    Parameters
    ----------
    diameter
        Inner diameter, m. In another shape it is the hydraulic one.
    length
        From inlet to outlet, m.
    heated_length
        In metres. The default is the whole length.
    heated_start
        The unheated length before the heated one, m. By default the heated length is centred.
    roughness
        In metres. By default 1 µm in nucleate boiling, and a smooth wall in friction.
    inclination
        Radians from the horizontal: π/2 is upflow, −π/2 downflow.
    """

    __module__ = "microboil"

    diameter: float
    length: float
    heated_length: float | None = None
    _: KW_ONLY
    heated_start: float | None = None
    roughness: float | None = None
    inclination: float = 0.0
    _section: Section = _ROUND

    def __post_init__(self) -> None:
        def keep(name: str, unit: str, **limits: Any) -> None:
            value = single(name, getattr(self, name), unit, Setting(bore=self.diameter), **limits)
            object.__setattr__(self, name, value)

        # The diameter of another shape follows from sizes that were checked.
        with internal_values(when=self._section != _ROUND):
            keep("diameter", "m", above=0)
        keep("length", "m", above=0)
        longest, hint = self.length * (1 + _ROUNDING), "The heated length must lie in the tube."
        if self.heated_length is not None:
            keep("heated_length", "m", above=0, at_most=longest, hint=hint)
        if self.heated_start is not None:
            room = longest - (self.heated_length or self.length)
            keep("heated_start", "m", at_least=0, at_most=room, hint=hint)
        if self.roughness is not None:
            keep("roughness", "m", at_least=0, below=self.diameter / 2)
        keep("inclination", "rad")
        checked_condition("inclination", self.inclination)

    @classmethod
    def rectangular(
        cls,
        width: float,
        depth: float,
        length: float,
        heated_length: float | None = None,
        *,
        heated_sides: int = 4,
        **others: Any,
    ) -> "Tube":
        """A rectangular channel, with the laminar friction and Nusselt number of its shape.

        Parameters
        ----------
        width, depth
            In metres. The floor and the lid have that width, and the side walls that depth.
        length, heated_length, **others
            As for a round tube.
        heated_sides
            4, 3 (all but the lid) or 1 (the floor alone). The heat flux is that on those walls.

        Examples
        --------
        >>> slot = Tube.rectangular(width=0.3e-3, depth=1e-3, length=0.02, heated_sides=3)
        >>> round(slot.heated_perimeter, 6)
        0.0023
        """
        across, up = single("width", width, "m", above=0), single("depth", depth, "m", above=0)
        if (sides := single("heated_sides", heated_sides)) not in (1, 3, 4):
            raise ValueError(
                "heated_sides must be 4, 3 (all but the lid) or 1 (the floor alone), not"
                f" {heated_sides!r}. For any other part of the wall, use Tube.from_section"
            )
        wetted = 2 * (across + up)
        diameter, heated = 4 * across * up / wetted, heated_perimeter(across, up, int(sides))
        laminar = laminar_rectangle(across / up, int(sides))
        section = Section(wetted / diameter, heated / wetted, *laminar)
        return cls(diameter, length, heated_length, _section=section, **others)

    @classmethod
    def from_section(
        cls,
        area: float,
        wetted_perimeter: float,
        length: float,
        heated_length: float | None = None,
        *,
        heated_perimeter: float | None = None,
        poiseuille: float | None = None,
        laminar_nusselt: float | None = None,
        **others: Any,
    ) -> "Tube":
        """A channel of any cross-section, such as those of :mod:`microboil.channels`.

        Parameters
        ----------
        area, wetted_perimeter
            Of the flow, in m² and m.
        length, heated_length, **others
            As for a round tube.
        heated_perimeter
            The part of the wetted perimeter that takes the heat flux, m. By default all of it.
        poiseuille, laminar_nusselt
            The Darcy factor times Re, and the Nusselt number under a uniform heat flux, of
            developed laminar flow. By default a round tube's, which a profile's cautions mention.
        """
        flow_area = single("area", area, "m²", above=0)
        wetted = single("wetted_perimeter", wetted_perimeter, "m", above=0)
        with internal_values():
            diameter, ratio = float(channels.hydraulic_diameter(flow_area, wetted)), 1.0
        if heated_perimeter is not None:
            limits: dict[str, Any] = {"above": 0, "at_most": wetted * (1 + 1e-9)}
            hint = "It is a part of the wetted perimeter."
            heated = single("heated_perimeter", heated_perimeter, "m", hint=hint, **limits)
            ratio = min(heated / wetted, 1.0)
        laminar = {"poiseuille": poiseuille, "laminar_nusselt": laminar_nusselt}
        friction, nusselt = (
            getattr(_ROUND, name) if value is None else single(name, value, above=0)
            for name, value in laminar.items()
        )
        assumed = tuple(name for name, value in laminar.items() if value is None)
        section = Section(wetted / diameter, ratio, friction, nusselt, assumed)
        return cls(diameter, length, heated_length, _section=section, **others)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_section": tuple(self._section)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _section=Section(*state.get("_section", ())))

    def __repr__(self) -> str:
        names = ["diameter", "length", "heated_length", "heated_start", "roughness", "inclination"]
        if self._section != _ROUND:
            names += ["area", "wetted_perimeter", "heated_perimeter"]
        return f"Tube({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    @property
    def area(self) -> float:
        """Of the flow, m². A mass flow over this is the mass flux."""
        return self.wetted_perimeter * self.diameter / 4

    @property
    def wetted_perimeter(self) -> float:
        """In metres."""
        return self._section.perimeter_over_diameter * self.diameter

    @property
    def heated_perimeter(self) -> float:
        """The part of the wetted perimeter that takes the heat flux, m."""
        return self._section.perimeter_ratio * self.wetted_perimeter

    @property
    def heated_area(self) -> float:
        """Of the heated wall, m². A heat load over this is the mean heat flux."""
        return self.heated_perimeter * (self.heated_length or self.length)

    @property
    def heated_span(self) -> tuple[float, float]:
        """Distances from the inlet at which heating starts and ends, m."""
        heated = min(self.heated_length or self.length, self.length)
        start = (self.length - heated) / 2 if self.heated_start is None else self.heated_start
        end = start + heated
        return start, self.length if end > self.length * (1 - _ROUNDING) else end


# The section is a field, so that a copy or a pickle keeps it, but no argument for users.
_signature = inspect.signature(Tube)
_public = [entry for entry in _signature.parameters.values() if entry.name != "_section"]
Tube.__signature__ = _signature.replace(parameters=_public)  # type: ignore[attr-defined]
