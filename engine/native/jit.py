"""Compiles the methods of one class into stages, which are cached together."""

import hashlib
import logging
import os
import re
import tempfile
import types
import warnings
from collections.abc import Sequence
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import numba
import numpy as np
from numba.core.errors import NumbaWarning

from sundeck.engine import chains, lanes
from sundeck.engine.cache import cache_folder
from sundeck.engine.contract.code import Function, Translator, plain_function
from sundeck.engine.contract.layout import Layout
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.native import calls, short_loops, vectors, views

log = logging.getLogger("sundeck.compile")
SIGNATURE = "int64(int64, int64, float64)"
ENTRY = "def entry(table, which, dt):\n    return run_stage(table, which, dt)\n"
LOWERED = {chains.__name__: calls, lanes.__name__: vectors}  # modules of plain functions, and what compiles them
# Machine code depends on the compiler too. Numba's cache itself allows for the processor and for Python's version.
COMPILER_KEY = hashlib.sha256(
    b"".join(
        [
            f"{numba.__version__} {np.__version__}".encode(),
            *map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py"))),
        ]
    )
).hexdigest()


class _Build(Translator):
    """Makes lazily compiled copies of plain functions. `name` keeps the symbols of different builds apart."""

    def __init__(self, name: str, checked: bool, allocating: bool) -> None:
        super().__init__()
        self.name = name
        self._jit = numba.njit(
            no_cpython_wrapper=True,
            no_cfunc_wrapper=True,
            _nrt=allocating,
            boundscheck=checked,
            error_model="numpy",
            forceinline=True,
            pipeline_class=short_loops.ShortLoops,
            fastmath={"contract"},
        )

    def space(self, function: Function) -> dict[str, Any]:
        return {"__name__": __name__}

    def wrap(self, copy: types.FunctionType) -> Any:
        copy.__qualname__ = f"{copy.__name__}_{len(self._copies)}_{self.name}"
        return self._jit(copy)

    def value(self, value: Any, names: Sequence[str]) -> Any:
        if (function := plain_function(value)) and function.__module__ in LOWERED:
            return function
        if type(value) is np.ndarray:  # numba refers to a large array by its address, and would see later edits
            return value.copy(order="K")
        if isinstance(value, tuple):
            items = [self.value(item, names) for item in value]
            return value._make(items) if hasattr(value, "_make") else tuple(items)
        return super().value(value, names)

    def entry(self, layout: Layout, functions: Sequence[Function], file: Path | None) -> Any:
        """The function that Python calls. Numba keeps its machine code beside `file`."""
        view = views.View(layout, self.name, self.function)
        runner = calls.stage_runner(view, [self.function(function) for function in functions])
        space: dict[str, Any] = {"__name__": __name__, "run_stage": runner}
        exec(compile(ENTRY, file or "<entry>", "exec"), space)
        space["entry"].__qualname__ = f"entry_{self.name}"
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Cannot cache compiled function", NumbaWarning)  # as with a large array
            return numba.njit(SIGNATURE, cache=file is not None, nogil=True, no_cfunc_wrapper=True)(space["entry"])


def compile_stages(layout: Layout, functions: Sequence[Function], key: str, *, users: bool, on_disk: bool) -> Any:
    """A function `(table, which, dt)`; see `calls.stage_runner`. `key` is the functions' `code_key`."""
    key = hashlib.sha256(f"{key} {users} {COMPILER_KEY}".encode()).hexdigest()[:20]
    file = cache_folder() / f"{layout.name}_{key}.py"
    if not (on_disk and file.exists()):
        log.info("compiling %s", layout.name)

    def build(allocating: bool) -> Any:
        copies = _Build(f"{key}{int(allocating)}", users, allocating)
        try:
            return copies.entry(layout, functions, _entry_file(file) if on_disk else None)
        except (OSError, EOFError, ValueError, UnpicklingError):  # a full disk or a damaged cache costs only time
            return copies.entry(layout, functions, None)

    try:
        return build(allocating=False)
    except Exception:  # numba has many kinds. Equations that make arrays need reference counting, which is slower
        try:
            return build(allocating=True)
        except Exception as error:
            if users:
                raise InputError(_fault(error, layout, functions[0])) from error
            raise


def _entry_file(path: Path) -> Path:
    """Write the source of an entry, if no other run has."""
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False, encoding="utf-8") as draft:
            draft.write(ENTRY)
        # One date for every writer, since numba drops its cache when the source's date changes.
        os.utime(draft.name, (1e9, 1e9))
        Path(draft.name).replace(path)
    return path


def _fault(error: Exception, layout: Layout, function: Function) -> Fault:
    text, code = re.sub(r"\x1b\[[0-9;]*m", "", str(error)), function.__code__
    places = re.findall(r'File "([^"]+)", line (\d+)', text)
    line = next((int(line) for file, line in places if Path(file).name == Path(code.co_filename).name), 0)
    reason = next((row.strip() for row in text.splitlines() if row.strip() and "pipeline" not in row), "")
    if misspelt := re.search(r'".*" is not one of .*', text):
        reason = misspelt.group()
    elif unknown := re.search(r"Untyped global name '(\w+)'", text):
        reason = f'numba cannot use "{unknown[1]}"'
    elif call := re.search(r">>> (.*)", text):
        reason = f"numba cannot do {call[1]}"
    advice = "Compiled methods may use numbers, math, loops and arrays; to debug with any Python, run with --interpret"
    return Fault(
        f"cannot be compiled: {reason.rstrip(':')}. {advice}",
        code.co_filename,
        line or code.co_firstlineno,
        layout.name,
    )
