"""Solve contactors through time, one step after another, with any equations around them."""

import dataclasses
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData

from ..errors import InputError, SolverError
from ..numerics.continuation import close_gaps
from ..numerics.newton import solve
from ..numerics.structure import Matching
from ..numerics.system import Mask, System
from ..numerics.time_steps import TimeStep, cut_into_steps
from ..numerics.timeline import Time, Timeline
from ..numerics.variables import temporarily
from .compiling import Compiler
from .first_point import guess_first_point
from .interface import Contactor
from .seeding import refuse_negative_results
from .specification import active_rows, free_inputs
from .steps import root_checks
from .window import violated_guard

_SYSTEMS_KEPT = 6  # an even mesh has up to three lengths of step, as Pyomo rounds the times


class Stepping:
    """Each step is compiled only if none like it has been, so that most cost a Newton solve.

    Args:
        timeline: that of a block which holds the units and `others`.
        others: the further equations to solve.
    """

    def __init__(
        self, timeline: Timeline, units: Sequence[Contactor], others: Sequence[ConstraintData] = ()
    ) -> None:
        self.timeline, self.units = timeline, units
        self._compiler = Compiler(units)
        built = [row for unit in units for row in active_rows(unit, unit.declared.built)]
        added = [row for unit in units for row in active_rows(unit, unit.declared.differences)]
        self.first, *self.steps = cut_into_steps(timeline, built, added, others)
        # A function of the user's may give another equation at each time.
        self._is_uniform = not any(unit.has_users_functions() for unit in units)
        self._compiled: dict[Hashable, _CompiledStep] = {}
        self._solved: set[int] = set()

    def solve_first(self) -> None:
        """Solve the first point, from the units' inlets alone if need be."""
        system = self._compile(self.first)
        self._check_square(system, self.first)
        is_near = all(unit.is_started for unit in self.units)
        self._add_checks(system, self.first)
        if not (is_near and solve(system, system.is_equality)):
            guess_first_point(self.timeline, self.units, self.first.others)
        self._solve(system, self.first)

    def solve_first_with(self, rows: Sequence[ConstraintData]) -> None:
        """Solve the first point again, under further equations."""
        step = dataclasses.replace(self.first, others=[*self.first.others, *rows])
        self._solve(self._compile(step), step)

    def advance(self) -> Iterator[float]:
        """Yields each time from the first on, once it is solved and the columns still run."""
        yield from self._checked(self.first)
        for step in self.steps:
            system, earlier = self._compiled_like(step).moved_to(step)
            with temporarily(fix=(v for v in earlier if id(v) in self._solved)):
                self._check_square(system, step)
                self._start_from_before(step)
                self._solve(system, step)
            yield from self._checked(step)
        for unit in self.units:
            refuse_negative_results(unit)
            unit.is_started = True

    def _compile(self, step: TimeStep) -> System:
        changing = [v for t in step.window for v in self.timeline.variables[t].values()]
        return self._compiler.compile([*step.uniform, *step.others], changing)

    def _compiled_like(self, step: TimeStep) -> "_CompiledStep":
        shape = step.shape(self.timeline) if self._is_uniform else step.start
        if shape not in self._compiled:
            if len(self._compiled) == _SYSTEMS_KEPT:
                del self._compiled[next(iter(self._compiled))]
            self._compiled[shape] = _CompiledStep(self.timeline, step, self._compile(step))
        return self._compiled[shape]

    def _start_from_before(self, step: TimeStep) -> None:
        before = self.timeline.variables[step.start]
        for t in step.times:
            for key, variable in self.timeline.variables[t].items():
                if not variable.fixed and key in before and id(before[key]) in self._solved:
                    variable.set_value(before[key].value, skip_validation=True)

    def _add_checks(self, system: System, step: TimeStep) -> None:
        system.checks = [check for unit in self.units for check in root_checks(unit, step.times)]

    def _solve(self, system: System, step: TimeStep) -> None:
        self._add_checks(system, step)
        if not close_gaps(system, system.is_equality):
            self._refuse_guards(step.times[-1])
            raise SolverError(
                f"No solution was found{self._when(step)}. Take shorter steps or make the change "
                "more gradual, and check that no variable has run into one of its bounds."
            )
        self._solved.update(id(v) for v in system.variables if not v.fixed)

    def _checked(self, step: TimeStep) -> Iterator[float]:
        for t in step.times:
            self._refuse_guards(t)
            yield t

    def _refuse_guards(self, t: float) -> None:
        for unit in self.units:
            if guard := violated_guard(unit, t):
                raise guard.error(f"{unit.name}: {guard.describe()}")

    def _check_square(self, system: System, step: TimeStep) -> None:
        rows = system.is_equality & system.movable()
        freedom = int(system.free(rows).sum() - rows.sum())
        if freedom:
            raise InputError(
                f"The model has {freedom} degrees of freedom{self._when(step)}. "
                + self._remedy(system, rows, freedom, step)
            )

    def _remedy(self, system: System, rows: Mask, freedom: int, step: TimeStep) -> str:
        if freedom < 0:
            return "Look for a variable that is both fixed and set by an equation or an Arc."
        pattern: dict[int, list[int]] = {}
        entries = rows[system.entry_rows] & system.unfixed()[system.entry_columns]
        for row, column in np.c_[system.entry_rows, system.entry_columns][entries].tolist():
            pattern.setdefault(row, []).append(id(system.variables[column]))
        free = {id(v): v for v in system.variables if not v.fixed}
        likely = [id(v) for v in self._likely_inputs(step) if id(v) in free]
        paired = Matching(pattern, last=likely).row_of
        names = [variable.name for key, variable in free.items() if key not in paired]
        listed = ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)
        if step.start is None and any("_accumulation" in name for name in names):
            listed += ', as the flowsheet\'s fix_initial_conditions("steady-state") does'
        return (
            f"Fix {listed}. What was fixed before time was discretized is fixed only at its ends."
        )

    def _likely_inputs(self, step: TimeStep) -> list[VarData]:
        """What users forget to fix, the likeliest last."""
        inputs = [v for unit in self.units for v in (*free_inputs(unit), unit.length)]
        first = self.timeline.variables[step.window[0]].items() if step.start is None else ()
        return [*inputs, *(v for (_, name, _), v in first if name.endswith("_accumulation"))]

    def _when(self, step: TimeStep) -> str:
        return self.units[0].declared.when.format(step.times[-1])


class _CompiledStep:
    """One step's system, with the place in time of each of its variables."""

    def __init__(self, timeline: Timeline, step: TimeStep, system: System) -> None:
        self._timeline, self._window, self._system = timeline, step.window, system
        self._places = [timeline.place(variable) for variable in system.variables]
        self._earlier = [k for k, (t, _) in enumerate(self._places) if t not in step.times]

    def moved_to(self, step: TimeStep) -> tuple[System, list[VarData]]:
        """The system of a like step, and those of its variables that are not of its own times."""
        pairs = zip(self._window, step.window, strict=True)
        tables: dict[Time, Any] = {own: self._timeline.variables[t] for own, t in pairs}
        variables = [
            tables[t][key] if t in tables else variable
            for variable, (t, key) in zip(self._system.variables, self._places, strict=True)
        ]
        return self._system.on(variables), [variables[k] for k in self._earlier]


def step_alone(unit: Contactor) -> None:
    """Solve one unit at all times, for its present inlets."""
    stepping = Stepping(Timeline(unit, unit.flowsheet().time), [unit])
    stepping.solve_first()
    for _ in stepping.advance():
        pass
