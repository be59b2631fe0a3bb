"""Random turbulent bed cases, from laboratory to plant, each built to be feasible or not."""

import math

import numpy as np
from scipy.optimize import brentq

from contactor_units.correlations import options, tbc_bed, transfer
from contactor_units.correlations.defaults import chosen
from contactor_units.correlations.particles import terminal_velocity
from contactor_units.errors import FloodingError, LimitConflictError, NotFluidizedError

from .reference import (
    Trial,
    evaluate,
    gas_properties,
    log_uniform,
    staged_removal,
    water_properties,
)

SLOTS = ("gas_holdup", "liquid_holdup", "flooding")
DROPS = (
    tbc_bed.bed_pressure_drop,
    tbc_bed.grid_pressure_drop_gas,
    tbc_bed.grid_pressure_drop_liquid,
    tbc_bed.grid_pressure_drop_surface,
)


class Column:
    """The drawn numbers of one case, in SI."""

    def __init__(self, rng):
        self.rng = rng
        self.diameter = log_uniform(rng, 0.03, 8.0)
        self.size = min(log_uniform(rng, 0.01, 0.05), max(self.diameter / 3, 0.01))
        self.density = rng.uniform(100, 900)
        self.pressure = log_uniform(rng, 1e5, 60e5)
        self.stages = int(rng.integers(1, 9))
        self.height = min(log_uniform(rng, 0.05, 0.5), 0.95 * self.diameter)
        self.liquid_flux = log_uniform(rng, 1, 50)
        self.fixed = {
            "voidage": rng.uniform(0.36, 0.48),
            "open_fraction": rng.uniform(0.32, 0.9),
            "opening": self.size * rng.uniform(0.3, 0.8),
            "measured_gas_holdup": rng.uniform(0.45, 0.85),
            "measured_liquid_holdup": rng.uniform(0.03, 0.4),
        }
        self.choices = {slot: str(rng.choice(list(options("tbc", slot)))) for slot in SLOTS}
        self.models = chosen("tbc", self.choices)
        self.liquid_in = rng.uniform(288, 333)
        self.evaporates = bool(rng.random() < 0.4)
        self.gas_in = rng.uniform(293, 470 if self.evaporates else 350)
        fraction = log_uniform(rng, 1e-4, 0.05)
        self.composition = {"N2": 1 - fraction, "SO2": fraction}
        self.coefficient = log_uniform(rng, 1, 50) if rng.random() < 0.5 else None
        self.stripping_factor = 0.0 if rng.random() < 0.3 else log_uniform(rng, 0.05, 3)
        gas = gas_properties(self.gas_in, self.pressure, self.composition)
        settling = terminal_velocity(
            self.size, self.density, gas["gas_density"], gas["gas_viscosity"]
        )
        self.fixed["measured_flooding_velocity"] = settling * rng.uniform(0.3, 0.9)
        self.transfer = str(rng.choice(list(transfer.MODELS)))
        # Where a given coefficient was measured: a gas velocity and a liquid flux.
        self.reference = None
        if self.coefficient and rng.random() < 0.6:
            self.transfer = "onda"
            self.reference = settling * rng.uniform(0.1, 0.5), log_uniform(rng, 3, 40)

    def local(
        self, flux, gas_temperature, liquid_temperature, pressure, molar_gain=1.0, absorbed=0.0
    ):
        here = gas_properties(gas_temperature, pressure, self.composition, "SO2")
        if molar_gain < 1:  # the solute is gone, which makes the gas lighter
            lean = gas_properties(gas_temperature, pressure, {"N2": 1.0}, "SO2")
            molar_gain *= lean["molar_mass"] / here["molar_mass"]
            here = lean
        here |= water_properties(liquid_temperature) | self.fixed
        here |= {
            "gas_flux": flux * molar_gain,
            "gas_velocity": flux * molar_gain / here["gas_density"],
            "liquid_flux": self.liquid_flux + absorbed * flux,
            "sphere_diameter": self.size,
            "sphere_density": self.density,
            "column_diameter": self.diameter,
            "static_bed_height": self.height,
            "specific_area": 6 * (1 - here["voidage"]) / self.size,
        }
        settling = terminal_velocity(
            self.size, self.density, here["gas_density"], here["gas_viscosity"]
        )
        here["terminal_velocity"] = settling
        here["min_fluidization_velocity"] = evaluate(tbc_bed.min_fluidization_velocity, here)
        for slot in ("liquid_holdup", "gas_holdup"):
            here[slot] = evaluate(self.models[slot], here)
        flooding = evaluate(self.models["flooding"], here)
        if self.choices["flooding"] != "measured":
            flooding = min(flooding, settling)
        here["flooding_velocity"] = flooding
        here["expansion"] = evaluate(tbc_bed.bed_expansion, here)
        here["flood_fraction"] = here["gas_velocity"] / flooding
        here["fluidization"] = here["gas_velocity"] / here["min_fluidization_velocity"]
        return here

    def feed(self, flux):
        return [self.local(flux, self.gas_in, t, self.pressure) for t in self._liquid_range()]

    def _liquid_range(self):
        coldest = 275.0 if self.evaporates else min(self.gas_in, self.liquid_in)
        return coldest, max(self.gas_in, self.liquid_in)

    def corners(self, flux):
        coldest, hottest = self._liquid_range()
        vapour = 0.0
        if self.evaporates:  # what the warm liquid's vapour pressure and the gas's heat allow
            vapour = water_properties(self.liquid_in)["vapour_pressure"] / (0.7 * self.pressure)
            vapour = vapour / (1 - vapour) + 30 * (self.gas_in - 275) / 40e3
        loss = self.stages * 1.3 * max(self.stage_loss(here) for here in self.feed(flux))
        self.loss, self.vapour = loss, vapour
        return [
            self.local(flux, gas, liquid, pressure, gain, absorbed)
            for absorbed in (0.0, 2.3 * self.composition["SO2"])  # its share of the gas's mass
            for gas in (coldest, hottest)
            for liquid in (coldest, hottest)
            for pressure, gain in (
                (self.pressure, 1 - self.composition["SO2"]),
                (self.pressure - min(loss, 0.3 * self.pressure), 1 + vapour),
            )
        ]

    def stage_loss(self, here):
        return sum(evaluate(model, here) for model in DROPS)

    def fit(self, closeness):
        """Find the gas flux at which the envelope comes this close to flooding or blowing out."""

        def miss(log_flux):
            corners = self.corners(math.exp(log_flux))
            blown = max(here["gas_holdup"] for here in corners) / 0.95
            flooded = max(here["flood_fraction"] for here in corners) / closeness
            return math.log(max(flooded, blown / 0.99))

        self.flux = math.exp(brentq(miss, math.log(1e-6), math.log(1e4), xtol=1e-4))
        self.envelope = self.corners(self.flux)

    def is_decided(self):
        """Whether the envelope tells feasible from infeasible for these numbers."""
        feed = self.feed(self.flux)[0]
        # A liquid that the gas could mostly evaporate, or boil, has no such envelope.
        wet = not self.evaporates or self.liquid_flux > 2 * self.flux
        fluidized = all(c["fluidization"] > 1.01 and c["gas_holdup"] > 0.03 for c in self.envelope)
        return (
            wet and self.loss < 0.3 * self.pressure and (fluidized or feed["fluidization"] < 0.99)
        )

    def slope(self):
        molar = self.flux / self.feed(self.flux)[0]["molar_mass"]
        return self.stripping_factor * self.liquid_flux / 0.018015 / molar

    def modelled(self, here):
        """The overall coefficient of the chosen model's two films."""
        model, area = transfer.MODELS[self.transfer], 1.0
        if model.wetting:
            here = here | {"wetted_fraction": evaluate(model.wetting, here)}
            area = here["wetted_fraction"] * here["specific_area"]
        partition = here["gas_density"] / here["molar_mass"] / (here["liquid_density"] / 0.018015)
        liquid = self.slope() * partition / evaluate(model.liquid, here)
        return area / (1 / evaluate(model.gas, here) + liquid)

    def removal(self, pick):
        def units(here):
            coefficient = self.coefficient or self.modelled(here)
            if self.reference:
                velocity, flux = self.reference
                there = here | {"gas_flux": velocity * here["gas_density"], "liquid_flux": flux}
                coefficient *= self.modelled(here) / self.modelled(there)
            return coefficient * self.height / here["gas_velocity"]

        # Vapour that streams off the liquid holds the solute back; its own flow helps it on.
        margin = 0.85 / (1 + self.vapour) if pick is min else 1.15 / (1 - self.composition["SO2"])
        drift = (max if pick is min else min)(
            c["gas_flux"] / c["molar_mass"] * self.feed(self.flux)[0]["molar_mass"] / self.flux
            for c in self.envelope
        )
        stripping = self.stripping_factor * drift / margin
        return staged_removal(self.stages, margin * pick(map(units, self.envelope)), stripping)

    def tables(self):
        area = math.pi / 4 * self.diameter**2
        measured = {
            f"measured_{slot}": self.fixed[f"measured_{slot}"]
            for slot in SLOTS[:2]
            if self.choices[slot] == "measured"
        }
        if self.choices["flooding"] == "measured":
            measured["measured_flooding_velocity"] = (
                f"{self.fixed['measured_flooding_velocity']} m/s"
            )
        given = {"overall_coefficient": f"{self.coefficient} 1/s"} if self.coefficient else {}
        if self.reference:
            given["reference_gas_velocity"] = f"{self.reference[0]} m/s"
            given["reference_liquid_flux"] = f"{self.reference[1]} kg/m^2/s"
        return {
            "unit": "tbc",
            "gas": {
                "flow": f"{self.flux * area} kg/s",
                "temperature": f"{self.gas_in} K",
                "pressure": f"{self.pressure} Pa",
                "composition": self.composition,
            },
            "liquid": {
                "flow": f"{self.liquid_flux * area} kg/s",
                "temperature": f"{self.liquid_in} K",
            },
            "packing": {
                "size": f"{self.size} m",
                "density": f"{self.density} kg/m^3",
                "voidage": self.fixed["voidage"],
            },
            "grid": {
                "open_fraction": self.fixed["open_fraction"],
                "opening": f"{self.fixed['opening']} m",
            },
            "column": {"stages": self.stages},
            "model": self.choices | measured | {"transfer": self.transfer},
            "transfer": {
                "solute": "SO2",
                "equilibrium_slope": self.slope(),
                "evaporation": self.evaporates,
                **given,
            },
        }


