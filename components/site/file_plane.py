import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sundeck.components.signals.number_file import NumberFile
from sundeck.components.site.plane import Plane
from sundeck.engine import Array, Block, Choice, Flag, Link, Parameter, ParameterError, Series
from sundeck.weather import Sample, Site, Sun, Weather, complete_radiation
from sundeck.weather.years import DAY, HOUR, Calendar

COLUMNS = {
    "global": ("ghi",),
    "global-diffuse": ("ghi", "dhi"),
    "global-normal": ("ghi", "dni"),
    "beam-diffuse": ("beam_horizontal", "dhi"),
    "normal-diffuse": ("dni", "dhi"),
}
OF_THE_SUN = {"zenith": "zenith", "sun_azimuth": "azimuth", "extraterrestrial": "extraterrestrial"}


class FilePlane(Plane):
    """A `plane` whose radiation comes from columns of a `number_file`, in W/m2, and not from the run's weather.

    Read its outputs: a collector or a window that names it as its plane would not find this light.
    """

    given = Choice(*COLUMNS, help="What the columns are; all but the normal beam are on the horizontal")
    first = Link(NumberFile, help="The first column")
    second = Link(NumberFile, help="The second; with global alone, the first again")
    latitude = Parameter("deg", minimum=-90, maximum=90, help="North")
    east_of_meridian = Parameter("deg", default=0, minimum=-180, maximum=180, help="Of the meridian of its time zone")
    solar_time = Flag(help="Whether the file, and so the run, keeps true solar time")
    days_ahead = Parameter("d", default=0, help="By which the file's date is later than the run's")
    zenith = Series("deg", help="Of the sun")
    sun_azimuth = Series("deg", help="Of the sun, east of north")
    extraterrestrial = Series("W/m2", help="On the horizontal, above the atmosphere")

    def prepare(self) -> None:
        if self.first.interval > HOUR or HOUR % round(self.first.interval):
            raise ParameterError("first", "needs radiation at an interval that divides an hour")

    def _sample(self, start: float, step: float, count: int) -> Sample:
        """The file's radiation as weather, over a run of steps and some hours on either side."""
        interval, calendar = self.first.interval, Calendar(repeats=False)
        begin = start - 3 * HOUR - (start - self.first.first_time) % interval
        rows = Block(begin, interval, math.ceil((count * step + 7 * HOUR) / interval))
        site = Site(math.degrees(self.latitude), 0 if self.solar_time else math.degrees(self.east_of_meridian), 0)
        if self.solar_time:
            noon = (start + self.days_ahead + step / 2) // DAY * DAY + DAY / 2
            ahead = Sun(site, calendar, np.array([noon]), HOUR).hour_angle[0]
            site = replace(site, longitude=-math.degrees(math.remainder(ahead, 2 * math.pi)))
        begin += self.days_ahead
        frame = Weather("", site, "", {"t_air": np.zeros(rows.count)}, interval, begin, begin, begin, calendar)
        files = zip(COLUMNS[self.given], (self.first, self.second), strict=False)
        light = {name: np.maximum(file.means(rows), 0) for name, file in files}
        columns = complete_radiation(light, np.arange(rows.count), frame)[0]
        return replace(frame, columns=columns).sample(start + self.days_ahead, step, count)

    def series(self, block: Block) -> dict[str, Array]:
        # Solar time runs ahead of the clock by another amount each day.
        cuts = [0, *(np.flatnonzero(np.diff(block.days)) + 1 if self.solar_time else ()), block.count]
        names = [name for name, declaration in self.declarations.items() if isinstance(declaration, Series)]
        pieces = []
        for first, last in pairwise(cuts):
            sample = self._sample(block.edges[first], block.step, last - first)
            light = super().series(Block(sample.start, block.step, last - first, sample))
            found = (getattr(sample, OF_THE_SUN[n]) if n in OF_THE_SUN else getattr(light, n) for n in names)
            pieces.append([np.broadcast_to(values, last - first) for values in found])
        return {name: np.concatenate(arrays) for name, *arrays in zip(names, *pieces, strict=True)}
