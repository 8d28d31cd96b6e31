"""Puts the work of a step in order, and chooses where to tear its loops."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sundeck.engine.contract.model import Model
from sundeck.engine.contract.stages import Stage
from sundeck.engine.deck.member import Member
from sundeck.engine.plan.graph import Graph, topological_order

OPERATION, INTEGRATOR, CALLBACK = "operation", "integrator", "callback"
Routine = tuple[Model, int] | str  # a piece of code: a class's stage by its index, or one of those three


@dataclass(eq=False)
class Task:
    """A stage of a component, or else the formula of one slot. `rebound` has the slots it sees in place of others."""

    reads: set[int]
    writes: set[int]
    component: Member | None = None
    stage: Stage | None = None
    rebound: dict[int, int] = field(default_factory=dict)

    @property
    def integrated(self) -> bool:
        return self.stage is not None and self.stage.name == "derivatives"

    @property
    def is_python(self) -> bool:
        return self.component is not None and not self.component.model.is_compiled

    @property
    def own_routine(self) -> Routine:
        if self.is_python:
            return CALLBACK
        return (self.component.model, self.stage.index) if self.component and self.stage else OPERATION

    @property
    def routine(self) -> Routine:
        """What the solver calls for it."""
        return INTEGRATOR if self.integrated else self.own_routine

    @property
    def timed(self) -> bool:
        """Whether the length of the step may matter to it. Plain Python may also read what no slot holds."""
        takes_dt = self.stage is not None and self.stage.function.__code__.co_argcount > 1
        return self.integrated or self.is_python or takes_dt


@dataclass
class Group:
    """Tasks that run one after another: once, or if there are tears, until the torn slots settle."""

    tasks: list[Task]
    tears: list[int] = field(default_factory=list)


def following_from(slots: Iterable[int], constants: set[int], tasks: Sequence[Task]) -> dict[Task, None]:
    """The tasks that read nothing but these slots, constants, and what such tasks set; in an order that works."""
    unknown = {task: task.reads - constants for task in tasks}
    readers: dict[int, list[Task]] = {}
    for task, reads in unknown.items():
        for slot in reads:
            readers.setdefault(slot, []).append(task)
    found: dict[Task, None] = {}
    known = sorted(slots)
    for slot in known:  # which grows
        for task in readers.get(slot, ()):
            unknown[task].remove(slot)
            if not unknown[task]:
                found[task] = None
                known += sorted(task.writes)
    return found


def order(tasks: Sequence[Task], merit: Callable[[int], Any]) -> list[Group]:
    """`merit` ranks a slot as a place to tear, or is None where it cannot be torn. Ties follow the order of `tasks`."""
    writers: dict[int, list[int]] = {}
    for index, task in enumerate(tasks):
        for slot in task.writes:
            writers.setdefault(slot, []).append(index)
    links: dict[int, list[tuple[int, int]]] = {}
    for index, task in enumerate(tasks):
        for slot in sorted(task.reads):
            for writer in writers.get(slot, ()):
                links.setdefault(slot, []).append((writer, index))
    edges = [link for pairs in links.values() for link in pairs]
    graph = Graph(range(len(tasks)), edges)

    groups: list[Group] = []
    sets = {min(members): members for members in graph.strongly_connected_sets()}
    firsts = {index: first for first, members in sets.items() for index in members}
    between_sets = Graph(sets, ((firsts[a], firsts[b]) for a, b in edges if firsts[a] != firsts[b]))
    for first in topological_order(between_sets):
        members = sets[first]
        if len(members) > 1 or first in graph.successors[first]:
            slots = {slot for index in members for slot in tasks[index].writes}
            inside = {slot: [link for link in links.get(slot, ()) if link[1] in members] for slot in slots}
            sequence, tears = _tear(members, inside, merit)
            groups.append(Group([tasks[index] for index in sequence], tears))
        elif groups and not groups[-1].tears:
            groups[-1].tasks.append(tasks[first])
        else:
            groups.append(Group([tasks[first]]))
    return groups


def _tear(
    members: set[int], links: dict[int, list[tuple[int, int]]], merit: Callable[[int], Any]
) -> tuple[list[int], list[int]]:
    """Start with every link cut, and mend them, worst place first, for as long as no cycle closes."""
    graph = Graph(members)
    candidates = []
    for slot, pairs in links.items():
        if pairs and merit(slot) is not None:
            candidates.append(slot)
        else:
            graph.add_edges(pairs)
    tears = []
    for slot in sorted(candidates, key=lambda slot: (merit(slot)[0], len(links[slot]), merit(slot))):
        writers, readers = zip(*links[slot], strict=True)  # every writer is linked to every reader
        if graph.has_path(readers, writers):
            tears.append(slot)
        else:
            graph.add_edges(links[slot])
    return topological_order(graph), tears
