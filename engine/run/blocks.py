"""The series that the machine holds, a block of rows at a time, and the rows of the history that it has filled."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.run.grid import Grid
from sundeck.engine.run.sources import Sources
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.series import MARGIN
from sundeck.weather.years import DAY

# In its last week a run, or a warm-up, tries for a finer tolerance, so that it ends with no energy left in its tears.
FINAL_PERIOD = 7 * DAY
KEPT_BYTES = 64e6


class Blocks:
    """Computes the blocks of a run. If it `keeps` them, going back is quick, and copies of the run may share it."""

    def __init__(self, sources: Sources, grid: Grid, keeps: bool) -> None:
        self.sources, self._grid, self._keeps = sources, grid, keeps
        self._kept: dict[range, tuple[Array, np.ndarray]] = {}

    def load(self, machine: Machine, row: int) -> range:
        """Give the machine the block that holds this row, and return the block's rows."""
        grid, block = self._grid, self._grid.block_at(row)
        start, count = grid.time(block.start), len(block) * grid.per_row
        if not (found := self._kept.pop(block, None)):
            shape = len(machine.sources), count * grid.samples + 2 * MARGIN
            series = machine.series if machine.series.shape == shape and not self._keeps else np.empty(shape)
            self.sources.fill(series, start - grid.step, grid.step, grid.samples)
            found = series, grid.days.of_intervals(start, grid.step, count)
        machine.series, machine.days = found
        if self._keeps:
            self._kept[block] = found
            for old in list(self._kept)[: -max(2, int(KEPT_BYTES / (found[0].nbytes + found[1].nbytes)))]:
                self._kept.pop(old, None)
        machine.history = np.empty((len(machine.recorded), len(block)))
        end = grid.time(0 if row < 0 else grid.settings.count)
        machine.clock["final_interval"] = math.ceil((end - FINAL_PERIOD - start) / grid.step)
        return block


class Pieces:
    """A history in SI as a chain of arrays, by series and step. It never changes, so saved states share its links."""

    __slots__ = ("earlier", "rows")

    def __init__(self, rows: Array, earlier: "Pieces | None") -> None:
        self.rows, self.earlier = rows, earlier

    def __iter__(self) -> Iterator[Array]:
        found: list[Array] = []
        piece: Pieces | None = self
        while piece:
            found.append(piece.rows)
            piece = piece.earlier
        return reversed(found)

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return Pieces, (np.concatenate(list(self), axis=1), None)  # a long chain would be too deep for pickle
