"""The correlations that a unit uses unless told otherwise, and where none of them applies."""

from collections.abc import Iterable, Mapping

from ..errors import InputError, suggest
from .base import Correlation
from .registry import lookup

__all__ = ["check_particle_fits", "chosen"]

_DEFAULTS = {
    "gfs": {
        "holdup": "air_equivalent",
        "loading": "predojevic",
        "flooding": "roes",
        "pressure_drop": "suspended",
    },
    "tbc": {"gas_holdup": "bensebia", "liquid_holdup": "vunjak_novakovic", "flooding": "grid"},
}
_FORMER_DEFAULTS = {
    "gfs": {"holdup": "blended", "loading": "predojevic", "pressure_drop": "ergun_drag"}
}
_ADJUSTMENTS = ("model.factors.", "model.coefficients.")

# An assumption: particles arch over an opening less than about three of them wide.
_PARTICLES_ACROSS = 3.0


def chosen(unit: str, choices: Mapping[str, str | Correlation | None]) -> dict[str, Correlation]:
    """The correlation in each slot of `unit`. A slot left out, or None, gets its default."""
    if unit not in _DEFAULTS:
        raise InputError(f"There is no unit {unit!r}. {suggest(unit, _DEFAULTS)}")
    picks: dict[str, str | Correlation] = dict(_DEFAULTS[unit])
    for slot in choices:
        if slot not in picks:
            raise InputError(f"The {unit} unit has no slot {slot!r}. {suggest(slot, picks)}")
    given = {slot: choice for slot, choice in choices.items() if choice is not None}
    models = {slot: lookup(unit, slot, choice) for slot, choice in (picks | given).items()}
    if unit == "gfs" and "loading" not in given:
        # Some holdups have a loading point of their own name, and another would contradict it.
        for name in ("air_equivalent", "roes"):
            if models["holdup"] is lookup(unit, "holdup", name):
                models["loading"] = lookup(unit, "loading", name)
    return models


def calibrated_models(unit: str, fitted_keys: Iterable[str]) -> dict[str, str]:
    """The model in each slot that a calibrated case means, if it does not name one.

    A fit now names the model whose factor or coefficients it writes. A case that holds such a fit
    and no name dates from when other models were the defaults, and its numbers belong to those.

    >>> calibrated_models("gfs", ["model.factors.pressure_drop", "model.slip_velocity"])
    {'pressure_drop': 'ergun_drag'}
    """
    slots = {key.split(".")[2] for key in fitted_keys if key.startswith(_ADJUSTMENTS)}
    return {slot: name for slot, name in _FORMER_DEFAULTS.get(unit, {}).items() if slot in slots}


def check_particle_fits(
    particle_diameter: float, packing_size: float, voidage: float, specific_area: float
) -> None:
    """Refuse particles that would jam in the packing. All values are in SI."""
    opening, name = min(
        (packing_size, "the packing size"),
        (4 * voidage / specific_area, "the voids' hydraulic diameter, 4 voidage / specific_area"),
    )
    largest = opening / _PARTICLES_ACROSS
    if particle_diameter > largest:
        raise InputError(
            f"A particle_diameter of {particle_diameter * 1e3:.4g} mm is too large for this "
            f"packing. The assumed limit is {largest * 1e3:.4g} mm, a third of {name}. "
            "Use finer particles or a coarser packing."
        )
