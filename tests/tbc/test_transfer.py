"""Absorption, stripping and evaporation on stages, against closed forms."""

import math

import pytest
from chemicals.iapws import iapws95_Psat
from pyomo.environ import units
from scipy.optimize import brentq

from contactor_units import Solute, rate, size
from contactor_units.errors import ImpossibleStateError, LimitConflictError
from tests.configurations import CONSTANT_TBC, SCRUBBER, fluid, gases, liquor
from tests.core.constant_properties import GAS_DIFFUSIVITY, LIQUID_DIFFUSIVITY

GAS, LIQUID, AREA, HEIGHT = 170.0, 2200.0, math.pi / 4 * 1.4**2, 0.25
VELOCITY = GAS * 0.029 / 1.2 / AREA
PARTITION = (1.2 / 0.029) / (998 / 0.018)  # molar density of the gas over that of the liquid


def column(solute, stages=3, y=1e-6, x=0.0, temperature=300.0):
    return CONSTANT_TBC.but(
        gas_feed=fluid(GAS, temperature, 1e5, air=1 - y, A=y, B=0.0),
        falling_feed=fluid(LIQUID, temperature, 1e5, H2O=1 - x, A=x),
        options={"stages": stages, "solutes": {"A": solute}},
    ).build()


def kremser(slope, coefficient, stages=3, height=HEIGHT):
    """(y_in − y_out)/(y_in − m x_in), for stages with a Murphree efficiency of 1 − e^−NTU."""
    murphree = 1 - math.exp(-coefficient * height / VELOCITY)
    stripping = slope * GAS / LIQUID
    if stripping == pytest.approx(1):
        return stages * murphree / (stages * murphree + 1)
    growth = (1 + murphree * (stripping - 1)) ** stages
    return (1 - growth) / (1 - stripping * growth)


@pytest.mark.parametrize("stages", [1, 3, 12])
@pytest.mark.parametrize("slope", [0.0, 5.0, LIQUID / GAS, 40.0])
def test_absorber_matches_kremser(stages, slope):
    result = rate(column(Solute(slope, overall_coefficient=12.0), stages))
    assert result.removal["A"] == pytest.approx(kremser(slope, 12.0, stages), rel=1e-5)


@pytest.mark.parametrize(("stages", "slope"), [(1, 40.0), (4, 5.0), (4, 40.0)])
def test_stripper_matches_kremser(stages, slope):
    result = rate(column(Solute(slope, overall_coefficient=6.0), stages, y=0.0, x=1e-7))
    expected = kremser(slope, 6.0, stages) * slope * GAS / LIQUID
    assert result.stripping["A"] == pytest.approx(expected, rel=1e-5)


def test_a_loaded_liquid_absorbs_less():
    result = rate(column(Solute(5.0, overall_coefficient=12.0), x=1e-7))
    assert result.removal["A"] == pytest.approx(0.5 * kremser(5.0, 12.0), rel=1e-5)


def test_a_removal_duty_sets_the_static_bed_height():
    unit = column(Solute(5.0, overall_coefficient=12.0))
    unit.static_bed_height.unfix()
    expected = brentq(lambda height: kremser(5.0, 12.0, 3, height) - 0.9, 0.01, 2)
    assert size(unit, removal={"A": 0.9}).static_bed_height == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow
def test_no_height_beats_the_equilibrium_stages():
    unit = column(Solute(40.0, overall_coefficient=12.0))
    unit.static_bed_height.unfix()
    with pytest.raises(LimitConflictError, match="removal"):
        size(unit, removal={"A": 1.02 * kremser(40.0, math.inf)})


@pytest.mark.parametrize("temperature", [283.15, 298.15, 333.15])
def test_henrys_constant_follows_the_liquids_temperature(temperature):
    solute = Solute(henry_constant=8e5, henry_temperature_coefficient=2900, overall_coefficient=12)
    result = rate(column(solute, stages=1, temperature=temperature))
    henry = 8e5 * math.exp(2900 * (1 / 298.15 - 1 / temperature))
    slope = henry / (1e5 - result.pressure_drop)
    assert result.removal["A"] == pytest.approx(kremser(slope, 12.0, 1), rel=1e-5)


@pytest.mark.parametrize("enhancement", [None, 20.0])
def test_two_films_in_series(enhancement):
    solute = Solute(
        10.0, gas_coefficient=15.0, liquid_coefficient=0.02, enhancement_factor=enhancement
    )
    overall = 1 / (1 / 15 + 10 * PARTITION / ((enhancement or 1) * 0.02))
    assert rate(column(solute)).removal["A"] == pytest.approx(kremser(10.0, overall), rel=1e-5)


def test_ondas_films_are_the_baseline():
    a, d, g = 6 * 0.6 / 0.038, 0.038, 9.80665
    gas, liquid = 1.2 * VELOCITY, LIQUID * 0.018 / AREA
    groups = (liquid / (a * 1e-3)) ** 0.1 * (liquid**2 * a / (998**2 * g)) ** -0.05
    groups *= (liquid**2 / (998 * 0.072 * a)) ** 0.2 * (0.033 / 0.072) ** 0.75
    wetted = a * (1 - math.exp(-1.45 * groups))
    k_liquid = 0.0051 * (liquid / (wetted * 1e-3)) ** (2 / 3) * (a * d) ** 0.4
    k_liquid *= (1e-3 / (998 * LIQUID_DIFFUSIVITY)) ** -0.5 * (1e-3 * g / 998) ** (1 / 3)
    k_gas = 5.23 * a * GAS_DIFFUSIVITY * (gas / (a * 1.81e-5)) ** 0.7 * (a * d) ** -2
    k_gas *= (1.81e-5 / (1.2 * GAS_DIFFUSIVITY)) ** (1 / 3)
    result = rate(column(Solute(10.0)))
    overall = wetted / (1 / k_gas + 10 * PARTITION / k_liquid)
    assert result.removal["A"] == pytest.approx(kremser(10.0, overall), rel=1e-5)
    assert any("baseline" in text for text in result.warnings)


