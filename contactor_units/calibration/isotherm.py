"""Fitting an adsorbate's isotherm to equilibrium data, from starts that the data suggest."""

import contextlib
import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..cases.case import Case
from ..cases.ranges import valid_range
from ..correlations.isotherms import affinity_at
from ..errors import InputError, SolverError, suggest
from ..files.tables import Table
from .calibrate import Calibration, Estimate, Parameter, calibrate
from .data import LOADING
from .intervals import as_good_as
from .isotherm_data import Equilibria, named_adsorbates
from .keys import ending_in

_THERMAL = ("heat", "capacity_slope", "exponent_slope")  # these need several temperatures
_SELDOM_FITTED = ("reference_temperature", "capacity_slope", "exponent_slope")
_ONE_TEMPERATURE = 2.0  # K; a narrower spread is a thermostat's scatter
_NEAR = 10.0  # K beyond the data, up to which a feed gets no warning
_STARTS = 4
_MOST_STEPS = 2000  # they cost little, and the valleys are long
# In multiples of the highest loading: what to hold where the data show no saturation.
_CAPACITIES = (10, 100, 1000, 10_000)


class IsothermFit(NamedTuple):
    """`found` is what the data determine. `design` is the fit with the `held` values, whose
    covariance gives the error of the curve even where its coefficients are open."""

    found: Calibration
    design: Calibration
    held: dict[str, float]


def isotherm_keys(case: Case, adsorbate: str) -> dict[str, str]:
    """The case's key of each coefficient. `heat_of_adsorption` serves for a `heat` not given."""
    table, entry = f"adsorption.{adsorbate}", case.adsorption[adsorbate]
    keys = {
        name: f"{table}.{name}"
        if case.has_key(f"{table}.{name}") and name not in entry.coefficients
        else f"{table}.coefficients.{name}"
        for name in case.isotherms[adsorbate].coefficients
    }
    if "heat" in keys and "heat" not in entry.given_coefficients:
        keys["heat"] = f"{table}.heat_of_adsorption"
    return keys


def carried_isotherms(rig: Case, plant: Case, fitted: Collection[str]) -> dict[str, float | None]:
    """The changes that give the plant each fitted isotherm whole: its held coefficients too."""
    changes: dict[str, float | None] = {}
    for name, model in rig.isotherms.items():
        keys, table = isotherm_keys(rig, name), f"adsorption.{name}"
        if {*keys.values(), f"{table}.heat"}.isdisjoint(fitted):
            continue
        if plant.isotherms.get(name) is not model:
            raise InputError(
                f"The {rig.adsorption[name].isotherm} isotherm of {name} was fitted. Give "
                f"{plant.name} the same {table}.isotherm."
            )
        changes |= {key: rig.get(key) for key in keys.values() if key not in fitted}
        own = isotherm_keys(plant, name).values()
        changes |= {
            k: None for k in own if k not in keys.values() and not k.endswith("_adsorption")
        }
    return changes


def choose_adsorbate(case: Case, table: Table, names: Sequence[str]) -> str:
    """The one that the headers or the parameters name, or else the case's only one."""
    parts = {part.lower() for name in names for part in name.split(".")[:-1]}
    named = named_adsorbates(table) | {j for j in case.isotherms if j.lower() in parts}
    if not case.isotherms or named - {*case.isotherms}:
        name = min(named - {*case.isotherms}, default="NAME")
        raise InputError(
            f"{table.name} holds an isotherm's data, but {case.name} has no [adsorption.{name}] "
            "to fit. Add it, as in the example gas_dryer. Its coefficients may be rough."
        )
    if len(choices := sorted(named or case.isotherms)) > 1:
        raise InputError(
            f"{table.name} may be of {' or '.join(choices)}. Head its loadings with one of them, "
            f"as in {LOADING}.{choices[0]}, and fit only that one's coefficients."
        )
    return choices[0]


