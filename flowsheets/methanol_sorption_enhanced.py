"""Methanol from CO2 in a cooled catalyst tube, with zeolite 3A trickling through to take the water.

It finds the tube and the sorbent flow of least cost for a yield beyond the equilibrium limit, and
checks the model against IDAES's PFR with next to no sorbent. The isotherm is a Langmuir fit to the
data of van Kampen, Boon and van Sint Annaland (doi 10.1007/s10450-020-00283-8), second-hand from
NIST's ISODB. The operating data, the sorbent's other properties and the prices are assumptions.
"""

import math
from typing import Any

from idaes.core import FlowsheetBlock
from idaes.logger import WARNING
from idaes.models.unit_models import PFR
from methanol_kinetics import (
    BED_DENSITY,
    EQUILIBRIA,
    PELLET_SIZE,
    REACTIONS,
    VOIDAGE,
    MethanolKinetics,
)
from pyomo.environ import (
    ConcreteModel,
    Constraint,
    Objective,
    assert_optimal_termination,
    units,
    value,
)
from scipy.optimize import fsolve

from contactor_units import (
    Adsorbate,
    GFSContactor,
    IdealGasProperties,
    ParticleProperties,
    Result,
    get_solver,
    optimize,
    rate,
)

FEED_FLOW = 0.2  # mol/s, to one tube of many
FEED = {"CO2": 0.25, "H2": 0.75, "CO": 0, "CH3OH": 0, "H2O": 0}
TEMPERATURE, PRESSURE = 523.15, 50e5  # K, of both feeds and the coolant; Pa
WALL_COEFFICIENT = 300.0  # W/(m² K)
YIELD = 0.4  # methanol per carbon in the feed
LANGMUIR = {
    "capacity": 7.433,
    "affinity": 1.863e-5,
    "heat": 44.6e3,
    "reference_temperature": 523.15,
}
CATALYST_PRICE = 30.0  # USD a year for each kg, with its share of the tube
REGENERATION_PRICE = 1e-3  # USD for each kg of sorbent that is dried and lifted
SECONDS = 8000 * 3600  # on stream in a year


def build(finite_elements: int = 30) -> ConcreteModel:
    m = ConcreteModel()
    m.fs = fs = FlowsheetBlock(dynamic=False)
    fs.gas = IdealGasProperties(components=list(FEED))
    fs.kinetics = MethanolKinetics(property_package=fs.gas)
    fs.zeolite = ParticleProperties(
        particle_diameter=300e-6,
        particle_density=1200,
        skeletal_density=2200,
        heat_capacity=920,
        adsorbates={"H2O": LANGMUIR["heat"]},
    )
    area = 6 * (1 - VOIDAGE) / PELLET_SIZE
    fs.reactor = reactor = GFSContactor(
        gas_phase_config={"property_package": fs.gas, "reaction_package": fs.kinetics},
        solid_phase_config={"property_package": fs.zeolite},
        packing={"size": PELLET_SIZE, "specific_area": area, "voidage": VOIDAGE},
        adsorbates={"H2O": Adsorbate("langmuir", LANGMUIR, ldf_coefficient=0.1)},
        has_wall_heat_transfer=True,
        finite_elements=finite_elements,
    )
    reactor.wall_coefficient.fix(WALL_COEFFICIENT)
    reactor.wall_temperature.fix(TEMPERATURE)
    feed(reactor.gas_inlet)
    # `design` frees the flow, which starts at what would hold all the water at full capacity.
    reactor.solid_inlet.flow_mass.fix(FEED_FLOW * FEED["CO2"] / LANGMUIR["capacity"])
    reactor.solid_inlet.mass_frac_comp[0, "solid"].fix(1)
    reactor.solid_inlet.mass_frac_comp[0, "H2O"].fix(0)
    reactor.solid_inlet.temperature.fix(TEMPERATURE)
    fs.cost = Objective(
        expr=CATALYST_PRICE * BED_DENSITY * reactor.area * reactor.length
        + REGENERATION_PRICE * SECONDS * reactor.solid_inlet.flow_mass[0]
    )
    return m


def feed(port: Any) -> None:
    port.flow_mol.fix(FEED_FLOW)
    port.temperature.fix(TEMPERATURE)
    port.pressure.fix(PRESSURE)
    for name, fraction in FEED.items():
        port.mole_frac_comp[0, name].fix(fraction)


