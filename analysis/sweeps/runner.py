"""Runs cases one by one, on any thread of any machine, and keeps a row of numbers for each."""

import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sundeck.analysis.result import Result
from sundeck.analysis.runs import price_case, run_case
from sundeck.analysis.sweeps.study import DECK, Point, Study
from sundeck.engine import Array, InputError, OutputError, SimulationError
from sundeck.engine.run.case import Case
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.turns import taking_turns

RESULTS_KEPT = 32


class Layout(NamedTuple):
    """A row's numbers are the totals of `names`, the `checks`, and then for each month the first `reports` names."""

    names: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    months: tuple[str, ...] = ()
    reports: int = 0


class Row(NamedTuple):
    """One case's outcome. `shared` says that it took its simulation from another case."""

    layout: Layout
    numbers: Array
    warnings: tuple[str, ...] = ()
    error: str = ""
    shared: bool = False

    @classmethod
    def failed(cls, message: str) -> "Row":
        return cls(Layout(), np.empty(0), error=message)

    @property
    def total(self) -> dict[str, float]:
        return dict(zip(self.layout.names, self.numbers.tolist(), strict=False))


class Job(NamedTuple):
    """A case, by its number in the study. `history` is the file for it, if one is wanted."""

    number: int
    point: Point
    history: Path | None = None


Batch = Sequence[Job]
Done = tuple[int, Row]


@dataclass
class _Shared:
    lock: threading.Lock
    result: Result | None = None


class Runner:
    """With `sharing`, it looks for cases that simulate the same thing, which costs a little on each."""

    def __init__(self, study: Study, sharing: bool = False) -> None:
        self.study = study
        self.sharing = sharing
        self._cache = SourceCache()
        self._layouts: dict[Layout, Layout] = {}
        self._results: dict[tuple[str | None, str], _Shared] = {}
        self._lock = threading.Lock()

    @taking_turns()
    def run(self, job: Job, progress: Callable[[float], None] | None = None) -> Row:
        """`progress` may raise to stop it."""
        row, as_named = self._attempt(job, progress), self.study.store.as_named
        return row._replace(error=as_named(row.error), warnings=tuple(map(as_named, row.warnings)))

    def _attempt(self, job: Job, progress: Callable[[float], None] | None) -> Row:
        """A case that fails while a file is edited under it is run again, and then reads the study's copy."""
        while True:
            copies = self.study.store.copies_made
            row = self._run(job, progress)
            if not row.error or self.study.store.copies_made == copies:
                return row

    def _run(self, job: Job, progress: Callable[[float], None] | None) -> Row:
        try:
            case = self.study.case(job.point)
            if self.sharing and not job.history:
                return self._row(*self._share(case, job.point.get(DECK), progress))
            return self._row(self._simulate(case, job.history, progress))
        except (InputError, SimulationError) as error:
            return Row.failed(str(error))
        except (OutputError, MemoryError):
            raise  # the machine's fault, and not this case's
        except Exception as error:  # such as one from a user's component
            return Row.failed(f"{type(error).__name__}: {error}")

    def run_elsewhere(self, job: Job) -> tuple[Row, bytes | None]:
        """For a machine that does not have the history's folder: gives the file's content."""
        if not job.history:
            return self.run(job), None
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, job.history.name)
            row = self.run(job._replace(history=file))
            error = row.error.partition("\nThe history up to then")[0]
            return row._replace(error=error), file.read_bytes() if file.exists() else None

    def _share(self, case: Case, deck: str | None, progress: Callable[[float], None] | None) -> tuple[Result, bool]:
        key = (deck, case.fingerprint)
        with self._lock:
            shared = self._results.pop(key, _Shared(threading.Lock()))
            self._results[key] = shared
            if len(self._results) > RESULTS_KEPT:
                del self._results[next(iter(self._results))]
        with shared.lock:
            if shared.result is None:
                shared.result = self._simulate(case, None, progress)
                return shared.result, False
        with suppress(InputError):  # a tariff by the hour needs a history, which the other case may not have kept
            return price_case(shared.result, case), True
        return self._simulate(case, None, progress), False

    def _simulate(self, case: Case, history: Path | None, progress: Callable[[float], None] | None) -> Result:
        return run_case(case, out=history, record=False, progress=progress, cache=self._cache)

    def _row(self, result: Result, shared: bool = False) -> Row:
        total, checks, months = result.total, result.checks, result.rows("month")
        layout = Layout(tuple(total), tuple(result.units.values()), tuple(checks), tuple(months), len(result.reports))
        numbers = [*total.values(), *checks.values()]
        for month in months.values():
            numbers += month.values()
        layout = self._layouts.setdefault(layout, layout)
        return Row(layout, np.array(numbers, float), tuple(result.warnings), shared=shared)
