"""An SO2 scrubber with its blower, its pump and a liquor loop through a reaction tank.

For each number of stages it finds the liquor rate, diameter, bed height and tank of least annual
cost, and then picks the cheapest. The chemistry is lumped: free SO2 has a back-pressure, and the
tank binds it at a first-order rate. That, all operating data and the prices are assumptions.
"""

from typing import Any

from idaes.core import FlowsheetBlock, UnitModelCostingBlock
from idaes.core.util.constants import Constants
from idaes.core.util.tables import arcs_to_stream_dict, create_stream_table_dataframe
from idaes.logger import WARNING
from idaes.models.properties.modular_properties import GenericReactionParameterBlock
from idaes.models.properties.modular_properties.base.generic_reaction import ConcentrationForm
from idaes.models.properties.modular_properties.reactions.rate_constant import arrhenius
from idaes.models.properties.modular_properties.reactions.rate_forms import power_law_rate
from idaes.models.unit_models import CSTR, Compressor, Mixer, MomentumMixingType, Pump, Separator
from pyomo.environ import ConcreteModel, Constraint, Objective, TransformationFactory, units, value
from pyomo.network import Arc, SequentialDecomposition

from contactor_units import (
    ContactorCosting,
    IdealGasProperties,
    Result,
    Solute,
    TurbulentBedContactor,
    WaterProperties,
    optimize,
)

FLUE_GAS_FLOW = 1700.0  # mol/s
FLUE_GAS = {"N2": 0.718, "CO2": 0.12, "H2O": 0.11, "O2": 0.05, "SO2": 0.002}
WATER = {"H2O": 1, "SO2": 0, "sulfite": 0}
MAKEUP_FLOW = 300.0  # mol/s
TEMPERATURE, ATMOSPHERE = 323.15, 101325.0  # K and Pa, of both feeds
REMOVAL = 0.9
TURNDOWN = 0.75  # the least share of the gas flow that must keep the beds fluidized
SLOPE = 5.0  # y over x of free SO2 in the buffered liquor
RATE_CONSTANT = 0.02  # 1/s
TANK_PRICE = 1500.0  # USD/m³
STAGES = (1, 2, 3, 4, 5)


def build(stages: int) -> ConcreteModel:
    m = ConcreteModel()
    m.fs = fs = FlowsheetBlock(dynamic=False)
    fs.gas = IdealGasProperties(components=list(FLUE_GAS))
    fs.liquor = WaterProperties(solutes=["SO2", "sulfite"], molar_mass={"sulfite": 64.0638e-3})
    fs.scrubber = TurbulentBedContactor(
        gas_phase_config={"property_package": fs.gas},
        liquid_phase_config={"property_package": fs.liquor},
        stages=stages,
        packing={"size": 0.038, "density": 170, "voidage": 0.4},
        grid={"open_fraction": 0.7, "opening": 0.02},
        solutes={"SO2": Solute(equilibrium_slope=SLOPE, overall_coefficient=12)},
        has_evaporation=True,
        evaporation_coefficient=12,
        reference_gas_velocity=3.5,  # m/s and kg/(m² s), at which the coefficients hold
        reference_liquid_flux=30,
    )
    fs.blower = Compressor(property_package=fs.gas)
    fs.pump = Pump(property_package=fs.liquor)
    fs.binding = binding_reaction(fs.liquor)
    fs.tank = CSTR(property_package=fs.liquor, reaction_package=fs.binding)
    fs.bleed = Separator(property_package=fs.liquor, outlet_list=["recycle", "purge"])
    fs.sump = Mixer(
        property_package=fs.liquor,
        inlet_list=["recycle", "makeup"],
        momentum_mixing_type=MomentumMixingType.none,
    )
    fs.flue_gas = Arc(source=fs.blower.outlet, destination=fs.scrubber.gas_inlet)
    fs.spray = Arc(source=fs.pump.outlet, destination=fs.scrubber.liquid_inlet)
    fs.rich = Arc(source=fs.scrubber.liquid_outlet, destination=fs.tank.inlet)
    fs.reacted = Arc(source=fs.tank.outlet, destination=fs.bleed.inlet)
    fs.recycle = Arc(source=fs.bleed.recycle, destination=fs.sump.recycle)
    fs.lean = Arc(source=fs.sump.outlet, destination=fs.pump.inlet)
    TransformationFactory("network.expand_arcs").apply_to(m)
    add_costs(fs)
    specify(fs)
    return m


def binding_reaction(liquor: Any) -> Any:
    """Free SO2 to sulfite, which is counted as SO2. The alkali and the heat are left out."""
    base = {"time": units.s, "length": units.m, "mass": units.kg, "amount": units.mol}
    reaction = {
        "stoichiometry": {("Liq", "SO2"): -1, ("Liq", "sulfite"): 1},
        "rate_constant": arrhenius,
        "rate_form": power_law_rate,
        "concentration_form": ConcentrationForm.molarity,
        "parameter_data": {
            "reaction_order": {("Liq", "SO2"): 1},
            "arrhenius_const": (RATE_CONSTANT, 1 / units.s),
            "energy_activation": (0, units.J / units.mol),
        },
    }
    return GenericReactionParameterBlock(
        property_package=liquor,
        base_units=base | {"temperature": units.K},
        rate_reactions={"bind": reaction},
    )


