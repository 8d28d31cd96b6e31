import math

from sundeck.components.plant._compressor import HEATING, NEVER, Reversible, carried
from sundeck.components.plant._demand import left_over
from sundeck.components.plant._ratings import Rated
from sundeck.engine import Flag, Input, Output, Parameter, ParameterError, Switch, Table, clip, interpolate, trip

AXES = ("cooling_load_temperatures", "cooling_source_temperatures")
LARGEST_HEAT = 1e300  # W: stands in for no limit, since a share of infinity may be no number


class HeatPump(Rated, Reversible):
    """An electric heat pump that heats, and with a cooling rating also cools, from tables or a COP polynomial.

    Either side may be in a circuit of liquid or air; otherwise the source is the outdoor air and the load is a room.
    Wire `signal` for temperature control, or `demand` for energy-rate control. Outside its tables it runs on their
    nearest values, and the run reports the hours. Its COP is kept between 0.1 and 20, and it changes no stream by more
    than 50 K, so it stops when a pump does.

    With `dual_source` it heats from the warmer of its source's stream and the air, on one rating, and cools to the air.
    `t_source_min` and `t_source_max` then apply to the stream, and `t_air_min` and `defrost_loss` to the air.
    """

    citation = "Audit (1978), Simulation of Solar Heat Pump Systems, section 2.1.5: quasi-steady, on makers' data"

    cooling_source_temperatures = Table("degC", default=(), increasing=True, help="Outdoor side, for cooling's tables")
    cooling_load_temperatures = Table("degC", default=(), increasing=True, help="Indoor side, for cooling's tables")
    cooling_capacity = Table("W", default=(), ndim=2, axes=AXES, minimum=0, help="Heat removed at full output")
    cooling_power = Table("W", default=(), ndim=2, axes=AXES, above=0, help="Electricity for that")
    cooling_cop = Table(default=(), ndim=2, axes=AXES, above=0, help="In place of cooling_power")
    cooling_cop_polynomial = Table(default=(), help="In place of cooling_power, as cop_polynomial")
    defrost_temperatures = Table(
        "degC", default=(-7, 2, 7), increasing=True, help="Source temperatures of defrost_loss"
    )
    defrost_loss = Table(
        default=(),
        minimum=0,
        maximum=0.9,
        like="defrost_temperatures",
        help="Share of the heat lost at each, for the same electricity; certified ratings include it already",
    )
    dual_source = Flag(help="Whether it has a second evaporator in the outdoor air")
    changeover_band = Parameter("K", default=1, minimum=0, help="Dead band of the choice between the two sources")
    t_air_min = Parameter("degC", default=-math.inf, help="It does not heat from outdoor air that is colder")
    source_signal = Input(
        "", default=1, cut_to=(0, 1), help="Share of the time that the source's stream may be used for heating"
    )
    heat_on_stream = Output("W", help="The part of the heat that is given while on the source's stream")
    heat_on_air = Output("W", help="The part that is given while on the outdoor air")
    running_on_stream = Output("", help="Share of the time that it heats from the stream")
    running_on_air = Output("", help="Share of the time that it heats from the air")
    stream_warmer = Switch("Closed while the stream of a dual source is warmer than the air")
    air_too_cold = Switch("Closed while the air is below t_air_min")

    def prepare(self) -> None:
        super().prepare()
        if self.dual_source and not self.source.connected:
            raise ParameterError("dual_source", "needs a stream beside the air; put the source side in a circuit")
        tables = (self.cooling_capacity, self.cooling_power, self.cooling_cop, self.cooling_cop_polynomial)
        if any(table.size for table in tables):
            self._check_rating("cooling_")

    def frost(self, t_source: float) -> float:
        return interpolate(t_source, self.defrost_temperatures, self.defrost_loss) if len(self.defrost_loss) else 0.0

    def rating(self, mode: float, t_source: float, t_load: float) -> tuple[float, float, bool]:
        if mode != HEATING and not self.cooling_capacity.size:
            raise ValueError("it is asked to cool, but has no cooling_capacity; give it one, and a cooling_cop")
        cooling = (
            self.cooling_source_temperatures,
            self.cooling_load_temperatures,
            self.cooling_capacity,
            self.cooling_power,
            self.cooling_cop,
            self.cooling_cop_polynomial,
        )
        return self.from_data(mode, self.main_data() if mode == HEATING else cooling, t_source, t_load)

    def watch(self) -> None:
        self.trip_cut_outs()
        advantage, half = self.source.t_in - self.t_air if self.dual_source else -NEVER, 0.5 * self.changeover_band
        trip(self.stream_warmer, advantage, half, -half)
        coldest = max(self.t_air_min, -NEVER)
        trip(self.air_too_cold, -self.t_air, -coldest, -coldest)

    def source_shares(self) -> tuple[float, float]:
        """Of the time in which it may heat, the parts on the stream and on the air."""
        air = 1 - self.air_too_cold.duty
        if not self.source.connected:
            return 0.0, min(air, self.in_range())
        stream = clip(self.source_signal, 0.0, 1.0) * self.in_range()
        if not self.dual_source:
            return stream, 0.0
        stream *= 1 - air * (1 - self.stream_warmer.duty)
        return stream, air * (1 - stream)

    def step(self) -> None:
        share, (on_stream, on_air) = min(self.signal, 1.0), self.source_shares()
        t_stream, limit = self.source.t_in, carried(self.source)
        frost = 0.0 if self.dual_source else self.frost(t_stream)
        # The set point limits the heat from both sources together, and each has its share of the time.
        most = min(self.load_limit(HEATING, self.t_set), LARGEST_HEAT)
        stream_part = on_stream / (on_stream + on_air) if on_stream > 0 else 0.0
        self.heat_on_stream, stream_work, self.running_on_stream, stream_outside = self.run(
            HEATING, share * on_stream, self.demand, most * stream_part, t_stream, limit, frost
        )
        self.heat_on_air, air_work, self.running_on_air, air_outside = self.run(
            HEATING, share * on_air, self.demand, most * (1 - stream_part), self.t_air, math.inf, self.frost(self.t_air)
        )
        self.heat = self.heat_on_stream + self.heat_on_air
        self.unmet = left_over(self.demand, self.heat)
        heating, from_stream = self.running_on_stream + self.running_on_air, self.heat_on_stream - stream_work

        if self.source.connected and not self.dual_source:
            cooling, cooling_outside = self.cool(heating, t_stream, limit)
            from_stream -= self.cooling + self.cooling_electricity
        else:
            cooling, cooling_outside = self.cool(heating, self.t_air, math.inf)
        self.running, self.outside_table = heating + cooling, stream_outside + air_outside + cooling_outside
        self.exchange(self.heat - self.cooling, stream_work + air_work + self.cooling_electricity, from_stream)
