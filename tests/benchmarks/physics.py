"""Size seeded duties, and look around each design for behaviour that no real column has.

python -m tests.benchmarks.physics [--cases 100] [--first 0] [--units gfs tbc] [--workers N]
"""

import argparse
import collections
import contextlib
import gc
import logging
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from contactor_units import size
from contactor_units.cases.runner import Runner
from contactor_units.errors import InfeasibleError, OperatingError

from .convergence import HEIGHT, at_geometry
from .random_duties import KINDS, draw

FALLING = {"gfs": "solids", "tbc": "liquid"}
HOLDUPS = {
    "gfs": {"gas": ["holdup_dynamic"], "solids": ["holdup_dynamic"]},
    "tbc": {
        "gas": ["holdup_liquid", "expanded_bed_height"],
        "liquid": ["holdup_liquid", "expanded_bed_height"],
    },
}
# Limits that mark where a model ends, and not what a column can do.
MODEL_ENDS = ("_capacity", "least_holdup_gas", "holdup_gas", "void_fill")
SLACK = 1e-3  # of the share transferred; a deeper bed also lowers the pressure


class Design:
    """A sized duty, and ratings near it."""

    def __init__(self, duty):
        self.duty, self.unit, self.runner = duty, duty.case.unit, Runner()
        self.result = size(duty.case)
        self.height = self.result[HEIGHT[self.unit]]
        self.share = duty.transferred(self.result)
        self.ratings = 0
        # The runner compiles anew for each number that first changes, so change them all at once.
        self.rate(1.01, 1.01, **self.flows(**{"gas": 0.99, FALLING[self.unit]: 0.99}))

    def rate(self, wider=1.0, taller=1.0, **values):
        """The rating of a variant, or None if that column cannot run."""
        case = at_geometry(self.duty.case, wider * self.result.diameter, taller * self.height)
        with contextlib.suppress(OperatingError):
            result = self.runner.rate(case.with_values(values))
            self.ratings += 1
            return result
        return None

    def flows(self, **factors):
        return {f"{s}.flow": x * self.duty.case.get(f"{s}.flow") for s, x in factors.items()}

    def warns(self, *words):
        return any(word in text for word in words for text in self.result.warnings)


def more_bed(design):
    """More bed never transfers less, and no outlet passes equilibrium."""
    results = [design.rate(taller=factor) for factor in np.geomspace(0.25, 16, 7)]
    shares = [design.duty.transferred(result) for result in results if result]
    if np.diff(shares).min(initial=0) < -SLACK:
        yield f"more bed transfers less: {np.round(shares, 4)}"
    if not 0 < min(shares) <= max(shares) < design.duty.most + SLACK:
        yield f"an outlet passes equilibrium at {design.duty.most:.4f}: {np.round(shares, 4)}"
    if design.unit == "tbc":
        deeper = design.rate(**{"column.stages": design.result.stages + 1})
        if deeper and design.duty.transferred(deeper) < design.share - SLACK:
            yield "a further stage transfers less"


def holdup_trends(design):
    """Holdup rises with both flows. GFS feeds are made equally warm, so only the flows change."""
    case, falling = design.duty.case, FALLING[design.unit]
    even = {"solids.temperature": case.gas.temperature, "column.finite_elements": 2}
    even = even if design.unit == "gfs" else {}
    for stream, factors in (
        ("gas", np.geomspace(1.2, 0.05 if even else 0.5, 24 if even else 6)),
        (falling, np.geomspace(1.2, 0.1 if even else 0.5, 12 if even else 6)),
    ):
        results = [design.rate(taller=0.1, **even, **design.flows(**{stream: x})) for x in factors]
        for key in HOLDUPS[design.unit][stream]:
            found = np.array([result[key] for result in reversed(results) if result])
            # The liquid's own holdup changes a little as the gas warms or evaporates it.
            slack = 0.02 if (key, stream) == ("holdup_liquid", "gas") else 1e-4
            if np.diff(np.log(found)).min(initial=0) < -slack:
                yield f"{key} falls as the {stream} flow rises: {found.round(5)}"


def artefacts(design):
    """An optimum rests on no quirk of a correlation, unless its warnings name that quirk."""
    ends = [name for name in design.result.active_limits if name.endswith(MODEL_ENDS)]
    if ends:
        yield f"the optimum rests on the end of a model: {ends}"
    case = design.duty.case
    given = [key for key, value in case.transfer if key.endswith("_coefficient") and value]
    is_constant = given and not getattr(case.transfer, "reference_gas_velocity", None)
    if is_constant and not design.warns("reference_gas_velocity", "constant at any flows"):
        yield f"the optimum rests on a constant {given[0]} in silence"
    # With a tenth less velocity, a quarter more height is ample for any smooth correlation.
    for wider in (0.95, 1.05):
        near = design.rate(wider, taller=1.25)
        is_cliff = near and design.duty.transferred(near) < design.share - SLACK
        if is_cliff and not design.warns("close to the loading point"):
            yield f"the optimum lies on a cliff: {wider} times its diameter misses the duty"
    # Four such columns in one shell do the same, once the wall is far from most of the packing.
    if design.result.diameter > max(2 * design.height * (design.unit == "tbc"), 1.0):
        large = design.rate(2.0, **design.flows(**{"gas": 4, FALLING[design.unit]: 4}))
        for name, ratio in (
            ("transfer", design.duty.transferred(large) / design.share),
            ("pressure drop", large.pressure_drop / design.result.pressure_drop),
        ):
            if abs(ratio - 1) > 0.1:
                yield f"the {name} changes {ratio:.2f}-fold with the scale alone"
    is_pancake = design.result.length < 0.1 * design.result.diameter
    if is_pancake and not design.warns("So shallow", "layers of packing"):
        yield f"a pancake in silence: {design.result.length:.3g} by {design.result.diameter:.3g} m"


def examine(unit, seed):
    """The faults around one seed's design, and how many ratings were made; None if no design."""
    try:
        design = Design(draw(unit, seed))
    except InfeasibleError:
        return None
    faults = [*more_bed(design), *artefacts(design), *holdup_trends(design)]
    return faults, design.ratings


def _examined(task):
    logging.disable(logging.ERROR)
    try:
        return examine(*task)
    except Exception as error:  # a crash is a fault, and must not end the run
        return [repr(error)], 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--units", nargs="+", default=list(KINDS))
    parser.add_argument("--workers", type=int)
    args = parser.parse_args()
    seeds, faulty = range(args.first, args.first + args.cases), 0
    gc.freeze()  # spares each collection a walk through all of IDAES
    with ProcessPoolExecutor(args.workers) as pool:
        for unit in args.units:
            counts = collections.Counter()
            outcomes = pool.map(_examined, [(unit, seed) for seed in seeds])
            for seed, outcome in zip(seeds, outcomes, strict=True):
                faults, ratings = outcome or ([], 0)
                counts.update(designs=int(bool(outcome)), ratings=ratings, faulty=int(bool(faults)))
                for fault in faults:
                    print(f"{unit} {seed}: {fault}", flush=True)
            print(
                f"{unit}: {counts['faulty']} of {counts['designs']} designs have a fault, in "
                f"{counts['ratings']} ratings; {len(seeds) - counts['designs']} have no design",
                flush=True,
            )
            faulty += counts["faulty"]
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
