"""Packages whose enthalpies count from different states."""

import pytest
from idaes.models.properties.modular_properties import GenericParameterBlock
from idaes.models_extra.power_generation.properties import flue_gas_ideal, natural_gas_PR

import contactor_units as cu
from tests.configurations import (
    ADSORBER,
    CONSTANT_TBC,
    REACTOR,
    SCRUBBER,
    fluid,
    gases,
    isomerization,
    liquor,
)
from tests.core.constant_properties import water

GAS = {"N2": 0.83, "CO2": 0.12, "H2O": 0.05}
QUENCH = SCRUBBER.but(
    gas=gases(*GAS),
    falling=liquor(),
    gas_feed=fluid(150.0, 400.0, **GAS),
    falling_feed=fluid(2200.0, 320.0, H2O=1.0),
    options={"solutes": {}, "stages": 2, "has_evaporation": True},
).but(options={"evaporation_coefficient": 10, "heat_transfer_coefficient": 1e4})
SORBER = ADSORBER.but(
    gas_feed={"temperature": 320.0},
    options={"heat_transfer_coefficient": 2e4, "holdup": "measured", "finite_elements": 3},
    fixed={"measured_holdup": 0.005},
).but(options={"adsorbates": {"CO2": cu.Adsorbate("linear", {"henry": 1e-4}, 0.5, 20.0)}})


def with_flue_gas(base):
    feed = base.gas_feed
    flows = {j: y * feed["flow_mol"] for j, y in feed["mole_frac_comp"].items()}
    return base.but(
        gas=lambda: flue_gas_ideal.FlueGasParameterBlock(components=list(flows)),
        gas_feed={"flow_mol": None, "mole_frac_comp": None, "flow_mol_comp": flows},
    )


def with_natural_gas(base):
    names = list(base.gas_feed["mole_frac_comp"])
    options = natural_gas_PR.get_prop(names, ["Vap"], natural_gas_PR.EosType.IDEAL)
    return base.but(gas=lambda: GenericParameterBlock(**options))


@pytest.mark.parametrize(
    ("stock", "base", "key"),
    [
        (with_flue_gas, QUENCH, "liquid_outlet_temperature"),
        (with_natural_gas, QUENCH, "liquid_outlet_temperature"),
        # The flue gas has no enthalpies by component, and adsorption refuses it for that.
        (with_natural_gas, SORBER, "solids_outlet_temperature"),
    ],
)
def test_enthalpies_of_formation_in_the_gas_change_no_temperature(stock, base, key):
    found, expected = cu.rate(stock(base).build()), cu.rate(base.build())
    assert found[key] == pytest.approx(expected[key], abs=0.2)
    assert not any("enthalp" in text for text in found.warnings)
    assert any("different states" in text for text in found.assumptions)
    assert not any("different states" in text for text in expected.assumptions)


def test_a_heat_of_reaction_is_not_counted_twice():
    base = REACTOR.but(
        gas=gases("N2", "CO2"),
        gas_feed={"mole_frac_comp": {"N2": 0.99, "CO2": 0.01}},
        reactions=isomerization(300.0, -80e3, 20e3, reactant="CO2"),
        options={"has_heat_of_reaction": True, "finite_elements": 4},
    )
    found, expected = cu.rate(with_natural_gas(base).build()), cu.rate(base.build())
    assert expected.removal["CO2"] > 0.2
    assert found.gas_outlet_temperature == pytest.approx(expected.gas_outlet_temperature, abs=0.5)


def test_a_solute_in_a_package_of_the_users_cannot_be_checked():
    (text,) = (text for text in cu.rate(CONSTANT_TBC.build()).warnings if "enthalpy of A" in text)
    assert "0.0 kJ/mol" in text


def test_water_that_lacks_its_latent_heat_gets_it():
    """The package counts from liquid water at 25 °C, and our gas from the vapour."""
    solute = cu.Solute(equilibrium_slope=0.0, overall_coefficient=12.0)
    condenser = CONSTANT_TBC.but(
        gas=gases("N2", "H2O"),
        falling=water,
        gas_feed=fluid(170.0, 300.0, 1e5, N2=0.99, H2O=0.01),
        options={"solutes": {"H2O": solute}},
    )
    result = cu.rate(condenser.build())
    released = 1.7 * result.removal["H2O"] * 44.0e3
    rise = result.liquid_outlet_temperature - 300
    assert rise == pytest.approx(released / (2200 * 0.018 * 4180), rel=0.03)
