"""The memory of one run, for the driver."""

from typing import Any

import numpy as np

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Level
from sundeck.engine.deck.member import Member
from sundeck.engine.native.arrays import address, aligned_zeros, table_of
from sundeck.engine.native.layout import LEVELS, LINK
from sundeck.engine.plan.order import Task
from sundeck.engine.run.case import Case
from sundeck.engine.run.memory_map import inventory_of, own_code
from sundeck.engine.solver.machine import Integration, Machine
from sundeck.engine.solver.sizes import VECTORS

# The machine's arrays that depend on the span of a run. The stepper makes them.
UNSIZED = dict.fromkeys(("series", "history", "sums", "peaks", "bins", "days", "months"), np.zeros((0, 0)))


class Memory:
    """The machine, and all that its addresses point into. The case itself is left as it is."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.program = program = case.program
        self.names = program.wiring.names
        self._inventory = inventory_of(case.plan)
        held = self._held_arrays()
        self._map = places = self._inventory.map(len(case.values), tuple([array.shape for array in held]))
        self._block = block = aligned_zeros(places.length)
        block[: len(case.values)] = case.values
        for (start, stop, _), array in zip(places.extents.values(), held, strict=True):
            block[start:stop] = array.ravel()
        self.values = values = block[: places.size]
        self._take_numbers()
        values[places.ends] = values[places.starts]
        values[places.guesses] = places.first_guesses

        arrays, self._addresses = places.packed.copy()
        arrays["switches"]["mode"] = values[places.duties]
        self._tables = places.addresses.into(block)
        arrays["segments"]["table"] += address(self._tables)
        self._integrations = [self._integration(task, *found) for task, found in places.integrated.items()]
        self.machine = Machine(values=values, **UNSIZED, **arrays)

    def open_machine(self) -> int:
        """The address of a table of the machine's arrays as they are now. It holds until the next call."""
        self._machine_table = np.array([0] * LINK + table_of(self.machine, self._addresses), np.int64)
        table = self.machine.status[0]["table"] = address(self._machine_table) + 8 * LINK
        return table

    def _held_arrays(self) -> list[Array]:
        """As the components have prepared them, in the order of the map."""
        instances, held = self.case.instances, []
        for member, name in self._inventory.state_arrays:
            initial = np.asarray(getattr(instances[member], name).value, np.float64)
            held += [np.zeros(len(initial)) if level == "rate" else initial for level in LEVELS]
        return held + [getattr(instances[member], name) for member, name in self._inventory.arrays]

    def _take_numbers(self) -> None:
        values, instances = self.values, self.case.instances
        for member, holding in self._inventory.holdings.items():
            found = vars(instances[member])
            for name, slot in holding.numbers:
                if found.get(name) is not None:
                    values[slot] = found[name]
            for name, value, mean in holding.states:
                values[value] = values[mean] = found[name].value
            for name, duty, flips in holding.switches:
                values[duty], values[flips] = float(found[name].duty > 0.5), found[name].flips

    def _integration(self, task: Task, states: Any, outputs: Any) -> Integration:
        """Fills in the table of the integrator, which stands in for a call of `derivatives`."""
        count = states.shape[1]
        total = count + len(outputs)
        job = Integration(
            values=self.values,
            call=np.array([own_code(task), self.own_table(task)], np.int64),
            states=states,
            outputs=outputs,
            vectors=np.zeros((VECTORS, total)),
            jacobian=np.zeros((total, count)),
            matrices=np.zeros((3, count + 2, count + 2)),
        )
        start, table = self.program.binding.starts[task], table_of(job, {})
        self._tables[start : start + len(table)] = table
        return job

    def own_table(self, task: Task) -> int:
        """The address of the table through which a task's equations see their variables."""
        binding = self.program.binding
        return address(self._tables) + 8 * binding.integrands.get(task, binding.starts[task])

    def task_called_with(self, table: int) -> Task:
        start = (table - address(self._tables)) // 8
        return next(task for task, own in self.program.binding.starts.items() if own == start)

    def _array(self, member: Member, route: Route) -> Array:
        start, stop, shape = self._map.extents[member, route]
        return self._block[start:stop] if len(shape) == 1 else self._block[start:stop].reshape(shape)

    def numbers(self, slot: int) -> Array:
        """The present value of a slot, or of the array that it stands for."""
        owned = self.names.owned.get(slot)
        return self._array(owned.member, owned.route) if owned and owned.is_array else self.values[slot : slot + 1]

    def stored(self) -> dict[str, float]:
        """The energy that each component holds now."""
        return {store.name: float(self._now(store).stored()) for store in self._inventory.stores}

    def _now(self, member: Member) -> Any:
        """A copy of a component's object, with its states and internals as they stand."""
        instance, holding, number = object.__new__(member.cls), self._inventory.holdings[member], self.values.item
        instance.__dict__ = found = vars(self.case.instances[member]).copy()
        for name, slot, _ in holding.states:
            value = number(slot)
            found[name] = Level(value, value, value, 0.0)
        for name in holding.state_arrays:
            now = self._array(member, (name, "value"))
            found[name] = Level(now, now, now, self._array(member, (name, "rate")))
        for name, slot in holding.internals:
            found[name] = number(slot)
        for name in holding.internal_arrays:
            found[name] = self._array(member, (name,))
        for name, parts in member.parts.items():
            found[name] = [self._now(part) for part in parts]
        return instance
