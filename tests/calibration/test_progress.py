"""What a fit costs, counted in ratings, and how it shows them."""

import pandas as pd
import pytest

from contactor_units import fit, load_example
from contactor_units.cases.runner import Runner
from contactor_units.reporting.progress import counting
from tests.calibration.synthetic_rigs import bensebia_runs

FLOODS = bensebia_runs().tail(3)


def test_no_run_is_rated_twice_and_a_terminal_sees_the_count(monkeypatch, capsys):
    rated, real = [], Runner.solve

    def solve(runner, case, guarded):
        rated.append((case.liquid.mass_flux, case.get("model.factors.flooding")))
        return real(runner, case, guarded)

    monkeypatch.setattr(Runner, "solve", solve)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    fit(load_example("bensebia_rig"), pd.concat([FLOODS, FLOODS]), "model.factors.flooding")
    assert len(rated) == len(set(rated))
    printed = capsys.readouterr()
    assert printed.out == "" and f"{len(rated)} ratings" in printed.err


@pytest.mark.parametrize(
    ("is_notebook", "shown", "last"),
    [(False, True, ""), (True, True, "fit: 2 runs"), (True, False, "")],
)
def test_a_notebook_sees_the_count_and_a_pipe_does_not(
    monkeypatch, capsys, is_notebook, shown, last
):
    if is_notebook:
        shell = type("ZMQInteractiveShell", (), {})
        monkeypatch.setattr("builtins.get_ipython", shell, raising=False)
    with counting("fit", "runs", shown) as advance:
        advance()
        advance()
    assert capsys.readouterr().err.split("\r")[-1].strip() == last
