"""Weather as it was recorded, at the recording's own interval."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from types import MappingProxyType
from typing import Any

import numpy as np

from sundeck.reading.notes import TableReading
from sundeck.weather.arrays import Floats, Integers, cycled, frozen, lazy
from sundeck.weather.columns import COLUMNS, DERIVED, NEEDS, sky_basis
from sundeck.weather.errors import WeatherError, check_choice
from sundeck.weather.gaps import Gap, account_for
from sundeck.weather.mains import mains_temperature
from sundeck.weather.monthly import Monthly, by_month, monthly_means, record_months
from sundeck.weather.sample import Sample
from sundeck.weather.site import Site
from sundeck.weather.sun import Sun
from sundeck.weather.years import HOUR, Calendar

_OF_A_YEAR = {"t_mains": "the mains temperature", "yearly_t_air": "the temperature of the ground"}


@dataclass(frozen=True, eq=False, repr=False)
class Weather:
    """Records at equal intervals. Times are seconds after 1 January 00:00, local standard time, of the first year.

    Radiation is a mean over each interval, and the first of these begins at `radiation_start`. The other columns are
    readings joined by straight lines, and the first was taken at `reading_start`. `table` tells how the file's columns
    were understood, if they were found by their names.
    """

    name: str
    site: Site
    origin: str
    columns: Mapping[str, Floats]
    interval: float = 3600.0
    start: float = 0.0
    radiation_start: float = 0.0
    reading_start: float = 3600.0
    calendar: Calendar = field(default_factory=Calendar)
    synthetic: bool = False
    warnings: tuple[str, ...] = ()
    gaps: tuple[Gap, ...] = ()
    file: str = ""
    table: TableReading | None = None

    def __post_init__(self) -> None:
        own = {name: frozen(np.array(values, dtype=np.float64)) for name, values in self.columns.items()}
        self.__dict__.update(columns=MappingProxyType(own), _derived={})

    def __reduce__(self) -> tuple[Any, ...]:
        values = {item.name: getattr(self, item.name) for item in fields(self)} | {"columns": dict(self.columns)}
        return Weather, tuple(values.values())

    def __repr__(self) -> str:
        return f"<Weather {self.name}: {self.origin}>"

    @property
    def records(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def duration(self) -> float:
        return self.records * self.interval

    @property
    def first_year(self) -> int | None:
        """None for a typical year."""
        return self.calendar.first_year

    @property
    def repeats(self) -> bool:
        """Whether the records make whole years, so that time may run past their end and start again."""
        return self.calendar.repeats

    @property
    def period(self) -> str:
        """Such as "1 Jun 2017 00:00 to 1 Sep 2017 00:00"."""
        if self.repeats and self.first_year is None:
            return f"{sum(self.calendar.lengths)} days from 1 January"
        return f"{self.describe(self.start)} to {self.describe(self.start + self.duration)}"

    def describe(self, time: float) -> str:
        """A time within the records, by the date that the file has for it."""
        return replace(self.calendar, repeats=self.repeats and self.first_year is None).describe(time)

    def days_in_year(self, k: int) -> int:
        """The days in the k-th simulated year, counted from 0."""
        return self.calendar.days_in_year(k)

    @lazy
    def digest(self) -> str:
        """A hash of the site, the times and the values."""
        times = [float(time) for time in (self.interval, self.start, self.radiation_start, self.reading_start)]
        digest = hashlib.sha256(repr((self.site, self.calendar, times)).encode())
        for name in sorted(self.columns):
            digest.update(name.encode() + (self.columns[name] + 0.0).astype("<f8").tobytes())
        return digest.hexdigest()

    def sample(self, start: float, step: float, count: int) -> Sample:
        """The weather over `count` steps. Whole years wrap; a part year holds its end values."""
        return Sample(self, start, step, count)

    def monthly(self) -> Monthly:
        """Means by calendar month."""
        return monthly_means(self)

    def require(self, columns: Iterable[str], start: float | None = None, stop: float | None = None) -> list[str]:
        """Checks that attributes of a sample, or "plane" for radiation, can be trusted between two times.

        Returns warnings about what was filled in or estimated. Raises WeatherError for a long gap or a lacking column.
        """
        names = list(columns)
        for name in names:
            check_choice("weather quantity", name, NEEDS)
        needs = [need for name in names for need in (sky_basis(self) if name == "t_sky" else NEEDS[name])]
        start = self.start if start is None else start
        stop = (start if self.repeats else self.start) + self.duration if stop is None else stop
        notes = []
        for need in dict.fromkeys(needs):
            self.column(need)
            if need not in self.columns:
                basis = "the elevation" if need == "pressure" else "the diffuse share of radiation"
                notes.append(f"the weather has no {COLUMNS[need].label}, so it is estimated from {basis}")
            notes += account_for(self, need, start, stop) if self.gaps else []
        if needs and not self.repeats and (start < self.start - HOUR or stop > self.start + self.duration + HOUR):
            notes.append(f"the weather covers only {self.period}; outside that, its first or last values are held")
        for name, what in _OF_A_YEAR.items():
            if name in names and (months := len(self._monthly_air)) < 12:
                problem = f"{what} needs a year's air temperatures, but rests on {months} of the 12 months"
                notes.append(f"{problem}; give it in the deck")
        return notes

    def column(self, name: str) -> Floats:
        """A value for each record, as recorded or derived."""
        if name in self.columns:
            return self.columns[name]
        if name not in DERIVED:
            label = "humidity or dew point" if name in ("t_dew", "relative_humidity") else COLUMNS[name].label
            raise WeatherError(f"the weather has no {label}; use a file that has it", self.file or self.name)
        derived = self.__dict__["_derived"]
        if name not in derived:
            derived[name] = frozen(DERIVED[name](self))
        return derived[name]

    def is_complete(self, name: str) -> bool:
        """Whether a column was recorded, with no long gap."""
        return name in self.columns and not any(gap.is_long for gap in self.gaps if gap.column == name)

    def take(self, name: str, first: int, count: int) -> Floats:
        """A run of records from a column, which may reach past either end."""
        values = self.column(name)
        if self.repeats or 0 <= first <= len(values) - count:
            return cycled(values, first, count)
        return values.take(np.arange(first, first + count), mode="clip")

    def daily_mains(self, first: int, count: int) -> Floats:
        """The temperature of the mains as each of a run of days begins."""
        return cycled(self._own_mains, first, count) if self.repeats else self._mains(first, count)

    @lazy
    def _own_mains(self) -> Floats:
        return self._mains(0, sum(self.calendar.lengths))

    def _mains(self, first: int, count: int) -> Floats:
        return mains_temperature(self.calendar.year_shares(first, count), *self.mains_climate)

    def record_sun(self) -> Sun:
        """The sun in each record of radiation."""
        middles = self.radiation_start + np.arange(0.5, self.records) * self.interval
        return Sun(self.site, self.calendar, middles, self.interval)

    @lazy
    def months(self) -> Integers:
        """The month of each record, counted from 0."""
        return record_months(self)

    @lazy
    def _monthly_air(self) -> Floats:
        return by_month(self.months, self.column("t_air"))

    @lazy
    def mains_climate(self) -> tuple[float, float, bool]:
        """Mean air temperature, the range of its monthly means, and whether the site is south of the equator."""
        return float(self.column("t_air").mean()), float(np.ptp(self._monthly_air)), self.site.latitude < 0
