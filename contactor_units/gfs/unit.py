"""The gas - flowing solids - fixed bed contactor, as an IDAES unit."""

from typing import Any

import numpy as np
from idaes.core import declare_process_block_class
from pyomo.common.config import Bool, ConfigDict, ConfigValue
from pyomo.environ import Set, units

from ..core import limits
from ..core.end_zones import Zone, add_end_zones
from ..core.equations import FRACTION, NON_NEGATIVE, Equations
from ..core.interface import Summary
from ..core.options import phase_config, whole_number
from ..core.states import allow_small_flows, close_falling_state
from ..core.totals import add_totals
from ..core.unit import ContactorData, without_gc
from ..correlations import catalogue
from ..correlations.defaults import check_particle_fits
from ..correlations.maths import GRAVITY, Value
from ..errors import InputError
from . import adsorption, balances, fines, heat, hydrodynamics, reactions, results
from .mesh import Mesh

MAX_ELEMENTS = 2000
ROES_STATIC_HOLDUP = 0.023
_ZONES = {
    "hopper": Zone("hopper", 0.0, 0.87),  # a cone at 60°
    "gas_inlet": Zone("gas inlet", 0.2, 0.3),
    "distributor": Zone("solids distributor", 0.3, 0.2),
    "disengagement": Zone("space where dust settles", 0.3, 0.3),
}


def _reacting_phase_config() -> ConfigDict:
    config = phase_config()
    config.declare("reaction_package", ConfigValue())
    config.declare("reaction_package_args", ConfigValue(default={}, domain=dict))
    return config


