"""Faults that involve several keys of a case, each of them valid alone."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from ..correlations.base import Correlation
from ..correlations.defaults import calibrated_models, chosen
from ..correlations.registry import SLOTS
from ..errors import InputError, suggest
from ..properties import compounds
from .schema import HUMIDITY_KEYS, RATE_KEYS, Common, Model

Faults = Iterator[tuple[str, str]]  # a dotted key and the cause


def conflicts(case: Common) -> Faults:
    """What no unit allows: a flow given twice or not at all, a model that is unknown or lacks a
    value, and a humidity that the gas cannot have."""
    yield from _stream(case, "gas")
    yield from _stream(case, case.falling_name)
    yield from _models(case)
    yield from _humidity(case)


def correlations(case: Common) -> dict[str, Correlation]:
    named = {slot: getattr(case.model, slot) for slot in SLOTS[case.unit]}
    return chosen(case.unit, named | former_models(case))


def former_models(case: Common) -> dict[str, str]:
    """The models that a calibration was fitted to, where the case does not name them."""
    covariance = case.uncertainty.covariance
    former = calibrated_models(case.unit, covariance.keys if covariance else ())
    return {slot: name for slot, name in former.items() if getattr(case.model, slot) is None}


def model_key_fault(case: Common, key: str) -> str | None:
    """Why `key` names no slot, no coefficient of the chosen models or no component, if so."""
    slots = SLOTS[case.unit]
    match key.split("."):
        case ["model", "factors", slot] | ["uncertainty", "errors", slot]:
            if slot in case.more_factors and slot not in case.factor_slots:
                return f"has no effect, as this case uses no {slot} model of ours"
            return _unknown(slot, (*slots, *case.more_factors), "is no model slot")
        case ["model", "coefficients", slot, *_] if slot not in slots:
            return _unknown(slot, slots, "is no model slot")
        case ["model", "coefficients", slot, name]:
            return unknown_coefficient(name, correlations(case)[slot])
        case [*_, "composition" | "loading" | "removal" | "stripping" | "outlet", name] if (
            not key.startswith("model.")
        ):
            return component_fault(name, case.components)
    return None


def component_fault(name: str, own: Collection[str]) -> str | None:
    """Why `name` is neither a known compound nor one of the case's `own`."""
    try:
        if name not in own:
            compounds.usual_name(name)
    except InputError as error:
        alike = [known for known in own if known.lower() == name.lower()]
        if alike:
            return f"is spelled {alike[0]} in [components]. Use one spelling"
        return f"{error} Your own go under [components.NAME]."
    return None


def _humidity(case: Common) -> Faults:
    given = [f"gas.{key}" for key in HUMIDITY_KEYS if getattr(case.gas, key) is not None]
    if len(given) > 1:
        yield given[1], f"cannot go with {given[0]}. Keep one"
    elif given and "H2O" in case.gas.composition:
        yield given[0], "cannot go with gas.composition.H2O, as both give the water. Keep one"
    elif given:
        try:
            case.water_in_gas()
        except InputError as error:
            yield given[0], str(error)


def _unknown(name: str, known: Iterable[str], cause: str) -> str | None:
    names = list(known)
    if name in names:
        return None
    return f"{name} {cause}. {suggest(name, names) if names else 'There are none.'}"


def unknown_coefficient(name: str, model: Correlation) -> str | None:
    return _unknown(name, model.coefficients, f"is no coefficient of {model.name}")


def _stream(case: Common, name: str) -> Faults:
    stream = dict(getattr(case, name))
    keys = [key for key in RATE_KEYS if key in stream]
    given = [key for key in keys if stream[key] is not None]
    if not given:
        yield f"{name}.flow", f"is missing. Give one of {', '.join(keys[:-1])} and {keys[-1]}"
    elif len(given) > 1:
        yield f"{name}.{given[1]}", f"cannot go with {name}.{given[0]}. Keep one"
    elif given[0] in ("mass_flux", "velocity") and case.column.diameter is None:
        yield f"{name}.{given[0]}", f"needs column.diameter. Give that, or {name}.flow instead"


def _models(case: Common) -> Faults:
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


def _measured(model: Model, models: Mapping[str, Correlation]) -> Faults:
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


def fits_column(case: Common) -> Faults:
    diameter = case.column.diameter
    if diameter is not None and case.packing.size >= diameter:
        yield "packing.size", f"is wider than the column: column.diameter is {diameter:g} m"


def refuse_idle_duties(case: Common) -> None:
    """Only a solve is refused for this, since a sweep or a fit may yet supply the component."""
    for kind in ("removal", "stripping"):
        for name in getattr(case.duty, kind):
            if case.duty_kind(kind, name) == "stripping" and not case.carried.get(name):
                raise InputError(f"duty.{kind}.{name}: no feed holds any {name} to lose.")
