"""The turbulent bed contactor, as an IDAES unit."""

from types import MappingProxyType
from typing import Any

from idaes.core import StateBlockData, declare_process_block_class
from pyomo.common.config import Bool, ConfigValue
from pyomo.environ import RangeSet

from ..core import limits
from ..core.equations import FRACTION, TINY, Equations
from ..core.interface import Summary
from ..core.options import known_keys, phase_config, whole_number
from ..core.states import close_falling_state
from ..core.totals import add_totals
from ..core.unit import ContactorData, without_gc
from ..correlations import catalogue
from ..correlations.maths import Value
from ..correlations.transfer import MODELS
from ..errors import InputError, suggest
from . import (
    balances,
    cautions,
    dust,
    dust_results,
    hydrodynamics,
    liquor_notes,
    results,
    solutes,
    transfer,
    vessel,
)

MAX_STAGES = 500
_ASPECT_RATIO = limits.Limit("aspect_ratio", "static bed height over diameter", "", +1, 1.0)
_BED_HEIGHT = limits.Limit("static_bed_height", "static bed height", "m", +1)


def _transfer_model(name: object) -> str:
    if (key := str(name).strip().lower()) not in MODELS:
        raise InputError(f"There is no transfer model {name!r}. {suggest(key, MODELS)}")
    return key


