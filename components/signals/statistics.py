import math

import numpy as np

from sundeck.components.signals._periods import NOT_BEGUN, Periodic
from sundeck.engine import Array, Block, Input, InternalArray, Output, Parameter

COUNT, TOTAL, MEAN, SQUARES, LOWEST, LOWEST_AT, HIGHEST, HIGHEST_AT = range(8)


class Statistics(Periodic):
    """Running statistics of a signal, with each step as one sample. They start again each period.

    It may look at only a window of each cycle, such as the office hours of each day.
    """

    citation = "Welford's running mean and sum of squares"

    cycle = Parameter("h", default=24, above=0, help="After which the window comes again, from 1 January 00:00")
    opens = Parameter("h", default=0, minimum=0, help="When in the cycle the window opens")
    duration = Parameter("h", default=math.inf, minimum=0, help="Of the window; always open if left out")
    value = Input("", help="A plain number, such as house.loss / 1 kW")
    now = Input("h", default="time.elapsed", help="The middle of the step")

    count = Output("", help="Of the samples")
    total = Output("h", help="Integral over time")
    mean = Output("", help="Of the samples")
    squares = Output("", help="Sum of their squared distances from the mean")
    variance = Output("", help="That sum over one less than the count")
    minimum = Output("", help="The lowest sample")
    maximum = Output("", help="The highest sample")
    time_of_minimum = Output("h", help="The end of its first step")
    time_of_maximum = Output("h", help="The end of its first step")
    kept = InternalArray("The figures of the last step")

    def prepare(self) -> None:
        self.last_number, self.kept = NOT_BEGUN, np.zeros(8)

    def counted(self, block: Block) -> Array:
        return super().counted(block) * ((block.middles - self.opens) % self.cycle < self.duration)

    def before(self, figure: int) -> float:
        return self.kept[figure] if self.number == self.last_number else 0.0

    def step(self, dt: float) -> None:
        value, counts = self.value, self.counting > 0
        self.count = self.before(COUNT) + self.counting
        distance = value - self.before(MEAN) if counts else 0.0
        self.total = self.before(TOTAL) + (value * dt if counts else 0.0)
        self.mean = self.before(MEAN) + distance / max(self.count, 1.0)
        self.squares = self.before(SQUARES) + distance * (value - self.mean)
        self.variance = self.squares / max(self.count - 1, 1.0)
        lowest = counts and (self.count == 1 or value < self.before(LOWEST))
        highest = counts and (self.count == 1 or value > self.before(HIGHEST))
        self.minimum = value if lowest else self.before(LOWEST)
        self.maximum = value if highest else self.before(HIGHEST)
        self.time_of_minimum = self.now + dt / 2 if lowest else self.before(LOWEST_AT)
        self.time_of_maximum = self.now + dt / 2 if highest else self.before(HIGHEST_AT)

    def commit(self) -> None:
        kept, self.last_number = self.kept, self.number
        kept[COUNT], kept[TOTAL], kept[MEAN], kept[SQUARES] = self.count, self.total, self.mean, self.squares
        kept[LOWEST], kept[LOWEST_AT] = self.minimum, self.time_of_minimum
        kept[HIGHEST], kept[HIGHEST_AT] = self.maximum, self.time_of_maximum
