"""The numbers and sentences of a result, apart from how they are shown."""

import copy
import pickle
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

from ..correlations.base import Correlation
from ..errors import suggest

FORMAT = 1


@dataclass(frozen=True)
class LimitCost:
    """What an active limit costs.

    Attributes:
        bound: the limit's value, in `unit` (SI).
        multiplier: the change of the objective per unit rise of the bound.
        diameter, length: the same for the two dimensions, in m, where the active limits alone
            determine the design; else None.
        text: all that, in words.
    """

    name: str
    bound: float
    unit: str
    multiplier: float
    objective: str
    diameter: float | None
    length: float | None
    text: str


@dataclass(frozen=True)
class Requirement:
    """A duty or a limit, and what the column achieves.

    Attributes:
        bound, value: what is asked for and what is found, in `unit` (SI).
        side: +1 if the value may be at most the bound, and -1 if it must be at least that.
    """

    name: str
    label: str
    unit: str
    bound: float
    value: float
    side: int
    is_duty: bool

    @property
    def is_met(self) -> bool:
        return self.side * (self.value - self.bound) <= 1e-5 * abs(self.bound)


@dataclass
class Record:
    """A solved column, as plain numbers in SI. Its keys can be read as attributes or items.

    Attributes:
        conditions: the correlations' arguments at the point closest to flooding.
        streams: flow, temperature, pressure and composition at each port.
        models: the name of the correlation in each slot.
        correlations, factors: the correlation in each slot, and what multiplies its result.
        coefficients: the coefficients of every correlation in use.
        requirements: each duty and limit that has a bound.
        end_zones: the height in m of each part of the vessel outside the bed, from the bottom.
        dust_grades: by particle `diameter` in m, the `efficiency` and the feed's `undersize`.
    """

    values: dict[str, Any]
    conditions: dict[str, float]
    streams: dict[str, dict[str, Any]]
    models: dict[str, str]
    warnings: list[str]
    assumptions: list[str]
    _profile: dict[str, list[float]] = field(repr=False)
    correlations: dict[str, Correlation] = field(repr=False)
    coefficients: dict[str, dict[str, float]] = field(repr=False)
    factors: dict[str, float] = field(repr=False)
    limit_costs: list[LimitCost] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list, repr=False)
    end_zones: dict[str, float] = field(default_factory=dict, repr=False)
    dust_grades: dict[str, list[float]] = field(default_factory=dict, repr=False)

    @property
    def active_limits(self) -> list[str]:
        return list(dict.fromkeys(cost.name.split(".")[0] for cost in self.limit_costs))

    def to_dict(self) -> dict[str, Any]:
        """The mapping that `--json` prints."""
        return {
            "format": FORMAT,
            **{key: _plain(value) for key, value in self.values.items()},
            "active_limits": self.active_limits,
            "limit_costs": [asdict(cost) for cost in self.limit_costs],
            "models": dict(self.models),
            "warnings": list(self.warnings),
            "assumptions": list(self.assumptions),
        }

    def __getitem__(self, key: str) -> Any:
        """A key of `to_dict`; a dot reaches into one, as in "removal.SO2"."""
        first, _, rest = key.partition(".")
        found = self.values if first in self.values else self.to_dict()
        if first not in found:
            raise KeyError(f"The result has no {first!r}. {suggest(first, found)}")
        return _within(found[first], rest) if rest else found[first]

    def __getattr__(self, key: str) -> Any:
        values = self.__dict__.get("values", {})
        if key not in values:
            raise AttributeError(f"The result has no {key!r}. {suggest(key, values)}")
        return values[key]

    def __getstate__(self) -> dict[str, Any]:
        """A correlation that was defined inside a function cannot travel; its name still does."""
        portable = {slot: model for slot, model in self.correlations.items() if _pickles(model)}
        return vars(self) | {"correlations": portable}

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self.values]


def _plain(value: Any) -> Any:
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    return copy.deepcopy(value)


def _within(table: dict[str, Any], key: str) -> Any:
    """An entry of a table, or a key of the result that is one. A name may hold dots itself."""
    for name in sorted(table, key=len, reverse=True):
        if isinstance(table[name], Record) and key.startswith(f"{name}."):
            return table[name][key.removeprefix(f"{name}.")]
    if key not in table:
        raise KeyError(f"The result has no {key!r} there. {suggest(key, table)}")
    return table[key]


def _pickles(thing: object) -> bool:
    try:
        pickle.dumps(thing)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
