"""A JSON Schema for decks, from the same declarations that check them.

Nothing is required, since a deck may be one piece of another: `sundeck check` finds what is missing.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from sundeck.analysis.comparison.table import METHODS_KEYS, SOURCES
from sundeck.analysis.economics.inputs import DEPRECIATIONS, RESIDUALS, Credit, Equipment, Loan
from sundeck.analysis.economics.table import ECONOMICS_KEYS, PART_YEARS, SIDE_KEYS
from sundeck.analysis.economics.tariffs import DAYS_OF_WEEK, Block, Fuel, Period
from sundeck.analysis.sweeps.cases import SAMPLINGS
from sundeck.analysis.sweeps.request import SWEEP_KEYS
from sundeck.engine.contract.catalog import component_types
from sundeck.engine.contract.component import Part
from sundeck.engine.contract.parameters import Choice, Count, Declaration, Flag, Measured, Parts, Table
from sundeck.engine.contract.reference import describe
from sundeck.engine.contract.variables import Passage, Switch
from sundeck.engine.deck.files import FORMAT
from sundeck.engine.deck.member import settable
from sundeck.engine.deck.outline import DECK_KEYS, SHARED_KEYS
from sundeck.engine.deck.settings import SIMULATION_KEYS
from sundeck.engine.plan.fluids import FLUID_KEYS, FLUIDS
from sundeck.engine.plan.reporting import KINDS
from sundeck.engine.plan.table_files import FILE_KEYS
from sundeck.weather.options import OPTIONS as WEATHER_OPTIONS

Schema = dict[str, Any]

TEXT: Schema = {"type": "string"}
FLAG: Schema = {"type": "boolean"}
VALUE: Schema = {"type": ["number", "string"]}  # a number, one with a unit, or an expression
TEXTS: Schema = {"type": ["string", "array"], "items": TEXT}
OPEN: Schema = {"type": "object", "additionalProperties": True}
CHANGE: Schema = OPEN | {"not": {"required": ["type"]}}  # to a component of another deck, whose type is not known
NAME = r"^[^0-9 .+*/-][^ .+*/-]*$"  # what every dialect of regular expressions can say of a name


def deck_schema(
    own: Mapping[str, type[Part]] | None = None,
    inherited: Mapping[str, str] | None = None,
    tables: Mapping[str, Schema] | None = None,
) -> Schema:
    """In draft 7, which the editors of TOML read.

    `own` are further types of component. `inherited` has the type of each component that a deck may change without
    naming its type again. `tables` are the schemas of top-level tables that other packages read.
    """
    types = {**component_types(), **(own or {})}
    definitions = {f"type.{name}": _typed(name, cls) for name, cls in types.items()}
    use = _about(TEXT, "The subsystem to use: a name under [subsystems], or a .toml file")
    # A choice, and not if-then: editors complete only the former.
    kinds = [
        *(_reference(f"type.{name}") for name in types),
        OPEN | {"required": ["subsystem"], "properties": {"subsystem": use}},
        {"const": False},
    ]
    definitions["whole_component"] = {"anyOf": kinds}
    definitions |= {"fluid": _fluid(), "table": _removable(_numbers())}
    shared = _shared()
    ports = _named(keyed(("inlet", "outlet"), default=TEXT))
    definitions["subsystem"] = keyed((*SHARED_KEYS, "extends", "ports"), shared | {"ports": ports})

    known = {
        name: {"anyOf": [_member(types[kind]), _reference("whole_component")]}
        for name, kind in (inherited or {}).items()
    }
    top = shared | {
        "components": shared["components"] | {"properties": known},
        "simulation": _simulation(),
        "seasons": _named(_removable({"type": "array", "items": TEXT, "minItems": 2, "maxItems": 2})),
        "economics": _economics(),
        "methods": keyed(METHODS_KEYS, {key: {"enum": list(SOURCES)} for key in ("radiation", "bins")}),
        "sweep": _sweep(),
        **(tables or {}),
    }
    heading = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "Sundeck deck"}
    return heading | keyed(DECK_KEYS, top) | {"definitions": definitions}


def keyed(keys: Iterable[str], special: Mapping[str, Schema] | None = None, default: Schema | None = None) -> Schema:
    """A table with these keys and no others. Keys that come as a mapping bring their help."""
    properties = {key: _removable((special or {}).get(key, default or {})) for key in keys}
    if isinstance(keys, Mapping):
        properties = {key: _about(schema, keys[key]) for key, schema in properties.items()}
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _about(schema: Schema, text: str) -> Schema:
    # Draft 7 ignores whatever stands beside a reference.
    return {"description": text} | ({"allOf": [schema]} if "$ref" in schema else schema) if text else schema


def _reference(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _named(schema: Schema, about: str = "") -> Schema:
    return _about({"type": "object", "propertyNames": {"pattern": NAME}, "additionalProperties": schema}, about)


def _or(schema: Schema, *others: str) -> Schema:
    """One schema with several types, and not a choice of schemas, so that an editor can point at the wrong key."""
    kinds = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
    return schema | {"type": [*kinds, *others]}


def _removable(schema: Schema) -> Schema:
    """`key = false` removes what a deck inherits."""
    if "enum" in schema:
        return schema | {"enum": [*schema["enum"], False]}
    if "type" in schema and "boolean" not in schema["type"] and "const" not in schema:
        return _or(schema, "boolean") | {"not": {"const": True}}
    return schema


def _listed(schema: Schema) -> Schema:
    """A list of tables, for which one table will do."""
    return _or(schema, "array") | {"items": schema}


def _typed(name: str, cls: type[Part]) -> Schema:
    given = {"type": "string", "const": name, "description": describe(cls)["summary"]}
    return _member(cls, type=given) | {"required": ["type"]}


def _member(cls: type[Part], **more: Schema) -> Schema:
    described = {one["name"]: one for one in describe(cls)["variables"]}
    properties = dict(more)
    for name, declaration in settable(cls).items():
        one = described[name]
        default = one["default"] if one["default"] in ("required", "optional", "") else f"default {one['default']}"
        details = "; ".join(filter(None, (one["unit"], one["limits"], default)))
        properties[name] = _about(_setting(declaration), one["help"] + f" ({details})" * bool(details))
    return _about(keyed(properties, properties), describe(cls)["summary"])


def _setting(declaration: Declaration[Any]) -> Schema:
    match declaration:
        case Choice():
            return {"enum": list(declaration.options)}
        case Flag():
            return FLAG
        case Table():
            return _reference("table")
        case Measured():
            limits = {
                "minimum": declaration.minimum,
                "maximum": declaration.maximum,
                "exclusiveMinimum": declaration.above,
            }
            kinds = ["integer", "string"] if isinstance(declaration, Count) else ["number", "string"]
            return {"type": kinds} | {key: limit for key, limit in limits.items() if math.isfinite(limit)}
        case Passage():
            return keyed(("flow", "t_in", "fluid"), {"fluid": _reference("fluid")}, VALUE)
        case Switch():
            return keyed(("initial", "flips"), {"initial": FLAG}, VALUE)
        case Parts():
            return _named(_removable(_member(declaration.kind)))
    return TEXT


def _numbers() -> Schema:
    row = _or(_or(VALUE, "array"), "object") | {"items": VALUE}
    values = _or(VALUE, "array") | {"items": row}
    return keyed(("values", "unit", *FILE_KEYS), {"values": values}, TEXT) | _or(values, "object")


def _fluid() -> Schema:
    return {
        "anyOf": [
            _removable({"enum": list(FLUIDS)}),
            keyed(FLUID_KEYS, {"phase": {"enum": ["liquid", "air"]}}, VALUE),
        ]
    }


def _shared() -> dict[str, Schema]:
    """What both a deck and a subsystem may have."""
    bins = {"anyOf": [keyed(("from", "to", "width"), default=VALUE), _reference("table")]}
    report = keyed((*KINDS, "unit", "help", "bins", "weight"), {"unit": TEXT, "help": TEXT, "bins": bins}, VALUE)
    circuit = keyed(
        {"fluid": "What flows in it", "path": 'Passages in the direction of flow: "a -> b -> a"; a list branches'},
        {"fluid": _reference("fluid"), "path": TEXTS},
    )
    return {
        "title": TEXT,
        "description": TEXT,
        "format": {"const": FORMAT, "description": "The version of the deck format"},
        "extends": _about(TEXTS, "A deck to start from, or a list of them: files, or shipped names"),
        "python": _about(TEXTS, "Files with components of your own"),
        "variables": _named(_or(VALUE, "boolean"), "Constants and expressions, which --set and --vary can change"),
        "components": _named({"anyOf": [_reference("whole_component"), CHANGE]}, "The equipment, by name"),
        "circuits": _named(_removable(circuit), "How the pipes and ducts run"),
        "report": _named(
            _removable(_or(report, "string", "number")), "What is summed for each period, and formulas of that"
        ),
        "subsystems": {"type": "object", "additionalProperties": _reference("subsystem")},
    }


def _simulation() -> Schema:
    weather = _or(keyed({name: needed.capitalize() for name, (_, needed) in WEATHER_OPTIONS.items()}), "string")
    return keyed(
        SIMULATION_KEYS, {"weather": weather, "record": TEXTS, "switching": {"enum": ["locate", "hold"]}}, VALUE
    )


def _record(cls: type, **special: Schema) -> Schema:
    return keyed([field.name for field in fields(cls)], special)


def _economics() -> Schema:
    side = {
        "equipment": {
            "type": "object",
            "additionalProperties": _removable(_or(_record(Equipment), "number", "string")),
        },
        "bought": OPEN,
        "sold": OPEN,
        "credits": _listed(_record(Credit)),
    }
    periods = _listed(_record(Period, days={"enum": list(DAYS_OF_WEEK)}))
    fuel = _record(Fuel, blocks=_listed(_record(Block)), periods=periods)
    choices = {"depreciation": DEPRECIATIONS, "residual": RESIDUALS, "part_year": PART_YEARS}
    special = {
        "loan": _record(Loan),
        "fuels": {"type": "object", "additionalProperties": _removable(fuel)},
        "reference": keyed(SIDE_KEYS, side),
        **{key: {"enum": list(options)} for key, options in choices.items()},
    }
    return keyed(ECONOMICS_KEYS, side | special)


def _sweep() -> Schema:
    """Any other key is a name to vary."""
    return keyed(SWEEP_KEYS, {"vary": OPEN, "sampling": {"enum": list(SAMPLINGS)}}) | {"additionalProperties": True}
