"""Text as people save and type it: encodings, look-alike characters and numbers."""

import codecs
import math
import os
import re
from pathlib import Path

from ..errors import InputError

MAX_DEPTH = 16  # parts of a dotted key

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad", "")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-")
    | dict.fromkeys("“”„«»", '"')
    | dict.fromkeys("‘’‚", "'")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_QUANTITY = re.compile(
    r"(?P<number>[+-]?[.,]?\d+(?:[.,]\d*|[ ']\d{3}(?!\d))*(?:[eE][+-]?\d+)?) *(?P<unit>.*)",
    re.ASCII | re.DOTALL,
)
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}([{groups}])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?"
        r"(?:[eE][+-]?\d+)?"
    )
    for mark, groups in ((".", ", '"), (",", ". '"))
}
_LONGEST_QUANTITY = 100


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        if Path(path).is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        with open(path, "rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"The file {path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / 1e6:g} MB.")
    return content


def decode(content: bytes, name: str) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252 as text, with plain line ends."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = text.rstrip("\x1a\0").lstrip("\ufeff")
        if not re.search("[\0-\x08\x0e-\x1f]", text):
            return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{name} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # Without its mark, UTF-16 shows by the zero half of each Latin letter.
    start = content[:200]
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) > len(half) / 2:
            return (encoding,)
    return ("utf-8", "cp1252")


def plain(text: str) -> str:
    """`text` with a word processor's spaces, dashes and quotes replaced by the keyboard's."""
    return text if text.isascii() else text.translate(_LOOK_ALIKES)


def fold(name: str) -> str:
    """A key or an option in its usual spelling.

    >>> fold(" Particle diameter")
    'particle_diameter'
    """
    return "_".join(plain(name).lower().replace("-", " ").split())


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, int) and abs(value) > 1e60:
        return "a huge number"
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def with_degree_signs(given: object) -> str:
    return str(given).replace("degC", "°C").replace("degF", "°F")


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number that `text` starts with and what follows it, or None if there is no number."""
    found = len(text) <= _LONGEST_QUANTITY and _QUANTITY.fullmatch(plain(text).strip())
    return (found["number"], found["unit"]) if found else None


def readings(number: str) -> dict[str, float]:
    """What a number from `split_quantity` means, by each decimal mark that it could have.

    >>> readings("3,59"), readings("1,500")
    ({',': 3.59}, {'.': 1500.0, ',': 1.5})
    """
    found = {}
    for mark, pattern in _NUMBER.items():
        match = pattern.fullmatch(number)
        # Nobody groups thousands in front of an exponent.
        if match and not (match[1] and "e" in number.lower()):
            digits = number.replace(match[1], "") if match[1] else number
            found[mark] = float(digits.replace(",", "."))
    return found


def read_number(number: str, mark: str | None = None) -> float:
    """The value of `number`. With no decimal mark known, "1.500" is 1.5 and "1,500" is refused."""
    found = readings(number)
    if mark is None and "," in number and len(found) == 2:
        raise InputError(ambiguity(number))
    value = found.get(mark) if mark else next(iter(found.values()), None)
    if value is None:
        raise InputError(f"{shown(number)} is not a number. Write it like 1234.5")
    if not math.isfinite(value):
        raise InputError("must be a finite number")
    return value


def ambiguity(number: str) -> str:
    """What to say of a number with two readings."""
    small, large = sorted(readings(number).values(), key=abs)
    return f"{number} could mean {small:g} or {large:g}. Write {number}0 or {large:g}"
