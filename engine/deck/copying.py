"""Copies a shipped deck, comments and all, for a user to start from."""

from collections.abc import Iterator
from pathlib import Path

from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.files import find_deck, parse_text, shipped_decks
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.output_files import make_folder, replacing
from sundeck.reading import suggest


def _texts(entry: Entry) -> Iterator[Entry]:
    if isinstance(entry.value, str):
        yield entry
    elif isinstance(entry.value, dict | list):
        for item in entry.value.values() if isinstance(entry.value, dict) else entry.value:
            yield from _texts(item)


def _gather(source: Path, found: dict[Path, str]) -> None:
    """A file's text, and that of the files that it names, with those names made to fit one folder."""
    found[source] = text = source.read_text(encoding="utf-8")
    for entry in _texts(parse_text(text, source.name, source.parent)) if source.suffix == ".toml" else ():
        if entry.key[0] == "extends" or entry.value.endswith((".toml", ".csv", ".py")):
            other = find_deck(entry.value, source.parent).resolve()
            found[source] = found[source].replace(f'"{entry.value}"', f'"{other.name}"')
            if other not in found:
                _gather(other, found)


def copy_shipped(name: str, folder: Path) -> list[Path]:
    """Gives the files, the deck first. Overwrites nothing."""
    shipped = shipped_decks()
    if name not in shipped:
        raise InputError(f'no shipped deck "{name}"{suggest(name, shipped)}')
    found: dict[Path, str] = {}
    _gather(shipped[name].resolve(), found)
    copies = {folder / source.name: text for source, text in found.items()}
    assert len(copies) == len(found), "the files of one shipped deck must differ in name"
    taken = [
        path
        for path, text in copies.items()
        if path.exists() and not (path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == text.encode())
    ]
    if taken:
        raise InputError(*(Fault("exists already, and differs; choose another folder", str(path)) for path in taken))
    make_folder(folder)
    for path, text in copies.items():
        with replacing(path) as draft:
            draft.write_text(text, encoding="utf-8")
    return list(copies)
