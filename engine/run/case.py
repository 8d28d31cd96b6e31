"""A deck with its weather and its numbers: checked, and ready to run."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from sundeck.engine.contract.component import Component
from sundeck.engine.contract.parameters import Array, Link
from sundeck.engine.deck.deck import Deck
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.settings import Settings, SettingsReader
from sundeck.engine.faults import Fault, Faults, InputError
from sundeck.engine.language.units import Quantity, unit
from sundeck.engine.plan.names import SITE, Names
from sundeck.engine.plan.plan import Plan
from sundeck.engine.plan.program import Program
from sundeck.engine.run.changes import Change, changed, read_changes
from sundeck.engine.run.constants import constants_of
from sundeck.engine.run.instances import Instances
from sundeck.engine.run.keeping import per_plan
from sundeck.reading import FileError
from sundeck.weather import Weather, read_weather

WeatherChoice = Weather | str | Path | None
NOWHERE = Origin("")  # of a step that is given as an argument


@dataclass(eq=False)
class Case:
    """`constants` has every variable and parameter that is known before the run, in SI."""

    base: Deck
    changes: list[Change]
    plan: Plan
    weather: Weather | None
    settings: Settings
    values: Array
    constants: dict[str, Quantity]
    instances: dict[Member, Any]

    @property
    def program(self) -> Program:
        assert self.plan.program
        return self.plan.program

    @cached_property
    def deck(self) -> Deck:
        """The deck with this case's changes written in."""
        return changed(self.base, self.changes) if self.changes else self.base

    def table(self, name: str) -> Entry:
        """One of the deck's tables, such as "economics", with this case's changes."""
        deck = self.deck if any(change.route[0] == name for change in self.changes) else self.base
        return deck.root.get(name, {})

    @property
    def components(self) -> dict[str, Component]:
        """The components by name, with their parameters in SI, and their inputs too where these are constant."""
        return {one.name: self.instances[one] for one in self.plan.wiring.outline.components}

    def signature(self, member: Member) -> tuple[Any, ...]:
        """Equal for two components whose classes and settings are."""
        found = vars(self.instances[member])
        settings: list[Any] = []
        for name, declaration in member.cls.declarations.items():
            value = found.get(name)
            if isinstance(declaration, Link):
                settings.append(self.signature(self.plan.wiring.names.linked(member, name, declaration)))
            elif name in member.parts:
                settings.append(tuple(map(self.signature, member.parts[name])))
            elif isinstance(value, Path):
                settings.append((value, value.stat().st_mtime_ns if value.exists() else 0))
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

    def check(self) -> list[str]:
        """Look for the faults that show only in series and in compiling. Gives the warnings about the input."""
        from sundeck.engine.native.kernels import component_kernel
        from sundeck.engine.run.sources import Sources

        faults, sources = Faults(), Sources(self)
        with faults.gather():
            sources.fill(np.empty((len(self.program.series), 4)), self.settings.start, self.settings.step)
        for component, stages in self.plan.wiring.stages.items():
            with faults.gather():
                if stages and not component.cls.__module__.startswith("sundeck."):
                    component_kernel(component.cls)
        faults.raise_any()
        return sources.warnings


_settings_reader = per_plan(lambda plan: SettingsReader(plan.simulation))


def prepare(
    deck: Deck, weather: WeatherChoice = None, step: str | float | None = None, set: Mapping[str, Any] | None = None
) -> Case:
    """Raises an `InputError` with every fault of the deck, the weather and the changes."""
    faults = Faults()
    case = draft(deck, weather, step, set, faults)
    faults.raise_any()
    return case


def draft(
    deck: Deck, weather: WeatherChoice, step: str | float | None, set: Mapping[str, Any] | None, faults: Faults
) -> Case:
    """As much of a case as can be made. If that adds to `faults`, it serves only for finding more of them."""
    changes = _all_changes(deck, step, set, faults)
    options = {change.route[2]: change.entry.plain() for change in changes if change.is_weather_option}
    if not all(change.keeps_plan for change in changes):
        deck, changes = changed(deck, changes), []
    plan = deck.plan
    names = plan.wiring.names
    faults.add(*plan.faults.found)

    loaded = _weather(deck, weather, options, faults)
    given = dict([change.constant for change in changes if change.constant])
    if loaded:
        site = (loaded.site.latitude, loaded.site.longitude, loaded.site.elevation)
        for (name, declared), value in zip(SITE.items(), site, strict=True):
            given[names.site[name]] = unit(declared).to_si(value)
    values = names.sheet.constants(given)
    numbers, entries = values.tolist(), {change.name: change.entry for change in changes}
    constants = constants_of(plan).of(numbers, entries, faults)
    instances = Instances(plan, values, numbers, entries, faults).of
    timing = {change.route[1]: change.entry for change in changes if change.is_timing}
    settings = _settings_reader(plan).read(timing, loaded, constants, faults)
    _check_elements(names, instances, faults)
    return Case(deck, changes, plan, loaded, settings, values, constants, instances)


def _all_changes(deck: Deck, step: str | float | None, set: Mapping[str, Any] | None, faults: Faults) -> list[Change]:
    values, changes = {**(set or {}), **({} if step is None else deck.step_change(step))}, []
    with faults.gather():
        changes = read_changes(deck, values) if values else []
    if step is not None:
        changes.append(Change("simulation.step", Entry.of(step, NOWHERE, ("step",)), ("simulation", "step"), None))
    return changes


def _weather(deck: Deck, given: WeatherChoice, options: dict[str, Any], faults: Faults) -> Weather | None:
    plan, weather = deck.plan, None
    with faults.gather():
        weather = deck.weather() if given is None else given_weather(given, plan.simulation.get("weather"), options)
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


def given_weather(weather: Weather | str | Path, own: Entry, options: dict[str, Any]) -> Weather:
    """Of the deck's `own` options, only that for average days is about the study and not about its file."""
    if isinstance(own.value, dict) and "average_day" in own.value:
        options = {"average_day": own.value["average_day"].value} | options
    try:
        return weather if isinstance(weather, Weather) else read_weather(weather, **options)
    except FileError as error:
        raise InputError(Fault(error.message, error.file, error.line, "" if error.file else "weather")) from None
