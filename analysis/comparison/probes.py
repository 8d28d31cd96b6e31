"""Reports that are added to a deck, so that the detailed figures do not rest on what its author chose to report."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from sundeck.analysis.comparison.system import System
from sundeck.analysis.comparison.table import POWERS
from sundeck.analysis.methods.estimate import SECONDS, ratio
from sundeck.components.buildings.degree_hour_house import DegreeHourHouse
from sundeck.components.buildings.floor_heating import FloorHeating
from sundeck.components.buildings.house import House
from sundeck.components.buildings.radiator import Radiator
from sundeck.components.collectors._rated import RatedCollector
from sundeck.components.collectors.flat_plate import FlatPlate
from sundeck.components.electric._array import PvArray
from sundeck.components.electric.electric_load import ElectricLoad
from sundeck.components.electric.grid import Grid
from sundeck.components.electric.pv_thermal import PvThermal
from sundeck.components.hydronics.heat_exchanger import HeatExchanger
from sundeck.components.hydronics.load_exchanger import LoadExchanger
from sundeck.components.hydronics.pump import Pump
from sundeck.components.hydronics.relief import Relief
from sundeck.components.hydronics.ua_exchanger import UaExchanger
from sundeck.components.loads.draw import Draw
from sundeck.components.plant._burner import Burner
from sundeck.components.plant._compressor import Compressor
from sundeck.components.plant._fan_cooler import FanCooler
from sundeck.components.plant.absorption_chiller import AbsorptionChiller
from sundeck.components.plant.exhaust_air_heat_pump import ExhaustAirHeatPump
from sundeck.components.plant.heater import Heater
from sundeck.components.plant.rankine_heat_pump import RankineHeatPump
from sundeck.components.site.plane import Plane
from sundeck.components.stores import _tank_parts as tank_parts
from sundeck.components.stores.borehole_field import BoreholeField
from sundeck.components.stores.rock_bed import RockBed
from sundeck.components.stores.tank import Tank
from sundeck.engine import Input
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.tables import DeckTables
from sundeck.reading.units import unit
from sundeck.weather.arrays import Floats
from sundeck.weather.years import MONTH_NAMES

# The outputs and inputs whose monthly means are kept, as far as a component of the class has them.
MEANS: dict[type, tuple[str, ...]] = {
    Plane: ("total", "reflectance"),
    FlatPlate: ("effective", "gain"),
    RatedCollector: ("effective", "gain", "wind_speed"),
    PvThermal: ("power",),
    PvArray: ("power",),
    Relief: ("dumped",),
    Tank: ("t_around",),
    RockBed: ("t_around",),
    tank_parts.Heater: ("power",),
    Draw: ("load", "shortfall", "temperature", "t_cold"),
    DegreeHourHouse: ("heating_load", "cooling_load", "t_set", "gains", "factor"),
    House: (
        *("heating_load", "cooling_load", "cooling", "t_heating", "temperature", "heat", "t_air"),
        *("gains", "solar_gain", "infiltration", "ventilation", "heat_recovery"),
    ),
    LoadExchanger: ("heat", "demand", "t_room"),
    Radiator: ("heat",),
    FloorHeating: ("heat",),
    Heater: ("heat", "demand"),
    Burner: ("heat", "demand"),
    Compressor: ("heat", "demand", "electricity", "cooling_electricity", "source_heat", "air_heat", "t_air", "t_room"),
    ExhaustAirHeatPump: ("air_flow",),
    RankineHeatPump: ("heat", "electricity", "cooling_electricity"),
    ElectricLoad: ("electricity",),
    Pump: ("electricity",),
    FanCooler: ("electricity",),
    Grid: ("imported", "unmet"),
}
PEAKS: dict[type, tuple[str, ...]] = {UaExchanger: ("ua",), tank_parts.Coil: ("ua",)}
PREFIX = "compare__"
TAKEN = "taken_from_circuits"
# What these take from their circuits is a load, or is a part of the machine or the collector that a method models.
MODELLED: tuple[type, ...] = (
    *(FlatPlate, RatedCollector, Relief, Draw, House, LoadExchanger, Radiator, HeatExchanger),
    *(Compressor, RankineHeatPump, AbsorptionChiller, FanCooler, BoreholeField),
)


def instrumented(deck: DeckTables, system: System, extra: Mapping[str, str]) -> DeckTables:
    """A copy of the deck with the probes among its reports. `extra` are further powers, by name."""
    reports: dict[str, Any] = {_label("seconds"): {"integral": "1"}}
    reports |= {_label(name): {"mean": expression} for name, expression in extra.items()}
    for member in system.case.plan.wiring.outline.members.values():
        for kind, probes in (("mean", MEANS), ("maximum", PEAKS)):
            reports |= {_label(name): {kind: name} for name in _probed(member, probes)}
    for stop in (stop for network in system.networks for stop in network.stops):
        stream, owner = f"{stop.member.name}.{stop.passage}", system.part(stop)
        reports[_label(f"{stream}.flow")] = {"maximum": f"{stream}.flow"}
        if isinstance(owner, House):
            heat = f"max({stream}.flow * {stream}.cp * ({stream}.t_in - {stream}.t_out), 0 W)"
            reports[_label(f"{owner.name}.blown")] = {"mean": heat}
        elif isinstance(owner, Compressor) and stop.passage == "load" and "heat" in owner.declarations:
            reports[_label(f"{owner.name}.warmth")] = {"mean": f"{owner.name}.heat * ({stream}.t_in - 0 degC)"}
    reports |= {_label(f"{name}.{TAKEN}"): {"mean": heat} for name, heat in _heat_taken(system).items()}

    tables = Entry.of({"report": reports}, Origin(deck.name))
    for name in POWERS.keys() & system.given.keys():
        entry = system.given[name]
        tables.value["report"].value[_label(name)] = entry.holding({"mean": entry, "unit": entry.holding("W")})
    return deck.copy().update(tables)


def _heat_taken(system: System) -> dict[str, str]:
    """For each other component: the heat that its streams give it, beyond what it passes on as its `heat`."""
    terms: dict[str, list[str]] = {}
    for stop in (stop for network in system.networks for stop in network.stops):
        component, stream = system.at(stop), f"{stop.member.name}.{stop.passage}"
        if not (isinstance(component, MODELLED) or stop.declaration.end):
            terms.setdefault(component.name, []).append(
                f"{stream}.flow * {stream}.cp * ({stream}.t_in - {stream}.t_out)"
            )
    signs = {Heater: "+", Burner: "+", FloorHeating: "-"}
    own = {one.name: f" {sign} {one.name}.heat" for kind, sign in signs.items() for one in system.of(kind)}
    return {name: " + ".join(parts) + own.get(name, "") for name, parts in terms.items()}


def _probed(member: Member, probes: Mapping[type, tuple[str, ...]]) -> Iterator[str]:
    for name in (name for kind, listed in probes.items() if issubclass(member.cls, kind) for name in listed):
        declaration = member.cls.declarations.get(name)
        default = getattr(declaration, "default", None)
        left_out = isinstance(declaration, Input) and isinstance(default, float) and not math.isfinite(default)
        if declaration and (name in member.settings or not left_out):
            yield f"{member.name}.{name}"


def _label(name: str) -> str:
    return PREFIX + name.replace(".", "__")


class Readings:
    """The probes of one run, by calendar month and in SI. Several years are taken together.

    `monthly` has the reports for the months that `labels` name: "Jan", or with the year, "2001-01".
    """

    def __init__(
        self, system: System, labels: Iterable[str], monthly: Mapping[str, Any], units: Mapping[str, str]
    ) -> None:
        self.system, self._monthly, self._units = system, monthly, units
        self._month = np.array([MONTH_NAMES.index(one) if one in MONTH_NAMES else int(one[-2:]) - 1 for one in labels])
        self._spans = np.nan_to_num(self._column("seconds"))
        self.seconds = np.bincount(self._month, self._spans, 12).astype(float)

    def _column(self, name: str) -> Floats:
        return np.asarray(unit(self._units[_label(name)]).to_si(np.asarray(self._monthly[_label(name)], float)))

    def has(self, owner: Any, name: str) -> bool:
        return _label(f"{owner.name}.{name}") in self._monthly

    def _means(self, name: str) -> Floats:
        """Means. A month that was not run gets the mean of the others, so that a method can work on twelve."""
        sums = np.bincount(self._month, np.nan_to_num(self._column(name)) * self._spans, 12)
        return np.where(self.seconds > 0, ratio(sums, self.seconds), sums.sum() / self.seconds.sum())

    def named_energy(self, name: str) -> Floats:
        """A power that a method or [methods] gave under this name, as J in the months of a common year."""
        return SECONDS * self._means(name)

    def mean(self, owner: Any, name: str) -> Floats:
        return self._means(f"{owner.name}.{name}")

    def energy(self, owners: Iterable[Any], name: str) -> Floats:
        """The sum of a power over those components that have it, as J in the months of a common year."""
        return SECONDS * sum(self.mean(owner, name) for owner in owners if self.has(owner, name))

    def peak(self, owner: Any, name: str) -> float:
        return float(np.nanmax(self._column(f"{owner.name}.{name}")))

    def flow(self, owner: Any, passage: str) -> float:
        """kg/s through a passage while its pumps run; if they never did, what they would give together."""
        pumps = self.system.of(Pump, among=self.system.along(self.system.network(owner, passage)))
        return self.peak(owner, f"{passage}.flow") or sum(pump.flow for pump in pumps)

    def capacity_rate(self, owner: Any, passage: str) -> float:
        return self.flow(owner, passage) * getattr(owner, passage).cp
