"""Data files, schedules, the calendar, integrators and statistics."""

from functools import partial
from typing import Any

import numpy as np

from sundeck.trnsys import fortran
from sundeck.trnsys.adapters.adapter import Adapter
from sundeck.trnsys.expressions import number_in, numeral
from sundeck.trnsys.values import Signal, quantity

CYCLES = {"year": 8760, "week": 168, "day": 24}  # in hours


def calendar(adapter: Adapter) -> dict[str, Signal]:
    """The date of each step, and the hour at its end."""
    clock = adapter.deck.clock
    of_clock = ("hour_of_year", "hour_of_month", "hour_of_week", "hour_of_day", "day_of_week", "days", "months")
    dates = {
        label: adapter.out(label, "", f"time.{label}", first=None) for label in ("year", "month", "day", "day_of_year")
    }
    firsts = {f"hour_of_{cycle}": f"mod({adapter.deck.start}, {hours})" for cycle, hours in CYCLES.items()}
    make = adapter.deck.make_clock
    return dates | {
        label: adapter.out(label, "", f"{clock}.{label}", first=firsts.get(label), make=make) for label in of_clock
    }


class Type21(Adapter):
    kind = "calendar"

    def outputs(self) -> list[Signal | None]:
        self.mode(1, "mode", {1: None})
        if self.mode(2, "the relative flag", {0: False, 1: True}) and self.deck.start_hours():
            raise self.fault("time relative to a start other than 0 is not supported; set the flag to 0", self.word(2))
        labels = ("year", "months", "days", "month", "day_of_year", "day", "day_of_week")
        return list(map(calendar(self).get, (*labels, "hour_of_year", "hour_of_month", "hour_of_week", "hour_of_day")))


class Type9(Adapter):
    kind = "data"

    def outputs(self) -> list[Signal | None]:
        # Whether time counts from the start, and whether the first line is already the first interval.
        modes = {number: (number <= 3, number % 3 == 0) for number in range(1, 7)}
        self.from_start, self.no_initial = self.mode(1, "mode", modes)
        self.columns = self.count(3, "the count of columns", 1, 98)
        self.file = self.deck.input_file(self, 5 + 4 * self.columns)
        formatted = len(self.unit.parameters) > 5 + 4 * self.columns and self.number(6 + 4 * self.columns) > 0
        self.fields = self.fixed_fields() if formatted else None
        values = [self.read(f"value{k}", k, "value") for k in range(1, self.columns + 1)]
        ends, make = f"{self.part('column1')}.line_ends", partial(self.make_column, 1)
        return [
            *values,
            *[None] * (98 - self.columns),
            self.out("last_read", "h", f"{ends} - {self.parameter(4, 'h')}", first=None, make=make),
            self.out("next_read", "h", ends, first=None, make=make),
            *(self.read(f"next{k}", k, "following") for k in range(1, self.columns + 1)),
        ]

    def fixed_fields(self) -> list[dict[str, int]]:
        if self.unit.format is None:
            raise self.fault("reads its file by a format, so it needs a FORMAT statement")
        with self.deck.blamed(self.unit.format.place):
            return fortran.fields(self.unit.format.text, self.columns)

    def read(self, label: str, column: int, series: str) -> Signal:
        name = self.part(f"column{column}")
        starts = f"{name}.initial" if series == "value" and not self.no_initial else None
        return self.out(label, "", f"{name}.{series}", first=starts, make=partial(self.make_column, column))

    def make_column(self, column: int) -> None:
        self.add("number_file", self.part(f"column{column}"), **self.column(column))

    def column(self, column: int, times: str = "") -> dict[str, Any]:
        """The settings of a column's `number_file`. With `times`, it is multiplied by that and not interpolated."""
        first = 1 + 4 * column
        joined = self.number(first) > 0 and not times
        shape = self.mode(first + 3, "the kind of value", {0: "means", 1: "points"}) if joined else "steps"
        hours = [self.deck.start] * self.from_start + [self.parameter(4)] * self.no_initial
        scale, shift = (
            f"{self.parameter(k)} * {times}" if times else self.parameter(k) for k in (first + 1, first + 2)
        )
        return {
            "file": self.file,
            "skip": self.parameter(2),
            **(self.fields[column - 1] if self.fields else {}),
            "column": column,
            "interval": self.parameter(4, "h"),
            "first_time": quantity(" + ".join(hours) or "0", "h"),
            "shape": shape,
            "scale": scale,
            "shift": shift,
        }


