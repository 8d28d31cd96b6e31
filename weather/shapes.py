"""How radiation runs inside a record: a continuous curve that is never negative and keeps each record's energy.

Each record has a window, outside which it is dark, and a parabola in the window. The parabolas meet at values
interpolated from the records around, and start from zero after dark. This is the slope of a monotone cubic spline
through the accumulated energy (Fritsch and Carlson, 1980).
"""

import numpy as np

from sundeck.weather.arrays import TINY, Flags, Floats, Pick

REACH = 2  # records on either side that bear on a record's curve


class Windows:
    """The lit part of each record, on a scale of 0 to 1. `joined` says which records touch the next one."""

    def __init__(self, begin: Floats, width: Floats, joined: Flags) -> None:
        self.begin = begin
        self.per_width = width / (width * width + TINY)  # 0 where there is no window
        # Weights of the earlier and the later record in the value at which they meet; both are 0 across the dark.
        per_pair = joined / (width[:-1] + width[1:] + TINY)
        self.earlier, self.later = width[1:] * per_pair, width[:-1] * per_pair


class Parts:
    """Pieces of records, cut down to the windows. `middle` and `width` are in windows, from 0 to 1.

    `pick` gives each piece the value of its record. `lit_share` is how much of the piece lies in the window.
    """

    def __init__(self, windows: Windows, pick: Pick, begin: Floats, length: Floats | float) -> None:
        self.pick = pick
        scale = pick(windows.per_width)
        low, reach = (begin - pick(windows.begin)) * scale, length * scale
        low, high = low.clip(0.0, 1.0), (low + reach).clip(0.0, 1.0)
        self.middle, self.width = 0.5 * (low + high), high - low
        self.spread = self.width * self.width * (1 / 12)
        self.lit_share = self.width / (reach + TINY)


class Curve:
    """The curve through records whose mean over its window is `level`."""

    def __init__(self, windows: Windows, level: Floats) -> None:
        self.level = level
        edges = np.zeros(len(level) + 1)
        self._left, self._right, inner = edges[:-1], edges[1:], edges[1:-1]
        np.add(windows.earlier * level[:-1], windows.later * level[1:], out=inner)
        # One sweep toward equal slopes on both sides, which makes it exact for a cubic and so takes out scallops.
        sharp = (4.0 * inner - windows.earlier * edges[:-2] - windows.later * edges[2:]) * (1 / 3)
        # Up to three times its mean at the edges, a parabola stays above zero.
        np.minimum(np.maximum(sharp, 0.0), 3.0 * np.minimum(level[:-1], level[1:]), out=inner)

    def lean(self) -> Floats:
        """How far after the middle of each window the centre of its energy lies, in windows."""
        return (self._right - self._left) / (12.0 * self.level + TINY)

    def over(self, parts: Parts) -> tuple[Floats, Floats]:
        """The mean over the lit time of each part, and the slope in its middle."""
        left, right = self._left, self._right
        square = 3.0 * (left + right) - 6.0 * self.level
        linear, square = parts.pick(right - left - square), parts.pick(square)
        bend = square * parts.middle
        secant = linear + bend
        return np.maximum(parts.pick(left) + secant * parts.middle + square * parts.spread, 0.0), secant + bend
