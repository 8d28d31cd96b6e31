import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from sundeck.components.signals._days import covered, date_code, weekdays
from sundeck.engine import (
    Array,
    Block,
    Choice,
    Component,
    InputError,
    Parameter,
    ParameterError,
    Part,
    Parts,
    Series,
    Table,
    Text,
    UnitName,
)
from sundeck.weather.years import DAY, MONTH_DAYS, MONTH_STARTS

T = TypeVar("T")
WEEK = 7 * DAY
MINUTE = 60  # s: a jump between minutes is averaged into its step, which spares the run steps of seconds
NUDGE = 1e-6  # s: rounding must not leave a moment just before the jump that it falls on
MONTH_MIDDLES = MONTH_STARTS + MONTH_DAYS / 2


class Rule(Part):
    """Another daily pattern, for some days of the week or a part of the year."""

    days = Text(default="", help='Such as "mon-fri" or "sat, sun"; every day if left out')
    start = Text(default="01-01", help="Its first day")
    stop = Text(default="12-31", help="Its last day, which may be in the next year")
    times = Table("h", default=(), minimum=0, help="As for the schedule")
    values = Table("{unit}", help="As for the schedule")


class Schedule(Component):
    """A value by the time of day, the day of the week and the season, in any unit.

    `unit = "degC", times = [6, 22], values = [21, 17]` is 21 °C from 06:00 and 17 °C from 22:00 until the morning.
    `rules.weekend = { days = "sat-sun", values = [21] }` replaces that on some days; the last rule that fits holds.
    """

    citation = "Exact means of a repeating pattern"

    unit = UnitName(help='Of the values, such as "degC" or "kW"; plain numbers if left out')
    times = Table("h", default=(), minimum=0, help="When each value applies; if left out, they share the period evenly")
    values = Table("{unit}", default=(), help="One for each time")
    monthly = Table("{unit}", default=(), help="Twelve values from January, in place of times and values")
    period = Parameter("h", default=24, above=0, help="After which the values repeat, counted from 1 January 00:00")
    first_day = Text(
        default="", help="Weekday on which a period of whole weeks begins; if left out, that of the weather's 1 January"
    )
    shape = Choice("steps", "lines", help="Whether each value holds until the next, or straight lines join them")
    rules = Parts(Rule, ordered=True, help="Exceptions by weekday and date")
    value = Series("{unit}", smooth=False, in_parts=True, help="Its mean over the step")
    end_value = Series("{unit}", smooth=False, help="At the end of the step; on a jump, the new value")

    def prepare(self) -> None:
        if len(self.monthly) not in (0, 12):
            raise ParameterError("monthly", f"needs 12 values, and has {len(self.monthly)}")
        if bool(len(self.values)) == bool(len(self.monthly)):
            raise ParameterError("values", "give either values or monthly")
        self.pattern = self._points("", self.times, self.values if len(self.values) else np.zeros(1), self.period)
        first_days = _read(weekdays, self.first_day, "first_day") if self.first_day else [None]
        if len(first_days) > 1 or (self.first_day and self.period % WEEK):
            raise ParameterError("first_day", 'must be one day, such as "mon", and needs a period such as "168 h"')
        self.first_weekday = first_days[0]
        self.exceptions = []
        for rule in self.rules:
            place = rule.name.rpartition(".")[2] + "."
            days = _read(weekdays, rule.days, place + "days")
            dates = _read(date_code, rule.start, place + "start"), _read(date_code, rule.stop, place + "stop")
            self.exceptions.append(((days, *dates), self._points(place, rule.times, rule.values, DAY)))

    def _points(self, place: str, times: Array, values: Array, period: float) -> tuple[Array, Array]:
        """The pattern from 0 to the period, closed so that its end leads back to its start."""
        if not len(times):
            times = period * np.arange(len(values)) / len(values)
        if len(times) != len(values):
            raise ParameterError(place + "times", f"has {len(times)} times for {len(values)} values; give one for each")
        if (falls := np.flatnonzero(np.diff(times) < 0)).size:
            first, second = times[falls[0] : falls[0] + 2] / 3600
            raise ParameterError(place + "times", f"{second:g} h follows {first:g} h; put the earliest first")
        if times[-1] > period * (1 + 1e-12):
            raise ParameterError(place + "times", f"{times[-1] / 3600:g} h is past the period of {period / 3600:g} h")
        gap = times[0] + period - times[-1]
        share = (period - times[-1]) / gap if self.shape == "lines" and gap > 0 else 0.0
        at_turn = values[-1] + share * (values[0] - values[-1])
        closed_times = np.concatenate([[0], np.minimum(times, period), [period]])
        return closed_times, np.concatenate([[at_turn], values, [at_turn]])

    def resolution(self) -> int:
        jumps = [3600]
        for times, values in [self.pattern, *(points for _, points in self.exceptions)]:
            sudden = (np.diff(values) != 0) & ((np.diff(times) == 0) | (self.shape == "steps"))
            if sudden.any():
                jumps += [MINUTE * round(time / MINUTE) for time in (*times[1:][sudden], times[-1])]
        return math.gcd(*jumps)

    def series(self, block: Block) -> dict[str, object]:
        ends = Block(block.start + block.step, block.step, block.count, calendar=block.calendar)
        return {"value": self._follow(block, False), "end_value": self._follow(ends, True)}

    def _follow(self, block: Block, at_start: bool) -> Array:
        """Each step's mean, or else its first value."""
        lines = self.shape == "lines"

        def read(times: Array, values: Array, days_later: int = 0) -> Array:
            later = Block(block.start + DAY * days_later, block.step, block.count)
            if not at_start:
                return later.cycle_means(times, values, lines)
            within = (later.edges[:-1] + NUDGE) % times[-1]
            return np.interp(within, times, values) if lines else values[np.searchsorted(times, within, "right") - 1]

        if not len(self.monthly) and self.period % WEEK == 0:
            shifts = block.days_off_week(self.first_weekday)
            found = np.unique(shifts).tolist()
            value = np.select([shifts == days for days in found], [read(*self.pattern, days) for days in found])
        elif not len(self.monthly):
            value = read(*self.pattern)
        elif lines:
            days = block.day_of_year - 1 + (block.hour * 3600 - at_start * block.step / 2) / DAY
            value = np.interp(days, MONTH_MIDDLES, self.monthly, period=365)
        else:
            value = self.monthly[block.month - 1]
        for when, points in self.exceptions:
            value = np.where(covered(block, *when), read(*points), value)
        return value


def _read(reader: Callable[[str], T], text: str, parameter: str) -> T:
    try:
        return reader(text)
    except InputError as error:
        raise ParameterError(parameter, error.faults[0].message) from None
