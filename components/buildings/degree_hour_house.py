import math

import numpy as np

from sundeck.engine import Array, Block, Component, Input, Output, Parameter, ParameterError, Series, Table
from sundeck.weather.years import DAY, MONTH_DAYS


class DegreeHourHouse(Component):
    """A house with no heat capacity that is held at its set point: load = UA (set point - air) - gains.

    It only asks. Wire `heating_load` to the `demand` of the first heat source, and that one's `unmet` to the next.
    """

    citation = "Duffie and Beckman, Solar Engineering of Thermal Processes, chapter 9: the degree-day method"

    ua = Parameter("W/K", minimum=0, help="Loss per kelvin, ventilation included")
    monthly_factors = Table(default=(), minimum=0, help="Twelve multipliers of the heating load, from January")
    monthly_loads = Table(
        "GJ",
        default=(),
        minimum=0,
        help="Twelve totals that the load in the weather's air is scaled to; even, in a month with none",
    )
    t_set = Input("degC", default=20, help="Below which it is heated")
    cooling_t_set = Input("degC", default=25, help="Above which it is cooled")
    gains = Input("W", default=0, help="From people, appliances and the sun")
    t_air = Input("degC", default="weather.t_air", help="Outdoors")
    factor = Series("", smooth=False, help="This month's multiplier of the heating load")
    even_load = Series("W", smooth=False, help="The load of a month that has a total but no cold hours")
    heating_load = Output("W", help="Heat that it needs")
    cooling_load = Output("W", help="Heat that must be removed")

    def prepare(self) -> None:
        for name in ("monthly_factors", "monthly_loads"):
            if (count := len(getattr(self, name))) not in (0, 12):
                raise ParameterError(name, f"has {count} values; give twelve, from January")
        if len(self.monthly_loads) and len(self.monthly_factors):
            raise ParameterError("monthly_factors", "would undo monthly_loads; keep one of them")
        if len(self.monthly_loads) and math.isnan(self.t_set + self.gains):
            raise ParameterError("monthly_loads", "needs a constant t_set and constant gains; use monthly_factors")

    def series(self, block: Block) -> dict[str, object]:
        if len(self.monthly_loads):
            month, years = block.month - 1, block.year - 1
            is_leap = np.array([block.calendar.days_in_year(year) == 366 for year in range(years[0], years[-1] + 1)])
            days = MONTH_DAYS[month] + (is_leap[years - years[0]] & (month == 1))
            wanted, own = self.monthly_loads[month] / (DAY * days), self._monthly_means(block)[month]
            factor = np.divide(wanted, own, out=np.zeros(block.count), where=own > 0)
            return {"factor": factor, "even_load": np.where(own > 0, 0, wanted)}
        return {"factor": self.monthly_factors[block.month - 1] if len(self.monthly_factors) else 1.0, "even_load": 0.0}

    def _monthly_means(self, block: Block) -> Array:
        """Of the load before it is scaled, in W, by the weather's own records."""
        weather = block.weather.weather
        t_air = weather.column("t_air") if math.isnan(self.t_air) else np.full(weather.records, self.t_air)
        load = np.maximum(self.ua * (self.t_set - t_air) - self.gains, 0)
        return np.bincount(weather.months, load, 12) / np.maximum(np.bincount(weather.months, minlength=12), 1)

    def step(self) -> None:
        self.heating_load = self.factor * max(self.ua * (self.t_set - self.t_air) - self.gains, 0.0) + self.even_load
        self.cooling_load = max(self.ua * (self.t_air - max(self.cooling_t_set, self.t_set)) + self.gains, 0.0)
