"""Solve a unit from its inlets alone, or say why no column can run that way.

A cold start solves the column with nothing transferred, turns transfer and pressure drop up to
their full size, and then moves to the user's geometry and to any fixed results. Each step
starts on the last solution, which keeps the solve on the physical branch.
"""

from pyomo.environ import Var

from ..numerics.newton import solve
from ..numerics.system import System
from ..numerics.variables import restored_on_failure, temporarily
from .cold_start import ColdStart
from .compiling import compile_units
from .explaining import explain_guard, explain_no_start, explain_stall, explain_unreached
from .interface import Contactor
from .seeding import refuse_negative_results
from .specification import Specification, check_values, own_constraints, read_specification
from .window import violated_guard


class Startup:
    """Brings one unit to a solution. Fixed flags never change, nor values if it fails.

    A caller that changes only values between runs gives the `specification`, and saves its reading.
    """

    def __init__(
        self,
        unit: Contactor,
        system: System | None = None,
        specification: Specification | None = None,
    ) -> None:
        self.unit, self._given = unit, specification
        self.system = system or compile_units([unit])
        self.rows = self.system.rows(own_constraints(unit)) & self.system.is_equality
        self.variables = list(unit.component_data_objects(Var))

    def run(self, guarded: bool = True) -> None:
        """Solve the unit. Unless `guarded`, a solution outside the operating window will do."""
        check_values(self.unit)
        self.specification = self._given or read_specification(self.unit)
        with restored_on_failure(self.variables) as before:
            if not self._warm(guarded):
                before.restore()
                self._cold(guarded)
            refuse_negative_results(self.unit)
        self.unit.is_started = True

    def is_solved(self) -> bool:
        return self.system.error(self.rows) < 1e-4

    def _warm(self, guarded: bool) -> bool:
        with temporarily(fix=self.specification.held):
            near = self.unit.is_started or self.is_solved()
            solved = near and solve(self.system, self.rows)
        return solved and not (guarded and violated_guard(self.unit))

    def _cold(self, guarded: bool) -> None:
        unit, spec = self.unit, self.specification
        start = ColdStart(unit, self.system, self.rows)
        targets = [(v, v.value) for v in spec.targets]
        with temporarily(fix=spec.held + spec.released, free=spec.targets):
            _reach_geometry(start)
            if not targets:
                _check_window(start, guarded)
                return
        with temporarily(fix=spec.held):
            if not start.move(targets):
                explain_unreached(targets, spec.released)
        if guarded and (guard := violated_guard(unit)):
            if start.free_diameter:
                raise guard.error(guard.describe())
            start.given = [(v, v.value) for v in (unit.diameter, unit.height_variable)]
            with temporarily(fix=spec.held + spec.released, free=spec.targets):
                explain_guard(start, guard)


def _reach_geometry(start: ColdStart) -> None:
    if start.at_given_diameter():
        return
    if not start.as_wide_column():
        explain_no_start(start)
    # The sharp front of a deep adsorber advances by one element at a time.
    if not start.move(start.given, attempts=300):
        explain_stall(start)


def _check_window(start: ColdStart, guarded: bool) -> None:
    guard = violated_guard(start.unit)
    if guard is not None and guard.follows_diameter and start.free_diameter:
        start.find_working_diameter(guard)
        guard = violated_guard(start.unit)
    if guard is not None and guarded:
        explain_guard(start, guard)
