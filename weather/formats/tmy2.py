"""TMY2, in fixed columns. Radiation is the energy of the hour that ends at the stamp, on local standard time."""

import re

import numpy as np

from sundeck.reading.errors import quote
from sundeck.reading.sheet import Sheet, commonest
from sundeck.weather.arrays import Floats
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import DEGREE, HECTO, PERCENT, TENTH, place_name, snow_cover
from sundeck.weather.records import Records
from sundeck.weather.years import HOUR

# Other programs put the header's fields in other columns, and leave out the state, so it is read from its end.
_HEADER = re.compile(
    r"(?P<zone>[-+]?\d{1,2}(?:\.\d+)?)\s*(?P<ns>[NS])\s*(?P<lat>\d\d?)\s*(?P<lat_min>\d\d?)\s*"
    r"(?P<ew>[EW])\s*(?P<lon>\d{1,3})\s*(?P<lon_min>\d\d?)\s*(?P<elevation>-?\d+(?:\.\d*)?)?\s*$"
)
_ROW = re.compile(r" ?[ \d]{8}[ \d]{12}\S.{50}")
_WIDTH = 98  # as far as the wind speed
_SNOW_DEPTH = slice(133, 136)

# First and last column, counted from 1, and the factor to SI.
_FIELDS = {
    "ghi": (18, 21, 1.0),
    "dni": (24, 27, 1.0),
    "dhi": (30, 33, 1.0),
    "cloud_cover": (60, 61, TENTH),
    "opaque_cover": (64, 65, TENTH),
    "t_air": (68, 71, TENTH),
    "t_dew": (74, 77, TENTH),
    "relative_humidity": (80, 82, PERCENT),
    "pressure": (85, 88, HECTO),
    "wind_direction": (91, 93, DEGREE),
    "wind_speed": (96, 98, TENTH),
}
_FLAGS_IN_PLACE = re.compile("".join(rf"(?=.{{{end}}}[A-Z?])" for _, end, _ in _FIELDS.values()))


def read(sheet: Sheet) -> Records | None:
    first = next((row for row, text in enumerate(sheet.rows[:20]) if _ROW.match(text) and text.count(" ") < 90), None)
    if first is None or re.search(r"[,;\t]", sheet.rows[first].rstrip()):
        return None
    header = _HEADER.search(sheet.rows[first - 1][:200].upper()) if first else None
    if not header:
        raise WeatherError(
            'this TMY2 file lacks a header such as " 14837 MADISON WI -6 N 43 8 W 89 20 262" above its rows',
            sheet.file,
            sheet.numbers[max(first - 1, 0)],
        )
    rows = _Rows(sheet, first)
    station, _, place = sheet.rows[first - 1][: header.start()].strip().partition(" ")
    return Records(
        name=place_name(re.split(r"\s+(?=[A-Z]{2}$)", place.strip())),
        origin=f"TMY2, station {place_name([station])}",
        site={
            "latitude": (int(header["lat"]) + int(header["lat_min"]) / 60) * (1 if header["ns"] == "N" else -1),
            "longitude": (int(header["lon"]) + int(header["lon_min"]) / 60) * (1 if header["ew"] == "E" else -1),
            "utc_offset": float(header["zone"]),
            "elevation": float(header["elevation"] or 0),
        },
        site_line=sheet.numbers[first - 1],
        lines=np.array(rows.lines),
        year=None,
        month=rows.field("month", 4, 5),
        day=rows.field("day", 6, 7),
        second=rows.field("hour", 8, 9) * HOUR,
        stamp="end",
        columns={name: rows.field(name, begin, end) * factor for name, (begin, end, factor) in _FIELDS.items()}
        | snow_cover([text[_SNOW_DEPTH] for text in rows.texts]),
        typical=True,
    )


class _Rows:
    def __init__(self, sheet: Sheet, first: int) -> None:
        self.file, self.lines = sheet.file, sheet.numbers[first:]
        texts = [text.rstrip() for text in sheet.rows[first:]]
        if not texts[0].startswith(" "):  # an editor has trimmed the space with which each row begins
            texts = [" " + text for text in texts]
        self.texts, usual = texts, commonest(map(len, texts))
        for row, text in enumerate(texts):
            # A row of another length will do if its columns stand where they should, as the flags between them show.
            if len(text) < _WIDTH or (len(text) != usual and not _FLAGS_IN_PLACE.match(text)):
                problem = f"this row of {len(text)} characters is off the columns of TMY2; correct the row"
                if row == len(texts) - 1 and len(text) < max(usual, _WIDTH):
                    problem = "the file is cut off in this row; copy or fetch it again"
                raise WeatherError(problem, self.file, self.lines[row])
        used = "".join(text[:_WIDTH] for text in texts).encode("ascii", "replace")
        self.characters = np.frombuffer(used, np.uint8).reshape(-1, _WIDTH)

    def field(self, name: str, begin: int, end: int) -> Floats:
        cells = np.ascontiguousarray(self.characters[:, begin - 1 : end]).view(f"S{end - begin + 1}").ravel()
        different, which = np.unique(cells, return_inverse=True)
        values = np.empty(len(different))
        for index, cell in enumerate(different.tolist()):
            if not re.fullmatch(rb" *([-+]?\d+|\**)", cell):
                problem = f"{name} in columns {begin} to {end} is {quote(cell.decode())}, but must be a whole number"
                raise WeatherError(problem, self.file, self.lines[int((which == index).argmax())])
            values[index] = int(cell) if cell.strip(b" *") else np.nan
        return values[which]