class Type14(Adapter):
    kind = "schedule"

    def outputs(self) -> list[Signal | None]:
        count = len(self.unit.parameters)
        if count < 4 or count % 2:
            raise self.fault(f"needs pairs of a time and a value, at least two, and has {count} PARAMETERS")
        first = self.parameter(2)
        if start := self.deck.start_hours():
            times, values = (np.array([self.number(k) for k in range(odd, count + 1, 2)]) for odd in (1, 2))
            first = numeral(float(np.interp(start % times[-1], times, values))) if times[-1] > 0 else first
        return [self.out("value", first=first), self.out("end_value", first=first)]

    def build(self) -> None:
        numbers = range(1, len(self.unit.parameters), 2)
        self.add(
            "schedule",
            shape="lines",
            period=self.parameter(numbers[-1], "h"),
            times=[
                text if number_in(text) is not None else quantity(text, "h") for text in map(self.parameter, numbers)
            ],
            values=[self.parameter(index + 1) for index in numbers],
        )


class Type24(Adapter):
    kind = "totals"

    def outputs(self) -> list[Signal | None]:
        return [self.total(index) for index in range(1, len(self.unit.inputs) + 1)]

    def total(self, index: int) -> Signal:
        name, initial = self.part(f"input{index}"), self.first(index)
        adds = number_in(initial) != 0 and self.unit.inputs[index - 1].connected

        def make() -> None:
            absolute = len(self.unit.parameters) > 1 and self.mode(2, "the alignment", {0: False, 1: True})
            self.add(
                "integrator",
                name,
                value=self.input(index),
                initial=quantity(initial, "h") if adds else None,
                start=None if absolute else quantity(self.deck.start, "h"),
                **self.period(1) if self.unit.parameters else {},
            )

        rate = None if adds else partial(self.input, index)
        return self.out(
            str(index), "h", f"{name}.total", first=initial if adds else "0", make=make, integrates=rate, running=True
        )


class Type55(Adapter):
    kind = "statistics"

    def outputs(self) -> list[Signal | None]:
        count = len(self.unit.parameters)
        if not count or count % 7:
            raise self.fault(f"needs seven PARAMETERS for each input, and has {count}")
        return [signal for group in range(count // 7) for signal in self.figures(group)]

    def figures(self, group: int) -> list[Signal]:
        first, name = 7 * group + 1, self.part(f"input{group + 1}")
        source = self.count(first, "the input's number", -len(self.unit.inputs), len(self.unit.inputs))
        if not source:
            raise self.fault("an input's number counts from 1", self.word(first))

        def make() -> None:
            hours = {"opens": 1, "duration": 2, "cycle": 3, "start": 5, "stop": 6}
            times = {key: self.parameter(first + offset, "h") for key, offset in hours.items()}
            self.add("statistics", name, value=self.input(abs(source)), **times, **self.period(first + 4))

        texts = {"total": f"{name}.total / 1 h" if source > 0 else f"{name}.mean * {name}.count"}
        texts |= {"count": f"{name}.count", "mean": f"{name}.mean", "deviation": f"sqrt({name}.variance)"}
        texts |= {label: f"{name}.{label}" for label in ("variance", "squares")}
        for extreme in ("minimum", "maximum"):
            texts |= {extreme: f"{name}.{extreme}", f"time_of_{extreme}": f"{name}.time_of_{extreme} / 1 h"}
        return [self.out(f"{label}{group + 1}", "", text, make=make, running=True) for label, text in texts.items()]
