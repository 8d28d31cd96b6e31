"""Chooses where cases run: on this machine's threads, or on a Dask cluster."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from sundeck.analysis.sweeps.cases import check_whole
from sundeck.analysis.sweeps.runner import Batch, Done, Runner
from sundeck.analysis.sweeps.study import Study
from sundeck.analysis.sweeps.threads import Threads, all_cores
from sundeck.engine import InputError

MAX_JOBS = 1024


class Pool(Protocol):
    def run(self, batches: Iterable[Batch]) -> Generator[Done, None, None]:
        """Gives every case once, in any order. The cases of one batch run together."""


@contextmanager
def open_pool(study: Study, sharing: bool, jobs: int | None, scheduler: Any) -> Iterator[Pool]:
    if scheduler is None:
        if jobs is not None:
            check_whole("jobs", jobs, 1)
        yield Threads(Runner(study, sharing), min(jobs or all_cores(), MAX_JOBS))
        return
    if jobs is not None:
        raise InputError("jobs counts this machine's threads, and a cluster's workers have their own; leave it out")

    from sundeck.analysis.sweeps.cluster import Cluster, connected

    with connected(scheduler) as client:
        yield Cluster(client, study, sharing)
