"""Warnings about a solved turbulent bed: what nobody would build, and what the model leaves out.

Every threshold here is an assumption. None changes a result.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from ..core.interface import Contactor, Summary
from ..core.summary import Reader
from ..correlations.maths import Value
from ..properties import forms, water_data
from ..properties.air import CARBON_DIOXIDE, MAIN_GASES
from ..properties.liquor import LiquorPropertiesData
from ..properties.water import WATER, WaterPropertiesData
from .solutes import heats_from_henry, taken_at_duty
from .stage_height import CLEARANCE

_STAGE_LOSS = 1e3  # Pa
_MOST_STAGES = 10
_SLENDERNESS = 30.0  # overall height over diameter
_LEAST_IRRIGATION = 1.0  # kg/(m² s)
_SOFTENING = 393.15  # K, of plastic spheres
_DILUTE = 0.02  # mole fraction of all solutes
_NOTABLE_WARMING = 2.0  # K
_NOTABLE_SWELLING = 0.05
_USUAL_HEAT_OF_SOLUTION = 30e3  # J/mol
_WATER_HEAT_CAPACITY = 4180.0  # J/(kg K)
_FREEZING = 273.15  # K


def cautions(read: Reader, summary: Summary) -> list[str]:
    """The warnings on how the column is built, and on what its water and its air would do."""
    checks = (_construction, _evaporation, _fog, _liquor, _heats_of_solution, _air)
    return [text for check in checks for text in check(read, summary)]


def _construction(read: Reader, summary: Summary) -> Iterator[str]:
    values, here = summary.values, read.here
    if values["flooding_mechanism"] == "grid":
        yield from read.assumptions_of("flooding")
    if read.along("expansion").min() < 1.01:
        yield "The gas holdup model leaves the bed at its static height on some stage."
    loss = -np.diff([summary.streams["gas_inlet"]["pressure"], *summary.profile["pressure"]]).min()
    if loss > _STAGE_LOSS:
        yield (
            f"A stage has a pressure drop of {loss / 1e3:.3g} kPa, and more than about "
            f"{_STAGE_LOSS / 1e3:g} kPa a stage is seldom built. Use more stages with shallower "
            "beds, lighter spheres or less liquid."
        )
    if (room := spheres_of_room(summary)) < 0.99 * CLEARANCE:
        yield (
            f"A stage leaves room for only {room:.1f} spheres above its bed, so they would strike "
            f"the next grid. Leave room for at least {CLEARANCE:g}."
        )
    if values["stages"] > _MOST_STAGES:
        yield f"{values['stages']} stages are more than are usually built in one column."
    slenderness, is_rig = values["overall_height"] / values["diameter"], values["diameter"] <= 0.3
    if slenderness > _SLENDERNESS and not is_rig:  # a rig hangs in a frame
        yield f"The column is {slenderness:.0f} diameters high, which is too slender to stand free."
    if (flux := read.along("liquid_flux").min()) < _LEAST_IRRIGATION:
        yield (
            f"A liquid flux of {flux:.2g} kg/(m² s) is too little to keep the spheres wet. Give "
            f"at least {_LEAST_IRRIGATION:g}, by recirculating the liquid if need be."
        )
    hot, is_plastic = summary.streams["gas_inlet"]["temperature"], here["sphere_density"] < 1e3
    if hot > _SOFTENING and is_plastic:
        yield (
            f"The gas enters at {hot - 273.15:.0f} °C. Plastic spheres would soften if the liquid "
            "failed, so quench the gas first or choose spheres that stand it."
        )


def spheres_of_room(summary: Summary) -> float:
    free = summary.values["headroom"] * summary.values["stage_height"]
    return float(free / summary.conditions["sphere_diameter"])


def _vapour_pressure(kelvin: Value) -> Value:
    return forms.log_polynomial(water_data.VAPOUR_PRESSURE, np.minimum(kelvin, 600.0))


def _evaporation(read: Reader, summary: Summary) -> Iterator[str]:
    config = read.unit.config
    if config.has_evaporation or config.solvent in config.solutes:
        return
    gas_in, liquid_in = (summary.streams[f"{r}_inlet"]["temperature"] for r in ("gas", "liquid"))
    warming, swelling = _if_saturated(read, summary) if _is_water(read) else (0.0, 0.0)
    if abs(warming) > _NOTABLE_WARMING or abs(swelling) > _NOTABLE_SWELLING:
        yield (
            f"Water would {'evaporate' if swelling > 0 else 'condense'}, but evaporation is "
            "switched off. With the gas saturated, the streams would leave about "
            f"{abs(warming):.1f} K {'warmer' if warming > 0 else 'colder'} and the gas flow would "
            f"change by {swelling:+.0%}. Switch it on."
        )
    elif abs(gas_in - liquid_in) > 10:
        yield (
            f"The feeds differ by {abs(gas_in - liquid_in):.0f} K but evaporation is switched off, "
            "so the outlet temperatures leave out its latent heat."
        )


def _is_water(read: Reader) -> bool:
    return read.unit.config.solvent == WATER and WATER in read.unit.phases["liquid"].components


def _if_saturated(read: Reader, summary: Summary) -> tuple[float, float]:
    """How the outlets' mean temperature and the gas flow change if they come to equilibrium."""
    gas, state = read.unit.phases["gas"], read.unit.outlet_state("gas", read.t)
    moles = gas.molar_flow(state)()
    water = gas.molar_flow(state, WATER)() if WATER in gas.components else 0.0
    outlets = [summary.streams[f"{role}_outlet"] for role in ("gas", "liquid")]
    capacities = moles * read.here["cp_molar"], outlets[1]["mass_flow"] * _WATER_HEAT_CAPACITY
    mixed = float(np.average([outlet["temperature"] for outlet in outlets], weights=capacities))

    def evaporated(kelvin: float) -> float:
        saturated = min(_vapour_pressure(kelvin) / outlets[0]["pressure"], 1 - 1e-9)
        taken = (moles - water) * saturated / (1 - saturated) - water
        return float(min(taken, outlets[1]["mass_flow"] / 0.018))

    def surplus(kelvin: float) -> float:
        latent = water_data.HEAT_OF_CONDENSATION * evaporated(kelvin)
        return float(sum(capacities) * (mixed - kelvin) - latent)

    kelvin = brentq(surplus, 0.5 * mixed, mixed + 2000)
    return kelvin - mixed, evaporated(kelvin) / moles


