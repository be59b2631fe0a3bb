"""The kinds of value in a case file. Each validates itself for pydantic and knows its SI unit."""

import contextlib
import datetime
import enum
import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, NoReturn, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, PlainValidator, ValidationInfo

from ..errors import InputError, suggest
from ..files.quantities import (
    ATMOSPHERE,
    FLOW_UNITS,
    NoStandardError,
    Standard,
    flow_basis,
    from_si,
    is_gas_volume,
    number_and_unit,
    to_si,
    unit_of,
)
from ..files.text import fold, plain, shown, with_degree_signs
from ..files.unit_spelling import water_column
from ..properties.chemistry import REAGENTS
from ..properties.compounds import usual_name

_T = TypeVar("_T")


class FrozenDict(dict[str, _T]):
    """A dict that cannot be changed and, unlike a mapping proxy, can be pickled."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("A case cannot be changed. Use case.with_values to make another.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, _T]]]:
        return FrozenDict, (dict(self),)


class Section(BaseModel):
    """A table of a case file, in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Kind:
    """Annotates a field with the way that its value is read."""

    name: ClassVar[str]
    unit: str = ""

    def read(self, value: object) -> Any:
        """A value as a file holds it, checked and in SI. A fault is an `InputError`."""
        raise NotImplementedError

    def with_units(self, value: object) -> object:
        """A value from Python, where a bare number is in SI, as a file would hold it."""
        is_bare = isinstance(value, numbers.Real) and not isinstance(value, bool)
        return f"{value} {self.unit}" if is_bare and self.unit else value

    def at(self, standard: Standard | None) -> Self:
        """This kind, in a case with those standard conditions."""
        return self

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        def read(value: object, info: ValidationInfo) -> object:
            return self.at(getattr(info.context, "standard", None)).read(value)

        return PlainValidator(read).__get_pydantic_core_schema__(source, handler)


@dataclass(frozen=True)
class Number(Kind):
    """A number in `unit` between two limits; `ends` says which of them it may reach."""

    name = "number"
    unit: str = ""
    low: float = 0.0
    high: float = math.inf
    ends: str = "()"
    difference: bool = False
    standard: Standard | None = None

    def at(self, standard: Standard | None) -> Self:
        return replace(self, standard=standard) if standard else self

    def in_basis_of(self, text: object) -> Self:
        """This kind, held to the basis of `text` if it has several; by default to its first."""
        return self

    def read(self, value: object) -> float:
        if isinstance(value, str):
            return self.check(self.to_si(value))
        number = finite(value)
        if self.unit:
            raise InputError(f'needs a unit, in quotes with it, such as "{number:g} {self.unit}"')
        return self.check(number)

    def to_si(self, text: str) -> float:
        """The value of a number with its unit, whether or not it is within the limits."""
        try:
            value = to_si(text, self.unit, self.difference, self.standard)
        except NoStandardError as error:
            raise InputError(
                f'{error}. State yours in [gas], as in standard_temperature = "60 °F", with '
                "standard_pressure unless that is 1 atm. Nm3 is always at 0 °C and 1 atm"
            ) from None
        return value + ATMOSPHERE if self.is_manometer_reading(text) else value

    def like(self, value: float, text: object, digits: int = 4) -> str:
        """`value`, which is in SI, written in the unit of `text`.

        >>> Number("K").like(200, "25 degC"), Number().like(0.5, 0.7)
        ('-73.15 °C', '0.5')
        """
        unit = unit_of(text) if isinstance(text, str) else self.unit
        if isinstance(text, str) and self.is_manometer_reading(text):
            value -= ATMOSPHERE
        number = float(f"{self.from_si(value, unit):.{digits}g}")
        return f"{number:.{max(digits, 6)}g} {with_degree_signs(unit)}".strip()

    def from_si(self, value: float, unit: str) -> float:
        return from_si(value, unit, self.unit, self.difference, self.standard)

    def is_manometer_reading(self, text: str) -> bool:
        """Whether a pressure is a short water column. A duct's is gauge without saying so."""
        if self.unit != "Pa" or self.difference:
            return False
        is_water = water_column(number_and_unit(text, "Pa")[1]) not in (None, "wg")
        return is_water and to_si(text, "Pa") < ATMOSPHERE / 2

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
        unit = "" if (self.low, self.high) == (0, math.inf) and self.unit != "K" else self.unit
        raise InputError(f"must be {limits} {unit}".rstrip() + hint)


