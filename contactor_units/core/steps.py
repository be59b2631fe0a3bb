"""Compute a unit's own variables from its states, in the order in which it declares them."""

import contextlib
import functools
import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..numerics.evaluator import evaluate
from ..numerics.sequential import EVALUATION_ERRORS
from .declarations import Step
from .interface import Contactor


def evaluate_steps(unit: Contactor, uniform: bool = True, only_guards: bool = False) -> None:
    """If `uniform`, the first place stands for all. A step that has no value is skipped."""
    first, steps = unit.places[0], unit.declared.steps
    if only_guards:
        guarded = {id(guard.variable) for guard in unit.declared.guards if guard.follows_diameter}
        steps = steps[: 1 + max(k for k, step in enumerate(steps) if id(step.variable) in guarded)]
    with np.errstate(all="ignore"):
        for step in steps:
            copied = uniform and step.local
            sources: dict[Any, Any] = {}
            for index, data in step.variable.items():
                if copied and index[1] != first:
                    if not data.fixed:
                        data.set_value(sources[index[0], index[2:]].value, skip_validation=True)
                    continue
                sources |= {(index[0], index[2:]): data} if copied else {}
                # A model may have no value this far out; the solve that follows decides.
                with contextlib.suppress(*EVALUATION_ERRORS):
                    _evaluate(step, index)


def root_checks(unit: Contactor, times: Sequence[float] = ()) -> list[Callable[[], bool]]:
    """Tests that each holdup is the smaller of its equation's two roots; by default at any time."""
    indices = list(itertools.product(times or unit.flowsheet().time, unit.places))
    folding = (step for step in unit.declared.steps if step.model and step.model.capacity)
    return [functools.partial(_is_on_physical_root, step, indices) for step in folding]


def _is_on_physical_root(step: Step, indices: list[tuple[float, float]]) -> bool:
    index = max(indices, key=lambda index: step.variable[(*index, 0)].value)
    # Past the fold there is no physical root to be on, and a guard reports that.
    with contextlib.suppress(*EVALUATION_ERRORS), np.errstate(all="ignore"):
        return not math.exp(step.variable[(*index, 0)].value) > 1.01 * _root(step, index)[0]
    return True


def _evaluate(step: Step, index: Any) -> None:
    data, constraint = step.variable[index], step.constraint[index]
    if data.fixed:
        return
    if step.model is not None:
        for k, number in enumerate(_root(step, index[:-1]) if index[-1] == 0 else ()):
            step.variable[(*index[:-1], k)].set_value(math.log(number))
    elif step.bracket is not None:

        def residual(trial: float) -> float:
            data.set_value(trial, skip_validation=True)
            return evaluate(constraint.body)

        residual(brentq(residual, *step.bracket, xtol=1e-12, maxiter=300))
    elif constraint.active:
        before, found = data.value, math.nan
        data.set_value(0.0, skip_validation=True)
        try:
            found = -evaluate(constraint.body) / step.weight
        finally:
            data.set_value(found if math.isfinite(found) else before, skip_validation=True)
    elif step.quantity is not None:  # the user gives this value in place of the model
        data.set_value(math.log(step.quantity[index]()))


def _root(step: Step, index: tuple[Any, ...]) -> Sequence[float]:
    assert step.model is not None and step.model.implicit is not None
    arguments = {name: evaluate(given) for name, given in step.arguments[index].items()}
    return step.model.implicit.solve(**arguments)
