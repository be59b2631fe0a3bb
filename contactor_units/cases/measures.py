"""Numbers that the trade states in several ways: concentrations, ratios and Henry's constant."""

import contextlib
import functools
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

from ..correlations.maths import GAS_CONSTANT
from ..errors import InputError
from ..files.quantities import ATMOSPHERE, converts, is_unit, number_and_unit, unit_of
from ..files.text import fold, shown
from ..properties import henry
from .fields import Number

NORMAL_VOLUME = GAS_CONSTANT * 273.15 / ATMOSPHERE  # m³/mol


@dataclass(frozen=True)
class Measure(Number):
    """A number in any of several bases, each named by its SI unit. It stays in its own basis."""

    bases: tuple[str, ...] = ()
    wanted: str = ""  # some units, for a message

    def in_basis_of(self, text: object) -> Self:
        basis = self.unit
        with contextlib.suppress(InputError):
            basis = self.basis(str(text))
        return replace(self, unit=basis, bases=(basis,), wanted="")

    def basis(self, text: str) -> str:
        unit = number_and_unit(text, self.unit)[1]
        for basis in self.bases:
            if converts(unit, basis):
                return basis
        if not self.wanted:
            raise InputError(f"must be in the case's basis, such as {self.unit or 'mol%'}")
        cause = f"{shown(unit)} is no unit for this" if is_unit(unit) else "needs a known unit"
        raise InputError(f"{cause}. Use {self.wanted}")

    def to_si(self, text: str) -> float:
        return Number(self.basis(text), standard=self.standard).to_si(text)


@dataclass(frozen=True)
class GasShare(Number):
    """A mole fraction, which may be given as a mass in a normal or standard volume."""

    high: float = 1.0
    molar_mass: Callable[[], float] | None = field(default=None, compare=False)

    def to_si(self, text: str) -> float:
        unit = unit_of(text)
        if self.molar_mass and is_by_mass(unit):
            return Number("kg/mol", standard=self.standard).to_si(text) / self.molar_mass()
        try:
            return super().to_si(text)
        except InputError:
            if not converts(unit, "kg/m^3"):
                raise
        raise InputError(f"{unit} depends on the gas's state. Write mg/Nm3, or ppm")

    def from_si(self, value: float, unit: str) -> float:
        if self.molar_mass and is_by_mass(unit):
            return Number("kg/mol", standard=self.standard).from_si(value * self.molar_mass(), unit)
        return super().from_si(value, unit)


def is_by_mass(unit: str) -> bool:
    """Whether a gas's share is given by mass."""
    return "/" in unit and not converts(unit, "") and converts(unit, "kg/mol")


def is_balance(value: object) -> bool:
    """Whether a component takes what the others leave."""
    return isinstance(value, str) and fold(value).rstrip(".") in ("balance", "bal", "rest")


@dataclass(frozen=True)
class HenryConstant(Number):
    """H in p = H x. It may be given as p/c, or as the solubility c/p."""

    unit: str = "Pa"
    ends: str = "[)"
    difference: bool = True

    def to_si(self, text: str) -> float:
        unit = number_and_unit(text, self.unit)[1]
        if not unit:
            raise InputError("needs a unit. For c_gas/c_liquid, write henry_dimensionless")
        if converts(unit, "Pa"):
            return super().to_si(text)
        if converts(unit, _VOLATILITY):
            return henry.from_volatility(Number(_VOLATILITY).to_si(text))
        for solubility, density in _SOLUBILITIES.items():
            if converts(unit, solubility):
                return henry.from_solubility(density * Number(solubility).read(text))
        raise InputError(
            f"{shown(unit)} is no unit of Henry's constant. Use atm (for p/x), atm·m3/mol (p/c) "
            "or mol/L/atm (c/p)"
        )

    def from_si(self, value: float, unit: str) -> float:
        one, two = (self.to_si(f"{number} {unit}") for number in (1, 2))
        return value / one if two > one else one / value


_VOLATILITY = "Pa*m^3/mol"
_SOLUBILITIES = {"mol/m^3/Pa": 1.0, "mol/kg/Pa": 997.05}  # the second with water's kg/m³ at 25 °C


@dataclass(frozen=True)
class Alias(Number):
    """A number whose trade has units of its own: each pattern, with the SI value of one."""

    units: tuple[tuple[str, float], ...] = ()
    wanted: str = ""

    def to_si(self, text: str) -> float:
        number, unit = number_and_unit(text, self.unit)
        if scale := _scale(unit, self.units):
            return scale * Number().to_si(number)
        if not converts(unit, self.unit):
            raise InputError(f"needs one of these units: {self.wanted}")
        return super().to_si(text)

    def from_si(self, value: float, unit: str) -> float:
        return value / self.to_si(f"1 {unit}")


@functools.lru_cache(maxsize=64)
def _scale(unit: str, units: tuple[tuple[str, float], ...]) -> float | None:
    bare = re.sub(r"[ ()^]", "", unit.lower().translate(str.maketrans("₃³µμ", "33uu")))
    return next((scale for pattern, scale in units if re.fullmatch(pattern, bare)), None)


_LIMESTONE = 2 / 100.087  # mol/m³ of equivalents in 1 mg/L of CaCO3
ALKALINITY = Alias(
    "mol/m^3",
    ends="[)",
    units=(
        ("meq/l|eq/m3|mval/l", 1.0),
        ("eq/l", 1e3),
        ("ueq/l", 1e-3),
        ("(mg/l|g/m3|ppm)(as)?caco3|mg(as)?caco3/l", _LIMESTONE),
    ),
    wanted="mmol/L, meq/L or mg/L as CaCO3",
)
SALINITY = Alias(
    "kg/kg",
    high=0.26,  # saturated brine
    ends="[)",
    units=(("psu|ppt|‰", 1e-3), ("%", 1e-2), ("ppm", 1e-6)),
    wanted="g/kg, psu or wt%",
)
