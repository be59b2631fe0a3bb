"""What a contactor costs: vessel, internals and power, through IDAES's costing blocks."""

import itertools
from collections.abc import Callable
from typing import Any

from idaes.core import declare_process_block_class
from idaes.core.util.misc import add_object_reference
from idaes.models.costing.SSLW import SSLWCostingData, VesselMaterial
from pyomo.core.base.block import BlockData
from pyomo.environ import Block, Constraint, Expression, Var, units

from .core.equations import si
from .core.interface import Contactor
from .core.performance import MACHINES
from .core.time_points import after_discretization, runs_in_time
from .correlations.maths import Value, positive
from .numerics.sequential import settle

# Every default is an assumption, good for comparing designs and not for a budget.
PRICES = {
    "electricity_price": (0.08, "USD_2018/kWh"),
    "packing_price": (1500.0, "USD_2018/m**3"),
    "grid_price": (600.0, "USD_2018/m**2"),
    "demister_price": (600.0, "USD_2018/m**2"),
    "operating_hours": (8000.0, "hour/year"),
    "capital_recovery_factor": (0.15, "1/year"),
    **{name: (usual, "Pa" if name == "spray_pressure" else "") for name, usual in MACHINES.items()},
}
_PRICE_OF = {"packing": "packing_price", "grids": "grid_price", "demister": "demister_price"}
_LIFTS = {"solid": ("solids_lift", "lift_efficiency"), "liquid": ("pump", "pump_efficiency")}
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
            if isinstance(block.unit_model, Contactor):
                settle(block)
        super().initialize()

    def _build_costing_methods_map(self) -> None:
        super()._build_costing_methods_map()
        self._costing_methods_map[Contactor] = ContactorCostingData.cost_contactor

    def cost_contactor(
        blk: BlockData,
        shell_thickness: float = SHELL_THICKNESS,
        material_type: VesselMaterial = VesselMaterial.CarbonSteel,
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
        blk.describe, blk.times_priced = _describe, len(blk.flowsheet().time)


def _total(blk: BlockData, name: str, expression: Value, currency: Value) -> None:
    blk.add_component(name, Var(initialize=1e4, bounds=(0, None), units=currency))
    # IDAES finds a total's constraint by this name.
    blk.add_component(f"{name}_constraint", Constraint(expr=blk.component(name) == expression))


def _vessel(blk: BlockData, thickness: float, material: VesselMaterial) -> Value:
    unit = blk.unit_model
    diameter, height = unit.shell_diameter(), positive(unit.overall_height / units.m)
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


def _internals(blk: BlockData) -> dict[str, Value]:
    amounts = blk.unit_model.internals().items()
    return {part: blk.costing_package.component(_PRICE_OF[part]) * x for part, x in amounts}


def _mean_over_time(blk: BlockData, name: str, watts: Callable[[float], Value]) -> Value:
    """Operating cases count alike, and the times of a run by the trapezoidal rule."""
    time = blk.flowsheet().time

    def mean() -> Value:
        if not runs_in_time(blk):
            return sum(map(watts, time)) / len(time) * units.W
        parts = ((b - a) * (watts(a) + watts(b)) / 2 for a, b in itertools.pairwise(time))
        return sum(parts) / (time.last() - time.first()) * units.W

    holder = Block()
    blk.add_component(f"{name}_work", holder)
    holder.mean = Expression(expr=mean())
    after_discretization(holder, time, lambda: holder.mean.set_value(mean()))
    return holder.mean


def _blower(blk: BlockData) -> dict[str, Value]:
    unit: Contactor = blk.unit_model
    watts = _mean_over_time(blk, "blower", unit.blower_work)
    return {"blower": watts / blk.costing_package.blower_efficiency}


def _lift(blk: BlockData) -> dict[str, Value]:
    unit: Contactor = blk.unit_model
    prices, (name, efficiency) = blk.costing_package, _LIFTS[unit.falling_role]
    watts = _mean_over_time(
        blk, name, lambda t: unit.lift_work(t, prices.spray_pressure / units.Pa)
    )
    return {name: watts / prices.component(efficiency)}


def _describe(blk: BlockData, pressure: float) -> tuple[dict[str, Any], list[str], list[str]]:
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
    thickness = blk.vessel.shell_thickness.value * 0.0254  # SSLW keeps it in inches
    needed = (pressure - 101325) * unit.diameter.value / (2 * _ALLOWED_STRESS)
    if needed > thickness:
        warnings.append(
            f"The vessel is costed with a shell of {thickness * 1e3:.3g} mm, but its pressure asks "
            f"for about {needed * 1e3:.3g} mm. Raise shell_thickness."
        )
    if "demister" in blk.annual_parts and blk.times_priced < len(blk.flowsheet().time):
        warnings.append(
            "The demister is priced for the times that the flowsheet had before it was "
            "discretized, so a surge between them does not count. Add the costing block afterwards."
        )
    listed = ", ".join(
        f"{name} {prices.component(name).value:g} {of}".strip() for name, (_, of) in PRICES.items()
    ).replace("USD_2018", "USD")
    assumption = f"Costs are in 2018 USD, for a shell of {thickness * 1e3:.3g} mm, with {listed}."
    return values, warnings, [assumption]


# IDAES makes this class when it decorates ContactorCostingData.
ContactorCosting: Any = globals()["ContactorCosting"]
