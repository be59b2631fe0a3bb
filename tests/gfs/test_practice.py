"""What a result says of a GFS contactor that nobody would build."""

import pytest
from fluids.drag import v_terminal

from contactor_units import load_example, size
from contactor_units.cases.runner import Runner

COOLER = load_example("sand_cooler").with_values(
    {"column.diameter": 2.8, "column.length": 2.0, "column.finite_elements": 4}
)
OBJECTIONS = {
    "columns in parallel": {"column.diameter": 9.0},
    "layers of packing deep": {"column.length": 0.05},
    "So shallow a bed": {"column.length": 0.2},
    "in sections": {"column.length": 35.0},
    "blow_out_diameter": {"column.diameter": 2.0},
    "cohesive": {"solids.particle_diameter": 25e-6, "model.slip_velocity": 5.0},
    "block the bed": {"model.holdup": "measured", "model.measured_holdup": 0.4},
    "beyond a fan": {"column.length": 20.0, "model.factors.pressure_drop": 25},
}


@pytest.fixture(scope="module")
def runner():
    return Runner()


@pytest.mark.parametrize("words", OBJECTIONS)
def test_each_objection_is_raised_only_where_it_applies(runner, words):
    assert words not in " ".join(runner.rate(COOLER).warnings)
    assert words in " ".join(runner.rate(COOLER.with_values(OBJECTIONS[words])).warnings)


def test_a_column_wider_than_the_rigs_is_told_of_segregation(runner):
    assert "segregation" in " ".join(runner.rate(COOLER).warnings)
    assert runner.rate(load_example("roes_rig")).warnings == []


def test_the_gas_is_named_once_for_all_models(runner):
    (text,) = [text for text in runner.rate(COOLER).warnings if "gas_viscosity" in text]
    assert "holdup, loading, flooding, pressure drop" in text


def test_a_constant_coefficient_is_flagged_only_where_the_diameter_is_free(runner):
    given = COOLER.with_values({"transfer.heat_transfer_coefficient": 5000})
    free = given.with_values({"column.diameter": None, "column.length": None})
    assert "constant at any flows: heat_transfer_coefficient" in " ".join(size(free).warnings)
    assert "constant at any flows" not in " ".join(runner.rate(given).warnings)


@pytest.mark.parametrize("temperatures", [(300, 870), (870, 300)])
def test_the_particle_that_blows_out_settles_at_the_velocity_of_the_leaving_gas(
    runner, temperatures
):
    keys = ("gas.temperature", "solids.temperature")
    result = runner.rate(COOLER.with_values(dict(zip(keys, temperatures, strict=True))))
    gas = result.streams["gas_outlet"]
    density = gas["pressure"] * 0.028965 / (8.31446 * gas["temperature"])
    viscosity = 1.458e-6 * gas["temperature"] ** 1.5 / (gas["temperature"] + 110.4)  # Sutherland
    settling = v_terminal(result.blow_out_diameter, 2600, density, viscosity)
    assert settling == pytest.approx(2.8 / density / 6.1575, rel=0.08)
