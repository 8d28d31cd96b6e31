from pathlib import Path
from typing import Annotated, Any

import typer

from sundeck.cli.terminal import say


def schema(
    source: Annotated[
        str | None,
        typer.Argument(metavar="[DECK|FILE.py]", help="Adds its own components. This runs their Python files."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.json", help="Write it here, and do not print it.")] = None,
) -> None:
    """Print a JSON Schema, with which editors complete and check decks."""
    import json

    from sundeck.engine import Fault, InputError
    from sundeck.engine.output_files import replacing
    from sundeck.running import TRNSYS_SUFFIXES

    if out and out.suffix.lower() in (".toml", ".py", ".h5", *TRNSYS_SUFFIXES):
        raise InputError(Fault("is no name for a schema; give one such as sundeck.schema.json", str(out)))
    text = json.dumps(schema_for(source), indent=1)
    if out is None:
        print(text)
        return
    with replacing(out) as draft:
        draft.write_text(f"{text}\n", encoding="utf-8")
    say(f"Schema written to {out}. Start a deck with the line: #:schema {out.as_posix()}")


def schema_for(source: str | None) -> dict[str, Any]:
    import sundeck
    from sundeck.analysis.schema import OPEN, deck_schema, keyed
    from sundeck.engine.contract.component import type_name
    from sundeck.engine.contract.python_files import load_python
    from sundeck.engine.deck.outline import Outline
    from sundeck.engine.faults import Faults
    from sundeck.engine.file_store import FileStore
    from sundeck.trnsys.printers.table import COLUMN_KEYS, PRINTER_KEYS

    printer = keyed(PRINTER_KEYS, {"initial": OPEN, "columns": {"items": keyed(COLUMN_KEYS)}})
    tables = {"printers": OPEN | {"additionalProperties": printer}}
    if source is None or source.endswith(".py"):
        return deck_schema(load_python(Path(source)).types if source else None, tables=tables)
    # The deck may well have faults, since it is being edited; but its Python files must load.
    outline = Outline(sundeck.load(source).root, Faults(), store := FileStore())
    for file in outline.python:
        with file.blamed():
            load_python(file.path(), store)
    inherited = {one.name: type_name(one.cls) for one in outline.components if "." not in one.name}
    return deck_schema(outline.types, inherited, tables)
