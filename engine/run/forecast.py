"""The future of what depends on time alone: weather, schedules, data files, and expressions of them."""

from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Series
from sundeck.engine.faults import InputError
from sundeck.engine.language.array_formula import work_out_arrays
from sundeck.engine.run.case import Case
from sundeck.engine.run.exchange import unit_of_term
from sundeck.engine.run.grid import Grid
from sundeck.engine.run.sources import Sources
from sundeck.engine.solver.series import MARGIN

BLOCKS_KEPT = 32


class Forecast:
    """Of the one output that a case's plan has. It is that of the run itself, with no error of prediction."""

    def __init__(self, case: Case) -> None:
        ((text, self._term),), names = case.plan.outputs.items(), case.plan.wiring.names
        self.unit = unit_of_term(self._term)
        feeding = names.sheet.feeding([self._term.slot])
        self._formulas = {slot: formula for slot, formula in names.sheet.formulas.items() if slot in feeding}
        owned = {slot: names.owned[slot] for slot in sorted(feeding) if slot in names.owned}
        for name in (name for name, held in names.held.items() if held.value in feeding):
            raise InputError(f'"{text}" has no forecast, since "{name}" is an input, which you set yourself')
        for one in owned.values():
            if not isinstance(one.member.cls.declarations[one.route[0]], Series):
                cause = "it" if one.name == text else f'"{one.name}"'
                advice = "to look ahead, advance a copy of the simulation"
                raise InputError(f'"{text}" has no forecast, since {cause} depends on how the system runs; {advice}')
        self._case, self._slots, self._grid = case, list(owned), Grid(case, len(owned))
        self._sources = Sources(case, series=[(one.member, one.route[0]) for one in owned.values()])
        self._blocks: dict[range, Array] = {}

    def means(self, first: int, count: int) -> Array:
        """Over each of `count` steps of the history from the row `first`, as far as the run goes."""
        stop = min(first + count, self._case.settings.count)
        pieces: list[Array] = [np.empty(0)]
        while first < stop:
            block = self._grid.block_at(first)
            if block not in self._blocks:
                if len(self._blocks) >= BLOCKS_KEPT:
                    self._blocks.clear()
                self._blocks[block] = self._compute(block)
            pieces.append(self._blocks[block][first - block.start : stop - block.start])
            first = block.stop
        return np.concatenate(pieces)

    def _compute(self, block: range) -> Array:
        grid = self._grid
        count = len(block) * grid.per_row * grid.samples
        series = np.empty((len(self._slots), count + 2 * MARGIN))
        self._sources.fill(series, grid.time(block.start) - grid.step, grid.step, grid.samples)
        values: list[Any] = list(self._case.values)
        for slot, samples in zip(self._slots, series, strict=True):
            values[slot] = samples[MARGIN:-MARGIN]
        with np.errstate(all="ignore"):
            work_out_arrays(self._formulas, values)
        samples = np.broadcast_to(values[self._term.slot], count)
        return self.unit.from_si(samples.reshape(len(block), -1).mean(axis=1))
