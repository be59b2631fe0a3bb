"""Changing keys in the tables of a case, as a user would in the file."""

import tomllib
from collections.abc import Iterator, Mapping

import numpy as np

from ..errors import InputError
from ..files.toml_text import Tables
from .fields import Kind, Number, Text
from .layout import Path, number_at, resolve, value_at
from .measures import is_balance
from .schema import HUMIDITY_KEYS, RATE_KEYS
from .schema_uncertainty import Span

COMPOSITION = ("gas", "composition")


def edited(unit: str, written: Tables, values: Mapping[str, object]) -> Tables:
    """`written`, which need not be a valid case yet, with new `values` by dotted key.

    A new flow or humidity replaces the other ways to give it, and a new mole fraction of the gas
    scales the others to make room.
    """
    changes = {
        resolve(unit, key)[0]: _as_written(unit, written, key, x) for key, x in values.items()
    }
    removed = {old: None for path, x in changes.items() if x is not None for old in _replaced(path)}
    for path, value in (removed | _rebalanced(unit, written, changes) | changes).items():
        written = with_value(written, path, value)
    return written


def rivals(key: str) -> list[str]:
    """The keys of which a case gives at most one, this one among them."""
    section, _, name = key.rpartition(".")
    group = next((g for g in (RATE_KEYS, HUMIDITY_KEYS) if name in g and "." not in section), None)
    return [f"{section}.{other}" for other in group] if group else [key]


def _replaced(path: Path) -> Iterator[Path]:
    """What a new value replaces: its rivals, and a range that would leave it to the sizing."""
    if path[0] in ("loads", "free"):
        yield from ((*path[:-1], key) for key in rivals(path[-1]) if key != path[-1])
        return
    if path[-1] == "file":  # It holds the whole table.
        yield path[:-1]
    for key in rivals(".".join(path)):
        yield "free", key
        if key != ".".join(path):
            yield tuple(key.split("."))


def _as_written(unit: str, written: Tables, key: str, value: object) -> object:
    """`value` as a file would hold it: bare SI numbers gain their unit."""
    value = _as_lists(value)
    path, node = resolve(unit, key)
    if isinstance(value, str) and value.startswith(("[", "{")) and not isinstance(node, Text):
        return _list_or_table(value)
    if isinstance(value, Mapping) and not isinstance(node, Kind):
        return {name: _as_written(unit, written, f"{key}.{name}", x) for name, x in value.items()}
    if isinstance(node, Span) and isinstance(value, list):
        return [_as_written(unit, written, path[-1], end) for end in value]
    if isinstance(node, Number):
        node = number_at(unit, written, key)[1]
    return node.with_units(value) if isinstance(node, Kind) else value


def _as_lists(value: object) -> object:
    """TOML has neither tuples nor arrays."""
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    return [*map(_as_lists, value)] if isinstance(value, list | tuple) else value


def _list_or_table(text: str) -> object:
    """A shell takes away quotes, so a flat list may do without them."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        is_flat = text[0] + text[-1] == "[]" and "[" not in text[1:]
        return [part.strip() for part in text[1:-1].split(",")] if is_flat else text


def _rebalanced(
    unit: str, written: Tables, changes: Mapping[Path, object]
) -> dict[Path, float | None]:
    """The other mole fractions of the gas, scaled to make room for those that change."""
    changed = {path[2]: x for path, x in changes.items() if path[:-1] == COMPOSITION}
    if not changed or COMPOSITION in changes:
        return {}
    composition = value_at(written, COMPOSITION) or {"air": 1.0}
    kept = {name: x for name, x in composition.items() if name not in changed}
    if any(map(is_balance, changed.values())):  # It takes the place of what was the rest.
        is_default = value_at(written, COMPOSITION) is None
        return {
            (*COMPOSITION, name): None for name, x in kept.items() if is_default or is_balance(x)
        }
    if any(map(is_balance, kept.values())):
        return {}

    def read(name: str, given: object) -> float:
        return number_at(unit, written, f"gas.composition.{name}")[1].read(given)

    try:
        others = {name: read(name, x) for name, x in kept.items()}
        room = 1 - sum(read(name, x) for name, x in changed.items() if x is not None)
    except InputError:  # Validation names the key.
        return {}
    if not any(others.values()):
        return {}
    scale = max(room, 0.0) / sum(others.values())
    return {(*COMPOSITION, name): x * scale for name, x in others.items()}


def with_value(table: Tables, path: Path, value: object) -> Tables:
    """A copy of `table` with `value` at `path`. None removes the key, and a table left empty."""
    if value is None and value_at(table, path) is None:
        return table
    if len(path) > 1:
        inner = table.get(path[0])
        value = with_value(inner if isinstance(inner, dict) else {}, path[1:], value) or None
    if value is None:
        return {key: item for key, item in table.items() if key != path[0]}
    return table | {path[0]: value}
