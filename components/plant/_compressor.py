"""What all heat pumps and air conditioners share: their two sides, their control and their cut-outs."""

import math

from sundeck.components.plant._demand import left_over, wanted
from sundeck.engine import (
    Alarm,
    Choice,
    Component,
    Input,
    Output,
    Parameter,
    ParameterError,
    Passage,
    Stream,
    Switch,
    add_heat,
    clip,
    trip,
)

HEATING, COOLING = 1.0, -1.0  # the sign of the heat that the load side gets
LEAST_COP, MOST_COP = 0.1, 20.0
LARGEST_CHANGE = 50.0  # K in a stream, so that the output fades with the flow and is 0 without it
OUTLET_ROUNDS = 4
NEVER = 1e9
NEARLY = 1 - 1e-6


def inlet(stream: Stream, otherwise: float) -> float:
    return stream.t_in if stream.connected else otherwise


def carried(stream: Stream) -> float:
    """The most heat that one side can take or give, in W."""
    return stream.capacity_rate * LARGEST_CHANGE if stream.connected else math.inf


def is_at_limit(stream: Stream, heat: float) -> bool:
    return abs(heat) > NEARLY * carried(stream) > 0


class Compressor(Component):
    """A subclass gives `rating`, and a `step` that calls `run` and `exchange`."""

    size = Parameter("", default=1, minimum=0, help="Multiplies the capacity and the electricity")
    cop_factor = Parameter("", default=1, above=0, help="Multiplies the COP, at the same capacity")
    degradation = Parameter(
        "", default=0, minimum=0, maximum=0.9, help="Cd: at a share x of its capacity, the COP is times 1 - Cd (1 - x)"
    )
    rated_at = Choice("inlet", "outlet", help="Which temperature of the load's stream the rating goes by")
    t_source_min = Parameter(
        "degC", default=-math.inf, help="It stops while its source is colder; a reversible one still cools"
    )
    t_source_max = Parameter(
        "degC", default=math.inf, help="It stops while its source is warmer; a reversible one still cools"
    )
    signal = Input("", default=1, cut_to=(0, 1), is_duty=True, help="Share of the time that it may run")
    demand = Input("W", default=math.nan, help="The most to deliver; if left out, it runs at full capacity")
    t_set = Input("degC", default=math.nan, help="It throttles back so that the load's stream leaves at this")
    t_air = Input("degC", default="weather.t_air", help="Of the source, where that is not in a circuit")
    t_room = Input("degC", default=20, help="Of the load, where that is not in a circuit")
    source = Passage("Outdoor side: gives heat in heating and takes it in cooling", optional=True)
    load = Passage("Indoor side: the stream that is heated or cooled", optional=True)

    electricity = Output("W", energy="in", help="Used")
    unmet = Output("W", help="The part of the demand that is left")
    running = Output("", help="Share of the time that it would need at full capacity")
    cycling = Output("", is_duty=True, help="The same if it has a degradation, and so goes on and off; else 0")
    source_heat = Output("W", help="Taken from the source; negative in cooling")
    air_heat = Output("W", energy="in", help="The part of that which comes from the air, not from a circuit")
    room_heat = Output("W", energy="out", help="Given to a load that is not in a circuit; negative in cooling")
    outside_table = Alarm("ran outside its table, on the nearest values,")
    lacks_flow = Alarm(f"was held back so as to change no stream by more than {LARGEST_CHANGE:g} K; give it more flow")
    too_cold = Switch("Closed while the source is below t_source_min")
    too_warm = Switch("Closed while the source is above t_source_max")

    def prepare(self) -> None:
        if self.t_source_min >= self.t_source_max:
            raise ParameterError("t_source_min", f"must be below t_source_max, which is {self.t_source_max:g} °C")
        if self.rated_at == "outlet" and not self.load.connected:
            raise ParameterError("rated_at", 'is "outlet", but the load side has no stream; put it in a circuit')

    def rating(self, mode: float, t_source: float, t_load: float) -> tuple[float, float, bool]:
        """The capacity in W and the COP, and whether these temperatures are outside the data."""
        raise NotImplementedError

    def watch(self) -> None:
        self.trip_cut_outs()

    def trip_cut_outs(self) -> None:
        t_source = inlet(self.source, self.t_air)
        coldest, warmest = max(self.t_source_min, -NEVER), min(self.t_source_max, NEVER)
        trip(self.too_cold, -t_source, -coldest, -coldest)
        trip(self.too_warm, t_source, warmest, warmest)

    def in_range(self) -> float:
        return (1 - self.too_cold.duty) * (1 - self.too_warm.duty)

    def load_limit(self, mode: float, t_set: float) -> float:
        """The most that the load's side can exchange, in W."""
        if self.load.connected and not math.isnan(t_set):
            return clip(mode * self.load.capacity_rate * (t_set - self.load.t_in), 0.0, carried(self.load))
        return carried(self.load)

    def run(
        self,
        mode: float,
        share: float,
        demand: float,
        load_limit: float,
        t_source: float,
        source_limit: float,
        frost: float,
    ) -> tuple[float, float, float, float]:
        """Work for a share of the time. Gives the output, the electricity, and the shares running and out of table.

        The limits are the most that each side can exchange, and `frost` is the share of the output lost to defrosting.
        """
        if share <= 0 or demand <= 0 or self.size == 0:
            return 0.0, 0.0, 0.0, 0.0
        rate, t_in = self.load.capacity_rate, inlet(self.load, self.t_room)
        output, capacity, cop, outside = 0.0, 0.0, 1.0, False
        for _ in range(OUTLET_ROUNDS if self.rated_at == "outlet" else 1):
            t_load = t_in + mode * output / rate if rate > 0 else t_in
            capacity, rated_cop, outside = self.rating(mode, t_source, t_load)
            outside = outside or not LEAST_COP <= rated_cop <= MOST_COP
            capacity *= self.size * (1 - frost)
            cop = clip(rated_cop, LEAST_COP, MOST_COP) * self.cop_factor * (1 - frost)
            output = min(
                share * min(capacity, wanted(demand)), load_limit, source_limit / max(abs(1 - mode / cop), 1e-9)
            )
        if output <= 0:
            return 0.0, 0.0, 0.0, 0.0
        part_load = 1 - self.degradation * (1 - output / (share * capacity))
        running = output / capacity
        return output, output / (cop * part_load), running, running if outside else 0.0

    def exchange(self, heat: float, electricity: float, from_stream: float) -> None:
        """Close the balance: `heat` goes to the load, and `from_stream` is the source's part that its stream gives."""
        self.electricity = electricity
        self.source_heat = heat - electricity
        self.air_heat = self.source_heat - from_stream
        self.room_heat = 0.0 if self.load.connected else heat
        self.cycling = self.running if self.degradation > 0 else 0.0
        self.lacks_flow = 1.0 if is_at_limit(self.load, heat) or is_at_limit(self.source, from_stream) else 0.0
        add_heat(self.load, heat)
        add_heat(self.source, -from_stream)

    def exchange_with_source(self, heat: float, electricity: float) -> None:
        self.exchange(heat, electricity, heat - electricity if self.source.connected else 0.0)