def draw(seed):
    rng = np.random.default_rng([2, seed])
    mode, infeasible = str(rng.choice(["rate", "size"])), rng.random() < 0.15
    while True:
        column = Column(rng)
        try:
            column.fit(rng.uniform(0.05, 0.98))
        except ValueError:  # the liquid alone floods the grid
            continue
        fluidized = min(here["fluidization"] for here in column.envelope) > 1.01
        if column.is_decided() and (fluidized or mode == "rate"):
            return (
                _rating(column, infeasible, fluidized)
                if mode == "rate"
                else _sizing(column, infeasible)
            )


def _rating(column, infeasible, fluidized):
    if infeasible and fluidized:
        wanted = log_uniform(column.rng, 1.02, 5)
        while min(here["flood_fraction"] for here in column.feed(column.flux)) < wanted:
            column.flux *= 1.02
    tables = column.tables()
    tables["column"] |= {
        "diameter": f"{column.diameter} m",
        "static_bed_height": f"{column.height} m",
    }
    if not fluidized:
        return Trial("rate", tables, NotFluidizedError, "fluidiz")
    if infeasible:
        return Trial("rate", tables, FloodingError, "flood")
    floods = [here["flood_fraction"] for here in column.envelope]
    bounds = {
        "flood_fraction": (0.95 * min(floods), 1.02 * max(floods)),
        "pressure_drop": (0.0, column.loss),
        "removal.SO2": (column.removal(min), min(column.removal(max) * 1.05, 1 + 1e-9)),
    }
    return Trial("rate", tables, bounds=bounds)


