"""Builds the tables of addresses through which the stages see their variables."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.parameters import Array, Link
from sundeck.engine.deck.member import Member
from sundeck.engine.native.layout import Kind, Layout, layout_of
from sundeck.engine.plan.order import Task
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.solver.machine import address


class Extent(NamedTuple):
    """Where an array lies in a block of numbers."""

    start: int
    stop: int
    shape: tuple[int, ...]


class Addresses(NamedTuple):
    """The tables, with each address as an offset: into a run's block of numbers, or into the tables themselves."""

    words: NDArray[np.int64]
    of_block: NDArray[np.intp]
    of_tables: NDArray[np.intp]

    def into(self, block: Array) -> NDArray[np.int64]:
        tables = self.words.copy()
        tables[self.of_block] += address(block)
        tables[self.of_tables] += address(tables)
        return tables


class Binding:
    """One table for each stage, end to end. What depends on the sizes of a run's arrays is left for `addresses`."""

    def __init__(self, wiring: Wiring, tasks: list[Task]) -> None:
        self.wiring = wiring
        self._words: list[int] = []
        self._slots: list[int] = []  # the positions of words that hold a slot
        self._lists: list[int] = []  # and of those that hold a position
        self._arrays: dict[tuple[Member, Route], list[int]] = {}
        self.starts: dict[Task, int] = {}
        for task in tasks:
            if task.component:
                layout = layout_of(task.component.cls)
                self.starts[task] = self._reserve(layout.words)
                self._fill(task, self.starts[task], layout, task.component, ())

    def _reserve(self, count: int) -> int:
        self._words += [0] * count
        return len(self._words) - count

    def _fill(self, task: Task, start: int, layout: Layout, member: Member, route: Route) -> None:
        names = self.wiring.names
        for name, spec in layout.fields.items():
            place, here = start + layout.offsets[name], (*route, name)
            declaration = member.cls.declarations[here[0]]
            if isinstance(declaration, Link):
                self._fill(task, place, spec.inner, names.linked(member, name, declaration), ())
            elif spec.kind is Kind.GROUP:
                self._fill(task, place, spec.inner, member, here)
            elif spec.kind is Kind.LIST:
                parts = member.parts[name]
                first = self._reserve(len(parts) * spec.inner.words)
                self._words[place : place + 2] = first, len(parts)
                self._lists.append(place)
                for index, part in enumerate(parts):
                    self._fill(task, first + index * spec.inner.words, spec.inner, part, ())
            elif spec.kind is Kind.ARRAY:
                if route:  # a state array, which a stage may see in place of another
                    slot = names.slot(member, here)
                    here = names.owned[task.rebound.get(slot, slot)].route
                self._arrays.setdefault((member, here), []).append(place)
            elif spec.kind is not Kind.CAPACITY_RATE:
                if (member, name) in self.wiring.words and not route:
                    word = self.wiring.words[member, name]
                    slot = names.sheet.number(spec.options.index(word) if spec.options else word)
                else:
                    slot = names.slot(member, here)
                self._words[place] = task.rebound.get(slot, slot)
                self._slots.append(place)

    def addresses(self, extents: Mapping[tuple[Member, Route], Extent]) -> Addresses:
        """For a block that starts with the slots, and has the arrays at these `extents`."""
        words, of_block = np.array([*self._words, 0], np.int64), list(self._slots)
        for key, places in self._arrays.items():
            start, _, shape = extents[key]
            for place in places:
                words[place : place + 1 + len(shape)] = (start, *shape)
            of_block += places
        words[of_block + self._lists] *= 8
        return Addresses(words, np.array(of_block, np.intp), np.array(self._lists, np.intp))
