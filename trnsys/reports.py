"""Makes a report of each printed value, and says what the printers need of the history."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from sundeck.engine.language.parser import parse, references
from sundeck.trnsys.source import Place
from sundeck.trnsys.values import factor, identifier, unused

if TYPE_CHECKING:
    from sundeck.trnsys.translation import Translation

NAME = re.compile(r"(?<![\w.])(?<!1 )[A-Za-z_]\w*+(?!\()")  # of a variable: no function, and no unit as in "1 deg"


class Reports:
    """What rests on integrators alone is a formula of integrals, and so holds for any month as for the whole run."""

    def __init__(self, deck: "Translation") -> None:
        self.deck = deck
        self.variables: dict[str, str] = deck.tables["variables"]
        self.constants = {name for key, name in deck.names.items() if deck.equations.is_constant(key)}
        self.table: dict[str, Any] = {}
        self.record: list[str] = []
        self._named: dict[tuple[str, str], str] = {}  # the report of each kind and expression
        self._formulas: dict[str, str] = {}  # the reports that are formulas of integrals, and their variables

        for name, printer in deck.tables["printers"].items():
            for column in printer["columns"]:
                self._column(column, printer.get("layout"), deck.places["printers", name])
                self.record += [column[key] for key in ("value", "total") if column.get(key) in self.variables]
            if "layout" not in printer:
                printer["initial"] = self._initial([column["value"] for column in printer["columns"]])
        for column, unit in deck.plotted:
            self._column(column, None, unit.place)
        self._write_formulas()
        self.record = list(dict.fromkeys(self.record))

    def _uses(self, name: str) -> list[str]:
        with self.deck.blamed(getattr(self.variables[name], "place", None) or self.deck.places["simulation",]):
            return list(references(parse(self.variables[name])))

    def _behind(self, names: list[str]) -> Iterator[str]:
        """The changing variables that these rest on, themselves included, as far as the units' outputs."""
        pending, seen = names[::-1], set()
        while pending:
            name = pending.pop()
            if name in self.variables and name not in seen and name not in self.constants:
                seen.add(name)
                yield name
                pending += [] if name in self.deck.signals else self._uses(name)

    def _initial(self, names: list[str]) -> dict[str, str]:
        initial = {}
        for name in filter(self.deck.signals.__contains__, self._behind(names)):
            if (first := self.deck.signals[name].first) is not None:
                initial[name] = first
            used = self._uses(name) if first is None else references(parse(first))
            self.record += [one for one in used if "." in one and not one.startswith("site.")]
        return initial

    def _definition(self, name: str) -> tuple[str, str]:
        signals = [self.deck.signals[one] for one in self._behind([name]) if one in self.deck.signals]
        if signals and all(signal.integrates for signal in signals):
            rate = self.deck.signals[name].integrates if name in self.deck.signals else None
            return ("integral", f"{factor(rate())} / 1 h") if rate else ("formula", name)
        return "last" if any(signal.running for signal in signals) else "mean", name

    def _column(self, column: dict[str, Any], layout: str | None, place: Place) -> None:
        name = column.get("total", column["value"])
        if name in self.variables:
            summed = layout == "integrals" and column.get("integrate", True)
            definition = ("integral", f"{name} / 1 h") if summed else self._definition(name)
            self.deck.places.setdefault(("report", self._add(identifier(column["title"], name), definition)), place)

    def _add(self, title: str, definition: tuple[str, str]) -> str:
        """A title that is taken by something else gets a number. In a formula a report would hide a constant."""
        kind, text = definition
        if self._named.get(definition) == title or (self.table.get(title) == {kind: text}):
            return title
        name = unused(title, self.table.keys() | (self.constants - {text}))
        self.table[name] = {kind: text}
        self._named.setdefault(definition, name)
        if kind == "formula":
            self._formulas[name] = text
        return name

    def _write_formulas(self) -> None:
        """Put reports in place of the variables in each formula, adding those that are not printed themselves."""

        def report(found: re.Match[str]) -> str:
            if found[0] not in self.variables or found[0] in self.constants:
                return found[0]
            definition = self._definition(found[0])
            return self._named.get(definition) or self._add(found[0], definition)

        while self._formulas:
            name, variable = self._formulas.popitem()
            self.table[name] = {"formula": NAME.sub(report, self.variables[variable])}
