"""The units in which results are shown: each metric unit with its US customary twin."""

from typing import NamedTuple, TypeVar

import numpy as np

from ..correlations.maths import GAS_CONSTANT, GRAVITY

Numbers = TypeVar("Numbers", float, np.ndarray)

_FOOT, _INCH, _POUND, _GRAIN = 0.3048, 0.0254, 0.45359237, 64.79891e-6
_GALLON, _BTU, _RANKINE, _HOUR = 231 * _INCH**3, 1055.05585262, 5 / 9, 3600.0
_PSI, _INCH_OF_WATER = _POUND * GRAVITY / _INCH**2, 1000 * GRAVITY * _INCH
_HORSEPOWER = 550 * _FOOT * _POUND * GRAVITY

# In m³/mol, of an ideal gas at 1 atm: normal is 0 °C, and standard is 68 °F, as in US permits.
NORMAL_VOLUME = GAS_CONSTANT * 273.15 / 101325
_SCF = _FOOT**3 * 273.15 / 293.15  # in Nm³


class Measure(NamedTuple):
    """A unit: its `size` and its `zero` in SI."""

    name: str
    size: float
    zero: float = 0.0

    def from_si(self, value: Numbers) -> Numbers:
        return (value - self.zero) / self.size


def _pair(metric: str, size: float, us: str, us_size: float) -> tuple[Measure, Measure]:
    return Measure(metric, size), Measure(us, us_size)


# A key is the metric unit, with a word before it where the US unit depends on what is measured.
PAIRS: dict[str, tuple[Measure, Measure]] = {
    "%": _pair("%", 0.01, "%", 0.01),
    "ppm": _pair("ppm", 1e-6, "ppm", 1e-6),
    "µm": _pair("µm", 1e-6, "µm", 1e-6),
    "mg/L": _pair("mg/L", 1e-3, "mg/L", 1e-3),
    "mm": _pair("mm", 1e-3, "in", _INCH),
    "m": _pair("m", 1, "ft", _FOOT),
    "m²": _pair("m²", 1, "ft²", _FOOT**2),
    "m³": _pair("m³", 1, "ft³", _FOOT**3),
    "m²/m³": _pair("m²/m³", 1, "ft²/ft³", 1 / _FOOT),
    "m/s": _pair("m/s", 1, "ft/s", _FOOT),
    "m²/s": _pair("m²/s", 1, "ft²/h", _FOOT**2 / _HOUR),
    "N/m": _pair("N/m", 1, "dyn/cm", 1e-3),
    "°C": (Measure("°C", 1, 273.15), Measure("°F", _RANKINE, 459.67 * _RANKINE)),
    "K": _pair("K", 1, "°F", _RANKINE),  # of a difference
    "absolute K": _pair("K", 1, "°R", _RANKINE),
    "Pa": _pair("Pa", 1, "inH₂O", _INCH_OF_WATER),
    "kPa": _pair("kPa", 1e3, "inH₂O", _INCH_OF_WATER),
    "absolute kPa": _pair("kPa", 1e3, "psi", _PSI),
    "bar": _pair("bar", 1e5, "psi", _PSI),
    "Pa/m": _pair("Pa/m", 1, "inH₂O/ft", _INCH_OF_WATER / _FOOT),
    "kPa/m": _pair("kPa/m", 1e3, "inH₂O/ft", _INCH_OF_WATER / _FOOT),
    "kg": _pair("kg", 1, "lb", _POUND),
    "kg/s": _pair("kg/s", 1, "lb/h", _POUND / _HOUR),
    "kg/h": _pair("kg/h", 1 / _HOUR, "lb/h", _POUND / _HOUR),
    "t/h": _pair("t/h", 1e3 / _HOUR, "lb/h", _POUND / _HOUR),
    "mol/s": _pair("mol/s", 1, "lbmol/h", 1e3 * _POUND / _HOUR),
    "m³/s": _pair("m³/s", 1, "ft³/min", _FOOT**3 / 60),
    "m³/h": _pair("m³/h", 1 / _HOUR, "ft³/min", _FOOT**3 / 60),
    "liquid m³/h": _pair("m³/h", 1 / _HOUR, "gal/min", _GALLON / 60),
    "Nm³/h": _pair("Nm³/h", 1 / _HOUR, "scfm", _SCF / 60),
    "L/m³": _pair("L/m³", 1e-3, "gal/1000 ft³", _GALLON / (1e3 * _FOOT**3)),
    "mg/Nm³": _pair("mg/Nm³", 1e-6, "gr/scf", _GRAIN / _SCF),
    "g/Nm³": _pair("g/Nm³", 1e-3, "gr/scf", _GRAIN / _SCF),
    "kg/m³": _pair("kg/m³", 1, "lb/ft³", _POUND / _FOOT**3),
    "kg/(m² s)": _pair("kg/(m² s)", 1, "lb/(ft² h)", _POUND / _FOOT**2 / _HOUR),
    "Pa s": _pair("Pa s", 1, "cP", 1e-3),
    "W": _pair("W", 1, "Btu/h", _BTU / _HOUR),
    "kW": _pair("kW", 1e3, "Btu/h", _BTU / _HOUR),
    "shaft kW": _pair("kW", 1e3, "hp", _HORSEPOWER),
    "kJ/mol": _pair("kJ/mol", 1e3, "Btu/lbmol", _BTU / (1e3 * _POUND)),
    "J/(kg K)": _pair("J/(kg K)", 1, "Btu/(lb °F)", _BTU / _POUND / _RANKINE),
    "W/(m² K)": _pair("W/(m² K)", 1, "Btu/(h ft² °F)", _BTU / _HOUR / _FOOT**2 / _RANKINE),
    "kW/(m³ K)": _pair("kW/(m³ K)", 1e3, "Btu/(h ft³ °F)", _BTU / _HOUR / _FOOT**3 / _RANKINE),
    "USD/m²": _pair("USD/m²", 1, "USD/ft²", 1 / _FOOT**2),
    "USD/m³": _pair("USD/m³", 1, "USD/ft³", 1 / _FOOT**3),
}

