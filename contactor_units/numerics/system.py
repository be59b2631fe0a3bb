"""Pyomo constraints compiled once, for many fast evaluations in this process.

Values and fixed flags stay in the Pyomo model: every solve reads them there and writes its
answer back. Fixed variables are compiled in as constants unless they are named as parameters.
"""

import copy
import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from scipy import sparse

from ..errors import InputError
from .evaluator import compile_rows
from .linear import LinearSolver
from .variables import Snapshot, temporarily

Mask = np.ndarray
Evaluation = Callable[[np.ndarray], np.ndarray]
Bounds = tuple[float | None, float | None]


class Scales(NamedTuple):
    """The size of each variable, and of the largest term of each row."""

    variable: np.ndarray
    row: np.ndarray


class System:
    """Residuals, Jacobian and scales of a list of constraints.

    Args:
        parameters: variables whose value or fixed flag may change between solves.
        objective: an expression to minimize, if any.
        bounds: what to use in place of some variables' own bounds.
        positive: variables that their equations keep positive, though they have no such bound.
        logarithms: variables that are logarithms, so that their natural size is 1.

    Attributes:
        bodies, derivatives: the rows' values at a point, and the entries of their Jacobian.
        largest_scale: for each row, the most that its residual is divided by.
        checks: tests of the model's values, which a solution must pass to be accepted.
    """

    def __init__(
        self,
        constraints: Sequence[ConstraintData],
        parameters: Iterable[VarData] = (),
        objective: Any = None,
        bounds: Iterable[tuple[VarData, Bounds]] = (),
        positive: Iterable[VarData] = (),
        logarithms: Iterable[VarData] = (),
    ) -> None:
        with temporarily(free=parameters):
            self.nl, self.variables, self.constraints = compile_rows(constraints, objective)
        if missing := [v.name for v in self.variables if v.fixed and v.value is None]:
            raise InputError(f"{missing[0]} has no value. Give it one.")
        self.objective = objective
        self.row = {row: i for i, row in enumerate(self.constraints)}
        self.row_lower, self.row_upper = _finite(self.nl.g_l), _finite(self.nl.g_u)
        self.lower, self.upper = _finite(self.nl.x_l), _finite(self.nl.x_u)
        self.is_logarithm = self.columns(logarithms)
        replaced = {id(variable): pair for variable, pair in bounds}
        for column, variable in enumerate(self.variables):
            if id(variable) in replaced:
                low, high = replaced[id(variable)]
                self.lower[column] = -np.inf if low is None else low
                self.upper[column] = np.inf if high is None else high
        self.is_positive = (self.lower > 1e-15) | self.columns(positive)
        self.entry_rows, self.entry_columns = np.array(self.nl.jacobian_structure(), dtype=int)
        self._by_column = np.lexsort((self.entry_rows, self.entry_columns))
        self.bodies = _remembering(self.nl.constraints)
        self.derivatives = _remembering(self.nl.jacobian)
        self._linear = LinearSolver()
        self.checks: list[Callable[[], bool]] = []
        self.largest_scale = np.full(len(self.constraints), np.inf)
        self._family, self._kin = _families(self.variables)

    def on(self, variables: Sequence[VarData]) -> "System":
        """The same equations in other variables, one for each of its own, with no checks."""
        other = copy.copy(self)
        other.variables, other.checks = list(variables), []
        vars(other).pop("column", None)
        return other

    @functools.cached_property
    def column(self) -> ComponentMap:
        return ComponentMap((v, i) for i, v in enumerate(self.variables))

    @property
    def is_equality(self) -> Mask:
        return self.row_lower == self.row_upper

    @contextmanager
    def pinned(self, rows: Iterable[int]) -> Iterator[None]:
        """Treat these inequalities as equations, each at the bound that it is nearer to."""
        chosen = list(rows)
        before = self.row_lower, self.row_upper
        bound = self.nearer_bound(self.read())[chosen]
        self.row_lower, self.row_upper = (side.copy() for side in before)
        self.row_lower[chosen] = self.row_upper[chosen] = bound
        try:
            yield
        finally:
            self.row_lower, self.row_upper = before

    @contextmanager
    def shifted(self, lower: np.ndarray, upper: np.ndarray) -> Iterator[None]:
        """Add these amounts to the bounds of the rows."""
        before = self.row_lower, self.row_upper
        self.row_lower, self.row_upper = before[0] + lower, before[1] + upper
        try:
            yield
        finally:
            self.row_lower, self.row_upper = before

    def read(self) -> np.ndarray:
        return np.array([1.0 if v.value is None else v.value for v in self.variables], dtype=float)

    def write(self, x: np.ndarray) -> None:
        for variable, value in zip(self.variables, x.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)

    def move_inside_bounds(self) -> None:
        """Give every unfixed variable a value, within its bounds."""
        x = self.read()
        self.write(np.where(self.unfixed(), np.clip(x, self.lower, self.upper), x))

    def accept(self, x: np.ndarray) -> bool:
        """Write a solution, unless one of the `checks` then finds it on a wrong branch."""
        before = Snapshot(self.variables if self.checks else ())
        self.write(x)
        if all(check() for check in self.checks):
            return True
        before.restore()
        return False

    def rows(self, constraints: Iterable[ConstraintData]) -> Mask:
        return _mask(self.constraints, constraints)

    def columns(self, variables: Iterable[VarData]) -> Mask:
        return _mask(self.variables, variables)

    def free(self, rows: Mask) -> Mask:
        """The unfixed variables that appear in these rows."""
        used = np.zeros(len(self.variables), dtype=bool)
        used[self.entry_columns[rows[self.entry_rows]]] = True
        return used & self.unfixed()

    def movable(self) -> Mask:
        """The rows that hold an unfixed variable."""
        found = np.zeros(len(self.constraints), dtype=bool)
        found[self.entry_rows[self.unfixed()[self.entry_columns]]] = True
        return found

    def unfixed(self) -> Mask:
        return ~np.array([v.fixed for v in self.variables], dtype=bool)

    def outward(self, x: np.ndarray) -> np.ndarray:
        """For each row, +1 if its upper bound is the nearer one, and else -1."""
        body = self.bodies(x)
        with np.errstate(invalid="ignore"):
            return np.where(body - self.row_lower < self.row_upper - body, -1.0, 1.0)

    def nearer_bound(self, x: np.ndarray) -> np.ndarray:
        return np.where(self.outward(x) > 0, self.row_upper, self.row_lower)

    def excess(self, x: np.ndarray) -> np.ndarray:
        """Each row's distance past its nearer bound; for an equality, its residual."""
        body = self.bodies(x)
        with np.errstate(invalid="ignore"):
            above, below = body - self.row_upper, self.row_lower - body
            return np.where(self.is_equality, above, np.maximum(above, below))

    def jacobian(
        self, x: np.ndarray, rows: Mask, columns: Mask, scales: Scales
    ) -> sparse.csc_matrix:
        """The scaled Jacobian of some rows in some variables."""
        is_kept = rows[self.entry_rows] & columns[self.entry_columns]
        kept = self._by_column[is_kept[self._by_column]]
        i, j = self.entry_rows[kept], self.entry_columns[kept]
        values = self.derivatives(x)[kept] * scales.variable[j] / scales.row[i]
        starts = np.append(0, np.bincount(j, minlength=len(x))[columns].cumsum())
        shape = np.count_nonzero(rows), len(starts) - 1
        return sparse.csc_matrix((values, rows.cumsum()[i] - 1, starts), shape=shape)

    def linearize(self, x: np.ndarray, rows: Mask, columns: Mask, scales: Scales) -> Evaluation:
        """From a change of these rows to the move of as many variables that makes it.

        A change may have a column for each of several moves. A singular Jacobian is a RuntimeError.
        """
        solve = self._linear.factor(self.jacobian(x, rows, columns, scales))
        sizes = scales.variable[columns]
        return lambda change: (solve((change.T / scales.row).T[rows]).T * sizes).T

    def full_jacobian(self, x: np.ndarray) -> sparse.coo_matrix:
        entries = (self.derivatives(x), (self.entry_rows, self.entry_columns))
        return sparse.coo_matrix(entries, shape=(len(self.constraints), len(x)))

    def scales(self, x: np.ndarray) -> Scales:
        size = np.abs(x)
        # A signed quantity may pass through zero, so it takes the size of its whole profile. A
        # component that one block lacks takes its size in the others.
        profile = np.ones(len(x))
        for group in (self._kin, self._family):
            largest = np.zeros(len(x))
            np.maximum.at(largest, group, size)
            profile = np.where(largest[group] > 1e-7, largest[group], profile)
        variable = np.where(self.is_positive & (size > 0), size, profile)
        variable[self.is_logarithm] = 1.0
        terms = np.abs(self.derivatives(x)) * variable[self.entry_columns]
        row = np.zeros(len(self.constraints))
        np.maximum.at(row, self.entry_rows, np.where(np.isfinite(terms), terms, 0.0))
        return Scales(variable, np.minimum(np.where(row > 0, row, 1.0), self.largest_scale))

    def violations(self) -> np.ndarray:
        """How far each row is from holding at the model's values, scaled; negative if inside."""
        x = self.read()
        with np.errstate(all="ignore"):
            excess = self.excess(x) / self.scales(x).row
        return np.nan_to_num(np.where(self.is_equality, np.abs(excess), excess), nan=np.inf)

    def error(self, rows: Mask) -> float:
        """The largest scaled violation among these rows."""
        return float(self.violations()[rows].max(initial=0.0))


