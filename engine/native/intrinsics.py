"""Gives a plain Python function another body, in LLVM's instructions, for when compiled code calls it."""

from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin

Emit = Callable[..., ir.Value | None]


def compiles(function: Callable[..., Any], *signatures: Any) -> Callable[[Emit], Emit]:
    """The emitter gets the context, the builder and the arguments' values."""

    def register(emit: Emit) -> Emit:
        def lower(context: Any, builder: ir.IRBuilder, signature: Any, args: Sequence[ir.Value]) -> ir.Value:
            return emit(context, builder, *args) or context.get_dummy_value()

        infer_global(function)(type(function.__name__, (ConcreteTemplate,), {"cases": signatures}))
        for signature in signatures:
            lower_builtin(function, *signature.args)(lower)
        return emit

    return register
