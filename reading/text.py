"""The one place that turns a user's file into text."""

import codecs
import stat
from os import PathLike
from pathlib import Path

from sundeck.reading.code_pages import guess_code_page
from sundeck.reading.errors import FileError, quote
from sundeck.reading.suggestions import suggest

MAX_BYTES = 256 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook, but text is needed here; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet workbook, but text is needed here; save the sheet as CSV",
    b"\x1f\x8b": "a gzip archive; unpack it",
    b"\x89HDF": "an HDF5 file, but a text file is needed",
    b"%PDF": "a PDF document, but a text file is needed",
}


def read_text(path: str | PathLike[str], limit: int = MAX_BYTES) -> str:
    """The text of a file in Unicode or a code page, with every line end as "\\n". `limit` is in bytes."""
    return decode_text(read_bytes(Path(path), limit), path)


def decode_text(data: bytes, path: str | PathLike[str]) -> str:
    """As `read_text`, from the bytes of a file."""
    return decoded(data, path)[0]


def decoded(data: bytes, path: str | PathLike[str], encoding: str | None = None) -> tuple[str, str]:
    """The text, and its code page if that had to be guessed."""
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise FileError(f"this is {kind}", path)
    text, guessed = _decode(data, path, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ended its files with Ctrl-Z
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FileError("this is binary data, not text; save the file as plain text, or fetch it again", path, line)
    return text, guessed


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    try:
        if stat.S_ISDIR(path.stat().st_mode):
            raise FileError("this is a folder; name a file in it", path)
        with path.open("rb") as stream:
            data = b"" if (too_large := path.stat().st_size > limit) else stream.read(limit + 1)
    except FileNotFoundError:
        raise FileError(f"no such file{_neighbours(path)}", path) from None
    except OSError as error:
        raise FileError(f"cannot be read: {error.strerror}", path) from None
    except FileError:
        raise
    except ValueError:
        raise FileError("this is not a valid file name", repr(str(path))) from None
    if too_large or len(data) > limit:
        raise FileError(f"the file is larger than the limit of {limit / 2**20:g} MB; split or shorten it", path)
    return data


def _neighbours(path: Path) -> str:
    try:
        hint = suggest(path.name, [other.name for other in path.parent.iterdir()], limit=0)
    except OSError:
        return f"; there is no folder {path.parent}"
    return hint or "; check its name and folder"


def _decode(data: bytes, path: str | PathLike[str], encoding: str | None) -> tuple[str, str]:
    if encoding:
        try:
            return data.decode(encoding), ""
        except UnicodeError:
            raise FileError(f"this text is not in the encoding {quote(encoding)}; give another", path) from None
        except (LookupError, ValueError):
            raise FileError(f'there is no encoding {quote(encoding)}; give one such as "cp1251"', path) from None
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide), ""
        except UnicodeDecodeError:
            raise FileError(f"this {wide[:6].upper()} text is damaged or cut off; save it again", path) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8"), ""
    except UnicodeDecodeError:
        code_page = guess_code_page(data)
        return data.decode(code_page, errors="replace"), code_page


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of each Latin character.
    head = data[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""
