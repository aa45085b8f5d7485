"""The closing sections of a method's docstring, written from its entry in the registry."""

import inspect
import re
import textwrap
import tomllib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the file inside the package; a checkout has it in the book.
_BIBLIOGRAPHY = (_PACKAGE / "references.bib", _PACKAGE.parent / "book" / "references.bib")
_EXAMPLES = tomllib.loads((Path(__file__).with_name("examples.toml")).read_text(encoding="utf-8"))
# The chapter that writes out a method, by the method's name or else by its module.
_CHAPTERS = {
    "three_zone": "Three-zone model",
    "coalescence": "Coalescence model",
    "heat_transfer": "Correlations",
    "friction": "Pressure drop",
    "void_fraction": "Subcooled boiling",
    "critical_heat_flux": "The boiling crisis",
}
_SECTIONS = """{own}

Notes
-----
{notes}

References
----------
{reference}

Examples
--------
>>> import microboil as mb
>>> sat = mb.saturation("{fluid}", pressure=7e5)
>>> flow = mb.Flow(sat, 1e-3, mass_flux=300, heat_flux=3e4, quality=0.3, heated_length=0.1)
>>> print(f"{{mb.{module}.{name}(flow):.3g}}")
{value}
"""


@cache
def bibliography() -> dict[str, str]:
    """Each entry of the book's bibliography by its key, without the note on how it is known."""
    files = [file for file in _BIBLIOGRAPHY if file.is_file()]  # a bare copy of the code has none
    text = files[0].read_text(encoding="utf-8") if files else ""
    text = re.sub(r"(?m)^ *note *=.*\n", "", text)
    return {found[1]: found[0] for found in re.finditer(r"(?ms)^@\w+\{(.+?),.*?^\}\n", text)}


def _citation(key: str) -> str:
    fields = dict(re.findall(r"(?m)^ *(\w+) = \{(.*)\},?$", bibliography().get(key, "")))
    order = "author year title journal booktitle howpublished publisher volume pages doi"
    text = ", ".join(fields[name] for name in order.split() if name in fields) or key
    return re.sub(r"[{}\\]", "", text).replace("--", "–") + "."


def with_sections(
    function: object, name: str, reference: str, notes: list[str], fluid: str
) -> str | None:
    """A docstring with the place of the equation, the notes, the paper and an example added."""
    module = function.__module__.partition(".")[2].partition(".")[0]
    if function.__doc__ is None or name not in _EXAMPLES.get(module, ()):
        return function.__doc__
    chapter = _CHAPTERS.get(name, _CHAPTERS[module])
    notes = [f'Its equations are in the book\'s chapter "{chapter}".', *notes]
    return _SECTIONS.format(
        own=inspect.cleandoc(function.__doc__),
        notes=textwrap.fill(" ".join(filter(None, notes)), 96),
        reference=textwrap.fill(_citation(reference), 96, break_on_hyphens=False),
        fluid=fluid,
        module=module,
        name=name,
        value=_EXAMPLES[module][name],
    )
