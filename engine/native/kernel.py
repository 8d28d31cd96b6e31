"""The compiled functions of one object: from this process, from the cache on disk, or newly compiled."""

import ctypes
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from sundeck.engine.cache import cache_folder
from sundeck.engine.native import object_files
from sundeck.engine.native.equations import Equations
from sundeck.engine.native.support import working_llvm, working_numba

_WORD = ctypes.c_int64
# Numba's convention: a status, from places for the result and for an exception, and the arguments.
_STAGE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(_WORD), ctypes.POINTER(_WORD), _WORD, ctypes.c_double)

# The same for Python that compiled code calls. The result's place must be set if the status is not 0.
CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int32, _WORD, _WORD, _WORD, ctypes.c_double)

_kernels: dict[tuple[str, bool], "Kernel"] = {}
_compiling = threading.RLock()


@dataclass(frozen=True)
class Kernel:
    """`addresses` are those of the stages, for compiled code. `owners` keep alive all that the code refers to."""

    addresses: list[int]
    owners: object

    def run(self, table: int, index: int, dt: float) -> None:
        """Run one stage and its chain, with the GIL released."""
        self.bound(table, index, dt)()

    def bound(self, table: int, index: int, dt: float) -> Callable[[], None]:
        """`run` with these arguments, which are converted once for many calls."""
        stage, exception = _STAGE(self.addresses[index]), _WORD()
        arguments = ctypes.byref(_WORD()), ctypes.byref(exception), _WORD(table), ctypes.c_double(dt)

        def run() -> None:
            if status := stage(*arguments):
                with working_numba():
                    from sundeck.engine.native.exceptions import raise_exception
                raise_exception(status, exception.value)

        return run


def kernel(equations: Equations) -> Kernel:
    """Machine code for some equations."""
    return _known(equations) or kernels([equations])[0]


def kernels(wanted: Sequence[Equations]) -> list[Kernel]:
    """Machine code for several sets of equations. Those that no cache has are compiled on all cores."""
    found = {one.identity: _known(one) for one in wanted}
    if not all(found.values()):
        with _compiling:
            folder, distinct = cache_folder(), {one.identity: one for one in wanted}
            found = {identity: _known(one) or _load(folder, one) for identity, one in distinct.items()}

            def finish(one: Equations) -> None:  # a worker or another run may have compiled it meanwhile
                found[one.identity] = _load(folder, one) or _compile(folder, one)

            if lacking := [one for identity, one in distinct.items() if not found[identity]]:
                from sundeck.engine.native.workers import share_out

                share_out(lacking, folder, finish)
    return [cast(Kernel, found[one.identity]) for one in wanted]


def _known(equations: Equations) -> Kernel | None:
    return _kernels.get(equations.identity)


def _load(folder: Path, equations: Equations) -> Kernel | None:
    with working_llvm():
        from sundeck.engine.native.loader import load

        file = object_files.read(folder, object_files.name_of(equations)) if equations.lasting else None
        if file and (addresses := load(file)):
            _kernels[equations.identity] = Kernel(addresses, equations)
    return _known(equations)


def _compile(folder: Path, asked: Equations) -> Kernel:
    # A value that the code reads may have changed since the key was made, and a file's name must fit its content.
    equations = Equations.of(asked.layout, asked.functions, asked.users)
    if known := _known(equations):
        return known
    with working_numba():
        from sundeck.engine.native import jit
        from sundeck.engine.native.loader import load

        file = jit.object_file(equations) if equations.lasting else None
        if file and (addresses := load(file)):
            object_files.write(folder, object_files.name_of(equations), file)
            _kernels[equations.identity] = Kernel(addresses, equations)
        else:
            _kernels[equations.identity] = Kernel(*jit.for_this_process(equations))
    return _kernels[equations.identity]
