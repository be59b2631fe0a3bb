"""Speed and memory, each as a ratio of two measurements from this one run.

python -m tests.benchmarks.speed [PART ...] [--repeats 3] [--sweep-points 10000]

Times are CPU times, those of child processes included, so other work on the machine matters little.
"""

import argparse
import compileall
import contextlib
import gc
import io
import logging
import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from unittest import mock

import idaes
import numpy as np
import psutil
import pyomo.environ as pyo
from idaes.core import FlowsheetBlock
from idaes.models_extra.gas_solid_contactors.flowsheets import ss_MB_methane_combustion
from idaes.models_extra.gas_solid_contactors.properties import methane_iron_OC_reduction as stock

import contactor_units as cu
from contactor_units.cases.runner import Runner
from contactor_units.sweeps.case_job import case_study
from contactor_units.sweeps.sweep import sweep_to_file

SAND, SO2 = cu.load_example("sand_cooler"), cu.load_example("so2_scrubber")
PACKAGE = Path(cu.__file__).parent
EXAMPLES = PACKAGE / "cases" / "examples"
MEMORY_CAP = 4000  # MB


def cpu_time(task):
    def clock():
        return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    gc.collect()
    start = clock()
    task()
    return clock() - start


def seconds(*tasks, repeats):
    """The median time of each task after a first run. They take turns, to meet the same load."""
    return np.median([list(map(cpu_time, tasks)) for _ in range(repeats + 1)][1:], axis=0)


def in_child(function, *arguments):
    # A process that is forked from a server, and not from this one, starts a peak of its own.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(function, *arguments).result()


def resident():
    return psutil.Process().memory_info().rss / 1e6


def peak_resident():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def moving_bed():
    cu.get_solver("pounce")  # registers it
    with idaes.temporary_config_ctx(), contextlib.redirect_stdout(io.StringIO()):
        idaes.cfg.default_solver = "pounce_v2"
        return ss_MB_methane_combustion.main()


def stock_contactor(points):
    """The moving bed's packages, reaction and feeds, in a column that does not flood."""
    m = pyo.ConcreteModel()
    m.fs = fs = FlowsheetBlock(dynamic=False)
    fs.gas, fs.solid = stock.GasPhaseParameterBlock(), stock.SolidPhaseParameterBlock()
    fs.reactions = stock.HeteroReactionParameterBlock(
        solid_property_package=fs.solid, gas_property_package=fs.gas
    )
    fs.unit = unit = cu.GFSContactor(
        gas_phase_config={"property_package": fs.gas},
        solid_phase_config={"property_package": fs.solid, "reaction_package": fs.reactions},
        packing="raschig_rings_30mm",
        finite_elements=points - 1,
    )
    unit.diameter.fix(6.5)
    unit.length.fix(5)
    feeds = {
        unit.gas_inlet_state: {"flow_mol": 128.20513, "temperature": 298.15, "pressure": 2e5},
        unit.solid_inlet_state: {
            "flow_mass": 591.4,
            "temperature": 1183.15,
            "particle_porosity": 0.27,
        },
    }
    for state, values in feeds.items():
        for name, value in values.items():
            state[0].component(name).fix(value)
    for name, fraction in {"CO2": 0.02499, "H2O": 0.00001, "CH4": 0.975}.items():
        unit.gas_inlet.mole_frac_comp[0, name].fix(fraction)
    for name, fraction in {"Fe2O3": 0.45, "Fe3O4": 1e-9, "Al2O3": 0.55}.items():
        unit.solid_inlet.mass_frac_comp[0, name].fix(fraction)
    unit.default_scaler().scale_model(unit)
    unit.initialize()
    pyo.assert_optimal_termination(cu.get_solver("pounce").solve(m))


def against_moving_bed(repeats):
    points = len(moving_bed().fs.MB.length_domain)
    theirs, cold, alike = seconds(
        moving_bed, lambda: cu.size(SAND), lambda: stock_contactor(points), repeats=repeats
    )
    yield "cold sizing of the sand cooler / IDAES's moving bed", cold, theirs, "s", 0.2
    yield f"our unit / IDAES's, same packages, {points} points", alike, theirs, "s", 1


def command(repeats):
    compileall.compile_dir(PACKAGE, quiet=1)  # as pip does
    size = ["-m", "contactor_units", "size"]
    names = ("sand_cooler", "so2_scrubber")
    lines = [["-c", "import idaes.core"], *([*size, EXAMPLES / f"{name}.toml"] for name in names)]
    run = partial(subprocess.run, check=True, capture_output=True)
    bare, *whole = seconds(
        *(partial(run, [sys.executable, *line]) for line in lines), repeats=repeats
    )
    for name, ours in zip(names, whole, strict=True):
        yield f"contactor size {name} / import idaes.core", ours, bare, "s", 1.4


