"""Fitting the compartment model (Nikačević and Duduković, 2007, eq. 33) to a step response."""

import contextlib
import itertools
import math
from dataclasses import replace

import numpy as np

from ..cases.case import Case
from ..cases.runner import Runner
from ..correlations.flow_pattern import mixing_units, step_response
from ..errors import InputError, SolverError
from ..gfs.results import MOST_COMPARTMENTS, compartment_times
from ..reporting.progress import Advance
from .calibrate import Calibration, Estimate, Parameter, calibrate
from .data import TRACER, RigData
from .intervals import NORMAL_QUANTILE, as_good_as
from .keys import COMPARTMENTS, LAYERS

_COUNTS = sorted({round(count) for count in np.geomspace(1, MOST_COMPARTMENTS, 25)})
_SHARE = "tracer.static_flow_fraction"


class Tracer:
    """One test. Times that are not fitted follow the rated case, at any number of compartments."""

    def __init__(self, case: Case, data: RigData, keys: list[str], advance: Advance) -> None:
        runner, self.advance = Runner(), advance
        length, self.unit = runner.rate(case).length, runner.unit
        self.layers = mixing_units(length, case.packing.size, 1.0)
        count = self.layers / max(self.unit.solids_mixing_layers(), 1e-9)
        self.count = round(np.clip(count, 1, MOST_COMPARTMENTS))
        assert data.time is not None
        self.time, self.seen = data.time, data.measured[TRACER]
        self.keys = [key for key in keys if key not in (COMPARTMENTS, LAYERS)]
        self.fits: dict[int, Calibration] = {}

    def rated(self, count: int) -> dict[str, float]:
        times = compartment_times(self.unit, count, 0)
        return {f"tracer.{name}": float(value) for name, value in times.items()}

    def response(self, count: int, values: dict[str, float]) -> np.ndarray:
        times = {key.split(".")[1]: x for key, x in (self.rated(count) | values).items()}
        return step_response(self.time, count, **times)

    def cost(self, count: int) -> float:
        if count not in self.fits:
            self.fits[count] = self._fit(count)
            self.advance()
        return self.fits[count].sum_of_squares

    def _fit(self, count: int) -> Calibration:
        """The delays give the fit several minima, so it starts from several places."""
        if not self.keys:
            model = {TRACER: self.response(count, {})}
            cost = float(np.sum((model[TRACER] - self.seen) ** 2))
            return Calibration({}, np.zeros((0, 0)), {TRACER: self.seen}, model, model, cost, [])
        guesses, rated = self._guesses(count), self.rated(count)
        parameters = [
            Parameter(key, rated[key] or guesses[1][key], high=1.0 if key == _SHARE else math.inf)
            for key in self.keys
        ]
        fits = []
        for guess in guesses:
            with contextlib.suppress(SolverError):
                fits.append(
                    calibrate(
                        lambda values: {TRACER: self.response(count, values)},
                        parameters,
                        {TRACER: self.seen},
                        {TRACER: 1.0},
                        guess,
                    )
                )
        if not fits:
            raise SolverError(f"The tracer fit did not converge with {count} compartments.")
        return min(fits, key=lambda found: found.sum_of_squares)

    def _guesses(self, count: int) -> list[dict[str, float]]:
        """The rated case, a few shares of delayed tracer, and the best fit so far."""
        rise = max(float(self.time[np.argmin(np.abs(self.seen - 0.4))]), 1e-3)
        guesses: list[dict[str, float]] = [{}]
        for delay, delayed in ((1.0, 0.3), (3.0, 0.2), (0.3, 0.7))[: 2 * len(self.keys) - 1]:
            times = {"tracer.dynamic_time": rise, "tracer.static_time": count * delay * rise}
            guesses.append(times | {_SHARE: delayed / count})
        if self.fits:
            best = self.fits[min(self.fits, key=self.cost)]
            guesses.append({key: found.value for key, found in best.parameters.items()})
        return guesses

    def scan(self) -> list[int]:
        """The counts that an F test cannot reject, from the best. Each edge is found exactly."""
        for count in _COUNTS:
            with contextlib.suppress(SolverError):
                self.cost(count)
            best = min(self.fits, key=self.cost, default=MOST_COMPARTMENTS)
            if count > 2 * best + 2 and count in self.fits and count not in self._accepted():
                break
        tried = {*self.fits}
        while gaps := self._gaps(sorted(tried)):
            tried |= gaps
            for count in gaps:
                with contextlib.suppress(SolverError):
                    self.cost(count)
        return self._accepted()

    def _accepted(self) -> list[int]:
        if not self.fits:
            raise SolverError("The tracer fit did not converge. Fit fewer parameters at once.")
        spare = max(len(self.seen) - len(self.keys) - 1, 1)
        limit = as_good_as(min(map(self.cost, self.fits)), spare)
        return sorted((n for n in self.fits if self.cost(n) <= limit + 1e-14), key=self.cost)

    def _gaps(self, tried: list[int]) -> set[int]:
        """The middles of the untried stretches beside the best count and beside the edges."""
        accepted = self._accepted()
        marks = {accepted[0], min(accepted), max(accepted)}
        pairs = itertools.pairwise(tried)
        return {(low + high) // 2 for low, high in pairs if marks & {low, high} and high > low + 1}


def fit_tracer(
    case: Case, data: RigData, keys: list[str], advance: Advance
) -> tuple[Calibration, Calibration]:
    """Fit the times, and the number of compartments if that is asked for, to a step response.

    Returns the fit, and the part of it that a case can take: the height of a compartment in
    layers of packing, if the data determine it.
    """
    if len(data.rows) <= len(keys):
        raise InputError(
            f"{data.name} has too few points: {len(data.rows)} for {len(keys)} parameters. Add "
            "readings, or fit fewer parameters."
        )
    tracer = Tracer(case, data, keys, advance)
    is_scanned = len(tracer.keys) < len(keys)
    counts = tracer.scan() if is_scanned else [tracer.count]
    tracer.cost(counts[0])
    best, start = tracer.fits[counts[0]], tracer.rated(tracer.count)
    found = {key: _over(tracer, counts, key, start[key]) for key in tracer.keys}
    warnings = [*best.warnings, *_doubts(tracer, counts, found)]
    layers = {}
    if is_scanned:
        low, high = (None, None) if MOST_COMPARTMENTS in counts else (min(counts), max(counts))
        found[COMPARTMENTS] = Estimate(counts[0], low, high, tracer.count)
        found[LAYERS] = _layers(tracer, found[COMPARTMENTS])
        layers = {} if low is None else {LAYERS: found[LAYERS]}
    if held := [f"{k} = {x:.4g}" for k, x in tracer.rated(counts[0]).items() if k not in keys]:
        data.notes.append(f"From the rated case, in SI: {', '.join(held)}.")
    parameters = {key: found[key] for key in keys}
    before = {TRACER: tracer.response(tracer.count, {})}
    shown = replace(best, parameters=parameters, before=before, warnings=warnings)
    covariance = np.diag([_variance(estimate) for estimate in layers.values()])
    return shown, replace(best, parameters=layers, covariance=covariance)


def _variance(found: Estimate) -> float:
    """That of a normal distribution whose 95 % interval holds this one."""
    assert found.low is not None and found.high is not None
    return (max(found.high - found.value, found.value - found.low) / NORMAL_QUANTILE) ** 2


def _over(tracer: Tracer, counts: list[int], key: str, start: float) -> Estimate:
    """An interval that spans those of all the counts that the data allow."""
    each = [tracer.fits[count].parameters[key] for count in counts]
    estimate = Estimate(each[0].value, None, None, start)
    return estimate if any(found.low is None for found in each) else estimate.widened(each)


def _layers(tracer: Tracer, count: Estimate) -> Estimate:
    """A whole number of compartments stands for any that rounds to it."""
    low = None if count.high is None else tracer.layers / (count.high + 0.5)
    high = None if count.low is None else tracer.layers / (count.low - 0.5)
    return Estimate(tracer.layers / count.value, low, high, tracer.layers / count.start)


def _doubts(tracer: Tracer, counts: list[int], found: dict[str, Estimate]) -> list[str]:
    best, doubts = tracer.fits[counts[0]], []
    if MOST_COMPARTMENTS in counts and len(tracer.fits) > 1:
        doubts.append(
            f"The data cannot determine {COMPARTMENTS}: {MOST_COMPARTMENTS}, the most that is "
            "tried, fits too. Sample the rise of the response more closely."
        )
    if lost := [key for key in best.determined if found[key].low is None]:
        doubts.append(
            f"The data cannot tell apart {' and '.join(lost)} and the number of compartments, so "
            "there is no interval. Fit fewer parameters."
        )
    misses = (best.after[TRACER] - tracer.seen)[np.argsort(tracer.time)]
    if misses[1:] @ misses[:-1] > 0.5 * misses @ misses > 1e-8:
        doubts.append(
            "Neighbouring readings miss the model in the same direction, so the intervals are too "
            "narrow. Fit more of the tracer parameters, or keep fewer readings of a slow detector."
        )
    return doubts
