"""Solve equations that are not compiled, one small piece after another."""

from collections.abc import Iterable

from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from pyomo.core.expr.visitor import identify_variables
from pyomo.environ import Constraint, Var
from pyomo.util.calc_var_value import calculate_variable_from_constraint

from ..errors import ContactorError
from .interior_point import minimize
from .newton import solve
from .structure import Matching
from .system import System
from .variables import temporarily

EVALUATION_ERRORS = (ArithmeticError, ValueError, RuntimeError, TypeError, ContactorError)


def free_variables(constraint: ConstraintData) -> list[VarData]:
    return list(identify_variables(constraint.expr, include_fixed=False))


def settle(block: BlockData, held: Iterable[VarData] = ()) -> bool:
    """Solve a block's equations for its own free variables. False unless they determine them."""
    own = {id(v): v for v in block.component_data_objects(Var)}
    for variable in held:
        own.pop(id(variable), None)
    equations = (c for c in block.component_data_objects(Constraint, active=True) if c.equality)
    found = {c: [id(v) for v in free_variables(c) if id(v) in own] for c in equations}
    matching = Matching({equation: keys for equation, keys in found.items() if keys})
    if len(matching.row_of) < len(matching.pattern) or matching.undetermined():
        return False
    pieces = matching.pieces(list(matching.pattern))
    solved = [solve_piece([own[key] for key in keys], rows) for keys, rows in pieces]
    return all(solved)


def solve_piece(unknowns: list[VarData], equations: list[ConstraintData]) -> bool:
    """Solve as many equations as unknowns. All other variables stay as they are."""
    for unknown in (v for v in unknowns if v.value is None):
        unknown.set_value(1.0, skip_validation=True)
    if len(unknowns) == 1:
        before = unknowns[0].value
        try:
            calculate_variable_from_constraint(unknowns[0], equations[0], iterlim=50)
            return True
        except EVALUATION_ERRORS:
            unknowns[0].set_value(before, skip_validation=True)
    others = [v for equation in equations for v in free_variables(equation)]
    with temporarily(fix=others, free=unknowns):
        system = System(equations)
        # An interior-point solve copes with a start that is orders of magnitude off.
        return solve(system, system.is_equality) or minimize(system)
