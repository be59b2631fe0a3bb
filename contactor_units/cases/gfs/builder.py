"""The flowsheet of a GFS case."""

from collections.abc import Mapping
from typing import ClassVar

from idaes.core import FlowsheetBlock

from ...gfs import Adsorbate, GFSContactor
from ...properties import ParticleProperties
from ...properties.compounds import molar_mass
from ..builder import STAND_IN, Builder, Options, Settings, flow_setting, stand_in, without_none
from .schema import GFSSections


class UnitBuilder(Builder[GFSSections]):
    KEYS: ClassVar[Mapping[str, str]] = {
        **Builder.KEYS,
        "packing.specific_area": "specific_area",
        "packing.static_holdup": "holdup_static",
        "model.slip_velocity": "slip_velocity",
        "model.particle_velocity": "particle_velocity",
        "model.measured_holdup": "measured_holdup",
        "transfer.contact_efficiency": "contact_efficiency",
        "transfer.wall_coefficient": "wall_coefficient",
        "transfer.wall_temperature": "wall_temperature",
        "transfer.gas_mixing_layers": "gas_mixing_layers",
        "transfer.solids_mixing_layers": "solids_mixing_layers",
    }

    def options(self) -> Options:
        adsorbates = {
            name: Adsorbate(entry.isotherm, film_coefficient=stand_in(entry.film_coefficient))
            for name, entry in self.case.adsorption.items()
        }
        return without_none(
            packing=without_none(static_holdup=stand_in(self.case.packing.static_holdup)),
            finite_elements=self.case.column.finite_elements,
            slip_velocity=stand_in(self.case.model.slip_velocity),
            has_wall_heat_transfer=self.case.transfer.wall_coefficient is not None,
            adsorbates=adsorbates,
            heat_transfer_coefficient=stand_in(self.case.transfer.heat_transfer_coefficient),
        )

    def package(self, carried: list[str]) -> Options:
        sieve, heat = self.case.solids.sieve, self.case.solids.heat_capacity
        return {
            **({"sieve": sieve.analysis} if sieve else {"particle_diameter": 1e-4}),
            "particle_density": STAND_IN,
            "heat_capacity": list(heat) if isinstance(heat, tuple) else STAND_IN,
            "adsorbates": dict.fromkeys(carried, STAND_IN),
            "compounds": self.case.compounds,
        }

    def add_unit(self, fs: FlowsheetBlock, package: Options, options: Options) -> None:
        fs.solids = ParticleProperties(**package)
        fs.unit = GFSContactor(solid_phase_config={"property_package": fs.solids}, **options)

    def settings(self, fs: FlowsheetBlock) -> Settings:
        solids, package, unit = self.case.solids, fs.solids, fs.unit
        yield package.particle_dia, solids.particle_diameter
        yield package.dens_mass_particle, solids.particle_density
        yield package.dens_mass_skeletal, solids.skeletal_density or solids.particle_density
        if not isinstance(solids.heat_capacity, tuple):
            yield package.cp_mass, solids.heat_capacity
        for name, entry in self.case.adsorption.items():
            yield package.heat_of_adsorption[name], entry.heat_of_adsorption
            yield unit.adsorption[name].ldf_coefficient, entry.ldf_coefficient
            yield unit.adsorption[name].film_coefficient, entry.film_coefficient
            for key, value in entry.isotherm_coefficients.items():
                yield unit.coefficients.component(f"isotherm_{name}")[key], value

    def falling(self, feed: GFSSections, fs: FlowsheetBlock, t: int) -> Settings:
        state, loading = fs.unit.inlet_state("solid", t), feed.solids.loading
        masses = {"solid": 1.0} | {j: q * molar_mass(j, feed.compounds) for j, q in loading.items()}
        yield state.temperature, feed.solids.temperature
        for name, fraction in state.mass_frac_comp.items():
            yield fraction, masses.get(name, 0.0) / sum(masses.values())
        yield flow_setting(fs.unit.phases["solid"], state, state.flow_mass, *feed.flow_of("solids"))
