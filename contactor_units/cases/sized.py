"""A sized case: the same case with the geometry, and the free values, that a sizing found."""

import math

from ..core.limits import requirements
from ..errors import InfeasibleError
from ..files.toml_text import comments
from ..results.result import Result
from .case import Case
from .fields import Number
from .own_units import length_unit
from .runner import Runner

_FEWEST_DIGITS, _ALL_DIGITS = 5, 10


def sized_text(case: Case, result: Result) -> str:
    """The sized case's file. What was in [free] stays on record, as comments."""
    text = sized_case(case, result).to_toml()
    ranges = case.to_dict().get("free", {}).items()
    remarks = [f"# {key} was chosen from {low} to {high}." for key, (low, high) in ranges]
    remarks += [comment for comment in comments(case.to_toml()) if comment not in text]
    return "\n".join([text.rstrip("\n"), "", *remarks])


def sized_case(case: Case, result: Result) -> Case:
    """Its numbers are rounded only as far as a rating still finds every limit and duty met."""
    runner = Runner()
    for digits in range(_FEWEST_DIGITS, _ALL_DIGITS):
        rounded = _rounded(case, result, digits)
        try:
            runner.solve(rounded)
        except InfeasibleError:  # A limit at the very edge of the operating window.
            continue
        if all(need.is_met for need in requirements(runner.unit)):
            return rounded
    return _rounded(case, result, _ALL_DIGITS)


def _rounded(case: Case, result: Result, digits: int) -> Case:
    unit, values = length_unit(case.to_dict()), {}
    for key in (key for key in case.dimension_keys if case.get(key) is None):
        number = Number("m").from_si(result[key.partition(".")[2]], unit)
        step = 10.0 ** (math.floor(math.log10(number)) + 1 - digits)
        values[key] = f"{math.ceil(number / step - 1e-6) * step:.{digits}g} {unit}"
    return case.chosen(result.values.get("free", {}), digits).with_values(values)
