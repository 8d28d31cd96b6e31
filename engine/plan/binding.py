"""Builds the tables of addresses through which the stages see their variables."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.layout import FORMULA, LINK, WORD_BYTES, Kind, Layout, layout_of_arrays
from sundeck.engine.contract.parameters import Array, Link
from sundeck.engine.deck.member import Member
from sundeck.engine.plan.arrays import address
from sundeck.engine.plan.order import Group, Routine, Task
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.solver.machine import Callback, Integration


class Extent(NamedTuple):
    """Where an array lies in a block of numbers."""

    start: int
    stop: int
    shape: tuple[int, ...]


class Tables(NamedTuple):
    """All tables end to end. An address is an offset: into a run's block of numbers, or into the tables themselves."""

    words: NDArray[np.int64]
    of_block: NDArray[np.intp]  # the positions of the words of each kind
    of_tables: NDArray[np.intp]
    of_code: NDArray[np.intp]  # these hold the index of a routine
    fixed: NDArray[np.intp]  # these hold a number itself
    fixed_slots: NDArray[np.intp]

    def unlinked(self, block: Array) -> NDArray[np.int64]:
        """With a run's fixed numbers filled in."""
        tables = self.words.copy()
        tables[self.fixed] = block[self.fixed_slots].view(np.int64)
        return tables

    def linked(self, block: Array, codes: NDArray[np.int64]) -> NDArray[np.int64]:
        """The same with real addresses. `codes` are those of the routines."""
        tables = self.unlinked(block)
        tables[self.of_block] += address(block)
        tables[self.of_tables] += address(tables)
        tables[self.of_code] = codes[tables[self.of_code]]
        return tables


class Binding:
    """One table for each task, end to end. What depends on the sizes of a run's arrays is left for `tables`.

    `starts` has the table that each task is called with. For `derivatives` that is the integrator's, which a run
    fills in, and the table that the integrator calls is in `integrands`. Plain Python is called through a table in
    `callbacks`, which a run fills in too. The `sampled` tasks are in no chain.
    """

    def __init__(self, wiring: Wiring, groups: list[Group], sampled: list[Task]) -> None:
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
        self.callbacks: dict[Task, int] = {}
        self._own: dict[Task, int] = {}
        self.routines: dict[Routine, int] = {}  # all that the solver calls, with their indices
        for task in (task for group in groups for task in group.tasks):
            self.routines.setdefault(task.routine, len(self.routines))
            start = self._add_own(task)
            if task.is_python:
                start = self.callbacks[task] = self._reserve(LINK + layout_of_arrays(Callback).words) + LINK
            if task.integrated:
                self.integrands[task] = start
                start = self._reserve(LINK + layout_of_arrays(Integration).words) + LINK
            self.starts[task] = start
        for task in sampled:
            self._add_own(task)

    def _add_own(self, task: Task) -> int:
        layout = task.component.model.layout if task.component else FORMULA
        start = self._own[task] = self._reserve(LINK + layout.words) + LINK
        if task.component:
            self._fill(task, start, layout, task.component, ())
        else:
            self._fill_formula(task, start)
        return start

    @property
    def signature(self) -> str:
        """Equal for two bindings of one deck that connect the same slots."""
        return repr((self._words, self._fixed, [(place, index) for place, _, index in self._elements]))

    def own_table(self, task: Task) -> int:
        """Where the table begins through which a task's equations see their variables."""
        return self._own[task]

    def task_at(self, start: int) -> Task:
        return next(task for task, own in self.starts.items() if own == start)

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

    def tables(self, extents: Mapping[tuple[Member, Route], Extent]) -> Tables:
        """For a block that starts with the slots, and has the arrays at these `extents`."""
        words, of_block, of_tables = np.array([*self._words, 0], np.int64), list(self._slots), list(self._lists)
        for key, places in self._arrays.items():
            start, _, shape = extents[key]
            for place in places:
                words[place : place + 1 + len(shape)] = (start, *shape)
            of_block += places
        for place, key, index in self._elements:
            words[place] = extents[key].start + index
        of_code = []
        for task, following in self._neighbours:
            start = self.starts[task]
            words[start - LINK : start] = self.routines[following.routine], self.starts[following]
            of_code.append(start - LINK)
            of_tables.append(start - 1)
        words[of_block + of_tables] *= WORD_BYTES
        kinds = (of_block, of_tables, of_code, list(self._fixed), list(self._fixed.values()))
        return Tables(words, *(np.array(one, np.intp) for one in kinds))
