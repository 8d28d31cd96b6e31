import math

from sundeck.engine import Alarm, Component, Input, Output, Parameter, Switch, clip, trip

NOISE, NEVER = 1e-3, 1e12  # W


class Grid(Component):
    """The meter: it imports what the supply lacks and exports what is over. With both limits at 0 there is no grid."""

    citation = "Energy balance"

    max_import = Parameter("W", default=math.inf, minimum=0, help="The most that the connection gives")
    max_export = Parameter("W", default=math.inf, minimum=0, help="The most that may be fed in")
    load = Input(
        "W",
        default=0,
        energy="out",
        nonlinear_while="supply",
        help="All electricity used, as a sum of the users' outputs",
    )
    supply = Input(
        "W",
        default=0,
        energy="in",
        nonlinear_while="load",
        help="From inverters and batteries; negative while they draw",
    )
    oversupplied = Switch("Closed while the supply exceeds the load")
    imported = Output("W", energy="in", help="Bought")
    exported = Output("W", energy="out", help="Fed in")
    curtailed = Output("W", energy="out", help="Supply that could be neither used nor exported")
    unmet = Output("W", energy="in", help="Load beyond max_import, which in truth would go without")
    self_supplied = Output("W", help="The part of the load that the supply meets")
    overdrawn = Alarm("was drawn on by a battery or an inverter beyond its max_import; that energy counts as unmet")

    def watch(self) -> None:
        # Ending the step where the meter turns keeps import and export from cancelling within it.
        spare = self.supply - self.load
        on = NOISE if abs(spare) > NOISE else NEVER  # a battery may hold it at zero for hours, far from any turn
        trip(self.oversupplied, spare, on, NOISE)

    def step(self) -> None:
        lacking, over = max(self.load - self.supply, 0.0), max(self.supply - self.load, 0.0)
        self.imported, self.exported = min(lacking, self.max_import), min(over, self.max_export)
        self.unmet, self.curtailed = lacking - self.imported, over - self.exported
        self.overdrawn = 1.0 if self.unmet > max(self.load, 0.0) + NOISE else 0.0
        self.self_supplied = clip(self.supply, 0.0, max(self.load, 0.0))
