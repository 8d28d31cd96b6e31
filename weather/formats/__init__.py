"""Weather formats, each known by its content. A reader returns None for a file that is not its own."""

from sundeck.reading.sheet import Sheet
from sundeck.weather.formats import dwd, epw, era5, modelica, nasa_power, open_meteo, pvgis, sam, tmy2, tmy3
from sundeck.weather.records import Records

_READERS = (modelica, epw, tmy3, pvgis, open_meteo, nasa_power, era5, dwd, tmy2, sam)
_PLAIN_TABLES = (open_meteo, nasa_power, era5)


def read_known_format(sheet: Sheet, is_described: bool) -> Records | None:
    """A plain table that `is_described` by the user's options is read as they say, and not as its format."""
    readers = [reader for reader in _READERS if not (is_described and reader in _PLAIN_TABLES)]
    return next(filter(None, (reader.read(sheet) for reader in readers)), None)
