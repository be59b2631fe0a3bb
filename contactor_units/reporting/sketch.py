"""A drawing of the whole vessel, to scale."""

import itertools

from matplotlib.axes import Axes

from ..results.display import Display
from ..results.result import Result
from .curves import Levels, Nozzles
from .style import BLUE, GREY, INK, Spot, axes_for, note
from .views import VIEWS

_LINE = 0.065  # the room that a line of text needs, as a share of the drawing's size


def plot_column(result: Result, ax: Axes | None = None, *, units: str = "si") -> Axes:
    """The vessel with its bed or stages, its end zones and its four streams.

    It is drawn in metres, at one scale in both directions; `units` sets those of the dimensions.
    """
    shown = Display(units)
    axes, view = axes_for(result, ax), VIEWS[result.unit]
    heights = result.end_zones | {"bed": result.length}
    edges = itertools.accumulate((heights[name] for name in view.zones), initial=0.0)
    levels = dict(zip(view.zones, itertools.pairwise(edges), strict=True))
    width, top = result.diameter, result.overall_height
    widest = max(width, result.values.get("demister_diameter", 0.0))
    size = max(top, 1.3 * widest)
    _streams(axes, result, view.draw_vessel(axes, result, levels), 0.1 * size)
    _zone_heights(axes, result, levels, widest / 2 + 0.05 * size, _LINE * size, shown)
    right, low = widest / 2 + 0.66 * size, -0.17 * size
    _dimension(axes, (right, 0), (right, top))
    overall = f"{shown.text('overall_height', top)} overall"
    note(axes, overall, (right, top / 2), (3, 0), color=INK, weight="bold", rotation=90)
    _dimension(axes, (-width / 2, low), (width / 2, low))
    across = f"Ø {shown.text('diameter', width)}"
    note(axes, across, (0, low), (0, -9), color=INK, weight="bold", ha="center")
    axes.set_xlim(-widest / 2 - 0.28 * size, right + 0.08 * size)
    axes.set_ylim(low - 0.1 * size, top + 0.13 * size)
    axes.set_aspect("equal")
    axes.set_axis_off()
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=3,
            frameon=False,
            fontsize="small",
            handlelength=1.4,
            columnspacing=0.9,
            handletextpad=0.4,
            borderaxespad=0,
        )
    return axes


def _streams(axes: Axes, result: Result, nozzles: Nozzles, reach: float) -> None:
    view, wall, top = VIEWS[result.unit], -result.diameter / 2, result.overall_height
    falling = view.falling.capitalize()
    for text, ink, height in (("Gas", BLUE, nozzles.gas), (falling, view.color, nozzles.falling)):
        _arrow(axes, (wall - 1.5 * reach, height), (wall, height), ink)
        note(axes, f"{text} in", (wall, height), (-5, -8), color=ink, ha="right")
    for text, ink, start, way in (("Gas", BLUE, top, 1), (falling, view.color, 0.0, -1)):
        _arrow(axes, (0, start), (0, start + way * reach), ink)
        note(axes, f"{text} out", (0, start + way * reach / 2), (-6, 0), color=ink, ha="right")


def _zone_heights(
    axes: Axes, result: Result, levels: Levels, x: float, line: float, shown: Display
) -> None:
    """A chain of dimensions. Labels of low zones move apart, away from the bed's."""
    labels = VIEWS[result.unit].zones
    zones = {name: ends for name, ends in levels.items() if ends[1] > ends[0]}
    spots, bed = [sum(ends) / 2 for ends in zones.values()], list(zones).index("bed")
    for k in range(bed + 1, len(spots)):
        spots[k] = max(spots[k], spots[k - 1] + line)
    for k in reversed(range(bed)):
        spots[k] = min(spots[k], spots[k + 1] - line)
    for (name, (bottom, top)), y in zip(zones.items(), spots, strict=True):
        _dimension(axes, (x, bottom), (x, top))
        text = f"{shown.figure(top - bottom, 'm')} {shown.unit_for('m').name}"
        look = {"color": GREY}
        if name == "bed":
            text, look = shown.text("length", result.length), {"color": INK, "weight": "bold"}
        note(axes, f"{labels[name]} {text}", (x, y), (5, 0), fontsize="small", **look)


def _arrow(axes: Axes, tail: Spot, head: Spot, color: str) -> None:
    look = {"arrowstyle": "-|>", "color": color, "lw": 1.3, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", head, tail, arrowprops=look)


def _dimension(axes: Axes, start: Spot, end: Spot) -> None:
    xs, ys = zip(start, end, strict=True)
    axes.plot(xs, ys, color=INK, lw=0.7, marker="_" if xs[0] == xs[1] else "|", ms=6, mew=0.7)
