"""The keys of a case file as a tree, read from the schema, and their usual spelling."""

import contextlib
import copy
import dataclasses
import functools
from collections.abc import Mapping
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from ..errors import InputError, suggest
from ..files.quantities import ATMOSPHERE, Standard
from ..files.text import MAX_DEPTH, fold, shown
from ..files.toml_text import Tables, flattened
from ..properties.compounds import molar_mass
from .fields import Flow, Keys, Kind, Number, Section, component, reagent
from .measures import GasShare
from .units import UNITS

Path = tuple[str, ...]

SHARE_OF_FLOW = Number("fraction")  # a load's flow, as a multiple of the case's


@dataclasses.dataclass(frozen=True)
class FreeTable:
    """A table whose keys the user picks."""

    keys: Keys
    entry: "Node"


Node = Kind | FreeTable | dict[str, "Node"]


@functools.cache
def layout(unit: str) -> dict[str, Node]:
    """Every key that a case of this unit can have: by section, the kind of value that it holds."""
    return _keys(UNITS[unit].schema)


def _keys(section: type[Section]) -> dict[str, Node]:
    hints = get_type_hints(section, include_extras=True)
    fields = section.model_fields.items()
    return {name: _node(hints[name]) for name, field in fields if not field.exclude}


def _node(annotation: object) -> Node:
    if get_origin(annotation) is Annotated:
        inner, *marks = get_args(annotation)
        mark = next(mark for mark in marks if isinstance(mark, Kind | Keys))
        return mark if isinstance(mark, Kind) else FreeTable(mark, _node(get_args(inner)[1]))
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return _keys(annotation)
    return _node(get_args(annotation)[0])  # X | None


@functools.lru_cache(maxsize=4096)
def resolve(unit: str, key: str) -> tuple[Path, Node]:
    """The parts of a dotted key in their usual spelling, and what it holds."""
    path: Path = ()
    node: Node = layout(unit)
    parts = str(key).split(".")
    if len(parts) > MAX_DEPTH:
        raise InputError(f"{shown(key)} has more than {MAX_DEPTH} parts, and no key is that deep.")
    while parts:
        name = ".".join(parts) if _is_dotted(node) else parts[0]
        try:
            step, node = _child(unit, path, node, name)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
        path, parts = (*path, step), parts[name.count(".") + 1 :]
    return path, node


def number_at(unit: str, written: Tables, key: str, like: object = None) -> tuple[str, Number]:
    """A numeric key's spelling and kind. One with several bases, such as a flow, is held to that
    of the text `like`, or else to the one that `written` uses."""
    path, node = resolve(unit, key)
    if not isinstance(node, Number):
        raise InputError(f"{key} does not hold a number.")
    own = resolve(unit, path[2])[0] if path[0] == "loads" else path  # a load's key is the case's
    text = next((x for x in (like, value_at(written, path), value_at(written, own)) if x), None)
    if path != own and isinstance(node, Flow) and _is_percentage(text):
        return ".".join(path), SHARE_OF_FLOW
    if isinstance(node, GasShare):
        node = dataclasses.replace(node, molar_mass=functools.partial(_mass, written, own[-1]))
    return ".".join(path), node.in_basis_of(text).at(_standard_conditions(written))


def _is_percentage(text: object) -> bool:
    return isinstance(text, str) and fold(text).endswith(("%", "percent", "fraction"))


def _mass(written: Tables, name: str) -> float:
    given = value_at(written, ("components", name, "molar_mass"))
    return molar_mass(name) if given is None else Number("kg/mol").read(given)


def _standard_conditions(written: Tables) -> Standard | None:
    """What scfm and Sm3/h refer to in this case, if it says so."""
    temperature = value_at(written, ("gas", "standard_temperature"))
    pressure = value_at(written, ("gas", "standard_pressure")) or f"{ATMOSPHERE} Pa"
    if temperature is not None:
        with contextlib.suppress(InputError):  # The key itself reports its fault.
            return Standard(Number("K").read(temperature), Number("Pa").read(pressure))
    return None


class Context:
    """What the fields of a case need to know of its other keys, while they are validated."""

    def __init__(self, unit: str, written: Tables) -> None:
        self._unit, self._written = unit, written
        self.standard = _standard_conditions(written)

    def number_at(self, key: str) -> tuple[str, Number]:
        return number_at(self._unit, self._written, key)


def value_at(tree: object, path: Path) -> Any:
    """What nested tables or sections hold at `path`, or None."""
    for step in path:
        if not isinstance(tree, Mapping | Section):
            return None
        tree = tree.get(step) if isinstance(tree, Mapping) else getattr(tree, step)
    return tree


def respelled(unit: str, path: Path, node: Node, given: object, faults: dict[Path, str]) -> Any:
    """A copy of `given` with each key in its usual spelling. Bad keys go to `faults` instead."""
    if isinstance(node, Kind):
        return copy.deepcopy(given) if isinstance(given, list | tuple) else given
    if isinstance(given, str) and isinstance(node, dict) and "file" in node:
        return {"file": given}
    if not isinstance(given, Mapping):
        faults[path] = f"must be a table of keys and values, not {shown(given)}"
        return None
    table = {}
    for name, value in flattened(given) if _is_dotted(node) else given.items():
        try:
            step, child = _child(unit, path, node, str(name))
        except InputError as error:
            faults[*path, str(name)[:60]] = str(error)
            continue
        if step in table:
            faults[*path, step] = "is given twice, in different spellings. Keep one"
        elif value is not None:
            table[step] = respelled(unit, (*path, step), child, value, faults)
    return {step: value for step, value in table.items() if value is not None}


def _is_dotted(node: Node) -> bool:
    return isinstance(node, FreeTable) and node.keys in (Keys.DOTTED, Keys.FEED)


def _child(unit: str, path: Path, node: Node, name: str) -> tuple[str, Node]:
    if isinstance(node, Kind):
        raise InputError(f"{'.'.join(path)} is a value, with no keys under it.")
    if isinstance(node, dict):
        step = name if name in node else fold(name)
        if step not in node:  # pH has a capital
            step = next((key for key in node if key.lower() == step), step)
        if step not in node:
            raise InputError(f"unknown key. {_advice(unit, path, node, step)}")
        return step, node[step]
    if _is_dotted(node):
        parts, held = resolve(unit, name)
        return ".".join(parts), held if node.keys is Keys.FEED else node.entry
    if node.keys is Keys.COMPONENT:
        return component(name), node.entry
    if node.keys is Keys.REAGENT:
        return reagent(name), node.entry
    if "." in name or not name.strip():
        raise InputError("needs a name, with no dot in it.")
    return fold(name) if node.keys is Keys.NAME else name.strip(), node.entry


def _advice(unit: str, path: Path, known: dict[str, Node], name: str) -> str:
    """Where an unknown key may belong, or how it may be spelled."""
    nearest = suggest(name[:60], known)
    root = layout(unit)
    homes = [f"[{key}]" for key, node in root.items() if isinstance(node, dict) and name in node]
    if name in root:
        homes.append("the top of the file, before any section")
    if homes:
        return f"{nearest} {name!r} is a key of {' and '.join(homes)}."
    for other in UNITS:
        if value_at(layout(other), (*path, name)) is not None:
            return f'It belongs to unit = "{other}", and this case is a "{unit}".'
    return nearest
