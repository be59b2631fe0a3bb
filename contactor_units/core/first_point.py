"""Values to start the first point of a run from, with no guesses from the user."""

from collections.abc import Sequence

from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData

from ..numerics.sequential import free_variables, solve_piece
from ..numerics.structure import Matching
from ..numerics.timeline import Timeline
from ..numerics.variables import temporarily
from .interface import Contactor
from .startup import Startup
from .twin import Twin


def guess_first_point(
    timeline: Timeline, units: Sequence[Contactor], others: Sequence[ConstraintData]
) -> None:
    """Take each unit's steady state in turn, after what the other equations say of its feeds."""
    known: list[VarData] = []
    for unit in units:
        _solve_determined(others, known)
        known += _copy_steady_state(unit, timeline)
    _solve_determined(others, known)


def _solve_determined(rows: Sequence[ConstraintData], known: list[VarData]) -> None:
    with temporarily(fix=known):
        found = {row: free_variables(row) for row in rows}
    variables = {id(v): v for free in found.values() for v in free}
    matching = Matching({row: list(map(id, free)) for row, free in found.items()})
    for keys, equations in matching.pieces(matching.determining()):
        solve_piece([variables[key] for key in keys], equations)


def _copy_steady_state(unit: Contactor, timeline: Timeline) -> list[VarData]:
    """Returns the results that it has set."""
    twin = Twin(unit, times=[timeline.time.first()])
    steady = twin.unit
    steady.diameter.fix(unit.diameter.value)
    steady.height_variable.fix(unit.height_variable.value)
    Startup(steady).run(guarded=False)
    path, _, _ = timeline.place(unit.diameter)[1] or ("", "", None)
    source = Timeline(steady, steady.flowsheet().time, path)
    results, copied = set(map(id, unit.declared.unknowns)), []
    for t, variables in source.variables.items():
        for key, solved in variables.items():
            variable = timeline.variables[t].get(key)
            if variable is not None and id(variable) in results and not variable.fixed:
                variable.set_value(solved.value, skip_validation=True)
                copied.append(variable)
    return copied