def _sizing(column, infeasible):
    rng = column.rng
    flood = max(here["flood_fraction"] for here in column.envelope)
    limits = {
        "flood_fraction": min(flood * rng.uniform(1.01, 1.3), 0.995),
        "pressure_drop": f"{column.loss * rng.uniform(1, 3)} Pa",
        "fluidization": min(1.1, min(here["fluidization"] for here in column.envelope) / 1.005),
        "diameter_ratio": min(10, 0.9 * column.diameter / column.size),
        "bed_layers": min(1, 0.9 * column.height / column.size),
    }
    duty = {"removal": {"SO2": min(column.removal(min) * rng.uniform(0.7, 1), 0.9999)}}
    objective = str(rng.choice(["diameter", "volume", "cost"]))
    tables = column.tables() | {"objective": objective, "limits": limits, "duty": duty}
    if not infeasible:
        return Trial("size", tables, witness=(column.diameter, column.height))
    if column.stripping_factor > 1.5:  # more than the liquid can carry
        duty["removal"]["SO2"] = min(1.3 / column.stripping_factor, 0.99)
        return Trial("size", tables, LimitConflictError, "removal")
    # Less than the dry spheres of the thinnest bed weigh.
    thinnest = limits["bed_layers"] * column.size * column.stages
    limits["pressure_drop"] = f"{0.4 * thinnest * column.density * 9.81} Pa"
    return Trial("size", tables, LimitConflictError, "pressure_drop")
