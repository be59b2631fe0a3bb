"""What every unit configuration must do as an IDAES unit. It reads the unit as a user would."""

import io
import os

import pytest
from idaes.core import MaterialFlowBasis, ReactionBlockDataBase, StateBlockData
from idaes.core.scaling import get_scaling_factor, set_scaling_factor
from idaes.core.scaling.arc_constraint_scaler import ArcConstraintScaler
from idaes.core.util import DiagnosticsToolbox
from idaes.core.util.initialization import propagate_state
from idaes.models.unit_models import Feed, Product
from pyomo.contrib.pynumero.asl import AmplInterface
from pyomo.environ import (
    Block,
    ConcreteModel,
    Constraint,
    ConstraintList,
    Expression,
    TransformationFactory,
    Var,
    assert_optimal_termination,
    units,
    value,
)
from pyomo.network import Arc

from contactor_units import get_solver
from tests.configurations import fix_states


def connected(configuration):
    """The unit between stock Feeds and Products. Only the Feeds are fixed."""
    unit = configuration.build(fed=False)
    fs = unit.flowsheet()
    for (role, feed), package in zip(
        configuration.feeds.items(), (fs.gas, fs.falling), strict=True
    ):
        source, sink = Feed(property_package=package), Product(property_package=package)
        fs.add_component(f"{role}_feed", source)
        fs.add_component(f"{role}_product", sink)
        inlet, outlet = unit.component(f"{role}_inlet"), unit.component(f"{role}_outlet")
        fs.add_component(f"{role}_in", Arc(source=source.outlet, destination=inlet))
        fs.add_component(f"{role}_out", Arc(source=outlet, destination=sink.inlet))
        fix_states(source.properties, feed)
        propagate_state(fs.component(f"{role}_in"))
    TransformationFactory("network.expand_arcs").apply_to(fs)
    return unit


def start_neighbours(unit):
    """Give the Feeds, Products and Arcs the values and factors of the unit's own end states."""
    for role in roles(unit):
        for end, name in (("inlet", "feed"), ("outlet", "product")):
            for t, state in unit.flowsheet().component(f"{role}_{name}").properties.items():
                for variable in state.component_objects(Var):
                    source = port_state(unit, role, end, t).component(variable.local_name)
                    for index, data in variable.items():
                        if not data.fixed:
                            data.set_value(source[index].value, skip_validation=True)
                        set_scaling_factor(data, get_scaling_factor(source[index]) or 1.0)
    ArcConstraintScaler().scale_arc_constraints_by_nominal_value(unit.flowsheet())


def roles(unit):
    return ("gas", "solid" if unit.component("solid_inlet") else "liquid")


def port_state(unit, role, end, t=0):
    """The state block behind a port."""
    return unit.component(f"{role}_{end}").temperature[t].parent_block()


def flags(block):
    """Which variables are fixed and at what, their bounds, and what is active."""
    variables = {
        v.name: (v.fixed, v.value if v.fixed else None, v.bounds)
        for v in block.component_data_objects(Var)
    }
    return variables | {c.name: c.active for c in block.component_data_objects((Block, Constraint))}


def values(block):
    return {v.name: v.value for v in block.component_data_objects(Var)}


def initialize(unit):
    """Run the default Initializer, which must leave all flags as it found them."""
    before = flags(unit.model())
    unit.default_initializer().initialize(unit)
    assert flags(unit.model()) == before


def solve(block):
    assert_optimal_termination(get_solver().solve(block))


def feed_changes(unit):
    """Each phase and state variable that `change_feed` can change."""
    return [
        (role, name)
        for role in roles(unit)
        for name, variable in port_state(unit, role, "inlet").define_state_vars().items()
        if "frac" not in name or sum(v.value > 1e-8 for v in variable.values()) > 1
    ]


def change_feed(unit, change, factor):
    """Scale a state variable of a feed. Of fractions, the least changes at the greatest's cost."""
    role, name = change
    for t in unit.flowsheet().time:
        state = port_state(unit, role, "inlet", t)
        variables = [v for v in state.define_state_vars()[name].values() if v.value > 1e-8]
        if "frac" in name:
            least, *_, greatest = sorted(variables, key=value)
            greatest.set_value(greatest.value - (factor - 1) * least.value)
            variables = [least]
        for variable in variables:
            variable.set_value(factor * variable.value, skip_validation=True)


