"""Python objects through which equations read and set a run's memory, as compiled code does through its tables."""

from collections.abc import Sequence
from dataclasses import fields
from types import MethodType, SimpleNamespace
from typing import Any

import numpy as np

from sundeck.engine.contract.layout import WORD_BYTES, Field, Kind, Layout
from sundeck.engine.contract.parameters import Array
from sundeck.engine.interpreter.functions import PlainFunctions


class View:
    """A component, a part, a state or a passage. Its variables are NumPy numbers, which divide by zero quietly."""

    def __init__(self, kind: str, block: Array, slots: dict[str, int], fixed: dict[str, Any]) -> None:
        vars(self).update(fixed, _kind=kind, _block=block, _slots=slots)

    def __getattr__(self, name: str) -> Any:
        if name in self._slots:
            return self._block[self._slots[name]]
        if name == "capacity_rate" and "cp" in vars(self):
            return self.flow * self.cp
        raise AttributeError(f'{self._kind} has no "{name}"')

    def __setattr__(self, name: str, value: float) -> None:
        if name not in self._slots:
            raise AttributeError(f'"{name}" is not a variable of {self._kind} that a method may set')
        self._block[self._slots[name]] = float(value)

    def __dir__(self) -> list[str]:
        return [*self._slots, *(name for name in vars(self) if not name.startswith("_"))]

    def __repr__(self) -> str:
        members = ((name, getattr(self, name)) for name in dir(self))
        return f"{self._kind}({', '.join(f'{name}={one}' for name, one in members if not callable(one))})"


class Views:
    """Reads tables whose words are offsets in bytes: into the `block` of numbers, or into the `tables` themselves."""

    def __init__(self, tables: np.ndarray, block: Array, functions: PlainFunctions) -> None:
        self.tables = tables
        self.block = block
        self.functions = functions

    def at(self, layout: Layout, start: int, **extra: Any) -> View:
        """The object whose table begins at word `start`. `extra` are further attributes for it."""
        slots, fixed = {}, dict(extra)
        for name, spec in layout.fields.items():
            place = start + layout.offsets[name]
            if spec.kind is Kind.NUMBER and not spec.fixed:
                slots[name] = int(self.tables[place]) // WORD_BYTES
            elif spec.kind is not Kind.CAPACITY_RATE:
                fixed[name] = self.member(spec, place)
        view = View(layout.name, self.block, slots, fixed)
        vars(view).update(
            {name: MethodType(self.functions.function(one), view) for name, one in layout.methods.items()}
        )
        return view

    def member(self, spec: Field, place: int) -> Any:
        if spec.kind is Kind.GROUP:
            return self.at(spec.inner, place)
        offset, *sizes = self.tables[place : place + spec.words].tolist()
        if spec.kind is Kind.ARRAY:
            return np.ndarray(sizes, np.float64, self.block, offset)
        if spec.kind is Kind.LIST:
            return tuple(self.at(spec.inner, offset // WORD_BYTES + k * spec.inner.words) for k in range(sizes[0]))
        number = self.tables.view(np.float64)[place]
        if spec.kind is Kind.CHOICE:
            return spec.options[int(number)]
        return int(number) if spec.kind is Kind.COUNT else bool(number) if spec.kind is Kind.FLAG else number


class Record:
    """One NumPy record, with its fields as attributes. Whole numbers are Python's, which do not overflow."""

    def __init__(self, row: np.void) -> None:
        vars(self)["_row"] = row

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = self._row[name]
        return value if isinstance(value, np.floating) else int(value)

    def __setattr__(self, name: str, value: float) -> None:
        self._row[name] = value

    def __dir__(self) -> Sequence[str]:
        return self._row.dtype.names

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={getattr(self, name)}' for name in self._row.dtype.names)})"


def with_records(arrays: Any) -> Any:
    """A dataclass of arrays as the solver's functions see it. It shares the memory of the original."""

    def seen(array: np.ndarray) -> Any:
        if array.dtype.names is None:
            return array
        return [Record(row) for row in array] if array.ndim else Record(array.reshape(1)[0])

    return SimpleNamespace(**{member.name: seen(getattr(arrays, member.name)) for member in fields(arrays)})
