"""The files that release 0.1.0 wrote open whole. Numbers may differ where a model was corrected."""

import json
import shlex
import shutil
import tomllib
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from contactor_units import load_case, sweep
from contactor_units.cli import main

FIT = "fit bensebia_rig.toml bensebia_rig_runs.csv -p kutateladze model.factors.gas_holdup"
GRID = {"gas.velocity": "1 m/s:5 m/s:5", "liquid.mass_flux": "10 kg/m2s,25 kg/m2s"}
SAMPLE = {"gas.flow": "40 kg/s:60 kg/s", "liquid.flow": "300 kg/s:500 kg/s"}


@pytest.fixture(autouse=True)
def copies(tmp_path, monkeypatch):
    for path in Path(__file__).parent.iterdir():
        if path.suffix in (".toml", ".csv", ".json"):
            shutil.copyfile(path, tmp_path / path.name)
    monkeypatch.chdir(tmp_path)


def run(line, vary=None):
    varied = [f"--vary={key}={values}" for key, values in (vary or {}).items()]
    done = CliRunner().invoke(main, [*shlex.split(line), *varied, "--json"], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout), done.stderr


def shape(value, path=""):
    """Each key of a JSON value, with the type of what it holds."""
    if isinstance(value, dict):
        return {x for key, inner in value.items() for x in shape(inner, f"{path}.{key}")}
    if isinstance(value, list):
        return {(path, "list")}.union(*(shape(x, path) for x in value if isinstance(x, dict)))
    return {(path, "number" if isinstance(value, int | float | None) else "text")}


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("size sand_cooler.toml", "gfs_size.json"),
        ("size so2_scrubber.toml", "tbc_size.json"),
        ("rate roes_rig.toml", "gfs_rate.json"),
        ("rate calibrated.toml", "calibrated_rate.json"),
        (f"{FIT} -o calibrated.toml", "fit.json"),  # which replaces its own output
    ],
)
def test_a_command_gives_all_its_old_keys(line, name):
    old, (new, _) = json.loads(Path(name).read_text(encoding="utf-8")), run(line)
    assert shape(old) - shape(new) == set()
    assert new.get("format") == old.get("format")


def test_the_calibrated_case_keeps_its_values():
    case, text = load_case("calibrated.toml"), Path("calibrated.toml").read_text(encoding="utf-8")
    assert case.get("model.coefficients.flooding.kutateladze") == 2.8906401
    assert case.get("model.factors.gas_holdup") == 0.93808149
    assert (
        case.correlations["gas_holdup"] is load_case("bensebia_rig.toml").correlations["gas_holdup"]
    )
    matrix = tomllib.loads(text)["uncertainty"]["covariance"]["matrix"]
    assert [list(row) for row in case.uncertainty.covariance.matrix] == matrix
    assert case.to_toml() == text


def test_the_finished_sweep_is_read_and_left_as_it_is():
    before = Path("sweep_finished.csv").read_bytes()
    with pytest.warns(UserWarning, match=r"Another release \(0\.1\.0\) wrote 10 of the rows"):
        table = sweep(load_case("bensebia_rig.toml"), GRID, output="sweep_finished.csv")
    saved = pd.read_csv("sweep_finished.csv", index_col="point")
    assert set(saved.columns) - set(table.columns) == {"check"}
    numbers = saved.dropna(axis="columns", how="all").select_dtypes("number")
    pd.testing.assert_frame_equal(table[numbers.columns], numbers, rtol=1e-14)
    assert Path("sweep_finished.csv").read_bytes() == before


def test_the_half_sweep_resumes_with_its_rows():
    def saved():
        return pd.read_csv("sweep_half.csv", index_col="point", dtype=str)

    old = saved()
    line = "sweep so2_scrubber.toml -o sweep_half.csv --workers 1 --samples 24 --seed 1"
    summary, messages = run(line, SAMPLE)
    assert (summary["resumed"], summary["counts"]["ok"]) == (11, 24)
    assert "Another release (0.1.0) wrote 11 of the rows" in summary["warnings"][0]
    assert summary["warnings"][0] in messages
    pd.testing.assert_frame_equal(saved().loc[old.index, old.columns], old)
    assert saved()[old.dropna(axis="columns").columns].notna().all(axis=None)
