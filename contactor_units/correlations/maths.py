"""Elementary functions that take floats, NumPy arrays and Pyomo expressions alike."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr.numvalue import NumericValue

from .reuse import reused

Value = Any  # a float, an array or a Pyomo expression; always in SI, with no units attached

GRAVITY = 9.80665  # m/s²
GAS_CONSTANT = 8.314462618  # J/(mol K)


def is_symbolic(*values: Value) -> bool:
    return any(isinstance(value, NumericValue) for value in values)


def exp(x: Value) -> Value:
    return pyo.exp(x) if isinstance(x, NumericValue) else np.exp(x)


def log(x: Value) -> Value:
    return pyo.log(x) if isinstance(x, NumericValue) else np.log(x)


def sqrt(x: Value) -> Value:
    return pyo.sqrt(x) if isinstance(x, NumericValue) else np.sqrt(x)


def tanh(x: Value) -> Value:
    return pyo.tanh(x) if isinstance(x, NumericValue) else np.tanh(x)


def positive(x: Value) -> Value:
    """Mark `x` as positive by physics, where variable bounds alone cannot show it.

    The value does not change. The Pyomo form keeps powers, logarithms and divisions defined at
    a solver's trial points, and lets IDAES's interval checks prove that they are.
    """
    return pyo.sqrt(x**2 + 1e-40) if isinstance(x, NumericValue) else x


def smooth_max(a: Value, b: Value, width: Value) -> Value:
    """The larger of two values: too high by width/2 where they meet, and by less elsewhere."""
    a, b = reused(a), reused(b)
    return (a + b + sqrt((a - b) ** 2 + width**2)) / 2


def smooth_min(a: Value, b: Value, width: Value) -> Value:
    """The smaller of two values: too low by width/2 where they meet, and by less elsewhere."""
    a, b = reused(a), reused(b)
    return (a + b - sqrt((a - b) ** 2 + width**2)) / 2


def lesser(a: Value, b: Value, width: float = 1e-3) -> Value:
    """The smaller of two positive values, positive itself. `width` is relative."""
    a, b = reused(a), reused(b)
    return 2 * a * b / positive(a + b + sqrt((a - b) ** 2 + width**2 * positive(a * b)))


def power(base: Value, exponent: Value) -> Value:
    """A power of a base that is positive by physics."""
    return positive(base) ** exponent


def power_law(groups: tuple[Value, ...], factor: Value, *exponents: Value) -> Value:
    for group, exponent in zip(groups, exponents, strict=True):
        factor = factor * power(group, exponent)
    return factor


def magnitude(x: Value) -> Value:
    """The absolute value, provably positive in the Pyomo form."""
    return positive(x) if isinstance(x, NumericValue) else abs(x)


def floored(x: Value, floor: float = 1e-3, width: float = 1e-3) -> Value:
    """`x` where it is above `floor`, else about `floor`; positive if `width` is at most `floor`.

    Unlike `smooth_max` it never exceeds the true maximum, so a limit built on it is safe.
    """
    excess = x - floor
    square = excess**2
    return positive(floor + 0.5 * (excess + square / sqrt(square + width**2)))


def clamp(x: Value, low: Value, high: Value, width: float = 1e-3) -> Value:
    """`x` held smoothly between two limits."""
    return (low + high + sqrt((x - low) ** 2 + width**2) - sqrt((x - high) ** 2 + width**2)) / 2


def blend(below: Value, above: Value, ratio: Value, width: Value) -> Value:
    """Pass smoothly from one value to the other as `ratio` passes 1. `width` is relative."""
    # A logistic step in about ln(ratio), bounded so that it cannot overflow. Pyomo's own
    # differentiation has no tanh.
    odds = reused(exp((4 - 8 / (1 + positive(ratio))) / width))
    return (below + above * odds) / (1 + odds)


def find_root(function: Callable[..., Value], low: Value, high: Value, *args: Value) -> Value:
    """The root of `function(x, *args)` in a bracket, for floats or element by element."""
    # Imported here because it takes longer to load than all the correlations together.
    from scipy.optimize import brentq, elementwise

    if all(np.ndim(value) == 0 for value in (low, high, *args)):
        return brentq(function, low, high, args=args, xtol=1e-300, rtol=1e-14, maxiter=500)
    return elementwise.find_root(function, (low, high), args=args).x
