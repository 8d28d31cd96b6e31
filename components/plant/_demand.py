"""Energy-rate control: a demand in W, which is NaN where the deck gives none."""

import math

LARGEST_RISE = 100.0  # K in a heater with no set point, so that the heat fades with the flow and is 0 without it


def wanted(demand: float) -> float:
    """A demand that is left out sets no limit."""
    return math.inf if math.isnan(demand) else max(demand, 0.0)


def left_over(demand: float, met: float) -> float:
    return 0.0 if math.isnan(demand) else max(demand - met, 0.0)
