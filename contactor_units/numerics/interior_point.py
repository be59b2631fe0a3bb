"""Optimize a compiled system with POUNCE, in this process."""

import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..solver import MAX_ITERATIONS, POUNCE_NO_RETRIES, TIME_LIMIT, load_pounce
from .system import System

_OPTIONS = {
    "print_level": 0,
    "tol": 1e-9,
    "acceptable_tol": 1e-7,
    "max_iter": MAX_ITERATIONS,
    "max_wall_time": TIME_LIMIT,
    "nlp_scaling_method": "none",
    "mu_init": 1e-4,
    "bound_push": 1e-8,
    "bound_frac": 1e-8,
    "bound_relax_factor": 0.0,
    **POUNCE_NO_RETRIES,
}


def minimize(system: System, impatient: bool = False, **options: Any) -> bool:
    """Minimize the system's objective, or without one find a point that satisfies all rows.

    If `impatient`, give up as soon as the solver strays far from the model's solutions.
    The model's values change only on success.
    """
    problem = _Scaled(system)
    problem.impatient = impatient
    free, rows, scales = problem.free, problem.rows, problem.scales
    solver = load_pounce().Problem(
        n=int(free.sum()),
        m=int(rows.sum()),
        problem_obj=problem,
        lb=_for_solver((system.lower / scales.variable)[free]),
        ub=_for_solver((system.upper / scales.variable)[free]),
        cl=_for_solver((system.row_lower / scales.row)[rows]),
        cu=_for_solver((system.row_upper / scales.row)[rows]),
    )
    for name, value in {**_OPTIONS, **options}.items():
        solver.add_option(name, value)
    with _deferred_interrupt() as problem.interrupts:
        scaled, info = solver.solve(x0=(problem.x / scales.variable)[free])
    return info["status_msg"] in _SUCCESS and system.accept(problem.unscale(scaled))


_SUCCESS = ("Solve_Succeeded", "Solved_To_Acceptable_Level", "Feasible_Point_Found")


@contextmanager
def _deferred_interrupt() -> Iterator[list[int]]:
    """POUNCE takes an exception in a callback for a failed solve, so hold Ctrl-C until it ends."""
    caught: list[int] = []
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield caught
        return
    signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield caught
    finally:
        signal.signal(signal.SIGINT, handler)
    if caught:
        handler(signal.SIGINT, None)


def _for_solver(bounds: np.ndarray) -> np.ndarray:
    return np.clip(bounds, -2e19, 2e19)


class _Scaled:
    """The callbacks of the scaled problem in the free variables."""

    impatient = False
    interrupts: Sequence[int] = ()

    def __init__(self, system: System) -> None:
        self.nl, self.free = system.nl, system.unfixed()
        # A row of constants has no inside for the solver to stay in.
        self.rows = rows = system.movable()
        self.x = system.read()
        self.scales = system.scales(self.x)
        has_objective = system.objective is not None
        self.weight = 1 / (abs(self.nl.objective(self.x)) or 1.0) if has_objective else 0.0
        row, column = np.cumsum(rows) - 1, np.cumsum(self.free) - 1
        size = self.scales.variable

        i, j = system.entry_rows, system.entry_columns
        self._in_jacobian = kept = rows[i] & self.free[j]
        self._jacobian_at = row[i[kept]], column[j[kept]]
        self._jacobian_scale = (size[j] / self.scales.row[i])[kept]

        i, j = (np.asarray(part, dtype=int) for part in self.nl.hessian_structure())
        self._in_hessian = kept = self.free[i] & self.free[j]
        self._hessian_at = column[i[kept]], column[j[kept]]
        self._hessian_scale = (size[i] * size[j])[kept]

    def intermediate(
        self, alg_mod: int, iter_count: int, obj_value: float, inf_pr: float, **_others: Any
    ) -> bool:
        """Called after each iteration; False stops the solver."""
        astray = alg_mod or iter_count > 30 or inf_pr > 10
        return not (self.interrupts or (self.impatient and astray))

    def unscale(self, scaled: np.ndarray) -> np.ndarray:
        self.x[self.free] = scaled * self.scales.variable[self.free]
        return self.x

    def objective(self, scaled: np.ndarray) -> float:
        return float(self.weight * self.nl.objective(self.unscale(scaled)))

    def gradient(self, scaled: np.ndarray) -> np.ndarray:
        gradient = self.weight * self.nl.gradient(self.unscale(scaled))
        return (gradient * self.scales.variable)[self.free]

    def constraints(self, scaled: np.ndarray) -> np.ndarray:
        return (self.nl.constraints(self.unscale(scaled)) / self.scales.row)[self.rows]

    def jacobianstructure(self) -> tuple[np.ndarray, np.ndarray]:
        return self._jacobian_at

    def jacobian(self, scaled: np.ndarray) -> np.ndarray:
        return self.nl.jacobian(self.unscale(scaled))[self._in_jacobian] * self._jacobian_scale

    def hessianstructure(self) -> tuple[np.ndarray, np.ndarray]:
        return self._hessian_at

    def hessian(self, scaled: np.ndarray, multipliers: np.ndarray, factor: float) -> np.ndarray:
        weights = np.zeros(len(self.rows))
        weights[self.rows] = multipliers / self.scales.row[self.rows]
        values = self.nl.hessian(self.unscale(scaled), weights, factor * self.weight)
        return values[self._in_hessian] * self._hessian_scale
