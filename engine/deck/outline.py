"""A deck with its subsystems unfolded: flat lists of variables, components, circuits and reports."""

from collections.abc import Container, Iterator

from sundeck.engine.contract.catalog import built_in, component_types, find_type, types_in_file
from sundeck.engine.contract.component import Component
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.files import MAX_NESTING, merge
from sundeck.engine.deck.member import Member, check_name, make_member
from sundeck.engine.faults import Faults
from sundeck.reading import suggest

MAX_COMPONENTS = 10_000
SHARED_KEYS = (
    "title",
    "description",
    "format",
    "python",
    "variables",
    "components",
    "circuits",
    "report",
    "subsystems",
)
DECK_KEYS = (*SHARED_KEYS, "extends", "simulation", "seasons", "economics", "methods", "sweep", "printers")


def scopes(scope: str) -> Iterator[str]:
    """A scope, and those around it: "a.b.", "a.", ""."""
    while scope:
        yield scope
        scope = scope[: scope.rfind(".", 0, -1) + 1]
    yield ""


def look_outward(name: str, scope: str, known: Container[str]) -> str | None:
    return next((outer + name for outer in scopes(scope) if outer + name in known), None)


class Outline:
    def __init__(self, root: Entry, faults: Faults) -> None:
        self.faults = faults
        self.variables: dict[str, Entry] = {}
        self.members: dict[str, Member] = {}  # components, and their parts
        self.broken: set[str] = set()  # components that are at fault already, and are not blamed twice
        self.circuits: dict[str, Entry] = {}
        self.reports: dict[str, Entry] = {}
        self.ports: dict[str, Entry] = {}
        self.python: list[Entry] = []
        self.types: dict[str, type[Component]] = {}
        self._root = root
        self._count = 0
        root.table(DECK_KEYS, faults)
        self._unfold(root, "", {})

    @property
    def components(self) -> list[Member]:
        """By name, so that the order of the deck cannot change a result."""
        return [self.members[name] for name in sorted(self.members) if self.members[name].owner is None]

    def implicit(self, name: str) -> Member | None:
        """A component such as `weather`, made when it is first named."""
        cls = None if name in self.members or name in self.broken else built_in(name)
        if cls and cls.implicit:
            self._add(make_member(name, cls, Entry({}, self._root.origin, ("components", name)), self.faults))
        return self.members.get(name)

    def _add(self, member: Member) -> None:
        self.members.update({one.name: one for one in member.with_parts()})

    def _named(self, deck: Entry, table: str) -> Iterator[tuple[str, Entry]]:
        with self.faults.gather():
            for name, entry in deck.get(table, {}).table().items():
                with self.faults.gather():
                    check_name(name, entry)
                    if entry.value is not False or table == "variables":
                        yield name, entry

    def _unfold(self, deck: Entry, scope: str, subsystems: dict[str, Entry]) -> None:
        for file in deck.get("python", []).items():
            with self.faults.gather(), file.blamed():
                self.python.append(file)
                self.types |= types_in_file(file.path())
        with self.faults.gather():
            subsystems = subsystems | deck.get("subsystems", {}).table()
        lists = {"variables": self.variables, "circuits": self.circuits, "report": self.reports, "ports": self.ports}
        for table, found in lists.items():
            found.update({scope + name: entry for name, entry in self._named(deck, table)})
        for name, entry in list(self._named(deck, "components")):
            self._count += 1
            if self._count > MAX_COMPONENTS:
                raise entry.fault(f"a deck may have {MAX_COMPONENTS:,} components")
            self.broken.add(scope + name)
            with self.faults.gather():
                if "subsystem" in entry.table():
                    self._use_subsystem(entry, f"{scope}{name}.", subsystems)
                else:
                    self._add(make_member(scope + name, self._type(entry), entry, self.faults))
                self.broken.remove(scope + name)
        if self._count > MAX_COMPONENTS:
            self.faults.raise_any()

    def _type(self, entry: Entry) -> type[Component]:
        if "type" not in entry.table():
            raise entry.fault('needs a type, such as type = "pump"; `sundeck components` lists them')
        given = entry.value["type"]
        if isinstance(given.value, type) and issubclass(given.value, Component):
            return given.value
        cls = self.types.get(given.text()) or find_type(given.text())
        if cls is None:
            raise given.fault(
                f'no component type "{given.value}"{suggest(given.value, [*self.types, *component_types()])}'
            )
        return cls

    def _use_subsystem(self, use: Entry, scope: str, subsystems: dict[str, Entry]) -> None:
        given = use.value["subsystem"]
        name = given.text()
        if name not in subsystems:
            raise given.fault(f'no subsystem "{name}"{suggest(name, subsystems) or "; a file name ends in .toml"}')
        if scope.count(".") > MAX_NESTING:
            raise given.fault(f"subsystems nest more than {MAX_NESTING} deep")
        # A subsystem cannot see itself, which rules out a loop.
        deck, others = subsystems[name].scoped(scope), {key: one for key, one in subsystems.items() if key != name}
        deck.table((*SHARED_KEYS, "ports"), self.faults)
        variables, components = deck.get("variables", {}), deck.get("components", {})
        changes = use.table(["subsystem", *variables.table(), *components.table()], self.faults)
        changed = {
            "variables": variables.holding(
                variables.value | {k: v for k, v in changes.items() if k in variables.value}
            ),
            "components": merge(
                components,
                components.holding(
                    {k: v for k, v in changes.items() if k in components.value and k not in variables.value}
                ),
                depth=1,
            ),
        }
        self._unfold(deck.holding(deck.value | changed), scope, others)
