"""Shares compiling between this process and a worker process for each other core.

The workers are plain subprocesses. Those of `multiprocessing` would run a user's script again, or fork its threads.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from sundeck.engine.native.equations import Equations
from sundeck.engine.native.worker import FREE

log = logging.getLogger("sundeck.compile")
PATIENCE = 60  # s without any answer, after which this process compiles what the workers still hold
START = """
import pickle, sys
sys.path[:], folder = pickle.load(sys.stdin.buffer)
from sundeck.engine.native.worker import serve
serve(folder)
"""


def share_out(lacking: Sequence[Equations], folder: Path, finish: Callable[[Equations], None]) -> None:
    """Call `finish` in this thread for each of the equations, some of which workers will have put in the cache.

    The log's records have the attribute `share`, which runs from 0 to 1. It reaches 1 even if the work fails.
    """
    sizes = [max(one.size(), 1) for one in lacking]
    messages = {index: message for index, one in enumerate(lacking) if (message := _message(one))}
    own = [index for index in range(len(lacking)) if index not in messages]
    # The largest come first, so that all processes end at about the same time.
    waiting = deque(sorted(messages, key=sizes.__getitem__, reverse=True))
    own = own or [waiting.popleft()]
    returned: SimpleQueue[int] = SimpleQueue()
    left = set(range(len(lacking)))

    def next_index(patience: float) -> int:
        with suppress(Empty):
            return returned.get_nowait()
        with suppress(IndexError):
            return own.pop() if own else waiting.popleft()
        return returned.get(timeout=patience)

    log.info("compiling %s", ", ".join(one.layout.name for one in lacking), extra={"share": 0.0})
    with ExitStack() as stack:
        stack.callback(log.info, "compiling has ended", extra={"share": 1.0})
        for _ in range(min(_spare_cores(), len(waiting))):
            with suppress(OSError, RuntimeError):  # there may be no more processes or threads to be had
                _Worker(stack, folder, messages, waiting, returned)
        patience = PATIENCE
        while left:
            try:
                index = next_index(patience)
            except Empty:
                index, patience = min(left), 0
            if index in left:
                finish(lacking[index])
                left.remove(index)
                share = 1 - sum(sizes[one] for one in left) / sum(sizes)
                log.info("compiled %s", lacking[index].layout.name, extra={"share": share})


def _message(equations: Equations) -> bytes | None:
    """Functions are sent by name. A user's are not sent, since importing their module could run a whole script."""
    if equations.lasting and not equations.users:
        with suppress(pickle.PicklingError, AttributeError, TypeError):
            return pickle.dumps((equations.layout, equations.functions))
    return None


def _spare_cores() -> int:
    pools = sys.modules.get("multiprocessing")
    if pools and pools.parent_process():  # this process is one of a pool, whose others use the other cores
        return 0
    if not sys.executable or getattr(sys, "frozen", False):  # there is no Python to start
        return 0
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1) - 1


class _Worker:
    """A process, and the thread that feeds it from `waiting`. Both end when the stack closes.

    All that it takes goes into `returned`, compiled or not. Its errors are dropped: this process then compiles the
    same equations, and reports the error if it meets it too.
    """

    def __init__(
        self,
        stack: ExitStack,
        folder: Path,
        messages: dict[int, bytes],
        waiting: deque[int],
        returned: SimpleQueue[int],
    ) -> None:
        line = [sys.executable, "-P", "-c", START]
        self._process = subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        stack.callback(self._process.wait)
        stack.callback(self._process.kill)
        threading.Thread(target=self._feed, args=(folder, messages, waiting, returned), daemon=True).start()

    def _feed(self, folder: Path, messages: dict[int, bytes], waiting: deque[int], returned: SimpleQueue[int]) -> None:
        with suppress(OSError, IndexError), self._process:
            working = self._ask(pickle.dumps((sys.path, folder)))
            while working:
                index = waiting.popleft()
                try:
                    working = self._ask(messages[index])
                finally:
                    returned.put(index)

    def _ask(self, message: bytes) -> bool:
        """Send a message, wait until the process is free again, and return whether it still runs."""
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(message)
        self._process.stdin.flush()
        return any(line.endswith(FREE) for line in self._process.stdout)
