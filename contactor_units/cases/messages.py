"""The model's errors and warnings, reworded with the keys and the units of the user's case."""

import contextlib
import dataclasses
import re
from collections.abc import Iterator

from ..errors import ContactorError, InputError, LimitConflictError
from ..files.quantities import to_si
from ..files.text import with_degree_signs
from ..files.toml_text import flattened
from .case import Case
from .fields import Number
from .own_units import OwnUnits
from .plausibility import implausible
from .schema import RATE_KEYS
from .variants import BASE_CASE

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[+-]?\d+)?"
_UNIT = r"%|pp[mb]|m?g/Nm³|kPa|Pa|°C|K|m/s|kg/m³|kg/s|m"
_SPAN = rf"(?:(?P<low>{_NUMBER}) to )?(?P<high>{_NUMBER})"
_QUANTITY = rf"{_NUMBER}(?: (?:{_UNIT})(?!\w))?"
_BARE_NUMBER = re.compile(rf"(?<=[ (]){_NUMBER}(?!\.?\w| ?%| (?:{_UNIT})\b)")
_LIMIT = re.compile(
    rf"(?P<before>{_QUANTITY}, (?:above|below) the (?:limit|duty) )?"
    rf"(?<![\w.])(?P<name>[a-z_]+(?:\.[\w,()-]+(?: [a-z]+)?)?) = (?P<bound>{_QUANTITY})"
    rf"(?P<after> \(the nearest design has {_QUANTITY}\))?"
)
_VARIABLE = r"\bfs(?:\.\w+(?:\[[^\]]*\])?)+"
_SOLUTE = re.compile(r"fs\.unit: solutes\['([^']*)'\]")
_FREE_ROW = r"fs\.free\.(?P<end>low|high)_end\['?(?P<key>[^]']*)'?\]"
_FREE_END = re.compile(f"the constraint {_FREE_ROW}")
_UNREACHABLE = re.compile(
    rf"(?<=any size meets )(?P<name>[^=]+) = {_QUANTITY}"
    rf"(?:(?P<link>[^.]*\. With these feeds [a-z\d ]+ at least )(?P<best>{_QUANTITY}))?"
)
_NEEDED_FLOW = re.compile(rf"({_NUMBER}) kg/s, where the feed has ({_NUMBER}) kg/s")
_STREAMS = {"gas": "gas", "solid": "solids", "liquid": "liquid"}

# The keys of the variables that are named otherwise. Any other is found by its last name.
_KEYS = {
    r"unit\.(?P<stream>\w+)_inlet_state\[.*\]\.(temperature|pressure)": r"{stream}.\2",
    r"unit\.(?P<stream>\w+)_inlet_state\[.*\]\.flow_\w+": "{stream}.flow",
    r"unit\.(?P<stream>\w+)_inlet_state\[.*\]\.mole_frac_comp\[(\w+)\]": r"{stream}.composition.\2",
    r"unit\.factor\[(\w+)\]": r"model.factors.\1",
    r"unit\.coefficients\.isotherm_(\w+)\[(\w+)\]": r"adsorption.\1.\2",
    r"unit\.coefficients\.(\w+)\[(\w+)\]": r"model.coefficients.\1.\2",
    r"unit\.adsorption\[(\w+)\]\.(\w+)": r"adsorption.\1.\2",
    r"unit\.transfer\[H2O\]\.overall_coefficient": "transfer.evaporation_coefficient",
    r"unit\.transfer\[(\w+)\]\.(\w+)": r"transfer.solutes.\1.\2",
    r"unit\.(packing|grid)_(\w+)": r"\1.\2",
    r"unit\.dust\.(\w+).*": r"dust.\1",
    r"unit\.holdup_static": "packing.static_holdup",
    r"solids\.particle_dia": "solids.particle_diameter",
    r"solids\.dens_mass_(\w+)": r"solids.\1_density",
    r"solids\.cp_mass": "solids.heat_capacity",
    r"solids\.heat_of_adsorption\[(\w+)\]": r"adsorption.\1.heat_of_adsorption",
}
# The arguments of correlations that are keys of a case.
_ARGUMENTS = {
    "column_diameter": "column.diameter",
    "static_bed_height": "column.static_bed_height",
    "particle_diameter": "solids.particle_diameter",
    "particle_density": "solids.particle_density",
    "packing_size": "packing.size",
    "specific_area": "packing.specific_area",
    "sphere_diameter": "packing.size",
    "sphere_density": "packing.density",
    "solids_flux": "solids.mass_flux",
    "liquid_flux": "liquid.mass_flux",
}
# The words in front of a quantity, and the key whose unit it takes.
_QUANTITIES = {
    "diameter of": "column.diameter",
    "given length of": "column.length",
    "given static_bed_height of": "column.static_bed_height",
    "velocity of": "gas.velocity",
    "particle_density of": "solids.particle_density",
    "packing density of": "packing.density",
    "takes up all": "liquid.flow",
    "gas spans": "gas.temperature",
    "solids? spans?": "solids.temperature",
    "liquid spans": "liquid.temperature",
}
_PHRASES = {
    "Widen them, or change": "Change",  # A case has no say in a package's bounds.
    "The particle_density of": "solids.particle_density =",
    "The packing density of": "packing.density =",
    "the given diameter of": "column.diameter =",
    "the given length of": "column.length =",
    "the given static_bed_height of": "column.static_bed_height =",
}


