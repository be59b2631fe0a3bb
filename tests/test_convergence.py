"""A sample of the convergence benchmark: cold starts on cases of known feasibility."""

import pytest

from tests.benchmarks.convergence import GOOD, judge
from tests.benchmarks.optima import best_on_grid, sizing_seeds

pytestmark = pytest.mark.slow

SAMPLE = [("gfs", seed) for seed in range(14)] + [("tbc", seed) for seed in range(25)]
# Here an optimizer is drawn out of the trickle model's range, and to the larger holdup root.
SAMPLE += [("gfs", 68), ("gfs", 333)]
SAMPLE += [("gfs", 8037)]  # a deep bed with a sharp front
SAMPLE += [("tbc", 9090)]  # a round of the search gives up far outside the limits
SAMPLE += [("gfs", 10303)]  # the limits that bind say the same
SAMPLE += [("liquor", 10630)]  # a gas that the result names by its formula
SAMPLE += [(kind, seed) for kind in ("liquor", "dust", "sieve") for seed in range(4)]


@pytest.mark.parametrize(("unit", "seed"), SAMPLE)
def test_a_random_case_is_solved_or_refused_for_its_cause(unit, seed):
    verdict, reason = judge(unit, seed)
    assert verdict in GOOD, reason


def test_no_rated_design_beats_the_optimum():
    ratio, feasible = best_on_grid(("tbc", sizing_seeds("tbc", 1)[0]))
    assert feasible > 0
    assert ratio > 0.999
