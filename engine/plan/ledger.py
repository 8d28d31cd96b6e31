"""The energy flows that the audit adds up, taken from the declarations and not from the components' equations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Alarm, Input, Signal
from sundeck.engine.language.operations import ADD
from sundeck.engine.plan.circuits import Stop
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.results.audit import Audit, EnergyFlow


@dataclass(frozen=True)
class Power:
    """`sign` is 1 for what enters the component."""

    component: str
    name: str
    slot: int
    sign: int
    is_input: bool


class _Passage(NamedTuple):
    """`circuit` is the end "circuit:NAME", or "" for a passage that is fed directly, from `outside`."""

    component: str
    cp: int
    circuit: str
    outside: str
    is_end: bool


class Ledger:
    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.powers: list[Power] = []
        self.alarms: list[tuple[int, str]] = []
        for member in (member for component in wiring.outline.components for member in component.with_parts()):
            for name, signal in member.declared(Signal).items():
                slot = wiring.names.slot(member, (name,))
                if signal.energy:
                    sign = 1 if signal.energy == "in" else -1
                    self.powers.append(
                        Power(member.component.name, f"{member.name}.{name}", slot, sign, isinstance(signal, Input))
                    )
                if isinstance(signal, Alarm):
                    self.alarms.append((slot, f"{member.name} {signal.help}"))

        outputs = {power.slot: power for power in self.powers if not power.is_input}
        self.transfers: list[tuple[Power, Power]] = []  # an output, and the input that it feeds
        for power in self.powers:
            feeders = [outputs.get(slot) for slot in self._addends(power.slot)] if power.is_input else []
            if all(feeder and feeder.sign == -power.sign for feeder in feeders):
                self.transfers += [(feeder, power) for feeder in feeders if feeder]
        self.feeders = {feeder.slot for feeder, _ in self.transfers}

        self.circuit_of = {stop: network.name for network in wiring.circuits.networks for stop in network.stops}
        stops = sorted(wiring.fluids, key=lambda stop: stop.name)
        self.streams = {stop: slots for stop in stops if (slots := self._stream(stop))[1] != slots[2]}

        # What follows is for `audit`, which runs for every case.
        inner = {power for pair in self.transfers for power in pair}
        places = {power: place for place, power in enumerate(self.powers)}
        self._components = [one.name for one in wiring.outline.components]
        self._powers = [(one.component, one.sign, "" if one in inner else f"outside:{one.name}") for one in self.powers]
        self._transfers = [(fed.component, one.component, one.sign, places[one]) for one, fed in self.transfers]
        self._passages = [self._passage(stop) for stop in self.streams]
        ends = {self.circuit_of.get(stop): stop.name for stop in self.streams if stop.declaration.end == "drain"}
        self._drains = {f"circuit:{name}": f"outside:{ends.get(name, name)}" for name in self.circuit_of.values()}

    def _addends(self, slot: int) -> Iterator[int]:
        pending = [slot]
        while pending:
            formula = self.wiring.sheet.formulas.get(slot := pending.pop())
            if formula and formula.operation == ADD:
                pending += formula[1:]
            else:
                yield slot

    def _stream(self, stop: Stop) -> tuple[int, int, int]:
        """The slots of flow, inlet and outlet. The missing side of a supply or a drain is the datum, 0 °C."""
        end, zero = stop.declaration.end, self.wiring.sheet.zero
        flow, t_in, t_out = (self.wiring.stream(stop, part) for part in ("flow", "t_in", "t_out"))
        return flow, zero if end == "supply" else t_in, zero if end == "drain" else t_out

    def _passage(self, stop: Stop) -> _Passage:
        circuit = f"circuit:{self.circuit_of[stop]}" if stop in self.circuit_of else ""
        cp = self.wiring.fluids[stop].cp
        return _Passage(stop.member.component.name, cp, circuit, f"outside:{stop.name}", bool(stop.declaration.end))

    def audit(
        self,
        powers: Sequence[float],
        streams: Sequence[float],
        values: Array,
        before: Mapping[str, float],
        after: Mapping[str, float],
    ) -> Audit:
        """From the integrals of the powers, those of flow times cooling, and the energy that the components held."""
        stored = {name: held - before.get(name, held) for name, held in after.items()}
        imbalances = {name: -stored.get(name, 0.0) for name in self._components}
        outside: list[tuple[str, str, float]] = []  # each from its first end to its second, if positive
        inside = [(name, f"storage:{name}", gain) for name, gain in stored.items()]
        for (component, sign, source), total in zip(self._powers, powers, strict=False):
            imbalances[component] += sign * total
            if source:
                outside.append((source, component, sign * total))
        inside += [(fed, feeder, sign * powers[place]) for fed, feeder, sign, place in self._transfers]

        carried: dict[str, float] = {}
        for (component, cp, circuit, source, is_end), total in zip(self._passages, streams, strict=True):
            heat = total * values.item(cp)
            if not is_end:
                imbalances[component] += heat
                (inside if circuit else outside).append((circuit or source, component, heat))
            elif circuit:
                carried[circuit] = carried.get(circuit, 0.0) - heat
        outside += [(self._drains[circuit], circuit, heat) for circuit, heat in carried.items()]

        entered = sum([max(joules, 0.0) for _, _, joules in outside])
        left = sum([max(-joules, 0.0) for _, _, joules in outside])
        released = sum([max(-gain, 0.0) for gain in stored.values()])
        # In a system at rest, rounding is not to be measured against nothing.
        supplied = max(entered + released, 1.0 + 1e-6 * sum(map(abs, after.values())))
        flows = [EnergyFlow(a, b, j) if j > 0 else EnergyFlow(b, a, -j) for a, b, j in outside + inside if j]
        return Audit(entered, left, sum(stored.values()), supplied, imbalances, flows)
