"""The empirical dynamic holdups of the GFS contactor, as fractions by particle volume.

Each is β = c Re^a Ar^b (S²/(ρ_s ρ_g u²))^e (d_s/d_eq)^f (1 − ε)^m ε^n, where Re = ρ_g u d_eq/μ
and ρ_s is the skeletal density.
"""

from .base import Arguments, call_by_name, correlation
from .maths import Value, blend, positive, power_law
from .particles import AMBIENT_AIR, archimedes

PAPER = "Nikačević, Duduković and Predojević (2004)"

# Its Table I. The one study with coarser particles and faster gas lies in the loading regime.
_PRELOADING_RANGES = {
    "gas_velocity": (0.02, 1.0),
    "solids_flux": (0.03, 6.0),
    "particle_diameter": (70e-6, 740e-6),
    "voidage": (0.47, 0.97),
    "packing_size": (0.003, 0.030),
    "column_diameter": (0.076, 0.111),
    **AMBIENT_AIR,
}
RANGES = _PRELOADING_RANGES | {
    "gas_velocity": (0.02, 24.9),
    "solids_flux": (0.03, 8.5),
    "particle_diameter": (70e-6, 1320e-6),
    "column_diameter": (0.076, 0.114),
}

BLEND_ASSUMPTION = (
    "The preloading and loading equations do not meet, so they are blended over about "
    "{blend_width:.0%} of the gas velocity on each side of the loading point."
)


def only_below_loading(gas_velocity: float, loading_velocity: float) -> str | None:
    if gas_velocity <= loading_velocity:
        return None
    return f"A preloading equation is used above the loading point, {loading_velocity:.3g} m/s."


def only_above_loading(gas_velocity: float, loading_velocity: float) -> str | None:
    if gas_velocity >= loading_velocity:
        return None
    return f"A loading equation is used below the loading point, {loading_velocity:.3g} m/s."


def _low_voidage(voidage: float) -> str | None:
    # Here the voidage terms of eqs. 5 and 8 are a factor of two apart, relative to ring packings.
    if voidage >= 0.65:
        return None
    return (
        f"At a voidage of {voidage:.2f} the unified holdup falls far below the same paper's "
        "loading equation (to about a third at 0.47). Compare it with the default model."
    )


def holdup_groups(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
) -> tuple[Value, ...]:
    return (
        gas_density * gas_velocity * equivalent_diameter / gas_viscosity,
        archimedes(particle_diameter, skeletal_density, gas_density, gas_viscosity),
        (solids_flux / gas_velocity) ** 2 / (skeletal_density * gas_density),
        particle_diameter / equivalent_diameter,
        1 - voidage,
        voidage,
    )


def holdup_coefficients(given: Arguments, prefix: str = "") -> list[Value]:
    """The factor c, and then the exponent of each group. `prefix` picks one regime's."""
    groups = ("reynolds", "archimedes", "energy", "size", "packing", "voidage")
    return [given[f"{prefix}factor"], *(given[f"{prefix}{name}_exponent"] for name in groups)]


def _holdup(given: Arguments) -> Value:
    return power_law(call_by_name(holdup_groups, given), *holdup_coefficients(given))


@correlation(
    f"{PAPER} eq. 5",
    ranges=RANGES,
    error=0.269,
    bounds=(0, 1),
    caution=_low_voidage,
    fills_voids=True,
)
def unified(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    *,
    factor: Value = 6560.7,
    reynolds_exponent: Value = 1.29,
    archimedes_exponent: Value = -1.01,
    energy_exponent: Value = 0.521,
    size_exponent: Value = 2.57,
    packing_exponent: Value = 1.52,
    voidage_exponent: Value = 0.933,
) -> Value:
    """One equation for both regimes, fitted on 542 points.

    >>> round(unified(0.05, 1.2, 1.81e-5, 3.59, 70e-6, 2200, 0.86, 2.3142e-3), 4)
    0.0251
    """
    return _holdup(locals())


@correlation(
    f"{PAPER} eq. 7",
    ranges=_PRELOADING_RANGES,
    error=0.201,
    bounds=(0, 1),
    caution=only_below_loading,
    fills_voids=True,
)
def preloading(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    *,
    factor: Value = 2196.2,
    reynolds_exponent: Value = 1.21,
    archimedes_exponent: Value = -0.88,
    energy_exponent: Value = 0.582,
    size_exponent: Value = 2.41,
    packing_exponent: Value = 1.42,
    voidage_exponent: Value = 0.279,
) -> Value:
    """Below the loading point, fitted on 183 points.

    >>> round(preloading(0.05, 1.2, 1.81e-5, 3.59, 70e-6, 2200, 0.86, 2.3142e-3), 4)
    0.0268
    """
    return _holdup(locals())


@correlation(
    f"{PAPER} eq. 8",
    ranges=RANGES,
    error=0.264,
    bounds=(0, 1),
    caution=only_above_loading,
    fills_voids=True,
)
def loading(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    *,
    factor: Value = 15570.7,
    reynolds_exponent: Value = 1.57,
    archimedes_exponent: Value = -1.24,
    energy_exponent: Value = 0.509,
    size_exponent: Value = 2.93,
    packing_exponent: Value = 1.46,
    voidage_exponent: Value = -1.45,
) -> Value:
    """Above the loading point, fitted on 270 points.

    >>> round(loading(0.05, 1.2, 1.81e-5, 3.59, 70e-6, 2200, 0.86, 2.3142e-3), 4)
    0.0224
    """
    return _holdup(locals())


@correlation(
    f"{PAPER} eqs. 7 and 8",
    ranges=RANGES,
    error=0.264,
    assumptions=(BLEND_ASSUMPTION,),
    bounds=(0, 1),
    fills_voids=True,
)
def blended(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    loading_velocity: Value,
    *,
    preloading_factor: Value = 2196.2,
    preloading_reynolds_exponent: Value = 1.21,
    preloading_archimedes_exponent: Value = -0.88,
    preloading_energy_exponent: Value = 0.582,
    preloading_size_exponent: Value = 2.41,
    preloading_packing_exponent: Value = 1.42,
    preloading_voidage_exponent: Value = 0.279,
    loading_factor: Value = 15570.7,
    loading_reynolds_exponent: Value = 1.57,
    loading_archimedes_exponent: Value = -1.24,
    loading_energy_exponent: Value = 0.509,
    loading_size_exponent: Value = 2.93,
    loading_packing_exponent: Value = 1.46,
    loading_voidage_exponent: Value = -1.45,
    blend_width: Value = 0.07,
) -> Value:
    """`preloading` below the loading point and `loading` above. The error is the larger one's."""
    given = locals()
    groups = call_by_name(holdup_groups, given)
    below = power_law(groups, *holdup_coefficients(given, "preloading_"))
    above = power_law(groups, *holdup_coefficients(given, "loading_"))
    return blend(below, above, gas_velocity / positive(loading_velocity), blend_width)
