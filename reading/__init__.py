"""Reads users' text, tables, dates and numbers, as editors and spreadsheets save them.

Every reader in Sundeck uses this package, and bad input is always an `InputError`.
"""

from sundeck.reading.dates import seconds_at, zone_named
from sundeck.reading.errors import FileError, InputError
from sundeck.reading.headers import read_table
from sundeck.reading.suggestions import near_names, suggest
from sundeck.reading.table import Table
from sundeck.reading.text import read_text

__all__ = [
    "FileError",
    "InputError",
    "Table",
    "near_names",
    "read_table",
    "read_text",
    "seconds_at",
    "suggest",
    "zone_named",
]
