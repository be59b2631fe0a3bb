"""Random scrubbers and strippers, on a reacting liquor or with any compound, feasible or not.

What a column transfers is bounded beforehand, with no unit and no solver. A liquor's equilibrium
line is curved, but it lies between two straight ones, and each of those has Kremser's solution.
"""

import math

import numpy as np
from scipy.optimize import brentq

from contactor_units.correlations import transfer
from contactor_units.correlations.defaults import chosen
from contactor_units.errors import LimitConflictError
from contactor_units.properties import compounds, henry
from contactor_units.properties.chemistry import REACTING, REAGENTS
from contactor_units.properties.compounds import usual_name
from contactor_units.properties.data import GASES, fuller
from contactor_units.properties.natural_water import acids_and_bases, sea_salt
from contactor_units.properties.speciation import equilibrium

from .random_tbc import Column
from .reference import Trial, log_uniform, staged_removal

COMPOUNDS = (
    *("trichloroethylene", "benzene", "toluene", "chloroform", "acetone", "ethanol", "methanol"),
    *("isopropanol", "MTBE", "styrene", "75-09-2", "radon", "N2O", "phenol", "ethyl acetate"),
)
WATER = 0.018015  # kg/mol


class Scrubber(Column):
    """The column of `random_tbc` near 1 atm, with its default models and another chemistry."""

    def __init__(self, rng):
        super().__init__(rng)
        self.pressure = log_uniform(rng, 1.05e5, 3e5)
        self.liquid_flux = log_uniform(rng, 3, 40)
        self.liquid_in = rng.uniform(285, 333)
        self.gas_in = rng.uniform(293, 450 if self.evaporates else 340)
        self.choices, self.models = dict.fromkeys(self.choices), chosen("tbc", {})
        self.transfer, self.reference = str(rng.choice(list(transfer.MODELS))), None
        self.coefficient = log_uniform(rng, 1, 50) if rng.random() < 0.2 else None
        self.fraction = log_uniform(rng, 1e-5, 0.02)
        self.composition = {"N2": 1 - self.fraction, "SO2": self.fraction}  # for the hydrodynamics
        self.is_reacting, self.strips = rng.random() < 0.8, rng.random() < 0.15
        names = (REACTING[2:] if self.strips else REACTING) if self.is_reacting else COMPOUNDS
        self.solute = str(rng.choice(names))
        self.strips |= not self.is_reacting and rng.random() < 0.5
        self.dissolved = log_uniform(rng, 1e-7, 1e-3 if self.is_reacting else 1e-5)  # if stripped
        self.other_gases, self.liquid_keys, self.molalities = {}, {}, {}

    def dose(self):
        """Choose the reagent, from a tenth of what the solute needs to ten times that."""
        rng = self.rng
        self.ratio = self.flux / 0.028 / (self.liquid_flux / WATER)  # moles of gas per liquid
        if not self.is_reacting:
            return
        needed = (self.dissolved if self.strips else self.fraction * self.ratio) / WATER
        share = rng.choice([1.0, 2.0]) if rng.random() < 0.15 else log_uniform(rng, 0.1, 10)
        amount, kind = min(needed * share, 0.5), rng.random()
        takes_acid = (self.solute == "NH3") != self.strips
        if kind < 0.15:
            return
        if kind < 0.35 and self.solute != "CO2" and not self.strips:
            self._natural_water()
        else:
            alkalis = ["NaOH"] if self.solute == "CO2" else ["NaOH", "NaOH", "Na2CO3", "NaHCO3"]
            name = "H2SO4" if takes_acid else str(rng.choice(alkalis))
            amount /= 2 if name in ("H2SO4", "Na2CO3") else 1
            self.liquid_keys = {"reagents": {name: f"{amount} mol/L"}}
            self.molalities = {j: n * amount for j, n in REAGENTS[name].items() if j != "H2O"}
        if not self.strips and self.solute in ("SO2", "HCl", "H2S") and rng.random() < 0.4:
            other = str(rng.choice([j for j in ("CO2", "CO2", "HCl", "SO2") if j != self.solute]))
            own = self.fraction * log_uniform(rng, 0.03, 1)
            self.other_gases = {other: rng.uniform(4e-4, 0.04) if other == "CO2" else own}

    def _natural_water(self):
        alkalinity, ph = log_uniform(self.rng, 3e-4, 6e-3), self.rng.uniform(6.5, 8.5)
        self.liquid_keys = {"alkalinity": f"{1e3 * alkalinity} mmol/L", "pH": ph}
        if self.rng.random() < 0.5:
            salinity = self.rng.uniform(0.005, 0.038)
            self.liquid_keys["salinity"] = f"{1e3 * salinity} g/kg"
            self.molalities = sea_salt(salinity)
        self.molalities |= acids_and_bases(self.molalities, self.liquid_in, alkalinity, ph)

    def temperatures(self):
        """The coldest and the warmest that the liquid can be, with the heats of reaction."""
        taken = self.dissolved if self.strips else 2 * self.fraction * self.ratio
        heat = (
            (taken + self.molalities.get("NaOH", 0) * WATER * bool(self.other_gases)) * 130e3 / 75
        )
        return self._liquid_range()[0] - heat * self.strips, min(
            max(self.gas_in, self.liquid_in), 345.0
        ) + heat

    def back_pressure(self, name, total, kelvin, liquor):
        if not self.is_reacting:
            found = henry.built_in(name)
            warming = found.temperature_coefficient * (1 / 298.15 - 1 / kelvin)
            return found.constant * math.exp(warming) * total * WATER
        return equilibrium(liquor | {name: liquor.get(name, 0) + total}, kelvin).pressure(name)

    def saturation(self, name, fraction, kelvin, liquor):
        """The molality that the liquor takes up under the gas feed; at most 8."""

        def miss(log_total):
            found = self.back_pressure(name, math.exp(log_total), kelvin, liquor)
            return math.log(found / (fraction * self.pressure))

        if miss(math.log(8)) < 0:
            return 8.0
        return 0.0 if miss(-30) > 0 else math.exp(brentq(miss, -30, math.log(8), xtol=1e-3))

    def slopes(self):
        """The least and the greatest y over x, between the origin and the equilibrium line."""
        name, liquor = self.solute, self.molalities
        if self.strips:
            totals = (1e-3 * self.dissolved / WATER, self.dissolved / WATER)
            return sorted(
                self.back_pressure(name, total, kelvin, liquor) / (self.pressure * total * WATER)
                for total in totals
                for kelvin in self.temperatures()
            )[::3]
        chords = []
        for kelvin in self.temperatures():
            rivals = {j: self.saturation(j, y, kelvin, liquor) for j, y in self.other_gases.items()}
            loaded = liquor | {j: liquor.get(j, 0) + total for j, total in rivals.items()}
            for held in (liquor, loaded) if rivals else (liquor,):
                total = self.saturation(name, self.fraction, kelvin, held)
                chords.append(self.fraction / (max(total, 1e-12) * WATER))
        return min(chords), max(chords)

    def slope(self):
        return self.line

    def transferred(self, slope, pick):
        """Kremser's share on a straight line, with the slowest or the fastest films."""
        gas = compounds.gas_data(self.solute)
        gas_ratio = fuller(gas, GASES["N2"]) / fuller(GASES["SO2"], GASES["N2"])
        liquid_ratio = compounds.liquid_diffusivity(self.solute)[0] / 1.83e-9
        self.line = slope
        if self.solute == "CO2":  # its film is that of plain water, whatever the liquor
            kelvin = self.temperatures()[pick is min]
            plain = self.back_pressure("CO2", 1e-3, kelvin, {"HCl": 0.01}) / (1e-3 * WATER)
            self.line = plain / (self.pressure - self.loss) * (1.3 if pick is min else 0.7)

        def units(here):
            here = here | {
                "gas_diffusivity": here["gas_diffusivity"] * gas_ratio,
                "liquid_diffusivity": here["liquid_diffusivity"] * liquid_ratio,
            }
            return (self.coefficient or self.modelled(here)) * self.height / here["gas_velocity"]

        count = pick(map(units, self.envelope))
        count *= 0.8 / (1 + self.vapour) if pick is min else 1.25 * (1 + self.vapour)
        stripping = slope * self.ratio
        share = staged_removal(self.stages, min(count, 30.0), min(stripping, 1e12))
        return share * stripping if self.strips else share

    def bounds(self):
        """The least and the most of the solute that the column can transfer."""
        low, high = self.slopes()
        swelling = (1 + self.vapour) * self.pressure / (self.pressure - self.loss)
        low, high = low / 1.15, high * 1.15 * swelling
        if self.strips:
            self.capacity = high * self.ratio
            return self.transferred(low, min), self.transferred(high, max)
        self.capacity = 1 / (low * self.ratio)
        fastest = self.transferred(0.0 if self.is_reacting else low, max)
        return self.transferred(high, min), min(fastest, self.capacity)

    def tables(self):
        self.line = 0.0
        tables = super().tables()
        gases = {} if self.strips else {self.solute: self.fraction, **self.other_gases}
        tables["gas"]["composition"] = {"N2": 1 - sum(gases.values()), **gases}
        tables["liquid"] |= self.liquid_keys
        if self.strips:
            tables["liquid"]["composition"] = {self.solute: self.dissolved}
        tables["model"] = {"transfer": self.transfer}
        tables["transfer"] |= {"solute": self.solute}
        del tables["transfer"]["equilibrium_slope"]
        return tables


