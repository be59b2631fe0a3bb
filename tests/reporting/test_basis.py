from pathlib import Path

import pytest

from contactor_units import load_case, load_example
from contactor_units.cases.case import example_names
from contactor_units.reporting.basis import design_basis
from contactor_units.results.display import Display


def basis_of(case, units="si"):
    return {
        section.title: {label: " ".join(text.split()) for label, text in section.rows}
        for section in design_basis(case, Display(units))
    }


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", example_names())
def test_no_example_reads_as_keys_or_lists(name, units):
    tables = basis_of(load_example(name), units)
    assert next(iter(tables)) == "Gas feed"
    for label, text in (row for rows in tables.values() for row in rows.items()):
        assert "_" not in label.replace("K_G", "").replace("k_G", "").replace("k_L", "")
        assert not text.startswith("[") and "^" not in text


def test_bare_shares_get_their_units():
    tables = basis_of(load_example("so2_scrubber"))
    assert tables["Gas feed"]["SO2"] == "0.2 mol %"
    assert tables["Duty, as stated"] == {"Removal of SO2": "90 %"}
    assert tables["Grids"]["Open area"] == "70 %"


def test_a_fit_shows_deviations_in_place_of_its_matrix():
    tables = basis_of(load_case(Path(__file__).parents[1] / "released" / "calibrated.toml"))
    assert tables["Models and calibration"]["Flooding model: kutateladze"] == "2.8906"
    # √3.549e-4 over 2.8906, and √5.770e-5 over 0.93808.
    assert list(tables["Uncertainty"].values()) == ["± 0.65 % (1 σ)", "± 0.81 % (1 σ)"]


def test_a_catalogue_name_is_spelled_out():
    packing = basis_of(load_example("co2_adsorber"))["Packing"]
    assert (packing["Type"], packing["Size"]) == ("pall rings 25mm", "25 mm")


def test_a_sieve_and_a_heat_capacity_are_tables():
    solids = basis_of(load_example("bauxite_cooler"))["Solids feed"]
    assert solids["Passing 600 µm"] == "47 %"
    assert solids["Heat capacity at 400 °C"] == "1130 J/kg/K"


def test_us_units_add_a_twin_to_metric_inputs_only():
    changes = {
        "gas.pressure": "60 mbarg",
        "liquid.flow": "3785.41 L/min",
        "packing.size": "1.5 in",
        "uncertainty.ranges": {"liquid.temperature": ["10 °C", "50 °C"]},
    }
    tables = basis_of(load_example("so2_scrubber").with_values(changes), "us")
    assert tables["Gas feed"]["Pressure"] == "60 mbarg [15.6 psia]"
    assert tables["Liquid feed"]["Flow"] == "3785.41 L/min [1000 gal/min]"
    assert tables["Packing"]["Size"] == "1.5 in"
    assert tables["Uncertainty"] == {"Liquid temperature": "10 °C [50 °F] to 50 °C [122 °F]"}


def test_a_feed_that_the_sizing_chose_stands_as_its_range():
    free = {"liquid.flow": ["10 m3/h", "90 m3/h"]}
    case = load_example("ammonia_scrubber").with_values({"free": free})
    tables = {s.title: dict(s.rows) for s in design_basis(case, Display(), {"liquid.flow": 0.01})}
    assert tables["Left to the sizing"]["Liquid flow"] == "10 m³/h to 90 m³/h"
    assert set(tables["Liquid feed"]) == {"Temperature", "Reagent, H2SO4"}


def test_a_twin_follows_the_kind_of_key_and_not_the_names_in_it():
    changes = {
        "components": {"R-22": {"molar_mass": "86 g/mol"}},
        "gas.composition": {"SO2": "0.2 %", "R-22": "200 mg/Nm3", "air": "balance"},
        "loads": {"low_water": {"gas.flow": "90000 m3/h", "liquid.flow": "3785.41 L/min"}},
    }
    tables = basis_of(load_example("so2_scrubber").with_values(changes), "us")
    # A grain per cubic foot is 2288 mg/m³, and so 2456 mg/Nm³ if that foot is at 68 °F.
    assert tables["Gas feed"]["R-22"] == "200 mg/Nm³ [0.0814 gr/scf]"
    assert tables["Load low_water"] == {
        "Gas flow": "90000 m³/h [52972 ft³/min]",
        "Liquid flow": "3785.41 L/min [1000 gal/min]",
    }


def test_a_low_temperature_is_not_taken_for_a_rise():
    table = [["100 K", "300 J/kg/K"], ["900 K", "1100 J/kg/K"]]
    case = load_example("sand_cooler").with_values({"solids.heat_capacity": table})
    assert "Heat capacity at 100\xa0K [180\xa0°R]" in basis_of(case, "us")["Solids feed"]
