"""Solve a unit from its inlets alone, or say why no column can run that way.

A cold start solves the column with nothing transferred, turns transfer and pressure drop up to
their full size, and then moves to the user's geometry and to any fixed results. Each step
starts on the last solution, which keeps the solve on the physical branch.
"""

from typing import Any, NoReturn

from pyomo.environ import Var

from ..errors import ImpossibleStateError, InfeasibleError, SolverError
from ..numerics.continuation import close_gaps, follow
from ..numerics.newton import solve
from ..numerics.system import System
from ..numerics.variables import restored_on_failure, temporarily
from .compiling import compile_units
from .guessing import crowding, guess_diameter, guess_height
from .seeding import refuse_negative_results, seed_states
from .specification import check_values, own_constraints, read_specification, refuse_state_at_bound
from .steps import evaluate_steps
from .window import Guard, refuse_dry_column, refuse_floating, violated_guard

_ROOMY = 0.5  # crowding of the starting diameter; a gas that heats up needs the room


class Startup:
    """Brings one unit to a solution. Fixed flags never change, nor values if it fails."""

    def __init__(self, unit: Any, system: System | None = None) -> None:
        self.unit = unit
        self.system = system or compile_units([unit])
        self.rows = self.system.rows(own_constraints(unit)) & self.system.is_equality
        self.height = unit.component(unit._height_name)
        self.variables = list(unit.component_data_objects(Var))

    def run(self, guarded: bool = True) -> None:
        """Solve the unit. Unless `guarded`, a solution outside the operating window will do."""
        check_values(self.unit)
        self.specification = read_specification(self.unit)
        with restored_on_failure(self.variables) as before:
            if not self._warm(guarded):
                before.restore()
                self._cold(guarded)
            refuse_negative_results(self.unit)
        self.unit._started = True

    def is_solved(self) -> bool:
        return self.system.error(self.rows) < 1e-4

    def _warm(self, guarded: bool) -> bool:
        with temporarily(fix=self.specification.held):
            near = self.unit._started or self.is_solved()
            solved = near and solve(self.system, self.rows)
        return solved and not (guarded and violated_guard(self.unit))

    def _cold(self, guarded: bool) -> None:
        unit, spec = self.unit, self.specification
        targets = [(v, v.value) for v in spec.targets]
        self.given = [(v, v.value) for v in (unit.diameter, self.height) if v.fixed]
        self.free_diameter = not unit.diameter.fixed
        self.free_height = not self.height.fixed
        with temporarily(fix=spec.held + spec.released, free=spec.targets):
            if not (self._start_in_place() or (self._start_roomy() and self._move(self.given))):
                self._explain_stall()
            if not targets:
                self._check_window(guarded)
                return
        with temporarily(fix=spec.held):
            if not self._move(targets):
                self._explain_unreached(targets)
        if guarded and (guard := violated_guard(unit)):
            if self.free_diameter:
                raise guard.error(guard.describe())
            self.given = [(v, v.value) for v in (unit.diameter, self.height)]
            with temporarily(fix=spec.held + spec.released, free=spec.targets):
                self._refuse(guard, "")

    def _seed(self) -> None:
        self.unit.homotopy.set_value(0.0)
        seed_states(self.unit)
        evaluate_steps(self.unit)
        refuse_floating(self.unit)

    def _start_in_place(self) -> bool:
        if self.free_diameter:
            return False
        self._seed()
        if self.free_height:
            guess_height(self.unit)
        return crowding(self.unit) < 1.4 and self._turn_up()

    def _start_roomy(self, attempts: int = 2) -> bool:
        """Solve a wide, short column; a wider and shorter one if that fails."""
        for attempt in range(attempts):
            self._seed()
            guess_diameter(self.unit, _ROOMY / 3**attempt)
            guess_height(self.unit)
            limit = min([number for v, number in self.given if v is self.height], default=1e9)
            self.height.set_value(min(self.height.value, limit) / 10**attempt)
            evaluate_steps(self.unit)
            if self._turn_up():
                return True
        refuse_state_at_bound(self.unit)
        refuse_dry_column(self.unit)
        self._seed()
        refuse_negative_results(self.unit)
        raise SolverError(
            f"{self.unit.name} did not converge, even as a wide and short column. Check that the "
            f"property packages hold at all temperatures between the two inlets.{self._ignition()}"
        )

    def _turn_up(self) -> bool:
        started = close_gaps(self.system, self.rows, attempts=10)
        return started and self._move([(self.unit.homotopy, 1.0)])

    def _move(self, targets: list[tuple[Any, float]]) -> bool:
        return follow(self.system, self.rows, targets)

    def _check_window(self, guarded: bool) -> None:
        guard = violated_guard(self.unit)
        if guard is not None and guard.follows_diameter and self.free_diameter:
            self._find_working_diameter(guard)
            guard = violated_guard(self.unit)
        if guard is not None and guarded:
            self._refuse(guard, "")

    def _explain_stall(self) -> NoReturn:
        """The path to the user's geometry ended early. Judge the rest on the profile reached."""
        unit = self.unit
        lost = max(
            unit.pressure_drop[t].value
            / unit._phases["gas"].get(unit._inlet("gas", t), "pressure")()
            for t in unit.flowsheet().time
        )
        for variable, number in self.given:
            variable.set_value(number)
        if lost > 0.3:  # that profile is no guide, so judge by the feeds
            self._seed()
        evaluate_steps(unit, uniform=False)
        if (guard := violated_guard(unit)) is not None and guard.side > 0:
            self._refuse(guard, " These figures are estimates, as the column has no solution.")
        refuse_state_at_bound(unit)
        refuse_dry_column(unit)
        if lost > 0.3:
            raise ImpossibleStateError(
                f"The pressure drop would use up the gas's inlet pressure: it takes {lost:.0%} of "
                "it in a column that is still wider or shorter. Widen or shorten the column."
            )
        raise SolverError(
            f"{unit.name} converged as a wide, short column but not at its own size."
            + self._ignition()
        )

    def _ignition(self) -> str:
        text = " A reaction that ignites has no steady state near the cold one: cool or dilute it."
        return text if self.unit._reacts else ""

    def _explain_unreached(self, targets: list[tuple[Any, float]]) -> NoReturn:
        reached = "; ".join(f"{v.name} = {v.value:.5g} for {wanted:.5g}" for v, wanted in targets)
        moved = ", ".join(f"{v.name} = {v.value:.4g}" for v in self.specification.released)
        raise InfeasibleError(
            f"The fixed results cannot be reached. The nearest is {reached}, with {moved}."
        )

    def _refuse(self, guard: Guard, remark: str) -> NoReturn:
        message, diameter = guard.describe() + remark, None
        if not guard.follows_diameter:
            raise guard.error(message)
        if self.unit.kind == "tbc":
            self.unit.headroom.set_value(max(self.unit.headroom.value, 0.2))
        given_height = [(v, number) for v, number in self.given if v is self.height]
        try:
            started = self._start_roomy() and self._move(given_height)
        except SolverError:
            started = False
        if started and self._find_working_diameter(guard):
            diameter = self.unit.diameter.value
            flood = max(v.value for v in self.unit.flood_fraction.values())
            message += (
                f" At these flows a diameter of {diameter:.3g} m would work "
                f"(flood fraction {flood:.2f})."
            )
        else:
            message += " No working diameter was found: change the packing, the flows or the model."
        raise guard.error(message, diameter)

    def _find_working_diameter(self, guard: Guard | None) -> bool:
        """Move the diameter until the guard is comfortable, or at least until none is passed."""
        margins = (1.0, 1.0, 0.5, 0.1, 0.02, 0.02)
        for margin in margins:
            if guard is None:
                break
            alike = [g for g in self.unit._ledger.guards if g.template == guard.template]
            aim = guard.limit + margin * (self._comfortable(guard) - guard.limit)
            for _ in range(3):  # the worst place can move
                worst = max(alike, key=Guard.ratio).worst()
                with temporarily(fix=[worst], free=[self.unit.diameter]):
                    if abs(worst.value / aim - 1) < 1e-4 or not self._move([(worst, aim)]):
                        break
            guard = violated_guard(self.unit)
        return guard is None

    def _comfortable(self, guard: Guard) -> float:
        limit = self.unit.limits["flood_fraction"].bound.value
        is_flooding = guard.template == self.unit._ledger.guards[0].template
        return float(limit if is_flooding and limit else guard.comfortable)
