"""Named columns of numbers, texts and times."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NoReturn

import numpy as np

from sundeck.reading.arrays import Floats, Integers
from sundeck.reading.code_pages import WESTERN, code_page_name
from sundeck.reading.dates import Stamps, parse_clock, parse_stamps
from sundeck.reading.errors import Fault, FileError, quote
from sundeck.reading.header_units import suffixes
from sundeck.reading.notes import ColumnReading, TableReading
from sundeck.reading.numbers import LARGEST, AmbiguousNumberError, numeral_and_unit, parse_number, proves_decimal
from sundeck.reading.options import TableOptions
from sundeck.reading.sheet import BREAK, Sheet, commonest, trimmed
from sundeck.reading.suggestions import suggest


def plain_name(name: str) -> str:
    """What is compared when a column is looked up: letter case, spaces, hyphens and underscores do not count."""
    return re.sub(r"[\s_]+|(?<=\w)-", "", name.casefold())


def name_and_unit(header: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.*?\S)\s*(?:\[(.*)\]|\((.*)\))", header[:300], re.DOTALL)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (header, "")


def _is_sentence(cells: list[str]) -> bool:
    return not any(re.match(r"[-+]?[.,]?\d", cell) or " " not in cell for cell in cells[1:])


class Table:
    """The rows of a sheet from `first` to `stop`, under `headers`.

    `columns` has the names without their units, `lines` the file's line for each row, and `preamble` the line and text
    of each title row and comment above them. In a `strict` table every row must be as wide as the rest. A column
    with an empty header is passed over. `reading` tells how the columns were understood, and has any warnings.
    """

    has_suffixes = True

    def __init__(
        self,
        sheet: Sheet,
        headers: Sequence[str],
        first: int,
        stop: int | None = None,
        units: Sequence[str] = (),
        header_line: int = 0,
        options: TableOptions | None = None,
        *,
        strict: bool = False,
    ) -> None:
        stop = len(sheet.rows) if stop is None else stop
        self.file, self.header_line = sheet.file, header_line or sheet.numbers[first - 1]
        if first >= stop:
            raise FileError("there are no rows under this header; is the file cut off?", self.file, self.header_line)
        self._delimiter, self._options = sheet.delimiter, options or TableOptions()
        self.is_from_workbook, self._code_page = sheet.name is not None, sheet.code_page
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
        self._last_header_line = sheet.numbers[first - 1] if units else self.header_line
        self._has_dashes = bool(units) and not any(cell.strip("-") for cell in units)
        self._empty_rows, self._comments = sheet.empty_rows, list(sheet.comments)
        layout = f"{sheet.layout}; {len(self):,} row{'s' * (len(self) > 1)} under line {self._last_header_line}"
        self.reading = TableReading(Path(self.file).name, layout, unused=list(self._headers))
        self.reading.warnings += [str(Fault(sheet.doubt, self.file))] * bool(sheet.doubt)
        self._look_at_comments(sheet, len(trimmed(headers)))

    def _look_at_comments(self, sheet: Sheet, width: int) -> None:
        """A row whose first cell begins with # is a comment, which the user may not know."""
        rows = {line: trimmed(sheet.split(text)) for line, text in sheet.comments.items() if line > self.header_line}
        like_rows = [line for line, cells in rows.items() if len(cells) == width > 1 and not _is_sentence(cells)]
        if like_rows:
            count = f"this line and {len(like_rows) - 1} more look" if like_rows[1:] else "this line looks"
            problem = f"{count} like a row of the table, but a line that begins with #, // or ! is a comment"
            self.warn(None, f"{problem}; remove that mark if it is to be read", line=like_rows[0])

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

    def column_name(self, name: str) -> str:
        """The entry of `columns` that a name means."""
        return self.columns[self._index(name)]

    def suffix(self, name: str) -> tuple[str, str]:
        """A column's name apart from the unit that ends it, as in load_kW; else its name, and ""."""
        return self._suffixes[self._index(name)]

    @cached_property
    def _suffixes(self) -> list[tuple[str, str]]:
        found = [next(suffixes(name * self.has_suffixes), (name, "")) for name in self.columns]
        # In T_A, T_B and T_C, or P_E and P_W, the letters are labels.
        labelled = {name[:-2] for name in self.columns if re.search(r"[ _][^\W\d_]$", name) and not any(suffixes(name))}
        return [
            (name, "") if len(one[1]) == 1 and one[0] in labelled else one
            for name, one in zip(self.columns, found, strict=True)
        ]

    def texts(self, name: str) -> list[str]:
        return [cell.strip() for cell in self._cells[self._index(name)].split(BREAK)]

    def numbers(self, name: str, *, missing: bool = False) -> Floats:
        """A cell with no value is refused, or is NaN if `missing` allows it."""
        return self._numbers(name, self._cells[self._index(name)], missing)

    def numbers_and_units(self, name: str, *, missing: bool = False) -> tuple[Floats, list[str] | None]:
        """As `numbers`, where a cell may be "1,500 L". The list has each cell's unit, if any has one."""
        column = self._cells[self._index(name)]
        if not re.search(r"\d[ \xa0]?(?![eE][-+]?\d)[A-Za-zµ°º%€$£℃℉]|[$€£]", column):
            return self._numbers(name, column, missing), None
        numerals, units = zip(*map(numeral_and_unit, column.split(BREAK)), strict=True)
        return self._numbers(name, BREAK.join(numerals), missing), list(units)

    def _numbers(self, name: str, column: str, missing: bool) -> Floats:
        values = self._plain_numbers(column)
        if values is None:
            cells, known = column.split(BREAK), {}
            for row, cell in enumerate(cells):
                if cell not in known:
                    known[cell] = self.number(name, row, cell)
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
            day_first = self._options.day_first
        if day_first is None and hint[:2] in ("dd", "tt", "mm") and self._follows(name, hint):
            day_first = hint[:2] != "mm"
        stamps = parse_stamps(self.texts(name), day_first, refuse, self._options.advice("day_first"))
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

    def warn(self, name: str | None, problem: str, row: int | None = None, line: int = 0) -> None:
        """Add a warning about a column, or about the whole table, to its `reading`."""
        about = "" if name is None else f"column {quote(self.column_name(name))} "
        line = line or (self.header_line if row is None else int(self.lines[row]))
        self.reading.warnings.append(str(Fault(about + problem, self.file, line)))

    def note_use(self, name: str, use: str, meaning: str) -> None:
        """Say in the table's `reading` what a column is used for, and how it was understood."""
        header = self._headers[self._index(name)]
        columns = self.reading.columns
        first = next((k for k, one in enumerate(columns) if one.use == use and one.header == header), None)
        if first is None:
            columns.append(ColumnReading(header, use, meaning))
        elif meaning not in columns[first].meaning:
            columns[first] = ColumnReading(header, use, "; ".join(filter(None, (columns[first].meaning, meaning))))
        self.reading.unused = [other for other in self.reading.unused if other != header]

    def labels(self, name: str) -> list[str]:
        """As `texts`, for those that the user will see again, so that a wrong code page would show."""
        texts = self.texts(name)
        if self._code_page and (rows := [row for row, text in enumerate(texts) if not text.isascii()]):
            self.warn(name, f"has {quote(texts[rows[0]])}{self._encoding_doubt}", rows[0])
        return texts

    @property
    def _encoding_doubt(self) -> str:
        if not self._code_page:
            return ""
        guess = f"{code_page_name(self._code_page)} was assumed" + " in place of Windows-1252" * (
            self._code_page != WESTERN
        )
        return f". The file is not in UTF-8, so {guess}; save it as UTF-8{self._options.advice('encoding')}"

    def places(self) -> Integers:
        """Where each row stands among rows with no time stamps. A row of empty cells keeps its place."""
        lines, apart = self.lines, np.diff(self.lines, prepend=self._last_header_line)
        if len(self) > 2 and apart[1:].min() == apart[1:].max() > 1:  # every other line is empty
            return np.arange(len(self))
        empty_rows, comments = (
            np.searchsorted(one, [self._last_header_line, *lines]) for one in (self._empty_rows, self._comments)
        )
        if (unclear := np.flatnonzero(apart - 1 - np.diff(empty_rows) - np.diff(comments) > 0)).size:
            problem = 'a line above this one is empty; write "n/a" there if a value is missing, or else remove it'
            if len(self.columns) == 1:
                self.refuse(self.columns[0], int(unclear[0]), problem)
            self.warn(None, problem.replace("is empty", "is empty, and is not counted as a row"), int(unclear[0]))
        if empty_rows[1] > empty_rows[0]:
            self.warn(None, "the empty row above this one counts as missing values; remove it if it is only a space", 0)
        if self._has_dashes:
            self.warn(None, 'the dashes above this row are taken as units; write "n/a" if values are missing', 0)
        return np.arange(len(self)) + empty_rows[1:] - empty_rows[0]

    def _follows(self, name: str, pattern: str) -> bool:
        """Whether dates still follow the pattern in their header, which a spreadsheet may have rewritten them from."""
        dates = [re.findall(r"[0-9]{1,4}", text[:10]) for text in set(self.texts(name))]
        month = 0 if pattern.startswith("mm") else 1
        return all(len(parts) > 2 and int(parts[month]) <= 12 for parts in dates)

    def _matches(self, name: str) -> list[int]:
        exact = [index for index, column in enumerate(self.columns) if column == name]
        plain = plain_name(name)
        spelt = exact or [index for index, spellings in enumerate(self._plain) if plain in spellings]
        return spelt or [index for index, (stem, _) in enumerate(self._suffixes) if plain_name(stem) == plain][:1]

    def _index(self, name: str) -> int:
        matches = self._matches(name)
        if len(matches) > 1:
            raise FileError(f"{len(matches)} columns are called {quote(name)}; rename one", self.file, self.header_line)
        if not matches:
            message = f"no column {quote(name)}{suggest(name, self.columns, limit=30)}"
            message += self._encoding_doubt if not "".join(self.columns).isascii() else ""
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

    def number(self, name: str, row: int, cell: str) -> float:
        """A numeral from one of its cells, with the table's decimal mark."""
        try:
            return parse_number(cell, self._decimal_mark)
        except AmbiguousNumberError as error:
            self.refuse(name, row, f"{error}{self._options.advice('decimal')}")
        except ValueError as error:
            self.refuse(name, row, str(error))

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark that the cells prove, or else that the delimiter implies; None where 1,234 could be either."""
        if self._options.decimal or self.is_from_workbook:  # whose numbers say nothing of those typed as text
            return self._options.decimal
        commas, points = (any(mark in column for column in self._cells) for mark in ",.")
        if not commas and self._delimiter != ";":
            return "."
        proven = [mark for mark in ".," if any(proves_decimal(mark, column) for column in self._cells)]
        if len(proven) == 1:
            return proven[0]
        return "," if self._delimiter == ";" and not points else None
