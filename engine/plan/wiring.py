"""Connects a deck's components: what each parameter, input and passage is fed by. Notes every fault that it finds."""

import math
from collections.abc import Container, Iterator
from functools import partial, reduce
from typing import Any

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.layout import LEVELS, SWITCH
from sundeck.engine.contract.parameters import (
    Choice,
    Declaration,
    File,
    Flag,
    Link,
    Measured,
    Parts,
    Table,
    Text,
)
from sundeck.engine.contract.stages import Stage
from sundeck.engine.contract.variables import (
    Input,
    Internal,
    InternalArray,
    Output,
    Passage,
    State,
    StateArray,
    Switch,
)
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.outline import Outline
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.language.operations import ADD, MINIMUM, MULTIPLY, SHARE, SUBTRACT
from sundeck.engine.language.sheet import Term
from sundeck.engine.plan.circuits import Circuits, Junction, Network, Stop
from sundeck.engine.plan.flows import Flows
from sundeck.engine.plan.fluids import Fluid, read_fluid
from sundeck.engine.plan.names import Names
from sundeck.engine.plan.tables import MemberTables, TableSource
from sundeck.reading.units import unit

IDLE_TEMPERATURE = 20.0  # at the inlet of a passage that is in no circuit


class Wiring:
    def __init__(self, outline: Outline, to_hold: Container[str] = ()) -> None:
        self.faults = Faults()
        self.outline = outline.copy(self.faults)
        self.store = outline.store
        self.names = Names(self.outline, self._adopt, to_hold)
        self.sheet = self.names.sheet
        self.stages: dict[Member, tuple[Stage, ...]] = {}
        self.written: set[tuple[Member, Route]] = set()
        self.words: dict[tuple[Member, str], Any] = {}  # settings that are not numbers
        self.tables: dict[tuple[Member, str], TableSource] = {}
        self.fluids: dict[Stop, Fluid] = {}
        self.differences: dict[int, Stop] = {}
        self._tables_of: dict[Member, MemberTables] = {}
        self._supplies_of: dict[Stop, list[Stop]] = {}  # where the fluid of a passage's circuit enters the system
        self._completed: set[Member] = set()

        for component in self.outline.components:
            self._adopt(component)
        self.circuits = Circuits(self.names, self.faults)
        for network in self.circuits.networks:
            with self.faults.gather():
                self._plumb(network)
        for name in sorted(self.outline.variables):
            with self.faults.gather():
                self.names.variable(name)
        self.complete()

    def complete(self) -> None:
        """Wire whatever is not wired yet. Naming an implicit component, as a report may, brings in more."""
        while pending := [one for one in self.outline.components if one not in self._completed]:
            for component in pending:
                self._completed.add(component)
                self._adopt(component)
                for member in component.with_parts():
                    for name, declaration in member.cls.declarations.items():
                        with self.faults.gather():
                            self._complete(member, name, declaration)

    def expand(self, member: Member, route: Route) -> Iterator[tuple[Member, Route]]:
        """Follow a route through parts and links to the members that hold its variable."""
        declaration = member.cls.declarations[route[0]]
        if isinstance(declaration, Parts):
            for part in member.parts[route[0]]:
                yield from self.expand(part, route[1:])
        elif isinstance(declaration, Link):
            yield from self.expand(self.names.linked(member, route[0], declaration), route[1:])
        else:
            yield member, route

    def _adopt(self, component: Member) -> None:
        if component in self.stages:
            return
        self.stages[component] = ()
        with self.faults.gather():
            self.stages[component] = component.model.stages
        for stage in self.stages[component]:
            self.written.update(found for route in stage.writes for found in self.expand(component, route))
        for member in component.with_parts():
            for name, declaration in member.cls.declarations.items():
                self._make_slots(member, name, declaration)

    def _make_slots(self, member: Member, name: str, declaration: Declaration[Any]) -> None:
        names = self.names
        match declaration:
            case Output() | Internal() | InternalArray():
                names.own(member, (name,), isinstance(declaration, InternalArray))
            case Switch():
                for part in SWITCH.fields:
                    names.own(member, (name, part))
            case StateArray():
                for level in LEVELS:
                    names.own(member, (name, level), is_array=True)
            case State():
                value, end, _ = (names.own(member, (name, level)) for level in ("value", "end", "rate"))
                if {(member, (name, "mean")), (member, (name, "rate"))} & self.written:
                    names.own(member, (name, "mean"))
                else:
                    half = partial(
                        self.sheet.apply, MULTIPLY, self.sheet.apply(ADD, value, end), self.sheet.number(0.5)
                    )
                    names.recipes[member, (name, "mean")] = half
            case Passage():
                self._make_passage(Stop(member, name))
            case Measured() if not isinstance(declaration, Table):
                names.recipes[member, (name,)] = partial(self._number, member, name, declaration)

    def _make_passage(self, stop: Stop) -> None:
        """Leave recipes for a passage outside any circuit. A circuit puts its own in their place."""
        member, name = stop
        recipes = self.names.recipes
        recipes[member, (name, "t_out")] = partial(self.names.slot, member, (name, "t_in"))
        recipes[member, (name, "connected")] = lambda: self.sheet.number(name in member.settings)
        recipes[member, (name, "closed")] = lambda: self.sheet.zero
        for part in ("cp", "density"):
            recipes[member, (name, part)] = partial(self._property, stop, part)
        for part in ("flow", "t_in"):
            recipes[member, (name, part)] = partial(self._feed, stop, part)
        for part in ("flow", "t_out"):
            if (member, (name, part)) in self.written:
                self.names.own(member, (name, part))

    def _property(self, stop: Stop, part: str) -> int:
        if stop not in self.fluids:
            member, name = stop
            feed = member.settings.get(name, member.entry.holding({}))
            self.fluids[stop] = read_fluid(
                feed.get("fluid", "air" if stop.declaration.fluid == "air" else "water"), self.names
            )
        return getattr(self.fluids[stop], part)

    def _feed(self, stop: Stop, part: str) -> int:
        member, name = stop
        if name not in member.settings or (part == "t_in" and stop.declaration.end == "supply"):
            return self.sheet.number(0 if part == "flow" else IDLE_TEMPERATURE)
        entry, declared = member.settings[name].required(part), "kg/s" if part == "flow" else "degC"
        return self.names.term(entry, declared, self.names.slot(member, (name, "density"))).slot

    def _plumb(self, network: Network) -> None:
        recipes = self.names.recipes
        supplies = [one for one in network.stops if one.declaration.end == "supply"]
        self._supplies_of |= dict.fromkeys(network.stops, supplies)
        for stop in network.stops:
            self._adopt(stop.member.component)
            self.fluids[stop] = network.fluid
            recipes[stop.member, (stop.passage, "connected")] = lambda: self.sheet.one
            recipes[stop.member, (stop.passage, "closed")] = partial(self.sheet.number, network.closed)
        driven = {stop: self.stream(stop, "flow") for stop in network.stops if self.drives(stop)}
        flows = Flows(network, driven, self.names)
        self.differences |= flows.differences
        for stop in network.stops:
            recipes[stop.member, (stop.passage, "flow")] = partial(flows.slot, stop)
        for junction in network.junctions:
            for stop in junction.outgoing:
                recipes[stop.member, (stop.passage, "t_in")] = partial(self._mix, junction)

    def is_plumbed(self, stop: Stop) -> bool:
        """Whether a passage is in a circuit that could be read."""
        return stop in self._supplies_of

    def drives(self, stop: Stop) -> bool:
        return (stop.member, (stop.passage, "flow")) in self.written

    def stream(self, stop: Stop, part: str) -> int:
        return self.names.slot(stop.member, (stop.passage, part))

    def _mix(self, junction: Junction) -> int:
        """The mean by flow of the incoming temperatures; with no flow, the first of them."""
        apply, first = self.sheet.apply, self.stream(junction.incoming[0], "t_out")
        if len(junction.incoming) == 1:
            return first
        flows = [self.stream(stop, "flow") for stop in junction.incoming]
        excesses = [apply(SUBTRACT, self.stream(stop, "t_out"), first) for stop in junction.incoming[1:]]
        weighted = reduce(partial(apply, ADD), map(partial(apply, MULTIPLY), flows[1:], excesses))
        return apply(ADD, first, apply(SHARE, weighted, reduce(partial(apply, ADD), flows)))

    def _given(self, member: Member, name: str) -> Entry:
        entry, declaration = member.setting(name), member.cls.declarations[name]
        if entry.value is None:
            about = declaration.help + (f" ({declaration.unit})" if declaration.unit else "")
            if isinstance(declaration, Input):
                raise member.entry.fault(f'input "{name}" is not wired: {about}; give it an output or a value')
            raise member.entry.fault(f'needs "{name}": {about}')
        return entry

    def _number(self, member: Member, name: str, declaration: Measured[Any]) -> int:
        if not isinstance(declaration, Input) or (full := f"{member.name}.{name}") not in self.names.to_hold:
            return self._own_number(member, name, declaration)
        is_required = member.setting(name).value is None
        slot = self.sheet.new(math.nan, fixed=True) if is_required else self._own_number(member, name, declaration)
        constant = self.names.constants.get(full)
        own = constant.term if constant else Term(slot, unit(declaration.unit).dimension, unit=declaration.unit)
        return self.names.hold(full, own, declaration, is_required).slot

    def _own_number(self, member: Member, name: str, declaration: Measured[Any]) -> int:
        entry = self._given(member, name)
        if isinstance(declaration, Input) and declaration.from_supply and name not in member.settings:
            supplies = self._supplies_of.get(Stop(member, declaration.from_supply))
            if supplies and not any(str(entry.value).startswith(f"{one.member.name}.") for one in supplies):
                return reduce(partial(self.sheet.apply, MINIMUM), (self.stream(one, "t_out") for one in supplies))
        if name not in member.settings and isinstance(entry.value, float) and not math.isfinite(entry.value):
            return self.sheet.new(entry.value, fixed=True)
        passages = list(member.declared(Passage))
        density = self.names.slot(member, (passages[0], "density")) if len(passages) == 1 else None
        read = self.names.term if isinstance(declaration, Input) else self.names.constant
        return self.names.keep(f"{member.name}.{name}", entry, read(entry, declaration.unit, density), declaration).slot

    def _complete(self, member: Member, name: str, declaration: Declaration[Any]) -> None:
        match declaration:
            case Choice():
                self.words[member, name] = member.setting(name).choice(declaration.options)
            case Flag():
                self.words[member, name] = member.setting(name).flag()
            case Text():
                self.words[member, name] = self._given(member, name).text()
            case File():
                self.words[member, name] = self._given(member, name).path()
            case Table():
                tables = self._tables_of.get(member) or self._tables_of.setdefault(
                    member, MemberTables(member, self.names)
                )
                self.tables[member, name] = tables.read(name, partial(self._given, member))
            case Link():
                self.names.linked(member, name, declaration)
            case Passage():
                self._check_passage(Stop(member, name))
            case Measured():
                self.names.slot(member, (name,))

    def _check_passage(self, stop: Stop) -> None:
        member, name = stop
        if name in member.settings:
            member.settings[name].table(("t_in", "fluid") if self.drives(stop) else ("flow", "t_in", "fluid"))
        elif stop not in self.circuits.mentioned and self.circuits.sound and not stop.declaration.optional:
            raise member.entry.fault(f'"{stop.name}" is in no circuit; put it on a path under [circuits]')
        try:
            for part in ("flow", "t_in", "t_out", "cp", "density", "connected", "closed"):
                self.stream(stop, part)
        except InputError as error:
            if stop in self.circuits.mentioned and "depends on itself" in str(error):
                message = "nothing in the circuit sets its temperature; add a tank, a pipe or a heat exchanger"
                raise self.circuits.mentioned[stop].fault(message) from None
            raise
