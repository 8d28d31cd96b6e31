"""The compiled functions of one object: from this process, from the cache on disk, or newly compiled."""

import ctypes
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from sundeck.engine.cache import cache_folder
from sundeck.engine.native import object_files
from sundeck.engine.native.equations import Equations
from sundeck.engine.native.support import working_llvm, working_numba

_WORD = ctypes.c_int64
# Numba's convention: a status, from places for the result and for an exception, and the arguments.
_STAGE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(_WORD), ctypes.POINTER(_WORD), _WORD, ctypes.c_double)

_kernels: dict[tuple[str, bool], "Kernel"] = {}
_compiling = threading.RLock()


@dataclass(frozen=True)
class Kernel:
    """`addresses` are those of the stages, for compiled code. `owners` keep alive all that the code refers to."""

    addresses: list[int]
    owners: object

    def run(self, table: int, index: int, dt: float) -> None:
        """Run one stage and its chain, with the GIL released."""
        exception = _WORD()
        if status := _STAGE(self.addresses[index])(_WORD(), exception, table, dt):
            with working_numba():
                from sundeck.engine.native.exceptions import raise_exception
            raise_exception(status, exception.value)


def kernel(equations: Equations) -> Kernel:
    """Machine code for some equations."""
    return _known(equations) or kernels([equations])[0]


def kernels(wanted: Sequence[Equations]) -> list[Kernel]:
    """Machine code for several sets of equations. Those that no cache has are compiled on all cores."""
    if not all(map(_known, wanted)):
        with _compiling:
            folder = cache_folder()
            distinct = {(one.key, one.users): one for one in wanted}.values()
            if lacking := [one for one in distinct if not (_known(one) or _load(folder, one))]:
                from sundeck.engine.native.workers import share_out

                share_out(lacking, folder, partial(_load_or_compile, folder))
    return [_kernels[one.key, one.users] for one in wanted]


def _known(equations: Equations) -> Kernel | None:
    return _kernels.get((equations.key, equations.users))


def _load(folder: Path, equations: Equations) -> bool:
    with working_llvm():
        from sundeck.engine.native.loader import load

        file = object_files.read(folder, object_files.name_of(equations)) if equations.lasting else None
        if addresses := file and load(file):
            _kernels[equations.key, equations.users] = Kernel(list(addresses), equations)
    return bool(addresses)


def _load_or_compile(folder: Path, asked: Equations) -> None:
    if _load(folder, asked):  # a worker or another run has compiled it meanwhile
        return
    # A value that the code reads may have changed since the key was made, and a file's name must fit its content.
    equations = Equations.of(asked.layout, asked.functions, asked.users)
    if not _known(equations):
        _kernels[equations.key, equations.users] = _compile(folder, equations)
    _kernels[asked.key, asked.users] = _kernels[equations.key, equations.users]


def _compile(folder: Path, equations: Equations) -> Kernel:
    with working_numba():
        from sundeck.engine.native import jit
        from sundeck.engine.native.loader import load

        file = jit.object_file(equations) if equations.lasting else None
        if file and (addresses := load(file)):
            object_files.write(folder, object_files.name_of(equations), file)
            return Kernel(addresses, equations)
        addresses, compiled = jit.for_this_process(equations)
        return Kernel(addresses, (equations, compiled))
