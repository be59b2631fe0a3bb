"""Fitting a case to steady runs: every row of the data is one rating."""

import dataclasses

import numpy as np
from pyomo.core.base.block import BlockData

from ..cases.case import Case
from ..cases.ranges import valid_range
from ..errors import ContactorError, InputError
from ..files.runs import listed_rows
from .calibrate import Calibration, Parameter, calibrate
from .data import is_absolute, is_share
from .reference_flows import GAS, LIQUID
from .rig import Rig


def fit_following_flows(
    case: Case, rig: Rig, keys: list[str], missing: list[str]
) -> tuple[Case, Calibration, dict[int, str]]:
    """Fit transfer coefficients at the runs' mean flows, and add those flows to the case."""
    flows, data = _flows(rig), rig.data
    references = {key: float(f"{np.exp(np.log(flows[key]).mean()):.4g}") for key in missing}
    taken = " and ".join(f"{key} = {x:g} {case.si_unit(key)}" for key, x in references.items())
    anchored = case.with_values(references)
    found, outside = fit_runs(anchored, rig.with_values(references), keys)
    if any(max(flows[key]) > 1.05 * min(flows[key]) for key in missing):
        constant, constant_outside = fit_runs(case, rig, keys)
        if _misfit(constant) < 0.5 * _misfit(found):
            found, outside = constant, constant_outside
            found.warnings.append(
                "The data fit a constant coefficient much better than one that follows the flows, "
                "so the values and statistics are those of a constant. A calibrated case still "
                "scales it; remove its reference keys to hold it constant."
            )
    data.notes[:] = dict.fromkeys(data.notes)
    data.notes.append(f"The coefficients hold at the runs' mean flows: {taken}.")
    return anchored, found, outside


def _flows(rig: Rig) -> dict[str, list[float]]:
    """Each run's feeds per area, under the reference key that they give."""
    places = range(len(rig.cases))
    flows: dict[str, list[float]] = {GAS: [], LIQUID: []}
    for place in [place for place in places if rig.is_run(place)] or places:
        result, _ = rig.rate(place, {})
        area = np.pi / 4 * result.diameter**2
        flows[GAS].append(result.profile["velocity_gas"].iloc[0])
        flows[LIQUID].append(result.streams["liquid_inlet"]["mass_flow"] / area)
    return flows


def _misfit(found: Calibration) -> float:
    return sum(
        float(np.linalg.norm(found.after[key] - seen) / (np.linalg.norm(seen) or 1.0))
        for key, seen in found.observed.items()
    )


def fit_runs(case: Case, rig: Rig, keys: list[str]) -> tuple[Calibration, dict[int, str]]:
    """Find the values of these keys with which the rig's ratings best match its measurements.

    Also returns the state of each row, by its number, that the fitted model says cannot run.
    """
    data = rig.data
    starts = {key: _start(case, rig, key) for key in keys}
    parameters = [Parameter(key, x, *valid_range(case, key, x)) for key, x in starts.items()]
    scales = {key: _scale(rig, key) for key in data.measured if is_absolute(key)}
    at_start = rig.outside(starts)
    guess = _workable(rig, parameters, at_start)
    found = calibrate(rig.predict, parameters, data.observed, scales, guess)
    if any(case.get(key) is None for key in keys):  # A correlation differs from row to row.
        found = dataclasses.replace(found, before=rig.predict({}))
    if at_start:
        rows = listed_rows([data.rows[place] for place in at_start])
        data.notes.append(
            f"Before the fit the model cannot run {rows}. The statistics before it use the model's "
            "smooth continuation there, which is no prediction."
        )
    fitted = {key: estimate.value for key, estimate in found.parameters.items()}
    return found, {data.rows[place]: state for place, state in rig.outside(fitted).items()}


def _start(case: Case, rig: Rig, key: str) -> float:
    """The case's value, or else what the unit uses in its place in the first row."""
    if (given := case.get(key)) is not None:
        return float(given)
    (result, unit), (section, *middle, name) = rig.rate(0, {}), key.split(".")
    block: BlockData | None = unit
    known = result.conditions
    if section == "dust":
        block, known = None, {"cut_diameter": result.dust_cut_diameter}
    elif section == "adsorption":
        block = unit.adsorption[middle[0]] if middle[0] in case.adsorption else None
        known = result.coefficients.get(f"isotherm_{middle[0]}", {})
    elif section == "transfer" and case.has_key("transfer.solute") and unit.component(name) is None:
        solute = middle[-1] if middle else case.transfer.solute
        if name == "evaporation_coefficient":
            solute, name = "H2O", "overall_coefficient"
        block = dict(unit.transfer.items()).get(solute)
    if name in known and section not in ("gas", "liquid"):
        return float(known[name])
    if block is None or (variable := block.component(name)) is None:
        raise InputError(
            f"{key} has no value to start from: the case does not give it, and its models use no "
            "default for it. Give it in the case, or choose a model that uses it."
        )
    return float(np.mean([entry() for entry in variable.values()]))


def _scale(rig: Rig, key: str) -> float:
    """A share or a pH counts against 1, a temperature against its change, a duty its size."""
    places, seen = rig.data.taken(key), rig.data.observed[key]
    if key.endswith("_outlet_temperature"):
        inlet = f"{key.removesuffix('_outlet_temperature')}.temperature"
        if not rig.cases[0].has_key(inlet):
            return 1.0  # The other unit's key, which the first rating refuses.
        change = seen - [rig.cases[place].get(inlet) for place in places]
        return max(float(np.sqrt(np.mean(change**2))), 1.0)
    if is_share(key) or key.endswith("_ph"):
        return 1.0
    return float(np.sqrt(np.mean(seen**2))) or 1.0


def _workable(rig: Rig, parameters: list[Parameter], outside: dict[int, str]) -> dict[str, float]:
    """A change of one parameter that lets the model run the rows that the rig ran.

    Past flooding the results hardly follow the data, so a search from there can end anywhere.
    """
    starts = {parameter.name: parameter.start for parameter in parameters}
    for factor in (1.5, 1 / 1.5, 2.25, 1 / 2.25, 3.4, 5.0, 1 / 5.0, 10.0) if outside else ():
        for parameter in parameters:
            trial = starts | {parameter.name: parameter.start * factor}
            try:
                cured = not any(rig.state(place, trial) for place in reversed(outside))
                if cured and rig.predict(trial):
                    return trial
            except ContactorError:
                continue
    return starts
