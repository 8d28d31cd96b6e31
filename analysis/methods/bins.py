"""The bin method for an air-source heat pump, and Audit's (1978) procedure for one that backs up a solar system."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.checks import between, positive, twelve
from sundeck.analysis.methods.estimate import DAYS, Estimate, month_names, ratio
from sundeck.engine import ParameterError
from sundeck.weather.arrays import Floats

FITTED_WIDTH = 2.0  # K


@dataclass(frozen=True)
class Bins:
    """The hours of each month by outdoor temperature."""

    t_air: Floats  # the middles of the bins, rising
    hours: Floats  # by month and bin
    width: float = FITTED_WIDTH

    def __post_init__(self) -> None:
        for name in ("t_air", "hours"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=float))
        positive(self, "width")
        if self.t_air.ndim != 1 or not self.t_air.size or not (np.diff(self.t_air) > 0).all():
            raise ParameterError("t_air", "needs the middles of the bins, from the coldest to the warmest")
        if self.hours.shape != (12, self.t_air.size):
            raise ParameterError("hours", f"needs twelve rows of {self.t_air.size} values, one for each bin")
        between("hours", float(self.hours.min()))

    @classmethod
    def from_series(cls, t_air: ArrayLike, month: ArrayLike, hours: float = 1.0, width: float = FITTED_WIDTH) -> "Bins":
        """Count a series whose values last `hours` each. January is month 0."""
        t_air = np.asarray(t_air, dtype=float)
        edges = _edges(t_air.min(), t_air.max(), width)
        counts = np.histogram2d(np.asarray(month), t_air, [np.arange(13), edges])[0]
        return cls(edges[:-1] + width / 2, counts * hours, width)

    @classmethod
    def from_means(cls, t_air: ArrayLike, width: float = FITTED_WIDTH) -> "Bins":
        """Spread the hours around each month's mean, by the distribution of Erbs, Klein and Beckman."""
        means = twelve("t_air", t_air)
        spread = np.maximum(1.45 - 0.0290 * means + 0.0664 * means.std(), 0.1) * np.sqrt(DAYS)
        edges = _edges((means - 3 * spread).min(), (means + 3 * spread).max(), width)
        below = (1 + np.tanh(1.698 * (edges - means[:, None]) / spread[:, None])) / 2
        below[:, 0], below[:, -1] = 0, 1
        return cls(edges[:-1] + width / 2, np.diff(below) * 24 * DAYS[:, None], width)


def _edges(coldest: float, warmest: float, width: float) -> Floats:
    between("width", width, 0.01)
    between("t_air", coldest, -100, 100)
    between("t_air", warmest, -100, 100)
    return np.arange(math.floor(coldest / width), math.floor(warmest / width) + 2) * float(width)


@dataclass(frozen=True)
class House:
    """Each field takes one value, or twelve."""

    ua: ArrayLike  # W/K
    t_room: ArrayLike = 20.0
    gains: ArrayLike = 0.0  # W

    def __post_init__(self) -> None:
        twelve("ua", self.ua, 0)
        twelve("t_room", self.t_room, -100)
        twelve("gains", self.gains, 0)

    def means(self) -> tuple[float, float, float]:
        """UA, the room's temperature and the gains, over the year."""
        ua, t_room, gains = (float(np.asarray(value).mean()) for value in (self.ua, self.t_room, self.gains))
        return ua, t_room, gains

    def load(self, t_air: Floats) -> Floats:
        """W at each temperature; with a monthly field, in a row for each month."""
        ua, t_room, gains = (np.asarray(value, dtype=float)[..., None] for value in (self.ua, self.t_room, self.gains))
        return np.maximum(ua * (t_room - t_air) - gains, 0)


@dataclass(frozen=True)
class HeatPump:
    """Capacity and electricity in W against the outdoor temperature. Beyond the table its ends hold."""

    t_source: Sequence[float]
    heat: Sequence[float]
    power: Sequence[float]
    t_cutoff: float = -math.inf  # it stops below this

    def __post_init__(self) -> None:
        if not len(self.t_source) or not all(lower < upper for lower, upper in pairwise(self.t_source)):
            raise ParameterError("t_source", "needs temperatures that rise")
        for name in ("heat", "power"):
            if len(getattr(self, name)) != len(self.t_source):
                raise ParameterError(name, f"needs {len(self.t_source)} values, one for each of t_source")
            between(name, float(np.min(getattr(self, name))))


