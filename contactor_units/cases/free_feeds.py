"""Size a case together with the numbers of its feeds that [free] leaves open.

A key such as a humidity or a liquid-to-gas ratio moves several of the model's inputs, at every
load. Those inputs are tied to the free keys by straight lines, which are drawn again through each
optimum until they are exact there. For a flow they are exact at once.
"""

import numpy as np
from idaes.core import FlowsheetBlock
from pyomo.core.base.var import VarData
from pyomo.environ import Block, Constraint, Var

from ..core import limits
from ..core.surroundings import Surroundings
from ..errors import SolverError
from ..results.result import Result
from ..sizing.problem import Sizing, Solver
from . import flowsheet
from .case import Case
from .variants import middle

_MOST_ROUNDS = 12
_STEP = 1e-5  # of a range, for the slopes
_EXACT = 1e-6


class FreeFeeds:
    """`fs` is a flowsheet of the case. Each free key is a variable that runs from 1 to 2."""

    def __init__(self, case: Case, fs: FlowsheetBlock) -> None:
        self.case, self.fs, self.keys = case, fs, list(case.free)
        self.low, self.high = np.array(list(case.free.values())).T

    def size(self, solver: Solver, explained: bool) -> tuple[Result, dict[str, float]]:
        """The best column, and the value of each free key."""
        start = np.array([middle(*span) for span in self.case.free.values()])
        place = 1 + (start - self.low) / (self.high - self.low)
        for _ in range(_MOST_ROUNDS):
            inputs = self._tie(place)
            limits.activate(self.fs.unit, {})
            sizing = Sizing({self.fs.unit: self.case.objective}, Surroundings(self.fs), time=0)
            (result,) = sizing.run(solver, explained)
            place = np.array([self.fs.free.place[key].value for key in self.keys])
            place = np.where(abs(place - place.round()) < 1e-6, place.round(), place)
            found = np.array([variable.value for variable in inputs])
            if np.allclose(found, self._inputs(place)[1], rtol=_EXACT, atol=1e-14):
                return result, self._values(place)
        raise SolverError(f"The sizing did not settle on {' and '.join(self.keys)}. Narrow [free].")

    def _values(self, place: np.ndarray) -> dict[str, float]:
        values = np.where(place >= 2, self.high, self.low + (place - 1) * (self.high - self.low))
        return dict(zip(self.keys, np.maximum(values, self.low).tolist(), strict=True))

    def _inputs(self, place: np.ndarray) -> tuple[list[VarData], np.ndarray]:
        """Fix all of the model's inputs, as they are with the free keys at that place."""
        fixed, _ = flowsheet.builder(self.case.chosen(self._values(place))).apply(self.fs)
        return fixed, np.array([variable.value for variable in fixed])

    def _tie(self, place: np.ndarray) -> list[VarData]:
        """Free the inputs that follow the keys, and add the lines through `place`."""
        steps = np.diag(np.where(place < 1.5, _STEP, -_STEP))
        moved = np.array([self._inputs(place + step)[1] for step in steps])
        inputs, here = self._inputs(place)
        changes = moved - here
        changes[abs(changes) <= 1e-13 * abs(here)] = 0.0  # round-off
        slopes = (changes / steps.diagonal()[:, None]).T
        self.fs.del_component("free")
        self.fs.free = block = Block()
        start = dict(zip(self.keys, place.tolist(), strict=True))
        block.place = Var(self.keys, initialize=start, bounds=(0.9, 2.1))
        block.low_end = Constraint(self.keys, rule=lambda b, key: b.place[key] >= 1)
        block.high_end = Constraint(self.keys, rule=lambda b, key: b.place[key] <= 2)
        block.line = Constraint(range(len(inputs)))
        for row in np.flatnonzero(slopes.any(axis=1)).tolist():
            terms = zip(self.keys, slopes[row].tolist(), strict=True)
            change = sum(slope * (block.place[key] - start[key]) for key, slope in terms if slope)
            size = float(max(abs(here[row]), 1e-3 * abs(slopes[row]).max()))
            block.line[row] = (inputs[row] - float(here[row]) - change) / size == 0
            inputs[row].unfix()
        return inputs
