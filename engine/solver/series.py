"""The series within an interval of the grid: straight lines that keep each interval's mean.

The slope is the monotonised central one, so the line stays between the means of the neighbouring intervals. This is of
second order where a series is smooth, and creates no new extreme where it jumps.

Van Leer (1977), Towards the ultimate conservative difference scheme IV, J. Comput. Phys. 23, 276-299.
"""

import math

from sundeck.engine.contract.equations import clip
from sundeck.engine.solver.machine import Machine


def limited_slope(before: float, mean: float, after: float) -> float:
    """The change over one interval, from its mean and those of its neighbours."""
    backward, forward = mean - before, after - mean
    limit = 2 * min(abs(backward), abs(forward)) if backward * forward > 0 else 0.0
    return clip(0.5 * (backward + forward), -limit, limit)


def interpolate_series(machine: Machine, dt: float) -> None:
    """Give each series its mean over the next `dt` seconds, and its value at their end if a switch needs that."""
    values, series, grid_step = machine.values, machine.series, machine.settings.grid_step
    interval, offset = machine.clock.interval, machine.clock.offset
    is_part = dt != grid_step
    for k in range(len(machine.sources)):
        source = machine.sources[k]
        value = series[k, interval + 1]
        if is_part or source.end:
            slope = source.rate * grid_step
            if math.isnan(slope):
                slope = limited_slope(series[k, interval], value, series[k, interval + 2])
            value += slope * ((offset + 0.5 * dt) / grid_step - 0.5)
            if source.end:
                values[source.end] = value + slope * 0.5 * dt / grid_step
        values[source.slot] = value
