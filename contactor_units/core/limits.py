"""Operating limits and duties: inequality constraints on a unit, off until asked for."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from pyomo.core.base.block import BlockData
from pyomo.environ import Block, Set, Var

from ..correlations.maths import Value, positive, sqrt
from ..errors import InputError, suggest
from ..numerics.evaluator import evaluate
from ..results.record import Requirement
from .declarations import Limit
from .equations import Equations, Point, Rule, in_si, si
from .interface import Contactor

FLOOD_FRACTION = Limit("flood_fraction", "flood fraction", "", +1, 0.7, (0.0, 1.0))
PRESSURE_DROP = Limit("pressure_drop", "pressure drop", "Pa", +1)
DIAMETER = Limit("diameter", "diameter", "m", +1, 30.0)
LENGTH = Limit("length", "length", "m", +1, 100.0)
BED_LAYERS = Limit("bed_layers", "bed height in layers of packing", "", -1, 1.0)

_SHOWN = {
    "Pa": ((1e3, "kPa"),),
    "mol/mol": ((1e-2, "%"), (1e-6, "ppm"), (1e-9, "ppb")),
    "kg/m**3": ((1e-3, "g/Nm³"), (1e-6, "mg/Nm³")),
}
# Limits that a unit has only with some option, by the start of their names.
_OPTIONAL = {
    "outlet.": "An outlet duty needs a component that the unit takes from its gas or gives to it.",
    "dust_": "A duty on dust needs a turbulent bed that is given its dust.",
    "fines_lost": "It needs flowing solids that are given by a sieve analysis.",
    "turndown": "Only a turbulent bed has a least load.",
}


class CheckedDuty(Limit):
    """A duty that no dimension changes. Sizing checks it, and cannot take a height from it."""


def diameter_ratio(default: float) -> Limit:
    return Limit("diameter_ratio", "diameter over packing size", "", -1, default)


def outlet_temperature(stream: str) -> Limit:
    name = f"{stream}_outlet_temperature"
    return Limit(name, name.replace("_", " "), "K", 0, is_duty=True)


def recovery(kind: str, component: str) -> Limit:
    return Limit(f"{kind}.{component}", f"{kind} of {component}", "", -1, None, (0.0, 1.0), True)


def outlet(component: str) -> Limit:
    label = f"{component} in the outlet gas"
    return Limit(f"outlet.{component}", label, "mol/mol", +1, None, (0.0, 1.0), True)


def start_limits(unit: Contactor) -> None:
    unit.limit_names = Set(initialize=[], ordered=True)
    unit.limits = Block(unit.limit_names, doc="Operating limits and duties")


def add_limit(eq: Equations, limit: Limit, quantity: Rule, inlet: Rule | None = None) -> None:
    """Add `limits[name]`, which holds at every index of `eq`."""
    unit = eq.block
    unit.declared.limits[limit.name] = limit
    unit.limit_names.add(limit.name)
    block = unit.limits[limit.name]
    block.bound = Var(units=si(limit.unit), doc=f"Limit on the {limit.label}")
    _set_bound(block, limit.default)
    own = eq.inside(block)
    own.known["bound"] = (block.bound, limit.unit)
    own.express("quantity", quantity, limit.unit, limit.label)
    if inlet is not None:
        own.express("inlet", inlet, limit.unit, "Inlet value")

    def within(p: Point) -> Value:
        side = limit.side or (p.inlet - p.bound) / sqrt((p.inlet - p.bound) ** 2 + 1e-6)
        size = _size(limit, p.bound, None if limit.side else p.inlet)
        return side * (p.quantity - p.bound) / size <= 0

    own.constrain("constraint", within, f"Limit on the {limit.label}")
    block.deactivate()


def _size(limit: Limit, bound: Value, inlet: Value | None) -> Value:
    """What a limit's row is divided by: its bound, or the change that a duty asks for."""
    if inlet is not None:
        return sqrt((inlet - bound) ** 2 + 1)
    return positive(bound) if limit.allowed[0] >= 0 else sqrt(bound**2 + 1e-6)


def row_sizes(unit: Contactor, name: str) -> list[float]:
    """For each row of a limit, the excess in SI that makes it 1."""
    block, limit = unit.limits[name], unit.declared.limits[name]
    inlets = (None if limit.side else block.inlet[index]() for index in block.constraint)
    return [float(_size(limit, block.bound.value, inlet)) for inlet in inlets]


def _set_bound(block: BlockData, bound: float | None) -> None:
    # IDAES's diagnostics fail on a variable that is fixed with no value.
    block.bound.set_value(bound)
    block.bound.fixed = bound is not None


