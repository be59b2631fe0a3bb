"""Faults that involve several keys of a turbulent bed's case."""

from ...correlations.sizes import size_table
from ...errors import InputError
from ...properties.chemistry import REACTING, REAGENTS
from ..checks import Faults, fits_column
from .schema import Solute, TBCSections, Transfer


def faults(case: TBCSections) -> Faults:
    """Each key that cannot hold beside the others, such as a grid that the spheres fall through."""
    size, column = case.packing.size, case.column
    if case.grid.opening >= size:
        yield "grid.opening", f"the spheres fall through. It must be below their size, {size:g} m"
    yield from fits_column(case)
    beds = column.stages * (column.static_bed_height or 0)
    if column.length is not None and column.length < beds:
        yield "column.length", f"must hold the static beds of all stages, {beds:g} m"
    yield from _liquid(case)
    yield from _dust(case)
    yield from _transfer(case.transfer)
    for name, solute in case.named_solutes.items():
        beside = name == case.transfer.solute
        where = "transfer" if beside else f"transfer.solutes.{name}"
        key = "transfer.solute" if beside else where
        key = key if name in case.transfer.all_solutes else case.duty.components[name]
        if name == "H2O":
            yield key, "water is the solvent. Set transfer.evaporation = true to transfer it"
        elif name not in case.gas_feed and name not in case.liquid.composition:
            yield key, f"{name} is in neither gas.composition nor liquid.composition"
        elif name in case.components and not solute.equilibria:
            yield f"{where}.henry_constant", f"is missing. {name} has no built-in one"
        yield from _solute(where, solute)
        if name in REACTING and case.has_chemistry:
            yield from _reacting(where, name, solute)
    if "H2O" in case.duty.components and "H2O" not in case.transfer.all_solutes:
        yield case.duty.components["H2O"], "H2O is no solute. Set a duty on a temperature instead"


def _liquid(case: TBCSections) -> Faults:
    liquid, amounts = case.liquid, case.liquid_amounts()
    for basis, most in (("mole_fractions", 1), ("mass_fractions", 1), ("mass_concentrations", 950)):
        if (total := sum(amounts[basis].values()) / most) >= 1:
            key = "liquid.composition" if liquid.composition else "liquid.reagents"
            yield key, f"the solutes add up to {total:g}, which leaves no water"
    if "H2O" in liquid.composition:
        yield "liquid.composition.H2O", "list the solutes only; the rest is water"
    for name in (name for name in liquid.composition if name in REAGENTS):
        yield f"liquid.composition.{name}", f"would not react here. Write liquid.reagents.{name}"
    if liquid.salinity is not None and liquid.alkalinity is None:
        yield "liquid.alkalinity", "is missing. Seawater needs it; the open sea has 2.3 mmol/L"


def _dust(case: TBCSections) -> Faults:
    if (dust := case.dust) is None:
        for key in ("dust_removal", "dust_outlet"):
            if getattr(case.duty, key) is not None:
                yield f"duty.{key}", "needs a [dust] section that describes the dust"
        return
    if dust.density is None and dust.cut_diameter is None:
        yield "dust.density", "is missing. It is needed to predict the cut diameter"
    log_normal, table = ("median_diameter", "geometric_std"), ("diameters", "undersize")
    given = [key for key in (*log_normal, *table) if getattr(dust, key) is not None]
    wanted = table if given and given[0] in table else log_normal
    for key in (key for key in given if key not in wanted):
        yield f"dust.{key}", f"cannot go with dust.{given[0]}. Give the sizes in one way"
    for key in (key for key in wanted if key not in given):
        yield (
            f"dust.{key}",
            f"is missing. Give {' and '.join(log_normal)}, or {' and '.join(table)}",
        )
    if dust.diameters and dust.undersize:
        try:
            size_table(dust.diameters, dust.undersize, ("diameters", "undersize"))
        except InputError as error:
            yield "dust.undersize", str(error)
    if (case.duty.dust_outlet or 0) >= case.dust_loading(dust):
        yield "duty.dust_outlet", "is not below dust.loading, so the feed meets it already"


def _reacting(where: str, name: str, solute: Solute) -> Faults:
    for key in (*solute.equilibria, "henry_temperature_coefficient", "heat_of_solution"):
        if getattr(solute, key) is not None:
            yield (
                f"{where}.{key}",
                f"the liquor's chemistry gives that for {name}. Remove it; or, for plain water, "
                f"give an equilibrium for each solute among {', '.join(REACTING)}, and give "
                "[liquid] no reagents, alkalinity, pH or salinity",
            )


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
    given = solute.equilibria
    if len(given) > 1:
        yield f"{where}.{given[1]}", f"cannot go with {given[0]}. Keep one"
    if solute.henry_temperature_coefficient is not None and "equilibrium_slope" in given:
        yield f"{where}.henry_temperature_coefficient", "needs henry_constant, not a fixed slope"
