"""Step a whole flowsheet through time."""

import math
import re
import warnings
from collections.abc import Sequence

import pandas as pd
from pyomo.common.gc_manager import PauseGC
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData

from ..core.compiling import BoundRows, refuse_discrete
from ..core.interface import Contactor
from ..core.limits import passed_limits, requirements
from ..core.reading import read_result
from ..core.stepping import Stepping
from ..core.surroundings import Surroundings, outside_inputs
from ..core.time_points import require_discretized, runs_in_time
from ..errors import ContactorError, InputError, SolverError, suggest
from ..numerics.sequential import solve_piece
from ..numerics.time_steps import find_totals
from ..numerics.timeline import Timeline
from ..properties.data import REFERENCE_TEMPERATURE
from ..reporting.progress import counting
from .starts import start_unloaded
from .trajectory import trajectory

_STARTS = ("given", "unloaded", "cold")
_FIGURES = re.compile(r"-?\d[\d.]*(e[+-]?\d+)?")


def simulate(
    model: BlockData,
    start: str = "given",
    *,
    start_temperature: float | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Solve a dynamic flowsheet one time step after another, with its stock units and controllers.

    Time must be discretized, and every input fixed at every time. No initialization is needed,
    except for guesses of the streams that return in a recycle.

    Args:
        start: "given" takes the model's own initial conditions. With "unloaded", the solids or the
            liquid in each contactor are at first as they are fed. With "cold" they and the packing
            are also at `start_temperature`, in K, which is 25 °C unless given.
        progress: whether to show a progress bar.

    Returns:
        A row for each time, and a column for each stream variable and each result, by its name in
        the model. `attrs` holds the "units", "warnings" and "assumptions". The model is left
        solved.

    Raises:
        OperatingError: a column floods or stops fluidizing. This and any other error of a run has
            the rows up to then as its `trajectory`.
    """
    temperature = _start_temperature(start, start_temperature)
    with PauseGC():  # a run leaves little garbage, and each search walks the whole model
        return _run(_surroundings(model), start, temperature, progress)


def _run(
    around: Surroundings, start: str, temperature: float | None, progress: bool
) -> pd.DataFrame:
    model = around.scope
    timeline = Timeline(model, around.units[0].flowsheet().time)
    equations = [row for row in around.constraints if row.equality]
    totals = find_totals(timeline, equations, _timeless_variables(around.units))
    later = {row for _, row in totals}
    times: list[float] = []
    try:
        stepping = Stepping(timeline, around.units, [row for row in equations if row not in later])
        with counting("Simulating", "times", progress, len(timeline.time)) as count:
            if start == "given":
                stepping.solve_first()
            else:
                start_unloaded(stepping, temperature)
            for t in stepping.advance():
                times.append(t)
                count()
        for variable, row in totals:
            if not solve_piece([variable], [row]):
                raise SolverError(f"{row.name} has no solution at the end of the run.")
        notes = _notes(around)
    except ContactorError as error:
        vars(error)["trajectory"] = trajectory(model, around.units, times)
        raise
    table = trajectory(model, around.units, times)
    table.attrs |= notes
    return table


def _start_temperature(start: str, given: float | None) -> float | None:
    if start not in _STARTS:
        raise InputError(f"There is no start {start!r}. {suggest(str(start), _STARTS)}")
    if given is None:
        return REFERENCE_TEMPERATURE if start == "cold" else None
    if start != "cold" or not (isinstance(given, int | float) and 150 < given < math.inf):
        raise InputError(f'start_temperature goes with start="cold", and is in K; it is {given!r}.')
    return given


def _surroundings(model: BlockData) -> Surroundings:
    if not isinstance(model, BlockData):
        raise InputError(f"simulate takes a Pyomo model or a flowsheet, not {model!r}.")
    around = Surroundings(model)
    if not around.units:
        raise InputError(f"{model.name} holds no contactor.")
    for unit in around.units:
        if not runs_in_time(unit):
            raise InputError(f"{unit.name} is in a steady flowsheet. Give that dynamic=True.")
        if unit.flowsheet().time is not around.units[0].flowsheet().time:
            raise InputError("The contactors have different times. Simulate each flowsheet alone.")
        require_discretized(unit)
    around.refuse_unsupported(None)
    around.refuse_unexpanded(v for unit in around.units for v in unit.inlet_variables())
    refuse_discrete(v for found in around.variables.values() for v in found if not v.fixed)
    return around


def _timeless_variables(units: Sequence[Contactor]) -> set[int]:
    own = (v for unit in units for v, *_ in unit.declared.bounds if not v.fixed)
    return {id(v) for v in (*own, *(v for unit in units for v in outside_inputs(unit)))}


def _warnings(unit: Contactor, near_flooding: list[str]) -> list[str]:
    """Adds those of the start and the end, such as dew in a cold bed. Each kind is given once."""
    found = {_FIGURES.sub("", text): text for text in near_flooding}
    for t in (unit.flowsheet().time.first(), unit.flowsheet().time.last()):
        when = unit.declared.when.format(t).replace(" at", "At")
        for text in read_result(unit, t).warnings:
            found.setdefault(_FIGURES.sub("", text), f"{when}: {text}")
    return list(found.values())


def _notes(around: Surroundings) -> dict[str, list[str]]:
    """What each contactor's results say, and which limits and constraints were not kept."""
    bounds = BoundRows()
    notes: dict[str, list[str]] = {"warnings": [], "assumptions": []}
    broken = []
    for unit in around.units:
        result = read_result(unit)
        notes["warnings"] += [f"{unit.name}: {text}" for text in _warnings(unit, result.warnings)]
        notes["assumptions"] += [f"{unit.name}: {text}" for text in result.assumptions]
        bounds.add_users(unit)
        if any(block.active for block in unit.limits.values()):
            broken += [f"{unit.name}: {text}" for text in passed_limits(requirements(unit))]
    # A run has nothing to move, so it can only check an inequality, or an equation of fixed values.
    unsolved: list[ConstraintData] = [
        row
        for row, variables in around.variables.items()
        if not row.equality or all(v.fixed for v in variables)
    ]
    if violated := bounds.violated(unsolved):
        more = f", and {len(violated) - 1} more" * (len(violated) > 1)
        broken.append(f"The run breaks {bounds.describe(violated[0])}{more}.")
    for text in broken:
        warnings.warn(text, stacklevel=4)
    notes["warnings"] = list(dict.fromkeys([*broken, *notes["warnings"]]))
    return notes
