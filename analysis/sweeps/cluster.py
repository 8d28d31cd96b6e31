"""Runs cases on the workers of a Dask cluster."""

import logging
import queue
import secrets
import threading
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import Any

from sundeck.analysis.sweeps.runner import Batch, Done, Job, Row, Runner
from sundeck.analysis.sweeps.study import Study
from sundeck.engine import InputError, SimulationError
from sundeck.engine.output_files import replacing
from sundeck.engine.version import VERSION

CONNECTING = 5  # s
TASK_SECONDS = 0.5  # long enough to hide Dask's cost for a task, and short enough to lose little with a worker
TASKS_AHEAD = 3  # for each thread
POLL = 0.2  # s between looks at what is done
STUDIES_KEPT = 4
KILLS_WORKERS = "every worker that ran this case died; run it without a scheduler to see why"

log = logging.getLogger("sundeck.sweep")
_studies: dict[str, Runner] = {}  # on a worker, by the key of their parcels
_unpacking = threading.Lock()


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """A `Client`: the one given, which stays open, or a new one for an address or a cluster."""
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise InputError('a scheduler needs Dask; run: pip install "sundeck[cluster]"') from None
    if isinstance(scheduler, Client):
        if scheduler.status != "running":
            raise InputError(f"the Dask client is {scheduler.status}; make a new one")
        yield scheduler
        return
    mend = "give the address that `dask scheduler` prints, such as tcp://10.0.0.5:8786"
    try:
        if isinstance(scheduler, str):
            get_address_host_port(scheduler)  # a Client that is given no proper address fails slowly and loudly
    except ValueError:
        raise InputError(f'"{scheduler}" is no address of a scheduler; {mend}') from None
    try:
        client = Client(scheduler, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError, OverflowError):
        raise InputError(f'no Dask scheduler answers at "{scheduler}"; {mend}') from None
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=1)


def _work(key: str, parcel: bytes, version: str, jobs: list[Job]) -> tuple[list[tuple[Row, bytes | None]], float]:
    """On a worker. Gives the seconds for a case, too."""
    from sundeck.analysis.sweeps.parcel import unpack

    if version != VERSION:
        raise SimulationError(f"it has Sundeck {VERSION}, and this machine {version}")
    with _unpacking:
        if key not in _studies:
            if len(_studies) >= STUDIES_KEPT:
                del _studies[next(iter(_studies))]
            _studies[key] = unpack(parcel)
        study = _studies[key]
    started = time.perf_counter()
    return [study.run_elsewhere(job) for job in jobs], (time.perf_counter() - started) / len(jobs)


class Cluster:
    def __init__(self, client: Any, study: Study, sharing: bool) -> None:
        from sundeck.analysis.sweeps.parcel import pack, parcel_key

        self.client = client
        parcel = pack(study, sharing)
        self.key = parcel_key(study, parcel)
        # The result of a task, not scattered data, so that the scheduler can make it again when a worker is lost.
        self.parcel = client.submit(bytes, parcel, key=f"sundeck-study-{secrets.token_hex(8)}")
        self._size = 1
        self._threads = 0
        self._counted = -1e9

    def run(self, batches: Iterable[Batch]) -> Generator[Done, None, None]:
        """Dask runs a lost worker's tasks again, and only a task's end gives its rows, so none is lost or repeated."""
        waiting = iter(batches)
        running: dict[Any, list[Job]] = {}
        ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        # A worker that dies takes with it the tasks that were waiting there, so each of them is then run by itself.
        suspects: list[Job] = []
        alone: list[Job] = []

        def submit(jobs: list[Job]) -> None:
            key = f"sundeck-cases-{secrets.token_hex(8)}"
            future = self.client.submit(_work, self.key, self.parcel, VERSION, jobs, key=key)
            running[future] = jobs
            future.add_done_callback(ended.put)

        try:
            while True:
                room = TASKS_AHEAD * self._count_threads()
                while not suspects and len(running) < room and (jobs := self._next_task(waiting)):
                    submit(jobs)
                if suspects and not running:
                    submit(alone := suspects[:1])
                if not running:
                    return
                with suppress(queue.Empty):
                    future = ended.get(timeout=POLL)
                    jobs = running.pop(future)
                    outcomes = self._outcomes(future)
                    if jobs is alone:
                        del suspects[0]
                    if outcomes is not None:
                        yield from (self._keep(job, *outcome) for job, outcome in zip(jobs, outcomes, strict=True))
                    elif jobs is alone:
                        yield jobs[0].number, Row.failed(KILLS_WORKERS)
                    else:
                        suspects += jobs
        finally:
            for future in running:
                future.release()

    def _next_task(self, waiting: Iterator[Batch]) -> list[Job]:
        batches: list[Batch] = []
        for batch in waiting:
            batches.append(batch)
            if batch[0].history or sum(map(len, batches)) >= self._size:
                break
        return list(chain.from_iterable(batches))

    def _count_threads(self) -> int:
        """Workers come and go, as a batch system starts and ends them."""
        if self.client.status != "running":
            raise _lost()
        if time.monotonic() - self._counted > 2:
            try:
                threads = sum(self.client.nthreads().values())
            except OSError:
                raise _lost() from None
            if not threads and (self._threads or self._counted < 0):
                log.info("The scheduler has no workers; waiting for one to join.")
            self._threads, self._counted = threads, time.monotonic()
        return max(self._threads, 1)

    def _outcomes(self, future: Any) -> list[tuple[Row, bytes | None]] | None:
        """None if the task's workers kept dying."""
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        try:
            outcomes, seconds = future.result()
        except KilledWorker:
            return None
        except CancelledError:
            raise _lost() from None
        except Exception as error:
            if self.client.status != "running":
                raise _lost() from None
            mend = "Workers need the same Python, the same Sundeck, and any package that the deck's code imports"
            raise SimulationError(f"a worker cannot run the cases: {type(error).__name__}: {error}. {mend}") from error
        self._size = max(1, min(round(TASK_SECONDS / max(seconds, 1e-4)), self._size + len(outcomes)))
        return outcomes

    def _keep(self, job: Job, row: Row, history: bytes | None) -> Done:
        if job.history and history:
            with replacing(job.history) as draft:
                draft.write_bytes(history)
        return job.number, row


def _lost() -> SimulationError:
    return SimulationError(
        "the connection to the Dask scheduler was lost; with --out, the same command goes on from here"
    )
