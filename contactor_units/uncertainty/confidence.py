"""Size a case so that it runs and meets its duty with a given probability."""

import numbers
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..cases.case import Case
from ..cases.reading import governing_loads, limit_name, with_choices, worded_cost
from ..cases.runner import TIE, Runner
from ..cases.variants import BASE_CASE, STAGES
from ..errors import InfeasibleError, InputError
from ..reporting.progress import Advance, counting
from ..results.result import LimitCost, Result
from ..sizing.limit_costs import limit_cost, relaxation_step
from ..sizing.objectives import Goal
from .column import Column
from .inputs import Source, uncertain_inputs
from .margins import Scatter
from .search import Design, Estimate, Search
from .wording import conflict, coverage, risk_warnings

__all__ = ["size_for_confidence"]

MAX_CONFIDENCE = 0.999
_ACTIVE = 1e-4  # a nominal margin below this binds
_NOTABLE = 0.002  # of the joint risk: a way to fail with less than this share shapes nothing
_EASING = 0.01  # of a margin, to find what a limit costs


class _Candidate(NamedTuple):
    column: Column
    search: Search
    estimate: Estimate

    @property
    def objective(self) -> float:
        return float(self.column.nominal(self.estimate.x)[0])


def size_for_confidence(
    case: Case, confidence: float, *, seed: int = 0, progress: bool = True
) -> Result:
    """The best column that stays below flooding and meets its duty with this probability.

    The result is that column's nominal rating, which also meets all the case's limits. It gains
    the keys `confidence`, `probability`, `risks`, `pressure_drop_risk` (if that has a limit),
    `nominal_diameter`, `nominal_length` and `uncertainties`. One seed always gives one result.
    The column must work at all loads at once, and the keys in [free] are chosen along with it.

    Raises:
        LimitConflictError: no column within the limits is that reliable.
    """
    _check_request(confidence, seed)
    confidence, inputs = float(confidence), uncertain_inputs(case)
    nominal = Runner().size(case)
    if inputs.sources:
        with counting("size", "ratings", progress) as advance:
            candidates = _columns(case, inputs.sources, nominal, advance)
            column, search, estimate = _best(candidates, confidence, int(seed))
            design = search.run(estimate, confidence)
            result, found = _explained(column, search, design, confidence)
        if case.free:
            stages = {STAGES: result.stages} if STAGES in case.free else {}
            result = with_choices(case, result, stages | column.feeds(design.x))
    else:
        result, found = nominal, {"probability": 1.0, "risks": {}, "uncertainties": []}
        if case.limits.pressure_drop is not None:
            found["pressure_drop_risk"] = 0.0
    result.values |= {
        "objective": nominal.objective,
        "confidence": confidence,
        "nominal_diameter": nominal.diameter,
        "nominal_length": nominal.length,
        **found,
    }
    result.warnings += inputs.warnings
    result.assumptions += [*coverage(case, result), *inputs.assumptions]
    return result


def _check_request(confidence: float, seed: int) -> None:
    is_number = isinstance(confidence, numbers.Real)
    if not (is_number and 0.5 <= confidence <= MAX_CONFIDENCE):
        is_percent = is_number and 50 <= confidence <= 100 * MAX_CONFIDENCE
        hint = f" For {confidence:g} % write {confidence / 100:g}." if is_percent else ""
        raise InputError(
            f"confidence = {confidence!r}: must be a number from 0.5 to {MAX_CONFIDENCE}.{hint}"
        )
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise InputError(f"seed = {seed!r}: must be a whole number, at least 0.")


def _columns(
    case: Case, sources: list[Source], nominal: Result, advance: Advance
) -> Iterator[Column]:
    """The case with each free number of stages, from the nominal one: a margin needs no fewer."""
    if STAGES not in case.free:
        yield Column(case, sources, nominal, advance)
        return
    for count in range(nominal.stages, int(case.free[STAGES][1]) + 1):
        staged = case.chosen({STAGES: count})
        try:
            start = nominal if count == nominal.stages else Runner().size(staged, explained=False)
        except InfeasibleError:
            continue
        yield Column(staged, sources, start, advance)


def _best(columns: Iterator[Column], confidence: float, seed: int) -> _Candidate:
    """The last design that gains on the one before; or, if none is reliable enough, the safest."""
    tried: list[_Candidate] = []
    for column in columns:
        inputs = [source.distribution for source in column.sources]
        required = np.array([name not in column.watched for name in column.margin_names])
        scatter = Scatter(column.margins, inputs, seed)
        search = Search(column.nominal, scatter, required, column.side_effects())
        found = _Candidate(column, search, search.estimate(column.start, confidence))
        has_one = bool(tried) and not tried[-1].estimate.falls_short
        if has_one and (found.estimate.falls_short or tried[-1].objective - found.objective < TIE):
            break
        tried.append(found)
    if tried[-1].estimate.falls_short:
        return min(tried, key=lambda candidate: candidate.estimate.risk)
    return tried[-1]


