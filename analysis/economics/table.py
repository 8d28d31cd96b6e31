"""The [economics] table of a deck."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import lru_cache
from typing import Any

from sundeck.analysis.economics.inputs import Credit, Equipment, Loan, System, Terms
from sundeck.analysis.economics.reader import Energy, Read, Reader, present
from sundeck.analysis.economics.tariffs import Block, Fuel, Period
from sundeck.engine import InputError
from sundeck.engine.deck.entry import Entry
from sundeck.engine.language.parser import REFERENCE
from sundeck.engine.results.reports import Report
from sundeck.reading import suggest
from sundeck.reading.units import Quantity

SIDE_KEYS = ("equipment", "bought", "sold", "credits", "grant", "running_cost")
# The keys of the tables inside are the fields of Loan, Equipment, Credit, Fuel, Block and Period.
ECONOMICS_KEYS = (
    *(term.name for term in fields(Terms)),
    *SIDE_KEYS,
    "fuels",
    "reference",
    "heat",
    "currency",
    "part_year",
)
PART_YEARS = ("as-is", "scale")
UNITS = {  # of the figures, in the order in which they are shown
    "investment": "{money}",
    "life_cycle_cost": "{money}",
    "life_cycle_savings": "{money}",
    "first_year_savings": "{money}",
    "simple_payback": "yr",
    "discounted_payback": "yr",
    "internal_rate_of_return": "%",
    "annual_cost": "{money}/yr",
    "levelised_cost_of_heat": "{money}/{energy}",
    "co2": "kg/yr",
    "co2_savings": "kg/yr",
}


@dataclass(frozen=True)
class Side:
    """The system or its reference, with the energies still to come from a run."""

    system: System
    bought: Mapping[str, Energy] = field(default_factory=dict)
    sold: Mapping[str, Energy] = field(default_factory=dict)


@dataclass(frozen=True)
class Economics:
    terms: Terms
    own: Side
    fuels: Mapping[str, Fuel] = field(default_factory=dict)
    reference: Side | None = None
    heat: Energy | None = None
    currency: str = "$"
    part_year: str | None = None

    @property
    def by_the_hour(self) -> bool:
        """Whether the bills need the history."""
        return any(fuel.by_the_hour for fuel in self.fuels.values())


def read_economics(
    table: Entry, constants: Mapping[str, Quantity], reports: Sequence[Report], step: float
) -> Economics | None:
    """None for an empty table. Raises an `InputError` with every fault. `step` is the history's, in seconds."""
    if table.value is False or not table.table():
        return None
    text = repr(table.plain())
    named = {*REFERENCE.findall(text), *(name for report in reports for name in report.names.values())}
    used = tuple([pair for pair in constants.items() if pair[0] in named])
    described = tuple([(one.name, one.kind, one.expression, one.unit, *one.names.items()) for one in reports])
    return _read(_Request((text, used, described, step), table, constants, reports, step))


@dataclass(frozen=True)
class _Request:
    """`content` holds all of the rest that a sound table's reading can depend on."""

    content: Hashable
    table: Entry = field(compare=False)
    constants: Mapping[str, Quantity] = field(compare=False)
    reports: Sequence[Report] = field(compare=False)
    step: float = field(compare=False)


@lru_cache(maxsize=64)
def _read(request: _Request) -> Economics:
    table, step, reader = request.table, request.step, _TableReader(request.constants, request.reports)
    found = reader.economics(table)
    faults = reader.faults
    faults.add(
        *(
            table.place(f'the report "{name}" has the name of a figure; rename it')
            for name in UNITS
            if name in reader.reports
        )
    )
    for name, fuel in found.get("fuels", {}).items():
        if fuel.by_the_hour and step > 3600:
            faults.add(table.get("fuels").get(name).place("a time-of-use tariff needs a step of 1 h or less"))
    faults.raise_any()
    if not found:
        raise InputError  # it names something in the system that is at fault
    return Economics(**found)


