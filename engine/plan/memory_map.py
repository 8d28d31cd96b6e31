"""Where everything lies in a run's memory. One map serves all the cases of a plan whose arrays have the same shapes."""

import math
from dataclasses import fields
from typing import Any

import numpy as np

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.component import Component
from sundeck.engine.contract.layout import LEVELS, Kind
from sundeck.engine.contract.parameters import Table
from sundeck.engine.contract.variables import Internal, InternalArray, Output, State, StateArray, Switch
from sundeck.engine.deck.member import Member
from sundeck.engine.lanes import WIDTH
from sundeck.engine.plan.arrays import Packed
from sundeck.engine.plan.binding import Binding, Extent
from sundeck.engine.plan.names import Names
from sundeck.engine.plan.order import Task
from sundeck.engine.plan.schedule import Schedule
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.solver import records
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import SLOT
from sundeck.engine.solver.sizes import new_regimes, new_scratch

FIRST_GUESS = 20.0  # °C
STATUS = [one.name for one in fields(Machine) if one.metadata["field"].kind is Kind.RECORD and one.name != "methods"]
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
    """What the components of a plan hold. `routes` lead to each level of the `state_arrays`, then to the `arrays`."""

    def __init__(self, wiring: Wiring) -> None:
        components = wiring.outline.components
        members = [member for component in components for member in component.with_parts()]
        self.holdings = {member: Holding(member, wiring.names) for member in members}
        self.stores = [one for one in components if one.cls.stored is not Component.stored]
        self.state_arrays = [(member, name) for member in members for name in member.declared(StateArray)]
        self.arrays = [(member, name) for member in members for name in member.declared(InternalArray | Table)]
        self.routes: list[tuple[Member, Route]] = [
            *((member, (name, level)) for member, name in self.state_arrays for level in LEVELS),
            *((member, (name,)) for member, name in self.arrays),
        ]


class MemoryMap:
    """A run's numbers are one block: the slots and the state arrays, which make the machine's `values`, and the rest.

    `arrays` are the program's. `shapes` are those of the arrays that the inventory's routes lead to.
    """

    def __init__(
        self, schedule: Schedule, binding: Binding, arrays: dict[str, Any], inventory: Inventory, shapes: Shapes
    ) -> None:
        self.schedule = schedule
        self.names = schedule.names
        self.extents: dict[tuple[Member, Route], Extent] = {}
        self.size = start = len(schedule.sheet.initial)  # of `values`
        for (member, route), shape in zip(inventory.routes, shapes, strict=True):
            start += -start % WIDTH
            self.extents[member, route] = extent = Extent(start, start + math.prod(shape), shape)
            start = extent.stop
            if len(route) > 1:
                self.size = start
        self.length = start
        self.tables = binding.tables(self.extents)
        self.integrated = {task: self._integrated(task) for task in binding.integrands}
        # Where the chain of each segment begins; the routine -1 stands for none.
        firsts = [group.tasks[0] if group.tasks else None for group in schedule.groups]
        self.first_routines = np.array([binding.routines[task.routine] if task else -1 for task in firsts])
        self.first_tables = np.array([binding.starts[task] if task else 0 for task in firsts])

        self.most_tears, blank = int(arrays["segments"]["tear_count"].max()), Machine()
        arrays = arrays | {"states": self._states(arrays["states"]), "tears": arrays["tears"].copy()}
        tears = arrays["tears"]
        tears["solution"] = tears["last_solution"] = (1 - tears["is_relative"]) * FIRST_GUESS
        status = {name: getattr(blank, name) for name in STATUS}
        regimes = new_regimes(len(arrays["powers"]) + len(arrays["streams"]))
        self.packed = Packed(arrays | status | regimes | {"scratch": new_scratch(self.most_tears)})
        self.guesses, self.first_guesses = tears["guess"].astype(np.intp), tears["solution"]
        self.starts, self.ends = (arrays["states"][part].astype(np.intp) for part in ("value", "end"))
        self.duties = arrays["switches"]["duty"].astype(np.intp)

    def _states(self, single: Any) -> Any:
        """The single states, and then every item of the state arrays."""
        states = single.tolist()
        for (member, route), extent in self.extents.items():
            if route[1:] == ("value",):
                end = self.extents[member, (route[0], "end")]
                states += [(at, at - extent.start + end.start, 0.0, 0.0) for at in range(extent.start, extent.stop)]
        return np.array(states, records.STATE)

    def _places(self, slot: int) -> range:
        """Where in `values` a slot's numbers are: a state array has several, and an internal array none."""
        owned = self.names.owned.get(slot)
        if not (owned and owned.is_array):
            return range(slot, slot + 1)
        extent = self.extents[owned.member, owned.route]
        return range(extent.start, extent.stop) if len(owned.route) > 1 else range(0)

    def _integrated(self, task: Task) -> tuple[Any, Any]:
        """The places of the states, in a row for each level, and of the outputs, of a stage that gives derivatives."""
        result = self.schedule.result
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
