"""A deck's text as lines that know their place, without comments and with its INCLUDE files spliced in."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sundeck.engine import Fault, InputError
from sundeck.reading import FileError, read_text
from sundeck.trnsys.paths import WINDOWS, find_file

MAX_BYTES = 20 * 2**20
MAX_FILES = 200
MAX_LINES = 1_000_000
BEFORE_COMMENT = re.compile(r'(?:"[^"]*"|[^!])*+')
WORD = re.compile(r'"([^"]*)"?|([^\s,]+)', re.ASCII)
INCLUDE = re.compile(r'(?:include[ \t]+(?=[^\s=])|inc(?:l|lu|lud|lude)?[ \t]*(?="))(.*)', re.IGNORECASE)
PYTHON = re.compile(r"\*\$SUNDECK_TYPES[ \t]+(.+)", re.IGNORECASE)


class Place(NamedTuple):
    file: str
    line: int

    def fault(self, message: str) -> InputError:
        return InputError(Fault(message, self.file, self.line))


class Word(NamedTuple):
    text: str
    place: Place


@dataclass(frozen=True)
class Line:
    """`failure` is why an INCLUDE could not be read. It counts only if the line lies before END."""

    text: str
    place: Place
    failure: InputError | None = None

    @property
    def words(self) -> list[Word]:
        return [Word(quoted or plain, self.place) for quoted, plain in WORD.findall(self.text)]


def shown(text: str) -> str:
    """A piece of the deck, fit for a message."""
    return '"' + "".join(c if c.isprintable() else " " for c in text[:60]) + ('..."' if len(text) > 60 else '"')


@dataclass
class Source:
    """`windows` tells that a file is in a Windows code page. `python` names the files of the user's own Types."""

    path: Path
    folder: Path
    lines: list[Line] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    python: list[Word] = field(default_factory=list)
    windows: bool = False
    last_line: int = 1

    @classmethod
    def read(cls, path: Path) -> "Source":
        source = cls(path, path.resolve().parent)
        source.last_line = source._splice(path, ())
        return source

    def named(self, text: str) -> str:
        """A file name from the deck, with the deck's own name in place of ***."""
        return text.strip().replace("***", self.path.stem)

    def _text(self, path: Path) -> str:
        try:
            text = read_text(path, MAX_BYTES)
        except FileError as error:
            raise InputError(Fault(error.message, error.file, error.line or int(path.is_file()))) from None
        if text.isascii() or b"\0" in (data := path.read_bytes()):
            return text
        try:
            data.decode("utf-8")
        except UnicodeDecodeError:
            self.windows = True
            text = data.removeprefix(b"\xef\xbb\xbf").decode("latin-1").translate(WINDOWS)
        return re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a")

    def _splice(self, path: Path, chain: tuple[Path, ...]) -> int:
        self.files.append(path)
        rows = self._text(path).rstrip("\n").split("\n")
        for number, row in enumerate(rows, 1):
            row, place = row.strip(), Place(str(path), number)
            if named := PYTHON.match(row):
                self.python.append(Word(named[1].strip('"'), place))
            elif not row.startswith("*") and (code := BEFORE_COMMENT.match(row)) and (text := code[0].strip(" \t,")):
                included = INCLUDE.match(text)
                try:
                    if included:
                        self._include(self.named(included[1]).strip('"'), place, (*chain, path.resolve()))
                    else:
                        self.lines.append(Line(text, place))
                except InputError as error:
                    self.lines.append(Line(text, place, error))
        return len(rows)

    def _include(self, name: str, place: Place, chain: tuple[Path, ...]) -> None:
        path = find_file(name, self.path.parent) or find_file(name, Path(place.file).parent)
        if path is None:
            raise place.fault(f"INCLUDE: no file {shown(name)}; put it beside the deck")
        if path.resolve() in chain:
            raise place.fault(f"INCLUDE: {shown(name)} includes itself; remove this line")
        if len(self.files) >= MAX_FILES or len(self.lines) > MAX_LINES:
            raise place.fault(f"INCLUDE: a deck may have {MAX_FILES} files and {MAX_LINES:,} lines")
        self._splice(path, chain)
