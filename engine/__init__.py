"""The component contract, the deck and the solver. The engine names no component and no physics."""

from sundeck.engine.cache import cached_array
from sundeck.engine.contract.component import Component, DatedRows, Part, stage
from sundeck.engine.contract.equations import add_heat, clip, growth, interpolate, interpolate_grid, locate, relax, trip
from sundeck.engine.contract.parameters import (
    Array,
    Choice,
    Count,
    File,
    Flag,
    Link,
    Parameter,
    Parts,
    Table,
    Text,
    UnitName,
)
from sundeck.engine.contract.variables import (
    Alarm,
    Input,
    Internal,
    InternalArray,
    Output,
    Passage,
    Series,
    Split,
    State,
    StateArray,
    Stream,
    Switch,
)
from sundeck.engine.deck.calendar import month_and_day
from sundeck.engine.deck.clock import Block
from sundeck.engine.faults import Fault, InputError, OutputError, ParameterError, SimulationError, SundeckError
from sundeck.reading.notes import warn
from sundeck.reading.units import unit as read_unit

__all__ = [
    "Alarm",
    "Array",
    "Block",
    "Choice",
    "Component",
    "Count",
    "DatedRows",
    "Fault",
    "File",
    "Flag",
    "Input",
    "InputError",
    "Internal",
    "InternalArray",
    "Link",
    "Output",
    "OutputError",
    "Parameter",
    "ParameterError",
    "Part",
    "Parts",
    "Passage",
    "Series",
    "SimulationError",
    "Split",
    "State",
    "StateArray",
    "Stream",
    "SundeckError",
    "Switch",
    "Table",
    "Text",
    "UnitName",
    "add_heat",
    "cached_array",
    "clip",
    "growth",
    "interpolate",
    "interpolate_grid",
    "locate",
    "month_and_day",
    "read_unit",
    "relax",
    "stage",
    "trip",
    "warn",
]
