"""Seeded duties with the default models, as engineers would state them. All numbers are synthetic.

Each comes with the limit that equilibrium sets, worked out here without the units.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from chemicals import iapws95_Psat
from scipy.optimize import brentq

from contactor_units import Case
from contactor_units.correlations import PACKINGS, SOLIDS
from contactor_units.properties.data import GASES

from .reference import log_uniform

R = 8.314462618
WATER = 0.018015  # kg/mol


@dataclass
class Duty:
    """`transferred` reads from a result a share that no column can bring above `most`."""

    case: Case
    transferred: Callable
    most: float


def _pick(rng, options):
    options = list(options)
    return options[rng.integers(len(options))]


def _pressure(rng):
    return 1.05e5 if rng.random() < 0.5 else log_uniform(rng, 1e5, 60e5)


def _mean_heat_capacity(gas, first, second):
    """In J/(kg K), between two temperatures."""
    enthalpy = np.polynomial.Polynomial(GASES[gas].cp).integ()
    mean = (enthalpy(first / 1e3) - enthalpy(second / 1e3)) / (first / 1e3 - second / 1e3)
    return mean / GASES[gas].molar_mass


def _gfs_tables(rng):
    while True:
        packing, solids = _pick(rng, PACKINGS), _pick(rng, SOLIDS)
        bed = PACKINGS[packing].values
        opening = min(bed["size"], 4 * bed["voidage"] / bed["specific_area"])
        if SOLIDS[solids].values["particle_diameter"] < opening / 6:
            break
    return {
        "unit": "gfs",
        "objective": _pick(rng, ["diameter", "volume", "cost"]),
        "packing": {"name": packing},
        "solids": {"name": solids},
    }


def heat_exchanger(rng):
    tables, gas = _gfs_tables(rng), _pick(rng, ["air", "air", "H2", "CO2", "Ar"])
    cold = rng.uniform(255, 400)
    hot = rng.uniform(cold + 30, 1173.15)
    gas_in, solids_in = (cold, hot) if rng.random() < 0.5 else (hot, cold)
    flow, ratio = log_uniform(rng, 0.01, 3), log_uniform(rng, 0.3, 3)  # of heat capacity flows
    if gas == "H2":
        flow /= 14
    capacity = ratio * flow * _mean_heat_capacity(gas, hot, cold)
    most = min(1, 1 / ratio)
    wanted = solids_in + rng.uniform(0.4, 0.85) * most * (gas_in - solids_in)
    tables["gas"] = _gas(f"{flow} kg/s", gas_in, _pressure(rng), {gas: 1.0})
    tables["solids"] |= {
        "flow": f"{capacity / SOLIDS[tables['solids']['name']].values['heat_capacity']} kg/s",
        "temperature": f"{solids_in} K",
    }
    tables["duty"] = {"solids_outlet_temperature": f"{wanted} K"}
    if rng.random() < 0.2:
        tables["transfer"] = {"heat_transfer_coefficient": f"{log_uniform(rng, 2e3, 3e4)} W/m^3/K"}

    def transferred(result):
        return (result.solids_outlet_temperature - solids_in) / (gas_in - solids_in)

    return Duty(Case.from_dict(tables), transferred, most)


def adsorber(rng):
    """Warming only lowers the loading, so the isotherm at the feeds' temperature bounds it."""
    tables, carrier = _gfs_tables(rng), _pick(rng, ["N2", "H2", "CH4"])
    temperature, pressure = rng.uniform(280, 400), _pressure(rng)
    flow, fraction = log_uniform(rng, 0.5, 100), log_uniform(rng, 1e-3, 0.05)
    reach, ratio = log_uniform(rng, 0.2, 20), log_uniform(rng, 0.5, 4)
    solids = flow * 0.029 * log_uniform(rng, 0.5, 3)
    loading = ratio * flow * fraction / solids
    composition = {carrier: 1 - fraction, "CO2": fraction}
    tables["gas"] = _gas(f"{flow} mol/s", temperature, pressure, composition)
    tables["solids"] |= {"flow": f"{solids} kg/s", "temperature": f"{temperature} K"}
    tables["adsorption"] = {
        "CO2": {
            "isotherm": "langmuir",
            "capacity": f"{loading * (1 + reach) / reach} mol/kg",
            "affinity": f"{reach / (fraction * pressure)} 1/Pa",
            "reference_temperature": f"{temperature} K",
            "heat_of_adsorption": f"{rng.uniform(0, 20)} kJ/mol",
            "ldf_coefficient": f"{log_uniform(rng, 0.05, 2)} 1/s",
        }
    }
    tables["duty"] = {"removal": {"CO2": rng.uniform(0.3, 0.7) * min(1, ratio)}}
    return Duty(Case.from_dict(tables), lambda result: result.removal["CO2"], min(1, ratio))


def _gas(flow, temperature, pressure, composition):
    return {
        "flow": flow,
        "temperature": f"{temperature} K",
        "pressure": f"{pressure} Pa",
        "composition": composition,
    }


def _tbc_tables(rng):
    size = rng.uniform(0.012, 0.05)
    return {
        "unit": "tbc",
        "objective": _pick(rng, ["diameter", "volume", "cost"]),
        "packing": {
            "size": f"{size} m",
            "density": f"{rng.uniform(120, 400)} kg/m^3",
            "voidage": 0.4,
        },
        "grid": {"open_fraction": rng.uniform(0.6, 0.85), "opening": f"{size / 2} m"},
        "column": {"stages": int(rng.integers(2, 6))},
    }


