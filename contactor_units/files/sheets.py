"""The cells of a data file as text, before anything is known about its header."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ..errors import InputError, suggest
from .cells import is_quantity
from .text import decode, plain

MAX_DATA_BYTES = 5_000_000
MAX_UNZIPPED_BYTES = 20_000_000
MAX_CELLS = 2_000_000

_DELIMITERS = ("\t", ";", ",", "|")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class Stored(str):
    """A cell that a workbook holds as a number, so that its point is a decimal point."""


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet counts
    cells: list[str]


def is_workbook(content: bytes, name: str) -> bool:
    if content.startswith(_OLD_OFFICE):
        raise InputError(f"{name} is an old or encrypted workbook. Save it as plain xlsx or CSV.")
    return content.startswith(b"PK\x03\x04")


def splittings(content: bytes, name: str) -> dict[str, Iterator[Row]]:
    """The rows of a text file, by each delimiter that it may have."""
    text = decode(content, name)
    delimiters = [mark for mark in _DELIMITERS if mark in text] or ["\t"]
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        delimiters, text = [declared[1]], text[declared.end() - 1 :]
    return {mark: _filled(_text_rows(text, mark, name), name) for mark in delimiters}


def _text_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    source = io.StringIO(text)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quote that never closes would swallow the rows below it.
            if cells and "\n" in cells[-1] and source.tell() == len(text) and text.count('"') % 2:
                raise csv.Error("a quote is never closed")
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error(f"a quote runs on to row {reader.line_num}, over other rows")
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, row {line}: {error}. Check the quotes in that row.") from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like a whole row of numbers."""
    lines = (line.split(delimiter) for cell in cells for line in cell.split("\n")[1:])
    return any(len(x) >= max(len(cells), 2) and any(map(is_quantity, x)) for x in lines)


def worksheets(
    content: bytes, name: str, sheet: str | int | None, most: int | None = None
) -> dict[str, list[Row]]:
    """The first `most` rows of a sheet, by its name or number from 1, or of all visible ones."""
    import openpyxl

    try:
        _check_unzipped_size(content, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions.
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            found = {}
            for title in _titles(values.worksheets, name, sheet):
                rows = _filled(_sheet_rows(values[title], formulas[title]), name)
                found[title] = list(itertools.islice(rows, most))
            return found
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib, XML or openpyxl.
        raise InputError(
            f"{name} is not a readable xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from None


def _check_unzipped_size(content: bytes, name: str) -> None:
    # zipfile never unpacks more than a member declares.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > MAX_UNZIPPED_BYTES:
        raise InputError(
            f"{name} unpacks to {size / 1e6:.0f} MB, above the limit of "
            f"{MAX_UNZIPPED_BYTES / 1e6:g} MB. Save the one sheet with the data by itself."
        )


def _titles(sheets: list[Any], name: str, wanted: str | int | None) -> list[str]:
    if wanted is None:
        return [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]
    titles = {sheet.title.strip().lower(): sheet.title for sheet in sheets}
    numbers = {str(number): sheet.title for number, sheet in enumerate(sheets, 1)}
    title = (numbers | titles).get(str(wanted).strip().lower())
    if title is None:
        raise InputError(f"{name} has no sheet {wanted!r}. {suggest(str(wanted), titles.values())}")
    return [title]


def _sheet_rows(values: Any, formulas: Any) -> Iterator[Row]:
    values.reset_dimensions()  # Many programs declare a wrong size.
    formulas.reset_dimensions()
    for number, rows in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        yield Row(number, list(itertools.starmap(_cell_text, zip(*rows, strict=True))))


def _cell_text(cell: Any, formula: Any) -> str:
    if cell.value is None:
        # A formula that gave "" is marked as a string; an unmarked one was never calculated.
        uncalculated = formula.data_type == "f" and cell.data_type == "n"
        return f"{formula.value} (never calculated)" if uncalculated else ""
    if cell.data_type != "n":
        return str(cell.value)
    if "%" in re.sub(r'".*?"|\\.', "", cell.number_format):
        return Stored(f"{cell.value * 100:.15g} %")
    return Stored(cell.value)


def _filled(rows: Iterable[Row], name: str) -> Iterator[Row]:
    """The rows that are not empty, with their cells trimmed."""
    count = 0
    for number, cells in rows:
        count += len(cells) or 1
        if count > MAX_CELLS:
            raise InputError(f"{name} has more than the limit of {MAX_CELLS:,} cells.")
        trimmed = [cell if isinstance(cell, Stored) else plain(cell).strip() for cell in cells]
        if any(trimmed):
            yield Row(number, trimmed)
