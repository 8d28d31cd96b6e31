import math

from sundeck.components.plant._compressor import carried, inlet
from sundeck.components.plant._demand import left_over, wanted
from sundeck.components.plant._ratings import SLACK, held
from sundeck.engine import (
    Alarm,
    Component,
    Flag,
    Input,
    Output,
    Parameter,
    Passage,
    Switch,
    Table,
    add_heat,
    clip,
    interpolate_grid,
    trip,
)

AXES = ("sink_temperatures", "hot_temperatures")


class AbsorptionChiller(Component):
    """Cools a room or a stream with the heat of a hot stream, and rejects both heats to a third stream or the air.

    Its tables have a row for each sink temperature and a column for each hot one. The default COP is Kern and
    Russell's for a single-effect machine: -0.25 + 0.01 times the hot inlet in °C, from 74 °C.
    """

    citation = "Kern and Russell (1978), Hybrid photovoltaic/thermal solar energy systems, equations 21 and 22"

    capacity = Parameter("W", default=math.inf, minimum=0, help="Rated cooling; no limit if left out")
    hot_temperatures = Table("degC", default=(74, 100), increasing=True, help="Hot inlets of the tables' columns")
    sink_temperatures = Table("degC", default=(30,), increasing=True, help="Of the tables' rows; one row holds at any")
    cop = Table(default=((0.49, 0.75),), ndim=2, above=0, maximum=3, like=AXES, help="Cooling over driving heat")
    capacity_share = Table(default=(), ndim=2, minimum=0, like=AXES, help="Of the rated cooling; 1 if left out")
    t_hot_min = Parameter("degC", default=74, help="The coolest stream that drives it")
    backup = Flag(help="Whether other heat, at t_hot_min, drives it as far as the stream cannot")
    electricity_share = Parameter("", default=0, minimum=0, maximum=1, help="For its own pumps, over the cooling")
    signal = Input("", default=1, cut_to=(0, 1), is_duty=True, help="Share of the time that it may run")
    demand = Input("W", default=math.nan, help="The most to cool; if left out, it runs at full capacity")
    t_set = Input("degC", default=math.nan, help="The coldest that the load's stream may leave")
    t_air = Input("degC", default="weather.t_air", help="Of the sink, where that is not in a circuit")
    hot = Passage("Drives the generator", fluid="liquid")
    sink = Passage("Cools the absorber and the condenser, as a tower's water does", optional=True)
    load = Passage("The stream that is chilled", optional=True)
    driven = Switch("Closed while the hot stream is above t_hot_min")
    cooling = Output("W", help="Taken from the load")
    unmet = Output("W", help="The part of the demand that is left")
    hot_heat = Output("W", help="Taken from the hot stream")
    backup_heat = Output("W", energy="in", help="Other heat used; it may be a furnace's demand")
    electricity = Output("W", energy="in", help="Used")
    rejected = Output("W", help="Given to the sink")
    loss = Output("W", energy="out", help="The part of that which goes to the air, not to a circuit")
    room_cooling = Output("W", energy="in", help="The cooling, where the load is not in a circuit")
    outside_table = Alarm("ran outside its table, on the nearest values,")

    def watch(self) -> None:
        trip(self.driven, self.hot.t_in, self.t_hot_min, self.t_hot_min)

    def rating(self, t_hot: float, t_sink: float) -> tuple[float, float]:
        """The most that it cools while it runs, and the COP."""
        rows, columns, capacity = self.sink_temperatures, self.hot_temperatures, self.capacity
        if self.capacity_share.size:
            share = interpolate_grid(t_sink, t_hot, rows, columns, self.capacity_share)
            capacity = capacity * share if share > 0 else 0.0
        return min(capacity, wanted(self.demand)), interpolate_grid(t_sink, t_hot, rows, columns, self.cop)

    def step(self) -> None:
        share, t_sink = clip(self.signal, 0.0, 1.0), inlet(self.sink, self.t_air)
        t_hot = max(self.hot.t_in, self.t_hot_min)
        full, cop = self.rating(t_hot, t_sink)
        backup_full, backup_cop = self.rating(self.t_hot_min, t_sink)
        limit = carried(self.load)
        if self.load.connected and not math.isnan(self.t_set):
            limit = clip(self.load.capacity_rate * (self.load.t_in - self.t_set), 0.0, limit)
        elif math.isinf(full) or math.isinf(backup_full):
            raise ValueError("nothing limits its cooling; give it a capacity, a demand, or a t_set and a load stream")
        limit = min(limit, carried(self.sink) / (1 + 1 / min(cop, backup_cop) + self.electricity_share))

        on_stream = on_backup = outside = 0.0
        if share > 0:
            possible = min(share * full, limit)
            available = min(carried(self.hot), self.hot.capacity_rate * max(self.hot.t_in - t_sink, 0.0))
            on_stream = self.driven.duty * min(possible, available * cop)
            used = on_stream / possible if possible > 0 else 0.0
            on_backup = (1 - used) * min(share * backup_full, limit) if self.backup else 0.0
            beyond = max(
                abs(held(t_hot, self.hot_temperatures) - t_hot), abs(held(t_sink, self.sink_temperatures) - t_sink)
            )
            outside = share * used if beyond > SLACK else 0.0

        self.cooling, self.outside_table = on_stream + on_backup, outside
        self.unmet = left_over(self.demand, self.cooling)
        self.hot_heat, self.backup_heat = on_stream / cop, on_backup / backup_cop
        self.electricity = self.electricity_share * self.cooling
        self.rejected = self.cooling + self.hot_heat + self.backup_heat + self.electricity
        self.loss = 0.0 if self.sink.connected else self.rejected
        self.room_cooling = 0.0 if self.load.connected else self.cooling
        add_heat(self.hot, -self.hot_heat)
        add_heat(self.sink, self.rejected)
        add_heat(self.load, -self.cooling)
