"""The data for dew points and compressibility, against the `chemicals` package."""

import chemicals
import numpy as np
import pytest
from chemicals.dippr import EQ101
from chemicals.vapor_pressure import Psat_data_Perrys2_8
from pytest import approx

from contactor_units.properties.data import GASES
from contactor_units.properties.substances import SUBSTANCES, compressibility, substance

PURE = [data for data in SUBSTANCES if data is not substance("air")]


@pytest.mark.parametrize("data", PURE, ids=lambda data: data.names[0])
def test_the_constants_are_those_of_chemicals(data):
    found = chemicals.search_chemical(data.names[-1])
    cas = found.CASs
    assert data.molar_mass == approx(found.MW / 1e3, rel=1e-3)
    assert data.critical_temperature == approx(chemicals.Tc(cas), rel=5e-3)
    assert data.critical_pressure == approx(chemicals.Pc(cas), rel=0.02)
    assert data.acentric_factor == approx(chemicals.omega(cas), abs=0.01)
    assert data.condenses == (data.critical_temperature > 200)
    if data.condenses:
        for temperature in data.critical_temperature * np.array([0.55, 0.75, 0.99]):
            pressure = EQ101(temperature, *Psat_data_Perrys2_8.loc[cas, "C1":"C5"])
            assert data.saturation_pressure(temperature) == approx(pressure)
            assert data.dew_point(pressure) == approx(temperature)
        assert data.saturation_pressure(1.01 * data.critical_temperature) == np.inf


def test_every_gas_of_our_own_package_is_known():
    for name, gas in GASES.items():
        assert substance(name).molar_mass == approx(gas.molar_mass, rel=1e-3)
    assert substance("Carbon_Dioxide") is substance("co2") and substance("A") is None


@pytest.mark.parametrize(("temperature", "pressure"), [(400, 1e5), (473, 10e5), (600, 60e5)])
def test_the_compressibility_of_steam_against_iapws(temperature, pressure):
    real = pressure / (461.518 * temperature * chemicals.iapws95_rho(temperature, pressure))
    found = compressibility({substance("H2O"): 1.0}, temperature, pressure)
    assert found == approx(real, abs=0.03)


@pytest.mark.parametrize(("temperature", "pressure"), [(250, 60e5), (300, 200e5), (1100, 60e5)])
def test_the_compressibility_of_air_against_lemmon(temperature, pressure):
    density = chemicals.air.lemmon2000_rho(temperature, pressure)
    found = compressibility({substance("air"): 1.0}, temperature, pressure)
    assert found == approx(pressure / (8.31451 * temperature * density), abs=0.02)
