"""Rows of a label, one value for each of several results or streams, and their common unit."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .display import TRACE, Display
from .formats import capitalized
from .keys import described, is_result_key
from .measures import NORMAL_VOLUME, usual_pair
from .record import Record, Requirement

Row = tuple[str, ...]
Stream = dict[str, Any]

_ABSENT = 1e-13  # a smaller share of a stream is round-off
_DRY = 0.005  # a smaller share of water changes no printed figure much


def key_rows(results: Sequence[Record], keys: Iterable[str], shown: Display) -> list[Row]:
    """A row for each of these keys that the results have, and for each entry of a table."""
    keys = list(keys)
    found = [dict(_entries(result, keys)) for result in results]
    rows: list[Row] = []
    for key in dict.fromkeys(key for entries in found for key in entries):
        values = [entries.get(key) for entries in found]
        if any(isinstance(value, str) for value in values):
            words = (shown.text(key, value or "") for value in values)
            rows.append((described(key).label, *words, ""))
        else:
            rows += _readings(results[0], key, values, shown)
            rows += _dry_readings(results, key, values, shown)
            rows += _liquid_readings(results, key, shown)
    return rows


def requirement_rows(results: Sequence[Record], shown: Display, is_duty: bool) -> list[Row]:
    """For each duty, or each limit: its bound, each result's value, the unit and a verdict."""
    by_name = [{need.name: need for need in result.requirements} for result in results]
    rows: list[Row] = []
    for first in (need for need in results[0].requirements if need.is_duty == is_duty):
        needs = [found.get(first.name) for found in by_name]
        values = [first.bound, *(need.value if need else None for need in needs)]
        missed = [place for place, need in enumerate(needs) if need and not need.is_met]
        for label, bound, *cells in _requirement_readings(results[0], first, values, shown):
            sign = "≤" if first.side > 0 else "≥"
            # A value that rounds to its bound would otherwise seem to contradict the verdict.
            narrowly = ", narrowly" * all(cells[place] == bound for place in missed)
            verdict = f"NOT MET{narrowly}" if missed else "met"
            rows.append((label, f"{sign} {bound}", *cells, verdict))
    return rows


def stream_rows(
    streams: Sequence[tuple[str, Stream]], shown: Display, with_composition: bool = False
) -> list[Row]:
    """The flows and the state of each stream, which comes with the name of its port."""
    found = [stream for _, stream in streams]
    gas = [s if port.startswith("gas") else {} for port, s in streams]
    liquid = [s if port.startswith("liquid") else {} for port, s in streams]
    quantities = [
        ("Mass flow", "kg/s", 4, [s["mass_flow"] for s in found]),
        ("Actual gas flow", "m³/h", 4, [s.get("volume_flow") for s in gas]),
        ("Standard gas flow", "Nm³/h", 4, [*map(_normal_flow, gas)]),
        ("Volume flow", "liquid m³/h", 4, [s.get("volume_flow") for s in liquid]),
        ("Temperature", "°C", 3, [s["temperature"] for s in found]),
        ("Pressure, absolute", "absolute kPa", 5, [s.get("pressure") for s in found]),
    ]
    rows = [
        _row(label, values, pair, shown, digits)
        for label, pair, digits, values in quantities
        if any(value is not None for value in values)
    ]
    return [*rows, *(_composition_rows(found, shown) if with_composition else ())]


def _entries(result: Record, keys: list[str]) -> Iterator[tuple[str, Any]]:
    for key in keys:
        value = result.values.get(key)
        if isinstance(value, dict):
            names = (name for name in value if _is_worth_a_row(result, key, name))
            yield from ((f"{key}.{name}", value[name]) for name in names)
        elif isinstance(value, str | float | int):
            yield key, value


def _is_worth_a_row(result: Record, table: str, name: str) -> bool:
    value = result.values[table][name]
    if table == "removal":
        # What the gas gains shows as stripping, or in its outlet, and is no "removal".
        return bool(value >= 0 and name not in result.values.get("stripping", {}))
    if table == "outlet":
        return any(name in result.values.get(key, {}) for key in ("removal", "stripping"))
    return isinstance(value, float | int) and bool(value or table != "risks")


