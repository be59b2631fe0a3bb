"""A gas that condenses, or is far from ideal, is named on both units and with any package."""

import re

import numpy as np
import pytest
from chemicals import iapws95_Tsat

from contactor_units import load_example, rate
from contactor_units.core.gas_checks import GasPath, dew_warnings, nonideal_warnings
from tests.configurations import CONFIGURATIONS

COOLER = {"column.diameter": 2.5, "column.length": 1.0, "column.finite_elements": 4}
TOWER = {"column.diameter": 4.0, "column.static_bed_height": 0.2}
HOT_WET_GAS = {
    "gas.temperature": "300 degC",
    "gas.composition": {"N2": 0.8, "H2O": 0.2},
    "solids.temperature": "10 degC",
}


def said(example, values, words):
    warnings = rate(load_example(example).with_values(values)).warnings
    return [text for text in warnings if words in text]


def path(temperature, pressure, is_molar=True, **flows):
    flows = {name: np.array([flow]) for name, flow in flows.items()}
    return GasPath(np.array([temperature]), np.array([pressure]), flows, is_molar, ["here"])


def test_water_that_condenses_from_cooled_gas():
    (text,) = said("sand_cooler", COOLER | HOT_WET_GAS | {"solids.flow": "30 kg/s"}, "dew point")
    assert "below its dew point at its outlet" in text
    dew_point = float(re.search(r"H2O condenses below ([\d.]+) °C", text)[1])
    assert dew_point == pytest.approx(iapws95_Tsat(0.2 * 1.05e5) - 273.15, abs=0.5)


def test_cold_solids_and_a_cold_wall_gather_dew_from_gas_that_stays_warm():
    (text,) = said("sand_cooler", COOLER | HOT_WET_GAS | {"solids.flow": "1 kg/s"}, "dew point")
    assert "on the solids, at 10 °C" in text
    warm = COOLER | HOT_WET_GAS | {"solids.temperature": "70 degC"}
    assert said("sand_cooler", warm, "dew point") == []
    wall = {"transfer.wall_coefficient": 20, "transfer.wall_temperature": "30 degC"}
    assert "on the wall" in said("sand_cooler", warm | wall, "dew point")[0]


def test_a_feed_below_its_dew_point_though_the_bed_warms_it():
    feed = {"gas.composition": {"N2": 0.7, "CH3OH": 0.3}}
    (text,) = said("sand_cooler", COOLER | feed, "dew point")
    assert "in its feed" in text and "CH3OH" in text


def test_a_turbulent_bed_with_and_without_evaporation():
    assert said("so2_scrubber", TOWER, "dew point") == []
    chilled = TOWER | {"liquid.temperature": "10 degC"}
    assert any("H2O condenses" in text for text in said("so2_scrubber", chilled, "dew point"))
    steam = {"gas.temperature": "85 degC", "gas.composition": {"air": 0.5, "H2O": 0.5}}
    fog = TOWER | steam | {"liquid.temperature": "5 degC", "liquid.flow": "300 kg/s"}
    assert len(said("cooling_tower", fog, "dew point")) == 1


def test_a_stock_package():
    cold = {"temperature": 280.0, "flow_mass": 30.0}
    unit = CONFIGURATIONS["gfs_stock_flue_gas"].but(falling_feed=cold).build()
    assert any("H2O condenses" in text for text in rate(unit).warnings)


@pytest.mark.parametrize(
    ("gas", "condenses"),
    [
        (path(293.15, 1e5, air=1 - 0.02339, H2O=0.02339), None),  # saturated, by IAPWS
        (path(293.15, 30e5, air=0.998, H2O=0.002), "H2O"),
        (path(283.15, 50e5, CO2=1.0), "CO2"),  # its vapour pressure is 45 bar
        (path(313.15, 90e5, CO2=1.0), None),  # supercritical
        (path(293.15, 10e5, NH3=0.95, N2=0.05), "NH3"),  # 8.6 bar
        (path(293.15, 1e5, unknown=0.9, toluene=0.1), "toluene"),  # 2.9 kPa
        (path(293.15, 1e5, N2=0.886, water=0.014, methanol=0.1), "methanol"),  # only together
        (path(293.15, 1e5, is_molar=False, air=0.98, H2O=0.02), "H2O"),  # 3.2 mol %
        (path(293.15, 1e5, is_molar=False, unknown=0.98, H2O=0.02), None),
    ],
)
def test_other_condensables(gas, condenses):
    found = list(dew_warnings(gas, {}))
    assert [f"{condenses} condenses" in text for text in found] == [True] * bool(condenses)


@pytest.mark.parametrize(
    ("composition", "bar", "is_far"),
    [({"CO2": 1.0}, 50, True), ({"CH4": 1.0}, 60, True), ({"N2": 1.0}, 60, False)],
)
def test_a_gas_far_from_ideal_in_a_gfs_contactor(composition, bar, is_far):
    gas = {"gas.composition": composition, "gas.pressure": bar * 1e5, "gas.temperature": 313.15}
    assert len(said("sand_cooler", COOLER | gas, "far from ideal")) == is_far


def test_a_gas_far_from_ideal_in_a_turbulent_bed():
    gas = {"gas.composition": {"CO2": 0.998, "SO2": 0.002}, "gas.pressure": 30e5}
    (text,) = said("so2_scrubber", TOWER | gas | {"column.diameter": 2.4}, "far from ideal")
    assert "about 0.8" in text


def test_a_package_with_its_own_equation_of_state_needs_no_warning():
    steam = path(600.0, 60e5, H2O=1.0)
    assert len(list(nonideal_warnings(steam, lambda _: 21.67))) == 1  # as an ideal gas
    assert list(nonideal_warnings(steam, lambda _: 24.4)) == []
