"""Checks on plain numbers. A `ParameterError` names the field, so that a deck can add its file and line."""

import math
from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike

from sundeck.engine import ParameterError
from sundeck.reading import suggest
from sundeck.weather.arrays import Floats


def within(owner: object, *names: str, low: float = 0.0, high: float = math.inf) -> None:
    """Each named field that is not None must be finite and between the bounds."""
    for name in names:
        value = getattr(owner, name)
        if value is not None:
            between(name, value, low, high)


def between(name: str, value: float, low: float = 0.0, high: float = math.inf) -> None:
    if not math.isfinite(value):
        raise ParameterError(name, f"must be a finite number, not {value}")
    if not low <= value <= high:
        bounds = f"at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise ParameterError(name, f"must be {bounds}, not {value:g}")


def positive(owner: object, *names: str) -> None:
    for name in names:
        value = getattr(owner, name)
        if value is not None and not 0 < value < math.inf:
            raise ParameterError(name, f"must be above 0, not {value:g}")


def shares(owner: object, *names: str, low: float = 0.0) -> None:
    """Rates and shares. One above 1 is nearly always a percentage typed without its sign."""
    for name in names:
        value = getattr(owner, name)
        if value is not None and 1 < value <= 100:
            raise ParameterError(
                name, f'{value:g} is {value:.0%}; for {value:g}% write {value / 100:g} or "{value:g} %"'
            )
    within(owner, *names, low=low, high=1)


def rates(owner: object, *names: str) -> None:
    """Yearly rates, which may be negative."""
    shares(owner, *names, low=-0.5)


def whole_years(owner: object, *names: str) -> None:
    within(owner, *names, low=1, high=200)
    for name in names:
        value = getattr(owner, name)
        if value is not None:
            if value != round(value):
                raise ParameterError(name, f"must be a whole number of years, not {value:g}")
            object.__setattr__(owner, name, round(value))


def one_of(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise ParameterError(name, f'"{value}" is unknown{suggest(str(value), choices)}')


def twelve(name: str, values: ArrayLike, low: float = -math.inf) -> Floats:
    """A value for each month, from twelve values or from one for all."""
    array = np.asarray(values, dtype=float)
    if array.shape not in ((), (12,)):
        raise ParameterError(name, f"needs one value or twelve, from January to December, not {array.size}")
    between(name, float(array.min()), low)
    between(name, float(array.max()), low)
    return np.broadcast_to(array, 12)
