"""Costs against a calculation by hand, with the vessel equations of IDAES's SSLW package."""

import math

import pytest
from idaes.core import UnitModelCostingBlock
from idaes.models.costing.SSLW import SSLWCosting, SSLWCostingData, VesselMaterial
from pyomo.environ import units, value
from pyomo.util.check_units import assert_units_consistent

from contactor_units import ContactorCosting, rate, size
from tests import harness
from tests.configurations import CONSTANT_GFS, CONSTANT_TBC, SAND

INFLATION = 603.1 / 500  # the plant cost index of 2018, over the equations' own
PER_WATT = 0.08 * 8000 / 1e3
GRAVITY = 9.80665
GFS_ENDS = 0.8 + 1.67 * 2  # m; the assumed end zones at a diameter of 2 m


def vessel(diameter, length, thickness=0.0127, factor=1.0, density=0.284):
    d, h, t = (x / 0.0254 for x in (diameter, length, thickness))
    pounds = math.log(math.pi * (d + t) * (h + 0.8 * d) * t * density)
    shell = math.exp(7.0132 + 0.18255 * pounds + 0.02297 * pounds**2)
    return INFLATION * (factor * shell + 361.8 * (d / 12) ** 0.7396 * (h / 12) ** 0.70684)


def costed(configuration, **arguments):
    return add_costing(configuration.build(), **arguments)


def add_costing(unit, **arguments):
    fs = unit.flowsheet()
    fs.costing = ContactorCosting()
    unit.costing = UnitModelCostingBlock(
        flowsheet_costing_block=fs.costing, costing_method_arguments=arguments
    )
    return unit


def test_gfs_costs():
    result = rate(costed(CONSTANT_GFS.but(fixed={"length": 4.0})))
    assert result.overall_height == pytest.approx(4 + GFS_ENDS)
    capital = {"packing": 1500 * math.pi * 4, "grids": 600 * math.pi}
    capital["vessel"] = vessel(2, 4 + GFS_ENDS)
    expected = {name: 0.15 * cost for name, cost in capital.items()} | {
        "blower": 96 * 0.029 / 1.2 * result.pressure_drop / 0.7 * PER_WATT,
        "solids_lift": 2.8 * GRAVITY * (4 + GFS_ENDS) / 0.5 * PER_WATT,
    }
    assert result.cost_breakdown == pytest.approx(expected)
    assert result.capital_cost == pytest.approx(sum(capital.values()))
    assert result.annual_cost == pytest.approx(sum(expected.values()))
    assert not any("SSLW" in text for text in result.warnings)


@pytest.mark.parametrize("capacity", [0.05, 0.107])
def test_tbc_costs_count_every_stage_and_follow_the_prices(capacity):
    zones = {"sump": 0.3, "gas_inlet": 0.4, "spray": 0.2, "demister": 0.5}
    base = CONSTANT_TBC.but(options={"end_zones": zones}, fixed={"demister_capacity": capacity})
    unit = costed(base)
    unit.flowsheet().costing.electricity_price.fix(0.16)
    result = rate(unit)
    area, gas, liquid = math.pi / 4 * 1.4**2, 170 * 0.029 / 1.2, 2200 * 0.018
    mesh = gas / (capacity * math.sqrt(998 / 1.2 - 1))
    assert result.demister_diameter == pytest.approx(math.sqrt(4 / math.pi * mesh), rel=1e-4)
    top, height = max(result.demister_diameter, 1.4), result.length + 1.4
    expected = {
        "vessel": 0.15 * vessel((1.4 * (height - 0.5) + top * 0.5) / height, height),
        "packing": 0.15 * 1500 * 3 * area * 0.25,
        "grids": 0.15 * 600 * 3 * area,
        "demister": 0.15 * 600 * max(mesh, area),
        "blower": gas * result.pressure_drop / 0.7 * 2 * PER_WATT,
        "pump": liquid * (GRAVITY * (result.length + 0.6) + 50e3 / 998) / 0.7 * 2 * PER_WATT,
    }
    assert result.cost_breakdown == pytest.approx(expected, rel=1e-4)
    assert any("outside its range: overall_height" in text for text in result.warnings)


