"""Liquid water with dilute solutes."""

import math

from idaes.core import LiquidPhase, declare_process_block_class
from pyomo.common.config import ConfigValue
from pyomo.environ import Set, units

from contactor_units.correlations.maths import Value
from contactor_units.errors import InputError
from contactor_units.properties import checks, compounds, forms, water_data
from contactor_units.properties.compounds import Compound
from contactor_units.properties.concentrations import Amounts, as_fractions, moles_per_kilogram
from contactor_units.properties.data import (
    GASES,
    REFERENCE_PRESSURE,
    REFERENCE_TEMPERATURE,
    Source,
    is_gas,
)
from contactor_units.properties.fluid import FluidStateData
from contactor_units.properties.state import ParameterData, States, fixed_var, on_demand

WATER = "H2O"
REFERENCE_VISCOSITY = math.exp(water_data.VISCOSITY[0])  # Pa s, at 298.15 K


@declare_process_block_class("WaterState", block_class=States)
class WaterStateData(FluidStateData):
    """A state of `WaterProperties`."""

    TEMPERATURE_BOUNDS = (230.0, 600.0)
    PHASE_FORMS = (*FluidStateData.SHARED_PHASE_FORMS, "surf_tens")

    def pure_heat_capacity(self, j: str) -> Value:
        return forms.heat_capacity(self.params.cp_coefficients[j], self.kelvin)

    @on_demand()
    def _dens_mass(self) -> Value:
        return forms.log_polynomial(water_data.DENSITY, self.kelvin) * forms.DENSITY

    @on_demand()
    def _dens_mol(self) -> Value:
        return self.dens_mass / self.mw

    @on_demand("component_list")
    def _enth_mol_comp(self, j: str) -> Value:
        sensible = forms.sensible_enthalpy(self.params.cp_coefficients[j], self.kelvin)
        if j != WATER:
            return sensible * forms.MOLAR_ENERGY - self.params.heat_of_solution[j]
        # Without the flow work, a pump would turn all of its power into heat.
        work = water_data.MOLAR_VOLUME * (forms.PER_PASCAL * self.pressure - REFERENCE_PRESSURE)
        return (sensible + work - water_data.HEAT_OF_CONDENSATION) * forms.MOLAR_ENERGY

    @on_demand()
    def _visc_d(self) -> Value:
        return forms.log_polynomial(water_data.VISCOSITY, self.kelvin) * forms.VISCOSITY

    @on_demand()
    def _therm_cond(self) -> Value:
        return forms.log_polynomial(water_data.CONDUCTIVITY, self.kelvin) * forms.CONDUCTIVITY

    @on_demand()
    def _surf_tens(self) -> Value:
        tau = 1 - self.kelvin / 647.096  # the IAPWS equation
        return 0.2358 * tau**1.256 * (1 - 0.625 * tau) * forms.SURFACE_TENSION

    @on_demand("solvent_list")
    def _pressure_sat_comp(self, j: str) -> Value:
        return forms.log_polynomial(water_data.VAPOUR_PRESSURE, self.kelvin) * units.Pa

    @on_demand("solute_list")
    def _diffus_comp(self, j: str) -> Value:
        """Stokes and Einstein: the diffusivity goes with temperature over viscosity."""
        reference = REFERENCE_VISCOSITY / REFERENCE_TEMPERATURE * forms.VISCOSITY
        return self.params.diffusivity_ref[j] * reference * self.kelvin / self.visc_d


