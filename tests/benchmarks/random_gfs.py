"""Random GFS cases, from laboratory to plant, each built to be feasible or infeasible."""

import contextlib
import math

import numpy as np
from scipy.optimize import brentq

from contactor_units.correlations import isotherms, options
from contactor_units.correlations.base import call_by_name
from contactor_units.correlations.defaults import chosen
from contactor_units.correlations.particles import terminal_velocity
from contactor_units.errors import ContactorError, FloodingError, LimitConflictError

from .reference import Trial, dispersed_exchange, evaluate, gas_properties, log_uniform

R = 8.314462618
CO2_MASS = 0.04401
SLOTS = ("holdup", "loading", "flooding", "pressure_drop")
DEFAULTS = {"holdup": "air_equivalent", "loading": "air_equivalent", "pressure_drop": "suspended"}


def _rivals(slot):
    return [name for name in options("gfs", slot) if name != DEFAULTS.get(slot)]


class Column:
    """The drawn numbers of one case, in SI."""

    def __init__(self, rng, defaults=()):
        """The slots in `defaults` get their default model, and the others one of its rivals."""
        self.rng = rng
        self.particle = log_uniform(rng, 50e-6, 1500e-6)
        self.size = log_uniform(rng, max(5e-3, 8 * self.particle), 0.05)
        self.diameter = log_uniform(rng, 0.03, 8.0)
        self.size = min(self.size, max(self.diameter / 5.5, 8 * self.particle))
        self.voidage = rng.uniform(0.42, 0.96)
        self.area = (
            max(6 * (1 - self.voidage), rng.uniform(3, 5.2) * (self.voidage > 0.6)) / self.size
        )
        self.static = rng.uniform(0.005, 0.04)
        self.density = rng.uniform(800, 4000)
        self.skeletal = self.density * rng.choice([1, rng.uniform(1, 2.5)])
        self.heat_capacity = rng.uniform(600, 1200)
        self.pressure = log_uniform(rng, 1e5, 60e5)
        self.ratio = log_uniform(rng, 0.1, 10)  # solids over gas, by mass
        self.layers = (0.0, 0.0) if rng.random() < 0.2 else (rng.uniform(2, 5), rng.uniform(5, 15))
        self.coefficient = log_uniform(rng, 300, 3e4) if rng.random() < 0.3 else None
        self.length = log_uniform(rng, 0.2, 10)
        self.choices = {slot: str(rng.choice(_rivals(slot))) for slot in SLOTS}
        self.choices |= {slot: DEFAULTS[slot] for slot in defaults}
        self.models = chosen("gfs", self.choices)
        self.measured_holdup = rng.uniform(0.002, 0.05)
        self._draw_duty_kind()
        settling = self._settling(gas_properties(self.gas_in, self.pressure, self.composition))
        self.slip = settling * rng.uniform(0.8, 2.5) if rng.random() < 0.3 else None
        self.measured_flooding = settling * self.voidage * rng.uniform(0.3, 0.8)

    def _draw_duty_kind(self):
        rng = self.rng
        self.isotherm, self.composition, self.warming = None, {"N2": 1.0}, 0.0
        if rng.random() < 0.6:
            cold = rng.uniform(280, 400)
            hot = rng.uniform(cold + 20, 1173.15)
            self.gas_in, self.solids_in = (cold, hot) if rng.random() < 0.5 else (hot, cold)
            return
        self.gas_in, self.solids_in = rng.uniform(290, 420, 2)
        fraction = log_uniform(rng, 1e-3, 0.3)
        self.composition = {"N2": 1 - fraction, "CO2": fraction}
        self.isotherm = str(rng.choice(["linear", "langmuir", "sips", "toth"]))
        self.heat, self.ldf = rng.uniform(0, 40e3), log_uniform(rng, 0.01, 5)
        capacity, affinity = (
            rng.uniform(1, 7),
            log_uniform(rng, 0.1, 100) / (fraction * self.pressure),
        )
        self.isotherm_values = {
            "linear": {"henry": capacity / (fraction * self.pressure)},
            "langmuir": {"capacity": capacity, "affinity": affinity},
        }.get(
            self.isotherm,
            {"capacity": capacity, "affinity": affinity, "exponent": rng.uniform(0.4, 1)},
        )
        # Heat can be trapped between the two streams, so allow twice the adiabatic rise.
        most = self._loading(min(self.gas_in, self.solids_in))
        self.warming = 2 * min(fraction / 29.0, most / self.heat_capacity) * self.heat

    def _loading(self, temperature):
        pressure = self.composition["CO2"] * self.pressure
        isotherm = getattr(isotherms, self.isotherm)
        return isotherm(pressure, temperature, heat=self.heat, **self.isotherm_values)

    def _settling(self, gas):
        return terminal_velocity(
            self.particle, self.density, gas["gas_density"], gas["gas_viscosity"]
        )

    def local(self, flux, temperature, pressure, lean=False):
        """All conditions at one state, for a feed of this gas mass flux."""
        here = gas_properties(temperature, pressure, {"N2": 1.0} if lean else self.composition)
        gas_flux = flux * (1 - self._co2_by_mass() if lean else 1)
        settling = self._settling(here)
        here |= {
            "gas_velocity": gas_flux / here["gas_density"],
            "solids_flux": self.ratio * flux,
            "particle_diameter": self.particle,
            "particle_density": self.density,
            "skeletal_density": self.skeletal,
            "voidage": self.voidage,
            "specific_area": self.area,
            "packing_size": self.size,
            "static_holdup": self.static,
            "column_diameter": self.diameter,
            "equivalent_diameter": 6 * (1 - self.voidage) / (self.area + 4 / self.diameter),
            "terminal_velocity": settling,
            "slip_velocity": self.slip or settling,
            "particle_velocity": 0.17,
            "measured_holdup": self.measured_holdup,
            "measured_flooding_velocity": self.measured_flooding,
        }
        here["flooding_velocity"] = evaluate(self.models["flooding"], here)
        here["flood_fraction"] = here["closeness"] = (
            here["gas_velocity"] / here["flooding_velocity"]
        )
        return here

    def complete(self, here):
        """Add the holdup and the pressure gradient; closeness covers every way to choke."""
        holdup, drop = self.models["holdup"], self.models["pressure_drop"]
        here["loading_velocity"] = evaluate(self.models["loading"], here)
        if holdup.capacity:
            capacity = call_by_name(holdup.capacity, holdup.coefficients | here)
            here["closeness"] = max(here["closeness"], here["gas_velocity"] / capacity)
        if here["closeness"] < 1:
            here["holdup"] = evaluate(holdup, here)
            fill = (here["holdup"] + self.static) / self.voidage
            here["fill"] = fill / 0.6
            if drop.strain:
                given = drop.coefficients | {name: here[name] for name in drop.conditions}
                here["fill"] = max(here["fill"], drop.strain(**given))
        if here["closeness"] < 1 and here["fill"] < 0.98:
            try:
                here["gradient"] = call_by_name(drop, {k: here[k] for k in drop.conditions})
            except ContactorError:
                here["fill"] = 1.0
        return here

    def _co2_by_mass(self):
        co2 = self.composition.get("CO2", 0.0) * CO2_MASS
        return co2 / (co2 + self.composition["N2"] * 0.028013)

    def corners(self, flux, loss):
        ends = sorted((self.gas_in, self.solids_in))
        return [
            self.local(flux, temperature, pressure, lean)
            for temperature in np.linspace(ends[0], ends[1] + self.warming, 4)
            for pressure in {self.pressure, self.pressure - loss}
            for lean in {False, self.isotherm is not None}
        ]

    def fit(self, closeness):
        """Find the gas flux at which the envelope comes this close to flooding or choking."""
        loss = self.pressure * log_uniform(self.rng, 0.005, 0.25)

        def miss(log_flux):
            corners = self.corners(math.exp(log_flux), loss)
            return math.log(max(self._crowding(here) for here in corners) / closeness)

        self.flux = math.exp(brentq(miss, math.log(1e-7), math.log(3e3), xtol=1e-3))
        while any("gradient" not in self.complete(c) for c in self.corners(self.flux, loss)):
            self.flux *= 0.7
            if self.flux < 1e-4:
                raise ValueError("these models choke at any flux")
        self.envelope = [self.complete(here) for here in self.corners(self.flux, loss)]
        self.gradient = 1.3 * max(here["gradient"] for here in self.envelope)
        self.length = min(self.length, loss / self.gradient)

    def _crowding(self, here):
        capacity = self.models["holdup"].capacity
        if capacity is None:
            return here["closeness"]
        limit = call_by_name(capacity, self.models["holdup"].coefficients | here)
        return max(here["closeness"], here["gas_velocity"] / limit)

    def _film(self, here, diffusivity):
        slip = here["solids_flux"] / (self.density * here["holdup"])
        slip += here["gas_velocity"] / (self.voidage - self.static - here["holdup"])
        kinematic = here["gas_viscosity"] / here["gas_density"]
        number = 2 + 0.6 * (slip * self.particle / kinematic) ** 0.5 * (
            kinematic / diffusivity
        ) ** (1 / 3)
        return 0.1 * number * diffusivity * 6 * here["holdup"] / self.particle**2

    def _exchange(self, conductance, gas_capacity, solids_capacity):
        reaches = [layers * self.size / 2 / self.length for layers in self.layers]
        units = conductance * self.length
        return dispersed_exchange(units / gas_capacity, units / solids_capacity, *reaches)

    def heat_share(self, pick):
        """The least or the most that the solids' temperature changes, over the inlets' gap."""

        def coefficient(here):
            volumetric = here["gas_density"] * here["heat_capacity"]
            return self.coefficient or volumetric * self._film(
                here, here["conductivity"] / volumetric
            )

        gas = self.flux * pick(here["heat_capacity"] for here in self.envelope)
        solids = self.ratio * self.flux * self.heat_capacity
        conductance = pick(map(coefficient, self.envelope)) * (0.8 if pick is min else 1.25)
        return self._exchange(conductance, gas, solids) * gas / solids

    def least_removal(self):
        """With the isotherm replaced by its chord at the hottest temperature, which lies below."""
        hottest = max(self.gas_in, self.solids_in) + self.warming
        feed = self.composition["CO2"] * self.pressure
        chord = 0.7 * self._loading(hottest) / feed

        def conductance(here):
            film = self._film(here, here["gas_diffusivity"]) / (R * hottest)
            return 1 / (1 / film + 1 / (self.ldf * here["holdup"] * self.density * chord))

        molar = self.flux / self.local(self.flux, self.gas_in, self.pressure)["molar_mass"]
        least = 0.5 * min(map(conductance, self.envelope))
        return self._exchange(least, molar / self.pressure, self.ratio * self.flux * chord)

    def tables(self):
        flow = self.flux * math.pi / 4 * self.diameter**2
        model = dict(self.choices)
        optional = {
            "slip_velocity": self.slip and f"{self.slip} m/s",
            "measured_holdup": self.choices["holdup"] == "measured" and self.measured_holdup,
            "measured_flooding_velocity": (
                self.choices["flooding"] == "measured" and f"{self.measured_flooding} m/s"
            ),
        }
        transfer = dict(
            zip(("gas_mixing_layers", "solids_mixing_layers"), self.layers, strict=True)
        )
        if self.coefficient:
            transfer["heat_transfer_coefficient"] = f"{self.coefficient} W/m^3/K"
        return {
            "unit": "gfs",
            "gas": {
                "flow": f"{flow} kg/s",
                "temperature": f"{self.gas_in} K",
                "pressure": f"{self.pressure} Pa",
                "composition": self.composition,
            },
            "solids": {
                "flow": f"{flow * self.ratio} kg/s",
                "temperature": f"{self.solids_in} K",
                "particle_diameter": f"{self.particle} m",
                "particle_density": f"{self.density} kg/m^3",
                "skeletal_density": f"{self.skeletal} kg/m^3",
                "heat_capacity": f"{self.heat_capacity} J/kg/K",
            },
            "packing": {
                "size": f"{self.size} m",
                "specific_area": f"{self.area} 1/m",
                "voidage": self.voidage,
                "static_holdup": self.static,
            },
            "model": model | {key: value for key, value in optional.items() if value},
            "transfer": transfer,
            **({"adsorption": {"CO2": self._adsorption()}} if self.isotherm else {}),
        }

    def _adsorption(self):
        units = {"henry": " mol/kg/Pa", "capacity": " mol/kg", "affinity": " 1/Pa"}
        return {
            "isotherm": self.isotherm,
            "heat_of_adsorption": f"{self.heat} J/mol",
            "ldf_coefficient": f"{self.ldf} 1/s",
            **{k: f"{v}{units[k]}" if k in units else v for k, v in self.isotherm_values.items()},
        }


