"""The results of a solved turbulent bed contactor."""

from statistics import fmean

from ..core.cautions import judge
from ..core.interface import Contactor, Summary
from ..core.performance import add_performance
from ..core.summary import Reader
from ..correlations import tbc_bed
from ..correlations.base import call_by_name
from ..numerics.evaluator import evaluate
from ..properties.air import MAIN_GASES
from . import cautions, transfer_notes
from .data_notes import add_sources
from .dust_results import add_dust_results
from .hydrodynamics import is_measured
from .liquor_notes import add_liquor
from .loads import load_max
from .transfer import diffusing

_TYPE_BOUNDARY = 300.0  # kg/m³; O'Neill's, as Drăgan and Ghirişan (2015) give it
_WET_ONSET_FILL = 0.7  # an assumption: share of the voids up to which the wet onset is given
_CONDITIONS = (
    *("gas_velocity", "gas_flux", "gas_density", "gas_viscosity", "column_diameter"),
    *("liquid_flux", "liquid_density", "liquid_viscosity", "surface_tension"),
    *("sphere_diameter", "sphere_density", "voidage", "open_fraction", "opening"),
    *("static_bed_height", "min_fluidization_velocity", "terminal_velocity"),
    *("measured_gas_holdup", "measured_liquid_holdup", "measured_flooding_velocity"),
    *("liquid_holdup", "gas_holdup", "flooding_velocity"),
)
_LOCAL = (
    *("holdup_gas", "holdup_liquid", "holdup_packing", "expanded_bed_height"),
    "velocity_min_fluidization",
)
_DROPS = [f"pressure_drop_{part}" for part in ("bed", "grid_gas", "grid_liquid", "grid_surface")]


class _StageReader(Reader):
    def assuming(self) -> list[str]:
        # Where the films only set the heat transfer or scale a coefficient, a sentence says so.
        unit, films = self.unit, self.unit.config.transfer
        return [
            name for name in super().assuming() if unit.modelled_films or not name.startswith(films)
        ]

    def evaporating(self) -> set[str]:
        return {"H2O"} & {self.unit.config.solvent} if self.unit.config.has_evaporation else set()

    def _profile(self) -> dict[str, list[float]]:
        """A gas of the air counts with what the air holds of it."""
        profile, gas = super()._profile(), self.unit.phases["gas"]
        if "air" in gas.components:
            for name in MAIN_GASES.keys() & set(self.unit.transferred):
                for row, stage in enumerate(self.unit.places):
                    air = gas.mole_fraction(self.unit.gas_state[self.t, stage], "air")()
                    profile[f"gas_fraction.{name}"][row] += MAIN_GASES[name] * air
        return profile


def summarize(unit: Contactor, t: float) -> Summary:
    """One operating case: the stage closest to flooding, the column's totals, and the warnings."""
    read = _StageReader(unit, t)
    here = read.here
    summary = read.summary(_CONDITIONS)
    judge(read, summary, {})
    summary.values |= {
        "regime": "type_1" if here["sphere_density"] < _TYPE_BOUNDARY else "type_2",
        "flooding_mechanism": _mechanism(unit, read),
        "load_max": load_max(unit, read),
        "stages": unit.config.stages,
        "static_bed_height": here["static_bed_height"],
        "stage_height": here["stage_height"],
        "headroom": float(1 - read.along("stage_fill").max()),
        "demister_diameter": max(diameter() for diameter in unit.demister_diameter.values()),
        "liquid_outlet_temperature": summary.streams["liquid_outlet"]["temperature"],
        **{name: here[name] for name in _LOCAL},
        **_pressure_drops(read),
        "liquid_to_gas": here["volume_flow_liquid"] / here["volume_flow_gas"],
        **_transfer(unit, read),
    }
    add_performance(read, summary, "pump")
    # The estimate collapses as the liquid fills the voids of the bed at rest.
    if here["holdup_liquid"] < _WET_ONSET_FILL * here["voidage"]:
        wet = call_by_name(tbc_bed.wet_min_fluidization_velocity, summary.conditions)
        summary.values["velocity_min_fluidization_wet"] = float(wet)
    if unit.config.has_evaporation:
        feed, left = (summary.streams[f"liquid_{end}"] for end in ("inlet", "outlet"))
        solvent, liquid = unit.config.solvent, unit.phases["liquid"]
        lost = feed["flows"][solvent] - left["flows"][solvent]
        if liquid.is_molar:
            lost *= liquid.get(unit.outlet_state("liquid", t), "component_molar_mass", solvent)()
        summary.values["evaporation"] = lost
        for key in ("removal", "stripping"):
            summary.values[key].pop(solvent, None)
    summary.profile = {
        "stage": list(unit.places),
        **summary.profile,
        **{name: read.along(name).tolist() for name in _LOCAL},
    }
    summary.warnings += cautions.cautions(read, summary)
    add_liquor(unit, t, summary)
    add_sources(unit, t, summary)
    transfer_notes.add_notes(read, summary)
    if unit.config.dust is not None:
        add_dust_results(read, summary)
    summary.assumptions.append(
        f"Each stage leaves {summary.values['headroom']:.0%} of its height, or "
        f"{cautions.spheres_of_room(summary):.1f} spheres, free above the expanded bed."
    )
    return summary


def _pressure_drops(read: Reader) -> dict[str, float]:
    """Each term, summed over the stages."""
    known = read.unit.declared.quantities
    drops = {name: float(read.along(name).sum()) if name in known else 0.0 for name in _DROPS}
    return drops | {"pressure_drop_grid": sum(drops.values()) - drops["pressure_drop_bed"]}


def _transfer(unit: Contactor, read: Reader) -> dict[str, float | dict[str, float]]:
    """Gas-side transfer units of all stages, and the mean coefficients in the gas that enters."""
    stages, factor = [(read.t, stage) for stage in unit.places], unit.factor["transfer"].value
    films = diffusing(unit)
    capacities = read.along("gas_flux") * read.along("heat_capacity_gas")
    conductances = [evaluate(unit.heat_conductance[(*stage, 0)]) for stage in stages]
    return {
        "transfer_units": {
            **{j: sum(evaluate(f.transfer_units[i]) for i in stages) for j, f in films.items()},
            "heat": float(read.along("heat_transfer_units").sum()),
        },
        "transfer_coefficient": {
            j: factor * fmean(evaluate(f.gas_film[i] * f.gas_share[i]) for i in stages)
            for j, f in films.items()
        },
        "heat_transfer_coefficient": fmean(capacities * conductances) / unit.static_bed_height(),
    }


def _mechanism(unit: Contactor, read: Reader) -> str:
    if is_measured(unit):
        return "measured"
    blown = read.at_boundary or read.here["velocity_terminal"] < read.here["velocity_backup"]
    return "carry_over" if blown else "grid"
