"""The operating map, the pressure drop, the grade efficiency and the spread between rivals."""

from typing import NamedTuple

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from ..correlations import options
from ..errors import InputError
from ..results.display import Display
from ..results.formats import number, percent
from ..results.result import Result
from . import curves
from .listings import SLOT_RESULTS, rivals
from .style import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    RED,
    axes_for,
    finish,
    legend_above,
    log_x_axis,
    note,
)
from .views import VIEWS

_POINTS = 80


class SpreadPoint(NamedTuple):
    """A rival correlation in the plot of the spread."""

    name: str
    ratio: float  # its prediction over the value in use
    error: float  # the published one, or 0
    in_use: bool
    is_extrapolated: bool


def plot_operating_map(result: Result, ax: Axes | None = None, *, units: str = "si") -> Axes:
    """Gas velocity against the falling phase's flux: flooding, loading or fluidization, design.

    Further loads of the case are marked too. `units` is "si" or "us", as in every plot.
    """
    shown = Display(units)
    x_unit, y_unit = shown.unit_for("kg/(m² s)"), shown.unit_for("m/s")
    axes, view = axes_for(result, ax), VIEWS[result.unit]
    name = f"{view.falling}_flux"
    flux = result.conditions[name]
    fluxes = flux * np.arange(1, _POINTS + 1) / 32  # the design's flux is among them
    xs = x_unit.from_si(fluxes)
    flooding = y_unit.from_si(curves.along(result, view.flooding, name, fluxes))
    # 1, unless the gas just outside the bed is closer to flooding than any inside it.
    flooding *= result.velocity_flooding / result.conditions["flooding_velocity"]
    top = 1.12 * np.nanmax(flooding[fluxes > 0.1 * flux])
    axes.plot(xs, flooding, color=RED, label="Flooding")
    axes.fill_between(xs, flooding, np.maximum(top, flooding), color=RED, alpha=0.08, lw=0)
    share = f"{percent(result.flood_fraction)} % of flooding"
    axes.plot(xs, result.flood_fraction * flooding, color=GREY, ls="--", lw=0.9, label=share)
    onset = y_unit.from_si(curves.along(result, view.onset, name, fluxes))
    axes.plot(xs, onset, color=AMBER, label=view.onset_name)
    if view.needs_onset:
        axes.fill_between(xs, 0, onset, color=AMBER, alpha=0.1, lw=0)
    axes.set(xlim=(0, xs[-1]), ylim=(0, top))
    _mark_design(axes, x_unit.from_si(flux), y_unit.from_si(result.velocity_gas))
    for label, load in result.values.get("loads", {}).items():
        spot = x_unit.from_si(load.conditions[name]), y_unit.from_si(load.velocity_gas)
        axes.plot(*spot, "o", color=INK, mfc="white", ms=4.5, zorder=5, label=f"_{label}")
        note(axes, label, spot, (6, 0), fontsize="small")
    axes.locator_params(nbins=5)
    legend_above(axes)
    falling = view.falling.capitalize()
    return finish(axes, f"{falling} mass flux, {x_unit.name}", f"Gas velocity, {y_unit.name}")


def plot_pressure_drop(result: Result, ax: Axes | None = None, *, units: str = "si") -> Axes:
    """The loss per height (GFS) or per stage (TBC) up to flooding, where the column is closest."""
    shown = Display(units)
    axes, view = axes_for(result, ax), VIEWS[result.unit]
    design, flooding = (result.conditions[f"{name}_velocity"] for name in ("gas", "flooding"))
    onset = view.onset(result, result.conditions)
    slowest = min(onset if view.needs_onset else 0.02 * flooding, design)
    velocities = np.unique([*np.linspace(slowest, 0.995 * flooding, _POINTS), design])
    x_unit, y_unit = shown.unit_for("m/s"), shown.unit_for(view.loss_unit)
    xs, start, end = x_unit.from_si(velocities), x_unit.from_si(onset), x_unit.from_si(flooding)
    (label, losses), *parts = (
        (name, y_unit.from_si(curves.along(result, curve, "gas_velocity", velocities)))
        for name, curve in view.losses.items()
    )
    axes.plot(xs, losses, color=BLUE, label=label)
    for label, part in parts:
        axes.plot(xs, part, color=GREEN, ls="--", lw=1.1, label=label)
    if view.needs_onset:
        axes.axvspan(0, start, color=AMBER, alpha=0.1, lw=0)
    if start < end:
        axes.axvline(start, color=AMBER, lw=1, label=view.onset_name)
    axes.axvline(end, color=RED, lw=1, label="Flooding")
    axes.axvspan(end, 1.08 * end, color=RED, alpha=0.08, lw=0)
    loss = losses[velocities == design][0]
    _mark_design(axes, x_unit.from_si(design), loss)
    # Some models rise without bound at flooding, which would flatten the rest.
    highest = min(np.nanmax(losses), 10 * loss)
    axes.set(xlim=(0, 1.08 * end), ylim=(0, 1.1 * highest if highest > 0 else None))
    axes.locator_params(nbins=6)
    legend_above(axes)
    return finish(axes, f"Gas velocity, {x_unit.name}", f"{view.loss_name}, {y_unit.name}")


