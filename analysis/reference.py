"""The component reference, from the declarations: its tables, and the whole of it as Markdown."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

About = Mapping[str, Any]  # what `engine.contract.reference.describe` gives

INTRODUCTION = """\
# Components

This page is generated from the components' declarations by `sundeck components --markdown`. `sundeck components NAME`
shows one of them in the terminal.

A parameter takes a constant, and an input takes a constant, an output or an expression. A bare number is in the unit
given here, as are the defaults and limits; `{unit}` is the unit that the deck chooses with the component's `unit`.
A passage goes on a circuit's path. See [decks](decks.md), and [writing a component](writing-components.md).
"""
ROLES = ("parameter", "input", "passage", "parts", "output")


def paragraphs(about: About) -> list[str]:
    return list(filter(None, (about["summary"], about["details"], about["citation"] and f"Model: {about['citation']}")))


def variable_tables(about: About) -> Iterator[tuple[list[str], list[list[str]]]]:
    """A header and rows for each role, without the columns that are empty."""
    for role in ROLES:
        if variables := [variable for variable in about["variables"] if variable["role"] == role]:
            keys = [key for key in ("unit", "default", "limits", "help") if any(one[key] for one in variables)]
            yield [role, *keys], [[one["name"], *(one[key] for key in keys)] for one in variables]


def markdown(components: Sequence[About]) -> str:
    families: dict[str, list[About]] = {}
    for about in sorted(components, key=lambda about: (about["family"], about["type"])):
        families.setdefault(about["family"], []).append(about)
    contents = [
        [f"[{family}](#{family}-family)", ", ".join(f"[`{one['type']}`](#{one['type']})" for one in members)]
        for family, members in families.items()
    ]
    blocks = [INTRODUCTION.rstrip(), _table(["Family", "Types"], contents)]
    for family, members in families.items():
        blocks.append(f"## {family.capitalize()} family")
        for about in members:
            blocks += [f"### {about['type']}", *_blocks(about, "")]
    return "\n\n".join(blocks) + "\n"


def _blocks(about: About, path: str) -> Iterator[str]:
    yield from map(_prose, paragraphs(about))
    for header, rows in variable_tables(about):
        titles = ["Meaning" if key == "help" else key.capitalize() for key in header]
        yield _table(titles, [[f"`{name}`", *map(_prose, cells)] for name, *cells in rows])
    for variable in about["variables"]:
        if "part" in variable:
            place = f"{path}{variable['name']}.NAME"
            yield f"#### {place}"
            yield from _blocks(variable["part"], f"{place}.")


def _prose(text: str) -> str:
    """Outside backticks, a star as in W/(m2*K) must not start italics, nor < a tag."""
    pieces = text.split("`")
    pieces[::2] = [re.sub(r"[*<]", r"\\\g<0>", piece) for piece in pieces[::2]]
    return "`".join(pieces)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [
        "| " + " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in row) + " |" for row in (header, *rows)
    ]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])
