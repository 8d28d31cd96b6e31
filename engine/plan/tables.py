"""Table parameters: lists of numbers in a deck, or what a file holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.parameters import Array, Table
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.faults import InputError
from sundeck.engine.plan.names import Names
from sundeck.engine.plan.table_files import FILE_KEYS, TableFile, same_axis
from sundeck.reading.units import mismatch, unit


@dataclass(frozen=True)
class TableSource:
    """Either the numbers themselves, in SI, or the slots of their expressions."""

    entry: Entry
    numbers: NDArray[Any]
    are_slots: bool = False

    def array(self, values: Array) -> Array:
        return values[self.numbers] if self.are_slots else self.numbers.copy()


def read_table_parameter(entry: Entry, declaration: Table, names: Names, use: str) -> TableSource:
    """`use` names the parameter for the user."""
    given, written = entry, entry.holding("")
    if _names_file(entry):
        numbers = TableFile(entry, declaration, names.outline.store, use).read().numbers
        return TableSource(entry, np.array(numbers, ndmin=declaration.ndim))
    if isinstance(entry.value, dict):
        entry.table(("values", "unit", *FILE_KEYS))
        given, written = entry.required("values"), entry.get("unit", "")
    if any(isinstance(row.value, dict) for row in given.items()):
        return _stacked(given, declaration, names, use)

    # One value will do for a list of one, and one list for a table of one row.
    nested = declaration.ndim == 2 and any(isinstance(row.value, list) for row in given.items())
    rows = [row.items() for row in given.items()] if nested else [given.items()]
    for row, place in zip(rows[1:], given.items()[1:], strict=False):
        _check_length(place, len(row), len(rows[0]))
    shape = (len(rows) if rows[0] else 0, len(rows[0]))[-declaration.ndim :]
    items = [item for row in rows for item in row]
    if any(isinstance(item.value, list | dict) for item in items):
        raise given.fault("must be a plain list of numbers, with no lists or tables inside it")
    if all(type(item.value) in (int, float) and abs(item.value) < 1e300 for item in items):
        return TableSource(
            entry, _in_si(np.array([item.value for item in items], float), written, declaration).reshape(shape)
        )
    texts = [
        item if isinstance(item.value, str) else item.holding(f"{item.expression()} {written.text()}") for item in items
    ]
    slots = [names.constant(item, declaration.unit).slot for item in texts]
    return TableSource(entry, np.array(slots).reshape(shape), are_slots=True)


def _names_file(entry: Entry) -> bool:
    return isinstance(entry.value, dict) and "file" in entry.value


def _stacked(entry: Entry, declaration: Table, names: Names, use: str) -> TableSource:
    """A list of rows, some of which are columns of files or have a unit of their own."""
    if declaration.ndim == 1:
        raise entry.fault('must be one list of numbers, or one column such as { file = "a.csv", column = "heat" }')
    of_row = Table(declaration.unit)
    of_row.name = declaration.name
    rows = [read_table_parameter(row, of_row, names, f"{use}, row {k}") for k, row in enumerate(entry.items(), 1)]
    for row in rows:
        _check_length(row.entry, len(row.numbers), len(rows[0].numbers))
    if not any(row.are_slots for row in rows):
        return TableSource(entry, np.array([row.numbers for row in rows]))
    slots = [row.numbers if row.are_slots else list(map(names.sheet.number, row.numbers)) for row in rows]
    return TableSource(entry, np.array(slots), are_slots=True)


def _check_length(row: Entry, length: int, first: int) -> None:
    if length != first:
        raise row.fault(f"this row has {length} values, and the first has {first}; make them equal")


class MemberTables:
    """The table parameters of one component or part. A two-way table gives the axes that the deck leaves out."""

    def __init__(self, member: Member, names: Names) -> None:
        self._member, self._names = member, names
        self._declared = member.declared(Table)
        self._found: dict[str, TableSource | None] = {}

    def read(self, name: str, given: Callable[[str], Entry]) -> TableSource:
        """`given` finds the deck's entry for a name, or its default."""
        if name not in self._member.settings:
            for other, entry in self._member.settings.items():
                if other in self._declared and name in self._declared[other].axes and _names_file(entry):
                    self.read(other, given)
        if name not in self._found:
            self._found[name] = None
            self._found[name] = self._read(name, given(name), given)
        if (found := self._found[name]) is None:
            raise InputError  # its fault is known already
        return found

    def _read(self, name: str, entry: Entry, given: Callable[[str], Entry]) -> TableSource:
        declaration, use = self._declared[name], f"{self._member.name}.{name}"
        if not (_names_file(entry) and declaration.ndim == len(declaration.axes) == 2):
            return read_table_parameter(entry, declaration, self._names, use)
        listed = [axis for axis in declaration.axes if axis in self._member.settings or self._found.get(axis)]
        constants = self._names.sheet.constants({})
        known = {axis: self.read(axis, given).array(constants) for axis in listed}
        axes = [self._declared[axis] for axis in declaration.axes]
        numbers, points = TableFile(entry, declaration, self._names.outline.store, use).read(axes, known)
        for axis, values in points.items():
            if axis not in known:
                self._found[axis] = TableSource(entry, values)
            elif not same_axis(known[axis], values):
                own, other = (_listed(one, self._declared[axis]) for one in (values, known[axis]))
                raise entry.fault(f"its file has {own} for {axis}, which are {other} elsewhere; make them agree")
        return TableSource(entry, np.array(numbers, ndmin=2))


def _listed(values: Array, declaration: Table) -> str:
    return ", ".join(f"{value:g}" for value in unit(declaration.unit).from_si(values))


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
