"""The inequalities of a sizing problem: each unit's limits, and the user's own."""

from dataclasses import dataclass

import numpy as np
from pyomo.core.base.constraint import ConstraintData

from ..core import limits
from ..core.compiling import BoundRows, inequality_group
from ..core.interface import Contactor
from ..numerics.reduced_space import Group
from ..numerics.system import System

# Passing one of these is no design at all, so a search gives way on the others first.
_PHYSICAL = ("flood_fraction", "fluidization", "void_fill", "holdup_gas", "headroom", "_capacity")


@dataclass(eq=False, kw_only=True)
class Requirement(Group):
    """A constraint or a bound of the user's, as rows of the compiled system."""

    name: str
    label: str = ""

    def describe(self, is_passed: bool, with_unit: bool) -> str:
        return self.label

    def room(self) -> np.ndarray:
        """By how much each row can be relaxed at most."""
        return np.full(len(self.rows), 10 * self.size)


@dataclass(eq=False, kw_only=True)
class ActiveLimit(Requirement):
    """A limit or a duty of one unit."""

    unit: Contactor

    @property
    def limit(self) -> limits.Limit:
        return self.unit.declared.limits[self.name]

    @property
    def bound(self) -> float:
        return float(self.unit.limits[self.name].bound.value)

    def describe(self, is_passed: bool, with_unit: bool) -> str:
        label = f"{self.unit.local_name}.{self.name}" if with_unit else self.name
        nearest = limits.show(limits.worst_value(self.unit, self.name), self.limit.unit)
        found = f" (the nearest design has {nearest})" if is_passed else ""
        when = in_words(self.unit, worst_time(self.unit, self.name))
        return f"{label} = {limits.show(self.bound, self.limit.unit)}{found}{when}"

    def in_rows(self, relaxation: float) -> np.ndarray:
        """What a relaxation of the bound, in SI, adds to each row's upper bound."""
        return relaxation / np.array(limits.row_sizes(self.unit, self.name))

    def room(self) -> np.ndarray:
        if self.limit.side == 0:
            return np.ones(len(self.rows))
        low, high = self.limit.allowed
        end = min(high, 10 * self.bound) if self.limit.side > 0 else max(low, self.bound / 10)
        return self.in_rows(abs(end - self.bound))


def worst_time(unit: Contactor, name: str) -> float | None:
    """The operating case in which a limit is tightest; None if it is the same in all."""
    quantity, time = unit.limits[name].quantity, unit.flowsheet().time
    if len(time) == 1 or not any(part is time for part in quantity.index_set().subsets()):
        return None
    side = limits.side_of(unit, name)
    index = max(quantity, key=lambda index: side * quantity[index]())
    return float(limits.time_of(index))


def in_words(unit: Contactor, t: float | None) -> str:
    """An operating case, or a time of a run."""
    return "" if t is None else unit.declared.when.format(t)


def limit_constraints(unit: Contactor) -> list[ConstraintData]:
    blocks = (block for block in unit.limits.values() if block.active)
    return [row for block in blocks for row in block.constraint.values() if row.active]


def find_requirements(
    system: System, units: list[Contactor], bounds: BoundRows
) -> list[Requirement]:
    """Every inequality of the system, in groups."""
    found: list[Requirement] = [
        ActiveLimit(
            np.array([system.row[row] for row in block.constraint.values()]),
            weight=10.0 if name.endswith(_PHYSICAL) else 1.0,
            name=name,
            unit=unit,
        )
        for unit in units
        for name, block in unit.limits.items()
        if block.active and all(row.active for row in block.constraint.values())
    ]
    others = ~system.is_equality
    for requirement in found:
        others[requirement.rows] = False
    for row in np.flatnonzero(others).tolist():
        constraint, group = system.constraints[row], inequality_group(system, row)
        name, label = bounds.name(constraint), bounds.describe(constraint)
        found.append(Requirement(group.rows, group.size, name=name, label=label))
    return found
