"""`contactor report`."""

from collections.abc import Sequence

import click

from ..errors import InputError
from .common import case_argument, read_case, set_option, working
from .display import units_option
from .replacing import check_output, force_option, is_datasheet, is_same
from .solve import confidence_option, solved


@click.command()
@case_argument
@click.option("-o", "--output", metavar="FILE", required=True, help="The HTML file to write.")
@set_option
@confidence_option
@units_option
@force_option
def report(
    case_file: str,
    output: str,
    changes: Sequence[str],
    confidence: float | None,
    units: str,
    force: bool,
) -> None:
    """Write a printable datasheet. It rates a complete geometry, and sizes any other."""
    case = read_case(case_file, changes)
    if is_same(output, case_file):
        raise InputError(f"{output} is the case file. Choose another name, such as design.html.")
    check_output(output, force, is_datasheet, "a datasheet")
    result = solved(case, confidence)
    with working():
        from ..reporting import write_datasheet

        write_datasheet(case, result, output, units=units)
    click.echo(f"Wrote {output}; it lists {len(result.warnings)} warning(s).", err=True)
