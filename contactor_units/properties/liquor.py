"""A scrubbing liquor: water in which acid gases, ammonia and reagents react."""

import math
from collections.abc import Mapping
from typing import Any

from idaes.core import declare_process_block_class
from idaes.core.initialization import InitializerBase
from pyomo.common.config import ConfigValue
from pyomo.environ import Any as AnyIndex
from pyomo.environ import Constraint, Expression, Set, Var, units, value

from contactor_units.correlations.maths import Value, positive
from contactor_units.errors import InputError, suggest
from contactor_units.properties import checks, chemistry, compounds, forms, natural_water
from contactor_units.properties.chemistry import DISSOLVING, LN10, REAGENTS, WATER_MOLAR_MASS
from contactor_units.properties.concentrations import (
    Amounts,
    as_fractions,
    density,
    moles_per_kilogram,
    water_share,
)
from contactor_units.properties.speciation import Solution, equilibrium
from contactor_units.properties.state import States, on_demand
from contactor_units.properties.water import WATER, WaterPropertiesData, WaterStateData

_WATERS = {
    "pure": (),
    "natural": ("NaOH", "H2SO4", "CO2"),
    "sea": ("NaOH", "H2SO4", "CO2", "NaCl", "Na2SO4"),
}
_FROM_ZERO = -1e-300  # a strict lower limit that lets zero pass


class LiquorInitializer(InitializerBase):
    """Finds each state's pH from its totals, with no solver."""

    def initialization_routine(self, model: States) -> None:
        for state in model.values():
            state.equilibrate()


class LiquorStates(States):
    default_initializer = LiquorInitializer

    def initialize(self, *args: Any, **kwargs: Any) -> Any:
        flags = super().initialize(*args, **kwargs)
        for state in self.values():
            state.equilibrate()
        return flags


@declare_process_block_class("LiquorState", block_class=LiquorStates)
class LiquorStateData(WaterStateData):
    """A state of `LiquorProperties`."""

    def build(self) -> None:
        super().build()
        self.terms = Expression(AnyIndex, doc="Terms that the chemistry uses many times")
        self.log_hydrogen = Var(initialize=-7 * LN10, doc="ln of the activity of H+")
        self.log_ionic_strength = Var(initialize=math.log(1e-3), doc="ln of it, in mol/kg")
        if self.solution().has_pairs:
            self.log_unpaired_sodium = Var(initialize=0.0, doc="ln of the share that is free")
            self.sodium_balance = Constraint(expr=self.solution().pairing_residual() == 0)
        self.charge_balance = Constraint(expr=self.solution().charge_residual() == 0)
        self.ionic_strength_eqn = Constraint(expr=self.solution().strength_residual() == 0)

    def solution(self) -> Solution:
        """The species, as expressions with no units. Their shared terms are this state's."""
        named = self.params.named
        molalities = {f: self.molality_comp[j] / forms.LOADING for f, j in named.items()}
        solution = Solution(molalities, self.kelvin, *self.logarithms())
        solution.terms = self.terms
        return solution

    def logarithms(self) -> list[Var]:
        names = ("log_hydrogen", "log_ionic_strength", "log_unpaired_sodium")
        return [v for name in names if (v := self.component(name)) is not None]

    def equilibrate(self) -> None:
        molalities = {f: value(self.molality_comp[j]) for f, j in self.params.named.items()}
        found = equilibrium(molalities, value(self.temperature))
        numbers = (found.log_hydrogen, found.log_strength, found.log_unpaired)
        for variable, number in zip(self.logarithms(), numbers, strict=False):
            if not variable.fixed:
                variable.set_value(number)

    @property
    def solvent_mass(self) -> Value:
        """The kg of water in a mole of liquor, without its unit."""
        return WATER_MOLAR_MASS * positive(self.mole_frac_comp[WATER])

    @on_demand("solute_list")
    def _molality_comp(self, j: str) -> Value:
        return self.mole_frac_comp[j] / self.solvent_mass * forms.LOADING

    @on_demand(custom_units=units.dimensionless)
    def _pH(self) -> Value:
        return -self.log_hydrogen / LN10

    @on_demand(custom_units=forms.LOADING)
    def _ionic_strength(self) -> Value:
        return self.solution().ionic_strength() * forms.LOADING

    @on_demand("reacting_list", custom_units=units.Pa)
    def _back_pressure(self, j: str) -> Value:
        return self.solution().pressure(self.params.formulas[j]) * units.Pa

    @on_demand()
    def _enth_mol(self) -> Value:
        reactions = self.solution().reaction_enthalpy() * self.solvent_mass
        return self.mean(lambda j: self.enth_mol_comp[j]) + reactions * forms.MOLAR_ENERGY


