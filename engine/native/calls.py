"""How compiled stages call each other: each jumps straight to the next, so a pass needs no interpreter.

A stage takes the address of its table, and dt. The two words before a table hold the code and the table of the stage
that follows, or 0. Stages use numba's own convention, whose status carries an exception.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types

from sundeck.engine import chains
from sundeck.engine.contract.layout import LINK
from sundeck.engine.native.intrinsics import compiles
from sundeck.engine.native.views import WORD, word_at

ARGUMENTS = (types.int64, types.float64)


def _stage_type(context: Any) -> ir.FunctionType:
    return context.call_conv.get_function_type(types.int64, ARGUMENTS)


@compiles(chains.call, types.int64(types.int64, *ARGUMENTS))
def _call(context: Any, builder: ir.IRBuilder, code: ir.Value, *arguments: ir.Value) -> ir.Value:
    """Gives 0, or the table of the stage that raised an exception."""
    kind = _stage_type(context)
    culprit, exception = (cgutils.alloca_once(builder, pointer.pointee) for pointer in kind.args[:2])
    status = builder.call(builder.inttoptr(code, kind.as_pointer()), [culprit, exception, *arguments])
    return builder.select(cgutils.is_null(builder, status), WORD(0), builder.load(culprit))


def define_stage(context: Any, module: ir.Module, name: str, compiled: Any) -> None:
    """Add a stage that runs a compiled function, and then the next stage."""
    stage = ir.Function(module, _stage_type(context), name)
    stage.attributes.add("noinline")
    builder = ir.IRBuilder(stage.append_basic_block())
    culprit, exception, address, dt = stage.args
    table = builder.inttoptr(address, WORD.as_pointer())

    kinds, equations = compiled.signature, context.declare_function(module, compiled.fndesc)
    status, _ = context.call_conv.call_function(
        builder, equations, kinds.return_type, kinds.args, [table, dt][: len(kinds.args)]
    )
    with cgutils.if_unlikely(builder, status.is_error):
        builder.store(address, culprit)
        context.call_conv.return_status_propagate(builder, status)

    code, following = (word_at(builder, table, offset) for offset in range(-LINK, 0))
    with builder.if_then(cgutils.is_null(builder, code)):
        builder.ret(stage.return_value.type(0))
    builder.ret(builder.call(builder.inttoptr(code, stage.type), [culprit, exception, following, dt], tail="musttail"))
