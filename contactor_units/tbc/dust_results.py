"""What a solved turbulent bed does to its dust, and how far that can be trusted."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from ..core.interface import Contactor, Summary
from ..core.summary import Reader
from ..correlations import sizes, tbc_dust

_DOUBT = 1.5  # an assumption: a factor on the cut diameter that shows what rests on it
_FINEST_CUT = 0.3e-6  # m; below it the slip factor is too low, and diffusion matters
_THICKEST = 0.05  # an assumption: the share of solids from which the liquid counts as a slurry
_NORMAL_VOLUME = 0.022414  # m³/mol
_FOLLOW_THE_BED = (
    "To let a measurement follow the bed, leave cut_diameter out and fit the factor on the dust "
    "model to it."
)


def add_dust_results(read: Reader, summary: Summary) -> None:
    """Add the removal, the cut diameter and the grade efficiency, with their warnings."""
    unit = read.unit
    summary.values |= {
        name: read.here[name] for name in ("dust_removal", "dust_outlet", "dust_cut_diameter")
    }
    cut = summary.values["dust_cut_diameter"]
    summary.values["dust_grades"] = _grades(unit, cut)
    summary.warnings += [*_cut_warnings(unit, cut), *_slurry_warnings(read, summary)]
    summary.assumptions.append(
        "Of dust of diameter d the share 0.5^((d/d_cut)²) passes the column. The dust is in no "
        "mass or heat balance, and none returns with the spray."
    )
    if unit.config.dust.cut_diameter is not None:
        summary.assumptions.append("The given cut diameter holds for this bed, at any flows.")


def remarks_on_duty(unit: Contactor) -> list[str]:
    """What to add to a refused sizing that has a duty on dust."""
    if not any(unit.limits[name].active for name in ("dust_removal", "dust_outlet")):
        return []
    if unit.config.dust.cut_diameter is None:
        return ["More stages, smaller spheres or a faster gas would catch more dust."]
    return [
        "The given cut_diameter of the dust holds for the column in which it was measured. No "
        "dimension changes it, so a duty on dust can be checked but sets no size.",
        _FOLLOW_THE_BED,
    ]


def _penetration(unit: Contactor, cut: float) -> float:
    table = unit.config.dust.table()
    classes = table.classes() if table else sizes.log_normal_classes(unit.dust.geometric_std())
    return float(tbc_dust.penetration(classes, unit.dust.median_diameter() / cut))


def _grades(unit: Contactor, cut: float) -> dict[str, list[float]]:
    """The grade efficiency and the feed's sizes, over a range that shows both."""
    table, median = unit.config.dust.table(), unit.dust.median_diameter()
    if table:
        scale = median / table.median
        finest, coarsest = scale * table.sizes[1] / 2, scale * table.sizes[-1]
    else:
        spread = max(unit.dust.geometric_std(), 1 + 1e-6)
        finest, coarsest = median / spread**2.5, median * spread**2.5
    diameters = np.geomspace(min(finest, cut / 10), max(coarsest, 4 * cut), 60)
    if table:
        undersize = np.interp(diameters / scale, table.sizes, table.undersize)
    else:
        undersize = ndtr(np.log(diameters / median) / np.log(spread))
    return {
        "diameter": diameters.tolist(),
        "efficiency": (1 - tbc_dust.grade_penetration(diameters / cut)).tolist(),
        "undersize": undersize.tolist(),
    }


def _cut_warnings(unit: Contactor, cut: float) -> Iterator[str]:
    dust = unit.config.dust
    if dust.cut_diameter is None and unit.factor["dust"].value == 1:
        more = (_penetration(unit, _DOUBT * cut) + 1e-12) / (_penetration(unit, cut) + 1e-12)
        yield (
            f"The dust's cut diameter of {cut * 1e6:.3g} µm comes from a packed-bed model that has "
            f"not been checked on a turbulent bed. At {_DOUBT:g} times that size, {more:.2g} times "
            "as much dust would pass. Fit the factor on the dust model to a measurement if you can."
        )
    if dust.cut_diameter is None and cut < _FINEST_CUT:
        yield (
            f"Impaction alone does not describe a cut diameter below {_FINEST_CUT * 1e6:g} µm. Do "
            "not count on this removal."
        )
    if dust.cut_diameter is not None and not (unit.diameter.fixed and unit.height_variable.fixed):
        yield (
            "The column was sized, but the dust's given cut_diameter is held constant, although a "
            "lower bed or a slower gas catches less. The dust removal holds only if it was "
            f"measured on a bed like this one. {_FOLLOW_THE_BED}"
        )
    table = dust.table()
    if table and table.undersize[1] > 0:
        finest = table.measured[0] * unit.dust.median_diameter() / table.median
        if cut < finest:
            yield (
                f"The dust's table starts at {finest * 1e6:.3g} µm, above the cut diameter. What "
                f"passes comes from the {100 * table.undersize[1]:.3g} % below that size, which "
                "are taken as spread evenly down to zero. Measure the finer sizes."
            )


def _slurry_warnings(read: Reader, summary: Summary) -> Iterator[str]:
    unit = read.unit
    moles = unit.phases["gas"].molar_flow(unit.inlet_state("gas", read.t))()
    caught = unit.dust.loading[read.t].value * moles * _NORMAL_VOLUME * read.here["dust_removal"]
    share = caught / (caught + summary.streams["liquid_outlet"]["mass_flow"])
    if share > _THICKEST:
        yield (
            f"The liquid leaves with {share:.0%} of dust by mass. The model takes it as clear, and "
            "so thick a slurry may settle and wear the sprays. Raise the liquid flow."
        )
