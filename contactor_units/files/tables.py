"""Tables from CSV, TSV and xlsx files, as people save them."""

import itertools
import math
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, suggest
from .cells import are_numeric, is_empty, is_error, is_quantity, parts
from .headers import TITLE_ROWS, Header, candidate_headers, find_header, name_and_unit, shared_keys
from .quantities import convert
from .runs import Screening, has_numbers, listed_rows, second_table
from .sheets import MAX_CELLS, MAX_DATA_BYTES, Row, Stored, is_workbook, splittings, worksheets
from .text import ambiguity, read_bytes, read_number, readings, shown


class Vocabulary(NamedTuple):
    """What the reader must know of the keys that head the columns."""

    key: Callable[[str], str]  # the usual spelling of a name
    is_difference: Callable[[str], bool]  # whether a key has no offset for °C or barg


class TooManyRowsError(InputError):
    """A table is longer than its reader was asked to take."""


@dataclass(frozen=True)
class Column:
    """One column. `cells` is its text, with "" for an empty cell, and `rows` their row numbers."""

    key: str
    unit: str | None
    cells: tuple[str, ...]
    rows: tuple[int, ...]
    _origin: str
    _mark: str
    _is_difference: bool

    @property
    def is_numeric(self) -> bool:
        """False for a column of labels or remarks."""
        return are_numeric(self.cells)

    @property
    def values(self) -> np.ndarray:
        """The numbers as written, with NaN for an empty cell."""
        return np.array([value for value, _ in self._read()])

    def quantities(self) -> list[str | None]:
        """Each cell with its unit, as a case file has it, or None if it is empty."""
        return [None if math.isnan(x) else f"{x!r} {unit}".strip() for x, unit in self._read()]

    def to_si(self, si_unit: str, difference: bool | None = None) -> np.ndarray:
        """The numbers in `si_unit`. Unless told, the key says whether they are a `difference`."""
        difference = self._is_difference if difference is None else difference
        values = []
        for row, cell, (value, unit) in zip(self.rows, self.cells, self._read(), strict=True):
            if si_unit and not unit and cell:
                raise InputError(
                    f"{self._origin}: the column {self.key} has no unit. Add the one that you "
                    f'used to its header, as in "{self.key} [{si_unit}]".'
                )
            try:
                values.append(convert(value, unit, si_unit, difference) if cell else value)
            except InputError as error:
                raise self._fault(row, cell, error) from None
        return np.array(values)

    def _read(self) -> Iterator[tuple[float, str]]:
        for row, cell in zip(self.rows, self.cells, strict=True):
            try:
                yield self._cell(cell) if cell else (math.nan, "")
            except InputError as error:
                raise self._fault(row, cell, error) from None

    def _cell(self, cell: str) -> tuple[float, str]:
        number, unit = parts(cell) or ("", "")
        if is_error(cell):
            raise InputError("is a spreadsheet's error, not a number. Correct or empty the cell")
        if not number:
            raise InputError("is not a number. Correct it, or leave the cell empty")
        if unit and self.unit not in (None, "-", unit):
            raise InputError(f"the header says {self.unit}. Leave the number alone in the cell")
        mark = "." if isinstance(cell, Stored) else self._mark
        if not mark and len(set(readings(number).values())) > 1:
            raise InputError(f"nothing in the file shows its decimal mark: {ambiguity(number)}")
        value = read_number(number, mark or next(iter(readings(number))))
        return value, unit or self.unit or ""

    def _fault(self, row: int, cell: str, error: InputError) -> InputError:
        return InputError(f"{self._origin}, row {row}: {self.key} = {shown(cell)}: {error}.")


@dataclass(frozen=True)
class Table:
    """Columns of equal length. `rows` numbers them as the file does; `notes` names odd rows."""

    name: str
    columns: tuple[Column, ...]
    rows: tuple[int, ...]
    notes: tuple[str, ...] = ()
    _key: Callable[[str], str] = str

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, key: str) -> bool:
        return self._key(name_and_unit(key)[0]) in self.keys()

    def __getitem__(self, key: str) -> Column:
        if key not in self:
            raise InputError(f"{self.name} has no column {key!r}. {suggest(key, self.keys())}")
        return self.columns[self.keys().index(self._key(name_and_unit(key)[0]))]

    def keys(self) -> list[str]:
        return [column.key for column in self.columns]

    def to_si(self, key: str, si_unit: str, difference: bool | None = None) -> np.ndarray:
        """One column in `si_unit`, with NaN for an empty cell."""
        return self[key].to_si(si_unit, difference)


