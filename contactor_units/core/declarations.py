"""The record of what a unit has declared, from which it is started, limited and read."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core.base.block import BlockData
from pyomo.core.base.var import VarData
from pyomo.environ import Constraint, Var

from ..correlations.base import Correlation
from ..correlations.maths import Value
from ..errors import OperatingError

Quantities = dict[str, tuple[Any, str]]  # by name, a Var or an Expression with its SI unit


class Values(dict[str, float]):
    """The present values of the named quantities at one index, in SI."""

    def __init__(self, known: Quantities, index: tuple[Any, ...]) -> None:
        self._known, self._index = known, index

    def __missing__(self, name: str) -> float:
        self[name] = number = float(entry(self._known[name][0], self._index)())
        return number


def entry(component: Any, index: tuple[Any, ...]) -> Any:
    """The component's entry at as much of (time, place) as it is indexed by."""
    return component[index[: component.dim()]] if component.is_indexed() else component


@dataclass
class Step:
    """How to compute one variable from those declared before it, for a cold start."""

    variable: Var
    constraint: Constraint
    local: bool  # indexed by place as well as by time
    weight: float = 1.0  # the constraint is weight * (variable - value) == 0, unless:
    model: Correlation | None = None  # the variable holds the logarithms of this model's unknowns
    arguments: dict[Any, dict[str, Value]] = field(default_factory=dict)
    bracket: tuple[float, float] | None = None  # its root lies between these
    quantity: Any = None  # what the variable is the logarithm of, if anything


@dataclass
class Guard:
    """A bound past which no column can run, such as flooding, with the words to refuse it."""

    variable: Var
    side: int  # +1 if a wider column helps, -1 if a narrower one does
    limit: float
    comfortable: float  # where to aim when proposing a diameter
    error: type[OperatingError]
    template: str  # filled with `value`, `place` and the unit's named quantities
    known: Quantities
    place: str
    follows_diameter: bool
    when: str  # says in words at which time, as a format string
    time: float | None = None  # the only one to look at

    def worst(self) -> VarData:
        times, *places = self.variable.index_set().subsets()
        indices = itertools.product(times if self.time is None else [self.time], *places)
        pick = max if self.side > 0 else min
        return pick((self.variable[index] for index in indices), key=lambda data: data.value)

    def ratio(self) -> float:
        """Above 1 if the guard is passed."""
        return float((self.worst().value / self.limit) ** self.side)

    def describe(self) -> str:
        data = self.worst()
        index = data.index() if isinstance(data.index(), tuple) else (data.index(),)
        values = Values(self.known, index)
        values["value"] = data.value
        place = self.place.format(*index)
        if len(next(iter(self.variable.index_set().subsets()))) > 1:
            place += self.when.format(index[0])
        return self.template.replace("{place}", place).format_map(values)


@dataclass(frozen=True)
class Limit:
    """`side` is +1 for a maximum and -1 for a minimum. A temperature duty has 0: the outlet must
    lie at or beyond it, seen from the inlet. `allowed` is the open range of sensible bounds."""

    name: str
    label: str
    unit: str
    side: int
    default: float | None = None
    allowed: tuple[float, float] = (0.0, math.inf)
    is_duty: bool = False


@dataclass
class Store:
    """A block of holdups. `state_of` is the phase whose state says what it holds, if any does."""

    block: BlockData
    keys: list[str]
    state_of: str | None

    def initial_conditions(self) -> list[VarData]:
        """The accumulations at the first time, which are zero for a start at the steady state."""
        first = self.block.flowsheet().time.first()
        rates = (self.block.component(f"{kind}_accumulation") for kind in ("material", "energy"))
        return [v for rate in rates if rate is not None for v in rate[first, ...]]


@dataclass
class Declarations:
    """It holds no closures, so that the unit can be cloned.

    Attributes:
        quantities: all that has a name inside the bed. `boundary` has the same for the one end
            of the column where flooding is checked as well.
        steps: how to compute each variable from those before it.
        signed: the results of correlations, whose sign needs a check.
        small_flows: flows that are positive, although their bound is not.
        assumptions: sentences for the result, which may name scalar quantities in braces.
        two_phase: the transferred components whose enthalpy both property packages give.
        built, unknowns, bounds: the constraints, results and bounds as they were built. Any change
            to them is the user's.
        when: says in words at which time or in which operating case, as a format string.
        outside: the variables of other blocks that the constraints hold, once they are known.
        objective: what the unit was last sized for, as a name or an expression.
    """

    quantities: Quantities = field(default_factory=dict)
    boundary: Quantities = field(default_factory=dict)
    inputs: list[VarData] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    logarithms: ComponentMap = field(default_factory=ComponentMap)
    guards: list[Guard] = field(default_factory=list)
    limits: dict[str, Limit] = field(default_factory=dict)
    signed: list[tuple[str, Value]] = field(default_factory=list)
    small_flows: list[VarData] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    two_phase: list[str] = field(default_factory=list)
    stores: list[Store] = field(default_factory=list)
    when: str = " in operating case {:g}"
    built: list[Constraint] = field(default_factory=list)
    unknowns: list[VarData] = field(default_factory=list)
    bounds: list[tuple[VarData, Any, Any]] = field(default_factory=list)
    outside: list[VarData] | None = None
    objective: str | Value | None = None

    @property
    def constraints(self) -> list[Constraint]:
        return [*self.built, *self.differences]

    @property
    def differences(self) -> list[Constraint]:
        """The equations that Pyomo has added in discretizing time."""
        parts = (c for store in self.stores for c in store.block.component_objects(Constraint))
        return [c for c in parts if c.local_name.endswith(("_disc_eq", "_cont_eq"))]

    def initial_conditions(self) -> list[VarData]:
        return [v for store in self.stores for v in store.initial_conditions()]
