"""Runs cases on the cores of this machine. The solver lets go of Python's lock, so threads share the work."""

import os
import threading
import time
from collections import deque
from collections.abc import Generator, Iterable

from sundeck.analysis.sweeps.runner import Batch, Done, Runner

POLL = 0.05  # s between looks at what is done
PATIENCE = 0.5  # s that a stop waits for the threads, which cannot be stopped while they compile


class _Stopped(BaseException):
    pass


def all_cores() -> int:
    """Those that this process may use, which under a batch system are fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    def __init__(self, runner: Runner, count: int) -> None:
        self.runner = runner
        self.count = count

    def run(self, batches: Iterable[Batch]) -> Generator[Done, None, None]:
        """Gives each case as it is done. Closing the iterator stops the work."""
        waiting, lock, stop = iter(batches), threading.Lock(), threading.Event()
        done: deque[Done] = deque()
        errors: list[Exception] = []

        def heed_stop(share: float = 0) -> None:
            if stop.is_set():
                raise _Stopped

        def next_batch() -> Batch | None:
            with lock:
                return next(waiting, None)

        def work() -> None:
            try:
                for batch in iter(next_batch, None):
                    for job in batch:
                        heed_stop()
                        done.append((job.number, self.runner.run(job, heed_stop)))
            except _Stopped:
                pass
            except Exception as error:
                errors.append(error)
                stop.set()

        threads = [threading.Thread(target=work, name="sundeck-sweep", daemon=True) for _ in range(self.count)]
        for thread in threads:
            thread.start()
        try:
            while (busy := next((thread for thread in threads if thread.is_alive()), None)) or done:
                if busy:
                    busy.join(POLL)
                while done:
                    yield done.popleft()
        finally:
            stop.set()
            deadline = time.monotonic() + PATIENCE
            for thread in threads:
                thread.join(max(deadline - time.monotonic(), 0))
        if errors:
            raise errors[0]
