import math
import re
from functools import lru_cache
from pathlib import Path

import numpy as np

from sundeck.engine import Array, Block, Choice, Component, Count, Fault, File, InputError, Parameter, Series
from sundeck.reading import read_text

SEPARATOR = re.compile(r"\s*,\s*|\s+")


@lru_cache(maxsize=16)
def _column(text: str, file: Path, skip: int, column: int, span: tuple[int, int] | None, decimals: int) -> Array:
    """Kept, since the cases of a sweep read the same text."""
    values = []
    for number, line in enumerate(text.split("\n")[skip:], skip + 1):
        if not line.strip():
            continue
        if span:
            cell = line[span[0] : span[1]].strip() or "0"
        else:
            cell = "".join(SEPARATOR.split(line.strip(), column)[column - 1 : column])
        try:
            value = float(cell.lower().replace("d", "e"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            found = f"has {cell[:30]!r}" if cell else "has nothing"
            message = f"{found} for a number in column {column}; correct it, or if it is a header, skip more lines"
            raise InputError(Fault(message, str(file), number))
        values.append(value if "." in cell else value / 10**decimals)
    if not values:
        raise InputError(Fault(f"has no numbers after its first {skip} lines", str(file), skip + 1))
    return np.array(values)


class NumberFile(Component):
    """One column of a bare file of numbers, with a line for each interval. At its end it starts over.

    For a table with headers or time stamps, use `data_file`.
    """

    citation = "Values at equal intervals"

    file = File(help="Numbers between blanks, tabs or commas")
    column = Count(default=1, minimum=1, help="Counted from 1")
    skip = Count(default=0, minimum=0, help="Lines before the numbers")
    offset = Count(default=0, minimum=0, help="In a file of fixed widths: characters before the column")
    width = Count(default=0, minimum=0, help="In a file of fixed widths: of the column")
    decimals = Count(default=0, minimum=0, maximum=30, help="Of a number that is written without its point")
    interval = Parameter("h", default=1, above=0, help="Between the lines")
    first_time = Parameter("h", help="When the first line holds, or its interval ends, from 1 January 00:00")
    shape = Choice(
        "steps", "points", "means", help="Held for each interval; or joined by lines, through their ends or middles"
    )
    scale = Parameter("", default=1, help="Multiplies each number")
    shift = Parameter("", default=0, help="Is then added")
    value = Series("", smooth=False, help="Its mean over the step")
    initial = Series("", smooth=False, help="Its value as the step begins")
    following = Series("", smooth=False, help="That of the next line")
    line_ends = Series("h", smooth=False, help="When the present line's interval ends")

    def prepare(self) -> None:
        span = (self.offset, self.offset + self.width) if self.width else None
        numbers = _column(read_text(self.file), self.file, self.skip, self.column, span, self.decimals)
        self.values = numbers * self.scale + self.shift

    def _at(self, lines: Array) -> Array:
        """Between lines, which are counted from 0. `np.interp` would sort the whole file for each block."""
        lines = np.maximum(lines, 0) % len(self.values)
        before = lines.astype(np.int64)
        here, following = self.values[before], self.values[(before + 1) % len(self.values)]
        return here + (following - here) * (lines - before)

    def means(self, block: Block) -> Array:
        if self.shape != "steps":
            return self._at((block.middles - self.first_time) / self.interval + 0.5 * (self.shape == "means"))
        shifted = Block(block.start - self.first_time + self.interval, block.step, block.count)
        return shifted.cycle_means(self.interval * np.arange(len(self.values) + 1.0), self.values)

    def series(self, block: Block) -> dict[str, object]:
        line = np.ceil((block.middles - self.first_time) / self.interval)
        begins = (block.edges[:-1] - self.first_time) / self.interval
        return {
            "value": self.means(block),
            "initial": self._at(begins if self.shape == "points" else np.ceil(begins - 1e-9)),
            "following": self._at(line + 1),
            "line_ends": self.first_time + self.interval * line,
        }
