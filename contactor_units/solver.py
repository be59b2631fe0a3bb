"""The NLP solver: IPOPT where the user has it, else POUNCE, which arrives with pip."""

import contextlib
import importlib
import os
from collections.abc import Mapping
from typing import Any

from pyomo.common import Executable
from pyomo.environ import SolverFactory

from .errors import InputError, SolverError

# POUNCE writes notes on its line search to the terminal, whatever its print level.
os.environ.setdefault("RUST_LOG", "error")

MAX_ITERATIONS = 300
TIME_LIMIT = 120.0  # s

# Each of these would run a failed solve again, with the full iteration limit.
POUNCE_NO_RETRIES = dict.fromkeys(
    (
        "mu_strategy_fallback",
        "dual_divergence_retry",
        "feral_increase_quality_retry",
        "feral_infeasibility_scaling_retry",
        "infeasibility_mu_strategy_retry",
        "infeasibility_perturbed_start_retry",
    ),
    "no",
)


_NO_POUNCE = (
    "POUNCE, the solver that this package needs, is not installed or does not load ({}). Install "
    "it with: pip install pounce-solver pyomo-pounce. The package named pounce is something else, "
    "and must not be installed beside it."
)

# This registers the solver with Pyomo. A model can be built without it; a solve says what is amiss.
with contextlib.suppress(ImportError):
    importlib.import_module("pyomo_pounce")


def load_pounce() -> Any:
    """POUNCE's library, for solving in this process."""
    try:
        from pounce import Problem, parse_nl_text  # noqa: F401
    except ImportError as error:
        raise SolverError(_NO_POUNCE.format(error)) from None
    return importlib.import_module("pounce")


def get_solver(
    name: str | None = None,
    options: Mapping[str, Any] | None = None,
    writer_config: Mapping[str, Any] | None = None,
) -> Any:
    """A Pyomo solver that uses the model's scaling factors and has iteration and time limits.

    Args:
        name: "ipopt", "pounce" or any other solver that Pyomo knows.
        options: solver options, which override the defaults.
        writer_config: options of Pyomo's NL writer, for IPOPT and POUNCE.
    """
    name = (name or ("ipopt" if Executable("ipopt").available() else "pounce")).lower()
    family = name.removesuffix("_v2")
    known = family in ("ipopt", "pounce")
    if family == "pounce" and "pounce_v2" not in SolverFactory:
        raise SolverError(_NO_POUNCE.format("Pyomo does not know it"))
    solver = SolverFactory(f"{family}_v2" if known else name)
    if not solver.available(exception_flag=False):
        if family == "pounce":
            raise SolverError(_NO_POUNCE.format("its executable is missing"))
        raise InputError(f"The solver {name!r} is not installed. 'pounce' comes with this package.")
    if known:
        solver.options.update(_defaults(family))
        writer = {"scale_model": True, "linear_presolve": False, **(writer_config or {})}
        for key, value in writer.items():
            solver.config.writer_config[key] = value
    solver.options.update(options or {})
    return solver


def _defaults(family: str) -> dict[str, Any]:
    # Stock packages bound variables that are tiny, and the default push would destroy those.
    shared = {
        "tol": 1e-8,
        "max_iter": MAX_ITERATIONS,
        "max_cpu_time": TIME_LIMIT,
        "bound_push": 1e-8,
        "bound_frac": 1e-8,
    }
    return {**shared, **POUNCE_NO_RETRIES} if family == "pounce" else shared
