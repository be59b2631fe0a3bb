"""What an engineer would object to in a GFS contactor that meets its equations.

The papers give no design rules, so the thresholds here are our own rules of thumb.
"""

from collections.abc import Iterator

from ..core.interface import Contactor, Summary
from ..correlations.gfs_slip import REVIEW_RANGES

_WIDEST_RIG = REVIEW_RANGES["column_diameter"][1]
_WIDEST = 8.0  # m
_TALLEST = 30.0  # m
_FLATTEST, _SLENDEREST = 0.1, 30.0  # bed height over diameter
_FEWEST_LAYERS = 5.0  # of packing
_MOST_PRESSURE_LOST = 0.2  # of the feed's
_FULLEST = 0.4  # share of the voids; the most that Roes and van Swaaij measured is 0.11
_FINES = 0.5  # of the particle diameter; most powders hold some particles as fine as this
_COHESIVE = 30e-6  # m


def practice_warnings(summary: Summary) -> list[str]:
    return [
        *_scale(summary),
        *_shape(summary),
        *_particles(summary),
        *_filling(summary),
        *_blower(summary),
    ]


def constant_warnings(unit: Contactor, summary: Summary) -> list[str]:
    """A number that was measured at one pair of flows gives an optimizer something for nothing."""
    measured = ("measured_holdup", "measured_flooding_velocity")
    names = [name for name in measured if name in unit.declared.quantities]
    if unit.config.heat_transfer_coefficient is not None:
        names.append("heat_transfer_coefficient")
    names += [
        f"film_coefficient of {name}"
        for name, adsorbate in unit.config.adsorbates.items()
        if adsorbate.film_coefficient is not None
    ]
    if unit.diameter.fixed or not names:
        return []
    flux, velocity = summary.conditions["solids_flux"], summary.conditions["gas_velocity"]
    return [
        f"The diameter is free, but these are held constant at any flows: {', '.join(names)}. "
        f"Check that they were measured near {flux:.3g} kg/(m² s) of solids and {velocity:.3g} m/s "
        "of gas. To let a measurement follow the flows, fit a model's factor or contact_efficiency "
        "to it instead."
    ]


def _scale(summary: Summary) -> Iterator[str]:
    diameter = summary.values["diameter"]
    if diameter > 1.02 * _WIDEST_RIG:
        yield (
            f"The widest published rig is {_WIDEST_RIG} m across. Some industrial columns have "
            "shown segregation in place of flooding: gas and solids took separate paths "
            "(Nikačević and Duduković, 2007). That would spoil the transfer. The model "
            "spreads both evenly."
        )
    if diameter > _WIDEST:
        yield (
            f"Solids can hardly be spread evenly over a diameter of {diameter:.3g} m. Use coarser "
            "particles, which allow faster gas, or several columns in parallel."
        )


def _shape(summary: Summary) -> Iterator[str]:
    diameter, length = summary.values["diameter"], summary.values["length"]
    layers = length / summary.conditions["packing_size"]
    if layers < _FEWEST_LAYERS:
        yield (
            f"The bed is only {layers:.2g} layers of packing deep. The correlations are for deep "
            "beds, in which the solids have spread and reached their final velocity."
        )
    elif length < _FLATTEST * diameter:
        yield (
            f"The bed is {length:.3g} m deep and {diameter:.3g} m wide. So shallow a bed cannot "
            "even out the gas or the solids, and the distributors would decide how it performs."
        )
    if length > _TALLEST or (diameter > _WIDEST_RIG and length > _SLENDEREST * diameter):
        yield (
            f"The bed is {length:.3g} m tall, or {length / diameter:.3g} diameters. It would have "
            "to be built in sections, with the solids spread anew on each."
        )


def _particles(summary: Summary) -> Iterator[str]:
    size, lost = summary.conditions["particle_diameter"], summary.values["blow_out_diameter"]
    # Powder whose measured slip passes its terminal velocity falls in trickles, which hold fines.
    in_trickles = summary.conditions["slip_velocity"] > summary.conditions["terminal_velocity"]
    if "fines_lost" not in summary.values and lost > (size if in_trickles else _FINES * size):
        yield (
            f"Single particles below {lost * 1e6:.0f} µm (blow_out_diameter) leave with the gas "
            f"above the bed, and the solids' mean size is {size * 1e6:.0f} µm. The model loses "
            "none: give a sieve analysis to see how much, and allow for a cyclone or a wider top."
        )
    if size < _COHESIVE:
        yield f"Powder of {size * 1e6:.3g} µm is usually cohesive, and may not trickle at all."


def _filling(summary: Summary) -> Iterator[str]:
    holdup = max(summary.profile["holdup_dynamic"]) + summary.values["holdup_static"]
    if (filled := holdup / summary.conditions["voidage"]) > _FULLEST:
        yield (
            f"Solids fill {filled:.0%} of the packing's voids. They would hardly trickle there, "
            "and may bridge and block the bed. Use a wider column or a more open packing."
        )


def _blower(summary: Summary) -> Iterator[str]:
    lost = summary.values["pressure_drop"] / summary.streams["gas_inlet"]["pressure"]
    if lost > _MOST_PRESSURE_LOST:
        yield (
            f"The gas loses {lost:.0%} of its pressure in the bed, which is beyond a fan and hard "
            "to seal against at the solids outlet. Use a wider column or a more open packing."
        )
