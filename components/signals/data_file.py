import math
from zoneinfo import ZoneInfo

import numpy as np

from sundeck.components.signals._column import Column
from sundeck.components.signals._rows import Rows
from sundeck.engine import (
    Alarm,
    Choice,
    Component,
    DatedRows,
    File,
    Flag,
    InputError,
    Parameter,
    ParameterError,
    Parts,
    Text,
)
from sundeck.reading import Table, read_table, read_times, read_zone, time_columns

OFFERED = {
    "decimal": 'decimal = "," or "."',
    "day_first": 'date_order = "day-first" or "month-first"',
    "encoding": 'encoding, such as "cp1251"',
    "sheet": "sheet",
}


class DataFile(Component):
    """Measured data from a CSV file or a workbook: `columns.load = { unit = "kW" }` is then `name.load.value`.

    Rows have time stamps, or follow each other at an `interval`. The run takes its calendar from a file with dates,
    unless it has another. A file of whole years may start in any month, and repeats. Short gaps are filled by straight
    lines, with a warning.
    """

    citation = "Exact means of the measured curve over each step"

    file = File(help="A table with a header, as any spreadsheet saves it")
    columns = Parts(Column, help="What to read from it")
    sheet = Text(default="", help="The sheet of a workbook, if several have these columns")
    encoding = Text(default="", help='The encoding of a text file that is not in UTF-8, such as "cp1251"')
    time = Text(default="", help='Header of the dates, or of elapsed times such as "time [h]"; found if it is usual')
    clock = Text(default="", help="Header of the time of day, if that stands apart from the date")
    stamp = Choice(
        "auto",
        "start",
        "middle",
        "end",
        help="Whether a time stamp marks the start, middle or end of its interval; auto: end if 01:00 to 24:00",
    )
    utc_offset = Parameter("h", default=math.nan, minimum=-14, maximum=14, help="Of its clock, if not the weather's")
    time_zone = Text(default="", help='In place of that, for a clock with daylight saving, such as "Europe/Berlin"')
    match = Choice(
        "auto",
        "date",
        "weekday",
        help="In another year than its own: by month and day, or the nearest same weekday; auto: by its weekly pattern",
    )
    on_change = Flag(help="Whether a row is written only when a value changes, so that a long pause is no gap")
    interval = Parameter("s", default=math.nan, above=0, help="Between the rows, in place of time stamps")
    start = Parameter("h", default=0, help="With an interval: when the first row begins, from 1 January 00:00")
    repeat = Flag(help="Whether it starts over at its end; if not, the run must lie within it")
    longest_gap = Parameter("h", default=6, minimum=0, help="That is filled; a run that meets a longer one is refused")
    decimal = Choice("auto", ".", ",", help="The decimal mark, if the file leaves it open")
    date_order = Choice(
        "auto", "day-first", "month-first", help="Of dates such as 01/02/2024, if the file leaves it open"
    )
    in_gap = Alarm("lacked values, which were filled in,")

    def prepare(self) -> None:
        if not self.columns:
            raise ParameterError("columns", 'needs at least one, such as columns.load = { unit = "kW" }')
        table = read_table(
            self.file,
            expect=[column.header or column.key for column in self.columns],
            decimal=None if self.decimal == "auto" else self.decimal,
            day_first=None if self.date_order == "auto" else self.date_order == "day-first",
            sheet=self.sheet or None,
            encoding=self.encoding or None,
            offered=OFFERED,
        )
        self.rows = self._spaced_rows(table) if not math.isnan(self.interval) else self._stamped_rows(table)
        for column in self.columns:
            column.load(table, self.rows, self.repeat, self.longest_gap, self.match)

    def _spaced_rows(self, table: Table) -> Rows:
        if self.time:
            raise ParameterError("interval", "give either this or time, but not both")
        return Rows.spaced(table, self.start, self.interval)

    def _stamped_rows(self, table: Table) -> Rows:
        if self.start:
            raise ParameterError("start", "goes with an interval; rows with time stamps say when they are")
        named = {"time": table.column_name(self.time)} if self.time else time_columns(table)
        named |= {"clock": table.column_name(self.clock)} if self.clock else {}
        if not ({"date", "time", "hour"} & named.keys()):
            mend = f'name it (the file has {", ".join(table.columns[:8])}), or give an interval such as "15 min"'
            raise ParameterError("time", f"no column of times was found; {mend}")
        times = read_times(table, named, zone=self._zone())
        rows = Rows.stamped(table, times, self.stamp, has_gaps=not self.on_change)
        table.note_use(times.header, "time", f"each marks the {rows.stamp} of its interval")
        return rows

    def _zone(self) -> float | ZoneInfo | None:
        if self.time_zone and not math.isnan(self.utc_offset):
            raise ParameterError("time_zone", "give either this or utc_offset, but not both")
        try:
            return (
                read_zone(self.time_zone)
                if self.time_zone
                else None
                if math.isnan(self.utc_offset)
                else self.utc_offset / 3600
            )
        except InputError as error:
            raise ParameterError("time_zone", str(error)) from None

    def dated_rows(self) -> DatedRows | None:
        edges = self.rows.edges()
        # A day or a week that repeats is a pattern, whose dates say nothing of the run.
        is_pattern = self.repeat and not self.rows.whole_years(edges[-1] - edges[0])
        if not self.rows.dated or is_pattern:
            return None
        return DatedRows(edges[0], edges[-1], self.rows.zone)

    def resolution(self) -> int:
        edges = np.rint(self.rows.edges()).astype(np.int64) + round(3600 * (self.rows.zone or 0))
        common = int(np.gcd.reduce(np.append(edges, 3600)))
        # Stamps that stray from the clock's minutes are not worth steps of seconds.
        return common if common >= 60 else max(math.gcd(60 * round(self.rows.interval / 60), 3600), 60)

    def step(self) -> None:
        share = 0.0
        for column in self.columns:
            share = max(share, column.filled)
        self.in_gap = share
