"""The plots use plain functions, so the solved Pyomo model is an independent check of them."""

import dataclasses

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from contactor_units import rate, reporting
from contactor_units.correlations import correlation
from contactor_units.errors import InputError
from contactor_units.reporting import tbc_view
from contactor_units.reporting.plots import spread
from tests.reporting.solved import NAMES, result_of, solved

PLOTS = [
    f"plot_{x}" for x in ("column", "model_spread", "operating_map", "pressure_drop", "profile")
]


def drawn(plot, result, *args, **options):
    """The points of each labelled line."""
    axes = plot(result, *args, ax=Figure().add_subplot(), **options)
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def at(line, x):
    return np.interp(x, *line.T)


@pytest.mark.parametrize("name", NAMES)
def test_the_map_goes_through_the_results_own_velocities(name):
    result = result_of(name)
    lines = drawn(reporting.plot_operating_map, result)
    ((flux, velocity),) = lines["Design point"]
    assert velocity / at(lines["Flooding"], flux) == pytest.approx(result.flood_fraction, rel=1e-4)
    if result.unit == "gfs":
        assert at(lines["Loading"], flux) == pytest.approx(result.velocity_loading, rel=1e-6)
    else:
        onset = result.velocity_min_fluidization
        assert at(lines["Fluidization, dry"], flux) == pytest.approx(onset, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "key", "flux"),
    [("roes", "solids.mass_flux", 6.0), ("bensebia", "liquid.mass_flux", 25)],
)
def test_the_flooding_line_agrees_with_a_rating_at_another_flux(name, key, flux):
    case, result = solved(name)
    line = drawn(reporting.plot_operating_map, result)["Flooding"]
    other = rate(case.with_values({key: flux}))
    assert at(line, flux) == pytest.approx(other.velocity_flooding, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "label", "velocity"),
    [("roes", "Gas and solids", 0.13), ("bensebia", "Bed and grid", 4)],
)
def test_the_pressure_drop_curve_agrees_with_ratings(name, label, velocity):
    case, result = solved(name)
    lines = drawn(reporting.plot_pressure_drop, result)
    for rated in (result, rate(case.with_values({"gas.velocity": velocity}))):
        expected = rated.pressure_drop / 1e3 / (rated.length if rated.unit == "gfs" else 1)
        assert at(lines[label], rated.velocity_gas) == pytest.approx(expected, rel=2e-3)
    ((x, y),) = lines["Design point"]
    assert at(lines[label], x) == pytest.approx(y)


def test_the_stage_loss_includes_every_term_of_the_grid():
    result = result_of("short")
    loss = tbc_view.stage_loss(result, result.conditions)
    assert result.stages * loss == pytest.approx(result.pressure_drop, rel=3e-3)


def test_the_spread_sets_published_models_against_the_adjusted_one():
    ratios = {row.name: row.ratio for row in spread(result_of("roes"))["holdup"]}
    assert ratios["roes"] == pytest.approx(1 / 1.3)
    assert "measured" not in ratios
    points = drawn(reporting.plot_model_spread, result_of("roes"))
    assert points["_unified"][0, 0] == ratios["unified"]


def test_the_profile_runs_from_the_solids_outlet():
    result = result_of("sand")
    solids = drawn(reporting.plot_profile, result)["Solids"]
    assert solids[0] == pytest.approx([100, 0])
    assert solids[-1, 1] == pytest.approx(result.length)


def test_the_top_stage_holds_what_the_duty_leaves():
    # A tenth of 2000 ppm, in a gas that has lost the other 0.18 %.
    line = drawn(reporting.plot_profile, result_of("scrubber"), "composition")["SO2"]
    assert line[-1] == pytest.approx([200 / 0.9982, 3], rel=1e-5)


def test_a_missing_profile_names_those_there_are():
    with pytest.raises(InputError, match="no profile of 'composition'"):
        reporting.plot_profile(result_of("sand"), "composition")