@dataclass(frozen=True)
class BinTable:
    """The working, by month and bin: hours that the heat pump runs, and energies in J."""

    hours: Floats
    load: Floats
    solar: Floats
    heat: Floats
    work: Floats
    backup: Floats


def bin_table(house: House, heat_pump: HeatPump, bins: Bins, solar_fraction: ArrayLike = 0.0) -> BinTable:
    f = twelve("solar_fraction", solar_fraction, 0)[:, None]
    between("solar_fraction", float(f.max()), 0, 1)
    rate, capacity = house.load(bins.t_air), np.interp(bins.t_air, heat_pump.t_source, heat_pump.heat)
    load = rate * bins.hours * 3600
    needed = ratio((1 - f) * load, capacity * 3600)

    # Below the balance point, the sun takes whole hours from the heat pump. The thesis fitted those that are left to
    # bins of 2 K; a wider bin holds more hours in proportion.
    short = np.broadcast_to(capacity < rate, bins.hours.shape)
    warmest_short = np.where(short, np.arange(len(bins.t_air)), 0).max(axis=1, keepdims=True)
    first_short = np.take_along_axis(bins.hours, warmest_short, axis=1)
    left = np.clip(first_short - np.sqrt(4 * f) * np.abs(bins.t_air) * bins.width / FITTED_WIDTH, 0, bins.hours)
    hours = np.minimum(needed, np.where(short & (f > 0), left, bins.hours)) * (bins.t_air >= heat_pump.t_cutoff)

    heat, work = hours * 3600 * capacity, hours * 3600 * np.interp(bins.t_air, heat_pump.t_source, heat_pump.power)
    return BinTable(hours, load, f * load, heat, work, np.maximum((1 - f) * load - heat, 0))


def bin_method(house: House, heat_pump: HeatPump, bins: Bins) -> Estimate:
    """Space heating by the heat pump, with resistance heat for what it cannot give."""
    return _summed(bin_table(house, heat_pump, bins), heat_pump, bins)


def parallel_procedure(house: House, heat_pump: HeatPump, bins: Bins, solar_fraction: ArrayLike) -> Estimate:
    """The same behind a solar system that meets `solar_fraction` of each month's space load, such as f-Chart's f."""
    table = bin_table(house, heat_pump, bins, solar_fraction)
    estimate = _summed(table, heat_pump, bins)
    warnings = list(estimate.warnings)
    if bins.width != FITTED_WIDTH:
        warnings.append(f"the formula for hours was fitted to bins of 2 K, and is scaled to these of {bins.width:g} K")
    mild = (table.backup > 1e-9 * table.load) & (table.solar > 0) & (bins.t_air > 0)
    if mild.any():
        warnings.append(
            f"the heat pump falls short above 0 °C in {month_names(mild.any(axis=1))}; "
            "the formula for hours was fitted to a balance point of -9 °C, and holds only below freezing"
        )
    return replace(estimate, warnings=tuple(warnings))


def _summed(table: BinTable, heat_pump: HeatPump, bins: Bins) -> Estimate:
    energies = {name: getattr(table, name).sum(axis=1) for name in ("solar", "heat", "work", "backup")}
    bought = energies["work"] + energies["backup"]
    details = {"hours": table.hours.sum(axis=1), "system_cop": ratio(energies["heat"] + energies["backup"], bought)}
    low, high = heat_pump.t_source[0], heat_pump.t_source[-1]
    beyond = table.hours[:, (bins.t_air < low) | (bins.t_air > high)].sum()
    warning = f"the heat pump runs for {beyond:.0f} h outside its table, which covers {low:g} to {high:g} °C"
    return Estimate(table.load.sum(axis=1), bought, energies, details, (warning,) if beyond >= 0.5 else ())