def test_an_equilibrium_hook():
    solute = Solute(
        equilibrium=lambda stage: 5 * stage.liquid.mole_frac_comp["A"], overall_coefficient=12.0
    )
    assert rate(column(solute)).removal["A"] == pytest.approx(kremser(5.0, 12.0), rel=1e-5)


def test_a_rate_hook_in_other_units_gives_stirred_tanks_in_series():
    constant = 24 * units.kmol / units.m**3 / units.minute  # 400 mol/(m³ s)
    solute = Solute(rate=lambda s: constant * s.volume * s.gas_out.mole_frac_comp["A"])
    expected = 1 - (1 + 400 * AREA * HEIGHT / GAS) ** -3
    assert rate(column(solute)).removal["A"] == pytest.approx(expected, rel=1e-5)


def test_a_concentrated_gas_keeps_its_balance_and_its_pinch():
    """With deep beds, one stage is a flash: y = m x in the streams that leave it."""
    streams = rate(column(Solute(5.0, overall_coefficient=500.0), stages=1, y=0.4)).streams
    y, x = (streams[f"{role}_outlet"]["fractions"]["A"] for role in ("gas", "liquid"))
    assert y == pytest.approx(5 * x, rel=1e-6)
    assert 0.6 * GAS * y / (1 - y) + LIQUID * x / (1 - x) == pytest.approx(0.4 * GAS)


def test_sensible_heat_follows_the_same_closed_form():
    unit = CONSTANT_TBC.but(
        gas_feed={"temperature": 340.0},
        options={"solutes": {}, "heat_transfer_coefficient": 9000.0},
    ).build()
    slope = 0.029 * 1000 / (0.018 * 4180)
    expected = 340 - 40 * kremser(slope, 9000 / (1.2 * 1000))
    result = rate(unit)
    assert result.gas_outlet_temperature == pytest.approx(expected, abs=1e-5)
    assert any("evaporation is switched off" in text for text in result.warnings)


def quench(gas, liquid, **options):
    return SCRUBBER.but(
        gas=gases("air", "H2O"),
        falling=liquor(),
        gas_feed=gas,
        falling_feed=liquid,
        options={"solutes": {}, "has_evaporation": True, "evaporation_coefficient": 200.0}
        | options,
    ).build()


def test_hot_gas_leaves_at_its_adiabatic_saturation_temperature():
    """By the psychrometric balance per mole of dry air, with handbook heat capacities."""

    def humidity(kelvin):
        vapour = iapws95_Psat(kelvin)
        return vapour / (1.04e5 - vapour)

    def surplus(kelvin):
        latent = 18.015 * (2501 - 2.37 * (kelvin - 273.15))
        return (29.25 + 34.0 / 19) * (423.15 - kelvin) - (humidity(kelvin) - 1 / 19) * latent

    saturated = brentq(surplus, 290, 360)
    feeds = fluid(150.0, 423.15, air=0.95, H2O=0.05), fluid(2200.0, saturated, H2O=1.0)
    result = rate(quench(*feeds, stages=1))
    assert result.pressure_drop == pytest.approx(1000, abs=150)
    assert result.gas_outlet_temperature == pytest.approx(saturated, abs=0.1)
    assert result.liquid_outlet_temperature == pytest.approx(saturated, abs=0.1)
    evaporated = 142.5 * (humidity(saturated) - 1 / 19) * 0.018015
    assert result.evaporation == pytest.approx(evaporated, rel=0.01)


def test_cold_water_condenses_steam_down_to_saturation():
    result = rate(
        quench(fluid(170.0, 340.0, air=0.8, H2O=0.2), fluid(3000.0, 290.0, H2O=1.0), stages=8)
    )
    outlet = result.streams["gas_outlet"]
    assert outlet["temperature"] == pytest.approx(290.0, abs=0.05)
    y = iapws95_Psat(290.0) / outlet["pressure"]
    assert outlet["fractions"]["H2O"] == pytest.approx(y, rel=3e-3)
    assert result.evaporation == pytest.approx((136 * y / (1 - y) - 34) * 0.018015, rel=1e-3)


def test_a_boiling_liquid_is_refused():
    feeds = fluid(170.0, 400.0, air=0.9, H2O=0.1), fluid(2200.0, 385.0, H2O=1.0)
    with pytest.raises(ImpossibleStateError, match="would boil"):
        rate(quench(*feeds, evaporation_coefficient=0.1))


def test_a_liquid_that_dries_out_is_refused():
    feeds = fluid(100.0, 900.0, air=0.99, H2O=0.01), fluid(20.0, 300.0, H2O=1.0)
    with pytest.raises(ImpossibleStateError, match="runs dry"):
        rate(quench(*feeds, stages=2))


def test_a_supersaturated_gas_draws_a_warning():
    feeds = fluid(170.0, 360.0, air=0.5, H2O=0.5), fluid(4000.0, 285.0, H2O=1.0)
    result = rate(quench(*feeds, stages=1, evaporation_coefficient=10.0))
    outlet = result.streams["gas_outlet"]
    assert outlet["fractions"]["H2O"] * outlet["pressure"] > 1.5 * iapws95_Psat(
        outlet["temperature"]
    )
    assert any("Fog" in text for text in result.warnings)


def test_a_rate_hook_cannot_take_more_than_the_gas_holds():
    with pytest.raises(ImpossibleStateError, match="negative"):
        rate(column(Solute(rate=lambda stage: 0.06 * units.mol / units.s), y=1e-3))
