"""Compile units for the numerics, with their bounds turned into rows where a search needs that.

A start must be free to pass through a flooded column, or one that breaks a bound of the user's,
to find by how much. So a compiled unit has neither kind of bound, and they are checked as rows.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from pyomo.core.expr.visitor import identify_variables
from pyomo.environ import ConcreteModel, Constraint, NonNegativeIntegers, Var, value

from ..correlations.maths import Value
from ..errors import InputError, LimitConflictError
from ..numerics.reduced_space import Group
from ..numerics.system import Bounds, System
from ..properties.state import StateData
from .equations import POSITIVE
from .interface import Contactor
from .specification import check_values, own_constraints
from .steps import root_checks

_LIMIT_SCALE = 100.0
_HOLDS = 1e-5  # the relative violation up to which a constraint of the user's holds


def compile_units(
    units: Sequence[Contactor],
    others: Iterable[ConstraintData] = (),
    parameters: Iterable[VarData] = (),
    objective: Value | None = None,
) -> System:
    """The units' equations and `others`, with all that starting and sizing will vary."""
    own = (row for unit in units for row in own_constraints(unit))
    system = Compiler(units).compile([*own, *others], parameters, objective)
    system.checks = [check for unit in units for check in root_checks(unit)]
    return system


class Compiler:
    """Reads once how the units' variables are to be treated, for any number of systems."""

    def __init__(self, units: Sequence[Contactor]) -> None:
        self._varied: list[VarData] = []
        self._positive: list[VarData] = []
        self._logarithms: list[VarData] = []
        self._bounds: list[tuple[VarData, Bounds]] = []
        self._limits: list[ConstraintData] = []
        for unit in units:
            check_values(unit)
            self._add(unit)

    def _add(self, unit: Contactor) -> None:
        declared = unit.declared
        self._varied += [unit.homotopy, *unit.design_variables()]
        self._varied += [v for v in declared.unknowns if v.fixed]
        self._bounds += [(v, POSITIVE) for v in declared.small_flows]
        self._bounds += [(v, wider) for v, wider, _ in _changed_bounds(unit)]
        self._bounds += [(v, (None, None)) for g in declared.guards for v in g.variable.values()]
        self._positive += [v for q in declared.logarithms if q.ctype is Var for v in q.values()]
        logarithms = (s.variable for s in declared.steps if s.model or s.quantity is not None)
        self._logarithms += [v for logarithm in logarithms for v in logarithm.values()]
        self._limits += [row for limit in unit.limits.values() for row in limit.constraint.values()]

    def compile(
        self,
        rows: Sequence[ConstraintData],
        parameters: Iterable[VarData] = (),
        objective: Value | None = None,
    ) -> System:
        varied = [*parameters, *self._varied]
        system = System(rows, varied, objective, self._bounds, self._positive, self._logarithms)
        states = {v.parent_block() for v in system.variables}
        ours = (state for state in states if isinstance(state, StateData))
        system.is_logarithm |= system.columns(v for state in ours for v in state.logarithms())
        # A limit is relative already. By its largest term, a trace could be missed many times over.
        system.largest_scale[system.rows(self._limits)] = _LIMIT_SCALE
        refuse_discrete(v for v in system.variables if not v.fixed)
        return system


class BoundRows:
    """Bounds as constraints, which belong to no model of the user's.

    Attributes:
        labels: each row, with its description in words.
    """

    def __init__(self) -> None:
        self._holder = ConcreteModel()
        self._holder.rows = Constraint(NonNegativeIntegers)
        self.labels: dict[ConstraintData, str] = {}

    def add(self, variable: VarData, bounds: Bounds) -> None:
        low, high = bounds
        for bound, words in ((low, "at least"), (high, "at most")):
            if bound is not None:
                key = len(self.labels)
                is_low = words == "at least"
                self._holder.rows[key] = (
                    (bound, variable, None) if is_low else (None, variable, bound)
                )
                self.labels[self._holder.rows[key]] = f"{variable.name} {words} {bound:.6g}"

    def add_users(self, unit: Contactor) -> None:
        """The bounds that the user has tightened on the unit's variables."""
        for variable, _, tighter in _changed_bounds(unit):
            self.add(variable, tighter)

    def add_guards(self, unit: Contactor) -> None:
        """The unit's operating window, a hair inside its edges."""
        for guard in unit.declared.guards:
            limit = guard.limit * (1 - 1e-4 * guard.side * guard.follows_diameter)
            for variable in guard.variable.values():
                self.add(variable, (None, limit) if guard.side > 0 else (limit, None))

    def describe(self, row: ConstraintData) -> str:
        return (
            f"the bound {self.labels[row]}" if row in self.labels else f"the constraint {row.name}"
        )

    def name(self, row: ConstraintData) -> str:
        return str(row.body.name if row in self.labels else row.name)

    def violated(self, constraints: Sequence[ConstraintData] = ()) -> list[ConstraintData]:
        """Those of these constraints and of the bounds that do not hold at the model's values."""
        rows = [*constraints, *self.labels]
        variables = [v for row in rows for v in identify_variables(row.expr)]
        if not variables:
            return []
        system = System(rows, variables)
        violations = zip(system.constraints, system.violations(), strict=True)
        return [row for row, violation in violations if violation > _HOLDS]

    def refuse_violated(self, constraints: Sequence[ConstraintData], remedy: str) -> None:
        if violated := self.violated(constraints):
            found = [f"{self.describe(row)} (with {value(row.body):.6g})" for row in violated]
            more = f", and {len(found) - 3} more" if len(found) > 3 else ""
            raise LimitConflictError(
                f"The solved column breaks {' and '.join(found[:3])}{more}. {remedy}",
                map(self.name, violated),
            )


def refuse_discrete(variables: Iterable[VarData]) -> None:
    for variable in variables:
        if not variable.is_continuous():
            raise InputError(
                f"{variable.name} is an integer variable, and only continuous ones can be solved "
                "for here. Fix it at each of its values in turn, or use a MINLP solver."
            )


def inequality_group(system: System, row: int) -> Group:
    """One inequality, measured against its bound, or against its largest term if that is zero."""
    bound = min(abs(system.row_lower[row]), abs(system.row_upper[row]))
    return Group(np.array([row]), float(bound or system.scales(system.read()).row[row]))


def _changed_bounds(unit: Contactor) -> list[tuple[VarData, Bounds, Bounds]]:
    """Each variable whose bounds the user has set, with the widest ones and the tightened ones."""
    found = []
    for variable, *declared in unit.declared.bounds:
        if variable.lower is declared[0] and variable.upper is declared[1]:
            continue
        wider, tighter = [], []
        for side, old, new in zip((-1, 1), declared, variable.bounds, strict=True):
            old = None if old is None else value(old)
            is_tighter = new is not None and side * new < side * (
                side * math.inf if old is None else old
            )
            wider.append(old if is_tighter else new)
            tighter.append(new if is_tighter else None)
        found.append((variable, (wider[0], wider[1]), (tighter[0], tighter[1])))
    return found
