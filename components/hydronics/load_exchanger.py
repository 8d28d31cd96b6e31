import math

from sundeck.components.plant._demand import left_over, wanted
from sundeck.engine import Alarm, Component, Input, Output, Parameter, Passage, add_heat, clip

CHILLED = 5.0  # K below the room


class LoadExchanger(Component):
    """Heats a room from a stream, as a fan coil does: heat = effectiveness Cmin (inlet - room).

    With a `demand` it gives no more than that. For air that is blown straight into the room, leave out `air_rate` and
    `effectiveness`. It never cools the room.
    """

    citation = "Duffie and Beckman, Solar Engineering of Thermal Processes, chapter 10: the load heat exchanger"

    effectiveness = Parameter("", default=1, minimum=0, maximum=1, help="Share of the largest possible transfer")
    air_rate = Parameter(
        "W/K", default=math.inf, minimum=0, help="Flow times specific heat of the room's air through it"
    )
    signal = Input(
        "", default=1, cut_to=(0, 1), help="Share of the time that it may run; give its pump or fan the same signal"
    )
    demand = Input("W", default=math.nan, help="The most to deliver; if left out, it gives all that it can")
    t_room = Input("degC", default=20, help="Of the room's air")
    fluid = Passage("The stream that brings the heat: liquid or air")
    heat = Output("W", energy="out", help="Given to the room")
    unmet = Output("W", help="The part of the demand that is left")
    running = Output("", help="Share of the time that it would need at full output")
    too_cold = Alarm(
        "only heats, but its stream was colder than the room; to cool with it, use a radiator with exponent = 1"
    )

    def step(self) -> None:
        share = clip(self.signal, 0.0, 1.0)
        # The flow is a mean over the step, so it carries the signal already where the pump follows that too.
        smaller = min(self.fluid.capacity_rate, share * self.air_rate) if share > 0 else 0.0
        possible = self.effectiveness * smaller * max(self.fluid.t_in - self.t_room, 0.0)
        self.heat = min(possible, share * wanted(self.demand)) if possible > 0 else 0.0
        self.unmet = left_over(self.demand, self.heat)
        self.running = share * self.heat / possible if possible > 0 else 0.0
        is_chilled = smaller > 0 and self.fluid.t_in < self.t_room - CHILLED and not self.demand >= 0
        self.too_cold = share if is_chilled else 0.0
        add_heat(self.fluid, -self.heat)
