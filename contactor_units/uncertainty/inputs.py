"""What is uncertain in a case: its models' errors, its calibration and the user's ranges."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..cases.case import Case
from ..cases.edits import rivals
from ..cases.ranges import valid_range
from ..errors import InputError
from .distributions import BestEstimate, Distribution, Normal, Uniform, multiplier

# Assumed mean absolute relative errors, where none is published.
_ASSUMED = {"flooding": 0.2, "pressure_drop": 0.4, "transfer": 0.4, "equilibrium": 0.2, "dust": 0.4}
_ASSUMED_OTHERWISE = 0.3
_GIVEN = 0.2  # for a coefficient or a cut diameter that the user gives
_SCALE_UP = 0.1  # what is left of a model's error once it is measured or calibrated

_NAMES = {"equilibrium": "the built-in back-pressures", "dust": "the dust's cut diameter"}

# The keys of [model] that set a slot's result, if its model reads them.
_SETTERS = {
    "flooding": ("slip_velocity", "measured_flooding_velocity"),
    "holdup": ("particle_velocity", "measured_holdup"),
    "gas_holdup": ("measured_gas_holdup",),
    "liquid_holdup": ("measured_liquid_holdup",),
}


@dataclass(frozen=True)
class Source:
    """One uncertainty. Its values replace those of `keys`, or multiply them if `is_factor`."""

    name: str
    description: str
    basis: str
    keys: tuple[str, ...]
    distribution: Distribution
    is_factor: bool = False


@dataclass(frozen=True)
class Inputs:
    sources: list[Source]
    assumptions: list[str]
    warnings: list[str]


def uncertain_inputs(case: Case) -> Inputs:
    """All that is uncertain, with what a reader of the result must be told about it."""
    inputs = Inputs([], [], [])
    inputs.sources.extend(_range(case, key) for key in case.uncertainty.ranges)
    fitted = _add_calibration(case, inputs)
    for slot in case.factor_slots:
        _add_error(case, slot, fitted, inputs)
    return inputs


def with_samples(case: Case, sources: list[Source], samples: list[list[float]]) -> dict[str, float]:
    """The keys of the case that these values of the sources change."""
    changes: dict[str, float] = {}
    for source, values in zip(sources, samples, strict=True):
        for key, value in zip(source.keys, values, strict=True):
            changes[key] = value * changes.get(key, case.get(key)) if source.is_factor else value
    return changes


def _check_scatters(case: Case, key: str, where: str) -> None:
    if case.kind(key) != "number":
        raise InputError(f"uncertainty.{where}: {key} is a whole number, so it cannot scatter.")


def _range(case: Case, key: str) -> Source:
    low, high = case.uncertainty.ranges[key]
    _check_scatters(case, key, "ranges")
    is_free = any(other in case.free for other in rivals(key))
    if is_free or (key.startswith("column.") and case.get(key) is None):
        raise InputError(
            f"uncertainty.ranges: {key} is what sizing finds. Remove its range, or give its value."
        )
    for end in (low, high):
        try:
            case.with_values({key: end})
        except InputError as error:
            raise InputError(f"uncertainty.ranges: {key} cannot be {end:g}. {error}") from None
    text = f"{key}, uniform from {low:.4g} to {high:.4g} {case.si_unit(key)}".strip()
    return Source(key, text, "user", (key,), Uniform(low, high))


def _add_calibration(case: Case, inputs: Inputs) -> set[str]:
    """Returns the keys whose scatter the calibration gives."""
    if (covariance := case.uncertainty.covariance) is None:
        return set()
    places, parameters = [], []
    for place, key in enumerate(covariance.keys):
        _check_scatters(case, key, "covariance.keys")
        value = case.get(key)
        if value is None or key in case.uncertainty.ranges:
            cause = "the case gives it no value" if value is None else "its range replaces that"
            inputs.warnings.append(f"The covariance of {key} is not used: {cause}.")
            continue
        places.append(place)
        parameters.append(BestEstimate(value, *valid_range(case, key, value)))
    keys = tuple(covariance.keys[place] for place in places)
    if keys:
        normal = Normal(parameters, np.array(covariance.matrix)[np.ix_(places, places)])
        text = f"the fitted {', '.join(keys)}"
        inputs.sources.append(Source("calibration", text, "calibration", keys, normal))
    return set(keys)


def _add_error(case: Case, slot: str, fitted: set[str], inputs: Inputs) -> None:
    key, what = f"model.factors.{slot}", _NAMES.get(slot, f"the {slot.replace('_', ' ')} model")
    error, basis = _own_error(case, slot)
    reason = "no error is published"
    if slot in case.uncertainty.errors:
        error, basis = case.uncertainty.errors[slot], "user"
    elif key in case.uncertainty.ranges:
        return
    elif _is_calibrated(case, slot, fitted):
        error, basis, what = min(error, _SCALE_UP), "assumed", f"scale-up of {what}"
        reason = "its calibration replaces its own error, but a rig cannot show that of scale-up"
    if error == 0:
        inputs.assumptions.append(f"uncertainty.errors.{slot} = 0 leaves out the error of {what}.")
        return
    size = f"{100 * error:.3g} %"
    if basis == "assumed":
        inputs.assumptions.append(
            f"A mean error of {size} is assumed for {what}: {reason}. "
            f"Set uncertainty.errors.{slot} to change it."
        )
    text = f"{what}, mean error {size}"
    inputs.sources.append(Source(slot, text, basis, (key,), multiplier(error), is_factor=True))


def _own_error(case: Case, slot: str) -> tuple[float, str]:
    if slot not in case.correlations:
        given = [case.get(keys[0]) is not None for keys in _setting_keys(case, slot)]
        return _GIVEN if given and all(given) else _ASSUMED[slot], "assumed"
    model = case.correlations[slot]
    if model.error is not None:
        return model.error, "published"
    if any(name.startswith("measured_") for name in model.conditions):
        return _SCALE_UP, "assumed"
    return _ASSUMED.get(slot, _ASSUMED_OTHERWISE), "assumed"


def _is_calibrated(case: Case, slot: str, fitted: set[str]) -> bool:
    """Whether a fitted key sets this slot's result in this case."""
    if f"model.factors.{slot}" in fitted:
        return True
    if slot not in case.correlations:
        groups = _setting_keys(case, slot)
        return bool(groups) and all(map(fitted.intersection, groups))
    read = case.correlations[slot].conditions
    setters = {f"model.{name}" for name in _SETTERS.get(slot, ()) if name in read}
    return any(key in setters or key.startswith(f"model.coefficients.{slot}.") for key in fitted)


def _setting_keys(case: Case, slot: str) -> list[list[str]]:
    """The keys that can take the place of a model which is no correlation."""
    if slot == "transfer":
        return list(_rate_keys(case))
    return [["dust.cut_diameter"]] if slot == "dust" else []


def _rate_keys(case: Case) -> Iterator[list[str]]:
    """For each main transfer process, the keys that set its rate; the overall one comes first."""
    transfer = dict(case.transfer)
    # A liquor also takes up gases that nobody asks about, and those decide nothing.
    asked = (*case.duty.components, transfer.get("solute"), *transfer.get("solutes", ()))
    for name in [j for j in case.transferred if j in (*asked, *case.isotherms)] or case.transferred:
        table = "transfer" if name == transfer.get("solute") else f"transfer.solutes.{name}"
        keys = [f"{table}.{film}_coefficient" for film in ("overall", "gas", "liquid")]
        keys += [f"adsorption.{name}.{rate}_coefficient" for rate in ("film", "ldf")]
        yield [key for key in keys if case.has_key(key)]
    if not case.transferred:
        own = f"{'evaporation' if transfer.get('evaporation') else 'heat_transfer'}_coefficient"
        yield [f"transfer.{own}", *["transfer.contact_efficiency"] * (transfer[own] is None)]
