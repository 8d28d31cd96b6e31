"""Step means of a pattern that repeats."""

from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.weather.arrays import cycled


def cycle_means(times: Array, values: Array, linear: bool, start: float, step: float, count: int) -> Array:
    """As `Block.cycle_means`. Where the steps fit the period, one cycle is worked out and copied."""
    steps = float(times[-1]) / step
    if abs(steps - round(steps)) > 1e-9 or not 1 <= steps < count:
        return _integrated(times, values, linear, start, step, count)
    if linear or start % step or (times % step).any():
        return cycled(_integrated(times, values, linear, start, step, round(steps)), 0, count)
    edges = (times / step).astype(np.int64)
    edges[0] = 0
    cycle = values[: len(times) - 1].astype(float).repeat(edges[1:] - edges[:-1])
    return cycled(cycle, round(start / step), count)


def _integrated(times: Array, values: Array, linear: bool, start: float, step: float, count: int) -> Array:
    period, widths = times[-1], np.diff(times)
    slopes = np.divide(np.diff(values), widths, np.zeros(len(widths)), where=widths > 0) if linear else 0 * widths
    areas = np.concatenate([[0], np.cumsum(widths * (values[: len(widths)] + 0.5 * slopes * widths))])
    cycles, within = np.divmod(start % period + step * np.arange(count + 1.0), period)
    piece: Any = np.clip(np.searchsorted(times, within, side="right") - 1, 0, len(widths) - 1)
    into = within - times[piece]
    partial = areas[piece] + into * (values[piece] + 0.5 * slopes[piece] * into)
    means = (np.diff(cycles) * areas[-1] + np.diff(partial)) / step
    # A step inside one piece takes its value directly, so that a flat piece is exact and "> 0" can test it.
    end = into[:-1] + step
    inside = end <= widths[piece[:-1]]
    means[inside] = (values[piece[:-1]] + slopes[piece[:-1]] * (end - 0.5 * step))[inside]
    return means
