"""Compiles the methods of one class into stages."""

import itertools
import types
from collections.abc import Sequence
from typing import Any

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from sundeck.engine import chains, lanes
from sundeck.engine.contract.code import Function, Translator, plain_function
from sundeck.engine.faults import InputError
from sundeck.engine.native import calls, linking, short_loops, vectors, views
from sundeck.engine.native.diagnosis import explain_failure
from sundeck.engine.native.equations import Equations
from sundeck.engine.native.object_files import ObjectFile, name_of

LOWERED = {chains.__name__: calls, lanes.__name__: vectors}  # modules of plain functions, and what compiles them
_builds = itertools.count()


class _Build(Translator):
    """Makes lazily compiled copies of plain functions. Unless they are `gathered` for an object file, they can run."""

    def __init__(self, equations: Equations, gathered: bool, allocating: bool) -> None:
        super().__init__()
        self.name = f"{name_of(equations)}_{next(_builds)}"  # which keeps the symbols of different builds apart
        self.stages = [f"{self.name}_{index}" for index in range(len(equations.functions))]
        self._equations = equations
        self._gathered = gathered
        self._jit = numba.njit(
            no_cpython_wrapper=True,
            no_cfunc_wrapper=True,
            _nrt=allocating,
            boundscheck=equations.users,
            error_model="numpy",
            forceinline=True,
            pipeline_class=short_loops.Gathering if gathered else short_loops.ShortLoops,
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

    def library(self) -> Any:
        """Numba's library of the stages and all that they call."""
        context, view = cpu_target.target_context, views.View(self._equations.layout, self.name, self.function)
        library = (linking.gatherer() if self._gathered else context.codegen()).create_library(self.name)
        module = library.create_ir_module(self.name)
        for name, function in zip(self.stages, self._equations.functions, strict=True):
            copy, kinds = self.function(function), (view, numba.float64)[: function.__code__.co_argcount]
            copy.compile(kinds)
            calls.define_stage(context, module, name, copy.overloads[kinds])
            library.add_linking_library(copy.overloads[kinds].library)
        library.add_ir_module(module)
        library.finalize()
        return library


@global_compiler_lock
def start() -> None:
    """Load the parts of numba that it would otherwise load for its first function."""
    cpu_target.target_context.refresh()


@global_compiler_lock
def object_file(equations: Equations) -> ObjectFile | None:
    """Machine code that any process can load, or None if it needs addresses or Python objects of this one."""
    build, library = _compile(equations, gathered=True)
    return linking.object_file(library, build.stages)


@global_compiler_lock
def for_this_process(equations: Equations) -> tuple[list[int], object]:
    """The addresses of stages that numba itself holds, and an object that must be kept for as long as they are used."""
    build, library = _compile(equations, gathered=False)
    return [library.get_pointer_to_function(name) for name in build.stages], (build, library)


def _compile(equations: Equations, gathered: bool) -> tuple[_Build, Any]:
    def attempt(allocating: bool) -> tuple[_Build, Any]:
        build = _Build(equations, gathered, allocating)
        return build, build.library()

    try:
        return attempt(allocating=False)
    except Exception:  # numba has many kinds. Equations that make arrays need reference counting, which is slower
        try:
            return attempt(allocating=True)
        except Exception as error:
            if equations.users:
                raise InputError(explain_failure(error, equations)) from error
            raise
