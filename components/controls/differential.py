import math

from sundeck.engine import Component, Input, Output, Parameter, ParameterError, Switch, trip, warn


class Differential(Component):
    """Runs a pump while one temperature is far enough above another, with an optional high limit."""

    citation = "Duffie and Beckman, Solar Engineering of Thermal Processes, section 10.4"

    high = Input("degC", help="The warmer side, such as a collector's outlet")
    low = Input("degC", help="The cooler side, such as a tank's bottom")
    on = Input("K", default=6, help="Difference above which it switches on")
    off = Input("K", default=2, help="Difference at which it switches off")
    watched = Input("degC", default=0, help="A temperature to keep below the limit, such as a tank's top")
    limit = Parameter("degC", default=math.inf, help="It stops when the watched temperature passes this")
    limit_band = Parameter("K", default=2, minimum=0, help="How far that must fall again before it restarts")
    running = Switch("Closed while the difference is large enough")
    overheated = Switch("Closed while the limit holds it off")
    signal = Output("", minimum=0, maximum=1, help="1 to run")

    def prepare(self) -> None:
        if self.off > self.on:
            raise ParameterError("off", f"is {self.off:g} K, but may not be more than on, which is {self.on:g} K")
        if self.limit < math.inf and self.watched == 0:
            warn(f'the limit of "{self.name}" has no effect; give the temperature that it limits as watched')

    def watch(self) -> None:
        trip(self.running, self.high - self.low, self.on, self.off)

    def watch_limit(self) -> None:
        limit = min(self.limit, 1e9)
        trip(self.overheated, self.watched, limit, limit - self.limit_band)

    def step(self) -> None:
        self.signal = self.running.duty * (1 - self.overheated.duty)
