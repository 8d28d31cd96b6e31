"""Turns the status of a stage that failed into its Python exception."""

from typing import Any

import numba
from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic


@intrinsic
def _fail(typing: Any, status: types.Type, exception: types.Type) -> Any:
    def emit(context: Any, builder: ir.IRBuilder, signature: Any, args: list[ir.Value]) -> ir.Value:
        code = builder.trunc(args[0], builder.function.return_value.type)
        described = builder.inttoptr(args[1], builder.function.args[1].type.pointee)
        with builder.if_then(builder.icmp_signed("!=", code, code.type(0))):
            convention = context.call_conv
            convention.return_status_propagate(builder, convention._get_return_status(builder, code, described))
        return context.get_dummy_value()

    return types.none(types.int64, types.int64), emit


@numba.njit("none(int64, int64)", no_cfunc_wrapper=True)
def raise_exception(status: int, exception: int) -> None:
    """Fails as the stage did, so that numba's own wrapper reads the record at the address `exception`."""
    _fail(status, exception)
