"""Sweeping the fixed variables of a contactor in the user's own flowsheet."""

import functools
import itertools
import math
import numbers
from collections.abc import Iterable, Sequence
from typing import Any

from pyomo.common.collections import ComponentSet
from pyomo.core.base.var import VarData
from pyomo.core.expr.visitor import identify_variables
from pyomo.environ import Constraint, Expression, Objective, Param, Var, units, value

from ..core.interface import Contactor
from ..core.rating import Rating
from ..core.surroundings import Surroundings, contactors
from ..errors import InputError
from ..numerics.variables import Snapshot
from ..results.result import Result
from ..sizing.design import check_unit, rate_unit, size_unit
from .points import Axis, Points, read_axis
from .rows import Row, refused_row, solved_row
from .study import Study, checked_mode


def unit_study(
    unit: Contactor,
    vary: Iterable[tuple[Any, Any]],
    mode: str | None,
    samples: int | None,
    seed: int,
) -> Study:
    """Check a sweep of fixed variables. It runs on the user's model, and puts that back after."""
    check_unit(unit)
    mode = checked_mode(mode, unit.diameter.fixed and unit.height_variable.fixed)
    variables, axes = [], []
    for key, given in vary:
        variable = _fixed_variable(unit, key)
        axis = Axis(variable.name, unit=str(_unit_of(variable)))
        read = functools.partial(_number, variable)
        axes.append(read_axis(axis, given, read, samples is not None))
        variables.append(variable)
    if mode == "rate":
        _require_effect(unit, variables)
    job = _UnitJob(unit, variables, mode)
    rooted = "A unit in a flowsheet is swept in this process."
    return Study(Points(axes, samples, seed), mode, job, _describe(unit), job.restore, rooted)


class _UnitJob:
    def __init__(self, unit: Contactor, variables: list[VarData], mode: str) -> None:
        self.unit, self.variables, self.mode = unit, variables, mode
        model = unit.model()
        everything = list(model.component_data_objects(Var))
        self._values = Snapshot(everything)
        self._fixed = [(variable, variable.fixed) for variable in everything]
        self._limits = [(block, block.active) for block in unit.limits.values()]
        self._started = [(u, u.is_started, u.declared.objective) for u in contactors(model)]

    def prepare(self) -> None:
        """There is nothing to load."""

    def solve(self, values: Sequence[Any]) -> Row:
        for variable, number in zip(self.variables, values, strict=True):
            variable.set_value(number, skip_validation=True)
        try:
            return solved_row(self._result())
        except Exception as error:
            return refused_row(error)

    def _result(self) -> Result:
        if self.mode == "rate":
            return rate_unit(self.unit)
        return size_unit(self.unit, explained=False)

    def restore(self) -> None:
        self._values.restore()
        for variable, fixed in self._fixed:
            variable.fixed = fixed
        for block, active in self._limits:
            if active and not block.active:
                block.activate()
            elif block.active and not active:
                block.deactivate()
        for block, started, objective in self._started:
            block.is_started, block.declared.objective = started, objective


def _fixed_variable(unit: Contactor, key: str | VarData) -> VarData:
    """The variable that `key` is, or names from the unit or from the model."""
    found: VarData = key
    if isinstance(key, str):
        try:
            found = unit.find_component(key)
            found = unit.model().find_component(key) if found is None else found
        except Exception:  # Pyomo's parser of names raises errors of several types.
            found = None
    if getattr(found, "ctype", None) is not Var:
        raise InputError(f"{key} is no variable of {unit.name} or of its model.")
    if found.is_indexed():
        if len(found) != 1:
            raise InputError(f"{found.name} has {len(found)} entries. Give the index of one.")
        (found,) = found.values()
    if found.model() is not unit.model():
        raise InputError(f"{found.name} belongs to another model than {unit.name}.")
    if not found.fixed:
        raise InputError(f"{found.name} is not fixed, so it is a result. Fix it to vary it.")
    return found


def _unit_of(variable: VarData) -> Any:
    return units.dimensionless if variable.get_units() is None else variable.get_units()


def _number(variable: VarData, given: Any) -> float:
    """A plain number or a Pyomo quantity, in the variable's own units."""
    unit = _unit_of(variable)
    try:
        is_plain = isinstance(given, str | numbers.Real)
        number = float(given if is_plain else value(units.convert(given, unit)))
    except Exception:  # Pyomo and pint each have their own errors for this.
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{given} is not a finite number in {unit}, or a Pyomo quantity like it")
    return number


def _require_effect(unit: Contactor, variables: list[VarData]) -> None:
    """A variable that the rating does not rest on would give a flat line."""
    unused, rating = ComponentSet(variables), Rating(unit, Surroundings(unit.model()))
    own = (u.component_data_objects((Constraint, Expression), active=True) for u in rating.units)
    for part in itertools.chain(rating.equations, *own):
        unused -= ComponentSet(identify_variables(part.expr))
        if not unused:
            return
    raise InputError(
        f"{next(iter(unused)).name} is in none of the active equations of {unit.name} or of "
        "what feeds it, so it cannot change a rating."
    )


def _describe(unit: Contactor) -> str:
    """The inputs and the equations of the unit's model."""
    model = unit.model()
    inputs = ComponentSet(v for v in model.component_data_objects(Var) if v.fixed)
    for role in unit.phases:  # a rating holds the inlets, fixed or not
        inputs.update(unit.component(f"{role}_inlet").iter_vars())
    equations = model.component_objects((Constraint, Objective), active=True)
    lines = [
        *(f"{variable.name} = {variable.value}" for variable in inputs),
        *(
            f"{p.name} = {list(p.extract_values().values())}"
            for p in model.component_objects(Param)
        ),
        *(f"{part.name}: {len(part)}" for part in equations),
        *(f"{o.sense} {o.expr}" for o in model.component_data_objects(Objective, active=True)),
        *(f"{slot}: {used.name}" for slot, used in unit.correlations.slots.items()),
    ]
    return "\n".join([unit.name, *sorted(lines)])
