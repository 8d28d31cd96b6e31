"""Kern and Russell's (1978) average performance model for photovoltaic-thermal systems.

Each month is one steady state. The collectors run at a temperature at which none of their heat is left over, and of
those at the one that needs the least auxiliary energy.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.checks import one_of, twelve, within
from sundeck.analysis.methods.estimate import DAYS, Estimate, month_names, ratio
from sundeck.analysis.methods.solar_systems import HotWater
from sundeck.components.plant._rankine import heating_cop, motor_cop, rankine_cop
from sundeck.weather.arrays import Floats

KINDS = ("direct", "parallel", "series", "absorption", "advanced", "conventional")
T_RANKINE, T_ABSORPTION = 66.0, 74.0
TRIALS = 1001


@dataclass(frozen=True)
class Efficiencies:
    """Straight lines in temperature. The defaults are the report's for 1986."""

    cell: float = 0.1140  # at 0 °C
    cell_slope: float = 0.0005  # 1/K
    cell_heating: float = 0.0313  # K per W/m², of a plain module over the air
    hybrid: float = 0.6360
    hybrid_loss: float = 5.4  # W/(m² K)
    thermal: float = 0.75
    thermal_loss: float = 5.9  # W/(m² K)

    def __post_init__(self) -> None:
        within(self, "cell", "cell_slope", "cell_heating", "hybrid", "thermal", high=1)
        within(self, "hybrid_loss", "thermal_loss")


EFFICIENCIES = {
    1977: Efficiencies(cell=0.0684, cell_slope=0.0003, hybrid=0.6816, hybrid_loss=5.6),
    1980: Efficiencies(cell=0.0912, cell_slope=0.0004, hybrid=0.6588, hybrid_loss=5.5),
    1986: Efficiencies(),
}


@dataclass(frozen=True)
class PvtSystem:
    kind: str
    hybrid_area: float = 0.0  # m²
    thermal_area: float = 0.0
    pv_area: float = 0.0
    efficiencies: Efficiencies = EFFICIENCIES[1986]
    inverter: float = 0.85  # with the battery's losses, if any
    t_direct: float = 21.0  # the coolest tank that heats the rooms unaided
    t_source_min: float = 4.44  # the coolest that a heat pump draws on
    t_max: float = 100.0
    heat_pump_water: bool = True  # the heat pump heats the hot water too
    electric_backup: bool = False  # auxiliary heat is electric, so spare solar electricity can give it
    heating_cop: tuple[float, float] = (2.01, 0.06)  # of the plain heat pump: at 0 °C, and the rise for each K
    cooling_cop: tuple[float, float] = (4.71, -0.06)  # of the air conditioner, likewise

    def __post_init__(self) -> None:
        one_of("kind", self.kind, KINDS)
        within(self, "hybrid_area", "thermal_area", "pv_area")
        within(self, "inverter", high=1)
        within(self, "t_direct", "t_source_min", "t_max", low=-40, high=200)


@dataclass(frozen=True)
class PvtLoads:
    """J in each month."""

    heating: ArrayLike
    cooling: ArrayLike
    electricity: ArrayLike  # for lights and appliances
    hot_water: HotWater


@dataclass(frozen=True)
class PvtClimate:
    """Monthly means."""

    incident: ArrayLike  # J/m² on the collectors in the month
    day_length: ArrayLike  # s
    t_day: ArrayLike
    t_night: ArrayLike
    t_wet_bulb: ArrayLike


@dataclass(frozen=True)
class _Served:
    """J by trial temperature and month."""

    wanted: Floats  # the most collected heat that the loads can take
    backup: Floats
    work: Floats


