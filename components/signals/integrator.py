from sundeck.components.signals._periods import NOT_BEGUN, Periodic
from sundeck.engine import Input, Internal, Output, Parameter


class Integrator(Periodic):
    """A running total, which starts again each period. Its outputs hold at the end of each step.

    For a figure that is only to be shown, a report is simpler; this is for one that something else reads.
    """

    citation = "Sum of step means times their steps"

    initial = Parameter("h", default=0, help="The total with which the run starts")
    value = Input("", help="A plain number, such as collector.gain / 1 kW")
    total = Output("h", help="Its integral since the period began")
    change = Output("", help="How far it has moved since the period began; in the first, from 0")
    last_total = Internal()
    last_value = Internal()
    base = Internal("The value with which the period began")

    def prepare(self) -> None:
        self.last_number, self.last_total, self.last_value, self.base = NOT_BEGUN, self.initial, 0.0, 0.0

    def step(self, dt: float) -> None:
        goes_on = self.last_number in (self.number, NOT_BEGUN)
        self.total = (self.last_total if goes_on else 0.0) + self.counting * self.value * dt
        self.change = self.value - (self.base if goes_on else self.last_value)

    def commit(self) -> None:
        if self.number != self.last_number:
            self.base = self.last_value
        self.last_number, self.last_total, self.last_value = self.number, self.total, self.value
