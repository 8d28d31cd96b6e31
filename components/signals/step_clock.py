import numpy as np

from sundeck.engine import Block, Component, Series
from sundeck.weather.years import DAY


class StepClock(Component):
    """The time at the end of each step, where `time` has its middle. The last step of a day ends at hour 24."""

    citation = "The calendar of the run"

    hours = Series("", smooth=False, help="Since 1 January 00:00 of the first year")
    hour_of_year = Series("", smooth=False, help="Up to 8760")
    hour_of_month = Series("", smooth=False, help="Up to 744")
    hour_of_week = Series("", smooth=False, help="Up to 168, with weeks counted from the first 1 January")
    hour_of_day = Series("", smooth=False, help="Up to 24")
    day_of_week = Series("", smooth=False, help="From 1 on the first 1 January to 7")
    days = Series("", smooth=False, help="From 1 on the first 1 January")
    months = Series("", smooth=False, help="From 1 in the first January")

    def series(self, block: Block) -> dict[str, object]:
        ends = np.round(block.edges[1:], 6)
        hour = (ends - DAY * block.days) / 3600
        return {
            "hours": ends / 3600,
            "hour_of_year": 24 * (block.day_of_year - 1) + hour,
            "hour_of_month": 24 * (block.day - 1) + hour,
            "hour_of_week": 24 * (block.days % 7) + hour,
            "hour_of_day": hour,
            "day_of_week": block.days % 7 + 1,
            "days": block.days + 1,
            "months": 12 * (block.year - 1) + block.month,
        }
