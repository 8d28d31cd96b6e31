from sundeck.engine import Block, Component, Series


class Time(Component):
    """The clock and the calendar, in local standard time. Every deck has it, as `time`."""

    implicit = True

    elapsed = Series("h", rate=1, help="Since 1 January 00:00 of the first year")
    hour = Series("", rate=1 / 3600, help="Of the day, from 0 to 24; 6.5 is half past six")
    weekday = Series("", smooth=False, help="1 for Monday to 7 for Sunday, by the run's calendar")
    day = Series("", smooth=False, help="Of the month")
    day_of_year = Series("", smooth=False, help="From 1")
    month = Series("", smooth=False, help="From 1 to 12")
    year = Series("", smooth=False, help="Of the run, from 1")

    def series(self, block: Block) -> dict[str, object]:
        calendar = {name: getattr(block, name) for name in ("hour", "weekday", "day", "day_of_year", "month", "year")}
        return calendar | {"elapsed": block.middles}