@dataclass(frozen=True)
class Integer(Number):
    name = "integer"
    ends: str = "[]"

    def read(self, value: object) -> int:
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

    def in_basis_of(self, text: object) -> Self:
        try:
            basis = flow_basis(unit_of(text))
        except InputError:
            basis = "mass"
        return replace(self, unit=FLOW_UNITS[basis], bases=(basis,))

    def to_si(self, text: str) -> float:
        return Number(FLOW_UNITS[self.basis(text)], standard=self.standard).to_si(text)

    def basis(self, text: str) -> str:
        unit = number_and_unit(text, self.unit)[1]
        basis = flow_basis(unit)
        if basis not in self.bases:
            wanted = " or ".join(self.bases)
            raise InputError(
                f"has the wrong dimension: it must be a {wanted} flow, not a {basis} flow"
            )
        if basis == "molar" and not self.is_gas and is_gas_volume(unit):
            raise InputError(f"{unit} counts a gas. Give a mass or a plain volume, such as m3/h")
        return basis


class Text(Kind):
    name = "text"

    def read(self, value: object) -> str:
        if not isinstance(value, str):
            raise InputError("must be text, in quotes")
        return value.strip()


@dataclass(frozen=True)
class Option(Text):
    """A name in any letter case. With no `choices`, a later check looks it up."""

    choices: tuple[str, ...] = ()

    def read(self, value: object) -> str:
        name = plain(super().read(value)).lower()
        if self.choices and name not in self.choices:
            raise InputError(f"is not an option. {suggest(name, self.choices)}")
        return name


class AnyText(Text):
    """A revision or a date is text, even where TOML reads it as something else."""

    def read(self, value: object) -> str:
        is_plain = isinstance(value, int | float | datetime.date) and not isinstance(value, bool)
        return super().read(str(value) if is_plain else value)


class Component(Text):
    def read(self, value: object) -> str:
        return component(super().read(value))


class Flag(Kind):
    name = "flag"

    def read(self, value: object) -> bool:
        word = fold(str(value))
        if word not in ("true", "yes", "on", "false", "no", "off"):
            raise InputError("must be true or false")
        return word in ("true", "yes", "on")


def finite(value: object) -> float:
    """A bare number as a float."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError("must be a number")
    if not abs(value) < 1e300:  # type: ignore[operator]
        raise InputError("must be a finite number")
    return float(value)


def component(name: str) -> str:
    """The usual spelling of a component's name. An unknown one may be the case's own, and stays.

    >>> component("so₂"), component("Methanol")
    ('SO2', 'CH3OH')
    """
    typed = plain(name).strip().translate(_SUBSCRIPTS)
    if not typed or "." in typed or len(typed) > 100:
        raise InputError(f"{shown(name)} cannot name a component. Use a short name with no dot")
    with contextlib.suppress(InputError):
        return usual_name(typed)
    return typed


def reagent(name: str) -> str:
    """
    >>> reagent("naoh"), reagent("Sulfuric acid")
    ('NaOH', 'H2SO4')
    """
    known = {formula.lower(): formula for formula in REAGENTS} | _REAGENT_NAMES
    if (typed := fold(name).translate(_SUBSCRIPTS)) not in known:
        raise InputError(f"is no reagent of this model. Choose from: {', '.join(REAGENTS)}")
    return known[typed]


_REAGENT_NAMES = {
    **dict.fromkeys(("caustic", "caustic_soda", "sodium_hydroxide"), "NaOH"),
    **dict.fromkeys(("soda_ash", "sodium_carbonate"), "Na2CO3"),
    **dict.fromkeys(("sulfuric_acid", "sulphuric_acid"), "H2SO4"),
    "sodium_bicarbonate": "NaHCO3",
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Keys(enum.Enum):
    """Annotates a table of free keys with how they are spelled."""

    NAME = enum.auto()  # in any letter case
    EXACT = enum.auto()  # as the arguments of a function are
    COMPONENT = enum.auto()
    REAGENT = enum.auto()
    DOTTED = enum.auto()  # other keys of the case
    FEED = enum.auto()  # the same, and each holds what that key does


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
Label = Annotated[str, AnyText()]
Choice = Annotated[str, Option()]
Switch = Annotated[bool, Flag()]
