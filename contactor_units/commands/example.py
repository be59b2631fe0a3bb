"""`contactor example`."""

import itertools
import sys
from pathlib import Path

import click

from ..cases import bundled
from ..errors import InputError
from .replacing import save


@click.command()
@click.argument("name", required=False)
@click.option("-o", "--output", metavar="FILE", help="Save the example in this file.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def example(name: str | None, output: str | None, force: bool) -> None:
    """List the bundled case files and sample data, or print or save one."""
    if name is None:
        if output is not None:
            raise InputError(f"-o needs an example's name: {', '.join(bundled.texts('.toml'))}.")
        _list()
        return
    _, text = bundled.find(name, ".toml", ".csv")
    if output is None:
        click.echo(text, nl=False)
        return
    if Path(output).is_file() and not force:
        raise InputError(f"{output} exists. Choose another name, or add --force to replace it.")
    save(output, text.encode())


def _list() -> None:
    from ..results.sections import Section, first_sentence
    from ..results.tables import show

    def rows(suffix: str) -> list[tuple[str, str]]:
        texts = bundled.texts(suffix)
        return [(name, first_sentence(_opening(text))) for name, text in texts.items()]

    sections = [
        Section("Case files", rows(".toml"), "ll"),
        Section("Synthetic data for contactor fit, as CSV", rows(".csv"), "ll"),
    ]
    show("Save one with: contactor example NAME -o FILE", sections, sys.stdout)


def _opening(text: str) -> str:
    """The comment with which a file says what it is."""
    lines = itertools.takewhile(lambda line: line.startswith("#"), text.splitlines())
    return " ".join(line.lstrip("# ") for line in lines)
