"""Finds component classes by the type names that decks use."""

import importlib
import importlib.util
from functools import cache
from pathlib import Path
from typing import Any

from sundeck.engine.contract.component import Component
from sundeck.engine.contract.python_files import defined_in, load_python

LIBRARY = "sundeck.components"  # the package that holds the built-in ones, and the entry point group for others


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


def built_in(name: str) -> type[Component] | None:
    """The library's component of that name. Only its own file is imported."""
    module = _library_modules().get(name)
    return defined_in(importlib.import_module(module)).get(name) if module else None


def find_type(name: str) -> type[Component] | None:
    """A built-in component, or one that an installed package offers."""
    return built_in(name) or ((point := _plugins().get(name)) and point.load())


def component_types() -> dict[str, type[Component]]:
    """Every installed component, by type name."""
    return {name: cls for name in sorted({*_library_modules(), *_plugins()}) if (cls := find_type(name))}


def types_in_file(path: Path) -> dict[str, type[Component]]:
    """Run a user's Python file, and give the components that it defines."""
    return load_python(path).types
