"""The [uncertainty] section of a case file."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, ValidationInfo, field_validator, model_validator

from ..errors import InputError
from ..files.toml_text import Tables
from .fields import ByName, FrozenDict, Keys, Kind, NonNegative, Section, finite

MAX_ERROR = 2.0  # anything larger is most likely a percentage without its sign


def _items(value: object, wanted: str) -> Sequence[object]:
    if not isinstance(value, list | tuple) or not value:
        raise InputError(f"must be {wanted}")
    return value


class Span(Kind):
    """[low, high]. The section converts it, since its unit is that of its key."""

    name = "list"

    def read(self, value: object) -> tuple[object, ...]:
        ends = _items(value, "a list, [low, high]")
        if len(ends) != 2:
            raise InputError("must have two values, [low, high]")
        return tuple(ends)


Ranges = Annotated[Mapping[str, Annotated[tuple[float, float], Span()]], Keys.DOTTED]


class KeyList(Kind):
    name = "list"

    def read(self, value: object) -> tuple[str, ...]:
        return tuple(str(key) for key in _items(value, "a list of keys"))


class Matrix(Kind):
    name = "list"

    def read(self, value: object) -> tuple[tuple[float, ...], ...]:
        wanted = "a list of rows, each a list of numbers"
        return tuple(tuple(map(finite, _items(row, wanted))) for row in _items(value, wanted))


class Covariance(Section):
    """The covariance of some keys of the case, in SI."""

    keys: Annotated[tuple[str, ...], KeyList()]
    matrix: Annotated[tuple[tuple[float, ...], ...], Matrix()]

    @field_validator("keys")
    @classmethod
    def _spell_keys(cls, keys: tuple[str, ...], info: ValidationInfo) -> tuple[str, ...]:
        assert info.context is not None
        spelled = tuple(info.context.number_at(key)[0] for key in keys)
        if len(set(spelled)) < len(spelled):
            raise InputError("names a key twice")
        return spelled

    @model_validator(mode="after")
    def _check_matrix(self) -> Self:
        size = len(self.keys)
        if {len(self.matrix), *map(len, self.matrix)} != {size}:
            raise InputError(f"matrix must be {size} by {size}, a row and a column for each key")
        # In SI the variances differ by many orders, so judge the correlations instead.
        matrix = np.array(self.matrix)
        deviations = np.sqrt(np.abs(matrix.diagonal()))
        with np.errstate(all="ignore"):
            scaled = np.where(matrix == 0, 0.0, matrix / np.outer(deviations, deviations))
        if not np.allclose(scaled, scaled.T, rtol=0, atol=1e-6):
            raise InputError("matrix must be symmetric")
        if not np.isfinite(scaled).all() or np.linalg.eigvalsh(scaled)[0] < -1e-6:
            raise InputError("matrix must be positive semi-definite, as any covariance is")
        return self


def _plausible(errors: Mapping[str, float]) -> Mapping[str, float]:
    for slot, error in errors.items():
        if error > MAX_ERROR:
            raise InputError(
                f"{slot} = {error:g} is an error of {100 * error:g} %, and the most is "
                f'{100 * MAX_ERROR:g} %. For a percentage write "{error:g} %"'
            )
    return errors


class Uncertainty(Section):
    """The validation context is a `layout.Context`, since these keys name other keys."""

    ranges: Ranges = FrozenDict()
    errors: Annotated[ByName[NonNegative], AfterValidator(_plausible)] = FrozenDict()
    covariance: Covariance | None = None

    @field_validator("ranges")
    @classmethod
    def _ranges_in_si(cls, ranges: Tables, info: ValidationInfo) -> FrozenDict[tuple[float, ...]]:
        assert info.context is not None
        converted, faults = {}, []
        for key, span in ranges.items():
            try:
                low, high = converted[key] = tuple(map(info.context.number_at(key)[1].read, span))
                if low > high:
                    raise InputError("the low end must come first")
            except InputError as error:
                faults.append(f"{key} = {list(span)}: {error}")
        if faults:
            raise InputError("; ".join(faults))
        return FrozenDict(converted)
