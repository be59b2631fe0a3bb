"""The GFS contactor's pressure gradient in Pa/m; a loss is positive."""

import numpy as np

from .base import call_by_name, correlation, refusing, require_room
from .gfs_empirical_pressure_drop import empirical, empirical_loading, empirical_preloading
from .gfs_flooding import ROES_RANGES
from .gfs_slip import REVIEW
from .maths import GRAVITY, Value, clamp, floored, lesser, positive, power, smooth_min, sqrt
from .particles import AMBIENT_AIR, drag_over_stokes, ergun_gradient
from .reuse import reused

__all__ = [
    "empirical",
    "empirical_loading",
    "empirical_preloading",
    "ergun_drag",
    "relative_pressure_drop",
    "roes",
    "suspended",
    "suspended_fraction",
    "trickle",
]

_ILLEGIBLE = (
    "The exponent of u/u_fl in Roes' suspended fraction is illegible; {velocity_exponent:.3g} is "
    "used."
)


def _gas_has_room(holdup: Value, voidage: Value, static_holdup: Value = 0.0) -> None:
    require_room("pressure drop", holdup, voidage, static_holdup)


@correlation(
    f"{REVIEW} eqs. 22–26",
    ranges=AMBIENT_AIR,
    error=0.401,
    assumptions=(
        "The solids' drag is {drag_factor:.3g} times that of single spheres, and adds no more to "
        "the pressure drop than their buoyant weight. The published error is for a modified drag "
        "coefficient, which the source does not give.",
    ),
    check=_gas_has_room,
)
def ergun_drag(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    particle_density: Value,
    voidage: Value,
    static_holdup: Value,
    equivalent_diameter: Value,
    holdup: Value,
    *,
    viscous_constant: Value = 150.0,
    inertial_constant: Value = 1.75,
    drag_factor: Value = 1.0,
) -> Value:
    """Ergun's equation at the voidage ε − β, plus 3 C_D β_dyn ρ_g u_R²/(4 (ε − β) d_s).

    β is the total holdup and u_R the mean slip velocity. `drag_factor` multiplies C_D.
    """
    room = positive(voidage - static_holdup - holdup)
    packing = call_by_name(ergun_gradient.function, locals() | {"voidage": room})
    slip = solids_flux / positive(particle_density * holdup) + gas_velocity / room
    drag = _drag(slip, gas_density, gas_viscosity, particle_diameter)
    weight = positive(particle_density - gas_density) * GRAVITY
    return packing + holdup * weight * _at_most_one(drag_factor * drag / (room * weight))


def _drag(slip: Value, gas_density: Value, gas_viscosity: Value, particle_diameter: Value) -> Value:
    """The force on free spheres per particle volume, in N/m³."""
    slip = reused(slip)
    reynolds = gas_density * slip * particle_diameter / gas_viscosity
    return 18 * gas_viscosity * slip * drag_over_stokes(reynolds) / particle_diameter**2


def _at_most_one(x: Value) -> Value:
    """Like `lesser(x, 1)` at half the size. It maps 0 to 0 exactly."""
    x, corner = reused(x), (1 + 1e-6) ** 0.5
    return (x + corner - sqrt((x - 1) ** 2 + 1e-6)) / (1 + corner)


@correlation(
    "Roes and van Swaaij (1979) eq. 2",
    ranges=ROES_RANGES,
    assumptions=(_ILLEGIBLE,),
    bounds=(0, 1),
)
def suspended_fraction(
    gas_velocity: Value,
    solids_flux: Value,
    flooding_velocity: Value,
    *,
    factor: Value = 1.15,
    offset: Value = 0.25,
    velocity_exponent: Value = 1.5,
    flux_exponent: Value = -0.5,
) -> Value:
    """γ = S^−0.5 (1.15 (u/u_fl)^1.5 + 0.25), at most 1: the share that the gas carries.

    >>> round(suspended_fraction(0.2, 4.0, 0.2), 3)
    0.7
    """
    lift = factor * power(gas_velocity / flooding_velocity, velocity_exponent) + offset
    return lesser(lift * power(solids_flux, flux_exponent), 1.0)


@correlation(
    "Roes and van Swaaij (1979) eqs. 1–2",
    ranges=ROES_RANGES,
    assumptions=(_ILLEGIBLE,),
    check=_gas_has_room,
)
def roes(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    flooding_velocity: Value,
    holdup: Value,
    *,
    viscous_constant: Value = 150.0,
    inertial_constant: Value = 1.75,
    factor: Value = 1.15,
    offset: Value = 0.25,
    velocity_exponent: Value = 1.5,
    flux_exponent: Value = -0.5,
) -> Value:
    """Ergun's equation for the clean packing, plus the weight γ β ρ_p g of suspended solids."""
    given = locals()
    packing = call_by_name(ergun_gradient.function, given)
    suspended = call_by_name(suspended_fraction.function, given)
    return packing + suspended * holdup * particle_density * GRAVITY


