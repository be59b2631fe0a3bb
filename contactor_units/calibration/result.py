"""A finished fit of a case, and the calibrated cases that follow from it."""

import os
import textwrap
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ..cases.case import Case
from ..correlations.defaults import calibrated_models
from ..correlations.registry import options
from ..errors import InputError
from ..files.output import atomic_write
from ..files.toml_text import flattened
from ..results.display import Display
from .calibrate import Calibration, Estimate
from .data import RigData, measured_unit
from .intervals import CONFIDENCE
from .isotherm import carried_isotherms
from .keys import TRACER_UNITS
from .parity import parity_plot
from .reference_flows import carried_references
from .text import as_html, as_text

FORMAT = 1

_RUN_KEYS = ("column", "gas", "liquid", "flow", "mass_flux", "velocity", "temperature")
_SYSTEM = ("model", "packing", "grid", "solids")
_REMARK = "# contactor fit: "


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A case fitted to rig data. All numbers are in SI.

    Attributes:
        warnings: reasons to doubt the fit.
        outside: the state ("flooded", "not fluidized" or "impossible") of each row of the data,
            by its number, that the calibrated model says cannot run.
    """

    warnings: list[str]
    outside: dict[int, str]
    _rig: Case
    _data: RigData
    _keys: dict[str, str]  # the full keys, by the names typed
    _found: Calibration
    _design: Calibration  # the fit whose covariance a calibrated case takes
    _values: dict[str, float]  # and the values that it takes

    @property
    def parameters(self) -> dict[str, Estimate]:
        """Each `value`, its 95 % interval from `low` to `high`, and its `start`."""
        return {name: self._found.parameters[key] for name, key in self._keys.items()}

    @property
    def statistics(self) -> dict[str, dict[str, dict[str, float | None]]]:
        """By measured key, "before" and "after". `mape` and `explained_variance` are in %."""
        return self._found.statistics

    @property
    def case(self) -> Case:
        """The rig's case, with the fitted values and their covariance."""
        return self._calibrated(self._rig)

    def apply(self, case: Case) -> Case:
        """Another case, such as the plant's, with the fitted values and their covariance."""
        if not self._values:
            raise InputError("The fit determined no case key, so there is nothing to apply.")
        if case.unit != self._rig.unit:
            raise InputError(f"{case.name} is a {case.unit}, and the rig a {self._rig.unit}.")
        for key in self._values:
            _check_carries_over(key, self._rig, case)
            if key not in self._design.determined:
                raise InputError(
                    f"The data do not determine {key}, so it cannot go into {case.name}. Fit again "
                    "without it, or with data that determine it."
                )
        references = carried_references(self._rig, case, self._values)
        return self._calibrated(
            case.with_values(references | carried_isotherms(self._rig, case, self._values))
        )

    def differences(self, case: Case) -> list[str]:
        """The models and materials in which `case` is not the rig, so that the fit may not hold."""
        if case.unit != self._rig.unit:
            return ["unit"]
        given = {key for one in (case, self._rig) for key, _ in flattened(one.to_dict())}
        return [
            key
            for key in sorted(given - {*self._values})
            if key.startswith(_SYSTEM)
            and not _is_of_run(key)
            and not key.endswith(".name")
            and _value(case, key) != _value(self._rig, key)
        ]

    def save(self, path: str | os.PathLike[str], case: Case | None = None) -> None:
        """Write the calibrated case, or `case` calibrated."""
        text = self.to_toml(case)
        with atomic_write(path) as file:
            file.write(text)

    def to_toml(self, case: Case | None = None) -> str:
        """What `save` writes. Comments on top keep the warnings."""
        text = (self.case if case is None else self.apply(case)).to_toml()
        remarks = [f"{', '.join(self._values) or 'nothing'} from {self._data_name}."]
        remarks += self.warnings
        head = [_REMARK + line for remark in remarks for line in textwrap.wrap(_plain(remark), 82)]
        return "\n".join([*head, text])

    def plot(self, axes: Any = None, units: str = "si") -> Any:
        """The parity plot: Matplotlib axes for one measured key, or an array of them for more."""
        return parity_plot(self._found, Display(units), axes)

    def to_dict(self) -> dict[str, Any]:
        """The mapping that `--json` prints."""
        found, design, data = self._found, self._design, self._data
        return {
            "format": FORMAT,
            "confidence": CONFIDENCE,
            "parameters": {
                name: asdict(found.parameters[key]) | {"key": key, "unit": self._unit(key)}
                for name, key in self._keys.items()
            },
            "covariance": {"keys": design.determined, "matrix": design.covariance.tolist()},
            "statistics": self.statistics,
            "points": {
                key: {
                    "unit": measured_unit(key),
                    "rows": [data.rows[place] for place in data.taken(key)],
                    "measured": seen.tolist(),
                    "before": found.before[key].tolist(),
                    "after": found.after[key].tolist(),
                }
                for key, seen in found.observed.items()
            },
            "outside": [{"row": row, "state": state} for row, state in self.outside.items()],
            "warnings": list(self.warnings),
            "notes": list(data.notes),
        }

    def to_text(self, units: str = "si") -> str:
        """The tables that `contactor fit` prints, in "si" or in "us" customary units."""
        return as_text(self._title, self.to_dict(), Display(units))

    def to_html(self, units: str = "si") -> str:
        """The same tables as a fragment of HTML."""
        return as_html(self._title, self.to_dict(), Display(units))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return self.to_html()

    @property
    def _data_name(self) -> str:
        return os.path.basename(self._data.name).replace("The DataFrame", "a DataFrame")

    @property
    def _title(self) -> str:
        return f"{self._rig.name}, fitted to {self._data_name}"

    def _unit(self, key: str) -> str:
        return TRACER_UNITS[key] if key in TRACER_UNITS else self._rig.si_unit(key)

    def _calibrated(self, case: Case) -> Case:
        """An earlier covariance stays for the keys not fitted now, as independent of this one."""
        from scipy.linalg import block_diag

        keys, matrix = self._design.determined, self._design.covariance
        if old := case.uncertainty.covariance:
            kept = [place for place, key in enumerate(old.keys) if key not in self._values]
            keys = [*(old.keys[place] for place in kept), *keys]
            matrix = block_diag(np.array(old.matrix)[np.ix_(kept, kept)], matrix)
        table = {"keys": keys, "matrix": matrix.tolist()} if keys else None
        # A default can change between releases, so the fitted model is named.
        models = {
            f"model.{slot}": name
            for slot in calibrated_models(case.unit, keys)
            for name, model in options(case.unit, slot).items()
            if model is case.correlations[slot]
        }
        return case.with_values(models | self._values | {"uncertainty.covariance": table})


