"""The rows of the data as ratings, each of which starts from that row's last solution."""

import contextlib
from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from pyomo.core.base.var import VarData
from pyomo.environ import Var

from ..cases.case import Case
from ..cases.runner import Runner, plan
from ..core.interface import Contactor
from ..core.window import violated_guard
from ..errors import ContactorError, FloodingError, InputError, NotFluidizedError, suggest
from ..files.toml_text import flattened
from ..reporting.progress import Advance
from ..results.result import Result
from .data import RigData
from .readings import quick_readings

# These describe the bed and not the run, so the gas rate of their row may be anything.
_ONSETS = ("velocity_flooding", "velocity_loading", "velocity_min_fluidization")
_STATES = {FloodingError: "flooded", NotFluidizedError: "not fluidized"}


class _Outcome(NamedTuple):
    numbers: dict[str, float]  # the measured keys that the result has
    state: str  # why the model says that the run cannot be, or ""


class _Flowsheet:
    """One model for all runs of its structure. Between runs it jumps to a saved solution, which
    takes far less than Newton's method does from another run."""

    def __init__(self) -> None:
        self._runner = Runner()
        self._unit: Contactor | None = None
        self._unknowns: list[VarData] = []
        self._solutions: dict[Hashable, np.ndarray] = {}

    def solve(self, run: Hashable, case: Case) -> Runner:
        if run in self._solutions:
            for variable, value in zip(self._unknowns, self._solutions[run].tolist(), strict=True):
                variable.set_value(value, skip_validation=True)
        self._runner.solve(case, guarded=False)
        if (unit := self._runner.unit) is not self._unit:
            variables = unit.component_data_objects(Var)
            self._unknowns = [v for v in variables if not v.fixed and v.value is not None]
            self._unit, self._solutions = unit, {}
        self._solutions[run] = np.array([variable.value for variable in self._unknowns])
        return self._runner


class Rig:
    """The rows as cases, rated past flooding too. No run is rated twice with the same values."""

    def __init__(self, cases: list[Case], data: RigData, advance: Advance) -> None:
        self.cases, self.data, self._advance = cases, data, advance
        self._runs = [tuple(conditions.items()) for conditions in data.conditions]
        self._structures = [repr(plan(case, "rate")) for case in cases]
        self._flowsheets: dict[Hashable, _Flowsheet] = {}
        self._outcomes: dict[Hashable, _Outcome] = {}

    def with_values(self, values: Mapping[str, float]) -> "Rig":
        return Rig([case.with_values(values) for case in self.cases], self.data, self._advance)

    def rate(self, place: int, values: Mapping[str, float]) -> tuple[Result, Contactor]:
        """One row with these values, and the unit as it was solved for that."""
        with self._solved(place, values) as (case, runner):
            return runner.read(case, []), runner.unit

    def predict(self, values: Mapping[str, float]) -> dict[str, np.ndarray]:
        return {
            key: np.array([self._number(key, place, values) for place in self.data.taken(key)])
            for key in self.data.measured
        }

    def outside(self, values: Mapping[str, float]) -> dict[int, str]:
        """The places of the runs that the model says cannot be, each with its state."""
        places = filter(self.is_run, range(len(self.cases)))
        return {place: state for place in places if (state := self.state(place, values))}

    def state(self, place: int, values: Mapping[str, float]) -> str:
        return self._outcome(place, values).state

    def is_run(self, place: int) -> bool:
        measured = (key for key, seen in self.data.measured.items() if not np.isnan(seen[place]))
        return not all(key.startswith(_ONSETS) for key in measured)

    @contextlib.contextmanager
    def _solved(self, place: int, values: Mapping[str, float]) -> Iterator[tuple[Case, Runner]]:
        """Solve a row with these values. An error in solving or in reading it names the row."""
        added = tuple(key for key in values if self.cases[place].get(key) is None)
        flowsheet = self._flowsheets.setdefault((self._structures[place], added), _Flowsheet())
        self._advance()
        try:
            case = self.cases[place].with_values(values)
            yield case, flowsheet.solve(self._runs[place], case)
        except ContactorError as error:
            raise type(error)(f"{self.data.name}, row {self.data.rows[place]}: {error}") from None

    def _outcome(self, place: int, values: Mapping[str, float]) -> _Outcome:
        rating, keys = (self._runs[place], tuple(values.items())), self.data.measured
        if rating not in self._outcomes:
            with self._solved(place, values) as (case, runner):
                found = quick_readings(case, runner.unit, keys) or _numbers(runner.read(case, []))
            guard = violated_guard(runner.unit)
            self._outcomes[rating] = _Outcome(
                {key: found[key] for key in keys if key in found},
                "" if guard is None else _STATES.get(guard.error, "impossible"),
            )
        return self._outcomes[rating]

    def _number(self, key: str, place: int, values: Mapping[str, float]) -> float:
        numbers = self._outcome(place, values).numbers
        if key not in numbers:
            raise InputError(
                f"{self.data.name}, row {self.data.rows[place]}: this case has no result {key}. "
                f"{suggest(key, _numbers(self.rate(place, values)[0]))}"
            )
        return numbers[key]


def _numbers(result: Result) -> dict[str, float]:
    return {key: float(x) for key, x in flattened(result.values) if isinstance(x, float | int)}
