"""Writes a TRNSYS deck as TOML that a person can read and edit."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from sundeck.engine import Fault, InputError
from sundeck.engine.output_files import replacing
from sundeck.trnsys.deck import TrnsysDeck

WIDTH = 120
SECTIONS = ("components", "printers")  # each of their entries gets a header of its own
NOTES = {
    "simulation": 'switching = "hold" keeps controllers in one state for a step, as TRNSYS does.',
    "variables": "Plain numbers in TRNSYS's units: kJ/h, kg/h, degC. Modes and counts are built into the components.",
    "report": "Each printed value, as a plain number in the unit that TRNSYS prints it in.",
}


def _key(name: str) -> str:
    return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else _inline(name)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{_key(name)} = {_inline(item)}" for name, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _lines(key: str, value: Any) -> list[str]:
    """A table that is too long for a line is spread over dotted keys, and a list over lines."""
    line = f"{key} = {_inline(value)}"
    if len(line) <= WIDTH or not isinstance(value, dict | list):
        return [line]
    if isinstance(value, dict):
        return [line for name, item in value.items() for line in _lines(f"{key}.{_key(name)}", item)]
    rows = ["   "]
    for item in value:
        text = f" {_inline(item)},"
        if rows[-1].strip() and (isinstance(item, dict) or len(rows[-1] + text) > WIDTH):
            rows.append("   ")
        rows[-1] += text
    return [f"{key} = [", *rows, "]"]


def _section(header: str, table: dict[str, Any], note: str | None) -> list[str]:
    comment = ["# " + "".join(c if c.isprintable() else " " for c in note.strip())] if note else []
    return ["", f"[{header}]", *comment, *(line for name, item in table.items() for line in _lines(_key(name), item))]


def as_toml(deck: TrnsysDeck, folder: Path) -> str:
    """File names are as seen from the folder."""
    deck.plan.faults.raise_any()
    tables = tomllib.loads(deck.to_toml(folder))
    lines = [line for name, item in tables.items() if not isinstance(item, dict) for line in _lines(name, item)]
    for name, table in tables.items():
        if name in SECTIONS:
            lines += [
                line for key, one in table.items() for line in _section(f"{name}.{key}", one, deck.notes.get(key))
            ]
        elif isinstance(table, dict):
            lines += _section(name, table, NOTES.get(name))
    return "\n".join(lines) + "\n"


def convert(source: str | Path, out: str | Path | None = None, *, force: bool = False) -> Path:
    """Write the TOML deck, by default beside the TRNSYS one. A file that differs is replaced only by `force`."""
    deck = TrnsysDeck(source)
    path = Path(out) if out else Path(source).with_suffix(".toml")
    if path.suffix != ".toml":
        raise InputError(Fault("the name of the converted deck must end in .toml", str(path)))
    text = as_toml(deck, path.resolve().parent)
    if path.is_file() and not force and path.read_bytes() != text.encode():
        raise InputError(Fault("exists already, and differs; give --out another name, or use --force", str(path)))
    with replacing(path) as draft:
        draft.write_bytes(text.encode())
    return path