@pytest.mark.parametrize("base", [CONSTANT_GFS, CONSTANT_TBC], ids=["gfs", "tbc"])
@pytest.mark.parametrize("has_power", [True, False])
def test_flowsheet_costing_initializes_a_block_added_after_the_solve(base, has_power):
    expected = rate(costed(base, has_blower=has_power, has_lift=has_power))
    unit = base.build()
    unit.initialize()
    add_costing(unit, has_blower=has_power, has_lift=has_power)
    unit.flowsheet().costing.cost_process()
    copy = unit.model().clone()
    totals = copy.fs.costing
    totals.initialize()
    running = expected.annual_cost - 0.15 * expected.capital_cost
    assert totals.aggregate_capital_cost.value == pytest.approx(expected.capital_cost)
    assert totals.aggregate_variable_operating_cost.value == pytest.approx(running, abs=1e-4)
    assert copy.fs.unit.costing.annual_cost.value == pytest.approx(expected.annual_cost)


def test_shell_material_and_switches():
    steel = VesselMaterial.StainlessSteel316
    unit = costed(
        CONSTANT_GFS, shell_thickness=0.02, material_type=steel, has_blower=False, has_lift=False
    )
    parts = rate(unit).cost_breakdown
    assert set(parts) == {"vessel", "packing", "grids"}
    assert parts["vessel"] == pytest.approx(0.15 * vessel(2, 0.4 + GFS_ENDS, 0.02, 2.1, 0.276))
    assert_units_consistent(unit.model())


def test_a_shell_too_thin_for_its_pressure_draws_a_warning():
    result = rate(costed(CONSTANT_GFS.but(gas_feed={"pressure": 50e5})))
    assert any("asks for about 49 mm" in text for text in result.warnings)


def test_power_is_the_mean_over_the_operating_cases():
    unit = costed(CONSTANT_GFS.but(times=(0, 1), falling_feed={"flow_mass": [2.0, 4.0]}))
    lift = rate(unit).cost_breakdown["solids_lift"]
    assert lift == pytest.approx(3.0 * GRAVITY * (0.4 + GFS_ENDS) / 0.5 * PER_WATT)


def test_a_column_of_many_operating_cases_is_costed_for_the_greatest():
    flows = [150.0 + 5 * k for k in range(16)]
    cases = CONSTANT_TBC.but(times=range(16), gas_feed={"flow_mol": flows}, options={"stages": 1})
    parts = rate(costed(cases)).cost_breakdown
    mesh = 225 * 0.029 / 1.2 / (0.107 * math.sqrt(998 / 1.2 - 1))
    assert parts["demister"] == pytest.approx(0.15 * 600 * mesh, rel=1e-3)


def test_the_flowsheet_adds_up_the_units_costs():
    unit = costed(CONSTANT_GFS)
    totals = unit.flowsheet().costing
    totals.cost_process()
    result = rate(unit)
    harness.solve(unit.model())
    running = result.cost_breakdown["blower"] + result.cost_breakdown["solids_lift"]
    assert value(totals.aggregate_capital_cost) == pytest.approx(result.capital_cost)
    assert value(totals.aggregate_variable_operating_cost) == pytest.approx(running)


@pytest.mark.parametrize("base", [CONSTANT_GFS, CONSTANT_TBC], ids=["gfs", "tbc"])
def test_the_stock_sslw_method_finds_diameter_and_length(base):
    unit = base.build()
    fs = unit.flowsheet()
    fs.costing = SSLWCosting()
    unit.costing = UnitModelCostingBlock(
        flowsheet_costing_block=fs.costing, costing_method=SSLWCostingData.cost_vertical_vessel
    )
    harness.initialize(unit)
    expected = vessel(unit.diameter.value, unit.length.value, 1.25 * 0.0254)
    assert harness.in_si(unit.costing.capital_cost, units.USD_2018) == pytest.approx(expected)


def test_the_cheapest_design_beats_its_neighbours():
    unit = costed(SAND.but(fixed={"diameter": None, "length": None}))
    unit.flowsheet().costing.electricity_price.fix(2.0)  # dear enough to widen the column
    best = size(unit, "cost", solids_outlet_temperature=500.0)
    assert "flood_fraction" not in best.active_limits
    for factor in (0.95, 1.05):
        unit.diameter.fix(factor * best.diameter)
        assert size(unit, "cost").annual_cost > best.annual_cost
