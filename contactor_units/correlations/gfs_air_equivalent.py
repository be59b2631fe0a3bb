"""The empirical loading point and holdup, carried from ambient air to any gas.

The published equations were fitted in one gas, so their powers of its density and viscosity
follow from the dimensionless groups and from no measurement. Here the gas acts only through the
particle's terminal velocity, as it does in the force balance.
"""

from .base import Arguments, call_by_name, correlation, with_arguments_of
from .gfs_empirical_holdup import PAPER, RANGES, holdup_coefficients, holdup_groups
from .gfs_flooding import predojevic_loading
from .maths import GRAVITY, Value, blend, positive, power, power_law, smooth_max
from .particles import AMBIENT_AIR
from .reuse import reused

_AIR = {"gas_density": 1.2, "gas_viscosity": 1.81e-5}  # in which the equations are evaluated
_CORNER = 0.02  # rounds the holdup where eq. 8 passes eq. 7, and leaves it 1 % high there
_NEAR, _STEEP = 1.3, 1.2  # ratios of velocity and of holdup, within and from which the step shows
_SAME_SHARE = (
    "Any gas is taken to act on the holdup and the loading point as ambient air does at the same "
    "share of the particle's terminal velocity. Both were fitted in that air alone."
)


def _settling_ratio(
    gas_density: Value, gas_viscosity: Value, particle_diameter: Value, particle_density: Value
) -> Value:
    """The terminal velocity in ambient air over that in this gas.

    Both are by Haider and Levenspiel's explicit form for spheres, Re = Ar/(18 + 0.591 √Ar), so
    that the ratio needs no further unknown and is exactly 1 in ambient air.
    """

    def resistance(gas_density: Value, gas_viscosity: Value) -> Value:
        excess = positive(particle_density - gas_density)
        inertia = power(GRAVITY * particle_diameter**3 * gas_density / excess, 0.5)
        return 18 * gas_viscosity / excess + 0.591 * inertia

    return resistance(gas_density, gas_viscosity) / positive(resistance(**_AIR))


@correlation(
    f"{predojevic_loading.source}, at the equivalent air velocity",
    ranges=AMBIENT_AIR,
    assumptions=(_SAME_SHARE,),
)
def air_equivalent_loading(
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    particle_density: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    *,
    factor: Value = 0.1289,
    archimedes_exponent: Value = 0.48,
    size_exponent: Value = -1.11,
    flux_exponent: Value = 0.23,
    voidage_exponent: Value = 0.85,
) -> Value:
    """The same share of the terminal velocity as `predojevic_loading` gives in ambient air.

    >>> round(air_equivalent_loading(1.2, 1.81e-5, 3.59, 70e-6, 813, 2200, 0.86, 2.314e-3), 4)
    0.0749
    """
    given = locals()
    in_air = call_by_name(predojevic_loading.function, given | _AIR)
    return in_air / positive(call_by_name(_settling_ratio, given))


def _exponents(given: Arguments, prefix: str) -> list[Value]:
    """Those of one regime's groups, and then that of the gas velocity in them."""
    _, *of_groups = holdup_coefficients(given, prefix)
    return [*of_groups, given[f"{prefix}reynolds_exponent"] - 2 * given[f"{prefix}energy_exponent"]]


@correlation(
    f"{PAPER} eqs. 7 and 8, at the equivalent air velocity",
    ranges=RANGES,
    error=0.264,
    assumptions=(
        _SAME_SHARE,
        "Above the loading point the holdup is the greater of the preloading and the loading "
        "equation, so that it never falls as the gas rate rises. The change is spread over about "
        "{blend_width:.0%} of the gas velocity on each side.",
    ),
    bounds=(0, 1),
    fills_voids=True,
)
def air_equivalent(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    particle_density: Value,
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
    """Eq. 7 below the loading point, and the greater of eqs. 7 and 8 above it.

    Both are evaluated in ambient air, at the velocity that is the same share of the particle's
    terminal velocity. The coefficients are those of `blended`.

    >>> round(air_equivalent(0.05, 1.2, 1.81e-5, 3.59, 70e-6, 813, 2200, 0.86, 2.3142e-3, 0.075), 4)
    0.0268
    """
    given = locals()
    # The groups are taken at 1 m/s, so that the velocity enters each power law only once.
    groups = call_by_name(holdup_groups, given | _AIR | {"gas_velocity": 1.0})
    groups = (*groups, reused(gas_velocity * call_by_name(_settling_ratio, given)))
    below, above = _exponents(given, "preloading_"), _exponents(given, "loading_")
    gaps = (high - low for high, low in zip(above, below, strict=True))
    rise = power_law(groups, loading_factor / preloading_factor, *gaps)
    at_least_one = smooth_max(rise, 1.0, _CORNER)
    loaded = blend(1.0, at_least_one, gas_velocity / positive(loading_velocity), blend_width)
    return power_law(groups, preloading_factor, *below) * loaded


def _on_the_step(**given: float) -> str | None:
    if not 1 / _NEAR < given["gas_velocity"] / given["loading_velocity"] < _NEAR:
        return None
    above, below = (air_equivalent.function(**given | {"loading_velocity": u}) for u in (1e-9, 1e9))
    if above < _STEEP * below:
        return None
    return (
        f"The gas is close to the loading point, {given['loading_velocity']:.3g} m/s, where the "
        f"two published holdups differ {above / below:.2g}-fold. No real bed has such a step, so "
        "the holdup, and the transfer with it, are that uncertain here."
    )


air_equivalent.caution = with_arguments_of(air_equivalent.function, _on_the_step)
