"""The size at which marginal cost meets marginal savings."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.checks import between
from sundeck.engine import ParameterError


@dataclass(frozen=True)
class Optimum:
    """The best size, and its life-cycle savings. If those are negative, the fixed cost makes no system better still."""

    size: float
    savings: float


def least(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function is least between two bounds, which may be at one of them."""
    from scipy.optimize import minimize_scalar

    # A coarse scan first, since a plateau or a kink misleads the search.
    grid = np.linspace(low, high, 13).tolist()
    best = int(np.argmin([function(size) for size in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(function, bounds=bounds, method="bounded", options={"xatol": 1e-7 * (high - low)})
    return min(grid[best], float(found.x), key=function)


def best_area(
    fraction: Callable[[float], float],
    *,
    load: float,
    fuel_price: float,
    area_cost: float,
    fixed_cost: float = 0.0,
    p1: float,
    p2: float,
    largest: float,
) -> Optimum:
    """The area up to `largest` at which dF/d(A/L) = P2 area_cost / (P1 fuel_price), or the bound nearest to that.

    `fraction` gives F for an area. `load` is in J a year, and `fuel_price` is per J of heat delivered.
    """
    between("largest", largest)

    def savings(area: float) -> float:
        return p1 * fuel_price * load * fraction(area) - p2 * (area_cost * area + fixed_cost)

    area = least(lambda area: -savings(area), 0, largest)
    return Optimum(area, savings(area))


@dataclass(frozen=True)
class CostCurve:
    """A life-cycle cost as constant + linear x + quadratic x², where x is a size or a solar fraction."""

    constant: float
    linear: float
    quadratic: float

    @classmethod
    def fit(cls, x: ArrayLike, costs: ArrayLike) -> "CostCurve":
        """By least squares."""
        x, costs = np.asarray(x, dtype=float), np.asarray(costs, dtype=float)
        if x.shape != costs.shape or len(np.unique(x)) < 3:
            raise ParameterError("costs", "a quadratic needs a cost at each of three or more different points")
        between("costs", float(costs.sum() + x.sum()), -math.inf)
        return cls(*np.polynomial.polynomial.polyfit(x, costs, 2).tolist())

    def __call__(self, x: float) -> float:
        return self.constant + (self.linear + self.quadratic * x) * x

    def __add__(self, other: "CostCurve") -> "CostCurve":
        return CostCurve(self.constant + other.constant, self.linear + other.linear, self.quadratic + other.quadratic)

    def marginal(self, x: float) -> float:
        return self.linear + 2 * self.quadratic * x

    @property
    def vertex(self) -> float | None:
        """Where the marginal cost is zero, if the curve is least there."""
        return -self.linear / (2 * self.quadratic) if self.quadratic > 0 else None


def least_cost_mix(solar: CostCurve, backup: CostCurve, low: float = 0.0, high: float = 1.0) -> Optimum:
    """The solar fraction at which one more unit costs what it saves the backup (Shams and Mass, 1977).

    Both curves are over the solar fraction. The savings are over the backup alone.
    """
    total = solar + backup
    inside = [] if total.vertex is None else [min(max(total.vertex, low), high)]
    best = min([*inside, low, high], key=total)
    return Optimum(best, backup(0) - total(best))
