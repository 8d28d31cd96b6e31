"""A deck's values, each knowing the file and line that it came from."""

import datetime
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from sundeck.engine.deck.lines import Key, key_lines
from sundeck.engine.faults import Fault, Faults, InputError
from sundeck.engine.language.checker import evaluate
from sundeck.reading import FileError, suggest
from sundeck.reading.units import Quantity


class Origin:
    """A deck file, or a stand-in for one such as the command line. `lines` serves for texts that are not TOML."""

    def __init__(
        self, name: str, text: str = "", folder: Path | None = None, lines: Mapping[Key, int] | None = None
    ) -> None:
        self.name = name
        self.text = text
        self.folder = folder or Path.cwd()
        if lines is not None:
            self.lines = dict(lines)

    @cached_property
    def lines(self) -> dict[Key, int]:
        return key_lines(self.text)

    def line(self, key: Key) -> int:
        return next((self.lines[key[:n]] for n in range(len(key), 0, -1) if key[:n] in self.lines), 0)


@dataclass(frozen=True, slots=True, repr=False)
class Entry:
    """One value. A table's is a dict of entries, and a list's is a list of them.

    `scope` is the subsystem in which its names are looked up: "" or "east.".
    """

    value: Any
    origin: Origin
    key: Key = ()
    scope: str = ""

    @classmethod
    def of(cls, value: Any, origin: Origin, key: Key = (), scope: str = "") -> "Entry":
        if type(value) in (str, float, int):
            return cls(value, origin, key, scope)
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, Mapping):
            value = {str(name): cls.of(item, origin, (*key, str(name)), scope) for name, item in value.items()}
        elif isinstance(value, list | tuple):
            value = [cls.of(item, origin, (*key, str(index)), scope) for index, item in enumerate(value)]
        elif isinstance(value, Path | datetime.date | datetime.time):
            value = str(value)
        return cls(value, origin, key, scope)

    def __repr__(self) -> str:
        """Much as a deck spells it, since a message may quote a list or a table of entries."""
        if isinstance(self.value, dict):
            return "{ " + ", ".join(f"{name} = {item!r}" for name, item in self.value.items()) + " }"
        return (
            f'"{self.value}"'
            if isinstance(self.value, str)
            else str(self.value).lower()
            if isinstance(self.value, bool)
            else repr(self.value)
        )

    def plain(self) -> Any:
        """The value as ordinary dicts and lists."""
        if isinstance(self.value, dict):
            return {name: item.plain() for name, item in self.value.items()}
        return [item.plain() for item in self.value] if isinstance(self.value, list) else self.value

    def holding(self, value: Any) -> "Entry":
        return Entry(value, self.origin, self.key, self.scope)

    def scoped(self, scope: str) -> "Entry":
        value = self.value
        if isinstance(value, dict):
            value = {name: item.scoped(scope) for name, item in value.items()}
        elif isinstance(value, list):
            value = [item.scoped(scope) for item in value]
        return Entry(value, self.origin, self.key, scope)

    def place(self, message: str) -> Fault:
        key = ".".join(part for part in self.key if not part.isdigit())
        return Fault(message, self.origin.name, self.origin.line(self.key), key)

    def fault(self, message: str) -> InputError:
        return InputError(self.place(message))

    def blamed(self) -> "_Blame":
        """Give this entry's place to the faults of a `with` block that have none."""
        return _Blame(self)

    def table(self, keys: Collection[str] | None = None, faults: Faults | None = None) -> dict[str, "Entry"]:
        """A table's entries. A key that is not among `keys` is a fault: noted in `faults` and left out, or raised."""
        if not isinstance(self.value, dict):
            raise self.fault("must be a table, such as { name = value }")
        if keys is None:
            return self.value
        unknown = [
            item.place(f"unknown key{suggest(name, keys)}") for name, item in self.value.items() if name not in keys
        ]
        if faults is not None:
            faults.add(*unknown)
        elif unknown:
            raise InputError(*unknown)
        return {name: item for name, item in self.value.items() if name in keys}

    def get(self, name: str, default: Any = None) -> "Entry":
        """An entry of a table, or one at the table's place that holds the default."""
        return self.table().get(name) or Entry.of(default, self.origin, (*self.key, name), self.scope)

    def required(self, name: str) -> "Entry":
        if name not in self.table():
            raise self.fault(f'needs "{name}"')
        return self.value[name]

    def items(self) -> list["Entry"]:
        """A list's entries; any other value counts as a list of one."""
        return self.value if isinstance(self.value, list) else [self]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.fault("must be a text in quotes")
        return self.value

    def expression(self) -> str:
        """A number or an expression, as a text."""
        if isinstance(self.value, bool) or not isinstance(self.value, str | int | float):
            raise self.fault(f"is {repr(self)[:60]}, but must be a number, or an expression in quotes")
        return str(self.value)

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self.fault("must be true or false")
        return self.value

    def choice(self, options: Collection[str]) -> str:
        if self.text() not in options:
            raise self.fault(f'no choice "{self.value}"{suggest(self.value, options)}')
        return self.value

    def path(self) -> Path:
        """A file name, taken from the folder of the deck that gives it."""
        if "\0" in self.text():
            raise self.fault("is not a file name")
        return self.origin.folder / Path(self.text().replace("\\", "/")).expanduser()

    def quantity(self, declared: str | None, constants: Mapping[str, Quantity]) -> Quantity:
        """A number or an expression of constants, in SI. A bare number is in the `declared` unit; None takes any."""
        with self.blamed():
            found = evaluate(self.value, declared, constants)
        if not math.isfinite(found.value):
            raise self.fault(f'"{self.value}" is not a finite number; look for a division by zero')
        return found


@dataclass(slots=True)
class _Blame:
    entry: Entry

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if error is None:
            return
        entry = self.entry
        if isinstance(error, FileError) and not error.line:  # the entry's line is of more use than none
            raise entry.fault(str(error)) from None
        if isinstance(error, InputError):
            placed = [fault if fault.file or fault.key else entry.place(fault.message) for fault in error.faults]
            raise InputError(*placed) from None
        if isinstance(error, RecursionError):
            raise entry.fault("depends on too long a chain of other names; shorten the chain") from None
