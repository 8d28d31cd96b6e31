"""Reads and checks the [printers] table."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from sundeck.engine import InputError
from sundeck.engine.deck.entry import Entry
from sundeck.engine.language.checker import evaluate
from sundeck.engine.run.case import Case
from sundeck.reading.units import Quantity, unit
from sundeck.trnsys import fortran
from sundeck.trnsys.expressions import number_in

PRINTER_KEYS = {
    "file": "Its name, under the output folder",
    "layout": '"rows" samples the values; "integrals" integrates them over each period; "summary" adds a row of totals',
    "period": "Between rows; every step if left out",
    "months": "The same in calendar months",
    "start": "The first time that is printed",
    "stop": "The last",
    "aligned": "Whether periods count from time 0, and not from the start",
    "delimiter": '"tab", "blank" or "comma"',
    "titles": "Whether a row of titles comes first",
    "header": "Whether a line above the titles names the deck",
    "append": "Whether it adds to a file that exists",
    "format": "A Fortran format for each row",
    "encoding": '"utf-8" or "windows"',
    "columns": "A list of tables: title, value, and perhaps unit, integrate or total",
    "initial": "What some variables are at the start time, for the first row",
}
COLUMN_KEYS = ("title", "value", "unit", "integrate", "total")
DELIMITERS = {"tab": "\t", "blank": " ", "comma": ","}


@dataclass(frozen=True)
class Column:
    """`value` and `total` are names of the history's series, or fixed numbers."""

    title: str
    value: str | float
    total: str | float
    unit: str | None
    integrate: bool


class Printer:
    """One entry of the table. Times are in seconds."""

    def __init__(self, entry: Entry, case: Case) -> None:
        entry.table(PRINTER_KEYS)
        self.entry, self.case = entry, case
        self.file = entry.required("file")
        self.layout = entry.get("layout", "rows").choice(("rows", "integrals", "summary"))
        self.delimiter = DELIMITERS[entry.get("delimiter", "tab").choice(DELIMITERS)]
        self.windows = entry.get("encoding", "utf-8").choice(("utf-8", "windows")) == "windows"
        self.aligned, self.header, self.append = (
            entry.get(key, False).flag() for key in ("aligned", "header", "append")
        )
        self.titles = entry.get("titles", True).flag()
        self.format = entry.get("format", "").text()
        if self.format:
            with entry.get("format").blamed():
                fortran.parse(self.format)
        settings = case.settings
        self.period = self._number("period", "h", settings.step)
        self.months = round(self._number("months", "", 0))
        self.start = max(self._number("start", "h", 0), settings.start)
        self.stop = self._number("stop", "h", math.inf)
        if self.period <= 0 or self.months < 0:
            raise entry.get("period" if self.period <= 0 else "months").fault("must be more than 0")
        self.columns = [self._column(one) for one in entry.required("columns").items()]
        if self.layout == "rows":
            self.first_row(lambda name: math.nan)

    def _number(self, key: str, declared: str, default: float) -> float:
        given = self.entry.table().get(key)
        return given.quantity(declared, self.case.constants).value if given else default

    def _series(self, entry: Entry) -> str | float:
        if (number := number_in(str(entry.value))) is not None:
            return number
        name = entry.text() if "." in entry.text() else f"variables.{entry.text()}"
        if name not in self.case.plan.reporting.recorded:
            raise entry.fault(f'"{entry.value}" is not in the history; add it to record under [simulation]')
        return name

    def _column(self, entry: Entry) -> Column:
        given = entry.table(COLUMN_KEYS)
        value = self._series(entry.required("value"))
        return Column(
            entry.get("title", str(given["value"].value)).text(),
            value,
            self._series(given["total"]) if "total" in given else value,
            given["unit"].text() if "unit" in given else None,
            entry.get("integrate", True).flag(),
        )

    def first_row(self, first_step: Callable[[str], float]) -> list[float]:
        """The values at the start time. `first_step` gives a series' first value."""
        start, recorded = _AtStart(self, first_step), self.case.plan.reporting.recorded
        with self.entry.blamed():
            return [
                unit(recorded[name].unit).from_si(start[name.removeprefix("variables.")].value)
                if isinstance(name := column.value, str)
                else name
                for column in self.columns
            ]


class _AtStart(Mapping[str, Quantity]):
    """A name at the start time: as `initial` gives it, or by its own expression, or else as in the first step."""

    def __init__(self, printer: Printer, first_step: Callable[[str], float]) -> None:
        self.case, self.first_step = printer.case, first_step
        self.initial = printer.entry.get("initial", {}).table()
        self.known = {name: value for name, value in self.case.constants.items() if name not in self.initial}

    def __iter__(self) -> Iterator[str]:
        return iter(self.known)

    def __len__(self) -> int:
        return len(self.known)

    def __getitem__(self, name: str) -> Quantity:
        if name not in self.known:
            if entry := self.initial.get(name) or self.case.plan.wiring.outline.variables.get(name):
                self.known[name] = evaluate(entry.value, None, self)
            elif term := self.case.plan.reporting.recorded.get(name):
                self.known[name] = Quantity(unit(term.unit).to_si(self.first_step(name)), term.dimension, term.unit)
            elif name == "pi":
                raise KeyError(name)
            else:
                raise InputError(f'the first row needs "{name}"; record it, or give what uses it a value under initial')
        return self.known[name]