class _TableReader(Reader):
    def economics(self, table: Entry) -> dict[str, Any]:
        share, price = self.number(), self.number("/kWh")
        loan = self.record(Loan, rate=share, years=self.years, down=share)
        terms: dict[str, Read] = {
            **dict.fromkeys(("years", "depreciation_years"), self.years),
            **dict.fromkeys(("discount", "inflation", "upkeep", "income_tax", "property_tax", "assessed"), share),
            **dict.fromkeys(("commercial", "escalate_first_year"), Entry.flag),
            **dict.fromkeys(("depreciation", "residual"), Entry.text),
            "loan": lambda entry: None if entry.value is False else loan(entry),
        }
        whole_numbers = self.listed(share)
        period = self.record(
            Period, price=price, export_price=price, hours=whole_numbers, days=Entry.text, months=whole_numbers
        )
        fuel = self.record(
            Fuel,
            price=price,
            escalation=share,
            blocks=self.listed(self.record(Block, above=self.number("kWh"), price=price)),
            other_use=self.number("kWh"),
            periods=self.listed(period),
            export_price=price,
            net_metering=Entry.flag,
            monthly_charge=self.money,
            co2=self.number("kg/kWh"),
        )
        rest: dict[str, Read] = {
            "fuels": lambda entry: self.each(present(entry.table()), fuel),
            "reference": self.reference,
            "heat": self.energy,
            "currency": Entry.text,
            "part_year": lambda entry: entry.choice(PART_YEARS),
        }
        table.table(ECONOMICS_KEYS, self.faults)
        parts = rest | {"terms": lambda entry: self.build(Terms, entry, terms), "own": self.side}
        with self.faults.gather():
            self.match_fuels(table)
        with self.faults.gather():
            return self.values(present(table.table()) | {"terms": table, "own": table}, parts)
        return {}

    def match_fuels(self, table: Entry) -> None:
        """Each fuel that is used must have a tariff, and each tariff a use, or a misspelt name would go unseen."""
        fuels, used = present(table.get("fuels", {}).table()), set()
        for side in (table, table.get("reference", {})):
            for key in ("bought", "sold") if side.value is not False else ():
                for name, entry in present(side.get(key, {}).table()).items():
                    used.add(name)
                    if name not in fuels:
                        hint = suggest(name, fuels) or f"; give its price under [economics.fuels.{name}]"
                        self.faults.add(entry.place(f'no fuel "{name}"{hint}'))
        for name, entry in fuels.items():
            if name not in used and used <= fuels.keys():
                mend = f'add bought.{name} = "a report", or remove it with {name} = false'
                self.faults.add(entry.place(f'nothing buys or sells the fuel "{name}"; {mend}'))

    def reference(self, entry: Entry) -> Side:
        entry.table(SIDE_KEYS, self.faults)
        return self.side(entry)

    def side(self, table: Entry) -> Side:
        def energies(entry: Entry) -> dict[str, Energy]:
            return self.each(present(entry.table()), self.energy)

        system = {
            "equipment": lambda entry: tuple(self.each(present(entry.table()), self.equipment).values()),
            "credits": self.listed(self.record(Credit, rate=self.number(), up_to=self.money)),
            "grant": self.money,
            "running_cost": self.money,
        }
        parts: dict[str, Read] = {
            "system": lambda entry: self.build(System, entry, system),
            "bought": energies,
            "sold": energies,
        }
        return Side(**self.values(table.table() | {"system": table}, parts))

    def equipment(self, entry: Entry) -> Equipment:
        share = self.number()
        read = self.record(
            Equipment,
            cost=self.money,
            life=self.years,
            replacement=self.money,
            salvage=share,
            upkeep=share,
            overhaul=share,
            overhaul_every=self.years,
            credited=Entry.flag,
        )
        return read(entry if isinstance(entry.value, dict) else entry.holding({"cost": entry}))
