"""What a plan says of each component's object, whatever the numbers of a case."""

import math
from pathlib import Path
from typing import Any

from sundeck.engine.contract.parameters import Choice, Count, File, Flag, Link, Parameter, Table, Text
from sundeck.engine.contract.variables import (
    FLIPS,
    NO_LIMITS,
    Input,
    InternalArray,
    Passage,
    State,
    StateArray,
    Switch,
    ValidRange,
)
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.faults import InputError
from sundeck.engine.plan.circuits import Stop
from sundeck.engine.plan.wiring import Wiring
from sundeck.reading.units import unit


class Blueprint:
    """The members of one object by kind, each with its slots or its value. A deck at fault raises an `InputError`."""

    def __init__(self, member: Member, wiring: Wiring) -> None:
        slot, declared = wiring.names.slot, member.declared
        optional = (Stop(member, name) for name, passage in declared(Passage).items() if passage.optional)
        if member.lacks_parts or any(
            stop in wiring.circuits.mentioned and not wiring.is_plumbed(stop) for stop in optional
        ):
            raise InputError  # its fault is known already, and `prepare` would only miss the part or the stream
        slots = {name: slot(member, (name,)) for name in declared(Parameter | Count | Input)}
        self.numbers = [(name, at) for name, at in slots.items() if wiring.sheet.fixed[at]]
        self.counts = list(declared(Count))
        try:
            words = {name: wiring.words[member, name] for name in declared(Choice | Flag | Text | File)}
            self.tables = [(name, wiring.tables[member, name]) for name in declared(Table)]
        except KeyError:
            raise InputError from None  # its fault is known already
        # An input that changes during the run is NaN before it.
        self.fixed: dict[str, Any] = {"name": member.name, **dict.fromkeys(slots, math.nan), **words}
        self.fixed |= dict.fromkeys(declared(ValidRange), NO_LIMITS)
        self.passages: list[tuple[Any, ...]] = [
            (
                name,
                *(slot(member, (name, part)) for part in ("cp", "density", "connected", "closed")),
                wiring.fluids[Stop(member, name)],
            )
            for name in declared(Passage)
        ]
        self.switches = [(name, *_duty_and_flips(member.settings.get(name))) for name in declared(Switch)]
        self.links = list(declared(Link).items())
        self.states = [(name, _initial(state)) for name, state in declared(State).items()]
        self.state_arrays = list(declared(StateArray))
        self.internal_arrays = [(name, array.ndim) for name, array in declared(InternalArray).items()]
        self.files: list[tuple[str, Path]] = [(name, words[name]) for name in declared(File)]


def _duty_and_flips(given: Entry | None) -> tuple[float, float]:
    if given is None:
        return 0.0, FLIPS
    given.table(("initial", "flips"))
    return given.get("initial", False).flag(), given.get("flips", FLIPS).quantity("", {}).value


def _initial(state: State) -> float | str:
    """In SI, or the name of the parameter that gives it."""
    return state.initial if isinstance(state.initial, str) else unit(state.unit).to_si(float(state.initial))


def blueprints_of(wiring: Wiring) -> dict[Member, Blueprint]:
    """Those of the members that are not at fault."""
    blueprints = {}
    for member in wiring.outline.members.values():
        with wiring.faults.gather():
            blueprints[member] = Blueprint(member, wiring)
    return blueprints