def methanol_yield(unit: Any) -> Any:
    outlet = unit.outlet if isinstance(unit, PFR) else unit.gas_outlet
    return outlet.flow_mol[0] * outlet.mole_frac_comp[0, "CH3OH"] / (FEED_FLOW * FEED["CO2"])


def initialize(m: ConcreteModel) -> None:
    m.fs.reactor.initialize()


def design(m: ConcreteModel) -> dict[str, Result]:
    reactor = m.fs.reactor
    reactor.solid_inlet.flow_mass.unfix()
    m.fs.duty = Constraint(expr=methanol_yield(reactor) >= YIELD)
    # Left to the default, the sorbent would fill 60 % of the narrow voids between the pellets.
    reactor.activate_limits(flood_fraction=0.7, pressure_drop=1e5, void_fill=0.35)
    return optimize(m)


def equilibrium_yield() -> float:
    """The yield at chemical equilibrium without a sorbent, at the coolant's temperature."""

    def misses(log_extents: Any) -> list[float]:
        extents = dict(zip(REACTIONS, map(math.exp, log_extents), strict=True))
        moles = {
            j: FEED[j] + sum(x * REACTIONS[r].get(j, 0) for r, x in extents.items()) for j in FEED
        }
        bar = {j: PRESSURE / 1e5 * n / sum(moles.values()) for j, n in moles.items()}
        return [
            sum(n * math.log10(bar[j]) for j, n in REACTIONS[name].items()) - a / TEMPERATURE - b
            for name, (a, b) in EQUILIBRIA.items()
        ]

    return math.exp(fsolve(misses, [math.log(0.1 * FEED["CO2"])] * 2)[0]) / FEED["CO2"]


def without_sorbent(diameter: float, length: float) -> ConcreteModel:
    """The tube in plug flow with next to no sorbent, as a GFS contactor and as IDAES's PFR."""
    m = build()
    fs = m.fs
    fs.reactor.diameter.fix(diameter)
    fs.reactor.length.fix(length)
    fs.reactor.gas_mixing_layers.fix(0)
    fs.reactor.solid_inlet.flow_mass.fix(1e-4 * value(fs.reactor.solid_inlet.flow_mass[0]))
    result = rate(fs.reactor)
    fs.pfr = pfr = PFR(
        property_package=fs.gas,
        reaction_package=fs.kinetics,
        has_heat_of_reaction=True,
        has_heat_transfer=True,
        has_pressure_change=True,
        transformation_method="dae.collocation",
        transformation_scheme="LAGRANGE-RADAU",
        finite_elements=20,
        collocation_points=3,
    )
    feed(pfr.inlet)
    pfr.area.fix(math.pi / 4 * diameter**2)
    pfr.deltaP.fix(-result.pressure_drop / length)
    wall = WALL_COEFFICIENT * math.pi * diameter * units.W / units.m / units.K

    @pfr.Constraint(pfr.control_volume.length_domain)
    def cooling(_: Any, x: float) -> Any:
        gas = pfr.control_volume.properties[0, x]
        return pfr.heat_duty[0, x] == wall * (TEMPERATURE * units.K - gas.temperature)

    # From a flat profile the PFR can land on a root with negative flows, so grow it from a stub.
    pfr.length.fix(length / 1000)
    pfr.initialize(solver="pounce", outlvl=WARNING)
    for share in (0.01, 0.1, 1):
        pfr.length.fix(share * length)
        assert_optimal_termination(get_solver().solve(pfr))
    return m


def main() -> tuple[ConcreteModel, ConcreteModel]:
    m = build()
    initialize(m)
    result = design(m)["reactor"]
    m.fs.reactor.report()
    print(*(cost.text for cost in result.limit_costs), *result.warnings, sep="\n")
    print(f"Annual cost of the tube: {value(m.fs.cost):,.0f} USD")
    print(f"Yield: {value(methanol_yield(m.fs.reactor)):.2%}")
    print(f"At equilibrium without a sorbent: {equilibrium_yield():.2%}")
    plain = without_sorbent(result.diameter, result.length)
    ours, stock = (value(methanol_yield(unit)) for unit in (plain.fs.reactor, plain.fs.pfr))
    print(f"The same tube without sorbent: {ours:.3%}; IDAES's PFR: {stock:.3%}")
    return m, plain


if __name__ == "__main__":
    main()
