"""Runs cases on the cores of this machine. The solver lets go of Python's lock, so threads share the work."""

import os
import threading
import time
from collections import deque
from collections.abc import Generator, Iterable
from itertools import islice

from sundeck.analysis.sweeps.runner import Batch, Done, Job, Runner

GLANCE = 0.05  # s between looks at what is done
PATIENCE = 0.5  # s that a stop waits for the threads, which cannot be stopped while they compile


class _Stopped(BaseException):
    pass


def all_cores() -> int:
    """Those that this process may use, which under a batch system are fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    """Each of `count` threads takes up to `together` batches at a time, if they are quick."""

    def __init__(self, runner: Runner, count: int, together: int) -> None:
        self.runner = runner
        self.count = count
        self.together = together

    def run(self, batches: Iterable[Batch]) -> Generator[Done, None, None]:
        """Gives each case as it is done. Closing the iterator stops the work."""
        waiting, lock, stop = iter(batches), threading.Lock(), threading.Event()
        done: deque[Done] = deque()
        errors: list[Exception] = []

        def heed_stop(share: float = 0) -> None:
            if stop.is_set():
                raise _Stopped

        def take(size: int) -> list[Job]:
            with lock:
                return [job for batch in islice(waiting, size) for job in batch]

        def work() -> None:
            size = 1
            try:
                while not stop.is_set() and (jobs := take(size)):
                    started = time.monotonic()
                    for outcome in self.runner.run(jobs, heed_stop):
                        done.append(outcome)
                        heed_stop()
                    in_a_glance = int(size * GLANCE / (time.monotonic() - started + 1e-6))
                    size = max(1, min(size + 1, in_a_glance, self.together))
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
                    busy.join(GLANCE)
                while done:
                    yield done.popleft()
        finally:
            stop.set()
            deadline = time.monotonic() + PATIENCE
            for thread in threads:
                thread.join(max(deadline - time.monotonic(), 0))
        if errors:
            raise errors[0]
