"""Film coefficients per static bed volume: given, scaled from a reference, or a model's."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..core.equations import NON_NEGATIVE, POSITIVE, SIGNED, Equations, Point, Rule
from ..core.interface import Contactor
from ..correlations.maths import Value, positive, power, smooth_max
from .film_model import FilmModel
from .solutes import Solute

# Film theory has no finite flux from a boiling liquid, unless the liquid resists a little.
_MOST_GAS_SHARE = 0.999


@dataclass(frozen=True)
class Film:
    """The gas film of one component, or of heat, on a stage.

    Attributes:
        at_grid: its coefficient in the gas that enters.
        change: its coefficient in the gas that leaves, over that.
        flux_exponent: how it follows the gas flow in between.
        has_liquid_film: the rest of the resistance is a film of its own, which does not change
            along the stage. Otherwise it is part of a given overall coefficient.
        is_stepwise: its share of the resistance and its equilibrium change from step to step.
    """

    at_grid: Rule
    change: Rule
    flux_exponent: Rule
    has_liquid_film: bool = False
    is_stepwise: bool = False

    def share(self, p: Point) -> Value:
        """The gas film's share of the resistance, at a point of a stage."""
        return p.step_share if self.is_stepwise else p.gas_share

    def equilibrium(self, p: Point) -> Value:
        return p.step_equilibrium if self.is_stepwise else p.equilibrium


