"""Values that replace a deck's for one run: `--set` and `--vary`."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.member import Member, settable
from sundeck.engine.deck.tables import DeckTables
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.language.checker import evaluate
from sundeck.engine.plan.plan import Plan
from sundeck.reading import suggest
from sundeck.reading.units import literal

TABLES = ("simulation", "economics", "methods")
TIMING = ("step", "start", "stop", "years", "calendar_year", "warmup", "accuracy", "max_step", "tolerance")
NUMBERS = Origin("set", folder=Path())  # a number names no file, so the working directory need not be looked up


@dataclass(frozen=True)
class Change:
    """`route` leads to the value in the deck's tables. `constant` is its slot and SI value, if the plan can stay."""

    name: str
    entry: Entry
    route: tuple[str, ...]
    constant: tuple[int, float] | None

    @property
    def is_timing(self) -> bool:
        return len(self.route) == 2 and self.route[0] == "simulation" and self.route[1] in TIMING

    @property
    def is_weather_option(self) -> bool:
        return len(self.route) > 2 and self.route[:2] == ("simulation", "weather")

    @property
    def keeps_plan(self) -> bool:
        """Plain numbers, prices and the settings of time fit into the deck's plan; anything else needs a new one."""
        return self.constant is not None or self.route[0] in ("economics", "methods") or self.is_timing


class _Target(NamedTuple):
    """Where in a deck a name leads, and the unit that the deck used there."""

    route: tuple[str, ...]
    unit: str


def read_changes(plan: Plan, values: Mapping[str, Any], folder: Path | None = None) -> list[Change]:
    """The names of files among the values start from `folder`, or else from the working folder."""
    faults, deck, changes = Faults(), plan.snapshot.deck, []
    for given, value in values.items():
        name, value = deck.spelling(given), typed(value)
        entry = Entry.of(value, NUMBERS if type(value) in (int, float) else Origin("set", folder=folder), (name,))
        with faults.gather(), entry.blamed():
            route, written = _target(plan, name)
            if written and type(entry.value) in (int, float):
                entry = entry.holding(f"{entry.value} {written}")
            changes.append(Change(name, entry, route, None if deck.reshaped_by(name) else _constant(plan, name, entry)))
    faults.raise_any()
    return changes


def changed(plan: Plan, changes: list[Change]) -> DeckTables:
    """A copy of the plan's tables with the changes written into it."""
    deck = plan.snapshot.deck.copy()
    for change in changes:
        tables = change.entry
        for key in reversed(change.route):
            tables = deck.root.holding({key: tables})
        member = plan.wiring.outline.members.get(change.route[1])
        if change.route[0] == "components" and member and member.name not in deck.root.get("components", {}).table():
            deck.add(member.name, member.name)  # an implicit component
        deck.update(tables)
    return deck


def typed(value: Any) -> Any:
    """What a text from the command line stands for."""
    if isinstance(value, str):
        with suppress(ValueError):
            if value.strip() in ("true", "false") or value.lstrip().startswith(("[", "{")):
                return tomllib.loads(f"value = {value}")["value"]
        if (found := literal(value)) and not found[1].text:
            return int(found[0]) if found[0].is_integer() and abs(found[0]) < 1e15 else found[0]
    return value


def _route(member: Member) -> tuple[str, ...]:
    if member.owner is None:
        return ("components", *member.name.split("."))
    group = next(group for group, parts in member.owner.parts.items() if member in parts)
    return (*_route(member.owner), group, member.name.rpartition(".")[2])


def _find(plan: Plan, name: str) -> tuple[tuple[str, ...], Any]:
    """Where in the deck a name leads, and what stands there now."""
    deck, outline = plan.snapshot.deck, plan.wiring.outline
    if name in outline.variables:
        return ("components" if "." in name else "variables", *name.split(".")), outline.variables[name].value
    owner, _, key = name.rpartition(".")
    member = outline.members.get(owner)
    if member and key in settable(member.cls):
        return (*_route(member), key), member.setting(key).value
    if member is None and name.partition(".")[0] in TABLES and owner:
        entry = deck.root
        for part in name.split("."):
            entry = entry.get(part) if isinstance(entry.value, dict) else entry.holding(None)
        return tuple(name.split(".")), entry.value
    if deck.reshaped_by(name) or plan.wiring.names.at_fault(name):
        plan.faults.raise_any()  # these may be why the name is missing
    members = [member] if member else outline.members.values()
    known = [f"{one.name}.{key}" for one in members for key in settable(one.cls)] if owner else list(outline.variables)
    raise InputError(*plan.faults.found, f"no such {'parameter' if owner else 'variable'}{suggest(name, known)}")


def _target(plan: Plan, name: str) -> _Target:
    route, old = _find(plan, name)
    constant = plan.wiring.names.constants.get(name)
    if isinstance(old, str) and (found := literal(old)):
        return _Target(route, found[1].text)
    if isinstance(old, str) and constant:
        return _Target(route, constant.term.unit or constant.term.dimension.si_unit())
    return _Target(route, "")


def _constant(plan: Plan, name: str, entry: Entry) -> tuple[int, float] | None:
    constant = plan.wiring.names.constants.get(name)
    plain = type(entry.value) in (int, float) or (isinstance(entry.value, str) and literal(entry.value))
    if not (constant and plain and plan.program) or constant.term.slot in plan.wiring.names.shaping:
        return None
    declaration = constant.declaration
    try:
        declared = declaration.unit if declaration else None
        found = evaluate(entry.value, declared, {})
    except InputError:
        return None  # planning again says what is wrong, with all else
    if declared is None and (found.dimension, not found.unit) != (constant.term.dimension, constant.term.bare):
        return None
    return constant.term.slot, found.value
