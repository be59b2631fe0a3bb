"""Particles of one mean size, which may carry adsorbed gases."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

from idaes.core import MaterialFlowBasis, SolidPhase, declare_process_block_class
from pyomo.common.config import ConfigValue
from pyomo.environ import Set, units

from contactor_units.correlations.maths import Value, positive
from contactor_units.correlations.polyline import Polyline
from contactor_units.correlations.sizes import SizeTable, sieve_analysis
from contactor_units.errors import InputError, suggest
from contactor_units.properties import checks, compounds, forms
from contactor_units.properties.data import REFERENCE_TEMPERATURE
from contactor_units.properties.state import ParameterData, StateData, States, fixed_var, on_demand

SOLID = "solid"

_SIEVE_KEYS = ("openings", "passing", "retained")
_CORNER = 2.0  # K; over about this much the heat capacity passes from one straight line to the next


@declare_process_block_class("ParticleState", block_class=States)
class ParticleStateData(StateData):
    """A state of `ParticleProperties`. Specific properties are per kg of loaded solid."""

    FLOW = "flow_mass"
    FRACTIONS = "mass_frac_comp"
    STATE_VARS = (FLOW, FRACTIONS, "temperature")
    FLOW_UNITS = forms.MASS_FLOW
    PHASE_FORMS = (
        "flow_mass",
        "flow_vol",
        "flow_mass_comp",
        "mass_frac_comp",
        "cp_mass",
        "enth_mass",
    )

    def per_clean_solid(self, quantity: Value) -> Value:
        if not self.params.gases:
            return quantity
        return quantity / positive(self.mass_frac_comp[SOLID])

    @on_demand("adsorbate_list")
    def _mw_comp(self, j: str) -> Value:
        return self.params.gases[j].molar_mass * forms.MOLAR_MASS

    @on_demand("component_list")
    def _flow_mass_comp(self, j: str) -> Value:
        return self.flow_mass * self.mass_frac_comp[j]

    @on_demand()
    def _flow_vol(self) -> Value:
        return self.flow_mass / self.dens_mass_particle

    @on_demand(custom_units=forms.DENSITY)
    def _dens_mass_particle(self) -> Value:
        return self.per_clean_solid(self.params.dens_mass_particle)

    @on_demand(custom_units=forms.DENSITY)
    def _dens_mass_skeletal(self) -> Value:
        return self.per_clean_solid(self.params.dens_mass_skeletal)

    @on_demand("adsorbate_list", custom_units=forms.LOADING)
    def _loading(self, j: str) -> Value:
        return self.per_clean_solid(self.mass_frac_comp[j] / self.mw_comp[j])

    @on_demand("adsorbate_list")
    def _enth_mol_comp(self, j: str) -> Value:
        sensible = forms.sensible_enthalpy(self.params.gases[j].cp, self.kelvin)
        return sensible * forms.MOLAR_ENERGY - self.params.heat_of_adsorption[j]

    @on_demand()
    def _enth_mass(self) -> Value:
        clean = self.params.clean_enthalpy(self.kelvin) * forms.SPECIFIC_HEAT * units.K
        return self.mean(lambda j: clean if j == SOLID else self.enth_mol_comp[j] / self.mw_comp[j])

    @on_demand()
    def _cp_mass(self) -> Value:
        if not self.params.gases:
            return self.params.clean_heat_capacity(self.kelvin) * forms.SPECIFIC_HEAT
        pure = {SOLID: self.params.clean_heat_capacity(self.kelvin)}
        for j, data in self.params.gases.items():
            pure[j] = forms.heat_capacity(data.cp, self.kelvin) / data.molar_mass
        return positive(self.mean(pure.__getitem__)) * forms.SPECIFIC_HEAT

    def get_material_flow_basis(self) -> MaterialFlowBasis:
        return MaterialFlowBasis.mass

    def get_material_flow_terms(self, p: str, j: str) -> Value:
        return self.flow_mass_comp[j]

    def get_enthalpy_flow_terms(self, p: str) -> Value:
        return self.flow_mass * self.enth_mass

    def get_material_density_terms(self, p: str, j: str) -> Value:
        return self.dens_mass_particle * self.mass_frac_comp[j]

    def get_energy_density_terms(self, p: str) -> Value:
        return self.dens_mass_particle * self.enth_mass


@declare_process_block_class("ParticleProperties")
class ParticlePropertiesData(ParameterData):
    """Particles on a mass basis, with no pressure. The options describe the clean solid."""

    STATE_DATA = ParticleStateData
    CONFIG = ParameterData.CONFIG()
    CONFIG.declare("particle_diameter", ConfigValue(description="m"))
    CONFIG.declare("sieve", ConfigValue(description="openings in m, with passing or retained"))
    CONFIG.declare("particle_density", ConfigValue(description="kg/m³, with the pores"))
    CONFIG.declare("skeletal_density", ConfigValue(description="kg/m³; default: no pores"))
    CONFIG.declare(
        "heat_capacity",
        ConfigValue(description="J/(kg K), or pairs of a temperature in K and that"),
    )
    CONFIG.declare(
        "adsorbates", ConfigValue(description="Heat released on adsorbing, J/mol, by gas")
    )
    CONFIG.declare("compounds", ConfigValue(description="A Compound for each name of your own"))

    def build(self) -> None:
        super().build()
        self._state_block_class = globals()["ParticleState"]
        self.sieve = self._sieve()
        given = self.sieve.sauter_mean if self.sieve else self.config.particle_diameter
        diameter = checks.number("particle_diameter", given, "m", high=1.0)
        particle, skeletal = self._densities()
        cp = self._heat_capacities()
        heats = self._heats_of_adsorption()
        own = compounds.checked(self.config.compounds)
        self.gases = {name: compounds.gas_data(name, own) for name in heats}
        self.adsorbate_list = Set(initialize=list(heats), dimen=1)
        self.particle_dia = fixed_var(diameter, units.m, "Particle diameter")
        self.dens_mass_particle = fixed_var(particle, forms.DENSITY, "Density with the pores")
        self.dens_mass_skeletal = fixed_var(skeletal, forms.DENSITY, "Density without the pores")
        self.cp_mass = fixed_var(cp, forms.SPECIFIC_HEAT, "Heat capacity of the clean solid")
        self.heat_of_adsorption = fixed_var(heats, forms.MOLAR_ENERGY, "Heat released on adsorbing")
        self.Sol = SolidPhase()
        self.add_components({SOLID: 1.0} | dict.fromkeys(heats, 0.0))

    def clean_heat_capacity(self, kelvin: Value) -> Value:
        """In J/(kg K), with no unit attached."""
        if not self.cp_temperatures:
            return self.cp_mass / forms.SPECIFIC_HEAT
        return positive(self._heat_capacity_line().at(kelvin))

    def clean_enthalpy(self, kelvin: Value) -> Value:
        """In J/kg above the reference temperature, with no unit attached."""
        if not self.cp_temperatures:
            return self.cp_mass / forms.SPECIFIC_HEAT * (kelvin - REFERENCE_TEMPERATURE)
        return self._heat_capacity_line().integral(REFERENCE_TEMPERATURE, kelvin)

    def _heat_capacity_line(self) -> Polyline:
        order = sorted(self.cp_mass, key=self.cp_temperatures.__getitem__)
        knots = sorted(self.cp_temperatures)
        width = min(_CORNER, *((b - a) / 20 for a, b in itertools.pairwise(knots)))
        values = [self.cp_mass[k] / forms.SPECIFIC_HEAT for k in order]
        return Polyline(knots, values, [width] * len(knots))

    def _heat_capacities(self) -> float | dict[Any, float]:
        given = self.config.heat_capacity
        self.cp_temperatures: list[float] = []
        if isinstance(given, str) or not isinstance(given, Iterable):
            return checks.number("heat_capacity", given, "J/(kg K)")
        pairs = [list(pair) if isinstance(pair, Iterable) else [pair] for pair in given]
        if len(pairs) < 2 or any(len(pair) != 2 for pair in pairs):
            raise InputError(
                f"heat_capacity is {given!r}; give one value in J/(kg K), or at least two pairs of "
                "a temperature in K and a value."
            )
        kelvins = [checks.number("A temperature in heat_capacity", t, "K") for t, _ in pairs]
        if len(set(kelvins)) < len(kelvins):
            raise InputError("heat_capacity holds a temperature twice; give each one once.")
        self.cp_temperatures, self.temperature_range = kelvins, (min(kelvins), max(kelvins))
        return {
            k: checks.number("heat_capacity", cp, "J/(kg K)") for k, (_, cp) in enumerate(pairs)
        }

    def _sieve(self) -> SizeTable | None:
        given = self.config.sieve
        if given is None:
            return None
        if self.config.particle_diameter is not None:
            raise InputError("Give particle_diameter or sieve, and not both.")
        if not isinstance(given, Mapping):
            raise InputError(
                f"sieve is {given!r}; give a dict of openings, and passing or retained."
            )
        for key in given:
            if key not in _SIEVE_KEYS:
                raise InputError(f"sieve has no {key!r}. {suggest(key, _SIEVE_KEYS)}")
        return sieve_analysis(
            given.get("openings", ()), given.get("passing"), given.get("retained")
        )

    def _densities(self) -> tuple[float, float]:
        particle = checks.number("particle_density", self.config.particle_density, "kg/m³")
        if self.config.skeletal_density is None:
            return particle, particle
        skeletal = checks.number("skeletal_density", self.config.skeletal_density, "kg/m³")
        if skeletal < particle:
            raise InputError(
                f"skeletal_density is {skeletal:g} kg/m³, below particle_density, {particle:g} "
                "kg/m³. Pores only make a particle lighter: check whether the two are swapped."
            )
        return particle, skeletal

    def _heats_of_adsorption(self) -> dict[str, float]:
        heats = checks.table("adsorbates", self.config.adsorbates, "J/mol", -math.inf)
        for name, heat in heats.items():
            if heat < 0:
                raise InputError(
                    f"adsorbates[{name!r}] is {heat:g} J/mol; give the heat released, 0 or more."
                )
        return heats
