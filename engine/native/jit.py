"""Compiles the methods of one class into stages, which are cached together."""

import hashlib
import logging
import re
import sys
import types
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.errors import NumbaError, UnsupportedBytecodeError

from sundeck.engine import lanes
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.native import calls, short_loops, vectors, views
from sundeck.engine.native.cache import cache_folder, cached_source
from sundeck.engine.native.layout import Layout
from sundeck.engine.native.sources import (
    Function,
    fingerprint,
    layouts_in,
    names_in,
    own_module,
    plain_function,
    surroundings,
)

MACHINERY = (sys.modules[__name__], calls, short_loops, vectors, views)
log = logging.getLogger("sundeck.compile")
SIGNATURE = "int64(int64, int64, float64)"
ENTRY = "def entry(table, which, dt):\n    return run_stage(table, which, dt)\n"


@cache
def _salt() -> str:
    machinery = b"".join(Path(module.__file__ or "").read_bytes() for module in MACHINERY)
    return numba.__version__ + hashlib.sha256(machinery).hexdigest()


class Kernel:
    """Compiled functions of one object: `run` for Python, `addresses` for compiled code. `checked` checks indices."""

    def __init__(self, layout: Layout, functions: Sequence[Function], checked: bool) -> None:
        self.layout = layout
        self.functions = functions
        self.checked = checked
        fixed = [spec.fixed for inner in layouts_in(layout) for spec in inner.fields.values()]
        self.key = fingerprint(layout, functions, f"{_salt()}{checked}{fixed}")
        with global_compiler_lock:
            try:
                self.run = self._build(allocating=False)
            except (NumbaError, UnsupportedBytecodeError):
                # Equations that make arrays need reference counting, which the rest are faster without.
                try:
                    self.run = self._build(allocating=True)
                except (NumbaError, UnsupportedBytecodeError) as error:
                    raise InputError(self._fault(error)) from error
        self.addresses: list[int] = [self.run(0, which, 0.0) for which in range(len(functions))]

    def explain(self, table: int, which: int, dt: float) -> str:
        """Repeat from Python a call that failed, and give its exception's message."""
        try:
            self.run(table, which, dt)
        except Exception as error:
            return str(error) or type(error).__name__
        return "its equations failed"

    def _build(self, allocating: bool) -> Any:
        self._options = {
            "_nrt": allocating,
            "boundscheck": self.checked,
            "error_model": "numpy",
            "forceinline": True,
            "pipeline_class": short_loops.ShortLoops,
            "fastmath": {"contract"},
        }
        self._compiled: dict[Function, Any] = {}
        build = f"{self.key}{int(allocating)}"
        name = f"{self.layout.name}_{self.key}"
        if not (cache_folder() / f"{name}.py").exists():
            log.info("compiling %s", self.layout.name)
        view = views.View(self.layout, build, lambda method: self._compile(method, build))
        compiled = [self._compile(function, build) for function in self.functions]
        space: dict[str, Any] = {"__name__": __name__, "run_stage": calls.stage_runner(view, compiled)}

        def entry(file: Path | None) -> Any:
            exec(compile(ENTRY, file or "<entry>", "exec"), space)
            space["entry"].__qualname__ = f"entry_{build}"
            return numba.njit(SIGNATURE, cache=file is not None, nogil=True, no_cfunc_wrapper=True)(space["entry"])

        try:
            return entry(cached_source(name, ENTRY))
        except (OSError, EOFError, ValueError, UnpicklingError):  # a full disk or a damaged cache costs only time
            return entry(None)

    def _compile(self, function: Function, build: str) -> Any:
        """A lazily compiled copy of a plain function, in which the functions that it calls are such copies too."""
        if function not in self._compiled:
            space: dict[str, Any] = {"__name__": __name__}
            cells = {name: types.CellType() for name in function.__code__.co_freevars}
            copy = types.FunctionType(function.__code__, space, None, function.__defaults__, tuple(cells.values()))
            copy.__qualname__ = f"{function.__name__}_{len(self._compiled)}_{build}"
            jit = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **self._options)
            self._compiled[function] = jit(copy)
            for name, value in surroundings(function).items():
                space[name] = self._translate(value, names_in(function), build)
                if name in cells:
                    cells[name].cell_contents = space[name]
        return self._compiled[function]

    def _translate(self, value: Any, names: list[str], build: str) -> Any:
        if function := plain_function(value):
            return function if function.__module__ == lanes.__name__ else self._compile(function, build)
        if own_module(value):
            module = types.ModuleType(f"{value.__name__}_{build}")
            members = {name: getattr(value, name) for name in names if hasattr(value, name)}
            vars(module).update({name: self._translate(member, [], build) for name, member in members.items()})
            return module
        return value

    def _fault(self, error: Exception) -> Fault:
        text = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        code = self.functions[0].__code__
        places = re.findall(r'File "([^"]+)", line (\d+)', text)
        line = next((int(line) for file, line in places if Path(file).name == Path(code.co_filename).name), 0)
        reason = next((row.strip() for row in text.splitlines() if row.strip() and "pipeline" not in row), "")
        if misspelt := re.search(r'".*" is not one of .*', text):
            reason = misspelt.group()
        elif call := re.search(r">>> (.*)", text):
            reason = f"numba cannot do {call[1]}"
        message = f"cannot be compiled: {reason.rstrip(':')}. Compiled methods may use numbers, math, loops and arrays"
        return Fault(message, code.co_filename, line or code.co_firstlineno, self.layout.name)


@cache
def _kernel(layout: Layout, functions: tuple[Function, ...], checked: bool) -> Kernel:
    return Kernel(layout, functions, checked)


def kernel(layout: Layout, functions: Sequence[Function], *, checked: bool = False) -> Kernel:
    """The kernel for these functions: from this process, from the cache, or newly compiled."""
    with global_compiler_lock:
        return _kernel(layout, tuple(functions), checked)
