"""[loads] and [free]: the other cases that one case file stands for, as tables."""

import math
from collections.abc import Mapping

from ..errors import InputError
from ..files.quantities import FLOW_UNITS
from ..files.toml_text import Tables
from .edits import rivals
from .fields import Integer, Number
from .layout import SHARE_OF_FLOW, Path, number_at, resolve, value_at
from .measures import is_balance
from .schema import Common
from .schema_uncertainty import Span
from .units import UNITS

BASE_CASE = "base case"  # what the case's own feeds are called beside its loads
STAGES = "column.stages"
MAX_LOADS = 20
MAX_STAGE_COUNTS = 30  # each takes a sizing of its own


def free_ranges(
    unit: str, written: Tables, faults: dict[Path, str]
) -> dict[str, tuple[float, float]]:
    """The range of each free key, in SI and in the basis of its low end."""
    ranges: dict[str, tuple[float, float]] = {}
    for key, given in written.get("free", {}).items():
        try:
            ranges[key] = _range(unit, written, key, given)
        except InputError as error:
            faults["free", key] = str(error)
        for other in (other for other in rivals(key) if other != key and other in ranges):
            faults["free", key] = f"sets the same thing as {other}. Keep one"
    return ranges


def _range(unit: str, written: Tables, key: str, given: object) -> tuple[float, float]:
    schema = UNITS[unit].schema
    if key in schema.dimensions:
        raise InputError("is found by `size` whenever [column] leaves it out. Bound it in [limits]")
    is_feed = key.startswith(("gas.", f"{schema.falling_name}.")) and ".standard_" not in key
    if not (is_feed or key == STAGES) or not isinstance(resolve(unit, key)[1], Number):
        raise InputError("only the stages or a number of a feed can be free. Sweep any other key")
    if key.endswith((".mass_flux", ".velocity")):
        raise InputError("depends on the diameter. Free the stream's flow in its place")
    ends = Span().read(given)
    low, high = map(number_at(unit, written, key, ends[0])[1].read, ends)
    if low > high:
        raise InputError("the low end must come first")
    if low == high and key != STAGES:
        raise InputError("has no width. Give the key that value, and take it out of [free]")
    if key == STAGES and high - low >= MAX_STAGE_COUNTS:
        raise InputError(f"can span at most {MAX_STAGE_COUNTS} numbers of stages")
    return low, high


def free_kind(unit: str, written: Tables, key: str) -> Number:
    """How a free key is read: in the basis of the low end of its range."""
    return number_at(unit, written, key, written["free"][key][0])[1]


def free_settings(unit: str, written: Tables, values: Mapping[str, float], digits: int) -> Tables:
    """SI values of free keys as a file would hold them, each in the unit of its range."""
    settings = {}
    for key, x in values.items():
        kind, low = free_kind(unit, written, key), written["free"][key][0]
        settings[key] = round(x) if isinstance(kind, Integer) else kind.like(x, low, digits)
    return settings


def middle(low: float, high: float) -> float:
    """A range of flows may span decades."""
    return math.sqrt(low * high) if low > 0 else (low + high) / 2


def open_keys(written: Tables) -> list[str]:
    """The free keys for which the case has no value of its own."""
    return [
        key
        for key in written.get("free", {})
        if all(value_at(written, tuple(other.split("."))) is None for other in rivals(key))
    ]


def load_changes(case: Common, written: Tables, name: str, faults: dict[Path, str]) -> Tables:
    """Each key of a load, with its value as a case would hold it. A percentage becomes a flow."""
    changes = {}
    for key, given in written["loads"][name].items():
        try:
            _check_load_key(case, key)
            changes[key] = given if is_balance(given) else _load_value(case, written, name, key)
        except InputError as error:
            faults["loads", name, key] = str(error)
    return changes


def _load_value(case: Common, written: Tables, name: str, key: str) -> object:
    given = written["loads"][name][key]
    if number_at(case.unit, written, f"loads.{name}.{key}")[1] is SHARE_OF_FLOW:
        flow, basis = case.flow_of(key.partition(".")[0])
        return f"{SHARE_OF_FLOW.read(given) * flow!r} {FLOW_UNITS[basis]}"
    if key.endswith(".flow") and not isinstance(given, str):
        raise InputError('needs a unit, or a percentage of the case\'s such as "70 %"')
    # A bare number in a file is not in SI, as one from Python is.
    return str(given) if isinstance(given, int | float) else given


def _check_load_key(case: Common, key: str) -> None:
    if ".standard_" in key or not any(f"{key}.".startswith(f"{x}.") for x in case.load_keys):
        allowed = [f"[{x}]" if "." not in x else x for x in case.load_keys if "_to_" not in x]
        raise InputError(f"is the same at every load. A load may change {', '.join(allowed)}")
