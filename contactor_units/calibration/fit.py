"""Calibrate a case on rig data."""

import os
from collections.abc import Sequence

from ..cases.case import Case, load_case
from ..cases.edits import rivals
from ..errors import InputError
from ..files.runs import listed_rows
from ..files.tables import Table
from ..reporting.progress import counting
from .calibrate import Calibration, Estimate
from .data import Data, RigData, data_table, read_rig_data
from .isotherm import Isotherm, choose_adsorbate
from .isotherm_data import is_isotherm, read_equilibria
from .keys import LAYERS, spell_parameters
from .reference_flows import missing_references
from .result import Fit

__all__ = ["Fit", "fit"]


def fit(
    case: Case | str | os.PathLike[str],
    data: Data,
    parameters: str | Sequence[str] = (),
    *,
    sheet: str | int | None = None,
    progress: bool = True,
) -> Fit:
    """Fit numeric keys of a case to steady runs, to a tracer test, or to an isotherm's data.

    Args:
        case: the rig, with its geometry.
        data: a CSV, TSV or xlsx file, or a DataFrame. A column is headed by a case key (a
            condition of that row) or a result key (a measurement), with its unit in brackets.
            A tracer test has `time` and `tracer_fraction`, and an isotherm has `temperature`,
            `partial_pressure` and `loading`.
        parameters: dotted keys, or their last parts where those are unambiguous. For an isotherm
            the default is its usual coefficients, whose values in the case may be rough.
        sheet: which sheet of a workbook to read.
        progress: whether to count the ratings on standard error, on a terminal or in a notebook.

    Raises:
        InputError: a key, a header or a cell is wrong.
        SolverError: the fit did not converge.
    """
    case = case if isinstance(case, Case) else load_case(case)
    table = data_table(data, sheet)
    names = [parameters] if isinstance(parameters, str) else [str(name) for name in parameters]
    if is_isotherm(table):
        return _to_isotherm(case, table, names)
    rig = read_rig_data(case, table)
    keys = spell_parameters(case, names, is_tracer=rig.time is not None)
    _check_not_conditions(keys, rig)
    return (_to_runs if rig.time is None else _to_tracer)(case, rig, keys, progress)


def _check_not_conditions(keys: dict[str, str], data: RigData) -> None:
    given = {key for conditions in data.conditions for key in conditions}
    for name, key in keys.items():
        if column := min(given.intersection(rivals(key)), default=None):
            raise InputError(f"{name} cannot be fitted: the column {column} sets it. Drop one.")


def _to_runs(case: Case, data: RigData, keys: dict[str, str], progress: bool) -> Fit:
    cases = [data.case_at(case, place) for place in range(len(data.rows))]
    from .rig import Rig  # IDAES loads only once the input is sound.
    from .runs import fit_following_flows, fit_runs

    with counting("fit", "ratings", progress) as advance:
        rig, fitted = Rig(cases, data, advance), list(keys.values())
        if missing := missing_references(case, fitted):
            case, found, outside = fit_following_flows(case, rig, fitted, missing)
        else:
            found, outside = fit_runs(case, rig, fitted)
    return _finished(case, data, keys, found, found, outside)


def _to_isotherm(case: Case, table: Table, names: list[str]) -> Fit:
    adsorbate = choose_adsorbate(case, table, names)
    points = read_equilibria(table, adsorbate)
    isotherm = Isotherm(case, adsorbate, points)
    keys = isotherm.spell(names)
    found, design, held = isotherm.fit(list(keys.values()))
    return _finished(case.with_values(held), points.data, keys, found, design, {})


def _to_tracer(case: Case, data: RigData, keys: dict[str, str], progress: bool) -> Fit:
    run = data.case_at(case, 0)
    from .tracer import fit_tracer

    with counting("fit", "numbers of compartments", progress) as advance:
        found, design = fit_tracer(run, data, list(keys.values()), advance)
    layers = design.parameters.get(LAYERS)
    taken = f"{LAYERS} = {layers.value:.4g}" if layers else "nothing"
    data.notes.append(f"A calibrated case takes {taken} from this fit; the times have no case key.")
    return _finished(case, data, keys, found, design, {})


def _finished(
    case: Case,
    data: RigData,
    keys: dict[str, str],
    found: Calibration,
    design: Calibration,
    outside: dict[int, str],
) -> Fit:
    """It shows what was `found`, and a calibrated case takes the values of `design`."""
    values = {
        key: float(f"{estimate.value:.8g}")
        for key, estimate in design.parameters.items()
        if estimate.low is not None or _has_moved(found.parameters[key])
    }
    warnings = [*found.warnings, *_outside_warnings(outside)]
    if unsure := " and ".join(key for key in values if key not in design.determined):
        warnings.append(
            f"A calibrated case holds {unsure} with no covariance, so sizing would take as certain "
            "what the data leave open. Do not design on it."
        )
    return Fit(warnings, outside, case, data, keys, found, design, values)


def _has_moved(estimate: Estimate) -> bool:
    """A parameter that the data did not move keeps its default, which is not a measured value."""
    return abs(estimate.value - estimate.start) > 1e-9 * abs(estimate.start)


def _outside_warnings(outside: dict[int, str]) -> list[str]:
    return [
        f"The calibrated model calls {listed_rows([r for r in outside if outside[r] == state])} "
        f"{state}, so its values there are no prediction, and they bias the fit. If the rig ran "
        "there, fit a parameter that moves that limit too; if not, remove those rows."
        for state in dict.fromkeys(outside.values())
    ]
