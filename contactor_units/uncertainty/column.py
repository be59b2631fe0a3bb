"""A case as the functions that the reliability search takes.

The design variables are the logarithms of the open dimensions, and then the place of each free
feed in its range, from -1 to 1.
"""

import functools
import math

import numpy as np

from ..cases.case import Case
from ..cases.runner import Runner
from ..core import limits
from ..core.interface import Contactor
from ..reporting.progress import Advance
from ..results.result import Result
from .inputs import Source, with_samples
from .search import SideEffects

# Strictly the narrowest column would spend all its risk on flooding, and have a bed several
# times too tall. At this weight, 1 % of diameter is worth 20 % of length.
LENGTH_WEIGHT = 0.05
_TIE_BREAK = 1e-3
_GUARD_NAMES = {"flood_fraction_local": "flooding", "stage_fill": "next_grid"}


class Column:
    """Rates a case at any geometry, as it stands or with its uncertain inputs changed.

    Attributes:
        free: the dimensions that the case does not give.
        limit_names: the limits and duties that the nominal rating must meet.
        bound_names: those, and then the two ends of each free feed's range.
        margin_names: the ways to fail, then the pressure drop if it has a limit.
    """

    def __init__(
        self, case: Case, sources: list[Source], nominal: Result, advance: Advance
    ) -> None:
        self.case, self.sources, self._advance = case, sources, advance
        missing = (key for key in case.dimension_keys if case.get(key) is None)
        self.free = [key.removeprefix("column.") for key in missing]
        places = (_place(nominal.free[key], *span) for key, span in case.free.items())
        self.start = np.r_[np.log([nominal[name] for name in self.free]), list(places)]
        # Most ratings in a row share their feeds, and a case with ranges is slow to check.
        self._with_feeds = functools.lru_cache(8)(lambda feeds: case.chosen(dict(feeds)))
        self._fed = nominal.streams["gas_inlet"]["fractions"]
        # A range may add a key, and so change the flowsheet: each kind of rating has its own.
        self._nominal, self._scattered = Runner(), Runner()
        self.rate(self.start)
        self.unit = unit = self._nominal.unit
        needs = limits.requirements(unit)
        self.limit_names = [need.name for need in needs]
        self.bound_names = [*self.limit_names, *[f"free.{key}" for key in case.free] * 2]
        self.sides = {need.name: need.side for need in needs}
        self.duties = [need.name for need in needs if need.is_duty]
        self.watched = [name for name in self.limit_names if name == "pressure_drop"]
        self.margin_names = [*_guard_margins(unit), *self.duties, *self.watched]

    def bound(self, name: str) -> float:
        return self.unit.limits[name].bound.value

    def side_effects(self) -> SideEffects | None:
        """The narrowest column may not buy diameter with a bed that cools or compresses the gas."""
        height = self.unit.height_name
        if self.case.objective != "diameter" or not {"diameter", height} <= set(self.free):
            return None
        needs = [*self.duties, "bed_layers"]
        return SideEffects(
            self.free.index(height),
            np.array([name not in needs for name in self.bound_names]),
            np.array([name not in needs for name in self.margin_names]),
        )

    def rate(self, x: np.ndarray, guarded: bool = False) -> Result:
        self._advance()
        return self._nominal.rate(self._case_at(x, {}), guarded)

    def nominal(self, x: np.ndarray) -> np.ndarray:
        """The logarithm of the objective, then the margin to each limit."""
        if self.case.objective == "cost":
            objective = math.log(self.rate(x).annual_cost) + _TIE_BREAK * self._height()
        else:  # Reading a whole result can take several times as long as solving.
            self._advance()
            self._nominal.solve(self._case_at(x, {}), guarded=False)
            objective = self._size()
        inside, places = (self._margin(self.unit, n) for n in self.limit_names), x[len(self.free) :]
        return np.array([objective, *inside, *(1 + places), *(1 - places)])

    def feeds(self, x: np.ndarray) -> dict[str, float]:
        """The SI value of each free feed."""
        pairs = zip(self.case.free.items(), x[len(self.free) :].tolist(), strict=True)
        return {key: _at_place(place, *span) for (key, span), place in pairs}

    def margins(self, x: np.ndarray, samples: list[list[float]]) -> np.ndarray:
        self._advance()
        changes = with_samples(self.case, self.sources, samples)
        self._scattered.solve(self._case_at(x, changes), guarded=False)
        unit = self._scattered.unit
        own = [self._margin(unit, name) for name in (*self.duties, *self.watched)]
        return np.array([*_guard_margins(unit).values(), *own])

    def margin(self, name: str, found: float, bound: float) -> float:
        """How far `found` is inside a limit, on a scale on which the design acts about linearly."""
        kind, _, component = name.partition(".")
        whole = self._fed.get(component, 0.0)
        if kind == "outlet" and whole > 1.01 * bound:  # It asks for a removal, in other words.
            kind, found, bound = "removal", 1 - found / whole, 1 - bound / whole
        if kind in ("removal", "stripping", "dust_removal"):  # compared in transfer units
            have, need = (-math.log(max(1 - share, 1e-15)) for share in (found, bound))
            return math.asinh(10 * have / need) - math.asinh(10)
        inside = self.sides[name] * (bound - found)
        if name == "headroom":
            return inside
        if name.endswith("temperature"):
            return inside / 100
        return math.copysign(math.log(max(found, 1e-12 * bound) / bound), inside)

    def _margin(self, unit: Contactor, name: str) -> float:
        return self.margin(name, limits.worst_value(unit, name), unit.limits[name].bound.value)

    def _case_at(self, x: np.ndarray, changes: dict[str, float]) -> Case:
        case = self._with_feeds(tuple(self.feeds(x).items()))
        sizes = {f"column.{name}": math.exp(v) for name, v in zip(self.free, x, strict=False)}
        return case.with_values(sizes | changes)

    def _height(self) -> float:
        height = self.unit.length if "length" in self.free else self.unit.height_variable
        return math.log(height())

    def _size(self) -> float:
        """The logarithm of an objective that the dimensions alone give."""
        height, diameter = self._height(), self.unit.diameter()
        if "diameter" not in self.free:
            return height
        if self.case.objective == "volume":
            return math.log(diameter**2 * self.unit.length()) + _TIE_BREAK * height
        return math.log(diameter) + LENGTH_WEIGHT * height


def _place(value: float, low: float, high: float) -> float:
    """A range of flows may span decades, so one that is positive has a logarithmic scale."""
    share = math.log(value / low, high / low) if low > 0 else (value - low) / (high - low)
    return 2 * share - 1


def _at_place(place: float, low: float, high: float) -> float:
    """It reaches a little past the high end, so that there is a slope at that end too."""
    share = min((place + 1) / 2, 1.001)
    if share < 1e-6 or abs(share - 1) < 1e-6:
        return high if share > 0.5 else low
    return low * (high / low) ** share if low > 0 else low + share * (high - low)


def _guard_margins(unit: Contactor) -> dict[str, float]:
    """The margin to each state in which a rating refuses the column."""
    margins: dict[str, float] = {}
    for guard in unit.declared.guards:
        name = _GUARD_NAMES.get(guard.variable.local_name, guard.variable.local_name)
        margins[name] = min(margins.get(name, math.inf), -math.log(max(guard.ratio(), 1e-12)))
    return margins
