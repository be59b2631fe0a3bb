"""Which rows below a header are runs. A row with numbers is never left out without a note."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from ..errors import InputError
from .cells import are_numeric, is_empty, is_error, is_not_available, is_quantity
from .headers import is_label, key_and_unit, shared_keys
from .quantities import is_unit
from .sheets import Row
from .summaries import has_summary_word, is_summary_label, statistic

_FOOT = 8  # the last rows, where statistics without a label may stand
_MOST_RECKONED = 25_000  # rows, over all the passes that check a statistic
_PEOPLE = re.compile("operator|name|by|who|bediener|prüfer")  # Max may have made the run.


def listed_rows(rows: Sequence[int]) -> str:
    """
    >>> listed_rows([4]), listed_rows([4, 6]), listed_rows([2, *range(5, 40)])
    ('row 4', 'rows 4, 6', 'rows 2, 5 to 39')
    """
    spans: list[list[int]] = []
    for row in rows:
        if len(rows) > 20 and spans and row == spans[-1][-1] + 1:
            spans[-1][1:] = [row]
        else:
            spans.append([row])
    return f"row{'s' * (len(rows) > 1)} {', '.join(' to '.join(map(str, x)) for x in spans)}"


def second_table(name: str, row: int) -> InputError:
    return InputError(
        f"{name}, row {row}: a second table seems to start here, with other columns or units. "
        "Put all runs below one header, with empty cells where a value is lacking, and any other "
        "table into a file of its own."
    )


class Screening:
    """Sorts the rows of a table. Each has at least as many cells as there are `headings`.

    Attributes:
        runs: the rows that hold data.
        quantities: the places of the columns of numbers, without those that number the runs.
    """

    def __init__(self, name: str, headings: Sequence[str], rows: Sequence[Row]) -> None:
        self._name, self._headings, self._rows = name, headings, rows
        self._with_numbers = list(filter(has_numbers, rows))
        self.quantities = [i for i in range(len(headings)) if self._holds_quantities(i)]
        texts = [i for i in range(len(headings)) if i not in self.quantities]
        self._texts = [i for i in texts if not _PEOPLE.fullmatch(key_and_unit(headings[i])[0])]
        self._labels = [i for i in self._texts if i < min(self.quantities, default=0)]
        self._counts = Counter(row.cells[i] for row in rows for i in self._texts)
        self._numbered = [i for i in self._labels[:1] if self._is_numbered(i)]
        self._numeric = {row.number for row in self._with_numbers}
        self._last = max(self._numeric, default=0)
        self._remarks: dict[str, list[int]] = defaultdict(list)
        self._block = self._reckoned = 0
        self.runs: list[Row] = []
        for place, row in enumerate(rows):
            if self._is_run(row, is_in_foot=place >= len(rows) - _FOOT):
                self.runs.append(row)

    @property
    def notes(self) -> list[str]:
        return [
            f"{listed_rows(rows)}{': each' * (len(rows) > 1)} {remark}."
            for remark, rows in self._remarks.items()
        ]

    def _holds_quantities(self, place: int) -> bool:
        key, unit = key_and_unit(self._headings[place])
        if unit and is_unit(unit) and unit != "-":
            return True
        cells = [row.cells[place].lstrip("# ") for row in self._with_numbers]
        counts_runs = not re.search(r"\w[._]\w", key) and self._counts_up(cells) and not place
        return not is_label(key) and not counts_runs and are_numeric(cells)

    def _counts_up(self, cells: Sequence[str]) -> bool:
        numbers = [cell for cell in cells if is_quantity(cell)]
        return len(self._headings) > 1 and all(map(str.isdecimal, numbers))

    def _is_numbered(self, place: int) -> bool:
        """Whether the runs' names have digits in them, and so a name without any stands out."""
        numbered = sum(_has_digit(row.cells[place]) for row in self._rows)
        return numbered >= 2 and 3 * numbered >= len(self._rows)

    def _is_run(self, row: Row, is_in_foot: bool) -> bool:
        if row.number not in self._numeric:
            return self._keeps_text(row)
        if label := self._summary_label(row):
            self._block = len(self.runs)
            return self._note(row, f"({label}) is a summary and was left out", kept=False)
        if not self._keeps_hash(row) or not self._keeps_suspect(row, is_in_foot):
            return False
        if any(map(is_not_available, row.cells)):
            self._note(row, "holds a spreadsheet's #N/A, which is taken as an empty cell")
        return True

    def _note(self, row: Row, remark: str, kept: bool = True) -> bool:
        self._remarks[remark].append(row.number)
        return kept

    def _keeps_text(self, row: Row) -> bool:
        """A row with no number is a comment, a footnote, a gap or the head of another table."""
        is_inside = row.number < self._last
        if is_inside and shared_keys(row.cells, self._headings) and sum(map(bool, row.cells)) > 1:
            raise second_table(self._name, row.number)
        if _is_marked(_first(row)[1]):
            return False
        if len(self._headings) == 1:
            return True
        words = [row.cells[i] for i in self.quantities]
        words = [cell for cell in words if not is_empty(cell) and not is_error(cell)]
        if is_inside and (len(words) > 1 or any(map(is_unit, words))):
            raise second_table(self._name, row.number)
        if is_inside and not words:
            return True
        return self._note(row, "has no number and was left out", kept=False)

    def _summary_label(self, row: Row) -> str | None:
        place = _first(row)[0]
        for i in (*self._labels, *([place] if place in (*self.quantities, *self._texts) else [])):
            if not is_quantity(cell := row.cells[i]) and is_summary_label(cell):
                return None if self._is_common(cell) else cell
        return None

    def _is_common(self, label: str) -> bool:
        """A label that most rows have names the runs, as where each is a mean of readings."""
        return self._counts[label] > max(2, len(self._rows) / 2)

    def _keeps_hash(self, row: Row) -> bool:
        place, first = _first(row)
        if not _is_marked(first):
            return True
        if place in self.quantities or re.match(r"#+ +\D", first):
            return self._note(row, "was left out as a comment, for its #", kept=False)
        return self._note(row, "was taken as a run, though its name starts with #")

    def _keeps_suspect(self, row: Row, is_in_foot: bool) -> bool:
        """A row that is named unlike the others, or stands last, may be a statistic of them."""
        odd = [row.cells[i] or "no name" for i in self._numbered if not _has_digit(row.cells[i])]
        texts = (row.cells[i] for i in self._texts)
        odd += [x for x in texts if x and has_summary_word(x) and not self._is_common(x)]
        if not odd and not (is_in_foot and len(self.runs) > 2 and len(self.quantities) > 1):
            return True
        found = self._statistic(row, odd)
        if found and odd:
            remark = f"({odd[0][:40]}) is the {found} of the rows above and was left out"
            return self._note(row, remark, kept=False)
        if found:
            return self._note(row, f"was taken as a run, though it is the {found} of those above")
        if odd:
            self._note(row, "was taken as a run, though its name or note might mark a summary")
        return True

    def _statistic(self, row: Row, odd: list[str]) -> str | None:
        self._reckoned += len(self.runs)
        if self._reckoned > _MOST_RECKONED:
            return None
        own, *runs = ([x.cells[i] for i in self.quantities] for x in (row, *self.runs))
        groups = (runs, runs[self._block :]) if self._block else (runs,)
        # A repeat of one run is no statistic, though it may be the greatest of them all.
        ranks = any(map(is_summary_label, odd)) or (bool(odd) and own not in runs)
        return next(filter(None, (statistic(own, group, ranks) for group in groups)), None)


def _first(row: Row) -> tuple[int, str]:
    return next(((place, cell) for place, cell in enumerate(row.cells) if cell), (0, ""))


def _is_marked(cell: str) -> bool:
    return cell.startswith("#") and not is_error(cell) and not is_not_available(cell)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def has_numbers(row: Row) -> bool:
    return any(is_quantity(cell.lstrip("# ")) for cell in row.cells)
