"""Loads object files into this process, with LLVM's linker alone."""

from functools import cache

from llvmlite import binding

from sundeck.engine.native.object_files import ObjectFile
from sundeck.engine.native.support import working_numba


@cache
def _linker() -> binding.ExecutionEngine:
    """It owns the memory of all loaded code, and so lasts as long as the process."""
    if binding.llvm_version_info < (16,):  # later versions do this themselves, and refuse the call
        binding.initialize()
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine(jit=True)
    return binding.create_mcjit_compiler(binding.parse_assembly(""), machine)


def load(file: ObjectFile) -> list[int] | None:
    """The addresses of the stages, or None if the code needs a symbol that this process lacks."""
    linker = _linker()
    if not _can_link(file) or any(name.startswith("NRT_") for name in file.needs):
        _start_numbas_runtime()
        if not _can_link(file):  # LLVM would end the process
            return None
    linker.add_object_file(binding.ObjectFileRef.from_data(file.code))
    linker.finalize_object()
    return [linker.get_function_address(name) for name in file.stages]


def _can_link(file: ObjectFile) -> bool:
    return all(map(binding.address_of_symbol, file.needs))


def _start_numbas_runtime() -> None:
    """Tells LLVM of numba's allocator and of its helper functions."""
    with working_numba():
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.registry import cpu_target

        with global_compiler_lock:
            cpu_target.target_context.refresh()
