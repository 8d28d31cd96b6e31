"""A text file or a workbook, cut into rows and cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from sundeck.reading.code_pages import code_page_name
from sundeck.reading.errors import FileError, quote
from sundeck.reading.options import TableOptions
from sundeck.reading.suggestions import suggest
from sundeck.reading.text import decoded
from sundeck.reading.workbooks import SIGNATURES, read_workbook

MAX_COLUMNS = 2000
MAX_LINE = 50_000
MAX_ROWS = 6_000_000
MAX_CELLS = 150_000_000
BREAK = "\0"  # between the cells of a column, which is kept as one string to spare memory

_BLANK = ' \t,;|"\xa0'
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?]|"?[,;\t]"?Date)|//|!)')  # a logger may head its row numbers with #
_CHUNK = 500
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


def trimmed(cells: Sequence[str]) -> list[str]:
    """Without spaces, and without the empty cells that spreadsheets add at the end."""
    clean = [cell.strip() for cell in cells]
    while clean and not clean[-1]:
        clean.pop()
    return clean


def commonest(counts: Iterable[int]) -> int:
    tally = Counter(counts)
    return max(tally, key=lambda count: (tally[count], count), default=0)


class EmptyFileError(FileError):
    pass


class Sheet:
    """The rows of a file that are neither empty nor comments. `numbers` holds the line of each.

    `empty_rows` has the lines that hold only empty cells. `name` is that of a workbook's sheet, and `code_page` is
    that of a text file, if it had to be guessed.
    """

    def __init__(self, text: str, file: str, name: str | None = None, code_page: str = "") -> None:
        self.file, self.name, self.code_page = file, name, code_page
        if text.count("\n") > MAX_ROWS:
            raise FileError(f"the file has more than the limit of {MAX_ROWS:,} lines; split or shorten it", file)
        self.rows: list[str] = []
        self.numbers: list[int] = []
        self.comments: dict[int, str] = {}
        self.empty_rows: list[int] = []
        self.doubt = ""  # a warning, if another sheet may have been meant
        declared = "" if name is None else "\t"
        for number, line in enumerate(text.split("\n"), 1):
            if len(line) > MAX_LINE:
                raise FileError(f"this line is longer than the limit of {MAX_LINE:,} characters", file, number)
            if not line[:1].isdigit():
                if not line.strip(_BLANK):
                    self.empty_rows += [number] * bool(line.strip(" \xa0"))
                    continue
                if comment := _COMMENT.match(line):
                    self.comments[number] = line[comment.end() :]
                    continue
                if not self.rows and (separator := re.match(r'"?sep=([,;|\t])', line)):
                    declared = separator[1]
                    continue
            self.rows.append(line)
            self.numbers.append(number)
        if not self.rows:
            raise EmptyFileError("the file is empty", file)
        self.delimiter = declared or self._find_delimiter()

    @property
    def layout(self) -> str:
        if self.name is not None:
            return f"sheet {quote(self.name)}"
        encoding = f"{code_page_name(self.code_page)} (assumed)" if self.code_page else "text"
        return f"{encoding} with {_SEPARATORS[self.delimiter]} between its cells"

    def cells(self, row: int) -> list[str]:
        return trimmed(self.split(self.rows[row])) if row < len(self.rows) else []

    def split(self, line: str, delimiter: str = "") -> list[str]:
        delimiter = delimiter or self.delimiter
        if delimiter == " ":
            return line.split()
        if '"' in line:
            try:
                return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            except csv.Error:
                pass
        return line.split(delimiter)

    def spread(self, first: int = 0, stop: int | None = None) -> list[str]:
        """Some rows from all over the file."""
        rows = self.rows[first:stop]
        return rows[:: len(rows) // 40 + 1]

    def _find_delimiter(self) -> str:
        sample = self.spread()

        def agreeing_rows(delimiter: str) -> int:
            widths = Counter(len(trimmed(self.split(row, delimiter))) for row in sample)
            return sum(rows for width, rows in widths.items() if width > 1)

        commas = agreeing_rows(",")
        other = max("\t;|", key=agreeing_rows)
        # Commas may be decimal commas, so any other mark that most rows have comes first.
        if agreeing_rows(other) > 0.6 * commas:
            return other
        in_columns = sum(bool(re.fullmatch(r"\s*[-+\d.,eE]+(\s+[-+\d.,eE]+)+\s*", row)) for row in sample)
        return " " if in_columns >= len(sample) / 2 and not re.search(r",\s|\s,", sample[-1]) else ","

    def columns(self, first: int, stop: int, least: int, most: int, wanted: Sequence[int]) -> list[str]:
        """Some columns, each as one string, of rows that must have from `least` to `most` cells."""
        if most > MAX_COLUMNS:
            raise FileError(f"the table has more than the limit of {MAX_COLUMNS} columns", self.file, self.numbers[0])
        if (stop - first) * most > MAX_CELLS:
            raise FileError(f"the table has more than the limit of {MAX_CELLS:,} cells; split it", self.file)
        chunks: list[list[str]] = [[] for _ in wanted]
        for begin in range(first, stop, _CHUNK):
            cells = self._all_cells(self.rows[begin : min(begin + _CHUNK, stop)], begin, least, most)
            for chunk, column in zip(chunks, wanted, strict=True):
                chunk.append(BREAK.join(cells[column::most]))
        return [BREAK.join(chunk) for chunk in chunks]

    def _all_cells(self, lines: list[str], begin: int, least: int, most: int) -> list[str]:
        mark = self.delimiter
        if mark != " " and {line.count(mark) for line in lines} == {most - 1} and '"' not in (text := mark.join(lines)):
            return text.split(mark)
        cells = []
        for row, line in enumerate(lines, begin):
            cells += self._checked(self.split(line), row, least, most)
        return cells

    def _checked(self, cells: list[str], row: int, least: int, most: int) -> list[str]:
        if len(cells) > most and len(trimmed(cells)) > most:
            mend = "write 1.5 for 1,5, or separate the cells with semicolons"
            mend = mend if self.delimiter == "," else "remove the further cells, or give them headers"
            problem = f"this row has {len(trimmed(cells))} cells, but the table has {most} columns; {mend}"
            raise FileError(problem, self.file, self.numbers[row])
        if len(cells) < least:
            problem = f"this row has {len(cells)} cells, but the others have {least}; add those that it lacks"
            if row == len(self.rows) - 1:
                problem = (
                    f"the file is cut off in this row, after {len(cells)} of {least} cells; copy or fetch it again"
                )
            raise FileError(problem, self.file, self.numbers[row])
        return cells[:most] + [""] * (most - len(cells))


def sheets_in(data: bytes, file: str, options: TableOptions) -> list[Sheet]:
    """Those of a workbook that may be meant, or the one of a text file."""
    if not data.startswith(SIGNATURES):
        if options.sheet:
            raise FileError("this is a text file, which has no sheets; remove the option sheet", file)
        text, code_page = decoded(data, file, options.encoding)
        return [Sheet(text, file, code_page=code_page)]
    texts = read_workbook(data, file)
    names = [name for name in texts if not options.sheet or name.casefold() == options.sheet.casefold()]
    if not names:
        raise FileError(f"no sheet {quote(options.sheet)}{suggest(str(options.sheet), texts)}", file)
    sheets = []
    for name in names:
        with suppress(EmptyFileError):
            sheets.append(Sheet(texts[name], file, name))
    return sheets or [Sheet("", file)]