def _coefficient(rng, tables, key):
    """By either model, or measured: with its reference flows, or without."""
    source = _pick(rng, ["onda", "chan_fair", "referenced", "constant"])
    if source in ("onda", "chan_fair"):
        tables["model"] = {"transfer": source}
        return
    tables["transfer"][key] = f"{log_uniform(rng, 5, 30)} 1/s"
    if source == "referenced":
        tables["transfer"] |= {
            "reference_gas_velocity": f"{rng.uniform(2, 4)} m/s",
            "reference_liquid_flux": f"{rng.uniform(10, 30)} kg/m^2/s",
        }


def _soluble(rng, strips):
    tables, carrier = _tbc_tables(rng), _pick(rng, ["N2", "N2", "CH4", "Ar"])
    temperature, pressure = rng.uniform(280, 330), _pressure(rng)
    gas, fraction = log_uniform(rng, 30, 1500), log_uniform(rng, 1e-4, 5e-3)
    liquid = gas * log_uniform(rng, 2, 12) / math.sqrt(pressure / 1e5)
    factor = log_uniform(rng, 0.6, 5)  # the absorption or the stripping factor
    slope = (factor if strips else 1 / factor) * liquid / gas
    composition = {carrier: 1.0} if strips else {carrier: 1 - fraction, "SO2": fraction}
    tables["gas"] = _gas(f"{gas} mol/s", temperature, pressure, composition)
    tables["liquid"] = {"flow": f"{liquid * WATER} kg/s", "temperature": f"{temperature} K"}
    if strips:
        tables["liquid"]["composition"] = {"SO2": fraction / slope}
    tables["transfer"] = {"solute": "SO2", "equilibrium_slope": slope}
    _coefficient(rng, tables, "overall_coefficient")
    # Kremser's equation for ideal stages. The solute itself changes the flows by up to its share.
    stages, factor = tables["column"]["stages"], factor * (1 + 3 * fraction * (1 + 1 / slope))
    most = 1 - (factor - 1) / (factor ** (stages + 1) - 1)
    tables["duty"] = {"removal": {"SO2": rng.uniform(0.4, 0.85) * most}}
    return Duty(Case.from_dict(tables), lambda result: result.removal["SO2"], most)


def absorber(rng):
    return _soluble(rng, strips=False)


def stripper(rng):
    return _soluble(rng, strips=True)


def cooling_tower(rng):
    """Water cannot be cooled below the temperature at which it saturates the air adiabatically."""
    tables, pressure = _tbc_tables(rng), 101325.0
    air_in, water_in = rng.uniform(283, 313), rng.uniform(316, 340)
    fraction = rng.uniform(0.2, 0.8) * iapws95_Psat(air_in) / pressure

    def excess_heat(t):
        saturated, fed = iapws95_Psat(t) / (pressure - iapws95_Psat(t)), fraction / (1 - fraction)
        return (29.1 + 33.6 * fed) * (air_in - t) - (saturated - fed) * (
            45060 - 42.5 * (t - 273.15)
        )

    span = water_in - brentq(excess_heat, 265, air_in)
    flow = log_uniform(rng, 1, 50)
    tables["gas"] = _gas(f"{flow} kg/s", air_in, pressure, {"air": 1 - fraction, "H2O": fraction})
    tables["liquid"] = {
        "flow": f"{flow * rng.uniform(0.5, 1.5)} kg/s",
        "temperature": f"{water_in} K",
    }
    tables["transfer"] = {"evaporation": True}
    _coefficient(rng, tables, "evaporation_coefficient")
    tables["duty"] = {"liquid_outlet_temperature": f"{water_in - rng.uniform(0.3, 0.55) * span} K"}
    return Duty(
        Case.from_dict(tables),
        lambda result: (water_in - result.liquid_outlet_temperature) / span,
        1.0,
    )


def quench(rng):
    """Hot, dry gas in a flood of water that does not evaporate."""
    tables, gas = _tbc_tables(rng), _pick(rng, ["air", "CO2", "Ar"])
    gas_in, water_in, flow = rng.uniform(400, 1073), rng.uniform(280, 310), log_uniform(rng, 1, 30)
    tables["gas"] = _gas(f"{flow} kg/s", gas_in, 1.05e5, {gas: 1.0})
    tables["liquid"] = {"flow": f"{flow * rng.uniform(5, 10)} kg/s", "temperature": f"{water_in} K"}
    wanted = gas_in - rng.uniform(0.6, 0.95) * (gas_in - water_in)
    tables["duty"] = {"gas_outlet_temperature": f"{wanted} K"}

    def transferred(result):
        return (gas_in - result.gas_outlet_temperature) / (gas_in - water_in)

    return Duty(Case.from_dict(tables), transferred, 1.0)


KINDS = {
    "gfs": (heat_exchanger, adsorber, heat_exchanger),
    "tbc": (absorber, stripper, cooling_tower, quench),
}


def draw(unit, seed):
    kinds = KINDS[unit]
    return kinds[seed % len(kinds)](np.random.default_rng([3, len(kinds), seed]))
