"""What a finished sweep found, in a few lines. It is gathered row by row, and keeps few of them."""

from collections import Counter
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from ..results.display import Display
from ..results.keys import described, is_result_key
from ..results.sections import Section
from .points import Axis
from .rows import MEETS_DUTY, STATUSES, Row
from .study import Study

_LISTED = 30  # a sweep of more points is shown by its extremes


class Summary:
    """The counts of a sweep, with its main results at each point or at their extremes."""

    def __init__(self, study: Study, output: str, resumed: int, warnings: list[str]) -> None:
        self.study, self.output, self.resumed, self.warnings = study, output, resumed, warnings
        self.counts: Counter[str] = Counter()
        self.missed = 0
        self._reasons: dict[str, str] = {}
        self._rows: list[Row] = []
        self._extremes: dict[str, tuple[Row, Row]] = {}

    def add(self, index: int, row: Row) -> None:
        row = row | self.study.points.cells(index)
        self.counts[row["status"]] += 1
        self.missed += _misses_duty(row)
        if "reason" in row:
            self._reasons.setdefault(row["status"], f"point {index}: {row['reason']}")
        if len(self.study.points) <= _LISTED:
            self._rows.append(row)
        for key in (key for key in self.study.main_results if key in row):
            low, high = self._extremes.get(key, (row, row))
            # A value that the sizing chose is shown as a text, which has no order.
            by_number = itemgetter(key.replace("free_as_written.", "free."))
            self._extremes[key] = min(low, row, key=by_number), max(high, row, key=by_number)

    def to_dict(self) -> dict[str, Any]:
        """The mapping that `--json` prints."""
        return {
            "format": 1,
            "output": self.output,
            "mode": self.study.mode,
            "points": len(self.study.points),
            "resumed": self.resumed,
            "units": {axis.key: axis.unit for axis in self.study.points.axes},
            "counts": {status: self.counts[status] for status in STATUSES},
            "missed_duty": self.missed,
            "ranges": {key: [row[key] for row in self._extremes[key]] for key in self._keys},
            "first_reasons": self._reasons,
            "warnings": self.warnings,
        }

    @property
    def heading(self) -> str:
        earlier = f" ({self.resumed:,} from an earlier run)" if self.resumed else ""
        verb = "Rated" if self.study.mode == "rate" else "Sized"
        return f"{verb} {len(self.study.points):,} points{earlier} into {self.output}, in SI."

    def lines(self, shown: Display) -> list[str]:
        """How many points there are of each status."""
        lines = []
        for status in filter(self.counts.get, STATUSES):
            remark = f", such as {self._reasons[status]}" if status in self._reasons else ""
            if status == "ok" and self.missed:
                remark = f", of which {self.missed:,} miss{'es' * (self.missed == 1)} the duty"
            lines.append(shown.sentence(f"{self.counts[status]:>9,} {status}{remark}"))
        return lines

    def section(self, shown: Display) -> Section:
        """The varied keys are in the units that the user typed."""
        return self._each_point(shown) if self._rows else self._each_extreme(shown)

    @property
    def _keys(self) -> list[str]:
        return [key for key in self.study.main_results if key in self._extremes]

    def _each_point(self, shown: Display) -> Section:
        axes = self.study.points.axes
        columns = [[_heading(axis), *(_typed(axis, row) for row in self._rows)] for axis in axes]
        for key in self._keys:
            label, texts = _shown(key, [row[key] for row in self._rows if key in row], shown)
            columns.append([label, *(texts.pop(0) if key in row else "" for row in self._rows)])
        columns.append(["Status", *map(_status, self._rows)])
        header, *rows = zip(*columns, strict=True)
        return Section("Each point", rows, "l" * len(header), header)

    def _each_extreme(self, shown: Display) -> Section:
        axes, rows = self.study.points.axes, []
        for key in self._keys:
            ends = self._extremes[key]
            label, texts = _shown(key, [row[key] for row in ends], shown)
            if texts[0] == texts[1]:
                rows.append([label, "all", texts[0], *[""] * len(axes)])
                continue
            rows.append([label, "least", texts[0], *(_typed(axis, ends[0]) for axis in axes)])
            rows.append(["", "most", texts[1], *(_typed(axis, ends[1]) for axis in axes)])
        header = ["Result", "", "Value", *(f"at {_heading(axis)}" for axis in axes)]
        return Section("Over the solved points", rows, "l" * len(header), header)


def _heading(axis: Axis) -> str:
    unit = axis.typed_unit or axis.unit
    return f"{axis.key} [{unit}]" if unit else axis.key


def _typed(axis: Axis, row: Row) -> str:
    value = row[axis.typed_key]
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _shown(key: str, values: Sequence[Any], shown: Display) -> tuple[str, list[str]]:
    """The label of a result with its unit, and the texts of its values."""
    if not is_result_key(key) or isinstance(values[0], str):  # a value that the sizing chose
        return key.partition(".")[2], [str(value) for value in values]
    texts, unit = shown.values(key, list(values))
    width = max(map(len, texts))
    return described(key).label + (f" [{unit}]" if unit else ""), [x.rjust(width) for x in texts]


def _misses_duty(row: Row) -> bool:
    """The first release said so only in a warning."""
    return not row.get(MEETS_DUTY, " the duty " not in row.get("warnings", ""))


def _status(row: Row) -> str:
    return "misses duty" if _misses_duty(row) else row["status"]
