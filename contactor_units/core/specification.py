"""What the user has fixed on a unit, and whether that is enough and makes sense."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from idaes.core import StateBlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from pyomo.environ import Constraint, Var

from ..errors import InputError
from .interface import Contactor
from .surroundings import is_within, outside_inputs
from .time_points import require_discretized


@dataclass
class Specification:
    targets: list[VarData]  # results that the user has fixed, such as the flood fraction
    released: list[VarData]  # the free inputs that those determine
    held: list[VarData]  # other free inputs and inlets, which stay as they are for now


def read_specification(unit: Contactor) -> Specification:
    targets, order = fixed_results(unit), release_order(unit)
    unordered = {id(v): v for v in free_inputs(unit)}
    own = [v for v in unordered.values() if is_within(v, unit)]
    if len(targets) == len(own):
        order = own
    if len(targets) > len(order):
        names = ", ".join(v.name for v in targets[:5])
        other = "".join(f", or {name} for length" for name in unit.allowances)
        raise InputError(
            f"{unit.name} has {len(order) - len(targets)} degrees of freedom: it is "
            f"over-specified. For each fixed result ({names}) unfix one input, such as "
            f"diameter for flood_fraction{other}."
        )
    released = [unordered.pop(id(v)) for v in order[: len(targets)]]
    return Specification(targets, released, list(unordered.values()))


def overridden(unit: Contactor) -> list[VarData]:
    """Variables whose defining equation the user has switched off, which makes them inputs."""
    return [
        (step.variable if step.quantity is None else step.quantity)[index]
        for step in unit.declared.steps
        for index, constraint in step.constraint.items()
        if not constraint.active
    ]


def fixed_results(unit: Contactor) -> list[VarData]:
    inputs = {id(v) for v in overridden(unit)}
    return [v for v in unit.declared.unknowns if v.fixed and id(v) not in inputs]


def free_inputs(unit: Contactor) -> list[VarData]:
    """All that the unit's own equations need and that is not fixed, its inlets included."""
    return [
        v for v in (*_parameters(unit), *unit.inlet_variables()) if not v.fixed
    ] + outside_inputs(unit)


def free_geometry(unit: Contactor) -> list[VarData]:
    return [v for v in unit.design_variables() if not v.fixed]


def release_order(unit: Contactor) -> list[VarData]:
    """The free inputs that fixed results may determine, the likeliest first.

    An inlet with nothing fixed is taken as given, as IDAES takes one that an Arc feeds.
    """
    names = {v.parent_component().local_name for v in fixed_results(unit)}
    first = ["diameter"] * ("flood_fraction" in names) + [*unit.allowances] * ("length" in names)
    sizes = [unit.component(name) for name in (*first, unit.height_name, "diameter")]
    pressures: list[VarData] = []
    inlets: list[VarData] = []
    for t in unit.flowsheet().time:
        if getattr(unit.outlet_state("gas", t).pressure, "fixed", False):
            pressures.append(unit.inlet_state("gas", t).pressure)
        for role in unit.phases:
            state = state_variables(unit.inlet_state(role, t))
            inlets += state if any(v.fixed for v in state) else ()
    order = (*pressures, *sizes, *_parameters(unit), *inlets, *outside_inputs(unit))
    return list({id(v): v for v in order if not v.fixed}.values())


def state_variables(state: StateBlockData) -> list[VarData]:
    return [data for variable in state.define_state_vars().values() for data in variable.values()]


def _parameters(unit: Contactor) -> list[VarData]:
    return [*unit.declared.inputs, *unit.factor.values(), *overridden(unit)]


def check_values(unit: Contactor) -> None:
    """Refuse missing and impossible inputs before any solve, by name."""
    if unit.config.dynamic:
        require_discretized(unit)
    missing = [v.name for v in (*unit.declared.inputs, *unit.inlet_variables()) if v.value is None]
    if missing:
        raise InputError(f"These have no value; fix them first: {', '.join(missing)}.")
    packages = [v for p in unit.phases.values() for v in p.params.component_data_objects(Var)]
    fixed = [v for v in (*unit.declared.unknowns, *unit.factor.values(), *packages) if v.fixed]
    for variable in (*unit.declared.inputs, *unit.inlet_variables(), *fixed):
        if variable.fixed or not math.isfinite(variable.value):
            _check_bounds(variable)
    for role, phase in unit.phases.items():
        for t in unit.flowsheet().time:
            _check_inlet(unit.inlet_state(role, t), phase.state_names)
    unit.check_inputs()


def refuse_state_at_bound(unit: Contactor) -> None:
    """After a failed solve: name a state that has run into its property package's bounds."""
    for role in unit.phases:
        for state in unit.component(f"{role}_state").values():
            for name, variable in state.define_state_vars().items():
                for data in variable.values() if "frac" not in name else ():
                    bounds = (data.ub, data.lb if name == "temperature" else None)
                    if any(b and abs(data.value / b - 1) < 2e-3 for b in bounds):
                        raise InputError(
                            f"{data.name} reaches {data.value:.6g}, at the bounds {data.bounds} "
                            "that its property package sets. Widen them, or change the feeds."
                        )


def own_constraints(unit: Contactor) -> list[ConstraintData]:
    """The unit's active equations, without its limits, its costing and the user's additions."""
    return active_rows(unit, unit.declared.constraints)


def active_rows(unit: Contactor, parts: Iterable[Constraint]) -> list[ConstraintData]:
    wanted = set(map(id, parts)) - {id(limit.constraint) for limit in unit.limits.values()}
    active = (c for c in unit.component_objects(Constraint, active=True) if id(c) in wanted)
    return [row for part in active for row in part.values() if row.active]


def _check_bounds(variable: VarData) -> None:
    number, (low, high) = variable.value, variable.bounds
    if number is None or not math.isfinite(number):
        raise InputError(f"{variable.name} must be a finite number, not {number}.")
    # Stock packages keep fractions above 1e-20 or so; a plain zero is no mistake.
    if low is not None and number < low and not (number == 0 and 1e-25 < low < 1e-15):
        wanted = "positive" if 0 < low < 1e-8 else f"at least {round(low, 12) + 0:g}"
        raise InputError(f"{variable.name} must be {wanted}, not {number:g}.")
    if high is not None and number > high:
        raise InputError(f"{variable.name} must be below {high:g}, not {number:g}.")


def _check_inlet(state: StateBlockData, names: list[str]) -> None:
    for name in names:
        variable = state.define_state_vars()[name]
        numbers = [data.value for data in variable.values()]
        if not all(data.fixed for data in variable.values()):
            continue
        if name.startswith("flow") and (min(numbers) < 0 or sum(numbers) <= 0):
            raise InputError(f"{variable.name} must be positive, not {min(numbers):g}.")
        is_fraction = name in ("mole_frac_comp", "mass_frac_comp")
        if is_fraction and (min(numbers) < -1e-6 or abs(sum(numbers) - 1) > 1e-4):
            raise InputError(
                f"{variable.name} must be fractions that add up to 1; they add up to "
                f"{sum(numbers):.6g} and the least is {min(numbers):g}."
            )
