"""Changing keys in the tables of a case, as a user would in the file."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from .fields import Kind, Number
from .layout import Path, number_at, resolve, value_at
from .schema import RATE_KEYS
from .schema_uncertainty import Span

_COMPOSITION = ("gas", "composition")


def edited(unit: str, written: dict[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """`written`, which need not be a valid case yet, with new `values` by dotted key."""
    changes = {
        resolve(unit, key)[0]: _as_written(unit, written, key, x) for key, x in values.items()
    }
    replaced = {
        (path[0], key): None
        for path, value in changes.items()
        if len(path) == 2 and path[1] in RATE_KEYS and value is not None
        for key in RATE_KEYS
    }
    for path, value in (replaced | _rebalanced(unit, written, changes) | changes).items():
        written = _with(written, path, value)
    return written


def _as_written(unit: str, written: Mapping[str, Any], key: str, value: Any) -> Any:
    """`value` as a file would hold it: bare SI numbers gain their unit."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    path, node = resolve(unit, key)
    if isinstance(value, Mapping) and not isinstance(node, Kind):
        return {name: _as_written(unit, written, f"{key}.{name}", x) for name, x in value.items()}
    if isinstance(value, list | tuple):
        if isinstance(node, Span):
            return [_as_written(unit, written, path[-1], end) for end in value]
        return [_as_written(unit, written, key, item) for item in value]
    if isinstance(node, Number) and node.unit and isinstance(value, numbers.Real):
        return (
            value if isinstance(value, bool) else f"{value} {number_at(unit, written, key)[1].unit}"
        )
    return value


def _rebalanced(
    unit: str, written: Mapping[str, Any], changes: Mapping[Path, Any]
) -> dict[Path, float]:
    """The other mole fractions of the gas, scaled to make room for those that change."""
    changed = {path[2]: x for path, x in changes.items() if path[:-1] == _COMPOSITION}
    if not changed or _COMPOSITION in changes:
        return {}
    composition = value_at(written, _COMPOSITION) or {"air": 1.0}
    kind = number_at(unit, {}, "gas.composition.air")[1]
    try:
        others = {name: kind.read(x) for name, x in composition.items() if name not in changed}
        room = 1 - sum(kind.read(x) for x in changed.values() if x is not None)
    except InputError:  # Validation names the key.
        return {}
    if not any(others.values()):
        return {}
    scale = max(room, 0.0) / sum(others.values())
    return {(*_COMPOSITION, name): x * scale for name, x in others.items()}


def _with(table: dict[str, Any], path: Path, value: Any) -> dict[str, Any]:
    """A copy of `table` with `value` at `path`. None removes the key, and a table left empty."""
    if value is None and value_at(table, path) is None:
        return table
    if len(path) > 1:
        inner = table.get(path[0])
        value = _with(inner if isinstance(inner, dict) else {}, path[1:], value) or None
    if value is None:
        return {key: item for key, item in table.items() if key != path[0]}
    return table | {path[0]: value}
