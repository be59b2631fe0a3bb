"""The progress of a long study, on standard error."""

import contextlib
import math
import sys
import time
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import (
    BarColumn,
    Progress,
    TextColumn,
    TimeElapsedColumn,
    TimeRemainingColumn,
)

Advance = Callable[[], None]

_REFRESH_SECONDS = 0.5


@contextlib.contextmanager
def counting(
    title: str, things: str, shown: bool, total: int | None = None, done: int = 0
) -> Iterator[Advance]:
    """Yields a function to call as each of the `things` is finished.

    The count runs only on a terminal or in a notebook. One with a `total` leaves its last line.
    """
    console = Console(stderr=True)
    count = "{task.completed:,.0f}" + ("" if total is None else f"/{total:,}") + f" {things}"
    clock = (
        TimeElapsedColumn() if total is None else TimeRemainingColumn(elapsed_when_finished=True)
    )
    bar = Progress(
        *(TextColumn(title), BarColumn(), TextColumn(count), clock),
        console=console,
        transient=total is None,
        refresh_per_second=1 / _REFRESH_SECONDS,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task(title, total=total, completed=done)
    last_written = -math.inf

    def write_line(end: str) -> None:
        print(f"\r{title}: {count.format(task=bar.tasks[0])}", end=end, file=sys.stderr, flush=True)

    def advance_line() -> None:
        nonlocal last_written
        bar.advance(task)
        if time.monotonic() > last_written + _REFRESH_SECONDS:
            last_written = time.monotonic()
            write_line(end="")

    if shown and console.is_jupyter:  # where a bar would need ipywidgets
        try:
            yield advance_line
        finally:
            write_line(end="\n")
    else:
        is_drawn = shown and (console.is_terminal or total is not None)
        with bar if is_drawn else contextlib.nullcontext():
            yield lambda: bar.advance(task)
