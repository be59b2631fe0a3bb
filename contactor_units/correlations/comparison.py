"""Every selectable correlation of a unit, side by side at one operating point."""

from collections.abc import Callable
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import ContactorError, InputError, suggest
from .base import Correlation, argument_names, call_by_name, check_condition, require_room
from .defaults import chosen
from .gfs_flooding import equivalent_diameter
from .particles import terminal_velocity
from .registry import options
from .tbc_bed import min_fluidization_velocity

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["VOCABULARY", "compare"]

_BOTH = "gas_velocity gas_density gas_viscosity gas_flux voidage column_diameter terminal_velocity"
_GFS = """solids_flux particle_diameter particle_density skeletal_density specific_area packing_size
    static_holdup equivalent_diameter slip_velocity particle_velocity measured_holdup
    loading_velocity holdup"""
_TBC = """liquid_flux liquid_density liquid_viscosity surface_tension sphere_diameter sphere_density
    open_fraction opening static_bed_height min_fluidization_velocity measured_gas_holdup
    measured_liquid_holdup liquid_holdup gas_holdup"""

# The conditions that a correlation may ask a unit for.
VOCABULARY = {
    unit: (*_BOTH.split(), *own.split(), "measured_flooding_velocity", "flooding_velocity")
    for unit, own in (("gfs", _GFS), ("tbc", _TBC))
}

# Each slot in the order of evaluation, and the condition that it supplies to those after it.
_SLOTS = {
    "gfs": {
        "flooding": "flooding_velocity",
        "loading": "loading_velocity",
        "holdup": "holdup",
        "pressure_drop": "pressure_gradient",
    },
    "tbc": {
        "flooding": "flooding_velocity",
        "liquid_holdup": "liquid_holdup",
        "gas_holdup": "gas_holdup",
    },
}


def _sphere_velocity(
    sphere_diameter: float, sphere_density: float, gas_density: float, gas_viscosity: float
) -> float:
    return terminal_velocity(sphere_diameter, sphere_density, gas_density, gas_viscosity)


_DERIVED: dict[str, dict[str, Callable[..., float]]] = {
    "gfs": {
        "skeletal_density": lambda particle_density: particle_density,
        "static_holdup": lambda: 0.0,
        "particle_velocity": lambda: 0.17,
        "equivalent_diameter": equivalent_diameter,
        "terminal_velocity": terminal_velocity,
        "slip_velocity": lambda terminal_velocity: terminal_velocity,
    },
    "tbc": {
        "gas_flux": lambda gas_velocity, gas_density: gas_velocity * gas_density,
        "min_fluidization_velocity": min_fluidization_velocity,
        "terminal_velocity": _sphere_velocity,
    },
}


def compare(unit: str, **conditions: float | None) -> "pd.DataFrame":
    """Evaluate every option of `unit` ("gfs" or "tbc") at one operating point, in SI.

    Conditions that follow from others are filled in. Where a model needs another slot's result,
    such as the holdup, it gets the default model's, unless that condition is given too.

    Returns:
        A row per option: `slot`, `name`, `value`, the published `error` and `warnings`. A model
        that does not apply has NaN for its value and the reason for its warning.
    """
    import pandas as pd

    defaults = chosen(unit, {})
    known = _complete(unit, conditions)
    rows = []
    values: dict[Correlation, float] = {}
    for slot, result in _SLOTS[unit].items():
        for name, model in options(unit, slot).items():
            own = {}
            if slot == "holdup" and conditions.get("loading_velocity") is None:
                # As on a unit, the holdup model decides which loading point goes with it.
                loading = values[chosen(unit, {slot: model})["loading"]]
                own = {"loading_velocity": loading} if np.isfinite(loading) else {}
            value, warnings = _evaluate(slot, model, known | own)
            values[model] = value
            error = np.nan if model.error is None else model.error
            rows.append((slot, name, value, error, " ".join(warnings)))
            if model is defaults[slot] and np.isfinite(value):
                known.setdefault(result, value)
    return pd.DataFrame(rows, columns=["slot", "name", "value", "error", "warnings"])


def _complete(unit: str, conditions: dict[str, Any]) -> dict[str, Any]:
    names = {*VOCABULARY["gfs"], *VOCABULARY["tbc"]}
    known: dict[str, Any] = {"slip_is_measured": conditions.get("slip_velocity") is not None}
    for name, value in conditions.items():
        if value is None:
            continue
        if name == "slip_is_measured":
            known[name] = bool(value)
        elif name in names:
            known[name] = _checked(name, value)
        else:
            raise InputError(f"There is no condition {name!r}. {suggest(name, VOCABULARY[unit])}")
    for name, rule in _DERIVED[unit].items():
        if name not in known and known.keys() >= set(argument_names(rule)):
            known[name] = call_by_name(rule, known)
    return known


def _checked(name: str, value: Any) -> float:
    if not isinstance(value, Real):
        raise InputError(f"compare: {name} must be one number in SI, not {value!r}.")
    check_condition("compare", name, value)
    return float(value)


def _evaluate(slot: str, model: Correlation, known: dict[str, Any]) -> tuple[float, list[str]]:
    if missing := [name for name in model.conditions if name not in known]:
        return np.nan, [f"Needs {', '.join(missing)}."]
    if unset := [name for name, default in model.coefficients.items() if default is None]:
        return np.nan, [f"Has no default for {', '.join(unset)}."]
    try:
        value = model(**{name: known[name] for name in model.conditions})
        if slot == "holdup" and "voidage" in known:
            require_room(model.name, value, known["voidage"], known["static_holdup"])
    except ContactorError as error:
        return np.nan, [str(error)]
    warnings = [*model.range_warnings(known), model.caution_with(known)]
    limit = value if slot == "flooding" else known.get("flooding_velocity", np.inf)
    if known.get("gas_velocity", 0) > limit:
        warnings.insert(0, f"The column floods at {limit:.3g} m/s, below this gas velocity.")
    return value, [warning for warning in warnings if warning]
