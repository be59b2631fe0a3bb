"""The distributions and the chance-constrained search, against closed forms."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from contactor_units.errors import SolverError
from contactor_units.uncertainty.distributions import BestEstimate, Normal, Uniform, multiplier
from contactor_units.uncertainty.margins import Scatter
from contactor_units.uncertainty.search import Search

STANDARD = Normal([BestEstimate(0.0)], np.eye(1))


def search(margins, inputs, size=1, required=(True,), most=20.0, seed=0):
    """Minimizes the sum of x, with each from 0 to `most`."""
    scatter = Scatter(lambda x, values: np.array(margins(x, np.ravel(values))), inputs, seed)
    found = Search(lambda x: np.r_[x.sum(), x, most - x], scatter, np.array(required))
    return found, np.zeros(size)


def run(confidence, *args, **options):
    found, start = search(*args, **options)
    return found.run(found.estimate(start, confidence), confidence)


def assert_just_reached(probability, confidence):
    assert 0.85 < (1 - probability) / (1 - confidence) < 1.03


def quantiles(distribution, count=2**12):
    shares = stats.qmc.Sobol(distribution.size, seed=1).random(count)
    return np.array([distribution.values(z) for z in distribution.standardized(shares)])


@pytest.mark.parametrize("error", [0.061, 0.401, 1.0])
def test_a_multiplier_has_the_given_mean_absolute_relative_error(error):
    factors = quantiles(multiplier(error))
    assert np.abs(factors - 1).mean() == pytest.approx(error, rel=0.01)
    assert np.median(factors) == pytest.approx(1, abs=0.001)


def test_a_small_covariance_is_reproduced_across_scales_and_bounds():
    parameters = [BestEstimate(2e4, 0.0), BestEstimate(0.3, 0.0, 1.0), BestEstimate(-1e-6)]
    deviations = np.array([200.0, 0.005, 1e-6])
    correlations = np.array([[1, -0.9, 0.3], [-0.9, 1, 0], [0.3, 0, 1]])
    values = quantiles(Normal(parameters, correlations * np.outer(deviations, deviations)))
    assert values.std(axis=0) == pytest.approx(deviations, rel=0.01)
    assert np.corrcoef(values.T) == pytest.approx(correlations, abs=0.01)


def test_a_wide_singular_covariance_keeps_the_bounds():
    values = quantiles(
        Normal([BestEstimate(1.0, 0.0), BestEstimate(0.5, 0.0, 1.0)], np.ones((2, 2)))
    )
    assert (values > 0).all() and (values[:, 1] < 1).all()


@pytest.mark.parametrize("confidence", [0.6, 0.95, 0.999])
def test_one_normal_margin_gives_its_quantile(confidence):
    design = run(confidence, lambda x, u: [x[0] - 0.3 * u[0] - 0.4 * u[1]], [STANDARD] * 2)
    exact = stats.norm.cdf(design.x[0] / 0.5)
    assert_just_reached(exact, confidence)
    assert design.risk.joint == pytest.approx(1 - exact, rel=0.1)


def test_two_margins_share_the_risk_at_least_cost():
    spreads = np.array([0.1, 0.5])
    design = run(0.95, lambda x, u: x - spreads * u, [STANDARD] * 2, 2, (True, True))
    probability = stats.norm.cdf(design.x / spreads).prod()
    assert_just_reached(probability, 0.95)

    def cost(first):
        return spreads @ [first, stats.norm.ppf(probability / stats.norm.cdf(first))]

    least = optimize.minimize_scalar(cost, bounds=(1.8, 4), method="bounded").fun
    assert design.x.sum() == pytest.approx(least, rel=0.002)


def test_real_samples_correct_a_curved_margin():
    """The tangent sees one tail of the sum of squares; the truth is non-central chi-squared."""
    design = run(0.95, lambda x, u: [x[0] - ((u[0] + 2) ** 2 + u[1] ** 2) / 10], [STANDARD] * 2)
    assert 1 - stats.ncx2.cdf(10 * design.x[0], 2, 4) == pytest.approx(0.05, abs=0.006)


def test_two_uniform_inputs_give_the_triangular_quantile():
    design = run(0.95, lambda x, u: [x[0] - u.sum()], [Uniform(0, 1)] * 2)
    assert_just_reached(1 - (2 - design.x[0]) ** 2 / 2, 0.95)


def test_inputs_with_no_solution_count_as_failures():
    """No tangent sees this way to fail, so the estimate rests on the real samples alone."""

    def margins(x, u):
        if u[1] > stats.norm.isf(0.05):
            raise SolverError("No solution.")
        return [x[0] - u[0]]

    design = run(0.9, margins, [STANDARD] * 2)
    assert 0 < design.risk.error < 0.02
    assert design.risk.unsolved == pytest.approx(0.05, abs=3 * design.risk.error)
    assert 0.95 * stats.norm.cdf(design.x[0]) == pytest.approx(0.9, abs=3 * design.risk.error)


def test_a_watched_margin_is_reported_but_shapes_nothing():
    design = run(0.95, lambda x, u: [x[0] - u[0], 1 - u[1]], [STANDARD] * 2, 1, (True, False))
    assert_just_reached(stats.norm.cdf(design.x[0]), 0.95)
    assert design.risk.each[1] == pytest.approx(stats.norm.sf(1), abs=0.002)


def test_an_unreachable_confidence_gives_the_most_reliable_design():
    design = run(0.99, lambda x, u: x - u * [1, 0.1], [STANDARD] * 2, 2, (True, True), most=1.0)
    assert not design.is_reached
    assert design.risk.joint == pytest.approx(stats.norm.sf(1), abs=0.002)


def test_a_design_that_is_safe_already_stays():
    design = run(0.95, lambda x, u: [x[0] + 50 - u[0]], [STANDARD])
    assert (design.x[0], design.risk.joint) == (pytest.approx(0, abs=1e-9), 0)


def test_an_input_costs_what_the_design_would_save_without_it():
    found, start = search(lambda x, u: [x[0] - 0.3 * u[0] - 0.4 * u[1]], [STANDARD] * 2)
    design = found.run(found.estimate(start, 0.95), 0.95)
    left = [(design.x + found.without(design, own))[0] for own in found.scatter.columns]
    assert left == pytest.approx(
        design.x[0] * np.array([0.4, 0.3]) / math.hypot(0.3, 0.4), rel=0.01
    )


def test_a_seed_fixes_the_design():
    first, again, other = (
        run(0.9, lambda x, u: [x[0] - u.sum()], [STANDARD] * 2, seed=seed).x for seed in (1, 1, 2)
    )
    assert first == again != other
