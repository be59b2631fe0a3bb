"""Henry's constant in water, as H in p = H x at 25 °C: built in, or from another convention."""

import functools
import math
from typing import NamedTuple

from contactor_units.correlations.maths import GAS_CONSTANT, Value, exp
from contactor_units.errors import InputError
from contactor_units.properties.chemistry import DISSOLVING, WATER_MOLAR_MASS
from contactor_units.properties.compounds import cas_number, usual_name
from contactor_units.properties.data import CAS_NUMBERS, REFERENCE_TEMPERATURE
from contactor_units.properties.water_data import MOLAR_VOLUME

# They dissolve as ions, so that a constant for the molecule says nothing of their uptake.
_ACIDS = {"7647-01-0": "HCl", "10035-10-6": "HBr", "10034-85-2": "HI", "7664-39-3": "HF"}
_ACIDS |= {"7697-37-2": "HNO3", "7664-93-9": "H2SO4", "7446-11-9": "SO3", "7601-90-3": "HClO4"}
_SANDER = "Sander's compilation, as the thermo package averages it"


class Henry(NamedTuple):
    """In Pa and K. `rival` is the constant by a second table, if there is one."""

    constant: float
    temperature_coefficient: float | None
    source: str
    rival: float | None = None


def at_temperature(constant: Value, temperature_coefficient: Value, kelvin: Value) -> Value:
    """H(T) = H exp(B (1/298.15 − 1/T)), by van 't Hoff's equation."""
    return constant * exp(temperature_coefficient * (1 / REFERENCE_TEMPERATURE - 1 / kelvin))


def from_volatility(pressure_per_concentration: float) -> float:
    """From p/c in Pa·m³/mol."""
    return pressure_per_concentration / MOLAR_VOLUME


def from_solubility(concentration_per_pressure: float) -> float:
    """From c/p in mol/(m³ Pa)."""
    return from_volatility(1 / concentration_per_pressure)


def from_dimensionless(gas_over_liquid: float) -> float:
    """From the ratio of the concentrations in gas and liquid.

    >>> round(from_dimensionless(0.4) / 1e6, 1)
    54.9
    """
    return from_volatility(gas_over_liquid * GAS_CONSTANT * REFERENCE_TEMPERATURE)


@functools.cache
def built_in(name: str) -> Henry:
    """The constant of the dissolved molecule. A compound that has none is refused."""
    usual, cas = usual_name(name), cas_number(name)
    if cas in _ACIDS:
        remedy = "Use LiquorProperties" if usual == "HCl" else "Give equilibrium_slope"
        raise InputError(
            f"{name} dissolves as ions, so Henry's law does not hold for it. {remedy}; a slope "
            "of 0 says that the liquid takes up all that reaches it."
        )
    if usual in DISSOLVING:
        step = DISSOLVING[usual]
        constant = 1e5 / (10**step.log_k * WATER_MOLAR_MASS)
        return Henry(constant, -step.heat / GAS_CONSTANT, "the Thermoddem database")
    at_25, with_temperature = (_sander(table, cas) for table in ("Sander Const", "Sander T dep"))
    if with_temperature is not None:
        return with_temperature._replace(rival=at_25.constant if at_25 else None)
    if at_25 is None:
        raise InputError(f"There is no built-in Henry constant for {name}. Give henry_constant.")
    return at_25


def _sander(table: str, cas: str) -> Henry | None:
    """`thermo` has ln(H/Pa) = A + B/T, and gives zero for what it lacks."""
    from thermo.interaction_parameters import IPDB

    a, b = (IPDB.get_ip_specific(table, [cas, CAS_NUMBERS["H2O"]], term) for term in "AB")
    return Henry(math.exp(a + b / REFERENCE_TEMPERATURE), -b or None, _SANDER) if a or b else None
