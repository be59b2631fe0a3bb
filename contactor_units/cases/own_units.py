"""The metric quantities in a sentence, restated in the units that a case is written in."""

import re

from ..errors import InputError
from ..files.quantities import convert, from_si, to_si, unit_of
from ..files.text import with_degree_signs
from ..files.toml_text import Tables, flattened
from ..files.unit_spelling import spelled
from ..results.display import Display

NUMBER = r"[-+]?\d+(?:\.\d+)?(?:e[+-]?\d+)?"
_SI = {
    **dict.fromkeys(("°C", "K"), "K"),
    **dict.fromkeys(("kPa", "Pa", "bar"), "Pa"),
    **dict.fromkeys(("mm", "m"), "m"),
    **dict.fromkeys(("kg/s", "kg/h"), "kg/s"),
    **{"m/s": "m/s", "kg/m³": "kg/m^3", "kg/m^3": "kg/m^3", "kg/(m² s)": "kg/m^2/s", "m³": "m^3"},
}
_QUANTITY = re.compile(
    rf"(?<![\w.])(?P<low>{NUMBER})(?:(?P<link> to | and )(?P<high>{NUMBER}))? "
    rf"(?P<unit>{'|'.join(map(re.escape, sorted(_SI, key=len, reverse=True)))})(?![\w/^*·])"
)
_ARGUMENT = re.compile(rf"\w+ = {NUMBER} \(fitted [^()]*\)")
_US = {"m/s": "ft/s", "kg/s": "lb/h", "kg/m^3": "lb/ft³", "kg/m^2/s": "lb/(ft² h)", "m^3": "ft³"}
_WIDEST_RISE = 150.0  # K; a greater number is a temperature
_GREATEST_LOSS = 3e4  # Pa; a greater number is no pressure drop
_FOOT = 0.3048


def length_unit(written: Tables) -> str:
    """ "ft" if the case gives its column, or else its packing, in feet or inches; else "m"."""
    given = dict(flattened(written))
    keys = ("column.diameter", "limits.diameter", "column.length", "packing.size", "gas.flow")
    unit = next((unit_of(given[key]) for key in keys if key in given), "m")
    return "ft" if re.search("foot|inch|pound", spelled(unit)) else "m"


class OwnUnits:
    """Temperatures follow the gas feed's, a pressure drop follows its limit, and other quantities
    become US customary if `length_unit` is the foot."""

    def __init__(self, written: Tables) -> None:
        given = dict(flattened(written))
        self._typed = [f"= {with_degree_signs(value)}" for value in given.values()]
        feeds = (x for key, x in given.items() if re.fullmatch(r"\w+\.temperature", key))
        self._feeds = [to_si(text, "K") for text in feeds]
        self._is_us = length_unit(written) == "ft"
        self._loss = unit_of(given.get("limits.pressure_drop")) or ("inH2O" if self._is_us else "")
        scale = spelled(unit_of(given.get("gas.temperature", "0 °C")))
        self._degrees = {"degF": "°F", "degR": "°R", "kelvin": "K"}.get(scale, "°C")

    def of(self, text: str) -> str:
        return _QUANTITY.sub(self._restated, text)

    def ranges(self, text: str) -> str:
        """The same for the bare SI arguments in a warning about a fitted range."""
        if not self._is_us:
            return text
        own = _ARGUMENT.sub(lambda found: Display("us").ranges(found[0]), text)
        return own if own == text else re.sub(r", in SI[ a-z]*:|\. In SI[ a-z]*:", ":", own)

    def _restated(self, found: re.Match[str]) -> str:
        unit, si_unit = found["unit"], _SI[found["unit"]]
        numbers = [text for text in (found["low"], found["high"]) if text]
        is_rise = unit == "K" and abs(float(numbers[-1])) < _WIDEST_RISE
        values = [convert(float(text), unit, si_unit, is_rise) for text in numbers]
        wanted = self._wanted(si_unit, abs(values[-1]), is_rise, found.string)
        is_quoted = found.string[max(found.start() - 2, 0) : found.end()] in self._typed
        # How fast a constant changes with temperature is in K too, but is none.
        is_slope = unit == "K" and re.search("coefficient[^.,;]*$", found.string[: found.start()])
        if not wanted or wanted == unit or is_quoted or is_slope:
            return found[0]
        if si_unit == "K" and not is_rise:  # 177 °C stands for the case's 350 °F, not for 351.
            values = [_snapped(x, t, self._feeds) for x, t in zip(values, numbers, strict=True)]
        try:
            own = [from_si(x, wanted, si_unit, is_rise or si_unit == "Pa") for x in values]
        except InputError:
            return found[0]
        texts = [_as_precise(x, text, si_unit == "K") for x, text in zip(own, numbers, strict=True)]
        return f"{(found['link'] or '').join(texts)} {wanted}"

    def _wanted(self, si_unit: str, size: float, is_rise: bool, text: str) -> str | None:
        if si_unit == "K":
            is_fahrenheit = self._degrees in ("°F", "°R")
            return self._degrees if is_fahrenheit or not is_rise else None
        if si_unit == "Pa" and size < _GREATEST_LOSS and re.search("pressure[ _]drop", text):
            return None if self._loss in ("Pa", "kPa") else self._loss
        if not self._is_us:
            return None
        return _US.get(si_unit) or {"Pa": "psi", "m": "ft" if size >= _FOOT else "in"}[si_unit]


def _snapped(kelvin: float, printed: str, known: list[float]) -> float:
    rounding = 0.5 * 10 ** -len(printed.partition(".")[2])
    return next((x for x in known if abs(x - kelvin) <= rounding), kelvin)


def _as_precise(value: float, original: str, is_temperature: bool) -> str:
    digits = len(re.sub(r"^[-+0.]+|\.|e.*", "", original))
    decimals = len(original.partition(".")[2]) or abs(value) < 20
    rounded = round(value, decimals) if is_temperature else float(f"{value:.{max(digits, 3)}g}")
    return f"{rounded + 0:{'+' * original.startswith('+')}.7g}"
