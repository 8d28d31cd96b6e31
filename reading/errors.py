"""The error for bad input, which says where the fault is and how to correct it."""

from dataclasses import dataclass
from os import PathLike


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `line` counts from 1, and is 0 where no single line is to blame."""

    message: str
    file: str = ""
    line: int = 0
    key: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return ": ".join(part for part in (place, self.key, self.message) if part)


class SundeckError(Exception):
    """An error whose text is meant for the user."""


class InputError(SundeckError, ValueError):
    """Bad input. `faults` lists everything that was found wrong."""

    def __init__(self, *faults: Fault | str) -> None:
        super().__init__(*faults)
        self.faults = [Fault(fault) if isinstance(fault, str) else fault for fault in faults]

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class FileError(InputError):
    """An `InputError` with a single fault in a file, whose `message`, `file` and `line` are also attributes."""

    def __init__(self, message: str, file: str | PathLike[str] = "", line: int = 0) -> None:
        self.message, self.file, self.line = message, str(file), int(line)
        super().__init__(Fault(self.message, self.file, self.line))
        self.args = (self.message, self.file, self.line)


def quote(text: object) -> str:
    """A user's text as it appears in a message: short, and with no control characters."""
    shown = "".join(c if c.isprintable() else "?" for c in str(text)[:61])
    return f'"{shown[:57]}..."' if len(shown) > 60 else f'"{shown}"'
