from sundeck.engine import Component, Input, Internal, Output, Parameter, Passage, Table, add_heat, clip, stage


class Pump(Component):
    """Sets the flow of its circuit, in proportion to a signal."""

    citation = "Mass flow as set; power as a polynomial of the signal"

    flow = Parameter("kg/s", minimum=0, help="At a signal of 1")
    power = Parameter("W", default=0, minimum=0, help="Electricity at a signal of 1")
    power_curve = Table(
        default=(0, 1), help="Coefficients of the share of that power, by rising power of the signal; 0 when stopped"
    )
    heat_share = Parameter("", default=0, minimum=0, maximum=1, help="Share of the electricity that warms the fluid")
    signal = Input("", default=1, cut_to=(0, 1), nonlinear_while="is_curved", help="From 0 for off to 1 for full flow")
    fluid = Passage("Driven by the pump")
    electricity = Output("W", energy="in", help="Used")
    loss = Output("W", energy="out", help="The part of it that does not reach the fluid")
    is_curved = Internal("1 if its electricity is not in proportion to the signal")

    def prepare(self) -> None:
        self.is_curved = float(self.power > 0 and (self.power_curve[0] != 0 or self.power_curve[2:].any()))

    @stage
    def drive(self) -> None:
        speed = clip(self.signal, 0.0, 1.0)
        self.fluid.flow = self.flow * speed
        share = 0.0
        for k in range(len(self.power_curve) - 1, -1, -1):
            share = share * speed + self.power_curve[k]
        self.electricity = self.power * share if speed > 0 else 0.0
        self.loss = self.electricity * (1 - self.heat_share if self.fluid.flow > 0 else 1.0)

    def step(self) -> None:
        add_heat(self.fluid, self.electricity - self.loss)
