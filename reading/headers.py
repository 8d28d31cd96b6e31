"""Finding the header of a table among title rows, comments and a row of units."""

import re
from collections.abc import Collection
from os import PathLike
from statistics import median_low

from sundeck.reading.errors import FileError, quote
from sundeck.reading.frozen import FrozenFile
from sundeck.reading.numbers import NO_VALUE
from sundeck.reading.sheet import Sheet, trimmed
from sundeck.reading.table import Table, name_and_unit, plain_name
from sundeck.reading.text import read_text

HEAD_ROWS = 200  # within which a header must stand

_VALUE = re.compile(r"[-+−]?[.,]?\d(?!/[a-z])|[A-Za-z]{3,9}\.?,? \d\d?,? \d{4}")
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
) -> Table:
    """A table with a header, its cells separated by commas, semicolons, tabs or spaces.

    `expect` are names by which the header is known, where title rows look like one. `decimal` ("." or ",") and
    `day_first` settle numbers and dates that would be refused as ambiguous.
    """
    return find_table(Sheet(read_text(path), str(path)), expect=expect, decimal=decimal, day_first=day_first)


def table_in(file: FrozenFile) -> Table:
    """As `read_table`, from a file's frozen content."""
    return find_table(Sheet(file.text(), str(file.path)))


def find_table(
    sheet: Sheet,
    *,
    expect: Collection[str] = (),
    strict: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> Table:
    if decimal not in (None, ".", ","):
        raise FileError(f'decimal is {quote(decimal)}, but must be "." or ","', sheet.file)
    head = [sheet.cells(row) for row in range(min(HEAD_ROWS, len(sheet.rows)))]
    width = median_low(len(trimmed(sheet.split(row))) for row in sheet.spread(len(sheet.rows) // 2))
    row = _expected_header(head, {plain_name(name) for name in expect})
    if row is None:
        row = _likely_header(head, width)
    headers, line, first = head[row], sheet.numbers[row], row + 1
    if all(_is_value(cell) for cell in headers):
        # Some programs write the header as a comment.
        comments = [(n, trimmed(sheet.split(text))) for n, text in sheet.comments.items() if n < line]
        fitting = [(n, cells) for n, cells in comments if len(cells) == len(headers) and not are_units(cells)]
        if not fitting:
            raise FileError("the table has no header; add a row that names the columns", sheet.file, line)
        (line, headers), first = fitting[-1], row
    units = sheet.cells(first) if are_units(sheet.cells(first)) else []
    return Table(
        sheet,
        headers,
        first + bool(units),
        units=units,
        header_line=line,
        strict=strict,
        decimal=decimal,
        day_first=day_first,
    )


def _is_value(cell: str) -> bool:
    return bool(_VALUE.match(cell)) or cell.lower() in NO_VALUE


def _has_values(cells: list[str]) -> bool:
    return any(_is_value(cell) for cell in cells if cell.strip("-"))


def are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    units = sum(bool(_UNIT.fullmatch(cell[:40])) for cell in filled)
    return bool(filled) and not _has_values(filled) and units > len(filled) / 2 - (len(filled) > 1) / 2


def _expected_header(head: list[list[str]], expected: set[str]) -> int | None:
    counts = [sum(plain_name(name_and_unit(cell)[0]) in expected for cell in cells) for cells in head]
    return counts.index(max(counts)) if max(counts) else None


def _likely_header(head: list[list[str]], width: int) -> int:
    """The row of words that stands right over the first row of values, or else the first row as wide as the table."""
    wide = [row for row, cells in enumerate(head) if len(cells) >= width and sum(map(bool, cells)) >= width - 1]
    values = next((row for row in wide if all(map(_is_value, head[row]))), 0)
    above = values - 1 - (values > 1 and are_units(head[values - 1]) and len(head[values - 2]) >= width)
    # Where it is narrower than they are, the values have been split at their decimal commas, and will be refused.
    if values and not _has_values(head[above]) and (above in wide or values == wide[0]):
        return above
    return wide[0] if wide else 0
