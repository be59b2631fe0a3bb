"""The tables of `contactor models`: the options, the catalogue, and rivals at one point."""

import math
from collections.abc import Mapping
from typing import TypedDict

from ..correlations import PACKINGS, SOLIDS, SPHERES, Correlation, compare, options
from ..correlations.catalogue import Entry
from ..correlations.defaults import chosen
from ..correlations.registry import SLOTS
from ..results.display import Display
from ..results.measures import condition_pair
from ..results.result import Result
from ..results.sections import UNIT_NAMES, Section

CATALOGUE = {"packings": PACKINGS, "solids": SOLIDS, "spheres": SPHERES}

# What each slot's models give, and its SI unit.
SLOT_RESULTS = {
    "flooding": ("Flooding velocity", "m/s"),
    "loading": ("Loading velocity", "m/s"),
    "holdup": ("Dynamic holdup", ""),
    "pressure_drop": ("Pressure gradient", "Pa/m"),
    "gas_holdup": ("Gas holdup", ""),
    "liquid_holdup": ("Liquid holdup", ""),
}
_PROPERTIES = {
    "size": ("Size", "mm"),
    "specific_area": ("Area", "m²/m³"),
    "voidage": ("Voidage", ""),
    "static_holdup": ("Static holdup", ""),
    "particle_diameter": ("Size", "µm"),
    "particle_density": ("Density", "kg/m³"),
    "skeletal_density": ("Skeletal", "kg/m³"),
    "density": ("Density", "kg/m³"),
    "heat_capacity": ("c_p", "J/(kg K)"),
}


class Rival(TypedDict):
    """One option of a slot at a result's point, as `contactor models --json` prints it."""

    slot: str
    name: str
    value: float | None  # None if the model does not apply
    error: float | None  # the published one
    warnings: str
    in_use: bool


def option_names() -> dict[str, dict[str, list[str]]]:
    return {unit: {slot: list(options(unit, slot)) for slot in SLOTS[unit]} for unit in UNIT_NAMES}


def option_sections(shown: Display) -> list[Section]:
    return [_option_section(unit, slot, shown) for unit in UNIT_NAMES for slot in SLOTS[unit]]


def catalogue_sections(shown: Display) -> list[Section]:
    return [_catalogue_section(kind, entries, shown) for kind, entries in CATALOGUE.items()]


def rivals(result: Result, slip_is_measured: bool = False) -> list[Rival]:
    """Every option, as published, at the result's point."""
    table = compare(result.unit, **result.conditions, slip_is_measured=slip_is_measured)
    return [
        Rival(
            slot=slot,
            name=name,
            value=None if math.isnan(value) else value,
            error=None if math.isnan(error) else error,
            warnings=warnings,
            in_use=result.models[slot] == name,
        )
        for slot, name, value, error, warnings in table.itertuples(index=False)
    ]


def rival_sections(result: Result, rows: list[Rival], shown: Display) -> list[Section]:
    """For each quantity, such as the holdup, a table of what its rival models predict."""
    sections = []
    for slot in SLOTS[result.unit]:
        label, pair = SLOT_RESULTS[slot]
        unit = shown.unit_for(pair).name
        cells = [
            (
                row["name"] + " (in use)" * row["in_use"],
                "-" if row["value"] is None else shown.figure(row["value"], pair),
                published_error(options(result.unit, slot)[row["name"]]),
                shown.sentence(row["warnings"]),
            )
            for row in rows
            if row["slot"] == slot
        ]
        header = ("Name", f"Value, {unit}" if unit else "Value", "Error", "Remarks")
        sections.append(Section(label, cells, "lrrl", header, adjustment(result, slot)))
    return sections


def published_error(model: Correlation) -> str:
    return "unknown" if model.error is None else f"{100 * model.error:.3g} %"


def adjustment(result: Result, slot: str) -> str:
    """How the result's model differs from the published one; "" if it does not."""
    published = result.correlations[slot].coefficients
    changes = [
        f"{name} = {value:.4g}"
        for name, value in result.coefficients.get(slot, {}).items()
        if value != published[name]
    ]
    if result.factors[slot] != 1:
        changes.append(f"a factor of {result.factors[slot]:.4g}")
    return f"This case adjusts {result.models[slot]}: {', '.join(changes)}." if changes else ""


def _option_section(unit: str, slot: str, shown: Display) -> Section:
    rows = [
        (
            name + " (default)" * (model is chosen(unit, {})[slot]),
            published_error(model),
            f"{model.source}. Fitted range: {_fitted_range(model, shown)}.",
        )
        for name, model in options(unit, slot).items()
    ]
    return Section(f"{unit}: {slot}", rows, "lrl", ("Name", "Error", "Source and range"))


def _fitted_range(model: Correlation, shown: Display) -> str:
    spans = (
        f"{name} {shown.span(sorted({*ends}), condition_pair(name))}"
        for name, ends in model.ranges.items()
    )
    return "; ".join(spans) or "not given"


def _catalogue_section(kind: str, entries: Mapping[str, Entry], shown: Display) -> Section:
    keys = list(dict.fromkeys(key for entry in entries.values() for key in entry.values))
    sources = list(dict.fromkeys(entry.source for entry in entries.values()))

    def cell(entry: Entry, key: str) -> str:
        if key not in entry.values:
            return "-"
        value = shown.unit_for(_PROPERTIES[key][1]).from_si(entry.values[key])
        return f"{value:.4g}{'*' if key in entry.estimated else ''}"

    rows = [
        (name, *(cell(entry, key) for key in keys), f"[{sources.index(entry.source) + 1}]")
        for name, entry in entries.items()
    ]
    columns = (_PROPERTIES[key] for key in keys)
    names = (f"{label} {shown.unit_for(pair).name}".strip() for label, pair in columns)
    header = ("Name", *names, "Source")
    cited = " ".join(f"[{place}] {source}." for place, source in enumerate(sources, 1))
    note = f"* Our estimate, which the source omits. {cited}"
    return Section(kind.capitalize(), rows, "l" * (len(keys) + 2), header, note)
