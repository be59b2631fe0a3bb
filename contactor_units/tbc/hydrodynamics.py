"""Flooding, fluidization, holdups and pressure drop of each stage, from the gas that enters it."""

from pyomo.environ import Block

from ..core import limits
from ..core.capacity import holdup_rule
from ..core.equations import FRACTION, NON_NEGATIVE, Equations, Point
from ..core.flooding import add_flood_fraction, add_local_flooding
from ..core.interface import Contactor
from ..core.states import add_gas_state
from ..core.window import add_guard
from ..correlations import tbc_bed
from ..correlations.maths import Value, floored, lesser
from ..correlations.particles import terminal_velocity
from ..errors import ImpossibleStateError, NotFluidizedError

_FLUIDIZATION = limits.Limit(
    "fluidization", "gas velocity over minimum fluidization velocity", "", -1, 1.1, (0.999, 1e3)
)
_TURNDOWN = limits.Limit(
    "turndown", "least load at which the bed is fluidized", "", +1, None, (0, 1)
)
_GAS_HOLDUP = limits.Limit("holdup_gas", "gas holdup", "", +1, 0.95, (0.0, 0.99))
_LEAST_GAS_HOLDUP = limits.Limit("least_holdup_gas", "gas holdup", "", -1, 0.02, (0.01, 1.0))
_FIXED_BED = (
    "The bed is not fluidized: {place} the gas velocity of {velocity_gas:.3g} m/s is {value:.3g} "
    "times the minimum fluidization velocity of {velocity_min_fluidization:.3g} m/s (that of the "
    "dry bed; a wet one may lift somewhat earlier)."
)
_BLOWN_OUT = (
    "The gas holdup model gives an impossible state: {place} it gives {value:.3g} at a gas "
    "velocity of {velocity_gas:.3g} m/s, and a bed needs less than 0.99."
)
_NO_GAS = (
    "The gas holdup model gives an impossible state: {place} it gives {holdup_gas_model:.3g} at a "
    "gas velocity of {velocity_gas:.3g} m/s, and a bed needs more than 0.01."
)


def is_measured(unit: Contactor) -> bool:
    return "measured_flooding_velocity" in unit.correlations.slots["flooding"].conditions


def add_flooding(unit: Contactor, eq: Equations) -> Equations:
    """A stage floods where liquid backs up on its grid, or where the gas carries a sphere away.

    Returns the equations of the gas that leaves the top stage.
    """
    _add_inputs(unit, eq)
    # The gas expands on its way up, so spheres are first carried over at the very top.
    unit.exit = Block(doc="The gas that leaves the top stage")
    top = eq.boundary(unit.exit, "above the top stage", gas=lambda t: unit.outlet_state("gas", t))
    for part in (eq, top):
        add_gas_state(part)
        rule = unit.correlations.rule(
            part, "terminal_velocity", terminal_velocity, overrides=_sphere
        )
        part.define("velocity_terminal", rule, "m/s", "Of one sphere", alias="terminal_velocity")
    _add_liquid_state(unit, eq)
    eq.define(
        "velocity_backup",
        unit.correlations.rule(eq, "flooding", unit.correlations.slots["flooding"]),
        "m/s",
        "Gas velocity at which the flooding model has the liquid back up",
    )
    if is_measured(unit):
        add_local_flooding(eq, lambda p: p.velocity_backup)
        # A measurement covers every mechanism, so the top has no limit of its own.
        add_local_flooding(top, lambda p: 1e3 * p.measured_flooding_velocity)
    else:
        add_local_flooding(eq, lambda p: lesser(p.velocity_backup, p.velocity_terminal, 1e-4))
        add_local_flooding(top, lambda p: p.velocity_terminal)
    add_flood_fraction(eq, top)
    return top


def add_fluidization(unit: Contactor, eq: Equations, top: Equations) -> None:
    """At both ends of every stage, as gas that cools or condenses slows down on its way."""
    for part in (eq, top):
        part.define(
            "velocity_min_fluidization",
            unit.correlations.rule(part, "min_fluidization", tbc_bed.min_fluidization_velocity),
            "m/s",
            "Onset of fluidization of the dry bed",
            alias="min_fluidization_velocity",
        )
        number = part.define(
            "fluidization",
            lambda p: p.velocity_gas / p.velocity_min_fluidization,
            "",
            "Gas velocity over minimum fluidization velocity",
        )
        add_guard(part, number, 1.0, 1.25, NotFluidizedError, _FIXED_BED)

    def anywhere(p: Point) -> Value:
        return (top.at(p.index[0]) if p.index[1] == "boundary" else p).fluidization

    time, places = eq.sets[0], [*eq.sets[1], "boundary"]
    limits.add_limit(eq.over(time, places), _FLUIDIZATION, anywhere)
    # A share of the design load, which is the first operating case. The others are given loads.
    limits.add_limit(eq.over([time.first()], places), _TURNDOWN, lambda p: 1 / anywhere(p))


