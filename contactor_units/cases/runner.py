"""Rate and size cases. Similar cases share one flowsheet, and each starts from the last."""

from typing import Any

from pyomo.core.base.var import VarData
from pyomo.environ import ConcreteModel

from ..core import limits
from ..core.compiling import compile_units
from ..core.interface import Contactor
from ..core.reading import read_result
from ..core.seeding import settle_plugins
from ..core.specification import read_specification
from ..core.startup import Startup
from ..core.surroundings import Surroundings
from ..errors import InfeasibleError, InputError, SolverError
from ..results.result import Result
from ..sizing.problem import Sizing, Solver
from . import flowsheet
from .case import Case
from .free_feeds import FreeFeeds
from .messages import in_users_terms
from .reading import finished, with_choices
from .variants import STAGES, middle

TIE = 0.005  # an assumption: nobody buys a stage for a smaller gain in the objective
_PATIENCE = 2  # how many further stages may gain nothing before the search ends


class Runner:
    """Solves one case after another. It is for one thread at a time.

    A case that differs from the last only in its numbers needs no new flowsheet. The first change
    of a number costs one compilation; after that a solve takes a few Newton steps. A case's loads
    are further time points of the same flowsheet.
    """

    def __init__(self) -> None:
        self.model: ConcreteModel = None
        self._plan: tuple[object, ...] | None = None
        self._startup: Startup | None = None
        self._sizing: Sizing | None = None
        self._compiled: list[float] = []
        self._varied: dict[int, VarData] = {}
        self._by_stages: dict[int, Runner] = {}

    @property
    def unit(self) -> Contactor:
        """The contactor as it was last solved."""
        return self.model.fs.unit

    def rate(self, case: Case, guarded: bool = True) -> Result:
        """How the case's column, of given size, performs on the case's feeds.

        Unless `guarded`, a flooded or unfluidized column gives the model's smooth continuation,
        which is no prediction but tells a search which way to go.
        """
        return self.read(case, self.solve(case, guarded))

    def solve(self, case: Case, guarded: bool = True) -> list[str]:
        """Bring `model` to the case's rating without reading it. Returns notes on idle keys."""
        _require_geometry(case)
        with in_users_terms(case):
            notes = self._load(case, "rate")
            if self._startup is None:
                system = compile_units([self.unit], (), self._varied.values())
                self._startup = Startup(self.unit, system, read_specification(self.unit))
            self._startup.run(guarded)
        return notes

    def read(self, case: Case, notes: list[str]) -> Result:
        """The rating of the case that was last solved, with the notes that `solve` gave."""
        with in_users_terms(case):
            settle_plugins(self.unit)
            return finished(case, self.unit, read_result(self.unit, 0), notes)

    def size(self, case: Case, solver: Solver = None, explained: bool = True) -> Result:
        """The best column that meets the case's duty within its limits.

        Unless `explained`, no further solves are spent on the wording of costs and conflicts.
        """
        _require_duty(case)
        if STAGES in case.free:
            return self._choose_stages(case, solver, explained)
        if case.free:
            return self._choose_feeds(case, solver, explained)
        with in_users_terms(case):
            notes = self._load(case, "size")
            if self._sizing is None:
                limits.activate(self.unit, {})
                goal, varied = {self.unit: case.objective}, self._varied.values()
                self._sizing = Sizing(goal, Surroundings(self.unit), varied, time=0)
            return finished(case, self.unit, self._sizing.run(solver, explained)[0], notes)

    def _choose_feeds(self, case: Case, solver: Solver, explained: bool) -> Result:
        start = case.chosen({key: middle(*span) for key, span in case.free.items()})
        with in_users_terms(case):
            self._plan = None
            notes = self._load(start, "size")
            self._plan = None  # The flowsheet gains constraints, and serves no other case.
            result, values = FreeFeeds(case, self.model.fs).size(solver, explained)
            result = finished(case.chosen(values, 10), self.unit, result, notes)
        return with_choices(case, result, values)

    def _choose_stages(self, case: Case, solver: Solver, explained: bool) -> Result:
        """The fewest stages that come within `TIE` of the best objective."""

        def size(count: int, explained: bool) -> Result:
            runner = self._by_stages.setdefault(count, Runner())
            try:
                return runner.size(case.chosen({STAGES: count}), solver, explained)
            finally:
                self.model, self._plan = runner.model, None

        low, high = map(int, case.free[STAGES])
        scores: dict[int, float] = {}
        unsolved, best = [], high
        for count in range(low, high + 1):
            try:
                scores[count] = _objective(size(count, False))
            except InfeasibleError:
                pass
            except SolverError:
                unsolved.append(count)
            if scores:
                best = min(n for n in scores if scores[n] <= (1 + TIE) * min(scores.values()))
                if count >= best + _PATIENCE:
                    break
        try:
            result = size(best, explained)
        except InfeasibleError as error:
            lead = f"No number of stages in free.{STAGES} = [{low}, {high}] gives a design."
            error.args = (f"{lead} With {best}: {error}",)
            raise
        result.warnings += [
            f"The solver failed with {STAGES} = {count}, which may be better than {best}."
            for count in unsolved
        ]
        if ties := [str(n) for n in scores if n > best and scores[n] <= (1 + TIE) * scores[best]]:
            result.assumptions.append(
                f"With {' or '.join(ties)} stages the {result.objective} would be within "
                f"{TIE:.1%} of this, so the fewest were chosen. For more stages with shallower "
                "beds, set limits.static_bed_height."
            )
        return with_choices(case, result, {STAGES: best})

    def _load(self, case: Case, mode: str) -> list[str]:
        """Put the case's numbers into `model`. One that changes for the first time was compiled
        in as a constant, so the equations must be compiled again."""
        builder, wanted = flowsheet.builder(case), plan(case, mode)
        if wanted != self._plan:
            self._plan, self._startup, self._sizing, self._varied = None, None, None, {}
            self.model = builder.build(builder.structure())
        fixed, notes = builder.apply(self.model.fs)
        if mode == "size":
            _require_height_duty(case, self.unit)
        values = [variable.value for variable in fixed]
        if self._plan is not None:
            for variable, new, old in zip(fixed, values, self._compiled, strict=True):
                if new != old and id(variable) not in self._varied:
                    self._varied[id(variable)] = variable
                    self._startup = self._sizing = None
        self._plan, self._compiled = wanted, values
        return notes


