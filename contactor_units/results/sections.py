"""What there is to say about a result, as tables of text. Console, notebook and page share it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .display import METRIC, Display
from .formats import capitalized
from .keys import QUANTITIES
from .record import Record
from .rows import Row, key_rows, requirement_rows, stream_rows

UNIT_NAMES = {
    "gfs": "Gas – flowing solids – fixed bed contactor",
    "tbc": "Turbulent bed contactor",
}
BASE_CASE = "base case"

_DESIGN = (
    *("diameter", "length", "overall_height", "demister_diameter", "stages", "stage_height"),
    *("static_bed_height", "expanded_bed_height", "headroom"),
)
_OUTLETS = (
    *("removal", "stripping", "outlet", "dust_removal", "dust_outlet", "fines_lost"),
    *("gas_outlet_temperature", "solids_outlet_temperature", "liquid_outlet_temperature"),
    *("liquid_inlet_ph", "liquid_outlet_ph"),
)
_TRANSFER = (
    *("heat_transferred", "heat_duty", "heat_of_reaction", "evaporation", "transfer_units"),
    *("transfer_coefficient", "heat_transfer_coefficient", "dust_cut_diameter"),
)
_UTILITIES = (
    *("pressure_drop", "pressure_drop_bed", "pressure_drop_grid", "blower_power"),
    *("liquid_to_gas", "pump_power", "lift_power", "reagent_use", "reagent_utilization"),
)
_COST = ("capital_cost", "annual_cost", "cost_breakdown")
_CONFIDENCE = (
    *("confidence", "probability", "risks", "pressure_drop_risk"),
    *("nominal_diameter", "nominal_length"),
)
_LEFT_OUT = (
    *("unit", "objective", "pressure_drop_grid_gas", "pressure_drop_grid_liquid"),
    "pressure_drop_grid_surface",
    "velocity_min_fluidization_wet",  # too rough to print beside a design, which does not use it
    *(key for key, about in QUANTITIES.items() if about.kind == "list"),
)
_PLACED = {*_DESIGN, *_OUTLETS, *_TRANSFER, *_UTILITIES, *_COST, *_CONFIDENCE, *_LEFT_OUT}
_BY_LOAD = (
    *_OUTLETS,
    *("liquid_to_gas", "reagent_use", "velocity_gas", "flood_fraction", "expanded_bed_height"),
    *("pressure_drop", "blower_power", "pump_power"),
)


@dataclass(frozen=True)
class Section:
    """A titled table. `align` has "l" or "r" for each column; one column makes a list."""

    title: str
    rows: Sequence[Sequence[str]]
    align: str = "l"
    header: Sequence[str] = ()
    note: str = ""


def headline(result: Record) -> str:
    objective = result.values.get("objective")
    task = f"sized for the least {objective}" if objective else "rated"
    if "confidence" in result.values:
        task = f"sized for {100 * result.confidence:g} % confidence"
    return f"{UNIT_NAMES[result.unit]}, {task}"


def overview(result: Record, shown: Display = METRIC) -> list[Section]:
    """The tables of `rate` and `size`: first what the column does, and then what it is."""
    brief = [first_sentence(text) for text in result.assumptions if text not in result.warnings]
    tables, duty = figures(result, shown), requirements(result, shown, is_duty=True)
    return [
        duty if duty.rows else tables.pop("performance"),
        *tables.values(),
        loads(result, shown),
        uncertainties(result, shown),
        limit_costs(result, shown),
        _sentences("Warnings", result.warnings, shown),
        _sentences("Assumptions, in brief", brief, shown),
    ]


def requirements(result: Record, shown: Display, *, is_duty: bool) -> Section:
    """The duties or else the limits, given or default, beside the column's value at each load."""
    title, asked, found = (
        ("Duty", "Required", "Achieved") if is_duty else ("Limits", "Limit", "Value")
    )
    cases = load_cases(result)
    names = [*map(capitalized, cases)] if len(cases) > 1 else [found]
    rows = requirement_rows([*cases.values()], shown, is_duty)
    return Section(title, rows, f"lr{'r' * len(names)}ll", ("", asked, *names, "", ""))


