import math

from sundeck.components.plant._compressor import LEAST_COP, MOST_COP, carried
from sundeck.components.plant._demand import left_over
from sundeck.components.plant._rankine import heating_cop, motor_cop, rankine_cop
from sundeck.engine import (
    Component,
    Flag,
    Input,
    Output,
    Parameter,
    ParameterError,
    Passage,
    Switch,
    add_heat,
    clip,
    trip,
)


class RankineHeatPump(Component):
    """Kern and Russell's advanced heat pump, on a solar tank. It heats electrically, with the tank as its source.

    In cooling, the tank's heat runs a Rankine engine that turns the compressor; a motor does when the tank is too cool.
    It follows its two demands, which may come together, as for hot water in summer. Its heating COP is held at 20.
    """

    citation = "Kern and Russell (1978), Hybrid photovoltaic/thermal solar energy systems, equations 16 to 20"

    capacity = Parameter("W", default=math.inf, minimum=0, help="The most that it heats")
    cooling_capacity = Parameter("W", default=math.inf, minimum=0, help="The most that it cools")
    t_source_min = Parameter("degC", default=4.44, minimum=0, help="The coldest source that it heats from")
    t_rankine_min = Parameter("degC", default=66, help="The coolest source that runs the engine")
    backup = Flag(default=True, help="Whether other heat, at t_source_min, stands in for a spent source")
    signal = Input("", default=1, cut_to=(0, 1), is_duty=True, help="Share of the time that it may run")
    demand = Input("W", default=0, help="Heat wanted")
    cooling_demand = Input("W", default=0, help="Cooling wanted")
    t_wet_bulb = Input("degC", default="weather.t_wet_bulb", help="At its evaporative condenser")
    source = Passage("From the tank", fluid="liquid")
    too_cold = Switch("Closed while the source is below t_source_min")
    driven = Switch("Closed while the source is above t_rankine_min")
    heat = Output("W", energy="out", help="Given in heating")
    cooling = Output("W", energy="in", help="Taken in cooling")
    rankine_cooling = Output("W", help="The part of it that the engine drives")
    unmet = Output("W", help="The part of the demand that is left")
    cooling_unmet = Output("W", help="The part of the cooling demand that is left")
    source_heat = Output("W", help="Taken from the stream, by the evaporator and the engine")
    backup_heat = Output("W", energy="in", help="Other heat used; it may be a furnace's demand")
    electricity = Output("W", energy="in", help="Used")
    cooling_electricity = Output("W", help="The part of it that is used for cooling")
    loss = Output("W", energy="out", help="Rejected outdoors in cooling")

    def prepare(self) -> None:
        if self.t_rankine_min <= self.t_source_min:
            raise ParameterError("t_rankine_min", f"must be above t_source_min, which is {self.t_source_min:g} °C")

    def watch(self) -> None:
        trip(self.too_cold, -self.source.t_in, -self.t_source_min, -self.t_source_min)
        trip(self.driven, self.source.t_in, self.t_rankine_min, self.t_rankine_min)

    def step(self) -> None:
        share, t_source, available = clip(self.signal, 0.0, 1.0), self.source.t_in, carried(self.source)

        asked = share * clip(self.demand, 0.0, self.capacity)
        cop = min(heating_cop(max(t_source, self.t_source_min)), MOST_COP)
        backup_cop = min(heating_cop(self.t_source_min), MOST_COP)
        on_stream = (1 - self.too_cold.duty) * min(asked, available / (1 - 1 / cop))
        on_backup = asked - on_stream if self.backup else 0.0
        evaporator = on_stream * (1 - 1 / cop)
        self.heat = on_stream + on_backup
        self.backup_heat = on_backup * (1 - 1 / backup_cop)

        self.cooling = share * clip(self.cooling_demand, 0.0, self.cooling_capacity)
        engine_cop = max(rankine_cop(max(t_source, self.t_rankine_min), self.t_wet_bulb), LEAST_COP)
        self.rankine_cooling = self.driven.duty * min(self.cooling, (available - evaporator) * engine_cop)
        engine = self.rankine_cooling / engine_cop
        self.cooling_electricity = (self.cooling - self.rankine_cooling) / max(motor_cop(self.t_wet_bulb), LEAST_COP)
        self.loss = self.cooling + engine + self.cooling_electricity

        self.unmet = left_over(self.demand, self.heat)
        self.cooling_unmet = left_over(self.cooling_demand, self.cooling)
        self.electricity = on_stream / cop + on_backup / backup_cop + self.cooling_electricity
        self.source_heat = evaporator + engine
        add_heat(self.source, -self.source_heat)
