"""The other gas holdups of Bensebia et al. (2022) Table 2.

The paper gives no fitted ranges for them. Each error is the one on its own data, in Table 3.
"""

from .base import Arguments, correlation, implicit_form
from .maths import GRAVITY, Value, find_root, log, positive, power, power_law, sqrt
from .particles import archimedes

PAPER = "Bensebia et al. (2022)"


def froude(velocity: Value, length: Value) -> Value:
    return velocity / sqrt(GRAVITY * length)


def _gelperin_terms(given: Arguments) -> tuple[Value, Value, Value]:
    """The holdup of an empty column, the spheres' share of all that is not gas, and the power."""
    size, density = given["sphere_diameter"], given["gas_density"]
    viscosity, exponent = given["gas_viscosity"], given["reynolds_exponent"]
    reynolds = size * given["gas_velocity"] * density / viscosity
    number = archimedes(size, given["sphere_density"], density, viscosity)
    empty = power_law((reynolds, number), given["factor"], exponent, given["archimedes_exponent"])
    spheres = 1 - given["voidage"]
    return empty, spheres / (spheres + given["liquid_holdup"]), exponent


def _gelperin_residual(holdup: Value, empty: Value, share: Value, exponent: Value) -> Value:
    free_of_spheres = positive(1 - share + share * holdup)
    return log(positive(holdup / positive(empty))) + exponent * log(free_of_spheres)


def _gelperin_solve(**given: Value) -> list[Value]:
    empty, share, exponent = _gelperin_terms(given)
    low, high = empty / (2 + 2 * empty), 2 + empty
    return [find_root(_gelperin_residual, low, high, empty, share, exponent)]


def _gelperin_residuals(unknowns: list[Value], **given: Value) -> list[Value]:
    return [_gelperin_residual(unknowns[0], *_gelperin_terms(given))]


@correlation(
    f"Gel'perin et al., in {PAPER} eq. 14",
    error=0.769,
    assumptions=(
        "Gel'perin's gas velocity is read as u/(1 − ε_p), the velocity between the spheres, and "
        "g is restored to the Archimedes number.",
    ),
    bounds=(0, 1),
)
def gelperin(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    sphere_diameter: Value,
    sphere_density: Value,
    voidage: Value,
    liquid_holdup: Value,
    *,
    factor: Value = 0.93,
    reynolds_exponent: Value = 0.4,
    archimedes_exponent: Value = -0.2,
) -> Value:
    """ε_g = 0.93 Re^0.4 Ar^−0.2, where Re depends on the expansion, and so on ε_g itself."""
    return _gelperin_solve(**locals())[0]


gelperin.implicit = implicit_form(gelperin.function, 1, _gelperin_residuals, _gelperin_solve)


@correlation(f"Soundarajan and Krishnaiah, in {PAPER} eq. 15", error=0.1075, bounds=(0, 1))
def soundarajan(
    gas_velocity: Value,
    sphere_diameter: Value,
    open_fraction: Value,
    *,
    factor: Value = 0.322,
    froude_exponent: Value = 0.22,
) -> Value:
    """ε_g = 0.322 ((u/φ)/√(g d_p))^0.22."""
    return factor * power(froude(gas_velocity / open_fraction, sphere_diameter), froude_exponent)


def _falls_with_diameter(column_diameter: float) -> str | None:
    if column_diameter <= 0.5:
        return None
    return "Kito's eq. 16 as printed falls with the column diameter; it is unproved at plant scale."


@correlation(
    f"Kito et al., in {PAPER} eq. 16", error=0.4655, bounds=(0, 1), caution=_falls_with_diameter
)
def kito_weber(
    gas_velocity: Value,
    liquid_density: Value,
    surface_tension: Value,
    sphere_diameter: Value,
    column_diameter: Value,
    *,
    factor: Value = 0.19,
    weber_exponent: Value = 0.11,
    froude_exponent: Value = 0.2,
) -> Value:
    """ε_g = 0.19 (d_p u² ρ_l/σ)^0.11 (u/√(g D))^0.2, as printed."""
    weber = sphere_diameter * gas_velocity**2 * liquid_density / surface_tension
    flow = power(froude(gas_velocity, column_diameter), froude_exponent)
    return factor * power(weber, weber_exponent) * flow


@correlation(
    f"Kito et al., in {PAPER} eq. 16",
    error=0.4655,
    assumptions=("Kito's Weber number is taken to hold the column diameter, not the sphere's.",),
    bounds=(0, 1),
)
def kito_weber_column(
    gas_velocity: Value,
    liquid_density: Value,
    surface_tension: Value,
    column_diameter: Value,
    *,
    factor: Value = 0.19,
    weber_exponent: Value = 0.11,
    froude_exponent: Value = 0.2,
) -> Value:
    """Eq. 16 with D in the Weber number, which overestimates, as the paper says that it does."""
    return kito_weber.function(sphere_diameter=column_diameter, **locals())


@correlation(f"Kito et al., in {PAPER} eq. 18", error=0.1723, bounds=(0, 1))
def kito_stagnant(
    gas_velocity: Value, *, factor: Value = 0.417, velocity_exponent: Value = 0.44
) -> Value:
    """ε_g = 0.417 u^0.44, with u in m/s, from beds with no liquid flow."""
    return factor * power(gas_velocity, velocity_exponent)


@correlation(f"Vunjak-Novakovic et al., in {PAPER} eq. 17a", error=0.4268, bounds=(0, 1))
def vunjak_novakovic_partial(
    gas_velocity: Value, *, factor: Value = 0.628, velocity_exponent: Value = 0.237
) -> Value:
    """ε_g = 0.628 u^0.237, with u in m/s, for a partly fluidized bed."""
    return factor * power(gas_velocity, velocity_exponent)


@correlation(
    f"Vunjak-Novakovic et al., in {PAPER} eq. 17b",
    error=0.4268,
    assumptions=("Eq. 17b is evaluated with the dry bed's minimum fluidization velocity.",),
    bounds=(0, 1),
)
def vunjak_novakovic_full(
    gas_velocity: Value, voidage: Value, min_fluidization_velocity: Value, liquid_holdup: Value
) -> Value:
    """ε_g = ε₀ u/u_mf − h, for a fully fluidized bed. It passes 1 at a few times u_mf.

    The printed equation's last two terms are the `vunjak_novakovic` liquid holdup.
    """
    return voidage * gas_velocity / min_fluidization_velocity - liquid_holdup
