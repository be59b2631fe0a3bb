"""What a result says of a liquor: its pH, the reagent that it uses, and what the model leaves out.

The thresholds are assumptions. None changes a result.
"""

from collections.abc import Iterator
from typing import NamedTuple

from idaes.core import StateBlockData
from pyomo.environ import value

from ..core.interface import Contactor, Summary
from ..properties.chemistry import REACTING, REAGENTS, reagent_molar_mass
from ..properties.liquor import LiquorPropertiesData
from ..properties.substances import substance
from .reacting_film import SLOW, comes_along, is_enhanced
from .solutes import formula_of, taken_at_duty

_SEAWATER_STRENGTH = 0.72  # mol/kg
_CHECKED = (283.15, 343.15)  # K
_FAST_CARBONATION = 11.5  # the pH from which hydroxide reacts with CO2 within the film
_CALCIUM_CARBONATE = 50.04e-3  # kg per equivalent
# Past this pH the liquor no longer binds the gas, and merely dissolves it.
_END_POINTS = {"SO2": 4.5, "HCl": 4.5, "H2S": 8.0, "CO2": 8.0, "NH3": 7.5}


class Reagent(NamedTuple):
    """What the feed brings. `sign` is +1 for an alkali and −1 for an acid."""

    name: str
    sign: int
    equivalents: float  # mol/s
    mass: float  # kg per equivalent


def add_liquor(unit: Contactor, t: float, summary: Summary) -> None:
    """Add the pH and the use of reagent, with their warnings, if the liquid is a liquor."""
    package = unit.phases["liquid"].params
    if not isinstance(package, LiquorPropertiesData):
        return
    feed = unit.inlet_state("liquid", t)
    stages = [unit.liquid_state[t, stage] for stage in unit.places]
    summary.profile["liquid_ph"] = ph = [value(state.pH) for state in stages]
    summary.values |= {"liquid_inlet_ph": value(feed.pH), "liquid_outlet_ph": ph[0]}
    summary.values["reagent_use"] = {}
    if reagent := reagent_in(feed):
        used = _neutralized(feed, stages[0], reagent)
        summary.values["reagent_use"][reagent.name] = used * reagent.mass
        summary.values["reagent_utilization"] = used / reagent.equivalents
        summary.warnings += _spent(unit, t, reagent, ph)
    summary.warnings += [*_beyond_checks([feed, *stages]), *_left_out(unit, summary, stages)]
    summary.assumptions += _assumptions(unit)


def reagent_in(feed: StateBlockData) -> Reagent | None:
    """The feed's net alkali or acid. Several alkalis count as the first of them."""
    net = _flow(feed, "NaOH") - 2 * _flow(feed, "H2SO4")
    if abs(net) < 1e-12 * value(feed.flow_mol):
        return None
    if net < 0:
        return Reagent("H2SO4", -1, -net, reagent_molar_mass("H2SO4") / 2)
    for name in feed.params.reagents:
        if count := REAGENTS[name].get("NaOH"):
            return Reagent(name, 1, net, reagent_molar_mass(name) / count)
    if feed.params.config.water != "pure" and _flow(feed, "CO2") > 0:
        return Reagent("alkalinity", 1, net, _CALCIUM_CARBONATE)
    return Reagent("NaOH", 1, net, reagent_molar_mass("NaOH"))


def reagent_needed(unit: Contactor) -> list[str]:
    """Where a duty takes more than the reagent can bind, a sentence that says so."""
    remarks = []
    for name in unit.config.solutes:
        formula = formula_of(unit, name)
        if formula in (None, "HCl"):  # water alone takes up HCl
            continue
        for t in unit.flowsheet().time:
            taken = taken_at_duty(unit, name, t)
            reagent = reagent_in(unit.inlet_state("liquid", t))
            brought = reagent.equivalents if reagent and reagent.sign == _sign(formula) else 0.0
            if taken > brought:
                remarks.append(
                    f"At this duty the liquor would take up {taken:.3g} mol/s of {name}, but it "
                    f"brings {'alkali' if _sign(formula) > 0 else 'acid'} for only {brought:.3g} "
                    "mol/s: use more reagent or more liquid."
                )
    return list(dict.fromkeys(remarks))


def _sign(formula: str | None) -> int:
    """That of the reagent which binds the gas."""
    return -1 if formula == "NH3" else 1


def _flow(state: StateBlockData, formula: str) -> float:
    name = state.params.named.get(formula)
    return value(state.flow_mol * state.mole_frac_comp[name]) if name else 0.0


def _neutralized(feed: StateBlockData, outlet: StateBlockData, reagent: Reagent) -> float:
    """The equivalents that the gases taken up neutralize, in the forms in which they leave."""
    species, used = outlet.solution(), 0.0
    for gas in (j for j in REACTING if j in outlet.params.named and _sign(j) == reagent.sign):
        protons = 1.0 if gas == "HCl" else value(species.mean(gas, lambda s: abs(s.protons)))
        used += protons * max(_flow(outlet, gas) - _flow(feed, gas), 0.0)
    return min(used, reagent.equivalents)


