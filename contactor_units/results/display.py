"""SI values as text in metric or US customary units, for every table, plot and sentence."""

import re
from dataclasses import dataclass

from ..errors import InputError, suggest
from .formats import number, percent
from .keys import described
from .measures import PAIRS, Measure, Numbers, condition_pair, metric_size, usual_pair

SYSTEMS = ("si", "us")
TRACE = 0.01  # a smaller share of a stream is shown in ppm

_WORDS = {"type_1": "type 1", "type_2": "type 2", "carry_over": "carry-over"}
_NUMBER = r"[-+]?(?:\d{1,3}(?:[, ]\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?"
_SPAN = rf"(?P<low>{_NUMBER})(?:(?P<link> to |–)(?P<high>{_NUMBER}))?"
# How each metric unit may be spelled in a sentence.
_SPELLINGS = {
    name.replace("²", square).replace("³", cube): name
    for name, (metric, us) in PAIRS.items()
    if name == metric.name and metric != us
    for square, cube in ("²³", "23", ("^2", "^3"), ("**2", "**3"))
} | {"degC": "°C", "kg/m^2/s": "kg/(m² s)", "kg/m2/s": "kg/(m² s)", "J/kg/K": "J/(kg K)"}
_UNITS = "|".join(map(re.escape, sorted(_SPELLINGS, key=len, reverse=True)))
_QUANTITY = re.compile(rf"(?<![\w.])(?<!\d,){_SPAN} (?P<unit>{_UNITS})(?![\w/^*·\"]| m[²³]?/)")
_ARGUMENT = re.compile(
    rf"(?P<name>\w+) = (?P<value>{_NUMBER}) \(fitted (?P<how>on|at) {_SPAN}(?P<only> only)?\)"
)
_NO_HEAT = 1e-3  # W; less is the round-off of an isothermal column
_WIDEST_RISE = 150  # K; a greater number in a sentence may be an absolute temperature
_GREATEST_LOSS = 30e3  # Pa; a greater pressure reads better in psi


