"""What a contactor costs: vessel, internals and power, through IDAES's costing blocks."""

import functools
import math
from typing import Any

from idaes.core import declare_process_block_class
from idaes.core.util.misc import add_object_reference
from idaes.models.costing.SSLW import SSLWCostingData, VesselMaterial
from pyomo.environ import Block, Constraint, Expression, Var, units

from .core.equations import si
from .correlations.maths import GRAVITY, Value, positive, smooth_max
from .gfs.unit import GFSContactorData
from .numerics.sequential import settle
from .tbc.unit import TurbulentBedContactorData

# Every default is an assumption, good for comparing designs and not for a budget.
PRICES = {
    "electricity_price": (0.08, "USD_2018/kWh"),
    "packing_price": (1500.0, "USD_2018/m**3"),
    "grid_price": (600.0, "USD_2018/m**2"),
    "demister_price": (600.0, "USD_2018/m**2"),
    "operating_hours": (8000.0, "hour/year"),
    "capital_recovery_factor": (0.15, "1/year"),
    "blower_efficiency": (0.7, ""),
    "pump_efficiency": (0.7, ""),
    "lift_efficiency": (0.5, ""),
    "spray_pressure": (50e3, "Pa"),
}
SHELL_THICKNESS = 0.0127  # m
_ALLOWED_STRESS = 100e6  # Pa; a round figure for cold carbon steel, only to flag a thin shell
_SSLW_RANGES = {"diameter": (0.9144, 6.4008), "overall_height": (3.6576, 12.192)}  # 3-21, 12-40 ft


@declare_process_block_class("ContactorCosting")
class ContactorCostingData(SSLWCostingData):
    """IDAES's SSLW costing package, with a method and prices for both contactors."""

    def build_global_params(self) -> None:
        super().build_global_params()
        for name, (default, unit) in PRICES.items():
            self.add_component(name, Var(initialize=default, bounds=(-1e-14, None), units=si(unit)))
            self.component(name).fix()

    def initialize(self) -> None:
        """IDAES computes only a block's totals, so the vessels behind them come first."""
        for block in self._registered_unit_costing:
            if isinstance(block.unit_model, GFSContactorData | TurbulentBedContactorData):
                settle(block)
        super().initialize()

    def _build_costing_methods_map(self) -> None:
        super()._build_costing_methods_map()
        for kind in (GFSContactorData, TurbulentBedContactorData):
            self._costing_methods_map[kind] = ContactorCostingData.cost_contactor

    def cost_contactor(
        blk: Any,
        shell_thickness: float = SHELL_THICKNESS,
        material_type: Any = VesselMaterial.CarbonSteel,
        has_blower: bool = True,
        has_lift: bool = True,
    ) -> None:
        """Cost a contactor. Switch off the blower or the lift where the flowsheet has its own.

        Adds `capital_cost`, `variable_operating_cost`, `annual_cost` and its `annual_parts`.
        """
        prices, money = blk.costing_package, blk.costing_package.base_currency
        capital = {"vessel": _vessel(blk, shell_thickness, material_type), **_internals(blk)}
        power = {**(_blower(blk) if has_blower else {}), **(_lift(blk) if has_lift else {})}
        per_watt = (
            prices.electricity_price * prices.operating_hours * (1e-3 * units.kWh / si("W*hour"))
        )
        parts = {name: cost * prices.capital_recovery_factor for name, cost in capital.items()}
        parts |= {name: watts * per_watt for name, watts in power.items()}
        blk.power = Expression(list(power), initialize=power)
        blk.annual_parts = Expression(list(parts), initialize=parts)
        _total(blk, "capital_cost", sum(capital.values()), money)
        if power:
            running = sum(blk.annual_parts[name] for name in power)
            _total(blk, "variable_operating_cost", running, money / units.year)
        _total(blk, "annual_cost", sum(blk.annual_parts.values()), money / units.year)
        blk.describe = _describe


def _total(blk: Any, name: str, expression: Value, unit: Any) -> None:
    blk.add_component(name, Var(initialize=1e4, bounds=(0, None), units=unit))
    # IDAES finds a total's constraint by this name.
    blk.add_component(f"{name}_constraint", Constraint(expr=blk.component(name) == expression))


