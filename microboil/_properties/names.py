"""The names of fluids, as people write them."""

import re
import unicodedata
from functools import cache
from typing import Any

_SHOWN = {"n-Perfluorohexane": "FC-72", "n-Perfluoropentane": "FC-87"}
_TRADE_NAMES = {name: fluid for fluid, name in _SHOWN.items()} | {
    "PF-5060": "n-Perfluorohexane",
    "perfluorohexane": "n-Perfluorohexane",
    "perfluoropentane": "n-Perfluoropentane",
    "R1233zd": "R1233zd(E)",
    "R1234ze": "R1234ze(E)",
    "ethene": "Ethylene",
    "propene": "Propylene",
    "steam": "Water",
}
# Blends that CoolProp can mix but does not list, by the mole fractions of its own notation.
_BLENDS = {"R515B": "R1234ze(E)[0.938504]&R227EA[0.061496]"}  # 91.1 and 8.9 % by mass


def coolprop() -> Any:
    """CoolProp takes seconds to load, so it is imported when first needed."""
    from CoolProp import CoolProp

    return CoolProp


def _key(name: str) -> str:
    key = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())
    return re.sub(r"^(hcfc|hcfo|hfc|hfo|cfc|freon)(?=\d)", "r", key)


@cache
def _names() -> dict[str, str]:
    """A blend that has an equation of its own keeps it; its name with ".mix" is the mixture."""
    library = coolprop()
    fluids = library.FluidsList()
    mixtures = library.get_global_param_string("predefined_mixtures").split(",")
    spellings = {
        name: mixture
        for mixture in mixtures
        if re.fullmatch(r"R\d+[A-Z]?\.mix", mixture)
        for name in (mixture, mixture.removesuffix(".mix"))
    }
    spellings |= {alias: fluid for fluid in fluids for alias in library.get_aliases(fluid)}
    spellings |= {name: fluid for name, fluid in _TRADE_NAMES.items() if fluid in fluids}
    spellings |= {fluid: fluid for fluid in fluids} | _BLENDS
    return {_key(name): fluid for name, fluid in spellings.items()}


def library_name(name: str) -> str | None:
    """CoolProp's name for the fluid that people call ``name``."""
    name = name.removeprefix("HEOS::")
    if "&" not in name:
        return _names().get(_key(name))
    return "&".join(f"{fluid}[{share:.15g}]" for fluid, share in components(name).items())


def is_mixture(fluid: str) -> bool:
    """Whether CoolProp computes this fluid from its components."""
    return fluid.endswith(".mix") or "&" in fluid


def components(blend: str) -> dict[str, float]:
    """The mole fraction of each fluid in a blend that is written as ``"R32[0.7]&R125[0.3]"``."""
    shares: dict[str, float] = {}
    for part in blend.split("&"):
        if not (found := re.fullmatch(r"(.+)\[(\d*\.?\d+(?:e-?\d+)?)\]", part.strip())):
            raise ValueError(
                f"each part of the fluid {blend!r} needs a mole fraction, as in R32[0.7]&R125[0.3]"
            )
        fluid = _names().get(_key(found[1]))
        if fluid is None or is_mixture(fluid) or fluid in shares:
            raise ValueError(
                f"the parts of the fluid {blend!r} must be different pure fluids of CoolProp's,"
                f" and {found[1]!r} is not"
            )
        shares[fluid] = float(found[2])
    if min(shares.values()) == 0 or abs(sum(shares.values()) - 1) > 1e-4:
        raise ValueError(f"the mole fractions of the fluid {blend!r} must be positive and add to 1")
    return shares


def shown_name(fluid: str) -> str:
    """What the package calls one of CoolProp's fluids."""
    short = fluid.removesuffix(".mix")
    shown = _SHOWN | {blend: name for name, blend in _BLENDS.items()}
    return shown.get(fluid, short if library_name(short) == fluid else fluid)


def _typing_slips(word: str) -> set[str]:
    """A word with a letter dropped, doubled or swapped. A changed letter names another compound."""
    cuts = [(word[:i], word[i], word[i + 1 :]) for i in range(1, len(word))]
    return {
        slip
        for start, letter, end in cuts
        for slip in (start + end, start + 2 * letter + end, start + end[:1] + letter + end[1:])
    }


def advice_on(name: str) -> str:
    """What an unknown name may have meant. A similar number is another substance, not a slip."""
    key, names = _key(name), _names()
    if fluid := library_name(name):
        return f" (CoolProp lacks the data to mix the components of {shown_name(fluid)})"

    def listed(keys: list[str]) -> str:
        return " or ".join(sorted({shown_name(names[k]) for k in keys if not k.endswith("mix")}))

    words = [known for known in names if known.isalpha() and len(known) > 4]
    if meant := listed([k for k in words if key in _typing_slips(k)] + [*{f"r{key}"} & {*names}]):
        return f" (did you mean {meant}?)"
    endings = "[a-z]{1,4}" if key[-1:].isdigit() else "[ez]"
    longer = listed([k for k in names if re.fullmatch(re.escape(key) + endings, k)])
    if longer and re.match(r"r\d", key):
        return f" (its suffix, as in {longer}, is what tells one substance from another)"
    return ""
