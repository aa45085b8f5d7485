"""Lets results pickled by versions 0.1 and 0.2 find their classes, which they name by module."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_PLACES = {
    "microboil._methods": "microboil._flow.methods",
    "microboil._fluid": "microboil._properties.fluid",
    "microboil._interpolation": "microboil._properties.interpolation",
    "microboil._libraries": "microboil._properties.libraries",
    "microboil._states": "microboil._properties.states",
    "microboil._fit": "microboil._assessment.fit",
    "microboil._quantities": "microboil._assessment.quantities",
    "microboil._core.flow": "microboil._flow.flow",
    "microboil._core.methods": "microboil._flow.methods",
}


class MovedModules:
    """An import hook that answers to the names in ``_PLACES``, and to no other."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _PLACES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_PLACES[module.__name__])


def install() -> None:
    sys.meta_path.append(MovedModules())