@declare_process_block_class("TurbulentBedContactor")
class TurbulentBedContactorData(ContactorData):
    """Light spheres that gas fluidizes under a liquid spray, in countercurrent stages.

    Stages are numbered from 1 at the gas inlet. Each stage's states are those that leave it.
    """

    kind = "tbc"
    falling_role = "liquid"
    height_name = "static_bed_height"
    allowances = MappingProxyType({"headroom": 0.2})
    solid_density = ("sphere_density", "packing density")
    boundary_position = -1

    CONFIG = ContactorData.CONFIG()
    CONFIG.declare("liquid_phase_config", phase_config())
    CONFIG.declare(
        "stages", ConfigValue(1, whole_number("stages", 1, MAX_STAGES), "Beds in series")
    )
    CONFIG.declare("grid", ConfigValue({}, dict, "The grids' open_fraction and opening"))
    CONFIG.declare("end_zones", ConfigValue({}, dict, "Heights that replace the assumed ones"))
    CONFIG.declare("gas_holdup", ConfigValue(description="Gas holdup model: name or Correlation"))
    CONFIG.declare("liquid_holdup", ConfigValue(description="Liquid holdup model"))
    CONFIG.declare(
        "has_grid_liquid_term",
        ConfigValue(True, Bool, "Keep the dimensionally inconsistent term of Bensebia eq. 12"),
    )
    CONFIG.declare("solutes", ConfigValue({}, dict, "A Solute for each transferred component"))
    CONFIG.declare("dust", ConfigValue(description="A Dust, if the gas feed carries any"))
    CONFIG.declare("has_evaporation", ConfigValue(False, Bool, "The solvent evaporates, condenses"))
    CONFIG.declare("solvent", ConfigValue("H2O", str, "The solvent's name in both packages"))
    CONFIG.declare(
        "evaporation_coefficient",
        ConfigValue(description="The solvent's K_G·a per static bed volume in 1/s, if known"),
    )
    CONFIG.declare(
        "transfer", ConfigValue("onda", _transfer_model, "Transfer model: onda or chan_fair")
    )
    CONFIG.declare(
        "reference_gas_velocity",
        ConfigValue(description="At which the given coefficients were measured, in m/s"),
    )
    CONFIG.declare(
        "reference_liquid_flux",
        ConfigValue(description="At which the given coefficients were measured, in kg/(m² s)"),
    )

    @without_gc
    def build(self) -> None:
        super().build()
        self.stage_count, self.evaporates = self.config.stages, self.config.has_evaporation
        eq = self._add_stages_and_streams()
        self._add_geometry(eq)
        self._choose_models(("gas_holdup", "liquid_holdup", "flooding"))
        top = hydrodynamics.add_flooding(self, eq)
        hydrodynamics.add_fluidization(self, eq, top)
        hydrodynamics.add_holdups(self, eq)
        vessel.add_vessel(self, eq, top)
        hydrodynamics.add_pressure_drop(self, eq)
        rates = transfer.add_transfer(self, eq, top)
        balances.add_balances(self, eq, rates)
        close_falling_state(self, eq)
        add_totals(self, eq, list(rates))
        if self.config.dust is not None:
            dust.add_dust(self, eq)
        self._add_design_rules(eq.over())
        self._finish()

    def activate_limits(self, **bounds: Any) -> None:
        limit = self.limits["headroom"]
        if self.headroom.fixed and not limit.active and limit.bound.value is not None:
            # Sizing must not take away headroom that the user has asked for.
            bounds = {"headroom": max(limit.bound.value, self.headroom.value), **bounds}
        super().activate_limits(**bounds)

    def gas_entering(self, t: float, stage: int) -> StateBlockData:
        """The state of the gas below a stage's grid."""
        return self.gas_inlet_state[t] if stage == 1 else self.gas_state[t, stage - 1]

    def liquid_entering(self, t: float, stage: int) -> StateBlockData:
        """The state of the liquid that falls on a stage."""
        top = stage == self.config.stages
        return self.liquid_inlet_state[t] if top else self.liquid_state[t, stage + 1]

    def _add_stages_and_streams(self) -> Equations:
        self.stage_set = RangeSet(self.config.stages, doc="Stages, from the bottom")
        self._add_streams(self.stage_set)
        return self._start_equations(
            self.stage_set,
            "on stage {1}",
            gas=self.gas_entering,
            liquid=lambda t, stage: self.liquid_state[t, stage],
        )

    def _add_geometry(self, eq: Equations) -> None:
        self._add_vessel(eq)
        height = eq.parameter("static_bed_height", None, "m", "Of one stage, at rest", (1e-6, 1e3))
        height.value = 0.1
        packing = self._packing_values(catalogue.sphere, ("size", "density", "voidage"))
        eq.parameter("packing_size", packing["size"], "m", "Diameter", alias="sphere_diameter")
        eq.parameter(
            "packing_density", packing["density"], "kg/m**3", "Of a sphere", alias="sphere_density"
        )
        eq.parameter("voidage", packing["voidage"], "", "Voidage of the static bed", FRACTION)
        grid = known_keys(self, "grid", self.config.grid, ("open_fraction", "opening"))
        eq.parameter(
            "grid_open_fraction",
            grid["open_fraction"],
            "",
            "Open",
            (TINY, 1 + TINY),
            "open_fraction",
        )
        eq.parameter("grid_opening", grid["opening"], "m", "Width of an opening", alias="opening")

    def _add_design_rules(self, eq: Equations) -> None:
        """The first two are those of Drăgan and Ghirişan (2015)."""
        limits.add_limit(eq, limits.diameter_ratio(10.0), lambda p: p.diameter / p.packing_size)
        limits.add_limit(eq, _ASPECT_RATIO, lambda p: p.static_bed_height / p.diameter)
        limits.add_limit(eq, limits.BED_LAYERS, lambda p: p.static_bed_height / p.packing_size)
        limits.add_limit(eq, _BED_HEIGHT, lambda p: p.static_bed_height)

    def check_inputs(self) -> None:
        if self.grid_opening.value >= self.packing_size.value:
            raise InputError(
                f"{self.name}: spheres of packing_size {self.packing_size.value:g} m would fall "
                f"through a grid_opening of {self.grid_opening.value:g} m."
            )
        if self.headroom.fixed and self.headroom.value < 0:
            raise InputError(f"{self.name}: headroom must be from 0 to 1, not {self.headroom():g}.")
        solutes.pass_on_heats(self)  # a temperature coefficient may have changed since the build

    def remarks_on_duty(self) -> list[str]:
        on_dust = [] if self.config.dust is None else dust_results.remarks_on_duty(self)
        return [*cautions.strong_liquor_needed(self), *liquor_notes.reagent_needed(self), *on_dust]

    def has_users_functions(self) -> bool:
        has_hook = any(solute.rate or solute.equilibrium for solute in self.config.solutes.values())
        return has_hook or super().has_users_functions()

    def transfer_is_scalable(self) -> bool:
        return not any(solute.rate for solute in self.config.solutes.values())

    def shell_diameter(self) -> Value:
        return vessel.mean_diameter(self)

    def internals(self) -> dict[str, Value]:
        return vessel.internals(self)

    def lift_work(self, t: float, spray_pressure: Value) -> Value:
        return vessel.pump_work(self, t, spray_pressure)

    def height_range(self) -> tuple[float, float]:
        return 2 * self.packing_size.value, min(0.5 * self.diameter.value, 0.5)

    def count_transfer_units(self, t: float) -> list[float]:
        return transfer.count_transfer_units(self, t)

    def summarize(self, t: float) -> Summary:
        return results.summarize(self, t)

    def _get_performance_contents(self, time_point: float = 0) -> dict[str, Any]:
        contents = super()._get_performance_contents(time_point)
        contents["vars"] |= {"Static bed height": self.static_bed_height, "Headroom": self.headroom}
        return contents
