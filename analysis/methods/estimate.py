"""What every method returns, and the calendar that they share."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sundeck.weather.arrays import Floats
from sundeck.weather.years import DAY, MONTH_DAYS, MONTH_NAMES

DAYS = MONTH_DAYS.astype(float)
SECONDS = DAYS * DAY
WATER_CP = 4190.0  # J/(kg K)
WATER_CAPACITY = 1000 * WATER_CP  # J/(m³ K)


@dataclass(frozen=True)
class Estimate:
    """A method's answer for January to December. Energies are J in the month."""

    load: Floats
    bought: Floats
    energies: Mapping[str, Floats] = field(default_factory=dict)  # the parts of the balance
    details: Mapping[str, Floats] = field(default_factory=dict)  # the method's own variables, which do not add up
    warnings: tuple[str, ...] = ()

    @property
    def fraction(self) -> float | None:
        """F, the share of the year's load that is not bought. None without a load."""
        return _not_bought(self.load.sum(), self.bought.sum())

    @property
    def monthly_fraction(self) -> list[float | None]:
        return [_not_bought(load, bought) for load, bought in zip(self.load, self.bought, strict=True)]


def _not_bought(load: float, bought: float) -> float | None:
    return float(1 - bought / load) if load > 0 else None


def ratio(top: ArrayLike, bottom: ArrayLike) -> Floats:
    """The quotient, and 0 where there is nothing to divide by."""
    top, bottom = np.broadcast_arrays(np.asarray(top, dtype=float), np.asarray(bottom, dtype=float))
    return np.divide(top, bottom, out=np.zeros(top.shape), where=bottom > 0)


def month_names(chosen: ArrayLike) -> str:
    names = [name for name, is_chosen in zip(MONTH_NAMES, np.asarray(chosen), strict=True) if is_chosen]
    return "every month" if len(names) == 12 else ", ".join(names)


def outside(what: str, value: ArrayLike, low: float, high: float, unit: str = "", where: ArrayLike = True) -> list[str]:
    """A warning if a value, or one of twelve, lies outside the range that a method was fitted over."""
    values = np.asarray(value, dtype=float)
    margin = 1e-9 * (high - low)
    out = ((values < low - margin) | (values > high + margin)) & np.asarray(where)
    if not out.any():
        return []
    unit = f" {unit}" if unit else ""
    fitted = f"outside the fitted range of {low:g} to {high:g}{unit}"
    if values.ndim == 0:
        return [f"{what} is {values:.3g}{unit}, {fitted}"]
    worst = max(values[out], key=lambda found: max(low - found, found - high))
    return [f"{what} is {fitted} in {month_names(out)}, reaching {worst:.3g}"]
