"""How compiled code finds an object's members: through a table of addresses, one 64-bit word after another.

An input's word points straight at the output that feeds it, so nothing is copied between components.
A number that is fixed for the run stands in the table itself.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from enum import Enum
from typing import Any

import numpy as np

from sundeck.engine.contract import parameters, variables
from sundeck.engine.contract.component import Component, Part

WORD_BYTES = 8
LINK = 2  # words before a table, which lead to the next stage


class Kind(Enum):
    NUMBER = "number"  # one word: the address of a float64; so are the next three
    COUNT = "count"
    FLAG = "flag"
    CHOICE = "choice"
    RECORD = "record"  # one word: the address of a NumPy record
    ARRAY = "array"  # the address, then the length of each dimension
    GROUP = "group"  # another layout, in place
    LIST = "list"  # the address of the first of several layouts, then their number
    CAPACITY_RATE = "capacity rate"  # no word: flow times cp


@dataclass(frozen=True)
class Field:
    kind: Kind
    options: tuple[str, ...] = ()
    dtype: np.dtype[Any] = field(default_factory=lambda: np.dtype(np.float64))
    ndim: int = 1
    layout: "Layout | None" = None
    fixed: bool = False

    @property
    def inner(self) -> "Layout":
        assert self.layout is not None
        return self.layout

    @property
    def words(self) -> int:
        if self.kind is Kind.GROUP:
            return self.inner.words
        return {Kind.ARRAY: 1 + self.ndim, Kind.LIST: 2, Kind.CAPACITY_RATE: 0}.get(self.kind, 1)


class Layout:
    def __init__(
        self, name: str, fields: Mapping[str, Field], methods: Mapping[str, Callable[..., Any]] | None = None
    ) -> None:
        self.name = name
        self.fields = dict(fields)
        self.methods = dict(methods or {})
        self.offsets: dict[str, int] = {}
        self.words = 0
        for member, spec in self.fields.items():
            self.offsets[member] = self.words
            self.words += spec.words

    def __repr__(self) -> str:
        return f"Layout({self.name}, {self.fields})"


NUMBER = Field(Kind.NUMBER)
FIXED = Field(Kind.NUMBER, fixed=True)
COUNT = Field(Kind.COUNT, fixed=True)
FLAG = Field(Kind.FLAG, fixed=True)
ARRAY = Field(Kind.ARRAY)
LEVELS = ("value", "end", "mean", "rate")
STATE = Layout("State", dict.fromkeys(LEVELS, NUMBER))
STATE_ARRAY = Layout("StateArray", dict.fromkeys(LEVELS, ARRAY))
SWITCH = Layout("Switch", dict.fromkeys(("duty", "reading", "on", "off", "flips"), NUMBER))
STREAM = Layout(
    "Passage",
    dict.fromkeys(("flow", "t_in", "t_out"), NUMBER)
    | {"cp": FIXED, "density": FIXED, "connected": FLAG, "closed": FLAG, "capacity_rate": Field(Kind.CAPACITY_RATE)},
)
FORMULA = Layout("Formula", {"operation": COUNT, "result": NUMBER, "a": NUMBER, "b": NUMBER})
GROUPS = {
    variables.State: STATE,
    variables.StateArray: STATE_ARRAY,
    variables.Switch: SWITCH,
    variables.Passage: STREAM,
}


def _field(declaration: parameters.Declaration[Any]) -> Field | None:
    for kind, group in GROUPS.items():
        if isinstance(declaration, kind):
            return Field(Kind.GROUP, layout=group)
    match declaration:
        case parameters.Text() | parameters.File() | variables.ValidRange():
            return None
        case parameters.Count():
            return COUNT
        case parameters.Flag():
            return FLAG
        case parameters.Parameter():
            return FIXED
        case parameters.Choice():
            return Field(Kind.CHOICE, options=declaration.options, fixed=True)
        case parameters.Table() | variables.InternalArray():
            return Field(Kind.ARRAY, ndim=declaration.ndim)
        case parameters.Link():
            return Field(Kind.GROUP, layout=layout_of(declaration.kind))
        case parameters.Parts():
            return Field(Kind.LIST, layout=layout_of(declaration.kind))
    return NUMBER


def layout_of(cls: type[Part]) -> Layout:
    """The layout that a class's declarations make."""
    members = {name: spec for name, declaration in cls.declarations.items() if (spec := _field(declaration))}
    methods = {
        name: method
        for name, method in inspect.getmembers(cls, inspect.isfunction)
        if not name.startswith("__") and not hasattr(Component, name)
    }
    return Layout(cls.__name__, members, methods)


def layout_of_arrays(cls: type) -> Layout:
    """The layout of a dataclass that has a `Field` in the metadata of each member."""
    return Layout(cls.__name__, {member.name: member.metadata["field"] for member in fields(cls)})


def layouts_in(layout: Layout) -> Iterator[Layout]:
    yield layout
    for spec in layout.fields.values():
        if spec.layout:
            yield from layouts_in(spec.layout)
