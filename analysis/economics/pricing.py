"""Prices a run: takes a mean year's energies from its reports, and adds the figures to its result."""

import math
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from sundeck.analysis.economics.appraisal import Appraisal, appraise
from sundeck.analysis.economics.inputs import System
from sundeck.analysis.economics.reader import Energy
from sundeck.analysis.economics.table import UNITS, Economics, Side
from sundeck.analysis.economics.tariffs import WEEKS, Use, by_hour_of_week
from sundeck.engine import InputError
from sundeck.engine.deck.calendar import weekdays
from sundeck.engine.results.result import Result
from sundeck.reading.units import unit
from sundeck.weather.arrays import Floats
from sundeck.weather.years import DAY, MONTH_DAYS

R = TypeVar("R", bound=Result)
MONTH_SECONDS = MONTH_DAYS * float(DAY)
YEAR = 365 * DAY
PART_YEAR = (
    "economics: no figures, since the run is shorter than a year. Set economics.part_year to "
    '"as-is" if it holds all of the year\'s use, or to "scale" if the rest of the year is like it'
)


def too_short(economics: Economics, seconds: float) -> bool:
    return seconds <= 0 or (economics.part_year is None and seconds < YEAR - DAY)


def priced_anew(result: R, economics: Economics | None, **changes: Any) -> R:
    """A copy of a result with some fields changed, and with these economics in place of any that it has."""
    priced = replace(
        result,
        figures={name: figure for name, figure in result.figures.items() if name not in UNITS},
        extras={name: extra for name, extra in result.extras.items() if name != "economics"},
        warnings=[warning for warning in result.warnings if warning != PART_YEAR],
        **changes,
    )
    add_figures(priced, economics)
    return priced


def add_figures(result: Result, economics: Economics | None) -> None:
    """Put the figures and the cash flow into a result that has none."""
    if economics is None:
        return
    year = _MeanYear(result, economics)
    if too_short(economics, year.run_seconds):
        result.warnings.append(PART_YEAR)
        return
    heat = sum(year.monthly(economics.heat).tolist()) if economics.heat else None
    reference = year.system(economics.reference) if economics.reference else None
    found = appraise(year.system(economics.own), economics.fuels, economics.terms, reference, heat)
    result.figures |= _figures(found, economics)
    flow = {name: column.tolist() for name, column in found.table().items()}
    result.extras["economics"] = {"currency": economics.currency, "cash_flow": flow}


def _figures(found: Appraisal, economics: Economics) -> dict[str, tuple[float, str]]:
    values = {name: getattr(found, name) for name in UNITS}
    energy = economics.heat.unit if economics.heat else ""
    if economics.heat:
        values["levelised_cost_of_heat"] = _or(found.levelised_cost_of_heat, math.inf) * unit(energy).scale
    if found.life_cycle_savings is not None:
        # A result holds only numbers. These sort as they should: what never pays back is the worst of all.
        values["simple_payback"] = _or(found.simple_payback, math.inf)
        values["discounted_payback"] = _or(found.discounted_payback, math.inf)
        limit = math.inf if found.life_cycle_savings > 0 else -math.inf
        values["internal_rate_of_return"] = 100 * _or(found.internal_rate_of_return, limit)
    units = {name: form.format(money=economics.currency, energy=energy) for name, form in UNITS.items()}
    return {name: (value, units[name]) for name, value in values.items() if value is not None}


def _or(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value


class _MeanYear:
    """A year of 365 days, whose every month is the mean of the times that the run passed through it."""

    def __init__(self, result: Result, economics: Economics) -> None:
        self.result = result
        self.fuels = economics.fuels
        self.month = result.days.dates[:, 1] - 1
        seconds = np.bincount(self.month, result.days.seconds, 12)
        self.run_seconds = sum(seconds.tolist())
        passes = seconds / MONTH_SECONDS
        # Of the run's time in each month: the share that counts towards one year, and the seconds that do.
        self.share, self.seen = 1 / np.maximum(passes, 1), np.minimum(passes, 1) * MONTH_SECONDS
        self.scaled = economics.part_year == "scale"

    def system(self, side: Side) -> System:
        def energy(fuel: str, wanted: Energy | None) -> Floats | float:
            if wanted is None:
                return 0.0
            return self.hourly(wanted) if self.fuels[fuel].by_the_hour else self.monthly(wanted)

        names = {**side.bought, **side.sold}
        use = {name: Use(energy(name, side.bought.get(name)), energy(name, side.sold.get(name))) for name in names}
        return replace(side.system, use=use)

    def monthly(self, energy: Energy) -> Floats:
        daily, total = self.result.days.values, np.zeros(12)
        for name, weight in energy.weights.items():
            total += weight * np.bincount(self.month, daily[name], 12)
        return self._whole_year(total * self.share, energy.fixed)

    def hourly(self, energy: Energy) -> Floats:
        total = np.zeros(WEEKS)
        for name, weight in energy.weights.items():
            total += weight * self._by_hour(name)
        return self._whole_year(total * self.share[:, None, None], energy.fixed)

    def _whole_year(self, seen: Floats, fixed: float) -> Floats:
        """Adds, to energies by month or finer, those of the time that the run left out, and `fixed` spread evenly."""
        if self.scaled:
            seen = seen + np.multiply.outer(MONTH_SECONDS - self.seen, seen.sum(axis=0) / self.seen.sum())
        if fixed:
            seen = seen + np.multiply.outer(MONTH_SECONDS, np.full(seen.shape[1:], fixed / YEAR / seen[0].size))
        return seen

    def _by_hour(self, name: str) -> Floats:
        recording, timeline = self.result.recording, self.result.recording.timeline
        column = next(report.series for report in self.result.reports if report.name == name)
        if column not in recording.units:
            raise InputError(
                "a time-of-use tariff needs the history, and this run kept none; run again with record=True"
            )
        total = np.append(0, np.cumsum(unit(recording.units[column]).to_si(recording.series(column)))) * timeline.step
        stop = timeline.start + timeline.step * (len(total) - 1)
        hours = np.arange(math.floor(timeline.start / 3600), math.ceil(stop / 3600 - 1e-9) + 1)
        energy = np.diff(np.interp((hours * 3600 - timeline.start) / timeline.step, np.arange(len(total)), total))
        day, hour = np.divmod(hours[:-1] - 24 * timeline.first_day, 24)
        return by_hour_of_week(energy, self.month[day], weekdays(timeline.dates)[day] - 1, hour)
