"""Finds component classes by the type names that decks use."""

import hashlib
import importlib
import importlib.util
import linecache
import re
import sys
import traceback
import types
from functools import cache
from pathlib import Path
from typing import Any

from sundeck.engine.contract.component import Component
from sundeck.engine.faults import Fault, InputError
from sundeck.reading import read_text

LIBRARY = "sundeck.components"  # the package that holds the built-in ones, and the entry point group for others


def type_name(cls: type) -> str:
    """FlatPlate is flat_plate, and PVArray is pv_array."""
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", cls.__name__).lower()


def _defined_in(module: types.ModuleType) -> dict[str, type[Component]]:
    return {
        type_name(member): member
        for member in vars(module).values()
        if isinstance(member, type) and issubclass(member, Component) and member.__module__ == module.__name__
    }


@cache
def _library_modules() -> dict[str, str]:
    spec = importlib.util.find_spec(LIBRARY)
    assert spec and spec.origin
    files = sorted(Path(spec.origin).parent.glob("[a-z]*/[a-z]*.py"))
    return {file.stem: f"{LIBRARY}.{file.parent.name}.{file.stem}" for file in files}


@cache
def _plugins() -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=LIBRARY)}


@cache
def built_in(name: str) -> type[Component] | None:
    """The library's component of that name. Only its own file is imported."""
    module = _library_modules().get(name)
    return _defined_in(importlib.import_module(module)).get(name) if module else None


def find_type(name: str) -> type[Component] | None:
    """A built-in component, or one that an installed package offers."""
    return built_in(name) or (_plugins()[name].load() if name in _plugins() else None)


def component_types() -> dict[str, type[Component]]:
    """Every installed component, by type name."""
    return {name: cls for name in sorted({*_library_modules(), *_plugins()}) if (cls := find_type(name))}


def types_in_file(path: Path) -> dict[str, type[Component]]:
    """Run a user's Python file, and give the components that it defines."""
    return _run_source(str(path), read_text(path))


@cache
def _run_source(file: str, source: str) -> dict[str, type[Component]]:
    name = "sundeck_user_" + hashlib.sha256((file + source).encode()).hexdigest()[:16]
    return _defined_in(run_module(name, file, source))


def run_module(name: str, file: str, source: str) -> types.ModuleType:
    """Run the text of a user's Python file. Its errors become faults, at their lines."""
    module = types.ModuleType(name)
    module.__file__ = file
    sys.modules[module.__name__] = module
    # The stages are read from this very text, however the file is encoded and whatever becomes of it.
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    try:
        exec(compile(source, file, "exec"), vars(module))
    except SyntaxError as error:
        raise InputError(Fault(f"not valid Python: {error.msg}", file, error.lineno or 0)) from None
    except Exception as error:
        raise InputError(code_fault(error, file)) from error
    return module


def code_fault(error: Exception, file: str, key: str = "") -> Fault:
    """An exception from a component's plain Python, placed at the last line of `file` that it passed through."""
    lines = [frame.lineno or 0 for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return Fault(f"{type(error).__name__}: {error}", file, lines[-1] if lines else 0, key)
