"""`simulate` and IDAES's own habits, with what users build around a dynamic unit."""

import pickle

import pytest
from idaes.models.unit_models import Heater
from matplotlib import pyplot
from pyomo.environ import Constraint, Objective, TransformationFactory, value
from pyomo.network import Arc

from contactor_units import optimize, rate, simulate, size
from contactor_units.core import stepping
from contactor_units.errors import FloodingError, InputError, LimitConflictError, NotFluidizedError
from contactor_units.reporting import plot_trajectory
from tests import harness
from tests.configurations import SAND, fix_states, gases
from tests.plain_solvers import PLAIN_SOLVERS
from tests.simulation.runs import COOLER, WASHER, in_time, scale_flow

BOTH = pytest.mark.parametrize("configuration", [COOLER, WASHER], ids=["gfs", "tbc"])


def run(unit, *arguments, **options):
    return simulate(unit.model(), *arguments, progress=False, **options)


@pytest.mark.parametrize(
    ("configuration", "factor", "error", "words"),
    [
        (COOLER, 4.0, FloodingError, r"flooded: at .* of the bed height at 40 s"),
        (WASHER, 2.5, FloodingError, "flooded: on stage . at 4 s"),
        (WASHER, 0.2, NotFluidizedError, "not fluidized: .* at 4 s"),
        (
            WASHER.but(fixed={"length": None, "headroom": 0.02}),
            1.4,
            FloodingError,
            "next grid: on stage . at 4 s",
        ),
    ],
)
@pytest.mark.slow
def test_a_run_that_ends_says_when_and_where_and_keeps_its_rows(
    configuration, factor, error, words
):
    unit = configuration.build()
    times = list(unit.flowsheet().time)
    scale_flow(unit, "gas", factor, start=times[1])
    with pytest.raises(error, match=words) as caught:
        run(unit)
    table = pickle.loads(pickle.dumps(caught.value)).trajectory
    assert list(table.index) == times[:2]
    assert table["fs.unit.flood_fraction"].tolist() == [unit.flood_fraction[t]() for t in times[:2]]
    before = harness.values(unit)
    with pytest.raises(error, match=words):
        unit.initialize()
    assert harness.values(unit) == before


@BOTH
@pytest.mark.slow
def test_what_is_left_free_is_named(configuration):
    unit = configuration.build()
    t = unit.flowsheet().time.at(3)
    unit.gas_inlet.temperature[t].unfix()
    with pytest.raises(InputError, match=rf"at {t:g} s\. Fix .*gas_inlet_state\[{t}\].temperature"):
        run(unit)
    unit.gas_inlet.temperature[t].fix()
    unit.length.unfix()
    with pytest.raises(InputError, match=r"Fix fs\.unit\.length\."):
        run(unit)
    unit.length.fix()
    unit.flowsheet().unfix_initial_conditions()
    with pytest.raises(InputError, match="fix_initial_conditions"):
        run(unit)
    with pytest.raises(InputError, match="fix_initial_conditions"):
        size(unit)


def test_wrong_requests_are_refused():
    with pytest.raises(InputError, match="steady flowsheet"):
        run(SAND.build())
    unit = COOLER.but(run=(60, 0)).build()
    for call in (unit.initialize, lambda: run(unit)):
        with pytest.raises(InputError, match="must first be discretized"):
            call()
    with pytest.raises(InputError, match="Did you mean 'cold'"):
        run(unit, "colt")
    with pytest.raises(InputError, match="is in K"):
        run(unit, "cold", start_temperature=20)
    clone = unit.model().clone()
    with pytest.raises(InputError, match="is a clone"):
        TransformationFactory("dae.finite_difference").apply_to(clone, nfe=2, wrt=clone.fs.time)


@pytest.mark.slow
def test_like_steps_are_compiled_once_and_unlike_ones_are_kept_apart(monkeypatch):
    compiled = []

    class Counting(stepping.Compiler):
        def compile(self, *arguments):
            compiled.append(arguments)
            return super().compile(*arguments)

    monkeypatch.setattr(stepping, "Compiler", Counting)
    unit = in_time(WASHER, 12, 6).build()
    scale_flow(unit, "liquid", 1.3, start=4)
    run(unit)
    assert len(compiled) == 2
    fs, feed = unit.flowsheet(), unit.gas_inlet.temperature
    feed.unfix()
    fs.ramp = Constraint(fs.time, rule=lambda _, t: feed[t] == 320 + t)
    table = run(unit)
    assert table["fs.unit.gas_inlet.temperature"].tolist() == pytest.approx(320 + table.index)


@pytest.mark.slow
def test_a_stock_unit_and_a_users_lag_are_stepped_too():
    """A heater with no holdup takes the gas, and its duty is the outlet's of the step before."""
    unit = COOLER.but(run=(60, 0)).build(fed=False)
    model, fs = unit.model(), unit.flowsheet()
    fs.heater = Heater(property_package=fs.gas, dynamic=False)
    fs.feed = Arc(source=fs.heater.outlet, destination=unit.gas_inlet)
    TransformationFactory("network.expand_arcs").apply_to(model)
    TransformationFactory("dae.finite_difference").apply_to(model, nfe=3, wrt=fs.time)
    fs.fix_initial_conditions()
    fix_states(fs.heater.control_volume.properties_in, COOLER.gas_feed)
    fix_states(unit.solid_inlet_state, COOLER.falling_feed)
    fs.heater.heat_duty[0].fix(1e4)
    hot = unit.gas_outlet.temperature
    fs.lag = Constraint([20, 40, 60], rule=lambda _, t: fs.heater.heat_duty[t] == 200 * hot[t - 20])
    table = run(unit)
    assert table["fs.unit.gas_inlet.temperature"][20] > 330
    found = harness.outputs(unit)
    assert PLAIN_SOLVERS["pounce"](model)
    assert harness.mismatch(found, harness.outputs(unit)) == ""
    assert value(fs.heater.heat_duty[60]) == pytest.approx(
        200 * table[f"{unit.gas_outlet}.temperature"][40]
    )


