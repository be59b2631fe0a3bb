"""What all subcommands share: errors without tracebacks, and a clean standard output."""

import atexit
import contextlib
import gc
import json
import logging
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import click

from ..errors import ContactorError, InputError

if TYPE_CHECKING:
    from ..cases.case import Case

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object, in SI, and nothing else."
)
case_argument = click.argument("case_file", metavar="CASE")
set_option = click.option(
    "--set",
    "changes",
    multiple=True,
    metavar="KEY=VALUE",
    help='Give or change a key of the case, as in --set "solids.flow=12 t/h". No value removes it.',
)


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):  # a console may not know "°" or "µ"
                stream.reconfigure(errors="replace")
        try:
            with _rare_collections():
                return super().invoke(ctx)
        except ContactorError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(error.exit_code)


@contextlib.contextmanager
def _rare_collections() -> Iterator[None]:
    """Loading IDAES makes a million objects and no garbage, yet Python keeps searching them."""
    atexit.register(gc.freeze)  # spares the searches on the way out
    before = gc.get_threshold()
    gc.set_threshold(200_000, 3, 3)
    try:
        yield
    finally:
        gc.set_threshold(*before)


@contextlib.contextmanager
def working() -> Iterator[None]:
    """Wrap all use of IDAES and Pyomo, which log to standard output."""
    before = logging.root.manager.disable
    # They log each error before they raise it, and the command reports it once.
    logging.disable(logging.ERROR)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        logging.disable(before)


def read_case(path: str, changes: Sequence[str] = ()) -> "Case":
    """The case in a file, with each KEY=VALUE of --set read as if it stood there."""
    from ..cases.case import example_names, load_changed

    values = {}
    for change in changes:
        key, equals, text = (part.strip() for part in change.partition("="))
        if not (key and equals):
            raise InputError(f'--set {change}: write KEY=VALUE, as in --set "gas.flow=3 kg/s".')
        values[key] = re.sub(r"""^(["'])(.*)\1$""", r"\2", text) or None
    try:
        return load_changed(path, values)
    except InputError as error:
        if path in example_names() and not os.path.exists(path):
            hint = f"For the bundled example: contactor example {path} -o {path}.toml"
            raise InputError(f"{error} {hint}") from None
        raise


def print_json(mapping: Mapping[str, object]) -> None:
    click.echo(json.dumps(mapping, indent=2, allow_nan=False))
