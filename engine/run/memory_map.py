"""Where everything lies in a run's memory. One map serves all the cases of a plan whose arrays have the same shapes."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.component import Component
from sundeck.engine.contract.parameters import Table
from sundeck.engine.contract.variables import Internal, InternalArray, Output, State, StateArray, Switch
from sundeck.engine.deck.member import Member
from sundeck.engine.lanes import WIDTH
from sundeck.engine.native.arrays import Packed
from sundeck.engine.native.kernels import component_kernel, formula_kernel, integrator_kernel, solver_kernel
from sundeck.engine.native.layout import LEVELS
from sundeck.engine.plan.binding import Extent
from sundeck.engine.plan.names import Names
from sundeck.engine.plan.order import Task
from sundeck.engine.plan.plan import Plan
from sundeck.engine.plan.program import Program
from sundeck.engine.run.keeping import per_plan
from sundeck.engine.solver import machine
from sundeck.engine.solver.machine import SLOT
from sundeck.engine.solver.sizes import MOST_TEARS, scratch_shape

FIRST_GUESS = 20.0  # °C
MAPS_KEPT = 8
Shapes = tuple[tuple[int, ...], ...]


class Holding:
    """The variables that a run takes over from one member's object: their names, and then their slots."""

    def __init__(self, member: Member, names: Names) -> None:
        def slots(kind: type, *parts: str) -> list[Any]:
            routes: list[Route] = [(part,) for part in parts] or [()]
            return [(name, *(names.slot(member, (name, *rest)) for rest in routes)) for name in member.declared(kind)]

        self.internals: list[tuple[str, int]] = slots(Internal)
        self.numbers: list[tuple[str, int]] = self.internals + slots(Output)
        self.states: list[tuple[str, int, int]] = slots(State, "value", "mean")
        self.switches: list[tuple[str, int, int]] = slots(Switch, "duty", "flips")
        self.state_arrays = list(member.declared(StateArray))
        self.internal_arrays = list(member.declared(InternalArray))


class Inventory:
    """What the components of a plan hold.

    `map` takes the number of slots, and the shapes of each level of the `state_arrays` and then of the `arrays`.
    """

    def __init__(self, plan: Plan) -> None:
        assert plan.program
        components = plan.wiring.outline.components
        members = [member for component in components for member in component.with_parts()]
        self.holdings = {member: Holding(member, plan.wiring.names) for member in members}
        self.stores = [one for one in components if one.cls.stored is not Component.stored]
        self.state_arrays = [(member, name) for member in members for name in member.declared(StateArray)]
        self.arrays = [(member, name) for member in members for name in member.declared(InternalArray | Table)]
        routes: list[tuple[Member, Route]] = [
            *((member, (name, level)) for member, name in self.state_arrays for level in LEVELS),
            *((member, (name,)) for member, name in self.arrays),
        ]
        self.map: Callable[[int, Shapes], MemoryMap] = lru_cache(MAPS_KEPT)(partial(MemoryMap, plan.program, routes))


inventory_of = per_plan(Inventory)


def own_code(task: Task) -> int:
    if task.component and task.stage:
        return component_kernel(task.component.cls).addresses[task.stage.index]
    return formula_kernel().addresses[0]


def _called_code(task: Task) -> int:
    return integrator_kernel().addresses[0] if task.integrated else own_code(task)


class MemoryMap:
    """A run's numbers are one block: the slots and the state arrays, which make the machine's `values`, and the rest.

    Making a map compiles the components, if they are not compiled yet.
    """

    def __init__(self, program: Program, routes: list[tuple[Member, Route]], slots: int, shapes: Shapes) -> None:
        self.program = program
        self.names = program.wiring.names
        self.extents: dict[tuple[Member, Route], Extent] = {}
        self.size = start = slots  # of `values`
        for (member, route), shape in zip(routes, shapes, strict=True):
            start += -start % WIDTH
            self.extents[member, route] = extent = Extent(start, start + math.prod(shape), shape)
            start = extent.stop
            if len(route) > 1:
                self.size = start
        self.length = start
        formula_kernel()  # even with no use for it yet, so that a deck's first expression compiles nothing
        self.addresses = program.binding.addresses(self.extents, _called_code)
        self.integrated = {task: self._integrated(task) for task in program.binding.integrands}

        most = int(program.arrays["segments"]["tears"].max())
        arrays = program.arrays | {"segments": self._segments(), "carries": self._carries(), "tears": self._tears()}
        self.packed = Packed(arrays | {"status": self._status(most), "scratch": np.zeros(scratch_shape(most))})
        self.guesses, self.first_guesses = arrays["tears"]["guess"].astype(np.intp), arrays["tears"]["best"]
        self.starts, self.ends = (arrays["carries"][part].astype(np.intp) for part in ("value", "end"))
        self.duties = arrays["switches"]["duty"].astype(np.intp)

    def _status(self, most_tears: int) -> Any:
        status, segments = np.zeros(1, machine.STATUS), len(self.program.schedule.groups)
        status["watch"], status["report"], status["commit"] = range(segments - 3, segments)
        status["fresh"], status["switched"], status["pace"] = 1, 1, math.inf
        for part, needed in {"trial": True, "newton": most_tears > 0, "anderson": most_tears > MOST_TEARS}.items():
            if needed:
                status[part] = solver_kernel(part).addresses[0]
        return status

    def _segments(self) -> Any:
        """A segment's `table` still counts from the start of the tables of addresses."""
        segments = self.program.arrays["segments"].copy()
        for segment, group in zip(segments, self.program.schedule.groups, strict=True):
            if group.tasks:
                first = group.tasks[0]
                segment["code"], segment["table"] = _called_code(first), 8 * self.program.binding.starts[first]
        return segments

    def _carries(self) -> Any:
        carries = self.program.arrays["carries"].tolist()
        for (member, route), extent in self.extents.items():
            if route[1:] == ("value",):
                end = self.extents[member, (route[0], "end")]
                carries += zip(range(extent.start, extent.stop), range(end.start, end.stop), strict=True)
        return np.array(carries, machine.CARRY)

    def _tears(self) -> Any:
        tears = self.program.arrays["tears"].copy()
        tears["accepted"] = tears["best"] = (1 - tears["relative"]) * FIRST_GUESS
        return tears

    def _places(self, slot: int) -> range:
        """Where in `values` a slot's numbers are: a state array has several, and an internal array none."""
        owned = self.names.owned.get(slot)
        if not (owned and owned.is_array):
            return range(slot, slot + 1)
        extent = self.extents[owned.member, owned.route]
        return range(extent.start, extent.stop) if len(owned.route) > 1 else range(0)

    def _integrated(self, task: Task) -> tuple[Any, Any]:
        """The places of the states, in a row for each level, and of the outputs, of a stage that gives derivatives."""
        result = self.program.schedule.result
        states: list[list[int]] = [[] for _ in LEVELS]
        outputs: list[int] = []
        for slot in sorted(task.writes):
            owned = self.names.owned[slot]
            if not isinstance(owned.member.cls.declarations[owned.route[0]], State | StateArray):
                outputs += self._places(result(slot))
            elif owned.route[1] == "rate":
                for row, level in zip(states, LEVELS, strict=True):
                    row += self._places(result(self.names.slot(owned.member, (owned.route[0], level))))
        return np.array(states, SLOT), np.array(outputs, SLOT)
