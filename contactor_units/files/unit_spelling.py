"""From a unit as it is typed to the same unit as pint spells it."""

import functools
import re
import unicodedata
from collections.abc import Callable

from ..errors import InputError
from .text import plain, shown
from .unit_names import AMBIGUOUS, ANY_CASE, EXACT, FRACTIONS, MASS_FRACTIONS, PHRASES

_LONGEST = 60
_TIMES = {"s": "s", "m": "min", "h": "h", "d": "d"}
_VOLUME = r"(?:[dc]?m|ft|met(?:er|re)s?|foot|feet)\^?3|m?l|lit(?:er|re)s?|cc|cf"
_STATES = (
    dict.fromkeys(("n", "normal", "stp"), "normal_gas")
    | dict.fromkeys(("s", "std", "standard", "ntp"), "standard_gas")
    | dict.fromkeys(("a", "act", "actual"), "")
)
_STATE = "|".join(_STATES)
_LONG_STATE = "|".join(word for word in _STATES if len(word) > 1)
_MULTIPLES = {"": "", "k": "one_thousand*", "mm": "one_thousand^2*"}
_HEIGHT = r"[cm]?m|(?:centi|milli)?met(?:er|re)s?|in(?:ch|ches)?|ft|foot|feet"
_WATER = r"h2[o0]|water(?: column)?|w\.? ?[cgs]\.?|aq|c\.?[ae]\.?"
# Symbols that are often run together, as in "kJ/kgK" and "kgm-3".
_JOINED = "kmol|lbmol|mol|kg|kJ|kW|lb|hr|ft|cm|kPa|Pa|bar|atm|[gmshJWKCF]"
# Pint works out arithmetic in a unit, so it only gets names with small powers.
_FACTOR = r"\(*[^\W\d]\w*(?:\^-?[1-4])?(?:\)(?:\^-?[1-4](?!\)))?)*"
_SAFE = re.compile(rf"(?:\(?1/)?{_FACTOR}(?:[*/]{_FACTOR})*")


def typed(unit: str) -> str:
    """`unit` without superscripts and look-alike characters."""
    unit = re.sub("[º˚]", "°", unit)
    unit = plain(unicodedata.normalize("NFKC", unit)).replace("**", "^")
    unit = re.sub(r"(?<=[^\W_])_(?=[^\W_])", " ", unit)
    unit = re.sub("[μΜ]", "u", re.sub(r"\bμ\b", "um", unit))
    unit = re.sub("\"|''|′′", " in ", unit)
    return " ".join(re.sub("[·⋅∙•×]", "*", re.sub("['′]", " ft ", unit)).split())


def fraction_scale(unit: str, by_mass: bool = False) -> float | None:
    """What a unit such as % or ppm stands for, or `by_mass` one such as wt%.

    >>> fraction_scale("Vol.-%"), fraction_scale("% (v/v)"), fraction_scale("wt%")
    (0.01, 0.01, None)
    """
    names = MASS_FRACTIONS if by_mass else FRACTIONS
    return names.get(re.sub(r"[ .()^]|(?<=[a-z.])-", "", typed(unit).lower()))


def water_column(unit: str) -> str | None:
    """How `unit` names the water, if it is a height of water and nothing else."""
    found = re.fullmatch(rf"(?i:(?:{_HEIGHT})\.? ?(?:of )?({_WATER})|i(w[cg]))", typed(unit))
    return found and re.sub(r"[. ]", "", found[1] or found[2]).lower()


@functools.lru_cache(maxsize=256)
def spelled(unit: str) -> str:
    """`unit` in pint's names.

    >>> spelled("kcal/m2h°C"), spelled("in. w.c.")
    ('kilocalorie/meter^2*hour*degC', 'inch_H2O')
    """
    text = typed(unit)
    if len(text) > _LONGEST or "_" in text:
        raise _no_unit(unit)
    text = _phrases(text)
    for pattern, advice in AMBIGUOUS.items():
        if re.search(rf"(?<!\w)(?:{pattern})(?![^\W\d])", text):
            raise InputError(f"{unit} is ambiguous. {advice}")
    text = _gas_volumes(_liquid_columns(text))
    text = re.sub(r"/ ?1[, ]?000 ?([^/]+|\(.*\))$", r"/(one_thousand*\1)", text)  # gal/1000 acf
    text = re.sub(r"(?<=[^\W\d])(-?\d)(?!\w)", r"^\1", text)
    text = re.sub(r"\^\((-?\d)\)", r"^\1", re.sub(r" ?([*/^]) ?", r"\1", text))
    text = re.sub(r"(?<=[^\W\d])\.(?![\w(])", "", text)  # the point of "hr."
    text = re.sub(r"(?<=[\w)])(?:[ .]|-(?=\D))(?=[\w(])", "*", text).replace(" ", "")
    text = re.sub("^/", "1/", text.replace(")(", ")*("))
    if not _SAFE.fullmatch(text):
        raise _no_unit(unit)
    return re.sub(r"[^\W\d]\w*", lambda word: _name(word[0]), text)


