"""From the tables of a case file to its sections in SI, or to one message with every fault."""

import difflib
import pathlib
from collections.abc import Mapping
from typing import NamedTuple, NoReturn

from pydantic import ValidationError

from ..errors import InputError
from ..files.text import fold, shown
from ..files.toml_text import Tables, flattened
from . import components, variants
from .checks import conflicts
from .edits import edited, with_value
from .fields import FrozenDict, Option, Text
from .layout import Context, Path, layout, number_at, resolve, respelled, value_at
from .measures import GasShare, Measure, is_balance
from .plausibility import doubts
from .schema import FORMAT, Common
from .units import UNITS

_MOST_FAULTS = 30


class Validated(NamedTuple):
    written: Tables  # as given, with the keys in their usual spelling
    sections: Common
    notes: tuple[str, ...]
    loads: dict[str, "Validated"]  # each as a case of its own


class _Faults(Exception):
    """The cause at each bad key, and the tables in which to look up its value."""

    def __init__(self, values: Tables, faults: dict[Path, str]) -> None:
        self.values, self.faults = values, faults


def spelled_tables(given: Mapping[str, object], origin: str) -> tuple[str, Tables]:
    """The unit of a case and its tables, with the keys checked but not yet the values."""
    unit = _unit(given, origin)
    faults: dict[Path, str] = {}
    written = respelled(unit, (), layout(unit), given, faults)
    if faults:
        _refuse(origin, written, faults)
    return unit, written


def validate(given: Mapping[str, object], origin: str, folder: str = "") -> Validated:
    """Read the tables of a case file into SI, or refuse them with every fault that is found.

    The case's own feeds are checked first, with the middle of its range for any free key that has
    no value. Each load, and each end of a free range, is then checked as a case of its own.

    `origin` names the case in the message, and a file that it names is looked for in `folder`.
    """
    unit = _unit(given, origin)
    faults: dict[Path, str] = {}
    written = respelled(unit, (), layout(unit), given, faults)
    written, notes = _with_files_read(unit, written, folder, origin)
    ranges = variants.free_ranges(unit, written, faults)
    own = {key: table for key, table in written.items() if key not in ("loads", "free")}

    def at(values: Mapping[str, float]) -> Tables:
        return edited(unit, own, variants.free_settings(unit, written, values, 15))

    unset = [key for key in variants.open_keys(written) if key in ranges]
    starts = {key: variants.middle(*ranges[key]) for key in unset}
    try:
        base = _single(unit, at(starts), faults)
    except _Faults as error:
        _refuse(origin, written | error.values, error.faults)
    loads = _loads(base, written, faults)
    for key, span in ranges.items():
        for end in span:
            try:
                _single(unit, at(starts | {key: end}), {})
            except _Faults as error:
                faults["free", key] = f"at one end, {_lines(error.values, error.faults)[0]}"
    if faults:
        _refuse(origin, written, faults)
    notes += base.notes
    for name, load in loads.items():
        notes += [f"At the load {name}: {note}" for note in load.notes if note not in base.notes]
    return Validated(written, _with_variants(base.sections, written, ranges), tuple(notes), loads)


def _with_files_read(
    unit: str, written: Tables, folder: str, origin: str
) -> tuple[Tables, list[str]]:
    """The case takes in the numbers of a file that it names, and no longer depends on the file."""
    notes: list[str] = []
    for key, read in UNITS[unit].schema.file_readers.items():
        path = tuple(key.split("."))
        if (name := value_at(written, (*path, "file"))) is None:
            continue
        try:
            if len(value_at(written, path)) > 1:
                raise InputError(
                    f"cannot go with other keys of the {path[-1]}. Keep the file or the lists"
                )
            table, remarks = read(pathlib.Path(folder, Text().read(name)))
        except InputError as error:
            _refuse(origin, written, {(*path, "file"): str(error)})
        written = with_value(written, path, table)
        notes += remarks
    return written, notes


def _single(unit: str, written: Tables, faults: dict[Path, str]) -> Validated:
    """A case with no loads and nothing free. It is also refused for the `faults` found so far."""
    schema = UNITS[unit].schema
    # A section that is left out is an empty one.
    required = (key for key, field in schema.model_fields.items() if field.is_required())
    filled: Tables = {key: {} for key in required} | written
    notes = _fill_from_catalogue(unit, filled, faults)
    faults |= components.name_faults(unit, written)
    numbers = components.as_mole_fractions(unit, filled, faults)
    try:
        sections = schema.model_validate(numbers, context=Context(unit, written))
    except ValidationError as error:
        raise _Faults(filled, _field_faults(error, faults) | faults) from None
    if bases := _bases(unit, written):
        sections = sections.model_copy(update={"bases": FrozenDict(bases)})
    if not faults:  # Each round of checks counts on the one before.
        found = [*conflicts(sections)] or UNITS[unit].faults(sections)
        faults |= {tuple(key.split(".")): cause for key, cause in found}
    if faults:
        raise _Faults(filled, faults)
    total = sum(map(GasShare(ends="[]").read, numbers["gas"].get("composition", {"": 1}).values()))
    if abs(total - 1) > 1e-9:
        notes.append(f"gas.composition adds up to {total:.9g}; it was scaled to 1.")
    return Validated(written, sections, (*notes, *doubts(unit, written, sections)), {})


