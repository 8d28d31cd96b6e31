import math

from sundeck.engine import Component, Input, Output, Parameter, ParameterError, State, Switch, clip, trip

RECHARGE_TIME = 5 * 3600.0  # s for a full charge from the grid, unless the deck gives its power


class Battery(Component):
    """A battery with its regulator: it stores what the supply has over the demand, and gives what the supply lacks.

    It sits in the line, on either side of the inverter, and `power` is what goes on from it. With no `demand` it is a
    plain battery: a positive `supply` charges it, a negative one discharges it, and `power` is what is left of it.
    """

    citation = "Energy balance at constant efficiencies; charging from the grid as in Kern and Russell (1978)"

    capacity = Parameter("kWh", minimum=0, help="Energy held at a charge of 1; with 0 the supply passes straight on")
    charge_efficiency = Parameter("", default=0.95, above=0, maximum=1, help="Stored, of what it takes")
    discharge_efficiency = Parameter("", default=0.95, above=0, maximum=1, help="Given, of what leaves the store")
    max_charging = Parameter("W", default=math.inf, minimum=0, help="The most that it takes")
    max_discharging = Parameter("W", default=math.inf, minimum=0, help="The most that it gives")
    min_charge = Parameter("", default=0, minimum=0, maximum=1, help="It is not discharged below this")
    max_charge = Parameter("", default=1, minimum=0, maximum=1, help="It is not charged above this")
    initial_charge = Parameter("", default=math.nan, minimum=0, maximum=1, help="At the start; min_charge if left out")
    self_discharge = Parameter("1/day", default=0, minimum=0, maximum=1, help="Share of the charge that leaks away")
    recharge_to = Parameter(
        "", default=math.nan, above=0, maximum=1, help="If given, the grid charges it from min_charge back to this"
    )
    recharge_power = Parameter("W", default=math.nan, above=0, help="Taken meanwhile; a full charge in 5 h if left out")
    supply = Input("W", default=0, energy="in", nonlinear_while="demand", help="From the array or its inverter")
    demand = Input("W", default=0, nonlinear_while="supply", help="Wanted further down the line")
    charge = State("", help="State of charge, as a share of the capacity")
    recharging = Switch("Closed while the grid charges it and carries the load")
    power = Output("W", energy="out", help="Passed on: supply less charging plus discharging; negative from the grid")
    charging = Output("W", help="Taken at the terminals")
    discharging = Output("W", help="Given at the terminals")
    surplus = Output("W", help="Passed on beyond the demand")
    unmet = Output("W", help="Left for the grid: the rest of the demand, and any recharging")
    loss = Output("W", energy="out", help="In charging, discharging and standing")

    def prepare(self) -> None:
        if self.min_charge >= self.max_charge:
            raise ParameterError("min_charge", f"must be below max_charge, which is {self.max_charge:g}")
        if math.isnan(self.recharge_to):
            if not math.isnan(self.recharge_power):
                raise ParameterError("recharge_power", "has no effect without recharge_to; give that too")
        elif not self.min_charge < self.recharge_to <= self.max_charge:
            limits = f"min_charge, {self.min_charge:g}, and at most max_charge, {self.max_charge:g}"
            raise ParameterError("recharge_to", f"must be above {limits}")
        elif self.min_charge == 0:
            raise ParameterError("min_charge", "is where the grid starts to charge, so it must be above 0, such as 0.2")
        self.charge.value = self.min_charge if math.isnan(self.initial_charge) else self.initial_charge

    def recharges(self) -> bool:
        return self.capacity > 0 and not math.isnan(self.recharge_to)

    def watch(self) -> None:
        if self.recharges():
            trip(self.recharging, -self.charge.mean, -self.min_charge, 1e-9 - self.recharge_to)
        else:
            trip(self.recharging, 0.0, 1.0, 1.0)

    def step(self, dt: float) -> None:
        spare = self.supply - self.demand
        taking, giving = clip(spare, 0.0, self.max_charging), clip(-spare, 0.0, self.max_discharging)
        floor = self.min_charge
        if self.recharges():
            floor = 0.0  # the switch stops the fall, and it must see the charge cross its threshold
            forced = self.capacity / RECHARGE_TIME if math.isnan(self.recharge_power) else self.recharge_power
            taking += self.recharging.duty * max(min(forced, self.max_charging) - taking, 0.0)
            giving *= 1 - self.recharging.duty

        start = self.charge.value
        kept = start * math.exp(-self.self_discharge * dt)
        asked = (taking * self.charge_efficiency - giving / self.discharge_efficiency) * dt
        moved = clip(asked, min(floor - kept, 0.0) * self.capacity, max(self.max_charge - kept, 0.0) * self.capacity)
        # The share of the step before it is full or empty.
        active = moved / asked if asked != 0 else 1.0
        self.charge.end = kept + moved / self.capacity if self.capacity > 0 else start
        self.charge.mean = self.charge.end - 0.5 * active * (self.charge.end - start)

        self.charging, self.discharging = active * taking, active * giving
        self.power = self.supply - self.charging + self.discharging
        self.surplus, self.unmet = max(self.power - self.demand, 0.0), max(self.demand - self.power, 0.0)
        self.loss = (
            self.charging * (1 - self.charge_efficiency)
            + self.discharging * (1 / self.discharge_efficiency - 1)
            + (start - kept) * self.capacity / dt
        )

    def stored(self) -> float:
        return self.capacity * self.charge.value
