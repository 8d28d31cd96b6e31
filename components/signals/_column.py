"""One quantity of a data file, as a curve over time."""

import math
from itertools import pairwise
from typing import NoReturn

import numpy as np

from sundeck.components.signals._matching import Matching
from sundeck.components.signals._rows import Rows
from sundeck.engine import (
    Array,
    Block,
    Choice,
    Flag,
    InputError,
    Parameter,
    ParameterError,
    Part,
    Series,
    Text,
    UnitName,
    read_unit,
)
from sundeck.reading import Table, UnitError, read_quantity
from sundeck.weather.years import DAY

MARGIN = 1e-3  # s of a step that may lie in a gap or outside the file, by rounding
MANY_ROWS = 48
SENSED = (-100.0, 2000.0)  # °C, beyond which a reading is more likely a code such as -127


class Column(Part):
    """A column of the file."""

    header = Text(default="", help="Its name in the file, if that is not the name given it here")
    unit = UnitName(help='In which the deck reads it, such as "kW"; a plain number if left out')
    file_unit = Text(default="", help='Of the file, if its header has none. "kWh" for "kW" is the sum over each row')
    kind = Choice("mean", "point", help="Whether a row holds over its interval, or straight lines join the rows")
    missing = Parameter("", default=math.nan, help="A code that stands for no value, such as -999")
    usual_codes = Flag(
        default=True, help="Whether codes such as -9999 stand for no value too, if no value is near them"
    )
    value = Series("{unit}", smooth=False, in_parts=True, help="Its mean over the step")
    filled = Series("", smooth=False, help="Share of the step that lies in a gap")

    @property
    def key(self) -> str:
        return self.name.rpartition(".")[2]

    def load(self, table: Table, rows: Rows, repeat: bool, longest_gap: float, match: str) -> None:
        self.table, self.rows, self.heading = table, rows, self.header or self.key
        (written, summed), edges = self._read(), rows.edges()
        values: Array = np.where(rows.source < 0, math.nan, written[rows.source]) / (np.diff(edges) if summed else 1.0)
        self._doubt(written[rows.source[rows.source >= 0]], summed)
        lacking = np.isnan(values)
        if lacking.all():
            table.refuse(
                self.heading, 0, f"it holds no values; fill it in, or name another column{self._about_codes()}"
            )
        middles = (edges[:-1] + edges[1:]) / 2 if self.kind == "mean" else rows.times
        values = np.interp(middles, middles[~lacking], values[~lacking])
        if self.kind == "point":
            edges, values, lacking = self._joined(values, lacking, repeat)
        self.begin, self.end, self.times, self.values = edges[0], edges[-1], edges - edges[0], values
        self.repeats = repeat or bool(rows.whole_years(self.end - self.begin))
        self.matching = Matching(rows, edges, values, self.repeats, match, self.name.rpartition(".")[0])

        self.gaps = np.flatnonzero(np.diff(lacking, prepend=False, append=False)).reshape(-1, 2)
        self.lacking, self.too_long = lacking.astype(float), np.zeros(len(lacking))
        slack = rows.interval if self.kind == "point" else 0.0
        self.gaps = self.gaps[np.diff(edges[self.gaps])[:, 0] > longest_gap + slack]
        for first, stop in self.gaps:
            self.too_long[first:stop] = 1.0
        self.longest_gap = longest_gap

    def _doubt(self, values: Array, summed: bool) -> None:
        """Warn of what is read as it is written, but can hardly be meant so."""
        known = values[~np.isnan(values)]
        if summed and len(known) >= MANY_ROWS and known[-1] > known[0] and (np.diff(known) >= 0).all():
            problem = "never falls, as a meter's readings do, but each is taken as the amount of its own row"
            self.table.warn(self.heading, f"{problem}; if they are readings, give their differences instead")
        is_temperature = read_unit(self.unit).dimension == read_unit("degC").dimension
        if is_temperature and len(odd := known[(known < SENSED[0]) | (known > SENSED[1])]):
            self.table.warn(self.heading, f"has {odd[0]:g} °C; if that is a sensor's code, give it as missing")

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

    def _read(self) -> tuple[Array, bool]:
        """In SI, and whether each value is a sum over its row."""
        # A plain number is read as it stands, also under a name such as humidity_pct.
        is_plain = not (self.unit or self.table.unit(self.heading))
        try:
            return read_quantity(
                self.table,
                self.heading,
                self.unit,
                use=self.name,
                file_unit=self.file_unit or ("-" if is_plain else ""),
                may_be_summed=self.kind == "mean",
                gaps=True,
                codes=[self.missing],
                usual_codes=self.usual_codes,
            )
        except UnitError as error:
            if self.file_unit:
                raise ParameterError(f"{self.key}.file_unit", error.message) from None
            if error.found is None:
                raise ParameterError(f"{self.key}.file_unit", f"is needed for {error.message}") from None
            problem = error.message.replace("but a plain number is needed", "not a plain number")
            raise ParameterError(f"{self.key}.unit", f'{problem}; give unit = "{error.found.text}"') from None

    def series(self, block: Block) -> dict[str, object]:
        starts = self.matching.starts(block) - self.begin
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
        is_pause = self.rows.source[min(first + 1, len(self.rows.source) - 1)] < 0 or self.rows.source[first] < 0
        other = ", or if rows are written only when a value changes, set on_change = true" * bool(
            is_pause and self.rows.dated
        )
        advice = f"so fill it in or raise longest_gap{other or self._about_codes()}"
        self.table.refuse(self.heading, row, f"no values from {begin} to {end}; {rule}, {advice}")

    def _about_codes(self) -> str:
        has_codes = any(
            "is a code" in column.meaning for column in self.table.reading.columns if column.use == self.name
        )
        return ", or if numbers such as 9999 are meant as they are, set usual_codes = false" * has_codes
