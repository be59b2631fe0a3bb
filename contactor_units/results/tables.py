"""Tables for a console, for `print` and for a notebook. No text in them is read as markup."""

import functools
import io
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import IO, TYPE_CHECKING

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from .display import Display
from .record import Record
from .sections import Section, headline, overview

if TYPE_CHECKING:
    import jinja2

__all__ = ["as_html", "as_text", "print_result", "show"]

_WIDEST = 120
_GAP = 2
_SPELLED = {
    "°": "deg",
    "–": "-",
    "−": "-",
    "√": "sqrt ",
    "·": "*",
    "×": "x",
    "±": "+/-",
    "’": "'",
    "µ": "u",
    "≤": "<=",
    "≥": ">=",
}


def print_result(result: Record, file: IO[str], units: str = "si", name: str = "") -> None:
    """Print the tables of a result, under the `name` of its case."""
    heading = f"{name}: {headline(result)}" if name else headline(result)
    show(heading, overview(result, Display(units)), file)


def as_text(result: Record, shown: Display) -> str:
    """The tables that `contactor rate` and `contactor size` print."""
    file = io.StringIO()
    show(headline(result), overview(result, shown), file, width=88)
    return "\n".join(line.rstrip() for line in file.getvalue().splitlines())


def as_html(result: Record, shown: Display) -> str:
    """The same tables as a fragment of HTML."""
    page = templates().get_template("result.html.jinja")
    return page.render(headline=headline(result), sections=overview(result, shown))


@functools.cache
def templates(*packages: str) -> "jinja2.Environment":
    import jinja2

    return jinja2.Environment(
        loader=jinja2.ChoiceLoader([*map(jinja2.PackageLoader, (*packages, __package__))]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def show(heading: str, sections: Iterable[Section], file: IO[str], width: int = 0) -> None:
    """Print to a console of any width and encoding. Empty sections are left out."""
    console = Console(file=file, width=width or None, force_jupyter=False)
    console.width = min(console.width, _WIDEST)
    if not file.isatty():
        console = Console(file=file, width=console.width, force_jupyter=False, color_system=None)

    def clean(text: str) -> str:
        return "".join(_printable(letter, console.encoding) for letter in text)

    room = console.width - _GAP
    console.print(Text(clean(heading), "bold"))
    for section in sections:
        if not section.rows:
            continue
        rows = [[clean(cell) for cell in row] for row in section.rows]
        body = _body(replace(section, rows=rows, header=[*map(clean, section.header)]), room)
        console.print(Text(f"\n{clean(section.title)}", "bold"))
        console.print(Padding(body, (0, 0, 0, _GAP), expand=False))
        if section.note:
            console.print(Padding(Text(clean(section.note), "italic"), (0, 0, 0, _GAP)))


def _body(section: Section, room: int) -> RenderableType:
    """A list, a table, or running text where the table would need more than `room` columns."""
    if len(section.align) == 1:
        return _grid("ll", [("-", *row) for row in section.rows], [1, 1], room, gap=1)
    rows = [section.header, *section.rows] if section.header else section.rows
    least = _narrowest(section.align, rows)
    if sum(least) + _GAP * (len(least) - 1) > room:
        return Group(*(_running_text(section, row) for row in section.rows))
    table = _grid(section.align, rows, least, room, _GAP)
    table.rows[0].style = "underline" if section.header else None
    return table


def _narrowest(align: str, rows: Sequence[Sequence[str]]) -> list[int]:
    """The width of each column that breaks no word and no number."""
    return [
        max((len(word) for cell in cells for word in _pieces(cell, side)), default=0)
        for side, cells in zip(align, zip(*rows, strict=True), strict=True)
    ]


def _pieces(cell: str, side: str) -> list[str]:
    return [cell] if side == "r" else cell.split()


def _grid(
    align: str, rows: Sequence[Sequence[str]], least: list[int], room: int, gap: int
) -> Table:
    # Rich would narrow every column alike, and cut names and numbers. Only prose may wrap.
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for _ in range(sum(widths) + gap * (len(align) - 1) - room):
        place = max(range(len(align)), key=lambda k: (widths[k] > least[k], widths[k]))
        widths[place] -= 1
    table = Table.grid(padding=(0, gap, 0, 0))
    for side, width in zip(align, widths, strict=True):
        table.add_column(justify="right" if side == "r" else "left", width=width, overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _running_text(section: Section, row: Sequence[str]) -> Text:
    if not section.header:
        return Text(f"{row[0]}: {' '.join(row[1:])}", overflow="fold")
    named = [f"{name}: {cell}" for name, cell in zip(section.header, row, strict=True) if cell]
    return Text("\n".join([*named, ""]), overflow="fold")


def _printable(letter: str, encoding: str) -> str:
    """A character that the console has, and that does not control it."""
    if not letter.isprintable():
        return " "
    if letter.encode(encoding, "ignore"):
        return letter
    if unicodedata.name(letter, "").startswith("GREEK"):
        return unicodedata.name(letter).split()[-1].lower()
    plain = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SPELLED.get(letter) or plain or "?"