def scrubber(rng):
    """One that runs, and whose liquid stays liquid and dilute."""
    while True:
        column = Scrubber(rng)
        try:
            column.fit(rng.uniform(0.3, 0.9))
        except ValueError:  # the liquid alone floods the grid
            continue
        if not column.is_decided() or min(c["fluidization"] for c in column.envelope) < 1.05:
            continue
        column.dose()
        if column.temperatures()[1] < 355 and column.fraction * column.ratio < 0.01:
            return column


def draw(seed):
    rng = np.random.default_rng([3, seed])
    column = scrubber(rng)
    least, most = column.bounds()
    kind, tables = "stripping" if column.strips else "removal", column.tables()
    if rng.random() < 0.5 or least < 0.01:
        tables["column"] |= {
            "diameter": f"{column.diameter} m",
            "static_bed_height": f"{column.height} m",
        }
        key = f"{kind}.{usual_name(column.solute)}"
        return Trial("rate", tables, bounds={key: (least - 1e-6, most + 1e-6)})
    tables["objective"] = str(rng.choice(["diameter", "volume", "cost"]))
    tables["limits"] = {
        "flood_fraction": min(1.1 * max(c["flood_fraction"] for c in column.envelope), 0.995),
        "fluidization": 1.02,
        "diameter_ratio": min(10, 0.9 * column.diameter / column.size),
        "bed_layers": min(1, 0.9 * column.height / column.size),
    }
    if column.capacity < 0.7 and rng.random() < 0.5:  # more than the other phase can carry
        tables["duty"] = {kind: {column.solute: 1.4 * column.capacity}}
        return Trial("size", tables, LimitConflictError, kind)
    tables["duty"] = {kind: {column.solute: min(least, 0.9999)}}
    return Trial("size", tables, witness=(column.diameter, column.height))
