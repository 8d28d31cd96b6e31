"""Reads users' text, tables, dates and numbers, as editors and spreadsheets save them.

Every reader in Sundeck uses this package, and bad input is always an `InputError`.
"""

from sundeck.reading.dates import seconds_at
from sundeck.reading.errors import FileError, InputError
from sundeck.reading.headers import read_table
from sundeck.reading.quantities import UnitError, read_quantity
from sundeck.reading.suggestions import near_names, suggest
from sundeck.reading.table import Table
from sundeck.reading.text import read_text
from sundeck.reading.times import Times, read_times, time_columns
from sundeck.reading.zones import read_zone, zone_named

__all__ = [
    "FileError",
    "InputError",
    "Table",
    "Times",
    "UnitError",
    "near_names",
    "read_quantity",
    "read_table",
    "read_text",
    "read_times",
    "read_zone",
    "seconds_at",
    "suggest",
    "time_columns",
    "zone_named",
]
