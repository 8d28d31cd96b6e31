"""Arrays that lie where compiled code reads them fastest."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.lanes import WIDTH


def address(array: Any) -> int:
    return array.ctypes.data


def aligned_zeros(count: int) -> Array:
    """Starting on a cache line, so that no lanes straddle two."""
    room = np.zeros(count + WIDTH)
    start = -address(room) // room.itemsize % WIDTH
    return room[start : start + count]


class Packed:
    """Arrays end to end, each on cache lines of its own: one copy gives a run its own, which slow no other thread."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._places, content = [], bytearray()
        for name, array in arrays.items():
            self._places.append((name, array.shape, array.dtype, len(content)))
            content += array.tobytes() + bytes(-array.nbytes % (8 * WIDTH))
        self._content = np.frombuffer(content)

    def copy(self) -> tuple[Array, dict[str, Any], dict[str, int]]:
        """The new memory as a whole, the arrays in it, and their addresses."""
        room = aligned_zeros(len(self._content))
        room[:] = self._content
        first = address(room)
        arrays = {name: np.ndarray(shape, dtype, room, offset) for name, shape, dtype, offset in self._places}
        return room, arrays, {name: first + offset for name, _, _, offset in self._places}
