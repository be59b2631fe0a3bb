"""Onda's film coefficients for an irrigated fixed bed: a baseline for the turbulent bed."""

from .base import correlation
from .maths import GRAVITY, Value, exp, power

__all__ = ["onda_gas_coefficient", "onda_liquid_coefficient", "onda_wetted_fraction"]

_SOURCE = "Onda et al. (1968), second-hand"
_BASELINE = (
    "Transfer follows Onda's correlation for a fixed bed. It is only a baseline for a turbulent "
    "bed: give a measured coefficient if you can."
)


@correlation(
    _SOURCE,
    assumptions=(
        _BASELINE,
        "The spheres' critical surface tension is {critical_surface_tension:.3g} N/m.",
    ),
    bounds=(0, 1),
)
def onda_wetted_fraction(
    liquid_flux: Value,
    liquid_density: Value,
    liquid_viscosity: Value,
    surface_tension: Value,
    specific_area: Value,
    *,
    critical_surface_tension: Value = 0.033,
) -> Value:
    """a_w/a = 1 − exp(−1.45 (σ_c/σ)^0.75 Re^0.1 Fr^−0.05 We^0.2)."""
    reynolds = liquid_flux / (specific_area * liquid_viscosity)
    froude = (liquid_flux / liquid_density) ** 2 * specific_area / GRAVITY
    weber = liquid_flux**2 / (liquid_density * surface_tension * specific_area)
    wetting = power(critical_surface_tension / surface_tension, 0.75)
    flow = power(reynolds, 0.1) * power(froude, -0.05) * power(weber, 0.2)
    return 1 - exp(-1.45 * wetting * flow)


@correlation(_SOURCE, assumptions=(_BASELINE,))
def onda_gas_coefficient(
    gas_flux: Value,
    gas_density: Value,
    gas_viscosity: Value,
    gas_diffusivity: Value,
    specific_area: Value,
    sphere_diameter: Value,
    *,
    constant: Value = 5.23,
) -> Value:
    """k_G = C a D_g Re^0.7 Sc^(1/3) (a d_p)^−2 in m/s. C is 2.00 for small packing."""
    reynolds = gas_flux / (specific_area * gas_viscosity)
    schmidt = gas_viscosity / (gas_density * gas_diffusivity)
    scale = gas_diffusivity / (specific_area * sphere_diameter**2)
    return constant * scale * power(reynolds, 0.7) * power(schmidt, 1 / 3)


@correlation(_SOURCE, assumptions=(_BASELINE,))
def onda_liquid_coefficient(
    liquid_flux: Value,
    liquid_density: Value,
    liquid_viscosity: Value,
    liquid_diffusivity: Value,
    specific_area: Value,
    wetted_fraction: Value,
    sphere_diameter: Value,
) -> Value:
    """k_L = 0.0051 (L/(a_w μ_l))^(2/3) Sc^−0.5 (a d_p)^0.4 (μ_l g/ρ_l)^(1/3) in m/s."""
    return (
        0.0051
        * power(wetted_fraction * specific_area * liquid_viscosity / liquid_flux, -2 / 3)
        * power(liquid_density * liquid_diffusivity / liquid_viscosity, 0.5)
        * power(specific_area * sphere_diameter, 0.4)
        * power(liquid_viscosity * GRAVITY / liquid_density, 1 / 3)
    )
