"""The kinds of value that are lists of numbers."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeGuard

from ..errors import InputError
from ..files.text import fold, shown
from .fields import Kind, Number

_MOST_ITEMS = 200


def _read(kind: Number, item: object) -> float:
    try:
        return kind.read(item)
    except InputError as error:
        raise InputError(f"{shown(item)} {error}") from None


def _is_list(value: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(value, list | tuple)


@dataclass(frozen=True)
class Numbers(Kind):
    """Two or more numbers of one kind. The word `zero` stands for 0."""

    name = "list"
    item: Number
    zero: str | None = None

    def read(self, value: object) -> tuple[float, ...]:
        if not (_is_list(value) and 2 <= len(value) <= _MOST_ITEMS):
            raise InputError(f"must be a list of 2 to {_MOST_ITEMS} values, in square brackets")
        return tuple(0.0 if fold(str(x)) == self.zero else _read(self.item, x) for x in value)

    def with_units(self, value: object) -> object:
        return [*map(self.item.with_units, value)] if _is_list(value) else value


_KELVIN = Number("K")


@dataclass(frozen=True)
class ByTemperature(Number):
    """One number, or pairs of a temperature and the value there."""

    def read(self, value: object) -> Any:
        if not _is_list(value):
            return super().read(value)
        if not (2 <= len(value) <= _MOST_ITEMS and all(_is_list(x) and len(x) == 2 for x in value)):
            raise InputError(
                f'must be one value, or two or more pairs such as ["25 °C", "780 {self.unit}"]'
            )
        pairs = sorted((_read(_KELVIN, t), _read(Number(self.unit), x)) for t, x in value)
        if any(low[0] == high[0] for low, high in itertools.pairwise(pairs)):
            raise InputError("has one temperature twice")
        return tuple(pairs)

    def with_units(self, value: object) -> object:
        if not _is_list(value):
            return super().with_units(value)
        own = super().with_units
        return [
            [_KELVIN.with_units(x[0]), *map(own, x[1:])] if _is_list(x) and x else x for x in value
        ]
