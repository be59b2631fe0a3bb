"""Quantities as engineers write them, in SI."""

import contextlib
import functools
import math
import re
import unicodedata
from typing import Any, NamedTuple

from ..correlations.maths import GAS_CONSTANT
from ..errors import InputError
from .text import plain, read_number, shown, split_quantity
from .unit_names import DEFINITIONS, MOLARITIES
from .unit_spelling import fraction_scale, spelled, typed, water_column

FLOW_UNITS = {"mass": "kg/s", "molar": "mol/s", "volume": "m^3/s"}
ATMOSPHERE = 101325.0

# To pint these are all the same pure number, so each is told by what it is a ratio of.
_RATIOS = {"kg/kg": "[mass]", "m^3/m^3": "[length]"}
_REFERENCE = re.compile(
    r"(?P<unit>.+?)[ ,-]*\(?(?:(?P<gauge>g|gauge|gage|ü)|a|abs|absolute|(?P<drop>d|diff))\.?\)?",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"\d[/⁄]\d|[¼-¾⅛-⅞]")
_INCHES = re.compile(r'(?:(\d{1,3})[ -])?(\d{1,2})[/⁄](2|4|8|16|32|64) ?(?:in\.?|inch(?:es)?|"|″)')


class Standard(NamedTuple):
    """The conditions that a standard volume, such as scf or Sm3, refers to, in K and Pa."""

    temperature: float
    pressure: float = ATMOSPHERE


class NoStandardError(InputError):
    """A standard volume is given without its conditions."""


class _Conversion(NamedTuple):
    scale: float
    offset: float = 0.0
    standard_volumes: int = 0  # their power in the unit
    is_drop: bool = False


def to_si(
    text: str, si_unit: str, difference: bool = False, standard: Standard | None = None
) -> float:
    """The value of a number with its unit. A `difference` has no offset for °C or barg.

    >>> to_si("3,6 t/h", "kg/s"), to_si("1 barg", "Pa"), to_si("70 %", "")
    (1.0, 201325.0, 0.7)
    """
    number, unit = number_and_unit(text, si_unit)
    return convert(read_number(number), unit, si_unit, difference, standard)


def number_and_unit(text: str, si_unit: str) -> tuple[str, str]:
    parts = _inches(text) or split_quantity(text)
    if parts is None:
        example = f' with its unit, such as "1.5 {si_unit}"' if si_unit else ""
        raise InputError(f"must be a finite number{example}")
    return parts


def unit_of(given: object) -> str:
    """The unit that a value is written in, or "" for a bare number."""
    return number_and_unit(given, "")[1] if isinstance(given, str) else ""


def _inches(text: str) -> tuple[str, str] | None:
    """Inches, and only they, are written with fractions: "1 1/2 in" or "1½ in"."""
    if not _FRACTION.search(text):
        return None
    text = re.sub("[¼-¾⅛-⅞]", lambda x: f" {unicodedata.normalize('NFKC', x[0])}", plain(text))
    found = _INCHES.fullmatch(" ".join(text.lower().split()))
    if not found or int(found[2]) >= int(found[3]):
        return None
    return str(int(found[1] or 0) + int(found[2]) / int(found[3])), "in"


def convert(
    value: float,
    unit: str,
    si_unit: str,
    difference: bool = False,
    standard: Standard | None = None,
) -> float:
    """`value` in `unit`, as a number in `si_unit`."""
    scale, offset, standard_volumes, is_drop = _conversion(unit, si_unit)
    if is_drop and not difference:
        raise InputError(f"{unit} is a difference. Write an absolute or a gauge pressure")
    if standard_volumes:
        if standard is None:
            raise NoStandardError(f"Standard conditions vary, and none are given for {unit}")
        scale *= (standard.pressure / (GAS_CONSTANT * standard.temperature)) ** standard_volumes
    if (scale, offset) == (1, 0):
        return value
    # Rounding to 15 digits makes "70 um" the same float as 70e-6.
    result = float(f"{value * scale + (0 if difference else offset):.15g}")
    if not math.isfinite(result):
        raise InputError("must be a finite number")
    return result


def from_si(
    value: float,
    unit: str,
    si_unit: str,
    difference: bool = False,
    standard: Standard | None = None,
) -> float:
    """`value` in `si_unit`, as a number in `unit`."""
    zero = convert(0.0, unit, si_unit, difference, standard)
    return (value - zero) / convert(1.0, unit, si_unit, True, standard)


@functools.lru_cache(maxsize=1024)
def flow_basis(unit: str) -> str:
    """Whether `unit` is that of a "mass", a "molar" or a "volume" flow."""
    if not unit:
        raise InputError('needs a unit, in quotes with the number, such as "1.5 kg/s"')
    for basis, si_unit in FLOW_UNITS.items():
        if unit == si_unit or _matching(unit, si_unit) is not None:
            return basis
    raise InputError(f"{unit} is not a unit of flow, such as kg/s, kmol/h, Nm3/h or m3/h")


@functools.lru_cache(maxsize=1024)
def converts(unit: str, si_unit: str) -> bool:
    """Whether `unit` is one of the same quantity as `si_unit`."""
    try:
        return bool(_conversion(unit, si_unit))
    except InputError:
        return False