def plan(case: Case, mode: str) -> tuple[object, ...]:
    """Cases with equal plans share a flowsheet. `mode` is "rate" or "size"."""
    builder = flowsheet.builder(case)
    present = [[bool(share) for share in feed.gas_listed.values()] for feed in builder.feeds]
    return mode, case.objective, _given_keys(case.to_dict()), present, builder.structure()


def _given_keys(tables: dict[str, Any]) -> list[Any]:
    """The names in a case. A key that is taken out must not leave its last value behind."""
    return [(k, _given_keys(v) if isinstance(v, dict) else None) for k, v in tables.items()]


def _require_geometry(case: Case) -> None:
    missing = [key for key in ("column.diameter", case.height_key) if case.get(key) is None]
    if missing:
        raise InputError(
            f"{' and '.join(missing)}: missing. A rating needs the geometry; `size` finds it."
        )
    if case.open_keys:
        raise InputError(
            f"{' and '.join(case.open_keys)}: missing. A rating needs a value, and [free] has only "
            "a range for `size` to choose from."
        )


def _require_duty(case: Case) -> None:
    if case.get(case.height_key) is None and not case.has_duty:
        duties = ", ".join(name for name, _ in case.duty)
        raise InputError(
            f"duty: missing. Nothing sets the bed height: give one of {duties} in [duty], or "
            f"give {case.height_key}."
        )


def _require_height_duty(case: Case, unit: Contactor) -> None:
    """Some duties are only checked, as one on dust is when its cut diameter is given."""
    duties = (name for name, limit in unit.declared.limits.items() if limit.is_duty)
    if not (unit.height_variable.fixed or any(unit.limits[x].bound.fixed for x in duties)):
        limits.activate(unit, {})  # The remarks are about active duties.
        cause = f"Nothing sets the bed height: give another duty, or {case.height_key}."
        raise InputError(" ".join([cause, *unit.remarks_on_duty()]))


def _objective(result: Result) -> float:
    if result.objective == "volume":
        return float(result.diameter**2 * result.length)
    return float(result[result.objective.replace(" ", "_")])
