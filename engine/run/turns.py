"""Lets the threads of a sweep take turns at their Python, and overlap only with each other's solver.

NumPy lets go of the GIL in many small operations. Two threads that are both in Python would hand it to and fro, each
time sleeping for longer than the operation takes.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE = 0.003  # s, after which a thread goes on out of turn: the other may be compiling, or waiting for this one
_turn = threading.Lock()


class _Thread(threading.local):
    takes_turns = False
    has_turn = False

    def wait_for_turn(self) -> None:
        self.has_turn = self.takes_turns and _turn.acquire(timeout=PATIENCE)

    def end_turn(self) -> None:
        if self.has_turn:
            self.has_turn = False
            _turn.release()


_this = _Thread()


@contextmanager
def taking_turns() -> Iterator[None]:
    _this.takes_turns = True
    _this.wait_for_turn()
    try:
        yield
    finally:
        _this.takes_turns = False
        _this.end_turn()


@contextmanager
def between_turns() -> Iterator[None]:
    """For work that does not hold the GIL."""
    _this.end_turn()
    try:
        yield
    finally:
        _this.wait_for_turn()
