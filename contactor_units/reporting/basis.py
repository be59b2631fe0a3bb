"""The design basis: a case's inputs in an engineer's words, and in the units of its author."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..cases.case import Case
from ..errors import InputError
from ..files.toml_text import flattened
from ..results.display import METRIC, Display
from ..results.formats import capitalized, number
from ..results.sections import Section

Row = tuple[str, str]

# By the start of a key, the title of its table; in the order of the page. A * is any name.
_TITLES = {
    "gas": "Gas feed",
    "dust": "Dust in the gas",
    "liquid": "Liquid feed",
    "solids": "Solids feed",
    "components.*": "Component {}",
    "duty": "Duty, as stated",
    "limits": "Limits, as stated",
    "loads.*": "Load {}",
    "packing": "Packing",
    "grid": "Grids",
    "column": "Column, as given",
    "free": "Left to the sizing",
    "transfer.solutes.*": "Transfer of {}",
    "transfer": "Heat and mass transfer",
    "adsorption.*": "Adsorption of {}",
    "model": "Models and calibration",
    "cost": "Costs",
    "uncertainty": "Uncertainty",
}
# By the end of a key, its label. Any other key is its own words.
_LABELS = {
    "composition.*": "{}",
    "reagents.*": "Reagent, {}",
    "solids.loading.*": "Loaded with {}",
    "removal.*": "Removal of {}",
    "stripping.*": "Stripping of {}",
    "outlet.*": "{} in the outlet gas",
    "factors.*": "Factor on {}",
    "coefficients.*.*": "{} model: {}",
    "errors.*": "Error of {}",
    "name": "Type",
    "liquid_to_gas": "Liquid-to-gas ratio",
    "geometric_std": "Geometric standard deviation",
    "median_diameter": "Median diameter, by mass",
    "open_fraction": "Open area",
    "liquid_term": "Loss from the liquid counted",
    "overall_coefficient": "Overall coefficient K_G·a",
    "gas_coefficient": "Gas film k_G·a",
    "liquid_coefficient": "Liquid film k_L·a",
    "ldf_coefficient": "Rate constant (LDF)",
    "reference_gas_velocity": "Measured at a gas velocity of",
    "reference_liquid_flux": "Measured at a liquid flux of",
    "equilibrium_slope": "Equilibrium slope y/x",
    "henry_constant": "Henry's constant",
    "henry_dimensionless": "Henry's constant, dimensionless",
}
_SHARES = re.compile(
    r"^duty\.|\.errors\.|efficiency$|_fraction$|humidity$|turndown$|headroom$|fines_lost$|\.sieve"
)
_PRICES = {
    "cost.electricity_price": "USD/kWh",
    "cost.packing_price": "USD/m³",
    "cost.grid_price": "USD/m²",
    "cost.demister_price": "USD/m²",
    "cost.operating_hours": "h/year",
}
_CUSTOMARY = re.compile(r"(?i)°F|degF|ft|lb|psi|cf|gal|gpm|btu|\bgr\b|[\d ]in(?!e)|\"")
_SPELLINGS = {"degC": "°C", "degF": "°F", " um": " µm", "^2": "²", "^3": "³"}


def design_basis(
    case: Case, shown: Display, chosen: Mapping[str, float] | None = None
) -> list[Section]:
    """One table for each subject. In US units, a metric input is followed by its twin.

    What a sizing has `chosen` stands as its range, and no longer as the value it started from.
    """
    tables: dict[tuple[int, str], list[Row]] = {}
    written = dict(flattened(case.to_dict()))
    if chosen:
        kept = dict(flattened(case.chosen(chosen).to_dict())).keys() - chosen.keys()
        written = {key: x for key, x in written.items() if key in kept or key.startswith("free.")}
    if not any(key.startswith("gas.composition") for key in written):
        written["gas.composition"] = "air" if "H2O" in case.sections.gas_listed else "dry air"
    for key, value in (written | _from_catalogues(case, written)).items():
        for place, (start, title) in enumerate(_TITLES.items()):
            if found := re.match(rf"{_pattern(start)}\.(?=.)", key):
                rows = tables.setdefault((place, title.format(*found.groups())), [])
                rows += _Entry(case, shown, key).rows(key[found.end() :], value, written)
                break
    return [Section(title, tables[at, title], "ll") for at, title in sorted(tables)]


def _from_catalogues(case: Case, written: dict[str, Any]) -> dict[str, str]:
    """What a name from the catalogue stands for."""
    found = {}
    for section in (name for name in case.catalogues if f"{name}.name" in written):
        for name, value in getattr(case, section):
            key = f"{section}.{name}"
            if isinstance(value, float) and key not in written:
                unit = case.si_unit(key)
                found[key] = f"{1e3 * value:.4g} mm" if unit == "m" else f"{value:.4g} {unit}"
    return found


class _Entry:
    """One key of a case, as rows of a label and a text."""

    def __init__(self, case: Case, shown: Display, key: str) -> None:
        self.case, self.shown, self.key = case, shown, key

    def rows(self, name: str, value: Any, written: dict[str, Any]) -> Iterator[Row]:
        stem, _, last = self.key.rpartition(".")
        if stem == "uncertainty.covariance":
            yield from self._fitted() if last == "keys" else ()
        elif last in ("openings", "diameters"):
            yield from self._sizes(stem, value, written)
        elif last in ("passing", "retained", "undersize"):
            return
        elif not isinstance(value, list | tuple):
            yield self.label(name), self.text(value)
        elif all(isinstance(pair, list | tuple) for pair in value):
            for where, there in value:
                yield f"{self.label(name)} at {self.text(where)}", self.text(there)
        else:
            varied = name.removeprefix("ranges.")
            ends = _Entry(self.case, self.shown, varied)
            yield self.label(varied.removeprefix("column.")), " to ".join(map(ends.text, value))

    def label(self, name: str) -> str:
        for ending, label in _LABELS.items():
            if found := re.search(rf"(?:^|\.){_pattern(ending)}$", self.key):
                words = label.format(*found.groups())
                words = words.replace("_", " ") if found.groups() else words
                phase, dot, _ = name.partition(".")
                if dot and phase in ("gas", "liquid", "solids"):  # as in a load or a range
                    return f"{phase.capitalize()}: {words}"
                return words if ending == "composition.*" else capitalized(words)
        return capitalized(name.replace("_", " ").replace(".", " "))

    def _sizes(self, stem: str, sizes: list[Any], written: dict[str, Any]) -> Iterator[Row]:
        words = {"passing": "Passing", "retained": "Retained on", "undersize": "Finer than"}
        for column in (name for name in words if f"{stem}.{name}" in written):
            for size, share in zip(sizes, written[f"{stem}.{column}"], strict=True):
                share = share if isinstance(share, str) else f"{100 * share:.4g} %"
                yield f"{words[column]} {_typeset(str(size))}", share

    def _fitted(self) -> Iterator[Row]:
        """A fit's covariance, as the standard deviation of each of its values."""
        fit = self.case.uncertainty.covariance
        assert fit is not None
        for place, key in enumerate(fit.keys):
            label = _Entry(self.case, self.shown, key).label(key.partition(".")[2])
            deviation, value = math.sqrt(fit.matrix[place][place]), self.case.get(key)
            spread = f"{number(100 * deviation / abs(value), 2)} %" if value else number(deviation)
            yield f"{label}, as fitted", f"± {spread} (1 σ)"

    def text(self, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if not isinstance(value, str):
            return self._with_twin(self._plain_number(value))
        if not re.match(r"\s*[-+.\d]", value):
            return value.replace("_", " ")
        return self._with_twin(value.strip())

    def _plain_number(self, value: float) -> str:
        if ".composition." in self.key or ".outlet." in self.key:
            return f"{1e6 * value:.4g} ppm" if 0 < value < 1e-3 else f"{100 * value:.6g} mol %"
        if _SHARES.search(self.key):
            return f"{100 * value:.6g} %"
        return f"{value:.5g} {_PRICES.get(self.key, '')}".strip()

    def _with_twin(self, text: str) -> str:
        if self.shown.system == "si" or _CUSTOMARY.search(text):
            return _typeset(text)
        twinned = self.shown.entry(self.key, text)
        twinned = twinned if twinned != text else text + self._by_dimension(text)
        return " [".join(part.replace(" ", "\xa0") for part in _typeset(twinned).split(" ["))

    def _by_dimension(self, text: str) -> str:
        """The twin of a unit that no sentence uses, such as mbarg or L/min."""
        try:
            kind = self.case.number(self.key)
            value = kind.read(text)
        except InputError:  # a share of the case's flow, or one number of a list
            return ""
        if kind.unit == "m" and value < 1e-3:  # particles are in µm in the US too
            return ""
        if kind.unit == "m^3/s" and self.key.endswith("liquid.flow"):
            return f" [{self.shown.span([value], 'liquid m³/h')}]"
        twin, unit = self.shown.measure(value, kind.unit, kind.difference)
        if unit == METRIC.measure(value, kind.unit, kind.difference)[1]:
            return ""
        return f" [{number(twin)} {'psia' if unit == 'psi' else unit}]"


def _pattern(key: str) -> str:
    return re.escape(key).replace(r"\*", "([^.]+)")


def _typeset(text: str) -> str:
    for typed, printed in _SPELLINGS.items():
        text = text.replace(typed, printed)
    return re.sub(r"(?<=[mt])[23](?![\w.])", lambda power: "²³"[int(power[0]) - 2], text)
