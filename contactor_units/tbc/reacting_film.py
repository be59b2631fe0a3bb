"""The liquid film of a liquor, in which protons pass between species at once.

What diffuses through the film is then a gas's total, from the interface to the bulk. The interface
has its own pH, from a charge balance on its totals. At that pH the gas follows Henry's law with an
apparent constant, so that two films in series still describe it. An alkali makes that constant tiny
and leaves the gas film in control, until the gas brings more acid than the alkali can meet.

The gas grows leaner on its way up, so each step of a stage has its own interface.
"""

from ..core.equations import SIGNED, Equations, Point, Step
from ..core.interface import Contactor
from ..correlations.maths import Value, exp, positive
from ..properties.chemistry import FAMILIES, LN10
from ..properties.speciation import LOG_HYDROGEN_RANGE, Interface
from .films import concentration_ratio, molar_density
from .solutes import follows_chemistry, formula_of, outlet_pressure

SLOW = "CO2"  # it hydrates too slowly to react within the film


def is_enhanced(unit: Contactor, name: str) -> bool:
    """Whether the chemistry acts within this solute's liquid film."""
    return (
        follows_chemistry(unit, name)
        and formula_of(unit, name) != SLOW
        and unit.config.solutes[name].overall_coefficient is None
    )


def comes_along(unit: Contactor, name: str) -> bool:
    """Whether it is the solvent, or CO2 beside other solutes: no scrubber is built for those."""
    solutes = unit.config.solutes
    return name not in solutes or (len(solutes) > 1 and formula_of(unit, name) == SLOW)


def add_back_pressure(unit: Contactor, eq: Equations, name: str) -> None:
    """Add the `equilibrium` with the bulk, and a slope for a film in which nothing reacts."""
    formula = str(formula_of(unit, name))

    def slope(p: Point) -> Value:
        bulk = p.state("liquid").solution()
        if formula != SLOW:
            return _per_fraction(unit, p, bulk.volatility(formula))
        return _per_fraction(unit, p, bulk.henry(SLOW) * exp(-bulk.log_constant(FAMILIES[SLOW][0])))

    def equilibrium(p: Point) -> Value:
        pressure = p.state("liquid").solution().pressure(formula)
        return unit.factor["equilibrium"] * pressure / outlet_pressure(unit, p)

    eq.express("equilibrium_slope", slope, "", "y over x")
    eq.express("equilibrium", equilibrium, "", "Gas mole fraction in equilibrium with the liquid")


class ReactingFilms:
    """The interface of each step, and what it makes of the enhanced solutes' films."""

    def __init__(self, unit: Contactor, eq: Equations, parts: dict[str, Equations]) -> None:
        self.unit, self.eq = unit, eq
        self.parts = {name: part for name, part in parts.items() if is_enhanced(unit, name)}
        if self.parts:
            self.steps = eq.over(*eq.sets, unit.step_set)
            self.steps.variable("log_interface_hydrogen", "", "ln of the activity of H+", SIGNED)
            before = len(eq.declared.steps)
            for name, part in self.parts.items():
                self._add_film(part.over(*eq.sets, unit.point_set), name)
            self._shares = eq.declared.steps[before:]

    def close(self) -> None:
        """Add the charge balance, once each solute has its `uptake` over a step."""
        if not self.parts:
            return

        for part in self.parts.values():
            part.express("overall_coefficient", lambda p: p.gas_share * p.gas_film, "1/s", "K_G·a")
            part.express("partition", _apparent_partition, "", "m c_g/(E c_l), over the stage")
            part.over(*self.steps.sets).express(
                "surface_excess", self._excess, "", "At the interface over the bulk, in mol/kg"
            )
        ph = self.steps.express(
            "interface_ph",
            lambda p: -p.log_interface_hydrogen / LN10,
            "",
            "Of each step, from the grid",
        )
        balance = self.steps.constrain("interface_charge_balance", self._balance, "Sets its pH")
        variable = self.unit.log_interface_hydrogen
        step = Step(variable, balance, True, bracket=LOG_HYDROGEN_RANGE, quantity=ph)
        self.eq.declared.steps += [step, *self._shares]  # they follow the pH that it finds

    def _add_film(self, eq: Equations, name: str) -> None:
        formula = str(formula_of(self.unit, name))

        def stage(p: Point) -> Point:
            return self.parts[name].at(*p.index[:2])

        def slope(p: Point) -> Value:
            volatility = self._interface(p.index, {}).volatility(formula)
            return _per_fraction(self.unit, stage(p), volatility)

        def equilibrium(p: Point) -> Value:
            liquid = stage(p).state("liquid")
            return p.interface_slope * liquid.solution().total(formula) * liquid.solvent_mass

        def share(p: Point) -> Value:
            partition = p.interface_slope * concentration_ratio(stage(p)) / p.enhancement_factor
            return 1 / positive(1 + partition * p.gas_film / positive(p.liquid_film))

        eq.express("interface_slope", slope, "", "y over the total's x, at the interface's pH")
        eq.express("step_equilibrium", equilibrium, "", "Over the bulk's total at that pH")
        eq.define("step_share", share, "", "The gas film's share of the resistance")

    def _interface(self, index: tuple[float, ...], gained: dict[str, Value]) -> Interface:
        """The grid counts with the first step."""
        t, stage, point = index
        bulk = self.unit.liquid_state[t, stage].solution()
        return Interface(bulk, gained, self.unit.log_interface_hydrogen[t, stage, max(point, 1)])

    def _excess(self, p: Point) -> Value:
        """What drives the step's uptake through the liquid film."""
        stage = self.eq.at(*p.index[:2])
        film = self.unit.factor["transfer"] * p.enhancement_factor * p.liquid_film
        water = molar_density(stage, "liquid") * stage.state("liquid").solvent_mass
        return p.uptake / positive(film * p.area * p.static_bed_height * water)

    def _balance(self, p: Point) -> Value:
        gained = {
            str(formula_of(self.unit, name)): part.at(*p.index).surface_excess
            for name, part in self.parts.items()
        }
        return self._interface(p.index, gained).charge_residual() == 0


def _per_fraction(unit: Contactor, p: Point, volatility: Value) -> Value:
    """y over x, from a pressure over a molality."""
    divisor = positive(p.state("liquid").solvent_mass * outlet_pressure(unit, p))
    return unit.factor["equilibrium"] * volatility / divisor


def _apparent_partition(p: Point) -> Value:
    return (1 / positive(p.gas_share) - 1) * p.liquid_film / positive(p.gas_film)
