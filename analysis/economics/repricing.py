"""The economics of a finished run at other prices. Nothing is simulated, and none of the deck's code runs."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

import tomli_w

from sundeck.analysis.economics.pricing import priced_anew
from sundeck.analysis.economics.reader import names_in
from sundeck.analysis.economics.table import read_economics
from sundeck.analysis.result import Result, open_result
from sundeck.engine import InputError
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.files import merge, parse_text
from sundeck.engine.faults import Faults
from sundeck.engine.results.result import FAILED
from sundeck.engine.run.changes import typed
from sundeck.reading import suggest
from sundeck.reading.units import Quantity, literal

NOT_SIMULATED = ("title", "description", "variables", "report", "economics", "methods", "sweep")


def reprice(result: Result | str | Path, set: Mapping[str, Any] | None = None) -> Result:
    """A copy of a result, or of the one in a history file, with its economics worked out again.

    `set` takes keys such as "economics.discount", and variables that the simulation did not use. As in a run, a
    number without a unit is in the unit that the deck used.
    """
    name = result.setup.name if isinstance(result, Result) else str(result)
    if not isinstance(result, Result):
        result = open_result(result)
    if any(warning.startswith(FAILED) for warning in result.warnings):
        raise InputError(f"{name}: the run failed part of the way, so its energies cannot be priced")
    setup = result.setup
    deck = saved = parse_text(setup.deck, f"the deck of {name}", Path())
    faults = Faults()
    for key, value in (set or {}).items():
        with faults.gather():
            deck = merge(deck, _change(saved, result.constants, key, value))
    faults.raise_any()

    constants = _constants(deck, result.constants, list(set or {}))
    economics = read_economics(deck.get("economics", {}), constants, result.reports, setup.step)
    if economics is None:
        raise InputError(f"{name}: its deck has no [economics] table; add one and run it again")
    return priced_anew(
        result, economics, constants=constants, describe=lambda: replace(setup, deck=tomli_w.dumps(deck.plain()))
    )


def _change(deck: Entry, constants: Mapping[str, Quantity], name: str, value: Any) -> Entry:
    """The tables that put a value in its place."""
    entry = Entry.of(typed(value), Origin("set"), (name,))
    route = name.split(".")
    if route[0] != "economics":
        variables = deck.get("variables", {}).table()
        free = variables.keys() & constants.keys() - _simulated(deck)
        if name not in free:
            if name in variables or name in constants:
                raise entry.fault("the simulation depends on this; change it with `sundeck run --set`")
            raise entry.fault(f'no such price{suggest(name, free)}; a key of the table is written "economics.discount"')
        route = ["variables", name]

    old = deck
    for key in route[:-1]:
        old = old.get(key, {})
    was = old.get(route[-1]).value
    if type(entry.value) in (int, float) and isinstance(was, str):
        found = literal(was)
        written = found[1].text if found else constants[name].unit if name in constants else ""
        entry = entry.holding(f"{entry.value} {written}".strip())
    for key in reversed(route):
        entry = entry.holding({key: entry})
    return deck.holding(entry.value)


def _names(entry: Entry) -> Iterator[str]:
    """Every name that the expressions in an entry could mean."""
    if isinstance(entry.value, dict | list):
        for item in entry.value.values() if isinstance(entry.value, dict) else entry.value:
            if item.key[-1] not in ("help", "formula", "type"):
                yield from _names(item)
    elif isinstance(entry.value, str):
        with suppress(InputError):
            yield from names_in(entry.value)


def _simulated(deck: Entry) -> set[str]:
    """The variables that the run used. Report formulas do not count, as they are worked out afterwards."""
    users = [entry for name, entry in deck.table().items() if name not in NOT_SIMULATED]
    users += [entry for entry in deck.get("report", {}).table().values() if isinstance(entry.value, dict)]
    variables, used = deck.get("variables", {}).table(), set()
    while users:
        for name in _names(users.pop()):
            if name in variables and name not in used:
                used.add(name)
                users.append(variables[name])
    return used


def _constants(deck: Entry, before: Mapping[str, Quantity], changed: list[str]) -> dict[str, Quantity]:
    """With the changed variables, and those that follow from them, worked out again."""
    variables, constants, stale = deck.get("variables", {}).table(), dict(before), set(changed)
    needs = {name: set(_names(entry)) for name, entry in variables.items() if name in before}
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        loop = error.args[1]
        raise variables[loop[0]].fault(f"depends on itself: {' -> '.join(loop)}") from None
    for name in order:
        if name in needs and (name in stale or needs[name] & stale):
            stale.add(name)
            constants[name] = variables[name].quantity(None, constants)
            if not constants[name].dimension.matches(was := before[name].dimension):
                raise variables[name].fault(f"must stay {was.describe()}, as in the run")
    return constants
