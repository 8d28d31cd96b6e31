"""What a user may say about a table that its content leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field

KEYS = {
    "decimal": 'decimal = "," or "."',
    "day_first": "day_first = true or false",
    "encoding": 'encoding, such as "cp1251"',
    "sheet": "sheet",
}


@dataclass(frozen=True)
class TableOptions:
    """None leaves a choice to the reader.

    Parameters
    ----------
    sheet
        The name of a workbook's sheet.
    encoding
        Of a text file, such as "cp1251".
    decimal
        The decimal mark, "." or ",".
    day_first
        Whether 01/02/2024 is in February.
    offered
        For messages: how the user gives each of these options. One that is left out is never advised.
    """

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    offered: Mapping[str, str] = field(default_factory=KEYS.copy)

    def advice(self, option: str) -> str:
        """The end of a sentence that has already said how to correct the file itself."""
        return f", or give the option {self.offered[option]}" if option in self.offered else ""
