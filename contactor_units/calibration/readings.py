"""The results that a rig usually measures, read from a solved unit one by one.

A whole result, with its warnings and its range of loads, takes about as long to read as the unit
takes to solve, and a fit needs a few numbers of each of its hundreds of ratings.
"""

from collections.abc import Iterable

from ..cases.case import Case
from ..core.cautions import refuse_impossible
from ..core.interface import Contactor
from ..core.summary import Reader
from ..core.totals import outlet_fraction
from ..core.window import violated_guard
from ..errors import ContactorError

# Result keys that are the unit's quantity of the same name, at the place closest to flooding.
_QUANTITIES = (
    *("pressure_drop", "velocity_loading", "velocity_min_fluidization", "expanded_bed_height"),
    *("holdup_dynamic", "holdup_static", "holdup_gas", "holdup_liquid", "holdup_packing"),
    *("solids_inventory", "residence_time", "heat_duty", "dust_removal", "dust_outlet"),
)


def quick_readings(case: Case, unit: Contactor, keys: Iterable[str]) -> dict[str, float] | None:
    """These keys of the case's result, or None if only the whole result can tell.

    That is so for any rarer key, and for a solution that seems impossible: the result refuses it.
    """
    read, found = Reader(unit, 0), {}
    for key in keys:
        if (number := _reading(case, read, key)) is None:
            return None
        found[key] = float(number)
    try:
        if violated_guard(unit) is None:
            refuse_impossible(read, read.fraction_profiles())
    except ContactorError:
        return None
    return found


def _reading(case: Case, read: Reader, key: str) -> float | None:
    unit, gas = read.unit, read.unit.phases["gas"]
    kind, _, component = key.partition(".")
    if key == "velocity_flooding":
        return read.worst[key]
    if key in _QUANTITIES and key in unit.declared.quantities:
        return read.here[key]
    for role, phase in unit.phases.items():
        if key == f"{phase.stream_name}_outlet_temperature":
            return phase.get(unit.outlet_state(role, 0), "temperature")()
    if kind == "outlet" and component in gas.components:
        return max(outlet_fraction(unit, 0, component)(), 0.0)
    # Of a component that the gas does not bring, `removal` is the share stripped.
    is_brought = case.sections.gas_listed.get(component, 0.0) > 1e-12
    if kind == "removal" and is_brought and component in case.transferred:
        fed = gas.flow(unit.inlet_state("gas", 0), component)()
        return 1 - gas.flow(unit.outlet_state("gas", 0), component)() / fed
    return None