@declare_process_block_class("GFSContactor")
class GFSContactorData(ContactorData):
    """Powder that trickles down through a packing against rising gas, resolved along the height.

    Heights are fractions of `length`, from 0 at the gas inlet to 1 at the solids inlet.
    """

    kind = "gfs"
    falling_role = "solid"
    height_name = "length"
    solid_density = ("particle_density", "particle_density")
    boundary_position = 0
    mixing_inputs = ("gas_mixing_layers", "solids_mixing_layers")

    CONFIG = ContactorData.CONFIG()
    del CONFIG["gas_phase_config"]
    CONFIG.declare("gas_phase_config", _reacting_phase_config())
    CONFIG.declare("solid_phase_config", _reacting_phase_config())
    CONFIG.declare(
        "finite_elements",
        ConfigValue(30, whole_number("finite_elements", 2, MAX_ELEMENTS), "Axial elements"),
    )
    CONFIG.declare("end_zones", ConfigValue({}, dict, "Heights that replace the assumed ones"))
    CONFIG.declare("holdup", ConfigValue(description="Holdup model: a name or a Correlation"))
    CONFIG.declare("loading", ConfigValue(description="Loading point model"))
    CONFIG.declare("pressure_drop", ConfigValue(description="Pressure drop model"))
    CONFIG.declare(
        "slip_velocity",
        ConfigValue(description="Measured, in m/s; the terminal velocity if not given"),
    )
    CONFIG.declare("adsorbates", ConfigValue({}, dict, "An Adsorbate for each adsorbed component"))
    CONFIG.declare("has_wall_heat_transfer", ConfigValue(False, Bool, "Heat through the wall"))
    CONFIG.declare(
        "has_heat_of_reaction",
        ConfigValue(description="Add dh_rxn; by default, unless enthalpies include formation"),
    )

    @without_gc
    def build(self) -> None:
        super().build()
        eq = self._add_mesh_and_streams()
        self._add_geometry(eq)
        self._choose_models(("holdup", "loading", "flooding", "pressure_drop"))
        hydrodynamics.add_flooding(self, eq)
        hydrodynamics.add_holdup(self, eq)
        hydrodynamics.add_pressure_drop(self, eq)
        hydrodynamics.add_space_velocity(eq)
        balances.add_mixing(eq)
        exchanges = [
            *heat.add_heat_transfer(self, eq),
            *adsorption.add_adsorption(self, eq),
            *reactions.add_reactions(self, eq),
        ]
        balances.add_balances(self, eq, exchanges)
        close_falling_state(self, eq)
        allow_small_flows(self)
        add_totals(self, eq, balances.moving_components(exchanges))
        fines.add_fines(self, eq)
        self._add_design_rules(eq.over())
        self._finish()

    def residence_time_distribution(self, times: Any, time_point: float = 0) -> np.ndarray:
        """The share of a step of tracer solids that has left after each of `times`, in s."""
        return results.step_response(self, times, time_point)

    def _add_mesh_and_streams(self) -> Equations:
        is_catalytic = self.config.gas_phase_config.reaction_package is not None
        self.mesh = Mesh(self.config.finite_elements, graded=is_catalytic)
        self.length_domain = Set(initialize=self.mesh.nodes, doc="Height over bed length")
        self._add_streams(self.length_domain)
        return self._start_equations(
            self.length_domain,
            "at {1:.0%} of the bed height",
            gas=lambda t, x: self.gas_state[t, x],
            solid=lambda t, x: self.solid_state[t, x],
        )

    def _add_geometry(self, eq: Equations) -> None:
        self._add_vessel(eq)
        eq.parameter("length", None, "m", "Bed height", (1e-5, 1e4)).value = 1.0
        eq.over().express("volume", lambda p: p.area * p.length, "m**3", "Bed volume")
        add_end_zones(self, eq.over(), _ZONES)
        # A solver that cuts the length to a hundredth then moves the bed by a factor of e alone.
        eq.use_logarithm("length")
        packing = self._packing_values(
            catalogue.packing, ("size", "specific_area", "voidage", "static_holdup")
        )
        eq.parameter("packing_size", packing["size"], "m", "Nominal size of a packing element")
        eq.parameter("specific_area", packing["specific_area"], "1/m", "Surface per bed volume")
        eq.parameter("voidage", packing["voidage"], "", "Voidage of the clean packing", FRACTION)
        static = packing["static_holdup"]
        if static is None:
            static = ROES_STATIC_HOLDUP
            eq.declared.assumptions.append("The static holdup is taken as {static_holdup:.3g}.")
        eq.parameter(
            "holdup_static", static, "", "Solids at rest, by volume", NON_NEGATIVE, "static_holdup"
        )

    def _add_design_rules(self, eq: Equations) -> None:
        # Five packing diameters is Roes' rig; the papers give no rule for this column.
        limits.add_limit(eq, limits.diameter_ratio(5.0), lambda p: p.diameter / p.packing_size)
        limits.add_limit(eq, limits.BED_LAYERS, lambda p: p.length / p.packing_size)

    def check_inputs(self) -> None:
        voidage, static = self.voidage.value, self.holdup_static.value
        if static >= hydrodynamics.DENSEST_FILL * voidage:
            raise InputError(
                f"{self.name}: holdup_static is {static:g}, which fills the voids of a packing "
                f"with voidage {voidage:g}. It is a small fraction of the bed volume, such as 0.02."
            )
        particle = self.declared.quantities["particle_diameter"][0]()
        check_particle_fits(particle, self.packing_size.value, voidage, self.specific_area.value)

    def height_range(self) -> tuple[float, float]:
        return 3 * self.packing_size.value, 5.0

    def count_transfer_units(self, t: float) -> list[float]:
        return [max(n[t, 0.0]() for n in pair) * self.length.value for pair in self.ntu_per_height]

    def transfer_is_scalable(self) -> bool:
        return not (self.has_reactions or self.config.has_wall_heat_transfer)

    def internals(self) -> dict[str, Value]:
        return {"packing": self.area * self.length, "grids": self.area}

    def lift_work(self, t: float, spray_pressure: Value) -> Value:
        weight = self.phases["solid"].get(self.inlet_state("solid", t), "mass_flow") * GRAVITY
        return weight * self.overall_height / units.m

    def summarize(self, t: float) -> Summary:
        return results.summarize(self, t)

    def _get_performance_contents(self, time_point: float = 0) -> dict[str, Any]:
        contents = super()._get_performance_contents(time_point)
        contents["vars"]["Solids inventory"] = self.solids_inventory[time_point]
        return contents
