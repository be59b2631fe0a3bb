"""The plot of a run through time."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..errors import InputError, suggest
from ..results.display import TRACE, Display
from .style import BLUE, finish

_MOLE_FRACTION = re.compile(r"mole_frac_comp\[|\.outlet\.[^.]+$")
# These words count in a variable's own name, and not in that of its block.
_DIFFERENCE = re.compile(r"(delta|drop|difference|rise|approach)[^.]*$")


def plot_trajectory(
    table: pd.DataFrame, columns: Sequence[str] | None = None, units: str = "si"
) -> list[Axes]:
    """Some columns of the table that `simulate` returns, one above the other.

    The default is each contactor's outlets, flood fraction and pressure drop, as far as they move.
    """
    from matplotlib import pyplot

    if not isinstance(table, pd.DataFrame) or table.empty:
        raise InputError("plot_trajectory takes the table of simulate, with at least one row.")
    names = [columns] if isinstance(columns, str) else list(columns or _moving(table))
    for name in names:
        if name not in table:
            raise InputError(f"The table has no column {name!r}. {suggest(name, table.columns)}")
    size = (6.4, 0.8 + 1.5 * len(names))
    grid = pyplot.subplots(
        len(names), sharex=True, squeeze=False, figsize=size, layout="constrained"
    )
    axes, known = list(grid[1][:, 0]), table.attrs.get("units", {})
    for ax, name in zip(axes, names, strict=True):
        numbers, unit = _shown(name, table[name].to_numpy(), known.get(name, ""), Display(units))
        ax.plot(table.index, numbers, color=BLUE)
        ax.set_title(name.removeprefix("fs."), loc="left", fontsize="medium")
        ax.ticklabel_format(axis="y", useOffset=False)
        finish(ax, f"Time, {known.get('time', 's')}" if ax is axes[-1] else "", unit)
    return axes


def _moving(table: pd.DataFrame) -> list[str]:
    main = [name for name in table.attrs.get("main", table.columns[:4]) if name in table]
    return [n for n in main if np.ptp(table[n]) > 1e-4 * table[n].abs().max()] or main


def _shown(name: str, numbers: np.ndarray, unit: str, shown: Display) -> tuple[np.ndarray, str]:
    """A column of any unit in the flowsheet. Only its name tells what kind of quantity it is."""
    if unit == "K" and not name.endswith("temperature"):
        return shown.scaled(numbers, "absolute K")  # right for a level and a difference alike
    if not unit and _MOLE_FRACTION.search(name) and np.nanmax(numbers) < TRACE:
        return shown.scaled(numbers, "ppm")
    return shown.measure(numbers, unit, difference=bool(_DIFFERENCE.search(name)))
