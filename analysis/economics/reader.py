"""Turns a deck's entries into numbers, sums of reports and dataclasses, noting every fault with its place."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from functools import lru_cache
from typing import Any

from sundeck.engine import InputError, ParameterError
from sundeck.engine.deck.entry import Entry
from sundeck.engine.faults import Faults
from sundeck.engine.language.checker import evaluate
from sundeck.engine.language.parser import parse, references
from sundeck.engine.results.reports import Report
from sundeck.reading import suggest
from sundeck.reading.dimension import ENERGY, NUMBER
from sundeck.reading.units import Quantity, unit

Read = Callable[[Entry], Any]
Known = tuple[tuple[str, Quantity], ...]


def names_in(text: str) -> tuple[str, ...]:
    return tuple(sorted(set(references(parse(text))) - {"pi"}))


@lru_cache(maxsize=4096)
def _evaluate(value: str | float, declared: str | None, known: Known) -> Quantity:
    """Remembered, since the cases of a sweep share most of their prices."""
    return evaluate(value, declared, dict(known))


def _required(cls: Any) -> list[str]:
    return [field.name for field in fields(cls) if field.default is field.default_factory is MISSING]


def present(table: Mapping[str, Entry]) -> dict[str, Entry]:
    """`name = false` removes what a deck inherits."""
    return {name: entry for name, entry in table.items() if entry.value is not False}


@dataclass(frozen=True)
class Energy:
    """J a year: `fixed`, plus each integral report in SI times its weight. `unit` is the first report's."""

    weights: Mapping[str, float]
    fixed: float = 0.0
    unit: str = "kWh"


class Reader:
    def __init__(self, constants: Mapping[str, Quantity], reports: Sequence[Report]) -> None:
        self.constants = constants
        self.reports = {report.name: report for report in reports}
        self.faults = Faults()

    def each(self, table: Mapping[str, Entry], read: Read) -> dict[str, Any]:
        """Read all the entries, and fail after the last if any is at fault."""
        return self.values(table, dict.fromkeys(table, read))

    def values(self, table: Mapping[str, Entry], readers: Mapping[str, Read]) -> dict[str, Any]:
        found, wanted = {}, [name for name in table if name in readers]
        for name in wanted:
            try:
                found[name] = readers[name](table[name])
            except InputError as error:
                self.faults.add(*(f if f.file or f.key else table[name].place(f.message) for f in error.faults))
        if len(found) < len(wanted):
            raise InputError  # its faults are noted
        return found

    def listed(self, read: Read) -> Read:
        return lambda entry: tuple(self.each({str(k): item for k, item in enumerate(entry.items())}, read).values())

    def build(self, cls: Any, entry: Entry, readers: Mapping[str, Read]) -> Any:
        """A dataclass from those of a table's entries that have readers."""
        table = entry.table()
        missing = [name for name in _required(cls) if name not in table]
        self.faults.add(*(entry.place(f'needs "{name}"') for name in missing))
        values = self.values(table, readers)
        if missing:
            raise InputError
        try:
            return cls(**values)
        except ParameterError as error:
            problems = [error]
        # Each of the other values may be wrong too: try again without the one at fault.
        while problems[-1].parameter in values:
            del values[problems[-1].parameter]
            try:
                cls(**values)
            except ParameterError as error:
                problems += [error] if error.parameter in values else []
            except TypeError:  # that one is required
                break
        raise InputError(*(table.get(error.parameter, entry).place(error.message) for error in problems))

    def record(self, cls: Any, **readers: Read) -> Read:
        """Reads a table that has no other keys."""

        def read(entry: Entry) -> Any:
            entry.table(readers, self.faults)
            return self.build(cls, entry, readers)

        return read

    def number(self, declared: str = "") -> Read:
        """Reads a constant in SI. A bare number is in the `declared` unit."""
        return lambda entry: self._constant(entry, declared).value

    def years(self, entry: Entry) -> float:
        return round(self._constant(entry, "yr").value / unit("yr").scale, 9)

    def money(self, entry: Entry) -> float:
        found = self._constant(entry, None)
        if found.dimension != NUMBER:
            raise entry.fault(
                f'"{entry.value}" is {found.dimension.describe()}, but money is a plain number; '
                'give each price its unit, as in "200 /m2 * area + 1000"'
            )
        return found.value

    def _constant(self, entry: Entry, declared: str | None) -> Quantity:
        value = entry.value
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise entry.fault("needs a number, or a text that holds a number with its unit or an expression")
        names = names_in(value) if isinstance(value, str) else ()
        for name in names:
            if name not in self.constants:
                hint = ", which is a report" if name in self.reports else suggest(name, self.constants)
                raise entry.fault(f'only variables and parameters that are constant can stand here, not "{name}"{hint}')
        known = tuple((name, self.constants[name]) for name in names)
        found = _evaluate(value, declared, known)
        if not math.isfinite(found.value):
            raise entry.fault(f'"{value}" is not a finite number; look for a division by zero')
        return found

    def energy(self, entry: Entry) -> Energy:
        """An expression of reports. It must be linear, to mean the same for a year, a month and an hour."""
        if not isinstance(entry.value, str):
            raise entry.fault('needs a report, or a sum of them, such as "QAUX / 0.8"')
        used: dict[str, Report | Quantity] = {}
        self._gather(names_in(entry.value), used)
        described = tuple((name, _described(found)) for name, found in used.items())
        return _linear(entry.value, described)

    def _gather(self, names: Sequence[str], used: dict[str, Report | Quantity]) -> None:
        """What the names stand for, with what a formula needs ahead of it."""
        for name in names:
            if report := self.reports.get(name):
                if report.kind not in ("integral", "formula"):
                    raise InputError(f'"{name}" is a {report.kind}; energy must come from integral reports')
                self._gather(list(report.names.values()), used)
            elif name not in self.constants and name != "pi":
                hint = "; report its { integral = ... } first" if "." in name else suggest(name, self.reports)
                raise InputError(f'no report or constant "{name}"{hint}')
            used.setdefault(name, report or self.constants.get(name, Quantity(math.pi, NUMBER)))


