"""Reads a run's recorded series one at a time, and keeps of each only what is drawn."""

import math
from dataclasses import dataclass

import numpy as np

from sundeck.analysis.report.packing import pack, thin
from sundeck.analysis.report.units import Units, dimension_of
from sundeck.engine.contract.parameters import Array
from sundeck.engine.results.result import Result
from sundeck.reading.dimension import POWER, TEMPERATURE
from sundeck.weather.years import DAY

PAGE_BYTES = 8_500_000  # for all series together; Plotly takes 5 MB more
MAP_CELLS = 700_000  # for all heat maps together, beyond their first year
CELL_BYTES, CURVE_BYTES = 3, 12_000  # at most
LONGEST, SHORTEST = 1_100_000, 4000  # points of a history
MAX_SERIES = 150
CURVE_POINTS = 300


@dataclass(frozen=True)
class Series:
    """In the unit shown. `history` has a point for every `stride` steps, and `ranked` one for each of some ranks."""

    name: str
    unit: str
    history: Array
    stride: int
    hourly: Array
    ranked: Array


class Steps:
    """Where a run's steps lie in time. A repeated typical year skips 29 February, which is left as a gap."""

    def __init__(self, result: Result) -> None:
        timeline = result.recording.timeline
        self.step = timeline.step
        self.count = round(float(result.days.seconds.sum()) / self.step) if result.recording.units else 0
        stamps = timeline.stamps(0, max(self.count, 1))
        self.start = stamps[0]
        self.places = np.rint((stamps - self.start) / np.timedelta64(1, "s") / self.step).astype(np.intp)
        self.length = int(self.places[-1]) + 1
        self.midnight = -(timeline.start % DAY)  # before the first step, in seconds
        self.days = math.ceil((self.length * self.step - self.midnight) / DAY)
        # Closer together at the top, where a duration curve is steep.
        self.ranks = np.unique(np.rint((self.count - 1) * np.linspace(0, 1, CURVE_POINTS) ** 1.5).astype(np.intp))

    def spread(self, values: Array) -> Array:
        spread = np.full(self.length, np.nan)
        spread[self.places[: len(values)]] = values[: self.count]
        return spread

    def hourly(self, spread: Array, days: int) -> Array:
        """Means, with a row for each hour and a column for each day."""
        edges = (self.midnight + 3600 * np.arange(24 * days + 1)) / self.step

        def between_edges(amounts: Array) -> Array:
            return np.diff(np.interp(edges, np.arange(self.length + 1), np.append(0, np.cumsum(amounts))))

        known = np.isfinite(spread)
        covered, sums = between_edges(known.astype(float)), between_edges(np.where(known, spread, 0))
        return np.divide(sums, covered, np.full(len(sums), np.nan), where=covered > 1e-6).reshape(-1, 24).T


def read_series(result: Result, steps: Steps, units: Units, points: int | None) -> list[Series]:
    """Those that are not always zero, temperatures first. Histories have at most `points`, or what fits a page."""
    kept = result.recording.units
    reported = {one.series: kept[one.series] for one in result.reports if one.series in kept}
    recorded = list((reported | kept).items())[:MAX_SERIES]
    if steps.count < 2:
        return []
    labels = {
        one.series: one.name if one.series.startswith("report.") else f"{one.name} = {one.series}"
        for one in reversed(result.reports)
    }
    days = min(steps.days, max(366, MAP_CELLS // 24 // len(recorded)))
    room = math.inf if points else PAGE_BYTES - len(recorded) * (24 * days * CELL_BYTES + CURVE_BYTES)
    found = []
    for k, (name, text) in enumerate(recorded):
        values = result.series(name)
        if not values[np.isfinite(values)].any():
            continue
        spread = steps.spread(units.convert(values, text))
        history, stride, size = _fitted(spread, points or LONGEST, max(room / (len(recorded) - k), 1))
        room -= size
        ranked = -np.sort(-spread[steps.places])[steps.ranks]
        found.append(
            Series(labels.get(name, name), units.of(text), history, stride, steps.hourly(spread, days), ranked)
        )
    return sorted(found, key=_order)


def _order(series: Series) -> tuple[bool, ...]:
    kind = dimension_of(series.unit)
    return kind != TEMPERATURE, kind != POWER, not series.unit


def _fitted(values: Array, points: int, room: float) -> tuple[Array, int, int]:
    """A series thinned until it fits, with the steps that a point then stands for, and its size in bytes."""
    stride, coarsest = math.ceil(len(values) / points), math.ceil(len(values) / SHORTEST)
    while True:
        history = thin(values, 2 * stride) if stride > 1 else values
        size = len(pack(history)["packed"])
        if size <= room or stride >= coarsest:
            return history, stride, size
        stride = min(coarsest, max(stride + 1, math.ceil(0.8 * stride * size / room)))
