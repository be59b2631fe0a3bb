"""`load_min` and `load_max`, against ratings at those loads."""

import math

import pyomo.environ as pyo
import pytest

from contactor_units import load_example, rate, size
from contactor_units.cases.runner import Runner
from contactor_units.correlations import correlation
from contactor_units.errors import FloodingError, ImpossibleStateError, NotFluidizedError
from tests.configurations import CONFIGURATIONS, SAND

COOLER = {"column.diameter": 2.2, "column.length": 2.0, "column.finite_elements": 8}
SCRUBBER = {"column.diameter": 4.0, "column.static_bed_height": 0.2}
QUENCH = {"gas.temperature": "400 degC", "transfer.evaporation": True, "column.diameter": 5.0}
FEEDS = ("gas.flow", "gas.velocity", "{}.flow", "{}.mass_flux")


def at_load(case, load):
    keys = [key.format("solids" if case.unit == "gfs" else "liquid") for key in FEEDS]
    return case.with_values({key: load * case.get(key) for key in keys if case.get(key)})


@pytest.mark.parametrize(
    ("example", "values", "error", "within"),
    [
        ("so2_scrubber", SCRUBBER, FloodingError, 0.005),
        ("so2_scrubber", SCRUBBER | QUENCH, FloodingError, 0.01),
        ("so2_scrubber", SCRUBBER | {"model.factors.flooding": 3.0}, FloodingError, 0.02),
        ("bensebia_rig", {"column.length": 0.27}, FloodingError, 0.005),
        ("bensebia_rig", {"model.coefficients.flooding.kutateladze": 2.5}, FloodingError, 0.005),
        ("sand_cooler", COOLER, FloodingError, 0.03),
        ("roes_rig", {"column.finite_elements": 2}, FloodingError, 0.01),
        (
            "roes_rig",
            {"column.finite_elements": 2, "model.holdup": None, "model.factors.holdup": 8},
            ImpossibleStateError,
            0.03,
        ),
    ],
)
def test_the_greatest_load_is_where_a_rating_is_refused(example, values, error, within):
    case, runner = load_example(example).with_values(values), Runner()
    greatest = runner.rate(case).load_max
    assert 1 < runner.rate(at_load(case, (1 - within) * greatest)).load_max < 1 + 2 * within
    with pytest.raises(error):
        runner.rate(at_load(case, (1 + within) * greatest))


@pytest.mark.parametrize(("values", "within"), [(SCRUBBER, 0.005), (SCRUBBER | QUENCH, 0.01)])
def test_the_least_load_is_where_the_bed_lies_still(values, within):
    case, runner = load_example("so2_scrubber").with_values(values), Runner()
    least = runner.rate(case).load_min
    assert runner.rate(at_load(case, (1 + within) * least)).load_min > 1 - 2 * within
    with pytest.raises(NotFluidizedError):
        runner.rate(at_load(case, (1 - within) * least))


def test_roes_flooding_gives_the_greatest_load_in_closed_form():
    result = rate(load_example("roes_rig").with_values({"column.length": 0.1}))
    expected = 0.837 * 0.31 / (math.sqrt(0.05) + math.sqrt(3.59 / 813)) ** 2
    assert (result.load_min, result.load_max) == (0, pytest.approx(expected, rel=2e-3))


def test_a_sized_column_keeps_its_length_at_a_higher_load():
    case = load_example("cooling_tower")
    design = size(case)
    names = ("diameter", "static_bed_height", "length")
    built = case.with_values({f"column.{name}": design[name] for name in names})
    assert design.load_max == pytest.approx(rate(built).load_max, rel=1e-4)


def test_a_bed_with_no_turndown_has_a_warning():
    for diameter, is_warned in ((5.4, False), (6.0, True)):
        values = SCRUBBER | {"column.diameter": diameter}
        result = rate(load_example("so2_scrubber").with_values(values))
        assert (result.load_min > 0.8) == is_warned
        assert any("stops fluidizing" in text for text in result.warnings) == is_warned


def test_each_operating_case_has_its_own_window():
    unit = CONFIGURATIONS["tbc_two_times"].build()
    full, part = (rate(unit, time=t) for t in (0, 1))
    assert part.load_min / full.load_min == pytest.approx(170 / 130, rel=0.01)
    assert part.load_max > full.load_max


def test_a_correlation_that_takes_no_arrays():
    @correlation("Made up")
    def flooding(solids_flux):
        return 2 / pyo.sqrt(solids_flux)

    result = rate(SAND.but(options={"flooding": flooding}).build())
    assert result.load_max == pytest.approx(result.flood_fraction ** (-2 / 3), rel=2e-3)
