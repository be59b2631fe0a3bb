"""The CSV file of a sweep, which is also all that a later run needs to resume it.

Each row is one line, and ends in a `check` cell: "v1-STUDY-RELEASE-SUM". That is the format's
version, the study's fingerprint, the release that solved the point, and a checksum of the row's
other cells with their column names. Release 0.1.0 left its number out.
"""

import codecs
import contextlib
import csv
import io
import os
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from importlib import metadata
from pathlib import Path
from typing import IO, Any, NoReturn

import numpy as np

from ..errors import InputError
from ..files.output import as_input_error, atomic_write, check_writable, spreadsheet_safe
from .lock import is_same_file, sole_writer
from .points import Points
from .rows import TEXTS, Row, columns

FORMAT = 1

_CHECK = re.compile(r"v(\d{1,9})-([0-9a-f]{16})(?:-(\d+\.[\w.+!]+))?-([0-9a-f]{8})")
_FIRST_RELEASE = "0.1.0"
_LONGEST_LINE = 1_000_000
_RESAVED = "A spreadsheet changes a file that it saves: it rounds numbers, for example."

Cells = dict[str, str]


class _ForeignFileError(InputError):
    """The file is not this study's, as a sweep wrote it."""


@contextlib.contextmanager
def open_rows(
    path: str | os.PathLike[str], points: Points, fingerprint: str, force: bool = False
) -> Iterator["SavedRows"]:
    """The rows that `path` holds of this study. Any other file is refused, unless by `force`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"output must be the name of a CSV file, not {path!r}.")
    check_writable(path)
    with as_input_error(path):
        if Path(path).exists() and not Path(path).is_file():
            raise InputError(f"Cannot write {path}: a sweep needs a regular file, to resume from.")
    if Path(path).suffix.lower() in (".xlsx", ".xls", ".json", ".parquet", ".toml"):
        raise InputError(f"Cannot write {path}: a sweep is saved as CSV. End its name in .csv.")
    rows = SavedRows(Path(os.path.realpath(path)), points, fingerprint)
    with contextlib.ExitStack() as stack:
        with as_input_error(path):
            stack.enter_context(sole_writer(rows.path))
            stack.callback(rows.close)
            try:
                rows.open()
            except _ForeignFileError:
                if not force:
                    raise
                rows.open(anew=True)
        yield rows


class SavedRows:
    """Only the place of each row in the file is kept in memory."""

    def __init__(self, path: Path, points: Points, fingerprint: str) -> None:
        self.path, self.points, self.fingerprint = path, points, fingerprint
        self._columns = columns(points.keys)
        self._places = np.zeros(len(points), dtype=np.int64)
        self._file: IO[bytes] = io.BytesIO()
        self._end = self._lines = 0
        self._release = metadata.version("contactor-units")
        self._releases: Counter[str] = Counter()  # the rows read, by the release that they name

    @property
    def warnings(self) -> list[str]:
        """A sentence on the rows of each other release, whose models may differ."""
        return [
            f"Another release ({release or _FIRST_RELEASE}) wrote {count:,} of the rows in "
            f"{self.path.name}. They are kept, though this release may give other numbers. To "
            "solve them again, choose another output."
            for release, count in self._releases.items()
            if release != self._release
        ]

    @property
    def done(self) -> np.ndarray:
        return self._places > 0

    def open(self, anew: bool = False) -> None:
        if anew:
            self.close()
            self._columns = columns(self.points.keys)
        if anew or not self.path.exists() or self.path.stat().st_size == 0:
            with atomic_write(self.path, binary=True) as file:
                file.write(_header(self._columns))
        self._file = open(self.path, "r+b")  # noqa: SIM115
        self._read_header()
        self._places[:] = self._lines = 0
        self._releases.clear()
        self._end = self._read_rows()
        self._file.truncate(self._end)
        self._file.seek(self._end - 1)
        if self._file.read(1) != b"\n":
            self._append(b"\n")

    def close(self) -> None:
        with contextlib.suppress(OSError):  # a failed write has been reported already
            self._file.close()

    def add(self, index: int, row: Row) -> None:
        texts = {name: _text(x) for name, x in (row | self.points.cells(index)).items()}
        with as_input_error(self.path):
            if self._file.closed:  # Ctrl-C came in the middle of a write
                self.open()
            self._require_untouched()
            if not texts.keys() <= set(self._columns):
                self._rewrite(columns(self.points.keys, [*self._columns, *texts]))
            place, self._lines = self._end, self._lines + 1
            self._append(self._line(texts, self._columns, self._release))
            self._places[index] = place

    def sort(self) -> None:
        """Put the rows in the order of their points, each once, with no empty lines."""
        places = self._places[self.done]
        if len(places) != self._lines or (np.diff(places) < 0).any():
            with as_input_error(self.path):
                self._require_untouched()
                self._rewrite(self._columns)

    def __iter__(self) -> Iterator[tuple[int, Row]]:
        for cells, _ in self._saved():
            yield int(cells["point"]), {name: _value(name, x) for name, x in cells.items() if x}

    def _append(self, line: bytes) -> None:
        self._file.seek(self._end)
        try:
            self._file.write(line)
            self._file.flush()
            self._end += len(line)
        except BaseException:
            self.close()  # so that the next `add` reads the file again
            raise

    def _require_untouched(self) -> None:
        descriptor = self._file.fileno()
        if not is_same_file(descriptor, self.path) or os.fstat(descriptor).st_size != self._end:
            raise InputError(
                f"{self.path} was moved or changed while the sweep was writing it, so the sweep "
                "stopped. Run it again, and open only a copy of the file until it is done."
            )

    def _rewrite(self, names: list[str]) -> None:
        with atomic_write(self.path, binary=True) as file:
            file.write(_header(names))
            for cells, release in self._saved():
                known = self.points.cells(int(cells["point"]))  # An older row may lack some.
                texts = {key: _text(x) for key, x in known.items() if key in names}
                file.write(self._line(texts | cells, names, release))
            self.close()  # Windows cannot replace an open file
        self.open()

    def _saved(self) -> Iterator[tuple[Cells, str]]:
        for place in self._places[self.done]:
            self._file.seek(place)
            yield self._checked(self._file.readline(_LONGEST_LINE), "a row")

    def _line(self, cells: Cells, names: list[str], release: str) -> bytes:
        check = "-".join(filter(None, (f"v{FORMAT}", self.fingerprint, release, _checksum(cells))))
        return _joined([*(cells.get(name, "") for name in names), check])

    def _read_header(self) -> None:
        line = self._file.readline(_LONGEST_LINE)
        *names, last = _split(line.removeprefix(codecs.BOM_UTF8)) or [""]
        if last != "check" or not {"point", "status"} <= set(names):
            if re.search(rb"(?i)point.*status.*check|^\W*sep=", line.replace(b"\0", b"")[:5000]):
                self._refuse(f"its header is not as a sweep wrote it. {_RESAVED}")
            self._refuse("it does not start with the header of a sweep.")
        if names != columns(self.points.keys, names):
            self._refuse("it varies other keys than this study, or its columns were changed.")
        self._columns = names

    def _read_rows(self) -> int:
        """Note where each row is. Returns where the last whole one ends."""
        end = self._file.tell()
        for number, line in enumerate(iter(lambda: self._file.readline(_LONGEST_LINE), b""), 2):
            if _is_torn(line):
                break
            if line.strip(b", \t\r\n"):
                cells, release = self._checked(line, f"line {number}")
                self._places[int(cells["point"])] = end
                self._releases[release] += 1
            end, self._lines = end + len(line), self._lines + 1
        return end

    def _checked(self, line: bytes, where: str) -> tuple[Cells, str]:
        """The cells of a row, and the release that it names."""
        *texts, check = _split(line) or [""]
        cells = dict(zip(self._columns, texts, strict=False))
        if not (found := _CHECK.fullmatch(check)):
            self._refuse(f"{where} is not a row that a sweep wrote.")
        if int(found[1]) != FORMAT:
            self._refuse(f"it has format {found[1]}, and this version reads format {FORMAT}.")
        if found[2] != self.fingerprint:
            self._refuse(
                "it holds a different study. The case, the values, the mode, the samples or the "
                "seed have changed."
            )
        if len(texts) != len(self._columns) or found[4] != _checksum(cells):
            self._refuse(f"{where} has changed since it was written. {_RESAVED}")
        return cells | {"point": str(int(float(cells["point"])))}, found[3] or ""

    def _refuse(self, cause: str) -> NoReturn:
        raise _ForeignFileError(
            f"Cannot resume {self.path}: {cause} The file is untouched. Choose another output, or "
            "start again: delete this one, or give the command --force."
        )


def _is_torn(line: bytes) -> bool:
    """Whether a line is the start of a row, cut off by a kill, a power cut or a full disk."""
    if line.endswith(b"\n") or len(line) == _LONGEST_LINE:
        return False
    is_row = re.match(rb"\d+(,|\0*$)|\0+$", line) is not None
    return is_row and not _CHECK.search(line.decode(errors="replace"))


def _header(names: list[str]) -> bytes:
    # Without the mark, Excel takes UTF-8 for a legacy code page.
    return codecs.BOM_UTF8 + _joined([*names, "check"])


def _joined(cells: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode()


def _split(line: bytes) -> list[str]:
    try:
        return next(csv.reader([line.decode(errors="replace")]), [])
    except csv.Error:
        return []


def _text(value: Any) -> str:
    if isinstance(value, str):
        return spreadsheet_safe(" ".join(value.split()))
    return repr(value)


def _value(name: str, text: str) -> Any:
    if name not in TEXTS:
        if text.lower() in ("true", "false"):
            return text.lower() == "true"
        with contextlib.suppress(ValueError):
            return int(text) if text.isdecimal() and len(text) < 16 else float(text)
    return text[1:] if spreadsheet_safe(text[1:]) == text else text


def _checksum(cells: Mapping[str, str]) -> str:
    """It follows the values and not their spelling: 1 and 1.0 are the same."""
    values = ((name, _value(name, text)) for name, text in sorted(cells.items()) if text)
    lines = "\n".join(
        f"{name}={x if isinstance(x, str | bool) else float(x)}" for name, x in values
    )
    return f"{zlib.crc32(lines.encode()):08x}"