def _bases(unit: str, written: Tables) -> dict[str, str]:
    """The SI unit of each ratio or concentration that is not given in its usual basis."""
    bases = {}
    for key, given in flattened(written):
        node = resolve(unit, key)[1]
        if isinstance(node, Measure) and (basis := node.in_basis_of(given).unit) != node.unit:
            bases[key] = basis
    return bases


def _loads(base: Validated, written: Tables, faults: dict[Path, str]) -> dict[str, Validated]:
    """Each load as a case of its own."""
    case, loads = base.sections, {}
    if len(written.get("loads", ())) > variants.MAX_LOADS:
        faults["loads",] = f"there can be at most {variants.MAX_LOADS}. For more, use a sweep"
        return {}
    for name, table in written.get("loads", {}).items():
        changes = variants.load_changes(case, written, name, faults)
        if not table:
            faults["loads", name] = 'changes nothing. Give it a key, such as gas.flow = "70 %"'
        try:
            loads[name] = _single(case.unit, edited(case.unit, base.written, changes), {})
        except _Faults as error:
            faults |= {("loads", name, ".".join(at)): why for at, why in error.faults.items()}
            continue
        if cause := case.unlike(loads[name].sections):
            faults["loads", name] = cause
    return loads


def _with_variants(case: Common, written: Tables, ranges: dict[str, tuple[float, float]]) -> Common:
    """`case` with the SI numbers of its valid [loads] and [free], and the units of those."""
    loads, bases = {}, dict(case.bases)
    for name, table in written.get("loads", {}).items():
        numbers = (key for key, given in table.items() if not is_balance(given))
        kinds = {key: number_at(case.unit, written, f"loads.{name}.{key}")[1] for key in numbers}
        loads[name] = FrozenDict({key: kind.read(table[key]) for key, kind in kinds.items()})
        bases |= {f"loads.{name}.{key}": kind.unit for key, kind in kinds.items()}
    bases |= {f"free.{key}": variants.free_kind(case.unit, written, key).unit for key in ranges}
    more = {"loads": FrozenDict(loads), "free": FrozenDict(ranges), "bases": FrozenDict(bases)}
    return case.model_copy(update=more)


def _unit(given: Mapping[str, object], origin: str) -> str:
    if not isinstance(given, Mapping):
        raise InputError(f"{origin} must be a table of sections, not {shown(given)}.")
    top = {fold(str(key)): value for key, value in given.items()}
    version = top.get("format")
    if isinstance(version, int | float) and version > FORMAT:
        cause = f"this version of contactor-units reads format {FORMAT}. Upgrade it"
        _refuse(origin, top, {("format",): cause})
    if top.get("unit") is None:
        lines = " or ".join(f'unit = "{name}"' for name in UNITS)
        _refuse(origin, top, {("unit",): f"is missing. Put {lines} at the top, before any section"})
    try:
        return Option(tuple(UNITS)).read(top["unit"])
    except InputError as error:
        _refuse(origin, top, {("unit",): str(error)})


def _fill_from_catalogue(unit: str, filled: Tables, faults: dict[Path, str]) -> list[str]:
    """Complete the sections that give a name, and return notes on the estimates among that."""
    schema, notes = UNITS[unit].schema, []
    for section, find in schema.catalogues.items():
        name = filled[section].get("name")
        if not isinstance(name, str):
            continue
        try:
            entry = find(name.strip())
        except InputError as error:
            faults[section, "name"] = str(error)
            continue
        added = {
            key: f"{value} {value_at(layout(unit), (section, key)).unit}".strip()
            for key, value in entry.values.items()
            if key not in schema.overruled(entry, filled[section])
        }
        filled[section] = added | filled[section]
        estimates = [f"{section}.{key} = {added[key]}" for key in added if key in entry.estimated]
        if estimates:
            notes.append(
                f"These values for {name!r} are estimates, not from {entry.source}: "
                f"{', '.join(estimates)}. Give your own if you have them."
            )
    return notes


def _field_faults(error: ValidationError, known: Mapping[Path, str]) -> dict[Path, str]:
    faults = {}
    for detail in error.errors():
        path = tuple(map(str, detail["loc"]))
        if detail["type"] != "missing":
            faults[path] = str(detail.get("ctx", {}).get("error", detail["msg"]))
        elif not any(_explains(fault, path) for fault in known):
            faults[path] = "is missing"
    return faults


def _explains(fault: Path, missing: Path) -> bool:
    """Whether a key is missing only because it, its section or a catalogue name is misspelled."""
    if len(fault) > len(missing) or fault[:-1] != missing[: len(fault) - 1]:
        return False
    is_near = difflib.get_close_matches(fold(fault[-1]), [missing[len(fault) - 1]], cutoff=0.8)
    return bool(is_near) or fault[-1] == "name"


def _lines(values: Tables, faults: Mapping[Path, str]) -> list[str]:
    lines = []
    for path, cause in list(faults.items())[:_MOST_FAULTS]:
        value = value_at(values, path)
        given = "" if value is None or isinstance(value, Mapping) else f" = {shown(value)}"
        lines.append(f"{'.'.join(path)}{given}: {cause}{'' if cause[-1] in '.?' else '.'}")
    return lines


def _refuse(origin: str, values: Tables, faults: Mapping[Path, str]) -> NoReturn:
    lines = _lines(values, faults)
    if len(faults) == 1:
        raise InputError(f"{origin}: {lines[0]}") from None
    more = [f"and {len(faults) - len(lines)} more."] if len(faults) > len(lines) else []
    raise InputError("\n  ".join([f"{origin} has {len(faults)} faults:", *lines, *more])) from None