def average_performance(system: PvtSystem, loads: PvtLoads, climate: PvtClimate) -> Estimate:
    """The load is what the conventional system buys, heat and electricity together, as in the report."""
    for field in fields(climate):
        twelve(field.name, getattr(climate, field.name))
    incident, t_day = twelve("incident", climate.incident, 0), twelve("t_day", climate.t_day)
    if system.kind == "conventional":
        incident = np.zeros(12)
    sunshine = twelve("day_length", climate.day_length, 0) * DAYS
    line, t_tank = system.efficiencies, _trial_temperatures(system, loads.hot_water)

    lost = (t_tank - t_day) * sunshine * (incident > 0)
    collected = system.hybrid_area * np.maximum(line.hybrid * incident - line.hybrid_loss * lost, 0)
    collected += system.thermal_area * np.maximum(line.thermal * incident - line.thermal_loss * lost, 0)
    t_module = t_day + line.cell_heating * ratio(incident, sunshine)
    cells = system.hybrid_area * np.maximum(line.cell - line.cell_slope * t_tank, 0)
    cells = cells + system.pv_area * np.maximum(line.cell - line.cell_slope * t_module, 0)
    generated = system.inverter * cells * incident

    served = _serve(system, loads, climate, t_tank, collected)
    appliances = twelve("electricity", loads.electricity, 0)
    spare = np.maximum(generated - appliances - served.work, 0)
    grid = np.maximum(appliances + served.work - generated, 0)
    backup = np.maximum(served.backup - spare, 0) if system.electric_backup else served.backup

    balanced = collected <= served.wanted
    balanced[-1] = True  # at the highest temperature the rest is dumped
    best = np.where(balanced, backup + grid, np.inf).argmin(axis=0), np.arange(12)
    energies = {
        "collected": np.minimum(collected, served.wanted)[best],
        "generated": generated[best],
        "work": served.work[best],
        "backup": backup[best],
        "grid": grid[best],
    }
    conventional = twelve("heating", loads.heating) + loads.hot_water.load + appliances
    conventional += twelve("cooling", loads.cooling) / _cop(system.cooling_cop, t_day)

    warnings = []
    too_cold = (_cop(system.heating_cop, twelve("t_night", climate.t_night)) == 1) & (system.kind == "parallel")
    if too_cold.any():
        warnings.append(f"the heat pump's line falls below a COP of 1 in {month_names(too_cold)}, and is held at 1")
    dumping = (collected > served.wanted)[best]
    if dumping.any():
        warnings.append(f"heat is left over at {system.t_max:g} °C in {month_names(dumping)}")
    covered = energies["grid"] + energies["backup"] < 0.05 * conventional
    if covered.any():
        warnings.append(f"almost nothing is bought in {month_names(covered)}, which takes stores that last a month")
    details = {"t_collector": t_tank[best[0], 0]}
    return Estimate(conventional, energies["backup"] + energies["grid"], energies, details, tuple(warnings))


def _trial_temperatures(system: PvtSystem, water: HotWater) -> Floats:
    """A column of them. The loads' demand jumps at some, so those are tried exactly."""
    series = system.kind in ("series", "advanced")
    lowest = min(system.t_source_min if series else twelve("t_mains", water.t_mains).min(), system.t_max)
    jumps = np.clip([system.t_direct, water.t_set, T_RANKINE, T_ABSORPTION], lowest, system.t_max)
    return np.union1d(np.linspace(lowest, system.t_max, TRIALS), jumps)[:, None]


def _serve(system: PvtSystem, loads: PvtLoads, climate: PvtClimate, t_tank: Floats, collected: Floats) -> _Served:
    """Share the collected heat out: to the rooms, the hot water, a heat pump's evaporator, and last a chiller."""
    heating, cooling = twelve("heating", loads.heating, 0), twelve("cooling", loads.cooling, 0)
    water = loads.hot_water
    preheat = water.capacity * np.maximum(np.minimum(t_tank, water.t_set) - twelve("t_mains", water.t_mains), 0)
    direct = heating * (t_tank >= system.t_direct)
    to_rooms = np.minimum(collected, direct)
    to_water = np.minimum(collected - to_rooms, preheat)
    left, wanted = collected - to_rooms - to_water, direct + preheat
    backup = heating + water.load - to_rooms - to_water
    liftable = backup if system.heat_pump_water else heating - to_rooms
    work = np.zeros_like(collected)

    if system.kind == "parallel":
        work = liftable / _cop(system.heating_cop, twelve("t_night", climate.t_night))
        backup = backup - liftable
    elif system.kind in ("series", "advanced"):
        cop = _cop(system.heating_cop, t_tank) if system.kind == "series" else heating_cop(t_tank)
        source = liftable * (1 - 1 / cop)
        drawn = np.minimum(left, source)
        # Auxiliary heat keeps the advanced machine's source warm. The standard one stops when its source is spent.
        work = liftable / cop * (1 if system.kind == "advanced" else ratio(drawn, source))
        left, wanted, backup = left - drawn, wanted + source, backup - drawn - work

    if system.kind == "absorption":
        cop = _absorption_cop(t_tank) * (t_tank >= T_ABSORPTION)
        backup = backup + np.maximum(cooling - left * cop, 0) / _absorption_cop(np.array(T_ABSORPTION))
        wanted = wanted + ratio(cooling, cop)
    elif system.kind == "advanced":
        t_wet = twelve("t_wet_bulb", climate.t_wet_bulb)
        rankine = np.maximum(rankine_cop(t_tank, t_wet), 0)
        rankine *= t_tank >= T_RANKINE
        work = work + np.maximum(cooling - left * rankine, 0) / motor_cop(t_wet)
        wanted = wanted + ratio(cooling, rankine)
    else:
        work = work + cooling / _cop(system.cooling_cop, twelve("t_day", climate.t_day))
    return _Served(wanted, np.maximum(backup, 0), work)


def _cop(line: tuple[float, float], t_source: Floats) -> Floats:
    return np.maximum(line[0] + line[1] * t_source, 1)


def _absorption_cop(t_source: Floats) -> Floats:
    return -0.25 + 0.01 * t_source
