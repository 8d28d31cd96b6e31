"""Weather formats, each known by its content. A reader returns None for a file that is not its own."""

from sundeck.reading.sheet import Sheet
from sundeck.weather.formats import dwd, epw, pvgis, sam, tmy2, tmy3
from sundeck.weather.records import Records


def read_known_format(sheet: Sheet) -> Records | None:
    return next(filter(None, (reader.read(sheet) for reader in (epw, tmy3, pvgis, dwd, tmy2, sam))), None)
