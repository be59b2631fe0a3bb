"""A case: the validated, unchangeable content of a case file."""

import copy
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..correlations.base import Correlation
from ..correlations.catalogue import Entry
from ..errors import InputError
from ..files import toml_text
from ..files.text import decode, fold, read_bytes, shown
from . import bundled, checks, schema, toml_edits, variants
from .edits import edited
from .fields import Kind, Number, finite
from .layout import Node, number_at, resolve, value_at
from .schema_uncertainty import Uncertainty
from .validation import Validated, spelled_tables, validate

__all__ = ["Case", "example_names", "example_text", "load_case", "load_example"]

MAX_CASE_BYTES = 250_000


class _SharedSections:
    """The types of the sections that every case has. `Case.__getattr__` gives their values."""

    unit: str
    title: str | None
    objective: str
    gas: schema.Gas
    packing: schema.Packing
    column: schema.Column
    model: schema.Model
    duty: schema.Duty
    limits: schema.Limits
    cost: schema.Cost
    uncertainty: Uncertainty
    datasheet: schema.Datasheet
    loads: Mapping[str, Mapping[str, float]]
    free: Mapping[str, tuple[float, float]]


@dataclass(frozen=True, eq=False, repr=False)
class Case(_SharedSections):
    """A case file's sections, as attributes that hold SI numbers, or None where not given.

    Get one from `load_case`, `load_example` or `Case.from_dict`.

    >>> case = load_example("sand_cooler")
    >>> case.gas.temperature, case.with_values({"solids.flow": "18 t/h"}).get("solids.flow")
    (298.15, 5.0)
    """

    _content: Validated
    _stem: str = "case"
    _source: str = ""

    @classmethod
    def from_dict(cls, mapping: Mapping[str, object]) -> "Case":
        """The case that a file with these tables would give."""
        return cls(validate(mapping, "The case"))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in type(self.sections).model_fields:
            raise AttributeError(f"A {self.unit} case has no {name!r}.")
        return getattr(self.sections, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *type(self.sections).model_fields]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self.sections == other.sections

    def __hash__(self) -> int:
        return hash((self.unit, self.gas.flow, self.gas.temperature))

    def __repr__(self) -> str:
        return f"<Case {self.name!r}: {self.unit}>"

    @property
    def sections(self) -> schema.Common:
        return self._content.sections

    @property
    def falling_name(self) -> str:
        """The section of the stream that falls."""
        return self.sections.falling_name

    @property
    def falling(self) -> schema.Stream:
        return getattr(self.sections, self.falling_name)

    @property
    def dimension_keys(self) -> tuple[str, ...]:
        return self.sections.dimensions

    @property
    def height_key(self) -> str:
        """The key of the height that sets the transfer."""
        return self.dimension_keys[-1]

    @property
    def has_geometry(self) -> bool:
        """Whether the case can be rated."""
        given = (self.column.diameter, self.get(self.height_key))
        return None not in given and not self.open_keys

    @property
    def has_duty(self) -> bool:
        return any(value for _, value in self.duty)

    @property
    def transferred(self) -> list[str]:
        return self.sections.transferred

    @property
    def catalogues(self) -> Mapping[str, Callable[[str], Entry]]:
        return self.sections.catalogues

    @property
    def isotherms(self) -> dict[str, Correlation]:
        return self.sections.isotherms

    @property
    def factor_slots(self) -> list[str]:
        """The names under `model.factors` that have an effect in this case."""
        return [*self.correlations, *self.sections.factor_slots]

    @property
    def open_keys(self) -> list[str]:
        """The free keys that the case gives no value of its own."""
        return variants.open_keys(self._content.written)

    @property
    def load_cases(self) -> dict[str, "Case"]:
        """For each load, the case that has its feeds, with no loads and nothing free."""
        return {name: Case(load, self._stem) for name, load in self._content.loads.items()}

    @property
    def name(self) -> str:
        """The title, or else the file's name without its suffix."""
        return self.title or self._stem

    @property
    def notes(self) -> list[str]:
        """Warnings about the input, such as catalogue estimates in use."""
        return list(self._content.notes)

    @property
    def correlations(self) -> dict[str, Correlation]:
        """The correlation in each slot, chosen or default."""
        return checks.correlations(self.sections)

    def get(self, key: str) -> Any:
        """The SI value of a dotted key. A factor or a coefficient not given has its default."""
        path, _ = self._find(key)
        value = value_at(self.sections, path)
        match path:
            case ("model", "factors", _) if value is None:
                return 1.0
            case ("model", "coefficients", slot, name) if value is None:
                return self.correlations[slot].coefficients[name]
        return value

    def has_key(self, key: str) -> bool:
        """Whether a case of this unit can have the key."""
        try:
            self._find(key)
        except InputError:
            return False
        return True

    def kind(self, key: str) -> str:
        """What a key holds: "number", "integer", "text", "flag", "list" or "table"."""
        path, node = self._find(key)
        if isinstance(value_at(self.sections, path), tuple):  # A heat capacity may be either.
            return "list"
        return node.name if isinstance(node, Kind) else "table"

    def si_unit(self, key: str) -> str:
        """The unit of `get(key)`, or "" if it has none."""
        return self.number(key).unit if isinstance(self._find(key)[1], Number) else ""

    def to_si(self, key: str, value: float | str) -> float:
        """A text as in a file, or a bare SI number, as a number in `si_unit(key)`.

        A flow in another basis than the case's is refused; `with_values` changes the basis.
        """
        kind = self.number(key)
        try:
            return kind.read(value if isinstance(value, str) else f"{finite(value)} {kind.unit}")
        except InputError as error:
            raise InputError(f"{key} = {shown(value)}: {error}.") from None

    def with_values(self, values: Mapping[str, object]) -> "Case":
        """A case with these dotted keys changed.

        A text is read as in a file, a bare number is in `si_unit(key)`, and None removes the key.
        A value replaces the other ways to give the same flow or humidity, and its key's range in
        [free]. A mole fraction of the gas scales the others, unless one of them is the balance.
        """
        written = edited(self.unit, self._content.written, values)
        return replace(self, _content=validate(written, self._stem))

    def chosen(self, values: Mapping[str, float], digits: int = 15) -> "Case":
        """The case with these SI values for its free keys, as a sizing reports them in `free`."""
        settings = variants.free_settings(self.unit, self._content.written, values, digits)
        return self.with_values(settings)

    def free_text(self, key: str, value: float) -> str:
        """An SI value of a free key, in the unit of its range."""
        return str(variants.free_settings(self.unit, self._content.written, {key: value}, 4)[key])

    def to_dict(self) -> toml_text.Tables:
        """The tables of the case as written, with their units; `from_dict` takes them."""
        return copy.deepcopy(self._content.written)

    def to_toml(self) -> str:
        """The text of a case file, with the comments and the units of the original."""
        return toml_edits.write(self._source, self.unit, self.to_dict())

    def _find(self, key: str) -> tuple[tuple[str, ...], Node]:
        path, node = resolve(self.unit, key)
        if fault := checks.model_key_fault(self.sections, ".".join(path)):
            raise InputError(f"{key}: {fault}")
        return path, node

    def number(self, key: str, like: str | None = None) -> Number:
        """How a numeric key is read and written: in the case's basis, or in that of a text."""
        self._find(key)
        return number_at(self.unit, self._content.written, key, like)[1]


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read and check a case file. Any fault is an `InputError` that names the key."""
    return load_changed(path, {})


def load_changed(path: str | os.PathLike[str], values: Mapping[str, object]) -> Case:
    """A case file, checked only once it has these `values`. So they can complete or mend it."""
    text = decode(read_bytes(path, MAX_CASE_BYTES), str(path))
    return _from_text(text, Path(path).stem, str(path), values, os.path.dirname(path))


def example_names() -> list[str]:
    """The names of the bundled case files."""
    return list(bundled.texts(".toml"))


def example_text(name: str) -> str:
    """The text of a bundled case file."""
    return bundled.find(name, ".toml")[1]


def load_example(name: str) -> Case:
    """A bundled case."""
    stem, text = bundled.find(name, ".toml")
    return _from_text(text, stem, name, {})


def _from_text(
    text: str, stem: str, origin: str, values: Mapping[str, object], folder: str = ""
) -> Case:
    tables, source = toml_text.parse(text, origin)
    for unit in (x for key, x in values.items() if fold(key) == "unit"):  # It decides the others.
        tables = {key: x for key, x in tables.items() if fold(key) != "unit"} | {"unit": unit}
    if values:
        tables = edited(*spelled_tables(tables, origin), values)
    return Case(validate(tables, origin, folder), stem, source)
