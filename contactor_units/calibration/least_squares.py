"""The least-squares problem of a calibration: its coordinates, residuals and search."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from ..errors import ContactorError, InputError, SolverError

Predict = Callable[[dict[str, float]], Mapping[str, ArrayLike]]

_NO_EFFECT = 1e-5  # the most that any residual moves per unit of a coordinate
_MOST_STEPS = 100


@dataclass(frozen=True)
class Parameter:
    """A number to fit. If `low` and `start` make it positive, it is fitted on a log scale."""

    name: str
    start: float
    low: float = 0.0
    high: float = math.inf

    def __post_init__(self) -> None:
        if not (self.low <= self.start <= self.high and math.isfinite(self.start)):
            raise InputError(
                f"{self.name} starts at {self.start:g}, outside its range of {self.low:g} to "
                f"{self.high:g}. Change its start or its range."
            )


class Axis:
    """A parameter's coordinate: 1 at the start, where a step of 0.01 is a change of about 1 %."""

    def __init__(self, parameter: Parameter) -> None:
        self.parameter = parameter
        self.is_log = parameter.low >= 0 and parameter.start > 0
        self.size = abs(parameter.start) or 1.0
        self.low, self.high = self.place(parameter.low), self.place(parameter.high)

    def place(self, value: float) -> float:
        if not self.is_log:
            return 1 + (value - self.parameter.start) / self.size
        return 1 + math.log(value / self.size) if value > 0 else -math.inf

    def first_place(self, guess: Mapping[str, float]) -> float:
        """Where the search begins: at the guess for this parameter, or else at its start."""
        name = self.parameter.name
        place = self.place(guess.get(name, self.parameter.start))
        if not (math.isfinite(place) and self.low <= place <= self.high):
            raise InputError(f"The guess of {name}, {guess[name]:g}, is not inside its range.")
        return place

    def value(self, place: float) -> float:
        given, moved = self.parameter, float(place) - 1
        if self.is_log:
            value = self.size * math.exp(min(max(moved, -200), 200))
        else:
            value = given.start + self.size * moved
        return min(max(value, given.low), given.high)

    def slope(self, place: float) -> float:
        return self.value(place) if self.is_log else self.size


class Problem:
    """`series` numbers each residual by its measured key, and `weights` multiplies it."""

    def __init__(
        self,
        predict: Predict,
        parameters: Sequence[Parameter],
        observed: Mapping[str, np.ndarray],
        scales: Mapping[str, float],
        steps: int | None,
    ) -> None:
        self.axes = [Axis(parameter) for parameter in parameters]
        self.low = np.array([axis.low for axis in self.axes])
        self.high = np.array([axis.high for axis in self.axes])
        self.observed, self.scales, self.steps = observed, scales, steps or _MOST_STEPS
        self.series = np.repeat(range(len(observed)), [len(x) for x in observed.values()])
        self.weights = np.ones(len(self.series))
        self._predict = predict
        self._seen: dict[bytes, dict[str, np.ndarray]] = {}

    def predicted(self, x: np.ndarray) -> dict[str, np.ndarray]:
        if (key := x.tobytes()) not in self._seen:
            values = {a.parameter.name: a.value(at) for a, at in zip(self.axes, x, strict=True)}
            found = self._predict(values)
            for name, seen in self.observed.items():
                if np.shape(found.get(name, ())) != seen.shape:
                    raise InputError(f"The model must return {len(seen)} values of {name}.")
            self._seen[key] = {name: np.array(found[name], float) for name in self.observed}
        return self._seen[key]

    def residuals(self, x: np.ndarray) -> np.ndarray:
        """NaN where the model has no solution, which makes the search step back."""
        try:
            found = self.predicted(x)
        except (ContactorError, ArithmeticError):
            return np.full(len(self.series), np.nan)
        parts = [
            (found[name] - seen) / self.scales[name]
            if name in self.scales
            else np.log(np.maximum(found[name] / seen, 1e-12))
            for name, seen in self.observed.items()
        ]
        return self.weights * np.concatenate(parts)

    def cost(self, x: np.ndarray) -> float:
        total = float(np.sum(self.residuals(x) ** 2))
        return total if math.isfinite(total) else math.inf

    def jacobian(self, x: np.ndarray, central: bool = False) -> np.ndarray:
        """Finite differences, on one side where a bound or a failure closes the other."""
        step, columns = 1e-4 if central else 1e-6, []
        for axis, move in zip(self.axes, step * np.eye(len(x)), strict=True):
            slopes: list[np.ndarray] = []
            for side in (1, -1):
                there = x + side * move
                if (central or not slopes) and np.all((self.low <= there) & (there <= self.high)):
                    slope = side * (self.residuals(there) - self.residuals(x)) / step
                    slopes += [slope] if np.isfinite(slope).all() else []
            if not slopes:
                name = axis.parameter.name
                raise SolverError(f"The model fails for any change of {name}. Start it elsewhere.")
            columns.append(np.mean(slopes, axis=0))
        jacobian = np.transpose(columns)
        # Round-off in a column would send its parameter anywhere.
        return jacobian * (np.abs(jacobian.T / self.weights).max(axis=1) > _NO_EFFECT)

    def search(self, x: np.ndarray) -> np.ndarray:
        """The best point near `x`. A parameter on a plateau is tried elsewhere too."""
        for _ in range(3):
            x = self._descend(x)
            reached = self.cost(x)
            for index in np.flatnonzero(~self.jacobian(x).any(axis=0)):
                x = self._leave_plateau(x, int(index))
            if self.cost(x) >= reached * (1 - 1e-4):
                break
        return x

    def _descend(self, x: np.ndarray) -> np.ndarray:
        if not self.jacobian(x).any():
            return x
        with np.errstate(all="ignore"):
            found = least_squares(
                self.residuals,
                x,
                self.jacobian,
                bounds=(self.low, self.high),
                ftol=1e-6,
                xtol=1e-7,
                gtol=1e-13,
                max_nfev=self.steps,
            )
        if not found.success:
            names = ", ".join(axis.parameter.name for axis in self.axes)
            raise SolverError(
                f"The fit of {names} did not converge in {self.steps} steps. Fit fewer "
                "parameters at once, or start them nearer to their values."
            )
        return np.array(found.x)

    def _leave_plateau(self, x: np.ndarray, index: int) -> np.ndarray:
        """The best of a few values of one parameter; of equals, the nearest to its start."""
        places = {*np.linspace(1, x[index], 6), *(1 + np.log([1 / 8, 1 / 3, 2 / 3, 1.5, 3, 8]))}
        trials = []
        for place in sorted(places, key=lambda place: abs(place - 1)):
            trials.append(x.copy())
            trials[-1][index] = np.clip(place, self.low[index], self.high[index])
        least = min(map(self.cost, trials))
        return next(trial for trial in trials if self.cost(trial) <= least * (1 + 1e-6) + 1e-16)
