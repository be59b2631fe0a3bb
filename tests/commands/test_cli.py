import functools
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from contactor_units import api, correlations, load_case
from contactor_units.cases.case import example_names, example_text
from contactor_units.cli import main
from contactor_units.errors import SolverError
from contactor_units.results.keys import is_result_key
from tests.reporting.solved import result_of


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in example_names():
        Path(f"{name}.toml").write_text(example_text(name), encoding="utf-8")


def run(line, code=0, columns=100, **options):
    """An exception that would show a traceback fails the test."""
    runner = CliRunner(env={"COLUMNS": str(columns)}, **options)
    outcome = runner.invoke(main, shlex.split(line), catch_exceptions=False)
    assert outcome.exit_code == code, outcome.output
    return outcome


def refusal(line, code=2):
    outcome = run(line, code)
    assert outcome.stdout == ""
    return outcome.stderr


@pytest.mark.slow
def test_a_real_process_prints_only_the_python_result():
    command = [sys.executable, "-m", "contactor_units", "size", "sand_cooler.toml", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    found, expected = json.loads(done.stdout), result_of("sand").to_dict()
    assert list(found) == list(expected)
    assert found["diameter"] == pytest.approx(expected["diameter"], rel=1e-9)
    assert done.stderr == ""


def test_json_equals_the_python_result():
    found = json.loads(run("rate roes_rig.toml --json").stdout)
    assert found == api.rate(load_case("roes_rig.toml")).to_dict()


@pytest.mark.slow
def test_help_lists_and_bad_input_import_nothing_heavy():
    script = """
import sys
from click.testing import CliRunner
from contactor_units.cli import main
lines = ["--help", "size --help", "report --help", "example", "models", "rate missing.toml"]
lines.append("size sand_cooler.toml --set gas.flow=-1kg/s")
print([CliRunner().invoke(main, line.split()).exit_code for line in lines])
print([name for name in ("idaes", "matplotlib") if name in sys.modules])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["[0, 0, 0, 0, 0, 2, 2]", "[]"], done.stderr


def test_size_prints_a_table_for_another_objective_and_duty():
    text = run("size so2_scrubber.toml --objective Cost --set 'duty.removal.SO2=95 %'").stdout
    assert re.search(r"Removal of SO2 +95\.0 +%", text)
    assert all(part in text for part in ("least annual cost", "Active limits", "Warnings"))


def test_rate_works_on_a_narrow_ascii_console():
    line = "rate bensebia_rig.toml --set 'title=[/b] Drăgan' --set 'column.diameter=15 cm'"
    text = run(line, columns=36, charset="ascii").stdout
    assert text.startswith("[/b] Dragan")
    assert re.search(r"Diameter +150 +mm", text)
    assert max(map(len, text.splitlines())) <= 36


@pytest.mark.slow
def test_a_named_solver_finds_the_same_design():
    found = json.loads(run("size sand_cooler.toml --solver pounce --json").stdout)
    assert found["length"] == pytest.approx(result_of("sand").length, rel=1e-5)


@pytest.mark.slow
def test_sizing_and_reporting_for_a_confidence(monkeypatch):
    once = functools.cache(api.size)
    monkeypatch.setattr(api, "size", once)
    case = "so2_scrubber.toml --set column.stages=1"
    found = json.loads(run(f"size {case} --confidence 90% --json").stdout)
    assert found["confidence"] == 0.9
    assert found["probability"] == pytest.approx(0.9, abs=0.02)
    assert all(map(is_result_key, found))
    assert "What each uncertainty costs" in run(f"size {case} --confidence 0.9").stdout
    run(f"report {case} --confidence 0.9 -o design.html")
    assert "sized for 90 % confidence" in Path("design.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("gas.temperature=", ("gas.temperature", "missing")),
        ("gas.temprature=25 degC", ("temprature", "Did you mean 'temperature'")),
        ("gas.pressure=3 m", ("gas.pressure", "wrong dimension")),
        ("gas.pressure=3", ("gas.pressure", "needs a unit")),
        ("solids.flow=-1 kg/s", ("solids.flow", "above 0")),
        ("packing.voidage=nan", ("packing.voidage", "finite")),
        ("packing.voidage=1.2", ("packing.voidage", "below 1")),
        ("solids.particle_diameter=9 mm", ("particle_diameter", "too large")),
        ("gas.flow", ("--set gas.flow", "KEY=VALUE")),
    ],
)
def test_bad_input_names_the_key_and_the_cause(change, words):
    message = refusal(f"size sand_cooler.toml --json --set '{change}'")
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("rate nowhere.toml", "nowhere.toml"),
        ("size sand_cooler", "contactor example sand_cooler"),
        ("rate sand_cooler.toml", "column.diameter"),
        ("size sand_cooler.toml --objective price", "--objective"),
        ("size sand_cooler.toml --solver no_such_solver", "not installed"),
        ("size sand_cooler.toml --confidence 95", '"95 %"'),
        ("size sand_cooler.toml --confidence nan", "--confidence"),
        ("size sand_cooler.toml --confidence 0.9 --solver pounce", "--solver"),
        ("example sand_coler", "Did you mean 'sand_cooler'"),
        ("example -o mine.toml", "needs an example's name"),
        ("models sand_cooler.toml --catalogue", "not both"),
        ("report sand_cooler.toml -o sand_cooler.toml", "is the case file"),
        ("report sand_cooler.toml -o nowhere/design.html", "does not exist"),
    ],
)
def test_a_bad_command_says_what_to_change(line, words):
    assert words in refusal(line)


def test_set_completes_and_mends_a_case():
    text = example_text("roes_rig").replace('pressure = "1 atm"', "").replace("0.86", "8.6")
    Path("draft.toml").write_text(text.replace('unit = "gfs"', ""))
    changes = "--set unit=gfs --set gas.pressure=1atm --set packing.voidage=0.86"
    assert (
        run(f"rate draft.toml {changes} --json").stdout == run("rate roes_rig.toml --json").stdout
    )
    assert "gas.pressure: is missing" in refusal("rate draft.toml --set unit=gfs")


@pytest.mark.slow
def test_report_replaces_only_a_datasheet():
    Path("page.html").write_text("<title>My page on contactor-units</title>")
    assert "--force" in refusal("report bensebia_rig.toml -o page.html")
    assert "is the case file" in refusal("report roes_rig.toml -o ./roes_rig.toml --force")
    assert Path("page.html").read_text().startswith("<title>My page")
    run("report bensebia_rig.toml -o page.html --force")
    run("report bensebia_rig.toml -o page.html --set title=Second")
    assert "<title>Second" in Path("page.html").read_text(encoding="utf-8")


def test_a_bad_file_names_its_key():
    Path("bad.toml").write_text(example_text("sand_cooler").replace("0.86", "nan"))
    assert "packing.voidage" in refusal("size bad.toml")


@pytest.mark.parametrize(
    ("line", "pattern"),
    [
        ("rate roes_rig.toml --set gas.velocity=0.4m/s", "flooded.*times.*diameter of"),
        ("rate bensebia_rig.toml --set gas.velocity=1m/s", "not fluidized.*times.*diameter of"),
        ("size sand_cooler.toml --set limits.diameter=1m", "flood_fraction.*diameter|diam.*flood"),
    ],
)
@pytest.mark.slow
def test_an_impossible_column_exits_with_3(line, pattern):
    assert re.search(pattern, refusal(line, 3), re.DOTALL)


def test_a_failed_solve_exits_with_4_and_keeps_the_old_report(monkeypatch):
    def fail(case, solver, confidence):
        print("the solver's chatter")
        raise SolverError("The solver stalled.")

    monkeypatch.setattr(api, "size", fail)
    Path("design.html").write_text("old")
    assert "Error: The solver stalled." in refusal("size sand_cooler.toml --json", 4)
    refusal("report sand_cooler.toml -o design.html --force", 4)
    assert Path("design.html").read_text() == "old"


def test_example_lists_and_prints():
    listed = run("example").stdout
    assert all(name in listed for name in example_names())
    assert run("example Sand_Cooler").stdout == example_text("sand_cooler")


def test_example_replaces_a_file_only_by_force():
    Path("mine.toml").write_text("my work")
    assert "--force" in refusal("example so2_scrubber -o mine.toml")
    assert Path("mine.toml").read_text() == "my work"
    run("example so2_scrubber -o mine.toml --force")
    assert load_case("mine.toml") == load_case("so2_scrubber.toml")


def test_example_saves_sample_data():
    assert "roes_rig_runs" in run("example").stdout
    run("example roes_rig_runs -o runs.csv")
    assert "synthetic" in Path("runs.csv").read_text(encoding="utf-8").lower()


def test_models_lists_every_option():
    found = json.loads(run("models --json").stdout)
    assert {unit: set(slots) for unit, slots in found.items()} == {
        "gfs": {"holdup", "loading", "flooding", "pressure_drop"},
        "tbc": {"gas_holdup", "liquid_holdup", "flooding"},
    }
    text = run("models", columns=120).stdout
    for unit, slots in found.items():
        for slot, names in slots.items():
            assert names == list(correlations.options(unit, slot))
            assert all(f"  {name} " in text for name in names)
    assert re.search(r"bensebia \(default\) +6\.1 % +Bensebia et al\. \(2022\) eq\. 21", text)
    assert "sphere_density 736 to 868" in " ".join(text.split())


def test_models_compares_at_the_cases_point():
    found = json.loads(run("models bensebia_rig.toml --json").stdout)
    rows = {row["name"]: row for row in found["models"] if row["slot"] == "gas_holdup"}
    rated = api.rate(load_case("bensebia_rig.toml"))
    assert rows["bensebia"]["in_use"] and rows["measured"]["value"] is None
    assert rows["bensebia"]["value"] == pytest.approx(rated.holdup_gas, rel=1e-4)
    text = run("models roes_rig.toml --set model.factors.holdup=2").stdout
    assert "roes (in use)" in text and "a factor of 2" in text


def test_the_catalogue_marks_estimates():
    text = run("models --catalogue").stdout
    assert re.search(r"pall_rings_15mm +15 +310 +0\.86 +0\.023 ", text)
    assert re.search(r"spheres_10mm_868 +10 +868 +0\.4\*", text)
    found = json.loads(run("models --catalogue --json").stdout)
    assert found["spheres"]["spheres_10mm_868"]["estimated"] == ["voidage"]


@pytest.mark.parametrize(
    ("arguments", "task"),
    [
        ("bensebia_rig.toml", "contactor, rated"),
        ("so2_scrubber.toml", "sized for the least diameter"),
    ],
)
@pytest.mark.slow
def test_report_rates_or_sizes(arguments, task):
    assert run(f"report {arguments} -o design.html").stdout == ""
    assert task in Path("design.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_sized_case_keeps_its_comments_and_can_be_rated():
    free = '[free]\n"column.stages" = [3, 3]  # as built\n'
    Path("open.toml").write_text(example_text("so2_scrubber") + free, encoding="utf-8")
    line = 'size open.toml --set "packing.size=1.5 in"'
    sized = json.loads(run(f"{line} -o sized.toml --json").stdout)
    text = Path("sized.toml").read_text(encoding="utf-8")
    assert "# y = slope · x" in text and "[free]" not in text and "chosen from 3 to 3" in text
    assert "# as built" in text
    assert re.search(r'\ndiameter = "[\d.]{,8} ft"', text)
    rated = json.loads(run("rate sized.toml --json").stdout)
    assert rated["diameter"] == pytest.approx(sized["diameter"], rel=2e-4)
    assert not [text for text in rated["warnings"] if "the limit" in text or "the duty" in text]
    assert " ft" in run("rate roes_rig.toml --units us").stdout


def test_size_replaces_only_its_own_unedited_copy():
    line = "size sand_cooler.toml --set column.finite_elements=4 -o"
    assert "--force" in refusal(f"{line} roes_rig.toml")
    assert Path("roes_rig.toml").read_text(encoding="utf-8") == example_text("roes_rig")
    run(f"{line} sized.toml")
    run(f"{line} sized.toml")
    with open("sized.toml", "a", encoding="utf-8") as file:
        file.write("# checked\n")
    assert "--force" in refusal(f"{line} sized.toml")
