"""An ideal gas mixture."""

from collections.abc import Mapping

from idaes.core import VaporPhase, declare_process_block_class
from pyomo.common.config import ConfigValue

from contactor_units.correlations.maths import GAS_CONSTANT, Value, log, positive
from contactor_units.errors import InputError
from contactor_units.properties import checks, compounds, forms
from contactor_units.properties.data import REFERENCE_PRESSURE, fuller
from contactor_units.properties.fluid import FluidStateData
from contactor_units.properties.state import ParameterData, States, on_demand

# The weight of self-diffusion in the mixture rule, which keeps it defined for a pure gas.
SELF_DIFFUSION_WEIGHT = 1e-4
_NOTABLE_SHARE = 0.02  # by mass, from which assumed data are worth a warning


@declare_process_block_class("IdealGasState", block_class=States)
class IdealGasStateData(FluidStateData):
    """A state of `IdealGasProperties`."""

    PHASE_FORMS = (*FluidStateData.SHARED_PHASE_FORMS, "entr_mol")

    def pure_heat_capacity(self, j: str) -> Value:
        return forms.heat_capacity(self.params.gases[j].cp, self.kelvin)

    def transport_mean(self, fit: str, power: float) -> Value:
        """The mean of a transport property, weighted by mole fraction and molar mass^power."""
        gases, kelvin = self.params.gases, self.kelvin
        pure = {j: forms.log_polynomial(getattr(g, fit), kelvin) for j, g in gases.items()}
        if len(pure) == 1:
            return self.mean(pure.__getitem__)
        weight = {j: g.molar_mass**power for j, g in gases.items()}
        total = self.mean(lambda j: weight[j] * pure[j])
        return positive(total) / positive(self.mean(weight.__getitem__))

    @on_demand()
    def _dens_mol(self) -> Value:
        pascal = forms.PER_PASCAL * self.pressure
        return pascal / (GAS_CONSTANT * self.kelvin) * forms.MOLAR_DENSITY

    @on_demand()
    def _dens_mass(self) -> Value:
        return self.dens_mol * self.mw

    @on_demand("component_list")
    def _enth_mol_comp(self, j: str) -> Value:
        return forms.sensible_enthalpy(self.params.gases[j].cp, self.kelvin) * forms.MOLAR_ENERGY

    @on_demand()
    def _entr_mol(self) -> Value:
        thermal = self.mean(lambda j: forms.sensible_entropy(self.params.gases[j].cp, self.kelvin))
        # y ln y, continued through zero to the negative fractions that a solver may try.
        mixing = sum(y * log(y**2 + 1e-16) / 2 for y in self.mole_frac_comp.values())
        compression = log(forms.PER_PASCAL * self.pressure / REFERENCE_PRESSURE)
        return (thermal - GAS_CONSTANT * (mixing + compression)) * forms.MOLAR_ENTROPY

    @on_demand()
    def _visc_d(self) -> Value:
        return self.transport_mean("viscosity", 1 / 2) * forms.VISCOSITY

    @on_demand()
    def _therm_cond(self) -> Value:
        return self.transport_mean("conductivity", 1 / 3) * forms.CONDUCTIVITY

    @on_demand("component_list")
    def _diffus_comp(self, j: str) -> Value:
        """Diffusion of j through the other gases at rest: a harmonic mean of the binary values."""
        gases, y = self.params.gases, self.mole_frac_comp
        binary = {k: fuller(gases[j], other) for k, other in gases.items()}
        others = [k for k in gases if k != j]
        if len(others) <= 1:
            mixture = binary[others[0] if others else j]
        else:
            weights = {j: SELF_DIFFUSION_WEIGHT} | {k: y[k] for k in others}
            resistance = sum(weight / binary[k] for k, weight in weights.items())
            mixture = positive(sum(weights.values())) / positive(resistance)
        pascal = forms.PER_PASCAL * self.pressure
        return mixture * self.kelvin**1.75 / pascal * forms.DIFFUSIVITY


@declare_process_block_class("IdealGasProperties")
class IdealGasPropertiesData(ParameterData):
    """An ideal gas mixture. Enthalpy is zero for each gas at 298.15 K."""

    STATE_DATA = IdealGasStateData
    CONFIG = ParameterData.CONFIG()
    CONFIG.declare("components", ConfigValue(default=("air",), description="Names of the gases"))
    CONFIG.declare("compounds", ConfigValue(description="A Compound for each name of your own"))

    def build(self) -> None:
        super().build()
        self._state_block_class = globals()["IdealGasState"]
        names = checks.names("components", self.config.components)
        own = compounds.checked(self.config.compounds)
        self.gases = {name: compounds.gas_data(name, own) for name in names}
        self.substances = {name: compounds.condensation_data(name, own) for name in names}
        if not names or len(set(self.gases.values())) < len(names):
            raise InputError(f"components is {names}; give at least one gas, and each gas once.")
        self.molar_masses = {name: data.molar_mass for name, data in self.gases.items()}
        lows, highs = zip(*(data.temperature_range for data in self.gases.values()), strict=True)
        self.temperature_range = (max(lows), min(highs))
        self.Vap = VaporPhase()
        self.add_components(dict.fromkeys(names, 1 / len(names)))

    def notes(self, fractions: Mapping[str, float]) -> tuple[list[str], list[str]]:
        """The warnings and the assumptions on gases that are not listed, at these fractions."""
        warnings, assumptions = [], []
        mass = sum(y * self.molar_masses[j] for j, y in fractions.items())
        for name, data in self.gases.items():
            if not data.label:
                continue
            sources = [(key, s) for key, s in data.sources.items() if key != "diffusivity"]
            identity = "a component of your own" if data.label == name else data.label
            origins = "; ".join(f"{key} {'assumed ' * s.is_assumed}{s.text}" for key, s in sources)
            assumptions.append(f"{name} is {identity}, with its {origins}.")
            share = fractions[name] * data.molar_mass / mass
            if share > _NOTABLE_SHARE and (assumed := [key for key, s in sources if s.is_assumed]):
                warnings.append(
                    f"{name} is {100 * share:.3g} % of the gas by mass, but these data of it are "
                    f"only assumed: {', '.join(assumed)}."
                )
        return warnings, assumptions