class Isotherm:
    """One adsorbate's isotherm at the points of the data. Its parameters are keys of the case."""

    def __init__(self, case: Case, adsorbate: str, points: Equilibria) -> None:
        self.case, self.adsorbate, self.points = case, adsorbate, points
        self.model, self.entry = case.isotherms[adsorbate], case.adsorption[adsorbate]
        self.given = self.model.coefficients | self.entry.isotherm_coefficients
        self.keys = isotherm_keys(case, adsorbate)
        self.names = {key: name for name, key in self.keys.items()}
        if "heat" in self.keys:  # It may also be fitted apart from the heat of adsorption.
            self.names.setdefault(f"adsorption.{adsorbate}.heat", "heat")
        if others := set(self.model.conditions) - {"partial_pressure", "temperature"}:
            raise InputError(
                f"The {self.entry.isotherm} isotherm also reads {', '.join(sorted(others))}, which "
                "these data do not give."
            )

    def spell(self, typed: Sequence[str]) -> dict[str, str]:
        """The key of each parameter, by the name typed. With none, the usual coefficients."""
        usual = (key for name, key in self.keys.items() if name not in _SELDOM_FITTED)
        spelled: dict[str, str] = {}
        for name in typed or [key.rpartition(".")[2] for key in usual]:
            if not (matches := ending_in(name, self.names)):
                known = [key.rpartition(".")[2] for key in self.names]
                raise InputError(
                    f"{name} is no coefficient of the {self.entry.isotherm} isotherm of "
                    f"{self.adsorbate}, so these data cannot fit it. "
                    f"{suggest(name[:80].rpartition('.')[2], known)}"
                )
            if self.names[matches[0]] in map(self.names.get, spelled.values()):
                raise InputError(f"{name} repeats another parameter. Name each only once.")
            spelled[name] = matches[0]
        return spelled

    def predict(self, values: Mapping[str, float]) -> dict[str, np.ndarray]:
        state = {"partial_pressure": self.points.pressure, "temperature": self.points.temperature}
        given = self.given | {self.names[key]: np.float64(x) for key, x in values.items()}
        with np.errstate(all="ignore"):
            found = self.model.function(**{n: state[n] for n in self.model.conditions}, **given)
        return {LOADING: np.asarray(found, float)}

    def fit(self, keys: Sequence[str]) -> IsothermFit:
        """Fit these coefficients to the loadings, from several starts.

        What one temperature cannot show keeps the case's value, and a capacity that the data do
        not approach is held.
        """
        is_isothermal = np.ptp(self.points.temperature) < _ONE_TEMPERATURE
        thermal = [key for key in keys if is_isothermal and self.names[key] in _THERMAL]
        if not (free := [key for key in keys if key not in thermal]):
            raise InputError(self._one_temperature(thermal))
        best = self._without_feigned_capacity(self.best_fit(free))
        design, held = self._with_capacity_held(best)
        estimates = {key: self._estimate(key, best, design, held) for key in keys}
        warnings = [self._one_temperature(thermal)] if is_isothermal else []
        warnings += [self._no_saturation(best, *entry) for entry in held.items()]
        warnings += [*design.warnings, *self._other_heat(estimates), *self._beyond_the_data()]
        shown = replace(design, parameters=estimates, before=self.predict({}), warnings=warnings)
        return IsothermFit(shown, design, held)

    def best_fit(self, keys: Sequence[str]) -> Calibration:
        fits, seen = [], {LOADING: self.points.loading}
        for start in sorted(self._starts(keys), key=self._misfit)[:_STARTS]:
            parameters = [self._parameter(key, value) for key, value in start.items()]
            with contextlib.suppress(SolverError):
                fits.append(calibrate(self.predict, parameters, seen, steps=_MOST_STEPS))
        if not fits:
            raise SolverError(
                f"The {self.entry.isotherm} isotherm did not settle on these data. Fit fewer of "
                "its coefficients, or choose a simpler isotherm."
            )
        return min(fits, key=lambda found: found.sum_of_squares)

    def _parameter(self, key: str, start: float) -> Parameter:
        low, high = valid_range(self.case, key, start)
        if self.names[key] == "capacity":
            high = float(_CAPACITIES[-1] * self.points.loading.max())
        return Parameter(key, min(start, high), low, high)

    def _without_feigned_capacity(self, best: Calibration) -> Calibration:
        """Far from saturation the loading is linear in 1/capacity. So an interval that is wider
        than ±1 in the logarithm also holds an infinite capacity, with no affinity."""
        found = best.parameters.get(self.keys.get("capacity", ""))
        if found is None or found.high is None or found.high < math.e * found.value:
            return best
        lost = [key for key in best.determined if self.names[key] in ("capacity", "affinity")]
        kept = [key not in lost for key in best.determined]
        opened = {key: replace(best.parameters[key], low=None, high=None) for key in lost}
        return replace(
            best,
            parameters=best.parameters | opened,
            covariance=best.covariance[np.ix_(kept, kept)],
            warnings=[*best.warnings, f"The data barely determine {' and '.join(lost)}."],
        )

    def _with_capacity_held(self, best: Calibration) -> tuple[Calibration, dict[str, float]]:
        """Far from saturation, a larger capacity with a smaller affinity gives the same curve.

        The capacity is then held at the least of a few that an F test cannot tell from the best.
        """
        key, highest = self.keys.get("capacity", ""), self.points.loading.max()
        others = [other for other in best.parameters if other != key]
        spare = len(self.points.loading) - len(best.parameters)
        is_open = key in best.parameters and key not in best.determined
        if not (is_open and others and spare and best.parameters[key].value > 2 * highest):
            return best, {}
        limit = as_good_as(best.sum_of_squares, spare) + 1e-10
        for multiple in _CAPACITIES:
            held = {key: float(f"{min(multiple * highest, best.parameters[key].value):.3g}")}
            isotherm = Isotherm(self.case.with_values(held), self.adsorbate, self.points)
            design = isotherm.best_fit(others)
            if design.sum_of_squares <= limit and design.determined == others:
                return design, held
        return best, {}

    def _estimate(
        self, key: str, best: Calibration, design: Calibration, held: Mapping[str, float]
    ) -> Estimate:
        """The value that a case takes. Its interval also covers that with nothing held."""
        own = float(self.given[self.names[key]])
        value = design.parameters[key].value if key in design.parameters else held.get(key, own)
        estimate = Estimate(value, None, None, own)
        if key not in best.determined:
            return estimate
        return estimate.widened([best.parameters[key], design.parameters[key]])

    def _starts(self, keys: Sequence[str]) -> Iterator[dict[str, float]]:
        """The case's own values, and a grid over what loadings and pressures of this size mean."""
        yield {key: self.given[self.names[key]] for key in keys}
        names, points = [self.names[key] for key in keys], self.points
        reference = self.given.get("reference_temperature", 298.15)
        for heat in (10e3, 25e3, 45e3, 70e3) if "heat" in names else (self.given.get("heat", 0),):
            # The pressures that give the same loadings at the reference temperature.
            pressures = points.pressure * affinity_at(points.temperature, 1.0, heat, reference)
            trials = {
                "heat": [heat],
                "henry": [np.exp(np.mean(np.log(points.loading / pressures)))],
                "capacity": points.loading.max() * np.array([1.05, 1.5, 4]),
                "affinity": 1 / np.geomspace(pressures.min() / 10, 30 * pressures.max(), 9),
                "exponent": [0.35, 0.6, 1.0, 2.0],
                "capacity_slope": [0.0],
                "exponent_slope": [0.0],
            }
            for values in itertools.product(*(trials.get(n, [self.given[n]]) for n in names)):
                yield dict(zip(keys, map(float, values), strict=True))

    def _misfit(self, values: Mapping[str, float]) -> float:
        with np.errstate(all="ignore"):
            errors = np.log(self.predict(values)[LOADING] / self.points.loading)
        return float(np.nan_to_num(errors @ errors, nan=np.inf))

    def _no_saturation(self, best: Calibration, key: str, value: float) -> str:
        left = ", ".join(self.names[k] for k in best.parameters if k not in best.determined)
        return (
            f"The data stay far from saturation, so they cannot determine these: {left}. The "
            f"curve and its error still hold within the data, up to "
            f"{self.points.loading.max():.3g} mol/kg. For that, {key} is held at {value:g} mol/kg, "
            "which is no property of the sorbent."
        )

    def _one_temperature(self, held: Sequence[str]) -> str:
        text = f"The data are at one temperature, {_celsius(self.points.temperature.mean())}"
        if held:
            text += f", so they cannot determine {' and '.join(held)}. The case's value stays"
        return f"{text}. The fit holds at that temperature only: measure at a second one."

    def _other_heat(self, estimates: Mapping[str, Estimate]) -> Iterator[str]:
        found, table = self.entry.heat_of_adsorption, f"adsorption.{self.adsorbate}"
        heat = estimates.get(f"{table}.heat")
        if heat and heat.low is not None and abs(found - heat.value) > 0.25 * heat.value:
            yield (
                f"The data imply a heat of adsorption of {heat.value / 1e3:.3g} kJ/mol, but the "
                f"energy balance uses {table}.heat_of_adsorption, {found / 1e3:.3g} kJ/mol."
            )

    def _beyond_the_data(self) -> Iterator[str]:
        gas, points = self.case.gas, self.points
        pressure = gas.pressure * self.case.sections.gas_feed.get(self.adsorbate, 0.0)
        if pressure > 1.1 * points.pressure.max():
            yield (
                f"The gas brings {self.adsorbate} at {pressure / 1e3:.3g} kPa, and the data end at "
                f"{points.pressure.max() / 1e3:.3g} kPa. The isotherm is extrapolated there."
            )
        low, high = points.temperature.min(), points.temperature.max()
        feeds = (gas.temperature, self.case.falling.temperature)
        if outside := [x for x in feeds if not low - _NEAR <= x <= high + _NEAR]:
            span = " to ".join(dict.fromkeys(map(_celsius, (low, high))))
            yield (
                f"A feed is at {_celsius(outside[0])}, and the data are at {span}. The isotherm "
                "is extrapolated there."
            )


def _celsius(temperature: float) -> str:
    return f"{temperature - 273.15:.3g} °C"
