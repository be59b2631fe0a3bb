"""The flowsheet of a turbulent bed's case."""

from collections.abc import Mapping
from typing import ClassVar

from idaes.core import FlowsheetBlock

from ...core.interface import Contactor
from ...correlations.maths import GAS_CONSTANT
from ...errors import InputError
from ...properties import LiquorProperties, WaterProperties, henry
from ...tbc import Dust, Solute, TurbulentBedContactor
from ..builder import STAND_IN, Builder, Options, Settings, flow_setting, stand_in, without_none
from . import schema


class UnitBuilder(Builder[schema.TBCSections]):
    KEYS: ClassVar[Mapping[str, str]] = {
        **Builder.KEYS,
        "column.static_bed_height": "static_bed_height",
        "packing.density": "packing_density",
        "grid.open_fraction": "grid_open_fraction",
        "grid.opening": "grid_opening",
        "column.clearance": "clearance",
        "column.demister_capacity": "demister_capacity",
        "transfer.lewis_factor": "lewis_factor",
        "transfer.reference_gas_velocity": "reference_gas_velocity",
        "transfer.reference_liquid_flux": "reference_liquid_flux",
        "transfer.least_gas_coefficient": "least_gas_coefficient",
        "transfer.least_gas_film_ratio": "least_gas_film_ratio",
        "model.measured_gas_holdup": "measured_gas_holdup",
        "model.measured_liquid_holdup": "measured_liquid_holdup",
    }

    def governing_times(self, unit: Contactor) -> dict[str, int]:
        """The stages must be high enough for the bed that expands most."""
        t, _ = max(unit.stage_fill, key=lambda index: unit.stage_fill[index].value)
        return {"length": int(t)}

    def vapours(self) -> list[str]:
        return ["H2O"] if self.case.transfer.evaporation else []

    def options(self) -> Options:
        solutes = {}
        for name, entry in self.case.solutes.items():
            stand_ins: Options = dict.fromkeys(_solute_values(entry), STAND_IN)
            solutes[name] = Solute(**stand_ins)
        return {
            "stages": self.case.column.stages,
            "has_grid_liquid_term": self.case.grid.liquid_term,
            "has_evaporation": self.case.transfer.evaporation,
            "evaporation_coefficient": stand_in(self.case.transfer.evaporation_coefficient),
            "solutes": solutes,
            "heat_transfer_coefficient": stand_in(self.case.transfer.heat_transfer_coefficient),
            "reference_gas_velocity": stand_in(self.case.transfer.reference_gas_velocity),
            "reference_liquid_flux": stand_in(self.case.transfer.reference_liquid_flux),
            **without_none(transfer=self.case.model.transfer, dust=self._dust()),
        }

    def _dust(self) -> Dust | None:
        if (dust := self.case.dust) is None:
            return None
        table = without_none(diameters=dust.diameters, undersize=dust.undersize)
        cut = None if dust.cut_diameter is None else 1e-6  # a stand-in within its bounds
        return Dust(density=stand_in(dust.density), cut_diameter=cut, **table)

    def package(self, carried: list[str]) -> Options:
        options = {"solutes": carried, "compounds": self.case.compounds}
        if not self.case.has_chemistry:
            return options
        reagents = dict.fromkeys(name for feed in self.feeds for name in feed.liquid.reagents)
        return options | {"reagents": list(reagents), "water": self.case.liquid.water}

    def add_unit(self, fs: FlowsheetBlock, package: Options, options: Options) -> None:
        properties = LiquorProperties if self.case.has_chemistry else WaterProperties
        fs.liquid = properties(**package)
        phase = {"property_package": fs.liquid}
        fs.unit = TurbulentBedContactor(liquid_phase_config=phase, **options)

    def settings(self, fs: FlowsheetBlock) -> Settings:
        unit, column, transfer = fs.unit, self.case.column, self.case.transfer
        if column.length is not None:
            unit.headroom.unfix()
            if column.clearance is None:
                yield unit.clearance, 0.0  # the stages are as high as they are
        for name, entry in self.case.solutes.items():
            heat = entry.heat_of_solution
            if heat is None and entry.henry_temperature_coefficient is not None:
                heat = GAS_CONSTANT * entry.henry_temperature_coefficient
            yield fs.liquid.heat_of_solution[name], heat
            for key, value in _solute_values(entry).items():
                yield unit.transfer[name].component(key), value
        if self.case.dust is not None:
            for key in ("density", "median_diameter", "geometric_std", "cut_diameter"):
                yield unit.dust.component(key), getattr(self.case.dust, key)
        if transfer.evaporation:
            yield unit.transfer["H2O"].overall_coefficient, transfer.evaporation_coefficient

    def falling(self, feed: schema.TBCSections, fs: FlowsheetBlock, t: int) -> Settings:
        state, liquid = fs.unit.inlet_state("liquid", t), feed.liquid
        yield state.pressure, feed.gas.pressure
        yield state.temperature, liquid.temperature
        if feed.dust is not None:
            yield fs.unit.dust.loading[t], feed.dust_loading(feed.dust)
        # One beyond the package's bounds is refused later, by its key.
        kelvin = min(max(liquid.temperature, state.temperature.lb + 1), state.temperature.ub - 1)
        try:
            amounts = {**feed.liquid_amounts(), **liquid.analysis}
            fractions = fs.liquid.feed_fractions(kelvin, **amounts)
        except InputError as error:
            when = f" in operating case {t}" if t else ""
            raise InputError(f"[liquid]{when}: {error}") from None
        for name, fraction in state.mole_frac_comp.items():
            yield fraction, fractions[name]
        yield flow_setting(fs.unit.phases["liquid"], state, state.flow_mol, *feed.flow_of("liquid"))


def _solute_values(entry: schema.Solute) -> Options:
    """The values of a solute that belong on the unit, by the names that both use."""
    values = without_none(**dict(entry))
    values.pop("heat_of_solution", None)
    if "henry_dimensionless" in values:
        values["henry_constant"] = henry.from_dimensionless(values.pop("henry_dimensionless"))
    if values.get("henry_constant") == 0:  # no back-pressure, at any temperature
        values = {key: x for key, x in values.items() if not key.startswith("henry")}
        values["equilibrium_slope"] = 0.0
    return values
