"""`contactor models`."""

import dataclasses
import sys
from collections.abc import Mapping, Sequence

import click

from ..errors import InputError
from .common import json_option, print_json, read_case, set_option
from .display import units_option
from .solve import solved


@click.command()
@click.argument("case_file", metavar="[CASE]", required=False)
@click.option("--catalogue", is_flag=True, help="List the packings, solids and spheres instead.")
@set_option
@units_option
@json_option
def models(
    case_file: str | None, catalogue: bool, changes: Sequence[str], units: str, as_json: bool
) -> None:
    """List the correlations, or compare them at a case's operating point."""
    if case_file is not None and catalogue:
        raise InputError("Give a case or --catalogue, not both.")
    if changes and case_file is None:
        raise InputError("--set needs a case.")
    from ..reporting import listings
    from ..results import tables
    from ..results.display import Display

    shown = Display(units)
    data: Mapping[str, object]
    if case_file is not None:
        case = read_case(case_file, changes)
        result = solved(case)
        rows = listings.rivals(result, getattr(case.model, "slip_velocity", None) is not None)
        data = {"unit": case.unit, "conditions": result.conditions, "models": rows}
        heading = f"{case.name}: each model as published, at the point closest to flooding"
        sections = listings.rival_sections(result, rows, shown)
    elif catalogue:
        data = {
            kind: {name: dataclasses.asdict(entry) for name, entry in entries.items()}
            for kind, entries in listings.CATALOGUE.items()
        }
        heading = 'The catalogue. Use an entry with name = "..." in [packing] or [solids].'
        sections = listings.catalogue_sections(shown)
    else:
        data, sections = listings.option_names(), listings.option_sections(shown)
        heading = "The options of [model]. The error is the published mean relative error."
    if as_json:
        print_json(data)
    else:
        tables.show(heading, sections, sys.stdout)
