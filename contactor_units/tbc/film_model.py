"""The chosen transfer model on the stages, and at the flows where coefficients were measured."""

import functools
from collections.abc import Callable

from pyomo.environ import Block

from ..core.equations import Equations, Point, Rule
from ..core.interface import Contactor
from ..correlations.maths import Value, positive
from ..correlations.transfer import MODELS
from .hydrodynamics import add_bed_at_other_flows

REFERENCES = {"reference_gas_velocity": "m/s", "reference_liquid_flux": "kg/m**2/s"}
_USUAL_DIFFUSIVITY = {"gas": 1.5e-5, "liquid": 1.5e-9}  # m²/s; where only a ratio is needed


def specific_area(voidage: Value, sphere_diameter: Value) -> Value:
    return 6 * (1 - voidage) / sphere_diameter


class FilmModel:
    """What several films share is added once, when first needed."""

    def __init__(self, unit: Contactor, eq: Equations) -> None:
        self.unit, self.eq, self.name = unit, eq, unit.config.transfer
        self.model = MODELS[self.name]
        self.references = [name for name in REFERENCES if unit.config[name] is not None]
        # How a given gas film follows the gas flow: not at all, without a reference.
        has_reference = "reference_gas_velocity" in self.references
        self.given_exponent = self.model.flux_exponent if has_reference else 0.0

    def film(self, role: str) -> Callable[..., Value]:
        """The model's k·a in 1/s, as a function of a stage, a diffusivity and other conditions."""
        return self._film(self.eq, role)

    def ratio(self, role: str) -> Rule:
        """The model's film on the stage, over that for the same fluids at the reference flows."""
        if not self.references:
            return lambda p: 1.0
        name, usual = f"{role}_film_ratio", _USUAL_DIFFUSIVITY[role]
        if name not in self.eq.known:
            here, there = self.film(role), self._film(self._reference, role)
            self.eq.define(
                name,
                lambda p: here(p, usual) / positive(there(p, usual)),
                "",
                "Multiplies a given coefficient",
            )
        return lambda p: getattr(self.eq.at(*p.index), name)

    @functools.cached_property
    def _reference(self) -> Equations:
        """The stages as they would be at the reference flows."""
        unit = self.unit
        for name in self.references:
            self.eq.parameter(name, unit.config[name], REFERENCES[name], "Of given coefficients")
        unit.reference = Block(doc="Each stage at the flows of the given coefficients")
        eq = self.eq.inside(unit.reference)
        if "reference_liquid_flux" in self.references:
            eq.known["liquid_flux"] = eq.known["reference_liquid_flux"]
        if "reference_gas_velocity" in self.references:
            eq.known["gas_velocity"] = eq.known["reference_gas_velocity"]
            eq.express("gas_flux", lambda p: p.gas_velocity * p.gas_density, "kg/m**2/s", "Flux")
        if self.model.wetting is None:
            add_bed_at_other_flows(unit, eq)
        return eq

    def _film(self, eq: Equations, role: str) -> Callable[..., Value]:
        model, wetting = getattr(self.model, role), self.model.wetting
        if wetting is not None and eq.block.component("wetted_fraction") is None:
            eq.express(
                "specific_area",
                lambda p: specific_area(p.voidage, p.sphere_diameter),
                "1/m",
                "Surface of the spheres per static bed volume",
            )
            rule = self.unit.correlations.rule(eq, f"{self.name}_wetting", wetting)
            eq.define("wetted_fraction", rule, "", "Wetted share of the spheres' surface")
        coefficients = self.unit.correlations.use(f"{self.name}_{role}", model)

        def film(p: Point, diffusivity: Value, **conditions: Value) -> Value:
            here = eq.at(*p.index)
            conditions[f"{role}_diffusivity"] = positive(diffusivity)
            found = model.function(**eq.arguments(model, coefficients, here, **conditions))
            return found if wetting is None else found * here.wetted_fraction * here.specific_area

        return film

    def diffusivity(self, p: Point, role: str, name: str) -> Value:
        is_known = self.unit.phases[role].has("diffusivity", name)
        return p.read(role, "diffusivity", name) if is_known else _USUAL_DIFFUSIVITY[role]
