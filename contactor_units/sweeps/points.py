"""The points of a sweep: a grid or a Latin hypercube, and a good order to solve them in."""

import hashlib
import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from ..errors import InputError

MAX_POINTS = 1_000_000


@dataclass(frozen=True)
class Axis:
    """One varied key, with either its `levels` or the `span` to sample, in `unit`.

    `kind` is "number", "integer", "text" or "flag". Only a number can change without a new model.
    If the user typed a unit, `to_typed` gives a value in that `typed_unit`.
    """

    key: str
    kind: str = "number"
    unit: str = ""
    levels: Sequence[Any] = ()
    span: tuple[float, float] | None = None
    typed_unit: str = ""
    to_typed: Callable[[float], float] = float

    @property
    def typed_key(self) -> str:
        """The column that has the values as they were typed."""
        is_other = self.typed_unit not in ("", self.unit)
        return f"{self.key} [{self.typed_unit}]" if is_other else self.key


def read_axis(axis: Axis, given: Any, read: Callable[[Any], Any], sampled: bool) -> Axis:
    """`axis` with the values that the user gave; `read` turns one of them into SI.

    >>> read_axis(Axis("x"), "1:2:5", float, sampled=False).levels
    [1.0, 1.25, 1.5, 1.75, 2.0]
    >>> read_axis(Axis("x"), (1, 2), float, sampled=True).span
    (1.0, 2.0)
    """
    is_numeric = axis.kind in ("number", "integer")
    levels: Sequence[Any] = ()
    span: tuple[float, float] | None = None
    try:
        if isinstance(given, str) and is_numeric and ":" in given:
            levels, span = _range(given, read, axis.kind == "integer", sampled)
        else:
            levels = [read(item) for item in _items(given)]
            is_pair = len(levels) == 2 and not isinstance(given, str)
            if sampled and is_pair and axis.kind == "number":
                span = (levels[0], levels[1])
                levels = ()
        if axis.kind == "integer" and not isinstance(levels, range):
            levels = [_whole(level) for level in levels]
    except InputError as error:
        raise InputError(f"{axis.key}: {str(error).rstrip('.')}.".replace("?.", "?")) from None
    return replace(axis, levels=levels, span=span)


def _items(given: Any) -> list[Any]:
    if isinstance(given, str):
        return [item.strip() for item in given.split(";" if ";" in given else ",")]
    given = given.tolist() if isinstance(given, np.ndarray | np.generic) else given
    if isinstance(given, Mapping | set | frozenset):
        raise InputError("give its values as a list, so that they have an order")
    items = list(islice(given, MAX_POINTS + 1)) if isinstance(given, Iterable) else [given]
    if len(items) > MAX_POINTS:
        raise InputError(f"has more values than the limit of {MAX_POINTS:,} points")
    if not items:
        raise InputError("has no values")
    return items


def _range(
    text: str, read: Callable[[Any], Any], is_whole: bool, sampled: bool
) -> tuple[Sequence[Any], tuple[float, float] | None]:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) > 3:
        raise InputError(f"{text!r} is not a range. Write LOW:HIGH:COUNT")
    low, high = read(parts[0]), read(parts[1])
    if len(parts) == 3:
        if not (parts[2].isdecimal() and len(parts[2]) < 20 and int(parts[2]) >= 2):
            raise InputError(f"the count in {text!r} must be a whole number, 2 or more")
        _check_size(int(parts[2]))
        # Rounding gives 0.3, as the user would type it, for 0.30000000000000004.
        return [float(f"{x:.15g}") for x in np.linspace(low, high, int(parts[2]))], None
    if is_whole:
        _check_size(abs(_whole(high) - _whole(low)) + 1)
        step = 1 if high >= low else -1
        return range(int(low), int(high) + step, step), None
    if not sampled:
        raise InputError(f"say how many values, as in '{text}:11', or ask for samples")
    return (), (low, high)


def _whole(number: float) -> int:
    if not float(number).is_integer():
        raise InputError(f"takes whole numbers, and {number:g} is among its values")
    return int(number)


def _check_size(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(
            f"{count:,} points are over the limit of {MAX_POINTS:,}. Use fewer values, or sample "
            "the ranges with a Latin hypercube of fewer points."
        )


def check_whole(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}.")


class Points:
    """The full grid of `axes`, with the last one changing fastest, or `samples` points of it.

    >>> points = Points([Axis("a", levels=[1, 2]), Axis("b", levels=[5, 6, 7])])
    >>> len(points), points[1], points.order().tolist()
    (6, (1, 6), [0, 1, 2, 5, 4, 3])
    """

    def __init__(self, axes: Sequence[Axis], samples: int | None = None, seed: int = 0) -> None:
        self.axes, self.keys = axes, [axis.key for axis in axes]
        if not axes:
            raise InputError("Nothing is varied: give at least one key with its values.")
        if twice := [key for key in self.keys if self.keys.count(key) > 1]:
            raise InputError(f"{twice[0]} is varied twice. Give all its values together.")
        check_whole("seed", seed, 0)
        if samples is not None:
            check_whole("samples", samples, 1)
        self._shape = [len(axis.levels) for axis in axes]
        self._count = math.prod(self._shape) if samples is None else int(samples)
        _check_size(self._count)
        self._cube = None
        if samples is not None:
            from scipy.stats import qmc  # slow to load

            self._cube = qmc.LatinHypercube(len(axes), rng=int(seed)).random(self._count)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> tuple[Any, ...]:
        if self._cube is not None:
            return tuple(map(_at_share, self.axes, self._cube[index].tolist()))
        places = np.unravel_index(index, self._shape)
        return tuple(axis.levels[int(i)] for axis, i in zip(self.axes, places, strict=True))

    def cells(self, index: int) -> dict[str, Any]:
        """The number of a point, and its values in SI and as typed."""
        pairs = list(zip(self.axes, self[index], strict=True))
        typed = {axis.typed_key: axis.to_typed(x) for axis, x in pairs if axis.typed_unit}
        return {"point": index, **typed, **{axis.key: x for axis, x in pairs}}

    def digest(self) -> str:
        """The same for the same keys and points, however they were spelled."""
        digest = hashlib.sha256()
        for axis in self.axes:
            digest.update(repr((axis.key, axis.unit, list(axis.levels), axis.span)).encode())
        if self._cube is not None:
            digest.update(self._cube.astype("<f8").tobytes())
        return digest.hexdigest()

    def order(self) -> np.ndarray:
        """All indices, along a path that snakes from each point to a neighbour.

        Keys that need a new model change slowest.
        """
        ranked = sorted(range(len(self.axes)), key=lambda i: self.axes[i].kind == "number")
        turned = np.zeros(self._count, dtype=bool)
        keys = []
        for i in ranked:
            cell = self._cells(i, is_last=i == ranked[-1])
            keys.append(np.where(turned, -cell, cell))
            turned ^= cell % 2 == 1
        return np.lexsort(keys[::-1])

    def _cells(self, i: int, is_last: bool) -> np.ndarray:
        """Where each point lies along one axis, as a whole number."""
        if self._cube is None:
            return np.arange(self._count) // math.prod(self._shape[i + 1 :]) % self._shape[i]
        strips = self._count if is_last else round(self._count ** (1 / len(self.axes)))
        return (self._cube[:, i] * (self._shape[i] or strips)).astype(int)


def _at_share(axis: Axis, share: float) -> Any:
    if axis.span is None:
        return axis.levels[min(int(share * len(axis.levels)), len(axis.levels) - 1)]
    return axis.span[0] + share * (axis.span[1] - axis.span[0])
