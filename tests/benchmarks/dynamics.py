"""The cost of a run through time, as ratios of CPU time and resident memory in this one run.

python -m tests.benchmarks.dynamics [--steps 8]
"""

import argparse
import contextlib
import io
import logging
import sys
from functools import partial

import idaes
import pyomo.environ as pyo
from idaes.core import FlowsheetBlock
from idaes.core.util import scaling
from idaes.core.util.initialization import initialize_by_time_element
from idaes.models_extra.gas_solid_contactors.unit_models.moving_bed import MBR
from pyomo.contrib.mpc import DynamicModelInterface

from contactor_units import get_solver, rate, simulate
from tests.configurations import METHANE_REDUCTION, SAND, SCRUBBER, fix_states, fluid
from tests.simulation.runs import in_time, scale_flow

from .speed import cpu_time, in_child, peak_resident, resident, seconds

COLUMNS = {
    "sand cooler": (SAND.but(options={"finite_elements": 30}, fixed={"length": 2.0}), 1200),
    "scrubber": (SCRUBBER, 30),
}
# The feeds and the bed of IDAES's own example, on a mesh and steps that both models can take.
MOVING = METHANE_REDUCTION.but(
    gas_feed=fluid(128.20513, 298.15, 2e5, CH4=0.975, CO2=0.02499, H2O=0.00001),
    falling_feed={"flow_mass": 591.4},
    options={"finite_elements": 10},
    fixed={"diameter": 6.5, "length": 5.0},
    run=(600, 10),
)


def _upset(configuration):
    unit = configuration.build()
    scale_flow(unit, unit.falling_role, 1.1)
    return unit


def _cost_of_run(name, steps):
    """The time to build and discretize, the time to simulate, and the memory of both."""
    steady, end = COLUMNS[name]
    # This loads all that a run needs. It is kept, so that the run cannot reuse its memory.
    first = _upset(in_time(steady, end, 1))
    simulate(first.model(), progress=False)
    before, built = resident(), []
    building = cpu_time(lambda: built.append(_upset(in_time(steady, end, steps))))
    running = cpu_time(partial(simulate, built[0].model(), progress=False))
    return building, running, peak_resident() - before


def growth(name, steps):
    few, many = (in_child(_cost_of_run, name, count) for count in (steps, 10 * steps))
    label = f"{10 * steps} / {steps} steps, {name}"
    yield f"time, {label}", sum(many[:2]), sum(few[:2]), "s", 12
    yield f"resident memory, {label}", many[2], few[2], "MB", 12
    (cold,) = seconds(lambda: rate(COLUMNS[name][0].build()), repeats=3)
    building, running = ((many[k] - few[k]) / (9 * steps) for k in (0, 1))
    yield f"a further step / a cold solve, {name}", running, cold, "s", 0.1
    yield f"Pyomo's discretization of a step / a cold solve, {name}", building, cold, "s", None


def _moving_bed(steps):
    """IDAES's unit with our feeds and mesh; steady if it has no steps."""
    m = pyo.ConcreteModel()
    times = [0, MOVING.run[0]] if steps else [0]
    m.fs = fs = FlowsheetBlock(dynamic=bool(steps), time_set=times, time_units=pyo.units.s)
    fs.gas, fs.falling = MOVING.gas(), MOVING.falling()
    fs.reactions = MOVING.reactions[1](fs)
    fs.bed = bed = MBR(
        finite_elements=MOVING.options["finite_elements"],
        has_holdup=True,
        transformation_method="dae.finite_difference",
        gas_transformation_scheme="BACKWARD",
        solid_transformation_scheme="FORWARD",
        gas_phase_config={"property_package": fs.gas},
        solid_phase_config={"property_package": fs.falling, "reaction_package": fs.reactions},
    )
    if steps:
        pyo.TransformationFactory("dae.finite_difference").apply_to(m, nfe=steps, wrt=fs.time)
    bed.bed_diameter.fix(MOVING.fixed["diameter"])
    bed.bed_height.fix(MOVING.fixed["length"])
    for phase, x, feed in (
        (bed.gas_phase, 0, MOVING.gas_feed),
        (bed.solid_phase, 1, MOVING.falling_feed),
    ):
        fix_states({t: phase.properties[t, x] for t in fs.time}, feed)
        for place in (place for place in bed.length_domain if steps and place != x):
            phase.material_accumulation[0, place, ...].fix(0)
            phase.energy_accumulation[0, place, ...].fix(0)
    scaling.calculate_scaling_factors(m)
    return m


def moving_bed():
    """It starts from a steady twin and goes one step at a time, as `simulate` does."""
    steady, m = _moving_bed(0), _moving_bed(MOVING.run[1])
    guesses = {  # those of IDAES's example
        "gas_phase_state_args": {"flow_mol": 128.20513, "temperature": 1183.15, "pressure": 2e5},
        "solid_phase_state_args": {
            "flow_mass": 591.4,
            "particle_porosity": 0.27,
            "temperature": 1183.15,
        },
    }
    with idaes.temporary_config_ctx():
        idaes.cfg.default_solver = "pounce_v2"
        steady.fs.bed.initialize(optarg={"tol": 1e-5}, **guesses)
    solver = get_solver("pounce", {"tol": 1e-5})
    pyo.assert_optimal_termination(solver.solve(steady))
    source = DynamicModelInterface(steady, steady.fs.time)
    target = DynamicModelInterface(m, m.fs.time)
    target.load_data(source.get_scalar_variable_data())
    target.load_data(source.get_data_at_time(0))
    for variable in m.component_data_objects(pyo.Var):
        if variable.value is None:  # the accumulations, and slopes that no equation uses
            variable.set_value(0.0)
    for t in list(m.fs.time)[1:]:
        m.fs.bed.solid_inlet.flow_mass[t].fix(1.1 * MOVING.falling_feed["flow_mass"])
    initialize_by_time_element(m.fs, m.fs.time, solver=solver)


def against_moving_bed():
    with contextlib.redirect_stdout(io.StringIO()):
        ours, theirs = seconds(
            lambda: simulate(_upset(MOVING).model(), progress=False), moving_bed, repeats=1
        )
    yield "our unit / IDAES's dynamic moving bed", ours, theirs, "s", None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=8)
    args = parser.parse_args()
    logging.disable(logging.WARNING)
    missed = 0
    for part in (*(growth(name, args.steps) for name in COLUMNS), against_moving_bed()):
        for label, ours, base, unit, target in part:
            met = target is None or ours / base <= target
            verdict = "" if target is None else f"{'meets' if met else 'MISSES'} {target}"
            print(
                f"{label:64} {ours / base:6.3g}  ({ours:.4g} / {base:.4g} {unit})  {verdict}",
                flush=True,
            )
            missed += not met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
