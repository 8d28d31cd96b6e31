"""The sheets of a workbook, as the text that a spreadsheet program would save, with tabs between the cells."""

import io
import re
from datetime import date, datetime, time, timedelta
from typing import Any

from sundeck.reading.errors import FileError

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
MAX_UNPACKED = 1024 * 2**20
MAX_CELLS = 30_000_000  # from A1 to the last cell in use, all of which are held at once


def read_workbook(data: bytes, file: str) -> dict[str, str]:
    """By name, the visible sheets of an .xlsx, .xls or .ods file that are not empty. A sheet's row is a line."""
    import zipfile

    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        _check_size(data, file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [one.name for one in book.sheets_metadata if one.visible == SheetVisibleEnum.Visible]
        sheets = {name: _as_text(book.get_sheet_by_name(name).to_python(skip_empty_area=False)) for name in names}
    except (CalamineError, zipfile.BadZipFile, NotImplementedError):
        problem = "this is a zip archive, or a workbook that is damaged or has a password"
        raise FileError(f"{problem}; unpack it, or save the sheet as CSV or .xlsx", file) from None
    if not any(sheets.values()):
        raise FileError("the workbook is empty", file)
    return {name: text for name, text in sheets.items() if text}


def _check_size(data: bytes, file: str) -> None:
    import zipfile

    if not data.startswith(SIGNATURES[0]):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
            raise FileError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED >> 20} MB; split it", file)
        for name in (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)):
            with archive.open(name) as part:
                corner = re.search(rb'<dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,7})"', part.read(4096))
            if corner and int(corner[2]) * _column_number(corner[1]) > MAX_CELLS:
                cell = (corner[1] + corner[2]).decode()
                raise FileError(f"a sheet reaches as far as cell {cell}; delete what is outside the table", file)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _as_text(rows: list[list[Any]]) -> str:
    cells = [[_cell(value) for value in row] for row in rows]
    used = [k for k, column in enumerate(zip(*cells, strict=True)) if any(column)]
    # An empty row is a row of empty cells, also in a sheet of one column.
    return "\n".join("\t".join(row[k] for k in used) or '""' for row in cells) if used else ""


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        text = f"{value:.15g}"
        return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text  # 1.234 could be taken for 1234
    if isinstance(value, datetime):  # stored as a fraction of a day, and so not exactly
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    text = re.sub(r"[\s\0]+", " ", str(value)).strip()
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
