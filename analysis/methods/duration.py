"""The duration-graph method of the OPERA model: a boiler for the peaks, and heat pumps for the base load."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.checks import positive, twelve, within
from sundeck.analysis.methods.estimate import SECONDS, Estimate
from sundeck.engine import ParameterError
from sundeck.weather.arrays import Floats

YEAR = float(SECONDS.sum())


@dataclass(frozen=True)
class DurationLine:
    """Room less outdoor temperature, against the time for which it is exceeded."""

    peak: float  # K
    slope: float  # K/s, the fall
    order: tuple[int, ...] = (0, 1, 11, 2, 10, 3, 9, 4, 8, 5, 7, 6)  # months from the coldest, with January as 0

    def __post_init__(self) -> None:
        positive(self, "peak", "slope")

    @classmethod
    def fit(cls, t_air: ArrayLike, t_room: float = 20.0) -> "DurationLine":
        """The least-squares line through the monthly means, each at the middle of its month."""
        difference = t_room - twelve("t_air", t_air)
        if difference.max() <= 0 or np.ptp(difference) == 0:
            raise ParameterError("t_air", "a duration graph needs a winter: months that differ, some below t_room")
        order = np.argsort(-difference, kind="stable")
        middles = np.cumsum(SECONDS[order]) - SECONDS[order] / 2
        peak, rise = np.polynomial.polynomial.polyfit(middles, difference[order], 1)
        return cls(float(peak), -float(rise), tuple(order.tolist()))

    @property
    def duration(self) -> float:
        """s until the difference is zero. It may be more than a year."""
        return self.peak / self.slope

    @property
    def degree_seconds(self) -> float:
        return self.peak * self.duration / 2


@dataclass(frozen=True)
class FreeHeat:
    """The useful part of the gains from sun, people and appliances, in J a year."""

    summer: float = 0.0  # all of the loss in the months that need no heating
    season: float = 0.0  # the gains in the other months

    def __post_init__(self) -> None:
        within(self, "summer", "season")

    def used(self, ua: float) -> "FreeHeat":
        return self


@dataclass(frozen=True)
class MonthlyGains:
    """Gains month by month, whose useful part then follows the building's insulation."""

    gains: ArrayLike  # J in each month
    t_air: ArrayLike
    t_room: float = 20.0

    def used(self, ua: float) -> FreeHeat:
        gains = twelve("gains", self.gains, 0)
        loss = ua * np.maximum(self.t_room - twelve("t_air", self.t_air), 0) * SECONDS
        return FreeHeat(float(loss[gains >= loss].sum()), float(gains[gains < loss].sum()))


@dataclass(frozen=True)
class Building:
    ua: float  # W/K, by transmission and ventilation
    line: DurationLine
    free_heat: FreeHeat | MonthlyGains = FreeHeat()
    hot_water: float = 0.0  # J a year, drawn evenly

    def __post_init__(self) -> None:
        positive(self, "ua")
        within(self, "hot_water")


@dataclass(frozen=True)
class Plant:
    """Sizes are W of heat. The exhaust-air heat pump comes first, and serves the rooms before the hot water.

    The outdoor one serves the hot water first. Its COP is a straight line between the two ends of the duration line.
    """

    heat_pump: float = 0.0
    cop_coldest: float = 2.11
    cop_mildest: float = 3.23
    boiler_efficiency: float = 0.8
    exhaust_heat_pump: float = 0.0
    exhaust_cop: float = 3.0

    def __post_init__(self) -> None:
        within(self, "heat_pump", "exhaust_heat_pump")
        positive(self, "cop_coldest", "cop_mildest", "boiler_efficiency", "exhaust_cop")


@dataclass(frozen=True)
class Graph:
    """A building's load in W against time in s, with the free heat taken off."""

    peak: float  # before free heat
    duration: float
    summer: float  # the tail of the line that free heat covers
    free_heat: float  # spread evenly over the rest, the season
    hot_water: float

    @classmethod
    def of(cls, building: Building) -> "Graph":
        free, duration = building.free_heat.used(building.ua), building.line.duration
        peak = building.ua * building.line.peak
        summer = min(math.sqrt(2 * free.summer * duration / peak), duration)
        season = duration - summer
        water = building.hot_water / max(season, YEAR)
        return cls(peak, duration, summer, free.season / season if season else 0.0, water)

    @property
    def season(self) -> float:
        return self.duration - self.summer

    @property
    def summer_load(self) -> float:
        """The loss where the season ends."""
        return self.peak * self.summer / self.duration

    def above(self, level: float, until: Floats) -> Floats:
        """J of load above `level` W, from the coldest hour to each of the times `until`."""
        slope = self.peak / self.duration
        top = max(self.peak - self.free_heat - max(level - self.hot_water, 0), 0)
        time = np.minimum(until, min(self.season, top / slope))
        return (top - slope * time / 2) * time + max(self.hot_water - level, 0) * until


def duration_graph(building: Building, plant: Plant) -> Estimate:
    """The energies of a year. Each month gets the stretch of the graph that it has when sorted by temperature.

    What is bought is the heat pumps' work and the boiler's heat; the boiler's fuel is among the energies.
    """
    graph, order = Graph.of(building), list(building.line.order)
    ends = np.append(0, np.cumsum(SECONDS[order]))
    ends[-1] = max(graph.season, YEAR)

    def above(level: float) -> Floats:
        return np.diff(graph.above(level, ends))[np.argsort(order)]

    def cop(duration: float) -> float:
        """The mean from the coldest hour on."""
        return plant.cop_coldest + (plant.cop_mildest - plant.cop_coldest) * min(duration / graph.duration, 1) / 2

    load, past_exhaust = above(0), above(plant.exhaust_heat_pump)
    past_water = above(plant.exhaust_heat_pump + min(plant.heat_pump, graph.hot_water))
    boiler = above(plant.exhaust_heat_pump + plant.heat_pump)
    work = (past_exhaust - past_water) / cop(YEAR) + (past_water - boiler) / cop(graph.season)
    work += (load - past_exhaust) / plant.exhaust_cop
    energies = {
        "exhaust_heat": load - past_exhaust,
        "heat": past_exhaust - boiler,
        "work": work,
        "boiler": boiler,
        "fuel": boiler / plant.boiler_efficiency,
    }

    warnings = []
    if graph.season > 1.1 * YEAR:
        warnings.append(
            f"the line gives a season of {graph.season / 3600:.0f} h, well over a year, so the load is overstated: "
            "the method is for climates with a summer"
        )
    unused = max(graph.free_heat - graph.summer_load, 0) ** 2 * graph.duration / (2 * graph.peak)
    if unused > 0.01 * load.sum():
        warnings.append("the free heat, spread evenly, exceeds the loss at the end of the season, and some goes unused")
    return Estimate(load, work + boiler, energies, warnings=tuple(warnings))
