"""A study: its points, the job that solves them, and where that job runs."""

import hashlib
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..reporting.progress import counting
from .points import Points, check_whole
from .pool import Dispatcher, Job, Save
from .rows import Row
from .workers import cores

MAX_WORKERS = 1024

# A worker takes seconds to import IDAES, which only a study of this size or length repays.
_MANY_POINTS = 500
_LONG_SECONDS = 20.0
_TRIAL_SECONDS = 4.0


@dataclass(frozen=True)
class Study:
    """A sweep that is checked and ready to run, in the `mode` "rate" or "size".

    Attributes:
        subject: a text that differs whenever the same points would give other rows.
        rooted: why the job cannot run in another process, if it cannot.
        release: tidies up after the job has run in this process.
        main_results: the result keys that a summary shows.
    """

    points: Points
    mode: str
    job: Job
    subject: str
    release: Callable[[], None]
    rooted: str = ""
    main_results: Sequence[str] = ()

    def fingerprint(self) -> str:
        text = "\n".join([self.mode, self.subject, self.points.digest()])
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    def check_workers(self, executor: Executor | None, workers: int | None) -> None:
        if executor is not None and not callable(getattr(executor, "submit", None)):
            raise InputError(f"executor must be a concurrent.futures executor, not {executor!r}.")
        if hasattr(executor, "get_executor"):
            raise InputError("For a Dask client, pass executor=client.get_executor().")
        if workers is not None:
            check_whole("workers", workers, 1)
            if workers > MAX_WORKERS:
                raise InputError(f"workers = {workers} is over the limit of {MAX_WORKERS}.")
        if self.rooted and (executor is not None or (workers or 1) > 1):
            raise InputError(f"{self.rooted} Leave out executor and workers.")

    def run(
        self,
        save: Save,
        done: np.ndarray | None = None,
        executor: Executor | None = None,
        workers: int | None = None,
        progress: bool = False,
    ) -> None:
        """Solve the points that the mask `done` leaves, and `save` each row as it comes."""
        todo = self.points.order()
        todo = todo if done is None else todo[~done[todo]]
        total = len(self.points)
        with counting(self.mode, "points", progress, total, total - len(todo)) as advance:

            def counted(index: int, row: Row) -> None:
                save(index, row)
                advance()

            count = 1 if self.rooted else workers or getattr(executor, "_max_workers", 0) or cores()
            is_small = workers is None and len(todo) < _MANY_POINTS
            if executor is None and len(todo) and (count == 1 or is_small):
                todo = self._run_here(todo, counted, may_stop=count > 1)
            if len(todo):
                Dispatcher(self.job, self.points, counted, executor).run(todo, count)

    def _run_here(self, todo: np.ndarray, save: Save, may_stop: bool) -> np.ndarray:
        """Solve in this process. If it `may_stop`, a slow study's other points are returned."""
        try:
            self.job.prepare()
            start = time.monotonic()
            for count, index in enumerate(todo, 1):
                save(int(index), self.job.solve(self.points[index]))
                spent = time.monotonic() - start
                ahead = spent / count * (len(todo) - count)
                if may_stop and spent > _TRIAL_SECONDS and ahead > _LONG_SECONDS:
                    return todo[count:]
            return todo[:0]
        finally:
            self.release()


def checked_mode(mode: str | None, has_geometry: bool) -> str:
    if mode not in (None, "rate", "size"):
        raise InputError(f'mode must be "rate" or "size", not {mode!r}.')
    return mode or ("rate" if has_geometry else "size")
