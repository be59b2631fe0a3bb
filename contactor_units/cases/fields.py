"""The kinds of value in a case file. Each validates itself for pydantic and knows its SI unit."""

import enum
import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NoReturn, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, PlainValidator

from ..errors import InputError, suggest
from ..properties.data import GASES
from .quantities import FLOW_UNITS, flow_basis, number_and_unit, to_si
from .text import fold, plain, shown

_T = TypeVar("_T")


class FrozenDict(dict[str, _T]):
    """A dict that cannot be changed and, unlike a mapping proxy, can be pickled."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A case cannot be changed. Use case.with_values to make another.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


class Section(BaseModel):
    """A table of a case file, in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Kind:
    """Annotates a field with the way that its value is read."""

    name: ClassVar[str]
    unit: str = ""

    def read(self, value: Any) -> Any:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return PlainValidator(self.read).__get_pydantic_core_schema__(source, handler)


@dataclass(frozen=True)
class Number(Kind):
    """A number in `unit` between two limits; `ends` says which of them it may reach."""

    name = "number"
    unit: str = ""
    low: float = 0.0
    high: float = math.inf
    ends: str = "()"
    difference: bool = False

    def read(self, value: Any) -> float:
        if isinstance(value, str):
            return self.check(to_si(value, self.unit, self.difference))
        number = finite(value)
        if self.unit:
            raise InputError(f'needs a unit, in quotes with it, such as "{number:g} {self.unit}"')
        return self.check(number)

    def check(self, value: float) -> float:
        """`value`, in SI, if it is within the limits."""
        above = value >= self.low if self.ends[0] == "[" else value > self.low
        below = value <= self.high if self.ends[1] == "]" else value < self.high
        if above and below:
            return value
        limits = f"{'at least' if self.ends[0] == '[' else 'above'} {self.low:g}"
        if self.high < math.inf:
            limits += f" and {'at most' if self.ends[1] == ']' else 'below'} {self.high:g}"
        hint = f'. For a percentage write "{value:g} %"' if self.high == 1 < value < 100 else ""
        raise InputError(f"must be {limits} {self.unit}".rstrip() + hint)


@dataclass(frozen=True)
class Integer(Number):
    name = "integer"
    ends: str = "[]"

    def read(self, value: Any) -> int:
        number = super().read(value)
        if not number.is_integer():
            raise InputError("must be a whole number")
        return int(number)


@dataclass(frozen=True)
class Flow(Number):
    """A flow in any of `bases`, read as SI in its own basis. Only a gas has normal volumes."""

    unit: str = "kg/s"
    bases: tuple[str, ...] = tuple(FLOW_UNITS)
    is_gas: bool = True

    def read(self, value: Any) -> float:
        if not isinstance(value, str):
            return super().read(value)
        basis = flow_basis(number_and_unit(value, self.unit)[1])
        if basis not in self.bases:
            raise InputError(f"must be a {' or '.join(self.bases)} flow, not a {basis} flow")
        return Number(FLOW_UNITS[basis]).read(value)


class Text(Kind):
    name = "text"

    def read(self, value: Any) -> str:
        if not isinstance(value, str):
            raise InputError("must be text, in quotes")
        return value.strip()


@dataclass(frozen=True)
class Option(Text):
    """A name in any letter case. With no `choices`, a later check looks it up."""

    choices: tuple[str, ...] = ()

    def read(self, value: Any) -> str:
        name = plain(super().read(value)).lower()
        if self.choices and name not in self.choices:
            raise InputError(f"is not an option. {suggest(name, self.choices)}")
        return name


class Component(Text):
    def read(self, value: Any) -> str:
        return component(super().read(value))


class Flag(Kind):
    name = "flag"

    def read(self, value: Any) -> bool:
        word = fold(str(value))
        if word not in ("true", "yes", "on", "false", "no", "off"):
            raise InputError("must be true or false")
        return word in ("true", "yes", "on")


def finite(value: Any) -> float:
    """A bare number as a float."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError("must be a number")
    if not abs(value) < 1e300:  # type: ignore[operator]
        raise InputError("must be a finite number")
    return float(value)


def component(name: str) -> str:
    """The usual spelling of a component's name.

    >>> component("so₂"), component("Methanol")
    ('SO2', 'CH3OH')
    """
    typed = plain(name).strip().translate(_SUBSCRIPTS).lower()
    if typed not in _COMPONENTS:
        raise InputError(f"{shown(name)} is no known component. Choose from: {', '.join(GASES)}")
    return _COMPONENTS[typed]


_COMPONENTS = {name.lower(): name for name in GASES} | {"methanol": "CH3OH", "water": "H2O"}
_SUBSCRIPTS = str.maketrans("₂₃₄", "234")


class Keys(enum.Enum):
    """Annotates a table of free keys with how they are spelled."""

    NAME = enum.auto()  # in any letter case
    EXACT = enum.auto()  # as the arguments of a function are
    COMPONENT = enum.auto()
    DOTTED = enum.auto()  # other keys of the case


ByName = Annotated[Mapping[str, _T], AfterValidator(FrozenDict), Keys.NAME]
ByComponent = Annotated[Mapping[str, _T], AfterValidator(FrozenDict), Keys.COMPONENT]

Real = Annotated[float, Number(low=-math.inf)]
Coefficients = Annotated[Mapping[str, Real], AfterValidator(FrozenDict), Keys.EXACT]
Positive = Annotated[float, Number()]
NonNegative = Annotated[float, Number(ends="[)")]
AtLeastOne = Annotated[float, Number(low=1, ends="[)")]
Fraction = Annotated[float, Number(high=1)]
FractionOrZero = Annotated[float, Number(high=1, ends="[)")]
FractionOrOne = Annotated[float, Number(high=1, ends="(]")]
Length = Annotated[float, Number("m")]
Velocity = Annotated[float, Number("m/s")]
Density = Annotated[float, Number("kg/m^3")]
Temperature = Annotated[float, Number("K")]
PressureDifference = Annotated[float, Number("Pa", difference=True)]
Rate = Annotated[float, Number("1/s")]
HeatTransfer = Annotated[float, Number("W/m^3/K", ends="[)")]
Name = Annotated[str, Text()]
Choice = Annotated[str, Option()]
Switch = Annotated[bool, Flag()]
