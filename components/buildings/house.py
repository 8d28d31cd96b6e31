import math

from sundeck.components.buildings._windows import Window
from sundeck.engine import (
    Component,
    Input,
    Internal,
    Output,
    Parameter,
    ParameterError,
    Parts,
    Passage,
    State,
    clip,
    growth,
    stage,
)
from sundeck.weather.air import AIR_CP

LEGS = 4  # at most, in one step: cooled to the upper set point, floating, held at the lower, and one to spare


def time_to_reach(distance: float, speed: float, decay: float) -> float:
    """When a temperature that sets out at `speed`, and slows at the rate `decay`, has gone `distance`."""
    steady = distance / speed if speed != 0 else math.inf
    if not 0 < steady < math.inf or decay * steady >= 1:
        return math.inf
    return -math.log1p(-decay * steady) / decay if decay > 0 else steady


class House(Component):
    """A building or a room as one heat capacity, whose temperature floats with its losses, gains and windows.

    Wire radiators, floors, walls and plant into `heat` and `cooling`, or blow air through it. Or give `t_heating` and
    `t_cooling`: ideal plant then keeps it between them, and `heating_load` and `cooling_load` are what that takes.
    """

    citation = "Heat balance of one node, solved exactly between the set points"

    ua = Parameter("W/K", minimum=0, help="Loss to the outdoor air, apart from what is given below or wired in")
    capacity = Parameter("J/K", above=0, help="Of the air, the furniture and the inner layers of the fabric")
    t_initial = Parameter("degC", default=20, help="At the start")
    t_air = Input("degC", default="weather.t_air", help="Outdoors")
    gains = Input("W", default=0, energy="in", help="From people, lights and appliances")
    heat = Input("W", default=0, energy="in", help="Put in, such as radiator.heat + wall.heat")
    cooling = Input("W", default=0, energy="out", help="Taken out")
    infiltration = Input("kg/s", default=0, minimum=0, help="Outdoor air that leaks in")
    ventilation = Input("kg/s", default=0, minimum=0, help="Fresh air, by mass or by volume")
    t_ventilation = Input("degC", default=math.nan, help="Of the fresh air, if it is not that outdoors")
    heat_recovery = Input("", default=0, minimum=0, maximum=1, help="Effectiveness with which stale air warms it")
    t_heating = Input("degC", default=-math.inf, help="Ideal heating keeps the house at least this warm")
    t_cooling = Input("degC", default=math.inf, help="Ideal cooling keeps it at most this warm")
    max_heating = Input("W", default=math.inf, minimum=0, help="Its limit; give one if the set point jumps")
    max_cooling = Input("W", default=math.inf, minimum=0, help="The same for cooling")
    windows = Parts(Window, help="Each lets in the sun on its plane")
    air = Passage("Supply air, which returns at room temperature", fluid="air", optional=True)

    temperature = State("degC", initial="t_initial", help="Of the rooms")
    solar_gain = Output("W", energy="in", help="Through the windows")
    loss = Output("W", energy="out", help="Through the fabric and with the air that is changed")
    ventilation_loss = Output("W", help="The part of it that warms ventilation and infiltration air")
    heating_load = Output("W", energy="in", help="Given by the ideal heating")
    cooling_load = Output("W", energy="out", help="Taken by the ideal cooling")

    fabric = Internal("W/K, with the windows")
    air_change = Internal("W/K")
    t_fresh = Internal("Of ventilation and infiltration together")

    def prepare(self) -> None:
        if self.t_heating > self.t_cooling:
            raise ParameterError("t_cooling", f"may not be below t_heating, which is {self.t_heating:g} degC")
        self.fabric = self.ua + sum(window.area * window.u for window in self.windows)

    @stage
    def let_in_sun(self) -> None:
        total = 0.0
        for window in self.windows:
            window.gain = window.area * window.g * window.effective * (1 - clip(window.shade, 0.0, 1.0))
            total += window.gain
        self.solar_gain = total

    @stage
    def change_air(self) -> None:
        fresh = max(self.ventilation, 0.0) * (1 - clip(self.heat_recovery, 0.0, 1.0))
        both = fresh + max(self.infiltration, 0.0)
        self.air_change = AIR_CP * both
        tempered = fresh > 0 and not math.isnan(self.t_ventilation)
        self.t_fresh = self.t_air + ((self.t_ventilation - self.t_air) * fresh / both if tempered else 0.0)

    def step(self, dt: float) -> None:
        conductance = self.fabric + self.air_change + self.air.capacity_rate
        source = self.fabric * self.t_air + self.air_change * self.t_fresh + self.air.capacity_rate * self.air.t_in
        self.follow(source + self.gains + self.solar_gain + self.heat - self.cooling, conductance, dt)
        self.air.t_out = self.temperature.mean
        self.ventilation_loss = self.air_change * (self.temperature.mean - self.t_fresh)
        self.loss = self.fabric * (self.temperature.mean - self.t_air) + self.ventilation_loss

    def follow(self, source: float, conductance: float, dt: float) -> None:
        """Solve C dT/dt = source - conductance T + plant, in legs that end where a set point is reached."""
        low, high = self.t_heating, max(self.t_cooling, self.t_heating)
        most, least = max(self.max_heating, 0.0), -max(self.max_cooling, 0.0)
        t, left, area, heated, cooled = self.temperature.value, dt, 0.0, 0.0, 0.0
        if t < low and most == math.inf:
            heated, t = self.capacity * (low - t), low
        elif t > high and least == -math.inf:
            cooled, t = self.capacity * (t - high), high

        decay = conductance / self.capacity
        for _ in range(LEGS):
            free = source - conductance * t
            if t < low:
                plant, goal = most, low
            elif t > high:
                plant, goal = least, high
            else:
                goal = low if free < 0 else high
                plant = clip(-free, least, most) if t == goal else 0.0
            speed = (free + plant) / self.capacity
            span = min(time_to_reach(goal - t, speed, decay), left)
            to_end, to_mean = growth(-decay * span)
            area += span * (t + speed * span * to_mean)
            heated += max(plant, 0.0) * span
            cooled += max(-plant, 0.0) * span
            t = goal if span < left else t + speed * span * to_end
            left -= span
            if left <= 0:
                break
        self.temperature.end, self.temperature.mean = t, area / dt
        self.heating_load, self.cooling_load = heated / dt, cooled / dt

    def stored(self) -> float:
        return self.capacity * self.temperature.value