def outputs(unit):
    """What leaves the unit and how it runs, each with the size against which it is compared."""
    found = {}
    for t in unit.flowsheet().time:
        fed = _totals([port_state(unit, role, "inlet", t) for role in roles(unit)])
        for role in roles(unit):
            state = port_state(unit, role, "outlet", t)
            found[f"{role} temperature at {t}"] = (value(state.temperature),) * 2
            for j, flow in component_flows(state).items():
                size = max(flow, fed[j], 1e-6 * sum(fed.values()))
                found[f"{j} in the {role} at {t}"] = flow, size
        for name in ("flood_fraction", "pressure_drop"):
            found[f"{name} at {t}"] = (unit.component(name)[t].value,) * 2
    return found | {"length": (unit.length.value,) * 2}


def mismatch(found, expected):
    """The output that differs most, if by more than 1e-6; else an empty text."""
    errors = {key: abs(found[key][0] - x) / size for key, (x, size) in expected.items()}
    key = max(errors, key=errors.get)
    return "" if errors[key] <= 1e-6 else f"{key} is off by {errors[key]:.2g}"


def in_si(quantity, unit):
    return value(units.convert(quantity, unit))


def component_flows(state):
    """In mol/s, or in kg/s for a component of no molar mass."""
    flows = {}
    for phase, j in state.phase_component_set:
        flow = state.get_material_flow_terms(phase, j)
        if state.get_material_flow_basis() == MaterialFlowBasis.molar:
            flows[j] = in_si(flow, units.mol / units.s)
        elif j == "solid":
            flows[j] = in_si(flow, units.kg / units.s)
        else:
            masses = state.params.component("mw_comp")
            mass = state.mw_comp[j] if masses is None else masses[j]
            flows[j] = in_si(flow / mass, units.mol / units.s)
    return flows


def enthalpy_flow(state):
    return sum(in_si(state.get_enthalpy_flow_terms(p), units.W) for p in state.params.phase_list)


def assert_balances_close(unit, t=0):
    """Each component and the energy, to 1e-8. The extent of a reaction is read off one reactant."""
    feeds, products = (
        [port_state(unit, r, end, t) for r in roles(unit)] for end in ("inlet", "outlet")
    )
    fed, left = _totals(feeds), _totals(products)
    formed, heat = dict.fromkeys(fed, 0.0), 0.0
    if (package := unit.flowsheet().component("reactions")) is not None:
        numbers = {j: n for (_, _, j), n in package.rate_reaction_stoichiometry.items() if n}
        key = min(numbers, key=numbers.get)
        extent = (left[key] - fed[key]) / numbers[key]
        assert extent > 1e-3 * fed[key]
        formed |= {j: n * extent for j, n in numbers.items()}
        blocks = unit.component("gas_reactions") or unit.solid_reactions
        heat -= extent * in_si(blocks[t, 0.0].dh_rxn["R1"], units.J / units.mol)
    for j in fed:
        floor = 1e-14 * sum(fed.values())
        assert left[j] == pytest.approx(fed[j] + formed[j], rel=1e-8, abs=floor), j
    if unit.component("heat_duty") is not None:
        heat += value(unit.heat_duty[t])
    terms = [*map(enthalpy_flow, feeds), heat, *(-enthalpy_flow(state) for state in products)]
    assert abs(sum(terms)) < 1e-8 * max(map(abs, terms))


def _totals(states):
    totals = {}
    for state in states:
        for j, flow in component_flows(state).items():
            totals[j] = totals.get(j, 0.0) + flow
    return totals


def require_pynumero():
    if not AmplInterface.available():
        reason = "the numerical diagnostics need PyNumero's library, libpynumero_ASL"
        (pytest.fail if os.environ.get("CONTACTOR_REQUIRE_PYNUMERO") else pytest.skip)(reason)


def unexcused_evaluation_errors(model, excused):
    """The potential evaluation errors, less those that the named parts of a package have alone."""
    parts = [
        part
        for part in model.component_data_objects((Constraint, Expression))
        if part.parent_component().local_name in excused
        and isinstance(part.parent_block(), StateBlockData | ReactionBlockDataBase)
    ]
    names = {part.name for part in parts}
    # A package's Expression is blamed on whichever constraint uses it, so try it on its own.
    alone = ConcreteModel()
    alone.parts = ConstraintList(
        rule=[part.expr == 0 for part in parts if part.ctype is Expression]
    )
    theirs = {problem for _, problem in _evaluation_errors(alone)}
    found = _evaluation_errors(model)
    return [name for name, problem in found if name not in names and problem not in theirs]


def _evaluation_errors(model):
    text = io.StringIO()
    DiagnosticsToolbox(model).display_potential_evaluation_errors(text)
    lines = text.getvalue().splitlines()
    return [line.strip().split(": Potential ") for line in lines if ": Potential " in line]