def test_power_is_costed_as_its_mean_over_the_run():
    unit = in_time(WASHER, 10, 3, times=(1, 2), costed=True, options={"dynamic": False}).build()
    scale_flow(unit, "gas", 1.2, start=1)
    assert "demister is priced" not in " ".join(run(unit).attrs["warnings"])
    low, high = (value(unit.blower_work(t)) / 0.7 for t in (0, 10))
    assert unit.costing.power["blower"]() == pytest.approx((1.5 * low + 8.5 * high) / 10)
    parts = sum(part() for part in unit.costing.annual_parts.values())
    assert unit.costing.annual_cost.value == pytest.approx(parts)


def test_a_demister_that_was_priced_for_fewer_times_draws_a_warning():
    unit = in_time(WASHER, 10, 2, costed=True, options={"dynamic": False}).build()
    assert "demister is priced" in " ".join(run(unit).attrs["warnings"])


def test_a_limit_or_a_constraint_that_a_run_breaks_is_reported():
    unit = WASHER.build()
    scale_flow(unit, "gas", 1.3, start=2)
    unit.flowsheet().cool = Constraint(expr=unit.gas_outlet.temperature[6] <= 300)
    unit.activate_limits(flood_fraction=0.5)
    with pytest.warns(UserWarning) as caught:
        table = run(unit)
    texts = " ".join(str(warning.message) for warning in caught)
    assert "flood_fraction = 0.5" in texts and "the constraint fs.cool" in texts
    assert str(caught[0].message) in table.attrs["warnings"]


def test_elements_that_are_longer_than_a_mixing_unit_draw_a_warning():
    for layers, count in ((15.0, 0), (5.0, 1)):  # 225 and 75 mm, against elements of 100 mm
        unit = in_time(COOLER, 20, 1, fixed={"solids_mixing_layers": layers}).build()
        assert sum("spread a change" in text for text in run(unit).attrs["warnings"]) == count


def test_dew_in_a_cold_bed_is_reported_although_it_is_gone_when_flooding_is_closest():
    # Water at 10 kPa condenses below 46 °C, and both feeds are far hotter.
    humid = {"temperature": 420.0, "mole_frac_comp": {"air": 0.9, "H2O": 0.1}}
    unit = in_time(COOLER, 3000, 2, gas=gases("air", "H2O"), gas_feed=humid).build()
    unit.diameter.fix(3.2)
    assert not any("dew point" in text for text in run(unit).attrs["warnings"])
    (dew,) = (text for text in run(unit, "cold").attrs["warnings"] if "dew point" in text)
    assert dew.startswith("fs.unit: At 0 s: The gas is below its dew point")


def test_the_plot_shows_what_moves(capsys):
    unit = COOLER.build()
    table = simulate(unit.model(), "cold")
    assert "4/4" in capsys.readouterr().err
    axes = plot_trajectory(table)
    assert [ax.get_title("left") for ax in axes][:2] == [
        "unit.gas_outlet_temperature",
        "unit.solids_outlet_temperature",
    ]
    assert axes[1].get_ylabel() == "°C" and axes[1].lines[0].get_ydata()[0] == pytest.approx(25)
    with pytest.raises(InputError, match=r"Did you mean 'fs\.unit\.flood_fraction'"):
        plot_trajectory(table, ["fs.unit.flood"])
    pyplot.close("all")


@pytest.mark.slow
@BOTH
def test_a_column_is_sized_for_the_worst_instant_of_an_upset(configuration):
    unit = configuration.build()
    times = list(unit.flowsheet().time)
    scale_flow(unit, "gas", 1.3, start=times[1])
    scale_flow(unit, "gas", 1 / 1.3, start=times[2])
    unit.initialize()
    unit.diameter.unfix()
    start = harness.values(unit)
    unit.activate_limits(flood_fraction=0.7)
    if unit.kind == "tbc":
        unit.length.unfix()
    unit.model().small = Objective(expr=unit.diameter + 0.1 * unit.length)
    assert PLAIN_SOLVERS["pounce"](unit.model())
    plain = unit.diameter.value, unit.length.value
    for name, number in start.items():
        unit.model().find_component(name).set_value(number, skip_validation=True)
    result = optimize(unit.model())["unit"]
    assert (result.diameter, result.length) == pytest.approx(plain, rel=1e-4)
    unit.diameter.fix()
    unit.length.fix()
    floods = run(unit)["fs.unit.flood_fraction"]
    assert floods.idxmax() == times[2] and floods.max() == pytest.approx(0.7, abs=1e-4)
    assert floods[0] < 0.6
    if unit.kind == "tbc":
        assert min(rate(unit, time=t).headroom for t in times) == pytest.approx(0.2, abs=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("configuration", "share"), [(COOLER, 0.7), (WASHER, 0.8)])
def test_a_conflict_in_an_upset_names_its_time(configuration, share):
    unit = configuration.build()
    times = list(unit.flowsheet().time)
    scale_flow(unit, "gas", 1.3, start=times[1])
    scale_flow(unit, "gas", 1 / 1.3, start=times[2])
    unit.diameter.unfix()
    with pytest.raises(LimitConflictError, match=f"flood_fraction = 0.7.* at {times[2]:g} s"):
        size(unit, diameter=share * unit.diameter.value)
