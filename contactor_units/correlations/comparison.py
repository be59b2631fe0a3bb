"""Every selectable correlation of a unit, side by side at one operating point."""

from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from ..errors import ContactorError, InputError, suggest
from .base import Correlation, argument_names, call_by_name, check_condition, require_room
from .defaults import chosen
from .registry import UNITS, options

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["VOCABULARY", "compare"]

# The conditions that a correlation may ask a unit for.
VOCABULARY = {unit: about.vocabulary for unit, about in UNITS.items()}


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
    for slot, result in UNITS[unit].results.items():
        for name, model in options(unit, slot).items():
            partners = _partner_results(unit, slot, model, values)
            not_given = {key: x for key, x in partners.items() if conditions.get(key) is None}
            value, warnings = _evaluate(slot, model, known | not_given)
            values[model] = value
            error = np.nan if model.error is None else model.error
            rows.append((slot, name, value, error, " ".join(warnings)))
            if model is defaults[slot] and np.isfinite(value):
                known.setdefault(result, value)
    return pd.DataFrame(rows, columns=["slot", "name", "value", "error", "warnings"])


def _partner_results(
    unit: str, slot: str, model: Correlation, values: dict[Correlation, float]
) -> dict[str, float]:
    """What the models give that a unit selects along with `model`, such as its loading point."""
    selected = chosen(unit, {slot: model})
    return {
        UNITS[unit].results[follower]: values[selected[follower]]
        for follower, leader in UNITS[unit].follows.items()
        if leader == slot and np.isfinite(values[selected[follower]])
    }


def _complete(unit: str, conditions: dict[str, float | None]) -> dict[str, float]:
    names = {name for words in VOCABULARY.values() for name in words}
    known: dict[str, float] = {"slip_is_measured": conditions.get("slip_velocity") is not None}
    for name, value in conditions.items():
        if value is None:
            continue
        if name == "slip_is_measured":
            known[name] = bool(value)
        elif name in names:
            known[name] = _checked(name, value)
        else:
            raise InputError(f"There is no condition {name!r}. {suggest(name, VOCABULARY[unit])}")
    for name, rule in UNITS[unit].derived.items():
        if name not in known and known.keys() >= set(argument_names(rule)):
            known[name] = call_by_name(rule, known)
    return known


def _checked(name: str, value: object) -> float:
    if not isinstance(value, Real):
        raise InputError(f"compare: {name} must be one number in SI, not {value!r}.")
    check_condition("compare", name, value)
    return float(value)


def _evaluate(slot: str, model: Correlation, known: dict[str, float]) -> tuple[float, list[str]]:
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
