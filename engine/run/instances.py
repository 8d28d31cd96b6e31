"""Makes the Python objects of a deck's components, with one run's numbers, and has each prepare itself."""

import inspect
import math
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache
from typing import Any

import numpy as np

from sundeck.engine.contract.component import Component, DatedRows
from sundeck.engine.contract.model import Model
from sundeck.engine.contract.parameters import Array, Measured, Table
from sundeck.engine.contract.python_files import code_fault
from sundeck.engine.contract.variables import Contact, Level, Limits, Stream
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.faults import Faults, InputError, ParameterError
from sundeck.engine.plan.plan import Plan
from sundeck.engine.plan.ranges import range_fault
from sundeck.engine.plan.tables import table_fault


def frozen_files(plan: Plan, member: Member, instances: Mapping[Member, Any]) -> AbstractContextManager[None]:
    """For a call of a component's plain Python: its `File`s lead to the content that the snapshot has."""
    store, paths = plan.wiring.store, []
    for one in plan.file_users.get(member.component, ()):
        for name, path in plan.blueprints[one].files:
            paths.append(store.on_disk(path))
            if vars(instances[one]).get(name) == path:
                setattr(instances[one], name, paths[-1])
    return store.reading(paths) if paths else nullcontext()


class Instances:
    """`of` has the object of every component and part, as far as it could be made.

    `numbers` are the `values` as a list. The objects that are `ready` are taken as they are.
    """

    def __init__(
        self,
        plan: Plan,
        values: Array,
        numbers: list[float],
        entries: Mapping[str, Entry],
        faults: Faults,
        ready: Mapping[Member, Any] | None = None,
    ) -> None:
        self.plan = plan
        self.wiring = plan.wiring
        self.values = values
        self.numbers = numbers
        self.entries = entries
        self.of: dict[Member, Any] = dict(ready or {})
        self._blueprints = plan.blueprints
        self._sound = dict.fromkeys(self.of, True)
        self._faults = faults
        for component in plan.wiring.outline.components:
            self._ready(component)

    def dated_rows(self) -> list[DatedRows]:
        """Those of the components that could be prepared."""
        return [rows for one, sound in self._sound.items() if sound and (rows := self.of[one].dated_rows())]

    def _ready(self, component: Member) -> bool:
        if component not in self._sound:
            self._sound[component] = False
            with self._faults.gather():
                instance = self._make(component)
                if not (self._faults.found and self._out_of_range(component)):
                    with frozen_files(self.plan, component, self.of):
                        self._prepare(component, instance)
                    self._check_prepared(component)
                    self._sound[component] = True
        return self._sound[component]

    def _out_of_range(self, component: Member) -> bool:
        """Whether one of its numbers is, so that `prepare` could only trip over it."""
        constants = self.wiring.names.constants
        return any(
            range_fault(self.numbers[found.term.slot], declaration)
            for member in component.with_parts()
            for name, declaration in member.declared(Measured).items()
            if (found := constants.get(f"{member.name}.{name}"))
        )

    def _make(self, member: Member) -> Any:
        instance = self.of[member] = object.__new__(member.cls)
        if member not in self._blueprints:
            raise InputError  # its fault is known already
        blueprint, numbers = self._blueprints[member], self.numbers
        instance.__dict__ = found = blueprint.fixed.copy()
        for name, slot in blueprint.numbers:
            found[name] = numbers[slot]
        for name in blueprint.counts:
            found[name] = round(found[name]) if math.isfinite(found[name]) else found[name]
        for name, table in blueprint.tables:
            found[name] = table.array(self.values)
        for name, cp, density, connected, closed, fluid in blueprint.passages:
            limits = Limits(numbers[fluid.t_min], numbers[fluid.t_max], fluid.name)
            found[name] = Stream(
                0.0, 0.0, 0.0, numbers[cp], numbers[density], bool(numbers[connected]), bool(numbers[closed]), limits
            )
        for name, initial in blueprint.states:
            found[name] = Level(found[initial] if isinstance(initial, str) else initial, 0.0, 0.0, 0.0)
        for name in blueprint.state_arrays:
            found[name] = Level(0.0, 0.0, 0.0, 0.0)
        for name, duty, flips in blueprint.switches:
            found[name] = Contact(duty=duty, flips=flips, is_held=self.plan.holds_switches)
        for name, parts in member.parts.items():
            found[name] = [self._make(part) for part in parts]
        for name, link in blueprint.links:
            other = self.wiring.names.linked(member, name, link)
            if not self._ready(other.component):
                raise InputError  # its fault is known already
            found[name] = self.of[other]
        if blueprint.tables:
            _check_tables(member, found, [name for name, _ in blueprint.tables])
        return instance

    def _prepare(self, component: Member, instance: Component) -> None:
        try:
            with component.entry.blamed():
                instance.prepare()
        except ParameterError as error:
            owner, _, name = f"{component.name}.{error.parameter}".rpartition(".")
            member = self.wiring.outline.members.get(owner, component)
            entry = member.setting(name) if name in member.cls.declarations else member.entry
            raise self.entries.get(f"{owner}.{name}", entry).fault(error.message) from None
        except InputError:
            raise
        except Exception as error:
            file = inspect.getfile(type(instance).prepare)
            raise InputError(code_fault(error, file, f"{component.name}.prepare")) from error

    def _check_prepared(self, member: Member) -> None:
        blueprint, found = self._blueprints[member], vars(self.of[member])
        for name, ndim in blueprint.internal_arrays:
            array = np.asarray(found.get(name, 0))
            if array.ndim != ndim:
                raise member.entry.fault(f'its prepare method must set "{name}" to an array of {ndim} dimensions')
            found[name] = np.array(array, np.float64, order="C")
        for name in blueprint.state_arrays:
            if np.asarray(getattr(found[name], "value", 0)).ndim != 1:
                raise member.entry.fault(f'its prepare method must set "{name}.value" to a row of numbers')
        for name, _ in blueprint.states:
            if not isinstance(found[name], Level):
                raise member.entry.fault(f'its prepare method must set "{name}.value", not "{name}"')
        for parts in member.parts.values():
            for part in parts:
                self._check_prepared(part)


def _check_tables(member: Member, found: dict[str, Any], names: list[str]) -> None:
    declarations = member.cls.declarations
    tables = tuple([(declarations[name], found[name].shape, found[name].tobytes()) for name in names])
    if faults := _table_faults(member.model, tables):
        raise InputError(*(member.setting(name).place(fault) for name, fault in faults))


@lru_cache(maxsize=64)
def _table_faults(model: Model, tables: tuple[tuple[Table, tuple[int, ...], bytes], ...]) -> list[tuple[str, str]]:
    """`model` is in the key because it changes with the declarations."""
    arrays = {declaration.name: np.frombuffer(content).reshape(shape) for declaration, shape, content in tables}
    faults = []
    for declaration, _, _ in tables:
        name = declaration.name
        ends = (min(every), max(every)) if (every := arrays[name].ravel().tolist()) else ()
        fault = table_fault(name, declaration, arrays)
        fault = fault or next((f"a value {text}" for end in ends if (text := range_fault(end, declaration))), "")
        faults += [(name, fault)] if fault else []
    return faults
