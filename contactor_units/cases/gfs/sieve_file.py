"""A sieve analysis from a laboratory's table."""

import dataclasses
import math
import re
from pathlib import Path

from ...errors import InputError
from ...files.quantities import converts
from ...files.tables import Column, Table, Vocabulary, file_table
from ...files.text import fold

_MOST_ROWS = 200
_HEADINGS = {
    "openings": r"(sieve_)?(openings?|apertures?|size)|sieve",
    "passing": r"(cumulative_)?(passing|undersize|finer)",
    "retained": r"(mass_|weight_)?retained",
}


def read_sieve(path: Path) -> tuple[dict[str, list[str]], tuple[str, ...]]:
    """The keys of [solids.sieve] as a case file has them, and notes on the rows left out."""
    table = file_table(path, Vocabulary(_key, lambda key: False), None, _MOST_ROWS)
    shares = next((key for key in ("passing", "retained") if key in table), None)
    if "openings" not in table or shares is None:
        raise InputError(
            f"{table.name} needs the columns 'openings [µm]' and either 'passing [%]' or "
            f"'retained [%]'. It has {', '.join(table.keys())}"
        )
    cells = tuple("0" if fold(cell) == "pan" else cell for cell in table["openings"].cells)
    openings = dataclasses.replace(table["openings"], cells=cells)
    has_pan = 0 in openings.to_si("m")
    found = {"openings": _whole(table, openings), shares: _whole(table, table[shares])}
    if shares == "retained" and converts(found[shares][0].partition(" ")[2], "kg"):
        masses = table.to_si(shares, "kg")
        if not has_pan or masses.sum() <= 0:
            raise InputError(f"{table.name} gives masses, so it needs a row for the pan as well")
        found[shares] = [f"{100 * mass / masses.sum():.10g} %" for mass in masses]
    return found, table.notes


def _key(heading: str) -> str:
    name = fold(heading)
    return next((key for key, names in _HEADINGS.items() if re.fullmatch(names, name)), name)


def _whole(table: Table, column: Column) -> list[str]:
    for row, value in zip(column.rows, column.values, strict=True):
        if math.isnan(value):
            raise InputError(f"{table.name}, row {row}: {column.key} is empty")
    return [str(text) for text in column.quantities()]
