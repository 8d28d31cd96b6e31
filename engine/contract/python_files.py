"""Runs a user's Python files, and the modules beside them that they import, from their frozen text."""

import ast
import builtins
import hashlib
import importlib.util
import linecache
import sys
import traceback
import types
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sundeck.engine.contract.component import Component, type_name
from sundeck.engine.contract.model import source_digest
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.file_store import FileStore
from sundeck.reading.frozen import FrozenFile


@dataclass(frozen=True)
class PythonFile:
    """`files` are the file itself and the modules beside it that it needs.

    `digest` covers the code of its components and the values which that code reads, as they were once it had run.
    """

    module: types.ModuleType
    files: tuple[FrozenFile, ...]
    types: dict[str, type[Component]]
    digest: str


def load_python(path: Path, store: FileStore | None = None) -> PythonFile:
    """Run a file, unless the store's `modules` have it with the same content. Its errors become faults."""
    store = store or FileStore()
    files = tuple(_needed(store[path], store, {}).values())
    for file in files:
        # The stages are read from this very text, however the file is encoded and whatever becomes of it.
        source = file.text()
        linecache.cache[str(file.path)] = (len(source), None, source.splitlines(keepends=True), str(file.path))
    if files not in store.modules:
        module = _Importer(files).run(files[0])
        classes = defined_in(module)
        store.modules[files] = PythonFile(module, files, classes, source_digest(classes.values()))
    return store.modules[files]


def defined_in(module: types.ModuleType) -> dict[str, type[Component]]:
    return {
        type_name(member): member
        for member in vars(module).values()
        if isinstance(member, type) and issubclass(member, Component) and member.__module__ == module.__name__
    }


def code_fault(error: Exception, file: str, key: str = "") -> Fault:
    """An exception from a component's plain Python, placed at the last line of `file` that it passed through."""
    lines = [frame.lineno or 0 for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return Fault(f"{type(error).__name__}: {error}", file, lines[-1] if lines else 0, key)


def _needed(file: FrozenFile, store: FileStore, found: dict[Path, FrozenFile]) -> dict[Path, FrozenFile]:
    found[file.path] = file
    for name in _imported_names(file):
        beside = store[file.path.with_name(f"{name}.py")]
        if beside.path not in found and beside.exists and not _names_another_module(name, beside.path):
            _needed(beside, store, found)
    return found


def _imported_names(file: FrozenFile) -> Iterator[str]:
    source = file.text()
    try:
        tree = ast.parse(source)
    except SyntaxError as error:
        raise InputError(Fault(f"not valid Python: {error.msg}", str(file.path), error.lineno or 0)) from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if "." not in alias.name)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level and "." not in node.module:
            yield node.module


def _names_another_module(name: str, path: Path) -> bool:
    """A file that happens to be called `signal.py` does not hide Python's module of that name."""
    spec = getattr(sys.modules[name], "__spec__", None) if name in sys.modules else importlib.util.find_spec(name)
    return spec is not None and spec.origin is not None and Path(spec.origin).resolve() != path.resolve()


class _Importer:
    """Imports some files under names of their own, so that an edited file is run anew."""

    def __init__(self, files: tuple[FrozenFile, ...]) -> None:
        self.beside = {file.path.stem: file for file in files}
        self.modules: dict[Path, types.ModuleType] = {}

    def __call__(self, name: str, *arguments: Any, **options: Any) -> types.ModuleType:
        # A module that the user's script has imported stays that one, since the script may have set values in it.
        if name in self.beside and name not in sys.modules and not _names_another_module(name, self.beside[name].path):
            return self.run(self.beside[name])
        return builtins.__import__(name, *arguments, **options)

    def run(self, file: FrozenFile) -> types.ModuleType:
        if file.path not in self.modules:
            name = (
                "sundeck_user_" + hashlib.sha256(f"{file.path}{file.digest}".encode(errors="replace")).hexdigest()[:16]
            )
            module = sys.modules[name] = self.modules[file.path] = types.ModuleType(name)
            module.__file__ = str(file.path)
            if len(self.beside) > 1:
                vars(module)["__builtins__"] = vars(builtins) | {"__import__": self}
            try:
                exec(compile(file.text(), file.path, "exec"), vars(module))
            except InputError:
                raise
            except Exception as error:
                raise InputError(code_fault(error, str(file.path))) from error
        return self.modules[file.path]
