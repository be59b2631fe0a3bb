"""What passes between gas and liquid, and the equilibrium that it approaches."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from idaes.core import StateBlockData
from pyomo.environ import units

from ..core.equations import NON_NEGATIVE, SIGNED, Equations, Point, Rule, si
from ..core.interface import Contactor
from ..core.window import add_guard
from ..correlations.maths import GAS_CONSTANT, Value, positive
from ..errors import ImpossibleStateError, InputError
from ..properties import henry
from ..properties.adapter import UnitConfigError
from ..properties.liquor import LiquorPropertiesData
from ..properties.water import WATER, WaterPropertiesData

_EQUILIBRIA = ("equilibrium_slope", "henry_constant", "equilibrium", "rate")
_BOILING = (
    "The liquid would boil: {place} its vapour pressure is {value:.3g} times the gas pressure."
)


@dataclass(frozen=True)
class Stage:
    """What a `Solute`'s hooks see: three state blocks, and the static bed volume with units."""

    gas_in: StateBlockData
    gas_out: StateBlockData
    liquid: StateBlockData
    volume: Value


@dataclass(frozen=True)
class Solute:
    """How one component is absorbed or stripped. Values are in SI, and become fixed variables.

    Give at most one of `equilibrium_slope`, `henry_constant`, `equilibrium` and `rate`. With none,
    the solute follows the chemistry of `LiquorProperties`, or else its built-in Henry constant.
    Coefficients are per static bed volume, in 1/s; a film that has none gets the transfer model's.

    Attributes:
        equilibrium_slope: m in y = m x.
        henry_constant: H in p = H x, in Pa at 25 °C.
        henry_temperature_coefficient: B in H(T) = H exp(B (1/298.15 − 1/T)), in K.
            `WaterProperties` takes R B as the heat of solution, unless it is given one.
        equilibrium: a function of a `Stage` that returns the gas mole fraction in equilibrium
            with the liquid. It needs `overall_coefficient`.
        rate: a function of a `Stage` that returns the molar flow into the liquid, with units.
        overall_coefficient: K_G·a, on gas concentration; it stands for both films.
        gas_coefficient, liquid_coefficient: k_G·a and k_L·a.
        enhancement_factor: multiplies the liquid film's coefficient, for a reacting liquid.
    """

    equilibrium_slope: float | None = None
    henry_constant: float | None = None
    henry_temperature_coefficient: float | None = None
    equilibrium: Callable[[Stage], Value] | None = None
    rate: Callable[[Stage], Value] | None = None
    overall_coefficient: float | None = None
    gas_coefficient: float | None = None
    liquid_coefficient: float | None = None
    enhancement_factor: float | None = None


def formula_of(unit: Contactor, name: str) -> str | None:
    """Which reacting gas a component is, if the liquid is a liquor."""
    package = unit.phases["liquid"].params
    is_reacting = isinstance(package, LiquorPropertiesData) and name in package.reacting_list
    return package.formulas[name] if is_reacting else None


def has_equilibrium(solute: Solute) -> bool:
    return any(getattr(solute, key) is not None for key in _EQUILIBRIA)


def follows_chemistry(unit: Contactor, name: str) -> bool:
    """Whether the liquor's chemistry gives this component's equilibrium."""
    return formula_of(unit, name) is not None and not has_equilibrium(unit.config.solutes[name])


def check(unit: Contactor, name: str) -> None:
    """Refuse a component that a package lacks, and a `Solute` whose values do not go together."""
    for phase in unit.phases.values():
        phase.require_component(name, "transfer")
    if name not in unit.config.solutes:
        return
    solute, label = unit.config.solutes[name], f"{unit.name}: solutes[{name!r}]"
    if not isinstance(solute, Solute):
        raise UnitConfigError(f"{label} must be a Solute.")
    if unit.config.has_evaporation and name == unit.config.solvent:
        raise UnitConfigError(f"{label} is the solvent, which has_evaporation already transfers.")
    given = {key for key, value in vars(solute).items() if value is not None}
    films = given & {"gas_coefficient", "liquid_coefficient", "enhancement_factor"}
    equilibria = [key for key in _EQUILIBRIA if key in given]
    problems = {
        f"needs exactly one of {' and '.join(equilibria)}": len(equilibria) > 1,
        "takes its equilibrium from the liquor's chemistry. Leave yours out, or use plain water": (
            formula_of(unit, name)
            and given & {"equilibrium_slope", "henry_constant", "henry_temperature_coefficient"}
        ),
        "has a rate, which leaves no use for its other values": "rate" in given and len(given) > 1,
        "needs an overall_coefficient beside its own equilibrium": (
            "equilibrium" in given and "overall_coefficient" not in given
        ),
        f"has an overall_coefficient, which already includes {', '.join(sorted(films))}": (
            "overall_coefficient" in given and films
        ),
        "has a henry_temperature_coefficient but no henry_constant": (
            "henry_temperature_coefficient" in given and equilibria not in ([], ["henry_constant"])
        ),
    }
    for text, found in problems.items():
        if found:
            raise UnitConfigError(f"{label} {text}.")


def hook(unit: Contactor, function: Callable[[Stage], Value], name: str, si_unit: str) -> Rule:
    """The user's function of a `Stage`, as a rule that gives a plain number in `si_unit`."""

    def rule(p: Point) -> Value:
        volume = unit.area * unit.static_bed_height
        found = function(Stage(p.state("gas"), unit.gas_state[p.index], p.state("liquid"), volume))
        try:
            return units.convert(found, si(si_unit)) / si(si_unit)
        except Exception as error:
            wanted = f"a quantity in {si_unit}" if si_unit else "a mole fraction, with no units"
            raise UnitConfigError(
                f"{unit.name}: the hook of {name} must return {wanted}."
            ) from error

    return rule


