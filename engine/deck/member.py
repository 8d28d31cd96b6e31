"""A component, or a part of one, as a deck describes it."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import UnionType
from typing import Any, TypeVar

from sundeck.engine.contract.component import Part
from sundeck.engine.contract.model import Model
from sundeck.engine.contract.parameters import Declaration, Parts, UnitName
from sundeck.engine.contract.variables import Internal, InternalArray, Output, Passage, State, StateArray, ValidRange
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.files import merge
from sundeck.engine.faults import Faults
from sundeck.reading.units import unit

D = TypeVar("D")
NOT_SETTABLE = (Output, Internal, InternalArray, State, StateArray, ValidRange)


@dataclass(eq=False)
class Member:
    name: str  # "tank", "tank.source", "east.pump"
    cls: type[Any]  # a Component, or for a part a Part
    model: Model  # of its component
    entry: Entry
    settings: dict[str, Entry]
    parts: dict[str, list["Member"]] = field(default_factory=dict)
    owner: "Member | None" = None
    units: dict[str, str] = field(default_factory=dict)  # what the deck chose for each UnitName, here or in the owner
    lacks_parts: bool = False  # because of a fault, so that a name that it does not have is no news
    _declared: dict[Any, Any] = field(default_factory=dict, repr=False)

    @property
    def component(self) -> "Member":
        return self.owner.component if self.owner else self

    def declared(self, kind: type[D] | UnionType) -> dict[str, D]:
        """It is the same dict each time, so it is not to be changed."""
        key = self.cls, kind
        if key not in self._declared:
            self._declared[key] = {name: one for name, one in self.cls.declarations.items() if isinstance(one, kind)}
        return self._declared[key]

    def with_parts(self) -> Iterator["Member"]:
        yield self
        for parts in self.parts.values():
            for part in parts:
                yield from part.with_parts()

    def passage_name(self, passage: str) -> str:
        """How a path names one of its passages."""
        return self.name if len(self.declared(Passage)) == 1 else f"{self.name}.{passage}"

    def setting(self, name: str) -> Entry:
        """What the deck gives for a declaration, or else its default, at the component's place."""
        default = self.cls.declarations[name].default
        return self.settings.get(name) or Entry.of(default, self.entry.origin, (*self.entry.key, name))


def settable(cls: type[Part]) -> dict[str, Declaration[Any]]:
    """The declarations that a deck may give a value."""
    return {name: found for name, found in cls.declarations.items() if not isinstance(found, NOT_SETTABLE)}


def check_name(name: str, entry: Entry) -> None:
    if not re.fullmatch(r"[^\W\d]\w*", name) or name in ("and", "or", "not", "if"):
        raise entry.fault(
            "a name must start with a letter, hold only letters, digits and _, and not be and, or, not, if"
        )


def _with_units(cls: type[Part], chosen: dict[str, str]) -> type[Part]:
    """A subclass whose declarations have the units that a deck chose. It shares the class's compiled code."""
    texts: dict[str, str] = {}
    for key, text in chosen.items():
        found = unit(text)
        difference = text if not found.dimension.level else "K" if found.scale == 1 else "delta_degF"
        texts |= {key: text, f"{key}_difference": difference}
    members: dict[str, Any] = {"__module__": cls.__module__, "__doc__": cls.__doc__}
    for name, declaration in cls.declarations.items():
        if "{" in declaration.unit:
            members[name] = copy.copy(declaration)
            members[name].unit = declaration.unit.format(**texts)
    return type(cls.__name__, (cls,), members)


def make_member(name: str, model: Model, entry: Entry, faults: Faults) -> Member:
    return _member(name, model.cls, model, entry, faults, None)


def _member(name: str, cls: type[Part], model: Model, entry: Entry, faults: Faults, owner: Member | None) -> Member:
    settings = entry.table([*settable(cls), *([] if owner else ["type"])], faults)
    member = Member(name, cls, model, entry, settings, owner=owner)
    member.units = dict(owner.units) if owner else {}
    for key in member.declared(UnitName):
        with member.setting(key).blamed():
            member.units[key] = unit(member.setting(key).text()).text
    if member.units:
        member.cls = _with_units(cls, member.units)
    taken = set(cls.declarations)
    for group, declaration in member.declared(Parts).items():
        member.parts[group], lacked, member.lacks_parts = [], member.lacks_parts, True
        with faults.gather():
            defaults = Entry.of(declaration.default, entry.origin, (*entry.key, group))
            given = merge(defaults, settings.get(group, defaults), depth=1)
            for part, table in given.table().items() if declaration.ordered else sorted(given.table().items()):
                if table.value is False:
                    continue
                check_name(part, table)
                if part in taken:
                    raise table.fault(f'{name} already has something called "{part}"; choose another name')
                taken.add(part)
                member.parts[group].append(_member(f"{name}.{part}", declaration.kind, model, table, faults, member))
            member.lacks_parts = lacked
    return member
