"""From a unit's inlets alone to a solution, along a path of easier problems."""

import numpy as np
from pyomo.core.base.var import VarData

from ..numerics.continuation import close_gaps, follow
from ..numerics.system import System
from ..numerics.variables import temporarily
from .declarations import Guard
from .guessing import closeness_to_flooding, guess_diameter, guess_height
from .interface import Contactor
from .seeding import seed_states
from .steps import evaluate_steps
from .window import refuse_floating, violated_guard

Targets = list[tuple[VarData, float]]

_WIDE = 0.5  # closeness to flooding of the first diameter; a gas that heats up needs the room


class ColdStart:
    """With no transfer every state equals its inlet. Transfer is then turned up step by step.

    Attributes:
        given: the dimensions that the user has fixed, with their values.
    """

    def __init__(self, unit: Contactor, system: System, rows: np.ndarray) -> None:
        self.unit, self.system, self.rows = unit, system, rows
        self.height = unit.height_variable
        self.given: Targets = [(v, v.value) for v in (unit.diameter, self.height) if v.fixed]
        self.free_diameter = not unit.diameter.fixed
        self.free_height = not self.height.fixed

    @property
    def given_height(self) -> Targets:
        return [(v, number) for v, number in self.given if v is self.height]

    def seed(self) -> None:
        self.unit.homotopy.set_value(0.0)
        seed_states(self.unit)
        evaluate_steps(self.unit)
        refuse_floating(self.unit)

    def at_given_diameter(self) -> bool:
        if self.free_diameter:
            return False
        self.seed()
        if self.free_height:
            guess_height(self.unit)
        return closeness_to_flooding(self.unit) < 1.4 and self._turn_up()

    def as_wide_column(self) -> bool:
        """Solve a wide, short column. A fast reaction may need a wider and shorter one."""
        for attempt in range(2):
            self.seed()
            guess_diameter(self.unit, _WIDE / 3**attempt)
            guess_height(self.unit)
            height = min([self.height.value, *(number for _, number in self.given_height)])
            self.height.set_value(height / 10**attempt)
            evaluate_steps(self.unit)
            if self._turn_up():
                return True
        return False

    def move(self, targets: Targets, attempts: int = 80) -> bool:
        return follow(self.system, self.rows, targets, attempts)

    def _turn_up(self) -> bool:
        started = close_gaps(self.system, self.rows, attempts=10)
        return started and self.move([(self.unit.homotopy, 1.0)])

    def find_working_diameter(self, guard: Guard | None) -> bool:
        """Move the diameter until the guard is comfortable, or at least until none is passed."""
        margins = (1.0, 1.0, 0.5, 0.1, 0.02, 0.02)
        for margin in margins:
            if guard is None:
                break
            alike = [g for g in self.unit.declared.guards if g.template == guard.template]
            aim = guard.limit + margin * (self._comfortable(guard) - guard.limit)
            for _ in range(3):  # the worst place can move
                worst = max(alike, key=Guard.ratio).worst()
                with temporarily(fix=[worst], free=[self.unit.diameter]):
                    if abs(worst.value / aim - 1) < 1e-4 or not self.move([(worst, aim)]):
                        break
            guard = violated_guard(self.unit)
        return guard is None

    def _comfortable(self, guard: Guard) -> float:
        limit = self.unit.limits["flood_fraction"].bound.value
        is_flooding = guard.template == self.unit.declared.guards[0].template
        return float(limit if is_flooding and limit else guard.comfortable)
