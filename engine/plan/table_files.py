"""Table parameters that come from a file: one of its columns, or a two-way table."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sundeck.engine.contract.parameters import Array, Table
from sundeck.engine.deck.entry import Entry
from sundeck.engine.file_store import FileStore
from sundeck.reading import FileError, read_quantity
from sundeck.reading import Table as FileTable
from sundeck.reading.errors import quote
from sundeck.reading.grids import Grid, has_grid
from sundeck.reading.headers import choose_sheet, table_in
from sundeck.reading.options import KEYS, TableOptions
from sundeck.reading.sheet import sheets_in
from sundeck.reading.table import plain_name

FILE_KEYS = {
    "file": "A CSV file or a workbook",
    "column": "Its column; for a two-way table, leave this out",
    "file_unit": "The unit of the file's numbers, where its header has none",
    "rows": "The parameter that a two-way table has down its first column",
    "sheet": "Of a workbook",
    "encoding": 'Of a text file, such as "cp1251"',
    "decimal": 'The decimal mark, "." or ",", if the file leaves it open',
}
OFFERED = {key: KEYS[key] for key in ("sheet", "encoding", "decimal")}


class FromFile(NamedTuple):
    """In SI. A two-way table brings its `axes`, by the names of their parameters."""

    numbers: Array
    axes: Mapping[str, Array] = {}


class TableFile:
    """An entry such as { file = "pump.csv", column = "heat" }. `use` names the parameter for the user."""

    def __init__(self, entry: Entry, declaration: Table, store: FileStore, use: str) -> None:
        self.entry, self.declaration, self.use = entry, declaration, use
        entry.table((*FILE_KEYS, "unit"))
        texts = {key: entry.get(key, "").text() for key in (*FILE_KEYS, "unit")}
        if texts["decimal"]:
            entry.get("decimal").choice((".", ","))
        self.column, self.file_unit, self.unit = texts["column"], texts["file_unit"], texts["unit"]
        sheet, encoding, decimal = (texts[key] or None for key in OFFERED)
        self.options = TableOptions(sheet, encoding, decimal, offered=OFFERED)
        with entry.get("file").blamed():
            file = store[entry.get("file").path()]
            self.data, self.name = file.data(), str(file.path)

    def read(self, axes: Sequence[Table] = (), known: Mapping[str, Array] = {}) -> FromFile:
        """`axes` are those of the parameter's rows and columns, and `known` has the values that the deck gives them."""
        column = self.column or self.declaration.name
        with self.entry.get("file").blamed():
            if len(axes) == 2 and not self.column:
                sheet = choose_sheet(sheets_in(self.data, self.name, self.options), [column], self.options)
                if has_grid(sheet, column):
                    return self._from_grid(Grid(sheet, self.options), axes, known)
            table = table_in(self.data, self.name, self.options, [column])
            numbers = self._numbers(table, column)
            headers = [_header_of(axis, table) for axis in axes]
            if len(axes) == 2 and all(headers) and (found := self._from_list(table, numbers, axes, headers)):
                return found
            return FromFile(numbers)

    def _numbers(self, table: FileTable, column: str) -> Array:
        needed = self.declaration.unit
        return read_quantity(
            table, column, needed, use=self.use, file_unit=self.file_unit, fallback_unit=self.unit
        ).values

    def _from_list(
        self, table: FileTable, numbers: Array, axes: Sequence[Table], headers: list[str]
    ) -> FromFile | None:
        """A row for each pair of the two axes' values. None if the table varies only one of them."""
        if min(len(set(table.texts(header))) for header in headers) < 2:
            return None
        points = [
            read_quantity(table, h, axis.unit, use=axis.name).values for h, axis in zip(headers, axes, strict=True)
        ]
        (down, rows), (across, columns) = (np.unique(one, return_inverse=True) for one in points)
        if len(numbers) != len(down) * len(across) or len({*zip(rows, columns, strict=True)}) < len(numbers):
            pairs = f"{len(down)} values of {quote(headers[0])} and {len(across)} of {quote(headers[1])}"
            raise FileError(f"the table has {pairs}; give each pair of them one row", table.file, table.header_line)
        grid = np.empty((len(down), len(across)))
        grid[rows, columns] = numbers
        return FromFile(grid, {axes[0].name: down, axes[1].name: across})

    def _from_grid(self, grid: Grid, axes: Sequence[Table], known: Mapping[str, Array]) -> FromFile:
        down = self._axis_down(grid, axes, known)
        across = axes[axes[0] is down]
        numbers = grid.values(self.declaration.unit, f"{self.use}, by {across.name}", self.file_unit, self.unit)
        points = {down.name: grid.axis(grid.down, down.unit), across.name: grid.axis(grid.across, across.unit)}
        grid.table.note_use(grid.table.columns[0], down.name, ", ".join(grid.table.texts(grid.table.columns[0])))
        numbers = numbers[np.ix_(*(np.argsort(one) for one in points.values()))]
        return FromFile(numbers if down is axes[0] else numbers.T, {name: np.sort(one) for name, one in points.items()})

    def _axis_down(self, grid: Grid, axes: Sequence[Table], known: Mapping[str, Array]) -> Table:
        """Which axis the first column has: as the deck says, as the corner says, or as the deck's own axes show."""
        by_name = {axis.name: axis for axis in axes}
        if "rows" in self.entry.value:
            return by_name[self.entry.get("rows").choice(by_name)]
        named = [axis for word in re.findall("[a-z]+", grid.corner.lower()) for axis in axes if word == _word(axis)]
        for axis in named[:1]:
            return axis

        def agrees(axis: Table, labels: Array) -> bool:
            return axis.name not in known or same_axis(known[axis.name], np.sort(labels))

        fitting = [
            down
            for down, across in (axes, axes[::-1])
            if agrees(down, grid.axis(grid.down, down.unit)) and agrees(across, grid.axis(grid.across, across.unit))
        ]
        if len(fitting) == 1:
            return fitting[0]
        first, second = axes
        raise self.entry.fault(
            f"{quote(grid.table.reading.file)} does not say what its first column is; "
            f'add rows = "{second.name}" or "{first.name}", or write "{_word(second)}" or "{_word(first)}" over it'
        )


def same_axis(one: Array, other: Array) -> bool:
    return one.shape == other.shape and bool(np.allclose(one, other, atol=0.01))


def _word(axis: Table) -> str:
    """That which tells it from the other axis: "source" in cooling_source_temperatures."""
    return axis.name.split("_")[-2 if "_" in axis.name else 0]


def _header_of(axis: Table, table: FileTable) -> str:
    """A column such as "source", "t_source" or "source temperature"."""
    word = _word(axis)
    names = {axis.name, word, f"t {word}", f"{word} temp", f"{word} temperature", axis.name.removesuffix("s")}
    return next((name for name in sorted(names, key=plain_name) if name in table), "")
