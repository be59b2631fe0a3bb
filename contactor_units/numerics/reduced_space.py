"""Optimization in the decisions alone, with the equations solved at every trial point.

An interior-point solver moves all variables at once, and can lose its way when the start is far
from the optimum. This search is slower per step, but never leaves the model's solutions.
"""

import contextlib
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyomo.core.base.var import VarData
from scipy.optimize import OptimizeResult, minimize

from .continuation import follow
from .system import System
from .variables import Snapshot, temporarily

_REACH = np.log(3.0)  # how far one round may move a decision, relative to its size
_ROUNDS = 15

# At a point: the objective, its gradient, the margins that must not be negative, and their slopes.
Problem = Callable[[np.ndarray], tuple[Any, ...]]


@dataclass(eq=False)
class Group:
    """Inequalities that count as one, such as a limit at every height.

    Attributes:
        size: the excess at which they count as passed outright.
        weight: how much that counts beside passing another group.
    """

    rows: np.ndarray
    size: float = 1.0
    weight: float = 1.0


@dataclass
class Nearest:
    """For each group: how far the nearest point passes it, and what relaxing it would gain."""

    passed: np.ndarray
    multipliers: np.ndarray
    violation: float

    @property
    def is_feasible(self) -> bool:
        return bool(self.passed.max(initial=0.0) <= 1e-6)


@dataclass
class Slopes:
    """By each decision, a size by its logarithm. Each group has its rows, excesses and slopes."""

    of_objective: np.ndarray
    of_groups: dict[Group, tuple[np.ndarray, np.ndarray, np.ndarray]]


