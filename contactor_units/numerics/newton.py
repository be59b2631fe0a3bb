"""Newton's method for as many equations as unknowns."""

import numpy as np

from .system import Mask, Scales, System

TOLERANCE = 1e-9  # the largest scaled residual that counts as solved
_ITERATIONS = 40
_DECADE = np.log(10.0)


def solve(system: System, rows: Mask, tolerance: float = 1e-13) -> bool:
    """Solve these rows as equations. The model's values change only if that succeeds.

    A row of fixed variables alone is left out.
    """
    rows = rows & system.movable()
    free = system.free(rows)
    if free.sum() != rows.sum():
        return False
    x = system.read()
    with np.errstate(all="ignore"):
        scales, goal = system.scales(x), system.nearer_bound(x)
        errors: list[float] = []
        for _ in range(_ITERATIONS):
            residual = system.bodies(x) - goal
            errors.append(_largest(residual, rows, scales))
            if errors[-1] <= tolerance or _has_stalled(errors):
                break
            if not _is_closing_in(errors):
                try:
                    step_for = system.linearize(x, rows, free, scales)
                except RuntimeError:  # singular
                    break
            x[free] += _damped(system, x, free, step_for(-residual))
        # The scales of the start may not suit the end.
        error = _largest(system.bodies(x) - goal, rows, system.scales(x))
    return error <= max(100 * tolerance, TOLERANCE) and system.accept(x)


def _largest(residual: np.ndarray, rows: Mask, scales: Scales) -> float:
    return float(np.abs(residual / scales.row)[rows].max(initial=0.0))


def _damped(system: System, x: np.ndarray, free: Mask, step: np.ndarray) -> np.ndarray:
    """No variable goes all the way to a bound, and no logarithm moves by more than a decade."""
    most = np.where(system.is_logarithm, _DECADE, np.inf)
    down = np.maximum(0.9 * (system.lower - x), -most)
    up = np.minimum(0.9 * (system.upper - x), most)
    return np.clip(step, down[free], up[free])


def _is_closing_in(errors: list[float]) -> bool:
    """Whether the last Jacobian still serves. A step with it costs a fraction of a new one."""
    return len(errors) > 1 and errors[-1] < min(1e-3, errors[-2] / 30)


def _has_stalled(errors: list[float]) -> bool:
    """Whether more iterations would not help."""
    at_roundoff = len(errors) > 1 and errors[-2] / 3 < errors[-1] < 1e-10
    wandering = len(errors) > 8 and min(errors[-6:]) > 0.7 * min(errors[:-6])
    return not errors[-1] < 1e12 or at_roundoff or wandering
