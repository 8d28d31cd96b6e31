"""One quantity of a data file, as a curve over time."""

import math
from itertools import pairwise
from typing import NoReturn

import numpy as np

from sundeck.components.signals._rows import Rows
from sundeck.engine import (
    Array,
    Block,
    Choice,
    InputError,
    Parameter,
    ParameterError,
    Part,
    Series,
    Text,
    UnitName,
    read_unit,
)
from sundeck.reading import Table
from sundeck.weather.years import DAY

MARGIN = 1e-3  # s of a step that may lie in a gap or outside the file, by rounding


class Column(Part):
    """A column of the file."""

    header = Text(default="", help="Its name in the file, if that is not the name given it here")
    unit = UnitName(help='In which the deck reads it, such as "kW"; a plain number if left out')
    file_unit = Text(default="", help='If the header has none and it differs. "kWh" for "kW" is the sum over each row')
    kind = Choice("mean", "point", help="Whether a row holds over its interval, or straight lines join the rows")
    missing = Parameter("", default=math.nan, help="A code that stands for no value, such as -999")
    value = Series("{unit}", smooth=False, in_parts=True, help="Its mean over the step")
    filled = Series("", smooth=False, help="Share of the step that lies in a gap")

    @property
    def key(self) -> str:
        return self.name.rpartition(".")[2]

    def load(self, table: Table, rows: Rows, repeat: bool, longest_gap: float) -> None:
        self.table, self.rows, self.heading = table, rows, self.header or self.key
        written = table.numbers(self.heading, missing=True)
        values = np.where(rows.source < 0, math.nan, written[rows.source])
        values[values == self.missing] = math.nan
        edges = rows.edges()
        values = self._in_si(values, np.diff(edges))
        lacking = np.isnan(values)
        if lacking.all():
            table.refuse(self.heading, 0, "it holds no values; fill it in, or name another column")
        middles = (edges[:-1] + edges[1:]) / 2 if self.kind == "mean" else rows.times
        values = np.interp(middles, middles[~lacking], values[~lacking])
        if self.kind == "point":
            edges, values, lacking = self._joined(values, lacking, repeat)
        self.begin, self.end, self.times, self.values = edges[0], edges[-1], edges - edges[0], values
        self.repeats = repeat or bool(rows.whole_years(self.end - self.begin))

        self.gaps = np.flatnonzero(np.diff(lacking, prepend=False, append=False)).reshape(-1, 2)
        self.lacking, self.too_long = lacking.astype(float), np.zeros(len(lacking))
        slack = rows.interval if self.kind == "point" else 0.0
        self.gaps = self.gaps[np.diff(edges[self.gaps])[:, 0] > longest_gap + slack]
        for first, stop in self.gaps:
            self.too_long[first:stop] = 1.0
        self.longest_gap = longest_gap

    def _joined(self, values: Array, lacking: np.ndarray, repeat: bool) -> tuple[Array, Array, np.ndarray]:
        """Points, and whether each line between them is in a gap. One more leads on from the last row.

        That one is left out if the last row is the first again, whole days later.
        """
        times, span = self.rows.times, self.rows.times[-1] - self.rows.times[0]
        cyclic = repeat or self.rows.whole_years(span + self.rows.interval)
        if not (cyclic and span > 0 and span % DAY == 0 and self.rows.interval < DAY):
            after = 0 if cyclic else -1
            times = np.append(times, times[-1] + self.rows.interval)
            values, lacking = np.append(values, values[after]), np.append(lacking, lacking[after])
        return times, values, lacking[:-1] | lacking[1:]

    def _in_si(self, values: Array, lengths: Array) -> Array:
        needed, text = read_unit(self.unit), self.file_unit or self.table.unit(self.heading)
        try:
            given = read_unit(text).read_as(needed.dimension) if text else needed
        except InputError as error:
            where = "" if self.file_unit else f'is needed, since the header of "{self.heading}" has an '
            raise ParameterError(f"{self.key}.file_unit", where + error.faults[0].message) from None
        if given.dimension.matches(needed.dimension):
            return given.to_si(values)
        if self.kind == "mean" and given.dimension.matches(needed.dimension.times(read_unit("s").dimension)):
            return given.to_si(values) / lengths
        found = f'"{self.heading}" is in {text}, which is {given.dimension.describe()}'
        wanted = f'but "{self.unit}" is {needed.dimension.describe()}' if self.unit else "not a plain number"
        raise ParameterError(f"{self.key}.unit", f'{found}, {wanted}; give unit = "{text}"')

    def series(self, block: Block) -> dict[str, object]:
        starts = self.rows.starts(block, self.begin, self.end, self.repeats) - self.begin
        used = starts[1:-1]  # a block has a step to spare at each end
        outside = (used < -MARGIN) | (used + block.step > self.times[-1] + MARGIN)
        if not self.repeats and outside.any():
            self._refuse_time(used[outside.argmax()])
        breaks = [0, *np.flatnonzero(np.abs(np.diff(starts) - block.step) > MARGIN) + 1, block.count]

        def means(values: Array, linear: bool = False) -> Array:
            runs = [(starts[first] % self.times[-1], block.step, stop - first) for first, stop in pairwise(breaks)]
            return np.concatenate([self._means(values, linear, *run) for run in runs])

        if len(self.gaps) and (refused := means(self.too_long)[1:-1] * block.step > MARGIN).any():
            self._refuse_gap(used[refused.argmax()] % self.times[-1])
        filled = means(self.lacking) if self.lacking.any() else 0.0
        return {"value": means(self.values, self.kind == "point"), "filled": filled}

    def _means(self, values: Array, linear: bool, start: float, step: float, count: int) -> Array:
        """Looks only at the rows that the steps cover, unless they pass the end of the file."""
        low, high = np.searchsorted(self.times, [start, start + step * count], "right") + np.array([-1, 1])
        low = low if high <= len(self.times) else 0
        origin = self.times[low]
        return Block(start - origin, step, count).cycle_means(self.times[low:high] - origin, values[low:high], linear)

    def _refuse_time(self, time: float) -> NoReturn:
        begin, end, wanted = map(self.rows.describe, (self.begin, self.end, self.begin + time))
        mend = "set start and stop under [simulation], or give the data file repeat = true"
        raise InputError(f"{self.table.file} runs from {begin} to {end}, but the run needs {wanted}; {mend}")

    def _refuse_gap(self, time: float) -> NoReturn:
        first, stop = self.gaps[np.searchsorted(self.times[self.gaps[:, 1]], time, "right") % len(self.gaps)]
        begin, end = (self.rows.describe(self.begin + self.times[index]) for index in (first, stop))
        row = next(int(row) for row in (*self.rows.source[first:], self.rows.source[-1]) if row >= 0)
        rule = f"only gaps of up to {self.longest_gap / 3600:g} h are filled"
        self.table.refuse(
            self.heading, row, f"no values from {begin} to {end}; {rule}, so mend it or raise longest_gap"
        )
