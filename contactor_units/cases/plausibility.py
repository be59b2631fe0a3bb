"""Warnings on values that are valid but look like a slip of the unit.

The ranges are assumptions. They are wide enough for any rig or plant, and limit nothing.
"""

import functools
import math
import re
from collections.abc import Iterable, Iterator

from ..files.quantities import unit_of
from ..files.toml_text import Tables, flattened
from .fields import Number
from .layout import number_at, resolve, value_at
from .lists import ByTemperature
from .measures import is_balance
from .schema import Common

_BY_KEY = {  # in SI
    "gas.pressure": (3e4, 1.5e7),
    "gas.standard_pressure": (9.5e4, 1.05e5),
    "gas.standard_temperature": (273.0, 300.0),
    "gas.temperature": (220.0, 1800.0),
    "gas.velocity": (1e-3, 30.0),
    "solids.temperature": (220.0, 1800.0),
    "solids.particle_diameter": (1e-5, 1e-2),
    "solids.particle_density": (50.0, 2.3e4),
    "solids.skeletal_density": (500.0, 2.3e4),
    "solids.heat_capacity": (100.0, 5e3),
    "liquid.velocity": (1e-5, 0.5),
    "dust.median_diameter": (5e-8, 5e-4),
    "dust.cut_diameter": (5e-8, 1e-4),
    "dust.density": (300.0, 2.3e4),
    "dust.geometric_std": (1.0, 12.0),
    "packing.size": (2e-3, 0.2),
    "packing.specific_area": (10.0, 5e3),
    "packing.density": (20.0, 8e3),
    "packing.voidage": (0.2, 1.0),
    "grid.opening": (5e-4, 0.15),
    "grid.open_fraction": (0.05, 1.0),
    "column.diameter": (0.01, 40.0),
    "column.length": (0.02, 100.0),
    "column.static_bed_height": (5e-3, 5.0),
    "limits.pressure_drop": (10.0, 1e6),
    "cost.shell_thickness": (1e-3, 0.3),
    "cost.electricity_price": (0.0, 2.0),
    "cost.operating_hours": (24.0, 8784.0),  # TOML reads a bare 8.000 as 8
}
_BY_NAME = {  # wherever the key stands
    "mass_flux": (1e-3, 500.0),
    "wall_temperature": (200.0, 1800.0),
    "reference_temperature": (200.0, 1300.0),
    "gas_outlet_temperature": (220.0, 1800.0),
    "solids_outlet_temperature": (220.0, 1800.0),
    "slip_velocity": (1e-3, 50.0),
    "particle_velocity": (1e-3, 20.0),
    "measured_flooding_velocity": (0.01, 30.0),
    "capacity": (1e-4, 200.0),
    "heat_of_adsorption": (1e3, 5e5),
    "heat_of_solution": (100.0, 5e5),
    "heat_transfer_coefficient": (10.0, 1e8),
    "wall_coefficient": (0.01, 1e4),
    "overall_coefficient": (1e-5, 1e3),
    "gas_coefficient": (1e-2, 1e4),
    "liquid_coefficient": (1e-5, 1e2),
    "evaporation_coefficient": (1e-2, 1e4),
}
_FAR_OFF = "is far from plausible"
_BY_UNIT = {  # for a key with several bases
    ("flow", "kg/s"): (1e-6, 5e4),
    ("flow", "mol/s"): (1e-5, 3e6),
    ("flow", "m^3/s"): (1e-9, 5e3),
    ("loading", "kg/Nm3"): (1e-7, 0.5),
    ("loading", "kg/m^3"): (1e-7, 0.5),
    ("liquid_to_gas", "m^3/m^3"): (2e-5, 0.3),
    ("liquid_to_gas", "m^3/mol"): (5e-7, 7e-3),
    ("liquid_to_gas", "kg/kg"): (0.02, 250.0),
}


def doubts(unit: str, written: Tables, sections: Common) -> Iterator[str]:
    """A sentence on each number of a valid case that may not be what its author meant."""
    for key, given in flattened(written):
        path, node = resolve(unit, key)
        if isinstance(node, ByTemperature) and isinstance(given, list):
            for _, text in given:
                yield from _doubts(key, text, node.read(text), node)
        elif isinstance(node, Number) and not is_balance(given):
            kind = number_at(unit, written, key)[1]
            yield from _doubts(key, given, value_at(sections, path), kind)


def implausible(notes: Iterable[str]) -> list[str]:
    """Those of a case's notes that call a value far from plausible."""
    return [note for note in notes if _FAR_OFF in note]


@functools.lru_cache(maxsize=1024)  # Most keys are the same at each point of a sweep.
def _doubts(key: str, given: str | float, value: float, kind: Number) -> list[str]:
    causes = (_far_off(key, given, value, kind), _taken_as(key, given, kind))
    return [f"{key} = {given} {cause}." for cause in causes if cause]


def _far_off(key: str, given: str | float, value: float, kind: Number) -> str | None:
    name = key.rpartition(".")[2]
    span = _BY_UNIT.get((name, kind.unit)) or _BY_KEY.get(key) or _BY_NAME.get(name)
    if not span or key.startswith("uncertainty") or ".coefficients." in key:
        return None
    # A zero switches a term off.
    if value == 0 or span[0] <= abs(value) <= span[1]:
        return None
    is_low = abs(value) < span[0]
    end = kind.like(math.copysign(span[not is_low], value), given, digits=3)
    advice = "Check the number and its unit"
    if key == "gas.pressure" and is_low:
        advice = "It is taken as absolute; write a gauge pressure in barg, psig or mmWG"
    return f"{_FAR_OFF}: it is usually {'above' if is_low else 'below'} {end}. {advice}"


def _taken_as(key: str, given: str | float, kind: Number) -> str | None:
    """How a unit with a second meaning in the trade was read."""
    typed = unit_of(given)
    if isinstance(given, str) and kind.is_manometer_reading(given):
        return (
            f"is taken as a gauge pressure, {kind.to_si(given) / 1e5:.4g} bar absolute. To say so, "
            f"write mmWG or inWG; for an absolute one, write {typed} abs"
        )
    if key.startswith("liquid.composition.") and re.fullmatch("(?i)pp[mb]|%|percent", typed):
        return (
            "is taken by mole, though a liquid's analysis is usually by mass. To say so, write "
            "mol% or µmol/mol; by mass, write wt%, ppmw or mg/L"
        )
    if key.endswith(".flow") and re.search(r"(?i)(/|per) ?(a|yr|year)s?$", typed):
        return "is spread over all 8,766 hours of a year. For fewer hours, give the flow per hour"
    return None