def add_holdups(unit: Contactor, eq: Equations) -> None:
    """The liquid and the gas that a bed holds, and the height to which they expand it."""
    liquid = holdup_rule(unit, eq, "liquid_holdup")
    eq.define("holdup_liquid", liquid, "", "Liquid per static bed volume", alias="liquid_holdup")
    # Bensebia's eq. 17b falls below zero in slow gas, and the column must still solve there.
    eq.express("holdup_gas_model", holdup_rule(unit, eq, "gas_holdup"), "", "As the model gives it")
    held = eq.define(
        "holdup_gas_possible",
        lambda p: floored(p.holdup_gas_model),
        "",
        "The model's gas holdup, held above zero",
        alias="gas_holdup",
    )
    add_guard(eq, held, 0.99, 0.9, ImpossibleStateError, _BLOWN_OUT)
    add_guard(eq, held, 0.01, 0.1, ImpossibleStateError, _NO_GAS)
    limits.add_limit(eq, _GAS_HOLDUP, lambda p: p.holdup_gas_model)
    limits.add_limit(eq, _LEAST_GAS_HOLDUP, lambda p: p.holdup_gas_model)
    expansion = unit.correlations.rule(eq, "expansion", tbc_bed.bed_expansion)
    eq.define("expansion", expansion, "", "Expanded over static bed height")
    eq.express("expanded_bed_height", lambda p: p.expansion * p.static_bed_height, "m", "Per stage")
    eq.express("holdup_packing", lambda p: (1 - p.voidage) / p.expansion, "", "Of expanded bed")
    eq.express(
        "holdup_gas",
        lambda p: 1 - p.holdup_packing - p.holdup_liquid / p.expansion,
        "",
        "Gas per expanded bed volume; the model's value unless the bed is at its static height",
    )


def add_bed_at_other_flows(unit: Contactor, eq: Equations) -> None:
    """The flooding velocity, holdups and expansion alone, with no guard and no limit."""
    backup, liquid, gas = (
        unit.correlations.rule(eq, slot, unit.correlations.slots[slot])
        for slot in ("flooding", "liquid_holdup", "gas_holdup")
    )

    def flooding(p: Point) -> Value:
        return backup(p) if is_measured(unit) else lesser(backup(p), p.velocity_terminal, 1e-4)

    eq.define("flooding_velocity", flooding, "m/s", "Flooding velocity")
    eq.define("liquid_holdup", liquid, "", "Liquid per static bed volume")
    eq.define("gas_holdup", lambda p: floored(gas(p)), "", "Gas per expanded bed volume")
    expansion = unit.correlations.rule(eq, "expansion", tbc_bed.bed_expansion)
    eq.define("expansion", expansion, "", "Expanded over static bed height")


def add_pressure_drop(unit: Contactor, eq: Equations) -> None:
    """The gas bears the weight of the spheres and the liquid, and loses more in the grid."""
    terms = {
        "bed": tbc_bed.bed_pressure_drop,
        "grid_gas": tbc_bed.grid_pressure_drop_gas,
        "grid_surface": tbc_bed.grid_pressure_drop_surface,
    }
    if unit.config.has_grid_liquid_term:
        terms["grid_liquid"] = tbc_bed.grid_pressure_drop_liquid
    for name, model in terms.items():
        rule = unit.correlations.rule(eq, name, model)
        eq.define(f"pressure_drop_{name}", rule, "Pa", "Of one stage", NON_NEGATIVE)
    gas = unit.phases["gas"]

    def balance(p: Point) -> Value:
        loss = sum(getattr(p, f"pressure_drop_{name}") for name in terms)
        leaving = gas.get(unit.gas_state[p.index], "pressure")
        return leaving == p.read("gas", "pressure") - p.homotopy * loss

    eq.constrain("pressure_balance", balance, "Pressure balance")


def _sphere(p: Point) -> dict[str, Value]:
    return {"particle_diameter": p.sphere_diameter, "particle_density": p.sphere_density}


def _add_inputs(unit: Contactor, eq: Equations) -> None:
    if unit.correlations.need("measured_gas_holdup"):
        eq.parameter("measured_gas_holdup", None, "", "Per expanded bed volume", FRACTION)
    if unit.correlations.need("measured_liquid_holdup"):
        eq.parameter("measured_liquid_holdup", None, "", "Per static bed volume")
    if unit.correlations.need("measured_flooding_velocity"):
        eq.parameter("measured_flooding_velocity", None, "m/s", "Measured flooding velocity")


def _add_liquid_state(unit: Contactor, eq: Equations) -> None:
    eq.define(
        "mass_flux_liquid",
        lambda p: p.read("liquid", "mass_flow") / p.area,
        "kg/m**2/s",
        "Mass flux of the liquid through the grid",
        alias="liquid_flux",
    )
    eq.define(
        "density_liquid",
        lambda p: p.read("liquid", "density"),
        "kg/m**3",
        "Liquid density",
        alias="liquid_density",
    )
    eq.define(
        "viscosity_liquid",
        lambda p: p.read("liquid", "viscosity"),
        "Pa*s",
        "Liquid viscosity",
        alias="liquid_viscosity",
    )
    if unit.phases["liquid"].has("surface_tension"):
        eq.define("surface_tension", lambda p: p.read("liquid", "surface_tension"), "N/m", "Liquid")
    else:
        eq.parameter("surface_tension", None, "N/m", "Surface tension, which the package lacks")
