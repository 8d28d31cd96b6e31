"""Runs the cases of a study, and picks up where an earlier run of them stopped."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from sundeck.analysis.sweeps.cases import Cases
from sundeck.analysis.sweeps.checking import check_cases, price_names
from sundeck.analysis.sweeps.gathering import gather
from sundeck.analysis.sweeps.identity import COMMAND, differences, identify
from sundeck.analysis.sweeps.journal import Journal, stale
from sundeck.analysis.sweeps.pools import open_pool
from sundeck.analysis.sweeps.result import Sweep
from sundeck.analysis.sweeps.runner import Batch, Job, Row
from sundeck.analysis.sweeps.study import Study
from sundeck.engine import Fault, InputError
from sundeck.engine.output_files import check_writable, make_folder

LARGEST_BATCH = 200  # of cases that share a simulation
log = logging.getLogger("sundeck.sweep")


@dataclass(frozen=True)
class Execution:
    """How a study's cases are run, and where their results go. See `sundeck.sweep`."""

    out: Path | None = None
    restart: bool = False
    histories: Path | None = None
    jobs: int | None = None
    scheduler: Any = None
    progress: Callable[[float], None] | None = None

    def history(self, number: int, count: int) -> Path | None:
        return self.histories and self.histories / f"case-{number + 1:0{len(str(count))}}.h5"

    def lacks_history(self, number: int, count: int) -> bool:
        file = self.history(number, count)
        return bool(file and not file.exists())


def run_cases(study: Study, cases: Cases, how: Execution) -> Sweep:
    check_cases(study, cases)
    count, prices = len(cases), price_names(study, cases)
    with ExitStack() as stack:
        pool = stack.enter_context(open_pool(study, bool(prices), how.jobs, how.scheduler))
        rows: dict[int, Row] = {}
        identity, journal = {}, None
        if how.out:
            check_output(how.out, study, cases)
            identity = identify(study, cases)
            journal = stack.enter_context(Journal(how.out, identity))
            rows = journal.resume(how.restart)
            if not rows and not how.restart and (finished := _finished(how, identity)):
                log.info("All %s cases are in %s already.", f"{count:,}", how.out)
                return finished
            rows = {k: row for k, row in rows.items() if row.error or not how.lacks_history(k, count)}
            if rows:
                log.info("Resuming: %s of %s cases are done already.", f"{len(rows):,}", f"{count:,}")
        if how.histories:
            make_folder(how.histories)
            check_writable(how.histories / "case.h5")

        before = frozenset(rows)
        batches = _batches(cases, () if how.histories else prices, before, how)
        with closing(pool.run(batches)) as done:
            for number, row in done:
                rows[number] = row
                if journal:
                    journal.add(number, row)
                if how.progress:
                    how.progress((len(rows) - len(before)) / (count - len(before)))
        sweep = gather(study, cases, [rows[k] for k in range(count)])
        if how.out:
            sweep.about["identity"] = identity
            sweep.save(how.out)
        return sweep


def _batches(cases: Cases, prices: Sequence[str], done: frozenset[int], how: Execution) -> Iterator[Batch]:
    """Cases that differ only in prices stay together, so that one simulation serves them."""
    count = len(cases)
    order, starts = cases.grouped(prices) if prices else (range(count), range(count))
    for start, stop in pairwise([*starts, count]):
        missing = [k for k in order[start:stop] if k not in done]
        for first in range(0, len(missing), LARGEST_BATCH):
            yield [Job(k, cases.point(k), how.history(k, count)) for k in missing[first : first + LARGEST_BATCH]]


def _finished(how: Execution, identity: dict[str, str]) -> Sweep | None:
    """What the same command wrote before. The file of another command is replaced, once the new one is whole."""
    if not (how.out and how.out.exists()):
        return None

    from sundeck.analysis.sweeps.hdf5 import read

    try:
        sweep = read(how.out)
    except InputError:
        return None
    stored = sweep.about.get("identity", {})
    if stored.get(COMMAND) != identity[COMMAND]:
        return None
    if changes := differences(stored, identity):
        raise stale(how.out, changes)
    ran = (k for k in range(len(sweep)) if k not in sweep.errors)
    return None if any(how.lacks_history(k, len(sweep)) for k in ran) else sweep


def check_output(out: Path, study: Study, cases: Cases) -> None:
    check_writable(out)
    read = [*(file.path for file in study.files.values()), *(plan.snapshot.deck.path for plan in study.plans.values())]
    read += [Path(weather.file) for weather in study.all_weather().values()]
    read += [Path(column.place.file) for column in cases.columns if column.lines]
    for path in read:
        with suppress(OSError):
            if path and out.samefile(path):
                raise InputError(Fault("is read by this study; give the results another name", str(out)))
