"""Writing changes back into the TOML of a case file, with its comments and its spelling."""

import contextlib
import tomllib
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from ..errors import InputError
from ..files.toml_text import Tables, unambiguous
from .layout import layout, resolve, respelled


def write(source: str, unit: str, tables: Tables) -> str:
    """The TOML `source`, edited to hold `tables`."""
    before, tables = _tables(source, unit), unambiguous(tables)
    if before == tables:
        return source
    # An edit can fail where a table is spread over the file, or when the unit has changed.
    with contextlib.suppress(TOMLKitError, tomllib.TOMLDecodeError, InputError):
        document = tomlkit.parse(source)
        _update(document, unit, "", before, tables)
        if _tables(text := tomlkit.dumps(document), unit) == tables:
            return text
    return tomlkit.dumps(tables)


def _tables(text: str, unit: str) -> Tables:
    return respelled(unit, (), layout(unit), tomllib.loads(text), {})


def _update(
    table: MutableMapping[str, Any], unit: str, prefix: str, before: Tables, after: Tables
) -> None:
    typed = {resolve(unit, prefix + name)[0][-1]: name for name in table}
    for key in before.keys() - after.keys():
        del table[typed[key]]
    for key, value in after.items():
        old = before.get(key)
        if value == old:
            continue
        # A table whose keys have dots of their own is written whole.
        is_table = isinstance(value, dict) and isinstance(table.get(typed.get(key, key)), Mapping)
        if is_table and isinstance(old, dict) and "." not in "".join([*old, *value]):
            _update(table[typed[key]], unit, f"{prefix}{key}.", old, value)
        else:
            table[typed.get(key, key)] = value