@dataclass(frozen=True)
class _Formula:
    expression: str
    names: tuple[tuple[str, str], ...]


def _described(found: Report | Quantity) -> str | _Formula | Quantity:
    """What can key a cache: a constant, a formula, or an integral's unit."""
    if not isinstance(found, Report):
        return found
    return _Formula(found.expression, tuple(found.names.items())) if found.kind == "formula" else found.unit


@lru_cache(maxsize=1024)
def _linear(text: str, described: tuple[tuple[str, str | _Formula | Quantity], ...]) -> Energy:
    units = {name: found for name, found in described if isinstance(found, str)}

    def energy(integrals: Mapping[str, float]) -> float:
        known: dict[str, Quantity] = {}
        for name, found in described:
            if isinstance(found, _Formula):
                known[name] = evaluate(found.expression, None, {short: known[full] for short, full in found.names})
            else:
                known[name] = (
                    Quantity(integrals[name], unit(found).dimension, found) if isinstance(found, str) else found
                )
        return evaluate(text, "kWh", known).value

    # Find the weights around one point, and see whether they hold at others, far off and of either sign.
    size = 2.0**30
    start = {name: size * (k + 2) for k, name in enumerate(units)}
    middle = energy(start)
    weights = {name: (energy(start | {name: start[name] + size}) - middle) / size for name in units}
    fixed = middle - sum(weights[name] * start[name] for name in units)
    for far in (start | {name: sign * 1e6 * size} for name in units for sign in (1, -1)):
        parts = [fixed, *(weights[name] * far[name] for name in units)]
        if not abs(energy(far) - sum(parts)) <= 1e-6 * (sum(map(abs, parts)) + size):
            fixed = math.nan
    if not math.isfinite(fixed):
        raise InputError(
            f'"{text}" must be a sum of reports, each times a constant; put anything else inside an integral report'
        )
    shown = next((found for found in units.values() if unit(found).dimension == ENERGY), "kWh")
    return Energy(weights, fixed if abs(fixed) > 1e-12 * size or not units else 0.0, shown)
