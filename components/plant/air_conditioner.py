from sundeck.components.plant._compressor import COOLING, carried, inlet
from sundeck.components.plant._demand import left_over
from sundeck.components.plant._ratings import Rated
from sundeck.engine import Output


class AirConditioner(Rated):
    """An electric machine that only cools: a room, or with its load side in a circuit, a stream as a chiller does.

    It is rated and controlled like `heat_pump`. Its source is where the heat goes: the outdoor air, or a circuit.
    Cooling is sensible; no moisture is removed.
    """

    citation = "Kern and Russell (1978), Hybrid Photovoltaic/Thermal Solar Energy Systems, equations 14 and 15"

    cooling = Output("W", help="Taken from the load")

    def step(self) -> None:
        share, t_source = min(self.signal, 1.0) * self.in_range(), inlet(self.source, self.t_air)
        self.cooling, work, self.running, self.outside_table = self.run(
            COOLING, share, self.demand, self.load_limit(COOLING, self.t_set), t_source, carried(self.source), 0.0
        )
        self.unmet = left_over(self.demand, self.cooling)
        self.exchange_with_source(-self.cooling, work)
