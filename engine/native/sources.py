"""Finds all the code and constants that some equations depend on, in whatever file."""

import hashlib
import types
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from sundeck.engine.native.layout import Layout

Function = Callable[..., Any]
KNOWN_TO_NUMBA = {"math", "cmath", "operator", "random", "numpy", "numba", "scipy", "builtins"}


def plain_function(value: object) -> types.FunctionType | None:
    """The Python function behind a value, if it is one that must be compiled along with its caller."""
    value = getattr(value, "py_func", value)
    if isinstance(value, types.FunctionType) and (value.__module__ or "").split(".")[0] not in KNOWN_TO_NUMBA:
        return value
    return None


def own_module(value: object) -> bool:
    return isinstance(value, types.ModuleType) and value.__name__.split(".")[0] not in KNOWN_TO_NUMBA


def code_objects(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from code_objects(constant)


def names_in(function: Function) -> list[str]:
    return sorted({name for code in code_objects(function.__code__) for name in code.co_names})


def surroundings(function: Function) -> dict[str, Any]:
    """The globals and enclosed variables that a function names."""
    found = {name: function.__globals__[name] for name in names_in(function) if name in function.__globals__}
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    return found | {name: cell.cell_contents for name, cell in cells}


def layouts_in(layout: Layout) -> Iterator[Layout]:
    yield layout
    for spec in layout.fields.values():
        if spec.layout:
            yield from layouts_in(spec.layout)


def fingerprint(layout: Layout, functions: Iterable[Function], salt: str) -> str:
    """A hash that changes whenever the machine code would. Numba's own cache looks at one file only."""
    digest = hashlib.sha256((salt + repr(layout)).encode())
    methods = [(name, method) for inner in layouts_in(layout) for name, method in inner.methods.items()]
    seen: set[Function] = set()

    def add(value: object, names: list[str]) -> None:
        if function := plain_function(value):
            add_function(function)
        elif own_module(value):
            for name in names:
                if not own_module(member := getattr(value, name, None)):
                    add(member, names)
        elif isinstance(value, np.ndarray):
            digest.update(repr(value.shape).encode() + value.tobytes())
        elif isinstance(value, frozenset):
            digest.update(repr(sorted(map(repr, value))).encode())
        elif isinstance(value, int | float | str | tuple | type):
            digest.update(repr(value).encode())
        else:
            digest.update(str(getattr(value, "__name__", None)).encode())

    def add_function(function: Function) -> None:
        digest.update(function.__qualname__.encode())
        if function in seen:
            return
        seen.add(function)
        names = names_in(function)
        for code in code_objects(function.__code__):
            digest.update(code.co_code + repr((code.co_names, code.co_varnames)).encode())
            for constant in code.co_consts:
                add(constant, names)
        for value in (function.__defaults__, *surroundings(function).values()):
            add(value, names)
        for name, method in methods:
            if name in names:
                add_function(method)

    for function in functions:
        add_function(function)
    return digest.hexdigest()[:20]
