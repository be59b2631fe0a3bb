"""The gas on its way through one stage, in plug flow over a mixed liquid, by film theory.

Each driving force decays exponentially, at a rate that changes as the gas cools, shrinks or swells.
That rate is integrated by collocation on four points, which is exact where it is constant. Flows
and fluxes are over the flow of gas that enters the stage, and fluxes are per height of the bed.
"""

from functools import partial

import numpy as np
from idaes.core import PhysicalParameterBlock
from numpy.polynomial import Polynomial
from pyomo.environ import RangeSet, Var

from ..core.equations import POSITIVE, SIGNED, Bounds, Equations, Point, Rule, Step
from ..core.interface import Contactor
from ..correlations.maths import Value, exp, log, positive, power, sqrt
from ..properties import forms
from ..properties.air import MAIN_GASES
from ..properties.data import gas as gas_data
from ..properties.data import is_gas
from ..properties.ideal_gas import IdealGasPropertiesData
from .films import Film, Films


def _collocation(grading: float = 0.6) -> tuple[list[float], list[list[float]]]:
    """Lobatto's points, drawn towards the grid, and the weights of the step up to each."""
    points = np.array([0, 0.5 - 0.05**0.5, 0.5 + 0.05**0.5, 1])
    stretch = Polynomial([grading, 1]) / (grading + 0.5)
    bases = [Polynomial.fit(points, row, 3).convert().integ() for row in np.eye(4)]
    weights = np.diff([basis(points) for basis in bases], prepend=0).T * stretch(points)
    return stretch.integ()(points).tolist(), weights.tolist()


HEIGHTS, _WEIGHTS = _collocation()
_TOP = len(HEIGHTS) - 1


def add_points(unit: Contactor) -> None:
    unit.point_set = RangeSet(0, _TOP, doc="Points in a bed, from its grid")
    unit.step_set = RangeSet(1, _TOP, doc="The points that end a step")
    unit.inner_set = RangeSet(1, _TOP - 1, doc="The points between the two ends")


def high_flux_factor(phi: Value) -> Value:
    """φ/(e^φ − 1), after Ackermann, in a form that is smooth at 0 and cannot overflow."""
    size = sqrt(phi**2 + 1e-7)
    return size / positive(1 - exp(-size)) - (size + phi) / 2


