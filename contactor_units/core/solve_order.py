"""In which order a flowsheet can be solved, with each contactor as one block of equations."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData

from ..numerics.structure import Matching
from .interface import Contactor
from .specification import fixed_results, free_inputs, release_order
from .surroundings import Surroundings, is_within

# Stands for a contactor's equations as they give one of its results, from all its free inputs.
ResultRow = tuple[Contactor, int]
Row: TypeAlias = ConstraintData | ResultRow


@dataclass
class Piece:
    """Contactors and other equations that must be solved together, for these unknowns."""

    units: list[Contactor]
    equations: list[ConstraintData]
    unknowns: list[VarData]


class SolveOrder:
    """Pairs equations with unknowns. An input of a contactor that nothing determines is held."""

    def __init__(self, around: Surroundings) -> None:
        self.around = around
        self._variables: dict[int, VarData] = {}
        self._pattern: dict[Row, list[int]] = {}
        for row, variables in around.variables.items():
            if row.equality and not self.is_overruled(row):
                self._add(row, variables)
        self._inputs = {unit: free_inputs(unit) for unit in around.units}
        last = [id(v) for unit in around.units for v in self._add_unit(unit)]
        self._held: set[int] = set()
        self._matching = Matching(self._pattern, self._own_pairs(), last)
        self._hold(key for key in last if key not in self._matching.row_of)
        inputs = {id(v) for variables in self._inputs.values() for v in variables}
        self._hold(inputs & self._matching.undetermined())

    def is_overruled(self, row: ConstraintData) -> bool:
        """Whether a row joins a stream to an inlet that is fixed, as in a torn recycle."""
        arc = self.around.arc_of(row)
        return arc is not None and arc.destination.is_fixed()

    def is_held(self, variable: VarData) -> bool:
        return id(variable) in self._held

    def inputs(self, unit: Contactor) -> list[VarData]:
        return self._inputs[unit]

    def settled_inputs(self, unit: Contactor) -> list[VarData]:
        """The unit's inputs that are known before it is solved."""
        return [
            v
            for v in self._inputs[unit]
            if not self.is_held(v)
            and not any(_is_of(row, unit) for row in self._matching.needed_for([id(v)]))
        ]

    def upstream(self, variables: Iterable[VarData]) -> list[Piece]:
        """What must be solved to know these variables."""
        return self._pieces(self._matching.needed_for(map(id, variables)))

    def everything(self) -> list[Piece]:
        """All that the equations determine."""
        return self._pieces(self._matching.determining())

    def _add(self, row: Row, variables: Iterable[VarData]) -> None:
        free = {id(v): v for v in variables if not v.fixed}
        self._variables |= free
        self._pattern[row] = list(free)

    def _add_unit(self, unit: Contactor) -> Iterator[VarData]:
        """Add its rows. Yields the inputs that no stream gives, those likeliest to be held last."""
        inputs = self._inputs[unit]
        given = {id(v) for v in inputs}
        used = [
            v for v in unit.declared.unknowns if id(v) in self._variables and id(v) not in given
        ]
        for result in (*used, *fixed_results(unit)):
            self._add((unit, id(result)), [result, *inputs])
        inlets = {id(v) for v in unit.inlet_variables()}
        fed = {
            id(v)
            for row, variables in self.around.variables.items()
            if row.equality and any(id(v) in inlets for v in variables)
            if not all(is_within(v, unit) for v in variables)
            for v in variables
        }
        order = {id(v): v for v in (*release_order(unit), *inputs)}
        return (v for key, v in order.items() if key not in fed & inlets)

    def _own_pairs(self) -> list[tuple[Row, int]]:
        """A contactor's own equations come first, where two equations give the same result."""
        rows = (row for row in self._pattern if isinstance(row, tuple))
        return [(row, row[1]) for row in rows if row[1] in self._pattern[row]]

    def _hold(self, keys: Iterable[int]) -> None:
        self._held |= set(keys)
        self._pattern = {
            row: [key for key in found if key not in self._held]
            for row, found in self._pattern.items()
        }
        self._matching = Matching(self._pattern, self._own_pairs())

    def _pieces(self, rows: list[Row]) -> list[Piece]:
        pieces = []
        for keys, members in self._matching.pieces(rows):
            units = {row[0] for row in members if isinstance(row, tuple)}
            pieces.append(
                Piece(
                    [unit for unit in self.around.units if unit in units],
                    [row for row in members if not isinstance(row, tuple)],
                    [self._variables[key] for key in keys],
                )
            )
        return pieces


def _is_of(row: Row, unit: Contactor) -> bool:
    return isinstance(row, tuple) and row[0] is unit