def _remembering(function: Evaluation) -> Evaluation:
    """A solve asks for the same point several times in a row."""
    last = functools.lru_cache(maxsize=1)(lambda point: function(np.frombuffer(point)))
    return lambda x: last(x.tobytes())


def _mask(members: Sequence[object], chosen: Iterable[object]) -> Mask:
    wanted = set(map(id, chosen))
    return np.array([id(member) in wanted for member in members], dtype=bool)


def _finite(bounds: Any) -> np.ndarray:
    bounds = np.array(bounds, dtype=float)
    return np.where(np.abs(bounds) >= 1e19, np.copysign(np.inf, bounds), bounds)


def _families(variables: Sequence[VarData]) -> tuple[np.ndarray, np.ndarray]:
    """Number the variables so that one quantity has one number at every index but a name.

    In the second numbering, a quantity that is indexed by a name has one number in all blocks.
    """

    def numbered(keys: list[Any]) -> np.ndarray:
        numbers: dict[Any, int] = {}
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=int)

    def key(variable: VarData) -> Any:
        index = variable.index()
        names = [i for i in (index if isinstance(index, tuple) else (index,)) if isinstance(i, str)]
        component = variable.parent_component()
        return id(component.parent_block().parent_component()), component.local_name, *names

    keys = [key(v) for v in variables]
    return numbered(keys), numbered([k[1:] if len(k) > 2 else k for k in keys])
