"""Gives every name in a deck its slot on the sheet."""

import math
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from typing import Any

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.parameters import Count, Link, Measured, Parameter
from sundeck.engine.contract.variables import Input, Output, Passage, State, StateArray, Switch
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.outline import Outline, scopes
from sundeck.engine.faults import InputError
from sundeck.engine.language.checker import Checker
from sundeck.engine.language.operations import ADD, COPY, SUBTRACT, WEIGH
from sundeck.engine.language.sheet import Formula, Sheet, Term
from sundeck.reading import suggest
from sundeck.reading.dimension import NUMBER
from sundeck.reading.units import unit

SITE = {"site.latitude": "deg", "site.longitude": "deg", "site.elevation": "m"}
STREAM_UNITS = {"flow": "kg/s", "t_in": "degC", "t_out": "degC", "cp": "J/(kg*K)", "density": "kg/m3"}


@dataclass(frozen=True)
class Owned:
    """A slot that a component sets."""

    member: Member
    route: Route
    name: str
    unit: str
    is_array: bool = False


@dataclass(frozen=True)
class Constant:
    """A variable, a parameter or an input whose value is known before the run."""

    entry: Entry
    term: Term
    declaration: Measured[Any] | None = None


@dataclass(frozen=True)
class Held:
    """An input that is set from outside. The slot `value` counts while `is_given` is 1, and else the deck's `own`."""

    value: int
    is_given: int
    own: Term
    declaration: Input | None
    is_required: bool  # since the deck gives it no value


def public_routes(member: Member) -> dict[str, Route]:
    """The names that a deck may read after the member's own, and where each leads."""
    routes: dict[str, Route] = {}
    for name, declaration in member.cls.declarations.items():
        if isinstance(declaration, Parameter | Count | Input | Output):
            routes[name] = (name,)
        elif isinstance(declaration, State):
            routes[name] = (name, "mean")
        elif isinstance(declaration, Switch):
            routes[name] = (name, "duty")
    passages = member.declared(Passage)
    for passage in passages:
        routes |= {f"{passage}.{part}": (passage, part) for part in STREAM_UNITS}
        # A sole passage's flow hides a parameter called flow: pump.flow is what it pumps now.
        for part in ("flow", "t_in", "t_out") if len(passages) == 1 else ():
            if not isinstance(member.cls.declarations.get(part), Output | State):
                routes[part] = (passage, part)
    return routes


def unit_of(member: Member, route: Route) -> str:
    declaration = member.cls.declarations[route[0]]
    return STREAM_UNITS.get(route[1], "") if isinstance(declaration, Passage) else declaration.unit


def name_of(member: Member, route: Route) -> str:
    if isinstance(member.cls.declarations[route[0]], Passage):
        return f"{member.passage_name(route[0])}.{route[1]}"
    return f"{member.name}.{route[0]}"


