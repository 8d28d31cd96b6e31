"""A deck's structure, as the methods ask about it: what there is, and what is joined to what."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, TypeVar

import networkx as nx

from sundeck.analysis.comparison.table import read_methods
from sundeck.engine import Component
from sundeck.engine.plan.circuits import Network, Stop
from sundeck.engine.plan.system import describe_system
from sundeck.engine.run.case import Case

T = TypeVar("T")


class Unfit(Exception):
    """A method does not describe the deck. The text says why, and `component` where."""

    def __init__(self, reason: str, component: Component | None = None) -> None:
        super().__init__(reason)
        self.component = component


class System:
    """`given` is the [methods] table, and `notes` gathers what a method assumes about this deck."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.components = case.components
        self.given = read_methods(case)
        self.networks = case.plan.wiring.circuits.networks
        self.notes: list[str] = []

    @cached_property
    def _wires(self) -> list[dict[str, Any]]:
        return describe_system(self.case.plan.wiring)["wires"]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def of(self, *kinds: type[T], among: Iterable[Component] | None = None) -> list[T]:
        return [one for one in (self.components.values() if among is None else among) if isinstance(one, kinds)]

    def at(self, stop: Stop) -> Component:
        return self.components[stop.member.component.name]

    def part(self, stop: Stop) -> Any:
        """What has the passage: the component, or one of its ports or coils."""
        return self.case.instances[stop.member]

    def network(self, owner: Any, passage: str) -> Network | None:
        """The circuit that a passage of a component or a part is in."""
        for network in self.networks:
            if any(stop.member.name == owner.name and stop.passage == passage for stop in network.stops):
                return network
        return None

    def along(self, network: Network | None) -> list[Component]:
        """The components of a circuit."""
        return list({self.at(stop).name: self.at(stop) for stop in network.stops}.values()) if network else []

    def joined(self, starts: Iterable[Component], without: Iterable[Component] = ()) -> list[Component]:
        """All that heat can reach from these through circuits, exchangers and stores, but not through `without`."""
        graph = nx.Graph()
        graph.add_nodes_from(self.components)
        graph.add_edges_from((network, self.at(stop).name) for network in self.networks for stop in network.stops)
        graph.remove_nodes_from(one.name for one in without)
        reached = set().union(*(nx.node_connected_component(graph, one.name) for one in starts if one.name in graph))
        return [one for name, one in self.components.items() if name in reached]

    def sources(self, component: Component, input: str) -> list[tuple[Component, str]]:
        """The components that an input reads, each with the output's own name."""
        return [
            (self.components[wire["from"]], wire["output"].rpartition(".")[2])
            for wire in self._wires
            if (wire["to"], wire["input"]) == (component.name, input)
        ]

    def readers(self, component: Component, output: str) -> list[Component]:
        """The components that read an output."""
        return [self.components[wire["to"]] for wire in self._wires if wire["output"] == f"{component.name}.{output}"]

    def reads_outdoor_air(self, component: Component) -> bool:
        """Whether its `t_air` is the weather's own, and no expression of it."""
        wiring = self.case.plan.wiring
        own, weather = (wiring.outline.members.get(name) for name in (component.name, "weather"))
        return bool(own and weather and wiring.names.slot(own, ("t_air",)) == wiring.names.slot(weather, ("t_air",)))

    def is_set(self, component: Component, name: str) -> bool:
        return name in self.case.plan.wiring.outline.members[component.name].settings


def names(components: Iterable[Component]) -> str:
    return " and ".join(f'"{one.name}"' for one in components)
