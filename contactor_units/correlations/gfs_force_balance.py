"""GFS holdups from the forces on a particle that falls from one packing element to the next."""

from collections.abc import Callable
from typing import Any

from .base import Arguments, Correlation, call_by_name, implicit_form, with_arguments_of
from .gfs_fall import POINTS, Fall
from .gfs_slip import REVIEW, REVIEW_RANGES, least_skeletal_velocity, void_diameter
from .maths import Value, positive
from .particles import AMBIENT_AIR

_DENSITIES = (
    "The particle's motion uses the skeletal density, as the source's nomenclature does, and the "
    "holdup follows from that velocity with the particle density."
)


def _fall(given: Arguments, voidage: Value, effectiveness: Value, **path: Value) -> Fall:
    return Fall(
        gas_velocity=effectiveness * given["gas_velocity"],
        gas_density=given["gas_density"],
        gas_viscosity=given["gas_viscosity"],
        flux=positive(given["solids_flux"] / given["particle_density"]),
        diameter=given["particle_diameter"],
        density=given["skeletal_density"],
        room=positive(voidage - given["static_holdup"]),
        least_terminal_velocity=call_by_name(least_skeletal_velocity, given),
        **path,
    )


def _in_cone(given: Arguments) -> Fall:
    height = positive(void_diameter(given["equivalent_diameter"], given["voidage"]))
    return _fall(given, given["voidage"], 1, height=height, cone=True)


def _in_cell(given: Arguments) -> Fall:
    return _fall(
        given,
        given["porosity_ratio"] * given["voidage"],
        given["effectiveness"],
        height=given["packing_size"],
        initial_velocity=given["initial_velocity"],
    )


def _falling(
    fall: Callable[[Arguments], Fall], source: str, **data: Any
) -> Callable[..., Correlation]:
    """Like `correlation`, for a holdup whose equations and capacity are those of a `Fall`."""

    def residuals(unknowns: list[Value], **given: Value) -> list[Value]:
        return fall(given).residuals(unknowns)

    def solve(**given: Value) -> list[Value]:
        return fall(given).solve()

    def capacity(**given: Value) -> Value:
        return fall(given).capacity() / given.get("effectiveness", 1)

    def decorate(model: Callable[..., Value]) -> Correlation:
        return Correlation(
            model,
            source,
            bounds=(0, 1),
            implicit=implicit_form(model, POINTS + 2, residuals, solve),
            capacity=with_arguments_of(model, capacity),
            fills_voids=True,
            **data,
        )

    return decorate


@_falling(
    _in_cone,
    f"Duduković, Nikačević and Kuzeljević, in {REVIEW} eqs. 8–15",
    ranges=REVIEW_RANGES,
    error=0.313,
    assumptions=(_DENSITIES, "The mean particle velocity is the mean over the void's volume."),
)
def force_balance(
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
) -> Value:
    """Particles fall from rest through a double cone as high as the void diameter of eq. 19.

    Nothing is fitted. `terminal_velocity`, at the particle density, locates the model's flooding.
    """
    return _in_cone(locals()).solve()[0]


@_falling(
    _in_cell,
    f"Verver and van Swaaij, and Kiel and van Swaaij, in {REVIEW} eqs. 8–15",
    ranges={
        "gas_velocity": (0.2, 1.0),
        "solids_flux": (0.1, 1.0),
        "particle_diameter": (490e-6, 740e-6),
        "voidage": (0.61, 0.61),
        "packing_size": (0.003, 0.003),
        **AMBIENT_AIR,
    },
    assumptions=(
        _DENSITIES,
        "A packing cell is one packing size high. Particles enter it at {initial_velocity:.3g} "
        "m/s, and the gas counts {effectiveness:.3g} times. Unless given, these are Kiel's "
        "values for one stacked packing; fit them for any other.",
    ),
)
def packing_cell(
    gas_velocity: Value,
    gas_density: Value,
    gas_viscosity: Value,
    solids_flux: Value,
    particle_diameter: Value,
    particle_density: Value,
    skeletal_density: Value,
    voidage: Value,
    static_holdup: Value,
    packing_size: Value,
    terminal_velocity: Value,
    *,
    initial_velocity: Value = -0.05,
    effectiveness: Value = 1.35,
    porosity_ratio: Value = 1.0,
) -> Value:
    """Particles cross one cell, starting at `initial_velocity` (m/s, downward).

    `effectiveness` multiplies the gas velocity in the voids. `porosity_ratio` is the effective
    porosity over the voidage.
    """
    return _in_cell(locals()).solve()[0]
