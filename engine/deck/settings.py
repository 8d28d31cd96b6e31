"""The [simulation] and [seasons] tables."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sundeck.engine.contract.component import DatedRows
from sundeck.engine.deck.calendar import DATE, EARLIEST_YEAR, LATEST_YEAR, TYPICAL_YEAR, Calendar, month_and_day
from sundeck.engine.deck.entry import Entry
from sundeck.engine.faults import Faults
from sundeck.reading.units import Quantity
from sundeck.weather import Weather
from sundeck.weather.years import DAY

SIMULATION_KEYS = {
    "weather": "A file, a built-in name, or a table of options",
    "step": "The step of the history: 1 s to 1 h, dividing an hour",
    "start": 'A date such as "10-01", or a time from 1 January',
    "stop": "The last day, or a time from 1 January",
    "years": "How many years to run",
    "calendar_year": "The year in which the run starts, for weekdays and dates; by default that of its files",
    "warmup": "Time simulated before the start, and left out of the results",
    "record": 'More series for the history, such as "tank.*"',
    "accuracy": 'The share by which the annual energies may be off, such as "0.25 %"',
    "max_step": "The longest step that the solver may take",
    "tolerance": "How closely a loop's temperatures must agree",
    "switching": '"locate" finds when controllers switch; "hold" keeps them in one state for a step',
}
ACCURACY = "0.25 %"
LEAST_ACCURACY = 1e-6
TOLERANCE = "0.005 K"
MAX_YEARS = 200
MAX_STEPS = 2_000_000_000
Season = tuple[int, int]  # its first and last day, each as 100 * month + day


@dataclass(frozen=True)
class Settings:
    """In seconds and kelvin."""

    start: float
    step: float
    count: int
    warmup_count: int
    max_step: float
    tolerance: float
    accuracy: float
    hold: bool
    calendar: Calendar

    @property
    def stop(self) -> float:
        return self.start + self.step * self.count


def read_settings(
    table: Entry,
    weather: Weather | None,
    constants: Mapping[str, Quantity],
    faults: Faults,
    files: Sequence[DatedRows] = (),
) -> Settings:
    """Notes its faults and goes on, so the result serves only if there are none. `files` are those with dates."""

    def number(name: str, default: float | str, declared: str, low: float, high: float, limits: str) -> float:
        with faults.gather():
            entry = table.get(name, default)
            value = entry.quantity(declared, constants).value
            if low <= value <= high:
                return value
            raise entry.fault(f"{entry.value} is out of range; it must be {limits}")
        return table.holding(default).quantity(declared, {}).value

    hold = False
    with faults.gather():
        hold = table.get("switching", "locate").choice(("locate", "hold")) == "hold"
    longest = (DAY, '"1 s" to "24 h"') if hold else (3600, '"1 s" to "1 h"')
    step = round(number("step", 1, "h", 1 - 1e-9, *longest), 6)
    if not hold and abs(3600 / step - round(3600 / step)) > 1e-6:
        near = min((s for s in range(1, 3601) if 3600 % s == 0), key=lambda s: abs(s - step))
        example = f"{near // 60} min" if near % 60 == 0 else f"{near} s"
        faults.add(table.get("step").place(f'a step must divide an hour; the nearest that does is "{example}"'))
    years = number("years", 1, "", 1, MAX_YEARS, f"1 to {MAX_YEARS}")
    if years != int(years):
        faults.add(table.get("years").place("must be a whole number; end a run within a year with stop"))
    warmup = number("warmup", 0, "d", 0, MAX_YEARS * 365 * DAY, f"0 to {MAX_YEARS} years")
    max_step = number("max_step", 24, "h", 1, math.inf, 'at least "1 s"')
    tolerance = number("tolerance", TOLERANCE, "K", 1e-10, 1, '"1e-10 K" to "1 K"')
    accuracy = number("accuracy", ACCURACY, "%", LEAST_ACCURACY, 0.1, '"0.0001 %" to "10 %"')

    start, stop, calendar = 0.0, 365.0 * DAY, Calendar.of(weather)
    if "calendar_year" in table.table():
        year = number(
            "calendar_year", TYPICAL_YEAR, "", EARLIEST_YEAR, LATEST_YEAR, f"{EARLIEST_YEAR} to {LATEST_YEAR}"
        )
        if year != int(year):
            faults.add(table.get("calendar_year").place("must be a whole number, such as 2025"))
        calendar = calendar.from_year(int(year), all_leap_days=True)
    if weather is None:
        calendar = replace(calendar, utc_offset=next((file.zone for file in files if file.zone is not None), None))
    with faults.gather():
        start, stop = _span(table, weather, calendar, constants, int(years))
        if files and not calendar.is_real:
            calendar = calendar.following(files, start, stop)
            start, stop = _span(table, weather, calendar, constants, int(years))
    count = max(1, math.ceil((stop - start) / step - 1e-6))
    if (stop - start + warmup) / min(step, max_step) > MAX_STEPS:
        faults.add(table.get("step").place(f"a run may have {MAX_STEPS:,} steps; lengthen the step or shorten the run"))
    return Settings(start, step, count, math.ceil(warmup / step), max_step, tolerance, accuracy, hold, calendar)


def _span(
    table: Entry, weather: Weather | None, calendar: Calendar, constants: Mapping[str, Quantity], years: int
) -> tuple[float, float]:
    begin = calendar.from_weather(float(weather.start)) if weather and not calendar.weather_year else 0.0
    end = calendar.from_weather(weather.start + weather.duration) if weather else calendar.new_year(1) * DAY
    whole_years = weather is None or weather.repeats

    def moment(entry: Entry, not_before: float, whole_day: int) -> tuple[float, bool]:
        """A time, and whether it was given as a date."""
        if not (isinstance(entry.value, str) and (DATE.fullmatch(entry.value) or entry.value.count("-") > 1)):
            time = entry.quantity("h", constants).value
            if not 0 <= time <= MAX_YEARS * 366 * DAY:
                raise entry.fault(f'"{entry.value}" must lie within {MAX_YEARS} years after 1 January')
            return time, False
        with entry.blamed():
            month, day, seconds = month_and_day(entry.value)
        year = calendar.year_of(not_before)
        times = (
            calendar.time_of(y, month, day) + (whole_day if seconds is None else seconds) for y in (year, year + 1)
        )
        return next(time for time in times if time >= not_before), True

    def years_after(time: float, count: int) -> float:
        year = calendar.year_of(time)
        year += time >= calendar.time_of(year, 3, 1)  # a leap day counts if it lies between the two
        return time + (calendar.new_year(year + count) - calendar.new_year(year)) * DAY

    given = table.table()
    start = moment(given["start"], begin, 0)[0] if "start" in given else begin
    if "stop" in given:
        stop, dated = moment(given["stop"], start + 1, DAY)
        stop = years_after(stop, years - 1) if dated else stop
    elif "years" in given:
        stop = years_after(start, years)
    else:
        stop = years_after(start, max(round((end - begin) / DAY / 365), 1)) if whole_years else end
    if stop <= start:
        raise table.get("stop").fault("the run must stop after it starts")
    if weather and not whole_years and (start < begin or stop > end):
        covered = f"{calendar.describe(begin)} to {calendar.describe(end)}"
        raise table.fault(f"the weather covers only {covered}; keep start, stop and years within that")
    return start, stop


def read_seasons(table: Entry, faults: Faults) -> dict[str, Season]:
    seasons = {}
    with faults.gather():
        for name, entry in table.table().items():
            with faults.gather(), entry.blamed():
                if len(entry.items()) != 2:
                    raise entry.fault('must be a first and a last day, such as ["10-01", "04-30"]')
                first, last = (month_and_day(day.text()) for day in entry.items())
                seasons[name] = (100 * first[0] + first[1], 100 * last[0] + last[1])
    return seasons