def _explained(
    column: Column, search: Search, design: Design, confidence: float
) -> tuple[Result, dict[str, Any]]:
    """The design's rating, and the keys that say how reliable it is and what that costs."""
    risks = dict(zip(column.margin_names, design.risk.each.round(5).tolist(), strict=True))
    watched = {f"{name}_risk": risks.pop(name) for name in column.watched}
    margins = column.nominal(design.x)[1:]
    binding = [name for name, m in zip(column.bound_names, margins, strict=True) if m < _ACTIVE]
    notable = [name for name, risk in risks.items() if risk > _NOTABLE * design.risk.joint]
    if not design.is_reached:
        raise conflict(column, design, confidence, {n: risks[n] for n in notable}, binding)
    result = column.rate(design.x, guarded=True)
    active = [name for name in column.limit_names if name in binding or name in column.duties]
    costs = [_limit_cost(column, search, design, result, name) for name in active]
    result.limit_costs = [cost for cost in costs if cost is not None]
    if column.case.loads:
        governing = governing_loads(column.case, column.unit, result.limit_costs)
        if "flooding" in notable and "diameter" in column.free:
            loads = {BASE_CASE: result, **result.loads}
            governing["diameter"] = max(loads, key=lambda name: loads[name].flood_fraction)
        result.values["governing_loads"] = governing
    drop_risk = watched.get("pressure_drop_risk", 0.0)
    result.warnings += risk_warnings(design.risk, 1 - confidence, drop_risk)
    return result, {
        "probability": 1 - design.risk.joint,
        "risks": {limit_name(column.case, name): risk for name, risk in risks.items()},
        **watched,
        "uncertainties": _shares(column, search, design, result),
    }


def _shares(column: Column, search: Search, design: Design, result: Result) -> list[dict[str, Any]]:
    """What each uncertainty costs: the column, less the one that would do without it."""
    shares = []
    for source, own in zip(column.sources, search.scatter.columns, strict=True):
        steps = dict(zip(column.free, search.without(design, own), strict=False))
        saved = {
            name: round(float(-result[name] * np.expm1(steps.get(name, 0.0))), 4) + 0.0
            for name in ("diameter", "length")
        }
        about = {"name": source.name, "description": source.description, "basis": source.basis}
        shares.append(about | saved)
    return sorted(shares, key=lambda share: -max(share[name] / result[name] for name in saved))


def _limit_cost(
    column: Column, search: Search, design: Design, result: Result, name: str
) -> LimitCost | None:
    """What a limit or a duty costs at this confidence, or None if it shapes nothing."""
    goal, bound, side = _goal(column), column.bound(name), column.sides[name]
    in_limits = np.array([other == name for other in column.bound_names])
    in_margins = np.array([other == name in column.duties for other in column.margin_names])

    def move(easing: float) -> np.ndarray:
        return search.relaxed(design, easing * in_limits, easing * in_margins)

    def changes(step: np.ndarray) -> dict[str, float]:
        eased = column.rate(design.x + step)
        sizes = {size: round(eased[size] - result[size], 7) for size in ("diameter", "length")}
        return {goal.name: goal.expression(eased) - goal.expression(result)} | sizes

    if np.abs(step := move(_EASING)).max(initial=0) < 0.02 * _EASING:
        return None
    nudge = 1e-6 * (bound or 1.0)
    relaxation = _EASING * nudge / column.margin(name, bound, bound + side * nudge)
    slopes = {what: change / relaxation for what, change in changes(step).items()}
    easing = column.margin(name, bound, bound + side * relaxation_step(column.unit, name))
    cost = limit_cost(column.unit, name, goal, slopes, changes(move(easing)))
    return worded_cost(column.case, column.unit, cost)


def _goal(column: Column) -> Goal:
    """The objective, as a function of a result."""
    if column.case.objective == "cost":
        return Goal(lambda result: result.annual_cost, "annual cost", "USD/yr")
    if column.case.objective == "volume":
        return Goal(lambda result: np.pi / 4 * result.diameter**2 * result.length, "volume", "m³")
    name = "diameter" if "diameter" in column.free else "length"
    return Goal(lambda result: result[name], name, "m")