def _no_unit(unit: str) -> InputError:
    return InputError(f"{shown(unit)} is not a unit. Write one plain number, then its unit")


def _replace(pattern: str, replacement: str | Callable[[re.Match[str]], str], text: str) -> str:
    """Replace whole words, in any letter case."""
    return re.sub(rf"(?i)(?<![\w°])(?:{pattern})(?![^\W\d])", replacement, text)


def _phrases(text: str) -> str:
    text = re.sub(r"(?<=\w)°", " °", re.sub(r"(?i)(?:^| )per ", "/", text))
    text = re.sub(r"(?<=\d)(?=[^\W\d])(?!(?<=[hH]2)[oO])", " ", text)  # m2s, but not H2O
    text = _replace(
        r"(?:cubic |cu\.? ?)(ft|foot|feet|in|inch|yd|[cd]?m|\w*met\w+)(?:\.(?!\w))?", r"\1^3", text
    )
    text = _replace(
        r"(?:square |sq\.? ?)(ft|foot|feet|in|inch|[cm]?m|\w*met\w+)(?:\.(?!\w))?", r"\1^2", text
    )
    for pattern, name in PHRASES.items():
        text = _replace(pattern, name, text)
    return text


def _liquid_columns(text: str) -> str:
    def column(found: re.Match[str]) -> str:
        return f"{_name(found[1].lower())}_{'H2O' if found[2] else 'Hg'}"

    return _replace(rf"({_HEIGHT})\.? ?(?:of )?(?:({_WATER})|hg|mercury)", column, text)


def _gas_volumes(text: str) -> str:
    """Actual volumes stay volumes. Normal and standard ones become amounts of gas."""

    def per_time(found: re.Match[str]) -> str:
        volume = {"cf": "cf", "cm": "m3", "lp": "l"}[found[2].lower()]
        return f"({found[1]}{volume}/{_TIMES[found[3].lower()]})"

    text = _replace("sccm", "scc/min", _replace("slm", "slpm", _replace(r"mn\^?3", "Nm3", text)))
    text = _replace(r"((?:(?:k|mm)?[sna])?)(cf|cm(?!s)|lp)([smhd])", per_time, text)
    # The state may follow the whole unit, or the volume: "m3/h (STP)", "cm3(STP)/g", "m3N/h".
    after = rf" ?\((?P<round>{_STATE})\)| ?(?P<bare>{_LONG_STATE}|(?<=3 )n)"
    text = re.sub(rf"(?i)^({_VOLUME})(/\w+)({after})$", r"\1\3\2", text)
    text = _replace(
        rf"(?P<volume>{_VOLUME})(?:{after})",
        lambda x: _gas_volume("", x["round"] or x["bare"], x["volume"]),
        text,
    )
    return _replace(
        rf"(k|mm|)(?:({_LONG_STATE}|n)\.? ?|([sa]))({_VOLUME})",
        lambda x: _gas_volume(x[1], x[2] or x[3], x[4]),
        text,
    )


def _gas_volume(multiple: str, state: str, volume: str) -> str:
    gas, volume = _STATES[state.lower()], volume.lower().replace("^", "")
    own = {"m3": "normal_cubic_meter", "l": "normal_liter"}.get(volume)
    amount = own if own and gas == "normal_gas" else "*".join(filter(None, (volume, gas)))
    return f"({_MULTIPLES[multiple.lower()]}{amount})"


def _name(word: str) -> str:
    """Pint's name for a word. One with an underscore is that already, as none is typed."""
    if "_" in word:
        return word
    if name := EXACT.get(word) or ANY_CASE.get(word.lower()):
        return name
    if len(word) > 2 and word[-1] in "sS" and (name := ANY_CASE.get(word[:-1].lower())):
        return name
    if word.lower() in ("kgk", "molk", "kmolk"):
        return f"({_name(word[:-1])}*kelvin)"
    parts = re.findall(_JOINED, word)
    if "".join(parts) == word and len(parts) <= 3 and parts[0] != "m":  # m would be milli
        return "*".join(map(_name, parts))
    raise InputError(f"{shown(word)} is not a known unit")