class Passage:
    """Adds each component's `rate` into the liquid, and the temperature of the gas that leaves.

    A component with no film has its `rate` already. The unknowns, at each point or step, are:

    - `drift`, the net flux of all components into the liquid, which is the Stefan flow;
    - `swelling`, the flow of gas over that which enters;
    - `step` and `heat_step`, the transfer units since the last point;
    - `inner_flow` and `inner_temperature`, the gas between the grid and the top of the bed;
    - `phi` and `heat_phi`, the net flux over a film's conductance, for `high_flux_factor`.
    """

    def __init__(self, films: Films, heat: Film) -> None:
        self.unit, self.eq, self.leaving = films.unit, films.eq, films.leaving
        self.parts, self.films, self.heat = films.parts, films.of, heat
        self.gas = self.unit.phases["gas"]
        self.heat_capacities = {j: _heat_capacity(self.gas.params, j) for j in self.parts}
        self._unknowns: list[tuple[Equations, Var, Rule]] = []

    def build(self) -> None:
        self._declare_unknowns()
        self._add_gas()
        for name, part in self.parts.items():
            self._add_flux(part, name)
        self._add_heat()
        for eq, variable, rule in self._unknowns:
            name = f"{variable.local_name}_eqn"
            constraint = eq.constrain(name, _equal(variable, rule), variable.doc)
            eq.declared.steps.append(Step(variable, constraint, True))

    def _declare_unknowns(self) -> None:
        """They depend on each other, but with nothing transferred they follow in this order."""
        unit, shared = self.unit, self.eq
        self._unknown(shared, unit.point_set, "drift", self._drift, "Net flux, scaled", 0.0)
        self._unknown(shared, unit.step_set, "swelling", self._swelling, "Flow", bounds=POSITIVE)
        self._unknown(shared, unit.step_set, "heat_step", self._heat_step, "Heat transfer units")
        self._unknown(shared, unit.inner_set, "inner_temperature", self._cooled, "In K", 300.0)
        self._unknown(shared, unit.point_set, "heat_phi", self._heat_phi, "Ackermann's φ", 0.0)
        for name in self.films:
            part = self.parts[name]
            step, left, phi = (partial(f, name=name) for f in (self._step, self._left, self._phi))
            self._unknown(part, unit.step_set, "step", step, "Transfer units")
            self._unknown(part, unit.inner_set, "inner_flow", left, "Flow", 0.0)
            self._unknown(part, unit.point_set, "phi", phi, "Stefan's φ", 0.0)

    def _unknown(
        self,
        eq: Equations,
        points: RangeSet,
        name: str,
        rule: Rule,
        doc: str,
        start: float = 1.0,
        bounds: Bounds = SIGNED,
    ) -> None:
        over = eq.over(*eq.sets, points)
        variable = over.variable(name, "", doc, bounds)
        variable.set_values(dict.fromkeys(variable, start), skip_validation=True)
        self._unknowns.append((over, variable, rule))

    def _express(self, eq: Equations, name: str, rule: Rule, doc: str) -> None:
        eq.over(*eq.sets, self.unit.point_set).express(name, rule, "", doc)

    def _at(self, p: Point, point: int | None = None, name: str | None = None) -> Point:
        """The same stage: at another point, or for one component."""
        index = p.index if point is None else (*p.index[:2], point)
        return (self.parts[name] if name else self.eq).at(*index)

    def _stage(self, p: Point, name: str | None = None) -> Point:
        return (self.parts[name] if name else self.eq).at(*p.index[:2])

    # The gas as a whole

    def _add_gas(self) -> None:
        def exposure(p: Point) -> Value:
            return self.unit.factor["transfer"] * p.static_bed_height / p.gas_velocity

        def compression(p: Point) -> Value:
            out = self.leaving(p)
            moles = self.gas.molar_flow(out.state("gas")) / p.moles_entering
            return moles * p.gas_velocity / out.gas_velocity

        def scale(p: Point) -> Value:
            return 1 + sum(self._stage(p, j).gas_film for j in self.films) * p.exposure

        self.eq.express("exposure", exposure, "", "Bed volume over gas flow in s, times the factor")
        self.eq.define("compression", compression, "", "Molar density of the gas, out over in")
        self.eq.express("drift_scale", scale, "", "Keeps the drift of order one")
        self._express(self.eq, "progress", self._progress, "Share of the change in temperature")

    def _flow(self, p: Point) -> Value:
        return self._at(p).swelling if p.index[2] else 1.0

    def _temperature(self, p: Point, point: int) -> Value:
        if 0 < point < _TOP:
            return self._at(p, point).inner_temperature
        stage = self._stage(p)
        return (self.leaving(stage) if point else stage).read("gas", "temperature")

    def _swelling(self, p: Point) -> Value:
        gained = (self._held(p, j, p.index[2]) - self._held(p, j, 0) for j in self.parts)
        return 1 + p.homotopy * sum(gained)

    def _drift(self, p: Point) -> Value:
        return (
            p.homotopy * sum(self._at(p, name=j).flux for j in self.parts) / positive(p.drift_scale)
        )

    def _progress(self, p: Point) -> Value:
        """In the logarithm of the temperature, or in height where that hardly changes."""
        point = p.index[2]
        if point in (0, _TOP):
            return HEIGHTS[point]
        entering = positive(self._temperature(p, 0))
        here, whole = (log(positive(self._temperature(p, i) / entering)) for i in (point, _TOP))
        return (here * whole + 1e-4 * HEIGHTS[point]) / (whole**2 + 1e-4)

    def _between(self, p: Point, change: Value, flux_exponent: Value = 0.0) -> Value:
        """A property over its value at the grid, as a power law through its `change` at the top."""
        if p.index[2] in (0, _TOP):
            return change if p.index[2] else 1.0
        rest = change * self._at(p, _TOP).swelling ** -flux_exponent
        return self._flow(p) ** flux_exponent * power(rest, self._at(p).progress)

    # One component

    def _held(self, p: Point, name: str, point: int) -> Value:
        """The flow of a component at a point, with what the air holds of it."""
        stage = self._stage(p)
        if point in (0, _TOP):
            state = (self.leaving(stage) if point else stage).state("gas")
            flow = self.gas.molar_flow(state, name)
            if name in MAIN_GASES and "air" in self.gas.components:
                flow += MAIN_GASES[name] * self.gas.molar_flow(state, "air")
            return flow / stage.moles_entering
        if name in self.films:
            return self._at(p, point, name).inner_flow
        return self._held(p, name, 0) - HEIGHTS[point] * self._at(p, point, name).flux

    def _add_flux(self, eq: Equations, name: str) -> None:
        if name not in self.films:
            self._express(eq, "flux", lambda p: p.rate / p.moles_entering, "Into the liquid")
            return
        film = self.films[name]

        def growth(p: Point) -> Value:
            return self._between(p, p.film_change, film.flux_exponent(self._stage(p, name)))

        def resistance(p: Point) -> Value:
            return _resistance(p, film.share(p), film)

        def flux(p: Point) -> Value:
            fraction = self._held(p, name, p.index[2]) / self._flow(p)
            force = (p.stefan + p.phi) * fraction - p.stefan * film.equilibrium(p)
            return film.share(p) * p.conductance * force / p.resistance

        def decay(p: Point) -> Value:
            return self._decay(p, p.gas_share, p.resistance)

        def rate(p: Point) -> Value:
            return p.moles_entering * (self._held(p, name, 0) - self._left(self._at(p, _TOP), name))

        eq.define(
            "film_change",
            lambda p: film.change(p) * self._stage(p).compression,
            "",
            "The gas film's molar coefficient, out over in",
        )
        self._express(eq, "growth", growth, "The gas film over that at the grid")
        self._express(
            eq,
            "conductance",
            lambda p: positive(p.gas_film * self._at(p).exposure * p.growth),
            "Of the gas film",
        )
        self._express(eq, "stefan", lambda p: high_flux_factor(p.phi), "Multiplies the gas film")
        self._express(eq, "resistance", resistance, "Of both films, over the gas film's share")
        self._express(eq, "flux", flux, "Into the liquid")
        eq.express("rate", rate, "mol/s", "Into the liquid; negative for stripping and evaporation")
        if film.is_stepwise:
            self._add_steps(eq, name)
        else:
            self._express(eq, "decay", decay, "Transfer units per bed height")
            eq.express("transfer_units", _whole(eq, "decay"), "", "On the gas side, of one stage")

    def _add_steps(self, eq: Equations, name: str) -> None:
        """For a film whose share of the resistance holds over one step at a time."""

        def units(p: Point) -> Value:
            points = (self._at(p, i, name) for i in range(_TOP + 1))
            share, film = p.step_share, self.films[name]
            decays = (self._decay(q, share, _resistance(q, share, film)) for q in points)
            return sum(w * decay for w, decay in zip(_WEIGHTS[p.index[2]], decays, strict=True))

        def uptake(p: Point) -> Value:
            point = p.index[2]
            taken = self._held(p, name, point - 1) - self._held(p, name, point)
            return p.moles_entering * taken / (HEIGHTS[point] - HEIGHTS[point - 1])

        def whole(p: Point) -> Value:
            return sum(self._at(p, point, name).step_units for point in self.unit.step_set)

        def mean_share(p: Point) -> Value:
            heights = enumerate(np.diff(HEIGHTS).tolist(), start=1)
            return sum(height * self._at(p, point, name).step_share for point, height in heights)

        steps = eq.over(*eq.sets, self.unit.step_set)
        steps.express("step_units", units, "", "Transfer units of a step")
        steps.express("uptake", uptake, "", "In mol/s, if the whole bed worked as this step does")
        eq.express("transfer_units", whole, "", "On the gas side, of one stage")
        eq.express("gas_share", mean_share, "", "The gas film's share of the resistance")

    def _phi(self, p: Point, name: str) -> Value:
        """The net flux over the gas film's conductance."""
        return self._at(p).drift * self._at(p).drift_scale / self._at(p, name=name).conductance

    # What decays is flow/swelling^(gas_share²). That is the mole fraction where the gas film
    # controls, and the flow where the liquid does; in both cases its target hardly moves.

    def _decay(self, p: Point, share: Value, resistance: Value) -> Value:
        pull = (p.stefan + p.phi) / resistance - share * p.phi
        return share * p.conductance * pull / self._flow(p)

    def _target(self, p: Point, end: Point, film: Film) -> Value:
        """At a point of the step that ends at `end`."""
        share = film.share(end)
        resistance = _resistance(p, share, film) if film.is_stepwise else p.resistance
        pull = p.stefan + p.phi * (1 - share * resistance)
        return film.equilibrium(end) * self._flow(p) ** (1 - share**2) * p.stefan / positive(pull)

    def _step(self, p: Point, name: str) -> Value:
        if self.films[name].is_stepwise:
            return p.homotopy * positive(p.step_units)
        return p.homotopy * _integral(self.parts[name], "decay", p)

    def _left(self, p: Point, name: str) -> Value:
        """The flow at the end of a step, towards a target that moves evenly over the step."""
        point, film = p.index[2], self.films[name]
        start, end = self._at(p, point - 1, name), self._at(p, point, name)
        step, exponent = end.step, film.share(end) ** 2
        late = ((step + 1.5) ** 2 + 3.75) / ((step + 2) ** 2 + 8)  # about 1/(1 − e^−d) − 1/d
        first, last = self._target(start, end, film), self._target(end, end, film)
        target = late * last + (1 - late) * first
        before = self._held(p, name, point - 1) * self._flow(start) ** -exponent
        kept = exp(-step)
        return self._flow(end) ** exponent * (before * kept + target * (1 - kept))

    # Heat

    def _add_heat(self) -> None:
        eq, film = self.eq, self.heat

        def conductance(p: Point) -> Value:
            stage = self._stage(p)
            growth = self._between(p, p.heat_film_change, film.flux_exponent(stage))
            per_capacity = film.at_grid(stage) / (p.gas_density * p.heat_capacity_gas)
            return positive((per_capacity + 1e-9) * p.exposure * growth)

        def decay(p: Point) -> Value:
            capacity = self._between(p, self.leaving(self._stage(p)).cp_molar / p.cp_molar)
            passing = p.heat_conductance * high_flux_factor(p.heat_phi)
            return passing / positive(self._flow(p) * capacity)

        def leaving(p: Point) -> Value:
            return self._temperature(p, _TOP) == self._cooled(self._at(p, _TOP))

        eq.define("heat_film_change", film.change, "", "Heat transfer coefficient, out over in")
        self._express(eq, "heat_conductance", conductance, "Over the entering heat capacity flow")
        self._express(eq, "heat_decay", decay, "Heat transfer units per bed height")
        eq.express("heat_transfer_units", _whole(eq, "heat_decay"), "", "Of one stage")
        eq.constrain("heat_transfer_eqn", leaving, "The gas approaches the liquid's temperature")

    def _heat_step(self, p: Point) -> Value:
        return p.homotopy * _integral(self.eq, "heat_decay", p)

    def _cooled(self, p: Point) -> Value:
        pool = self._stage(p).read("liquid", "temperature")
        return pool + (self._temperature(p, p.index[2] - 1) - pool) * exp(-p.heat_step)

    def _heat_phi(self, p: Point) -> Value:
        """The heat capacity that the fluxes carry, over the film's conductance."""
        film = (self._temperature(p, p.index[2]) + self._stage(p).read("liquid", "temperature")) / 2
        carried = sum(
            self._at(p, name=j).flux * (forms.heat_capacity(cp, film) / p.cp_molar if cp else 1.0)
            for j, cp in self.heat_capacities.items()
        )
        return p.homotopy * carried / p.heat_conductance


def _heat_capacity(package: PhysicalParameterBlock, name: str) -> tuple[float, ...]:
    """A gas's coefficients, if they are known."""
    if isinstance(package, IdealGasPropertiesData):
        return package.gases[name].cp
    return gas_data(name).cp if is_gas(name) else ()


def _resistance(p: Point, share: Value, film: Film) -> Value:
    return positive(share + (1 - share) * p.stefan * (p.growth if film.has_liquid_film else 1))


def _equal(variable: Var, rule: Rule) -> Rule:
    return lambda p: variable[p.index] == rule(p)


def _integral(eq: Equations, rate: str, p: Point) -> Value:
    """Over the step that ends at `p`."""
    *stage, point = p.index
    terms = (weight * getattr(eq.at(*stage, i), rate) for i, weight in enumerate(_WEIGHTS[point]))
    return positive(sum(terms))


def _whole(eq: Equations, rate: str) -> Rule:
    weights = np.sum(_WEIGHTS, axis=0).tolist()
    return lambda p: sum(w * getattr(eq.at(*p.index, i), rate) for i, w in enumerate(weights))
