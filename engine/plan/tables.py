"""Table parameters: lists of numbers in a deck, or columns of a CSV file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.parameters import Array, Table
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.faults import InputError
from sundeck.engine.file_store import FileStore
from sundeck.engine.plan.names import Names
from sundeck.reading.headers import table_in
from sundeck.reading.units import mismatch, unit


@dataclass(frozen=True)
class TableSource:
    """Either the numbers themselves, in SI, or the slots of their expressions."""

    entry: Entry
    numbers: NDArray[Any]
    are_slots: bool = False

    def array(self, values: Array) -> Array:
        return values[self.numbers] if self.are_slots else self.numbers.copy()


def read_table_parameter(entry: Entry, declaration: Table, names: Names) -> TableSource:
    given, written = entry, entry.holding("")
    if isinstance(entry.value, dict):
        table = entry.table(("values", "unit", "file", "column"))
        written = entry.get("unit", "")
        if "file" in table:
            return TableSource(
                entry, np.array(_column(entry, declaration, names.outline.store), ndmin=declaration.ndim)
            )
        given = entry.required("values")

    # One value will do for a list of one, and one list for a table of one row.
    nested = declaration.ndim == 2 and any(isinstance(row.value, list) for row in given.items())
    rows = [row.items() for row in given.items()] if nested else [given.items()]
    for row, place in zip(rows[1:], given.items()[1:], strict=False):
        if len(row) != len(rows[0]):
            raise place.fault(f"this row has {len(row)} values, and the first has {len(rows[0])}; make them equal")
    shape = (len(rows) if rows[0] else 0, len(rows[0]))[-declaration.ndim :]
    items = [item for row in rows for item in row]
    if any(isinstance(item.value, list) for item in items):
        raise given.fault("must be a plain list of numbers, with no lists inside it")
    if all(type(item.value) in (int, float) and abs(item.value) < 1e300 for item in items):
        return TableSource(
            entry, _in_si(np.array([item.value for item in items], float), written, declaration).reshape(shape)
        )
    texts = [item if isinstance(item.value, str) else item.holding(f"{item.value} {written.text()}") for item in items]
    slots = [names.constant(item, declaration.unit).slot for item in texts]
    return TableSource(entry, np.array(slots).reshape(shape), are_slots=True)


def _column(entry: Entry, declaration: Table, store: FileStore) -> Array:
    with entry.value["file"].blamed():
        table = table_in(store[entry.value["file"].path()])
    column = entry.get("column", declaration.name)
    with column.blamed():
        header = Origin(table.file, lines={(column.text(),): table.header_line})
        written = entry.value.get("unit") or Entry(table.unit(column.text()), header, (column.text(),))
        return _in_si(table.numbers(column.text()), written, declaration)


def _in_si(numbers: Array, written: Entry, declaration: Table) -> Array:
    needed = unit(declaration.unit)
    with written.blamed():
        given = unit(written.text()).read_as(needed.dimension) if written.text() else needed
        if not given.dimension.matches(needed.dimension):
            raise InputError(mismatch(written.text(), given.dimension, needed))
    return given.to_si(numbers)


def table_fault(name: str, declaration: Table, tables: Mapping[str, Array]) -> str:
    """What is wrong with a table's length or order, if anything."""
    table = tables[name]
    if not table.size and declaration.default is not None and not np.size(declaration.default):
        return ""
    if len(table) < declaration.min_length:
        return f"needs at least {declaration.min_length} values, and has {len(table)}"
    for axis, other in enumerate(declaration.like):
        if other in tables and table.shape[axis] != len(tables[other]):
            things = "values" if table.ndim == 1 else ("rows", "columns")[axis]
            return f"has {table.shape[axis]} {things}, but {other} has {len(tables[other])} values; give one for each"
    if declaration.increasing and (falls := np.flatnonzero(np.diff(table) <= 0)).size:
        first, second = unit(declaration.unit).from_si(table[falls[0] : falls[0] + 2])
        return f"must rise from each value to the next, but {second:g} follows {first:g}; sort the table"
    return ""