def add_costs(fs: Any) -> None:
    fs.costing = prices = ContactorCosting()
    fs.scrubber.costing = UnitModelCostingBlock(
        flowsheet_costing_block=prices,
        costing_method_arguments={"has_blower": False, "has_lift": False},
    )
    kilowatts = (fs.blower.work_mechanical[0] + fs.pump.work_mechanical[0]) / 1e3
    fs.cost = Objective(
        expr=fs.scrubber.costing.annual_cost
        + prices.capital_recovery_factor * TANK_PRICE * fs.tank.volume[0]
        + prices.electricity_price * prices.operating_hours * kilowatts
    )


def specify(fs: Any) -> None:
    for port, flow, fractions in (
        (fs.blower.inlet, FLUE_GAS_FLOW, FLUE_GAS),
        (fs.sump.makeup, MAKEUP_FLOW, WATER),
    ):
        port.flow_mol.fix(flow)
        port.temperature.fix(TEMPERATURE)
        port.pressure.fix(ATMOSPHERE)
        for name, fraction in fractions.items():
            port.mole_frac_comp[0, name].fix(fraction)
    fs.sump.outlet.pressure.fix(ATMOSPHERE)
    fs.blower.efficiency_isentropic.fix(value(fs.costing.blower_efficiency))
    fs.pump.efficiency_pump.fix(value(fs.costing.pump_efficiency))
    # `design` frees these four. The absorption factor and the tank's Damköhler number are 2.
    fs.bleed.recycle.flow_mol.fix(2 * SLOPE * FLUE_GAS_FLOW)
    fs.tank.volume.fix(2 * value(fs.bleed.recycle.flow_mol[0]) * 18e-6 / RATE_CONSTANT)
    fs.pump.deltaP.fix(value(fs.costing.spray_pressure))
    fs.blower.deltaP.fix(0.05 * ATMOSPHERE)


def initialize(m: ConcreteModel) -> None:
    """The loop starts full of make-up water. One pass is enough: `design` closes it."""
    fs = m.fs
    water = {
        "flow_mol": {0: value(fs.bleed.recycle.flow_mol[0]) + MAKEUP_FLOW},
        "mole_frac_comp": {(0, name): fraction for name, fraction in WATER.items()},
        "temperature": {0: TEMPERATURE},
        "pressure": {0: ATMOSPHERE},
    }
    sequence = SequentialDecomposition(tear_set=[fs.lean], solve_tears=False)
    sequence.set_guesses_for(fs.pump.inlet, water)
    sequence.run(m, initialize_unit)


def initialize_unit(unit: Any) -> None:
    if isinstance(unit, TurbulentBedContactor):
        unit.initialize()
    else:
        unit.initialize(solver="pounce", outlvl=WARNING)


def design(m: ConcreteModel) -> dict[str, Result]:
    fs = m.fs
    for variable in (fs.bleed.recycle.flow_mol, fs.tank.volume, fs.pump.deltaP, fs.blower.deltaP):
        variable.unfix()
    fs.tank.volume.setlb(1)
    fs.stack = Constraint(expr=fs.scrubber.gas_outlet.pressure[0] == ATMOSPHERE * units.Pa)
    density = fs.scrubber.liquid_inlet_state[0].dens_mass
    height = fs.scrubber.gas_inlet_height + fs.scrubber.length + fs.scrubber.spray_height
    lift = units.convert(density * Constants.acceleration_gravity * height, units.Pa)
    fs.head = Constraint(expr=fs.pump.deltaP[0] == lift + fs.costing.spray_pressure)
    fs.scrubber.activate_limits(
        flood_fraction=0.7, fluidization=1 / TURNDOWN, removal={"SO2": REMOVAL}
    )
    return optimize(m)


def main() -> dict[int, ConcreteModel]:
    models, results = {}, {}
    for stages in STAGES:
        m = models[stages] = build(stages)
        initialize(m)
        result = results[stages] = design(m)["scrubber"]
        print(
            f"Stages: {stages}; {value(m.fs.cost):,.0f} USD a year; "
            f"diameter {result.diameter:.2f} m; beds of {result.static_bed_height:.3f} m; "
            f"tank of {value(m.fs.tank.volume[0]):.0f} m³"
        )
    best = cheapest(models)
    fs, result = models[best].fs, results[best]
    print(f"The cheapest has {best} stages.")
    fs.scrubber.report()
    print(*(cost.text for cost in result.limit_costs), *result.warnings, sep="\n")
    print(create_stream_table_dataframe(arcs_to_stream_dict(fs)).to_string())
    return models


def cheapest(models: dict[int, ConcreteModel]) -> int:
    return min(models, key=lambda stages: value(models[stages].fs.cost))


if __name__ == "__main__":
    main()
