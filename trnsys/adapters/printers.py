"""Printers, the plotter and the summary, as entries of the [printers] table."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from sundeck.trnsys.adapters.adapter import Adapter
from sundeck.trnsys.expressions import number_in
from sundeck.trnsys.values import Signal, Unavailable, factor, quantity

DELIMITERS = {0: "tab", 1: "blank", 2: "comma"}
ALIGNED = {0: None, 1: True}
ARITHMETIC = {1: "{a} * {b}", 2: "if({b} == 0, 0, {a} / {b})", 3: "({a} + {b})", 4: "({a} - {b})"}
NEXT_INPUT, CONSTANT, PRINT, PRINT_AND_DROP, NEGATE = 0, -1, -3, -4, 7
LONGEST_FORMULA = 5000
UNIT_NAMES = {"degC": "C", "kg/h": "kg/hr", "kJ/h": "kJ/hr", "kJ/(h*m2)": "kJ/hr.m^2", "deg": "degrees", "": "-"}


class Printer(Adapter):
    kind = "printer"

    def column(self, index: int) -> dict[str, Any]:
        link, title = self.unit.inputs[index - 1], self.unit.initial[index - 1].text
        return {"title": title, "value": self.deck.linked(link) if link.connected else "0"}

    def columns(self, units: int = 0) -> list[dict[str, Any]]:
        """`units` is the parameter that asks for a row of units."""
        columns = [self.column(index) for index in range(1, len(self.unit.inputs) + 1)]
        if 0 < units <= len(self.unit.parameters) and self.mode(units, "the units mode", {0: False, 1: True, 2: True}):
            signals = map(self.deck.signal, self.unit.inputs)
            known = [signal.unit if signal and not signal.integrates else "" for signal in signals]
            names = [word.text for word in self.unit.units] or [UNIT_NAMES.get(unit, unit) for unit in known]
            columns = [column | {"unit": name} for column, name in zip(columns, names, strict=True)]
        return columns

    def option(self, index: int, what: str, known: dict[int, Any]) -> Any:
        """A parameter that older decks lack."""
        return self.mode(index, what, known) if index <= len(self.unit.parameters) else None

    def printer(self, file: int, columns: list[dict[str, Any]], **settings: Any) -> None:
        """`file` is the parameter that gives the logical unit."""
        settings |= {"format": self.unit.format and self.deck.placed(self.unit.format), "columns": columns}
        given = {key: value for key, value in settings.items() if value is not None}
        self.deck.add("printers", self.name, {"file": self.deck.output_file(self, file), **given}, self.unit)


class Type25(Printer):
    def build(self) -> None:
        flag = {-1: None, 0: None, 1: True}
        self.printer(
            4,
            self.columns(units=5),
            **self.period(1),
            start=self.parameter(2, "h"),
            stop=self.parameter(3, "h"),
            aligned=self.option(6, "the alignment", ALIGNED),
            append=self.option(7, "the append flag", flag),
            header=self.option(8, "the header flag", flag),
            delimiter=self.option(9, "the delimiter", DELIMITERS),
            titles=self.option(10, "the title flag", {-1: False, 0: False, 1: None}),
        )


class Type65(Printer):
    kind = "plotter"

    def build(self) -> None:
        if len(self.unit.parameters) >= 10 and self.number(10) > 0:
            self.printer(10, self.columns(units=11), delimiter=self.option(12, "the delimiter", DELIMITERS))
            return
        for index in range(1, len(self.unit.inputs) + 1):
            with suppress(Unavailable):  # it would only have been drawn
                self.deck.plotted.append((self.column(index), self.unit))


class Type46(Printer):
    def build(self) -> None:
        count, inputs = self.count(5, "the count of inputs that are not integrated"), len(self.unit.inputs)
        as_they_are = {self.count(6 + k, "an input's number", 0, inputs) for k in range(count)}
        labels = [word.text for word in self.unit.labels]
        columns = [
            column
            | ({"integrate": False} if k in as_they_are else {})
            | ({"unit": labels[k - 1]} if k <= len(labels) else {})
            for k, column in enumerate(self.columns(), 1)
        ]
        self.printer(1, columns, layout="integrals", **self.period(4), aligned=self.option(3, "the alignment", ALIGNED))
        if self.number(2) > 0:
            monthly = {"file": self.deck.output_file(self, 2), "layout": "integrals", "months": 1, "columns": columns}
            self.deck.add("printers", self.part("monthly"), monthly, self.unit)


class Type28(Printer):
    """Its program runs twice: on integrators that start again each period, and on ones that do not."""

    kind = "summary"

    def build(self) -> None:
        self.first_code, self.changing = 6, 0
        if self.number(6) > 0:
            self.first_code, self.changing = 7, self.count(6, "the count of inputs that are not integrated")
        values, totals = list(self.program("period")), list(self.program("whole"))
        if not values:
            raise self.fault("prints nothing; its codes need a -3 or a -4")
        titles = [word.text for word in self.unit.labels] + [
            f"OUT{k + 1}" for k in range(len(self.unit.labels), len(values))
        ]
        columns = [{"title": a, "value": b, "total": c} for a, b, c in zip(titles, values, totals, strict=False)]
        window = {"start": self.parameter(2, "h"), "stop": self.parameter(3, "h")}
        self.printer(4, columns, layout="summary", **self.period(1), **window)

    def summed(self, index: int, span: str) -> str:
        """The variable for an input's integral, or its change."""
        name, changes = self.part(f"{span}{index}"), index <= self.changing
        start, stop = f"max({self.parameter(2)}, {self.deck.start})", self.parameter(3, "h")
        resets = self.period(1) if span == "period" else {}
        make = partial(
            self.add, "integrator", name, value=self.input(index), start=quantity(start, "h"), stop=stop, **resets
        )
        if changes:
            return self.deck.variable(self, Signal(f"{span}_change{index}", f"{name}.change", make=make, running=True))
        covered = self.number(2) <= self.deck.start_hours() and self.number(3) >= self.deck.stop_hours()
        rate = partial(self.input, index) if covered else None
        signal = Signal(f"{span}_total{index}", f"{name}.total", "h", make=make, integrates=rate, running=True)
        return self.deck.variable(self, signal)

    def program(self, span: str) -> Iterator[str]:
        """The variables that it prints."""
        stack: list[str] = []
        indexes, next_input, printed = iter(range(self.first_code, len(self.unit.parameters) + 1)), 0, 0
        for index in indexes:
            code = self.count(index, "an operation code", -1000, 1000)
            needed = 2 if code in ARITHMETIC else code in (NEGATE, PRINT, PRINT_AND_DROP)
            if len(stack) < needed:
                raise self.fault(f"code {code} finds too few values on the stack", self.word(index))
            if code in ARITHMETIC:
                b, a = factor(stack.pop()), stack.pop()
                stack.append(ARITHMETIC[code].format(a=a, b=f"({b})" if code == 2 and " " in b else b))
            elif code == NEGATE:
                stack.append(f"-({stack.pop()})")
            elif code == CONSTANT:
                stack.append(self.parameter(next(indexes, index + 1)))
            elif code in (PRINT, PRINT_AND_DROP):
                printed, top = printed + 1, stack[-1] if code == PRINT else stack.pop()
                is_name = top.isidentifier() or number_in(top) is not None
                yield top if is_name else self.define(f"{span}_output{printed}", f"({top})")
            elif code == NEXT_INPUT or -20 <= code <= -11:
                next_input += code == NEXT_INPUT
                stack.append(self.summed(next_input if code == NEXT_INPUT else -code - 10, span))
            else:
                raise self.fault(f"operation code {code} is not supported; see docs/trnsys.md", self.word(index))
            if stack and len(stack[-1]) > LONGEST_FORMULA:
                raise self.fault("its program is too long; work part of it out in EQUATIONS", self.word(index))
