"""Size a turbulent bed contactor that takes 90 % of the SO2 out of a flue gas."""

from idaes.core import FlowsheetBlock
from pyomo.environ import ConcreteModel

from contactor_units import IdealGasProperties, Solute, TurbulentBedContactor, WaterProperties, size

FLUE_GAS = {"N2": 0.718, "CO2": 0.12, "H2O": 0.11, "O2": 0.05, "SO2": 0.002}


def build() -> ConcreteModel:
    m = ConcreteModel()
    m.fs = fs = FlowsheetBlock(dynamic=False)
    fs.gas = IdealGasProperties(components=list(FLUE_GAS))
    fs.liquor = WaterProperties(solutes=["SO2"])
    fs.scrubber = TurbulentBedContactor(
        gas_phase_config={"property_package": fs.gas},
        liquid_phase_config={"property_package": fs.liquor},
        stages=3,
        packing={"size": 0.038, "density": 170, "voidage": 0.4},
        grid={"open_fraction": 0.7, "opening": 0.02},
        # Assumptions: an alkaline liquor with no back-pressure, and K_G·a in 1/s.
        solutes={"SO2": Solute(equilibrium_slope=0, overall_coefficient=12)},
        reference_gas_velocity=3.5,  # m/s and kg/(m² s), at which the coefficient holds
        reference_liquid_flux=30,
    )
    for port, flow, fractions in (
        (fs.scrubber.gas_inlet, 1718, FLUE_GAS),  # 50 kg/s
        (fs.scrubber.liquid_inlet, 22_200, {"H2O": 1, "SO2": 0}),  # 400 kg/s
    ):
        port.flow_mol.fix(flow)
        port.temperature.fix(323.15)
        port.pressure.fix(1.05e5)
        for name, fraction in fractions.items():
            port.mole_frac_comp[0, name].fix(fraction)
    return m


def main() -> ConcreteModel:
    m = build()
    result = size(m.fs.scrubber, removal={"SO2": 0.9}, flood_fraction=0.7, pressure_drop=5e3)
    m.fs.scrubber.report()
    print(*(cost.text for cost in result.limit_costs), *result.warnings, sep="\n")
    return m


if __name__ == "__main__":
    main()
