"""Rig data, sorted into the conditions of each row and what was measured there."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ..cases.case import Case
from ..cases.data import KEYS, read_table
from ..cases.layout import resolve
from ..cases.plausibility import implausible
from ..errors import InputError
from ..files.headers import is_label
from ..files.quantities import is_unit
from ..files.runs import listed_rows
from ..files.tables import Column, Table, TooManyRowsError, frame_table
from ..results.keys import QUANTITIES, is_result_key, quantity, si_unit
from .keys import LAYERS, NOT_RATED, ending_in, nearest, numeric_keys

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"

TIME, TRACER, LOADING = "time", "tracer_fraction", "loading"
MAX_ROWS = 2_000  # each takes a solve at every step of the search
MAX_TRACER_ROWS = 20_000

_OWN_UNITS = {TRACER: "", LOADING: "mol/kg"}  # measurements that are no result keys
# These are results too, but in a rating the user sets them.
_SET_BY = {
    "diameter": "column.diameter",
    "length": "column.length",
    "stages": "column.stages",
    "static_bed_height": "column.static_bed_height",
    "velocity_gas": "gas.velocity",
    "liquid_to_gas": "liquid.liquid_to_gas",
    "liquid_inlet_ph": "liquid.pH",
    "particle_diameter": "solids.particle_diameter",
}
_SHARES = ("holdup_dynamic", "holdup_static", "holdup_gas", "holdup_packing")
_NOISY_SHARES = (  # noise may take them past 0 or 1
    *("removal", "stripping", "dust_removal", "reagent_utilization"),
    *("fines_lost", "headroom", TRACER),
)
_SIGNED = ("heat_duty", "heat_of_reaction", "evaporation")


@dataclass
class RigData:
    """`conditions` has the case keys of each row, and `measured` SI values, NaN if not measured."""

    name: str
    rows: list[int]
    conditions: list[dict[str, str]]
    measured: dict[str, np.ndarray] = field(default_factory=dict)
    time: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)

    def taken(self, key: str) -> np.ndarray:
        """The places of the rows that measure `key`."""
        return np.flatnonzero(~np.isnan(self.measured[key]))

    @property
    def observed(self) -> dict[str, np.ndarray]:
        return {key: values[self.taken(key)] for key, values in self.measured.items()}

    def ignore(self, column: Column) -> None:
        key = column.key or "#"
        self.notes.append(f"{self.name}: the column {key} is taken as a label and ignored.")

    def case_at(self, case: Case, place: int) -> Case:
        """The case of one row, with no other loads. The first doubt about each key is noted."""
        where = f"{self.name}, row {self.rows[place]}"
        try:
            run = case.with_values({"loads": None, "free": None} | self.conditions[place])
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        for note in run.notes:
            key = note.partition(" = ")[0]
            if key in self.conditions[place] and not any(f": {key} = " in x for x in self.notes):
                self.notes.append(f"{where}: {note}")
        return run


def is_share(key: str) -> bool:
    return key.split(".")[0] in _NOISY_SHARES


def is_absolute(key: str) -> bool:
    """Whether a measurement's error does not grow with its value."""
    return key.split(".")[0] in (*_NOISY_SHARES, *_SIGNED) or key.endswith(("_temperature", "_ph"))


def measured_unit(key: str) -> str:
    return _OWN_UNITS[key] if key in _OWN_UNITS else si_unit(key)


def read_rig_data(case: Case, source: "Data | Table") -> RigData:
    """Read a file, a DataFrame or a table. Rows that measure nothing are left out."""
    table = source if isinstance(source, Table) else data_table(source)
    data = RigData(table.name, list(table.rows), [{} for _ in table.rows], notes=[*table.notes])
    data.notes += implausible(case.notes)
    for column in table.columns:
        _sort(case, data, column, TRACER in table)
    if not data.measured:
        raise InputError(
            f"{table.name} has no measurements. Head a column with a result key, such as "
            '"pressure_drop [Pa]", and fill it.'
        )
    _drop_unmeasured(data)
    if TRACER in data.measured:
        _check_tracer(case, data)
    return data


def data_table(source: Data, sheet: str | int | None = None) -> Table:
    try:
        if isinstance(source, str | os.PathLike):
            table = read_table(source, sheet, max_rows=MAX_TRACER_ROWS)
        elif not hasattr(source, "columns") or not hasattr(source, "isna"):
            kind = type(source).__name__
            raise InputError(f"The data must be a path or a DataFrame, not a {kind}.")
        elif len(source) > MAX_TRACER_ROWS:
            raise TooManyRowsError(f"The DataFrame has {len(source):,} rows")
        else:
            table = frame_table(source, "The DataFrame", KEYS)
        if len(table) > (MAX_TRACER_ROWS if TRACER in table else MAX_ROWS):
            raise TooManyRowsError(f"{table.name} has {len(table):,} rows")
    except TooManyRowsError as error:
        raise InputError(
            f"{error}, and a fit takes at most {MAX_ROWS:,}, or {MAX_TRACER_ROWS:,} of a tracer "
            "test. Average the readings of each run."
        ) from None
    return table


