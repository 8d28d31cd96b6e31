"""The memory of one run, for the driver."""

from typing import Any

import numpy as np

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Level
from sundeck.engine.deck.member import Member
from sundeck.engine.native.kernels import integrator_kernel
from sundeck.engine.native.layout import LEVELS
from sundeck.engine.run.case import Case
from sundeck.engine.run.memory_map import inventory_of
from sundeck.engine.solver import machine
from sundeck.engine.solver.machine import Integration, Machine, address, table_of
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
        self._block = np.concatenate([case.values, *held], axis=None)
        self.values = values = self._block[: places.size]
        self._take_numbers()
        values[places.ends] = values[places.starts]
        values[places.guesses] = places.first_guesses

        arrays = places.arrays()
        arrays["switches"]["mode"] = values[places.duties]
        self._tables = places.addresses.into(self._block)
        code = arrays["code"]
        self.positions, _, self.kernels = program.calls
        code["a"][self.positions] += address(self._tables)
        self.direct = code.copy() if places.integrated else code  # calls no integrator: for explaining a failure
        self._integrations: list[tuple[Integration, Any]] = []
        for position, (states, outputs) in places.integrated.items():
            code[position] = (0, 0, self._integration(code[position], states, outputs), integrator_kernel().address)

        self.machine = Machine(
            status=np.zeros(1, machine.STATUS),
            values=values,
            inverses=np.zeros(program.memory + 1),
            scratch=np.zeros(places.scratch_shape),
            **UNSIZED,
            **arrays,
        )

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

    def _integration(self, call: Any, states: Any, outputs: Any) -> int:
        """The address of the table for the integrator, which stands in for a call of `derivatives`."""
        count = states.shape[1]
        total = count + len(outputs)
        job = Integration(
            values=self.values,
            call=np.array([call["b"], call["a"], call["target"]], np.int64),
            states=states,
            outputs=outputs,
            vectors=np.zeros((VECTORS, total)),
            jacobian=np.zeros((total, count)),
            matrices=np.zeros((3, count + 2, count + 2)),
        )
        table = table_of(job)
        self._integrations.append((job, table))
        return address(table)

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
