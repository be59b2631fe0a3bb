"""GFS holdups that follow from a constant slip between gas and solids."""

from .base import Correlation, call_by_name, correlation, implicit_form, with_arguments_of
from .gfs_flooding import countercurrent_limit
from .maths import Value, log, magnitude, positive, power, sqrt
from .particles import AMBIENT_AIR, settling_residuals
from .particles import terminal_velocity as settling

REVIEW = "Nikačević and Duduković (2007)"

# The envelope of the Review's Table 1. It does not say which of these rigs each model was tried on.
REVIEW_RANGES = {
    "gas_velocity": (0.0, 5.4),
    "solids_flux": (0.03, 42.0),
    "particle_diameter": (70e-6, 880e-6),
    "voidage": (0.41, 0.97),
    "packing_size": (0.003, 0.030),
    "column_diameter": (0.025, 0.32),
    **AMBIENT_AIR,
}


def slip_holdup(gas_velocity: Value, flux: Value, room: Value, slip: Value) -> Value:
    """The smaller β for which flux/β + u/(room − β) = slip. It means nothing past flooding."""
    middle = slip * room + flux - gas_velocity
    discriminant = middle**2 - 4 * slip * flux * room
    return 2 * flux * room / (magnitude(middle) + sqrt(magnitude(discriminant)))


def void_diameter(equivalent_diameter: Value, voidage: Value) -> Value:
    """Review eq. 19 as printed. The hydraulic diameter is `voidage` times this."""
    return 2 * equivalent_diameter / (3 * (1 - voidage))


def least_skeletal_velocity(
    terminal_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    particle_diameter: Value,
    particle_density: Value,
    skeletal_density: Value,
) -> Value:
    """An explicit lower bound on the terminal velocity at the skeletal density.

    It is exact for a particle with no pores. Drag grows locally as a power of the velocity, and
    (1 + 2.25 x)/(1 + x) bounds that power from above, up to the Reynolds number used in x.
    """
    ratio = (skeletal_density - gas_density) / positive(particle_density - gas_density)
    reynolds = gas_density * terminal_velocity * particle_diameter / gas_viscosity
    x = 0.14 * power(ratio * reynolds, 0.5)
    return terminal_velocity * power(ratio, (1 + 1.25 / (1 + 2.25 * x)) / 2.25)


def _psi_model(name: str, voidage_power: int, reading: str) -> Correlation:
    """The ψ model with one reading of the void diameter: eq. 19 times ε to this power."""

    def hindered_flux(
        gas_density: Value,
        solids_flux: Value,
        particle_diameter: Value,
        skeletal_density: Value,
        voidage: Value,
        equivalent_diameter: Value,
        factor: Value,
        offset: Value,
    ) -> Value:
        void = void_diameter(equivalent_diameter, voidage) * voidage**voidage_power
        group = gas_density * void / (skeletal_density * particle_diameter)
        return solids_flux / positive(skeletal_density * (factor * power(group, 0.5) + offset))

    def holdup(given: dict[str, Value], slip: Value) -> Value:
        room = given["voidage"] - given["static_holdup"]
        return slip_holdup(given["gas_velocity"], call_by_name(hindered_flux, given), room, slip)

    def solve(**given: Value) -> list[Value]:
        slip = call_by_name(settling.function, _as_skeletal(given))
        return [holdup(given, slip), slip]

    def residuals(unknowns: list[Value], **given: Value) -> list[Value]:
        beta, slip = unknowns
        falling = call_by_name(settling_residuals, _as_skeletal(given) | {"unknowns": [slip]})
        return [log(positive(holdup(given, slip) / beta)), *falling]

    def capacity(**given: Value) -> Value:
        room = positive(given["voidage"] - given["static_holdup"])
        slip = call_by_name(least_skeletal_velocity, given)
        return countercurrent_limit(room * slip, call_by_name(hindered_flux, given))

    def model(
        gas_velocity: Value,
        gas_density: Value,
        gas_viscosity: Value,
        solids_flux: Value,
        particle_diameter: Value,
        particle_density: Value,
        skeletal_density: Value,
        voidage: Value,
        static_holdup: Value,
        equivalent_diameter: Value,
        terminal_velocity: Value,
        *,
        factor: Value = 0.4186,
        offset: Value = 0.0042,
    ) -> Value:
        """Solids fall at ψ times their free velocity: ψ = 0.4186 √(ρ_g d_V/(ρ_s d_s)) + 0.0042.

        ρ_s is the skeletal density throughout, as in the Review's nomenclature. The particle
        density and its terminal velocity serve only to find where the model floods.
        """
        return solve(**locals())[0]

    model.__name__ = model.__qualname__ = name
    return correlation(
        f"Duduković et al., in {REVIEW} eqs. 15–19",
        ranges=REVIEW_RANGES,
        error=0.208,
        assumptions=(f"ψ is taken to have been fitted with {reading}; the source does not say.",),
        bounds=(0, 1),
        implicit=implicit_form(model, 2, residuals, solve),
        capacity=with_arguments_of(model, capacity),
        caution=_fine_powder,
        fills_voids=True,
    )(model)


def _as_skeletal(given: dict[str, Value]) -> dict[str, Value]:
    return given | {"particle_density": given["skeletal_density"]}


def _fine_powder(particle_diameter: float) -> str | None:
    if particle_diameter > 100e-6:
        return None
    return "The ψ model is several times too high for Roes' 70 µm powder; distrust it for fines."


psi = _psi_model("psi", 0, "the void diameter as printed")
psi_hydraulic = _psi_model("psi_hydraulic", 1, "the hydraulic diameter")
