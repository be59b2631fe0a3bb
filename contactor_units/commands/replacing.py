"""Which existing files a command may replace: its own earlier output, and with --force any."""

import os
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..files.output import atomic_write, check_writable
from ..files.text import decode, read_bytes

if TYPE_CHECKING:
    from ..cases.case import Case

PLOT_MAKER = "contactor fit"

force_option = click.option(
    "--force", is_flag=True, help="Replace an existing file that this command did not write."
)

_LARGEST_OUTPUT = 50_000_000
_FIT_REMARK = "# contactor fit: "
_SEAL = re.compile(r"^# contactor (fit|size): (?:checksum (\w+)|updated in place)$", re.MULTILINE)
# The plots of release 0.1 name no maker, but their panels are 4.4 in square, at 150 dpi.
_PANEL_POINTS, _PANEL_PIXELS = 316.8, 660
_PAGE = re.compile(rb"(?:viewBox=\"|/MediaBox \[ ?)0 0 ([\d.]+) ([\d.]+)")


def check_output(path: str, force: bool, is_own: Callable[[bytes], bool], what: str) -> None:
    """Refuse, before any work, an output that cannot or must not be written."""
    check_writable(path)
    if force or (content := _existing(path)) == b"":
        return
    if content is None or not is_own(content):
        raise InputError(
            f"{path} exists, and is not {what}. Choose another name, or add --force to replace it."
        )


def check_case_output(
    path: str, original: str, force: bool, is_own: Callable[[bytes], bool], what: str
) -> bool:
    """The same for a case file, which may also replace the `original` that it is made from.

    Returns whether the output will be a copy, and not the user's own file updated.
    """
    is_update = is_same(path, original)
    check_output(path, force or is_update, is_own, f"{what} as this command wrote it")
    return not is_update or is_own(_existing(path) or b"")


def save(path: str, content: bytes) -> None:
    with atomic_write(path, binary=True) as file:
        file.write(content)
    click.echo(f"Wrote {path}", err=True)


def is_same(path: str, other: str) -> bool:
    if os.path.exists(path) and os.path.exists(other):
        return os.path.samefile(path, other)
    return os.path.realpath(path) == os.path.realpath(other)


def _existing(path: str) -> bytes | None:
    """What replacing `path` would lose. None if it is too large or not readable."""
    try:
        return read_bytes(path, _LARGEST_OUTPUT) if Path(path).is_file() else b""
    except InputError:
        return None


def is_datasheet(content: bytes) -> bool:
    return b": process datasheet</title>" in content[:10_000] and b"contactor-units" in content


def is_parity_plot(content: bytes) -> bool:
    if not content.startswith((b"\x89PNG", b"%PDF", b"<?xml")):
        return False
    if re.search(rb"(Software\0|/Creator \(|<dc:title>)" + PLOT_MAKER.encode(), content):
        return True
    if content.startswith(b"\x89PNG"):
        panels = [int.from_bytes(content[at : at + 4]) / _PANEL_PIXELS for at in (16, 20)]
    else:
        page = _PAGE.search(content)
        panels = [float(side) / _PANEL_POINTS for side in page.groups()] if page else [0.0]
    is_whole = all(count > 0.9 and abs(count - round(count)) < 4e-3 for count in panels)
    return is_whole and b"Matplotlib" in content


def sealed(text: str, is_copy: bool, command: str) -> str:
    """A case with a last line that tells the command whether it may later replace the file."""
    text = _SEAL.sub("", text).rstrip("\n")
    seal = f"checksum {_checksum(text)}" if is_copy else "updated in place"
    return f"{text}\n\n# contactor {command}: {seal}\n"


def is_unedited(content: bytes, command: str) -> bool:
    """Whether that command wrote this case as a copy, and nobody has changed it since."""
    text = content.decode(errors="replace").replace("\r\n", "\n")
    seal = _SEAL.search(text)
    return seal is not None and seal.groups() == (command, _checksum(_SEAL.sub("", text)))


def is_calibrated_copy(content: bytes, original: "Case") -> bool:
    """Whether `fit` wrote this case, and it is not one that somebody keeps up.

    One with no checksum, as release 0.1 and `Fit.save` write them, must be a copy of `original`.
    """
    from ..cases.validation import spelled_tables
    from ..files.toml_text import flattened, parse

    try:
        text = decode(content, "")
        if _SEAL.search(text):
            return is_unedited(text.encode(), "fit")
        if not text.startswith(_FIT_REMARK):
            return False
        found = dict(flattened(spelled_tables(parse(text, "")[0], "")[1]))
    except InputError:
        return False
    wanted = dict(flattened(original.to_dict()))
    keys = [key for key in {*found, *wanted} if not key.startswith(("model.", "uncertainty."))]
    # A fit changes a few keys, and so may its user between two runs.
    return sum(found.get(key) != wanted.get(key) for key in keys) <= len(keys) / 4


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.strip().encode()):08x}"
