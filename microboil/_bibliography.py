"""The references of methods, from the book's bibliography."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import critical_heat_flux, friction, heat_transfer, void_fraction
from ._flow.help import bibliography

_REGISTRIES = [m.METHODS for m in (heat_transfer, friction, void_fraction, critical_heat_flux)]
_SUBCOOLED = {
    "owens_schrock": "owens1960",
    "tong": "tong1997",
    "kim_mudawar_subcooled": "kim2012consolidated",
}


def bibtex(methods: Any) -> str:
    """The BibTeX entries of some methods, each once, as the text of a ``.bib`` file.

    Parameters
    ----------
    methods
        One or more methods, by name or as functions, such as the index of a table of scores.
        A :class:`Fit` stands for the method that was refitted, and a key of the book's
        bibliography, such as ``"coolprop"``, for itself. A name that several kinds of method
        share, such as ``"tran"``, gives the entry of each, unless the other names settle the kind.

    Examples
    --------
    >>> bibtex(["li_wu", "cooper"]).splitlines()[0]
    '@article{li2010,'
    """
    entries = bibliography()
    if isinstance(methods, Mapping):
        methods = methods.values()
    choices = (
        [methods] if isinstance(methods, str) or not isinstance(methods, Iterable) else methods
    )
    choices = [getattr(choice, "method", choice) for choice in choices]
    names = {choice for choice in choices if isinstance(choice, str)}
    registries = [registry for registry in _REGISTRIES if names <= set(registry)] or _REGISTRIES
    keys = []
    for choice in choices:
        found = [m for r in registries for m in r.values() if choice in (m.name, m, m.function)]
        keys += [method.reference for method in found] or [_SUBCOOLED.get(str(choice), str(choice))]
        if keys[-1] not in entries:
            raise ValueError(
                f"methods must be the package's, or keys of its bibliography, not {choice!r}"
            )
    return "\n".join(entries[key] for key in dict.fromkeys(keys))
