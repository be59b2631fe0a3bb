import codecs
import pickle
import subprocess
import sys
import tomllib

import numpy as np
import pytest

from contactor_units.cases.case import Case, example_names, example_text, load_case, load_example
from contactor_units.errors import InputError

SAND, SCRUBBER, ROES = "sand_cooler", "so2_scrubber", "roes_rig"
ADSORBER = {
    "gas.composition": {"n2": 0.85, "co2": "15 %"},
    "adsorption.CO2": {
        "isotherm": "Langmuir",
        "capacity": "4 mmol/g",
        "affinity": "10 1/bar",
        "heat_of_adsorption": "37 kJ/mol",
        "ldf_coefficient": 0.1,
    },
}


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "mine.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_case(path)

    return load


@pytest.mark.parametrize("name", example_names())
def test_examples_round_trip(name):
    case = load_example(name)
    assert Case.from_dict(case.to_dict()) == case == pickle.loads(pickle.dumps(case))
    assert case.to_toml() == example_text(name)


def test_values_are_si():
    case = load_example(SAND)
    assert (case.name, case.unit, case.objective) == (SAND, "gfs", "diameter")
    assert (case.solids.flow, case.solids.flow_basis) == (pytest.approx(10000 / 3600), "mass")
    assert (case.solids.temperature, case.gas.pressure) == (873.15, 105000)
    assert (case.gas.composition, case.adsorption, case.notes) == ({"air": 1}, {}, [])
    assert case.column.diameter is case.cost.packing_price is None


@pytest.mark.slow
def test_loading_imports_no_idaes():
    code = "from contactor_units.cases import case, data; import sys;"
    code += "case.load_example('roes_rig'); sys.exit('idaes' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_case_cannot_be_changed():
    case = load_example(SCRUBBER)
    with pytest.raises(TypeError):
        case.gas.composition["SO2"] = 1
    with pytest.raises(ValueError, match="frozen"):
        case.gas.flow = 1
    with pytest.raises(AttributeError):
        case.unit = "gfs"
    case.to_dict()["gas"].clear()
    case.with_values({"gas.flow": 1})
    assert case.with_values({}) == load_example(SCRUBBER)


def test_a_bare_flow_keeps_the_basis():
    case = load_example(SAND).with_values({"gas.flow": "3.6 kmol/h"})
    assert (case.gas.flow, case.si_unit("gas.flow")) == (pytest.approx(1), "mol/s")
    changed = case.with_values({"gas.flow": np.float64(7)})
    assert (changed.gas.flow, changed.gas.flow_basis) == (7, "molar")
    with pytest.raises(InputError, match="must be a molar flow"):
        case.to_si("gas.flow", "1 kg/s")


def test_one_rate_replaces_the_others_and_none_removes():
    case = load_example(ROES).with_values({"gas.flow": 0.01, "column.length": None})
    assert (case.gas.flow, case.gas.velocity, case.column.length) == (0.01, None, None)


def test_a_mole_fraction_scales_the_others():
    case = load_example(SAND).with_values({"gas.composition.co2": "10 %"})
    assert case.gas.composition == pytest.approx({"air": 0.9, "CO2": 0.1})
    assert case.notes == []


def test_a_composition_near_one_is_scaled_with_a_note():
    case = load_example(SAND).with_values({"gas.composition": {"N2": 0.79, "O2": 0.209}})
    assert case.gas.composition["N2"] == pytest.approx(0.79 / 0.999)
    assert "0.999" in case.notes[0]


def test_keys_describe_themselves():
    case = load_example(SAND)
    assert case.si_unit("model.slip_velocity") == "m/s"
    assert case.si_unit("packing.voidage") == case.si_unit("model.holdup") == ""
    keys = ["gas.flow", "column.finite_elements", "model.holdup", "gas"]
    assert [*map(case.kind, keys)] == ["number", "integer", "text", "table"]
    assert load_example(SCRUBBER).kind("grid.liquid_term") == "flag"
    assert case.to_si("Gas.Temperature", "0 °C") == case.to_si("gas.temperature", 273.15) == 273.15
    assert case.get("model.coefficients.pressure_drop.viscous_constant") == 150  # Ergun's
    assert case.get("model.factors.transfer") == 1
    with pytest.raises(InputError, match="Did you mean 'slip_velocity'"):
        case.si_unit("model.slip_velocty")
    with pytest.raises(InputError, match="Did you mean 'viscous_constant'"):
        case.get("model.coefficients.pressure_drop.viscus_constant")


