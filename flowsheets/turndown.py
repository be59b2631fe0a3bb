"""Size one scrubber for two operating cases: fluidized at turndown, below flooding at the peak.

Each time point of a steady-state flowsheet is an operating case, and all share the geometry.
The streams and the transfer coefficient are assumptions.
"""

from idaes.core import FlowsheetBlock, UnitModelCostingBlock
from pyomo.environ import ConcreteModel

from contactor_units import (
    ContactorCosting,
    IdealGasProperties,
    Solute,
    TurbulentBedContactor,
    WaterProperties,
    rate,
    size,
)

TURNDOWN, PEAK = 0, 1
GAS_FLOW = {TURNDOWN: 850.0, PEAK: 1700.0}  # mol/s
LIQUOR_FLOW = {TURNDOWN: 12e3, PEAK: 22e3}  # mol/s
FLUE_GAS = {"N2": 0.718, "CO2": 0.12, "H2O": 0.11, "O2": 0.05, "SO2": 0.002}


def build() -> ConcreteModel:
    m = ConcreteModel()
    m.fs = fs = FlowsheetBlock(dynamic=False, time_set=[TURNDOWN, PEAK])
    fs.gas = IdealGasProperties(components=list(FLUE_GAS))
    fs.liquor = WaterProperties(solutes=["SO2"])
    fs.scrubber = TurbulentBedContactor(
        gas_phase_config={"property_package": fs.gas},
        liquid_phase_config={"property_package": fs.liquor},
        stages=3,
        packing={"size": 0.038, "density": 170, "voidage": 0.4},
        grid={"open_fraction": 0.7, "opening": 0.02},
        solutes={"SO2": Solute(equilibrium_slope=0, overall_coefficient=12)},
        reference_gas_velocity=3.5,  # m/s and kg/(m² s), at which the coefficient holds
        reference_liquid_flux=30,
    )
    for port, flow, fractions in (
        (fs.scrubber.gas_inlet, GAS_FLOW, FLUE_GAS),
        (fs.scrubber.liquid_inlet, LIQUOR_FLOW, {"H2O": 1, "SO2": 0}),
    ):
        port.temperature.fix(323.15)
        port.pressure.fix(1.05e5)
        for case in fs.time:
            port.flow_mol[case].fix(flow[case])
            for name, fraction in fractions.items():
                port.mole_frac_comp[case, name].fix(fraction)
    fs.costing = ContactorCosting()  # power is the mean over the cases
    fs.scrubber.costing = UnitModelCostingBlock(flowsheet_costing_block=fs.costing)
    return m


def main() -> ConcreteModel:
    m = build()
    unit = m.fs.scrubber
    design = size(unit, "cost", removal={"SO2": 0.9}, flood_fraction=0.7, fluidization=1.2)
    for name, case in (("Turndown", TURNDOWN), ("Peak", PEAK)):
        unit.report(time_point=case)
        result = rate(unit, time=case)
        print(
            f"{name}: gas at {result.velocity_gas:.2f} m/s, between fluidization at "
            f"{result.velocity_min_fluidization:.2f} and flooding at {result.velocity_flooding:.2f}"
            f"; {result.removal['SO2']:.1%} of the SO2 is removed."
        )
    print(f"Annual cost: {design.annual_cost:,.0f} USD")
    print(*(cost.text for cost in design.limit_costs), *design.warnings, sep="\n")
    return m


if __name__ == "__main__":
    main()
