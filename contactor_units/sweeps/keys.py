"""The keys and values of a sweep over a case, checked before any work."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

from ..cases.case import Case
from ..cases.edits import rivals
from ..cases.fields import Flow, Kind, Number, finite
from ..cases.layout import resolve
from ..cases.schema import RATE_KEYS
from ..correlations.base import Correlation
from ..correlations.registry import SLOTS, lookup
from ..errors import InputError
from ..files.text import shown
from ..files.toml_text import flattened
from .points import Axis, read_axis
from .study import checked_mode

_NO_INPUTS = ("unit", "format", "title", "uncertainty", "datasheet")


def case_axis(case: Case, key: Any, given: Any, sampled: bool) -> Axis:
    """One varied key of a case with its values: numbers in SI, or names that exist."""
    if not isinstance(key, str):
        raise InputError(f'A case is varied by dotted keys such as "gas.flow", not {shown(key)}.')
    path, node = resolve(case.unit, key.strip())
    key = ".".join(path)
    # Which coefficients exist depends on the model, and that may be varied too.
    if path[:2] != ("model", "coefficients"):
        case.kind(key)  # refuses a slot that the unit lacks
    if not isinstance(node, Kind) or node.name == "list":
        raise InputError(f"{key} holds several values. Vary one number or name in it.")
    if path[0] in _NO_INPUTS or key.startswith("gas.standard_"):
        raise InputError(f"{key} is not an input of the model, so it cannot be varied.")
    if isinstance(node, Number):
        reader = _NumberReader(case, key)
        axis = read_axis(Axis(key, node.name), given, functools.partial(_naming, reader), sampled)
        return replace(axis, unit=reader.kind.unit, typed_unit=reader.unit, to_typed=reader.typed)
    read = functools.partial(_naming, functools.partial(_option, case, key, node))
    return read_axis(Axis(key, node.name), given, read, sampled)


def _naming(read: Callable[[Any], Any], value: Any) -> Any:
    try:
        return read(value)
    except InputError as error:
        colon = "" if str(error).startswith(("must", "needs", "takes", "is ")) else ":"
        raise InputError(f"{shown(value)}{colon} {error}") from None


class _NumberReader:
    """Reads into SI. A number beyond the key's limits is left for its own row to refuse.

    The first value sets the basis of them all, such as mass or volume, and the `unit` to show.
    """

    def __init__(self, case: Case, key: str) -> None:
        self.case, self.key, self.kind = case, key, case.number(key)
        self.first: object = None
        self.unit = ""

    def __call__(self, value: Any) -> float:
        if self.first is None:
            self.first = value
            if isinstance(value, str):
                self.kind = self.case.number(self.key, like=value)
                if isinstance(self.kind, Flow):  # The stream may lack that basis.
                    cast(Flow, resolve(self.case.unit, self.key)[1]).basis(value)
                self.unit = self.kind.like(self(value), value).partition(" ")[2]
        return self.kind.to_si(value) if isinstance(value, str) else finite(value)

    def typed(self, value: float) -> float:
        number = float(self.kind.like(value, self.first, digits=12).partition(" ")[0])
        return round(number, 9) + 0.0 if self.kind.unit == "K" else number  # 0 °F, not 6e-14


def _option(case: Case, key: str, kind: Kind, value: Any) -> Any:
    name = kind.read(value)
    if slot := _slot(case, key):
        lookup(*slot, name)
    elif find := case.catalogues.get(key.removesuffix(".name")):
        written = case.to_dict().get(key.split(".")[0], {})
        if hidden := [part for part in find(name).values if part in written]:
            raise InputError(
                f"the case's own {', '.join(hidden)} would override this catalogue entry. Take "
                "them out of the case, or vary them and not the name"
            )
    return name


def _slot(case: Case, key: str) -> tuple[str, str] | None:
    """The place in the registry of the models that `key` picks from."""
    match key.split("."):
        case ["model", slot] if slot in SLOTS[case.unit]:
            return case.unit, slot
        case ["adsorption", _, "isotherm"]:
            return "adsorption", "isotherm"
    return None


def check_together(case: Case, axes: Sequence[Axis]) -> None:
    keys = [axis.key for axis in axes]
    for key in keys:
        if others := [other for other in rivals(key) if other != key and other in keys]:
            what = "flow" if key.split(".")[-1] in RATE_KEYS else "quantity"
            raise InputError(f"{key} and {others[0]} set the same {what}. Vary one of them.")
    for key in (key for key in keys if key.startswith("model.coefficients.")):
        if f"model.{key.split('.')[2]}" not in keys:
            case.get(key)  # refuses a coefficient that the case's model lacks


def case_mode(case: Case, keys: Sequence[str], mode: str | None) -> str:
    height = case.height_key
    missing = [k for k in ("column.diameter", height) if k not in keys and case.get(k) is None]
    given = {other for key in keys for other in rivals(key)}
    missing += [key for key in case.open_keys if key not in given]
    mode = checked_mode(mode, not missing)
    aims = [key for key in keys if key.split(".")[0] in ("duty", "limits", "objective")]
    if mode == "rate" and missing:
        raise InputError(
            f"{' and '.join(missing)}: missing. A rating needs the geometry: give it in the case, "
            "vary it, or use the mode size."
        )
    if mode == "rate" and aims:
        raise InputError(
            f"{aims[0]} does not change a rating. Use the mode size, on a case that leaves out the "
            "geometry to be found."
        )
    has_duty = case.has_duty or any(k.startswith("duty.") for k in keys)
    if mode == "size" and height in missing and not has_duty:
        raise InputError(f"duty: missing. Nothing sets the bed height: give a duty or {height}.")
    return mode


def main_results(case: Case, keys: Sequence[str], mode: str) -> list[str]:
    """What a reader looks for first: the size that was found, or how the given column performs."""
    if mode == "size":
        cost = ["annual_cost"] * (case.objective == "cost")
        chosen = [f"free_as_written.{key}" for key in case.free if key not in keys]
        return ["diameter", "length", *chosen, "pressure_drop", *cost]
    duties = [key for key, _ in flattened(case.to_dict().get("duty", {}))]
    usual = [f"removal.{name}" for name in case.transferred] or ["gas_outlet_temperature"]
    return [*(duties or usual), "flood_fraction", "pressure_drop"]


def own_correlation(case: Case, axes: Sequence[Axis]) -> Correlation | None:
    """A correlation in use that the user registered, and that another process would lack."""
    used = [*case.correlations.values(), *case.isotherms.values()]
    for axis in axes:
        if slot := _slot(case, axis.key):
            used += [lookup(*slot, name) for name in axis.levels]
    package = __name__.partition(".")[0]
    return next((c for c in used if c.function.__module__.partition(".")[0] != package), None)
