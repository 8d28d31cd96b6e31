import math

import numpy as np

from sundeck.components.signals._column import Column
from sundeck.components.signals._rows import Rows
from sundeck.engine import (
    Alarm,
    Choice,
    Component,
    File,
    Flag,
    InputError,
    Parameter,
    ParameterError,
    Parts,
    Text,
    read_unit,
)
from sundeck.reading import Table, read_table, zone_named

TIME_HEADERS = ("timestamp", "datetime", "date/time", "date", "time")


class DataFile(Component):
    """Measured data from a CSV file: `columns.load = { unit = "kW" }` is then read as `name.load.value`.

    Rows have time stamps, or follow each other at an `interval`. A date in the run is the same date in the file, so
    a file of whole years may start in any month, and repeats. Short gaps are filled by straight lines, with a warning.
    """

    citation = "Exact means of the measured curve over each step"

    file = File(help="A table with a header, as any spreadsheet saves it")
    columns = Parts(Column, help="What to read from it")
    time = Text(default="", help='Header of the dates, or of elapsed times such as "time [h]"; found if it is usual')
    clock = Text(default="", help="Header of the time of day, if that stands apart from the date")
    stamp = Choice(
        "auto",
        "start",
        "middle",
        "end",
        help="Of its interval that a row's time is; auto: start, or end if 01:00 to 24:00",
    )
    utc_offset = Parameter("h", default=math.nan, minimum=-14, maximum=14, help="Of its clock, if not the weather's")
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
        )
        self.rows = self._rows(table)
        for column in self.columns:
            column.load(table, self.rows, self.repeat, self.longest_gap)

    def _rows(self, table: Table) -> Rows:
        if not math.isnan(self.interval):
            if self.time:
                raise ParameterError("interval", "give either this or time, but not both")
            apart = np.diff(table.lines)
            if len(table.columns) == 1 and len(apart) and apart.max() > apart.min():
                problem = 'a line above this one is empty; write "n/a" there if a value is missing, or else remove it'
                table.refuse(table.columns[0], int((apart > apart.min()).argmax()) + 1, problem)
            order = np.arange(len(table))
            return Rows(self.start + self.interval * order, order, self.interval, "start")
        if self.start:
            raise ParameterError("start", "goes with an interval; rows with time stamps say when they are")
        name = self.time or next((header for header in TIME_HEADERS if header in table), "")
        if not name:
            mend = f'name it (the file has {", ".join(table.columns[:8])}), or give an interval such as "15 min"'
            raise ParameterError("time", f"no column of times was found; {mend}")
        if scale := _seconds_in(table.unit(name)):
            return Rows.stamped(table, name, table.numbers(name) * scale, self.stamp, False, None)
        clock = self.clock or ("time" if not self.time and name == "date" and "time" in table else None)
        zone = table.zone(name, clock=clock)
        if zone is None and not math.isnan(self.utc_offset):
            zone = self.utc_offset / 3600
        elif zone is None:
            zone = zone_named(table.unit(name))
        times = table.times(name, clock=clock).astype(np.int64).astype(float)
        return Rows.stamped(table, name, times, self.stamp, True, zone)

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


def _seconds_in(text: str) -> float:
    """The size of a unit of time; 0 for anything else, such as a pattern for dates."""
    try:
        found = read_unit(text)
    except InputError:
        return 0.0
    return found.scale if found.dimension == read_unit("s").dimension else 0.0