def test_roes_holdup_brings_his_loading_point():
    assert "Roes" in load_example(ROES).correlations["loading"].source
    assert "Roes" not in load_example(SAND).correlations["loading"].source


def test_the_catalogue_fills_what_is_not_given():
    case = load_example(SAND).with_values(
        {
            "packing": {"name": "Raschig rings 10mm", "voidage": 0.78},
            "solids.name": "sand_253um",
            "solids.particle_density": 2650,
        }
    )
    assert (case.packing.specific_area, case.packing.voidage) == (440, 0.78)
    assert (case.solids.particle_diameter, case.solids.skeletal_density) == (400e-6, None)
    assert ["packing.static_holdup" in note for note in case.notes] == [True]


def test_adsorbates():
    entry = load_example(SAND).with_values(ADSORBER).adsorption["CO2"]
    assert entry.isotherm_coefficients == {"capacity": 4, "affinity": 1e-4, "heat": 37000}


def test_solutes_are_merged():
    second = {"henry_constant": "1600 bar", "henry_temperature_coefficient": "2400 °C"}
    case = load_example(SCRUBBER).with_values({"transfer.solutes.co2": second})
    solutes = case.transfer.all_solutes
    assert solutes["SO2"].overall_coefficient == 12
    assert solutes["CO2"].henry_temperature_coefficient == 2400


def test_uncertainty(load):
    case = load(
        example_text(SAND)
        + '[uncertainty]\nranges.Solids.flow = ["9 t/h", "18 t/h"]\nerrors.flooding = "20 %"\n'
        + 'covariance = {keys = ["Model.slip_velocity"], matrix = [[1e-4]]}'
    )
    assert case.uncertainty.ranges == {"solids.flow": pytest.approx((2.5, 5))}
    assert case.uncertainty.errors == {"flooding": 0.2}
    assert case.uncertainty.covariance.keys == ("model.slip_velocity",)
    changed = case.with_values({"uncertainty.ranges.gas.temperature": [290, 300]})
    assert load(changed.to_toml()).uncertainty.ranges["gas.temperature"] == (290, 300)


def test_to_toml_keeps_comments_and_units(load):
    case = load(example_text(SCRUBBER).replace("[gas]\nflow", "[Gas]\nFlow")).with_values(
        {
            "title": 'A "new" one',
            "gas.flow": 45,
            "gas.composition.SO2": 0.003,
            "limits.pressure_drop": None,
            "model.factors.flooding": 0.9,
            "transfer.solutes.CO2.equilibrium_slope": 1600,
        }
    )
    text = case.to_toml()
    assert load(text) == case
    for kept in ('"50 degC"', "# y = slope · x", "# Flue gas", 'Flow = "45 kg/s"'):
        assert kept in text


