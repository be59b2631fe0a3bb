"""Turn a solved unit, with its costs, into a `Result`."""

from ..correlations.base import Correlation
from ..correlations.registry import options
from ..results.result import Result
from .interface import Contactor


def read_result(unit: Contactor, t: float | None = None) -> Result:
    """The result of a solved unit; by default in the operating case closest to flooding."""
    if t is None:
        t = max(unit.flood_fraction, key=lambda time: unit.flood_fraction[time].value)
    summary = unit.summarize(t)
    grades = summary.values.pop("dust_grades", {})  # a curve to plot, and no result key
    costing = unit.component("costing")
    if hasattr(costing, "describe") and costing.active:
        costs, warnings, assumptions = costing.describe(costing, max(summary.profile["pressure"]))
        summary.values |= costs
        summary.warnings += warnings
        summary.assumptions += assumptions
    models = {
        slot: _option_name(unit.kind, slot, model)
        for slot, model in unit.correlations.slots.items()
    }
    return Result(
        {"unit": unit.kind, **summary.values},
        summary.conditions,
        summary.streams,
        models | ({"transfer": unit.config.transfer} if "transfer" in unit.config else {}),
        summary.warnings,
        summary.assumptions,
        summary.profile,
        dict(unit.correlations.slots),
        {
            name: unit.coefficients.component(name).extract_values()
            for name in unit.correlations.used
        },
        unit.factor.extract_values(),
        requirements=summary.requirements,
        end_zones=_end_zones(unit),
        dust_grades=grades,
    )


def _end_zones(unit: Contactor) -> dict[str, float]:
    names = (n for n in unit.declared.quantities if n.endswith("_allowance"))
    zones = (name.removesuffix("_allowance") for name in names)
    return {zone: unit.component(f"{zone}_height")() for zone in zones}


def _option_name(kind: str, slot: str, model: Correlation) -> str:
    names = (name for name, option in options(kind, slot).items() if option is model)
    return next(names, str(model.name))
