"""Which variables a set of equations determines, from its pattern alone."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

import networkx as nx

Row = TypeVar("Row", bound=Hashable)
Unknown = TypeVar("Unknown", bound=Hashable)


class Matching(Generic[Row, Unknown]):
    """Pairs as many equations as possible with an unknown each.

    Args:
        pattern: the unknowns of each equation.
        first: pairs to start from. Their equations keep an unknown, if not always that one.
        last: unknowns that are paired only where no other will do, the least wanted at the end.

    Attributes:
        row_of: the equation that determines each paired unknown.
    """

    def __init__(
        self,
        pattern: Mapping[Row, Sequence[Unknown]],
        first: Iterable[tuple[Row, Unknown]] = (),
        last: Sequence[Unknown] = (),
    ) -> None:
        self.pattern = pattern
        self.row_of: dict[Unknown, Row] = {}
        self._unknown_of: dict[Row, Unknown] = {}
        self._rows: dict[Unknown, list[Row]] = {}
        for row, unknowns in pattern.items():
            for unknown in unknowns:
                self._rows.setdefault(unknown, []).append(row)
        for row, unknown in first:
            self.row_of[unknown], self._unknown_of[row] = row, unknown
        deferred = dict.fromkeys(last)
        for unknown in (*(u for u in self._rows if u not in deferred), *deferred):
            if unknown not in self.row_of:
                self._pair(unknown)

    def undetermined(self) -> set[Unknown]:
        """The unknowns that some pairing leaves out, as the equations do not fix them."""
        pending = [unknown for unknown in self._rows if unknown not in self.row_of]
        found = set(pending)
        while pending:
            for row in self._rows[pending.pop()]:
                if (paired := self._unknown_of[row]) not in found:
                    found.add(paired)
                    pending.append(paired)
        return found

    def determining(self) -> list[Row]:
        """The equations whose unknowns are all fixed by the set."""
        loose = self.undetermined()
        return [row for unknown, row in self.row_of.items() if unknown not in loose]

    def needed_for(self, unknowns: Iterable[Unknown]) -> list[Row]:
        """The equations that determine these unknowns, and all that those rest on."""
        pending = list(unknowns)
        found: dict[Row, None] = {}
        while pending:
            row = self.row_of.get(pending.pop())
            if row is not None and row not in found:
                found[row] = None
                pending += self.pattern[row]
        return list(found)

    def pieces(self, rows: Sequence[Row]) -> list[tuple[list[Unknown], list[Row]]]:
        """These paired equations in the smallest groups that can be solved one after another."""
        position = {row: k for k, row in enumerate(rows)}
        graph = nx.DiGraph()
        graph.add_nodes_from(position.values())
        graph.add_edges_from(
            (position[source], k)
            for row, k in position.items()
            for unknown in self.pattern[row]
            if (source := self.row_of.get(unknown)) in position
        )
        condensed = nx.condensation(graph)
        members = (sorted(condensed.nodes[n]["members"]) for n in nx.topological_sort(condensed))
        groups = ([rows[k] for k in group] for group in members)
        return [([self._unknown_of[row] for row in group], group) for group in groups]

    def _pair(self, start: Unknown) -> None:
        """Find an equation for one more unknown, moving earlier pairs aside if need be."""
        reached_from: dict[Row, Unknown] = {}
        queue = [start]
        for unknown in queue:
            for row in self._rows.get(unknown, ()):
                if row in reached_from:
                    continue
                reached_from[row] = unknown
                if row not in self._unknown_of:
                    self._shift(row, reached_from)
                    return
                queue.append(self._unknown_of[row])

    def _shift(self, row: Row | None, reached_from: dict[Row, Unknown]) -> None:
        while row is not None:
            unknown = reached_from[row]
            previous = self.row_of.get(unknown)
            self.row_of[unknown], self._unknown_of[row] = row, unknown
            row = previous
