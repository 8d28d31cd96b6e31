"""Reads deck files, and merges in the decks that they extend and the subsystems that they name."""

import re
import tomllib
from functools import reduce
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.faults import Fault, InputError
from sundeck.reading import read_text, suggest

FORMAT = 1
WEATHER_SOURCES = {"source", "file", "climate", "ghi", "t_air"}
MAX_NESTING = 20
MAX_FILES = 1000
MAX_CHARACTERS = 10_000_000


def shipped_folder() -> Path:
    return Path(str(resources.files("sundeck.decks")))


def shipped_decks() -> dict[str, Path]:
    """The shipped decks by name. Files whose names start with "_" are only parts of others."""
    folder = shipped_folder()
    files = (file for file in folder.rglob("*.toml") if not file.name.startswith("_"))
    return dict(sorted((file.relative_to(folder).with_suffix("").as_posix(), file) for file in files))


def find_deck(name: str | Path, folder: Path | None = None) -> Path:
    """A deck file, or else the shipped deck of that name."""
    given = Path(str(name).replace("\\", "/"))
    try:
        local = (folder or Path()) / given.expanduser()
        for path in (local, Path(f"{local}.toml"), shipped_folder() / f"{given}.toml"):
            if path.is_file():
                return path
    except (OSError, RuntimeError, ValueError):
        pass
    raise InputError(f'no deck file or shipped deck "{name}"{suggest(str(name), shipped_decks(), limit=6)}')


def parse_text(text: str, name: str, folder: Path) -> Entry:
    if len(text) > MAX_CHARACTERS:
        raise InputError(Fault(f"a deck may have {MAX_CHARACTERS:,} characters; move its tables to CSV files", name))
    try:
        return Entry.of(tomllib.loads(text), Origin(name, text, folder))
    except RecursionError:
        raise InputError(Fault("its lists or tables nest too deep", name)) from None
    except ValueError as error:
        reason, _, where = str(error).partition(" (at ")
        line = int(found[1]) if (found := re.match(r"line (\d+)", where)) else text.count("\n") + 1
        raise InputError(Fault(f"not valid TOML: {reason}{_hint(text, line)}", name, line)) from None


def _hint(text: str, line: int) -> str:
    written = [*text.split("\n"), ""][line - 1]
    if re.search(r"[“”„‘’]", written):
        return '; use straight quotes, "like these"'
    if "\xa0" in written:
        return "; it has a non-breaking space, as word processors write; type the line again"
    if re.search(r"=\s*-?\d+,\d", written):
        return "; write decimals with a point: 1.5"
    if re.search(r'"[^"]*\\[^"]*"', written):
        return "; write paths with / in place of \\"
    if written.count("{") > written.count("}"):
        return "; keep a { table } on one line, or give it a [header]"
    return '; put a number with a unit, or an expression, in quotes: "300 L"' if "=" in written else ""


class _Trail(NamedTuple):
    """The files that led to the one being read, and all that have been read for this deck."""

    chain: tuple[Path, ...]
    read: list[Path]


def read_deck(path: Path, trail: _Trail | None = None) -> Entry:
    """A deck file, with all that it builds on merged in."""
    whole, (chain, read) = path.resolve(), trail or _Trail((), [])
    read.append(whole)
    if len(read) > MAX_FILES:
        raise InputError(f"the deck builds on more than {MAX_FILES:,} files")
    if whole in chain:
        raise InputError("these decks include each other: " + " -> ".join(file.name for file in (*chain, whole)))
    if len(chain) >= MAX_NESTING:
        raise InputError(f"decks build on each other more than {MAX_NESTING} deep")
    text = read_text(path)
    name = str(path.relative_to(shipped_folder())) if path.is_relative_to(shipped_folder()) else str(path)
    return resolve(parse_text(text, name, whole.parent), _Trail((*chain, whole), read))


def resolve(root: Entry, trail: _Trail | None = None) -> Entry:
    """Replace a deck's `extends`, and the subsystem files that it names, by what they hold."""
    version = root.get("format", FORMAT)
    if version.value != FORMAT:
        raise version.fault(
            f"this deck is of format {version.value}, and this Sundeck reads format {FORMAT}; upgrade it"
        )
    tables = dict(root.table())
    parent = tables.pop("extends", None)
    root = _with_subsystem_files(root.holding(tables), trail)
    if parent is None:
        return root
    with parent.blamed():
        return reduce(
            merge, [*(read_deck(find_deck(one.text(), one.origin.folder), trail) for one in parent.items()), root]
        )


def _with_subsystem_files(root: Entry, trail: _Trail | None) -> Entry:
    subsystems = {name: resolve(entry, trail) for name, entry in root.get("subsystems", {}).table().items()}
    for component in root.get("components", {}).table().values():
        used = component.value.get("subsystem") if isinstance(component.value, dict) else None
        if used and used.text().endswith(".toml") and used.value not in subsystems:
            with used.blamed():
                subsystems[used.value] = read_deck(find_deck(used.value, used.origin.folder), trail)
    return root.holding(root.value | {"subsystems": root.get("subsystems").holding(subsystems)}) if subsystems else root


def weather_files(root: Entry) -> list[Entry]:
    """The entry that names a deck's weather, if that is a file."""
    entry = root.get("simulation", {}).get("weather")
    entry = (entry.value.get("source") or entry.get("file")) if isinstance(entry.value, dict) else entry
    return [entry] if isinstance(entry.value, str) and entry.path().is_file() else []


def merge(base: Entry, change: Entry, depth: int = 0) -> Entry:
    """`change` laid over `base`, key by key."""
    if not (isinstance(base.value, dict) and isinstance(change.value, dict)) or _replaces(base.value, change.value):
        return change
    merged = dict(base.value)
    for name, entry in change.value.items():
        if name not in merged:
            merged[name] = entry
        elif entry.value is False and not isinstance(merged[name].value, bool):
            del merged[name]
        elif name == "python" and depth == 0:
            merged[name] = entry.holding(merged[name].items() + entry.items())
        else:
            merged[name] = (
                _merge_weather(merged[name], entry)
                if name == "weather" and change.key[-1:] != ("components",)
                else merge(merged[name], entry, depth + 1)
            )
    return (base if depth else change).holding(merged)


def _merge_weather(base: Entry, change: Entry) -> Entry:
    """Another source of weather replaces the table whole; options alone are added to it."""
    if not isinstance(change.value, dict) or change.value.keys() & WEATHER_SOURCES:
        return change
    return base.holding((base.value if isinstance(base.value, dict) else {"source": base}) | change.value)


def _replaces(base: dict[str, Entry], change: dict[str, Entry]) -> bool:
    """Whether the change makes another kind of thing: a new type of component, report or table of numbers."""
    if "type" in change:
        return "type" not in base or base["type"].value != change["type"].value
    kinds = ("subsystem", "integral", "mean", "minimum", "maximum", "last", "formula", "histogram", "values", "file")
    return "type" not in base and any(kind in change and kind not in base for kind in kinds)
