"""The fluids that a circuit may hold. Their properties are constant, and hold between two temperatures."""

import math
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from sundeck.engine.deck.entry import Entry
from sundeck.engine.plan.names import STREAM_UNITS, Names
from sundeck.reading.units import ABSOLUTE_ZERO

LOOP_PRESSURE = 3e5  # Pa, absolute: that of a closed circuit with antifreeze, unless the deck gives one
WATER_CP = (4150.0, 4230.0)  # a liquid of the deck's own with such a specific heat has the range of water


def boiling_point(pressure: float) -> float:
    """Of water in °C at an absolute pressure in Pa, by Antoine's equation. Within 0.5 K from 1 to 20 bar."""
    return 1810.94 / (8.14019 - math.log10(pressure / 133.322)) - 244.485


FLUIDS: dict[str, dict[str, Any]] = {
    "water": {"cp": 4190, "density": 1000, "t_min": 0, "t_max": 100},
    # About half propylene glycol, warm; and about a quarter ethylene glycol, near 0 °C.
    "glycol": {"cp": 3600, "density": 1030, "t_min": -32, "t_max": boiling_point(LOOP_PRESSURE)},
    "brine": {"cp": 3850, "density": 1040, "t_min": -11, "t_max": boiling_point(LOOP_PRESSURE)},
    "air": {"cp": 1006, "density": 1.2, "t_min": -100, "t_max": 300, "phase": "air"},
}
# The module and the class of SecondaryCoolantProps, and the temperature at which the properties are usually wanted.
ANTIFREEZES = {
    "propylene-glycol": ("propylene_glycol", "PropyleneGlycol", 40.0),
    "ethylene-glycol": ("ethylene_glycol", "EthyleneGlycol", 0.0),
    "ethanol": ("ethyl_alcohol", "EthylAlcohol", 0.0),
    "methanol": ("methyl_alcohol", "MethylAlcohol", 0.0),
}
ALCOHOLS = {"ethanol": 78.0, "methanol": 64.5}  # °C: no mixture with water boils below these, in the open air
BY_CONCENTRATION = {"glycol": "propylene-glycol", "brine": "ethylene-glycol"}
MAX_CONCENTRATION = 0.6
FLUID_KEYS = {
    "name": "A fluid to start from, or an antifreeze",
    "concentration": 'Of an antifreeze in water by mass, such as "40 %"',
    "temperature": "At which an antifreeze's properties are taken",
    "pressure": "Absolute, for the boiling point",
    "cp": "Specific heat",
    "density": "Density",
    "t_min": "The lowest temperature at which it stays as it is described",
    "t_max": "The highest",
    "phase": '"liquid" or "air"',
}


@dataclass(frozen=True)
class Fluid:
    """`cp`, `density`, `t_min` and `t_max` are slots."""

    name: str
    phase: str
    cp: int
    density: int
    t_min: int
    t_max: int
    entry: Entry


def read_fluid(entry: Entry, names: Names) -> Fluid:
    table = entry if isinstance(entry.value, dict) else entry.holding({"name": entry})
    given = table.table(FLUID_KEYS)
    name = (
        given["name"].holding(given["name"].text().replace(" ", "-")).choice([*FLUIDS, *ANTIFREEZES])
        if "name" in given
        else ""
    )
    if name in ANTIFREEZES or "concentration" in given:
        name, known = _antifreeze(table, BY_CONCENTRATION.get(name, name), names)
    elif "temperature" in given:
        raise given["temperature"].fault("is for an antifreeze; give its name and concentration too")
    else:
        known = dict(FLUIDS.get(name, {}))
    phase = table.get("phase", known.get("phase", "liquid")).choice(("liquid", "air"))
    cp = names.constant(table.get("cp", known["cp"]) if known else table.required("cp"), STREAM_UNITS["cp"]).slot
    if not known:
        is_water = WATER_CP[0] <= names.sheet.literals.get(cp, 0) <= WATER_CP[1]
        known = FLUIDS["air" if phase == "air" else "water"] | ({} if is_water or phase == "air" else _ANY_TEMPERATURE)
    if "pressure" in given:
        known["t_max"] = boiling_point(_value(given["pressure"], "bar", names, 0.5e5, 100e5, '"0.5 bar" to "100 bar"'))
    density = names.constant(table.get("density", known["density"]), "kg/m3").slot
    t_min, t_max = (
        names.constant(given[key], "degC").slot if key in given else names.sheet.number(known[key])
        for key in ("t_min", "t_max")
    )
    return Fluid(name or phase, phase, cp, density, t_min, t_max, entry)


_ANY_TEMPERATURE = {"t_min": ABSOLUTE_ZERO, "t_max": math.inf}


def _antifreeze(table: Entry, name: str, names: Names) -> tuple[str, dict[str, Any]]:
    """Its name for messages, and its properties by Melinder's (2010) correlations."""
    if name not in ANTIFREEZES:
        raise table.fault(f"a concentration needs the name of an antifreeze: {', '.join(ANTIFREEZES)}")
    if "concentration" not in table.value:
        raise table.fault(f'needs a concentration by mass: {{ name = "{name}", concentration = "30 %" }}')
    share = _value(table.value["concentration"], "", names, 0, MAX_CONCENTRATION, '"0 %" to "60 %"')
    module, kind, usual = ANTIFREEZES[name]
    mixture = getattr(import_module(f"scp.{module}"), kind)(share)
    limits = f"{mixture.t_min:.1f} to {mixture.t_max:g} degC"
    at = _value(
        table.get("temperature", max(usual, mixture.t_min)), "degC", names, mixture.t_min, mixture.t_max, limits
    )
    t_max = ALCOHOLS.get(name, boiling_point(LOOP_PRESSURE))
    known = {"cp": mixture.specific_heat(at), "density": mixture.density(at), "t_min": mixture.t_min, "t_max": t_max}
    return f"{100 * share:g} % {name.replace('-', ' ')}", known


def _value(entry: Entry, declared: str, names: Names, low: float, high: float, limits: str) -> float:
    """A constant that the plan itself depends on, in SI."""
    slot = names.constant(entry, declared).slot
    names.shaping |= names.sheet.upstream([slot])
    value = names.sheet.literals[slot] if slot in names.sheet.literals else float(names.sheet.constants({})[slot])
    if not low <= value <= high:
        raise entry.fault(f"{entry.value} is out of range; it must be {limits}")
    return value
