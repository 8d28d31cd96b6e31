import math

from sundeck.engine import (
    Choice,
    Component,
    Input,
    Internal,
    Output,
    Parameter,
    ParameterError,
    State,
    UnitName,
    clip,
    growth,
    relax,
)

EVEN_STEPS = (3600, 1800, 900, 600, 300, 120, 60)  # s
SLOW_LOOP = 1800.0  # s of integral time. A faster loop settles within a step, and need not be followed closely


class Pid(Component):
    """A continuous controller: signal = (e + ∫e dt / Ti + Td de/dt) / band, within limits, with e the error.

    While the signal is at a limit the integral is drawn back to it, so it does not wind up. The solver shortens its
    steps while a slow loop swings, so its overshoot does not depend on the deck's step.
    """

    citation = "The standard form, with set point weights, a filtered derivative and anti-windup by back-calculation"

    unit = UnitName(default="degC", help="Of what it measures")
    action = Choice("raises", "lowers", help="What more signal does to the measured value: a heater raises it")
    measured = Input("{unit}", help="What it controls")
    set_point = Input("{unit}", help="What that should be")
    band = Input("{unit_difference}", help="Proportional band: the error that moves the signal by 1")
    integral_time = Input("s", default=math.inf, minimum=0, help="Ti; no integral action if left out or 0")
    derivative_time = Input("s", default=0, minimum=0, help="Td")
    tracking_time = Input("s", default=0, minimum=0, help="In which the integral is drawn back; Ti if left out or 0")
    derivative_limit = Input("", default=10, minimum=1, help="N: the derivative is filtered over Td / N")
    proportional_weight = Input("", default=1, help="Share of the set point that the proportional part sees")
    derivative_weight = Input("", default=0, help="Share of it that the derivative sees")
    minimum = Input("", default=0, help="Of the signal")
    maximum = Input("", default=1, help="Of the signal")
    enable = Input(
        "",
        default=1,
        cut_to=(0, 1),
        help="Share of the time that it works; else the signal is 0 and the integral rests",
    )
    bias = Parameter("", default=0, help="The integral part at the start; with no integral action, for good")

    signal = Output("", help="To the valve, pump or heater")
    error = Output("{unit_difference}", help="Set point less measured value")
    proportional = Output("", help="That part of the signal, before the limits")
    derivative = Output("", help="That part of the signal")
    integral = State("", initial="bias", help="That part of the signal")
    position = State("", help="Where the signal stands between its limits, from 0 to 1")
    swing = State("", max_change=0.05, help="The position, scaled down for a loop that settles within minutes")
    filtered = Internal("What the derivative sees, after its filter")
    filtered_end = Internal()
    started = Internal()

    def prepare(self) -> None:
        self.started = self.filtered = self.filtered_end = 0.0
        if self.band <= 0:
            raise ParameterError("band", 'must be more than 0; for a cooler, give action = "lowers"')
        if self.minimum > self.maximum:
            raise ParameterError("minimum", f"may not be above maximum, which is {self.maximum:g}")

    def resolution(self) -> int:
        """A derivative taken from means over steps lags by half a step, so that must be short beside Td."""
        if self.derivative_time == 0:
            return EVEN_STEPS[0]
        return next((step for step in EVEN_STEPS if step <= self.derivative_time / 4), EVEN_STEPS[-1])

    def slope(self, dt: float) -> float:
        """Td times the rate of change, as its mean over the step."""
        seen = self.derivative_weight * self.set_point - self.measured
        self.filtered_end = seen
        if not (self.derivative_time > 0 and self.started):
            return 0.0
        self.filtered_end += (self.filtered - seen) * math.exp(-dt * self.derivative_limit / self.derivative_time)
        return self.derivative_time * (self.filtered_end - self.filtered) / dt

    def step(self, dt: float) -> None:
        gain, enabled = (1 if self.action == "raises" else -1) / self.band, clip(self.enable, 0.0, 1.0)
        self.error = self.set_point - self.measured
        self.proportional = gain * (self.proportional_weight * self.set_point - self.measured)
        self.derivative = gain * self.slope(dt)
        direct = self.proportional + self.derivative

        pull = climb = 0.0
        if 0 < self.integral_time < math.inf:
            pull = enabled / (self.tracking_time if self.tracking_time > 0 else self.integral_time)
            climb = enabled * gain * self.error / self.integral_time
        # dI/dt = climb + pull (signal - direct - I), with the signal held at the value that equals direct + mean I.
        to_end, to_mean = growth(-pull * dt)
        signal = clip(direct + self.integral.value + climb * dt * to_mean / to_end, self.minimum, self.maximum)
        relax(self.integral, -pull, climb + pull * (signal - direct), dt)

        self.signal = enabled * signal
        span = self.maximum - self.minimum
        self.position.end = self.position.mean = enabled * (signal - self.minimum) / span if span > 0 else 0.0
        slowness = min(self.integral_time / SLOW_LOOP, 1.0) if pull > 0 else 0.0
        self.swing.end = self.swing.mean = slowness * self.position.end

    def commit(self) -> None:
        self.started, self.filtered = 1.0, self.filtered_end
