"""The acids and bases of a liquor, with their constants.

The constants and the ion sizes are those of the Thermoddem database, V1.10
(BRGM), as the `phreeqc` package carries it. The heats and heat capacities are fits of ours to its
temperature dependence over 0-100 °C.
"""

import math
from typing import NamedTuple

from contactor_units.correlations.maths import GAS_CONSTANT, Value, log
from contactor_units.properties.data import GASES, REFERENCE_TEMPERATURE

LN10 = math.log(10)
WATER_MOLAR_MASS = GASES["H2O"].molar_mass


class Reaction(NamedTuple):
    """log₁₀ K and the enthalpy change in J/mol at 25 °C, and the change in heat capacity."""

    log_k: float = 0.0
    heat: float = 0.0
    heat_capacity: float = 0.0

    def log_constant(self, kelvin: Value) -> Value:
        """ln K, by van 't Hoff's equation."""
        if not self.heat:
            return LN10 * self.log_k
        warm = GAS_CONSTANT * REFERENCE_TEMPERATURE
        inverse = (self.heat_capacity * REFERENCE_TEMPERATURE - self.heat) / warm
        return (
            (LN10 * self.log_k - inverse)
            + inverse * REFERENCE_TEMPERATURE / kelvin
            + self.heat_capacity / GAS_CONSTANT * log(kelvin / REFERENCE_TEMPERATURE)
        )


class Species(NamedTuple):
    """It forms from the first of its family by taking up `protons` and `sodium` ions."""

    name: str
    charge: int
    size: float = 0.0  # Å
    protons: int = 0
    sodium: int = 0
    formation: Reaction = Reaction()


# From the gas in bar to the first species of its family; HCl goes straight to its ions.
DISSOLVING = {
    "SO2": Reaction(0.094, -26.84e3, 156),
    "HCl": Reaction(6.299, -75.00e3, -143),
    "NH3": Reaction(1.810, -35.45e3, 43),
    "H2S": Reaction(-1.010, -18.19e3, 129),
    "CO2": Reaction(-1.466, -19.84e3, 164),
}
REACTING = tuple(DISSOLVING)

FAMILIES = {
    "SO2": (
        Species("SO2", 0),
        Species("HSO3-", -1, 4.2, -1, 0, Reaction(-1.860, -18.04e3, -271)),
        Species("SO3-2", -2, 4.5, -2, 0, Reaction(-9.030, -21.77e3, -522)),
    ),
    "CO2": (
        Species("CO2", 0),
        Species("HCO3-", -1, 4.2, -1, 0, Reaction(-6.354, 9.02e3, -305)),
        Species("CO3-2", -2, 4.5, -2, 0, Reaction(-16.681, 23.65e3, -537)),
        Species("NaHCO3", 0, 0.0, -1, 1, Reaction(-6.601, 21.20e3, -356)),
        Species("NaCO3-", -1, 3.6, -2, 1, Reaction(-15.411, 41.68e3, -611)),
    ),
    "H2S": (Species("H2S", 0), Species("HS-", -1, 3.5, -1, 0, Reaction(-6.989, 22.24e3, -248))),
    "NH3": (Species("NH3", 0), Species("NH4+", 1, 2.5, 1, 0, Reaction(9.241, -51.94e3, -12))),
    "sulfate": (
        Species("SO4-2", -2, 4.0),
        Species("HSO4-", -1, 3.6, 1, 0, Reaction(1.982, 22.42e3, 257)),
        Species("NaSO4-", -1, 4.5, 0, 1, Reaction(0.936, -2.86e3, 212)),
    ),
}
SODIUM = Species("Na+", 1, 4.2)
CHLORIDE = Species("Cl-", -1, 3.0)
HYDROGEN = Species("H+", 1, 9.0, 1)
HYDROXIDE = Species("OH-", -1, 3.5, -1, 0, Reaction(-14.002, 55.72e3, -193))

# What a mole of each component adds to the totals.
TOTALS: dict[str, dict[str, int]] = {
    **{name: {name: 1} for name in ("SO2", "CO2", "H2S", "NH3")},
    "HCl": {"chloride": 1},
    "NaOH": {"sodium": 1},
    "H2SO4": {"sulfate": 1},
    "NaCl": {"sodium": 1, "chloride": 1},
    "Na2SO4": {"sodium": 2, "sulfate": 1},
}
MOLAR_MASSES = {"NaOH": 39.9971e-3, "H2SO4": 98.0785e-3, "NaCl": 58.4428e-3, "Na2SO4": 142.0421e-3}
SALT_NAMES = {"1310-73-2": "NaOH", "7664-93-9": "H2SO4", "7647-14-5": "NaCl", "7757-82-6": "Na2SO4"}
# The components that each reagent counts as.
REAGENTS: dict[str, dict[str, int]] = {
    "NaOH": {"NaOH": 1},
    "Na2CO3": {"NaOH": 2, "CO2": 1, "H2O": -1},
    "NaHCO3": {"NaOH": 1, "CO2": 1},
    "H2SO4": {"H2SO4": 1},
}


def reagent_molar_mass(name: str) -> float:
    """In kg/mol."""
    return sum(n * (MOLAR_MASSES.get(j) or GASES[j].molar_mass) for j, n in REAGENTS[name].items())
