"""Heat transfer and axial mixing, against closed forms and scipy's boundary value solver."""

import math

import numpy as np
import pytest
from chemicals.air import lemmon2000_air_d2A0_dtau2, lemmon2000_air_R, lemmon2000_air_T_reducing
from chemicals.thermal_conductivity import k_air_lemmon
from chemicals.viscosity import mu_air_lemmon
from scipy.integrate import cumulative_trapezoid

from contactor_units import load_example, rate, size
from tests.configurations import CONSTANT_GFS
from tests.gfs import reference

AREA, CONDUCTANCE, GAS_CAPACITY = math.pi, 4000.0, 96 * 0.029 * 1000
PLUG = {"gas_mixing_layers": 0.0, "solids_mixing_layers": 0.0}
EXCHANGER = CONSTANT_GFS.but(
    options={"finite_elements": None, "heat_transfer_coefficient": CONDUCTANCE}
)


@pytest.fixture(scope="module")
def exchanger():
    """A function that sets one unit at the default mesh to a capacity ratio and some mixing."""
    unit = EXCHANGER.build()

    def prepare(ratio, gas_layers, solids_layers):
        unit.solid_inlet.flow_mass[0].fix(ratio * GAS_CAPACITY / 1000)
        unit.gas_mixing_layers.fix(gas_layers)
        unit.solids_mixing_layers.fix(solids_layers)
        unit.length.unfix()
        return unit

    return prepare


def solids_outlet(ratio, effectiveness):
    return 400 - 100 * effectiveness * min(1, 1 / ratio)


@pytest.mark.parametrize("ratio", [0.25, 0.8, 1.0, 1.25, 4.0])
@pytest.mark.parametrize("effectiveness", [0.3, 0.8, 0.95])
def test_plug_flow_height_matches_effectiveness_ntu(exchanger, ratio, effectiveness):
    units = reference.countercurrent_units(effectiveness, min(ratio, 1 / ratio))
    expected = units * min(ratio, 1) * GAS_CAPACITY / (CONDUCTANCE * AREA)
    duty = solids_outlet(ratio, effectiveness)
    result = size(exchanger(ratio, 0, 0), solids_outlet_temperature=duty)
    assert result.length == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("layers", [(5, 15), (2, 5), (0.3, 40)], ids=str)
@pytest.mark.parametrize(
    ("ratio", "effectiveness"), [(0.25, 0.99), (0.8, 0.5), (1.0, 0.8), (1.0, 0.95), (4.0, 0.9)]
)
def test_height_with_mixing_matches_solve_bvp(exchanger, ratio, effectiveness, layers):
    pace, duty = CONDUCTANCE * AREA / GAS_CAPACITY, solids_outlet(ratio, effectiveness)
    *_, expected = reference.dispersed(
        lambda gas, solids: (pace * (solids - gas), pace / ratio * (gas - solids)),
        (300.0, 400.0),
        [n * 0.015 / 2 for n in layers],
        1.0,
        duty,
    )
    result = size(exchanger(ratio, *layers), solids_outlet_temperature=duty)
    assert result.length == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("ratio", [0.3, 1.0, 3.0])
@pytest.mark.parametrize("layers", [(0, 0), (5, 15)], ids=str)
def test_profiles_are_monotone_at_100_transfer_units(exchanger, ratio, layers):
    unit = exchanger(ratio, *layers)
    unit.length.fix(100 * min(ratio, 1) * GAS_CAPACITY / (CONDUCTANCE * AREA))
    profile = rate(unit).profile
    for name in ("gas_temperature", "solids_temperature"):
        assert np.diff(profile[name]).min() > -1e-4
        assert 300 - 1e-4 < profile[name].min() < profile[name].max() < 400 + 1e-4
    assert (profile.solids_temperature - profile.gas_temperature).min() > -1e-4


def test_the_error_falls_with_the_square_of_the_element_height():
    ratio, length = 0.5, 0.4
    decay = math.exp(-CONDUCTANCE * AREA * length / (ratio * GAS_CAPACITY) * (1 - ratio))
    exact = solids_outlet(ratio, (1 - decay) / (1 - ratio * decay))
    base = EXCHANGER.but(falling_feed={"flow_mass": ratio * GAS_CAPACITY / 1000}, fixed=PLUG)
    coarse, fine = (
        rate(base.but(options={"finite_elements": n}).build()).solids_outlet_temperature - exact
        for n in (8, 16)
    )
    assert coarse / fine == pytest.approx(4, rel=0.1)


def test_the_sand_cooler_matches_solve_bvp_with_variable_properties():
    """The reference has Lemmon's air, the default holdup written out, and a constant pressure."""
    result = size(load_example("sand_cooler"))
    area, grain = math.pi / 4 * result.diameter**2, 400e-6
    gas_flux, solids_flux = 2.8 / area, 10 / 3.6 / area
    kelvin = np.linspace(250, 1000, 751)
    molar = 1.05e5 / (8.314462 * kelvin)
    density = molar * 0.0289586
    viscosity = np.vectorize(mu_air_lemmon)(kelvin, molar)
    conductivity = np.vectorize(k_air_lemmon)(kelvin, molar)
    tau = lemmon2000_air_T_reducing / kelvin
    curvature = np.vectorize(lemmon2000_air_d2A0_dtau2)(tau, 0.0)
    capacity = lemmon2000_air_R / 0.0289586 * (1 - tau**2 * curvature)
    enthalpy = cumulative_trapezoid(capacity, kelvin, initial=0) / 1e3  # kJ/kg
    u, equivalent = gas_flux / density, 6 * 0.14 / (310 + 4 / result.diameter)
    holdup = reference.holdup(u, density, viscosity, solids_flux, grain, 2600, 0.86, equivalent)
    slip = solids_flux / (2600 * holdup) + u / (0.86 - 0.02 - holdup)
    spread = conductivity / (density * capacity)
    film = reference.ranz_marshall_area(slip, density, viscosity, spread, grain, holdup)
    conductance = 0.1 * film * density * capacity

    def gains(gas, solids):
        heat = np.interp(gas, enthalpy, conductance) * (solids - np.interp(gas, enthalpy, kelvin))
        return heat / gas_flux / 1e3, -heat / (solids_flux * 900)

    feeds = np.interp(298.15, kelvin, enthalpy), 873.15
    gas_outlet, _, length = reference.dispersed(gains, feeds, (0.0375, 0.1125), 1.0, 373.15)
    assert result.length == pytest.approx(length, rel=0.01)
    assert result.gas_outlet_temperature == pytest.approx(
        np.interp(gas_outlet, enthalpy, kelvin), abs=1.0
    )


@pytest.mark.parametrize("layers", [0, 5])
def test_wall_cooling_is_a_first_order_decay(layers):
    wall = {"wall_coefficient": 300.0, "wall_temperature": 280.0, "length": 2.0}
    unit = EXCHANGER.but(
        options={"has_wall_heat_transfer": True, "heat_transfer_coefficient": 0.0},
        fixed=wall | {"gas_mixing_layers": layers},
    ).build()
    result = rate(unit)
    units = 300 * math.pi * 2.0 * 2.0 / GAS_CAPACITY
    left = reference.unconverted(units, 2.0 / (layers * 0.0075)) if layers else math.exp(-units)
    assert (result.gas_outlet_temperature - 280) / 20 == pytest.approx(left, rel=1e-3)
    assert result.heat_duty == pytest.approx(-20 * (1 - left) * GAS_CAPACITY, rel=1e-3)
    assert result.solids_outlet_temperature == pytest.approx(400)
