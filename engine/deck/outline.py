"""A deck with its subsystems unfolded: flat lists of variables, components, circuits and reports."""

import copy
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Self

from sundeck.engine.contract.catalog import built_in, component_types, find_type
from sundeck.engine.contract.component import Component
from sundeck.engine.contract.model import Model, model_of
from sundeck.engine.contract.parameters import File, Table
from sundeck.engine.contract.python_files import PythonFile, load_python
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.files import MAX_NESTING, merge
from sundeck.engine.deck.member import Member, check_name, make_member
from sundeck.engine.faults import Faults
from sundeck.engine.file_store import FileStore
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
    def __init__(self, root: Entry, faults: Faults, store: FileStore) -> None:
        self.faults = faults
        self.store = store
        self.variables: dict[str, Entry] = {}
        self.members: dict[str, Member] = {}  # components, and their parts
        self.broken: set[str] = set()  # components that are at fault already, and are not blamed twice
        self.circuits: dict[str, Entry] = {}
        self.reports: dict[str, Entry] = {}
        self.ports: dict[str, Entry] = {}
        self.python: list[Entry] = []
        self.modules: list[PythonFile] = []  # those of `python` that could be run
        self.models: dict[type[Component], Model] = {}
        self.types: dict[str, type[Component]] = {}
        self._root = root
        self._count = 0
        self._loaded: dict[Path, PythonFile] = {}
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
            self._add(
                make_member(name, self._model(cls), Entry({}, self._root.origin, ("components", name)), self.faults)
            )
        return self.members.get(name)

    def copy(self, faults: Faults) -> Self:
        """One to which implicit components may be added. Its faults so far go into `faults`."""
        twin = copy.copy(self)
        twin.faults, twin.members, twin.models = faults, dict(self.members), dict(self.models)
        faults.add(*self.faults.found)
        return twin

    def named_files(self) -> list[Entry]:
        """The entries that name a Python or data file."""
        named = list(self.python)
        tables = [report.value.get("bins") for report in self.reports.values() if isinstance(report.value, dict)]
        for member in (member for component in self.components for member in component.with_parts()):
            for name, declaration in member.declared(File | Table).items():
                (named if isinstance(declaration, File) else tables).append(member.setting(name))
        rows = (row for table in tables if table for row in (*table.items(), *_listed_values(table)))
        named += [row.value["file"] for row in rows if isinstance(row.value, dict) and "file" in row.value]
        return [entry for entry in named if isinstance(entry.value, str)]

    def _load(self, file: Entry) -> PythonFile:
        """A subsystem names its file again wherever it is used."""
        if (path := file.path()) not in self._loaded:
            self._loaded[path] = load_python(path, self.store)
        return self._loaded[path]

    def _model(self, cls: type[Component]) -> Model:
        return self.models.get(cls) or self.models.setdefault(cls, model_of(cls))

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
                if (python := self._load(file)) not in self.modules:
                    self.modules.append(python)
                self.types |= python.types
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
                    self._add(make_member(scope + name, self._model(self._type(entry)), entry, self.faults))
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


def _listed_values(table: Entry) -> list[Entry]:
    return table.value["values"].items() if isinstance(table.value, dict) and "values" in table.value else []