def _spent(unit: Contactor, t: float, reagent: Reagent, ph: list[float]) -> Iterator[str]:
    feed, outlet = unit.inlet_state("liquid", t), unit.outlet_state("liquid", t)
    taken = {
        formula: name
        for name in unit.config.solutes
        if (formula := formula_of(unit, name)) and _sign(formula) == reagent.sign
        if not comes_along(unit, name)
        if _flow(outlet, formula) - _flow(feed, formula) > 1e-9 * reagent.equivalents
    }
    for end_point in sorted({_END_POINTS[formula] for formula in taken}):
        past = [k for k, here in enumerate(ph) if reagent.sign * (here - end_point) < 0]
        if not past or reagent.sign * (value(feed.pH) - end_point) < 0:
            continue
        names = [name for formula, name in taken.items() if _END_POINTS[formula] == end_point]
        gas = unit.inlet_state("gas", t)
        brought = sum(unit.phases["gas"].molar_flow(gas, name)() for name in names)
        below = " and below" if past[-1] else ""
        yield (
            f"The {reagent.name} is spent on stage {past[-1] + 1}{below}, counted from the bottom: "
            f"the pH goes from {value(feed.pH):.1f} in the feed to {ph[past[-1]]:.1f} there, past "
            f"{end_point:g}, so that the liquor no longer binds {' or '.join(names)}. The gas "
            f"brings {brought:.3g} mol/s, and the liquor has reagent for at most "
            f"{reagent.equivalents:.3g} mol/s."
        )


def _beyond_checks(states: list[StateBlockData]) -> Iterator[str]:
    if (strength := max(value(state.ionic_strength) for state in states)) > _SEAWATER_STRENGTH:
        yield (
            f"The liquor's ionic strength reaches {strength:.3g} mol/kg. Its chemistry is checked "
            f"only up to seawater's {_SEAWATER_STRENGTH:g}, so its pH and back-pressures may be "
            "well off, and so may its density and viscosity, which are taken as water's."
        )
    kelvins = [state.temperature.value for state in states]
    if min(kelvins) < _CHECKED[0] - 0.01 or max(kelvins) > _CHECKED[1] + 0.01:
        yield (
            f"The liquor spans {min(kelvins) - 273.15:.0f} to {max(kelvins) - 273.15:.0f} °C. Its "
            "chemistry is checked from 10 to 70 °C, and its constants are fitted from 0 to 100 °C."
        )


def _left_out(unit: Contactor, summary: Summary, stages: list[StateBlockData]) -> Iterator[str]:
    package, gas = stages[0].params, summary.streams["gas_inlet"]["fractions"]
    highest = max(summary.values["liquid_inlet_ph"], *summary.profile["liquid_ph"])
    absorbed = {formula_of(unit, name) for name in unit.config.solutes if gas[name] > 1e-9}
    for name in (j for j, fraction in gas.items() if fraction > 1e-9 and j not in unit.transferred):
        formula = known.names[0] if (known := substance(name)) else None
        if formula in REACTING and (formula != SLOW or highest > _END_POINTS[SLOW]):
            yield (
                f"The gas holds {name}, which would react with this liquor but is not a solute. "
                "Make it one, or else the pH and the use of reagent are wrong."
            )
    if SLOW in absorbed and max(summary.profile["liquid_ph"]) > _FAST_CARBONATION:
        yield (
            f"Above a pH of {_FAST_CARBONATION:g}, hydroxide takes up CO2 faster than the model's "
            "plain liquid film does, so that more reagent would be used. Give CO2 an "
            "enhancement_factor, or keep the pH lower."
        )
    for k, state in enumerate(stages):
        pressures = {j: value(state.back_pressure[j]) for j in package.reacting_list}
        if sum(pressures.values()) > 1.05 * state.pressure.value:
            most = max(pressures, key=pressures.__getitem__)
            yield (
                f"On stage {k + 1} the liquor holds more {most} than the column's pressure can "
                "keep dissolved. It would bubble out, which the model leaves out."
            )
            break
    if inert := [j for j in package.solute_list if j not in package.formulas]:
        yield (
            f"The chemistry takes {' and '.join(inert)} as neither acid, base nor salt, so that "
            "it only dissolves and no reagent binds it. If it does react, as chlorine, phenol or "
            "an amine would, its uptake, the pH and the use of reagent are wrong."
        )
    if {"NH3", "HCl"} <= absorbed:
        yield (
            "NH3 and HCl in one gas form a fume of ammonium chloride, which passes a scrubber far "
            "more easily than either gas. The model leaves that out."
        )


def _assumptions(unit: Contactor) -> Iterator[str]:
    yield (
        "The liquor is at chemical equilibrium, with the constants and heats of the Thermoddem "
        "database. Nothing in it oxidizes or precipitates, and it has the density and viscosity "
        "of water."
    )
    if unit.phases["liquid"].params.config.water == "sea":
        yield "Sea salt counts as sodium chloride and sulfate, with no magnesium or calcium."
    if enhanced := [name for name in unit.config.solutes if is_enhanced(unit, name)]:
        yield (
            f"In the liquid film, the reactions of {' and '.join(enhanced)} are instantaneous, and "
            "the ions diffuse as fast as the dissolved gas."
        )
    if any(formula_of(unit, name) == SLOW for name in unit.config.solutes):
        yield "CO2 reacts in the bulk of the liquor, but too slowly to speed up its liquid film."
