"""What a report is, and its value over any set of days."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.language.array_formula import array_formula
from sundeck.engine.results.periods import Periods
from sundeck.reading.dimension import Dimension
from sundeck.reading.units import Quantity, unit
from sundeck.weather.arrays import Integers

EXTREMES = {"minimum": np.minimum, "maximum": np.maximum}


@dataclass(frozen=True)
class Report:
    """`kind` is integral, mean, minimum, maximum, last or formula.

    `series` names the history's column for what is summed. `names` gives the full form of each name in a formula.
    """

    name: str
    kind: str
    expression: str
    unit: str
    help: str = ""
    series: str = ""
    names: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Days:
    """The reports day by day, from which any longer period follows.

    `dates` has rows of year, month and day. `values` holds, in SI, each day's integral, extreme or last value.
    """

    dates: Integers
    seconds: Array
    values: Mapping[str, Array]


@dataclass(frozen=True)
class Histogram:
    """`edges` are in `edge_unit`, and `amounts`, by month and bin, in the report's unit."""

    report: Report
    edge_unit: str
    edges: Array
    amounts: Array


def over_periods(
    reports: Sequence[Report], days: Days, periods: Periods, constants: Mapping[str, Quantity]
) -> list[list[float]]:
    """A row for each report, in its own unit, and a column for each period. NaN where it is undefined."""
    by_name = {report.name: report for report in reports}
    summed = [report.name for report in reports if report.kind in ("integral", "mean")]
    sums = _reduced(np.add, np.array([days.seconds, *(days.values[name] for name in summed)]), periods)
    seconds, integrals = sums[0], dict(zip(summed, sums[1:], strict=True))
    found: dict[str, Any] = {}

    def value(name: str) -> Any:
        if name not in found:
            found[name] = work_out(by_name[name]) if name in by_name else constants[name].value
        return found[name]

    def dimension(name: str) -> Dimension:
        return (unit(by_name[name].unit) if name in by_name else constants[name]).dimension

    def work_out(report: Report) -> Array:
        if report.kind == "formula":
            names = tuple([(short, dimension(full)) for short, full in report.names.items()])
            return array_formula(report.expression, names)([value(full) for full in report.names.values()])
        if report.name in integrals:
            return integrals[report.name] / seconds if report.kind == "mean" else integrals[report.name]
        daily = days.values[report.name]
        if report.kind == "last":
            picked = np.append(daily[periods.days], np.nan)[periods.stops - 1]
        else:
            picked = _reduced(EXTREMES[report.kind], daily[np.newaxis], periods)[0]
        return np.where(seconds > 0, picked, np.nan)

    table = np.empty((len(reports), len(periods.labels)))
    with np.errstate(all="ignore"):
        for row, report in enumerate(reports):
            table[row] = value(report.name)
    rows = []
    for report, numbers in zip(reports, table.tolist(), strict=True):
        offset, scale = (shown := unit(report.unit)).offset, shown.scale
        rows.append([(number - offset) / scale if math.isfinite(number) else math.nan for number in numbers])
    return rows


def _reduced(function: np.ufunc, daily: Array, periods: Periods) -> Array:
    """Each row of daily values over each period; 0 for a period with no days."""
    if isinstance(periods.days, slice):  # then none is empty
        return function.reduceat(daily, periods.starts, axis=1)
    whole, filled = np.zeros((len(daily), len(periods.labels))), periods.stops > periods.starts
    whole[:, filled] = function.reduceat(daily[:, periods.days], periods.starts[filled], axis=1)
    return whole
