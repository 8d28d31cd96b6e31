"""The [report] table, and the choice of series for the history."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from sundeck.engine.contract.parameters import Array, Table
from sundeck.engine.contract.variables import Input, Output, Passage, State, StateArray, Switch
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.outline import look_outward
from sundeck.engine.faults import InputError
from sundeck.engine.language.checker import evaluate
from sundeck.engine.language.parser import Reference, parse, references
from sundeck.engine.language.sheet import Term
from sundeck.engine.plan.names import name_of, public_routes
from sundeck.engine.plan.tables import read_table_parameter, table_fault
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.results.reports import Report
from sundeck.reading import suggest
from sundeck.reading.dimension import ENERGY, TIME, Dimension
from sundeck.reading.units import Quantity, unit

KINDS = ("integral", "mean", "minimum", "maximum", "last", "formula", "histogram")
MAX_BINS = 1000


@dataclass(frozen=True)
class Binning:
    """A histogram: the slots of its value and weight, and its edges in SI."""

    report: Report
    value: int
    weight: int
    edges: Array
    edge_unit: str


class Reporting:
    def __init__(self, wiring: Wiring, record: Entry) -> None:
        self.wiring = wiring
        self.names = wiring.names
        self.entries = wiring.outline.reports
        self.slots: dict[str, int] = {}  # of what each report sums
        self.binnings: list[Binning] = []
        self.constants: dict[str, Term] = {}  # that formulas use
        self.recorded: dict[str, Term] = {}
        self.recorded_arrays: dict[str, tuple[Member, str]] = {}  # whose lengths only a case knows
        self._read: dict[str, Report | None] = {}
        self._open: list[str] = []
        for name in sorted(self.entries):
            with wiring.faults.gather():
                self._report(name)
        self.reports = [report for name in self.entries if (report := self._read[name]) and report.kind != "histogram"]
        wiring.complete()
        self._record_states()
        for pattern in record.items():
            with wiring.faults.gather(), pattern.blamed():
                self._record(pattern)
        wiring.complete()

    @property
    def faulty(self) -> set[str]:
        """The reports that could not be read."""
        return {name for name, report in self._read.items() if report is None}

    def _report(self, name: str) -> Report:
        entry = self.entries[name]
        if name in self._open:
            loop = " -> ".join([*self._open[self._open.index(name) :], name])
            raise entry.fault(f"depends on itself: {loop}; write one of these from integrals")
        if name not in self._read:
            self._read[name] = None
            self._open.append(name)
            try:
                with entry.blamed():
                    self._read[name] = self._parse(
                        name, entry if isinstance(entry.value, dict) else entry.holding({"formula": entry})
                    )
            finally:
                self._open.pop()
        if (report := self._read[name]) is None:
            raise InputError  # its fault is known already
        return report

    def _parse(self, name: str, entry: Entry) -> Report:
        table = entry.table((*KINDS, "unit", "help", *(("bins", "weight") if "histogram" in entry.value else ())))
        kinds = [kind for kind in KINDS if kind in table]
        if len(kinds) != 1:
            raise entry.fault(f"needs exactly one of {', '.join(KINDS)}")
        kind, given, about = kinds[0], table[kinds[0]], entry.get("help", "").text()
        if kind == "formula":
            names, found = self._formula(given)
            return Report(name, kind, str(given.value), _unit(entry, found.dimension, found.unit), about, names=names)
        term = self.names.term(given)
        if kind == "histogram":
            weight = self.names.term(entry.get("weight", 1))
            report = Report(name, kind, str(given.value), _unit(entry, weight.dimension.times(TIME)), about)
            edge_unit = term.unit or term.dimension.si_unit()
            self.binnings.append(Binning(report, term.slot, weight.slot, self._edges(entry, edge_unit), edge_unit))
            return report
        shown = (
            _unit(entry, term.dimension.times(TIME)) if kind == "integral" else _unit(entry, term.dimension, term.unit)
        )
        plain = isinstance(given.value, str) and isinstance(parse(given.value), Reference) and "." in given.value
        series = self.names.look_up(given.value.strip(), given)[0] if plain else f"report.{name}"
        self.slots[name] = term.slot
        self.recorded[series] = term if plain else term._replace(unit=term.dimension.si_unit())
        return Report(name, kind, str(given.value), shown, about, series)

    def _formula(self, given: Entry) -> tuple[dict[str, str], Quantity]:
        names, known = {}, {}
        with given.blamed():
            for short in references(parse(given.expression())):
                if full := look_outward(short, given.scope, self.entries):
                    report = self._report(full)
                    if report.kind == "histogram":
                        raise InputError(f'"{short}" is a histogram, and a formula needs single numbers')
                    known[short] = Quantity(np.nan, unit(report.unit).dimension, report.unit)
                elif (
                    "." not in short
                    and short != "pi"
                    and not look_outward(short, given.scope, self.wiring.outline.variables)
                ):
                    others = [*self.entries, *self.wiring.outline.variables]
                    raise InputError(f'no report or variable "{short}"{suggest(short, others)}')
                else:
                    full, term = self.names.look_up(short, given)
                    if not self.wiring.sheet.fixed[term.slot]:
                        raise InputError(
                            f'"{short}" changes during the run; report its {{ integral = ... }} or mean first'
                        )
                    self.constants[full] = term
                    known[short] = Quantity(np.nan, term.dimension, term.unit)
                names[short] = full
            return names, evaluate(str(given.value), None, known)

    def _edges(self, entry: Entry, edge_unit: str) -> Array:
        bins = entry.required("bins")
        if isinstance(bins.value, dict) and "values" not in bins.value:
            bins.table(("from", "to", "width"))
            low, high = (bins.required(key).quantity(edge_unit, {}).value for key in ("from", "to"))
            degrees = {"degC": "K", "degF": "delta_degF"}.get(edge_unit, edge_unit)
            width = bins.required("width").quantity(degrees, {}).value
            if not (width > 0 and 1 - 1e-9 <= (high - low) / width <= MAX_BINS):
                raise bins.fault(f"must make 1 to {MAX_BINS} bins; check from, to and width")
            return low + width * np.arange(np.ceil((high - low) / width - 1e-9) + 1)
        declaration = Table(edge_unit, increasing=True, min_length=2)
        source = read_table_parameter(bins, declaration, self.names, "bins")
        if source.are_slots:
            self.names.shaping |= self.wiring.sheet.upstream(source.numbers.tolist())
        edges = source.array(self.wiring.sheet.constants({}))
        if not np.isfinite(edges).all():
            raise bins.fault("must be finite numbers, and cannot follow from the site")
        if fault := table_fault("bins", declaration, {"bins": edges}):
            raise bins.fault(fault)
        return edges

    def _record_states(self) -> None:
        for member in list(self.wiring.outline.members.values()):
            for name, declaration in member.cls.declarations.items():
                if isinstance(declaration, State | Switch):
                    self._record_name(f"{member.name}.{name}", member.entry.holding(""))

    def _record_name(self, name: str, user: Entry) -> None:
        full, term = self.names.look_up(name, user.scoped(""))
        column = full if "." in full else f"variables.{full}"
        self.recorded.setdefault(column, term._replace(unit=term.unit or term.dimension.si_unit()))

    def _record(self, pattern: Entry) -> None:
        text = pattern.text()
        arrays = {
            f"{one.name}.{name}": (one, name)
            for one in self.wiring.outline.members.values()
            for name in one.declared(StateArray)
        }
        arrays = {name: array for name, array in arrays.items() if text != "*" and fnmatchcase(name, text)}
        self.recorded_arrays |= arrays
        if "*" not in text:
            return None if arrays else self._record_name(text, pattern)
        self.wiring.outline.implicit(text.partition(".")[0])
        known = sorted(
            name_of(member, route)
            for member in self.wiring.outline.members.values()
            for route in set(public_routes(member).values())
            if isinstance(member.cls.declarations[route[0]], Input | Output | State | Switch | Passage)
            # A wildcard asks for no weather column that the run would not need otherwise.
            and route[-1] not in ("cp", "density")
            and (text != "*" or len(route) > 1 or not getattr(member.cls, "implicit", False))
        )
        if not (found := [name for name in known if fnmatchcase(name, text)]) and text != "*" and not arrays:
            raise InputError(f'nothing to record matches "{text}"{suggest(text, known)}')
        for name in found:
            self._record_name(name, pattern)
        return None


def _unit(entry: Entry, dimension: Dimension, written: str = "") -> str:
    """The unit in which a report is shown."""
    if dimension.level != dimension.level:  # degrees that could be either
        dimension = dimension.at_level(unit(entry.get("unit", "degC").text()).dimension.level)
    usual = {ENERGY: "kWh", TIME: "h"}.get(dimension) or dimension.si_unit()
    given = entry.get("unit", written or usual)
    with given.blamed():
        found = unit(given.text()).dimension
        if not found.matches(dimension):
            message = f'"{given.value}" is {found.describe()}, but the report is {dimension.describe()}'
            raise InputError(f'{message}; use a unit such as "{usual}"')
    return given.text()
