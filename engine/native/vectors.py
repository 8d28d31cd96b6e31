"""Teaches numba the functions of `lanes`, as LLVM's vector instructions."""

import operator
from collections.abc import Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import models, register_model

from sundeck.engine import lanes
from sundeck.engine.lanes import WIDTH
from sundeck.engine.native.intrinsics import Emit, compiles

INDEX = ir.IntType(32)
VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


class LanesType(types.Type):
    pass


LANES = LanesType("Lanes")
ROW = types.float64[::1]


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: types.Type) -> None:
        super().__init__(manager, kind, VECTOR)


def _pick(builder: ir.IRBuilder, first: ir.Value, second: ir.Value, places: Sequence[int]) -> ir.Value:
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(INDEX, len(places)), list(places)))


def _repeat(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    if isinstance(value.type, ir.VectorType):
        return value
    one = builder.insert_element(ir.Constant(ir.VectorType(value.type, WIDTH), ir.Undefined), value, INDEX(0))
    return _pick(builder, one, one, [0] * WIDTH)


def _place(context: Any, builder: ir.IRBuilder, array: ir.Value, at: ir.Value, needed: int) -> tuple[Any, Any]:
    """The address of the lanes, and how many numbers the array has from there."""
    parts = context.make_array(ROW)(context, builder, array)
    left = builder.sub(builder.extract_value(parts.shape, 0), at)
    if context.enable_boundscheck:
        outside = builder.or_(builder.icmp_signed("<", at, at.type(0)), builder.icmp_signed("<", left, at.type(needed)))
        with cgutils.if_unlikely(builder, outside):
            context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))
    return builder.bitcast(builder.gep(parts.data, [at], inbounds=True), VECTOR.as_pointer()), left


@compiles(lanes.load, LANES(ROW, types.int64))
def _load(context: Any, builder: ir.IRBuilder, array: ir.Value, at: ir.Value) -> ir.Value:
    return builder.load(_place(context, builder, array, at, WIDTH)[0], align=8)


@compiles(lanes.load_last, LANES(ROW, types.int64))
def _load_last(context: Any, builder: ir.IRBuilder, array: ir.Value, at: ir.Value) -> ir.Value:
    place, left = _place(context, builder, array, at, 0)
    exists = builder.icmp_signed(
        "<", ir.Constant(ir.VectorType(at.type, WIDTH), list(range(WIDTH))), _repeat(builder, left)
    )
    arguments = [place, INDEX(8), exists, VECTOR(None)]
    kind = ir.FunctionType(VECTOR, [argument.type for argument in arguments])
    name = f"llvm.masked.load.v{WIDTH}f64.p0v{WIDTH}f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


@compiles(lanes.store, types.none(ROW, types.int64, LANES))
def _store(context: Any, builder: ir.IRBuilder, array: ir.Value, at: ir.Value, value: ir.Value) -> None:
    builder.store(value, _place(context, builder, array, at, WIDTH)[0], align=8)


@compiles(lanes.filled, LANES(types.float64))
def _filled(context: Any, builder: ir.IRBuilder, number: ir.Value) -> ir.Value:
    return _repeat(builder, number)


@compiles(lanes.preceding, LANES(LANES, LANES))
def _preceding(context: Any, builder: ir.IRBuilder, before: ir.Value, value: ir.Value) -> ir.Value:
    return _pick(builder, before, value, range(WIDTH - 1, 2 * WIDTH - 1))


@compiles(lanes.following, LANES(LANES, LANES))
def _following(context: Any, builder: ir.IRBuilder, value: ir.Value, after: ir.Value) -> ir.Value:
    return _pick(builder, value, after, range(1, WIDTH + 1))


@compiles(lanes.if_above, LANES(LANES, LANES, LANES, LANES))
def _if_above(context: Any, builder: ir.IRBuilder, a: ir.Value, b: ir.Value, *either: ir.Value) -> ir.Value:
    return builder.select(builder.fcmp_ordered(">", a, b), *either)


@compiles(lanes.any_above, types.boolean(LANES, LANES))
def _any_above(context: Any, builder: ir.IRBuilder, a: ir.Value, b: ir.Value) -> ir.Value:
    return cgutils.is_not_null(builder, builder.bitcast(builder.fcmp_ordered(">", a, b), ir.IntType(WIDTH)))


@compiles(lanes.total, LANES(LANES))
def _total(context: Any, builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
    while (half := value.type.count // 2) > 2:
        value = builder.fadd(*(_pick(builder, value, value, range(start, start + half)) for start in (0, half)))
    for distance in (1, 2):
        value = builder.fadd(value, _pick(builder, value, value, [lane ^ distance for lane in range(4)]))
    return _pick(builder, value, value, [lane % 4 for lane in range(WIDTH)])


def _arithmetic(instruction: str) -> Emit:
    return lambda _, builder, a, b: getattr(builder, instruction)(_repeat(builder, a), _repeat(builder, b))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _function in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _mixes = (LANES(LANES, LANES), LANES(LANES, types.float64), LANES(types.float64, LANES))
        compiles(_function, *_mixes)(_arithmetic(_instruction))
