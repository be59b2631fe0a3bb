"""A runner reuses its flowsheet, and that must never show in a result."""

import pytest

from contactor_units import load_example, rate, size
from contactor_units.cases.runner import Runner
from contactor_units.errors import FloodingError

KEYS = ("diameter", "length", "flood_fraction", "pressure_drop", "gas_outlet_temperature")


def assert_same(warm, cold):
    assert [warm[key] for key in KEYS] == pytest.approx([cold[key] for key in KEYS], rel=1e-6)
    assert (warm.active_limits, warm.warnings) == (cold.active_limits, cold.warnings)


@pytest.mark.slow
def test_warm_sizing_equals_cold_as_the_active_limits_change():
    base, runner = load_example("so2_scrubber"), Runner()
    for changes in (
        {},
        {"gas.flow": 60.0},
        {"limits.pressure_drop": 2000.0},
        {"limits.headroom": 0.4},
        {},
        {"column.stages": 2},
        {"column.length": 1.5},
        {"model.gas_holdup": "soundarajan"},
    ):
        case = base.with_values(changes)
        assert_same(runner.size(case), size(case))


def test_a_key_that_is_taken_out_goes_back_to_its_default():
    base, runner = load_example("bensebia_rig"), Runner()
    runner.rate(base.with_values({"model.factors.liquid_holdup": 1.5}))
    assert_same(runner.rate(base), rate(base))


def test_a_runner_goes_on_after_a_flooded_case():
    base, runner = load_example("bensebia_rig"), Runner()
    runner.rate(base)
    with pytest.raises(FloodingError):
        runner.rate(base.with_values({"gas.velocity": 9.0}))
    case = base.with_values({"gas.velocity": 2.5})
    assert_same(runner.rate(case), rate(case))


def test_costs_follow_each_rating():
    base, runner = load_example("bensebia_rig"), Runner()
    cheap, dear = (runner.rate(base.with_values({"cost.packing_price": p})) for p in (1e3, 3e3))
    assert dear.cost_breakdown["packing"] == pytest.approx(3 * cheap.cost_breakdown["packing"])
    assert dear.annual_cost == pytest.approx(sum(dear.cost_breakdown.values()))


def test_a_rating_ignores_limits_but_warns_of_those_passed():
    base = load_example("bensebia_rig")
    limited = rate(base.with_values({"limits.pressure_drop": 500.0}))
    assert limited.pressure_drop == pytest.approx(rate(base).pressure_drop)
    assert any("above the limit pressure_drop = 0.5 kPa" in text for text in limited.warnings)


def test_all_three_flow_bases_give_the_same_feed():
    base = load_example("bensebia_rig")
    volume = 3.0 * 3.141592653589793 / 4 * 0.12**2
    moles = 101325 * volume / (8.314462618 * 293.15)
    for flow in (f"{volume} m^3/s", f"{moles} mol/s", f"{moles * 0.02896} kg/s"):
        assert rate(base.with_values({"gas.flow": flow})).velocity_gas == pytest.approx(3, rel=1e-3)


def test_removal_from_the_liquid_sizes_a_stripper():
    stripper = load_example("so2_scrubber").with_values(
        {
            "gas.composition.SO2": 0.0,
            "liquid.composition.SO2": 1e-4,
            "transfer.equilibrium_slope": 100.0,
            "duty.removal.SO2": 0.95,
        }
    )
    result = size(stripper)
    assert result.removal["SO2"] == result.stripping["SO2"] == pytest.approx(0.95)
    assert "removal" in result.active_limits