def draw(seed):
    rng = np.random.default_rng([1, seed])
    # Most users keep the defaults, so half of the seeds take each of them three times in four.
    coin = np.random.default_rng([4, seed])
    defaults = [slot for slot in DEFAULTS if seed % 4 >= 2 and coin.random() < 0.75]
    while True:
        column = Column(rng, defaults)
        with contextlib.suppress(ValueError):
            column.fit(rng.uniform(0.05, 0.98))
            break
    infeasible = rng.random() < 0.15
    return _rating(column, infeasible) if rng.random() < 0.5 else _sizing(column, infeasible)


def _rating(column, infeasible):
    geometry = {"diameter": f"{column.diameter} m", "length": f"{column.length} m"}
    if infeasible:
        wanted = log_uniform(column.rng, 1.02, 5)
        while column.local(column.flux, column.gas_in, column.pressure)["flood_fraction"] < wanted:
            column.flux *= 1.02
        return Trial("rate", column.tables() | {"column": geometry}, FloodingError, "flood")
    floods = [here["flood_fraction"] for here in column.envelope]
    bounds = {
        "flood_fraction": (0.98 * min(floods), 1.02 * max(floods)),
        "pressure_drop": (0.0, column.gradient * column.length),
    }
    if column.isotherm:
        bounds["removal.CO2"] = (column.least_removal(), 1 + 1e-6)
    else:
        gap = column.gas_in - column.solids_in
        shares = 0.99 * column.heat_share(min), min(1.01 * column.heat_share(max), 1 + 1e-9)
        bounds["solids_outlet_temperature"] = sorted(column.solids_in + gap * s for s in shares)
    return Trial("rate", column.tables() | {"column": geometry}, bounds=bounds)


