"""Ctrl-C and SIGTERM, around code through which no exception may pass."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any


@contextmanager
def diverted_to(receiver: Callable[[Callable[[], Any]], None]) -> Iterator[None]:
    """In the block, a signal only gives `receiver` a function that handles it as usual. Other threads get none."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    usual: dict[int, Any] = {number: one for number in numbers if callable(one := signal.getsignal(number))}
    try:
        for number in usual:
            signal.signal(number, lambda number, frame: receiver(partial(usual[number], number, frame)))
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