@pytest.mark.parametrize("name", ["roes", "short"])
def test_the_sketch_shows_the_whole_vessel_to_scale(name):
    result = result_of(name)
    axes = reporting.plot_column(result, Figure().add_subplot())
    (shell,) = (patch for patch in axes.patches if patch.get_label() == "_shell")
    widest = max(result.diameter, result.values.get("demister_diameter", 0))
    assert np.ptp(shell.get_xy(), axis=0) == pytest.approx([widest, result.overall_height])
    assert axes.get_aspect() == 1


@pytest.mark.parametrize("plot", PLOTS)
def test_a_plot_makes_its_own_axes_and_leaves_the_settings_alone(plot):
    from matplotlib import pyplot

    result = result_of("short")
    matplotlib.get_backend()
    before = dict(matplotlib.rcParams)
    axes = getattr(reporting, plot)(result)
    pyplot.close(axes.figure)
    assert axes.has_data()
    assert dict(matplotlib.rcParams) == before
    with pytest.raises(InputError, match="result of rate or size"):
        getattr(reporting, plot)(solved("short")[0])


@pytest.mark.parametrize(
    ("plot", "name", "factors"),
    [
        # Feet in a metre; lb/(ft² h) in a kg/(m² s); inches of water in a kPa.
        ("plot_operating_map", "short", (737.34, 3.2808)),
        ("plot_pressure_drop", "short", (3.2808, 4.0147)),
        ("plot_pressure_drop", "sand", (3.2808, 4.0147 / 3.2808)),
    ],
)
def test_us_units_scale_every_curve(plot, name, factors):
    metric, us = (drawn(getattr(reporting, plot), result_of(name), units=x) for x in ("si", "us"))
    for label, points in metric.items():
        is_upright = len(points) == 2
        expected = points * (factors[0], 1 if is_upright else factors[1])
        assert us[label] == pytest.approx(expected, rel=1e-4, nan_ok=True), label


def test_a_profile_in_us_units():
    result = result_of("sand")
    solids = drawn(reporting.plot_profile, result, units="us")["Solids"]
    assert (solids[0, 0], solids[-1, 1]) == pytest.approx((212, result.length / 0.3048))


@pytest.mark.parametrize(
    ("name", "given", "metric", "us"),
    [
        ("fs.heater.duty", (50, "kW"), (50, "kW"), (170_607, "Btu/h")),
        ("fs.header_pressure", (2, "bar"), (2, "bar"), (29.008, "psi")),
        ("fs.purge", (1.699, "m**3/h"), (1.699, "m³/h"), (1, "ft³/min")),
        ("fs.hx.delta_temperature", (10, "K"), (10, "K"), (18, "°F")),
        ("fs.hx.delta_temperature_in", (10, "K"), (10, "K"), (18, "°R")),
        ("fs.riser.outlet.temperature", (373.15, "K"), (100, "°C"), (212, "°F")),
        ("fs.valve.outlet.flow_vol", (0.002, "m**3/s"), (7.2, "m³/h"), (4.2378, "ft³/min")),
        ("fs.unit.outlet.SO2", (0.002, ""), (2000, "ppm"), (2000, "ppm")),
        ("fs.unit.pressure_drop", (498.18, "Pa"), (0.49818, "kPa"), (2, "inH₂O")),
    ],
)
def test_a_trajectory_shows_any_variable_of_a_flowsheet_in_true_units(name, given, metric, us):
    from matplotlib import pyplot

    table = pd.DataFrame({name: [given[0]]})
    table.attrs["units"] = {name: given[1]}
    for units, (value, unit) in (("si", metric), ("us", us)):
        (axes,) = reporting.plot_trajectory(table, name, units)
        pyplot.close(axes.figure)
        assert axes.lines[0].get_ydata()[0] == pytest.approx(value, rel=1e-4)
        assert axes.get_ylabel() == unit


@pytest.mark.parametrize("plot", ["plot_model_spread", "plot_operating_map", "plot_pressure_drop"])
def test_a_model_that_takes_what_no_plot_knows_is_named(plot):
    @correlation("A test")
    def by_length(length):
        return 0.1 * length

    result = result_of("roes")
    result = dataclasses.replace(result, correlations=result.correlations | {"loading": by_length})
    with pytest.raises(InputError, match="Cannot plot by_length: it takes length"):
        drawn(getattr(reporting, plot), result)
