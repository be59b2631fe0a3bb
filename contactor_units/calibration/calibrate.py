"""Fit the parameters of any model to measurements, and say how sure the fit is.

The model is a function, so it can be a correlation, a case or a unit in any flowsheet.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..correlations.statistics import fit_statistics
from ..errors import InputError, SolverError
from .intervals import NORMAL_QUANTILE, Intervals, Linearization
from .least_squares import Parameter, Predict, Problem

__all__ = ["Calibration", "Estimate", "Parameter", "calibrate"]

_POOR_FIT = 0.25  # scatter, as a share of the value or of its scale


@dataclass(frozen=True)
class Estimate:
    """A fitted value and its 95 % interval, whose ends are None if the data give none."""

    value: float
    low: float | None
    high: float | None
    start: float

    def widened(self, others: Iterable["Estimate"]) -> "Estimate":
        """The same value, with an interval that spans those of other fits, where they have one."""
        ends = [end for other in others for end in (other.low, other.high) if end is not None]
        return replace(self, low=min(ends), high=max(ends))


@dataclass(frozen=True, eq=False)
class Calibration:
    """A finished fit.

    Attributes:
        covariance: of the parameters that have an interval, in the order of `determined`. It is
            widened by Student's t, so that 1.96 standard deviations span each half interval.
        observed, before, after: the measurements, and the model at the start and at the fit.
        sum_of_squares: of the residuals, before any key is weighted by its scatter.
    """

    parameters: dict[str, Estimate]
    covariance: np.ndarray
    observed: dict[str, np.ndarray]
    before: dict[str, np.ndarray]
    after: dict[str, np.ndarray]
    sum_of_squares: float
    warnings: list[str]

    @property
    def determined(self) -> list[str]:
        return [name for name, found in self.parameters.items() if found.low is not None]

    @property
    def statistics(self) -> dict[str, dict[str, dict[str, float | None]]]:
        """`fit_statistics` by measured key, "before" and "after"; None where undefined."""
        return {
            key: {
                "before": _statistics(seen, self.before[key]),
                "after": _statistics(seen, self.after[key]),
            }
            for key, seen in self.observed.items()
        }


def calibrate(
    predict: Predict,
    parameters: Sequence[Parameter],
    observed: Mapping[str, ArrayLike],
    scales: Mapping[str, float] | None = None,
    guess: Mapping[str, float] | None = None,
    steps: int | None = None,
) -> Calibration:
    """Fit by least squares. Each measured key is then weighted by its own scatter.

    Args:
        predict: takes the parameters by name, and returns an array for each key of `observed`.
            It may raise a `ContactorError` or return NaN where it has no solution.
        scales: for a key whose error is absolute, the size of a change that matters. Any other
            key has a relative error, and must be positive.
        guess: where to begin the search, if not at the parameters' starts.
        steps: the most steps of the search; by default 100.

    >>> line = lambda p: {"y": p["slope"] * np.array([1, 2, 3])}
    >>> found = calibrate(line, [Parameter("slope", 1.0)], {"y": [2.1, 3.9, 6.0]})
    >>> round(found.parameters["slope"].value, 2)
    2.02
    """
    seen = {key: np.asarray(values, dtype=float) for key, values in observed.items()}
    scales = scales or {}
    _check(parameters, seen, scales)
    problem = Problem(predict, parameters, seen, scales, steps)
    before = problem.predicted(np.ones(len(parameters)))
    x = np.array([axis.first_place(guess or {}) for axis in problem.axes])
    if math.isinf(problem.cost(x)):
        raise SolverError("The model has no finite value where the fit starts. Start it elsewhere.")
    x = problem.search(x)
    first = Linearization(problem, x)
    scatter = np.sqrt(first.variances)
    if first.freedom.min() > 2.5 and scatter.max() > 1.5 * scatter.min():
        problem.weights = np.minimum(scatter.max() / scatter, 100)[problem.series]
        x = problem.search(x)
    local = Intervals(problem, x)
    residuals = problem.residuals(x) / problem.weights
    return Calibration(
        _estimates(local),
        _covariance(local),
        seen,
        before,
        problem.predicted(x),
        float(residuals @ residuals),
        [*local.warnings(), *_poor_fits(problem, residuals)],
    )


def _check(
    parameters: Sequence[Parameter], seen: Mapping[str, np.ndarray], scales: Mapping[str, float]
) -> None:
    names = [parameter.name for parameter in parameters]
    if not names or len(set(names)) < len(names):
        raise InputError(f"The parameters are {names}. Name at least one, and each only once.")
    for key, values in seen.items():
        if values.ndim != 1 or not values.size or not np.isfinite(values).all():
            raise InputError(f"{key} must be a list of finite numbers. Drop the empty rows.")
        if key not in scales and values.min() <= 0:
            raise InputError(
                f"{key} has a value of {values.min():g}, and a relative error needs values above "
                "0. Give it a scale."
            )
    for key, scale in scales.items():
        if key not in seen or not 0 < scale < math.inf:
            raise InputError(f"The scale of {key} must be above 0, and {key} must be measured.")
    if (count := sum(map(len, seen.values()))) < len(names):
        raise InputError(
            f"There are too few points: {count} for {len(names)} parameters. Add measurements, or "
            "fit fewer parameters."
        )


def _estimates(local: Intervals) -> dict[str, Estimate]:
    estimates = {}
    for axis, place, half in zip(local.problem.axes, local.x, local.half_widths, strict=True):
        low, high = (None if np.isnan(half) else axis.value(place + s * half) for s in (-1, 1))
        given = axis.parameter
        estimates[given.name] = Estimate(axis.value(place), low, high, given.start)
    return estimates


def _covariance(local: Intervals) -> np.ndarray:
    slopes = [axis.slope(at) for axis, at in zip(local.problem.axes, local.x, strict=True)]
    deviations = local.half_widths * slopes / NORMAL_QUANTILE
    known = np.isfinite(deviations)
    matrix = (local.correlation * np.outer(deviations, deviations))[np.ix_(known, known)]
    return (matrix + matrix.T) / 2


def _poor_fits(problem: Problem, residuals: np.ndarray) -> list[str]:
    misses = np.sqrt(np.bincount(problem.series, residuals**2) / np.bincount(problem.series))
    return [
        f"The fitted model still misses {key} by over {_POOR_FIT:.0%}, so the intervals do not "
        "cover its error. Check the data and their units, or try other models or parameters."
        for key, miss in zip(problem.observed, misses, strict=True)
        if miss > _POOR_FIT
    ]


def _statistics(seen: np.ndarray, model: np.ndarray) -> dict[str, float | None]:
    """A model that failed at any point has no statistics."""
    solved = bool(np.isfinite(model).all())
    found = fit_statistics(seen, model if solved else seen)
    return {name: x if solved and math.isfinite(x) else None for name, x in found.items()}
