"""What a sizing for a confidence says: its warnings, its assumptions and its refusal."""

from collections.abc import Iterator

from ..cases.case import Case
from ..cases.reading import limit_name
from ..core.limits import show
from ..errors import LimitConflictError
from ..results.result import Result
from .column import Column
from .margins import Risk
from .search import ROUGH, Design

_FAILURES = {
    "flooding": "floods",
    "fluidization": "is not fluidized",
    "next_grid": "reaches the next grid",
    "void_fill": "chokes with solids",
    "holdup_gas_possible": "has an impossible gas holdup",
}


def risk_warnings(risk: Risk, allowed: float, pressure_drop_risk: float) -> Iterator[str]:
    if risk.unsolved:
        yield (
            f"The model has no solution for {_percent(risk.unsolved)} of the uncertain inputs. "
            "Those count as failures."
        )
    if risk.error > ROUGH * allowed:
        yield (
            "The margins are far from linear in the uncertain inputs, so the probability is rough: "
            f"its standard error is {risk.error:.2g}."
        )
    if pressure_drop_risk > allowed:
        yield (
            f"The pressure drop exceeds its limit with a chance of {_percent(pressure_drop_risk)}. "
            "The confidence does not cover that."
        )


def conflict(
    column: Column, design: Design, confidence: float, risks: dict[str, float], binding: list[str]
) -> LimitConflictError:
    causes = [
        f"{_failure(column, name)} with a chance of {_percent(risks[name])}"
        for name in sorted(risks, key=lambda name: -risks[name])
        if risks[name] > 0.05 * design.risk.joint
    ]
    sizes = {f"column.{name}": value for name, value in column.case.column if value is not None}
    held = [f"{key} = {show(x, 'm')}" for key, x in sizes.items() if isinstance(x, float)]
    held += [_bound(column, name) for name in binding]
    remedy = f"Relax {' or '.join(held)}" if held else "Change the flows or the duty"
    return LimitConflictError(
        f"No column was found for a confidence of {confidence:g}. The best probability is about "
        f"{1 - design.risk.joint:.3g}: that column {', and '.join(causes)}. {remedy}, ask for "
        "less confidence, or narrow the uncertainty by calibration.",
        [limit_name(column.case, name) for name in dict.fromkeys([*risks, *binding])],
    )


def _bound(column: Column, name: str) -> str:
    if name not in column.limit_names:
        return f"the range of {name}"
    return f"{name} = {show(column.bound(name), column.unit.declared.limits[name].unit)}"


def _failure(column: Column, name: str) -> str:
    if name in column.duties:
        return f"misses the duty {limit_name(column.case, name)}"
    return _FAILURES.get(name, f"passes its {name.replace('_', ' ')}")


def _percent(share: float) -> str:
    if share < 1e-4:
        return "under 0.01 %"
    return f"{100 * share:.3g} %" if share > 0.1 else f"{100 * share:.2g} %"


def coverage(case: Case, result: Result) -> list[str]:
    """The assumptions that say what the probability covers, and what it takes as exact."""
    is_fluidized, events = "velocity_min_fluidization" in result.values, "stays below flooding"
    if is_fluidized:
        events += ", is fluidized, stays under the next grid"
    loads = f", in the base case and at every load ({', '.join(case.loads)})" * bool(case.loads)
    text = (
        f"The probability of {result.probability:.4g} is that the column {events} and "
        f"{'meets its duty, all' if case.has_duty else 'has a possible holdup,'} at once{loads}. "
        "The limits hold for the nominal values only."
    )
    if "pressure_drop_risk" in result.values:
        chance = _percent(result.pressure_drop_risk)
        text += f" The pressure drop exceeds its limit with a chance of {chance}."
    if is_fluidized:
        text += " The minimum fluidization velocity, that of the dry bed, is taken as exact."
    if "fines_lost" in result.values:
        text += " The share of fines that blows out is taken as exact."
    return [
        text,
        "Each model's error is an independent log-normal factor with a median of 1, the same "
        "throughout the column. Published errors hold within the fitted ranges; outside them the "
        "true error may be larger, and the probability lower.",
    ]