@declare_process_block_class("LiquorProperties")
class LiquorPropertiesData(WaterPropertiesData):
    """Water in which SO2, HCl, NH3, H2S and CO2 react with each other and with a reagent.

    The components are totals: "SO2" counts sulfite and bisulfite too, and "NaOH" the sodium of any
    alkali. They are conserved, so that no unit needs a reaction package.

    Attributes:
        formulas: for each component that takes part in the chemistry, its name in `TOTALS`.
        named: the reverse.
    """

    STATE_DATA = LiquorStateData
    CONFIG = WaterPropertiesData.CONFIG()
    CONFIG.declare("reagents", ConfigValue(default=(), description="Which of REAGENTS it holds"))
    CONFIG.declare("water", ConfigValue(default="pure", description="pure, natural or sea"))

    def build(self) -> None:
        super().build()
        self._state_block_class = globals()["LiquorState"]
        self.reacting_list = Set(
            initialize=[j for j, formula in self.formulas.items() if formula in DISSOLVING], dimen=1
        )
        for name in self.reacting_list:
            if name in self._heats_given():
                raise InputError(f"heat_of_solution names {name!r}, whose heat the chemistry sets.")
            self.heat_of_solution[name].fix(-DISSOLVING[self.formulas[name]].heat)

    def feed_fractions(  # type: ignore[override]
        self,
        temperature: float,
        *,
        alkalinity: float | None = None,
        pH: float | None = None,
        salinity: float | None = None,
        **amounts: Amounts | None,
    ) -> dict[str, float]:
        """The mole fraction of every component, for a feed at this temperature in K.

        Args:
            alkalinity: in mol/m³ of equivalents. Without a pH, the water holds the CO2 of air.
            pH: without an alkalinity, NaOH or H2SO4 brings the water there.
            salinity: in kg/kg. These three describe the water before its reagents are added.
            amounts: as for `WaterProperties`, by solute or reagent.
        """
        masses = {j: self.molar_masses[j] for j in self.solutes}
        masses |= {name: chemistry.reagent_molar_mass(name) for name in self.reagents}
        moles = moles_per_kilogram(temperature, masses, amounts)
        doses = {name: moles.pop(name) for name in self.reagents if name in moles}
        if salinity is not None:
            self._require_water("salinity", "sea")
            if alkalinity is None:
                raise InputError(
                    "salinity needs an alkalinity, which is what takes up an acid gas. The open "
                    "sea has about 2.3 mmol/L."
                )
            salinity = checks.number("salinity", salinity, "kg/kg", _FROM_ZERO, 0.26)
            self._add(moles, natural_water.sea_salt(salinity))
        if alkalinity is not None or pH is not None:
            self._add(moles, self._acids_and_bases(moles, temperature, alkalinity, pH))
        for name, dose in doses.items():
            self._add(moles, {j: n * dose for j, n in REAGENTS[name].items() if j != WATER})
        return as_fractions(moles, self.molar_masses)

    def _acids_and_bases(
        self, moles: Amounts, kelvin: float, alkalinity: float | None, ph: float | None
    ) -> dict[str, float]:
        """In mol per kg of liquor."""
        self._require_water("pH" if alkalinity is None else "alkalinity", "natural", "sea")
        if ph is not None:
            ph = checks.number("pH", ph, "units of pH", _FROM_ZERO, 14.001)
        if alkalinity is not None:
            alkalinity = checks.number("alkalinity", alkalinity, "mol/m³", _FROM_ZERO, 2e3)
        added: dict[str, float] = {}
        for _ in range(2):  # what is added takes the place of a little water
            every = dict(moles)
            self._add(every, added)
            water = water_share(every, self.molar_masses)
            dissolved = {f: moles[j] / water for f, j in self.named.items() if j in moles}
            molal = None if alkalinity is None else alkalinity / density(kelvin) / water
            found = natural_water.acids_and_bases(dissolved, kelvin, molal, ph)
            added = {formula: molality * water for formula, molality in found.items()}
        return added

    def _add(self, moles: dict[str, float], by_formula: Mapping[str, float]) -> None:
        for formula, amount in by_formula.items():
            moles[self.named[formula]] = moles.get(self.named[formula], 0.0) + amount

    def _require_water(self, key: str, *kinds: str) -> None:
        if self.config.water not in kinds:
            raise InputError(f"A feed with {key} needs a package with water={kinds[0]!r}.")

    def _read_solutes(self) -> list[str]:
        """The user's, and then what the reagents and the water bring."""
        solutes = super()._read_solutes()
        self.reagents = checks.names("reagents", self.config.reagents)
        if unknown := [name for name in self.reagents if name not in REAGENTS]:
            choices = ", ".join(REAGENTS)
            raise InputError(f"There is no reagent {unknown[0]!r}. Choose from: {choices}.")
        if not isinstance(self.config.water, str) or self.config.water not in _WATERS:
            raise InputError(f"water is {self.config.water!r}. {suggest('', _WATERS)}")
        self.formulas = {j: f for j in solutes if (f := self._formula(j)) in chemistry.TOTALS}
        brought = [j for name in self.reagents for j in REAGENTS[name] if j != WATER]
        for formula in (*brought, *_WATERS[self.config.water]):
            if formula not in self.formulas.values():
                self.formulas[formula] = formula
        self.named = {formula: name for name, formula in self.formulas.items()}
        if len(self.named) < len(self.formulas):
            raise InputError(f"solutes is {solutes}; give each compound once.")
        return list(dict.fromkeys([*solutes, *self.formulas]))

    def _formula(self, name: str) -> str:
        if name in chemistry.TOTALS:
            return name
        if name in REAGENTS:
            raise InputError(f"solutes holds {name!r}; list it under reagents.")
        if name in (self.config.molar_mass or ()) or name in (self.config.compounds or ()):
            return name
        return chemistry.SALT_NAMES.get(compounds.cas_number(name)) or compounds.usual_name(name)

    def _add_solute(self, name: str, molar_mass: float | None) -> None:
        known = chemistry.MOLAR_MASSES.get(self.formulas.get(name, ""))
        super()._add_solute(name, known or molar_mass)
