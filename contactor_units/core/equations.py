"""Declare a unit's variables and their defining constraints, one line each.

Variables carry SI units. Rules see them as plain numbers, so that an empirical correlation
needs no units of its own and the model still passes `assert_units_consistent`.

A positive quantity is solved for as its logarithm. That keeps it positive with no bound, from
which an interior-point solver would push a small value away. It also makes power laws linear, and
gives each equation a relative residual, so that a solver needs no scaling at any size of column.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from pyomo.core.base.block import BlockData
from pyomo.environ import Constraint, Expression, NonNegativeIntegers, Var, units

from ..correlations.base import Correlation
from ..correlations.maths import Value, exp, log, positive, smooth_max
from ..correlations.reuse import naming_in
from ..errors import suggest
from ..properties.adapter import Phase, UnitConfigError
from .declarations import Declarations, Quantities, Step, entry

TINY = 1e-14
POSITIVE = (TINY, None)
NON_NEGATIVE = (-TINY, None)  # zero is a valid input, and not a value "at its bound"
FRACTION = (TINY, 1 - TINY)
SIGNED = (None, None)

# Properties, fluxes and heat transfer coefficients are Expressions of their logarithms. Nobody
# fixes or bounds them, and a further variable at each place would only take time.
_INTERNAL = ("kg/m**3", "Pa*s", "N/m", "J/kg/K", "m**2/s", "kg/m**2/s", "W/m**3/K")
# The weight of a row in these units, whose numbers run to thousands.
_WEIGHTS = dict.fromkeys(("Pa", "Pa/m", "kg", "s", "W/m**3/K"), 1e-3)
_NOT_ZERO = 1e-30  # lets IDAES's interval checks prove that a quotient is defined

Bounds = tuple[float | None, float | None]
Rule = Callable[["Point"], Value]


class Point:
    """The named quantities at one index, as plain numbers in SI."""

    def __init__(self, equations: "Equations", index: tuple[Any, ...]) -> None:
        self._equations = equations
        self.index = index

    def __getattr__(self, name: str) -> Value:
        component, unit = self._equations.known[name]
        if (logarithm := self._equations.declared.logarithms.get(component)) is not None:
            plain = exp(entry(logarithm, self.index)) + _NOT_ZERO
        else:
            data = entry(component, self.index)
            plain = data * _inverse(unit) if unit else data
        self.__dict__[name] = plain
        return plain

    def state(self, role: str) -> Any:
        return self._equations.streams[role][1](*self.index)

    def read(self, role: str, quantity: str, component: str | None = None) -> Value:
        """A property of the local gas, liquid or solid."""
        return self._equations.streams[role][0].get(self.state(role), quantity, component)


class Equations:
    """Adds variables and constraints to a block, all over the same index sets."""

    def __init__(
        self,
        block: BlockData,
        sets: tuple[Any, ...],
        declared: Declarations,
        known: Quantities,
        streams: Mapping[str, tuple[Phase, Callable[..., Any]]],
        place: str,
    ) -> None:
        self.block = block
        self.sets = sets
        self.declared = declared
        self.known = known
        self.streams = streams
        self.place = place  # says in words where an index is, as a format string
        self._points: dict[tuple[Any, ...], Point] = {}

    def over(self, *sets: Any) -> "Equations":
        """The same block and names, over fewer index sets."""
        return Equations(self.block, sets, self.declared, self.known, self.streams, self.place)

    def inside(self, block: BlockData) -> "Equations":
        """A sub-block that sees these names and keeps its own to itself."""
        return Equations(
            block, self.sets, self.declared, dict(self.known), self.streams, self.place
        )

    def boundary(self, block: BlockData, place: str, **states: Callable[..., Any]) -> "Equations":
        """A sub-block for one end of the column, which reads the given states."""
        streams = {role: (self.streams[role][0], state) for role, state in states.items()}
        return Equations(block, self.sets[:1], self.declared, dict(self.known), streams, place)

    def at(self, *index: Any) -> Point:
        index = tuple(i for i in index if i is not None)
        if index not in self._points:
            self._points[index] = Point(self, index)
        return self._points[index]

    def parameter(
        self,
        name: str,
        value: Value,
        unit: str,
        doc: str,
        bounds: Bounds = POSITIVE,
        alias: str = "",
    ) -> Var:
        """A scalar input: fixed at `value`, or left for the user to fix if that is None."""
        variable = self._add(name, Var(bounds=bounds, units=si(unit), doc=doc), unit, alias)
        if value is not None:
            variable.fix(in_si(value, unit, variable.name), skip_validation=True)
        self.declared.inputs.append(variable)
        return variable

    def use_logarithm(self, name: str) -> None:
        """Let all later rules see a scalar input through its logarithm."""
        quantity, unit = self.known[name]
        logarithm = Var(initialize=0.0, doc=f"Logarithm of {name} in SI")
        self.block.add_component(f"log_{name}", logarithm)
        row = Constraint(expr=quantity == _with_unit(exp(logarithm), unit))
        self.block.add_component(f"{name}_from_log", row)
        self.declared.logarithms[quantity] = logarithm
        self.declared.steps.append(
            Step(logarithm, row, False, bracket=(-40, 40), quantity=quantity)
        )

    def variable(
        self, name: str, unit: str, doc: str, bounds: Bounds = POSITIVE, alias: str = ""
    ) -> Var:
        start = 1.0 if bounds[1] is None else bounds[1] / 2
        variable = Var(*self.sets, bounds=bounds, initialize=start, units=si(unit), doc=doc)
        return self._add(name, variable, unit, alias)

    def define(
        self, name: str, rule: Rule, unit: str, doc: str, bounds: Bounds = POSITIVE, alias: str = ""
    ) -> Var:
        """A variable that equals `rule`. `bounds` only says whether the rule is always positive."""
        if bounds[0] == TINY:
            return self._define_positive(name, rule, unit, doc, alias, unit in _INTERNAL)
        variable = self.variable(name, unit, doc, SIGNED, alias)
        return self._equate(f"{name}_eqn", variable, rule, unit).variable

    def _define_positive(
        self, name: str, rule: Rule, unit: str, doc: str, alias: str, is_internal: bool
    ) -> Var:
        logarithm = Var(*self.sets, initialize=0.0, doc=f"Logarithm of {name} in SI")
        self.block.add_component(f"log_{name}", logarithm)

        def power(p: Point) -> Value:
            return exp(entry(logarithm, p.index))

        if is_internal:
            quantity = self.express(name, power, unit, doc, alias)
        else:
            quantity = self.variable(name, unit, doc, SIGNED, alias)
        self.declared.logarithms[quantity] = logarithm
        step = self._equate(f"{name}_eqn", logarithm, lambda p: log(positive(rule(p))), "")
        step.quantity = quantity
        if not is_internal:
            self._equate(f"{name}_from_log", quantity, power, unit)
        return quantity

    def _equate(self, name: str, variable: Var, rule: Rule, unit: str) -> Step:
        weight = _WEIGHTS.get(unit, 1)
        constraint = self.constrain(
            name,
            lambda p: weight * (entry(variable, p.index) - _with_unit(rule(p), unit)) == 0,
            variable.doc,
        )
        self.declared.steps.append(Step(variable, constraint, len(self.sets) == 2, weight))
        return self.declared.steps[-1]

    def express(self, name: str, rule: Rule, unit: str, doc: str, alias: str = "") -> Expression:
        """A named expression that equals `rule`."""
        expression = Expression(
            *self.sets, rule=lambda _, *i: _with_unit(rule(self.at(*i)), unit), doc=doc
        )
        return self._add(name, expression, unit, alias)

    def constrain(self, name: str, rule: Rule, doc: str) -> Constraint:
        constraint = Constraint(*self.sets, rule=lambda _, *i: rule(self.at(*i)), doc=doc)
        self.block.add_component(name, constraint)
        return constraint

    def running_maximum(self, name: str, rule: Rule, unit: str) -> Any:
        """The greatest value of `rule` up to each place; too high by 1e-6 where two are equal."""
        places = self.sets[-1]

        def so_far(p: Point) -> Value:
            t, place = p.index
            if place != places.first():
                return smooth_max(getattr(self.at(t, places.prev(place)), name), rule(p), 1e-6)
            return rule(p)

        return self._define_positive(name, so_far, unit, "Greatest value up to here", "", True)

    def arguments(
        self, model: Correlation, coefficients: Var, p: Point, **overrides: Value
    ) -> dict[str, Value]:
        """The model's conditions at a point, and its coefficients."""
        given = {name: coefficients[name] for name in model.coefficients}
        for name in model.conditions:
            if name not in overrides and name not in self.known:
                raise UnitConfigError(
                    f"The correlation {model.name} asks for {name!r}, which the unit does not "
                    f"know at that point. {suggest(name, self.known)}"
                )
            given[name] = overrides[name] if name in overrides else getattr(p, name)
        return given

    def correlate(
        self,
        name: str,
        model: Correlation,
        coefficients: Var,
        overrides: Callable[[Point], Mapping[str, Value]] = lambda p: {},
    ) -> Rule:
        """The rule for a correlation's result. An implicit one first gets its unknowns."""

        def given(p: Point) -> dict[str, Value]:
            return self.arguments(model, coefficients, p, **overrides(p))

        if model.implicit is None:
            parts = Expression(NonNegativeIntegers, doc=f"Repeated parts of {model.name}")
            self.block.add_component(f"_{name}_parts", parts)

            def result(p: Point) -> Value:
                with naming_in(parts):
                    return model.function(**given(p))

            return result
        unknowns = self._solve_implicit(name, model, given)
        return lambda p: exp(unknowns[(*p.index, 0)]) + _NOT_ZERO

    def _solve_implicit(self, name: str, model: Correlation, given: Rule) -> Any:
        assert model.implicit is not None
        count = range(model.implicit.size)
        unknowns = Var(*self.sets, count, initialize=0.0, doc=model.source)
        self.block.add_component(f"log_{name}_unknowns", unknowns)
        implicit = model.implicit
        residuals: dict[tuple[Any, ...], Sequence[Value]] = {}

        def rule(_: Any, *key: Any) -> Value:
            if (index := key[:-1]) not in residuals:
                step.arguments[index] = arguments = given(self.at(*index))
                values = [exp(unknowns[(*index, k)]) + _NOT_ZERO for k in count]
                residuals[index] = implicit.residuals(values, **arguments)
            return residuals[index][key[-1]] == 0

        constraint = Constraint(*self.sets, count, rule=rule, doc=model.source)
        step = Step(unknowns, constraint, len(self.sets) == 2, model=model)
        self.block.add_component(f"{name}_residuals", constraint)
        self.declared.steps.append(step)
        return unknowns

    def _add(self, name: str, component: Any, unit: str, alias: str) -> Any:
        self.known[name] = self.known[alias or name] = (component, unit)
        self.block.add_component(name, component)
        return component


@functools.cache
def si(unit: str) -> Any:
    """A unit as one Pyomo node, which is much cheaper to write out than a product of units."""
    return getattr(units, unit or "dimensionless")


def in_si(value: Value, unit: str, name: str) -> float:
    """A plain number, taken as SI, or a Pyomo quantity converted to it."""
    try:
        if hasattr(value, "is_expression_type"):
            return units.convert_value(float(value()), units.get_units(value), si(unit))
        return float(value)
    except Exception as error:
        wanted = f"a number in {unit}" if unit else "a number"
        raise UnitConfigError(f"{name} must be {wanted}, not {value}.") from error


@functools.cache
def _inverse(unit: str) -> Any:
    return si(f"1/({unit})")


def _with_unit(plain: Value, unit: str) -> Value:
    return plain * si(unit) if unit else plain
