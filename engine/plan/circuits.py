"""Reads circuits into networks of passages and junctions."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sundeck.engine.contract.variables import Passage
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.member import Member
from sundeck.engine.deck.outline import look_outward
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.plan.fluids import Fluid, read_fluid
from sundeck.engine.plan.graph import DisjointSets, Graph
from sundeck.engine.plan.names import Names
from sundeck.reading import suggest


class Stop(NamedTuple):
    """One passage of one component."""

    member: Member
    passage: str

    @property
    def name(self) -> str:
        return self.member.passage_name(self.passage)

    @property
    def declaration(self) -> Passage:
        return self.member.declared(Passage)[self.passage]


@dataclass(eq=False)
class Junction:
    """Where the streams of some passages mix, and go on into others."""

    incoming: list[Stop] = field(default_factory=list)
    outgoing: list[Stop] = field(default_factory=list)


@dataclass(eq=False)
class Network:
    """Passages that one fluid joins. It may be written as several circuits."""

    name: str
    entry: Entry
    fluid: Fluid
    stops: list[Stop]
    junctions: list[Junction]
    pipes: list[tuple[Stop, Stop]]

    @cached_property
    def closed(self) -> bool:
        return all(stop.declaration.end is None for stop in self.stops)


class Circuits:
    def __init__(self, names: Names, faults: Faults) -> None:
        self.names = names
        self.networks: list[Network] = []
        self.mentioned: dict[Stop, Entry] = {}
        self.sound = True  # false once a path is at fault, after which missing passages are no news
        graph: Graph[Stop] = Graph()
        starting: dict[Stop, list[str]] = {}  # the circuits that begin at each passage
        for name, circuit in sorted(names.outline.circuits.items()):
            sound, self.sound = self.sound, False
            with faults.gather():
                circuit.table(("fluid", "path"), faults)
                paths = [self._path(path, faults) for path in circuit.required("path").items()]
                if not paths:
                    raise circuit.required("path").fault(
                        'is empty; list its passages, as in "pump -> tank.source -> pump"'
                    )
                for pieces in paths:
                    graph.add_nodes(stop for piece in pieces if piece for stop in piece)
                    graph.add_edges((a[1], b[0]) for a, b in pairwise(pieces) if a and b)
                known = [piece[0] for pieces in paths for piece in pieces if piece]
                if known:
                    starting.setdefault(known[0], []).append(name)
                self.sound = sound and all(all(pieces) for pieces in paths)
        for group in graph.connected_sets() if self.sound else ():
            with faults.gather():
                tables = sorted(name for stop in group for name in starting.get(stop, ()))
                self.networks.append(self._network(graph, group, tables))
        self.networks.sort(key=lambda network: network.stops[0].name)

    def _path(self, path: Entry, faults: Faults) -> list[tuple[Stop, Stop] | None]:
        """The way in and the way out of each thing on a path; None for one that is at fault."""
        pieces: list[tuple[Stop, Stop] | None] = []
        for name in re.split(r"->|→", path.text()):
            pieces.append(None)
            with faults.gather():
                pieces[-1] = (self._stop(name.strip(), path, "inlet"), self._stop(name.strip(), path, "outlet"))
        return pieces

    def _stop(self, name: str, path: Entry, side: str) -> Stop:
        outline = self.names.outline
        port = look_outward(name, path.scope, outline.ports)
        if port and port.count(".") > path.scope.count("."):
            outline.ports[port].table(("inlet", "outlet"))
            inner = outline.ports[port].required(side)
            return self._stop(inner.text(), inner, side)
        member, rest = self.names.find_member(name, path.scope) or (None, "")
        passages = list(member.declared(Passage)) if member else []
        if member and (rest in passages or (not rest and len(passages) == 1)):
            stop = Stop(member, rest or passages[0])
            self.mentioned.setdefault(stop, path)
            return stop
        if member and member.lacks_parts:
            raise InputError  # its fault is known already
        others = member.with_parts() if member else outline.members.values()
        known = [one.passage_name(passage) for one in others for passage in one.declared(Passage)]
        if member and not rest:
            raise path.fault(
                f'"{name}" has {len(known) or "no"} passages' + (f"; name one: {', '.join(known)}" if known else "")
            )
        raise path.fault(f'no passage "{name}"{suggest(name, known if member else [*known, *outline.ports])}')

    def _network(self, graph: Graph[Stop], group: list[Stop], tables: list[str]) -> Network:
        stops = sorted(group, key=lambda stop: stop.name)
        circuits = self.names.outline.circuits
        with_fluid = [name for name in tables if "fluid" in circuits[name].table()]
        if not with_fluid:
            raise self.mentioned[stops[0]].fault('the circuit needs a fluid, such as fluid = "water"')
        fluid, *others = (read_fluid(circuits[name].value["fluid"], self.names) for name in with_fluid)
        for other in others:
            if (other.cp, other.density, other.phase) != (fluid.cp, fluid.density, fluid.phase):
                message = f'joins circuit "{with_fluid[0]}", which holds {fluid.name}, not {other.name}'
                raise other.entry.fault(f"{message}; give both one fluid, or put a heat exchanger between them")

        faults = [self.mentioned[stop].place(text) for stop in stops if (text := _misfit(stop, graph, fluid))]
        if faults:
            raise InputError(*faults)
        pipes = sorted(graph.edges_from(stops), key=lambda pipe: (pipe[0].name, pipe[1].name))
        ends: DisjointSets[tuple[Stop, str]] = DisjointSets()
        for upstream, downstream in pipes:
            ends.join((upstream, "out"), (downstream, "in"))
        junctions: dict[object, Junction] = {}
        for stop in stops:
            if graph.successors[stop]:
                junctions.setdefault(ends[stop, "out"], Junction()).incoming.append(stop)
            if graph.predecessors[stop]:
                junctions.setdefault(ends[stop, "in"], Junction()).outgoing.append(stop)
            if len(stops) > 1 and ends[stop, "in"] == ends[stop, "out"]:
                message = f'a path leads straight around "{stop.name}"; give the bypass a passage of its own'
                raise self.mentioned[stop].fault(f"{message}, such as a valve's or a pipe")
        return Network(with_fluid[0], self.mentioned[stops[0]], fluid, stops, list(junctions.values()), pipes)


def _misfit(stop: Stop, graph: Graph[Stop], fluid: Fluid) -> str:
    passage, name = stop.declaration, f'"{stop.name}"'
    if passage.fluid not in (None, fluid.phase):
        return f"{name} takes {passage.fluid}, but the circuit holds {fluid.name}; join the two with a heat exchanger"
    if stop.passage in stop.member.settings:
        return f"{name} is fed directly as well; remove it from the path, or remove its {stop.passage} table"
    if passage.end == "supply" and graph.predecessors[stop]:
        return f"{name} is a supply, so it can only start a path"
    if passage.end == "drain" and graph.successors[stop]:
        return f"{name} is a drain, so it can only end a path"
    if passage.end != "drain" and not graph.successors[stop]:
        return f"the circuit is open after {name}; lead the path back to where it began, or end it at a drain"
    if passage.end != "supply" and not graph.predecessors[stop]:
        return f"the circuit is open before {name}; lead the path back to it, or start from a supply such as mains"
    return ""