def covariance(*matrix):
    keys = ["packing.voidage", "solids.particle_diameter"]
    return {"uncertainty.covariance": {"keys": keys, "matrix": matrix}}


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        (SAND, {"format": 2}, "format = 2.*Upgrade"),
        (SAND, {"unit": None}, "unit: is missing"),
        (SAND, {"objective": "costs"}, "objective.*Did you mean 'cost'"),
        (SAND, {"gas.pressure": None}, "gas.pressure: is missing"),
        (SAND, {"gas.flow": None}, "gas.flow: is missing"),
        (SAND, {"gas.flow": "-2 kg/s"}, "gas.flow = '-2 kg/s': must be above 0"),
        (SAND, {"gas.flow": 0}, "gas.flow.*above 0"),
        (SAND, {"gas.flow": "2 m"}, "gas.flow.*not a unit of flow"),
        (SAND, {"gas.flow": 1, "gas.velocity": 1}, "gas.velocity.*cannot go with gas.flow"),
        (SAND, {"gas.velocity": 1}, "gas.velocity.*needs column.diameter"),
        (SAND, {"gas.temperature": "-300 °C"}, "gas.temperature.*above 0 K"),
        (SAND, {"gas.composition": {"N2": 0.79, "O2": 0.2}}, "gas.composition.*0.99"),
        (SAND, {"gas.composition": {"Xq": 1}}, "'Xq' is no known component"),
        (SAND, {"solids.flow": "2 mol/s"}, "solids.flow.*not a molar flow"),
        (SAND, {"solids.skeletal_density": 2000}, "skeletal_density.*at least"),
        (SAND, {"solids.particle_diameter": "3.8 mm"}, "particle_diameter.*3.699 mm"),
        (SAND, {"solids.loading.CO2": 1}, "solids.loading.CO2.*no adsorbate"),
        (SAND, {"packing.voidage": 86}, 'voidage = 86.*below 1.*"86 %"'),
        (SAND, {"packing.voidage": float("nan")}, "voidage = nan.*finite"),
        (SAND, {"packing.voidage": True}, "voidage = true: must be a number"),
        (SAND, {"packing.static_holdup": 0.9}, "static_holdup.*fills the voids"),
        (SAND, {"packing": {"name": "pall"}}, "^sand_cooler: packing.name = 'pall'"),
        (SAND, {"column.finite_elements": 2001}, "finite_elements.*at most 2000"),
        (SAND, {"column.finite_elements": 2.5}, "whole number"),
        (SAND, {"model.holdup": "rose"}, "model.holdup.*Did you mean 'roes'"),
        (SAND, {"model.holdup": "measured"}, "model.measured_holdup: is missing"),
        (SAND, {"model.measured_holdup": 0.02}, "measured_holdup.*no chosen model uses it"),
        (SAND, {"model.factors.holdups": 2}, "model.factors.holdups.*'holdup'"),
        (SAND, {"model.coefficients.pressure_drop.x": 2}, "pressure_drop.x.*no coefficient"),
        (SAND, {"transfer.wall_coefficient": 5}, "wall_temperature: is missing"),
        (SAND, {"duty.removal.CO2": 0.9}, "duty.removal.CO2.*no adsorbate"),
        (SAND, {"grid.opening": 1}, 'belongs to unit = "tbc"'),
        (SAND, ADSORBER | {"gas.composition": {"N2": 1}}, "adsorption.CO2.*neither"),
        (SAND, ADSORBER | {"adsorption.CO2.exponent": 1}, "CO2.exponent.*no coefficient"),
        (SAND, ADSORBER | {"adsorption.CO2.isotherm": "toth"}, "CO2.exponent: is missing"),
        (SAND, {"uncertainty.ranges.gas.flow": [3, 2]}, "gas.flow.*low end"),
        (SAND, {"uncertainty.ranges.model.holdup": [1, 2]}, "does not hold a number"),
        (SAND, covariance([1, 0]), "2 by 2"),
        (SAND, covariance([1e-4, 1e-9], [0, 1e-12]), "symmetric"),
        (SAND, covariance([1e-4, 2e-8], [2e-8, 1e-12]), "semi-definite"),
        (SCRUBBER, {"grid.opening": "40 mm"}, "grid.opening.*fall through"),
        (SCRUBBER, {"column.diameter": "30 mm"}, "packing.size.*wider than the column"),
        (SCRUBBER, {"column.stages": 501}, "stages.*at most 500"),
        (SCRUBBER, {"column.length": 1, "column.static_bed_height": 0.4}, "length.*1.2 m"),
        (SCRUBBER, {"transfer.solute": "NH3"}, "transfer.solute.*neither"),
        (SCRUBBER, {"transfer.solute": "H2O"}, "transfer.solute.*solvent"),
        (SCRUBBER, {"transfer.solute": None}, "transfer.solute: is missing"),
        (SCRUBBER, {"transfer.gas_coefficient": 3}, "gas_coefficient.*overall"),
        (SCRUBBER, {"transfer.enhancement_factor": 3}, "enhancement_factor.*overall"),
        (SCRUBBER, {"transfer.henry_constant": 3e6}, "henry_constant.*equilibrium_slope"),
        (SCRUBBER, {"transfer.henry_temperature_coefficient": 3e3}, "needs henry_constant"),
        (SCRUBBER, {"duty.removal.SO2": 1}, "duty.removal.SO2.*below 1"),
        (SCRUBBER, {"duty.removal.CH4": 0.5}, "duty.removal.CH4.*in neither"),
    ],
)
def test_bad_values(name, values, message):
    with pytest.raises(InputError, match=message):
        load_example(name).with_values(values)


