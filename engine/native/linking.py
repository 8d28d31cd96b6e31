"""Links compiled functions into one object file.

Numba optimises each function with all that it calls, and makes machine code of it, and does both again for each of its
callers. The libraries here only gather LLVM's instructions, so that this work is done once, for the whole.
"""

from functools import cache
from typing import Any

from llvmlite import binding
from numba.core import codegen

from sundeck.engine.native.object_files import ObjectFile

# Variables that numba fills in as it compiles: addresses, Python objects, and functions that call each other.
OF_THIS_PROCESS = ("numba.dynamic.globals", "_ZN08NumbaEnv", ".numba.unresolved")


class _Library(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_specific(self) -> None:
        pass

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _Codegen(codegen.JITCPUCodegen):
    _library_class = _Library

    def _add_module(self, module: Any) -> None:
        pass

    def set_env(self, env_name: str, env: Any) -> None:
        pass


@cache
def gatherer() -> Any:
    """Makes libraries that are for `object_file`, and cannot be run."""
    return _Codegen("sundeck")


def object_file(library: Any, stages: list[str]) -> ObjectFile | None:
    """The machine code of some stages in a finished library, or None if it could work only in this process."""
    module = library._final_module
    for symbol in (*module.functions, *module.global_variables):
        if not (symbol.is_declaration or symbol.name in stages or symbol.name.startswith("llvm.")):
            # LLVM drops an internal symbol once nothing uses it, but would take an unset variable for a constant.
            symbol.linkage = "linkonce_any" if symbol.name.startswith(OF_THIS_PROCESS) else "internal"
    if library.has_dynamic_globals:
        return None
    codegen.JITCodeLibrary._optimize_final_module(library)
    module = library._final_module
    symbols: list[binding.ValueRef] = [*module.functions, *module.global_variables]
    if any(symbol.name.startswith(OF_THIS_PROCESS) for symbol in symbols):
        return None
    needs = [symbol.name for symbol in symbols if symbol.is_declaration and not symbol.name.startswith("llvm.")]
    return ObjectFile(library.codegen._tm.emit_object(module), stages, needs)
