from sundeck.engine import Component, Input, Internal, Output, Parameter, Switch, trip

NEARLY = 1e-9  # a battery that stops by itself at a limit never passes it


class ChargeRegulator(Component):
    """Shares a supply between a demand and a battery, by that battery's state of charge.

    A `battery` does this by itself; this is for one whose power and charge are wired apart from its regulator.
    """

    citation = "Energy balance, with limits on the state of charge"

    efficiency = Parameter("", default=1, above=0, maximum=1, help="Share of the supply that it passes")
    min_charge = Parameter("", default=0, minimum=0, maximum=1, help="The battery is not discharged below this")
    max_charge = Parameter("", default=1, minimum=0, maximum=1, help="It is not charged above this")
    regain = Parameter("", default=0, minimum=0, maximum=1, help="Once charging, it gets all the supply up to this")
    supply = Input("W", energy="in", nonlinear_while="demand", help="From the array")
    demand = Input("W", nonlinear_while="supply", help="Wanted further down the line")
    charge = Input("", help="Of the battery, as a share of its capacity")
    full = Switch("Closed while the battery may not be charged")
    empty = Switch("Closed while it may not be discharged")
    regaining = Switch("Closed while it comes before the demand")
    to_battery = Output("W", energy="out", help="Negative while the battery gives power")
    power = Output("W", energy="out", help="Passed on to the demand")
    dumped = Output("W", energy="out", help="Supply that nothing can take")
    loss = Output("W", energy="out", help="In the regulator")
    was_charging = Internal()

    def prepare(self) -> None:
        self.was_charging = 0.0

    def watch(self) -> None:
        trip(self.full, self.charge - self.max_charge, -NEARLY, -NEARLY)
        trip(self.empty, self.min_charge - self.charge, -NEARLY, -NEARLY)
        trip(self.regaining, self.regain - self.charge if self.was_charging else -1.0, 0.0, 0.0)

    def step(self) -> None:
        passed = self.efficiency * max(self.supply, 0.0)
        spare = passed - max(self.demand, 0.0) * (1 - self.regaining.duty)
        self.dumped = max(spare, 0.0) * self.full.duty
        self.to_battery = spare - self.dumped if spare > 0 else spare * (1 - self.empty.duty)
        self.power = passed - self.to_battery - self.dumped
        self.loss = self.supply - passed

    def commit(self) -> None:
        self.was_charging = 1.0 if self.to_battery > 0 else 0.0