def _vessel(blk: Any, thickness: float, material: Any) -> Value:
    unit = blk.unit_model
    diameter, height = unit.diameter / units.m, positive(unit.overall_height / units.m)
    if unit.kind == "tbc":  # the mean over the height, which gives the shell's true area
        widening = _demister_section(unit) / units.m - diameter
        diameter = positive(diameter + widening * unit.demister_height / units.m / height)
    blk.vessel = Block()
    add_object_reference(blk.vessel, "unit_model", unit)
    # cost_vertical_vessel would be the natural call, but it drops its arguments.
    SSLWCostingData.cost_vessel(
        blk.vessel,
        vertical=True,
        material_type=material,
        shell_thickness=thickness * units.m,
        vessel_diameter=diameter * units.m,
        vessel_length=height * units.m,
    )
    blk.vessel.weight.setlb(1e-6)  # its logarithm is taken
    return units.convert(blk.vessel.capital_cost, blk.costing_package.base_currency)


def _demister_section(unit: Any) -> Value:
    """The diameter of the vessel's top: that of the beds, or more if the demister needs it."""
    needed = [diameter / unit.diameter for diameter in unit.demister_diameter.values()]
    return unit.diameter * functools.reduce(lambda a, b: smooth_max(a, b, 1e-3), needed, 1.0)


def _internals(blk: Any) -> dict[str, Value]:
    unit, prices = blk.unit_model, blk.costing_package
    stages = unit.config.stages if unit.kind == "tbc" else 1
    volume = stages * unit.area * unit.component(unit._height_name)
    costs = {
        "packing": prices.packing_price * volume,
        "grids": prices.grid_price * stages * unit.area,
    }
    if unit.kind == "tbc":
        costs["demister"] = prices.demister_price * math.pi / 4 * _demister_section(unit) ** 2
    return costs


def _mean_over_cases(unit: Any, watts: Any) -> Value:
    time = unit.flowsheet().time
    return sum(watts(t) for t in time) / len(time) * units.W


def _blower(blk: Any) -> dict[str, Value]:
    unit, gas = blk.unit_model, blk.unit_model._phases["gas"]

    def watts(t: float) -> Value:
        return gas.volume_flow(unit._inlet("gas", t)) * unit.pressure_drop[t] / units.Pa

    return {"blower": _mean_over_cases(unit, watts) / blk.costing_package.blower_efficiency}


def _lift(blk: Any) -> dict[str, Value]:
    """Raising the solids or the liquid to the top, and spraying the liquid."""
    unit, prices = blk.unit_model, blk.costing_package
    phase = unit._phases[unit._falling_role]

    def watts(t: float) -> Value:
        feed = unit._inlet(phase.role, t)
        weight = phase.get(feed, "mass_flow") * GRAVITY
        if unit.kind == "gfs":
            return weight * unit.overall_height / units.m / prices.lift_efficiency
        above_sump = (unit.gas_inlet_height + unit.length + unit.spray_height) / units.m
        spraying = phase.volume_flow(feed) * prices.spray_pressure / units.Pa
        return (weight * above_sump + spraying) / prices.pump_efficiency

    return {"solids_lift" if unit.kind == "gfs" else "pump": _mean_over_cases(unit, watts)}


def _describe(blk: Any, pressure: float) -> tuple[dict[str, Any], list[str], list[str]]:
    """The result keys, warnings and assumptions of a solved costing block."""
    unit, prices = blk.unit_model, blk.costing_package
    values = {
        "annual_cost": blk.annual_cost.value,
        "capital_cost": blk.capital_cost.value,
        "cost_breakdown": {name: part() for name, part in blk.annual_parts.items()},
    }
    warnings = [
        f"The vessel cost (SSLW) is used outside its range: {name} = {found:.3g} m (fitted on "
        f"{low:.3g} to {high:.3g} m)."
        for name, (low, high) in _SSLW_RANGES.items()
        if not low <= (found := unit.component(name)()) <= high
    ]
    thickness = blk.vessel.shell_thickness.value * 0.0254
    needed = (pressure - 101325) * unit.diameter.value / (2 * _ALLOWED_STRESS)
    if needed > thickness:
        warnings.append(
            f"The vessel is costed with a shell of {thickness * 1e3:.3g} mm, but its pressure asks "
            f"for about {needed * 1e3:.3g} mm. Raise shell_thickness."
        )
    listed = ", ".join(
        f"{name} {prices.component(name).value:g} {of}".strip() for name, (_, of) in PRICES.items()
    ).replace("USD_2018", "USD")
    assumption = f"Costs are in 2018 USD, for a shell of {thickness * 1e3:.3g} mm, with {listed}."
    return values, warnings, [assumption]


# IDAES makes this class when it decorates ContactorCostingData.
ContactorCosting: Any = globals()["ContactorCosting"]
