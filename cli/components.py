import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from sundeck.cli.options import JsonOption
from sundeck.cli.terminal import show, show_json, show_table


def components(
    name: Annotated[str | None, typer.Argument(help="A type of component, or a .py file of your own.")] = None,
    json: JsonOption = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the reference as Markdown.")] = False,
) -> None:
    """List the components, or show one's parameters, inputs and outputs."""
    from sundeck.engine.contract.catalog import component_types, find_type, types_in_file
    from sundeck.engine.contract.reference import describe
    from sundeck.engine.faults import InputError
    from sundeck.reading import suggest

    if name is None:
        types = component_types()
    elif name.endswith(".py"):
        types = types_in_file(Path(name))
    elif found := find_type(name):
        types = {name: found}
    else:
        raise InputError(f'no component type "{name}"{suggest(name, component_types())}')
    described = [describe(cls) | {"type": key} for key, cls in types.items()]
    if json:
        show_json(described)
    elif markdown:
        from sundeck.analysis import reference

        sys.stdout.buffer.write(reference.markdown(described).encode())  # UTF-8, whatever the terminal's encoding
    elif name:
        for about in described:
            _show_component(about, about["type"])
    else:
        families: dict[str, list[list[str]]] = {}
        for about in described:
            families.setdefault(about["family"], []).append([about["type"], about["summary"]])
        show_table(["type", "what it is"], [rows for _, rows in sorted(families.items())], text_columns=2)


def _show_component(about: dict[str, Any], title: str) -> None:
    from sundeck.analysis.reference import paragraphs, variable_tables

    show(title, style="bold")
    for text in paragraphs(about):
        show(text)
    show()
    for header, rows in variable_tables(about):
        show_table(header, [rows], text_columns=len(header))
    for variable in about["variables"]:
        if "part" in variable:
            _show_component(variable["part"], f"{title}: {variable['name']}.NAME")
