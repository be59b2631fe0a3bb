"""The generic fit, on closed forms."""

import numpy as np
import pytest
from scipy import stats

from contactor_units.calibration import least_squares
from contactor_units.calibration.calibrate import Parameter, calibrate
from contactor_units.errors import FloodingError, InputError, SolverError
from tests.calibration.synthetic_rigs import noisy, roes_flooding, roes_holdup

X = np.arange(1.0, 9.0)
Y = 3 + 2 * X + np.array([0.3, -0.2, 0.1, -0.4, 0.2, 0.3, -0.1, -0.2])
FLUX = np.repeat([1.5, 3.5, 6.0], 4)
ROES = [Parameter("particle", 0.17), Parameter("slip", 0.31)]


def free(name, start=1.0):
    return Parameter(name, start, -np.inf)


def line(p):
    return {"y": p["a"] + p["b"] * X}


def said(found, *words):
    return any(all(word in warning for word in words) for warning in found.warnings)


def test_a_line_has_the_textbook_intervals_and_covariance():
    found = calibrate(line, [free("a"), free("b")], {"y": Y}, {"y": 1.0})
    book, t = stats.linregress(X, Y), stats.t.ppf(0.975, 6)
    pairs = {"a": (book.intercept, book.intercept_stderr), "b": (book.slope, book.stderr)}
    for name, (value, error) in pairs.items():
        got = found.parameters[name]
        assert (got.low, got.value, got.high) == pytest.approx(value + t * error * np.r_[-1:2])
    plain = np.polyfit(X, Y, 1, cov=True)[1][::-1, ::-1]
    assert found.covariance == pytest.approx(plain * (t / stats.norm.ppf(0.975)) ** 2)
    statistics = found.statistics["y"]
    assert statistics["before"]["mape"] == pytest.approx(100 * np.mean(1 - (1 + X) / Y))
    assert statistics["after"]["explained_variance"] == pytest.approx(100 * book.rvalue**2)
    assert found.warnings == []


def test_a_factor_is_the_geometric_mean_with_its_t_interval():
    found = calibrate(lambda p: {"y": p["k"] * X}, [Parameter("k", 1e3)], {"y": Y})
    logs = np.log(Y / X)
    ends = np.exp(stats.t.interval(0.95, 7, logs.mean(), stats.sem(logs)))
    assert (found.parameters["k"].low, found.parameters["k"].high) == pytest.approx(ends)


@pytest.mark.parametrize(("holdup_error", "flooding_error"), [(0.03, 0.03), (0.08, 0.005)])
@pytest.mark.slow
def test_intervals_cover_the_truth_95_times_in_100(holdup_error, flooding_error):
    gas = np.tile([0.25, 0.45, 0.75, 0.85], 3) * roes_flooding(FLUX, 0.29)

    def model(p):
        return {
            "holdup": roes_holdup(gas, FLUX, p["particle"], p["slip"]),
            "flooding": roes_flooding(FLUX[::2], p["slip"]),
        }

    truth, random, repeats = {"particle": 0.16, "slip": 0.29}, np.random.default_rng(0), 400
    errors, hits = {"holdup": holdup_error, "flooding": flooding_error}, dict.fromkeys(truth, 0)
    for _ in range(repeats):
        seen = {key: noisy(exact, errors[key], random) for key, exact in model(truth).items()}
        for name, found in calibrate(model, ROES, seen).parameters.items():
            hits[name] += found.low <= truth[name] <= found.high
    fewest, most = stats.binom.interval(0.999, repeats, 0.95)
    assert all(fewest <= count <= most for count in hits.values()), hits


def test_one_high_reading_below_the_loading_point_does_not_feign_a_slip():
    gas = np.tile([0.1, 0.2, 0.3, 0.4], 3) * roes_flooding(FLUX, 0.29)
    seen = roes_holdup(gas, FLUX, 0.16, 0.29) * (1 + 0.02 * np.tile([1, -1, -1, 1], 3))
    found = calibrate(
        lambda p: {"holdup": roes_holdup(gas, FLUX, p["particle"], p["slip"])},
        [ROES[0], Parameter("slip", 0.24)],
        {"holdup": seen * np.where(gas == gas.max(), 1.01, 1)},
    )
    assert found.parameters["slip"].low is None
    assert said(found, "slip")
    assert found.parameters["particle"].low < 0.16 < found.parameters["particle"].high


