"""Eight numbers at once, for equations over a row of nodes. Compiled, they are one value in vector registers.

`+`, `-`, `*` and `/` work lane by lane, between two of them or with a number. In plain Python they are arrays.
"""

import numpy as np

from sundeck.engine.contract.parameters import Array

WIDTH = 8
Lanes = Array


class _Value(np.ndarray):
    """An array that `+=` and the like replace and do not change, as they do with lanes in compiled code."""

    __iadd__, __isub__ = np.ndarray.__add__, np.ndarray.__sub__  # type: ignore[assignment]
    __imul__, __itruediv__ = np.ndarray.__mul__, np.ndarray.__truediv__  # type: ignore[assignment]


def load(array: Array, at: int) -> Lanes:
    """The numbers from `at` on, all of which must exist."""
    return array[at : at + WIDTH].copy().view(_Value)


def load_last(array: Array, at: int) -> Lanes:
    """The same, with zeros for any beyond the array's end."""
    return np.concatenate([array[at : at + WIDTH], np.zeros(WIDTH)])[:WIDTH].view(_Value)


def store(array: Array, at: int, lanes: Lanes) -> None:
    array[at : at + WIDTH] = lanes


def filled(number: float) -> Lanes:
    return np.full(WIDTH, number, float).view(_Value)


def preceding(before: Lanes, lanes: Lanes) -> Lanes:
    """Each lane's predecessor; the first one's is the last of `before`."""
    return np.concatenate([before[-1:], lanes[:-1]]).view(_Value)


def following(lanes: Lanes, after: Lanes) -> Lanes:
    """Each lane's successor; the last one's is the first of `after`."""
    return np.concatenate([lanes[1:], after[:1]]).view(_Value)


def if_above(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    return np.where(a > b, then, otherwise).view(_Value)


def any_above(a: Lanes, b: Lanes) -> bool:
    return bool(np.any(a > b))


def total(lanes: Lanes) -> Lanes:
    """Their sum, in every lane."""
    return filled(float(np.add.reduce(lanes)))
