import math

import co2_adsorber_loop as script
import pytest
from pyomo.environ import value
from pytest import approx

from tests.flowsheets.checks import (
    assert_below_flooding,
    assert_closed,
    assert_no_cheaper_neighbour,
    mass,
    moles,
)

pytestmark = pytest.mark.slow


def sips(bar, kelvin):
    """As published, in mol/kg."""
    x = kelvin / 298.15 - 1
    term = (1.129e-4 * math.exp(28389 / (8.314462618 * kelvin)) * bar) ** (0.42456 + 0.72378 * x)
    return 7.268 * math.exp(-0.61684 * x) * term / (1 + term)


def loading(port):
    return mass(port, "CO2") / 44.0095e-3 / mass(port, "solid")


@pytest.fixture(scope="module")
def m():
    return script.main()


def test_balances_close(m):
    fs = m.fs
    assert_closed(
        [fs.adsorber.gas_inlet, fs.heater.inlet, fs.hopper.makeup],
        [fs.adsorber.gas_outlet, fs.regenerator.gas_outlet, fs.screen.fines],
        added=fs.heater.heat_duty[0] + fs.cooler.heat_duty[0],
        conserved=["N2", "CO2", "solid"],
    )


def test_limits_and_duty(m):
    fs = m.fs
    assert_below_flooding(fs.adsorber)
    assert_below_flooding(fs.regenerator)
    assert moles(fs.adsorber.gas_outlet, "CO2") == approx(0.1 * 13, rel=1e-6)
    assert value(fs.captured) == approx(0.9 * 13 * 44.0095e-3, rel=1e-3)  # the fines take a trace


def test_the_loadings_stay_within_the_isotherm(m):
    rich, lean = m.fs.adsorber.solid_outlet, m.fs.regenerator.solid_outlet
    assert sips(1.05, lean.temperature[0].value) < loading(lean) < loading(rich)
    assert loading(rich) < sips(0.13 * 1.05, rich.temperature[0].value)
    uptake = m.fs.adsorber.adsorption["CO2"]
    surface = uptake.surface_pressure[0, 0.5].value
    kelvin = m.fs.adsorber.solid_state[0, 0.5].temperature.value
    assert value(uptake.chord[0, 0.5]) * surface == approx(sips(surface / 1e5, kelvin), rel=1e-6)


def test_the_optimum_is_one(m):
    """The last test of the module: it moves the model."""
    decisions = (m.fs.hopper.makeup.flow_mass[0], m.fs.heater.inlet.flow_mol[0])
    assert_no_cheaper_neighbour(m, [(v, factor) for v in decisions for factor in (0.97, 1.03)])
