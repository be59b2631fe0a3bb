"""Hand a compiled system's problem to any solver that Pyomo knows."""

from typing import Any

import numpy as np
from pyomo.environ import (
    ConcreteModel,
    ConstraintList,
    Objective,
    Reference,
    Suffix,
    check_optimal_termination,
)

from .system import System
from .variables import Snapshot


def minimize_with(solver: Any, system: System) -> bool:
    """Like `interior_point.minimize`. The solver is offered the system's scaling factors."""
    x = system.read()
    scales, movable = system.scales(x), np.flatnonzero(system.movable())
    model = ConcreteModel()
    model.variables = Reference(system.variables)
    model.rows = ConstraintList()
    model.objective = Objective(expr=system.objective / (abs(system.nl.objective(x)) or 1.0))
    model.scaling_factor = factors = Suffix(direction=Suffix.EXPORT)
    for row in movable:
        constraint = system.constraints[row]
        if system.is_equality[row] and not constraint.equality:  # it is pinned
            bound = constraint.ub if constraint.lb is None else constraint.lb
            factors[model.rows.add(constraint.body == bound)] = 1 / scales.row[row]
        else:
            factors[model.rows.add(constraint.expr)] = 1 / scales.row[row]
    for column in np.flatnonzero(system.unfixed()):
        factors[system.variables[column]] = 1 / scales.variable[column]
    start = Snapshot(system.variables)
    is_solved = bool(check_optimal_termination(solver.solve(model)))
    if not is_solved:
        start.restore()
    return is_solved
