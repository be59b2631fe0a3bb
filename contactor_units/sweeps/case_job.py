"""A sweep over a case: each worker keeps one Runner, and solves point after point with it."""

import json
import threading
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..cases.case import Case
from ..cases.fields import Section
from ..errors import InfeasibleError, InputError
from .keys import case_axis, case_mode, check_together, main_results, own_correlation
from .points import Axis, Points
from .rows import Row, refused_row, solved_row
from .study import Study

if TYPE_CHECKING:
    from ..results.result import Result

_here = threading.local()
_ONE_AT_A_TIME = threading.Lock()  # neither Pyomo nor pint is thread-safe


@dataclass(frozen=True)
class CaseJob:
    """A worker gets a new copy with each chunk, and knows by the `token` that its Runner fits."""

    case: Case
    mode: str
    units: dict[str, tuple[float, str] | None]  # by varied key, from `_spelling`
    limit: str | None = None
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def prepare(self) -> None:
        from ..cases import runner  # noqa: F401

    def solve(self, values: Sequence[Any]) -> Row:
        with _ONE_AT_A_TIME:
            self.prepare()  # A broken installation is no fault of this point.
            try:
                return solved_row(self._result(self._case_at(values)), self.limit)
            except (KeyboardInterrupt, SystemExit):
                raise
            except BaseException as error:  # a panic in the solver's Rust code is no Exception
                if not isinstance(error, Exception):
                    release()
                return refused_row(error)

    def _case_at(self, values: Sequence[Any]) -> Case:
        changes = dict(zip(self.units, values, strict=True))
        for key, spelling in self.units.items():
            if spelling is not None:
                factor, unit = spelling
                changes[key] = f"{factor * changes[key]!r} {unit}"
        return self.case.with_values(changes)

    def _result(self, case: Case) -> "Result":
        from ..cases.runner import Runner

        is_warm = getattr(_here, "token", None) == self.token
        if not is_warm:
            _here.token, _here.runner = self.token, Runner()
        try:
            if self.mode == "rate":
                return _here.runner.rate(case)
            return _here.runner.size(case, explained=False)
        except (InputError, InfeasibleError):
            raise
        except Exception:
            release()
            if not is_warm:
                raise
        return self._result(case)  # Whether a point fails must not depend on the one before.


def release() -> None:
    """Drop this thread's model."""
    vars(_here).clear()


def case_study(
    case: Case,
    vary: Iterable[tuple[Any, Any]],
    mode: str | None = None,
    samples: int | None = None,
    seed: int = 0,
    limit: str | None = None,
) -> Study:
    """Check a sweep and lay out its points. This does not import IDAES."""
    axes = [case_axis(case, key, given, samples is not None) for key, given in vary]
    points = Points(axes, samples, seed)
    check_together(case, axes)
    mode = case_mode(case, points.keys, mode)
    job = CaseJob(case, mode, {axis.key: _spelling(case, axis) for axis in axes}, limit)
    own = own_correlation(case, axes)
    rooted = f"The correlation {own.name} is registered in this process only." if own else ""
    content = _given(case.sections)
    content = {key: x for key, x in content.items() if key not in ("title", "datasheet")}
    subject = json.dumps([content, limit], sort_keys=True)
    return Study(points, mode, job, subject, release, rooted, main_results(case, points.keys, mode))


def _spelling(case: Case, axis: Axis) -> tuple[float, str] | None:
    """The factor and the unit that write a value as text, if a bare one would not do.

    A bare number is taken in the basis of the case's own value, which may not be the sweep's.
    """
    if axis.kind != "number":
        return None
    if not axis.unit and axis.typed_unit:
        return axis.to_typed(1.0), axis.typed_unit
    return (1.0, axis.unit) if axis.unit or case.si_unit(axis.key) else None


def _given(node: Any) -> Any:
    """The content of a case in SI, whatever its spelling and its comments."""
    if isinstance(node, Section | Mapping):
        pairs = node.items() if isinstance(node, Mapping) else iter(node)
        entries = {key: _given(x) for key, x in pairs}
        return {key: x for key, x in entries.items() if x is not None and x != {}}
    return node
