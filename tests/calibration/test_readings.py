"""A fit reads single keys of its ratings, and must find what a whole result says."""

import pandas as pd
import pytest

from contactor_units import fit, load_example
from contactor_units.calibration.readings import quick_readings
from contactor_units.cases.runner import Runner
from contactor_units.errors import InputError
from contactor_units.files.toml_text import flattened
from contactor_units.results.keys import QUANTITIES

BED = {"column.diameter": 4.6, "column.static_bed_height": 0.3}


@pytest.mark.parametrize(
    ("example", "values", "quick"),
    [
        ("roes_rig", {}, {"holdup_dynamic", "velocity_flooding", "solids_outlet_temperature"}),
        ("bensebia_rig", {}, {"expanded_bed_height", "pressure_drop", "holdup_liquid"}),
        ("so2_scrubber", BED, {"removal.SO2", "outlet.SO2", "liquid_outlet_temperature"}),
    ],
)
def test_a_quick_reading_is_that_of_the_result(example, values, quick):
    case, runner = load_example(example).with_values(values), Runner()
    whole = dict(flattened(runner.rate(case).values))
    found = {}
    for key in {*QUANTITIES, *whole, "removal.H2O", "outlet.Xe"}:
        found |= quick_readings(case, runner.unit, [key]) or {}
    assert quick <= found.keys()
    assert found == {key: whole[key] for key in found}


def test_a_fit_refuses_a_run_whose_solids_would_float():
    light = {"solids.particle_density": 100, "solids.mass_flux": 0.1, "gas.pressure": 100e5}
    rig = load_example("roes_rig").with_values(light)
    runs = pd.DataFrame({"gas.velocity [m/s]": [0.002, 0.003], "holdup_dynamic": [0.01, 0.011]})
    with pytest.raises(InputError, match=r"row \d.*nothing falls"):
        fit(rig, runs, "particle_velocity")
