"""A plan with the weather and the numbers of one run: checked, and ready to simulate."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from sundeck.engine.contract.component import Component
from sundeck.engine.contract.parameters import Array, File, Link
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.settings import Settings, read_settings
from sundeck.engine.deck.snapshot import Snapshot
from sundeck.engine.deck.tables import DeckTables
from sundeck.engine.deck.weather import WeatherChoice, given_weather
from sundeck.engine.faults import Faults
from sundeck.engine.file_store import FileStore
from sundeck.engine.plan.names import SITE, Names
from sundeck.engine.plan.plan import Plan
from sundeck.engine.plan.program import Program
from sundeck.engine.results.end_state import EndState
from sundeck.engine.run.changes import Change, changed, read_changes
from sundeck.engine.run.constants import read_constants
from sundeck.engine.run.instances import Instances
from sundeck.reading.notes import Notes, TableReading, merged
from sundeck.reading.units import Quantity, unit
from sundeck.weather import Weather

NOWHERE = Origin("")  # of a step that is given as an argument


class Planned(Protocol):
    @property
    def plan(self) -> Plan: ...


@dataclass(eq=False)
class Case:
    """`changes` fit into the plan. `constants` has every variable and parameter that is known before the run, in SI."""

    plan: Plan
    changes: list[Change]
    weather: Weather | None
    settings: Settings
    values: Array
    constants: dict[str, Quantity]
    instances: dict[Member, Any]
    notes: Notes
    start_state: EndState | None = None

    def starting_from(self, state: EndState | None) -> "Case":
        """The same case with this state in place of its initial values and its warm-up."""
        return replace(self, settings=replace(self.settings, warmup_count=0), start_state=state) if state else self

    @property
    def warnings(self) -> list[str]:
        """About its input, as far as they are known before any series is computed."""
        return [*(self.weather.warnings if self.weather else ()), *self.notes.warnings]

    @property
    def tables(self) -> list[TableReading]:
        """How the columns of its files were understood."""
        return merged([*([self.weather.table] if self.weather and self.weather.table else []), *self.notes.tables])

    @property
    def program(self) -> Program:
        assert self.plan.program
        return self.plan.program

    @property
    def base(self) -> DeckTables:
        """The tables that were planned, without this case's changes."""
        return self.plan.snapshot.deck

    @cached_property
    def snapshot(self) -> Snapshot:
        """All that this case depends on, with its changes written into the tables."""
        deck = changed(self.plan, self.changes) if self.changes else self.base
        return self.plan.snapshot.of_case(deck, self.weather)

    def table(self, name: str) -> Entry:
        """One of the deck's tables, such as "economics", with this case's changes."""
        deck = self.snapshot.deck if any(change.route[0] == name for change in self.changes) else self.base
        return deck.root.get(name, {})

    @property
    def components(self) -> dict[str, Component]:
        """The components by name, with their parameters in SI, and their inputs too where these are constant."""
        return {one.name: self.instances[one] for one in self.plan.wiring.outline.components}

    def signature(self, member: Member) -> tuple[Any, ...]:
        """Equal for two components whose classes, settings and files are."""
        found, wiring = vars(self.instances[member]), self.plan.wiring
        settings: list[Any] = []
        for name, declaration in member.cls.declarations.items():
            value = found.get(name)
            if isinstance(declaration, Link):
                settings.append(self.signature(wiring.names.linked(member, name, declaration)))
            elif name in member.parts:
                settings.append(tuple(map(self.signature, member.parts[name])))
            elif isinstance(declaration, File):
                settings.append((path := wiring.words[member, name], wiring.store[path].digest))
            else:
                settings.append((value.shape, value.tobytes()) if isinstance(value, np.ndarray) else repr(value))
        return member.cls, *settings

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two cases of one deck that simulate the same thing, as do those that differ only in prices."""
        read = sorted(slot for slot in self.program.schedule.read if self.plan.wiring.sheet.fixed[slot])
        formulas = [term.slot for term in self.plan.reporting.constants.values()]
        signatures = [self.signature(member) for member in self.plan.wiring.outline.components]
        described = repr((signatures, self.settings, self.weather and self.weather.digest, self.plan.reporting.reports))
        arrays = self.values[read + formulas].tobytes() + self.program.binding.signature.encode()
        return hashlib.sha256(described.encode() + arrays).hexdigest()


def prepare(
    deck: Plan | Planned,
    weather: WeatherChoice = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
) -> Case:
    """Raises an `InputError` with every fault of the deck, the weather and the changes."""
    faults = Faults()
    case = draft(deck if isinstance(deck, Plan) else deck.plan, weather, step, set, faults)
    faults.raise_any()
    return case


def draft(
    plan: Plan, weather: WeatherChoice, step: str | float | None, set: Mapping[str, Any] | None, faults: Faults
) -> Case:
    """As much of a case as can be made. If that adds to `faults`, it serves only for finding more of them."""
    changes = _all_changes(plan, step, set, faults)
    options = {change.route[2]: change.entry.plain() for change in changes if change.is_weather_option}
    if not all(change.keeps_plan for change in changes):
        plan, changes = Plan(Snapshot(changed(plan, changes), plan.snapshot.store.copy()), plan.interface), []
    names = plan.wiring.names
    faults.add(*plan.faults.found)

    loaded = _weather(plan, weather, options, faults)
    given = dict([change.constant for change in changes if change.constant])
    if loaded:
        site = (loaded.site.latitude, loaded.site.longitude, loaded.site.elevation)
        for (name, declared), value in zip(SITE.items(), site, strict=True):
            given[names.site[name]] = unit(declared).to_si(value)
    values = names.sheet.constants(given)
    numbers, entries = values.tolist(), {change.name: change.entry for change in changes}
    constants = read_constants(plan, numbers, entries, faults)
    notes = Notes(list(plan.notes.tables), list(plan.notes.remarks))
    with notes.taking():
        instances = Instances(plan, values, numbers, entries, faults)
    timing = {change.route[1]: change.entry for change in changes if change.is_timing}
    table = plan.simulation.holding(plan.simulation.value | timing)
    settings = read_settings(table, loaded, constants, faults, instances.dated_rows())
    _check_elements(names, instances.of, faults)
    return Case(plan, changes, loaded, settings, values, constants, instances.of, notes)


def _all_changes(plan: Plan, step: str | float | None, set: Mapping[str, Any] | None, faults: Faults) -> list[Change]:
    values, changes = {**(set or {}), **({} if step is None else plan.snapshot.deck.step_change(step))}, []
    with faults.gather():
        changes = read_changes(plan, values) if values else []
    if step is not None:
        changes.append(Change("simulation.step", Entry.of(step, NOWHERE, ("step",)), ("simulation", "step"), None))
    return changes


def _weather(plan: Plan, given: WeatherChoice, options: dict[str, Any], faults: Faults) -> Weather | None:
    weather = given if isinstance(given, Weather) else None
    with faults.gather():
        if given is None:
            weather = plan.snapshot.weather()
        elif weather is None:
            weather = given_weather(given, plan.simulation.get("weather"), options, FileStore())
        if weather is None and (users := plan.wiring.names.site_users):
            raise users[0].fault("the site comes from the weather; name one under [simulation]")
    return weather


def _check_elements(names: Names, instances: Mapping[Member, Any], faults: Faults) -> None:
    """Only a component's `prepare` tells how many items its state arrays have."""
    for entry, array, index in names.elements.values():
        owned = names.owned[array]
        nodes = getattr(getattr(instances.get(owned.member), owned.route[0], None), "value", 0)
        if np.ndim(nodes) and not 0 <= index < np.size(nodes):
            faults.add(entry.place(f'"{owned.name}[{index + 1}]" does not exist; count from 1 to {np.size(nodes)}'))
