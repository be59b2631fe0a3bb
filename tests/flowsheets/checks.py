"""What every flowsheet must satisfy, read from its ports and profiles."""

import math

from pyomo.environ import value
from pytest import approx

from contactor_units import optimize

SLACK = 1e-6


def state(port, t=0):
    return port.temperature[t].parent_block()


def enthalpy(port, t=0):
    here = state(port, t)
    return value(here.get_enthalpy_flow_terms(here.params.phase_list.first()))


def mass(port, name=None, t=0):
    flows = state(port, t).flow_mass_comp
    return sum(value(flow) for j, flow in flows.items() if name in (None, j))


def moles(port, name, t=0):
    return value(port.flow_mol[t] * port.mole_frac_comp[t, name])


def scrubbing_coefficient(unit, stage, slope=0.0):
    """The scripts' 12 1/s at 3.5 m/s and 30 kg/(m² s), scaled as Onda's two films in series."""
    ends = (unit.gas_entering(0, stage), unit.gas_state[0, stage])
    gas, liquid, a, g = ends[0], unit.liquid_state[0, stage], 6 * 0.6 / 0.038, 9.80665
    density, viscosity, tension = map(value, (liquid.dens_mass, liquid.visc_d, liquid.surf_tens))
    kinematic, diffusivity = value(gas.visc_d / gas.dens_mass), value(gas.diffus_comp["SO2"])
    schmidt = viscosity / density / value(liquid.diffus_comp["SO2"])

    def overall(velocity, flux):
        groups = (flux / (a * viscosity)) ** 0.1 * (flux**2 * a / (density**2 * g)) ** -0.05
        groups *= (flux**2 / (density * tension * a)) ** 0.2 * (0.033 / tension) ** 0.75
        wetted = a * (1 - math.exp(-1.45 * groups))
        k_gas = 5.23 * a * diffusivity * (velocity / (a * kinematic)) ** 0.7 / 3.6**2
        k_gas *= (kinematic / diffusivity) ** (1 / 3)
        k_liquid = 0.0051 * (flux / (wetted * viscosity)) ** (2 / 3) * schmidt**-0.5 * 3.6**0.4
        k_liquid *= (viscosity * g / density) ** (1 / 3)
        return wetted / (1 / k_gas + slope * value(gas.dens_mol / liquid.dens_mol) / k_liquid)

    velocity = value(sum(end.flow_vol for end in ends) / 2 / unit.area)
    return 12 * overall(velocity, value(liquid.flow_mass / unit.area)) / overall(3.5, 30)


def assert_closed(feeds, products, added=0, conserved=(), t=0):
    """Mass, each conserved component and energy, with `added` watts of heat and work."""
    for name in (None, *conserved):
        entering, leaving = (sum(mass(p, name, t) for p in ports) for ports in (feeds, products))
        assert entering > 0
        assert leaving == approx(entering, rel=1e-8, abs=0), name
    terms = [*(enthalpy(p, t) for p in feeds), *(-enthalpy(p, t) for p in products), value(added)]
    assert abs(sum(terms)) < 1e-8 * max(map(abs, terms))


def assert_unit_closed(unit, conserved=(), t=0):
    falling = "solid" if hasattr(unit, "solid_inlet") else "liquid"
    ends = [[unit.component(f"{r}_{end}") for r in ("gas", falling)] for end in ("inlet", "outlet")]
    assert_closed(*ends, conserved=conserved, t=t)


def assert_below_flooding(unit, limit=0.7):
    """At every height or stage of every case, with the gas velocity taken from the states."""
    is_staged = hasattr(unit, "stage_set")
    for (t, place), flooding in unit.velocity_flooding.items():
        gas = unit.gas_entering(t, place) if is_staged else unit.gas_state[t, place]
        assert 0 < value(gas.flow_vol / unit.area / flooding) <= limit + SLACK


def assert_no_cheaper_neighbour(m, moves):
    """Hold a decision at a multiple of its optimum, and optimize the rest again."""
    best = value(m.fs.cost)
    for variable, factor in moves:
        variable.fix(factor * variable.value)
        optimize(m)
        variable.unfix()
        assert value(m.fs.cost) > best * (1 + 1e-7), variable.name
        variable.set_value(variable.value / factor)
