"""The compiled functions of one object: from this process, from the cache on disk, or newly compiled."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sundeck.engine.contract.code import Function
from sundeck.engine.contract.fingerprint import code_key
from sundeck.engine.contract.layout import Layout
from sundeck.engine.native.support import working_numba

_kernels: dict[tuple[str, bool], "Kernel"] = {}
_compiling = threading.RLock()


@dataclass(frozen=True)
class Kernel:
    """`addresses` are for compiled code. From Python, `run(table, index, dt)` runs one function and its chain."""

    run: Callable[[int, int, float], int]
    addresses: list[int]
    functions: Sequence[Function]  # which keeps alive all that the machine code refers to


def kernel(layout: Layout, functions: Sequence[Function], *, users: bool = False, key: str | None = None) -> Kernel:
    """Machine code for functions that take an object and, if they need it, the length of the step.

    Parameters
    ----------
    layout
        Of the object.
    functions
        Plain Python functions. All that they call is compiled with them.
    users
        Whether they are a user's. Indices are then checked, and code that cannot be compiled is an `InputError`.
    key
        Their `code_key`, if the caller knows it.
    """
    if found := _kernels.get((key or "", users)):
        return found
    with _compiling:
        key, lasting = code_key(layout, functions)
        if (key, users) not in _kernels:
            with working_numba():
                from sundeck.engine.native.jit import compile_stages

                run = compile_stages(layout, functions, key, users=users, on_disk=lasting)
            _kernels[key, users] = Kernel(run, [run(0, index, 0.0) for index in range(len(functions))], functions)
        return _kernels[key, users]