def _fog(read: Reader, summary: Summary) -> Iterator[str]:
    unit = read.unit
    if not (unit.config.has_evaporation and _is_water(read) and unit.phases["gas"].is_molar):
        return
    fraction, pressure, temperature = (
        np.array(summary.profile[key])
        for key in ("gas_fraction.H2O", "pressure", "gas_temperature")
    )
    if (wetness := (fraction * pressure / _vapour_pressure(temperature)).max()) > 1.05:
        yield (
            f"The gas reaches {wetness:.3g} times its saturation pressure of water, so it is "
            "below its dew point. Fog would form, which the model leaves out, and the gas would "
            "leave warmer and less humid."
        )


def _liquor(read: Reader, summary: Summary) -> Iterator[str]:
    unit, liquid = read.unit, read.unit.phases["liquid"]
    feed = summary.streams["liquid_inlet"]
    coldest = min(feed["temperature"], *summary.profile["liquid_temperature"])
    if _is_water(read) and coldest < _FREEZING - 1e-6:
        yield (
            f"The liquid reaches {coldest - 273.15:.1f} °C, where water would freeze. The model "
            "knows no ice, and ice would block the grids."
        )
    if isinstance(liquid.params, LiquorPropertiesData):  # its ionic strength speaks for the rest
        dissolved = list(unit.config.solutes)
    elif isinstance(liquid.params, WaterPropertiesData):
        dissolved = [j for j in liquid.components if j != WATER]
    else:  # the package may know a strong liquor, but a straight equilibrium line does not
        solutes = unit.config.solutes.items()
        dissolved = [j for j, s in solutes if s.equilibrium is None and s.rate is None]
    states = [
        unit.inlet_state("liquid", read.t),
        *(unit.liquid_state[read.t, k] for k in unit.places),
    ]
    share = max(sum(liquid.mole_fraction(state, j)() for j in dissolved) for state in states)
    if share > _DILUTE:
        yield (
            f"The liquor holds up to {100 * share:.3g} mol % of {' and '.join(dissolved)}, so it "
            f"is not dilute. Its properties and a linear equilibrium hold to about "
            f"{100 * _DILUTE:g} mol %. Use more liquid, or data for a strong liquor."
        )


