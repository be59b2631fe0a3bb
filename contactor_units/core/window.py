"""The operating window: states that no column can be in, and how to tell the user.

Each guard is a bound on a variable, so that no solve can end on a flooded column. Initialization
lifts those bounds, to find by how much they are passed.
"""

from dataclasses import dataclass
from typing import Any

from ..errors import ImpossibleStateError, InputError, OperatingError
from .equations import Equations, Values


@dataclass
class Guard:
    variable: Any
    side: int  # +1 if a wider column helps, -1 if a narrower one does
    limit: float
    comfortable: float  # where to aim when proposing a diameter
    error: type[OperatingError]
    template: str  # filled with `value`, `place` and the unit's named quantities
    known: dict[str, tuple[Any, str]]
    place: str
    follows_diameter: bool

    def worst(self) -> Any:
        pick = max if self.side > 0 else min
        return pick(self.variable.values(), key=lambda data: data.value)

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
            place += f" in operating case {index[0]:g}"
        return self.template.replace("{place}", place).format_map(values)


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
    guard = Guard(
        variable, side, limit, comfortable, error, template, eq.known, eq.place, follows_diameter
    )
    eq.ledger.guards.append(guard)


def violated_guard(unit: Any) -> Guard | None:
    """The first kind of guard that is passed, where it is passed furthest."""
    passed = [guard for guard in unit._ledger.guards if not guard.ratio() <= 1]
    if not passed:
        return None
    alike = [guard for guard in passed if guard.template == passed[0].template]
    return max(alike, key=Guard.ratio)


def refuse_floating(unit: Any) -> None:
    """The correlations take the size of the density difference, and not its sign."""
    name = "particle_density" if unit.kind == "gfs" else "sphere_density"
    solid = min(data() for data in unit._known[name][0].values())
    gas = max(data() for data in unit.density_gas.values())
    if gas >= solid:
        key = "particle_density" if unit.kind == "gfs" else "packing density"
        raise InputError(
            f"The {key} of {solid:.4g} kg/m³ is below the gas's {gas:.4g} kg/m³, so nothing falls."
        )


def refuse_dry_column(unit: Any) -> None:
    """After a failed solve: say so if the falling phase was on its way to vanish."""
    phase = unit._phases[unit._falling_role]
    for t in unit.flowsheet().time:
        fed, left = (
            phase.get(end(phase.role, t), "mass_flow")() for end in (unit._inlet, unit._outlet)
        )
        if left < 0.05 * fed:
            raise ImpossibleStateError(
                f"The column runs dry: the gas takes up all {fed:.4g} kg/s of the {phase.role}. "
                "Raise that flow, or cool the gas first."
            )
