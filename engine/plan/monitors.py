"""What a run watches so that it can warn: values that leave their range, and fluids that freeze or boil."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from sundeck.engine.contract.variables import Input, Output, Signal, State, ValidRange
from sundeck.engine.deck.member import Member
from sundeck.engine.plan.circuits import Stop
from sundeck.engine.plan.wiring import Wiring
from sundeck.reading.units import unit


class Kind(Enum):
    FLUID = "a fluid outside the range of its properties"
    MODEL = "a variable outside a range that its component gives in `prepare`"
    DECLARED = "a variable outside its declared limits"
    CUT = "an input that the equations cut to a range"
    DUTY = "something that is partly on, and feeds what is not linear"
    INTEGRATOR = "derivatives that could not be integrated to their tolerance"


@dataclass(frozen=True)
class Monitor:
    """The slot `value` is watched while `active` is not zero, against the slots `low` and `high`.

    For the kind MODEL, the limits are those that `member` has under the name `about`. For DUTY, `about` names what is
    fed. Monitors of one `group` share a warning.
    """

    kind: Kind
    name: str
    value: int
    active: int
    low: int
    high: int
    group: object
    unit: str = ""
    about: str = ""
    member: Member | None = None


def range_monitors(wiring: Wiring) -> list[Monitor]:
    members = [member for component in wiring.outline.components for member in component.with_parts()]
    of_signals = (one for member in members for one in _of_signals(wiring, member))
    return [*_of_fluids(wiring), *(one for member in members for one in _of_model(wiring, member)), *of_signals]


def _of_fluids(wiring: Wiring) -> Iterator[Monitor]:
    """Only while it flows: a collector that stands still is taken to be empty, and its outlet is its absorber."""
    circuits = {stop: network.name for network in wiring.circuits.networks for stop in network.stops}
    for stop, fluid in sorted(wiring.fluids.items(), key=lambda item: item[0].name):
        flow, is_fed = wiring.stream(stop, "flow"), stop.passage in stop.member.settings
        for part in ("t_in",) * is_fed + ("t_out",) * _sets_outlet(wiring, stop):
            if flow != wiring.sheet.zero and (stop in circuits or is_fed):
                slot, group = wiring.stream(stop, part), (Kind.FLUID, circuits.get(stop, stop))
                yield Monitor(Kind.FLUID, stop.name, slot, flow, fluid.t_min, fluid.t_max, group, "degC", fluid.name)


def _sets_outlet(wiring: Wiring, stop: Stop) -> bool:
    return (stop.member, (stop.passage, "t_out")) in wiring.written


def _of_model(wiring: Wiring, member: Member) -> Iterator[Monitor]:
    sheet = wiring.sheet
    for key, valid in member.declared(ValidRange).items():
        for name in valid.variables:
            declaration = member.cls.declarations[name]
            slot = wiring.names.slot(member, (name, "end") if isinstance(declaration, State) else (name,))
            limits = sheet.zero, sheet.zero
            yield Monitor(
                Kind.MODEL, member.name, slot, sheet.one, *limits, (member, key), declaration.unit, key, member
            )


def _of_signals(wiring: Wiring, member: Member) -> Iterator[Monitor]:
    """The outputs of built-in components are held to their limits by tests, and cost a run no time."""
    sheet = wiring.sheet
    for name, signal in member.declared(Signal).items():
        cut = signal.cut_to if isinstance(signal, Input) else None
        limits = cut or (signal.minimum, signal.maximum)
        if limits == (-math.inf, math.inf) or (isinstance(signal, Output) and member.model.is_built_in):
            continue
        slot, (low, high) = wiring.names.slot(member, (name,)), map(unit(signal.unit).to_si, limits)
        # A constant outside its declared limits is refused before the run.
        if isinstance(signal, Input) and (_stays_within(wiring, slot, low, high) or (sheet.fixed[slot] and not cut)):
            continue
        kind, group = Kind.CUT if cut else Kind.DECLARED, (member.cls.__name__, name)
        yield Monitor(
            kind, f"{member.name}.{name}", slot, sheet.one, sheet.number(low), sheet.number(high), group, signal.unit
        )


def _stays_within(wiring: Wiring, slot: int, low: float, high: float) -> bool:
    """Whether it is an output whose own limits lie within these."""
    owned = wiring.names.owned.get(slot)
    source = owned and owned.member.cls.declarations[owned.route[0]]
    if not isinstance(source, Output):
        return False
    return low <= unit(source.unit).to_si(source.minimum) and unit(source.unit).to_si(source.maximum) <= high
