"""Two-way tables, such as a heat pump's capacity by its source's and its load's temperature."""

import re
from typing import NamedTuple

import numpy as np

from sundeck.reading.arrays import Floats
from sundeck.reading.errors import FileError, quote
from sundeck.reading.header_units import fits, meanings, suffixes, units_mentioned
from sundeck.reading.headers import HEAD_ROWS, are_units
from sundeck.reading.notes import note_table
from sundeck.reading.numbers import parse_number
from sundeck.reading.options import TableOptions
from sundeck.reading.quantities import read_quantity
from sundeck.reading.sheet import Sheet
from sundeck.reading.table import Table, name_and_unit, plain_name
from sundeck.reading.units import Unit, unit

# A number with perhaps some letters before it and a unit after it: 35, 35 °C, W35, A-7, "load = 35".
_LABEL = re.compile(r"[^\d+\-−–]*?([-+−–]?\d+(?:[.,]\d+)?) ?([^\d\s]\S*)?")
CORNER = "rows"  # the header of the first column, if it has none


class Labels(NamedTuple):
    """The numbers along one side of a grid as they are written, and the unit of each."""

    numbers: Floats
    units: list[str]


class Grid:
    """A header of labels, and under it rows that each begin with a label. `corner` is the header's first cell."""

    def __init__(self, sheet: Sheet, options: TableOptions) -> None:
        row = next(row for row in range(len(sheet.rows)) if _is_header(sheet, row))
        (corner, *self.headers), below = sheet.cells(row), sheet.cells(row + 1)
        units, first = below if are_units(below) else [], _first_row(sheet, row)
        if first > row + 1 and not units:
            corner = f"{below[0]} / {corner}"
        headers = [corner or CORNER, *self.headers]
        self.table = table = Table(sheet, headers, first, None, units, sheet.numbers[row], options)
        table.has_suffixes = False  # in "35 °C", the unit is the label's
        note_table(table.reading)
        # Makers write A2 and B0 for a source of air or brine.
        sides = {"source": table.texts(table.columns[0]), "load": self.headers}
        lettered = (down for down, labels in sides.items() if all(re.match(r"[AB] ?[-+−]?\d", one) for one in labels))
        self.corner = corner or next(lettered, "")
        self.down = self._labels(table.texts(table.columns[0]))
        self.across = self._labels([_without_brackets(header) for header in self.headers], in_header=True)

    def _labels(self, cells: list[str], in_header: bool = False) -> Labels:
        found = [_LABEL.fullmatch(cell) for cell in cells]
        numbers = [parse_number(one[1].replace("–", "-").replace(",", "."), ".") if one else np.nan for one in found]
        for k, number in enumerate(numbers):
            if np.isnan(number) or number in numbers[:k]:
                problem = f"{quote(cells[k])} {'has no number' if np.isnan(number) else 'comes twice'}"
                line = self.table.header_line if in_header else self.table.lines[k]
                raise FileError(f"{problem}; give each row and column a number of its own", self.table.file, line)
        return Labels(np.array(numbers), [one[2] or "" for one in found if one])

    def axis(self, labels: Labels, needed: str) -> Floats:
        """In SI. Labels with no unit have that of the corner, a title or the other side, or else the one `needed`."""
        declared = unit(needed)
        others = list({text for side in (self.down, self.across) for text in side.units} - {""})
        shared = _first_fitting(self._corner_units() + others * (len(others) == 1), declared) or declared
        units = [_first_fitting([text], declared) if text else shared for text in labels.units]
        if None in units:
            problem = f"{quote(labels.units[units.index(None)])} is not a unit of {declared.dimension.describe()}"
            raise FileError(f"{problem}; correct this label", self.table.file, self.table.header_line)
        return np.array([one.to_si(number) for one, number in zip(units, labels.numbers, strict=True) if one])

    def _corner_units(self) -> list[str]:
        """Those in the corner and in any title."""
        head = " ".join([self.corner, *(text for _, text in reversed(self.table.preamble))])
        return [text for text, is_sure in units_mentioned(head.replace('"', "")) if is_sure]

    def values(self, needed: str, use: str, file_unit: str, fallback_unit: str) -> Floats:
        """In SI, by row and column of the file."""
        shared = _first_fitting(self._corner_units(), unit(needed))
        fallback_unit = shared.text if shared else fallback_unit
        columns = [
            read_quantity(self.table, header, needed, use=use, file_unit=file_unit, fallback_unit=fallback_unit)
            for header in self.table.columns[1:]
        ]
        return np.column_stack([column.values for column in columns])


def has_grid(sheet: Sheet, name: str) -> bool:
    """Whether a sheet is a two-way table of what has this name, and not a table with a column of it."""
    head = range(min(HEAD_ROWS, len(sheet.rows) - 1))
    row = next((row for row in head if _is_header(sheet, row)), None)
    names = (one for cell in sheet.cells(row or 0)[1:] for one in (_without_brackets(cell), *dict(suffixes(cell))))
    return row is not None and plain_name(name) not in map(plain_name, names)


def _without_brackets(header: str) -> str:
    return name_and_unit(header)[0]


def _first_row(sheet: Sheet, header: int) -> int:
    """Under the header may stand units, or as pandas writes it, the name of the first column alone."""
    below = sheet.cells(header + 1)
    return header + 1 + (are_units(below) or (len(below) == 1 and not _LABEL.fullmatch(below[0])))


def _is_header(sheet: Sheet, row: int) -> bool:
    cells, below = sheet.cells(row), sheet.cells(_first_row(sheet, row))
    is_labelled = len(cells) > 1 and all(_LABEL.fullmatch(_without_brackets(cell)) for cell in cells[1:])
    has_corner = not re.fullmatch(r"[-+−]?[\d.,]+", cells[0])
    return is_labelled and has_corner and len(below) > 1 and bool(_LABEL.fullmatch(below[0]))


def _first_fitting(texts: list[str], needed: Unit) -> Unit | None:
    found = (one for text in texts for one in meanings(text) if fits(one, needed.dimension))
    return next((one.read_as(needed.dimension) for one in found), None)
