"""A correlation: one function, with its source, fitted range and published error as data."""

import functools
import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import FloodingError, ImpossibleStateError, InputError
from .maths import Value, is_symbolic

Arguments = Mapping[str, Value]  # a correlation's conditions and coefficients, by name

_FIELD = re.compile(r"\{(\w+)(?::([^{}]*))?\}")


@dataclass(frozen=True)
class Implicit:
    """The equation-oriented form of a correlation that has no closed form.

    All `size` unknowns are positive, and the first is the result. `residuals(unknowns, ...)`
    returns `size` expressions of order one that are zero at the solution. `solve(...)` returns
    the unknowns for floats. Both take the correlation's own arguments, by name.
    """

    size: int
    residuals: Callable[..., Sequence[Value]]
    solve: Callable[..., Sequence[float]]


@dataclass(eq=False)
class Correlation:
    """A function of named operating conditions, in SI.

    Keyword-only arguments are its coefficients, which become fixed `Var`s on a unit. A call
    with numbers checks the input and the result; `function` is the bare equation.

    Attributes:
        ranges: the fitted range of each condition, as far as the source gives it.
        error: the published mean relative error, if any.
        assumptions: what the result rests on that no paper gives, a sentence each. A sentence
            quotes a coefficient by its name in braces, as in "{factor:.3g}". This attribute then
            holds the default there, and `assumptions_with` gives the value in use.
        bounds: the physically possible results.
        capacity: the gas velocity above which the model has no solution, as a function of
            any of its conditions and coefficients.
        caution: a function of conditions and coefficients, as floats, that returns a warning or
            None.
        check: a function of any of its conditions and coefficients, as numbers, that raises
            where the model does not apply.
        strain: the share of the model's range that is used up, as a flood fraction is for a
            column. It is a smooth, positive function of all the arguments, and passes 1 where the
            model stops applying. A unit keeps it below 1, so that a sizing stays within the model.
        fills_voids: the result is a holdup that must fit in the condition `voidage`.
    """

    function: Callable[..., Value]
    source: str
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    error: float | None = None
    assumptions: Sequence[str] = ()
    bounds: tuple[float, float] = (0.0, np.inf)
    implicit: Implicit | None = None
    capacity: Callable[..., Value] | None = None
    caution: Callable[..., str | None] | None = None
    check: Callable[..., None] | None = None
    fills_voids: bool = False
    strain: Callable[..., Value] | None = None

    def __post_init__(self) -> None:
        functools.update_wrapper(self, self.function)
        self.name: str = self.function.__name__
        self._signature = inspect.signature(self.function)
        parameters = self._signature.parameters.values()
        self.conditions = tuple(p.name for p in parameters if p.kind is not p.KEYWORD_ONLY)
        self.coefficients: dict[str, float | None] = {
            p.name: None if p.default is p.empty else p.default
            for p in parameters
            if p.kind is p.KEYWORD_ONLY
        }
        self.templates = tuple(self.assumptions)
        self.assumptions = tuple(self.assumptions_with({}))

    def __call__(self, *args: Value, **kwargs: Value) -> Value:
        bound = self._signature.bind(*args, **kwargs)
        bound.apply_defaults()
        given = bound.arguments
        if is_symbolic(*given.values()):
            return self._symbolic(given)
        # NumPy's floats give inf or NaN, which the checks report, where Python's would raise.
        given = {name: self._number(name, value) for name, value in given.items()}
        self._check_input(given)
        with np.errstate(all="ignore"):
            if self.check is not None:
                call_by_name(self.check, given)
            self._check_capacity(given)
            result = self.function(**given)
        self._check_result(result)
        if self.fills_voids:
            require_room(self.name, result, given["voidage"], given.get("static_holdup", 0.0))
        return float(result) if np.ndim(result) == 0 else result

    def __deepcopy__(self, memo: dict[int, object]) -> "Correlation":
        return self

    def assumptions_with(self, coefficients: Mapping[str, Value]) -> list[str]:
        """The assumptions, quoting these coefficients, or the defaults of those left out."""
        values = {**self.coefficients, **coefficients}

        def quote(found: re.Match[str]) -> str:
            value = values[found[1]] if found[1] in self.coefficients else None
            return found[0] if value is None else format(value, found[2] or "g")

        return [_FIELD.sub(quote, text) for text in self.templates]

    def caution_with(self, values: Mapping[str, Value]) -> str | None:
        """The caution at these conditions and coefficients, if they are all that it needs."""
        given = {**self.coefficients, **values}
        if self.caution is None or not given.keys() >= _required_names(self.caution):
            return None
        return call_by_name(self.caution, given)

    def range_warnings(self, conditions: Mapping[str, Value]) -> list[str]:
        """What to tell a user about these conditions, each a float or an array."""
        if outside := outside_ranges(self.ranges, conditions):
            return [f"{self.source} is used outside its fitted range, in SI: {outside}."]
        return []

    def _symbolic(self, given: Arguments) -> Value:
        if self.implicit is not None:
            raise InputError(
                f"{self.name} has no closed form. In a Pyomo model, declare "
                f"{self.implicit.size} positive variables and set its implicit.residuals to zero."
            )
        return self.function(**given)

    def _number(self, name: str, value: Value) -> Value:
        try:
            return np.asarray(value, dtype=float)[()]
        except (TypeError, ValueError):
            raise InputError(
                f"{self.name}: {name} must be a number in SI, not {value!r}."
            ) from None

    def _check_input(self, given: Arguments) -> None:
        for name in self.conditions:
            check_condition(self.name, name, given[name])
        for lesser, greater in _ORDERED:
            if lesser in given and greater in given and np.any(given[lesser] >= given[greater]):
                raise InputError(
                    f"{self.name}: {lesser} ({np.max(given[lesser]):.4g}) must be below "
                    f"{greater} ({np.min(given[greater]):.4g})."
                )

    def _check_capacity(self, given: Arguments) -> None:
        if self.capacity is None:
            return
        ratio = _extremes(given["gas_velocity"] / np.asarray(call_by_name(self.capacity, given)))[1]
        if not ratio <= 1:
            raise FloodingError(
                f"{self.name}: the gas velocity is {ratio:.3g} times the highest at which this "
                "model has a solution. Lower the gas velocity or the flux of the falling phase."
            )

    def _check_result(self, result: Value) -> None:
        low, high = _extremes(result)
        if not (low >= self.bounds[0] and high <= self.bounds[1] and np.isfinite(high)):
            found = high if low >= self.bounds[0] else low
            raise ImpossibleStateError(
                f"{self.name} gives {found:.4g}, outside the possible {self.bounds[0]:g} to "
                f"{self.bounds[1]:g}. {self.source} does not hold here; choose another model."
            )