class ReducedSpace:
    """`decisions` are free variables which, once fixed, leave as many equations as unknowns."""

    def __init__(self, system: System, decisions: list[VarData], groups: Sequence[Group]) -> None:
        self.system, self.decisions, self.groups = system, decisions, groups
        self.columns = [system.column[v] for v in decisions]
        self.is_size = system.is_positive[self.columns]  # sizes move on a logarithmic scale
        self.unit = np.maximum(np.abs(system.read()[self.columns]), 1.0)  # for the others
        rows = np.array([row for group in groups for row in group.rows], dtype=int)
        owner = np.repeat(np.arange(len(groups)), [len(group.rows) for group in groups])
        is_pinned = system.is_equality[rows]
        self.rows, self.owner = rows[~is_pinned], owner[~is_pinned]
        self.sizes = np.array([group.size for group in groups])[self.owner]
        self._last: tuple[bytes, Any] | None = None

    def nearest(self) -> Nearest | None:
        """Move to the point that passes the inequalities least; None if the search fails."""
        count = len(self.decisions)
        weights = np.array([group.weight for group in self.groups])
        pick = np.eye(len(self.groups))[self.owner]

        def problem(z: np.ndarray) -> tuple[Any, ...]:
            _, _, excess, slopes = self._evaluate(z[:count])
            gradient = np.r_[np.zeros(count), weights]
            return weights @ z[count:], gradient, pick @ z[count:] - excess, np.c_[-slopes, pick]

        found = self._search(problem, self._passed, enough=1e-9)
        if found is None:
            return None
        passed = np.sinh(self._passed())
        return Nearest(passed, np.abs(found) @ pick, float(passed @ weights))

    def minimize(self) -> bool:
        """Move from a feasible point to the one with the least objective."""
        scale = abs(self.system.nl.objective(self.system.read())) or 1.0

        def problem(z: np.ndarray) -> tuple[Any, ...]:
            value, gradient, excess, slopes = self._evaluate(z)
            # Like a logarithm far from zero, so that each round sees gradients of order one.
            slope = 1 / np.hypot(value, 1e-6 * scale)
            return np.arcsinh(1e6 * value / scale), gradient * slope, -excess, -slopes

        return self._descend(problem)

    def lower(self) -> bool:
        """Lower the only decision until an inequality stops it."""

        def problem(z: np.ndarray) -> tuple[Any, ...]:
            _, _, excess, slopes = self._evaluate(z)
            return z[0], np.ones(1), -excess, -slopes

        return self._descend(problem)

    def slopes(self) -> Slopes:
        """At the present point. If the equations are singular there, no group has any."""
        try:
            _, gradient, excess, slopes = self._evaluate(self._position())
        except _Unsolvable:
            return Slopes(np.zeros(len(self.decisions)), {})
        parts = ((group, self.owner == k) for k, group in enumerate(self.groups))
        return Slopes(gradient, {g: (self.rows[own], excess[own], slopes[own]) for g, own in parts})

    def _descend(self, problem: Problem) -> bool:
        before = Snapshot(self.system.variables)
        found = self._search(problem, lambda: np.zeros(0))
        if found is not None and self._passed().max(initial=0.0) < 1e-7:
            return True
        before.restore()
        return False

    def _passed(self) -> np.ndarray:
        excess = self.system.excess(self.system.read())[self.rows] / self.sizes
        worst = np.zeros(len(self.groups))
        np.maximum.at(worst, self.owner, np.arcsinh(excess))
        return worst

    def _search(
        self, problem: Problem, slacks: Callable[[], np.ndarray], enough: float = -np.inf
    ) -> np.ndarray | None:
        """Rounds of SLSQP within a box around the last point; returns the multipliers."""
        lower, upper = (
            self._scaled(b[self.columns]) for b in (self.system.lower, self.system.upper)
        )
        count, reach = len(self.decisions), _REACH
        with temporarily(fix=self.decisions), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for _ in range(_ROUNDS):
                here, extra = self._position(), slacks()
                steps = reach * np.where(self.is_size, 1.0, np.maximum(np.abs(here), 1.0))
                box = np.clip(np.c_[here - steps, here + steps], lower[:, None], upper[:, None])
                found = self._round(problem, np.r_[here, extra], [*box, *[(0, None)] * len(extra)])
                if found is None:
                    reach /= 3
                    continue
                moved = (np.abs(found.x[:count] - here) / steps).max(initial=0.0)
                if (found.success and moved < 0.99) or moved * reach < 1e-7 or found.fun < enough:
                    return np.asarray(found.multipliers)
                # In too wide a box SLSQP can jump to and fro across a limit.
                reach = min(1.5 * reach, _REACH) if found.success else reach / 3
        return None

    def _round(self, problem: Problem, start: np.ndarray, box: list[Any]) -> OptimizeResult | None:
        """None, and no move, if SLSQP gives up further outside the inequalities than it began."""
        before, passed = Snapshot(self.system.variables), self._passed().sum()
        with contextlib.suppress(_Unsolvable):
            found = _slsqp(problem, start, box)
            self._evaluate(found.x[: len(self.decisions)])
            if found.success or self._passed().sum() < passed + 1e-3:
                return found
        before.restore()
        return None

    def _scaled(self, values: np.ndarray) -> np.ndarray:
        return np.where(self.is_size, np.log(np.maximum(values, 1e-300)), values / self.unit)

    def _position(self) -> np.ndarray:
        return self._scaled(np.array([v.value for v in self.decisions], dtype=float))

    def _evaluate(self, z: np.ndarray) -> tuple[float, np.ndarray, np.ndarray, np.ndarray]:
        """The objective and each row's excess, with their slopes along the model's solutions."""
        is_here = np.allclose(z, self._position(), rtol=0, atol=1e-13)
        if is_here and self._last is not None and self._last[0] == z.tobytes():
            return self._last[1]
        system = self.system
        values = np.where(self.is_size, np.exp(z * self.is_size), z * self.unit)
        targets = list(zip(self.decisions, values.tolist(), strict=True))
        with temporarily(fix=self.decisions):
            if not follow(system, system.is_equality, targets, 8):
                raise _Unsolvable
            x, moves = system.read(), self._moves(np.where(self.is_size, values, self.unit))
        excess = system.excess(x)[self.rows] / self.sizes
        slopes = (system.full_jacobian(x) @ moves)[self.rows]
        # The inverse sinh keeps a row that is passed a hundredfold from swamping the others.
        slopes *= (system.outward(x)[self.rows] / self.sizes / np.hypot(excess, 1.0))[:, None]
        found = system.nl.objective(x), system.nl.gradient(x) @ moves, np.arcsinh(excess), slopes
        self._last = z.tobytes(), found
        return found

    def _moves(self, rates: np.ndarray) -> np.ndarray:
        """How every variable follows each decision."""
        system = self.system
        equations = system.is_equality & system.movable()
        x, free = system.read(), system.free(equations)
        moves = np.zeros((len(x), len(self.columns)))
        moves[self.columns, range(len(self.columns))] = rates
        if not self.columns:
            return moves
        pushes = system.full_jacobian(x) @ moves
        try:
            moves[free] = system.linearize(x, equations, free, system.scales(x))(-pushes)
        except RuntimeError:
            raise _Unsolvable from None
        return moves


class _Unsolvable(Exception):
    """The equations have no solution at a trial point."""


def _slsqp(problem: Problem, start: np.ndarray, bounds: list[Any]) -> OptimizeResult:
    rows = {"type": "ineq", "fun": lambda z: problem(z)[2], "jac": lambda z: problem(z)[3]}
    return minimize(
        lambda z: problem(z)[:2],
        start,
        jac=True,
        method="SLSQP",
        bounds=bounds,
        constraints=rows,
        options={"ftol": 1e-11, "maxiter": 40},
    )
