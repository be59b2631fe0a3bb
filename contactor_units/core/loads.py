"""Between which multiples of both feeds a solved column still runs.

No further solve is needed: the correlations are evaluated as plain functions at the scaled flows,
with every temperature and composition as it is in the solved case.
"""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ..correlations.base import call_by_name
from ..correlations.maths import Value
from ..errors import ContactorError, NotFluidizedError
from .declarations import Values
from .interface import Contactor
from .limits import time_of

TURNDOWN = 0.8  # an assumption: few plants never run below this share of their design load
_FLOWS = ("gas_velocity", "gas_flux", "solids_flux", "liquid_flux")
_STEPS = np.linspace(0, 1, 64)


class Scaled(dict[str, Value]):
    """The named quantities at one place, for an array of loads. Models store their results here."""

    def __init__(self, unit: Contactor, solved: Values, loads: np.ndarray) -> None:
        self._unit, self._solved, self.loads = unit, solved, loads

    def __missing__(self, name: str) -> Value:
        return self._solved[name] * self.loads if name in _FLOWS else self._solved[name]

    def result(self, slot: str) -> Value:
        """What the unit's model in that slot gives."""
        return self._unit.factor[slot].value * self._call(
            self._unit.correlations.slots[slot].function, slot
        )

    def capacity_used(self, slot: str) -> Value:
        """Above 1 where that model has no solution or does not apply."""
        model = self._unit.correlations.slots[slot]
        if model.capacity is not None:
            return self["gas_velocity"] / self._call(model.capacity, slot)
        return 0.0 if model.strain is None else self._call(model.strain, slot)

    def _call(self, function: Callable[..., Value], slot: str) -> Value:
        given = {name: self[name] for name in self._unit.correlations.slots[slot].conditions}
        given |= self._unit.coefficients.component(slot).extract_values()
        try:
            return call_by_name(function, given)
        except (TypeError, ValueError):  # a user's function need not take arrays
            return np.vectorize(lambda **point: _at_point(function, point))(**given)


def _at_point(function: Callable[..., Value], point: Mapping[str, float]) -> float:
    try:
        return float(call_by_name(function, point))
    except (ArithmeticError, TypeError, ValueError, ContactorError):  # no value at this load
        return np.nan


# Yields a ratio for each way in which a place can stop working as the load rises; 1 is the end.
Ceilings = Callable[[Scaled], Iterator[Value]]


def greatest_load(
    unit: Contactor, flood_fraction: float, places: list[tuple[Values, Ceilings]]
) -> float:
    """The least load at which one of these places reaches one of its ceilings."""
    # More falling phase lowers the flooding velocity, so the gas alone bounds the answer.
    low, high = sorted((1.0, 1 / flood_fraction))
    for _ in range(4):
        loads = 0.98 * low * (1.1 * high / low) ** _STEPS
        with np.errstate(all="ignore"):
            ratios = [x for at, ceilings in places for x in ceilings(Scaled(unit, at, loads))]
        worst = np.fmax.reduce(np.broadcast_arrays(loads * 0, *ratios))
        first = int(np.argmax(worst >= 1))
        if first > 0:
            return _crossing(loads[first - 1 : first + 1], worst[first - 1 : first + 1])
        low, high = (low / 10, low) if worst[0] >= 1 else (high, 10 * high)
    return float(low)


def _crossing(loads: np.ndarray, ratios: np.ndarray) -> float:
    return float(np.exp(np.interp(0.0, np.log(ratios), np.log(loads))))


def least_load(unit: Contactor, t: float) -> float:
    """The load below which some part of a bed lies still; 0 for a unit that needs no lifting."""
    return max(
        (
            guard.limit / data.value
            for guard in unit.declared.guards
            if guard.error is NotFluidizedError
            for index, data in guard.variable.items()
            if time_of(index) == t
        ),
        default=0.0,
    )


def turndown_warnings(unit: Contactor, t: float) -> list[str]:
    """Of the greatest load only, and not where the user has said what turndown is enough."""
    least = least_load(unit, t)
    if least <= TURNDOWN or unit.limits["turndown"].bound.value is not None:
        return []
    if any(least_load(unit, other) < least for other in unit.flowsheet().time):
        return []
    return [
        f"The bed stops fluidizing at {least:.0%} of this load (load_min), so the "
        "column has almost no turndown. A narrower column or lighter spheres would give it more. "
        "That is the onset of the dry bed; a wet one may lift somewhat earlier."
    ]
