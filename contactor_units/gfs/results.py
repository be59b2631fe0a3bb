"""The results of a solved GFS contactor."""

from typing import Any

import numpy as np

from ..core.cautions import judge
from ..core.declarations import Values
from ..core.interface import Contactor, Summary
from ..core.performance import add_performance
from ..core.summary import Reader
from ..correlations import flow_pattern
from ..correlations.particles import blow_out_diameter
from .fines import add_fines_results
from .loads import load_max
from .practice import constant_warnings, practice_warnings
from .resolution import mesh_warnings

MOST_COMPARTMENTS = 1000
_CONDITIONS = (
    *("gas_velocity", "gas_density", "gas_viscosity", "solids_flux", "column_diameter"),
    *("particle_diameter", "particle_density", "skeletal_density", "terminal_velocity"),
    *("voidage", "specific_area", "packing_size", "static_holdup", "equivalent_diameter"),
    *("slip_velocity", "particle_velocity", "measured_holdup", "measured_flooding_velocity"),
    *("flooding_velocity", "loading_velocity", "holdup"),
)
_TOTALS = (
    *("solids_inventory", "residence_time", "residence_time_dynamic"),
    *("heat_duty", "heat_of_reaction"),
)


def summarize(unit: Contactor, t: float) -> Summary:
    read = Reader(unit, t)
    here = read.here
    summary = read.summary(_CONDITIONS)
    is_measured = unit.config.slip_velocity is not None
    judge(read, summary, _surfaces(unit, read), slip_is_measured=is_measured)
    summary.values |= {
        "regime": "loading" if here["velocity_gas"] > here["velocity_loading"] else "preloading",
        "holdup_dynamic": here["holdup_dynamic"],
        "holdup_static": here["holdup_static"],
        "velocity_loading": here["velocity_loading"],
        "blow_out_diameter": _blow_out_diameter(read.at(-1)),
        "load_max": load_max(unit, read),
        "solids_outlet_temperature": summary.streams["solid_outlet"]["temperature"],
        **{name: here[name] for name in _TOTALS if name in unit.declared.quantities},
        **_transfer(unit, read),
    }
    add_performance(read, summary, "lift")
    summary.profile = {
        "height": [x * here["length"] for x in unit.places],
        **summary.profile,
        **{name: read.along(name).tolist() for name in ("velocity_loading", "holdup_dynamic")},
    }
    summary.warnings += mesh_warnings(unit, read, summary.profile) + _isotherm_warnings(unit, read)
    add_fines_results(read, summary)
    summary.warnings += constant_warnings(unit, summary) + practice_warnings(summary)
    summary.assumptions.append(
        f"The residence time takes {here['dead_fraction']:.0%} of the static holdup as dead, as "
        "found on one rig with polyamide powder."
    )
    return summary


def step_response(unit: Contactor, times: Any, t: float) -> np.ndarray:
    """Review eq. 33, with a compartment for each mixing unit of the solids."""
    here = Reader(unit, t).here
    mixing_height = here["solids_mixing_layers"] * here["packing_size"]
    count = round(min(max(here["length"] / max(mixing_height, 1e-9), 1), MOST_COMPARTMENTS))
    return flow_pattern.step_response(times, count, **compartment_times(unit, count, t))


def compartment_times(unit: Contactor, count: int, t: float) -> dict[str, float]:
    """The times of eq. 33 that give the solved unit's mean residence time."""
    here = Reader(unit, t).here
    moving = here["residence_time_dynamic"]
    rests = here["static_holdup"] * (1 - here["dead_fraction"]) > 1e-9
    resting = here["residence_time"] - moving if rests else 0.0
    exchanged = here["exchange_rate"] * here["length"] / count
    # At most nearly all of the flow can take the detour through a compartment's static holdup.
    share = min(exchanged * here["particle_density"] / here["solids_flux"], 0.99) if resting else 0
    return {
        "dynamic_time": moving / (1 - share),
        "static_time": resting / share if share else 0.0,
        "static_flow_fraction": share,
    }


def _transfer(unit: Contactor, read: Reader) -> dict[str, float | dict[str, float]]:
    """Gas-side transfer units of the bed, and the coefficients as means over its height."""
    shares = np.array([unit.mesh.share[x] for x in unit.places])
    uptake = {
        j: np.array([unit.adsorption[j].ntu_adsorption_gas[read.t, x]() for x in unit.places])
        for j in unit.config.adsorbates
    }
    per_height = uptake | {"heat": read.along("ntu_heat_gas")}
    heat = unit.factor["transfer"].value * read.along("heat_transfer_coefficient")
    return {
        "transfer_units": {j: float(shares @ n) * unit.length() for j, n in per_height.items()},
        "transfer_coefficient": {
            j: float(shares @ (n * read.along("velocity_gas"))) for j, n in uptake.items()
        },
        "heat_transfer_coefficient": float((shares * heat).sum()),
    }


def _blow_out_diameter(top: Values) -> float:
    """The particle that the gas just carries, at its superficial velocity above the bed."""
    return float(blow_out_diameter.function(*(top[name] for name in blow_out_diameter.conditions)))


def _surfaces(unit: Contactor, read: Reader) -> dict[str, np.ndarray]:
    """The temperatures of what the gas touches, from its feed to its outlet."""
    solids = read.state_profile("solid", "temperature")
    # Mixing warms the solids at once in the model, but they enter as cold as their feed.
    feed = unit.phases["solid"].get(unit.inlet_state("solid", read.t), "temperature")()
    surfaces = {"solids": np.array([solids[0], *solids[:-1], min(solids[-1], feed)])}
    if unit.config.has_wall_heat_transfer and read.here["wall_coefficient"] > 0:
        surfaces["wall"] = np.full(len(solids) + 1, read.here["wall_temperature"])
    return surfaces


def _isotherm_warnings(unit: Contactor, read: Reader) -> list[str]:
    warnings, heats = [], read.latent_heats()
    for name in set(unit.config.adsorbates) & set(heats):
        own = unit.coefficients.component(f"isotherm_{name}").extract_values().get("heat")
        if own and abs(heats[name] - own) > 0.5 * max(own, heats[name]):
            warnings.append(
                f"The isotherm of {name} implies a heat of adsorption of {own / 1e3:.0f} kJ/mol, "
                f"but the solid's enthalpy releases {heats[name] / 1e3:.0f} kJ/mol."
            )
    return warnings
