import pytest
import sand_reclamation as script
from chemicals import Hfg
from pyomo.environ import value
from pytest import approx

from tests.flowsheets.checks import (
    assert_below_flooding,
    assert_closed,
    assert_no_cheaper_neighbour,
    moles,
)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def m():
    return script.main()


def test_balances_close_with_no_heat_but_the_fuels(m):
    fs = m.fs
    fuel = moles(fs.burner.fuel, "CH4")
    assert_closed(
        [fs.cooler.gas_inlet, fs.burner.fuel, fs.preheater.solid_inlet],
        [fs.preheater.gas_outlet, fs.cooler.solid_outlet],
        added=fuel * script.HEATING_VALUE,
        conserved=["solid", "N2"],
    )
    assert moles(fs.preheater.gas_outlet, "CO2") == approx(fuel, rel=1e-8)


def test_the_heating_value_is_methanes():
    released = Hfg("74-82-8") - Hfg("124-38-9") - 2 * Hfg("7732-18-5")
    assert released == approx(script.HEATING_VALUE, rel=1e-3)


def test_limits_and_duty(m):
    fs = m.fs
    assert_below_flooding(fs.preheater)
    assert_below_flooding(fs.cooler)
    assert fs.cooler.solid_inlet.temperature[0].value == approx(script.BED)
    assert fs.cooler.solid_outlet.temperature[0].value <= script.PRODUCT + 1e-6
    assert fs.preheater.gas_outlet.pressure[0].value == approx(script.ATMOSPHERE)
    assert fs.preheater.gas_outlet.mole_frac_comp[0, "O2"].value >= script.LEAST_OXYGEN
    assert value(fs.firing) < 0.2 * script.SAND_FLOW * 900 * (script.BED - script.AMBIENT)


def test_the_optimum_is_one(m):
    """The last test of the module: it moves the model."""
    decisions = (m.fs.cooler.gas_inlet.flow_mol[0], m.fs.preheater.length)
    assert_no_cheaper_neighbour(m, [(v, factor) for v in decisions for factor in (0.97, 1.03)])
