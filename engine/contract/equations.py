"""Small pieces of mathematics that components' equations share."""

import math

from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Contact, Level, Stream


def add_heat(stream: Stream, heat: float) -> None:
    """Set a passage's outlet temperature from the heat, in W, that the fluid takes up."""
    rate = stream.capacity_rate
    # The division need not wait for the heat, which is the last thing known in a loop.
    stream.t_out = stream.t_in + heat * (1 / rate) if rate > 1e-300 else stream.t_in


def trip(switch: Contact, reading: float, on: float, off: float) -> None:
    """In `watch`: the switch closes when `reading` rises above `on`, and opens when it falls to `off`."""
    switch.reading = reading
    switch.on = on
    switch.off = min(on, off)


def clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def growth(x: float) -> tuple[float, float]:
    """(e^x - 1) / x and (e^x - 1 - x) / x², which weigh the end and the mean of a linear step."""
    if abs(x) < 0.03:
        second = 1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x * (1 / 5040)))))
        return 1 + x * second, second
    first = (math.exp(x) - 1) / x
    return first, (first - 1) / x


def relax(state: Level[float], a: float, b: float, dt: float) -> None:
    """Solve dx/dt = a x + b exactly over the step, and set the state's `end` and `mean`."""
    change = (a * state.value + b) * dt
    to_end, to_mean = growth(a * dt)
    state.end = state.value + change * to_end
    state.mean = state.value + change * to_mean


def locate(x: float, axis: Array) -> tuple[int, int, float]:
    """The two points of an increasing axis around x, and the weight of the second. Held at the ends."""
    last = len(axis) - 1
    if x <= axis[0]:
        return 0, 0, 0.0
    if x >= axis[last]:
        return last, last, 0.0
    low, high = 0, last
    while high - low > 1:
        middle = (low + high) >> 1
        if axis[middle] <= x:
            low = middle
        else:
            high = middle
    return low, high, (x - axis[low]) / (axis[high] - axis[low])


def interpolate(x: float, axis: Array, values: Array) -> float:
    """Linear interpolation, held at the ends."""
    low, high, weight = locate(x, axis)
    return values[low] + weight * (values[high] - values[low])


def interpolate_grid(x: float, y: float, rows: Array, columns: Array, values: Array) -> float:
    """Bilinear interpolation in `values[row, column]`, held at the edges."""
    top, bottom, down = locate(x, rows)
    left, right, across = locate(y, columns)
    upper = values[top, left] + across * (values[top, right] - values[top, left])
    lower = values[bottom, left] + across * (values[bottom, right] - values[bottom, left])
    return upper + down * (lower - upper)
