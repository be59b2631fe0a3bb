"""A turbulent bed as an evaporative cooler: the air flow and the tower of least annual cost.

The streams, the spheres, the transfer coefficient and the default prices are assumptions.
"""

from idaes.core import FlowsheetBlock, UnitModelCostingBlock
from pyomo.environ import ConcreteModel, Objective, value

from contactor_units import (
    ContactorCosting,
    IdealGasProperties,
    Result,
    TurbulentBedContactor,
    WaterProperties,
    optimize,
)

WATER_FLOW = 2775.0  # mol/s: 50 kg/s
HOT, COLD = 313.15, 303.15  # K
AIR = {"air": 0.9844, "H2O": 0.0156}  # 50 % relative humidity at 25 °C
EVAPORATION_COEFFICIENT = 12.0  # k_G·a per static bed volume, 1/s


def build(stages: int = 2) -> ConcreteModel:
    m = ConcreteModel()
    m.fs = fs = FlowsheetBlock(dynamic=False)
    fs.air = IdealGasProperties(components=list(AIR))
    fs.water = WaterProperties()
    fs.tower = TurbulentBedContactor(
        gas_phase_config={"property_package": fs.air},
        liquid_phase_config={"property_package": fs.water},
        stages=stages,
        packing={"size": 0.038, "density": 170, "voidage": 0.4},
        grid={"open_fraction": 0.7, "opening": 0.02},
        has_evaporation=True,
        evaporation_coefficient=EVAPORATION_COEFFICIENT,
        reference_gas_velocity=3.5,  # m/s and kg/(m² s), at which the coefficient holds
        reference_liquid_flux=8,
    )
    for port, temperature, fractions in (
        (fs.tower.gas_inlet, 298.15, AIR),
        (fs.tower.liquid_inlet, HOT, {"H2O": 1}),
    ):
        port.flow_mol.fix(WATER_FLOW)  # for the air only a start: `design` frees it
        port.temperature.fix(temperature)
        port.pressure.fix(101325)
        for name, fraction in fractions.items():
            port.mole_frac_comp[0, name].fix(fraction)
    fs.costing = ContactorCosting()
    fs.tower.costing = UnitModelCostingBlock(flowsheet_costing_block=fs.costing)
    fs.cost = Objective(expr=fs.tower.costing.annual_cost)
    return m


def initialize(m: ConcreteModel) -> None:
    m.fs.tower.initialize()


def design(m: ConcreteModel) -> dict[str, Result]:
    m.fs.tower.gas_inlet.flow_mol.unfix()
    m.fs.tower.activate_limits(liquid_outlet_temperature=COLD, flood_fraction=0.7)
    return optimize(m)


def merkel_number(tower: TurbulentBedContactor) -> float:
    """KaV/L. Merkel's Ka acts on the humidity ratio and k_G·a on the mole fraction, so convert."""
    water, total = tower.transfer["H2O"], 0.0
    for stage in tower.stage_set:
        ends = (tower.gas_entering(0, stage), tower.gas_state[0, stage])
        dry_air = sum(gas.flow_mass_comp["air"] / gas.flow_vol for gas in ends) / 2
        in_bulk = sum(gas.mole_frac_comp["air"] for gas in ends) / 2
        stefan = ((1 - water.saturation[0, stage]) / in_bulk) ** 0.5
        total += value(water.gas_film[0, stage] * dry_air * stefan)
    volume = tower.area * tower.static_bed_height
    return total * value(volume / tower.liquid_inlet_state[0].flow_mass)


def main() -> ConcreteModel:
    m = build()
    initialize(m)
    result = design(m)["tower"]
    m.fs.tower.report()
    print(f"Merkel number: {merkel_number(m.fs.tower):.3f}")
    print(f"Evaporation: {result.evaporation:.3f} kg/s")
    print(f"Annual cost: {result.annual_cost:,.0f} USD")
    print(*(cost.text for cost in result.limit_costs), *result.warnings, sep="\n")
    return m


if __name__ == "__main__":
    main()
