"""What a column of any size could reach, and what it would take to reach a duty beyond that.

A column of any size is stood in for by one with so much transfer that its phases are in
equilibrium wherever they meet, on a copy of the unit.
"""

import bisect
import contextlib
import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from pyomo.core.base.var import VarData
from scipy.optimize import brentq

from ..core import limits
from ..core.compiling import compile_units
from ..core.interface import Contactor
from ..core.specification import state_variables
from ..core.startup import Startup
from ..core.twin import Twin
from ..errors import ContactorError, SolverError
from ..numerics.continuation import follow
from ..numerics.variables import Snapshot
from .requirements import in_words, worst_time

Sizes = Callable[[Contactor], bool]  # whether a unit can be sized within its limits

_ON_THE_GAS = ("removal", "outlet", "gas")  # how the names of those duties start
_MOST_STAGES = 12
_MOST_DOUBLINGS = 8  # of the falling flow
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def unreachable_duty(unit: Contactor, name: str, sizes: Sizes | None) -> str | None:
    """The real cause, if no column of any size meets this duty with the present feeds.

    With `sizes`, it also says how many stages or what flow would meet it.
    """
    # Dust has no equilibrium: a deeper bed always catches more.
    if unit.config.dynamic or not unit.transfer_is_scalable() or name.startswith("dust"):
        return None
    try:
        column = _Unlimited(unit, name)
    except ContactorError:
        return None
    if column.shortfall() <= 0:
        return None
    shown = limits.show(column.bound, column.limit.unit)
    when = in_words(unit, column.worst_time)
    sentences = [f"No column of any size meets {name} = {shown}{when}.", *column.causes()]
    if sizes is not None and not column.is_hopeless:
        with contextlib.suppress(ContactorError):  # what was found so far is still worth saying
            sentences.extend(_remedies(unit, column, sizes))
    return " ".join(sentences)


class _Unlimited:
    """A copy of the unit with unlimited transfer. `best` is the nearest it comes to one duty."""

    def __init__(self, original: Contactor, name: str, **changes: Any) -> None:
        self._twin = Twin(original, **changes)
        self.unit = unit = self._twin.unit
        self.name, self.limit = name, unit.declared.limits[name]
        self.bound, self.side = unit.limits[name].bound.value, limits.side_of(unit, name)
        self.falling = unit.phases[unit.falling_role]
        self.feeds = [unit.inlet_state(self.falling.role, t) for t in unit.flowsheet().time]
        for mixing in unit.mixing_inputs:  # a long bed is in plug flow
            unit.component(mixing).fix(0.0)
        varied = [unit.factor["transfer"], *(v for s in self.feeds for v in state_variables(s))]
        self._startup = Startup(unit, compile_units([unit], parameters=varied))
        self._startup.run(guarded=False)
        height = unit.height_variable
        unit.diameter.fix()
        height.fix()
        self.is_hopeless = False
        self._move([(height, min(height.value, unit.packing_size.value))])
        self._shallow = Snapshot(self._startup.variables)
        self.best = self._deepen()
        self.worst_time = worst_time(unit, name)

    def _deepen(self, until_met: bool = True) -> float:
        """Raise the transfer, and give the best on the way: heat effects can make that a peak."""
        factor, found = self.unit.factor["transfer"], [self.value()]
        precision = 0.02 if self.limit.unit == "K" else 3e-3 * min(self.bound, 1 - self.bound)
        for _ in range(10):
            if (until_met and self.shortfall(found[-1]) < 0) or not self._move(
                [(factor, 4 * factor.value)]
            ):
                break
            found.append(self.value())
            steps = np.abs(np.diff(found))
            if steps[-1] < min(0.1 * steps.max(), precision):
                break
        return min(found, key=self.shortfall)

    def value(self) -> float:
        return limits.worst_value(self.unit, self.name)

    def shortfall(self, found: float | None = None) -> float:
        return float(self.side * ((self.best if found is None else found) - self.bound))

    def causes(self) -> Iterator[str]:
        count = self.unit.stage_count
        column, verb_end = _stages(count) if count else "the column", "s" * (count < 2)
        if self.name.startswith("outlet"):
            least = limits.show(self.best, self.limit.unit)
            yield f"With these feeds {column} leave{verb_end} at least {least} in the gas."
            return
        if self.limit.unit != "K":
            kind, _, component = self.name.partition(".")
            verb = "remove" if kind == "removal" else "strip"
            if self.best > 0:
                yield f"With these feeds {column} {verb}{verb_end} at most {_percent(self.best)}."
            else:
                self.is_hopeless = True
                yield f"The other feed is so rich in {component} that it moves the other way."
            return
        stream = self.name.partition("_")[0]
        inlet = self.unit.limits[self.name].inlet[
            self.worst_time or self.unit.flowsheet().time.first()
        ]()
        if self.side * (self.value() - inlet) > -1e-3:
            self.is_hopeless = True
            yield _wrong_way(stream, inlet, self.side)
            return
        reached = _celsius(self.best)
        yield f"With these feeds {column} bring{verb_end} the {stream} to {reached} at best."
        yield from self._temperature_barrier(stream)

    def _temperature_barrier(self, stream: str) -> Iterator[str]:
        unit, t = self.unit, self.worst_time or self.unit.flowsheet().time.first()
        other = self.falling if stream == "gas" else unit.phases["gas"]
        barriers = {f"the {other.stream_name} feed's temperature": self._temperature(other.role, t)}
        if unit.evaporates:
            barriers = barriers if stream == "gas" else {}
            barriers["the gas's wet bulb temperature"] = self._wet_bulb(t)
        if all(self.shortfall(temperature) > 0 for temperature in barriers.values()):
            self.is_hopeless = True
            named = " or ".join(f"{what}, {_celsius(x)}" for what, x in barriers.items())
            yield f"No flow and no column takes it past {named}."

    def _temperature(self, role: str, t: float, is_outlet: bool = False) -> float:
        state = (self.unit.outlet_state if is_outlet else self.unit.inlet_state)(role, t)
        return float(self.unit.phases[role].get(state, "temperature")())

    def _wet_bulb(self, t: float) -> float:
        """Where a liquid that is fed back to the top settles: adiabatic saturation."""
        variable, role = self.unit.inlet_state(self.falling.role, t).temperature, self.falling.role
        start, points = variable.value, []
        scale = start / self._temperature(role, t)  # of the package's own unit
        for _ in range(12):
            fed, left = self._temperature(role, t), self._temperature(role, t, is_outlet=True)
            points.append((fed, left - fed))
            if abs(left - fed) < 1e-4:
                break
            if len(points) > 1:
                (a, gap_a), (b, gap_b) = points[-2:]
                left = b - gap_b * (b - a) / (gap_b - gap_a)
            self._move([(variable, scale * left)])
        self._move([(variable, start)])
        return points[-1][0]

    def needed_flow(self) -> float | None:
        """The falling phase's mass flow at which the duty is just met, if there is one."""
        # A duty on the gas needs more of the other phase, and one on that phase less of it.
        step = math.log(2) * (1 if self.name.startswith(_ON_THE_GAS) else -1)

        @functools.cache
        def shortfall(log_factor: float) -> float:
            self._shallow.restore()
            if not self._scale_flow(math.exp(log_factor)):
                raise SolverError("The column has no solution at that flow.")
            return self.shortfall(self._deepen(until_met=False))

        present = self.flow()
        for count in range(1, _MOST_DOUBLINGS + 1):
            if shortfall(count * step) <= 0:
                return present * math.exp(
                    brentq(shortfall, (count - 1) * step, count * step, xtol=2e-3)
                )
        return None

    def flow(self) -> float:
        return float(self.falling.get(self.feeds[0], "mass_flow")())

    def _scale_flow(self, factor: float) -> bool:
        variables = (part for state in self.feeds for part in state.define_state_vars().items())
        flows = [v for name, part in variables if name.startswith("flow") for v in part.values()]
        targets = [(v, factor * v.value) for v in flows]
        if self.name.startswith(_ON_THE_GAS):  # the same flux, and so no more flooding
            targets.append((self.unit.diameter, math.sqrt(factor) * self.unit.diameter.value))
        return self._move(targets)

    def _move(self, targets: list[tuple[VarData, float]]) -> bool:
        return follow(self._startup.system, self._startup.rows, targets, 30)


