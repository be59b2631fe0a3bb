"""Faults that involve several keys of a GFS case."""

from ...correlations.defaults import check_particle_fits
from ...correlations.sizes import sieve_analysis
from ...errors import InputError
from ..checks import Faults, fits_column, unknown_coefficient
from .schema import Adsorbate, GFSSections


def faults(case: GFSSections) -> Faults:
    """Each key that cannot hold beside the others, such as a holdup that fills the voids."""
    solids, packing, transfer = case.solids, case.packing, case.transfer
    if solids.skeletal_density is not None and solids.skeletal_density < solids.particle_density:
        least = f"particle_density, {solids.particle_density:g} kg/m^3"
        yield "solids.skeletal_density", f"must be at least the {least}, which counts the pores"
    if (packing.static_holdup or 0) >= packing.voidage:
        yield "packing.static_holdup", f"fills the voids. It must be below {packing.voidage:g}"
    free = packing.voidage - (packing.static_holdup or 0)
    if 0 < free <= (case.model.measured_holdup or 0):
        yield "model.measured_holdup", f"fills the voids. It must be below {free:g}"
    yield from _particle_size(case)
    yield from fits_column(case)
    if transfer.wall_coefficient and transfer.wall_temperature is None:
        yield "transfer.wall_temperature", "is missing. wall_coefficient needs it"
    if transfer.wall_coefficient is None and transfer.wall_temperature is not None:
        yield "transfer.wall_coefficient", "is missing. wall_temperature needs it"
    for name, adsorbate in case.adsorption.items():
        if name not in case.gas_feed and name not in solids.loading:
            yield f"adsorption.{name}", f"{name} is in neither gas.composition nor solids.loading"
        yield from _isotherm(f"adsorption.{name}", adsorbate)
    loaded = [(name, f"solids.loading.{name}") for name in solids.loading]
    for name, key in (*loaded, *case.duty.components.items()):
        if name not in case.adsorption:
            yield key, f"{name} is no adsorbate. Add [adsorption.{name}]"


def _particle_size(case: GFSSections) -> Faults:
    solids, packing, sieve = case.solids, case.packing, case.solids.sieve
    key = "solids.sieve" if sieve else "solids.particle_diameter"
    if sieve is None and case.limits.fines_lost is not None:
        yield "limits.fines_lost", "needs [solids.sieve], since particles of one size have no fines"
    if sieve and solids.particle_diameter is not None:
        yield "solids.particle_diameter", "cannot go with solids.sieve, which gives the mean size"
        return
    try:
        size = sieve_analysis(**sieve.analysis).sauter_mean if sieve else solids.particle_diameter
        if size is None:
            raise InputError("is missing. Give it, or a sieve analysis in [solids.sieve]")
        check_particle_fits(size, packing.size, packing.voidage, packing.specific_area)
    except InputError as error:
        yield key, str(error)


def _isotherm(where: str, adsorbate: Adsorbate) -> Faults:
    try:
        model = adsorbate.correlation
    except InputError as error:
        yield f"{where}.isotherm", str(error)
        return
    for name in adsorbate.given_coefficients:
        in_table = name in adsorbate.coefficients
        key = f"{where}.coefficients.{name}" if in_table else f"{where}.{name}"
        if fault := unknown_coefficient(name, model):
            yield key, fault
        elif in_table and name in Adsorbate.model_fields and getattr(adsorbate, name) is not None:
            yield key, f"is also given as {where}.{name}. Keep one"
    for name, default in model.coefficients.items():
        if default is None and name not in adsorbate.isotherm_coefficients:
            key = name if name in Adsorbate.model_fields else f"coefficients.{name}"
            yield f"{where}.{key}", f"is missing. The {adsorbate.isotherm} isotherm needs it"
