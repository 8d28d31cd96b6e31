"""Teaches numba to read and write an object through its `Layout`."""

import operator
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    overload,
    overload_method,
    register_model,
)
from numba.np.arrayobj import populate_array

from sundeck.engine.contract.layout import Field, Kind, Layout

WORD = ir.IntType(64)
DOUBLE = ir.DoubleType()
SCALARS = {Kind.NUMBER: types.float64, Kind.COUNT: types.int64, Kind.FLAG: types.boolean}

# Gives the compiled form of a plain method.
Compile = Callable[[Callable[..., Any]], Any]


class View(types.Type):
    """An object, held as the address of its table. `build` keeps the symbols of different builds apart."""

    def __init__(self, layout: Layout, build: str, compile_method: Compile) -> None:
        self.layout = layout
        self.build = build
        self.compile_method = compile_method
        super().__init__(f"{layout.name}_{build}_{id(layout):x}_{id(compile_method):x}")
        for name in layout.methods:
            _offer_method(name)

    def member_type(self, spec: Field) -> types.Type:
        match spec.kind:
            case Kind.CHOICE:
                return Word(spec.options)
            case Kind.RECORD:
                return numba.from_dtype(spec.dtype)
            case Kind.ARRAY:
                return types.Array(numba.from_dtype(spec.dtype), spec.ndim, "C")
            case Kind.GROUP:
                return View(spec.inner, self.build, self.compile_method)
            case Kind.LIST:
                return ViewList(View(spec.inner, self.build, self.compile_method))
        return SCALARS.get(spec.kind, types.float64)


class ViewList(types.SimpleIterableType):
    """A component's parts, held as the address of the two words that give their table and their number."""

    def __init__(self, item: View) -> None:
        self.item = item
        super().__init__(f"Parts[{item}]", ViewIterator(item))


class ViewIterator(types.SimpleIteratorType):
    def __init__(self, item: View) -> None:
        super().__init__(f"iter[{item}]", item)


class Word(types.Type):
    """A `Choice`, held as the number of its option."""

    def __init__(self, options: tuple[str, ...]) -> None:
        self.options = options
        super().__init__(f"Choice{options}")


@register_model(View)
@register_model(ViewList)
class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: types.Type) -> None:
        super().__init__(manager, kind, WORD.as_pointer())


@register_model(Word)
class _WordModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: types.Type) -> None:
        super().__init__(manager, kind, DOUBLE)


@register_model(ViewIterator)
class _IteratorModel(models.StructModel):
    def __init__(self, manager: Any, kind: ViewIterator) -> None:
        members = [("parts", ViewList(kind.yield_type)), ("index", types.EphemeralPointer(types.int64))]
        super().__init__(manager, kind, members)


def word_at(builder: ir.IRBuilder, table: ir.Value, offset: int) -> ir.Value:
    word = builder.load(builder.gep(table, [WORD(offset)]))
    # Tables never change during a run; saying so lets LLVM keep addresses in registers across stores.
    word.set_metadata("invariant.load", builder.module.add_metadata([]))
    return word


def _place(builder: ir.IRBuilder, table: ir.Value, offset: int) -> ir.Value:
    return builder.inttoptr(word_at(builder, table, offset), DOUBLE.as_pointer())


def _number(builder: ir.IRBuilder, table: ir.Value, layout: Layout, name: str) -> ir.Value:
    offset = layout.offsets[name]
    if layout.fields[name].fixed:
        return builder.bitcast(word_at(builder, table, offset), DOUBLE)
    return builder.load(_place(builder, table, offset))


def _item(builder: ir.IRBuilder, item: View, parts: ir.Value, index: ir.Value) -> ir.Value:
    first = builder.inttoptr(word_at(builder, parts, 0), WORD.as_pointer())
    return builder.gep(first, [builder.mul(index, WORD(item.layout.words))])


def _array(context: Any, builder: ir.IRBuilder, kind: types.Array, table: ir.Value, offset: int) -> ir.Value:
    array = context.make_array(kind)(context, builder)
    size = WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    shape = [word_at(builder, table, offset + 1 + axis) for axis in range(kind.ndim)]
    strides = [size]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    data = builder.inttoptr(word_at(builder, table, offset), array.data.type)
    populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


@infer_getattr
class _Members(AttributeTemplate):
    key = View

    def generic_resolve(self, view: View, name: str) -> types.Type | None:
        spec = view.layout.fields.get(name)
        return view.member_type(spec) if spec else None


