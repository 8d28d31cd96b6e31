"""A hash of some code and of every value that it reads, at any depth."""

import enum
import hashlib
import secrets
import sys
import types
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np

from sundeck.engine.contract.code import (
    KNOWN_TO_COMPILER,
    Function,
    code_objects,
    is_users,
    members_named,
    names_in,
    package_of,
    surroundings,
)
from sundeck.engine.contract.layout import Layout, layouts_in

EXACT_IN_REPR = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice)
WRAPPED_CODE = (
    "py_func",
    "_pyfunc",
    "_dispatcher",
    "__wrapped__",
    "__func__",
    "fget",
)  # numba's wrappers, and Python's


class Fingerprint:
    """Values are added one after another. Those whose content cannot be told are listed in `unknown`.

    Code is followed into every module but Python's and those that the compiler itself knows; or with
    `users_only`, only into the user's own. Other code counts by its name.
    """

    def __init__(self, *, users_only: bool = False) -> None:
        self.unknown: list[object] = []
        self._users_only = users_only
        self._hash = hashlib.sha256()
        self._methods: list[tuple[str, Function]] = []
        self._seen: dict[object, tuple[int, object]] = {}

    def hexdigest(self) -> str:
        return self._hash.hexdigest()[:32]

    def add_stages(self, layout: Layout, functions: Iterable[Function]) -> None:
        """Add functions that take an object of this layout, and those of its methods that they may call."""
        self._methods = [pair for inner in layouts_in(layout) for pair in inner.methods.items()]
        self._write(layout)
        self.add(tuple(functions))

    def add(self, value: Any, names: Sequence[str] = ()) -> None:
        """`names` are the attributes that may be read from a module."""
        kind = type(value)
        self._write(kind.__qualname__)
        if kind in EXACT_IN_REPR or isinstance(value, np.dtype | PurePath):
            self._write(value)
        elif kind is np.ndarray or isinstance(value, np.generic):
            self._add_array(np.asarray(value))
        elif isinstance(value, tuple):
            self._write(getattr(value, "_fields", None))
            self._add_all(value, names)
        elif isinstance(value, set | frozenset):
            self._add_all(sorted(value, key=repr), names)
        elif isinstance(value, enum.Enum):
            self.add((value.name, value.value))
        elif self._is_new(value, names):
            self._add_object(value, names)

    def _write(self, value: object) -> None:
        self._hash.update(f"{value!r}\0".encode(errors="backslashreplace"))

    def _is_new(self, value: object, names: Sequence[str]) -> bool:
        """An object that has been added before, or that holds itself, counts by the number of its first mention."""
        key = (id(value), *names) if isinstance(value, types.ModuleType) else id(value)
        if key in self._seen:
            self._write(self._seen[key][0])
            return False
        self._seen[key] = (len(self._seen), value)  # kept alive, so that no other object gets its id
        return True

    def _follows(self, module_name: str | None) -> bool:
        package = package_of(module_name)
        if package in KNOWN_TO_COMPILER:
            return False
        return is_users(module_name) or not (self._users_only or package in sys.stdlib_module_names)

    def _add_all(self, values: Sequence[Any], names: Sequence[str]) -> None:
        self._write(len(values))
        for value in values:
            self.add(value, names)

    def _add_array(self, array: np.ndarray) -> None:
        self._write((array.dtype, array.shape))
        if array.dtype.hasobject:
            self._add_all(array.ravel().tolist(), ())
        else:
            self._hash.update(array.tobytes())

    def _add_object(self, value: Any, names: Sequence[str]) -> None:
        if type(value) in (list, dict):
            self._add_all(list(value.items() if isinstance(value, dict) else value), names)
        elif isinstance(value, types.FunctionType):
            self._add_function(value)
        elif isinstance(value, types.ModuleType):
            self._add_module(value, names)
        elif isinstance(value, type):
            self._add_class(value)
        elif isinstance(value, types.BuiltinFunctionType | np.ufunc):
            self._write((getattr(value, "__module__", None), value.__name__))
        elif wrapped := next((one for name in WRAPPED_CODE if callable(one := getattr(value, name, None))), None):
            self.add((wrapped, getattr(value, "types", None), str(getattr(value, "_sig", ""))))
        elif type(value).__module__.startswith("numba.core.types"):
            self._write(value)
        else:
            self.unknown.append(value)
            self._add_visible(value, names)

    def _add_visible(self, value: Any, names: Sequence[str]) -> None:
        """As much of an unknown object as can be seen, such as the numbers of a DataFrame."""
        if isinstance(value, int | float | str):
            self._write(value)
        elif isinstance(value, Mapping | list):
            self._add_all(list(value.items() if isinstance(value, Mapping) else value), names)
        elif hasattr(type(value), "__array__"):
            self._add_array(np.asarray(value))
        elif isinstance(value, types.SimpleNamespace) or is_users(type(value).__module__):
            self.add((type(value), dict(getattr(value, "__dict__", {}))), names)

    def _add_function(self, function: types.FunctionType) -> None:
        self._write(function.__qualname__)
        if not self._follows(function.__module__):
            self._write(function.__module__)
            return
        names = names_in(function)
        for code in code_objects(function.__code__):
            self._write((code.co_code, code.co_names, code.co_varnames, code.co_freevars, code.co_argcount))
            self._add_all([one for one in code.co_consts if not isinstance(one, types.CodeType)], ())
        self.add((function.__defaults__, function.__kwdefaults__, surroundings(function)), names)
        self._add_all([pair for pair in self._methods if pair[0] in names], ())

    def _add_module(self, module: types.ModuleType, names: Sequence[str]) -> None:
        if self._follows(module.__name__):
            self.add(members_named(module, names), names)
            return
        self._write(module.__name__)
        if not self._users_only:  # its constants are compiled in, and may differ between its versions
            constants = {name: vars(module).get(name) for name in names}
            self.add({k: v for k, v in constants.items() if isinstance(v, int | float | types.ModuleType)}, names)

    def _add_class(self, cls: type) -> None:
        self._write(cls.__qualname__)
        if issubclass(cls, enum.Enum):
            self._add_all(list(cls.__members__.items()), ())
        elif issubclass(cls, tuple):
            self.add((getattr(cls, "_fields", None), getattr(cls, "_field_defaults", None)))
        elif self._follows(cls.__module__) and not issubclass(cls, BaseException):
            own = {name: one for name, one in vars(cls).items() if not name.startswith("__") or name == "__init__"}
            self.add((cls.__bases__, own))


def code_key(layout: Layout, functions: Iterable[Function]) -> tuple[str, bool]:
    """A key that changes whenever the machine code of some functions would, and whether it holds in other processes.

    It does not if they read a value of unknown type. A callable one, such as a pointer to a C function, then counts by
    its identity. Any other may have changed unseen, so the key is new each time.
    """
    found = Fingerprint()
    found.add_stages(layout, functions)
    marks = [f"{id(value):x}" if callable(value) else secrets.token_hex(8) for value in found.unknown]
    return "-".join([found.hexdigest(), *marks]), not marks
