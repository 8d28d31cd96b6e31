"""Time cut at the edges of both the steps and the weather's records, so that each piece lies in one of each."""

import math
from abc import ABC, abstractmethod

import numpy as np

from sundeck.weather.arrays import Floats, Integers, cycled


class Pieces(ABC):
    """The pieces of `count` steps from `start`, where record 0 begins at time 0. All times are in s.

    There are `size` of them, in the `records` records from number `first`. If they are `whole`, each piece is one
    record; if they `are_steps`, each is one step.
    """

    are_steps: bool
    size: int
    length: Floats | float  # of each piece, in records

    def __init__(self, start: float, step: float, count: int, interval: float) -> None:
        self.first = math.floor(start / interval)
        self.records = max(math.ceil((start + count * step) / interval) - self.first, 1)
        self.whole = step % interval == 0 and start % interval == 0

    @abstractmethod
    def counts(self) -> Integers:
        """How many pieces each record has."""

    @abstractmethod
    def begins(self) -> Floats:
        """Where each piece begins in its record, from 0 to 1."""

    @abstractmethod
    def step_means(self, values: Floats) -> Floats:
        """From a mean for each piece, the mean of each step."""

    @abstractmethod
    def line_means(self, readings: Floats) -> Floats:
        """Step means of the straight lines between readings at the edges of the records."""


def cut(start: float, step: float, count: int, interval: float) -> Pieces:
    fits = interval % step == 0 and start % step == 0
    return (_Steps if fits else _Cuts)(start, step, count, interval)


class _Steps(Pieces):
    """Steps that divide the records, so that every record is cut alike."""

    are_steps = True

    def __init__(self, start: float, step: float, count: int, interval: float) -> None:
        super().__init__(start, step, count, interval)
        self.size, self.length = count, step / interval
        self._per_record, self._skipped = round(interval / step), round((start - self.first * interval) / step)

    def counts(self) -> Integers:
        counts = np.full(self.records, self._per_record)
        counts[0] -= self._skipped
        counts[-1] -= self.records * self._per_record - self._skipped - self.size
        return counts

    def begins(self) -> Floats:
        return cycled(np.arange(float(self._per_record)) / self._per_record, self._skipped, self.size)

    def step_means(self, values: Floats) -> Floats:
        return values

    def line_means(self, readings: Floats) -> Floats:
        if self.whole:
            return 0.5 * (readings[:-1] + readings[1:])
        if self._per_record > self.size:  # the table below would be mostly waste
            middles = (np.arange(0.5, self.size) + self._skipped) / self._per_record
            return np.interp(middles, np.arange(self.records + 1), readings)
        # A table by record and step. As a product of matrices it takes a third of the time that broadcasting does.
        lines, weights = np.empty((2, self.records)), np.empty((2, self._per_record))
        lines[0], lines[1] = readings[:-1], readings[1:] - readings[:-1]
        weights[0], weights[1] = 1.0, np.arange(0.5, self._per_record) / self._per_record
        return (lines.T @ weights).ravel()[self._skipped : self._skipped + self.size]


class _Cuts(Pieces):
    """Steps of any length, from any moment."""

    are_steps = False

    def __init__(self, start: float, step: float, count: int, interval: float) -> None:
        super().__init__(start, step, count, interval)
        step_edges = start - self.first * interval + step * np.arange(count + 1)
        edges = np.union1d(step_edges, interval * np.arange(1, self.records))
        seconds = np.diff(edges)
        self.size, self.length = len(seconds), seconds / interval
        self._count, self._weight = count, seconds / step
        self._step = np.minimum(np.searchsorted(step_edges, edges[:-1], "right") - 1, count - 1)
        self._record = np.minimum(edges[:-1] // interval, self.records - 1).astype(np.int64)
        self._begins = (edges[:-1] - self._record * interval) / interval

    def counts(self) -> Integers:
        return np.bincount(self._record, minlength=self.records)

    def begins(self) -> Floats:
        return self._begins

    def step_means(self, values: Floats) -> Floats:
        return np.bincount(self._step, values * self._weight, self._count).astype(np.float64, copy=False)

    def line_means(self, readings: Floats) -> Floats:
        rise = np.diff(readings)[self._record]
        return self.step_means(readings[self._record] + rise * (self._begins + 0.5 * self.length))
