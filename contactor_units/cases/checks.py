"""Faults that involve several keys of a case, each of them valid alone."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..correlations.base import Correlation
from ..correlations.defaults import calibrated_models, check_particle_fits, chosen
from ..correlations.registry import SLOTS, lookup
from ..errors import InputError, suggest
from ..properties.air import with_air_resolved
from .schema import RATE_KEYS
from .schema_gfs import Adsorbate, GFSSections
from .schema_tbc import Solute, TBCSections, Transfer

Faults = Iterator[tuple[str, str]]  # a dotted key and the cause


def conflicts(case: Any) -> Faults:
    yield from _stream(case, "gas")
    yield from _stream(case, "solids" if case.unit == "gfs" else "liquid")
    yield from _models(case)
    yield from _gfs(case) if case.unit == "gfs" else _tbc(case)


def correlations(case: Any) -> dict[str, Correlation]:
    named = {slot: getattr(case.model, slot) for slot in SLOTS[case.unit]}
    return chosen(case.unit, named | former_models(case))


def former_models(case: Any) -> dict[str, str]:
    """The models that a calibration was fitted to, where the case does not name them."""
    covariance = case.uncertainty.covariance
    former = calibrated_models(case.unit, covariance.keys if covariance else ())
    return {slot: name for slot, name in former.items() if getattr(case.model, slot) is None}


def gas_composition(case: Any) -> dict[str, float]:
    """The gas feed, in which air shows those of its gases that are transferred."""
    moving = case.adsorption if case.unit == "gfs" else case.transfer.all_solutes
    return with_air_resolved(case.gas.composition, moving)


def model_key_fault(case: Any, key: str) -> str | None:
    """Why `key` names no slot or no coefficient of the chosen models, if it does not."""
    slots = SLOTS[case.unit]
    match key.split("."):
        case ["model", "factors", slot] | ["uncertainty", "errors", slot]:
            return _unknown(slot, (*slots, "transfer"), "is no model slot")
        case ["model", "coefficients", slot, *_] if slot not in slots:
            return _unknown(slot, slots, "is no model slot")
        case ["model", "coefficients", slot, name]:
            return _unknown_coefficient(name, correlations(case)[slot])
    return None


def _unknown(name: str, known: Iterable[str], cause: str) -> str | None:
    names = list(known)
    if name in names:
        return None
    return f"{name} {cause}. {suggest(name, names) if names else 'There are none.'}"


def _unknown_coefficient(name: str, model: Correlation) -> str | None:
    return _unknown(name, model.coefficients, f"is no coefficient of {model.name}")


def _stream(case: Any, name: str) -> Faults:
    given = [key for key in RATE_KEYS if getattr(getattr(case, name), key) is not None]
    if not given:
        yield f"{name}.flow", "is missing. Give one of flow, mass_flux and velocity"
    elif len(given) > 1:
        yield f"{name}.{given[1]}", f"cannot go with {name}.{given[0]}. Keep one"
    elif given != ["flow"] and case.column.diameter is None:
        yield f"{name}.{given[0]}", f"needs column.diameter. Give that, or {name}.flow instead"


def _models(case: Any) -> Faults:
    model, uncertainty = case.model, case.uncertainty
    try:
        models = correlations(case)
    except InputError:
        for slot in SLOTS[case.unit]:
            try:
                chosen(case.unit, {slot: getattr(model, slot)})
            except InputError as error:
                yield f"model.{slot}", str(error)
        return
    named = [f"model.factors.{slot}" for slot in model.factors]
    named += [f"uncertainty.errors.{slot}" for slot in uncertainty.errors]
    for slot, table in model.coefficients.items():
        named += [f"model.coefficients.{slot}.{name}" for name in table]
    yield from ((key, fault) for key in named if (fault := model_key_fault(case, key)))
    covariance = uncertainty.covariance.keys if uncertainty.covariance else ()
    for where, keys in (("ranges", uncertainty.ranges), ("covariance.keys", covariance)):
        for fault in filter(None, (model_key_fault(case, key) for key in keys)):
            yield f"uncertainty.{where}", fault
    yield from _measured(model, models)


def _measured(model: Any, models: Mapping[str, Correlation]) -> Faults:
    for key in (key for key in type(model).model_fields if key.startswith("measured_")):
        users = [slot for slot, used in models.items() if key in used.conditions]
        if users and getattr(model, key) is None:
            yield f"model.{key}", f"is missing. The chosen {users[0]} model needs it"
        elif not users and getattr(model, key) is not None:
            slot = key.removeprefix("measured_").removesuffix("_velocity")
            yield f"model.{key}", f'no chosen model uses it. Set {slot} = "measured", or remove it'
    for slot, used in models.items():
        for name, default in used.coefficients.items():
            if default is None and name not in model.coefficients.get(slot, ()):
                yield f"model.coefficients.{slot}.{name}", f"is missing. {used.name} needs it"


def _gfs(case: GFSSections) -> Faults:
    solids, packing, transfer = case.solids, case.packing, case.transfer
    if solids.skeletal_density is not None and solids.skeletal_density < solids.particle_density:
        least = f"particle_density, {solids.particle_density:g} kg/m^3"
        yield "solids.skeletal_density", f"must be at least the {least}, which counts the pores"
    if (packing.static_holdup or 0) >= packing.voidage:
        yield "packing.static_holdup", f"fills the voids. It must be below {packing.voidage:g}"
    free = packing.voidage - (packing.static_holdup or 0)
    if 0 < free <= (case.model.measured_holdup or 0):
        yield "model.measured_holdup", f"fills the voids. It must be below {free:g}"
    try:
        check_particle_fits(
            solids.particle_diameter, packing.size, packing.voidage, packing.specific_area
        )
    except InputError as error:
        yield "solids.particle_diameter", str(error)
    yield from _fits_column(case)
    if transfer.wall_coefficient and transfer.wall_temperature is None:
        yield "transfer.wall_temperature", "is missing. wall_coefficient needs it"
    if transfer.wall_coefficient is None and transfer.wall_temperature is not None:
        yield "transfer.wall_coefficient", "is missing. wall_temperature needs it"
    for name, adsorbate in case.adsorption.items():
        if name not in gas_composition(case) and name not in solids.loading:
            yield f"adsorption.{name}", f"{name} is in neither gas.composition nor solids.loading"
        yield from _isotherm(f"adsorption.{name}", adsorbate)
    for where, names in {"solids.loading": solids.loading, **_recoveries(case)}.items():
        for name in (name for name in names if name not in case.adsorption):
            yield f"{where}.{name}", f"{name} is no adsorbate. Add [adsorption.{name}]"


def _isotherm(where: str, adsorbate: Adsorbate) -> Faults:
    try:
        model = lookup("adsorption", "isotherm", adsorbate.isotherm)
    except InputError as error:
        yield f"{where}.isotherm", str(error)
        return
    for name in adsorbate.given_coefficients:
        in_table = name in adsorbate.coefficients
        key = f"{where}.coefficients.{name}" if in_table else f"{where}.{name}"
        if fault := _unknown_coefficient(name, model):
            yield key, fault
        elif in_table and name in Adsorbate.model_fields and getattr(adsorbate, name) is not None:
            yield key, f"is also given as {where}.{name}. Keep one"
    for name, default in model.coefficients.items():
        if default is None and name not in adsorbate.isotherm_coefficients:
            key = name if name in Adsorbate.model_fields else f"coefficients.{name}"
            yield f"{where}.{key}", f"is missing. The {adsorbate.isotherm} isotherm needs it"


def _fits_column(case: GFSSections | TBCSections) -> Faults:
    diameter = case.column.diameter
    if diameter is not None and case.packing.size >= diameter:
        yield "packing.size", f"is wider than the column: column.diameter is {diameter:g} m"


def _tbc(case: TBCSections) -> Faults:
    size, column, solutes = case.packing.size, case.column, case.transfer.all_solutes
    if case.grid.opening >= size:
        yield "grid.opening", f"the spheres fall through. It must be below their size, {size:g} m"
    yield from _fits_column(case)
    beds = column.stages * (column.static_bed_height or 0)
    if column.length is not None and column.length < beds:
        yield "column.length", f"must hold the static beds of all stages, {beds:g} m"
    if (total := sum(case.liquid.composition.values())) >= 1:
        yield "liquid.composition", f"the solutes add up to {total:g}, which leaves no water"
    if "H2O" in case.liquid.composition:
        yield "liquid.composition.H2O", "list the solutes only; the rest is water"
    yield from _transfer(case.transfer)
    for name, solute in solutes.items():
        beside = name == case.transfer.solute
        where = "transfer" if beside else f"transfer.solutes.{name}"
        key = "transfer.solute" if beside else where
        if name == "H2O":
            yield key, "water is the solvent. Set transfer.evaporation = true to transfer it"
        elif name not in gas_composition(case) and name not in case.liquid.composition:
            yield key, f"{name} is in neither gas.composition nor liquid.composition"
        yield from _solute(where, solute)
    for where, names in _recoveries(case).items():
        for name in (name for name in names if name not in solutes):
            yield f"{where}.{name}", f"{name} is no solute. Name it in [transfer]"


def _recoveries(case: Any) -> dict[str, Any]:
    return {"duty.removal": case.duty.removal, "duty.stripping": case.duty.stripping}


def _transfer(transfer: Transfer) -> Faults:
    beside = [key for key in Solute.model_fields if getattr(transfer, key) is not None]
    if transfer.solute is None and beside:
        yield "transfer.solute", f"is missing. It names the component that {beside[0]} is for"
    if transfer.solute in transfer.solutes:
        yield "transfer.solute", f"is also given as [transfer.solutes.{transfer.solute}]. Keep one"
    if transfer.evaporation_coefficient is not None and not transfer.evaporation:
        yield "transfer.evaporation_coefficient", "has no effect without evaporation = true"


def _solute(where: str, solute: Solute) -> Faults:
    if solute.overall_coefficient is not None:
        for key in ("gas_coefficient", "liquid_coefficient", "enhancement_factor"):
            if getattr(solute, key) is not None:
                yield f"{where}.{key}", "cannot go with overall_coefficient, which includes it"
    if solute.equilibrium_slope is None and solute.henry_constant is None:
        yield f"{where}.equilibrium_slope", "is missing. Give it or henry_constant"
    if solute.equilibrium_slope is not None and solute.henry_constant is not None:
        yield f"{where}.henry_constant", "cannot go with equilibrium_slope. Keep one"
    if solute.henry_temperature_coefficient is not None and solute.henry_constant is None:
        yield f"{where}.henry_temperature_coefficient", "needs henry_constant"
