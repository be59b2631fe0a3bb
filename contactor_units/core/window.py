"""The operating window: states that no column can be in, and how to tell the user.

Each guard is a bound on a variable, so that no solve can end on a flooded column. Initialization
lifts those bounds, to find by how much they are passed.
"""

import dataclasses
import math
from typing import Any

from ..errors import ImpossibleStateError, InputError, OperatingError
from ..numerics.evaluator import evaluate
from .declarations import Guard
from .equations import Equations
from .interface import Contactor


def add_guard(
    eq: Equations,
    variable: Any,
    limit: float,
    comfortable: float,
    error: type[OperatingError],
    template: str,
    follows_diameter: bool = True,
) -> None:
    side = 1 if comfortable < limit else -1
    if side > 0:
        variable.setub(limit)
    else:
        variable.setlb(limit)
    for data in variable.values():
        data.value = comfortable
    words = (template, eq.known, eq.place, follows_diameter, eq.declared.when)
    eq.declared.guards.append(Guard(variable, side, limit, comfortable, error, *words))


def violated_guard(unit: Contactor, time: float | None = None) -> Guard | None:
    """The first kind of guard that is passed, where it is passed furthest, at one or any time."""
    guards = (dataclasses.replace(guard, time=time) for guard in unit.declared.guards)
    passed = [guard for guard in guards if not guard.ratio() <= 1]
    if not passed:
        return None
    alike = [guard for guard in passed if guard.template == passed[0].template]
    return max(alike, key=Guard.ratio)


def refuse_floating(unit: Contactor) -> None:
    """The correlations take the size of the density difference, and not its sign."""
    name, label = unit.solid_density
    solid = min(map(evaluate, unit.declared.quantities[name][0].values()))
    gas = math.exp(max(data.value for data in unit.log_density_gas.values()))
    if gas >= solid:
        raise InputError(
            f"The {label} of {solid:.4g} kg/m³ is below the gas's {gas:.4g} kg/m³, "
            "so nothing falls."
        )


def refuse_dry_column(unit: Contactor) -> None:
    """After a failed solve: say so if the falling phase was on its way to vanish."""
    phase = unit.phases[unit.falling_role]
    for t in unit.flowsheet().time:
        fed, left = (
            phase.get(end(phase.role, t), "mass_flow")()
            for end in (unit.inlet_state, unit.outlet_state)
        )
        if left < 0.05 * fed:
            raise ImpossibleStateError(
                f"The column runs dry: the gas takes up all {fed:.4g} kg/s of the {phase.role}. "
                "Raise that flow, or cool the gas first."
            )
