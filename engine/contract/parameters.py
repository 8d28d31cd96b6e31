"""Declarations of what a deck fixes for a whole run."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from sundeck.engine.contract.component import Part

Array = NDArray[np.floating[Any]]
T = TypeVar("T")


class Declaration(Generic[T]):
    """One named member of a component. On an instance, the name holds a `T`."""

    unit = ""
    default: Any = None

    def __init__(self, help: str = "") -> None:
        self.help = help
        self.name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    if TYPE_CHECKING:

        @overload
        def __get__(self, instance: "Part", owner: type | None = None) -> T: ...

        @overload
        def __get__(self, instance: object, owner: type | None = None) -> Self: ...

        def __get__(self, instance: object, owner: type | None = None) -> T | Self: ...

        def __set__(self, instance: object, value: T) -> None: ...


class Measured(Declaration[T]):
    """A declaration with a unit and limits. The limits are in that unit; `above` excludes its own value."""

    def __init__(
        self,
        unit: str = "",
        *,
        default: Any = None,
        minimum: float = -math.inf,
        maximum: float = math.inf,
        above: float = -math.inf,
        help: str = "",
    ) -> None:
        super().__init__(help)
        self.unit = unit
        self.default = default
        self.minimum = minimum
        self.maximum = maximum
        self.above = above


class Parameter(Measured[float]):
    """A number. With no default it is required; with `default=math.nan` it is optional."""


class Count(Measured[int]):
    """A whole number."""


class Flag(Declaration[bool]):
    """True or false."""

    def __init__(self, *, default: bool = False, help: str = "") -> None:
        super().__init__(help)
        self.default = default


class Choice(Declaration[str]):
    """One of a few words; the first is the default. Equations test it with `==` and `!=`."""

    def __init__(self, *options: str, help: str = "") -> None:
        super().__init__(help)
        self.options = options
        self.default = options[0]


class Text(Declaration[str]):
    """Free text, for `prepare` and `series` only."""

    def __init__(self, *, default: str | None = None, help: str = "") -> None:
        super().__init__(help)
        self.default = default


class UnitName(Text):
    """A unit that the deck chooses, for a component that handles any quantity, as a schedule does.

    If it is called `unit`, other declarations may have the unit "{unit}", or "{unit_difference}" for a change in it.
    """

    def __init__(self, *, default: str = "", help: str = "") -> None:
        super().__init__(default=default, help=help)


class File(Declaration[Path]):
    """A data file, named from the deck's folder, for `prepare` and `series` only."""

    def __init__(self, *, help: str = "") -> None:
        super().__init__(help)


class Table(Measured[Array]):
    """A list of numbers, or with `ndim=2` a list of rows. With `default=()` it is optional, and then empty.

    `like` names, for each dimension, the table whose length it must have. `axes` names those that have the points
    of its rows and columns, where the lengths need not agree. A two-way table from a file brings its own.
    """

    def __init__(
        self,
        unit: str = "",
        *,
        default: Sequence[Any] | None = None,
        minimum: float = -math.inf,
        maximum: float = math.inf,
        above: float = -math.inf,
        ndim: int = 1,
        increasing: bool = False,
        min_length: int = 1,
        like: str | Sequence[str] = (),
        axes: Sequence[str] = (),
        help: str = "",
    ) -> None:
        super().__init__(unit, default=default, minimum=minimum, maximum=maximum, above=above, help=help)
        self.ndim = ndim
        self.increasing = increasing
        self.min_length = min_length
        self.like = (like,) if isinstance(like, str) else tuple(like)
        self.axes = tuple(axes) or self.like


class Link(Declaration[T]):
    """Another component, such as a collector's plane, whose outputs and parameters the equations read."""

    def __init__(self, kind: type[T], *, default: str | None = None, help: str = "") -> None:
        super().__init__(help)
        self.kind = kind
        self.default = default


class Parts(Declaration[Sequence[T]]):
    """Any number of named parts of one kind, such as a tank's ports. A deck adds to `default`, or changes it.

    They come in the deck's order if that has a meaning (`ordered`), and otherwise by name.
    """

    def __init__(
        self, kind: type[T], *, default: dict[str, dict[str, Any]] | None = None, ordered: bool = False, help: str = ""
    ) -> None:
        super().__init__(help)
        self.kind = kind
        self.default = default or {}
        self.ordered = ordered