def file_table(
    path: str | os.PathLike[str], keys: Vocabulary, sheet: str | int | None, max_rows: int | None
) -> Table:
    """The runs in a data file, as a column for each heading.

    The header is the row that names the most keys and units, and a text file's delimiter is the
    one that gives the best header. Titles, remarks and rows of statistics are left out, with a
    note wherever they hold numbers.
    """
    name, content = str(path), read_bytes(path, MAX_DATA_BYTES)
    most = None if max_rows is None else max_rows + 2 * TITLE_ROWS
    if is_workbook(content, name):
        return _from_workbook(worksheets(content, name, sheet, most), name, keys, most)
    if sheet is not None:
        raise InputError(f"{name} is not a workbook, so it has no sheet {sheet!r}.")
    splits = splittings(content, name)
    starts = {mark: list(itertools.islice(rows, TITLE_ROWS + 2)) for mark, rows in splits.items()}
    headers = _headers(starts, name)
    mark = max(headers, key=lambda mark: headers[mark].score)
    rows = list(itertools.islice(itertools.chain(starts[mark], splits[mark]), most))
    if len(headers[mark].cells) == 1 and mark == ",":
        rows = [Row(number, [",".join(cells)]) for number, cells in rows]
    return _below_header(name, keys, headers[mark], rows, mark, most)


