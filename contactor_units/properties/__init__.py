"""Ready IDAES property packages. They load on first use, because IDAES is slow to import."""

from importlib import import_module
from typing import Any

_MODULES = {
    "Compound": "compounds",
    "IdealGasProperties": "ideal_gas",
    "LiquorProperties": "liquor",
    "ParticleProperties": "particles",
    "WaterProperties": "water",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import_module("..solver", __name__)  # stock units that use the package may need POUNCE
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
