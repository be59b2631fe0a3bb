"""The empirical pressure gradients of the GFS contactor, in Pa/m.

Each is Δp/L = c Re^a Ar^b Fr^e (d_eq/D)^f (1 − ε)^m ε^n, with Fr = S²/(ρ_s² g d_eq) and the
skeletal density. They grow faster than the column diameter, which no real bed does.
"""

from .base import Arguments, call_by_name, correlation
from .gfs_empirical_holdup import BLEND_ASSUMPTION, only_above_loading, only_below_loading
from .gfs_slip import REVIEW, REVIEW_RANGES
from .maths import GRAVITY, Value, blend, positive, power_law
from .particles import archimedes

_SOURCE = f"Predojević et al., in {REVIEW}"
_UNITS = "The empirical pressure gradient is read in Pa/m; the source gives no unit."


def _scale_up(column_diameter: float) -> str | None:
    low, high = REVIEW_RANGES["column_diameter"]
    if low <= column_diameter <= high:
        return None
    return (
        "The empirical pressure drop grows faster than the column diameter, an artefact of a fit "
        f"to rigs of {low}–{high} m. Do not size a {column_diameter:.3g} m column on it."
    )


def _preloading(gas_velocity: float, loading_velocity: float, column_diameter: float) -> str | None:
    return _scale_up(column_diameter) or only_below_loading(gas_velocity, loading_velocity)


def _loading(gas_velocity: float, loading_velocity: float, column_diameter: float) -> str | None:
    return _scale_up(column_diameter) or only_above_loading(gas_velocity, loading_velocity)


def _groups(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    column_diameter: Value,
) -> tuple[Value, ...]:
    return (
        gas_density * gas_velocity * equivalent_diameter / gas_viscosity,
        archimedes(particle_diameter, skeletal_density, gas_density, gas_viscosity),
        (solids_flux / skeletal_density) ** 2 / (GRAVITY * equivalent_diameter),
        equivalent_diameter / column_diameter,
        1 - voidage,
        voidage,
    )


def _coefficients(given: Arguments, prefix: str = "") -> list[Value]:
    """The factor c, and then the exponent of each group. `prefix` picks one regime's."""
    groups = ("reynolds", "archimedes", "froude", "wall", "packing", "voidage")
    return [given[f"{prefix}factor"], *(given[f"{prefix}{name}_exponent"] for name in groups)]


def _gradient(given: Arguments) -> Value:
    return power_law(call_by_name(_groups, given), *_coefficients(given))


@correlation(f"{_SOURCE} eq. 20", ranges=REVIEW_RANGES, assumptions=(_UNITS,), caution=_preloading)
def empirical_preloading(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    column_diameter: Value,
    *,
    factor: Value = 3.057,
    reynolds_exponent: Value = 0.44,
    archimedes_exponent: Value = -0.19,
    froude_exponent: Value = 0.12,
    wall_exponent: Value = -1.13,
    packing_exponent: Value = 0.51,
    voidage_exponent: Value = -2.41,
) -> Value:
    """Below the loading point."""
    return _gradient(locals())


@correlation(f"{_SOURCE} eq. 21", ranges=REVIEW_RANGES, assumptions=(_UNITS,), caution=_loading)
def empirical_loading(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    column_diameter: Value,
    *,
    factor: Value = 3.528,
    reynolds_exponent: Value = 0.49,
    archimedes_exponent: Value = -0.18,
    froude_exponent: Value = 0.1,
    wall_exponent: Value = -1.35,
    packing_exponent: Value = 0.51,
    voidage_exponent: Value = -2.41,
) -> Value:
    """Above the loading point."""
    return _gradient(locals())


@correlation(
    f"{_SOURCE} eqs. 20–21",
    ranges=REVIEW_RANGES,
    assumptions=(_UNITS, BLEND_ASSUMPTION),
    caution=_scale_up,
)
def empirical(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    skeletal_density: Value,
    voidage: Value,
    equivalent_diameter: Value,
    column_diameter: Value,
    loading_velocity: Value,
    *,
    preloading_factor: Value = 3.057,
    preloading_reynolds_exponent: Value = 0.44,
    preloading_archimedes_exponent: Value = -0.19,
    preloading_froude_exponent: Value = 0.12,
    preloading_wall_exponent: Value = -1.13,
    preloading_packing_exponent: Value = 0.51,
    preloading_voidage_exponent: Value = -2.41,
    loading_factor: Value = 3.528,
    loading_reynolds_exponent: Value = 0.49,
    loading_archimedes_exponent: Value = -0.18,
    loading_froude_exponent: Value = 0.1,
    loading_wall_exponent: Value = -1.35,
    loading_packing_exponent: Value = 0.51,
    loading_voidage_exponent: Value = -2.41,
    blend_width: Value = 0.07,
) -> Value:
    """Both equations, blended across their three- to fourfold jump at the loading point."""
    given = locals()
    groups = call_by_name(_groups, given)
    below = power_law(groups, *_coefficients(given, "preloading_"))
    above = power_law(groups, *_coefficients(given, "loading_"))
    return blend(below, above, gas_velocity / positive(loading_velocity), blend_width)