def test_a_start_on_a_plateau_is_left():
    gas = np.tile([0.25, 0.45, 0.75, 0.85], 3) * roes_flooding(FLUX, 0.29)
    found = calibrate(
        lambda p: {"holdup": roes_holdup(gas, FLUX, 0.16, p["slip"])},
        [Parameter("slip", 0.9)],
        {"holdup": roes_holdup(gas, FLUX, 0.16, 0.29)},
    )
    assert found.parameters["slip"].value == pytest.approx(0.29)


def test_tangled_and_idle_parameters_are_named_and_spare_the_others():
    parameters = [free("a"), Parameter("m", 1.0), Parameter("n", 4.0), Parameter("idle", 7.0)]
    found = calibrate(lambda p: line(p | {"b": p["m"] * p["n"]}), parameters, {"y": Y}, {"y": 1.0})
    assert found.determined == ["a"]
    assert said(found, "cannot tell apart m and n")
    assert said(found, "do not depend on idle")
    assert found.parameters["idle"].value == 7.0
    half = stats.t.ppf(0.975, 6) * stats.linregress(X, Y).intercept_stderr
    assert found.parameters["a"].high - found.parameters["a"].value == pytest.approx(half, 1e-4)


def test_strong_correlation_is_named():
    parameters = [free("a", -50.0), free("b")]
    found = calibrate(lambda p: {"y": p["a"] + p["b"] * (X + 30)}, parameters, {"y": Y}, {"y": 1})
    assert said(found, "hardly tell apart a and b")


def test_a_bound_holds_and_is_named():
    found = calibrate(lambda p: {"y": p["k"] * X}, [Parameter("k", 0.5, high=1.0)], {"y": Y})
    assert 0.9999 < found.parameters["k"].value <= 1
    assert found.parameters["k"].high is None
    assert said(found, "k ended on its bound of 1")
    assert said(found, "still misses y")


def test_as_many_points_as_parameters_give_no_interval():
    found = calibrate(lambda p: {"y": [p["k"]]}, [Parameter("k", 1.0)], {"y": [2.0]})
    assert found.parameters["k"].value == pytest.approx(2)
    assert found.determined == []
    assert said(found, "too few points")
    assert found.statistics["y"]["after"]["correlation"] is None


def test_a_lone_point_borrows_the_scatter_of_the_others():
    parameters = [Parameter("k", 1.0), Parameter("lone", 1.0)]
    found = calibrate(
        lambda p: {"y": p["k"] * X, "z": [p["lone"]]}, parameters, {"y": Y, "z": [2.0]}
    )
    half = stats.t.ppf(0.975, 7) * np.log(Y / X).std(ddof=1)
    assert found.parameters["lone"].high == pytest.approx(2 * np.exp(half))
    assert said(found, "too few points of z")


def test_the_search_steps_back_from_a_failure():
    failures = []

    def model(p):
        if p["k"] > 2.01:
            failures.append(p)
            raise FloodingError("flooded")
        return {"y": p["k"] ** 4 * X}

    found = calibrate(model, [Parameter("k", 1.0)], {"y": 16 * X}, {"y": 1.0})
    assert failures
    assert found.parameters["k"].value == pytest.approx(2)


def test_no_convergence_is_an_error(monkeypatch):
    monkeypatch.setattr(least_squares, "_MOST_STEPS", 2)
    with pytest.raises(SolverError, match="k did not converge"):
        calibrate(lambda p: {"y": p["k"] * X}, [Parameter("k", 1e6)], {"y": Y})


@pytest.mark.parametrize(
    ("names", "observed", "cause"),
    [
        ("", Y, "at least one"),
        ("aa", Y, "only once"),
        ("ab", Y[:1], "too few points: 1 for 2"),
        ("ab", Y[:5], "must return 5 values of y"),
        ("ab", -Y, "above 0"),
        ("ab", Y * np.nan, "finite"),
    ],
)
def test_bad_input(names, observed, cause):
    with pytest.raises(InputError, match=cause):
        calibrate(line, [free(name) for name in names], {"y": observed})


@pytest.mark.parametrize("guess", [-1.0, 0.0, 11.0, float("nan")])
def test_a_guess_outside_the_range_is_refused(guess):
    parameters = [Parameter("k", 1.0, high=10.0)]
    with pytest.raises(InputError, match="guess of k"):
        calibrate(lambda p: {"y": p["k"] * X}, parameters, {"y": Y}, guess={"k": guess})
