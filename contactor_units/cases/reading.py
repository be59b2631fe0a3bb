"""The result of a case: in its own words and units, with a result for each of its loads."""

import dataclasses
import re
from collections.abc import Iterable, Iterator

from ..core.interface import Contactor
from ..core.reading import read_result
from ..results.result import LimitCost, Result
from ..sizing.limit_costs import relaxation_step
from ..sizing.requirements import worst_time
from . import flowsheet
from .case import Case
from .messages import Wording
from .own_units import NUMBER
from .variants import BASE_CASE, STAGES


def finished(case: Case, unit: Contactor, result: Result, notes: list[str]) -> Result:
    """The result that the user gets, from the solved unit's `result` at the case's own feeds.

    It gains a result for each load, the load that sets each dimension of a sizing, and the
    warnings on the input, among them `notes`. Its sentences take the case's keys and units.
    """
    wording = Wording(case)
    _reword(case, result, wording)
    result.limit_costs = [worded_cost(case, unit, cost) for cost in result.limit_costs]
    for t, (name, feeds) in enumerate(case.load_cases.items(), 1):
        load = result.values.setdefault("loads", {})[name] = read_result(unit, t)
        _reword(feeds, load, wording)
    result.warnings = _of_all_loads(result.warnings, result.values.get("loads", {}))
    if case.loads and "objective" in result.values:
        result.values["governing_loads"] = governing_loads(case, unit, result.limit_costs)
    result.warnings += [*case.notes, *notes]
    return result


def _of_all_loads(own: list[str], loads: dict[str, Result]) -> list[str]:
    """A warning that differs between loads in its figures alone is given once, unless it is about
    a limit or a duty."""

    def gist(text: str) -> str:
        return text if re.search("the (limit|duty) ", text) else re.sub(NUMBER, "", text)

    first = {gist(text): text for text in own}
    further: dict[str, list[str]] = {}
    for name, load in loads.items():
        for text in (text for text in load.warnings if text not in own):
            if gist(text) in first:
                further.setdefault(first[gist(text)], []).append(name)
            else:
                first[gist(text)] = f"At the load {name}: {text}"
    return [
        f"{text} Likewise at the load{'s' * (len(names) > 1)} {', '.join(names)}."
        if (names := further.get(text))
        else text
        for text in dict.fromkeys([*own, *first.values()])
    ]


def _reword(case: Case, result: Result, wording: Wording) -> None:
    # `removal` is the share stripped where the gas lists none, even if its air holds some.
    for name, share in result.stripping.items():
        if name in case.sections.gas_feed and name not in case.sections.gas_listed:
            result.removal[name] = share
    result.warnings = [*map(wording.of, result.warnings)]
    result.assumptions = [*map(wording.in_own_units, result.assumptions)]


def limit_name(case: Case, name: str) -> str:
    """A limit of the unit by the case's name: it may ask for stripping under that of removal."""
    kind, _, component = name.partition(".")
    is_renamed = kind == "stripping" and component not in case.duty.stripping
    return f"removal.{component}" if is_renamed else name


def worded_cost(case: Case, unit: Contactor, cost: LimitCost) -> LimitCost:
    """A limit's cost under the case's name for it, in its units, and with the load that sets it."""
    name = limit_name(case, cost.name)
    text = Wording(case).of_cost(
        name, cost.text.replace(cost.name, name, 1), relaxation_step(unit, cost.name)
    )
    if case.loads and (load := _load_at(case, unit, cost.name)):
        where = f"in the {load}" if load == BASE_CASE else f"at the load {load}"
        text = text.replace(":", f", {where}:", 1)
    return dataclasses.replace(cost, name=name, text=text)


def governing_loads(case: Case, unit: Contactor, costs: Iterable[LimitCost]) -> dict[str, str]:
    """For each dimension that a sizing found, the load at which its limit is reached.

    A duty sets the bed's height and another limit the diameter, wherever both are active.
    """
    loads = {}
    for cost in costs:
        kind, dot, component = cost.name.partition(".")
        name = case.sections.duty_kind(kind, component) + dot + component
        if load := _load_at(case, unit, name):
            loads[name] = load
    duties = [load for name, load in loads.items() if unit.declared.limits[name].is_duty]
    others = [load for name, load in loads.items() if not unit.declared.limits[name].is_duty]
    setting = {"diameter": others or duties, unit.height_name: duties}
    for name, t in flowsheet.builder(case).governing_times(unit).items():
        setting[name] = [_load_name(case, t)]
    return {
        name: found[0]
        for name, found in setting.items()
        if found and case.get(f"column.{name}") is None
    }


def _load_at(case: Case, unit: Contactor, limit: str) -> str | None:
    t = worst_time(unit, limit)
    return None if t is None else _load_name(case, t)


def _load_name(case: Case, t: float) -> str:
    return [BASE_CASE, *case.loads][int(t)]


def with_choices(case: Case, result: Result, values: dict[str, float]) -> Result:
    """Add the values chosen for the case's free keys, and warn of those that end on a range."""
    chosen = {**values, **result.values.get("free", {})}
    result.values["free"] = {key: chosen[key] for key in case.free}
    result.values["free_as_written"] = {key: case.free_text(key, chosen[key]) for key in case.free}
    result.warnings += _on_ends(case, values)
    return result


def _on_ends(case: Case, values: dict[str, float]) -> Iterator[str]:
    for key, value in values.items():
        low, high = case.free[key]
        end = "low" if value == low else "high"
        has_no_lower = value == low == (1 if key == STAGES else 0)
        if low < high and value in (low, high) and not has_no_lower:
            yield (
                f"{key} = {case.free_text(key, value)} is at the {end} end of its range in [free]. "
                "A wider range may give a better column."
            )
