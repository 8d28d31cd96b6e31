from sundeck.components.plant._compressor import HEATING, inlet
from sundeck.components.plant._demand import left_over
from sundeck.components.plant._ratings import Rated
from sundeck.engine import Input, Output, Parameter, Passage
from sundeck.weather.air import AIR_CP, AIR_DENSITY

AIR_CAPACITY = AIR_DENSITY * AIR_CP  # J/(m3 K)


class ExhaustAirHeatPump(Rated):
    """Heats from a building's ventilation air on its way out, as far as that air can be cooled.

    It is rated and controlled like `heat_pump`. Give `air_flow`, or put its source in a circuit. Only sensible heat is
    recovered, and the building's own model must count the ventilation loss.
    """

    citation = "Energy balance of the exhaust air"

    t_exhaust_min = Parameter("degC", default=2, help="The coldest that the air may leave, to keep ice off the coil")
    air_flow = Input("m3/s", default=0, minimum=0, help="Of the exhaust, where the source is not in a circuit")
    t_air = Input("degC", default=20, help="Of the air taken from the rooms, where the source is not in a circuit")
    source = Passage("The exhaust air", fluid="air", optional=True)
    heat = Output("W", help="Given to the load")
    t_exhaust = Output("degC", help="Of the air that leaves")

    def step(self) -> None:
        t_source = inlet(self.source, self.t_air)
        rate = self.source.capacity_rate if self.source.connected else AIR_CAPACITY * max(self.air_flow, 0.0)
        share = min(self.signal, 1.0) * self.in_range()
        # Air in a circuit may be blown only while it runs; a building's own exhaust flows all the time.
        recoverable = rate * max(t_source - self.t_exhaust_min, 0.0) * (1.0 if self.source.connected else share)
        self.heat, work, self.running, self.outside_table = self.run(
            HEATING, share, self.demand, self.load_limit(HEATING, self.t_set), t_source, recoverable, 0.0
        )
        self.unmet = left_over(self.demand, self.heat)
        self.t_exhaust = t_source - (self.heat - work) / rate if rate > 0 else t_source
        self.exchange_with_source(self.heat, work)
