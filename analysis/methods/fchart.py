"""The f-Chart method of Klein, Beckman and Duffie, for liquid, air and hot water systems."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from sundeck.analysis.checks import twelve
from sundeck.analysis.methods.estimate import SECONDS, Estimate, month_names, outside, ratio
from sundeck.analysis.methods.solar_systems import AirSystem, LiquidSystem, WaterHeater, relative_size
from sundeck.weather.arrays import Floats

WATER_STORE = 0.075  # m³ per m² of collector
ROCK_STORE = 0.25  # m³ per m²
AIR_FLOW = 0.010  # m³/s per m²
LARGEST_X, LARGEST_Y = 18.0, 3.0


@dataclass(frozen=True)
class Chart:
    """f as a polynomial in Y plus one in X."""

    in_y: tuple[float, float, float, float]
    in_x: tuple[float, float, float]
    least_y: float  # over X: the chart's lower edge
    top_y: float = math.inf  # where the cubic turns back

    def __call__(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Neither polynomial is followed past its turn. Past the cubic's, more sun shrinks X, so f tends to 1."""
        loss, sun = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        loss = np.minimum(loss, -self.in_x[1] / (2 * self.in_x[2])) / np.maximum(sun / self.top_y, 1)
        return np.clip(polyval(np.minimum(sun, self.top_y), self.in_y) + polyval(loss, self.in_x), 0, 1)


LIQUID_CHART = Chart((0, 1.029, -0.245, 0.0215), (0, -0.065, 0.0018), least_y=1 / 12)
AIR_CHART = Chart((0, 1.040, -0.159, -0.0095), (0, -0.065, 0.00187), least_y=0.07, top_y=2.644)


def f_chart(system: LiquidSystem | AirSystem | WaterHeater, incident: ArrayLike, t_air: ArrayLike) -> Estimate:
    """`incident` is J/m² on the collector in each month, and `t_air` the month's mean."""
    collector, load = system.collector, twelve("load", system.load)
    incident, t_air = twelve("incident", incident, 0), twelve("t_air", t_air)
    x = ratio(collector.area * collector.fr_ul * (100 - t_air) * SECONDS, load)
    y = ratio(collector.area * collector.absorbed_share * incident, load)
    warnings = outside("F'R UL", collector.fr_ul, 2.1, 8.3, "W/(m² K)")

    if isinstance(system, AirSystem):
        chart = AIR_CHART
        store, flow = (
            relative_size(system.storage, ROCK_STORE, collector),
            relative_size(system.flow, AIR_FLOW, collector),
        )
        x *= store**-0.30 * flow**0.28
        warnings += outside("the rock bed", store * ROCK_STORE, 0.125, 1, "m³/m²")
        warnings += outside("the air flow", flow * AIR_FLOW * 1000, 5, 20, "L/(s m²)")
    else:
        chart = LIQUID_CHART
        store = relative_size(system.storage, WATER_STORE, collector)
        x *= store**-0.25
        warnings += outside("the storage", store * WATER_STORE * 1000, 37.5, 300, "L/m²")
    if isinstance(system, LiquidSystem):
        y *= 0.39 + 0.65 * math.exp(-0.139 / system.load_exchanger)
        warnings += outside("the load exchanger's Z", system.load_exchanger, 0.5, 50)
    if isinstance(system, WaterHeater):
        t_set, t_mains = system.hot_water.t_set, twelve("t_mains", system.hot_water.t_mains)
        x *= np.maximum(11.6 + 1.18 * t_set + 3.86 * t_mains - 2.32 * t_air, 0) / (100 - t_air)
        warnings += outside("the hot water temperature", t_set, 50, 70, "°C")
        warnings += outside("the mains temperature", t_mains, 5, 20, "°C")
    else:
        warnings += outside("the collector area", collector.area, 5, 120, "m²")

    f = chart(x, y)
    # Every heating system runs off the chart in summer. That matters only where it is not then fully solar, or if
    # such months carry most of the load.
    off_chart = (x > LARGEST_X) | (y > LARGEST_Y)
    matters = (f < 1) | (load[off_chart].sum() > load.sum() / 2)
    warnings += outside("X", x, 0, LARGEST_X, where=matters) + outside("Y", y, 0, LARGEST_Y, where=matters)
    if (dull := y < chart.least_y * x).any():
        warnings.append(f"Y is below the fitted range, under {chart.least_y:.2g} X, in {month_names(dull)}")
    return Estimate(load, (1 - f) * load, {"solar": f * load}, {"f": f, "X": x, "Y": y}, tuple(warnings))
