"""`contactor rate` and `contactor size`."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from .common import case_argument, json_option, print_json, read_case, set_option, working
from .display import units_option
from .replacing import check_case_output, force_option, is_unedited, save, sealed

if TYPE_CHECKING:  # Both are slow to import, and --help needs neither.
    from ..cases.case import Case
    from ..results.result import Result


def _read_confidence(ctx: click.Context, param: click.Parameter, text: str | None) -> float | None:
    from ..cases.fields import Number

    try:
        return None if text is None else Number(high=1.0).read(text)
    except InputError as error:
        raise InputError(f"--confidence {text}: {error}.") from None


confidence_option = click.option(
    "--confidence",
    metavar="P",
    callback=_read_confidence,
    help="Size to meet the duty below flooding with this probability, such as 0.95.",
)


@click.command()
@case_argument
@set_option
@json_option
@units_option
def rate(case_file: str, changes: Sequence[str], as_json: bool, units: str) -> None:
    """Predict how a column of given geometry performs."""
    case = read_case(case_file, changes)
    _print(case, rated(case), as_json, units)


@click.command()
@case_argument
@set_option
@click.option(
    "--objective",
    type=click.Choice(["diameter", "volume", "cost"], case_sensitive=False),
    help="What to minimize; by default the case's objective, else the diameter.",
)
@click.option("--solver", metavar="NAME", help="A Pyomo solver, such as ipopt; by default POUNCE.")
@confidence_option
@click.option("-o", "--output", metavar="FILE", help="Save the sized case, ready to be rated.")
@force_option
@json_option
@units_option
def size(
    case_file: str,
    changes: Sequence[str],
    objective: str | None,
    solver: str | None,
    confidence: float | None,
    output: str | None,
    force: bool,
    as_json: bool,
    units: str,
) -> None:
    """Find the diameter and bed height that meet the duty below flooding."""
    if solver is not None and confidence is not None:
        raise InputError("--confidence always uses the built-in solver. Leave out --solver.")
    case = read_case(case_file, [*changes, f"objective={objective}"] if objective else changes)
    if output is not None:
        is_copy = check_case_output(output, case_file, force, _is_sized_copy, "a sized case")
    result = sized(case, confidence, solver)
    if output is not None:
        with working():
            from ..cases.sized import sized_text

            save(output, sealed(sized_text(case, result), is_copy, "size").encode())
    _print(case, result, as_json, units)


def _is_sized_copy(content: bytes) -> bool:
    return is_unedited(content, "size")


def rated(case: "Case") -> "Result":
    with working():
        from .. import api

        return api.rate(case)


def sized(case: "Case", confidence: float | None = None, solver: str | None = None) -> "Result":
    with working():
        from .. import api

        return api.size(case, solver=solver, confidence=confidence)


def solved(case: "Case", confidence: float | None = None) -> "Result":
    """The rating of a case whose geometry is complete, else its sizing."""
    return rated(case) if case.has_geometry and confidence is None else sized(case, confidence)


def _print(case: "Case", result: "Result", as_json: bool, units: str) -> None:
    if as_json:
        print_json(result.to_dict())
        return
    from ..results.tables import print_result

    print_result(result, sys.stdout, units, name=case.name)