@lower_getattr_generic(View)
def _get(context: Any, builder: ir.IRBuilder, view: View, table: ir.Value, name: str) -> ir.Value:
    spec, offsets = view.layout.fields[name], view.layout.offsets
    match spec.kind:
        case Kind.GROUP | Kind.LIST:
            return builder.gep(table, [WORD(offsets[name])])
        case Kind.ARRAY:
            return _array(context, builder, view.member_type(spec), table, offsets[name])
        case Kind.RECORD:
            return builder.inttoptr(
                word_at(builder, table, offsets[name]), context.get_value_type(view.member_type(spec))
            )
        case Kind.CAPACITY_RATE:
            return builder.fmul(*(_number(builder, table, view.layout, part) for part in ("flow", "cp")))
    value = _number(builder, table, view.layout, name)
    return context.cast(builder, value, types.float64, SCALARS[spec.kind]) if spec.kind in SCALARS else value


@lower_setattr_generic(View)
def _set(context: Any, builder: ir.IRBuilder, signature: Any, args: list[ir.Value], name: str) -> None:
    view, given = signature.args
    if view.layout.fields[name].fixed:
        raise numba.TypingError(f'"{name}" is fixed for the whole run, so no method may set it')
    value = context.cast(builder, args[1], given, types.float64)
    builder.store(value, _place(builder, args[0], view.layout.offsets[name]))


@intrinsic
def _length(typing: Any, parts: ViewList) -> Any:
    return types.int64(parts), lambda context, builder, signature, args: word_at(builder, args[0], 1)


@intrinsic
def _at(typing: Any, parts: ViewList, index: types.Type) -> Any:
    return parts.item(parts, types.int64), lambda context, builder, signature, args: _item(builder, parts.item, *args)


@overload(len, strict=False)
def _parts_length(parts: Any) -> Any:
    return (lambda parts: _length(parts)) if isinstance(parts, ViewList) else None


@overload(operator.getitem)
def _parts_item(parts: Any, index: Any) -> Any:
    def item(parts: Any, index: Any) -> Any:
        if not -_length(parts) <= index < _length(parts):
            raise IndexError("there is no part with that index")
        return _at(parts, index if index >= 0 else index + _length(parts))

    return item if isinstance(parts, ViewList) else None


@lower_builtin("getiter", ViewList)
def _iterate(context: Any, builder: ir.IRBuilder, signature: Any, args: list[ir.Value]) -> ir.Value:
    iterator = context.make_helper(builder, signature.return_type)
    iterator.parts = args[0]
    iterator.index = cgutils.alloca_once_value(builder, WORD(0))
    return iterator._getvalue()


@lower_builtin("iternext", ViewIterator)
@imputils.iternext_impl(imputils.RefType.UNTRACKED)
def _next(context: Any, builder: ir.IRBuilder, signature: Any, args: list[ir.Value], result: Any) -> None:
    iterator = context.make_helper(builder, signature.args[0], value=args[0])
    index = builder.load(iterator.index)
    result.set_valid(builder.icmp_signed("<", index, word_at(builder, iterator.parts, 1)))
    result.yield_(_item(builder, signature.args[0].yield_type, iterator.parts, index))
    builder.store(builder.add(index, WORD(1)), iterator.index)


def _comparison(test: str) -> Any:
    @intrinsic(prefer_literal=True)
    def compare(typing: Any, word: Word, option: types.StringLiteral) -> Any:
        if option.literal_value not in word.options:
            raise numba.TypingError(f'"{option.literal_value}" is not one of {", ".join(word.options)}')
        number = DOUBLE(word.options.index(option.literal_value))
        return types.boolean(word, option), lambda _, builder, __, args: builder.fcmp_ordered(test, args[0], number)

    def select(word: Any, option: Any) -> Any:
        if isinstance(word, Word) and isinstance(option, types.StringLiteral):
            return lambda word, option: compare(word, option)
        return None

    return select


overload(operator.eq, prefer_literal=True, strict=False)(_comparison("=="))
overload(operator.ne, prefer_literal=True, strict=False)(_comparison("!="))
_offered: set[str] = set()


def _offer_method(name: str) -> None:
    if name in _offered:
        return
    _offered.add(name)

    @overload_method(View, name, strict=False)
    def select(self: Any, *args: Any) -> Any:
        if name not in self.layout.methods:
            return None
        method = self.compile_method(self.layout.methods[name])
        return lambda self, *args: method(self, *args)
