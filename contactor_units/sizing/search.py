"""Find the optimum of a compiled sizing problem, from a point where its equations hold."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pyomo.core.base.var import VarData

from ..core.interface import Contactor
from ..core.specification import free_geometry
from ..errors import SolverError
from ..numerics.active_set import ActiveSet, Binding
from ..numerics.external import minimize_with
from ..numerics.interior_point import minimize
from ..numerics.reduced_space import Group, Nearest, ReducedSpace
from ..numerics.system import System
from ..numerics.variables import Snapshot, temporarily
from .objectives import Goals
from .requirements import ActiveLimit, Requirement

_RESTING = -1e-5  # the relative excess from which a design rests on a row


class NoDesign(Exception):
    """No point meets all requirements. The model stands at the `nearest`, if one was found."""

    def __init__(self, nearest: Nearest | None) -> None:
        self.nearest = nearest


@dataclass
class Optimum:
    """`pins` has, for a unit sized for its diameter, the row that sets the height of its bed."""

    bindings: list[Binding]
    pins: dict[Contactor, int] = field(default_factory=dict)


class Search:
    """Minimizes the goals over `decisions`. `solver` is a Pyomo solver, or None for our own.

    `diagnose` is called with the nearest point if none is feasible, and may raise its own error.
    """

    def __init__(
        self,
        system: System,
        requirements: list[Requirement],
        goals: Goals,
        decisions: list[VarData],
        solver: Any = None,
        diagnose: Callable[[Nearest | None], None] = lambda nearest: None,
    ) -> None:
        self.system, self.requirements, self.goals = system, requirements, goals
        self.decisions, self.solver, self._diagnose = decisions, solver, diagnose
        self.active_set = ActiveSet(system, [requirement.rows for requirement in requirements])
        self._options: dict[str, float] = {}
        self._narrowed = [unit for unit, goal in goals.of.items() if goal.name == "diameter"]

    def run(self, is_near: bool = False) -> Optimum:
        """Try the limits that usually bind, else optimize, and then take away what nothing needs.

        `is_near` says that the model stands at the optimum of a nearly equal problem.
        """
        self._options = {"mu_init": 1e-8} if is_near else {}
        if self.solver is None and (found := self._land_on_usual()) is not None:
            return found
        self._optimize({})
        pins: dict[Contactor, int] = {}
        for unit in self._narrowed:
            pins = self._shorten_bed(unit, pins)
        self._trim_ignored()
        self.active_set.pin(pins.values())
        return Optimum(self.active_set.find(), pins)

    def repeat(self, last: Optimum) -> Optimum | None:
        """The optimum on the same limits as the last one, if they still give an optimum."""
        return self._land([binding.row for binding in last.bindings], last.pins)

    def nearest(self) -> Nearest | None:
        return self._space(self.decisions, self.requirements).nearest()

    def _land(self, rows: list[int], pins: dict[Contactor, int]) -> Optimum | None:
        self.active_set.pin(pins.values())
        bindings = self.active_set.land(rows)
        return None if bindings is None else Optimum(bindings, pins)

    def _land_on_usual(self) -> Optimum | None:
        """Mostly flooding sets the diameter, a duty the bed, and its own limit the headroom."""
        excess, rows = self.system.excess(self.system.read()), []
        pins: dict[Contactor, int] = {}
        for limit in (r for r in self.requirements if isinstance(r, ActiveLimit)):
            unit, row = limit.unit, int(limit.rows[excess[limit.rows].argmax()])
            name = {"flood_fraction": "diameter", **{n: n for n in unit.allowances}}.get(limit.name)
            name = unit.height_name if limit.limit.is_duty else name
            if name and self._is_decision(unit.component(name)):
                rows.append(row)
                pins |= {unit: row} if limit.limit.is_duty and unit in self._narrowed else {}
        return self._land(rows, pins)

    def _optimize(self, pins: dict[Contactor, int]) -> None:
        """POUNCE, or where that strays: meet the limits, near the optimum, then solve again."""
        heights = [unit.height_variable for unit in pins]
        decisions = [v for v in self.decisions if not any(v is height for height in heights)]
        with self.system.pinned(pins.values()):
            if decisions and self._solve(impatient=True):
                return
            space = self._space(decisions, self.requirements)
            self._find_feasible(space)
            if not decisions:
                return
            if space.minimize() and self.solver is None:
                minimize(self.system, impatient=True, mu_init=1e-9)  # for the last digits
            elif not self._solve(impatient=False):
                raise SolverError(
                    "The limits can all be met, but the solver found no optimum. Check that every "
                    "free variable is limited by something."
                )

    def _solve(self, impatient: bool) -> bool:
        if self.solver is None:
            return minimize(self.system, impatient, **self._options)
        return minimize_with(self.solver, self.system)

    def _find_feasible(self, space: ReducedSpace) -> None:
        start, nearest = Snapshot(self.system.variables), space.nearest()
        if nearest is not None and nearest.is_feasible:
            return
        if len(space.decisions) == len(self.decisions):
            self._diagnose(nearest)
        if nearest is None:
            start.restore()
        raise NoDesign(nearest)

    def _shorten_bed(self, unit: Contactor, pins: dict[Contactor, int]) -> dict[Contactor, int]:
        """Take away height that no duty needs, and make the column as narrow as it then can be.

        A taller bed can compress or cool the gas, and so allow a slightly narrower column.
        """
        height, start = unit.height_variable, Snapshot(self.system.variables)
        if not self._is_decision(height):
            return pins
        needs, resting = self._needs(unit)
        if resting or not needs or not self._lower(height, needs):
            return pins | ({unit: resting[0]} if resting else {})
        if resting := self._needs(unit)[1]:
            with contextlib.suppress(NoDesign, SolverError):
                self._optimize(pins | {unit: resting[0]})
                return pins | {unit: resting[0]}
        start.restore()  # only the taller bed meets the limits
        return pins

    def _needs(self, unit: Contactor) -> tuple[list[Requirement], list[int]]:
        """What keeps the bed from being lower, and those rows of it on which the bed rests."""
        sizes = [v for v in (unit.height_variable, unit.diameter) if self._is_decision(v)]
        needs, resting = [], []
        with temporarily(fix=self.decisions):
            local = self._space(sizes, self.requirements).slopes()
        for requirement, (rows, excess, slopes) in local.of_groups.items():
            assert isinstance(requirement, Requirement)
            is_need = slopes[:, 0] < -1e-12
            if isinstance(requirement, ActiveLimit):
                is_duty = requirement.limit.is_duty or requirement.name == "bed_layers"
                is_need &= is_duty and requirement.unit is unit
            else:  # a bound on flooding, say, is eased by height, but far more by diameter
                is_need &= np.abs(slopes[:, 0]) > 0.25 * np.abs(slopes[:, 1:]).sum(axis=1)
            needs += [requirement] * bool(is_need.any())
            resting += rows[is_need & (excess > _RESTING)].tolist()
        return needs, resting

    def _trim_ignored(self) -> None:
        """Bring each dimension that the objective ignores down to the least that is allowed."""
        sizes = (v for unit in self.goals.of for v in free_geometry(unit))
        for size in filter(self._is_decision, sizes):
            before, objective = Snapshot(self.system.variables), self._objective()
            with temporarily(fix=self.decisions):
                local = self._space([size], self.requirements).slopes()
            below = {
                r: excess[slopes[:, 0] < -1e-9]
                for r, (_, excess, slopes) in local.of_groups.items()
            }
            floors = {
                requirement: excess.max() for requirement, excess in below.items() if excess.size
            }
            tolerance = 1e-7 * abs(objective)
            if floors and max(floors.values()) < _RESTING and local.of_objective[0] > -tolerance:
                self._lower(size, floors)
                is_worse = self._objective() > objective + tolerance
                if is_worse or self.system.error(~self.system.is_equality) > 1e-7:
                    before.restore()

    def _lower(self, size: VarData, floors: Iterable[Group]) -> bool:
        with temporarily(fix=self.decisions):
            return self._space([size], floors).lower()

    def _space(self, decisions: list[VarData], groups: Iterable[Group]) -> ReducedSpace:
        return ReducedSpace(self.system, decisions, list(groups))

    def _objective(self) -> float:
        return float(self.system.nl.objective(self.system.read()))

    def _is_decision(self, variable: VarData) -> bool:
        return any(variable is decision for decision in self.decisions)
