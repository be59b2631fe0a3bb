"""The vessel around the beds: its end zones and the demister."""

import math

from pyomo.environ import units

from ..core.end_zones import Zone, add_end_zones
from ..core.equations import Equations, Point
from ..core.interface import Contactor
from ..correlations.maths import GRAVITY, Value, positive, sqrt
from .stage_height import add_stage_height, greatest

_ZONES = {
    "sump": Zone("sump", 0.5, 0.3),
    "gas_inlet": Zone("gas inlet", 0.3, 0.6),
    "spray": Zone("sprays", 0.4, 0.25),
    "demister": Zone("demister", 0.4, 0.25),
}


def add_vessel(unit: Contactor, eq: Equations, leaving: Equations) -> None:
    """The height of the stages and of the end zones, and the width that the demister needs."""
    add_stage_height(unit, eq)
    add_end_zones(unit, eq.over(), _ZONES)
    _add_demister(unit, eq, leaving)


def _add_demister(unit: Contactor, eq: Equations, leaving: Equations) -> None:
    eq.parameter("demister_capacity", 0.107, "m/s", "Souders and Brown's constant, for a mesh")

    def diameter(p: Point) -> Value:
        top, gas = eq.at(*p.index, unit.config.stages), leaving.at(*p.index)
        fastest = p.demister_capacity * sqrt(positive(top.liquid_density / gas.gas_density - 1))
        return p.diameter * sqrt(positive(gas.gas_velocity / positive(fastest)))

    eq.over(eq.sets[0]).express(
        "demister_diameter", diameter, "m", "Least, for the gas that leaves"
    )
    eq.declared.assumptions.append(
        "The demister is a mesh with a Souders–Brown constant of {demister_capacity:.3g} m/s."
    )


def mean_diameter(unit: Contactor) -> Value:
    """In m, over the whole height, which gives the shell's true area."""
    diameter, height = unit.diameter / units.m, positive(unit.overall_height / units.m)
    widening = _top_diameter(unit) / units.m - diameter
    return positive(diameter + widening * unit.demister_height / units.m / height)


def internals(unit: Contactor) -> dict[str, Value]:
    grids = unit.config.stages * unit.area
    demister = math.pi / 4 * _top_diameter(unit) ** 2
    return {"packing": grids * unit.static_bed_height, "grids": grids, "demister": demister}


def pump_work(unit: Contactor, t: float, spray_pressure: Value) -> Value:
    """In W: from the sump to the sprays, and through them."""
    liquid, feed = unit.phases["liquid"], unit.inlet_state("liquid", t)
    above_sump = (unit.gas_inlet_height + unit.length + unit.spray_height) / units.m
    lifting = liquid.get(feed, "mass_flow") * GRAVITY * above_sump
    return lifting + liquid.volume_flow(feed) * spray_pressure


def _top_diameter(unit: Contactor) -> Value:
    """That of the beds, or more if the demister needs it."""
    needed = [diameter / unit.diameter for diameter in unit.demister_diameter.values()]
    return unit.diameter * greatest([1.0, *needed], 1e-3)