def correlation(source: str, **data: Any) -> Callable[[Callable[..., Value]], Correlation]:
    """Turn a function into a `Correlation`; the keywords are that class's attributes."""
    return lambda function: Correlation(function, source, **data)


def with_arguments_of(
    model: Callable[..., Value], helper: Callable[..., Any], *first: str
) -> Callable[..., Any]:
    """`helper(*first, **given)`, with the names and the defaults of `model`'s arguments."""
    leading = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in first]
    signature = inspect.Signature([*leading, *inspect.signature(model).parameters.values()])

    def named(*args: Value, **kwargs: Value) -> Any:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        return helper(**bound.arguments)

    named.__signature__ = signature  # type: ignore[attr-defined]
    return named


def implicit_form(
    model: Callable[..., Value],
    size: int,
    residuals: Callable[..., Sequence[Value]],
    solve: Callable[..., Sequence[float]],
) -> Implicit:
    """The `Implicit` of `model`, from `residuals(unknowns, **given)` and `solve(**given)`."""
    return Implicit(
        size, with_arguments_of(model, residuals, "unknowns"), with_arguments_of(model, solve)
    )


def refusing(objection: Callable[..., str | None]) -> Callable[..., None]:
    """A `check` that raises whatever `objection`, written like a `caution`, has to say."""

    @functools.wraps(objection)
    def check(**given: Value) -> None:
        if message := objection(**given):
            raise ImpossibleStateError(message)

    return check


def outside_ranges(
    ranges: Mapping[str, tuple[float, float]], conditions: Mapping[str, Value]
) -> str:
    """The conditions that lie outside their ranges, in words; empty if none does."""
    return "; ".join(
        f"{name} = {worst:.3g} (fitted {_span(low, high)})"
        for name, (low, high) in ranges.items()
        if name in conditions and (worst := _outside(conditions[name], low, high)) is not None
    )


def check_condition(owner: str, name: str, value: Value) -> None:
    """Refuse a value that the condition `name` cannot have."""
    low, high = _extremes(value)
    most = 1.0 if name in _FRACTIONS else np.inf
    least_ok = low >= 0 if name in _MAY_BE_ZERO else low > 0
    if not (least_ok and (high < most or (high == 1 and name == "open_fraction"))):
        wanted = "between 0 and 1" if name in _FRACTIONS else "positive and finite"
        found = high if least_ok else low
        raise InputError(f"{owner}: {name} must be {wanted}, not {found:.4g}.")


def require_room(name: str, holdup: Value, voidage: Value, static_holdup: Value = 0.0) -> None:
    """Refuse a holdup that leaves the gas no way through a fixed bed."""
    filled = _extremes((holdup + static_holdup) / voidage)[1]
    if not filled < 1:
        raise ImpossibleStateError(
            f"{name}: the holdup is {filled:.3g} times the voidage, and must be below it. "
            "Lower the flux of the falling phase, or choose another model."
        )


@functools.cache
def argument_names(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


@functools.cache
def _required_names(function: Callable[..., Any]) -> frozenset[str]:
    parameters = inspect.signature(function).parameters.values()
    return frozenset(p.name for p in parameters if p.default is p.empty)


def call_by_name(function: Callable[..., Any], values: Arguments) -> Any:
    """Call `function` with those of `values` that it names.

    A quantity has one name in all correlations, so one hands its arguments to another as
    `locals()`.
    """
    return function(**{name: values[name] for name in argument_names(function) if name in values})


_FRACTIONS = {"voidage", "open_fraction", "holdup", "static_holdup", "gas_holdup"}
_MAY_BE_ZERO = {
    "grid_pressure_drop",
    "solids_gradient",
    "dead_holdup",
    "time",
    "static_holdup",
    "holdup",
    "liquid_holdup",
    "loading_velocity",
    "partial_pressure",
}
_ORDERED = (
    ("static_holdup", "voidage"),
    ("dead_holdup", "static_holdup"),
    ("gas_density", "particle_density"),
    ("gas_density", "skeletal_density"),
    ("gas_density", "sphere_density"),
    ("gas_density", "liquid_density"),
)


def _extremes(value: Value) -> tuple[float, float]:
    """The least and the greatest value. A complex power of a negative number counts as NaN."""
    array = np.asarray(value)
    if np.iscomplexobj(array):
        return np.nan, np.nan
    return (float(array.min()), float(array.max())) if array.size else (0.5, 0.5)


def _span(low: float, high: float) -> str:
    return f"at {low:.3g} only" if low == high else f"on {low:.3g} to {high:.3g}"


def _outside(value: Value, low: float, high: float) -> float | None:
    # Sources round their ranges, so a rig must not fall outside its own.
    least, most = _extremes(value)
    if most > high * 1.02:
        return most
    return least if least < low * 0.98 else None