class Films:
    """Builds the films, and notes on the unit whose are given and whose are modelled.

    Attributes:
        parts: the equations of each component that is transferred.
        of: the film of each of them, unless the user's own function gives its rate.
    """

    def __init__(self, unit: Contactor, eq: Equations, top: Equations) -> None:
        self.unit, self.eq, self.top = unit, eq, top
        self.parts = {name: eq.inside(block) for name, block in unit.transfer.items()}
        self.of: dict[str, Film] = {}
        self.source = FilmModel(unit, eq)
        unit.has_given_film, unit.modelled_films = False, []

    def leaving(self, p: Point) -> Point:
        """The point that holds the gas which leaves the stage of `p`."""
        t, stage = p.index
        return self.top.at(t) if stage == self.unit.config.stages else self.eq.at(t, stage + 1)

    def add_component(self, name: str, is_stepwise: bool) -> None:
        """The solvent has a gas film alone, and a solute two films or an overall coefficient."""
        eq, solute = self.parts[name], self.unit.config.solutes.get(name)
        if solute is None:
            given = self.unit.config.evaporation_coefficient
            self.of[name] = self._gas_film(eq, name, "overall_coefficient", given)
        elif solute.overall_coefficient is None:
            self.of[name] = self._in_series(eq, name, solute, is_stepwise)
        else:
            self.of[name] = self._overall(eq, name, solute)

    def of_heat(self) -> Film:
        """In W/(m³ K): given, or by analogy with the solvent's given film, or with the model's."""
        eq, config = self.eq, self.unit.config
        name, doc = "heat_transfer_coefficient", "Gas-liquid heat transfer per static bed volume"
        if config.heat_transfer_coefficient is not None:
            eq.parameter(name, config.heat_transfer_coefficient, "W/m**3/K", doc, NON_NEGATIVE)
            self.unit.has_given_film = True
            return self._scaled(lambda p: p.heat_transfer_coefficient)
        if config.solvent in self.of and config.evaporation_coefficient is not None:
            film = self._like_solvent()
        else:
            film = self._like_model()
        eq.define(name, lambda p: film.at_grid(p) * _capacity(p), "W/m**3/K", doc, NON_NEGATIVE)
        return Film(
            lambda p: p.heat_transfer_coefficient,
            lambda p: film.change(p) * _capacity(self.leaving(p)) / _capacity(p),
            film.flux_exponent,
        )

    def add_shares(self) -> None:
        """Add each component's `gas_film`, and `gas_share`: that film's part of the resistance.

        Only the gas film feels Stefan flow. An overall coefficient stands for it alone, unless it
        is lower than any gas film on the stage can be.
        """
        solutes, parts, films = self.unit.config.solutes, self.parts, self.of
        overall = [j for j in films if j in solutes and not films[j].has_liquid_film]
        if overall:
            self.eq.parameter("least_gas_coefficient", 1.0, "1/s", "No gas film is slower")
            self.eq.parameter("least_gas_film_ratio", 0.6, "", "To the stage's fastest gas film")

        def least(index: tuple[float, ...], name: str) -> Value:
            shared = self.eq.at(*index)
            others = (film.at_grid(parts[j].at(*index)) for j, film in films.items() if j != name)
            floors = (shared.least_gas_film_ratio * other for other in others)
            return functools.reduce(_larger, floors, shared.least_gas_coefficient)

        for name, film in films.items():
            floor = functools.partial(least, name=name) if name in overall else None
            _add_share(parts[name], film, floor)

    def _overall(self, eq: Equations, name: str, solute: Solute) -> Film:
        """A given K_G·a follows the flows as the model's two films in series do."""
        eq.parameter(
            "overall_coefficient", solute.overall_coefficient, "1/s", "K_G·a", NON_NEGATIVE
        )
        self.unit.has_given_film = True
        if not self.source.references or solute.equilibrium is not None:
            return self._scaled(lambda p: p.overall_coefficient)
        gas, liquid = (self.source.film(role) for role in ("gas", "liquid"))

        def gas_share(p: Point) -> Value:
            films = gas(p, self.source.diffusivity(p, "gas", name))
            films /= positive(liquid(p, self.source.diffusivity(p, "liquid", name)))
            return 1 / positive(1 + partition(p) * films)

        def scaled(p: Point) -> Value:
            share = p.model_gas_share
            return p.overall_coefficient * (share * gas_ratio(p) + (1 - share) * liquid_ratio(p))

        gas_ratio, liquid_ratio = self.source.ratio("gas"), self.source.ratio("liquid")
        eq.define("model_gas_share", gas_share, "", "Of the model's resistance", SIGNED)
        return self._following(scaled, lambda p: self.source.given_exponent * p.model_gas_share)

    def _in_series(self, eq: Equations, name: str, solute: Solute, is_stepwise: bool) -> Film:
        """1/K_G a = 1/k_G a + m (c_gas/c_liquid)/(E k_L a)."""
        gas = self._gas_film(eq, name, "gas_coefficient", solute.gas_coefficient)
        if solute.liquid_coefficient is not None:
            eq.parameter("liquid_coefficient", solute.liquid_coefficient, "1/s", "k_L·a")
            self.unit.has_given_film = True
            ratio = self.source.ratio("liquid")
        else:
            self.unit.modelled_films.append(name)
            model, ratio = self.source.film("liquid"), lambda p: 1.0
            eq.define(
                "liquid_coefficient",
                lambda p: model(p, p.read("liquid", "diffusivity", name)),
                "1/s",
                "k_L·a",
                SIGNED,
            )
        factor = 1.0 if solute.enhancement_factor is None else solute.enhancement_factor
        eq.parameter("enhancement_factor", factor, "", "Multiplies k_L·a")
        eq.express("liquid_film", lambda p: p.liquid_coefficient * ratio(p), "1/s", "k_L·a here")
        film = replace(gas, has_liquid_film=True, is_stepwise=is_stepwise)
        if is_stepwise:
            return film
        eq.express("partition", lambda p: partition(p) / p.enhancement_factor, "", "m c_g/(E c_l)")
        eq.express(
            "overall_coefficient",
            lambda p: 1 / (1 / gas.at_grid(p) + p.partition / p.liquid_film),
            "1/s",
            "K_G·a per static bed volume",
        )
        return film

    def _gas_film(self, eq: Equations, component: str, name: str, given: float | None) -> Film:
        doc = "k_G·a per static bed volume"
        if given is not None:
            bounds = NON_NEGATIVE if name == "overall_coefficient" else POSITIVE
            eq.parameter(name, given, "1/s", doc, bounds)
            self.unit.has_given_film = True
            return self._scaled(lambda p: getattr(p, name))
        self.unit.modelled_films.append(component)
        film = self._from_model(lambda gas: gas.read("gas", "diffusivity", component))
        eq.define(name, film.at_grid, "1/s", doc)
        return replace(film, at_grid=lambda p: getattr(p, name))

    def _like_solvent(self) -> Film:
        solvent, film = self.parts[self.unit.config.solvent], self.of[self.unit.config.solvent]
        self.eq.parameter("lewis_factor", 1.0, "", "Heat over mass transfer units")
        self.eq.declared.assumptions.append("The Lewis factor is {lewis_factor:g}.")
        return replace(film, at_grid=lambda p: p.lewis_factor * film.at_grid(solvent.at(*p.index)))

    def _like_model(self) -> Film:
        self.eq.declared.assumptions.append(
            f"Heat transfer follows by analogy from {self.source.model.authors}'s gas film."
        )
        return self._from_model(thermal_diffusivity)

    def _from_model(self, diffusivity: Rule) -> Film:
        model = self.source.film("gas")

        def at_grid(p: Point) -> Value:
            return model(p, diffusivity(p))

        def change(p: Point) -> Value:
            gas = self.leaving(p)
            state = {name: getattr(gas, name) for name in ("gas_flux", "gas_density")}
            at_top = model(p, diffusivity(gas), gas_viscosity=gas.gas_viscosity, **state)
            return at_top / positive(at_grid(p))

        return Film(at_grid, change, lambda p: self.source.model.flux_exponent)

    def _scaled(self, given: Rule) -> Film:
        ratio = self.source.ratio("gas")
        return self._following(lambda p: given(p) * ratio(p), lambda p: self.source.given_exponent)

    def _following(self, at_grid: Rule, exponent: Rule) -> Film:
        def change(p: Point) -> Value:
            speeding = self.leaving(p).gas_velocity / p.gas_velocity
            return power(speeding, exponent(p)) if self.source.given_exponent else 1.0

        return Film(at_grid, change, exponent)