def _plain(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _is_of_run(key: str) -> bool:
    return any(part in _RUN_KEYS for part in key.split(".")[:2])


def _value(case: Case, key: str) -> object:
    """A slot counts by its model, whether that is named or the default."""
    if not case.has_key(key):  # such as a coefficient of a model that only the other case uses
        return None
    value = case.correlations.get(key.removeprefix("model.")) or case.get(key)
    return (value or "onda") if key == "model.transfer" else value


def _check_carries_over(key: str, rig: Case, plant: Case) -> None:
    if _is_of_run(key):
        raise InputError(f"{key} belongs to the rig's runs, so it cannot go into {plant.name}.")
    match key.split("."):
        case ["model", "factors", "transfer"]:
            if _value(rig, "model.transfer") != _value(plant, "model.transfer"):
                raise InputError(
                    f"{key} was fitted for another transfer model. Give model.transfer the same "
                    "value in both cases."
                )
        case ["model", "factors", "dust"]:
            ours, theirs = (_value(case, "dust.cut_diameter") for case in (rig, plant))
            if (ours is None) != (theirs is None):
                raise InputError(
                    f"{key} multiplies a given cut diameter in one case, and a predicted one in "
                    "the other. Give dust.cut_diameter in both cases or in neither."
                )
        case ["model", "factors" | "coefficients", slot, *_] if slot in rig.correlations:
            ours, theirs = rig.correlations[slot], plant.correlations[slot]
            if ours is not theirs:
                raise InputError(
                    f"{key} was fitted for {ours.name}, but {plant.name} uses {theirs.name}. Give "
                    f"model.{slot} the same value in both cases."
                )
        case ["transfer", name] if solute := _value(rig, "transfer.solute"):
            of_solute = rig.has_key(f"transfer.solutes.{solute}.{name}")
            if of_solute and plant.get("transfer.solute") != solute:
                raise InputError(
                    f"{key} was fitted for {solute}. Give transfer.solute the same "
                    "value in both cases."
                )
