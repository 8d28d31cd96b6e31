"""Klein's monthly utilizability, and the φ-f-Chart method that rests on it."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from sundeck.analysis.checks import twelve
from sundeck.analysis.methods.estimate import DAYS, SECONDS, WATER_CAPACITY, Estimate, month_names, outside, ratio
from sundeck.analysis.methods.radiation import Radiation
from sundeck.analysis.methods.solar_systems import ClosedLoopSystem, Collector, WaterHeater, relative_size
from sundeck.weather.arrays import Floats

STANDARD_STORE = 350e3 / WATER_CAPACITY  # m³ per m² of collector


def utilizability(sun: Radiation, critical: ArrayLike) -> Floats:
    """φ, the share of each month's radiation on the plane that lies above `critical` W/m²."""
    critical = np.maximum(twelve("critical", critical), 0)
    slope, c = _coefficients(sun)
    level = ratio(critical, sun.noon)
    level = np.where(c < 0, np.minimum(level, ratio(0.5, -c)), level)  # the parabola's top
    phi = np.exp(np.minimum(slope * (level + c * level**2), 0))
    return np.where((sun.noon > 0) | (critical == 0), phi, 0)


def utilizability_warnings(sun: Radiation) -> list[str]:
    lit = sun.incident > 0
    warnings = [*sun.warnings, *outside("for utilizability the clearness index", sun.clearness, 0.3, 0.7, where=lit)]
    rising = lit & (_coefficients(sun)[0] >= 0)
    if rising.any():
        warnings.append(
            f"the plane gets too little noon sun in {month_names(rising)}: utilizability does not hold there"
        )
    return warnings


def useful_gain(collector: Collector, sun: Radiation, t_in: ArrayLike, t_air: ArrayLike) -> Floats:
    """J collected in each month, if the inlet stays at `t_in`."""
    loss = collector.fr_ul * (twelve("t_in", t_in) - twelve("t_air", t_air))
    absorbed = collector.absorbed_share
    return collector.area * absorbed * sun.incident * utilizability(sun, ratio(loss, absorbed))


def phi_f_chart(system: ClosedLoopSystem | WaterHeater, sun: Radiation, t_air: ArrayLike) -> Estimate:
    """Klein and Beckman's method, with Braun, Klein and Pearson's terms for tank losses and open loops.

    Those terms are in Z, the rise in temperature that the whole load needs, over 100 K. With no exchanger or tank
    loss in a closed loop, f = φmax Y - 0.015 (exp(3.85 f) - 1)(1 - exp(-0.15 X')) Rs^0.76.
    """
    collector, load = system.collector, twelve("load", system.load)
    if isinstance(system, WaterHeater):
        t_return, rise = twelve("t_mains", system.hot_water.t_mains), ratio(load, system.hot_water.capacity)
    else:
        t_return = twelve("t_min", system.t_min)
        rate = np.inf if system.load_exchanger_rate is None else np.asarray(system.load_exchanger_rate, float)
        rise = ratio(load, DAYS * system.load_hours * 3600 * rate)
    store = relative_size(system.storage, STANDARD_STORE, collector)
    x = ratio(collector.area * collector.fr_ul * 100 * SECONDS, load)
    y = ratio(collector.area * collector.absorbed_share * sun.incident, load)

    def balance(f: Floats) -> tuple[Floats, Floats, Floats]:
        """Heat collected, heat lost and the tank's mean temperature, if the solar fraction were f."""
        t_min = t_return + f * rise
        warmer_tank = 0.015 * np.expm1(3.85 * f) * -np.expm1(-0.15 * x) * store**-0.76 * np.exp(-1.959 * rise / 100)
        t_tank = t_min + 0.2136 * store**-0.704 * np.expm1(4.702 * f) * np.exp(-4.002 * rise / 100)
        collected = np.maximum(useful_gain(collector, sun, t_min, t_air) - warmer_tank * load, 0)
        return collected, system.tank_ua * np.maximum(t_tank - system.t_room, 0) * SECONDS, t_tank

    f = np.zeros(12)
    for step in 0.5 ** np.arange(30):  # the surplus falls as f rises, so this settles f one binary digit at a time
        trial = np.minimum(f + step, 1)
        collected, lost, _ = balance(trial)
        f = np.where((collected - lost >= trial * load) & (load > 0), trial, f)
    collected, lost, t_tank = balance(f)

    warnings = utilizability_warnings(sun) + outside("the storage", store * 350, 175, 1400, "kJ/(m² K)")
    warnings += outside("X'", x, 0, 20, where=f < 1)
    if load[f == 1].sum() > load.sum() / 2:
        warnings.append(f"f is held at 1 in {month_names(f == 1)}: the system is larger than the fitted range")
    energies = {"solar": f * load, "tank_loss": np.minimum(lost, collected)}
    return Estimate(load, (1 - f) * load, energies, {"f": f, "X": x, "Y": y, "t_tank": t_tank}, tuple(warnings))


def _coefficients(sun: Radiation) -> tuple[Floats, Floats]:
    """a + b Rn/R, and c."""
    k = np.minimum(sun.clearness, 0.8)
    slope = polyval(k, [2.943, -9.271, 4.031]) + polyval(k, [-4.345, 8.853, -3.602]) * sun.noon_ratio
    return slope, polyval(k, [-0.170, -0.306, 2.936])