def partition(p: Point) -> Value:
    """The gas's concentration over the liquid's, at equilibrium."""
    return p.equilibrium_slope * concentration_ratio(p)


def concentration_ratio(p: Point) -> Value:
    return molar_density(p, "gas") / molar_density(p, "liquid")


def molar_density(p: Point, role: str) -> Value:
    return positive(getattr(p, f"{role}_density") / positive(p.read(role, "molar_mass")))


def thermal_diffusivity(gas: Point) -> Value:
    return gas.read("gas", "conductivity") / _capacity(gas)


def _capacity(gas: Point) -> Value:
    return gas.gas_density * gas.heat_capacity_gas


def _larger(a: Value, b: Value) -> Value:
    return smooth_max(a, b, 0.05)


def _add_share(eq: Equations, film: Film, floor: Callable[..., Value] | None) -> None:
    def gas_film(p: Point) -> Value:
        if film.has_liquid_film:
            return film.at_grid(p)
        least = _larger(film.at_grid(p), floor(p.index)) if floor else film.at_grid(p) + 1e-9
        return least / _MOST_GAS_SHARE

    def share(p: Point) -> Value:
        if film.has_liquid_film:
            return 1 / positive(1 + p.partition * p.gas_film / positive(p.liquid_film))
        return film.at_grid(p) / positive(p.gas_film)

    eq.define("gas_film", gas_film, "1/s", "k_G·a in the gas that enters", SIGNED)
    if not film.is_stepwise:
        eq.define("gas_share", share, "", "The gas film's share of the resistance", SIGNED)