class Reversible(Compressor):
    """Heats, and cools in the time that is left."""

    cooling_signal = Input(
        "",
        default=math.nan,
        cut_to=(0, 1),
        is_duty=True,
        help="Share of the time that it may cool; 1 with a cooling_demand",
    )
    cooling_demand = Input("W", default=math.nan, help="The most to cool; with no cooling_signal either, it never does")
    cooling_t_set = Input("degC", default=math.nan, help="The coldest that the load's stream may leave")
    heat = Output("W", help="Given to the load in heating")
    cooling = Output("W", help="Taken from the load in cooling")
    cooling_electricity = Output("W", help="The part of the electricity that is used for cooling")
    cooling_unmet = Output("W", help="The part of the cooling demand that is left")
    only_heats = Alarm("was asked to cool, but heated all the time instead; wire its signal, which is 1 if left out")

    def cool(self, heating: float, t_source: float, source_limit: float) -> tuple[float, float]:
        """Cool outside the share `heating` of the time. Gives the shares running and out of table."""
        if math.isnan(self.cooling_signal):
            share = 0.0 if math.isnan(self.cooling_demand) else 1.0
        else:
            share = self.cooling_signal
        self.cooling, self.cooling_electricity, running, outside = self.run(
            COOLING,
            min(share, 1 - heating),
            self.cooling_demand,
            self.load_limit(COOLING, self.cooling_t_set),
            t_source,
            source_limit,
            0.0,
        )
        is_crowded_out = heating > NEARLY and math.isnan(self.demand) and wanted(self.cooling_demand) > 0
        self.only_heats = share if is_crowded_out else 0.0
        self.cooling_unmet = left_over(self.cooling_demand, self.cooling)
        return running, outside
