"""How sure a least-squares fit is, from its linearization, and what the data leave open."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri, stdtrit

from .least_squares import Problem

CONFIDENCE = 0.95
NORMAL_QUANTILE = float(ndtri((1 + CONFIDENCE) / 2))

_SINGULAR = 1e-5  # central differences resolve no smaller singular value of the scaled Jacobian
_MOST_INFLATION = 300.0  # of a standard error, by the other parameters
_WIDEST = math.log(10)  # a linearization says nothing about a wider half interval
_LEAST_SCATTER = 1e-6  # about the precision of a solved model
_OWN_SCATTER = 1.5  # degrees of freedom with which a measured key shows its own scatter


def student_quantile(freedom: float) -> float:
    return float(stdtrit(freedom, (1 + CONFIDENCE) / 2))


def as_good_as(least: float, spare: int) -> float:
    """The largest sum of squares that an F test on one parameter cannot tell from the `least`."""
    return least * (1 + student_quantile(spare) ** 2 / spare)


class Linearization:
    """The fit near its optimum `x`, in the problem's coordinates.

    Attributes:
        freedom, variances: of the weighted residuals of each measured key.
    """

    def __init__(self, problem: Problem, x: np.ndarray, central: bool = False) -> None:
        self.problem, self.x = problem, x
        self.jacobian = jacobian = problem.jacobian(x, central)
        norms = np.linalg.norm(jacobian, axis=0)
        self.idle = norms == 0
        norms[self.idle] = 1.0
        left, singular, right = np.linalg.svd(jacobian / norms, full_matrices=False)
        kept = singular > _SINGULAR
        gain = (right[kept].T / singular[kept]) @ left[:, kept].T
        unseen = np.linalg.norm(right[~kept], axis=0) > 1e-3
        self.tangled = ~self.idle & (unseen | (np.linalg.norm(gain, axis=1) > _MOST_INFLATION))
        self.spare = len(jacobian) - int(kept.sum())
        self._measure_scatter(leverage=np.sum(left[:, kept] ** 2, axis=1))
        self.gain = gain / norms[:, None]

    def _measure_scatter(self, leverage: np.ndarray) -> None:
        """A key with too few points of its own borrows the scatter of all."""
        series, squares = self.problem.series, self.problem.residuals(self.x) ** 2
        own = np.bincount(series, 1 - leverage)
        self.borrows = own < _OWN_SCATTER
        self.freedom = np.where(self.borrows, max(self.spare, 1), own)
        sums = np.where(self.borrows, squares.sum(), np.bincount(series, squares))
        weights = np.bincount(series, self.problem.weights) / np.bincount(series)
        self.variances = np.maximum(sums / self.freedom, (_LEAST_SCATTER * weights) ** 2)


class Intervals(Linearization):
    """How sure each parameter is. This takes four more runs of the model for each.

    Attributes:
        half_widths: of each parameter's interval; NaN where the data give none.
        correlation: between the parameters.
    """

    def __init__(self, problem: Problem, x: np.ndarray) -> None:
        super().__init__(problem, x, central=True)
        self.names = np.array([axis.parameter.name for axis in problem.axes])
        self._spread()
        self.on_bound = ~self.idle & (np.minimum(x - problem.low, problem.high - x) < 1e-4)
        refused = self.idle | self.tangled | self.on_bound | (self.spare == 0)
        self.open_ended = np.zeros(len(x), dtype=bool)
        for index in np.flatnonzero(~refused & (self.half_widths < _WIDEST)):
            self._probe(int(index))
        self.vague = ~refused & ~(self.half_widths < _WIDEST)
        self.half_widths[refused | self.vague | self.open_ended] = np.nan

    def _spread(self) -> None:
        """Carry each key's scatter to the parameters, with Satterthwaite's degrees of freedom."""
        series, gain = self.problem.series, self.gain
        covariance = (gain * self.variances[series]) @ gain.T
        deviations = np.sqrt(covariance.diagonal()) + 1e-150
        self.correlation = covariance / np.outer(deviations, deviations)
        self.half_widths = np.zeros(len(gain))
        for index, row in enumerate(gain):
            shares = np.bincount(series, row**2) * self.variances / deviations[index] ** 2
            freedom = 1 / max(np.sum(shares**2 / self.freedom), 1 / max(self.spare, 1))
            self.half_widths[index] = student_quantile(freedom) * deviations[index]

    def _probe(self, index: int) -> None:
        """Check that the fit worsens beyond an interval as the linearization says it does.

        Near a kink, such as the loading point, one noisy reading can feign a tight interval. So
        the model runs at twice the half width, with the other parameters adjusted linearly.
        """
        problem, reach = self.problem, 2 * self.half_widths[index]
        others = np.delete(self.jacobian, index, axis=1)

        def unexplained(residuals: np.ndarray) -> float:
            left = residuals - others @ np.linalg.lstsq(others, residuals, rcond=_SINGULAR)[0]
            return float(left @ left)

        least, ratio = unexplained(problem.residuals(self.x)), 1.0
        for move in (-reach, reach) if reach > 1e-3 else ():
            there = self.x + move * np.eye(len(self.x))[index]
            if problem.low[index] < there[index] < problem.high[index]:
                residuals = problem.residuals(there)
                if np.isfinite(residuals).all():
                    rise = unexplained(residuals) - least
                    ratio = min(ratio, rise / unexplained(move * self.jacobian[:, index]))
        self.open_ended[index] = ratio < 1 / 4  # a fit as good as at the interval's own end
        self.half_widths[index] /= math.sqrt(max(ratio, 1 / 4))

    def warnings(self) -> Iterator[str]:
        if self.idle.any():
            yield (
                f"The data do not depend on {self._listed(self.idle)} near the fit, so they cannot "
                "determine a value, and there is no interval. Measure something that it changes."
            )
        if self.tangled.any():
            yield (
                f"The data cannot tell apart {self._listed(self.tangled)}: other values fit as "
                "well, so there are no intervals. Fit fewer of them, or measure something else."
            )
        if (loose := self.vague | self.open_ended).any():
            yield (
                f"The data barely determine {self._listed(loose)}: far other values fit nearly as "
                "well, so there is no interval. Fit fewer parameters, or measure a wider range."
            )
        for index in np.flatnonzero(self.on_bound):
            value = self.problem.axes[index].value(self.x[index])
            yield (
                f"{self.names[index]} ended on its bound of {value:.4g}, so it has no interval. "
                "The data ask for more than this model can give: check them and their units."
            )
        yield from self._correlated()
        yield from self._too_few()

    def _correlated(self) -> Iterator[str]:
        judged = np.flatnonzero(~self.idle & ~self.tangled)
        for first, second in itertools.combinations(judged, 2):
            if abs(correlation := self.correlation[first, second]) > 0.99:
                yield (
                    f"The data can hardly tell apart {self.names[first]} and {self.names[second]} "
                    f"(correlation {correlation:.4f}). Use their values only together."
                )

    def _too_few(self) -> Iterator[str]:
        if self.spare < 3:
            effect = "the intervals are rough" if self.spare else "there are no intervals"
            yield (
                f"There are too few points ({len(self.problem.series)}) to show the scatter beside "
                f"{' and '.join(self.names)}, so {effect}. Add measurements."
            )
        elif self.borrows.any():
            keys = ", ".join(itertools.compress(self.problem.observed, self.borrows))
            yield (
                f"There are too few points of {keys} to show their own scatter. The intervals "
                "assume that it is like that of the other measurements."
            )

    def _listed(self, chosen: np.ndarray) -> str:
        return " and ".join(self.names[chosen])
