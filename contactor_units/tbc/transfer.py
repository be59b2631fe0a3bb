"""Transfer of solutes, solvent and heat on the stages."""

from pyomo.core.base.block import BlockData
from pyomo.environ import Block

from ..core.equations import Equations
from ..core.interface import Contactor
from ..correlations.maths import positive
from . import solutes
from .film_theory import Passage, add_points
from .films import Films
from .reacting_film import ReactingFilms, add_back_pressure, comes_along, is_enhanced


def add_transfer(unit: Contactor, eq: Equations, top: Equations) -> dict[str, Equations]:
    """Add each component's `rate` into the liquid, and the heat that the gas exchanges with it.

    An equilibrium gives the driving force, and a gas and a liquid film the resistance. Film theory
    then follows the gas up through each bed. Returns the equations of each component.
    """
    config = unit.config
    names = [*config.solutes, *([config.solvent] if config.has_evaporation else [])]
    for name in names:
        solutes.check(unit, name)
    if any(not solutes.has_equilibrium(solute) for solute in config.solutes.values()):
        unit.factor.index_set().add("equilibrium")  # on the built-in back-pressures
        unit.factor["equilibrium"].fix(1.0)
    _add_gas(unit, eq, top)
    unit.transfer = Block(names, doc="Transfer of each component into the liquid")
    films = Films(unit, eq, top)
    for name in names:
        _add_component(unit, films, name)
    films.add_shares()
    heat = films.of_heat()
    add_points(unit)
    reacting = ReactingFilms(unit, eq, films.parts)
    Passage(films, heat).build()
    reacting.close()
    unit.heats_passed = {}
    solutes.pass_on_heats(unit)
    eq.declared.assumptions.append("On a stage the gas is in plug flow and the liquid is mixed.")
    if not config.has_evaporation:
        _add_idle_solvent(unit, eq)
    return films.parts


def diffusing(unit: Contactor) -> dict[str, BlockData]:
    """The blocks of the components that cross a film: all but those with the user's own rate."""
    return {j: part for j, part in unit.transfer.items() if part.component("gas_film") is not None}


def count_transfer_units(unit: Contactor, t: float) -> list[float]:
    """Of the solvent and the solutes that the column is built for, or else of heat."""
    counted = [
        part.transfer_units
        for name, part in diffusing(unit).items()
        if name == unit.config.solvent or not comes_along(unit, name)
    ]
    return [unit.config.stages * units[t, 1]() for units in counted or [unit.heat_transfer_units]]


def _add_gas(unit: Contactor, eq: Equations, top: Equations) -> None:
    gas = unit.phases["gas"]
    eq.express("moles_entering", lambda p: positive(gas.molar_flow(p.state("gas"))), "", "In mol/s")
    for part in (eq, top):
        part.define(
            "heat_capacity_gas", lambda p: p.read("gas", "heat_capacity"), "J/kg/K", "Heat capacity"
        )
        part.define(
            "cp_molar",
            lambda p: p.heat_capacity_gas * p.read("gas", "molar_mass"),
            "J/mol/K",
            "Molar heat capacity of the gas",
        )


def _add_component(unit: Contactor, films: Films, name: str) -> None:
    """Its equilibrium and its film, unless the user's own function gives its rate."""
    eq, solute = films.parts[name], unit.config.solutes.get(name)
    if solute is not None and solute.rate is not None:
        rate = solutes.hook(unit, solute.rate, name, "mol/s")
        eq.express("rate", lambda p: p.homotopy * rate(p), "mol/s", "Into the liquid")
        return
    if solutes.follows_chemistry(unit, name):
        add_back_pressure(unit, eq, name)
    else:
        solutes.add_equilibrium(unit, eq, name)
    films.add_component(name, is_stepwise=is_enhanced(unit, name))


def _add_idle_solvent(unit: Contactor, eq: Equations) -> None:
    """With evaporation off, the liquid must still not boil."""
    solvent, liquid = unit.config.solvent, unit.phases["liquid"]
    if solvent not in unit.config.solutes:
        eq.declared.assumptions.append("The liquid neither evaporates nor condenses.")
    if solvent in liquid.components and liquid.has("saturation_pressure", solvent):
        solutes.add_saturation(unit, eq, solvent)
