"""The lines of a printer's file."""

from collections.abc import Iterable, Iterator

import numpy as np

from sundeck.components.signals._periods import SLACK, period_numbers
from sundeck.engine import Array, Block
from sundeck.engine.results.result import Result
from sundeck.engine.version import VERSION
from sundeck.trnsys import fortran
from sundeck.trnsys.printers.table import Printer
from sundeck.weather.arrays import Integers

WIDTH, LABEL_WIDTH, SUMMARY_WIDTH = 25, 300, 12
ROWS_AT_ONCE = 10_000
INTEGRAL = fortran.Item("E", WIDTH, decimals=16, exponent=3, signed=True)
FULL_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


class Sheet:
    """A printer with its values. Moment 0 is the start time, and moment k the end of step k."""

    def __init__(self, printer: Printer, result: Result) -> None:
        self.printer, self.result = printer, result
        settings = printer.case.settings
        self.block = Block(settings.start, settings.step, settings.count + 1)
        self.block.calendar = printer.case.settings.calendar
        self.seconds = np.round(self.block.edges[:-1], 6)
        self.hours = self.seconds / 3600

    def series(self, name: str | float) -> Array:
        return self.result.series(name) if isinstance(name, str) else np.full(self.block.count - 1, name)

    def moments(self, with_last: bool) -> Integers:
        """The first that is printed, the end of each period after it, and perhaps the last."""
        printer = self.printer
        inside = np.flatnonzero((self.seconds > printer.start - SLACK) & (self.seconds < printer.stop + SLACK))
        origin = 0.0 if printer.aligned and not printer.months else printer.start
        numbers = period_numbers(self.block, origin, printer.period, printer.months)[inside]
        due = np.diff(numbers, prepend=-2) != 0
        due[-1:] |= with_last
        return inside[due]

    def lines(self) -> Iterator[str]:
        return {"rows": self.rows, "integrals": self.integrals, "summary": self.summary}[self.printer.layout]()

    def rows(self) -> Iterator[str]:
        printer, moments, end = self.printer, self.moments(with_last=False), self.printer.delimiter
        if printer.header:
            yield f" Sundeck {VERSION}: {self.result.title}"
        if printer.titles:
            yield "".join(text.ljust(WIDTH) + end for text in (" TIME", *(one.title for one in printer.columns)))
        if any(one.unit is not None for one in printer.columns):
            yield "".join(text.ljust(WIDTH) + end for text in (" HOURS", *(one.unit or "" for one in printer.columns)))
        firsts = printer.first_row(lambda name: self.result.series(name)[0])
        columns = [
            np.append(first, self.series(one.value))[moments]
            for first, one in zip(firsts, printer.columns, strict=True)
        ]
        table = np.column_stack([self.hours[moments], *columns]) + 0.0  # no negative zero
        pattern = f"%+{WIDTH}.16E{end}" * table.shape[1]
        for first in range(0, len(table), ROWS_AT_ONCE):
            for row in table[first : first + ROWS_AT_ONCE].tolist():
                if printer.format:
                    yield from fortran.write(printer.format, row)
                else:
                    yield (pattern % tuple(row)).replace("+NAN", " NaN")

    def integrals(self) -> Iterator[str]:
        printer, moments = self.printer, self.moments(with_last=True)
        ends, columns = moments[1:], printer.columns
        labels = "".join(f"{one.unit or 'Label not available':{LABEL_WIDTH}}\t" for one in columns)
        yield f" \t{labels}"
        yield ("Month \t" if printer.months else "Period\t") + "".join(f"{one.title:{WIDTH}}\t" for one in columns)
        if not len(ends) or not columns:
            return
        each_step, hours = [self.series(one.value)[: ends[-1]] for one in columns], self.block.step / 3600
        each_period = [
            np.add.reduceat(values, moments[:-1]) * hours if one.integrate else values[ends - 1]
            for one, values in zip(columns, each_step, strict=True)
        ]
        if printer.months:
            names = [f"{FULL_MONTHS[month - 1]:9}" for month in self.block.month[ends - 1]]
        else:
            names = [f"{number:+8.0f}" for number in np.ceil((self.seconds[ends] - SLACK) / printer.period)]
        yield from map(_integrals, names, zip(*each_period, strict=True))
        tails = {"Instantaneous": (each_step, self.hours[1:]), "Integrated": (each_period, self.hours[ends])}
        for kind, (series, times) in tails.items():
            for extreme, find in (("Maximum", np.argmax), ("Minimum", np.argmin)):
                yield from ("  ", f"\t{extreme} {kind} Values", f"\t{labels}")
                yield _integrals(f"{extreme} Value", (values[find(values)] for values in series))
                yield _integrals(f"Time of {extreme}", (times[find(values)] for values in series))
        yield from ("  ", "\tSum (note: sums are set to zero for inputs that were not integrated.)", f"\t{labels}")
        sums = (values.sum() if one.integrate else 0 for one, values in zip(columns, each_period, strict=True))
        yield _integrals("Total", sums)

    def summary(self) -> Iterator[str]:
        printer, moments = self.printer, self.moments(with_last=True)
        if len(moments) < 2 or not printer.columns:
            return
        ends, (first, last) = moments[1:], self.hours[moments[[0, -1]]]
        every = f"{printer.months} MONTH(S)" if printer.months else f"{printer.period / 3600:.3f} HOURS"
        yield f" SIMULATION SUMMARY FOR TIME = {first:.3f} TO {last:.3f} IN INTERVALS OF {every}"
        yield ""
        titles = "".join(f" {text:>{SUMMARY_WIDTH}}" for text in ("TIME", *(one.title for one in printer.columns)))
        yield f" {'MONTH' if printer.months else 'PERIOD':6}{titles}"
        names = (
            [FULL_MONTHS[month - 1][:3].upper() for month in self.block.month[ends - 1]]
            if printer.months
            else range(1, len(ends) + 1)
        )
        table = np.column_stack([self.series(one.value)[ends - 1] for one in printer.columns]).tolist()
        totals = [self.series(one.total)[ends[-1] - 1] for one in printer.columns]
        for name, hour, row in zip([*names, "SUM"], [*self.hours[ends], last], [*table, totals], strict=True):
            yield f" {name:<6} {hour:{SUMMARY_WIDTH}.3f}" + "".join(
                f" {value + 0.0:{SUMMARY_WIDTH}.5E}" for value in row
            )


def _integrals(name: str, values: Iterable[float]) -> str:
    cells = (fortran.scientific(value, INTEGRAL) if np.isfinite(value) else "NaN" for value in values)
    return f"{name}\t" + "".join(f"{cell:>{WIDTH}}\t" for cell in cells)
