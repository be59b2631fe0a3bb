"""Film coefficients of a turbulent bed: as a fixed bed, or as the froth on a tray."""

from typing import NamedTuple

from .base import Correlation, correlation
from .maths import GRAVITY, Value, exp, lesser, positive, power, sqrt

__all__ = [
    "chan_fair_gas_coefficient",
    "chan_fair_liquid_coefficient",
    "onda_gas_coefficient",
    "onda_liquid_coefficient",
    "onda_wetted_fraction",
]

_SOURCE = "Onda et al. (1968), second-hand"
_BASELINE = (
    "Transfer follows Onda's correlation for a fixed bed. It is only a baseline for a turbulent "
    "bed: give a measured coefficient if you can."
)
_TRAY_SOURCE = "Chan and Fair (1984), second-hand"
_FROTH = (
    "Transfer follows Chan and Fair's correlation for the froth on a sieve tray. It is an upper "
    "estimate for a turbulent bed: give a measured coefficient if you can."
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
    small_constant: Value = 2.0,
) -> Value:
    """k_G = C a D_g Re^0.7 Sc^(1/3) (a d_p)^−2 in m/s. C is 5.23, or 2.00 below 15 mm."""
    # A smooth step, so narrow that spheres of exactly 15 mm are past it.
    excess = sphere_diameter / 0.015 - 0.9999
    is_large = (1 + excess / sqrt(excess**2 + 1e-14)) / 2
    constant = small_constant + is_large * (constant - small_constant)
    reynolds = gas_flux / (specific_area * gas_viscosity)
    schmidt = gas_viscosity / gas_density / gas_diffusivity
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


@correlation(_TRAY_SOURCE, assumptions=(_FROTH,))
def chan_fair_gas_coefficient(
    gas_velocity: Value,
    flooding_velocity: Value,
    gas_diffusivity: Value,
    gas_holdup: Value,
    liquid_holdup: Value,
    expansion: Value,
    static_bed_height: Value,
) -> Value:
    """k_G·a per static bed volume in 1/s, from N_G = (10300 − 8670 f) f √D_g t_G/√h_L.

    f is the flood fraction, held below 1; t_G = ε_g H/u, and h_L = h H₀ is the clear liquid.

    >>> round(chan_fair_gas_coefficient(3.5, 5, 1.5e-5, 0.595, 0.3, 2, 0.2) * 0.2 / 3.5, 2)
    3.18
    """
    flood = lesser(gas_velocity / flooding_velocity, 1.0)
    diffusion = power(gas_diffusivity / positive(liquid_holdup * static_bed_height), 0.5)
    return (10300 - 8670 * flood) * flood * diffusion * gas_holdup * expansion


@correlation(_TRAY_SOURCE, assumptions=(_FROTH,))
def chan_fair_liquid_coefficient(
    gas_velocity: Value, gas_density: Value, liquid_diffusivity: Value, liquid_holdup: Value
) -> Value:
    """k_L·a per static bed volume in 1/s, from N_L = 19700 √D_l (0.4 F + 0.17) t_L.

    F = u √ρ_g, and t_L = h H₀/u_l is the time that the liquid stays.
    """
    load = gas_velocity * sqrt(gas_density)
    return 19700 * power(liquid_diffusivity, 0.5) * (0.4 * load + 0.17) * liquid_holdup


class TransferModel(NamedTuple):
    """Two films. With `wetting` they are per wetted area, and else per static bed volume.

    Along one stage, the gas film goes as the gas flux to the power `flux_exponent`.
    """

    authors: str
    gas: Correlation
    liquid: Correlation
    wetting: Correlation | None
    flux_exponent: float


MODELS = {
    "onda": TransferModel(
        "Onda", onda_gas_coefficient, onda_liquid_coefficient, onda_wetted_fraction, 0.7
    ),
    "chan_fair": TransferModel(
        "Chan and Fair", chan_fair_gas_coefficient, chan_fair_liquid_coefficient, None, 0.0
    ),
}
