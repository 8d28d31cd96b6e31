import math

from sundeck.engine import Component, Input, Internal, Output, Switch, clip, trip

ROUNDS = 40  # in one step
PROBE = 1e-3  # of the signal's range, to learn which way the system answers
FINEST = 1e-9  # of that range


class Feedback(Component):
    """An ideal controller: it has each step tried again until the measured value is on its set point.

    It needs `switching = "hold"`, and no tuning. Otherwise use `pid`, or a test such as `a > b`, which slides.
    """

    citation = "The secant method, and halving where that would leave the bracket"

    measured = Input("", help="What it controls, as a plain number")
    set_point = Input("", help="What that should be")
    tolerance = Input("", default=0, minimum=0, help="How near is near enough; five digits if left out")
    minimum = Input("", default=0, help="Of the signal")
    maximum = Input("", default=1, help="Of the signal")
    enable = Input("", default=1, cut_to=(0, 1), help="Multiplies the signal")
    again = Switch("Flips whenever it wants another trial")
    signal = Output("", help="To the valve, pump or heater")

    wanted = Internal("The signal to try")
    slope = Internal("Of the measured value by the signal, as last seen")
    last = Internal("The signal of the trial before")
    last_error = Internal("Its error; NaN in a step's first trial")
    across = Internal("The latest signal whose error had the other sign; NaN if none has")
    slid = Internal("Above 0 once the solver has treated the switch as an ordinary one")

    def prepare(self) -> None:
        self.again.flips, self.last_error, self.across = ROUNDS, math.nan, math.nan
        self.wanted = self.slope = self.last = self.slid = 0.0

    def step(self) -> None:
        self.slid += self.again.duty * (1 - self.again.duty)
        if self.slid > 0:
            raise ValueError('needs switching = "hold" under [simulation]')
        self.signal = clip(self.enable, 0.0, 1.0) * clip(self.wanted, self.minimum, self.maximum)

    def search(self, tried: float, error: float) -> float:
        """The next signal."""
        span, first = self.maximum - self.minimum, math.isnan(self.last_error)
        if not first and tried != self.last:
            self.slope = (self.last_error - error) / (tried - self.last)
            self.across = self.last if error * self.last_error < 0 else self.across
        self.last, self.last_error = tried, error
        wanted = clip(tried + error / self.slope, self.minimum, self.maximum) if self.slope != 0 else self.minimum
        if (wanted - tried) * (wanted - self.across) >= 0:
            return (tried + self.across) / 2
        if first and (wanted == tried or self.slope == 0):
            return tried + PROBE * span if tried < self.minimum + span / 2 else tried - PROBE * span
        return wanted

    def watch(self) -> None:
        tried, error = clip(self.wanted, self.minimum, self.maximum), self.set_point - self.measured
        if self.enable > 0 and abs(error) > max(self.tolerance, 1e-5 * (1 + abs(self.set_point))):
            wanted = self.search(tried, error)
            self.wanted = wanted if abs(wanted - tried) > FINEST * (self.maximum - self.minimum) else tried
        flips = clip(self.wanted, self.minimum, self.maximum) != tried
        trip(self.again, 1.0 if flips == (self.again.duty == 0) else -1.0, 0.0, 0.0)

    def commit(self) -> None:
        self.last_error = self.across = math.nan
