"""The series within an interval of the grid, from their samples: the means over a few equal parts of it.

Within a sample, most series follow a straight line that keeps its mean. The slope is the monotonised central one, so
the line stays between the neighbouring samples. This is of second order where a series is smooth, and creates no new
extreme where it jumps.

That would flatten every peak of the sunlight, and a collector's gain above its threshold lies in those peaks. So an
irradiance follows a parabola, as it does in the weather itself. It is the one that has the means of three samples in
turn, and its ends are limited only as far as keeps it from going below zero.

Van Leer (1977), Towards the ultimate conservative difference scheme IV, J. Comput. Phys. 23, 276-299.
Colella and Woodward (1984), The piecewise parabolic method for gas-dynamical simulations, J. Comput. Phys. 54, 174-201.
"""

import math
from typing import Any

from sundeck.engine.contract.equations import clip
from sundeck.engine.contract.parameters import Array
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import ANGLE, HELD, IRRADIANCE

MARGIN = 1  # sample that the machine holds beyond each end of a block
ROUNDING = 1e-9  # of a sample


def limited_slope(before: float, mean: float, after: float) -> float:
    """The change over one sample, from its mean and those of its neighbours."""
    backward, forward = mean - before, after - mean
    limit = 2 * min(abs(backward), abs(forward)) if backward * forward > 0 else 0.0
    return clip(0.5 * (backward + forward), -limit, limit)


def edge_value(far: float, mean: float, near: float) -> float:
    """Where a sample meets its `near` neighbour. A parabola stays above zero with ends up to 3 times its mean."""
    return clip((5 * mean + 2 * near - far) * (1 / 6), 0.0, 3 * min(mean, near))


def mean_within(source: Any, samples: Array, at: int, middle: float, width: float, seconds: float) -> float:
    """Over a part of one sample, which lasts `seconds`. `middle` is from -0.5 to 0.5, and `width` from 0 to 1."""
    before, mean, after = samples[at - 1], samples[at], samples[at + 1]
    if not math.isnan(source.rate):
        return mean + source.rate * seconds * middle
    if source.kind == IRRADIANCE and min(before, mean, after) >= 0:
        left = edge_value(after, mean, before)
        right = edge_value(before, mean, after)
        bend = 3 * (left + right) - 6 * mean
        return max(mean + (right - left) * middle + bend * (middle * middle + (width * width - 1) * (1 / 12)), 0.0)
    return mean + limited_slope(before, mean, after) * middle


def part_of_day(machine: Machine) -> int:
    """0 at night, 1 at dawn, 2 at dusk and 3 in between, by the first irradiance among the series."""
    count = machine.settings.samples
    at = machine.clock.interval * count + MARGIN
    for k in range(len(machine.sources)):
        if machine.sources[k].kind == IRRADIANCE:
            return int(machine.series[k, at + count] > 0) + 2 * int(machine.series[k, at - 1] > 0)
    return 0


def interpolate_series(machine: Machine, dt: float) -> None:
    """Give each series its mean over the next `dt` seconds, and its value at their end if a switch needs that."""
    values, settings, clock = machine.values, machine.settings, machine.clock
    seconds, per_second = settings.grid_step / settings.samples, settings.samples / settings.grid_step
    begin, width, base = clock.offset * per_second, dt * per_second, clock.interval * settings.samples + MARGIN
    first, last = int(begin + ROUNDING), int(begin + width - ROUNDING)
    # How much of the first and of the last sample the step covers
    head, tail, per_width = min(first + 1 - begin, width), begin + width - last, 1 / width
    for k in range(len(machine.sources)):
        source, samples = machine.sources[k], machine.series[k]
        if source.kind == HELD:
            values[source.slot] = samples[base + first]
            if source.end:
                values[source.end] = samples[base + first]
            continue
        if source.end:
            values[source.end] = mean_within(source, samples, base + last, tail - 0.5, 0.0, seconds)
        at, middle, part = first, begin - first + 0.5 * head - 0.5, head
        if source.kind == ANGLE:  # is taken at the middle, since a mean of 359 and 1 degrees would point the other way
            at = int(begin + 0.5 * width)
            middle, part = begin + 0.5 * width - at - 0.5, 0.0
        mean = samples[base + at]
        if part < 1 - ROUNDING:
            mean = mean_within(source, samples, base + at, middle, part, seconds)
        if last > first and source.kind != ANGLE:
            final = samples[base + last]
            if tail < 1 - ROUNDING:
                final = mean_within(source, samples, base + last, 0.5 * tail - 0.5, tail, seconds)
            # A sum of differences leaves a constant exactly what it is. An infinite one gives no number, and stays too.
            total = (final - mean) * tail
            for at in range(base + first + 1, base + last):
                total += samples[at] - mean
            mean += 0.0 if math.isnan(total) and math.isinf(mean) else total * per_width
        values[source.slot] = mean