def plot_grade_efficiency(result: Result, ax: Axes | None = None, *, units: str = "si") -> Axes:
    """The share of the dust that is caught at each particle size, beside the feed's sizes."""
    if isinstance(result, Result) and not result.dust_grades:
        raise InputError("This result has no dust. Describe it in [dust], or with the option dust.")
    shown = Display(units)
    axes, grades = axes_for(result, ax), result.dust_grades
    sizes, unit = shown.scaled(np.array(grades["diameter"]), "µm")
    axes.plot(sizes, 100 * np.array(grades["efficiency"]), color=BLUE, label="Caught at this size")
    finer = 100 * np.array(grades["undersize"])
    axes.plot(sizes, finer, color=GREY, ls="--", lw=1.1, label="Feed that is finer, by mass")
    cut = f"Cut diameter, {shown.text('dust_cut_diameter', result.dust_cut_diameter)}"
    _mark_design(axes, shown.convert("dust_cut_diameter", result.dust_cut_diameter), 50, cut)
    log_x_axis(axes, (1, 2, 5))
    axes.set(xlim=(sizes[0], sizes[-1]), ylim=(0, 102))
    legend_above(axes)
    return finish(axes, f"Particle diameter, {unit}", "Share, %")


def plot_model_spread(result: Result, ax: Axes | None = None, *, units: str = "si") -> Axes:
    """Each applicable correlation, as published, over the value that the result uses."""
    Display(units)  # ratios are the same in any units, but a wrong name is still refused
    axes = axes_for(result, ax)
    labels: list[str] = []
    headings = []
    ratios = [0.5, 2.0]
    for slot, points in spread(result).items():
        headings.append(len(labels))
        labels.append(SLOT_RESULTS[slot][0])
        for point in points:
            _mark_rival(axes, len(labels), point)
            labels.append(point.name)
            ratios.append(point.ratio)
    axes.axvline(1, color=INK, lw=0.8, zorder=1)
    low, high = min(ratios) / 1.8, max(ratios) * 2.6
    log_x_axis(axes, (1, 2, 5) if high < 2e3 * low else (1,))
    axes.xaxis.set_minor_locator(ticker.NullLocator())
    axes.set(xlim=(low, high), ylim=(max(len(labels), 1) - 0.3, -0.7))
    axes.set_yticks(range(len(labels)), labels)
    axes.tick_params(axis="y", length=0)
    for place in headings:
        axes.get_yticklabels()[place].set_fontweight("bold")
    finish(axes, "Prediction over the value in use", "").grid(False, axis="y")
    return axes


def spread(result: Result) -> dict[str, list[SpreadPoint]]:
    """By slot, the options that apply, each beside the value in use."""
    found: dict[str, list[SpreadPoint]] = {}
    for row in rivals(result):
        slot, name, value = row["slot"], row["name"], row["value"]
        if value and (used := curves.evaluate(result, slot, result.conditions)) > 0:
            is_outside = bool(options(result.unit, slot)[name].range_warnings(result.conditions))
            point = SpreadPoint(name, value / used, row["error"] or 0.0, row["in_use"], is_outside)
            found.setdefault(slot, []).append(point)
    return found


def _mark_rival(axes: Axes, place: int, point: SpreadPoint) -> None:
    color = BLUE if point.in_use else GREY
    low, high = point.ratio / (1 + point.error), point.ratio * (1 + point.error)
    axes.plot([low, high], [place] * 2, color=color, lw=1.2)
    face = "white" if point.is_extrapolated else color
    axes.plot(point.ratio, place, "o", color=color, mfc=face, ms=4.5, label=f"_{point.name}")
    backing = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
    text = number(point.ratio, 2)
    note(axes, text, (high, place), (6, 0), color=color, fontsize="small", bbox=backing)


def _mark_design(axes: Axes, x: float, y: float, label: str = "Design point") -> None:
    axes.plot(x, y, "o", color=INK, mec="white", ms=7, zorder=5, label=label)
