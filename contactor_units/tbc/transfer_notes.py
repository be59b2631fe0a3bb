"""What a result says of its transfer coefficients: where they come from, and how sure they are."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from ..core.declarations import Values
from ..core.interface import Contactor, Summary
from ..core.summary import Reader
from ..correlations.transfer import MODELS
from .film_model import REFERENCES, specific_area
from .reacting_film import comes_along
from .solutes import formula_of, heats_from_henry

_FAR = 2.5  # times the reference, or that many times less; an assumption


def add_notes(read: Reader, summary: Summary) -> None:
    """Say how given coefficients were scaled, and what another model would make of the rest."""
    summary.warnings += [*_given_warnings(read), *_model_warnings(read, summary)]
    summary.assumptions += [*_given_assumptions(read), *_heat_assumptions(read.unit)]


def _given_warnings(read: Reader) -> Iterator[str]:
    unit = read.unit
    missing = [name for name in REFERENCES if unit.config[name] is None]
    if unit.has_given_film and missing and not unit.diameter.fixed:
        yield (
            "The diameter is free, but a given transfer coefficient is held constant, although it "
            f"falls with the flows per area. Give {' and '.join(missing)}, at which it was "
            "measured; otherwise a wide column promises more than it would do."
        )
    for name in REFERENCES:
        if name in unit.declared.quantities:
            condition = name.removeprefix("reference_")
            ratios = read.along(condition) / read.here[name]
            if not 1 / _FAR < (ratio := ratios[np.abs(np.log(ratios)).argmax()]) < _FAR:
                yield (
                    f"The {condition.replace('_', ' ')} is {ratio:.2g} times {name}, so the given "
                    "coefficients are scaled far from where they were measured."
                )


def _given_assumptions(read: Reader) -> Iterator[str]:
    unit = read.unit
    of = {"reference_gas_velocity": "m/s of gas", "reference_liquid_flux": "kg/(m² s) of liquid"}
    flows = [f"{read.here[name]:.3g} {of[name]}" for name in of if name in unit.declared.quantities]
    if flows:
        yield (
            f"The given coefficients hold at {' and '.join(flows)}, and follow the flows as "
            f"{MODELS[unit.config.transfer].authors}'s films do."
        )
    elif unit.has_given_film:
        yield "The given transfer coefficients hold at any gas velocity and liquid flux."


def _heat_assumptions(unit: Contactor) -> Iterator[str]:
    held = getattr(unit.phases["liquid"].params, "heat_of_solution", None)
    for name, heat in heats_from_henry(unit).items():
        if heat and held is not None and held[name].value == heat:
            yield (
                f"The heat of solution of {name} is {heat / 1e3:.3g} kJ/mol, from the temperature "
                "coefficient of its Henry constant."
            )


def _model_warnings(read: Reader, summary: Summary) -> Iterator[str]:
    """Where nothing is measured, the two models span what a turbulent bed may do."""
    unit, own = read.unit, read.unit.config.transfer
    names = list(dict.fromkeys(unit.modelled_films))
    duties = (unit.limits[f"{role}_outlet_temperature"].active for role in unit.phases)
    is_for_heat = _exchanges_heat(summary) and (unit.config.dust is None or any(duties))
    if not unit.transferred and not unit.has_given_film and is_for_heat:
        names = ["heat"]
    if not names:
        return
    yield MODELS[own].gas.assumptions[0]
    for name in [j for j in names if not comes_along(unit, j)] or names:
        for other in MODELS.keys() - {own}:
            yield _OtherModel(read, name, other).sentence(summary)


def _exchanges_heat(summary: Summary) -> bool:
    gas, liquid = (summary.streams[f"{role}_inlet"]["temperature"] for role in ("gas", "liquid"))
    return bool(abs(gas - liquid) > 1)


class _OtherModel:
    """The other transfer model, evaluated on the solved stages for one component or for heat."""

    def __init__(self, read: Reader, name: str, other: str) -> None:
        self.read, self.unit, self.name, self.other = read, read.unit, name, other
        self.block = None if name == "heat" else self.unit.transfer[name]
        self.indices = [(read.t, stage) for stage in self.unit.places]
        self.stages = [self._conditions(index) for index in self.indices]

    def sentence(self, summary: Summary) -> str:
        unit, height = self.unit, self.read.here["static_bed_height"]
        counted = unit.heat_transfer_units if self.block is None else self.block.transfer_units
        units = float(np.mean([counted[index]() for index in self.indices]))
        own = self._transfer(unit.config.transfer, height)
        ratio = self._transfer(self.other, height) / own
        text = (
            f'With transfer = "{self.other}", a stage would have {units * ratio:.3g} transfer '
            f"units for {self.name} in place of {units:.3g}{self._outcome(summary, units, ratio)}."
        )
        if unit.config.dust is not None:  # it may be the dust that sets the beds
            return text
        equal = brentq(lambda h: self._transfer(self.other, h) - own, 1e-12 * height, 1e6 * height)
        return (
            f"{text} Static beds of {equal:.3g} m would then do the work of these {height:.3g} m."
        )

    def _outcome(self, summary: Summary, units: float, ratio: float) -> str:
        """Kremser's equation says how the share that is transferred would change."""
        share = summary.values["removal"].get(self.name, 0.0)
        if share <= 0 or self.block is None or self.block.component("equilibrium_slope") is None:
            return ""
        if formula_of(self.unit, self.name):  # its equilibrium is no straight line
            return ""
        phases = self.unit.phases
        gas, liquid = (
            p.molar_flow(self.unit.inlet_state(r, self.read.t))() for r, p in phases.items()
        )
        slope = np.mean([data() for data in self.block.equilibrium_slope.values()])
        stripping, count = float(slope * gas / liquid), len(self.indices)
        share *= _kremser(units * ratio, stripping, count) / _kremser(units, stripping, count)
        shown = "over 99.9 %" if share > 0.999 else f"about {100 * share:.3g} %"
        return f", and the column would remove {shown}"

    def _conditions(self, index: tuple[float, float]) -> Values:
        """A stage's quantities, with each film's diffusivity, or the film itself if it is given."""
        unit, here = self.unit, Values(self.unit.declared.quantities, index)
        here["specific_area"] = specific_area(here["voidage"], here["sphere_diameter"])
        states = {"gas": unit.gas_entering(*index), "liquid": unit.liquid_state[index]}
        if self.block is None:
            conductivity = unit.phases["gas"].get(states["gas"], "conductivity")()
            here["gas_diffusivity"] = conductivity / here["gas_density"] / here["heat_capacity_gas"]
            return here
        solute = unit.config.solutes.get(self.name)
        for role, state in states.items():
            if solute is None and role == "liquid":
                continue
            if getattr(solute, f"{role}_coefficient", None) is None:
                diffusivity = unit.phases[role].get(state, "diffusivity", self.name)
                here[f"{role}_diffusivity"] = diffusivity()
            else:
                here[f"{role}_film"] = self.block.component(f"{role}_film")[index]()
        if solute is not None:
            here["partition"] = self.block.partition[index]()
        return here

    def _transfer(self, model: str, height: float) -> float:
        """The sum of the stages' overall coefficients, times this static bed height."""
        total = 0.0
        for here in self.stages:
            here["static_bed_height"] = height
            resistance = 1 / self._film(model, "gas", here)
            if "partition" in here:
                resistance += here["partition"] / self._film(model, "liquid", here)
            total += height / resistance
        return total

    def _film(self, name: str, role: str, here: Values) -> float:
        def evaluate(part: str) -> float:
            model, used = getattr(MODELS[name], part), f"{name}_{part}"
            own = self.read.coefficients(used) if used in self.unit.correlations.used else {}
            return float(model.function(**{n: here[n] for n in model.conditions}, **own))

        if f"{role}_film" in here:
            return here[f"{role}_film"]
        if MODELS[name].wetting is None:
            return evaluate(role)
        here["wetted_fraction"] = evaluate("wetting")
        return evaluate(role) * here["wetted_fraction"] * here["specific_area"]


def _kremser(units: float, stripping: float, stages: int) -> float:
    """The gas's change over the difference between the feeds, for stages of these units."""
    murphree = -np.expm1(-units)
    growth = np.clip(np.log1p(murphree * (stripping - 1) * (1 - 1e-15)), -1e3, 600 / stages)
    gain = murphree * np.exp(growth * np.arange(stages)).sum()
    return float(gain / (1 + stripping * gain))
