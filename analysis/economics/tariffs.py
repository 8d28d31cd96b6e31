"""What a year's fuel costs: flat, block, time-of-use and export tariffs. Energy is in J, prices are per J."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.checks import between, one_of, positive, rates, within
from sundeck.engine import ParameterError
from sundeck.weather.arrays import Floats

KWH = 3.6e6
GJ = 1e9
WEEKS = (12, 7, 24)  # month, day of the week from Monday, hour of the day
DAYS_OF_WEEK = {"all": slice(0, 7), "weekdays": slice(0, 5), "weekends": slice(5, 7)}


@dataclass(frozen=True)
class Use:
    """A year's energy bought and sold.

    Each is one number for the year, twelve for its months, or an array of shape `WEEKS` (see `by_hour_of_week`).
    """

    bought: ArrayLike = 0.0
    sold: ArrayLike = 0.0
    total_bought: float = field(init=False, repr=False)
    total_sold: float = field(init=False, repr=False)

    def __post_init__(self) -> None:
        energies = {"bought": np.asarray(self.bought), "sold": np.asarray(self.sold)}
        for name, energy in energies.items():
            if energy.shape not in ((), (12,), WEEKS):
                raise ParameterError(name, f"needs one value, twelve, or an array of shape {WEEKS}")
        for name, energy in energies.items():
            total = float(sum(energy.ravel().tolist()))
            between(name, total, -math.inf)
            object.__setattr__(self, f"total_{name}", total)


def by_hour_of_week(energy: ArrayLike, month: ArrayLike, weekday: ArrayLike, hour: ArrayLike) -> Floats:
    """Sum the energies of a series of steps for a time-of-use tariff. January, Monday and midnight count as 0."""
    cell = np.ravel_multi_index(tuple(np.asarray(index, dtype=int) for index in (month, weekday, hour)), WEEKS)
    return np.bincount(cell, np.asarray(energy, dtype=float), math.prod(WEEKS)).astype(float).reshape(WEEKS)


@dataclass(frozen=True)
class Block:
    """The price of a month's energy beyond `above`."""

    above: float
    price: float

    def __post_init__(self) -> None:
        positive(self, "above")
        within(self, "price")


@dataclass(frozen=True)
class Period:
    """A time with prices of its own. `hours` are its start and end, and may cross midnight."""

    price: float | None = None
    export_price: float | None = None
    hours: tuple[float, float] = (0, 24)
    days: str = "all"
    months: Sequence[int] = tuple(range(1, 13))

    def __post_init__(self) -> None:
        within(self, "price", "export_price", low=-math.inf)
        if self.price is None and self.export_price is None:
            raise ParameterError("price", "a period needs a price, an export_price or both")
        one_of("days", self.days, DAYS_OF_WEEK)
        if len(self.hours) != 2 or any(hour not in range(25) for hour in self.hours) or self.hours[0] == self.hours[1]:
            raise ParameterError("hours", "needs two different whole hours from 0 to 24, such as [16, 21] or [22, 6]")
        if not self.months or any(month not in range(1, 13) for month in self.months):
            raise ParameterError("months", "needs a list of months from 1 to 12, such as [6, 7, 8]")

    def covers(self) -> np.ndarray:
        hour, (start, end) = np.arange(24), self.hours
        covered = np.zeros(WEEKS, dtype=bool)
        in_hours = (hour >= start) & (hour < end) if start < end else (hour >= start) | (hour < end)
        covered[[int(month) - 1 for month in self.months], DAYS_OF_WEEK[self.days]] = in_hours
        return covered


@dataclass(frozen=True)
class Fuel:
    """A fuel's tariff in the first year, and how it rises. Where periods overlap, the first holds."""

    price: float
    escalation: float | None = None  # the terms' inflation by default
    blocks: Sequence[Block] = ()
    other_use: float = 0.0  # J a month that fill the blocks first, and are not billed to the system
    periods: Sequence[Period] = ()
    export_price: float = 0.0
    net_metering: bool = False  # what is sold first offsets what is bought in the same month and period
    monthly_charge: float = 0.0
    co2: float | None = None  # kg/J

    def __post_init__(self) -> None:
        within(self, "price", "other_use", "export_price", "monthly_charge", "co2")
        rates(self, "escalation")
        if any(upper.above <= lower.above for lower, upper in pairwise(self.blocks)):
            raise ParameterError("blocks", "each block must start above the one before it")

    @property
    def by_the_hour(self) -> bool:
        """Whether a bill needs the hours at which energy is used."""
        return any(tuple(period.hours) != (0, 24) or period.days != "all" for period in self.periods)

    def bill(self, use: Use) -> float:
        """The year's cost, less what exports earn."""
        if not (self.blocks or self.periods or self.net_metering):
            return 12 * self.monthly_charge + self.price * use.total_bought - self.export_price * use.total_sold
        bought, sold = self._by_period(use.bought), self._by_period(use.sold)
        if self.net_metering:
            bought, sold = np.maximum(bought - sold, 0), np.maximum(sold - bought, 0)
        total = 12 * self.monthly_charge
        ordinary = bought[-1]
        for period, period_bought, period_sold in zip(self.periods, bought, sold, strict=False):
            if period.price is None:
                ordinary = ordinary + period_bought
            else:
                total += period.price * period_bought.sum()
            total -= (self.export_price if period.export_price is None else period.export_price) * period_sold.sum()
        return float(total + self._block_cost(ordinary) - self.export_price * sold[-1].sum())

    def _block_cost(self, monthly: Floats) -> float:
        total, price = self.price * monthly.sum(), self.price
        for block in self.blocks:
            room = max(block.above - self.other_use, 0)
            total += (block.price - price) * np.maximum(monthly - room, 0).sum()
            price = block.price
        return total

    def _by_period(self, energy: ArrayLike) -> Floats:
        """Monthly energies: a row for each period, and a last one for all other times."""
        left = np.asarray(energy, dtype=float)
        if left.shape != WEEKS:
            if self.by_the_hour and left.any():
                raise ParameterError("periods", "a time-of-use tariff needs the use by hour: see by_hour_of_week")
            left = (np.full(12, left / 12) if left.ndim == 0 else left).reshape(12, 1, 1)
        rows = []
        for period in self.periods:
            inside = left * period.covers()[:, : left.shape[1], : left.shape[2]]
            rows.append(inside.sum(axis=(1, 2)))
            left = left - inside
        return np.array([*rows, left.sum(axis=(1, 2))])
