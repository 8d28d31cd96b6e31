"""Tools for arrays, most of which are worked out on first use and then shared."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from sundeck.reading.arrays import Floats as Floats
from sundeck.reading.arrays import Integers as Integers

Flags = NDArray[np.bool_]
Pick = Callable[[Floats], Floats]  # from a value for each record, one for each of some pieces of them
A = TypeVar("A", bound=NDArray[Any])
T = TypeVar("T")

TINY = 1e-30  # added to a denominator that is zero only where the numerator is too


def frozen(value: T) -> T:
    if isinstance(value, np.ndarray):
        value.setflags(write=False)
    return value


class lazy(Generic[T]):
    """A cached property whose arrays are read-only.

    Python 3.11's own holds one lock for all instances, which would queue the threads of a sweep. Here two threads may
    both work out a value, and get the same one.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        return instance.__dict__.setdefault(self.name, frozen(self.compute(instance)))


def cycled(values: A, first: int, count: int) -> A:
    """`count` values from number `first` of a row that repeats for ever, both ways."""
    first %= len(values)
    whole, rest = divmod(first + count, len(values))
    if whole > 2:
        return cast(A, values[None].repeat(whole + 1, axis=0).ravel()[first : first + count])
    if first + count <= len(values):
        return cast(A, values[first : first + count])
    return cast(A, np.concatenate([values[first:], *[values] * (whole - 1), values[:rest]]))


def between(values: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """Where a limit is an array, this takes half the time of `clip`."""
    return np.minimum(np.maximum(values, low), high)
