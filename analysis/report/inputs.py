"""What went into a run: the system, its values, the weather, and the sources of the models."""

from collections.abc import Mapping
from typing import Any

from sundeck.analysis.report.drawing.network import wire_ends
from sundeck.analysis.report.drawing.svg import MAX_BOXES, can_draw, draw
from sundeck.analysis.report.markup import TEXT_ONLY, Html, facts, folded, join, note, table, tag
from sundeck.analysis.report.page import Content, block, columns
from sundeck.analysis.report.units import Units
from sundeck.engine.results.result import Result

SIGNALS = Html('<label class="switch"><input type="checkbox" checked> Show the signals</label>')


def system_section(system: Mapping[str, Any], title: str) -> Content:
    if not system["components"]:
        return []
    pipes = [
        [circuit["name"], pipe["outlet"], pipe["inlet"]] for circuit in system["circuits"] for pipe in circuit["pipes"]
    ]
    wires = [["energy" if wire.get("energy") else "signal", *wire_ends(wire)] for wire in system["wires"]]
    about = "Point at a line to see what it joins. Wires from the weather and the clock are in the table only."
    return [
        note(about if can_draw(system) else f"A system of more than {MAX_BOXES} components is not drawn."),
        SIGNALS if can_draw(system) and wires else None,
        tag("div.scroll.drawing", draw(system, title)) if can_draw(system) else None,
        folded("Every pipe and wire", table(["Circuit or wire", "From", "To"], pipes, wires, figures=TEXT_ONLY)),
    ]


def weather_name(weather: Mapping[str, Any] | None) -> str:
    return f"{weather['name']}{', synthetic weather' * weather['synthetic']}" if weather else ""


def weather_facts(weather: Mapping[str, Any], units: Units) -> Html:
    known = {"Place": weather["name"], "Origin": weather["origin"]}
    if "latitude" in weather:
        north, east = weather["latitude"], weather["longitude"]
        place = f"{abs(north):.2f}° {'NS'[north < 0]}, {abs(east):.2f}° {'EW'[east < 0]}"
        known["Site"] = f"{place}, {units.written(round(weather['elevation']), 'm')}, UTC{weather['utc_offset']:+g}"
    return facts(known | {"Fingerprint": weather.get("digest", "")[:16]})


def input_section(result: Result, units: Units) -> Content:
    setup = result.setup
    values: dict[str, dict[str, str]] = {one["name"]: {} for one in setup.system["components"]}
    variables = {}
    for name, quantity in result.constants.items():
        owner = max((one for one in values if name.startswith(f"{one}.")), key=len, default=None)
        if owner:
            values[owner][name.removeprefix(f"{owner}.")] = units.constant(quantity)
        elif not name.startswith("site."):
            variables[name] = units.constant(quantity)
    rows = [
        [join([one["name"], tag("small", one["type"])]), _settings(values[one["name"]])]
        for one in setup.system["components"]
        if values[one["name"]] or not one["implicit"]
    ]
    return [
        columns(
            block("Variables", facts(variables)) if variables else None,
            block("Weather", weather_facts(setup.weather, units)) if setup.weather else None,
        ),
        block(
            "Components",
            note("Every constant number, defaults included. Tables, choices and wiring are in the deck below."),
            table(["Component", "Values"], rows, figures=TEXT_ONLY, id="components"),
        ),
        block("Files", *map(_reading, setup.tables)) if setup.tables else None,
        block("Models", facts(setup.citations)) if setup.citations else None,
        folded("The deck as it was run", tag("pre", setup.deck)),
    ]


def _reading(file: Mapping[str, Any]) -> Html:
    rows = [[column["header"], column["use"], column["meaning"]] for column in file["columns"]]
    rows += [[", ".join(file["unused"]), "not used", ""]] * bool(file["unused"])
    return join(
        [note(f"{file['file']}: {file['layout']}."), table(["Column", "Used as", "Read as"], rows, figures=TEXT_ONLY)]
    )


def _settings(values: Mapping[str, str]) -> Html:
    return tag("div.settings", *(tag("span", join([tag("i", name), "\xa0", text])) for name, text in values.items()))