def _sort(case: Case, data: RigData, column: Column, is_tracer: bool) -> None:
    key = column.key
    if not any(column.cells):
        data.notes.append(f"{data.name}: the column {key} is empty.")
    elif key == TIME and is_tracer:
        data.time = column.to_si("s")
    elif key in _SET_BY:
        raise InputError(f"{data.name}: {key} is set, not measured. Head it {_SET_BY[key]}.")
    elif "." in key and case.has_key(key.split(".")[0]):
        _add_condition(case, data, column)
    elif key == TRACER or _is_numeric_result(key):
        data.measured[key] = _measurement(case, data, column)
    elif key == TIME or holds_labels(column):
        data.ignore(column)
    else:
        known = [*numeric_keys(case), *filter(_is_numeric_result, QUANTITIES), TRACER]
        known += [
            f"{kind}.{j}" for kind in ("removal", "stripping", "outlet") for j in case.transferred
        ]
        meant = ending_in(key, known)
        advice = f"Did you mean {' or '.join(map(repr, meant))}?" if meant else nearest(key, known)
        raise InputError(
            f"{data.name}: the column {key} is neither a case key nor a result key. {advice}"
        )


def holds_labels(column: Column) -> bool:
    return is_label(column.key) or not (column.is_numeric or is_unit(column.unit or "?"))


def _is_numeric_result(key: str) -> bool:
    return is_result_key(key) and quantity(key).kind == "number"


def _add_condition(case: Case, data: RigData, column: Column) -> None:
    try:
        kind, path = case.kind(column.key), resolve(case.unit, column.key)[0]
    except InputError as error:
        raise InputError(f"{data.name}: the column {error}") from None
    if path[0] in NOT_RATED or kind in ("table", "list"):
        raise InputError(
            f"{data.name}: the column {column.key} is no condition of a run. Remove it, or head "
            "it with a result key if it was measured."
        )
    cells: Sequence[str | None] = column.cells
    if kind in ("number", "integer"):
        cells = column.quantities()
        if any(cell and " " not in cell for cell in cells):  # This names a missing unit.
            column.to_si(case.si_unit(column.key))
    for conditions, cell in zip(data.conditions, cells, strict=True):
        if cell:
            conditions[".".join(path)] = cell
    if empty := [row for row, cell in zip(column.rows, cells, strict=True) if not cell]:
        # People also leave a cell empty to mean "as above".
        data.notes.append(f"{data.name}: {column.key} is the case's own in {listed_rows(empty)}.")


def _in_si(case: Case, data: RigData, column: Column) -> np.ndarray:
    """An outlet is read as a duty on it is, so it may be in ppm or in mg/Nm³."""
    duty = f"duty.{column.key}"
    if column.key.split(".")[0] not in ("outlet", "dust_outlet") or not case.has_key(duty):
        return column.to_si(measured_unit(column.key))
    texts = column.quantities()
    try:
        return np.array([case.number(duty).to_si(x) if x else np.nan for x in texts])
    except InputError as error:
        raise InputError(f"{data.name}: the column {column.key}: {error}") from None


def _measurement(case: Case, data: RigData, column: Column) -> np.ndarray:
    kind, values = column.key.split(".")[0], _in_si(case, data, column)
    if kind in _NOISY_SHARES:
        wrong, limit = np.abs(values - 0.5) > 0.75, "from 0 to 1"
    elif kind in _SHARES:
        wrong, limit = (values <= 0) | (values >= 1), "above 0 and below 1"
    else:
        wrong, limit = (values <= 0) & (kind not in _SIGNED), "above 0"
    for place in np.flatnonzero(wrong):
        hint = "Head a percentage with [%]" if values[place] > 1 else "Correct or empty the cell"
        raise InputError(
            f"{data.name}, row {column.rows[place]}: {column.key} = {column.cells[place]} must be "
            f"{limit}. {hint}."
        )
    return values


def _drop_unmeasured(data: RigData) -> None:
    used = np.array(~np.isnan(list(data.measured.values())).all(axis=0))
    if not used.all():
        rows = listed_rows([row for row, kept in zip(data.rows, used, strict=True) if not kept])
        data.notes.append(f"{data.name}: nothing is measured in {rows}.")
    data.rows = [data.rows[place] for place in np.flatnonzero(used)]
    data.conditions = [data.conditions[place] for place in np.flatnonzero(used)]
    data.measured = {key: values[used] for key, values in data.measured.items()}
    data.time = None if data.time is None else data.time[used]


def _check_tracer(case: Case, data: RigData) -> None:
    if not case.has_key(LAYERS):
        raise InputError(f'{data.name}: unit = "{case.unit}" has no residence time model.')
    if data.time is None or np.isnan(data.time).any():
        raise InputError(f'{data.name}: each {TRACER} needs its "time [s]" since the step.')
    others = (conditions for conditions in data.conditions[1:] if conditions)
    if len(data.measured) > 1 or any(conditions != data.conditions[0] for conditions in others):
        raise InputError(
            f"{data.name}: a tracer test is one run, with {TRACER} as its only measurement. Put "
            "other runs and measurements into files of their own."
        )
