"""Named columns of numbers, texts and times."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import NoReturn

import numpy as np

from sundeck.reading.arrays import Floats, Integers
from sundeck.reading.dates import Stamps, parse_clock, parse_stamps
from sundeck.reading.errors import FileError, quote
from sundeck.reading.numbers import LARGEST, parse_number, proves_decimal
from sundeck.reading.sheet import BREAK, Sheet, commonest, trimmed
from sundeck.reading.suggestions import suggest


def plain_name(name: str) -> str:
    """What is compared when a column is looked up: letter case, spaces, hyphens and underscores do not count."""
    return re.sub(r"[\s_]+|(?<=\w)-", "", name.casefold())


def name_and_unit(header: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.*?\S)\s*(?:\[(.*)\]|\((.*)\))", header[:300], re.DOTALL)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (header, "")


class Table:
    """The rows of a sheet from `first` to `stop`, under `headers`.

    `columns` has the names without their units, `lines` the file's line for each row, and `preamble` the line and text
    of each title row and comment above them. In a `strict` table every row must be as wide as the rest. A column
    with an empty header is passed over.
    """

    def __init__(
        self,
        sheet: Sheet,
        headers: Sequence[str],
        first: int,
        stop: int | None = None,
        *,
        units: Sequence[str] = (),
        header_line: int = 0,
        strict: bool = False,
        decimal: str | None = None,
        day_first: bool | None = None,
    ) -> None:
        stop = len(sheet.rows) if stop is None else stop
        self.file, self.header_line = sheet.file, header_line or sheet.numbers[first - 1]
        if first >= stop:
            raise FileError("there are no rows under this header; is the file cut off?", self.file, self.header_line)
        self._delimiter, self._decimal, self._day_first = sheet.delimiter, decimal, day_first
        self.lines: Integers = np.array(sheet.numbers[first:stop])
        above = {**sheet.comments, **dict(zip(sheet.numbers[:first], sheet.rows, strict=False))}
        self.preamble = tuple((line, above[line]) for line in sorted(above) if line < self.header_line)
        least, most = 0, len(headers)
        if strict:
            rows = [sheet.split(row) for row in sheet.spread(first, stop)]
            least, most = commonest(len(trimmed(row)) for row in rows), min(commonest(map(len, rows)), most)
        named = [index for index, header in enumerate(headers[:most]) if header]
        self._headers, self._cells = [headers[i] for i in named], sheet.columns(first, stop, least, most, named)
        split = [name_and_unit(header) for header in self._headers]
        names = [plain_name(name) for name, _ in split]
        # Where only the brackets tell two columns apart, they are part of the name.
        self.columns = tuple(
            name if names.count(plain_name(name)) == 1 else header
            for header, (name, _) in zip(self._headers, split, strict=True)
        )
        own_row = [re.sub(r"^\[(.*)\]$|^\((.*)\)$", r"\1\2", units[i]) if i < len(units) else "" for i in named]
        self._units = [{below, beside} - {"", "-"} for below, (_, beside) in zip(own_row, split, strict=True)]
        self._plain = [{plain_name(a), plain_name(b)} for a, b in zip(self._headers, self.columns, strict=True)]

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return bool(self._matches(name))

    def unit(self, name: str) -> str:
        """As written in brackets or in a row of units, or else ""."""
        units = sorted(self._units[self._index(name)])
        if len(units) > 1:
            message = f'column "{name}" has two units, "{units[0]}" and "{units[1]}"; keep one'
            raise FileError(message, self.file, self.header_line)
        return "".join(units)

    def texts(self, name: str) -> list[str]:
        return [cell.strip() for cell in self._cells[self._index(name)].split(BREAK)]

    def numbers(self, name: str, *, missing: bool = False) -> Floats:
        """A cell with no value is refused, or is NaN if `missing` allows it."""
        column = self._cells[self._index(name)]
        values = self._plain_numbers(column)
        if values is None:
            cells, known = column.split(BREAK), {}
            for row, cell in enumerate(cells):
                if cell not in known:
                    known[cell] = self._number(name, row, cell)
            values = np.array([known[cell] for cell in cells])
        if not missing and np.isnan(values).any():
            self.refuse(name, int(np.isnan(values).argmax()), "this cell has no value; fill it in, or remove the row")
        return values

    def times(self, name: str, *, clock: str | None = None, day_first: bool | None = None) -> np.ndarray:
        """As datetime64[s]. `clock` names a column with the time of day, if that stands apart from the date.

        Times that carry a zone are given on the clock of `zone(name)`, so that summer time makes no jump.
        """
        return self.stamps(name, clock=clock, day_first=day_first).instants()

    def zone(self, name: str, *, clock: str | None = None, day_first: bool | None = None) -> float | None:
        """The smallest of the zones written in a column of times, in hours ahead of UTC."""
        zone = float(self.stamps(name, clock=clock, day_first=day_first).zone[0])
        return None if math.isnan(zone) else zone

    def stamps(self, name: str, *, clock: str | None = None, day_first: bool | None = None) -> Stamps:
        def refuse(row: int, problem: str) -> NoReturn:
            self.refuse(name, row, problem)

        hint = self.unit(name).lower()
        if day_first is None:
            day_first = self._day_first
        if day_first is None and hint[:2] in ("dd", "tt", "mm") and self._follows(name, hint):
            day_first = hint[:2] != "mm"
        stamps = parse_stamps(self.texts(name), day_first, refuse)
        if clock:
            seconds, zones = self.clock(clock)
            stamps = stamps._replace(second=seconds, zone=zones)
        if np.isnan(stamps.zone).all():
            return stamps
        if np.isnan(stamps.zone).any():
            refuse(int(np.isnan(stamps.zone).argmax()), "this time has no zone, though others do; add it")
        ahead = np.rint((stamps.zone - stamps.zone.min()) * 3600).astype(np.int64)
        return stamps._replace(second=stamps.second - ahead, zone=np.full(len(self), stamps.zone.min()))

    def clock(self, name: str) -> tuple[Integers, Floats]:
        """Times of day, as seconds after midnight and hours ahead of UTC (NaN where no zone is written)."""
        texts = self.texts(name)
        known = {text: parse_clock(text.lower()) if text else None for text in set(texts)}
        mend = "is not a time of day; write it as 14:30"
        read = [known[text] or self.refuse(name, row, f"{quote(text)} {mend}") for row, text in enumerate(texts)]
        seconds, zones = np.array(read).T
        return seconds.astype(np.int64), zones

    def refuse(self, name: str, row: int, problem: str) -> NoReturn:
        """Raises a FileError about one cell. `row` counts from 0."""
        raise FileError(f"column {quote(self.columns[self._index(name)])}: {problem}", self.file, self.lines[row])

    def _follows(self, name: str, pattern: str) -> bool:
        """Whether dates still follow the pattern in their header, which a spreadsheet may have rewritten them from."""
        dates = [re.findall(r"[0-9]{1,4}", text[:10]) for text in set(self.texts(name))]
        month = 0 if pattern.startswith("mm") else 1
        return all(len(parts) > 2 and int(parts[month]) <= 12 for parts in dates)

    def _matches(self, name: str) -> list[int]:
        exact = [index for index, column in enumerate(self.columns) if column == name]
        return exact or [index for index, spellings in enumerate(self._plain) if plain_name(name) in spellings]

    def _index(self, name: str) -> int:
        matches = self._matches(name)
        if len(matches) > 1:
            raise FileError(f"{len(matches)} columns are called {quote(name)}; rename one", self.file, self.header_line)
        if not matches:
            message = f"no column {quote(name)}{suggest(name, self.columns, limit=30)}"
            raise FileError(message, self.file, self.header_line)
        return matches[0]

    def _plain_numbers(self, column: str) -> Floats | None:
        """The whole column at once, if it holds nothing that needs a closer look."""
        if "_" in column or any(mark in column and self._decimal_mark != mark for mark in ".,"):
            return None
        try:
            values = np.array(column.replace(",", ".").split(BREAK), dtype=np.float64)
        except ValueError:
            return None
        return values if (np.abs(values) <= LARGEST).all() else None

    def _number(self, name: str, row: int, cell: str) -> float:
        try:
            return parse_number(cell, self._decimal_mark)
        except ValueError as error:
            self.refuse(name, row, str(error))

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark that the cells prove, or else that the delimiter implies; None where 1,234 could be either."""
        if self._decimal:
            return self._decimal
        commas, points = (any(mark in column for column in self._cells) for mark in ",.")
        if not commas and self._delimiter != ";":
            return "."
        proven = [mark for mark in ".," if any(proves_decimal(mark, column) for column in self._cells)]
        if len(proven) == 1:
            return proven[0]
        return "," if self._delimiter == ";" and not points else None