def strong_liquor_needed(unit: Contactor) -> list[str]:
    """Sentences for a duty that alone would take the liquor far from dilute."""
    liquid = unit.phases["liquid"]
    if not isinstance(liquid.params, WaterPropertiesData):
        return []
    remarks = []
    for name in unit.config.solutes:
        ratios = (
            taken_at_duty(unit, name, t) / liquid.molar_flow(unit.inlet_state("liquid", t))()
            for t in unit.flowsheet().time
        )
        if (share := max(ratio / (1 + ratio) for ratio in ratios)) > _DILUTE:
            remarks.append(
                f"At this duty the liquor would hold {100 * share:.3g} mol % of {name}, which "
                "is not dilute: use more liquid."
            )
    return remarks


def _heats_of_solution(read: Reader, summary: Summary) -> Iterator[str]:
    unit, package = read.unit, read.unit.phases["liquid"].params
    if not isinstance(package, WaterPropertiesData):
        held = read.latent_heats()
        for name, heat in heats_from_henry(unit).items():
            if name in held and abs(held[name] - heat) > 0.5 * abs(heat) > 0:
                yield (
                    f"The Henry constant of {name} implies a heat of solution of {heat / 1e3:.3g} "
                    f"kJ/mol, but the property packages hold {held[name] / 1e3:.3g}, which is used."
                )
        return
    feed, left = (summary.streams[f"liquid_{end}"] for end in ("inlet", "outlet"))
    for name in unit.config.solutes:
        is_given = name in (package.config.heat_of_solution or ())
        if name == WATER or is_given or package.heat_of_solution[name].value:
            continue
        heat = _USUAL_HEAT_OF_SOLUTION * abs(left["flows"][name] - feed["flows"][name])
        if (warming := heat / (left["mass_flow"] * _WATER_HEAT_CAPACITY)) > _NOTABLE_WARMING:
            yield (
                f"The heat of solution of {name} is taken as zero. A usual "
                f"{_USUAL_HEAT_OF_SOLUTION / 1e3:g} kJ/mol would change the liquid's temperature "
                f"by {warming:.0f} K. Give heat_of_solution or henry_temperature_coefficient."
            )


def _air(read: Reader, summary: Summary) -> Iterator[str]:
    feed, solutes = summary.streams["gas_inlet"]["fractions"], read.unit.config.solutes
    if not feed.get("air"):
        return
    for name in MAIN_GASES.keys() & solutes.keys():
        yield (
            f"The air is taken to hold {100 * MAIN_GASES[name]:.3g} % of {name}. The gas's own "
            f"{name} counts what it holds beyond that, and can be negative. To avoid this, list "
            "N2, O2 and Ar in place of air."
        )
    left = summary.streams["gas_outlet"]["fractions"]
    if "CO2" in solutes and not feed["CO2"] and left["CO2"] < 20 * CARBON_DIOXIDE:
        yield (
            f"The air is taken to hold no CO2, but outdoor air holds about "
            f"{CARBON_DIOXIDE * 1e6:.0f} ppm, which would matter here. Add it to the gas feed."
        )
