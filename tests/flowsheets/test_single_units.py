"""The sizing scripts, the two operating cases, and the bundled adsorber and cooling tower."""

import math

import pytest
import size_gfs
import size_tbc
import turndown
from fluids.packed_bed import Ergun
from pyomo.environ import value
from pytest import approx

from contactor_units import load_example, size
from tests.flowsheets.checks import (
    assert_below_flooding,
    assert_unit_closed,
    moles,
    scrubbing_coefficient,
)


def so2_removal(unit, t=0):
    return 1 - moles(unit.gas_outlet, "SO2", t) / moles(unit.gas_inlet, "SO2", t)


def test_the_sand_cooler(capsys):
    unit = size_gfs.main().fs.cooler
    assert "Stream Table" in capsys.readouterr().out
    assert unit.solid_outlet.temperature[0].value == approx(373.15)
    assert unit.flood_fraction[0].value == approx(0.7)
    assert_unit_closed(unit, ["air", "solid"])
    assert_below_flooding(unit)


def test_the_scrubber(capsys):
    unit = size_tbc.main().fs.scrubber
    assert "Stream Table" in capsys.readouterr().out
    assert so2_removal(unit) == approx(0.9)
    # With no back-pressure, 90 % takes ln 10 transfer units.
    gas = value(unit.gas_inlet_state[0].flow_vol + unit.gas_state[0, 3].flow_vol) / 2
    volume = value(unit.area * unit.static_bed_height)
    units = sum(scrubbing_coefficient(unit, stage) for stage in unit.stage_set) * volume / gas
    assert units == approx(math.log(10), 1e-3)
    assert_unit_closed(unit, ["SO2", "H2O"])
    assert_below_flooding(unit)


@pytest.fixture(scope="module")
def two_cases():
    return turndown.main()


@pytest.mark.parametrize("case", [turndown.TURNDOWN, turndown.PEAK])
def test_each_case_closes_and_meets_the_duty(two_cases, case):
    unit = two_cases.fs.scrubber
    assert moles(unit.gas_inlet, "SO2", case) == approx(0.002 * turndown.GAS_FLOW[case])
    assert so2_removal(unit, case) >= 0.9 - 1e-8
    assert_unit_closed(unit, ["SO2", "H2O"], t=case)


def test_below_flooding_at_the_peak(two_cases):
    unit = two_cases.fs.scrubber
    assert_below_flooding(unit)
    assert so2_removal(unit, turndown.PEAK) == approx(0.9)


def test_fluidized_at_turndown(two_cases):
    """Even the gas velocity over the margin would lift the dry bed, by an independent Ergun."""
    unit, lifts = two_cases.fs.scrubber, []
    for stage in unit.stage_set:
        gas = unit.gas_entering(turndown.TURNDOWN, stage)
        density, velocity = value(gas.dens_mass), value(gas.flow_vol / unit.area)
        drag = Ergun(0.038, 0.4, velocity / 1.2, density, value(gas.visc_d))
        lifts.append(drag / (0.6 * (170 - density) * 9.80665))
    assert min(lifts) == approx(1, rel=1e-3)


def test_the_bundled_adsorber():
    result = size(load_example("co2_adsorber"))
    assert result.removal["CO2"] == approx(0.9)
    assert result.profile.flood_fraction.max() <= 0.7 + 1e-6
    # 11.7 mol/s release 37 kJ/mol into about 9.2 kW/K of solids and 2.6 kW/K of gas.
    warming = [result[f"{name}_outlet_temperature"] - 313.15 for name in ("solids", "gas")]
    assert (9.04e3 + 15.6 * 39) * warming[0] + 88.3 * 29.3 * warming[1] == approx(11.7 * 37e3, 0.01)


def test_the_bundled_cooling_tower():
    result = size(load_example("cooling_tower"))
    assert result.liquid_outlet_temperature == approx(303.15)
    assert result.profile.flood_fraction.max() <= 0.7 + 1e-6
    latent = result.evaporation * 2.43e6
    sensible = 40 * 1015 * (result.gas_outlet_temperature - 298.15)
    assert latent + sensible == approx(50 * 4180 * 10, rel=0.01)
