"""Builds the tables of addresses through which the stages see their variables."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.parameters import Array, Link
from sundeck.engine.deck.member import Member
from sundeck.engine.native.arrays import address, layout_of_arrays
from sundeck.engine.native.layout import FORMULA, LINK, Kind, Layout, layout_of
from sundeck.engine.plan.order import Group, Task
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.solver.machine import Integration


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
    fixed: NDArray[np.intp]  # the words that hold a number itself
    fixed_slots: NDArray[np.intp]

    def into(self, block: Array) -> NDArray[np.int64]:
        tables = self.words.copy()
        tables[self.of_block] += address(block)
        tables[self.of_tables] += address(tables)
        tables[self.fixed] = block[self.fixed_slots].view(np.int64)
        return tables


class Binding:
    """One table for each task, end to end. What depends on the sizes of a run's arrays is left for `addresses`.

    `starts` has the table that each task is called with. For `derivatives` that is the integrator's, which a run
    fills in, and the stage's own is in `integrands`.
    """

    def __init__(self, wiring: Wiring, groups: list[Group]) -> None:
        self.wiring = wiring
        self._words: list[int] = []
        self._slots: list[int] = []  # the positions of words that hold a slot's address
        self._fixed: dict[int, int] = {}  # of those that hold its number, with the slot
        self._lists: list[int] = []  # and of those that hold a position
        self._arrays: dict[tuple[Member, Route], list[int]] = {}
        self._elements: list[tuple[int, tuple[Member, Route], int]] = []
        self._neighbours = [pair for group in groups for pair in pairwise(group.tasks)]
        self.starts: dict[Task, int] = {}
        self.integrands: dict[Task, int] = {}
        for task in (task for group in groups for task in group.tasks):
            layout = layout_of(task.component.cls) if task.component else FORMULA
            start = self.starts[task] = self._reserve(LINK + layout.words) + LINK
            if task.component:
                self._fill(task, start, layout, task.component, ())
            else:
                self._fill_formula(task, start)
            if task.integrated:
                self.integrands[task] = start
                self.starts[task] = self._reserve(LINK + layout_of_arrays(Integration).words) + LINK

    @property
    def signature(self) -> str:
        """Equal for two bindings of one deck that connect the same slots."""
        return repr((self._words, self._fixed, [(place, index) for place, _, index in self._elements]))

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
                self._point(place, task.rebound.get(slot, slot), spec.fixed)

    def _fill_formula(self, task: Task, start: int) -> None:
        (slot,) = task.writes
        names, places = self.wiring.names, {name: start + offset for name, offset in FORMULA.offsets.items()}
        operation, a, b = names.sheet.formulas[slot]
        slots = {"operation": names.sheet.number(operation), "result": task.rebound.get(slot, slot), "a": a, "b": b}
        for name, spec in FORMULA.fields.items():
            self._point(places[name], slots[name], spec.fixed)
        if slot in names.elements:
            _, array, index = names.elements[slot]
            self._elements.append((places["a"], (names.owned[array].member, names.owned[array].route), index))

    def _point(self, place: int, slot: int, fixed: bool) -> None:
        if fixed:
            self._fixed[place] = slot
        else:
            self._words[place] = slot
            self._slots.append(place)

    def addresses(self, extents: Mapping[tuple[Member, Route], Extent], code_of: Callable[[Task], int]) -> Addresses:
        """For a block that starts with the slots, and has the arrays at these `extents`."""
        words, of_block, of_tables = np.array([*self._words, 0], np.int64), list(self._slots), list(self._lists)
        for key, places in self._arrays.items():
            start, _, shape = extents[key]
            for place in places:
                words[place : place + 1 + len(shape)] = (start, *shape)
            of_block += places
        for place, key, index in self._elements:
            words[place] = extents[key].start + index
        for task, following in self._neighbours:
            start = self.starts[task]
            words[start - LINK : start] = code_of(following), self.starts[following]
            of_tables.append(start - 1)
        words[of_block + of_tables] *= 8
        kinds = (of_block, of_tables, list(self._fixed), list(self._fixed.values()))
        return Addresses(words, *(np.array(one, np.intp) for one in kinds))