def frame_table(frame: Any, name: str, keys: Vocabulary) -> Table:
    """The table in a pandas DataFrame. Its rows count from 1."""
    headings = [str(heading) for heading in frame.columns]
    if frame.index.inferred_type in ("string", "mixed", "mixed-integer"):  # as after loc["Mean"]
        headings, frame = ["", *headings], frame.reset_index(drop=False, allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    rows = [Row(i, [_frame_cell(x) for x in row]) for i, row in enumerate(cells, 1)]
    return _table(name, keys, headings, rows, ",", [])


def _frame_cell(value: object) -> str:
    """Pandas leaves a number with a decimal comma as text, and that is read as a file's is."""
    return value.strip() if isinstance(value, str) else Stored(value)


def _from_workbook(
    sheets: dict[str, list[Row]], name: str, keys: Vocabulary, most: int | None
) -> Table:
    headers = _headers(sheets, name)
    titles = [title for title, header in headers.items() if all(header.score)] or list(headers)
    if len(titles) > 1:
        raise InputError(f"{name} has data in several sheets. Name one of: {', '.join(titles)}.")
    rows = sheets.pop(titles[0])
    table = _below_header(f"{name} (sheet {titles[0]})", keys, headers[titles[0]], rows, "", most)
    others = [title for title, rows in sheets.items() if _with_numbers(rows)]
    notes = (f"{name}: the sheet {title} holds numbers and was not read." for title in others)
    return replace(table, notes=(*table.notes, *notes))


def _headers(candidates: dict[str, list[Row]], name: str) -> dict[str, Header]:
    found = {key: header for key, rows in candidates.items() if (header := find_header(rows))}
    if not found:
        raise InputError(
            f'{name} has no header. Name each column above its data, as in "gas.velocity [m/s]".'
        )
    return found


def _with_numbers(rows: Sequence[Row]) -> list[int]:
    return [row.number for row in rows if has_numbers(row)]


def _below_header(
    name: str,
    keys: Vocabulary,
    header: Header,
    rows: Sequence[Row],
    delimiter: str,
    most: int | None,
) -> Table:
    if len(rows) == most:
        raise TooManyRowsError(f"{name} has over {most - 2 * TITLE_ROWS:,} rows")
    titles, heads = rows[: header.start], rows[header.start : header.data_start]
    body = rows[header.data_start :]
    # An earlier table may have the lesser header.
    for earlier in candidate_headers(titles):
        is_table = earlier.score[0] > 1 and len(_with_numbers(titles[earlier.data_start :])) > 1
        if earlier.score[1] and (is_table or shared_keys(earlier.cells, header.cells)):
            raise second_table(name, heads[0].number)
    notes = []
    if above := _with_numbers(titles):
        notes.append(f"the numbers above the header, in {listed_rows(above)}, were left out.")
    repeats = [_spelling(row) for row in heads]
    body = [row for row in body if _spelling(row) not in repeats]
    if not body:
        raise InputError(f"{name} has no data below its header.")
    return _table(name, keys, header.cells, body, delimiter, notes)


def _spelling(row: Row) -> str:
    return "|".join(row.cells).lstrip("# ").rstrip("|")


def _table(
    name: str,
    keys: Vocabulary,
    headings: Sequence[str],
    rows: Sequence[Row],
    delimiter: str,
    notes: list[str],
) -> Table:
    if len(headings) * len(rows) > MAX_CELLS:
        raise InputError(f"{name} has more than the limit of {MAX_CELLS:,} cells.")
    filled = [Row(number, cells + [""] * (len(headings) - len(cells))) for number, cells in rows]
    screening = Screening(name, headings, filled)
    runs = screening.runs
    notes = [*notes, *screening.notes, *_unheaded(name, headings, screening)]
    if not runs:
        raise InputError(" ".join([f"{name} has no data below its header.", *notes[:3]]))
    numbers = tuple(row.number for row in runs)
    cells = {
        place: tuple("" if is_empty(row.cells[place]) else row.cells[place] for row in runs)
        for place, heading in enumerate(headings)
        if heading
    }
    mark = _decimal_mark(name, [cells[place] for place in screening.quantities], numbers)
    columns: dict[str, Column] = {}
    for place, texts in cells.items():
        typed, unit = name_and_unit(headings[place])
        if (key := keys.key(typed)) in columns:
            raise InputError(f"{name} has two columns named {key}. Rename or remove one.")
        own_mark = mark or _assumed_mark(texts, delimiter)
        columns[key] = Column(key, unit, texts, numbers, name, own_mark, keys.is_difference(key))
    notes = [f"{name}: {note}" for note in notes]
    return Table(name, tuple(columns.values()), numbers, tuple(notes), keys.key)


def _unheaded(name: str, headings: Sequence[str], screening: Screening) -> list[str]:
    """A note on the remarks that stand in no column. A number there is refused."""
    named = {place for place, heading in enumerate(headings) if heading}
    first = min(named, default=0)  # To its left, pandas and R write row labels with no heading.
    remarked = []
    for number, cells in screening.runs:
        for place in (i for i in range(first, len(cells)) if cells[i] and i not in named):
            # A comma in a remark splits it, but a decimal comma pushes a number along.
            before = cells[max(i for i in named if i < place)]
            is_tail = place > max(named) and max(named) not in screening.quantities
            if is_quantity(before) if is_tail else is_quantity(cells[place]):
                raise InputError(
                    f"{name}, row {number}: {shown(cells[place])} is in column {place + 1}, which "
                    "has no header. Name that column. If the numbers have decimal commas, put "
                    "semicolons between the columns."
                )
            remarked.append(number)
    rows = listed_rows(list(dict.fromkeys(remarked)))
    return [f"the text under no heading, in {rows}, is ignored."] if remarked else []


def _assumed_mark(cells: Sequence[str], delimiter: str) -> str:
    """Commas between the columns imply decimal points, unless the cells have commas too."""
    return "." if delimiter == "," and not any("," in cell for cell in cells) else ""


def _decimal_mark(name: str, columns: Sequence[Sequence[str]], rows: Sequence[int]) -> str:
    """The mark that the file's own numbers show, or "" if none does."""
    evidence: dict[str, str] = {}
    for cells in columns:
        for row, cell in zip(rows, cells, strict=True):
            found = None if isinstance(cell, Stored) or not is_quantity(cell) else parts(cell)
            if found and len(marks := list(readings(found[0]))) == 1:
                evidence.setdefault(marks[0], f"{cell} in row {row}")
    if len(evidence) > 1:
        raise InputError(
            f"{name} mixes decimal points ({evidence['.']}) with decimal commas "
            f"({evidence[',']}). Use one of them throughout."
        )
    return next(iter(evidence), "")