def test_one_message_lists_every_bad_key():
    tables = tomllib.loads(example_text(SAND))
    tables["gas"] |= {"pressure": 1.05, "Flow": "1 kg/s"}
    tables["packing"]["voidge"] = tables["packing"].pop("voidage")
    tables["solids"]["particle_diameter"] = "400 kg"
    tables["limits"] = 0.7
    with pytest.raises(InputError, match="has 5 faults") as caught:
        Case.from_dict(tables)
    for line in (
        "gas.pressure = 1.05: needs a unit",
        "is given twice",
        "packing.voidge: unknown key. Did you mean 'voidage'?",
        "solids.particle_diameter = '400 kg': kg has the wrong dimension",
        "limits: must be a table",
    ):
        assert line in str(caught.value)


TYPED = example_text(ROES).replace("degC", "°C").replace(" um", " µm").replace("m^3", "m³")


@pytest.mark.parametrize(
    "content",
    [
        *(TYPED.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        codecs.BOM_UTF16_BE + TYPED.encode("utf-16-be"),
        TYPED.replace("\n", "\r\n"),
        TYPED.replace("\n", "\r"),
        TYPED.replace(" ", "\u00a0"),
        TYPED.replace('= "', "= “").replace('"', "”"),
        TYPED.replace("3.59", "3,59").replace("0.86", "0,86"),
        TYPED.upper(),
    ],
    ids=range(12),
)
def test_files_as_people_save_them(load, content):
    case = load(content)
    assert case == load_example(ROES) == load(case.to_toml())
    assert case.name == "mine"


def test_slips_with_one_meaning_are_mended(load):
    text = example_text(SCRUBBER).replace("= 0.", "= 0,").replace("1.05", "1,05")
    assert load(text.replace("[grid]", "[grid]\nliquid_term = True")) == load_example(SCRUBBER)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TYPED.replace('"1 m"', "1 m"), "line 25.*in quotes"),
        (TYPED + "[gas]", "twice"),
        (TYPED.replace("2200", "2,200"), "skeletal_density.*2.2 or 2200"),
        (TYPED.replace("2200", "2.200").replace("3.59", "3,59"), "skeletal_density.*2.2 or 2200"),
        (TYPED.replace("0.86", "1" * 400), "voidage.*finite"),
        ("", "unit: is missing"),
        ("a = " + "[" * 9000, "nested"),
        ("#" * 250_001, "limit of 0.25 MB"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
    ids=range(9),
)
def test_bad_files(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


WITH_COMMA = example_text(SAND).replace("1.05 bar", "1,05 bar")


@pytest.mark.parametrize(
    "content",
    [
        WITH_COMMA + '[free]\n"gas.flow" = ["9.000 kg/h", "12.000 kg/h"]',
        WITH_COMMA.replace('"900 J/kg/K"', '[["25 °C", "780 J/kg/K"], ["900 °C", "1.200 J/kg/K"]]'),
        example_text(SAND).replace("2600", "2.600") + '[free]\n"gas.flow" = ["2,5 kg/s", "4 kg/s"]',
    ],
    ids=range(3),
)
def test_the_numbers_in_a_list_share_the_files_decimal_mark(load, content):
    with pytest.raises(InputError, match=r"has a decimal comma, so .* could mean"):
        load(content)


def test_a_file_with_decimal_commas_opens_again_once_changed(load):
    original = load(WITH_COMMA + '[datasheet]\nproject = "4.711 Hamburg"')
    ends = ["2.125 kg/s", "4 kg/s"]
    case = original.with_values({"column.diameter": "1.125 m", "free.gas.flow": ends})
    again = load(case.to_toml())
    assert again == case and "1,05 bar" in case.to_toml()
    assert (again.column.diameter, again.datasheet.project) == (1.125, "4.711 Hamburg")


def test_hours_with_a_point_for_thousands_get_a_warning(load):
    (note,) = load(WITH_COMMA + "[cost]\noperating_hours = 8.000").notes
    assert note.startswith("cost.operating_hours = 8.0 is far from plausible")


def test_bad_paths(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        load_case(tmp_path / "none.toml")
    with pytest.raises(InputError, match="is a folder"):
        load_case(tmp_path)
    with pytest.raises(InputError, match="Did you mean 'sand_cooler'"):
        load_example("sand_coler")
