from sundeck.components.plant._burner import Burner
from sundeck.components.plant._ratings import SLACK, held
from sundeck.engine import Alarm, ParameterError, Passage, Table, interpolate


class Boiler(Burner):
    """Burns a fuel to heat water, by `signal`, to a `demand`, or up to `t_set`. With no flow it is off.

    Outside any circuit it just meets its demand. For a condensing boiler, give the efficiency by return temperature.
    """

    return_temperatures = Table("degC", default=(), increasing=True, help="Of the water that comes in")
    efficiencies = Table(default=(), above=0, like="return_temperatures", help="At each, in place of efficiency")
    fluid = Passage("The water that it heats, if any", fluid="liquid", optional=True)
    outside_table = Alarm("ran outside its table, on the nearest values,")

    def prepare(self) -> None:
        super().prepare()
        if len(self.return_temperatures) and not len(self.efficiencies):
            raise ParameterError("return_temperatures", "needs efficiencies beside it, one for each")
        if len(self.efficiencies):
            self.check_efficiency("efficiencies", self.efficiencies.max())
            if not self.fluid.connected:
                raise ParameterError("efficiencies", "need a return temperature; put the boiler in a circuit")

    def step(self) -> None:
        efficiency = self.efficiency
        if len(self.efficiencies):
            efficiency = interpolate(self.fluid.t_in, self.return_temperatures, self.efficiencies)
        self.fire(efficiency, 0.0)
        beyond = abs(held(self.fluid.t_in, self.return_temperatures) - self.fluid.t_in)
        self.outside_table = 1.0 if self.heat > 0 and beyond > SLACK else 0.0
