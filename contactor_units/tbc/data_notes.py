"""What a result says of its solutes' data: where each value comes from, and which are assumed."""

import math
from collections.abc import Iterator

from ..core.interface import Contactor, Summary
from ..properties import henry
from ..properties.compounds import usual_name
from ..properties.ideal_gas import IdealGasPropertiesData
from ..properties.water import WaterPropertiesData
from .solutes import formula_of, has_equilibrium

_DISAGREEING = 2.0  # the ratio between two tables that is worth a warning; an assumption


def add_sources(unit: Contactor, t: float, summary: Summary) -> None:
    """Say where each solute's Henry constant and diffusivities come from, and what is in doubt."""
    for name, solute in unit.config.solutes.items():
        if not has_equilibrium(solute) and not formula_of(unit, name):
            summary.assumptions.append(_henry_source(unit, name))
            summary.warnings += _henry_doubts(unit, name)
        if name in unit.modelled_films:
            _add_diffusivities(unit, t, name, summary)
        summary.warnings += _second_liquid(unit, t, name)


def _henry_source(unit: Contactor, name: str) -> str:
    found, block = henry.built_in(name), unit.transfer[name]
    constant, slope = block.henry_constant.value, block.henry_temperature_coefficient.value
    origins = [
        f"from {found.source}" if used == listed else "as given"
        for used, listed in ((constant, found.constant), (slope, found.temperature_coefficient))
    ]
    first = "" if origins[0] == origins[1] else f", {origins[0]}"
    return (
        f"The Henry constant of {name} is {constant / 1e5:.3g} bar at 25 °C{first}, and its "
        f"temperature coefficient is {slope:.0f} K, {origins[1]}. It holds for the molecule in "
        "pure water, with no reaction."
    )


def _henry_doubts(unit: Contactor, name: str) -> Iterator[str]:
    found = henry.built_in(name)
    if usual_name(name) in ("SO2", "NH3", "H2S"):
        yield (
            f"{name} forms ions in water, which its Henry constant leaves out. Use "
            "LiquorProperties, which knows the pH."
        )
    if found.rival and abs(math.log(found.rival / found.constant)) > math.log(_DISAGREEING):
        yield (
            f"The published Henry constants of {name} scatter: the mean of those that come with a "
            f"temperature coefficient is {found.constant / 1e5:.3g} bar, which is used, and the "
            f"mean of a wider set is {found.rival / 1e5:.3g} bar. Give a measured henry_constant "
            "if you can."
        )


def _add_diffusivities(unit: Contactor, t: float, name: str, summary: Summary) -> None:
    """Of the films that the transfer model gives, where the package is one of ours."""
    gas, liquid = unit.phases["gas"], unit.phases["liquid"]
    solute, sources = unit.config.solutes[name], {}
    if solute.gas_coefficient is None and isinstance(gas.params, IdealGasPropertiesData):
        sources[gas] = gas.params.gases[name].sources["diffusivity"]
    if solute.liquid_coefficient is None and isinstance(liquid.params, WaterPropertiesData):
        sources[liquid] = liquid.params.diffusivity_source(name)
    for phase, source in sources.items():
        state = unit.gas_entering(t, 1) if phase is gas else unit.outlet_state("liquid", t)
        found = phase.get(state, "diffusivity", name)()
        text = f"The diffusivity of {name} in the {phase.role} is {found:.2g} m²/s on stage 1, "
        if source.is_assumed:
            summary.warnings.append(f"{text}assumed {source.text}. Give it if you can.")
        else:
            summary.assumptions.append(f"{text}{source.text}.")


def _second_liquid(unit: Contactor, t: float, name: str) -> Iterator[str]:
    """A solution whose back-pressure passes that of the pure liquid is past its solubility."""
    block, package = unit.transfer[name], unit.phases["gas"].params
    if block.component("henry_constant") is None or not isinstance(package, IdealGasPropertiesData):
        return
    if (pure := package.substances[name]) is None or not pure.condenses:
        return
    liquid, feed = unit.phases["liquid"], unit.inlet_state("liquid", t)
    kelvin = liquid.get(feed, "temperature")()
    constant = henry.at_temperature(
        block.henry_constant.value, block.henry_temperature_coefficient.value, kelvin
    )
    pressure = constant * liquid.mole_fraction(feed, name)()
    if (excess := pressure / float(pure.saturation_pressure(kelvin))) > 1:
        yield (
            f"The liquid feed holds about {excess:.2g} times the {name} that water can dissolve. "
            "The rest would be a second phase, which the model leaves out."
        )
