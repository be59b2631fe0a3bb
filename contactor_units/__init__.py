"""IDAES unit models for gas - flowing solids - fixed bed and turbulent bed contactors.

The names below, `correlations`, `errors` and `reporting` are the public interface. They load on
first use, because IDAES takes seconds to import.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import rate, size
    from .cases.case import Case, load_case, load_example
    from .cases.fit import Fit, fit
    from .cases.sweep import sweep, trade_off
    from .costing import ContactorCosting
    from .errors import ContactorError
    from .gfs import Adsorbate, GFSContactor
    from .properties import IdealGasProperties, ParticleProperties, WaterProperties
    from .solver import get_solver
    from .studies.calibration import Parameter, calibrate
    from .studies.design import optimize
    from .studies.result import Result
    from .tbc import Solute, TurbulentBedContactor

_MODULES = {
    "api": ("rate", "size"),
    "cases.case": ("Case", "load_case", "load_example"),
    "cases.fit": ("Fit", "fit"),
    "cases.sweep": ("sweep", "trade_off"),
    "costing": ("ContactorCosting",),
    "errors": ("ContactorError",),
    "gfs": ("Adsorbate", "GFSContactor"),
    "properties": ("IdealGasProperties", "ParticleProperties", "WaterProperties"),
    "solver": ("get_solver",),
    "studies.calibration": ("Parameter", "calibrate"),
    "studies.design": ("optimize",),
    "studies.result": ("Result",),
    "tbc": ("Solute", "TurbulentBedContactor"),
}

__all__ = [
    "Adsorbate",
    "Case",
    "ContactorCosting",
    "ContactorError",
    "Fit",
    "GFSContactor",
    "IdealGasProperties",
    "Parameter",
    "ParticleProperties",
    "Result",
    "Solute",
    "TurbulentBedContactor",
    "WaterProperties",
    "calibrate",
    "fit",
    "get_solver",
    "load_case",
    "load_example",
    "optimize",
    "rate",
    "size",
    "sweep",
    "trade_off",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            import_module(f"{__name__}.solver")  # stock units in the same script may need POUNCE
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
