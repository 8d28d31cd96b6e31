"""How the input was understood, and what was doubtful about it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class ColumnReading(NamedTuple):
    """A column's header, what it was used for, and a few words on its unit and its values."""

    header: str
    use: str
    meaning: str


@dataclass
class TableReading:
    """`layout` says how the file was cut into cells. `unused` has the headers of the columns that were passed over."""

    file: str
    layout: str
    columns: list[ColumnReading] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        columns = [column._asdict() for column in self.columns]
        return {"file": self.file, "layout": self.layout, "columns": columns, "unused": self.unused}


@dataclass
class Notes:
    """What some work has found. A table's reading goes on growing while its columns are read."""

    tables: list[TableReading] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*(text for table in self.tables for text in table.warnings), *self.remarks]))

    @contextmanager
    def taking(self) -> Iterator[None]:
        """Keep what `warn` is told in a `with` block, and the readings of the tables that are opened in it."""
        token = _present.set(self)
        try:
            yield
        finally:
            _present.reset(token)


_present: ContextVar[Notes | None] = ContextVar("notes", default=None)


def warn(message: str) -> None:
    """Add a warning to those of the run, from a component's `prepare` or `series`. Elsewhere it is Python's."""
    if notes := _present.get():
        notes.remarks.append(message)
    else:
        warnings.warn(message, stacklevel=2)


def note_table(reading: TableReading) -> None:
    if notes := _present.get():
        notes.tables.append(reading)


def merged(readings: list[TableReading]) -> list[TableReading]:
    """One reading for each table, though several parameters may have read it."""
    found: dict[tuple[str, str], TableReading] = {}
    for one in readings:
        whole = found.setdefault((one.file, one.layout), TableReading(one.file, one.layout, [], one.unused))
        whole.columns += [column for column in one.columns if column not in whole.columns]
        whole.unused = [header for header in whole.unused if header in one.unused]
    return list(found.values())