# The pair for a quantity of which only the unit is known, where that is not the pair's key.
_USUAL = {
    "K": "°C",
    "Pa": "absolute kPa",
    "m³/s": "m³/h",
    "kg/m²/s": "kg/(m² s)",
    "W": "kW",
    "J/mol": "kJ/mol",
    "J/kg/K": "J/(kg K)",
    "W/m²/K": "W/(m² K)",
    "W/m³/K": "kW/(m³ K)",
}
_OF_DIFFERENCES = {"K": "K", "Pa": "kPa"}


def usual_pair(unit: str, difference: bool = False) -> str:
    """The key in `PAIRS` for a unit as pint reads it; that unit itself if there is none.

    >>> usual_pair("kg/m^2/s"), usual_pair("K"), usual_pair("K", difference=True)
    ('kg/(m² s)', '°C', 'K')
    """
    unit = _with_superscripts(unit)
    return (_USUAL | _OF_DIFFERENCES if difference else _USUAL).get(unit, unit)


def metric_size(unit: str) -> float:
    """The size in SI of a metric unit of `PAIRS`. Any other unit is never converted, and has 1."""
    pair = PAIRS.get(_with_superscripts(unit))
    return pair[0].size if pair else 1.0


def _with_superscripts(unit: str) -> str:
    return unit.replace("**", "^").replace("^2", "²").replace("^3", "³")


# The pair for each argument of a correlation that has a unit, by the end of its name.
_CONDITIONS = {
    "particle_diameter": "µm",
    **dict.fromkeys(("sphere_diameter", "packing_size", "opening"), "mm"),
    **dict.fromkeys(("diameter", "height", "length"), "m"),
    "velocity": "m/s",
    "flux": "kg/(m² s)",
    "density": "kg/m³",
    "viscosity": "Pa s",
    "specific_area": "m²/m³",
    "temperature": "°C",
}


def condition_pair(name: str) -> str:
    """The key in `PAIRS` for a correlation's argument, or "" if it has no unit that we know."""
    return next((pair for ending, pair in _CONDITIONS.items() if name.endswith(ending)), "")
