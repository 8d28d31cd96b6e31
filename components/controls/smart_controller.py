import math

from sundeck.engine import Component, Input, Output, Parameter, ParameterError, Switch, clip, trip

FAR = 1e6  # K: stands in for an infinite t_star


class SmartController(Component):
    """Saves a solar store for the night, and leaves the day, when the air is warmest, to an air-source heat pump.

    By night it allows direct heating while the store is above `t_direct`. By day the store must be above a line that
    rises from `t_direct`, with the air at `t_room`, to `t_star`, with the air at `t_low`.
    """

    citation = "Audit (1978), Simulation of Solar Heat Pump Systems, Table 2.2 and section 2.3.2"

    t_direct = Parameter("degC", default=30, help="The coldest store that heats the house directly")
    t_star = Parameter("degC", default=math.inf, help="The line's high end; if left out, the day is the heat pump's")
    t_low = Parameter("degC", default=-30, help="The coldest air of the heating season")
    t_room = Parameter("degC", default=20, help="Of the house")
    t_store = Input("degC", help="Of the store, such as tank.temperature")
    t_air = Input("degC", default="weather.t_air", help="Outdoors")
    day = Input("", cut_to=(0, 1), default="weather.zenith < 90 deg", help="1 by day and 0 by night")
    direct = Switch("Closed while the store is above the temperature asked of it")
    signal = Output("", minimum=0, maximum=1, help="1 to heat from the store")

    def prepare(self) -> None:
        if self.t_star < self.t_direct:
            raise ParameterError("t_star", f"may not be below t_direct, which is {self.t_direct:g} °C")
        if self.t_low >= self.t_room:
            raise ParameterError("t_low", f"must be below t_room, which is {self.t_room:g} °C")

    def watch(self) -> None:
        coldness = max(self.t_room - self.t_air, 0.0) / (self.t_room - self.t_low)
        reserve = clip(self.day, 0.0, 1.0) * coldness * min(self.t_star - self.t_direct, FAR)
        trip(self.direct, self.t_store - self.t_direct - reserve, 0.0, 0.0)

    def step(self) -> None:
        self.signal = self.direct.duty