def figures(result: Record, shown: Display) -> dict[str, Section]:
    """Label, value and unit of the result's keys, by subject."""
    # Whatever has no other place goes with the operation, so that a new key is never lost.
    others = [key for key in {**QUANTITIES, **result.values} if key not in _PLACED]

    def table(title: str, keys: Iterable[str]) -> Section:
        return Section(title, key_rows([result], keys, shown), "lrl")

    return {
        "design": table("Design", _DESIGN),
        "chosen": _chosen(result, shown),
        "performance": table("Performance", _OUTLETS),
        "transfer": table("Transfer", _TRANSFER),
        "utilities": table("Pressure drop and utilities", _UTILITIES),
        "operation": table("Operation, where closest to flooding", others),
        "cost": table("Cost, in USD of 2018", _COST),
        "confidence": table("Confidence", _CONFIDENCE),
    }


def load_cases(result: Record) -> dict[str, Record]:
    return {BASE_CASE: result, **result.values.get("loads", {})}


def loads(result: Record, shown: Display) -> Section:
    """The loads side by side, and which of them sets each dimension."""
    cases = load_cases(result)
    if len(cases) == 1:
        return Section("Loads", [])
    results = [*cases.values()]
    rows = [*_feed_rows(results, shown), *key_rows(results, _BY_LOAD, shown)]
    sizes: dict[str, list[str]] = {}
    for size, load in result.values.get("governing_loads", {}).items():
        name = load if load == BASE_CASE else f'load "{load}"'
        sizes.setdefault(name, []).append(size.replace("_", " "))
    note = " ".join(f"The {load} sets the {' and the '.join(x)}." for load, x in sizes.items())
    return Section("Loads", rows, f"l{'r' * len(cases)}l", ("", *map(capitalized, cases), ""), note)


def limit_costs(result: Record, shown: Display) -> Section:
    texts = (cost.text for cost in result.limit_costs)
    return _sentences("Active limits and what they cost", texts, shown)


def uncertainties(result: Record, shown: Display) -> Section:
    sizes = ("diameter", "length")
    rows = [
        (
            *(each["name"], shown.sentence(each["description"]), each["basis"]),
            *(f"{round(shown.convert(size, each[size]), 3) + 0.0:+.3f}" for size in sizes),
        )
        for each in result.values.get("uncertainties", ())
    ]
    costs = (f"{size.capitalize()}, {shown.unit(size)}" for size in sizes)
    header = ("Uncertainty", "Description", "Basis", *costs)
    return Section("What each uncertainty costs", rows, "lllrr", header)


def streams(result: Record, shown: Display) -> Section:
    rows = stream_rows([*result.streams.items()], shown, with_composition=True)
    names = (_port_name(port).capitalize() for port in result.streams)
    return Section("Streams", rows, "lrrrrl", ("", *names, ""))


def first_sentence(text: str) -> str:
    return re.split(r"(?<=[a-z0-9)]\.) (?=[A-Z])", text)[0]


def _sentences(title: str, texts: Iterable[str], shown: Display) -> Section:
    return Section(title, [(shown.sentence(text),) for text in texts])


def _port_name(port: str) -> str:
    return port.replace("solid_", "solids_").replace("_", " ")


def _feed_rows(results: list[Record], shown: Display) -> list[Row]:
    return [
        (f"{_port_name(port).capitalize()}: {label.lower()}", *cells)
        for port in results[0].streams
        if port.endswith("_inlet")
        for label, *cells in stream_rows([(port, each.streams[port]) for each in results], shown)
        if label.endswith("flow") or len(set(cells[:-1])) > 1
    ]


def _chosen(result: Record, shown: Display) -> Section:
    """The further decisions of a sizing, in the units of the case."""
    written = result.values.get("free_as_written", {})
    rows = []
    for key, chosen in result.values.get("free", {}).items():
        text = str(written.get(key, chosen))
        value, _, unit = shown.entry(key, text).partition(" ")
        label = key.removeprefix("column.").replace("_", " ").replace(".", " ")
        rows.append((capitalized(label), value, unit))
    return Section("Chosen from the ranges given", rows, "lrl")
