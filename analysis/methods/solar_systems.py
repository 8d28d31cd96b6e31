"""The systems that f-Chart and φ-f-Chart describe. A monthly field takes twelve values, or one for all."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.checks import between, positive, twelve, within
from sundeck.analysis.methods.estimate import DAYS, WATER_CP
from sundeck.engine import ParameterError
from sundeck.weather.arrays import Floats


@dataclass(frozen=True)
class Collector:
    area: float  # m²
    fr_tau_alpha: float  # at normal incidence
    fr_ul: float  # W/(m² K)
    incidence: ArrayLike = 0.94  # monthly mean τα over the normal one; see `Radiation.incidence`

    def __post_init__(self) -> None:
        within(self, "area", "fr_ul")
        within(self, "fr_tau_alpha", high=1)
        twelve("incidence", self.incidence, 0)

    @property
    def absorbed_share(self) -> Floats:
        return self.fr_tau_alpha * twelve("incidence", self.incidence)

    def with_pipes(self, ua_in: float, ua_out: float, capacity_rate: float) -> "Collector":
        """The same collector rated with its outdoor pipes or ducts (Beckman). All three are in W/K."""
        between("ua_in", ua_in, 0, capacity_rate)
        between("ua_out", ua_out, 0, capacity_rate)
        if self.area == 0 or capacity_rate == 0:
            return self
        kept = 1 / (1 + ua_out / capacity_rate)
        fr_ul = self.fr_ul * (1 - ua_in / capacity_rate) + (ua_in + ua_out) / self.area
        return replace(self, fr_tau_alpha=self.fr_tau_alpha * kept, fr_ul=fr_ul * kept)

    def with_exchanger(self, effectiveness: float, capacity_rate: float, tank_capacity_rate: float) -> "Collector":
        """The same collector rated with the exchanger between it and the tank: F'R (de Winter). Rates are in W/K."""
        between("effectiveness", effectiveness, 0, 1)
        between("capacity_rate", capacity_rate)
        between("tank_capacity_rate", tank_capacity_rate)
        transfer = effectiveness * min(capacity_rate, tank_capacity_rate)
        kept = 1 / (1 + self.area * self.fr_ul * (1 / transfer - 1 / capacity_rate)) if transfer else 0.0
        return replace(self, fr_tau_alpha=self.fr_tau_alpha * kept, fr_ul=self.fr_ul * kept)


@dataclass(frozen=True)
class HotWater:
    daily: ArrayLike  # kg, monthly
    t_set: float
    t_mains: ArrayLike  # monthly

    def __post_init__(self) -> None:
        twelve("daily", self.daily, 0)
        between("t_set", self.t_set, float(twelve("t_mains", self.t_mains).max()))

    @property
    def capacity(self) -> Floats:
        """J/K drawn in each month."""
        return twelve("daily", self.daily) * DAYS * WATER_CP

    @property
    def load(self) -> Floats:
        return self.capacity * (self.t_set - np.asarray(self.t_mains, dtype=float))


@dataclass(frozen=True)
class SolarSystem:
    collector: Collector

    def _check_store(self) -> None:
        # With no collector there is no store either, as when a sweep scales one with the other.
        (positive if self.collector.area else within)(self, "storage")


@dataclass(frozen=True)
class LiquidSystem(SolarSystem):
    """Space heating and hot water from a water tank."""

    load: ArrayLike  # J in each month
    storage: float | None = None  # m³ of water; the standard amount by default
    load_exchanger: float = 2.0  # Z, its effectiveness times the smaller capacity rate, over the house's UA

    def __post_init__(self) -> None:
        twelve("load", self.load, 0)
        self._check_store()
        positive(self, "load_exchanger")


@dataclass(frozen=True)
class AirSystem(SolarSystem):
    """Space heating and hot water from air collectors and a rock bed."""

    load: ArrayLike  # J in each month
    storage: float | None = None  # m³ of rock bed; the standard amount by default
    flow: float | None = None  # m³/s; the standard by default

    def __post_init__(self) -> None:
        twelve("load", self.load, 0)
        self._check_store()
        (positive if self.collector.area else within)(self, "flow")


@dataclass(frozen=True)
class WaterHeater(SolarSystem):
    """A preheat tank for hot water alone."""

    hot_water: HotWater
    storage: float | None = None  # m³ of water; the standard amount by default
    standby_loss: ArrayLike = 0.0  # J in each month from the auxiliary tank, which adds to the load
    tank_ua: float = 0.0  # W/K of the preheat tank; f-Chart has a well-insulated one built in, and ignores this
    t_room: float = 20.0

    def __post_init__(self) -> None:
        self._check_store()
        twelve("standby_loss", self.standby_loss, 0)
        within(self, "tank_ua")

    @property
    def load(self) -> Floats:
        return self.hot_water.load + twelve("standby_loss", self.standby_loss)


@dataclass(frozen=True)
class ClosedLoopSystem(SolarSystem):
    """A tank whose heat is useful only above a temperature, as for a chiller, a process or radiators."""

    load: ArrayLike  # J in each month
    t_min: ArrayLike  # monthly
    storage: float | None = None  # m³ of water; the standard amount by default
    load_exchanger_rate: ArrayLike | None = None  # W/K, monthly: effectiveness times Cmin; no limit by default
    load_hours: float = 24.0  # of each day
    tank_ua: float = 0.0  # W/K
    t_room: float = 20.0

    def __post_init__(self) -> None:
        twelve("load", self.load, 0)
        twelve("t_min", self.t_min)
        self._check_store()
        if self.load_exchanger_rate is not None and twelve("load_exchanger_rate", self.load_exchanger_rate).min() <= 0:
            raise ParameterError("load_exchanger_rate", "must be above 0")
        within(self, "tank_ua")
        if not 0 < self.load_hours <= 24:
            raise ParameterError("load_hours", f"must be above 0 and at most 24, not {self.load_hours:g}")


def relative_size(amount: float | None, standard_per_area: float, collector: Collector) -> float:
    """An amount over the standard one for this collector."""
    return 1.0 if amount is None or collector.area == 0 else amount / (standard_per_area * collector.area)
