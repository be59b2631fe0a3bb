"""What all plots share. Nothing here touches the user's backend or rcParams."""

from typing import Any

from matplotlib import ticker
from matplotlib.axes import Axes

from ..errors import InputError
from ..results.result import Result

Spot = tuple[float, float]

INK, GREY, PALE = "#1d2733", "#6b7683", "#dfe4ea"
BLUE, RED, AMBER, GREEN = "#1f5f9f", "#b8352c", "#b9770e", "#2e7d5b"


def axes_for(result: Result, ax: Axes | None) -> Axes:
    """`ax`, or the axes of a new pyplot figure."""
    if not isinstance(result, Result):
        raise InputError(f"A plot takes the result of rate or size, not {result!r}.")
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def finish(ax: Axes, xlabel: str, ylabel: str) -> Axes:
    ax.set(xlabel=xlabel, ylabel=ylabel, axisbelow=True)
    ax.grid(color=PALE, linewidth=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def log_x_axis(ax: Axes, ticks: tuple[int, ...] = (1,)) -> None:
    """A logarithmic axis with plain numbers, at these multiples of each power of ten."""
    ax.set_xscale("log")
    ax.xaxis.set_major_locator(ticker.LogLocator(subs=ticks))
    ax.xaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
    ax.xaxis.set_minor_formatter(ticker.NullFormatter())


def note(ax: Axes, text: str, at: Spot, offset: Spot, **look: Any) -> None:
    """Text beside a point, `offset` typographic points away. It is never read as a formula."""
    look |= {"va": "center", "annotation_clip": False, "parse_math": False}
    ax.annotate(text, at, xytext=offset, textcoords="offset points", **look)


def legend_above(ax: Axes, columns: int = 2) -> None:
    """Above the axes, where it can hide no line."""
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1.01),
        ncols=columns,
        frameon=False,
        borderpad=0,
        borderaxespad=0.2,
        columnspacing=1.5 if columns == 2 else 0.6,
        handlelength=1.8 if columns == 2 else 0.7,
        handletextpad=0.4,
        labelspacing=0.25,
        markerscale=1.0 if columns == 2 else 0.0,
        fontsize="medium" if columns == 2 else "small",
    )
