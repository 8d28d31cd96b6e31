"""Numba's compiler, set for loops over a few nodes, ports or tears.

Unrolled or vectorised by LLVM, such loops are slower to run and to compile.
"""

from typing import Any

from llvmlite import ir
from numba.core import compiler, compiler_machinery, lowering, typed_passes

from sundeck.engine.native import linking


class _Lower(lowering.Lower):
    def post_lower(self) -> None:
        super().post_lower()
        as_written = self.module.add_metadata([ir.MetaDataString(self.module, "llvm.loop.disable_nonforced")])
        for block in self.function.blocks:
            if isinstance(block.terminator, ir.Branch | ir.ConditionalBranch):  # LLVM heeds it on those that loop
                hints = ir.MDValue(self.module, [], str(len(self.module.metadata)))
                hints.operands = (hints, as_written)
                block.terminator.set_metadata("llvm.loop", hints)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "short_loop_lowering"
    lowering_class = _Lower


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Typing(typed_passes.NopythonTypeInference):
    """Lets a function return part of an array, which numba refuses unless it counts references.

    That is safe, since code that counts none can make no arrays. It spares compiling such code again with counting.
    """

    _name = "typing_with_array_views"

    def run_pass(self, state: Any) -> bool:
        context = state.targetctx
        state.targetctx = context.subtarget(enable_nrt=True)
        try:
            return super().run_pass(state)
        finally:
            state.targetctx = context


REPLACED = {typed_passes.NativeLowering: _Lowering, typed_passes.NopythonTypeInference: _Typing}


class ShortLoops(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [(REPLACED.get(step, step), about) for step, about in pipeline.passes]
        pipeline.finalize()
        return [pipeline]


class Gathering(ShortLoops):
    """Leaves optimising and machine code to `linking.object_file`."""

    def define_pipelines(self) -> list[Any]:
        self.state.library = linking.gatherer().create_library(self.state.func_id.func_qualname)
        return super().define_pipelines()
