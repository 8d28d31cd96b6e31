"""Works out each passage's flow from the pumps, draws and valves of its network, so that flows are never iterated."""

from collections.abc import Mapping
from functools import reduce

from sundeck.engine.contract.variables import Split
from sundeck.engine.language.operations import ADD, MAXIMUM, MULTIPLY, SHARE, SUBTRACT
from sundeck.engine.plan.circuits import Junction, Network, Stop
from sundeck.engine.plan.graph import DisjointSets
from sundeck.engine.plan.names import Names


class Flows:
    """`differences` are the flows that come from a subtraction, each with a passage that it belongs to."""

    def __init__(self, network: Network, driven: Mapping[Stop, int], names: Names) -> None:
        self.sheet = names.sheet
        self.differences: dict[int, Stop] = {}
        self.branch: DisjointSets[Stop] = DisjointSets()  # passages in series share a flow
        forks = []
        for junction in network.junctions:
            if len(junction.incoming) == len(junction.outgoing) == 1:
                self.branch.join(junction.incoming[0], junction.outgoing[0])
            else:
                forks.append(junction)
        drivers = [stop for stop in network.stops if stop in driven]
        self.known = {self.branch[stop]: driven[stop] for stop in drivers}
        stops = set(network.stops)
        self.valves = [
            (self.branch[stop], self.branch[second], names.slot(stop.member, (name,)))
            for stop in network.stops
            for name, split in stop.member.declared(Split).items()
            if split.first == stop.passage and (second := Stop(stop.member, split.second)) in stops
        ]

        freedom = len(network.stops) - len(network.junctions) + network.closed
        if len(self.known) < len(drivers) or len(drivers) + len(self.valves) > freedom:
            series = [a for a in drivers if any(a != b and self.branch[a] == self.branch[b] for b in drivers)]
            listed = " and ".join(f'"{stop.name}"' for stop in series or drivers)
            raise network.entry.fault(f"too many things set the same flow: {listed}; remove a pump or a valve")
        while sum(map(self._balance, forks)) + sum(self._follow(*valve) for valve in self.valves):
            pass
        if unknown := [stop.name for stop in network.stops if self.branch[stop] not in self.known]:
            mend = "give each parallel branch a pump, or share the flow with a valve" if drivers else "add a pump"
            raise network.entry.fault(f"nothing sets the flow through {', '.join(unknown[:8])}; {mend}")

    def slot(self, stop: Stop) -> int:
        return self.known[self.branch[stop]]

    def _sum(self, stops: list[Stop]) -> int:
        slots = [self.slot(stop) for stop in stops if self.branch[stop] in self.known]
        return reduce(lambda a, b: self.sheet.apply(ADD, a, b), slots)

    def _balance(self, junction: Junction) -> bool:
        """Use a junction's mass balance, if it has one unknown branch, or only the two of one valve."""
        for side, opposite in ((junction.incoming, junction.outgoing), (junction.outgoing, junction.incoming)):
            unknown = [self.branch[stop] for stop in side if self.branch[stop] not in self.known]
            valve = next((valve for valve in self.valves if {*valve[:2]} == {*unknown}), None)
            if not (len(unknown) == 1 or valve) or any(self.branch[stop] not in self.known for stop in opposite):
                continue
            total = self._sum(opposite)
            if len(unknown) < len(side):
                total = self.sheet.apply(SUBTRACT, total, self._sum(side))
                self.differences[total] = unknown[0]
                total = self.sheet.apply(MAXIMUM, total, self.sheet.zero)
            if valve:
                first, second, share = valve
                self.known[first] = self.sheet.apply(MULTIPLY, total, share)
                self.known[second] = self.sheet.apply(SUBTRACT, total, self.known[first])
            else:
                self.known[unknown[0]] = total
            return True
        return False

    def _follow(self, first: Stop, second: Stop, share: int) -> bool:
        """Find one side of a valve from the other."""
        if (first in self.known) == (second in self.known):
            return False
        rest = self.sheet.apply(SUBTRACT, self.sheet.one, share)
        given, sought, ratio = (first, second, (rest, share)) if first in self.known else (second, first, (share, rest))
        self.known[sought] = self.sheet.apply(MULTIPLY, self.known[given], self.sheet.apply(SHARE, *ratio))
        return True