def activate(unit: Contactor, given: Mapping[str, Any]) -> None:
    """Set the given bounds, and switch on every limit that has one. None takes a bound away."""
    bounds = {name: checked_bound(unit, name, value) for name, value in _flatten(given).items()}
    for name, bound in bounds.items():
        _set_bound(unit.limits[name], bound)
    for block in unit.limits.values():
        if block.bound.value is None:
            block.deactivate()
        elif not block.active:
            block.bound.fix()
            block.activate()


def side_of(unit: Contactor, name: str, t: float | None = None) -> int:
    """+1 for a maximum and -1 for a minimum; by default in the first operating case."""
    block = unit.limits[name]
    if unit.declared.limits[name].side:
        return int(unit.declared.limits[name].side)
    inlet = block.inlet[unit.flowsheet().time.first() if t is None else t]
    return 1 if inlet() > block.bound.value else -1


def worst_value(unit: Contactor, name: str) -> float:
    """The limited quantity where it is nearest to the bound, or furthest past it."""
    pick = max if side_of(unit, name) > 0 else min
    return float(pick(quantity() for quantity in unit.limits[name].quantity.values()))


def requirements(unit: Contactor, t: float | None = None) -> list[Requirement]:
    """Each limit and duty that has a bound, switched on or not: at one time, or else at worst."""
    found = []
    for name, limit in unit.declared.limits.items():
        if (bound := unit.limits[name].bound.value) is None:
            continue
        rows = unit.limits[name].quantity.items()
        if numbers := [evaluate(row) for at, row in rows if t is None or time_of(at) in (t, None)]:
            side = side_of(unit, name, t)
            worst = float(max(numbers) if side > 0 else min(numbers))
            is_duty = limit.is_duty or isinstance(limit, CheckedDuty)
            found.append(Requirement(name, limit.label, limit.unit, bound, worst, side, is_duty))
    return found


def time_of(index: Any) -> Any:
    """Time comes first in every index that has it."""
    return index[0] if isinstance(index, tuple) else index


def passed_limits(needs: Iterable[Requirement]) -> list[str]:
    """A warning for each of these requirements that is not met."""
    return [
        f"The {need.label} is {show(need.value, need.unit)}, "
        f"{'above' if need.side > 0 else 'below'} the {'duty' if need.is_duty else 'limit'} "
        f"{need.name} = {show(need.bound, need.unit)}."
        for need in needs
        if not need.is_met
    ]


def show(value: float, unit: str) -> str:
    """A bound or its quantity, in the unit in which an engineer would say it.

    >>> show(2500, "Pa"), show(0.7, ""), show(0.999995, "")
    ('2.5 kPa', '0.7', '0.999995')
    """
    if unit == "K":
        return f"{value - 273.15:.4g} °C"
    if not unit and 1e-9 < 1 - value < 1e-4:  # Four digits would call this share complete.
        return f"{value:.{2 - math.floor(math.log10(1 - value))}g}"
    choices = _SHOWN.get(unit, ((1.0, unit),))
    size, name = next((choice for choice in choices if abs(value) >= choice[0]), choices[-1])
    return f"{value / size:.4g} {name}".strip()


def decay_asked(unit: Contactor) -> float:
    """The logarithm of the greatest factor by which an active duty asks a component to fall."""
    decays = [0.0]
    for name, block in unit.limits.items():
        kind, _, component = name.partition(".")
        if block.active and kind == "outlet":
            feeds = unit.gas_inlet_state.values()
            fed = max(unit.phases["gas"].mole_fraction(feed, component)() for feed in feeds)
            decays.append(math.log(max(fed / block.bound.value, 1.0)))
        elif block.active and component:
            decays.append(-math.log1p(-block.bound.value))
    return max(decays)


def _flatten(given: Mapping[str, Any]) -> dict[str, Any]:
    flat = {}
    for name, value in given.items():
        if isinstance(value, Mapping):
            flat.update({f"{name}.{component}": share for component, share in value.items()})
        else:
            flat[name] = value
    return flat


def checked_bound(unit: Contactor, name: str, value: Any) -> float | None:
    if name not in unit.declared.limits:
        why = "".join(f"{text} " for start, text in _OPTIONAL.items() if name.startswith(start))
        raise InputError(
            f"{unit.name} has no limit {name!r}. {why}{suggest(name, unit.declared.limits)}"
        )
    if value is None:
        return None
    limit = unit.declared.limits[name]
    bound = in_si(value, limit.unit, name)
    low, high = limit.allowed
    if not low < bound < high:
        wanted = f"above {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"The limit {name} must be {wanted}, not {bound:g}.")
    return bound