@correlation(
    f"{REVIEW} eqs. 22–26, with Roes and van Swaaij (1979) eq. 2",
    ranges=AMBIENT_AIR,
    error=0.401,
    assumptions=(
        "The solids add to the pressure drop the lesser of their drag and the weight of Roes' "
        "suspended share. The drag is that of single spheres with a factor of {drag_factor:.3g}, "
        "and the share holds the solids flux within his range. The published error is that of "
        "the drag equation alone.",
        _ILLEGIBLE,
    ),
    check=_gas_has_room,
)
def suspended(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    particle_density: Value,
    voidage: Value,
    static_holdup: Value,
    equivalent_diameter: Value,
    flooding_velocity: Value,
    holdup: Value,
    *,
    viscous_constant: Value = 150.0,
    inertial_constant: Value = 1.75,
    drag_factor: Value = 1.0,
    factor: Value = 1.15,
    offset: Value = 0.25,
    velocity_exponent: Value = 1.5,
    flux_exponent: Value = -0.5,
) -> Value:
    """Ergun's equation for the clean packing, plus the lesser of the solids' drag and γ β ρ_p g.

    Fine powder slides over the packing in trickles, and the gas carries only the share γ of it.
    Coarse particles never reach their terminal velocity, so their drag is less still.
    """
    packing = call_by_name(ergun_gradient.function, locals())
    room = positive(voidage - static_holdup - holdup)
    slip = solids_flux / positive(particle_density * holdup) + gas_velocity / room
    drag = drag_factor * _drag(slip, gas_density, gas_viscosity, particle_diameter) / room
    lift = factor * power(gas_velocity / flooding_velocity, velocity_exponent) + offset
    share = lift * power(clamp(solids_flux, *ROES_RANGES["solids_flux"], 0.02), flux_exponent)
    weight = positive(particle_density) * GRAVITY
    return packing + holdup * weight * smooth_min(drag / weight, _at_most_one(share), 1e-4)


@correlation(f"{REVIEW} eq. 25")
def relative_pressure_drop(solids_gradient: Value, holdup: Value, particle_density: Value) -> Value:
    """γ: the solids' share of the pressure gradient (Pa/m) over their weight per bed volume.

    >>> round(relative_pressure_drop(98.0665, 0.02, 1000), 3)
    0.5
    """
    return solids_gradient / positive(holdup * particle_density * GRAVITY)


_LEAST_FREE = 0.05  # of the bed's volume; the gradient grows without bound as it nears zero


def _free_of_trickles(
    particle_density: Value,
    skeletal_density: Value,
    voidage: Value,
    static_holdup: Value,
    holdup: Value,
    trickle_voidage: Value,
    settled_fraction: Value,
) -> Value:
    trickles = holdup * particle_density / (skeletal_density * (1 - trickle_voidage))
    return voidage - static_holdup / settled_fraction - trickles


def _trickles_fit(
    particle_density: Value,
    skeletal_density: Value,
    voidage: Value,
    static_holdup: Value,
    holdup: Value,
    trickle_voidage: Value,
    settled_fraction: Value,
) -> str | None:
    free = call_by_name(_free_of_trickles, locals())
    if np.min(free) >= _LEAST_FREE:
        return None
    return (
        f"Trickles of voidage {np.max(trickle_voidage):.3g} leave {np.min(free):.3g} of the bed to "
        f"the gas, and the trickle model needs {_LEAST_FREE}: at that voidage its result means "
        "nothing. Lower trickle_voidage, or choose another pressure_drop model."
    )


def _share_of_voids_needed(**given: Value) -> Value:
    """The room for the solids and for the least free passage of gas, over the voidage."""
    free = call_by_name(_free_of_trickles, given)
    return positive(1 + (_LEAST_FREE - free) / given["voidage"])


@correlation(
    f"Westerterp and Kuczynski, in {REVIEW} eq. 7",
    ranges={
        "gas_velocity": (0.03, 0.26),
        "solids_flux": (0.5, 2.0),
        "particle_diameter": (80e-6, 80e-6),
        "voidage": (0.45, 0.75),
        "column_diameter": (0.025, 0.025),
        **AMBIENT_AIR,
    },
    assumptions=(
        "The trickle model's corrected velocity is the interstitial velocity in Ergun's equation "
        "for the clean packing, and its static solids settle to {settled_fraction:.3g} of their "
        "particle density.",
    ),
    caution=_trickles_fit,
    check=refusing(_trickles_fit),
    strain=_share_of_voids_needed,
)
def trickle(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_density: Value,
    skeletal_density: Value,
    voidage: Value,
    static_holdup: Value,
    equivalent_diameter: Value,
    holdup: Value,
    *,
    viscous_constant: Value = 150.0,
    inertial_constant: Value = 1.75,
    trickle_voidage: Value = 0.975,
    settled_fraction: Value = 0.584,
) -> Value:
    """Trickles take up room and drag gas down, which must rise again; for the preloading regime.

    `trickle_voidage` counts the particles' pores as gas. `settled_fraction` is the bulk density
    of the static solids over the particle density.
    """
    given = locals()
    free = call_by_name(_free_of_trickles, given)
    dragged = solids_flux / skeletal_density * trickle_voidage / (1 - trickle_voidage)
    corrected = (gas_velocity + dragged) * voidage / floored(free, _LEAST_FREE)
    return call_by_name(ergun_gradient.function, given | {"gas_velocity": corrected})
