"""What the solver allows itself at a given accuracy. Each figure in a comment is that of the default, 0.25 %."""

import math
from typing import NamedTuple

MIN_STEP = 10.0  # s. A switch that would return within this time is said to chatter
# Near the end of a run, loops are solved more closely, so that next to no energy is left over at their tears.
FINAL_TOLERANCE_FACTOR = 1e-3
LEAST_TOLERANCE = 1e-10  # K

ERROR_SHARE = 0.35  # of the accuracy, for the errors that step doubling sees. The rest is for events and series
STATE_SHARE = 1.0  # of the accuracy, for a state in one step: 0.15 K in 60 °C
WATCH_STEP = 18_000.0  # s, times the root of the accuracy: 15 min
LOOSE_WATCH_STEP = 360_000.0  # s, times the accuracy, if that is longer: a whole hour at 1 %
BAND_SLACK = 2.0  # times the accuracy: 0.5 % of a dead band
FEW_SWITCHES = 12  # with more, the slack grows with their number, and steps aim a little beyond the crossings
MAX_CROWD_FACTOR = 40.0
MAX_BAND_SLACK = 0.2
LATEST_AIM = 0.7  # of the slack, after a crossing; the rest is for the error of the prediction


class Tolerances(NamedTuple):
    """The fields of `records.SETTINGS` that have these names."""

    min_step: float
    tolerance: float
    final_tolerance: float
    error_share: float
    state_error: float
    watch_step: float
    band_slack: float
    aim: float


def tolerances(accuracy: float, tolerance: float, grid_step: float, switches: int) -> Tolerances:
    """`accuracy` is a share, the loops' `tolerance` is in K and `grid_step` in s. `switches` counts the deck's."""
    crowd_factor = min(max(switches / FEW_SWITCHES, 1.0), MAX_CROWD_FACTOR)
    return Tolerances(
        min_step=min(MIN_STEP, grid_step),
        tolerance=tolerance,
        final_tolerance=max(tolerance * FINAL_TOLERANCE_FACTOR, LEAST_TOLERANCE),
        error_share=ERROR_SHARE * accuracy,
        state_error=STATE_SHARE * accuracy,
        watch_step=max(WATCH_STEP * math.sqrt(accuracy), LOOSE_WATCH_STEP * accuracy),
        band_slack=min(BAND_SLACK * accuracy * crowd_factor, MAX_BAND_SLACK),
        aim=LATEST_AIM * (1 - 1 / crowd_factor),
    )
