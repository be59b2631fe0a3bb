"""The tables, the plots and the datasheet of jobs with chemistry, dust, a sieve and loads."""

import functools
import re

import numpy as np
import pytest
from matplotlib.figure import Figure

from contactor_units import load_example, reporting, size
from contactor_units.errors import InputError
from tests.reporting.solved import result_of
from tests.reporting.test_page import words

pytestmark = pytest.mark.slow


@functools.cache
def sized(name):
    case = load_example(name)
    return case, size(case)


def lines_of(plot, name, *arguments):
    axes = plot(sized(name)[1], *arguments, ax=Figure().add_subplot())
    return {line.get_label(): line.get_xydata() for line in axes.lines}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ammonia_scrubber", ["NH3 in the outlet gas ≤ 10.0", "Chosen from", "H2SO4 used"]),
        ("bauxite_cooler", ["Solids that blow out ≤ 2.00", "Passing 600 µm 47 %"]),
        ("dust_scrubber", ["Dust in the outlet gas ≤ 50.0 50.0 mg/Nm³ met", "Grade efficiency"]),
        ("dust_scrubber", ["is left out. Calvert's impaction in a packed bed (recalled"]),
        ("hcl_quench", ["Removal of HCl ≥ 95.0 95.0 % met", "Liquid outlet pH"]),
        ("seawater_scrubber", ["Base case Slow Peak", "mass flow 20.00 14.00 22.00 kg/s"]),
        # A twentieth of 2 mg/L is left.
        ("solvent_stripper", ["Trichloroethylene in the outlet liquid 0.100 mg/L", "Sander"]),
    ],
)
def test_the_datasheet_of_each_job(name, expected):
    text = words(reporting.datasheet(*sized(name)))
    assert [part for part in expected if part not in text] == []
    assert not re.search(r"\bnan\b|Removal of \S+ -", text)


def test_the_grade_curve_passes_one_half_at_the_cut_diameter():
    lines = lines_of(reporting.plot_grade_efficiency, "dust_scrubber")
    sizes, caught = lines["Caught at this size"].T
    cut = 1e6 * sized("dust_scrubber")[1].dust_cut_diameter
    assert np.interp(cut, sizes, caught) == pytest.approx(50, abs=1)
    assert np.interp(8, *lines["Feed that is finer, by mass"].T) == pytest.approx(50, abs=1)


def test_a_result_without_dust_has_no_grade_curve():
    with pytest.raises(InputError, match="no dust"):
        reporting.plot_grade_efficiency(result_of("short"))


def test_seawater_turns_acid_on_its_way_down():
    ph = lines_of(reporting.plot_profile, "seawater_scrubber", "pH")["Liquid"][:, 0]
    assert ph[0] == pytest.approx(sized("seawater_scrubber")[1].liquid_outlet_ph)
    assert ph[0] < ph[1] < ph[2] < 8.1


def test_the_map_marks_each_load():
    lines = lines_of(reporting.plot_operating_map, "seawater_scrubber")
    assert lines["_peak"] == pytest.approx(1.1 * lines["Design point"], rel=5e-3)
