"""What a user must be told of any solved unit, and the solutions that make no sense."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..correlations.base import argument_names, call_by_name, outside_ranges
from ..correlations.particles import AMBIENT_AIR
from ..errors import ImpossibleStateError
from ..properties.adapter import Phase
from ..properties.ideal_gas import IdealGasPropertiesData
from .gas_checks import GasPath, dew_warnings, nonideal_warnings
from .interface import Summary
from .limits import passed_limits, show
from .loads import turndown_warnings
from .summary import Reader, Streams
from .window import refuse_floating, violated_guard

Surfaces = Mapping[str, np.ndarray]  # the temperatures of what the gas touches on its way

_LATENT_HEATS = (-1e3, 2e5)  # J/mol; outside this, two packages disagree on their reference


def judge(read: Reader, summary: Summary, surfaces: Surfaces, **flags: bool) -> None:
    """Refuse an impossible solution, and add the warnings that all units share."""
    if violated_guard(read.unit) is None:
        refuse_impossible(read, summary.profile)
    summary.warnings += [
        *passed_limits(summary.requirements),
        *filter(None, dict.fromkeys(_model_warnings(read, summary.conditions | flags))),
        *_package_warnings(read, summary),
        *_gas_warnings(read, summary.streams, surfaces),
        *turndown_warnings(read.unit, read.t),
        *read.unit.declared.warnings,
    ]
    if isinstance(package := read.unit.phases["gas"].params, IdealGasPropertiesData):
        warnings, assumptions = package.notes(summary.streams["gas_inlet"]["fractions"])
        summary.warnings += warnings
        summary.assumptions += assumptions


def refuse_impossible(read: Reader, profile: dict[str, list[float]]) -> None:
    """Refuse what no bound on a variable can: the solution must also make sense."""
    refuse_floating(read.unit)
    for name, numbers in profile.items():
        if "_fraction." in name and min(numbers) < -1e-3 * max(numbers) - 1e-9:
            raise ImpossibleStateError(
                f"The solution has a negative {name} ({min(numbers):.3g}). A rate law goes on "
                "after its reactant is gone, or the column is divided too coarsely."
            )
    for slot, model in read.unit.correlations.slots.items():
        if model.check is not None:
            wanted = (n for n in argument_names(model.check) if n in model.conditions)
            call_by_name(model.check, read.coefficients(slot) | {n: read.along(n) for n in wanted})


def _model_warnings(read: Reader, here: dict[str, float]) -> Iterator[str | None]:
    in_air = []
    for used, model in read.unit.correlations.used.items():
        names = [name for name in model.ranges if name in read.unit.declared.quantities]
        if AMBIENT_AIR.items() <= model.ranges.items():
            in_air.append(used.replace("_", " "))
            names = [name for name in names if name not in AMBIENT_AIR]
        yield from model.range_warnings({name: read.along(name) for name in names})
        yield model.caution_with(here | read.coefficients(used))
    # Most correlations share their gas, so that one sentence serves them all.
    gas = outside_ranges(AMBIENT_AIR, {name: read.along(name) for name in AMBIENT_AIR})
    if in_air and gas:
        yield (
            f"This gas is outside the fitted range of the models for {', '.join(in_air)}, "
            f"which rest on ambient air alone. In SI: {gas}."
        )


def _package_warnings(read: Reader, summary: Summary) -> Iterator[str]:
    for role, phase in read.unit.phases.items():
        low, high = _temperature_range(phase, summary.streams)
        fed = summary.streams[f"{role}_inlet"]["temperature"]
        found = [fed, *read.state_profile(role, "temperature")]
        if min(found) < low - 0.01 or max(found) > high + 0.01:
            yield (
                f"The {role} spans {show(min(found), 'K')} to {show(max(found), 'K')}, but its "
                f"property data hold only from {show(low, 'K')} to {show(high, 'K')}."
            )
    for j, heat in read.latent_heats().items():
        if not _LATENT_HEATS[0] < heat < _LATENT_HEATS[1]:
            yield (
                f"The two property packages imply {heat / 1e3:.0f} kJ/mol for taking up {j}. "
                "Their enthalpy references seem to differ, so the temperatures are wrong."
            )


def _gas_warnings(read: Reader, streams: Streams, surfaces: Surfaces) -> list[str]:
    unit, phase, feed = read.unit, read.unit.phases["gas"], streams["gas_inlet"]
    changes = any(j in phase.components for j in unit.transferred)
    flows = {
        j: np.array([fed, *(read.flow_profile("gas")[j] if changes else [fed] * len(unit.places))])
        for j, fed in feed["flows"].items()
    }
    temperature, pressure = (
        np.array([feed[name], *read.state_profile("gas", name)])
        for name in ("temperature", "pressure")
    )
    inside = next(g.place for g in unit.declared.guards if g.known is unit.declared.quantities)
    places = ["in its feed", *(inside.format(read.t, x) for x in unit.places[:-1])]
    own = getattr(phase.params, "substances", {})
    gas = GasPath(temperature, pressure, flows, phase.is_molar, [*places, "at its outlet"], own)

    def density(at: int) -> float:
        inner = unit.gas_state[read.t, unit.places[at - 1]]
        return phase.get(inner if at else unit.inlet_state("gas", read.t), "density")()

    return [*dew_warnings(gas, surfaces, read.evaporating()), *nonideal_warnings(gas, density)]


def _temperature_range(phase: Phase, streams: Streams) -> tuple[float, float]:
    """Where a package says that its data hold. A gas that is absent does not narrow it."""
    if phase.role != "gas" or not hasattr(phase.params, "gases"):
        return getattr(phase.params, "temperature_range", (0.0, np.inf))
    ranges = [
        data.temperature_range
        for name, data in phase.params.gases.items()
        if max(streams[port]["fractions"][name] for port in ("gas_inlet", "gas_outlet")) > 1e-4
    ]
    return max(low for low, _ in ranges), min(high for _, high in ranges)
