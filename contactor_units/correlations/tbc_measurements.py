"""A turbulent bed's holdups from its measured pressure drop and height."""

import numpy as np

from .base import call_by_name, correlation, refusing
from .maths import GRAVITY, Value
from .tbc_bed import grid_pressure_drop_gas, grid_pressure_drop_liquid, grid_pressure_drop_surface

__all__ = ["gas_holdup", "grid_pressure_drop", "liquid_holdup"]


@correlation("Bensebia et al. (2022) eq. 12", assumptions=grid_pressure_drop_liquid.assumptions)
def grid_pressure_drop(
    gas_velocity: Value,
    gas_density: Value,
    liquid_flux: Value,
    liquid_density: Value,
    liquid_viscosity: Value,
    surface_tension: Value,
    open_fraction: Value,
    opening: Value,
) -> Value:
    """All three terms for one grid, in Pa: the share to take off a measured pressure drop."""
    given = locals()
    terms = (grid_pressure_drop_liquid, grid_pressure_drop_gas, grid_pressure_drop_surface)
    return sum(call_by_name(term.function, given) for term in terms)


def _carries_the_spheres(
    pressure_drop: Value,
    grid_pressure_drop: Value,
    static_bed_height: Value,
    voidage: Value,
    sphere_density: Value,
) -> str | None:
    weight = (1 - voidage) * sphere_density * GRAVITY * static_bed_height
    carried = np.min((pressure_drop - grid_pressure_drop) / weight)
    if carried >= 1:
        return None
    return (
        f"Less the grid's share, the pressure drop is {carried:.3g} times the dry spheres' weight, "
        "and must be at least that. Use only points at which the bed is fluidized."
    )


@correlation("Drăgan and Ghirişan (2015) eq. 18", check=refusing(_carries_the_spheres))
def liquid_holdup(
    pressure_drop: Value,
    grid_pressure_drop: Value,
    static_bed_height: Value,
    voidage: Value,
    sphere_density: Value,
    liquid_density: Value,
) -> Value:
    """The liquid per static bed volume. Divide by H/H₀ for the paper's ε_l.

    `grid_pressure_drop` is zero if `pressure_drop` was measured over the bed alone.

    >>> round(liquid_holdup(1039, 250, 0.09, 0.4, 868, 998), 3)
    0.374
    """
    mass = (pressure_drop - grid_pressure_drop) / (GRAVITY * static_bed_height)
    return (mass - (1 - voidage) * sphere_density) / liquid_density


@correlation("Bensebia et al. (2022) eq. 10", bounds=(0, 1), check=refusing(_carries_the_spheres))
def gas_holdup(
    pressure_drop: Value,
    grid_pressure_drop: Value,
    expanded_bed_height: Value,
    static_bed_height: Value,
    voidage: Value,
    sphere_density: Value,
    liquid_density: Value,
) -> Value:
    """The gas per expanded bed volume: what the spheres and the liquid leave.

    >>> round(gas_holdup(1039, 250, 0.2268, 0.09, 0.4, 868, 998), 2)
    0.61
    """
    liquid = call_by_name(liquid_holdup.function, locals())
    return 1 - (1 - voidage + liquid) * static_bed_height / expanded_bed_height
