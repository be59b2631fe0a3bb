"""The flowsheet of a case: its structure only. `settings` gives it its numbers."""

from typing import Any

from idaes.core import FlowsheetBlock, UnitModelCostingBlock
from pyomo.environ import ConcreteModel

from ..gfs import Adsorbate, GFSContactor
from ..properties import IdealGasProperties, ParticleProperties, WaterProperties
from ..tbc import Solute, TurbulentBedContactor
from .case import Case
from .checks import gas_composition

_STAND_IN = 1.0  # says that a value is given; `settings` then fixes the real one


def structure(case: Case) -> dict[str, Any]:
    """All that the equations depend on. Cases with equal structures can share a flowsheet."""
    options = _gfs_options(case) if case.unit == "gfs" else _tbc_options(case)
    options |= case.correlations
    options["heat_transfer_coefficient"] = _given(case.transfer.heat_transfer_coefficient)
    moving = list(options.get("adsorbates") or options.get("solutes") or ())
    vapour = ["H2O"] if options.get("has_evaporation") else []
    is_costed = case.objective == "cost" or any(v is not None for _, v in case.cost)
    return {
        "unit": case.unit,
        "gases": list(dict.fromkeys([*gas_composition(case), *moving, *vapour])),
        "carried": list(
            dict.fromkeys([*moving, *(case.liquid.composition if case.unit == "tbc" else ())])
        ),
        "options": options,
        "costing": _without_none(shell_thickness=case.cost.shell_thickness) if is_costed else None,
    }


def build(plan: dict[str, Any]) -> Any:
    """A model whose `fs.unit` is the contactor of that structure."""
    model = ConcreteModel()
    model.fs = fs = FlowsheetBlock(dynamic=False)
    fs.gas = IdealGasProperties(components=plan["gases"])
    options = {"gas_phase_config": {"property_package": fs.gas}, **plan["options"]}
    if plan["unit"] == "gfs":
        fs.solids = ParticleProperties(
            particle_diameter=1e-4,
            particle_density=_STAND_IN,
            heat_capacity=_STAND_IN,
            adsorbates=dict.fromkeys(plan["carried"], _STAND_IN),
        )
        fs.unit = GFSContactor(solid_phase_config={"property_package": fs.solids}, **options)
    else:
        fs.liquid = WaterProperties(solutes=plan["carried"])
        fs.unit = TurbulentBedContactor(
            liquid_phase_config={"property_package": fs.liquid}, **options
        )
    if plan["costing"] is not None:
        from ..costing import ContactorCosting  # SSLW imports most of IDAES's unit models

        fs.costing = ContactorCosting()
        fs.unit.costing = UnitModelCostingBlock(
            flowsheet_costing_block=fs.costing, costing_method_arguments=plan["costing"]
        )
    return model


def _given(value: float | None) -> float | None:
    return None if value is None else _STAND_IN


def _without_none(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _gfs_options(case: Case) -> dict[str, Any]:
    adsorbates = {
        name: Adsorbate(entry.isotherm, film_coefficient=_given(entry.film_coefficient))
        for name, entry in case.adsorption.items()
    }
    return _without_none(
        packing=_without_none(static_holdup=_given(case.packing.static_holdup)),
        finite_elements=case.column.finite_elements,
        slip_velocity=_given(case.model.slip_velocity),
        has_wall_heat_transfer=case.transfer.wall_coefficient is not None,
        adsorbates=adsorbates,
    )


def _tbc_options(case: Case) -> dict[str, Any]:
    solutes = {
        name: Solute(**_without_none(**dict.fromkeys(solute_values(entry), _STAND_IN)))
        for name, entry in case.transfer.all_solutes.items()
    }
    return {
        "stages": case.column.stages,
        "has_grid_liquid_term": case.grid.liquid_term,
        "has_evaporation": case.transfer.evaporation,
        "evaporation_coefficient": _given(case.transfer.evaporation_coefficient),
        "solutes": solutes,
        "reference_gas_velocity": _given(case.transfer.reference_gas_velocity),
        "reference_liquid_flux": _given(case.transfer.reference_liquid_flux),
        **_without_none(transfer=case.model.transfer),
    }


def solute_values(entry: Any) -> dict[str, Any]:
    """The values of a solute that belong on the unit, by the names that both use."""
    values = _without_none(**dict(entry))
    values.pop("heat_of_solution", None)
    if values.get("henry_constant") == 0:  # no back-pressure, at any temperature
        values = {key: x for key, x in values.items() if not key.startswith("henry")}
        values["equilibrium_slope"] = 0.0
    return values
