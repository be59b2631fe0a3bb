"""Profiles along the bed, or stage by stage."""

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes

from ..errors import InputError, suggest
from ..results.display import TRACE, Display
from ..results.result import Result
from .style import AMBER, BLUE, GREEN, GREY, RED, axes_for, finish, legend_above, log_x_axis
from .views import VIEWS

# The axis label, the unit's key in measures.PAIRS, and the label and colour of each column.
_KINDS: dict[str, tuple[str, str, dict[str, tuple[str, str]]]] = {
    "composition": ("Share of the gas", "%", {}),
    "pH": ("pH", "", {"liquid_ph": ("Liquid", GREEN)}),
    "temperature": (
        "Temperature",
        "°C",
        {
            "gas_temperature": ("Gas", BLUE),
            "solids_temperature": ("Solids", AMBER),
            "liquid_temperature": ("Liquid", GREEN),
        },
    ),
    "uptake": ("Share of the {falling}", "%", {}),
    "velocity": (
        "Gas velocity",
        "m/s",
        {
            "velocity_gas": ("Gas", BLUE),
            "velocity_flooding": ("Flooding", RED),
            "velocity_loading": ("Loading", AMBER),
            "velocity_min_fluidization": ("Fluidization", AMBER),
        },
    ),
    "pressure": ("Absolute pressure", "absolute kPa", {"pressure": ("Gas", BLUE)}),
    "holdup": (
        "Holdup",
        "%",
        {
            "holdup_dynamic": ("Falling solids", AMBER),
            "holdup_gas": ("Gas", BLUE),
            "holdup_packing": ("Spheres", GREY),
        },
    ),
}
_FRACTIONS = {"composition": ("gas_fraction",), "uptake": ("solids_fraction", "liquid_fraction")}
_COLORS = (BLUE, GREEN, AMBER, RED, GREY)
_LEAST_SPANS = {"temperature": 2.0, "pH": 1.0}  # a narrower axis would blow up round-off
_WIDEST_RATIO = 20  # between the peaks of two components, on a linear axis


def plot_profile(
    result: Result, quantity: str = "temperature", ax: Axes | None = None, *, units: str = "si"
) -> Axes:
    """One quantity against the height or the stage, from the bottom.

    Args:
        quantity: "temperature", "velocity", "pressure" or "holdup"; where a component is
            transferred, "composition" (of the gas) or "uptake" (of the solids or the liquid); and
            for a liquor with chemistry, "pH".
        units: "si" or "us".
    """
    shown, quantity = Display(units), "pH" if quantity == "ph" else quantity
    if isinstance(result, Result) and quantity not in (known := available(result)):
        raise InputError(f"This result has no profile of {quantity!r}. {suggest(quantity, known)}")
    axes, view = axes_for(result, ax), VIEWS[result.unit]
    table, (label, pair, _) = result.profile, _KINDS[quantity]
    lines = _lines(table, quantity)
    peaks = table[list(lines)].max()
    if quantity in _FRACTIONS and peaks.max() < TRACE:
        pair = "ppm"
    places, place_label = _place_axis(axes, table, view.place, shown)
    marker = "o" if view.place == "stage" and len(places) <= 30 else ""
    for column, (name, color) in lines.items():
        values, unit = shown.scaled(table[column].to_numpy(), pair)
        axes.plot(values, places, color=color, marker=marker, ms=4, label=name)
    if quantity in _FRACTIONS and 0 < _WIDEST_RATIO * peaks.min() < peaks.max():
        log_x_axis(axes)
    else:
        _linear_axis(axes, quantity)
    legend_above(axes, 3)
    if quantity in _FRACTIONS:
        stream = list(result.streams.values())[0 if quantity == "composition" else -1]
        unit = f"{'mol' if stream['basis'] == 'mole' else 'mass'} {unit}"
    return finish(axes, f"{label.format(falling=view.falling)}, {unit}".rstrip(", "), place_label)


def _place_axis(
    axes: Axes, table: pd.DataFrame, place: str, shown: Display
) -> tuple[np.ndarray, str]:
    places = table[place].to_numpy()
    if place == "stage":
        axes.yaxis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_ylim(0.6, places[-1] + 0.4)
        return places, "Stage, from the bottom"
    heights, unit = shown.scaled(places, "m")
    axes.set_ylim(0, heights[-1])
    return heights, f"Height, {unit}"


def _linear_axis(axes: Axes, quantity: str) -> None:
    low, high = axes.get_xlim()
    if high - low < (span := _LEAST_SPANS.get(quantity, 0)):
        axes.set_xlim((low + high - span) / 2, (low + high + span) / 2)
    elif quantity not in (*_LEAST_SPANS, "pressure"):
        axes.set_xlim(0, 1.05 * high)
    axes.ticklabel_format(useOffset=False)
    axes.xaxis.set_major_locator(ticker.MaxNLocator(4, steps=[1, 2, 5, 10]))


def available(result: Result) -> list[str]:
    return [quantity for quantity in _KINDS if _lines(result.profile, quantity)]


def main_quantities(result: Result) -> list[str]:
    """The three profiles that say most about this column. A single stage has none."""
    if len(result.profile) == 1:
        return []
    temperatures = result.profile.filter(like="_temperature").to_numpy()
    left_out = {"temperature"} if np.ptp(temperatures) < 0.5 else set()
    if not any(need.name.startswith("stripping.") for need in result.requirements):
        left_out.add("uptake")
    return [quantity for quantity in available(result) if quantity not in left_out][:3]


def _lines(table: pd.DataFrame, quantity: str) -> dict[str, tuple[str, str]]:
    if quantity not in _FRACTIONS:
        return {name: line for name, line in _KINDS[quantity][2].items() if name in table}
    columns = [name for name in table if name.partition(".")[0] in _FRACTIONS[quantity]]
    if quantity == "uptake" and len(columns) > 1:  # the solvent would dwarf what it holds
        columns = [name for name in columns if table[name].min() < 0.5]
    return {
        name: (name.partition(".")[2], _COLORS[place % len(_COLORS)])
        for place, name in enumerate(columns)
    }
