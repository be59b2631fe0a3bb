"""Cut a discretized model into its first point and its steps, and find which steps are alike.

Steps that are alike differ only in their variables, so that one compiled system serves them all.
"""

import itertools
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field

from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from pyomo.core.expr.compare import convert_expression_to_prefix_notation
from pyomo.core.expr.visitor import identify_variables
from pyomo.environ import value

from .timeline import Timeline


@dataclass
class TimeStep:
    """The equations that give the model at `times`, from all that is known up to `start`.

    A finite difference has one time in a step, and collocation several. The first point is a
    step with no start.
    """

    start: float | None
    times: list[float]
    uniform: list[ConstraintData] = field(default_factory=list)
    others: list[ConstraintData] = field(default_factory=list)

    @property
    def window(self) -> list[float]:
        return self.times if self.start is None else [self.start, *self.times]

    def shape(self, timeline: Timeline) -> Hashable:
        """Equal for steps that have the same equations."""
        offsets = {t: k for k, t in enumerate(self.window)}

        def label(node: object) -> Hashable:
            if isinstance(node, tuple):  # an operator
                return node
            if not isinstance(node, VarData):
                return f"{value(node):.12g}"
            t, key = timeline.place(node)
            return (offsets[t], key) if t in offsets else id(node)

        def written(row: ConstraintData) -> Hashable:
            nodes = convert_expression_to_prefix_notation(row.expr, include_named_exprs=False)
            return tuple(map(label, nodes))

        places = map(timeline.place, self.uniform)
        uniform = tuple((offsets.get(t), key) for t, key in places)  # type: ignore[arg-type]
        return uniform, tuple(map(written, self.others))


def cut_into_steps(
    timeline: Timeline,
    uniform: Iterable[ConstraintData],
    differences: Iterable[ConstraintData],
    others: Iterable[ConstraintData],
) -> list[TimeStep]:
    """An equation belongs to the step in which the last of its variables lies.

    Args:
        uniform: those that are known to be the same at every time, and to hold no other time.
        differences: those from Pyomo's discretization.
    """
    points = list(timeline.time)
    position = {t: k for k, t in enumerate(points)}
    steps = [TimeStep(None, points[:1])] + [
        TimeStep(start, points[position[start] + 1 : position[end] + 1])
        for start, end in itertools.pairwise(timeline.time.get_finite_elements())
    ]
    step_of = {None: steps[0]} | {t: step for step in steps for t in step.times}

    def add(row: ConstraintData) -> TimeStep:
        times = (timeline.place(v)[0] for v in identify_variables(row.expr))
        step = step_of[max((t for t in times if t is not None), default=None)]
        step.others.append(row)
        return step

    for row in uniform:
        step_of[timeline.place(row)[0]].uniform.append(row)
    # Those of one derivative at one time are alike, so the first speaks for the rest.
    home: dict[tuple[int, float | None], TimeStep] = {}
    for row in differences:
        if (kind := (id(row.parent_component()), timeline.place(row)[0])) in home:
            home[kind].uniform.append(row)
        else:
            home[kind] = add(row)
    for row in others:
        add(row)
    return steps


def find_totals(
    timeline: Timeline, rows: Iterable[ConstraintData], used_elsewhere: Collection[int]
) -> list[tuple[VarData, ConstraintData]]:
    """Equations such as costs, on which no step rests, each with its variable and in solving order.

    `used_elsewhere` has the ids of the variables of all equations but these rows.
    """
    timeless = {
        row: [
            v
            for v in identify_variables(row.expr, include_fixed=False)
            if timeline.place(v)[0] is None and id(v) not in used_elsewhere
        ]
        for row in rows
    }
    pending = {row: variables for row, variables in timeless.items() if variables}
    uses = Counter(id(v) for variables in pending.values() for v in variables)
    totals: list[tuple[VarData, ConstraintData]] = []
    while last := next(((v, r) for r in pending for v in pending[r] if uses[id(v)] == 1), None):
        uses.subtract(map(id, pending.pop(last[1])))
        totals.insert(0, last)
    return totals
