"""The memory of one run."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.layout import LEVELS
from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Level
from sundeck.engine.deck.member import Member
from sundeck.engine.plan.arrays import aligned_zeros
from sundeck.engine.plan.program import Program
from sundeck.engine.run.excursions import Excursions
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import CHAIN, SLOT
from sundeck.engine.solver.sizes import new_integration

TOTALS = ("sums", "peaks", "bins", "monitors")  # the machine's arrays that a step changes, and that are not packed
JUMP = {
    ("trial", "duties_changed"): 1,
    ("events", "must_sample"): 1,
    ("events", "since_event"): 0,
    ("step_size", "last_smooth_step"): 0,
}


def words_of(record: np.ndarray) -> memoryview:
    """A record's fields as whole numbers by their index. NumPy takes several times as long to read one."""
    return record.reshape(1).view(np.int64).data


class Memory:
    """The machine, and the `block` of numbers that the components' tables point into.

    It starts from the `constants` by slot and the prepared `instances`, which are left as they are. `months` has the
    month of each day of the run.
    """

    def __init__(
        self, program: Program, constants: Array, instances: Mapping[Member, Any], months: np.ndarray, record: bool
    ) -> None:
        self.program = program
        self.names = program.wiring.names
        self._instances = instances
        self._inventory = program.inventory
        held = self._held_arrays()
        self.map = places = program.memory_map(tuple([array.shape for array in held]))
        self.block = block = aligned_zeros(places.length)
        block[: len(constants)] = constants
        for (start, stop, _), array in zip(places.extents.values(), held, strict=True):
            block[start:stop] = array.ravel()
        self.values = values = block[: places.size]
        self._take_numbers()
        values[places.guesses] = places.first_guesses
        self.integrations = {task: new_integration(values, *slots) for task, slots in places.integrated.items()}
        for task, job in self.integrations.items():
            job.failed_test = np.array([program.failed_tests[task]], SLOT)
        self.excursions = Excursions(program, values, instances)

        self._packed, arrays, self.addresses = places.packed.copy()
        self.units: dict[str, str] = {}  # of the history's series
        if record:
            self._add_recorded(arrays)
        else:
            arrays["recorded"] = arrays["recorded"][:0]
        self.machine = Machine(
            values=values,
            chains=np.zeros(len(arrays["segments"]), CHAIN),
            months=months,
            monitors=self.excursions.records,
            sums=np.zeros((len(months), len(arrays["summed"]))),
            peaks=np.full((len(months), len(arrays["peaked"])), -np.inf),
            bins=np.zeros((months[-1] + 1, len(arrays["edges"]))),
            **arrays,
        )
        self.take_up_values()
        self._changing = [block, self._packed, *(getattr(self.machine, name) for name in TOTALS)]

    def take_up_values(self) -> None:
        """Before the first step: have the states' ends and the switches' modes follow from their values."""
        values, places = self.values, self.map
        values[places.ends] = values[places.starts]
        self.machine.switches["mode"] = values[places.duties] = values[places.duties] > 0.5

    def note_jump(self) -> None:
        """Tell the solver that a value has been changed between two steps, as if a switch had moved."""
        for record, index, value in self._jump:
            record[index] = value

    @cached_property
    def _jump(self) -> list[tuple[memoryview, int, int]]:
        """A zero is the same word as a whole and as a real number."""
        fields = [(getattr(self.machine, record), name, value) for (record, name), value in JUMP.items()]
        return [(words_of(record), record.dtype.names.index(name), value) for record, name, value in fields]

    def _add_recorded(self, arrays: dict[str, Any]) -> None:
        """The plan's series, and then the items of the state arrays that are asked for."""
        reporting, slots = self.program.reporting, []
        self.units = {name: term.unit for name, term in reporting.recorded.items()}
        for name, (member, key) in reporting.recorded_arrays.items():
            start, stop, _ = self.map.extents[member, (key, "mean")]
            items = {f"{name}[{slot - start + 1}]": slot for slot in range(start, stop)}
            slots += [slot for item, slot in items.items() if item not in self.units]
            self.units |= dict.fromkeys(items, member.cls.declarations[key].unit)
        if slots:
            arrays["recorded"] = np.append(arrays["recorded"], slots).astype(SLOT)
            del self.addresses["recorded"]

    def clear_totals(self) -> None:
        """Forget what the reports and the audit have summed, as after a warm-up."""
        machine = self.machine
        machine.sums[:] = machine.bins[:] = machine.powers["total"] = machine.streams["total"] = 0
        machine.peaks[:], machine.alarms["seconds"], machine.observed["total"] = -np.inf, 0, 0
        self.excursions.clear()
        machine.error_control["elapsed"] = machine.error_control["steps"] = 0

    def save(self) -> list[bytes]:
        """All that a step changes, but for the history."""
        return [array.tobytes() for array in self._changing]

    def restore(self, saved: list[bytes]) -> None:
        for room, content in zip(self._rooms, saved, strict=True):
            room[:] = content

    @cached_property
    def _rooms(self) -> list[memoryview]:
        return [array.reshape(-1).view(np.uint8).data for array in self._changing]

    def _held_arrays(self) -> list[Array]:
        """As the components have prepared them, in the order of the map."""
        instances, held = self._instances, []
        for member, name in self._inventory.state_arrays:
            initial = np.asarray(getattr(instances[member], name).value, np.float64)
            held += [np.zeros(len(initial)) if level == "rate" else initial for level in LEVELS]
        return held + [getattr(instances[member], name) for member, name in self._inventory.arrays]

    def _take_numbers(self) -> None:
        values, instances = self.values, self._instances
        for member, holding in self._inventory.holdings.items():
            found = vars(instances[member])
            for name, slot in holding.numbers:
                if found.get(name) is not None:
                    values[slot] = found[name]
            for name, value, mean in holding.states:
                values[value] = values[mean] = found[name].value
            for name, duty, flips in holding.switches:
                values[duty], values[flips] = float(found[name].duty > 0.5), found[name].flips

    def _array(self, member: Member, route: Route) -> Array:
        start, stop, shape = self.map.extents[member, route]
        return self.block[start:stop] if len(shape) == 1 else self.block[start:stop].reshape(shape)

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
        instance.__dict__ = found = vars(self._instances[member]).copy()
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
