"""The [methods] table, which overrides or supplies what the methods would take from a deck's components."""

from typing import Any

import numpy as np

from sundeck.components.site.plane import Plane
from sundeck.engine.contract.parameters import Measured
from sundeck.engine.deck.entry import Entry
from sundeck.engine.faults import Faults
from sundeck.engine.plan.ranges import range_fault
from sundeck.engine.run.case import Case
from sundeck.weather.arrays import Floats

SOURCES = ("hourly", "monthly")
NUMBERS: dict[str, Measured[float]] = {
    "area": Measured("m2", minimum=0, help="Of the collectors"),
    "fr_tau_alpha": Measured("", minimum=0, maximum=1, help="F'R(τα), with the exchanger and the pipes allowed for"),
    "fr_ul": Measured("W/(m2*K)", minimum=0, help="F'R UL, likewise"),
    "storage": Measured("m3", above=0, help="Volume of the water store or the rock bed"),
    "load_exchanger": Measured("", above=0, help="f-Chart's Z: effectiveness times Cmin, over the house's UA"),
    "air_flow": Measured("m3/s", above=0, help="Through air collectors"),
    "tank_ua": Measured("W/K", minimum=0, help="Loss of the store, for φ-f-Chart"),
    "t_min": Measured("degC", minimum=-40, maximum=200, help="The coolest store that heats the rooms"),
    "bin_width": Measured("K", minimum=0.1, maximum=20, help="Of the temperature bins; 2 K if left out"),
    "t_load": Measured("degC", minimum=-40, maximum=200, help="At which the heat pump's rating is read"),
    "inverter": Measured("", minimum=0, maximum=1, help="Share of the solar electricity that reaches the loads"),
}
MONTHLY: dict[str, Measured[float]] = {
    "incidence": Measured("", minimum=0, maximum=2, help="Mean τα over the normal one"),
    "solar_fraction": Measured("", minimum=0, maximum=1, help="Of the space load, for the parallel procedure"),
    "ua": Measured("W/K", minimum=0, help="Of the house, with its ventilation"),
    "t_room": Measured("degC", minimum=-40, maximum=60, help="To which the house is heated"),
    "gains": Measured("W", minimum=0, help="Free heat in the house"),
}
POWERS = {
    "load": "The compared load in the detailed run, as an expression of the deck's outputs",
    "bought": "What is bought for it, likewise",
}
METHODS_KEYS = {
    "radiation": 'The sun on the collectors: summed from the "hourly" weather, or from "monthly" horizontal totals',
    "bins": 'The hours by temperature: counted in the "hourly" weather, or spread around the "monthly" means',
    "plane": "The plane of collectors of a type that the methods do not know",
    **POWERS,
    **{name: one.help + f" ({one.unit})" * bool(one.unit) for name, one in NUMBERS.items()},
    **{name: f"{one.help}{f' ({one.unit})' * bool(one.unit)}; one value or twelve" for name, one in MONTHLY.items()},
}


def read_methods(case: Case) -> dict[str, Any]:
    """The keys that are given, with numbers in SI and `POWERS` as entries. Raises an `InputError` with every fault."""
    table, faults, given = case.table("methods"), Faults(), {}
    for name, entry in table.table(METHODS_KEYS, faults).items():
        with faults.gather():
            given[name] = _read(name, entry, case)
    faults.raise_any()
    return given


def _read(name: str, entry: Entry, case: Case) -> Any:
    if name in NUMBERS:
        return _number(entry, NUMBERS[name], case)
    if name in MONTHLY:
        return _monthly(entry, MONTHLY[name], case)
    if name in POWERS:
        entry.text()
        return entry
    planes = [label for label, component in case.components.items() if isinstance(component, Plane)]
    return entry.choice(planes if name == "plane" else SOURCES)


def _number(entry: Entry, declaration: Measured[float], case: Case) -> float:
    found = entry.quantity(declaration.unit, case.constants)
    if fault := range_fault(found.value, declaration, found.unit):
        raise entry.fault(fault)
    return found.value


def _monthly(entry: Entry, declaration: Measured[float], case: Case) -> Floats:
    items = entry.items()
    if len(items) not in (1, 12):
        raise entry.fault(f"has {len(items)} values; give one, or twelve from January")
    return np.broadcast_to([_number(item, declaration, case) for item in items], 12)
