"""`contactor fit`."""

import functools
import io
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from .common import case_argument, json_option, print_json, read_case, working
from .display import units_option
from .replacing import (
    PLOT_MAKER,
    check_case_output,
    check_output,
    force_option,
    is_calibrated_copy,
    is_parity_plot,
    is_same,
    save,
    sealed,
)

if TYPE_CHECKING:
    from ..calibration.result import Fit

_MAKER_FIELDS = {"png": "Software", "svg": "Creator", "pdf": "Creator"}


@click.command()
@case_argument
@click.argument("data_file", metavar="DATA")
@click.argument("more", nargs=-1, metavar="")
@click.option(
    "-p", "--parameter", "parameters", metavar="KEY...", multiple=True,
    help="A key to fit, such as model.slip_velocity. Repeat it, or list several keys. "
    "An isotherm needs none.",
)  # fmt: skip
@click.option("-o", "--output", metavar="FILE", help="Write the calibrated case file.")
@click.option("--apply-to", metavar="PLANT", help="Write this case, calibrated, to --output.")
@click.option("--plot", metavar="FILE", help="Write the parity plot (.png, .svg or .pdf).")
@click.option("--sheet", metavar="NAME", help="The sheet to read, if DATA is a workbook.")
@force_option
@units_option
@json_option
def fit(
    case_file: str,
    data_file: str,
    more: tuple[str, ...],
    parameters: tuple[str, ...],
    output: str | None,
    apply_to: str | None,
    plot: str | None,
    sheet: str | None,
    force: bool,
    units: str,
    as_json: bool,
) -> None:
    """Fit model parameters to rig data, or an isotherm to equilibrium data.

    CASE describes the rig. DATA is a CSV, TSV or xlsx file. Head each column with a case key (a
    condition) or a result key (a measurement), and its unit: "gas.velocity [m/s]",
    "holdup_dynamic". A tracer test has "time [s]" and "tracer_fraction". An isotherm has
    "temperature [K]", "partial_pressure [Pa]" and "loading [mol/kg]", or other units of these.
    """
    if apply_to and not output:
        raise InputError(f"--apply-to needs -o, the file for the calibrated copy of {apply_to}.")
    case, plant = read_case(case_file), read_case(apply_to) if apply_to else None
    if output:
        if is_same(output, data_file) or (plot and is_same(output, plot)):
            raise InputError(f"{output} would overwrite the data or the other output. Rename it.")
        is_own = functools.partial(is_calibrated_copy, original=plant or case)
        original = apply_to or case_file
        is_copy = check_case_output(output, original, force, is_own, "a calibrated copy")
    if plot:
        _check_plot(plot, data_file, force)
    names = [name for typed in (*parameters, *more) for name in typed.replace(",", " ").split()]
    with working():
        from ..calibration.fit import fit

        found = fit(case, data_file, names, sheet=sheet)
    if plant is not None and (differences := found.differences(plant)):
        found.warnings.append(
            f"{plant.name} differs from the rig in {', '.join(differences)}. The fitted values "
            "may not hold for it."
        )
    try:
        if output:
            save(output, sealed(found.to_toml(plant), is_copy, "fit").encode())
        if plot:
            save(plot, _picture(found, _format(plot), units))
    except InputError:
        click.echo(found.to_text(units), err=True)  # so that the fit is not lost
        raise
    if as_json:
        print_json(found.to_dict())
    else:
        click.echo(found.to_text(units))


def _check_plot(plot: str, data_file: str, force: bool) -> None:
    if _format(plot) not in _MAKER_FIELDS:
        raise InputError(f"--plot {plot}: end the name in .png, .svg or .pdf.")
    if is_same(plot, data_file):
        raise InputError(f"{plot} would overwrite the data. Rename it.")
    check_output(plot, force, is_parity_plot, "a parity plot")


def _format(path: str) -> str:
    return Path(path).suffix[1:].lower()


def _picture(found: "Fit", kind: str, units: str) -> bytes:
    import numpy as np

    from ..calibration.parity import new_panels

    # A figure outside pyplot needs no display.
    axes = np.ravel(found.plot(new_panels(len(found.statistics), managed=False), units))
    file = io.BytesIO()
    axes[0].figure.savefig(file, format=kind, dpi=150, metadata={_MAKER_FIELDS[kind]: PLOT_MAKER})
    return file.getvalue()
