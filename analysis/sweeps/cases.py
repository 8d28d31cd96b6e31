"""The cases of a study: every combination of the rows of some axes."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sundeck.analysis.sweeps.inputs import Column, Input
from sundeck.analysis.sweeps.study import LABEL
from sundeck.analysis.sweeps.values import Spread, check_count, with_unit
from sundeck.engine import Array, InputError
from sundeck.engine.faults import Faults
from sundeck.reading import suggest
from sundeck.reading.notes import Notes

SAMPLINGS = ("latin", "sobol")
Ranges = Sequence[tuple[Input, list[Any] | Spread]]


@dataclass(frozen=True)
class Cases:
    """An axis has one column, as in a grid, or several of one length, as in a list. The last axis runs fastest.

    `notes` are about the file that lists the cases, if any.
    """

    axes: Mapping[str, Sequence[Column]]
    notes: Notes = field(default_factory=Notes)

    def __post_init__(self) -> None:
        check_count(math.prod(self.shape))
        names = [column.name for column in self.columns]
        for k, column in enumerate(self.columns):
            if column.name in names[:k]:
                raise InputError(column.fault("is varied twice; keep one", 0))

    def __len__(self) -> int:
        return math.prod(self.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(columns[0].given) for columns in self.axes.values())

    @property
    def columns(self) -> list[Column]:
        return [column for columns in self.axes.values() for column in columns]

    def point(self, index: int) -> dict[str, Any]:
        values = []
        for columns in reversed(list(self.axes.values())):
            index, row = divmod(index, len(columns[0].given))
            values += [(column.name, column.given[row]) for column in reversed(columns)]
        return dict(reversed(values))

    def first_with(self, name: str, row: int) -> int:
        """The first case that has this row of a column."""
        return row * math.prod(self.shape[self._axis_of(name) + 1 :])

    def grouped(self, free: Sequence[str]) -> tuple[list[int], list[int]]:
        """The cases in groups that differ only in the `free` names, and where each group starts."""
        groups = np.zeros(1, np.int64)
        for columns, length in zip(self.axes.values(), self.shape, strict=True):
            rows = list(zip(*(map(repr, c.given) for c in columns if c.name not in free), strict=True)) or [()] * length
            numbers = {row: k for k, row in enumerate(dict.fromkeys(rows))}
            groups = np.add.outer(groups * len(numbers), [numbers[row] for row in rows]).ravel()
        order = np.argsort(groups, kind="stable")
        return order.tolist(), np.flatnonzero(np.diff(groups[order], prepend=-1)).tolist()

    def _axis_of(self, name: str) -> int:
        return next(k for k, columns in enumerate(self.axes.values()) if any(c.name == name for c in columns))


def grid(ranges: Ranges) -> dict[str, list[Column]]:
    check_count(math.prod(len(values) for _, values in ranges if isinstance(values, list)))
    faults, axes = Faults(), {}
    for varied, values in ranges:
        with faults.gather(), varied.blamed():
            if isinstance(values, Spread):
                raise InputError("needs a step, as in 30:70:10, or else a number of samples to draw")
            if varied.name in axes:
                raise InputError("is varied twice; keep one")
            axes[varied.name] = [varied.column(values)]
    faults.raise_any()
    return axes


def unit_samples(count: int, dimensions: int, sampling: str, seed: int) -> Array:
    """Points spread evenly over a cube with sides from 0 to 1."""
    from scipy.stats import qmc

    if sampling not in SAMPLINGS:
        raise InputError(f'no sampling "{sampling}"{suggest(str(sampling), SAMPLINGS)}')
    check_whole("samples", count, 1)
    check_whole("seed", seed, 0)
    check_count(count)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # a power of two is best, but any count serves
        return (qmc.Sobol if sampling == "sobol" else qmc.LatinHypercube)(dimensions, rng=seed).random(count)


def check_whole(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} is {value}, but must be a whole number, at least {least}")


def sampled(ranges: Ranges, shares: Array) -> dict[str, list[Column]]:
    """A case for each row of `shares`, which has a column for each range. The values of a list are equally likely."""
    columns = []
    for (varied, values), column in zip(ranges, shares.T, strict=True):
        values = whole_numbers(varied, values)
        if isinstance(values, list):
            drawn = [values[k] for k in np.minimum(column * len(values), len(values) - 1).astype(int)]
        else:
            drawn = [with_unit(number, values.unit) for number in values.at(column.clip(1e-12, 1 - 1e-12))]
        columns.append(varied.column(drawn))
    return {LABEL: columns}


def whole_numbers(varied: Input, values: list[Any] | Spread) -> list[Any] | Spread:
    """The same values, but only the whole numbers among them where the deck takes no others."""
    if isinstance(values, list) or not varied.is_whole(values):
        return values
    spread, (low, middle, high) = values, values.at([0, 0.25, 1])
    if not math.isclose(middle, low + (high - low) / 4):
        return Spread(lambda shares: np.round(spread.quantile(shares)), spread.unit)
    with varied.blamed():
        check_count(high - low)
        if math.ceil(low) > high:
            raise InputError("must be a whole number, and there is none in that range")
    return [with_unit(number, spread.unit) for number in range(math.ceil(low), math.floor(high) + 1)]