def add_equilibrium(unit: Contactor, eq: Equations, name: str) -> None:
    """Add `equilibrium`: the gas mole fraction over the stage's liquid."""
    solute, doc = unit.config.solutes.get(name), "Gas mole fraction in equilibrium with the liquid"
    if solute is None:
        add_saturation(unit, eq, name)
        eq.express("equilibrium", lambda p: p.saturation, "", doc)
    elif solute.equilibrium is not None:
        eq.express("equilibrium", hook(unit, solute.equilibrium, name, ""), "", doc)
    else:
        if has_equilibrium(solute):
            _add_slope(unit, eq, solute, 1)
        else:
            _add_slope(unit, eq, _built_in(unit, name), unit.factor["equilibrium"])
        liquid = unit.phases["liquid"]
        eq.express(
            "equilibrium",
            lambda p: p.equilibrium_slope * liquid.mole_fraction(p.state("liquid"), name),
            "",
            doc,
        )


def add_saturation(unit: Contactor, eq: Equations, name: str) -> None:
    """Raoult's law for the solvent."""
    liquid = unit.phases["liquid"]
    saturation = eq.define(
        "saturation",
        lambda p: (
            liquid.mole_fraction(p.state("liquid"), name)
            * p.read("liquid", "saturation_pressure", name)
            / outlet_pressure(unit, p)
        ),
        "",
        "Mole fraction of solvent in saturated gas",
    )
    add_guard(eq, saturation, 1.0, 0.5, ImpossibleStateError, _BOILING, follows_diameter=False)


def taken_at_duty(unit: Contactor, name: str, t: float) -> float:
    """The mol/s of a solute that the active duties make the gas give up."""
    gas, feed = unit.phases["gas"], unit.inlet_state("gas", t)
    fed, taken = gas.molar_flow(feed, name)(), [0.0]
    if (duty := unit.limits[f"removal.{name}"]).active:
        taken.append(duty.bound.value * fed)
    if (duty := unit.limits[f"outlet.{name}"]).active:
        taken.append((fed - duty.bound.value * gas.molar_flow(feed)()) / (1 - duty.bound.value))
    return max(taken)


def heats_from_henry(unit: Contactor) -> dict[str, float]:
    """By van 't Hoff, each heat of solution that a temperature coefficient implies, in J/mol."""
    return {
        name: GAS_CONSTANT * unit.transfer[name].henry_temperature_coefficient.value
        for name in unit.config.solutes
        if unit.transfer[name].component("henry_constant") is not None
    }


def pass_on_heats(unit: Contactor) -> None:
    """Give `WaterProperties` the heats that it lacks, so that all its streams share them."""
    package = unit.phases["liquid"].params
    if not isinstance(package, WaterPropertiesData):
        return
    for name, heat in heats_from_henry(unit).items():
        variable = package.heat_of_solution[name]
        is_given = name in (package.config.heat_of_solution or ())
        if not is_given and variable.fixed and variable.value == unit.heats_passed.get(name, 0.0):
            variable.set_value(heat)
            unit.heats_passed[name] = heat


def _built_in(unit: Contactor, name: str) -> Solute:
    """The solute with the tables' Henry constant, and their temperature coefficient if need be."""
    solute, liquid = unit.config.solutes[name], unit.phases["liquid"]
    label = f"{unit.name}: solutes[{name!r}] has no equilibrium."
    if unit.config.solvent != WATER or WATER not in liquid.components or name == WATER:
        raise UnitConfigError(f"{label} The built-in ones hold for a solute in H2O; give one.")
    if isinstance(liquid.params, WaterPropertiesData) and name in liquid.params.users_own:
        raise UnitConfigError(f"{label} It is a component of your own, so give henry_constant.")
    try:
        found = henry.built_in(name)
    except InputError as error:
        raise UnitConfigError(f"{label} {error}") from None
    slope = solute.henry_temperature_coefficient
    if slope is None and (slope := found.temperature_coefficient) is None:
        raise UnitConfigError(
            f"{label} The tables have a Henry constant for {name}, {found.constant:.3g} Pa at "
            "25 °C, but not how it changes with temperature. Give henry_temperature_coefficient."
        )
    return replace(solute, henry_constant=found.constant, henry_temperature_coefficient=slope)


def _add_slope(unit: Contactor, eq: Equations, solute: Solute, factor: Value) -> None:
    if solute.equilibrium_slope is not None:
        eq.parameter("equilibrium_slope", solute.equilibrium_slope, "", "y over x", NON_NEGATIVE)
        return
    eq.parameter("henry_constant", solute.henry_constant, "Pa", "p over x at 25 °C")
    slope = solute.henry_temperature_coefficient or 0.0
    eq.parameter("henry_temperature_coefficient", slope, "K", "-d ln H / d(1/T)", SIGNED)

    def over_pressure(p: Point) -> Value:
        kelvin = positive(p.read("liquid", "temperature"))
        constant = henry.at_temperature(
            factor * p.henry_constant, p.henry_temperature_coefficient, kelvin
        )
        return constant / outlet_pressure(unit, p)

    eq.define("equilibrium_slope", over_pressure, "", "y over x")


def outlet_pressure(unit: Contactor, p: Point) -> Value:
    """Where the gas leaves the stage, which is where it is nearest to equilibrium."""
    return positive(unit.phases["gas"].get(unit.gas_state[p.index], "pressure"))
