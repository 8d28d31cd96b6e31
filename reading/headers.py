"""Finding the header of a table among title rows, comments and a row of units."""

import re
from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from statistics import median_low

from sundeck.reading.errors import FileError, quote
from sundeck.reading.header_units import is_surely_a_unit, suffixes
from sundeck.reading.notes import note_table
from sundeck.reading.numbers import NO_VALUE
from sundeck.reading.options import KEYS, TableOptions
from sundeck.reading.sheet import Sheet, sheets_in, trimmed
from sundeck.reading.table import Table, name_and_unit, plain_name
from sundeck.reading.text import read_bytes

HEAD_ROWS = 200  # within which a header must stand

_VALUE = re.compile(r"[-+−]?[.,]?\d(?!/[a-z])|[A-Za-z]{3,9}\.?,? \d\d?,? \d{4}")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_UNIT = re.compile(
    r"[\[(].*[\])]|[-%°º].*|deg.*|[kmgh]?(w|wh|j|pa|btu|bar|g|l|m|s)([\d²³]|\^\d)?|[cfkh]|hr?s?|min|rad|gpm|mph|kn|ft.?"
    r"|tenths|o[ck]tas?|(1|[a-z]{1,4}[\d²³]?) ?/ ?\(?(m|s|h|hr|min|d|day|k|kg|ft|sec|cm)\b.*"
    r"|\w{1,4}[ /*·.]m\^?[-⁻]?[23²³].*"
    r"|(yy|dd|mm|hh|tt).*|utc",
    re.IGNORECASE,
)


def read_table(
    path: str | PathLike[str],
    *,
    expect: Collection[str] = (),
    decimal: str | None = None,
    day_first: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    offered: Mapping[str, str] = KEYS,
) -> Table:
    """A table with a header, from a workbook or from text with commas, semicolons, tabs or spaces between its cells.

    Parameters
    ----------
    path
        The file.
    expect
        Names by which the header is known among title rows, and the sheet among those of a workbook.
    decimal, day_first
        Settle numbers and dates that would be refused as ambiguous: "." or ",", and true or false.
    sheet, encoding
        The name of a workbook's sheet; the encoding of a text file, such as "cp1251".
    offered
        For messages: how the user gives each of the four options above, if at all.
    """
    options = TableOptions(sheet, encoding, decimal, day_first, offered)
    return table_in(read_bytes(Path(path)), str(path), options, expect)


def table_in(data: bytes, file: str, options: TableOptions, expect: Collection[str] = ()) -> Table:
    """As `read_table`, from the bytes of a file."""
    table = find_table(choose_sheet(sheets_in(data, file, options), expect, options), options, expect)
    note_table(table.reading)
    return table


def choose_sheet(sheets: list[Sheet], expect: Collection[str], options: TableOptions) -> Sheet:
    """The one with most of the expected headers. If several have as many, it is the first, with a warning."""
    if len(sheets) == 1:
        return sheets[0]
    counts = [max(_expected_counts(_head(sheet), expect)) for sheet in sheets]
    first, *others = (sheet for sheet, count in zip(sheets, counts, strict=True) if count == max(counts))
    if others:
        passed_over = ", ".join(quote(sheet.name) for sheet in others[:5])
        advice = f"move the one that is meant to the front{options.advice('sheet')}"
        first.doubt = f"the sheet {quote(first.name)} is read, and not {passed_over}; {advice}"
    return first


def _head(sheet: Sheet) -> list[list[str]]:
    return [sheet.cells(row) for row in range(min(HEAD_ROWS, len(sheet.rows)))]


def find_table(sheet: Sheet, options: TableOptions, expect: Collection[str] = (), strict: bool = False) -> Table:
    if options.decimal not in (None, ".", ","):
        raise FileError(f'decimal is {quote(options.decimal)}, but must be "." or ","', sheet.file)
    head = _head(sheet)
    if head[0][:1] == ["TOA5"] and len(head) > 3:  # Campbell's loggers: a title, names, units and statistics
        return Table(sheet, head[1], 4, None, head[2], sheet.numbers[1], options, strict=strict)
    counts = _expected_counts(head, expect)
    width = median_low(len(trimmed(sheet.split(row))) for row in sheet.spread(len(sheet.rows) // 2))
    row = counts.index(max(counts)) if max(counts) else _likely_header(head, width)
    headers, line, first = head[row], sheet.numbers[row], row + 1
    if all(_is_value(cell) for cell in headers):
        # Some programs write the header as a comment.
        comments = [(n, trimmed(sheet.split(text))) for n, text in sheet.comments.items() if n < line]
        fitting = [(n, cells) for n, cells in comments if len(cells) == len(headers) and not are_units(cells)]
        if not fitting:
            raise FileError("the table has no header; add a row that names the columns", sheet.file, line)
        (line, headers), first = fitting[-1], row
    units = sheet.cells(first) if _is_row_of_units(sheet.cells(first), sheet.cells(first + 1)) else []
    if headers[:1] == [""] and "time" not in headers and _ISO_DATE.match("".join(sheet.cells(first + bool(units))[:1])):
        headers = ["time", *headers[1:]]  # the index of a DataFrame
    return Table(sheet, headers, first + bool(units), None, units, line, options, strict=strict)


def _is_row_of_units(cells: list[str], below: list[str]) -> bool:
    """A first row of short words may also be a case. Units stand over numbers."""
    if not are_units(cells) or not below:
        return False
    filled = [(k, cell) for k, cell in enumerate(cells) if cell]
    if all(not cell.strip("-") for _, cell in filled):
        return True
    return any(cell.strip("-") and _is_unit(cell) and _is_value("".join(below[k : k + 1])) for k, cell in filled)


def _is_value(cell: str) -> bool:
    return bool(_VALUE.match(cell)) or cell.lower() in NO_VALUE


def _has_values(cells: list[str]) -> bool:
    return any(_is_value(cell) for cell in cells if cell.strip("-"))


def _is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell[:40])) or is_surely_a_unit(cell)


def are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    units = sum(map(_is_unit, filled))
    return bool(filled) and not _has_values(filled) and units > len(filled) / 2 - (len(filled) > 1) / 2


def _expected_counts(head: list[list[str]], expect: Collection[str]) -> list[int]:
    """How many of the expected names each row has, with or without a unit."""
    expected = set(map(plain_name, expect))

    def is_expected(cell: str) -> bool:
        names = (cell, name_and_unit(cell)[0], *(stem for stem, _ in suffixes(cell)))
        return any(plain_name(name) in expected for name in names)

    return [sum(is_expected(cell) for cell in cells if cell[:1] not in "-0123456789") for cells in head]


def _likely_header(head: list[list[str]], width: int) -> int:
    """The row of words that stands right over the first row of values, or else the first row as wide as the table."""
    wide = [row for row, cells in enumerate(head) if len(cells) >= width and sum(map(bool, cells)) >= width - 1]
    values = next((row for row in wide if all(map(_is_value, head[row]))), 0)
    above = values - 1 - (values > 1 and are_units(head[values - 1]) and len(head[values - 2]) >= width)
    # Where it is narrower than they are, the values have been split at their decimal commas, and will be refused.
    if values and not _has_values(head[above]) and (above in wide or values == wide[0]):
        return above
    return wide[0] if wide else 0
