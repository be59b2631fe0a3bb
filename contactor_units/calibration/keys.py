"""Which keys of a case can be fitted, by what names, and within what range."""

from collections.abc import Iterable, Iterator, Sequence

from ..cases.case import Case
from ..cases.fields import Number
from ..cases.layout import FreeTable, Node, layout, resolve, value_at
from ..errors import InputError, suggest
from ..files.text import fold

LAYERS = "transfer.solids_mixing_layers"
COMPARTMENTS = "tracer.compartments"
TRACER_UNITS = {
    COMPARTMENTS: "",
    "tracer.dynamic_time": "s",
    "tracer.static_time": "s",
    "tracer.static_flow_fraction": "",
}
NOT_RATED = (
    *("duty", "limits", "cost", "uncertainty", "objective", "format", "unit"),
    *("loads", "free", "datasheet"),
)


def numeric_keys(case: Case) -> list[str]:
    """Every number that a rating of this case may read, whether the case gives it or not."""
    keys = list(_numbers(case, (), layout(case.unit)))
    keys += [f"model.factors.{slot}" for slot in case.factor_slots]
    for slot, model in case.correlations.items():
        keys += [f"model.coefficients.{slot}.{name}" for name in model.coefficients]
    return list(dict.fromkeys(keys))


def _numbers(case: Case, path: tuple[str, ...], node: Node) -> Iterator[str]:
    if path and path[0] in NOT_RATED:
        return
    if isinstance(node, Number):
        yield ".".join(path)
    elif isinstance(node, FreeTable):
        for name in value_at(getattr(case, path[0]), path[1:]) or ():
            yield from _numbers(case, (*path, name), node.entry)
    elif isinstance(node, dict):
        for name, child in node.items():
            yield from _numbers(case, (*path, name), child)


def ending_in(name: str, keys: Iterable[str]) -> list[str]:
    return [key for key in keys if f".{key}".lower().endswith(f".{fold(name)}")]


def nearest(name: str, keys: Sequence[str]) -> str:
    """A sentence that offers the nearest key, by its whole name or by its last part."""
    whole = suggest(name[:80], keys)
    lasts = {key.split(".")[-1]: key for key in reversed(keys)}
    last = suggest(name[:80].split(".")[-1], lasts)
    by_part = [key for part, key in lasts.items() if last == f"Did you mean {part!r}?"]
    is_found = "." in name and whole.startswith("Did")
    return f"Did you mean {by_part[0]!r}?" if by_part and not is_found else whole


def spell_parameters(case: Case, names: Sequence[str], is_tracer: bool) -> dict[str, str]:
    """The full key of each parameter, by the name that the user typed."""
    if not names:
        raise InputError("Name at least one parameter to fit, as in -p model.factors.flooding.")
    spelled: dict[str, str] = {}
    for name in names:
        key = _spelled(case, str(name))
        if is_tracer and key not in (*TRACER_UNITS, LAYERS):
            choices = ", ".join([*TRACER_UNITS, LAYERS])
            raise InputError(f"{name} cannot be fitted to a tracer test. Choose from: {choices}.")
        if key in TRACER_UNITS and not is_tracer:
            raise InputError(f"{name} needs data with the columns time and tracer_fraction.")
        if key in spelled.values() or {key, *spelled.values()} >= {LAYERS, COMPARTMENTS}:
            raise InputError(f"{name} repeats another parameter. Name each only once.")
        spelled[name] = key
    return spelled


def _of_solute(case: Case, key: str) -> str:
    """A solute's key in [transfer] stands for that of the one solute that the duty names."""
    section, _, name = key.partition(".")
    own = [f"transfer.solutes.{solute}.{name}" for solute in case.duty.components]
    is_meant = section == "transfer" and len(own) == 1 and case.has_key(own[0])
    return own[0] if is_meant and case.get("transfer.solute") is None else key


def _spelled(case: Case, name: str) -> str:
    known = [*numeric_keys(case), *(TRACER_UNITS if case.has_key(LAYERS) else ())]
    matches = ending_in(name, known)
    if len(matches) > 1:
        raise InputError(f"The parameter {name} is ambiguous. Choose from: {', '.join(matches)}.")
    if matches and matches[0] in TRACER_UNITS:
        return matches[0]
    if not matches and not case.has_key(name.split(".")[0]):
        raise InputError(f"There is no parameter {name!r}. {nearest(name, known)}")
    key = _of_solute(case, matches[0] if matches else name)
    kind, path = case.kind(key), resolve(case.unit, key)[0]
    if path[0] in NOT_RATED:
        raise InputError(f"{key} cannot be fitted: it does not change how a column performs.")
    if kind != "number":
        raise InputError(f"{key} cannot be fitted: it holds no number that varies smoothly.")
    return ".".join(path)
