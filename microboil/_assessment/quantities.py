"""The columns of a table of measurements: their units, usual names and plausible values."""

from dataclasses import dataclass
from math import inf, pi


class MeasurementWarning(UserWarning):
    """Rows of a table of measurements were left out, or a value may not mean what it seems to."""

    __module__ = "microboil"


@dataclass(frozen=True)
class Quantity:
    """One column. Names are in lower case, without spaces or punctuation."""

    unit: str  # SI, as a heading would give it
    units: str  # the usual ones, of which a message proposes the one that fits the values
    words: str
    symbols: str = ""
    weak: str = ""  # names with other common meanings, which count only beside a fitting unit
    hint: str = ""  # a pattern that suggests the quantity in a heading that is not known
    limits: tuple[float, float] = (0.0, 0.0)  # beyond these a value is taken for a mistake
    small: float = 0.0  # with no stated unit, values below this suggest a larger unit
    large: float = inf


# These say by themselves that they are multiples of the Earth's gravity.
GRAVITY_RATIOS = "gg0 gge ggn ggearth gg glevel gload gravityratio relativegravity"

QUANTITIES = {
    "fluid": Quantity(
        "", "", "fluid refrigerant workingfluid coolant fluidname", hint="fluid(?!.*temp)|medium"
    ),
    "diameter": Quantity(
        "m",
        "mm m µm",
        "diameter diam dia innerdiameter internaldiameter insidediameter hydraulicdiameter"
        " tubediameter channeldiameter tubeinnerdiameter",
        "d di din dint dinner dh dhyd",
        weak="id",
        hint=r"diam|bore|^d(e|eq|hy)?\b",
        limits=(1e-5, 0.15),
        large=0.075,
    ),
    "mass_flux": Quantity(
        "kg/(m² s)",
        "kg/m2s",
        "massflux massvelocity",
        "g",
        weak="m mdot",
        hint="mass (flux|vel)",
        limits=(1, 1e5),
    ),
    "heat_flux": Quantity(
        "W/m²",
        "kW/m2 W/m2 W/cm2 MW/m2",
        "heatflux wallheatflux heatfluxdensity",
        "q qw qwall qdot qflux",
        weak="phi",
        hint=r"heat flux|^q\b",
        limits=(0, 3e8),
        small=1e3,
    ),
    "quality": Quantity(
        "-",
        "- %",
        "quality vapourquality vaporquality steamquality equilibriumquality thermodynamicquality"
        " drynessfraction",
        "x xe xeq xth xv",
        hint=r"quality|^x\b(?! (tt|vv|vt|tv))",
        limits=(-1, 1.5),
    ),
    "pressure": Quantity(
        "Pa",
        "bar kPa MPa Pa",
        "pressure saturationpressure satpressure absolutepressure systempressure",
        "p psat pabs",
        hint=r"press|^p\b",
        limits=(100, 1e8),
        small=5e3,
    ),
    "saturation_temperature": Quantity(
        "K",
        "°C K",
        "saturationtemperature saturationtemp sattemp sattemperature evaporationtemperature"
        " evaporatingtemperature temperaturesaturation temperaturesat",
        "tsat tevap",
        hint=r"^t (s|sat)\b|^ts\b|sat.*temp",
        limits=(2, 700),
    ),
    "htc": Quantity(
        "W/(m² K)",
        "kW/m2K W/m2K",
        "htc heattransfercoefficient heattransfercoeff heattransfercoef",
        "h htp",
        weak="alpha alphatp",
        hint=r"heat transfer|htc|^h\b(?! (l|lo|v|vo|g|f|lv|fg|vap|in|out|sp|nb|cb)\b)",
        limits=(10, 2e6),
        small=100,
    ),
    "wall_temperature": Quantity(
        "K",
        "°C K",
        "walltemperature walltemp innerwalltemperature temperaturewall",
        "tw twall twi twalli twallinner",
        hint=r"wall.*temp|^t ?w(all)?\b(?! o\b)",
        limits=(2, 2000),
    ),
    "wall_superheat": Quantity(
        "K", "K", "wallsuperheat", "dtsat deltatsat twtsat twalltsat", limits=(-300, 1500)
    ),
    "pressure_gradient": Quantity(
        "Pa/m",
        "kPa/m Pa/m bar/m",
        "pressuregradient frictionalpressuregradient frictiongradient frictionalgradient",
        "dpdz dpdl dpl dpdx dpdzf dpdzfr dpdzfric dpfdz",
        hint="^(d|delta) ?p|pressure (drop|loss|diff|grad)",
        limits=(0.1, 1e9),
        small=100,
    ),
    "heated_length": Quantity(
        "m",
        "mm m",
        "heatedlength heatinglength heaterlength lengthheated",
        "lh lheated lheat lheating",
        weak="l length",
        hint=r"\bheat.*\bl(en|\b)|^l$|^l (heat|eff|test|tube)|(tube|channel|section) length",
        limits=(1e-4, 50),
    ),
    "roughness": Quantity(
        "m",
        "µm mm m",
        "roughness surfaceroughness wallroughness absoluteroughness",
        weak="ra rp eps epsilon ε",
        hint=r"rough|^(r ?[qzt]|s ?[aq]|k ?s)\b",
        limits=(0, 1e-3),
    ),
    "gravity": Quantity(
        "m/s²",
        "g m/s2",
        f"gravity gravitylevel gravitationalacceleration {GRAVITY_RATIOS}",
        weak="g acceleration",
        hint=r"(?<!specific )grav|^a ?z\b|^g$",
        limits=(0, 1e4),
        small=2.5,
    ),
    "inclination": Quantity(
        "rad",
        "deg rad",
        "inclination inclinationangle angleofinclination",
        weak="tilt tiltangle incl slope orientation",
        hint=r"incl|orient|tilt|direction|(?<!contact )angle|^(theta|θ|beta|β|gamma|γ|phi|alpha)$",
        limits=(-pi / 2 - 1e-3, pi / 2 + 1e-3),
    ),
    "tap_length": Quantity(
        "m",
        "mm m",
        "taplength tapdistance tapspacing",
        "ltap ltaps",
        limits=(1e-4, 50),
    ),
}


def plausible_range(name: str) -> str:
    quantity = QUANTITIES[name]
    low, high = quantity.limits
    return f"{low:.3g} to {high:.3g} {quantity.unit.strip('-')}".rstrip()
