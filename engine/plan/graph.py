"""The few graph algorithms that planning needs. Importing networkx for them takes longer than planning a deck."""

import heapq
from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, TypeVar

N = TypeVar("N", bound=Hashable)


class Graph(Generic[N]):
    """A directed graph. Nodes and their neighbours keep the order in which they were added."""

    def __init__(self, nodes: Iterable[N] = (), edges: Iterable[tuple[N, N]] = ()) -> None:
        self.successors: dict[N, dict[N, None]] = {}
        self.predecessors: dict[N, dict[N, None]] = {}
        self.add_nodes(nodes)
        self.add_edges(edges)

    def add_nodes(self, nodes: Iterable[N]) -> None:
        for node in nodes:
            if node not in self.successors:
                self.successors[node], self.predecessors[node] = {}, {}

    def add_edges(self, edges: Iterable[tuple[N, N]]) -> None:
        for edge in edges:
            self.add_nodes(edge)
            start, end = edge
            self.successors[start][end] = self.predecessors[end][start] = None

    def edges_from(self, nodes: Iterable[N]) -> list[tuple[N, N]]:
        return [(start, end) for start in nodes for end in self.successors[start]]

    def reached_from(self, starts: Iterable[N]) -> set[N]:
        """Some nodes, and all to which a path leads from them."""
        return set(_search(self.successors, list(starts)))

    def has_path(self, starts: Iterable[N], ends: Iterable[N]) -> bool:
        """Whether a path, perhaps of no edges, leads from any start to any end.

        Searches from both sides take turns, an edge at a time, so the smaller side bounds the work.
        """
        ahead, behind = set(starts), set(ends)
        forward, backward = _search(self.successors, list(ahead)), _search(self.predecessors, list(behind))
        for one, other in zip(forward, backward, strict=False):
            ahead.add(one)
            behind.add(other)
            if one in behind or other in ahead:
                return True
        return False

    def connected_sets(self) -> list[list[N]]:
        """The sets of nodes that edges join, whatever their direction."""
        joined: DisjointSets[N] = DisjointSets()
        for start, end in self.edges_from(self.successors):
            joined.join(start, end)
        sets: dict[N, list[N]] = {}
        for node in self.successors:
            sets.setdefault(joined[node], []).append(node)
        return list(sets.values())

    def strongly_connected_sets(self) -> list[set[N]]:
        """The largest sets in which a path leads from each node to every other, by Kosaraju's method."""
        sets: list[set[N]] = []
        placed: set[N] = set()
        for root in reversed(self._depth_first_order()):
            if root not in placed:
                placed.add(root)
                members = [root]
                for node in members:  # which grows
                    new = [one for one in self.predecessors[node] if one not in placed]
                    placed.update(new)
                    members += new
                sets.append(set(members))
        return sets

    def _depth_first_order(self) -> list[N]:
        """The nodes in the order in which a depth-first search leaves them."""
        left: list[N] = []
        seen: set[N] = set()
        path: list[N] = []
        choices = [iter(self.successors)]
        while choices:
            for node in choices[-1]:
                if node not in seen:
                    seen.add(node)
                    path.append(node)
                    choices.append(iter(self.successors[node]))
                    break
            else:
                choices.pop()
                if path:
                    left.append(path.pop())
        return left


def _search(neighbours: dict[N, dict[N, None]], starts: list[N]) -> Iterator[N]:
    """The starts, and then the far end of each edge that a breadth-first search follows."""
    yield from starts
    seen, queue = set(starts), list(starts)
    for node in queue:  # which grows
        for neighbour in neighbours.get(node, ()):
            yield neighbour
            if neighbour not in seen:
                seen.add(neighbour)
                queue.append(neighbour)


def topological_order(graph: Graph[int]) -> list[int]:
    """The nodes, each after its predecessors, and the smallest first wherever there is a choice."""
    awaited = {node: len(before) for node, before in graph.predecessors.items()}
    ready, ordered = sorted(node for node, count in awaited.items() if not count), []
    while ready:
        ordered.append(heapq.heappop(ready))
        for node in graph.successors[ordered[-1]]:
            awaited[node] -= 1
            if not awaited[node]:
                heapq.heappush(ready, node)
    if len(ordered) < len(awaited):
        raise ValueError("the graph has a cycle")
    return ordered


class DisjointSets(Generic[N]):
    """Union-find. `sets[item]` is the item that stands for its set; each item starts in a set of its own."""

    def __init__(self) -> None:
        self._parents: dict[N, N] = {}

    def __getitem__(self, item: N) -> N:
        path = []
        while item in self._parents:
            path.append(item)
            item = self._parents[item]
        self._parents.update(dict.fromkeys(path, item))
        return item

    def join(self, one: N, other: N) -> None:
        if (kept := self[one]) != (joined := self[other]):
            self._parents[joined] = kept
