"""Periods after which a running figure starts again."""

import math

import numpy as np

from sundeck.engine import Array, Block, Component, Count, Internal, Parameter, Series

NOT_BEGUN = -2.0  # the `last_number` of a run's first step
SLACK = 1e-3  # s
ROUNDING = 0.5  # s: a period this near to a whole number of steps was written in rounded hours


def period_numbers(block: Block, start: float, period: float, months: int) -> Array:
    """The period in which each step begins, counted from 0 at `start`; before that, -1."""
    begins = block.edges[:-1] + SLACK
    if months:
        first = Block(start, SLACK, 1, calendar=block.calendar)
        numbers = np.floor((12 * (block.year - first.year) + block.month - first.month) / months)
    else:
        steps = max(np.round(period / block.step), 1)
        period = steps * block.step if math.isclose(period, steps * block.step, abs_tol=ROUNDING) else period
        numbers = np.floor((begins - start) / period)
    return np.where(begins < start, -1.0, numbers)


class Periodic(Component):
    """A subclass starts afresh when `number` differs from `last_number`, which its `commit` then updates."""

    start = Parameter("h", default=0, help="When it starts counting, from 1 January 00:00")
    stop = Parameter("h", default=math.inf, help="When it stops")
    period = Parameter("h", default=math.inf, above=0, help="After which it starts again; never if left out")
    months = Count(default=0, minimum=0, help="The same in calendar months, in place of period")
    number = Series("", smooth=False, help="Of the period, from 0")
    counting = Series("", smooth=False, help="1 while it counts")
    last_number = Internal()

    def counted(self, block: Block) -> Array:
        return ((block.middles > self.start) & (block.middles < self.stop)).astype(float)

    def series(self, block: Block) -> dict[str, object]:
        return {"number": period_numbers(block, self.start, self.period, self.months), "counting": self.counted(block)}