@declare_process_block_class("WaterProperties")
class WaterPropertiesData(ParameterData):
    """Liquid water with dilute solutes, on the enthalpy reference of `IdealGasProperties`."""

    STATE_DATA = WaterStateData
    CONFIG = ParameterData.CONFIG()
    CONFIG.declare("solutes", ConfigValue(default=(), description="Names of the solutes"))
    CONFIG.declare(
        "heat_of_solution", ConfigValue(description="Heat released on dissolving, J/mol, by solute")
    )
    CONFIG.declare(
        "molar_mass", ConfigValue(description="kg/mol, for each solute that has no other data")
    )
    CONFIG.declare("compounds", ConfigValue(description="A Compound for each name of your own"))

    def build(self) -> None:
        super().build()
        self._state_block_class = globals()["WaterState"]
        self.solutes = self._read_solutes()
        self.own_compounds = compounds.checked(self.config.compounds)
        self.molar_masses = {WATER: GASES[WATER].molar_mass}
        self.cp_coefficients: dict[str, tuple[float, ...]] = {WATER: water_data.CP}
        self._diffusivities: dict[str, tuple[float, Source]] = {}
        plain = self._molar_masses_given()
        self.users_own = {*plain, *self.own_compounds}
        for name in self.solutes:
            self._add_solute(name, plain.get(name))
        self.temperature_range = water_data.TEMPERATURE_RANGE
        self.solvent_list = Set(initialize=[WATER])
        self.solute_list = Set(initialize=self.solutes, dimen=1)
        self.heat_of_solution = fixed_var(
            dict.fromkeys(self.solutes, 0.0) | self._heats_given(),
            forms.MOLAR_ENERGY,
            "Heat released on dissolving",
        )
        self.diffusivity_ref = fixed_var(
            {j: found for j, (found, _) in self._diffusivities.items()},
            forms.DIFFUSIVITY,
            "Diffusivity in water at 298.15 K",
        )
        self.Liq = LiquidPhase()
        self.add_components({WATER: 1.0} | dict.fromkeys(self.solutes, 0.0))

    def feed_fractions(self, temperature: float, **amounts: Amounts | None) -> dict[str, float]:
        """The mole fraction of every component, for a feed at this temperature in K.

        Args:
            amounts: dicts by solute, under any of the names `mole_fractions`, `mass_fractions`,
                `mass_concentrations` in kg/m³ and `molarities` in mol/m³. The rest is water.
        """
        masses = {name: self.molar_masses[name] for name in self.solutes}
        return as_fractions(moles_per_kilogram(temperature, masses, amounts), self.molar_masses)

    def diffusivity_source(self, name: str) -> Source:
        built_in, source = self._diffusivities[name]
        return source if self.diffusivity_ref[name].value == built_in else Source("as given")

    def _read_solutes(self) -> list[str]:
        solutes = checks.names("solutes", self.config.solutes)
        if WATER in solutes:
            raise InputError(f"solutes holds {WATER!r}, which is the solvent; leave it out.")
        return solutes

    def _add_solute(self, name: str, molar_mass: float | None) -> None:
        """One that is given by its molar mass is not looked up."""
        own = self.own_compounds | ({name: Compound(molar_mass)} if molar_mass else {})
        data = compounds.gas_data(name, own)
        self.molar_masses[name] = data.molar_mass
        self.cp_coefficients[name] = (0.0,) if molar_mass else data.cp
        self._diffusivities[name] = compounds.liquid_diffusivity(name, own)

    def _heats_given(self) -> dict[str, float]:
        return self._solute_table("heat_of_solution", "J/mol", -math.inf, math.inf)

    def _molar_masses_given(self) -> dict[str, float]:
        # The upper limit catches values in g/mol.
        given = self._solute_table("molar_mass", "kg/mol", 0.0, 1.0)
        for name in given:
            if is_gas(name) or name in self.own_compounds:
                raise InputError(f"molar_mass names {name!r}, whose value is known; leave it out.")
        return given

    def _solute_table(self, key: str, unit: str, low: float, high: float) -> dict[str, float]:
        found = checks.table(key, self.config[key], unit, low, high)
        for name in found:
            if name not in self.solutes:
                raise InputError(
                    f"{key} names {name!r}, but solutes is {self.solutes}; add it there."
                )
        return found