def _readings(result: Record, key: str, values: list[float | None], shown: Display) -> list[Row]:
    """The row of a result key. A share of the gas has a second one, by mass."""
    texts, unit = shown.values(key, [value for value in values if value is not None])
    cells = iter(texts)
    rows = [(described(key).label, *("" if x is None else next(cells) for x in values), unit)]
    if unit == "ppm" and (density := _molar_mass(result, key, "outlet") / NORMAL_VOLUME):
        rows.append(_row("The same, by mass", [x and x * density for x in values], "mg/Nm³", shown))
    return rows


def _dry_readings(
    results: Sequence[Record], key: str, values: list[float | None], shown: Display
) -> list[Row]:
    """The dust or the trace that a humid outlet gas carries, on the dry basis that permits use."""
    if key == "dust_outlet":  # which is by mass already
        density = 1.0
    elif key != "outlet.H2O" and max(x or 0 for x in values) < TRACE:
        density = _molar_mass(results[0], key, "outlet") / NORMAL_VOLUME
    else:
        return []
    waters = [result.values.get("outlet", {}).get("H2O", 0.0) for result in results]
    if not density or not _DRY < max(waters) < 1:
        return []
    dry = [x and x * density / (1 - water) for x, water in zip(values, waters, strict=True)]
    return [_row("The same, in dry gas", dry, "mg/Nm³", shown)]


def _liquid_readings(results: Sequence[Record], key: str, shown: Display) -> list[Row]:
    """What a stripped liquid still holds."""
    name, molar_mass = key.partition(".")[2], _molar_mass(results[0], key, "stripping")
    liquids = [result.streams.get("liquid_outlet", {}) for result in results]
    if not molar_mass or "volume_flow" not in liquids[0]:
        return []
    per_unit = molar_mass if liquids[0]["basis"] == "mole" else 1.0
    held = [per_unit * liquid["flows"][name] / liquid["volume_flow"] for liquid in liquids]
    return [_row(capitalized(f"{name} in the outlet liquid"), held, "mg/L", shown)]


def _molar_mass(result: Record, key: str, table: str) -> float:
    """Of the gas that a key of `table` names, as "outlet.SO2" does; 0 if there is none."""
    first, _, name = key.partition(".")
    known = result.streams["gas_outlet"].get("molar_masses", {})
    return known.get(name, 0.0) if first == table else 0.0


def _requirement_readings(
    result: Record, need: Requirement, values: list[float | None], shown: Display
) -> list[Row]:
    if is_result_key(need.name):
        return _readings(result, need.name, values, shown)
    pair = "%" if "holdup" in need.name else usual_pair(need.unit)
    return [_row(capitalized(need.label), values, pair, shown)]


def _row(
    label: str, values: Iterable[float | None], pair: str, shown: Display, digits: int = 3
) -> Row:
    cells = ("" if x is None else shown.figure(x, pair, digits) for x in values)
    return (label, *cells, shown.unit_for(pair).name)


def _normal_flow(gas: Stream) -> float | None:
    """In Nm³/s."""
    if gas.get("basis") == "mole":
        return float(sum(gas["flows"].values()) * NORMAL_VOLUME)
    if "molar_masses" not in gas:
        return None
    return float(sum(x / gas["molar_masses"][j] for j, x in gas["flows"].items()) * NORMAL_VOLUME)


def _composition_rows(streams: list[Stream], shown: Display) -> Iterator[Row]:
    mixtures = [s for s in streams if len(s["fractions"]) > 1]
    for name, basis in dict.fromkeys((j, s["basis"]) for s in mixtures for j in s["fractions"]):
        shares = [s["fractions"].get(name) if s["basis"] == basis else None for s in streams]
        shares = [x and x * (x > _ABSENT) for x in shares]
        if any(shares):
            pair = "%" if max(x or 0 for x in shares) >= TRACE else "ppm"
            *cells, unit = _row(name, shares, pair, shown)
            yield (*cells, f"{'mol' if basis == 'mole' else 'mass'} {unit}")
