"""Finds the functions and values that some equations use, in whatever file, and makes copies that use others."""

import dis
import re
import site
import sys
import sysconfig
import types
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

Function = Callable[..., Any]
KNOWN_TO_COMPILER = {"math", "cmath", "operator", "random", "numpy", "numba", "scipy", "builtins"}
NAME_SHIFTS = {dis.opmap["LOAD_GLOBAL"]: 1, dis.opmap["LOAD_NAME"]: 0}  # bits of flags below the index of the name
INSTALLED = (*sysconfig.get_paths().values(), *site.getsitepackages(), site.getusersitepackages())
LIBRARY_FOLDERS = frozenset({"site-packages", "dist-packages"})


def package_of(module_name: str | None) -> str:
    return (module_name or "").partition(".")[0]


def is_users(module_name: str | None) -> bool:
    """Whether a module is a user's own, and not part of Python, Sundeck or another installed package."""
    module = sys.modules.get(module_name or "")
    if module is None or module_name == "__main__":
        return package_of(module_name) != "sundeck"
    file = getattr(module, "__file__", None)
    if package_of(module_name) == "sundeck" or not file:
        return False
    path = Path(file)
    in_library = any(map(path.is_relative_to, INSTALLED)) or not LIBRARY_FOLDERS.isdisjoint(path.parts)
    return not (in_library or _has_metadata(file, str(module_name)))


def _has_metadata(file: str, module_name: str) -> bool:
    """Whether a module was installed by pip into some other folder, such as one on PYTHONPATH."""
    depth = module_name.count(".") + (Path(file).stem == "__init__")
    parents = Path(file).parents
    return depth < len(parents) and package_of(module_name) in _installed_in(parents[depth])


@lru_cache(maxsize=256)
def _installed_in(folder: Path) -> frozenset[str]:
    """The packages and modules that the lists of installed files in a folder name."""
    try:
        lists = [record.read_text(encoding="utf-8") for record in folder.glob("*.dist-info/RECORD")]
    except (OSError, ValueError):
        return frozenset()
    return frozenset(re.findall(r"(?m)^\w+", "\n".join(lists)))


def plain_function(value: object) -> types.FunctionType | None:
    """The Python function behind a value, if it is one that must be compiled along with its caller."""
    value = getattr(value, "py_func", value)
    if isinstance(value, types.FunctionType) and package_of(value.__module__) not in KNOWN_TO_COMPILER:
        return value
    return None


def own_module(value: object) -> bool:
    """Whether a value is a module whose functions must be compiled along with their caller."""
    return isinstance(value, types.ModuleType) and package_of(value.__name__) not in KNOWN_TO_COMPILER


def code_objects(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from code_objects(constant)


def names_in(function: Function) -> list[str]:
    """The names of all globals and attributes that a function mentions."""
    return sorted({name for code in code_objects(function.__code__) for name in code.co_names})


@lru_cache(maxsize=4096)
def _global_names(code: types.CodeType) -> tuple[str, ...]:
    """Reads the bytecode directly, since `dis.get_instructions` takes ten times as long."""
    names = set()
    for inner in code_objects(code):
        bytecode, extension = inner.co_code, 0
        for operation, low_byte in zip(bytecode[::2], bytecode[1::2], strict=True):
            argument = extension | low_byte
            extension = argument << 8 if operation == dis.EXTENDED_ARG else 0
            if operation in NAME_SHIFTS:
                names.add(inner.co_names[argument >> NAME_SHIFTS[operation]])
    return tuple(sorted(names))


def surroundings(function: Function) -> dict[str, Any]:
    """The globals and enclosed variables that a function reads."""
    space = function.__globals__
    found = {name: space[name] for name in _global_names(function.__code__) if name in space}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        if cell != types.CellType():  # an empty one has not been assigned yet
            found[name] = cell.cell_contents
    return found


def members_named(module: types.ModuleType, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(module, name) for name in names if hasattr(module, name)}


class Translator:
    """Copies functions, so that the functions which a copy calls are such copies too. The originals are not changed.

    A subclass says what a copy is wrapped in, and what stands in for the other values that it reads.
    """

    def __init__(self) -> None:
        self._copies: dict[Function, Any] = {}
        self._modules: dict[tuple[object, ...], types.ModuleType] = {}

    @property
    def originals(self) -> list[Function]:
        """The functions that have been copied."""
        return list(self._copies)

    def space(self, function: Function) -> dict[str, Any]:
        """The globals that a copy starts with."""
        return dict(function.__globals__)

    def code(self, function: Function) -> types.CodeType:
        return function.__code__

    def wrap(self, copy: types.FunctionType) -> Any:
        return copy

    def value(self, value: Any, names: Sequence[str]) -> Any:
        """What a copy sees in place of a value. `names` are the attributes that it may ask a module for."""
        if function := plain_function(value):
            return self.function(function)
        return self._module(value, names) if own_module(value) else value

    def function(self, function: Function) -> Any:
        if function not in self._copies:
            space, cells = self.space(function), {name: types.CellType() for name in function.__code__.co_freevars}
            defaults = function.__defaults__ and tuple(self.value(one, ()) for one in function.__defaults__)
            copy = types.FunctionType(self.code(function), space, None, defaults, tuple(cells.values()))
            copy.__kwdefaults__ = function.__kwdefaults__
            self._copies[function] = self.wrap(copy)
            for name, value in surroundings(function).items():
                space[name] = self.value(value, names_in(function))
                if name in cells:
                    cells[name].cell_contents = space[name]
        return self._copies[function]

    def _module(self, module: types.ModuleType, names: Sequence[str]) -> types.ModuleType:
        key = (module, *names)
        if key not in self._modules:
            copy = self._modules[key] = types.ModuleType(f"{module.__name__}_{id(self):x}_{len(self._modules)}")
            vars(copy).update({name: self.value(one, names) for name, one in members_named(module, names).items()})
        return self._modules[key]
