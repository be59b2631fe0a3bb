"""TOML as people type it."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import InputError
from .text import MAX_DEPTH, ambiguity, plain, readings, shown, split_quantity

Tables = dict[str, Any]  # as TOML gives them: by name, a text, a number, a list or further tables

_KEY = r"""((?:^|[{,])\s*[\w."'-]+\s*=\s*)"""
_BARE_COMMA = re.compile(_KEY + r"([+-]?\d+,\d+(?:[eE][+-]?\d+)?)(?=\s*(?:$|[#,}]))")
_CAPITAL_FLAG = re.compile(_KEY + r"(true|false)\b", re.IGNORECASE)
_TEXT_OR_COMMENT = re.compile(
    r"""(?s:"{3}.*?(?:"{3}|\Z)|'{3}.*?(?:'{3}|\Z))|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*'?|#.*"""
)
_LONGEST_MENDED_LINE = 1000
_LABELS = ("title", "datasheet")  # Their texts may only start like numbers.


def parse(text: str, origin: str) -> tuple[Tables, str]:
    """The tables of `text`, and the valid TOML that they came from."""
    _check_depth(text, origin)
    try:
        if not _is_toml(text):
            text = "\n".join(map(_mended, text.split("\n")))
        tables = tomllib.loads(text)
        _check_decimal_marks(tables, origin)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{origin} is not valid TOML: {error}.{_hint(text, error)}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"{origin} has a value that is too long or too deeply nested.") from None
    return tables, text


def comments(text: str) -> list[str]:
    """
    >>> comments('tag = "#1"  # the first')
    ['# the first']
    """
    return [found.rstrip() for found in _TEXT_OR_COMMENT.findall(text) if found.startswith("#")]


def _check_depth(text: str, origin: str) -> None:
    """The time and the memory that tomllib needs grow with the square of a key's depth."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: "x" + "\n" * found[0].count("\n"), text)
    for number, line in enumerate(bare.split("\n"), 1):
        if any(part.count(".") >= MAX_DEPTH for part in re.split("[=,]", line)):
            raise InputError(
                f"{origin}, line {number}: a key has more than {MAX_DEPTH} parts, and is too "
                "deeply nested."
            )


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _mended(line: str) -> str:
    """A line without the slips that have one meaning: smart quotes, True, a bare 0,86."""
    if len(line) > _LONGEST_MENDED_LINE or _is_toml(line):
        return line
    line = _CAPITAL_FLAG.sub(lambda found: found[1] + found[2].lower(), plain(line))
    return _BARE_COMMA.sub(r'\1"\2"', line)


def _hint(text: str, error: Exception) -> str:
    found = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1 if found else -1].strip()
    hint = f" The line reads {shown(line)}." if line else ""
    if re.search("overwrite|twice", str(error)):
        return f"{hint} That key or section is given twice; keep one."
    if re.fullmatch(r"""[^=]+=\s*[^\s"'\[{][^"']*""", line):
        return f'{hint} Put a name, or a number with its unit, in quotes: flow = "1.5 kg/s".'
    return hint


def _check_decimal_marks(tables: Tables, origin: str) -> None:
    """Someone who writes "3,59" may well mean 2600 by "2.600"."""
    if comma := _key_with_comma(tables):
        for key, number in _numbers(tables):
            if _may_be_thousands(number):
                raise InputError(
                    f"{origin}: {key}: {comma} has a decimal comma, so {ambiguity(number)}."
                )


def unambiguous(tables: Tables) -> Tables:
    """`tables` as `parse` will take them back: beside a decimal comma, 4.125 gains a zero.

    >>> unambiguous({"pressure": "1,05 bar", "diameter": "4.125 m"})
    {'pressure': '1,05 bar', 'diameter': '4.1250 m'}
    """
    if not _key_with_comma(tables):
        return tables
    return {key: value if key in _LABELS else _padded(value) for key, value in tables.items()}


def _padded(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _padded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_padded(item) for item in value]
    if isinstance(value, str) and (parts := split_quantity(value)) and _may_be_thousands(parts[0]):
        return f"{parts[0]}0 {parts[1]}".strip()
    return value


def _may_be_thousands(number: str) -> bool:
    return "." in number and len(readings(number)) == 2


def _key_with_comma(tables: Tables) -> str | None:
    return next((key for key, number in _numbers(tables) if list(readings(number)) == [","]), None)


def _numbers(tables: Tables) -> Iterator[tuple[str, str]]:
    """Each number in quotes, also within a list, with its key."""
    for key, value in flattened({k: x for k, x in tables.items() if k.lower() not in _LABELS}):
        for text in _texts(value):
            if parts := split_quantity(text):
                yield key, parts[0]


def _texts(value: object) -> list[str]:
    if isinstance(value, list):
        return [text for item in value for text in _texts(item)]
    return [value] if isinstance(value, str) else []


def flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The dotted keys and the values of nested tables."""
    for name, value in table.items():
        if isinstance(value, Mapping) and prefix.count(".") < MAX_DEPTH:
            yield from flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value
