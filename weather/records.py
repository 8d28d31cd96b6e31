"""What a reader of any format hands over."""

from dataclasses import dataclass, field
from typing import Literal

from sundeck.reading import Table
from sundeck.weather.arrays import Floats, Integers

Stamp = Literal["start", "middle", "end", "instant"]


@dataclass
class Records:
    """The rows of a file in SI units, with NaN for no value.

    `second` is each row's time of day, and `stamp` says where that lies in the time over which radiation was averaged.
    `zone` is that of the stamps, if it is not the site's. `radiation_delay` is how long after its stamp, in s,
    radiation was taken. `site` has those fields of a Site that the file gives.

    `last_day` is the (month, day) at which the file declares that it ends. A `typical` year must be whole.
    `table` is the one whose columns were found by their names, if any.
    """

    name: str
    origin: str
    site: dict[str, float]
    lines: Integers
    year: Floats | Integers | None
    month: Floats | Integers
    day: Floats | Integers
    second: Floats | Integers
    stamp: Stamp
    columns: dict[str, Floats]
    site_line: int = 1
    zone: float | None = None
    radiation_delay: float = 0.0
    typical: bool = False
    whole_days: bool = True
    last_day: tuple[int, int] | None = None
    maybe_solar_time: bool = False
    table: Table | None = None
    warnings: list[str] = field(default_factory=list)