def is_gas_volume(unit: str) -> bool:
    """Whether `unit` counts a gas by its normal or standard volume."""
    return re.search("normal_|standard_gas", spelled(unit)) is not None


@functools.lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any quantity."""
    reference = _REFERENCE.fullmatch(typed(text))
    with contextlib.suppress(InputError):
        return bool(fraction_scale(text) or fraction_scale(text, True) or spelled(text))
    with contextlib.suppress(InputError):
        return bool(reference and _pressure(reference["unit"]))
    return False


@functools.lru_cache(maxsize=1024)
def _conversion(unit: str, si_unit: str) -> _Conversion:
    if unit == si_unit:
        return _Conversion(1.0)
    if not si_unit or (unit and si_unit == "fraction"):
        return _Conversion(_fraction(unit))
    if not unit:
        raise InputError(f'needs a unit, in quotes with the number, such as "1.5 {si_unit}"')
    if si_unit == "kg/kg" and (scale := fraction_scale(unit, by_mass=True)):
        return _Conversion(scale)
    if si_unit.startswith("mol/m^3") and (molar := typed(unit).partition("/"))[0] in MOLARITIES:
        rest = _conversion(f"mol/m^3{molar[1]}{molar[2]}", si_unit)
        return rest._replace(scale=rest.scale * MOLARITIES[molar[0]])
    found = _referred_pressure(unit) if si_unit == "Pa" else _plain_conversion(unit, si_unit)
    if found is None:
        raise InputError(f"{unit} has the wrong dimension. Use a unit like {si_unit}")
    return found


def _fraction(unit: str) -> float:
    scale = fraction_scale(unit)
    if scale is None:
        by_mass = re.search("(?i)wt|w/w|mass|ppmw|g/|gew", unit)
        cause = ". A share by mass is not one by mole or by volume" if by_mass else ""
        raise InputError(f"takes a plain number, %, ppm or ppb, not {shown(unit)}{cause}")
    return scale


def _referred_pressure(unit: str) -> _Conversion | None:
    """A pressure, whose unit may end in what it refers to: barg, psia, kg/cm2(g), mmWG."""
    if reference := _REFERENCE.fullmatch(typed(unit)):
        with contextlib.suppress(InputError):  # The a of "Pa" and the g of "mmHg" are none.
            if found := _pressure(reference["unit"]):
                offset = ATMOSPHERE if reference["gauge"] else 0.0
                return _Conversion(found.scale, offset, is_drop=bool(reference["drop"]))
    found = _pressure(unit)
    return found._replace(offset=ATMOSPHERE) if found and water_column(unit) == "wg" else found


def _pressure(unit: str) -> _Conversion | None:
    """In kg/cm2 and lb/in2, the mass stands for its weight."""
    weight = re.sub(r"(?i)^(kg|lb|oz)s?(?= ?/)", r"\1f", unit)
    return _plain_conversion(unit, "Pa") or _plain_conversion(weight, "Pa")


def _plain_conversion(unit: str, si_unit: str) -> _Conversion | None:
    from pint.util import to_units_container

    found = _matching(unit, si_unit)
    if found is None:
        return None
    zero, one = _registry().Quantity(0.0, found), _registry().Quantity(1.0, found)
    with contextlib.suppress(ArithmeticError):
        scale = float((one - zero).m_as(si_unit))
        if 1e-30 < scale < 1e30:
            power: Any = dict(to_units_container(found)).get("standard_gas", 0)
            return _Conversion(scale, float(zero.m_as(si_unit)), int(power))
    raise InputError(f"{shown(unit)} is not a unit in use. Use one like {si_unit}")


def _matching(unit: str, si_unit: str) -> Any:
    """The pint unit that `unit` stands for, if it has the dimension of `si_unit`."""
    try:
        text = spelled(unit)
    except InputError as error:
        advice = f". Use one like {si_unit}" if str(error).endswith("known unit") else ""
        raise InputError(f"{error}{advice}") from None
    # In "J/kg K" all that follows the stroke is meant to divide; the dimension settles it.
    for reading in (text, _all_dividing(text)):
        try:
            parsed = _registry().parse_units(reading)
            dimension = parsed.dimensionality
        except Exception:  # Pint's parser raises errors of many unrelated types.
            raise InputError(f"{shown(unit)} is not a known unit. Use one like {si_unit}") from None
        if dimension == _registry().parse_units(si_unit).dimensionality:
            return parsed if si_unit not in _RATIOS or _is_ratio(text, _RATIOS[si_unit]) else None
    return None


def _is_ratio(text: str, dimension: str) -> bool:
    """Whether the names in `text` are all of that dimension, or of time."""
    names = re.findall(r"[^\W\d]\w*", text)
    found = {part for name in names for part in _registry().parse_units(name).dimensionality}
    return found - {"[time]"} == {dimension}


def _all_dividing(text: str) -> str:
    """`text` with each product after its first stroke made a division, outside of brackets."""
    depth, is_below, letters = 0, False, []
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        is_below = is_below or (letter == "/" and not depth)
        letters.append("/" if letter == "*" and is_below and not depth else letter)
    return "".join(letters)


@functools.cache
def _registry() -> Any:
    import pint  # Slow to load, and a case in SI does not need it.

    registry: Any = pint.UnitRegistry()
    for definition in DEFINITIONS:
        registry.define(definition)
    return registry
