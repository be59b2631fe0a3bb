"""Drăgan and Ghirişan's annular model of a turbulent bed, derived again from their eqs. 1–9.

The voids are channels of diameter D₁ = 2 (1 − ε_s) d_p/(3 ε_s), lined with liquid around a gas
core of diameter D₂. For a given expansion, the liquid's balance sets the holdup and the gas's
balance sets the gas velocity. The results do not match the paper's own rig (see the validation
page), so a unit cannot select this model.
"""

import numpy as np

from .base import Arguments, correlation, implicit_form, refusing, with_arguments_of
from .maths import GRAVITY, Value, find_root, log, positive, power, sqrt

__all__ = ["gas_velocity", "liquid_holdup"]

_PAPER = "Drăgan and Ghirişan (2015)"


def _channels(expansion: Value, voidage: Value, sphere_diameter: Value) -> tuple[Value, Value]:
    """The spheres' share of the bed, and D₁."""
    solids = (1 - voidage) / expansion
    return solids, 2 * (1 - solids) * sphere_diameter / (3 * solids)


def _film_balance(filled: Value, lifted: Value, viscous: Value) -> Value:
    """The liquid's weight against the gas's lift and the wall's friction, at ε_l/(1 − ε_s)."""
    film = filled / (1 + sqrt(positive(1 - filled)))  # (D₁ − D₂)/D₁
    return log(positive(filled / (lifted + viscous / film**2)))


def _film_terms(given: Arguments) -> tuple[Value, Value, Value]:
    solids, channel = _channels(given["expansion"], given["voidage"], given["sphere_diameter"])
    buoyant = given["liquid_density"] - given["gas_density"]
    friction = 32 * given["liquid_viscosity"] * given["liquid_flux"] / given["liquid_density"]
    viscous = friction / positive(channel**2 * solids * (1 - solids) * buoyant * GRAVITY)
    lifted = (given["sphere_density"] - given["gas_density"]) / positive(buoyant)
    return given["expansion"] * (1 - solids), lifted, viscous


def _solve(**given: Value) -> list[Value]:
    voids, lifted, viscous = _film_terms(given)
    return [voids * find_root(_film_balance, lifted, 1.0, lifted, viscous)]


def _residuals(unknowns: list[Value], **given: Value) -> list[Value]:
    voids, lifted, viscous = _film_terms(given)
    return [_film_balance(unknowns[0] / voids, lifted, viscous)]


def _film_fits(**given: Value) -> str | None:
    _, lifted, viscous = _film_terms(given)
    if np.min(given["expansion"]) < 1:
        return f"The expansion H/H₀ must be at least 1, not {np.min(given['expansion']):.3g}."
    if np.max(lifted + viscous) < 1:
        return None
    return "The annular model's liquid fills its channels. Use lighter spheres or less liquid."


@correlation(f"{_PAPER} eqs. 4–9, 16 and 17")
def liquid_holdup(
    expansion: Value,
    gas_density: Value,
    liquid_flux: Value,
    liquid_density: Value,
    liquid_viscosity: Value,
    sphere_diameter: Value,
    sphere_density: Value,
    voidage: Value,
) -> Value:
    """The liquid per static bed volume at the expansion H/H₀.

    ε_s g (ε_l (ρ_l − ρ_g) − (1 − ε_s)(ρ_s − ρ_g)) = 32 μ_l v_l/(D₁ − D₂)².
    """
    return _solve(**locals())[0]


liquid_holdup.implicit = implicit_form(liquid_holdup.function, 1, _residuals, _solve)
liquid_holdup.check = refusing(with_arguments_of(liquid_holdup.function, _film_fits))


@correlation(f"{_PAPER} eqs. 5, 11–13 and 17")
def gas_velocity(
    expansion: Value,
    liquid_holdup: Value,
    gas_density: Value,
    liquid_density: Value,
    sphere_diameter: Value,
    sphere_density: Value,
    voidage: Value,
    *,
    film_friction: Value = 1.5,
    core_friction: Value = 0.0,
) -> Value:
    """The superficial velocity in m/s at which the gas's friction carries the bed.

    The friction factor is 0.005 + film_friction δ/D₁ + core_friction D₂/D₁, with δ the film's
    thickness. Eq. 13 as printed has film_friction=0 and core_friction=1.5.
    """
    solids, channel = _channels(expansion, voidage, sphere_diameter)
    liquid = liquid_holdup / expansion
    core = power(1 - liquid / (1 - solids), 0.5)
    weight = solids * (sphere_density - gas_density) + liquid * (liquid_density - gas_density)
    friction = 0.005 + film_friction * (1 - core) / 2 + core_friction * core
    return (1 - solids) * power(
        GRAVITY * weight * channel * core**5 / (2 * friction * gas_density), 0.5
    )
