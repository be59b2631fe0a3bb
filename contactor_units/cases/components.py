"""The components that a case names: each is known, is spelled one way, and has a share."""

import contextlib
from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from ..files.quantities import unit_of
from ..files.toml_text import Tables, flattened
from ..properties import compounds
from .checks import component_fault
from .edits import COMPOSITION, with_value
from .fields import Component, Keys, component
from .layout import FreeTable, Node, Path, layout, number_at, resolve, value_at
from .measures import GasShare, is_balance, is_by_mass


def name_faults(unit: str, written: Tables) -> dict[Path, str]:
    """Each place that names an unknown component, or a known one by a second name."""
    own = written.get("components", {})
    faults: dict[Path, str] = {}
    spellings: dict[str, str] = {}
    for path, name in _named((), layout(unit), written):
        if fault := component_fault(name, own):
            faults[path] = fault
        elif name not in own:
            first = spellings.setdefault(compounds.cas_number(name) if name != "air" else "", name)
            if first != name:
                faults[path] = f"{name} is the same compound as {first}. Use one spelling"
    for name in own:
        try:
            compounds.checked({name: compounds.Compound(0.1)})
        except InputError as error:
            faults["components", name] = str(error)
    return faults


def _named(path: Path, node: Node, given: Any) -> Iterator[tuple[Path, str]]:
    if isinstance(node, Component) and isinstance(given, str):
        with contextlib.suppress(InputError):  # The key itself reports its fault.
            yield path, component(given)
    elif isinstance(node, dict):
        for key, value in given.items():
            yield from _named((*path, key), node[key], value)
    elif isinstance(node, FreeTable) and node.keys is Keys.COMPONENT:
        yield from (((*path, name), name) for name in given)


def as_mole_fractions(unit: str, tables: Tables, faults: dict[Path, str]) -> Tables:
    """`tables` with a number for each share of a gas that is given by mass or as the balance."""
    for key, given in flattened(tables):
        path, node = resolve(unit, key)
        if isinstance(node, GasShare) and not is_balance(given):
            try:
                if is_by_mass(unit_of(given)):
                    tables = with_value(tables, path, number_at(unit, tables, key)[1].read(given))
            except InputError as error:
                faults.setdefault(path, str(error))
    return _with_balance(tables, faults)


def _with_balance(tables: Tables, faults: dict[Path, str]) -> Tables:
    listed = value_at(tables, COMPOSITION) or {}
    rests = [name for name, given in listed.items() if is_balance(given)]
    if not rests:
        return tables
    others = 0.0
    with contextlib.suppress(InputError):  # The key itself reports its fault.
        others = sum(GasShare(ends="[]").read(x) for name, x in listed.items() if name not in rests)
    if len(rests) > 1:
        faults[*COMPOSITION, rests[1]] = f"{rests[0]} is the balance already. Only one can be"
    elif others > 1 + 1e-12:
        faults[*COMPOSITION, rests[0]] = f"nothing is left, as the others add up to {others:.6g}"
    shares = dict.fromkeys(rests, 0.0) | {rests[0]: max(1 - others, 0.0)}
    return with_value(tables, COMPOSITION, listed | shares)