@contextlib.contextmanager
def in_users_terms(case: Case) -> Iterator[None]:
    """Reword an error of the model. It keeps its type and its attributes.

    An implausible value is the likeliest cause, and no result will carry its warning.
    """
    try:
        yield
    except ContactorError as error:
        error.args = (" ".join([Wording(case).of(str(error)), *implausible(case.notes)]),)
        if isinstance(error, LimitConflictError):
            error.limits = tuple(re.sub(_FREE_ROW, r"free.\g<key>", x) for x in error.limits)
        raise


class Wording:
    """Turns the model's sentences into the user's: `fs.unit.grid_opening must be at least 0.025`
    becomes `grid.opening = 20 mm must be at least 25 mm`."""

    def __init__(self, case: Case) -> None:
        written = case.to_dict()
        self._case, self._loads = case, list(case.loads)
        self._given = dict(flattened(written))
        self._own = OwnUnits(written)
        self.in_own_units = self._own.of

    def of(self, message: str) -> str:
        message = _FREE_END.sub(self._free_end, _UNREACHABLE.sub(self._unreachable, message))
        if solute := _SOLUTE.search(message):
            message = message.replace(solute[0], f"The solute {solute[1]}")
            if "Give " in message:
                message += f" That goes under [transfer.solutes.{solute[1]}]."
        message = _NEEDED_FLOW.sub(self._needed_flow, message)
        sentences = re.split(r"(?<=[.?]) (?=[A-Z]|fs\.)", message)
        text = " ".join(self._quantities(self._limits(self._variables(x))) for x in sentences)
        for own, usual in _PHRASES.items():
            text = text.replace(own, usual)
        text = re.sub(r"in operating case (\d+)", self._load, text)
        return self._own.ranges(self.in_own_units(self._ranges(text)))

    def of_cost(self, name: str, text: str, step: float) -> str:
        """What a limit costs. The sentence starts with its name, its bound and an SI step."""
        key = self._limit_key(name)
        if key is not None and self._is_typed(key) and (kind := self._kind(key)):
            text = f"{name} = {with_degree_signs(self._given[key])}:{text.partition(':')[2]}"
            own = dataclasses.replace(kind, difference=True).like(step, self._given[key], 3)
            own = re.sub("%$", "percentage point" + "s" * (own != "1 %"), own)
            own = re.sub("°?C$", "K", own) if kind.unit == "K" else own
            head, _, tail = text.partition(" would ")
            return f"{head.rpartition(' it by ')[0]} it by {own} would {self.in_own_units(tail)}"
        return self.in_own_units(text)

    def _load(self, found: re.Match[str]) -> str:
        t = int(found[1])
        return f"at the load {self._loads[t - 1]}" if t else f"in the {BASE_CASE}"

    def _unreachable(self, found: re.Match[str]) -> str:
        key = self._limit_key(found["name"])
        if key is None or not self._is_typed(key):
            return found[0]
        best = found["link"] + self._restated(key, found["best"]) if found["best"] else ""
        return f"{found['name']} = {with_degree_signs(self._given[key])}{best}"

    def _free_end(self, found: re.Match[str]) -> str:
        key, ends = found["key"], self._given[f"free.{found['key']}"]
        end = with_degree_signs(ends[found["end"] == "high"])
        return f"the {found['end']} end of free.{key}, {end}"

    def _needed_flow(self, found: re.Match[str]) -> str:
        """In proportion to the case's own, which may be a volume, a flux or a ratio."""
        key = self._as_given(f"{self._case.falling_name}.flow")
        if key not in self._given or (kind := self._kind(key)) is None:
            return found[0]
        needed = kind.read(self._given[key]) * float(found[1]) / float(found[2])
        every = ", and as much more or less in proportion at each load" if self._loads else ""
        return f"{self._like(key, needed, 3)}, where the feed has {self._setting(key)}{every}"

    def _is_typed(self, key: str) -> bool:
        """A number from Python or from a sweep is held in SI, which was not the user's choice."""
        return key in self._given and not re.fullmatch(
            r"\S+\.\d+ (Pa|K|kg/Nm3)", str(self._given[key])
        )

    def _variables(self, sentence: str) -> str:
        """Name each variable by its key. The bare numbers after it are in its SI unit."""
        head, *rest = re.split(f"({_VARIABLE})", sentence)
        for name, tail in zip(rest[::2], rest[1::2], strict=True):
            words, key = self._name(name.removeprefix("fs."))
            if key is not None and key in self._given and self._kind(key):
                if words == key and not tail.startswith(" ="):
                    words, tail = self._setting(key), re.sub(f", not {_NUMBER}", "", tail)
                # A flow's variable need not have the basis of its key.
                tail = tail if ".flow_" in name else self._bare_numbers(key, tail)
            head += (words if head else re.sub("^the ", "The ", words)) + tail
        return head

    def _bare_numbers(self, key: str, text: str) -> str:
        return _BARE_NUMBER.sub(lambda number: self._like(key, float(number[0])), text)

    def _name(self, variable: str) -> tuple[str, str | None]:
        """What to call a variable, and the key whose unit it has."""
        for pattern, template in _KEYS.items():
            if found := re.fullmatch(pattern, variable):
                stream = _STREAMS.get(found.groupdict().get("stream", ""))
                key = self._as_given(found.expand(template).format(stream=stream))
                if (t := re.search(r"_inlet_state\[([1-9]\d*)", variable)) is not None:
                    own = f"loads.{self._loads[int(t[1]) - 1]}.{key}"
                    key = own if own in self._given else key
                return key, key
        if found := re.fullmatch(r"unit\.(gas|solid|liquid)_\w*state\[.*\]\.(\w+).*", variable):
            stream = _STREAMS[found[1]]
            return f"the {found[2]} of the {stream} in the column", f"{stream}.{found[2]}"
        last = re.sub(r"\[[^\]]*\]", "", variable).rpartition(".")[2]
        keys = [key for key in self._given if key.endswith(f".{last}")]
        keys = [key for key in keys if not key.startswith(("limits.", "duty.", "uncertainty."))]
        if len(keys) == 1:
            return keys[0], keys[0]
        return "the column" if last == "unit" else f"the {last.replace('_', ' ')}", None

    def _as_given(self, key: str) -> str:
        """`key`, or the other way in which the case gives the same thing."""
        others = [re.sub(r"^transfer\.solutes\.\w+", "transfer", key)]
        others += [re.sub(r"\.flow$", f".{name}", key) for name in RATE_KEYS]
        return next((x for x in (key, *others) if x in self._given), key)

    def _limits(self, sentence: str) -> str:
        """Name each limit and duty by its key, with its bound and what was found in its unit."""
        if found := re.match(rf"The limit (\S+)( must .*), not {_NUMBER}", sentence):
            return f"{self._setting(self._limit_key(found[1]) or found[1])}{found[2]}."
        is_on_limits = re.search("No design meets|the (limit|duty) ", sentence)
        return _LIMIT.sub(self._limit, sentence) if is_on_limits else sentence

    def _limit(self, found: re.Match[str]) -> str:
        key = self._limit_key(found["name"])
        before, bound, after = (found[part] or "" for part in ("before", "bound", "after"))
        if key is None:
            return found[0]
        if self._is_typed(key):
            before, after = self._restated(key, before), self._restated(key, after)
            bound = with_degree_signs(self._given[key])
        # "Above the limit" names the section already.
        return f"{before}{key.partition('.')[2] if before else key} = {bound}{after}"

    def _limit_key(self, name: str) -> str | None:
        names = (name, name.replace("stripping.", "removal."))
        keys = [f"{section}.{x}" for x in names for section in ("limits", "duty")]
        return next((x for x in keys if x in self._given), keys[0] if self._kind(keys[0]) else None)

    def _setting(self, key: str) -> str:
        return f"{key} = {with_degree_signs(self._given[key])}" if key in self._given else key

    def _quantities(self, sentence: str) -> str:
        for words, key in _QUANTITIES.items():
            if key in self._given and (found := re.search(rf"\b{words} (?={_NUMBER})", sentence)):
                start = found.end()
                sentence = sentence[:start] + self._restated(key, sentence[start:], needs_unit=True)
        return sentence

    def _ranges(self, text: str) -> str:
        """In a warning on a fitted range, add the key of each argument that the case gives."""

        def reworded(found: re.Match[str]) -> str:
            key = _ARGUMENTS.get(found["name"], "")
            if key not in self._given:
                return found[0]
            value, span = self._given[key], self._span(key, found, "")
            return f"{found['name']} = {value} ({key}; fitted {found['how']} {span}"

        if "fitted range, in SI:" not in text:
            return text
        pattern = rf"(?P<name>\w+) = (?P<value>{_NUMBER}) \(fitted (?P<how>on|at) {_SPAN}"
        changed = re.sub(pattern, reworded, text)
        return text if changed == text else changed.replace("in SI:", "in SI unless stated:")

    def _restated(self, key: str, text: str, needs_unit: bool = False) -> str:
        """`text` with each quantity that can be so in the unit of `key`."""

        def restated(found: re.Match[str]) -> str:
            with contextlib.suppress(InputError):
                return self._span(key, found, found["unit"] or "")
            return found[0]

        unit = rf"(?: (?P<unit>{_UNIT})(?![\w/²³])){'' if needs_unit else '?'}"
        return re.sub(rf"(?<![\w.]){_SPAN}{unit}", restated, text)

    def _span(self, key: str, found: re.Match[str], unit: str) -> str:
        kind = self._kind(key) or Number()

        def end(number: str) -> str:
            value = to_si(f"{number} {unit or kind.unit}", kind.unit, kind.difference)
            has_four_digits = len(re.sub(r"^[-0.]+|\.|e.*", "", number)) > 3
            return self._like(key, value, 4 if has_four_digits else 3)

        low = f"{end(found['low']).partition(' ')[0]} to " if found["low"] else ""
        return low + end(found["high"])

    def _like(self, key: str, value: float, digits: int = 4) -> str:
        return (self._kind(key) or Number()).like(value, self._given[key], digits)

    def _kind(self, key: str) -> Number | None:
        try:
            return self._case.number(key)
        except InputError:
            return None
