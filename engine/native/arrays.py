"""Hands NumPy arrays to compiled code."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from sundeck.engine.contract.memo import memo
from sundeck.engine.contract.parameters import Array
from sundeck.engine.lanes import WIDTH
from sundeck.engine.native.layout import Kind, Layout


@memo
def layout_of_arrays(cls: type) -> Layout:
    return Layout(cls.__name__, {member.name: member.metadata["field"] for member in fields(cls)})


def address(array: Any) -> int:
    return array.ctypes.data


def aligned_zeros(count: int) -> Array:
    """Starting on a cache line, so that no lanes straddle two."""
    room = np.zeros(count + WIDTH)
    start = -address(room) // room.itemsize % WIDTH
    return room[start : start + count]


def table_of(arrays: Any, known: Mapping[str, int]) -> list[int]:
    """The table through which compiled code sees a dataclass of arrays. `known` spares asking some for an address."""
    words: list[int] = []
    for name, spec in layout_of_arrays(type(arrays)).fields.items():
        array = getattr(arrays, name)
        words.append(known.get(name) or address(array))
        if spec.kind is Kind.ARRAY:
            words.extend(array.shape)
    return words


class Packed:
    """Arrays end to end, each on cache lines of its own: one copy gives a run its own, which slow no other thread."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._places, content = [], bytearray()
        for name, array in arrays.items():
            self._places.append((name, array.shape, array.dtype, len(content)))
            content += array.tobytes() + bytes(-array.nbytes % (8 * WIDTH))
        self._content = np.frombuffer(content)

    def copy(self) -> tuple[dict[str, Any], dict[str, int]]:
        """The arrays, and their addresses."""
        room = aligned_zeros(len(self._content))
        room[:] = self._content
        first = address(room)
        arrays = {name: np.ndarray(shape, dtype, room, offset) for name, shape, dtype, offset in self._places}
        return arrays, {name: first + offset for name, _, _, offset in self._places}