@dataclass(frozen=True)
class Display:
    """The units in which to show results: "si" for metric, or "us" for US customary.

    >>> Display().text("pressure_drop", 474.5), Display("us").text("diameter", 2.0)
    ('0.474 kPa', '6.562 ft')
    """

    system: str = "si"

    def __post_init__(self) -> None:
        system = str(self.system).lower()
        if system not in SYSTEMS:
            raise InputError(f"There are no units {self.system!r}. {suggest(system, SYSTEMS)}")
        object.__setattr__(self, "system", system)

    def unit_for(self, pair: str) -> Measure:
        """This system's unit of a pair of `measures.PAIRS`. Any other unit stays as it is."""
        return PAIRS[pair][SYSTEMS.index(self.system)] if pair in PAIRS else Measure(pair, 1.0)

    def scaled(self, value: Numbers, pair: str) -> tuple[Numbers, str]:
        """An SI value in that unit, and the unit's name."""
        unit = self.unit_for(pair)
        return unit.from_si(value), unit.name

    def measure(self, value: Numbers, unit: str, difference: bool = False) -> tuple[Numbers, str]:
        """Any quantity, by its own unit. A `difference` of K or Pa is a rise or a pressure drop."""
        return self.scaled(value * metric_size(unit), usual_pair(unit, difference))

    def convert(self, key: str, value: Numbers) -> Numbers:
        """The values of a result key, in `unit(key)`."""
        return self.unit_for(described(key).display).from_si(value)

    def unit(self, key: str) -> str:
        return self.unit_for(described(key).display).name

    def figure(self, value: float, pair: str, digits: int = 3) -> str:
        """The text of an SI value in the unit for `pair`, without that unit."""
        if pair == "%":
            return percent(value)
        if pair == "kW" and abs(value) < _NO_HEAT:
            return "0"
        scaled = self.unit_for(pair).from_si(value)
        return f"{scaled:.1f}" if pair == "°C" else number(scaled, digits)

    def values(self, key: str, values: list[float]) -> tuple[list[str], str]:
        """The texts of several values of a result key, and the one unit that suits them all."""
        pair, greatest = described(key).display, max(map(abs, values))
        if pair == "m" and greatest < 1:
            pair = "mm"
        elif pair == "ppm" and greatest >= TRACE:
            pair = "%"
        digits = 4 if pair == "m" else 3
        texts = [
            str(x) if isinstance(x, int) and not pair else self.figure(x, pair, digits)
            for x in values
        ]
        return texts, self.unit_for(pair).name

    def value(self, key: str, value: float | str) -> tuple[str, str]:
        """The text and the unit of a result key's value."""
        if isinstance(value, str):
            return _WORDS.get(value, value), ""
        (text,), unit = self.values(key, [value])
        return text, unit

    def text(self, key: str, value: float | str) -> str:
        return " ".join(self.value(key, value)).strip()

    def sentence(self, text: str) -> str:
        """A sentence in metric units. For US units, each quantity is followed by its twin.

        >>> Display("us").sentence("It is 2 m wide, and 3 to 5 K too warm.")
        'It is 2 m [6.56 ft] wide, and 3 to 5 K [5.4 to 9 °F] too warm.'
        """
        if self.system == "si":
            return text
        return _ARGUMENT.sub(self._twin_argument, _QUANTITY.sub(self._twin, text))

    def entry(self, key: str, text: str) -> str:
        """The same for what a case gives for `key`, which tells what kind of quantity it is.

        >>> Display("us").entry("liquid.flow", "22.71 m3/h")
        '22.71 m3/h [100 gal/min]'
        """
        if self.system == "si":
            return text
        return _QUANTITY.sub(lambda found: self._twin(found, key), text)

    def ranges(self, text: str) -> str:
        """A warning about fitted ranges, with a unit in this system for each argument.

        >>> Display().ranges("packing_size = 0.025 (fitted at 0.015 only)")
        'packing size = 25 mm (fitted at 15 mm only)'
        """
        reworded, done = "", 0
        for found in _ARGUMENT.finditer(text):
            value, span = self._argument(found)
            name, only = found["name"].replace("_", " "), found["only"] or ""
            reworded += self.sentence(text[done : found.start()])
            reworded += f"{name} = {value} (fitted {found['how']} {span}{only})"
            done = found.end()
        return reworded + self.sentence(text[done:])

    def span(self, values: list[float], pair: str, link: str = " to ", sign: str = "") -> str:
        """One SI value or two, as in "1 to 2 ft"."""
        unit = self.unit_for(pair)
        texts = (f"{_rounded(unit.from_si(value)):{sign}.9g}" for value in values)
        return f"{link.join(texts)} {unit.name}".strip()

    def _twin(self, found: re.Match[str], key: str = "") -> str:
        """A quantity with its twin. With no `key`, its size and its sentence tell what it is."""
        pair = _SPELLINGS[found["unit"]]
        metric = PAIRS[pair][0]
        values = [x * metric.size + metric.zero for x in _numbers(found)]
        is_liquid = key.endswith("liquid.flow") if key else re.search("liqu|water", found.string)
        if pair == "K" and (key or max(map(abs, values)) > _WIDEST_RISE):
            pair = "absolute K"
        elif pair in ("Pa", "kPa") and max(values) > _GREATEST_LOSS:
            pair = "absolute kPa"
        elif pair == "m" and max(map(abs, values)) < 0.3:
            pair = "mm"
        elif pair == "m³/h" and is_liquid:
            pair = "liquid m³/h"
        sign = "+" if found["low"].startswith("+") else ""
        return f"{found[0]} [{self.span(values, pair, found['link'] or '', sign)}]"

    def _twin_argument(self, found: re.Match[str]) -> str:
        metric, us = PAIRS.get(condition_pair(found["name"]), (None, None))
        if metric == us:
            return found[0]
        value, span = self._argument(found)
        return f"{found[0]} [{value}, fitted {found['how']} {span}]"

    def _argument(self, found: re.Match[str]) -> tuple[str, str]:
        pair = condition_pair(found["name"])
        return self.span([float(found["value"])], pair), self.span(_numbers(found), pair)


METRIC = Display()


def _rounded(value: float) -> float:
    return float(f"{value:.3g}") if abs(value) < 100 else round(value)


def _numbers(found: re.Match[str]) -> list[float]:
    return [float(re.sub("[, ]", "", text)) for text in (found["low"], found["high"]) if text]