class Names:
    """Slots are found on first use, so that a deck may name things in any order.

    `adopt` is called for a component before its slots are asked for, to make them or leave recipes for them.
    The variables and inputs in `to_hold` may be set from outside.
    """

    def __init__(self, outline: Outline, adopt: Callable[[Member], None], to_hold: Container[str] = ()) -> None:
        self.to_hold = to_hold
        self.held: dict[str, Held] = {}
        self.outline = outline
        self.adopt = adopt
        self.sheet = Sheet()
        self.owned: dict[int, Owned] = {}
        self.constants: dict[str, Constant] = {}
        self.elements: dict[int, tuple[Entry, int, int]] = {}  # who asked, the array's slot, and the index
        self.site = {name: self.sheet.new(math.nan, fixed=True) for name in SITE}
        self.site_users: list[Entry] = []
        self.recipes: dict[tuple[Member, Route], Callable[[], int]] = {}
        self.shaping: set[int] = set()  # the constants that the plan itself follows from: a new value needs a new one
        self._found: dict[object, Any] = {}
        self._open: dict[object, str] = {}

    def own(self, member: Member, route: Route, is_array: bool = False) -> int:
        slot = self._found[member, route] = self.sheet.new()
        self.owned[slot] = Owned(member, route, name_of(member, route), unit_of(member, route), is_array)
        return slot

    def _once(self, key: object, name: str, entry: Entry, find: Callable[[], Any]) -> Any:
        if key in self._open:
            loop = [*list(self._open.values())[list(self._open).index(key) :], name]
            raise entry.fault(f"depends on itself: {' -> '.join(loop)}; give one of these a value of its own")
        if key not in self._found:
            self._open[key] = name
            self._found[key] = None
            try:
                self._found[key] = find()
            finally:
                del self._open[key]
        if self._found[key] is None:
            raise InputError  # its fault is known already
        return self._found[key]

    def slot(self, member: Member, route: Route) -> int:
        key = (member, route)
        if (slot := self._found.get(key)) is not None:
            return slot
        return self._once(key, name_of(member, route), member.entry, self.recipes.get(key, lambda: None))

    def variable(self, name: str) -> Term:
        entry = self.outline.variables[name]
        return self._once(name, name, entry, lambda: self.keep(name, entry, self.hold(name, self.term(entry))))

    def hold(self, name: str, own: Term, declaration: Input | None = None, is_required: bool = False) -> Term:
        """The deck's own term, or if the name may be set from outside, one that follows it until then."""
        if name not in self.to_hold:
            return own
        sheet = self.sheet
        held = self.held[name] = Held(sheet.new(), sheet.new(), own, declaration, is_required)
        from_deck = sheet.apply(WEIGH, sheet.apply(SUBTRACT, sheet.one, held.is_given), own.slot)
        return own._replace(slot=sheet.apply(ADD, sheet.apply(WEIGH, held.is_given, held.value), from_deck))

    def keep(self, name: str, entry: Entry, term: Term, declaration: Measured[Any] | None = None) -> Term:
        """If the term is constant, list it under a name, with a slot that a run may set."""
        if self.sheet.fixed[term.slot]:
            term = term._replace(slot=self.sheet.named(term.slot))
            self.constants[name] = Constant(entry, term, declaration)
        return term

    def term(self, entry: Entry, declared: str | None = None, density: int | None = None) -> Term:
        checker = Checker(self.sheet, lambda name: self.look_up(name, entry)[1])
        with entry.blamed():
            if declared is None:
                return checker.term(entry.value)
            return checker.term_in(entry.value, declared, density)

    def constant(self, entry: Entry, declared: str, density: int | None = None) -> Term:
        term = self.term(entry, declared, density)
        if not self.sheet.fixed[term.slot]:
            inputs = [name for name, one in self.held.items() if one.value in self.sheet.feeding([term.slot])]
            advice = "".join(f'; so "{name}" cannot be an input, and is to be given with set' for name in inputs[:1])
            raise entry.fault(f'must be constant, but "{entry.value}" changes during the run{advice}')
        return term

    def find_member(self, name: str, scope: str) -> tuple[Member, str] | None:
        """The component or part that a dotted name starts with, and the rest of the name."""
        for outer in scopes(scope):
            pieces = (outer + name).split(".")
            for length in range(len(pieces), outer.count("."), -1):
                start = ".".join(pieces[:length])
                if start in self.outline.broken:
                    raise InputError
                if member := self.outline.members.get(start) or (self.outline.implicit(start) if length == 1 else None):
                    return member, ".".join(pieces[length:])
        return None

    def look_up(self, name: str, user: Entry) -> tuple[str, Term]:
        """A name's full form, and its term."""
        for outer in scopes(user.scope):
            if outer + name in self.outline.variables:
                return outer + name, self.variable(outer + name)
        if name == "pi":
            return name, Term(self.sheet.number(math.pi), NUMBER, bare=True)
        if name in SITE:
            self.site_users.append(user)
            return name, Term(self.site[name], unit(SITE[name]).dimension, unit=SITE[name])
        member, rest = self.find_member(name, user.scope) or (None, "")
        if member:
            self.adopt(member.component)
            array, _, index = rest.rstrip("]").partition("[")
            if index and isinstance(declaration := member.cls.declarations.get(array), StateArray):
                slot = self.element(self.slot(member, (array, "mean")), int(index) - 1, user)
                return f"{member.name}.{rest}", Term(slot, unit(declaration.unit).dimension, unit=declaration.unit)
            if route := public_routes(member).get(rest):
                declared = unit_of(member, route)
                return f"{member.name}.{rest}", Term(self.slot(member, route), unit(declared).dimension, unit=declared)
            if member.lacks_parts:
                raise InputError  # its fault is known already
        known = [*self.outline.variables, *SITE] if member is None or not rest else []
        others = [member] if member else self.outline.members.values()
        known += [found.removeprefix(user.scope) for other in others for found in self.readable(other)]
        raise InputError(f'no {"output" if "." in name else "variable"} "{name}"{suggest(name, known)}')

    def at_fault(self, name: str) -> bool:
        """Whether a full name stands for something that the deck has, but that could not be read."""
        if any(f"{name}.".startswith(f"{broken}.") for broken in self.outline.broken):
            return True
        owner, _, key = name.rpartition(".")
        return any(self._found.get(one, 0) is None for one in (name, (self.outline.members.get(owner), (key,))))

    def readable(self, member: Member) -> Iterator[str]:
        for one in member.with_parts():
            yield from (f"{one.name}.{name}" for name in public_routes(one))
            yield from (f"{one.name}.{name}[1]" for name in one.declared(StateArray))

    def element(self, array: int, index: int, user: Entry) -> int:
        """One item of a state array. Its place in memory is only known once a run has sized the array."""
        if (array, index) not in self._found:
            whole = self.owned[array]
            slot = self._found[array, index] = self.sheet.new()
            self.sheet.formulas[slot] = Formula(COPY, array, array)
            self.elements[slot] = (user, array, index)
            self.owned[slot] = Owned(whole.member, whole.route, f"{whole.name}[{index + 1}]", whole.unit)
        return self._found[array, index]

    def linked(self, member: Member, name: str, link: Link[Any]) -> Member:
        """The component that a `Link` names."""
        if found := self._found.get((member, name)):
            return found
        entry = member.setting(name)

        def find() -> Member:
            if entry.value is None:
                raise member.entry.fault(f'needs "{name}": {link.help or "the name of another component"}')
            other, rest = self.find_member(entry.text(), entry.scope) or (None, "")
            if other is None or rest or not issubclass(other.cls, link.kind):
                fitting = [one.name for one in self.outline.components if issubclass(one.cls, link.kind)]
                kind = link.kind.__name__.lower()
                raise entry.fault(f'no {kind} "{entry.value}"{suggest(entry.value, fitting) or "; add one"}')
            self.adopt(other)
            return other

        return self._once((member, name), f"{member.name}.{name}", entry, find)