def further_point(case, key, ends, other, repeats):
    """The time of one more point in a sweep, and that of another task which takes turns with it."""

    def sweep(count):
        table = cu.sweep(case, {key: np.linspace(*ends, count)}, workers=1, progress=False)
        assert (table.status == "ok").all()

    few, many, theirs = seconds(partial(sweep, 10), partial(sweep, 110), other, repeats=repeats)
    return (many - few) / 100, theirs


def warm_points(repeats):
    rated = SAND.with_values({"column.diameter": 2.3, "column.length": 2.0})
    for label, case, key, ends, solve in (
        ("sand cooler sizing", SAND, "solids.flow", (2.3, 2.9), cu.size),
        ("sand cooler rating", rated, "solids.flow", (2.3, 2.9), cu.rate),
        ("scrubber sizing", SO2, "gas.flow", (40, 60), cu.size),
    ):
        point, cold = further_point(case, key, ends, partial(solve, case), repeats)
        yield f"a further sweep point / a cold one, {label}", point, cold, "s", 0.1


def fit_rows(repeats):
    """The fit's whole time is shared among its rows, its flowsheet and its statistics included."""
    rig, names = cu.load_example("roes_rig"), ["slip_velocity", "particle_velocity"]
    fit = partial(cu.fit, rig, EXAMPLES / "roes_rig_runs.csv", names, progress=False)
    with mock.patch.object(Runner, "solve", autospec=True, side_effect=Runner.solve) as rated:
        fit()
    ends = (0.04, 0.17)  # as far as the runs go
    point, whole = further_point(rig, "gas.velocity", ends, fit, repeats)
    row = whole / rated.call_count
    yield "one row of a fit / a further sweep point, Roes' rig", row, point, "s", 1


def _cost_of_sizing(case, key, count):
    """The time, and the resident memory beyond that of a process that has loaded all it needs."""
    loaded = Runner()  # It keeps its model, whose memory would else serve the next one for free.
    loaded.size(case.with_values({key: 3}))
    before = resident()
    return cpu_time(partial(cu.size, case.with_values({key: count}))), peak_resident() - before


def growth():
    # Thirty stages would pass the bundled pressure drop limit and thin the beds to one layer.
    tall = SO2.with_values({"limits.pressure_drop": None, "transfer.overall_coefficient": 1.2})
    tall = tall.with_values({"gas.pressure": 5e5})
    for label, case, key, count in (
        ("axial points", SAND, "column.finite_elements", 30),
        ("stages", tall, "column.stages", 5),
    ):
        costs = [in_child(_cost_of_sizing, case, key, n) for n in (10 * count, count)]
        times, memories = zip(*costs, strict=True)
        yield f"time, {10 * count} / {count} {label}", *times, "s", 12
        yield f"resident memory, {10 * count} / {count} {label}", *memories, "MB", 12


def _peak_under_cap(count):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP * 10**6,) * 2)
    cu.size(SAND.with_values({"column.finite_elements": count}))
    return peak_resident()


def finest_mesh():
    peak = in_child(_peak_under_cap, 2000)
    yield "resident memory, 2000 axial points / the cap", peak, MEMORY_CAP, "MB", 1


def _resident_during_sweep(count):
    study = case_study(SO2, [("gas.flow", f"40 kg/s:60 kg/s:{count}")])
    with tempfile.TemporaryDirectory() as folder:
        sweep_to_file(study, Path(folder) / "sweep.csv", workers=1)
    return resident()


def sweep_memory(count):
    sizes = [in_child(_resident_during_sweep, points) for points in (count, count // 10)]
    yield f"resident memory, sweep of {count} / {count // 10} points", *sizes, "MB", 1.05


def main():
    parts = {
        "moving-bed": lambda: against_moving_bed(args.repeats),
        "command": lambda: command(args.repeats),
        "warm-points": lambda: warm_points(args.repeats),
        "fit-rows": lambda: fit_rows(args.repeats),
        "growth": growth,
        "finest-mesh": finest_mesh,
        "sweep-memory": lambda: sweep_memory(args.sweep_points),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--sweep-points", type=int, default=10_000)
    args = parser.parse_args()
    if unknown := [name for name in args.parts if name not in parts]:
        parser.error(f"no part is named {unknown[0]}; choose from {', '.join(parts)}")
    logging.disable(logging.WARNING)
    missed = 0
    for name in args.parts or parts:
        for label, ours, base, unit, target in parts[name]():
            met = ours / base <= target
            verdict = f"({ours:.4g} / {base:.4g} {unit})  {'meets' if met else 'MISSES'} {target}"
            print(f"{label:64} {ours / base:6.3g}  {verdict}", flush=True)
            missed += not met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
