"""A result's own models, coefficients and factors, at other flows.

The fluids keep the properties that they have at the point closest to flooding.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..correlations.base import Correlation
from ..errors import ContactorError, InputError
from ..results.result import Result

Point = dict[str, float]
Curve = Callable[[Result, Point], float]
Levels = dict[str, tuple[float, float]]  # the bottom and the top of each zone, in m


class Nozzles(NamedTuple):
    """The heights in m at which the feeds enter. The products leave at the vessel's two ends."""

    gas: float
    falling: float


class UnitView(NamedTuple):
    """What the plots and the datasheet need to know of one kind of unit."""

    falling: str  # "solids" or "liquid", as in the condition "solids_flux"
    color: str  # of that phase
    place: str  # the profile's first column, "height" or "stage"
    flooding: Curve
    onset: Curve  # the gas velocity at which the regime changes
    onset_name: str
    needs_onset: bool  # whether the column works only above that velocity
    losses: dict[str, Curve]  # in Pa, by name: the whole loss, and any part worth a line
    loss_name: str
    loss_unit: str  # a key of results.measures.PAIRS
    zones: dict[str, str]  # the label of each end zone, and of the "bed", from the bottom
    draw_vessel: Callable[[Axes, Result, Levels], Nozzles]


def evaluate(result: Result, name: str, point: Point, model: Correlation | None = None) -> float:
    """The model in slot `name`, or `model`, with the coefficients and the factor of the result."""
    _require_known_conditions(result)
    model = model or result.correlations[name]
    point = point | {"gas_flux": point["gas_velocity"] * point["gas_density"]}
    given = {condition: point[condition] for condition in model.conditions}
    value = model(**given, **result.coefficients.get(name, {}))
    return float(result.factors.get(name, 1.0) * value)


def along(result: Result, curve: Curve, name: str, values: Iterable[float]) -> np.ndarray:
    """`curve` at each value of one condition; NaN where its models have no answer."""
    _require_known_conditions(result)

    def at(value: float) -> float:
        try:
            return curve(result, result.conditions | {name: value})
        except ContactorError:
            return math.nan

    return np.array([at(value) for value in values])


def _require_known_conditions(result: Result) -> None:
    """A user's own correlation may take a quantity of the unit that the result does not keep."""
    for model in result.correlations.values():
        if missing := set(model.conditions) - {*result.conditions, "gas_flux"}:
            raise InputError(
                f"Cannot plot {model.name}: it takes {', '.join(sorted(missing))}, and a plot "
                f"knows only {', '.join(result.conditions)}."
            )
