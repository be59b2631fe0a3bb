"""The best design whose margins all hold with a given probability. It works on callables."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from ..errors import ContactorError, SolverError
from .margins import REMOTE, LinearMargins, Risk, Scatter

_MOVE = 0.7  # the furthest that one linear model is trusted, in each design variable
_SETTLED = 2e-3
_STALLED = 0.02  # standard deviations; a shortfall that changes less will not go away
_LINEARIZATIONS = 15
_CORRECTIONS = 6
_SAMPLES, _MORE_SAMPLES = 256, 1024
ROUGH = 0.1  # of the allowed risk: a larger standard error calls for more samples
_AIM, _LEAST = 0.97, 0.88  # shares of the allowed risk: the one sought, and the least accepted
_BLUR = 0.03  # standard deviations over which a failure sets in, so that the risk has a slope
_PENALTY = 30.0  # on the objective, per standard deviation of missing reliability
_FEASIBLE = 1e-6
_DIFFERENCE = 1e-5

Nominal = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Estimate:
    """A design `x` on linear margins. It `falls_short` if its `risk` stays above that allowed."""

    start: np.ndarray
    x: np.ndarray
    model: LinearMargins
    falls_short: bool
    risk: float


@dataclass(frozen=True)
class Design:
    """`is_reached` is False for the most reliable design, if even that is not reliable enough."""

    x: np.ndarray
    risk: Risk
    is_reached: bool
    model: LinearMargins
    allowed: float  # the risk on the linear model that gave this design


@dataclass(frozen=True)
class SideEffects:
    """Limits and margins that may not be a reason to raise one design variable.

    They are met at the final design with what that variable does for them, but a step that raises
    it gets no credit for more.
    """

    variable: int
    limits: np.ndarray
    margins: np.ndarray


class Search:
    """Minimizes an objective under nominal limits and one joint chance constraint.

    `nominal(x)` gives the objective and then the limits, which hold at or above zero. They and
    the design variables should be of order one, as logarithms are. `required` marks the margins
    of `scatter` that must hold together; the others are only watched.
    """

    def __init__(
        self,
        nominal: Nominal,
        scatter: Scatter,
        required: np.ndarray,
        side_effects: SideEffects | None = None,
    ) -> None:
        self._nominal = functools.lru_cache(256)(lambda x: nominal(np.array(x)))
        self.scatter, self.required, self.side_effects = scatter, required, side_effects

    def estimate(self, start: np.ndarray, confidence: float) -> Estimate:
        """The design on linear margins alone, from one that meets the nominal limits."""
        x, model, shortfall = self._settle(start, None, _AIM * (1 - confidence))
        return Estimate(start, x, model, shortfall, self._linear_risk(x, model))

    def run(self, first: Estimate, confidence: float) -> Design:
        """Correct the estimate by samples of the real margins, which take most of the time."""
        wanted = 1 - confidence
        x, model, shortfall, allowed = first.x, first.model, first.falls_short, _AIM * wanted
        last = first.start
        safe: list[Design] = []
        count = _SAMPLES
        for correction in range(_CORRECTIONS):
            if correction:
                last = x
                x, model, shortfall = self._settle(x, model, allowed)
            risk = self.scatter.risk(x, model, self.required, count)
            if risk.error > ROUGH * max(wanted, risk.joint) and count < _MORE_SAMPLES:
                count = _MORE_SAMPLES
                risk = self.scatter.risk(x, model, self.required, count)
            design = Design(x, risk, risk.joint <= wanted, model, allowed)
            is_stuck = np.allclose(x, last, rtol=0, atol=1e-5)
            if design.is_reached:
                safe.append(design)
                if risk.joint >= _LEAST * wanted or is_stuck or shortfall:
                    break
            elif shortfall or not x.size:
                break
            # Scale what the linear model found, which is less than allowed if other limits bind.
            found = self._linear_risk(x, model)
            base = allowed if design.is_reached or not found else min(allowed, found)
            ratio = _AIM * wanted / max(risk.joint, 1e-12)
            allowed = min(base * float(np.clip(ratio, 0.2, 2.0)), 0.9)
        else:
            if not safe:
                raise SolverError(
                    f"The search for a confidence of {confidence:g} did not settle: its last "
                    f"design has a probability of {1 - risk.joint:.3f}. Narrow the widest of the "
                    "uncertainties."
                )
        return min(safe, key=lambda d: self._nominal(tuple(d.x))[0], default=design)

    def without(self, design: Design, columns: slice) -> np.ndarray:
        """How the design would move if these inputs were known to be at their medians."""
        by_input = design.model.by_input.copy()
        by_input[:, columns] = 0.0
        if np.allclose(by_input, design.model.by_input, rtol=0, atol=1e-6):
            return np.zeros_like(design.x)
        x, model = design.x, replace(design.model, by_input=by_input)
        for _ in range(_LINEARIZATIONS):
            last, x = x, self._solve(x, model, design.allowed, _MOVE)[0]
            if np.abs(x - last).max(initial=0) < _MOVE / 30:
                break
        return np.asarray(x - design.x)

    def relaxed(self, design: Design, limits: np.ndarray, margins: np.ndarray) -> np.ndarray:
        """How the design would move if these were added to its limits and to its margins."""
        model = replace(design.model, offset=design.model.offset + margins)
        return np.asarray(self._solve(design.x, model, design.allowed, _MOVE, limits)[0] - design.x)

    def _linear_risk(self, x: np.ndarray, model: LinearMargins) -> float:
        scores = model.scores(x, self.scatter.points)[:, self.required]
        return float((scores.min(axis=1) < 0).mean())

    def _settle(
        self, x: np.ndarray, model: LinearMargins | None, allowed: float
    ) -> tuple[np.ndarray, LinearMargins, bool]:
        """Linearize and optimize in turn. The flag says that the risk stays above `allowed`."""
        move, previous, shortfall = _MOVE, np.zeros_like(x), 0.0
        for count in range(_LINEARIZATIONS):
            is_first, lacked = model is None, shortfall
            model = self.scatter.linearized(x, model)
            new, shortfall = self._solve(x, model, allowed, move)
            step, x = new - x, new
            is_stalled = min(lacked, shortfall) > _STALLED > abs(lacked - shortfall) and count > 3
            if is_stalled or (np.abs(step).max(initial=0) < _SETTLED and not is_first):
                break
            if count > 1 and step @ previous < 0:  # it swings between two linear models
                move = max(np.abs(step).max() / 2, _SETTLED / 2)
            previous = step
        assert model is not None
        return x, model, shortfall > 1e-4

    def _solve(
        self,
        start: np.ndarray,
        model: LinearMargins,
        allowed: float,
        move: float,
        eased: np.ndarray | float = 0.0,
    ) -> tuple[np.ndarray, float]:
        """The optimum within `move` on the linear model, and the reliability that it lacks."""
        model, credit = self._without_side_effects(start, model)
        lowest = model.mean(start) - move * np.abs(model.by_design).sum(axis=1)
        near = model.only(self.required & (lowest < REMOTE * model.spread))
        shift = np.r_[0.0, eased + np.zeros(self._nominal(tuple(start)).size - 1)]

        def nominal(x: np.ndarray) -> np.ndarray:
            try:
                return np.asarray(self._nominal(tuple(x)) + shift - credit @ (x - start))
            except ContactorError:  # a bad objective, and every limit passed
                return np.r_[1e3, -np.ones(shift.size - 1)]

        x, shortfall = _Step(nominal, near, self.scatter.points, allowed).take(start, move)
        if nominal(x)[1:].min(initial=0) >= -_FEASIBLE:
            return x, shortfall
        if move < _SETTLED:
            raise SolverError("The search for a reliable design could not keep within the limits.")
        return self._solve(start, model, allowed, move / 3, eased)

    def _without_side_effects(
        self, x: np.ndarray, model: LinearMargins
    ) -> tuple[LinearMargins, np.ndarray]:
        """The model without them, and the slopes to take from the nominal values."""
        here = self._nominal(tuple(x))
        credit = np.zeros((here.size, x.size))
        if self.side_effects is None:
            return model, credit
        k = self.side_effects.variable
        slopes = (self._nominal(tuple(x + _DIFFERENCE * np.eye(x.size)[k])) - here) / _DIFFERENCE
        credit[1:, k] = slopes[1:].clip(0) * self.side_effects.limits
        gains = np.zeros_like(model.by_design)
        gains[:, k] = model.by_design[:, k].clip(0) * self.side_effects.margins
        without = replace(model, offset=model.offset + gains @ x, by_design=model.by_design - gains)
        return without, credit


class _Step:
    """One optimization on linear margins.

    Its unknowns are the design, each margin's level in its own standard deviations, and the
    shortfall of reliability. The probability depends on the levels alone, which keeps it scaled.
    """

    def __init__(
        self, nominal: Nominal, model: LinearMargins, points: np.ndarray, allowed: float
    ) -> None:
        self.nominal, self.model, self.target = nominal, model, -special.ndtri(allowed)
        noise = (model.by_input / model.spread[:, None]) @ points.T
        # Each margin alone must be reliable enough, and beyond `most` it never fails.
        self.least = -np.quantile(noise, allowed, axis=1)
        self.most = 15 * _BLUR - noise.min(axis=1)
        self.index = functools.lru_cache(1)(lambda t: _reliability_index(noise, np.array(t)))

    def take(self, start: np.ndarray, move: float) -> tuple[np.ndarray, float]:
        levels = np.minimum(self.model.mean(start) / self.model.spread, self.most)
        shortfall = max(0.0, self.target - self.index(tuple(levels))[0], *(self.least - levels))
        bounds = [(x - move, x + move) for x in start] + [(-np.inf, t) for t in self.most]
        found = optimize.minimize(
            lambda v: self._values(v)[0],
            np.r_[start, levels, shortfall],
            jac=lambda v: self._slopes(v)[0].copy(),
            method="SLSQP",
            bounds=[*bounds, (0, np.inf)],
            constraints={
                "type": "ineq",
                "fun": lambda v: self._values(v)[1:],
                "jac": lambda v: self._slopes(v)[1:],
            },
            options={"ftol": 1e-8, "maxiter": 80},
        )
        return found.x[: start.size], float(found.x[-1])

    def _values(self, unknowns: np.ndarray) -> np.ndarray:
        """The objective, then all that must not be negative."""
        x, levels = np.split(unknowns[:-1], [self.model.by_design.shape[1]])
        nominal, shortfall = self.nominal(x), unknowns[-1]
        parts = (
            nominal[0] + _PENALTY * shortfall,
            nominal[1:],
            self.model.mean(x) - self.model.spread * levels,
            levels + shortfall - self.least,
            self.index(tuple(levels))[0] + shortfall - self.target,
        )
        return np.hstack(parts)

    def _slopes(self, unknowns: np.ndarray) -> np.ndarray:
        m, n = self.model.by_design.shape
        x, levels = np.split(unknowns[:-1], [n])
        here = self.nominal(x)
        k = here.size
        slopes = np.zeros((k + 2 * m + 1, unknowns.size))
        for column, step in enumerate(_DIFFERENCE * np.eye(n)):
            slopes[:k, column] = (self.nominal(x + step) - here) / _DIFFERENCE
        slopes[k : k + m, :-1] = np.hstack([self.model.by_design, -np.diag(self.model.spread)])
        slopes[k + m :, n:-1] = np.vstack([np.eye(m), self.index(tuple(levels))[1]])
        slopes[0, -1], slopes[k + m :, -1] = _PENALTY, 1.0
        return slopes


def _reliability_index(noise: np.ndarray, levels: np.ndarray) -> tuple[float, np.ndarray]:
    """The normal quantile of the chance that all of `levels + noise` are positive; its slopes."""
    scores = (noise + levels[:, None]) / _BLUR
    holds = special.expit(scores[:, (scores < 30).any(axis=0)])
    joint = holds.prod(axis=0)
    risk = float(np.clip((1 - joint).sum() / noise.shape[1], 1e-12, 1 - 1e-12))
    index = float(-special.ndtri(risk))
    density = np.exp(-(index**2) / 2) / np.sqrt(2 * np.pi)
    return index, (1 - holds) @ joint / (noise.shape[1] * _BLUR * density)