def _sizing(column, infeasible):
    rng, gap = column.rng, column.gas_in - column.solids_in
    flood = max(here["flood_fraction"] for here in column.envelope)
    limits = {
        "flood_fraction": min(flood * rng.uniform(1.01, 1.3), 0.995),
        "pressure_drop": f"{column.gradient * column.length * rng.uniform(1, 3)} Pa",
        "diameter_ratio": min(5, 0.9 * column.diameter / column.size),
        "bed_layers": min(1, 0.9 * column.length / column.size),
    }
    if column.isotherm:
        duty = {"removal": {"CO2": min(column.least_removal() * rng.uniform(0.7, 1), 0.999)}}
    else:
        share = column.heat_share(min) * rng.uniform(0.7, 0.99)
        duty = {"solids_outlet_temperature": f"{column.solids_in + gap * share} K"}
    objective = str(rng.choice(["diameter", "volume", "cost"]))
    tables = column.tables() | {"objective": objective, "limits": limits, "duty": duty}
    if not infeasible:
        return Trial("size", tables, witness=(column.diameter, column.length))
    if not column.isotherm and rng.random() < 0.5:  # past the gas's own temperature
        duty["solids_outlet_temperature"] = f"{column.gas_in + math.copysign(5, gap)} K"
        return Trial("size", tables, LimitConflictError, "solids_outlet_temperature")
    # No column may be narrower than its gas inlet allows.
    at_inlet = column.local(column.flux, column.gas_in, column.pressure)["flood_fraction"]
    needed = column.diameter * math.sqrt(at_inlet / limits["flood_fraction"])
    flux, diameter = column.flux, column.diameter
    while (
        column.local(flux * (diameter / needed) ** 2, column.gas_in, column.pressure)[
            "flood_fraction"
        ]
        < limits["flood_fraction"]
    ):
        needed *= 0.98
    limits["diameter"] = f"{needed * rng.uniform(0.5, 0.95)} m"
    return Trial("size", tables, LimitConflictError, "diameter")