def _remedies(unit: Contactor, column: _Unlimited, sizes: Sizes) -> Iterator[str]:
    present, stream = column.flow(), column.falling.stream_name
    if unit.stage_count:
        yield _more_stages(unit, column.name, sizes)
    if (needed := column.needed_flow()) is not None:
        how = "at least" if needed > present else "at most"
        subject = f"With {_stages(unit.stage_count)} it" if unit.stage_count else "It"
        yield (
            f"{subject} takes a {stream} flow of {how} {needed:.3g} kg/s, where the feed has "
            f"{present:.3g} kg/s."
        )
    else:
        yield f"No {stream} flow would do either: the two feeds are too near equilibrium."


def _more_stages(unit: Contactor, name: str, sizes: Sizes) -> str:
    def is_enough(count: int) -> bool:
        return _Unlimited(unit, name, stages=count).shortfall() < 0

    present = unit.stage_count
    most = max(_MOST_STAGES, present + 3)
    if not is_enough(most):
        return f"Even {most} stages would be too few at these flows."
    enough = bisect.bisect_left(range(most), True, lo=present + 1, key=is_enough)
    for count in range(enough, enough + 3):
        twin = Twin(unit, stages=count)
        if sizes(twin.unit):
            return f"{_stages(count).capitalize()} would do (stages = {count})."
    return f"It takes at least {_stages(enough)}, and then the limits stand in the way."


def _wrong_way(stream: str, inlet: float, side: int) -> str:
    asked, does, kind = ("cooled", "warm", "above") if side > 0 else ("warmed", "cool", "below")
    return (
        f"The {stream} feed is at {_celsius(inlet)}, so the duty asks for it to be {asked}, and "
        f"these feeds can only {does} it. If it has only to stay {kind} that temperature, the duty "
        "is already met and sets no size."
    )


def _stages(count: int) -> str:
    return f"{_NUMBERS[count] if count < len(_NUMBERS) else count} stage{'s' * (count > 1)}"


def _celsius(kelvin: float) -> str:
    return f"{kelvin - 273.15:.1f} °C"


def _percent(share: float) -> str:
    """With enough digits to tell it from 100 %, and never rounded up to a duty."""
    digits = max(1, math.ceil(-math.log10(max(min(share, 1 - share), 1e-9))) - 1)
    return f"{math.floor(share * 10 ** (digits + 2)) / 10**digits:g} %"
