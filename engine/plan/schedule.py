"""All that runs in a step, in order: what the switches set, the rest, their readings, the reports, the commits."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache, cached_property

from sundeck.engine.contract.layout import SWITCH
from sundeck.engine.contract.parameters import Choice, Flag, Table
from sundeck.engine.contract.stages import AFTERWARDS, SAMPLED, TRIAL, Stage
from sundeck.engine.contract.variables import FLIPS, Internal, Passage, Series, State, StateArray, Switch
from sundeck.engine.deck.member import Member
from sundeck.engine.language.operations import GREATER, SUBTRACT
from sundeck.engine.plan.circuits import Stop
from sundeck.engine.plan.graph import Graph
from sundeck.engine.plan.order import Group, Task, following_from, order
from sundeck.engine.plan.wiring import Wiring
from sundeck.reading.dimension import TEMPERATURE
from sundeck.reading.units import unit


@dataclass(frozen=True)
class Watched:
    """The slots of one switch. What it watches is `exact` if it holds at the end of a step, and is no mean."""

    duty: int
    watched: int
    on: int
    off: int
    max_events: int
    exact: bool


def _slopes(declaration: object) -> bool:
    return isinstance(declaration, Series) and declaration.rate != 0


class Schedule:
    """`wanted` are the slots that are read once a step is accepted. Unless `locating`, switches read step means."""

    def __init__(self, wiring: Wiring, wanted: Collection[int], locating: bool) -> None:
        self.wiring = wiring
        self.locating = locating
        self.names = wiring.names
        self.sheet = wiring.sheet
        self.tests: dict[int, int] = {}  # each test that acts as a switch, and the difference that it watches
        self.results: dict[int, int] = {}  # where the setter of each torn slot puts it instead
        self.ends: dict[int, int] = {}  # where a series that moves within a step has its value at the step's end
        self.switches: list[Watched] = []
        self._placed: set[int] = set()
        self._at_end = cache(self._find_end)  # each slot's end is made once

        components = wiring.outline.components
        stages = [self._task(component, stage) for component in components for stage in wiring.stages[component]]
        steps, watches, commits, self.sampled = (
            [task for task in stages if task.stage and task.stage.role == role]
            for role in (TRIAL, *AFTERWARDS, SAMPLED)
        )
        self._find_tests(slot for task in (*steps, *watches, *commits) for slot in task.reads)
        flows = [wiring.stream(stop, "flow") for stop in sorted(wiring.fluids, key=lambda stop: stop.name)]
        main = steps + self._formulas([*flows, *(slot for task in steps for slot in task.reads)])
        switched = self._switched(main, stages)
        self.groups = [Group(list(switched)), *order([task for task in main if task not in switched], self._merit)]
        for group in self.groups:
            self.results |= {slot: self.sheet.new() for slot in group.tears}
            for task in group.tasks:
                task.rebound |= {slot: self.results[slot] for slot in task.writes if slot in self.results}

        self._moving = self._moving_slots(main)
        readings = self._watch_tests() + [slot for task in watches for slot in self._watch(task)]
        self.groups.append(Group(self._formulas(readings) + watches))
        wanted = [*wanted, *(slot for task in self.sampled for slot in task.reads)]
        self.groups.append(Group(self._formulas([*wanted, *(slot for task in commits for slot in task.reads)])))
        self.groups.append(Group(commits))
        self.read = {
            *wanted,
            *readings,
            *(slot for group in self.groups for task in group.tasks for slot in task.reads),
        }

    def result(self, slot: int) -> int:
        """Where the component that sets a slot puts it."""
        return self.results.get(slot, slot)

    def _task(self, component: Member, stage: Stage) -> Task:
        def slots(routes: Iterable[tuple[str, ...]]) -> set[int]:
            found = (one for route in sorted(routes) for one in self.wiring.expand(component, route))
            return {
                self.names.slot(*one)
                for one in found
                if not isinstance(one[0].cls.declarations[one[1][0]], Choice | Flag | Table)
            }

        task = Task(slots(stage.reads), slots(stage.writes), component, stage)
        for route in stage.writes if stage.name == "derivatives" else ():
            if route[-1] == "rate":  # the integrator sets the rest, and tries its values in `end`
                task.writes |= slots([(*route[:-1], "end"), (*route[:-1], "mean")])
                for member, (name, _) in self.wiring.expand(component, route):
                    task.rebound[self.names.slot(member, (name, "value"))] = self.names.slot(member, (name, "end"))
        if stage.role == SAMPLED:  # which sees a state as it is, and not its mean over some step
            task.rebound = {mean: value for mean, value in self.state_values.items() if mean in task.reads}
        return task

    @cached_property
    def state_values(self) -> dict[int, int]:
        """By the slot of each single state's mean, which a deck reads: that of its value between two steps."""
        slot, members = self.names.slot, self.wiring.outline.members.values()
        states = ((member, name) for member in members for name in member.declared(State))
        return {slot(member, (name, "mean")): slot(member, (name, "value")) for member, name in states}

    def _find_tests(self, slots: Iterable[int]) -> None:
        for slot in sorted(self.sheet.feeding(slots)):
            if (formula := self.sheet.formulas.get(slot)) and formula.operation == GREATER:
                self.tests[slot] = self.sheet.apply(SUBTRACT, formula.a, formula.b)

    def _formulas(self, slots: Iterable[int]) -> list[Task]:
        """Tasks for the formulas that these slots need and that no earlier group has, in a workable order."""
        pending, needed = list(slots), []
        while pending:
            slot = pending.pop()
            if slot not in self._placed and slot not in self.tests and slot in self.sheet.formulas:
                self._placed.add(slot)
                needed.append(slot)
                pending += self.sheet.formulas[slot][1:]
        return [Task(set(self.sheet.formulas[slot][1:]), {slot}) for slot in sorted(needed)]

    def _switched(self, tasks: list[Task], stages: list[Task]) -> dict[Task, None]:
        """The tasks that follow from the switches and held inputs alone, in order. They run only when one has moved."""
        setters = Counter(slot for task in stages for slot in task.writes)
        duties, constants = list(self.tests), {slot for slot, fixed in enumerate(self.sheet.fixed) if fixed}
        duties += [slot for held in self.names.held.values() for slot in (held.value, held.is_given)]
        for slot, owned in self.names.owned.items():
            declaration = owned.member.cls.declarations[owned.route[0]]
            if isinstance(declaration, Switch) and owned.route[1] == "duty":
                duties.append(slot)
            elif isinstance(declaration, Internal) and not setters[slot]:
                constants.add(slot)
        timeless = [task for task in tasks if not task.timed and all(setters[slot] <= 1 for slot in task.writes)]
        return following_from(duties, constants, timeless)

    def _merit(self, slot: int) -> tuple[int, str] | None:
        """A store's temperature is the best place to tear: it moves slowly, so it is easy to guess."""
        owned = self.names.owned.get(slot)
        if owned is None or owned.is_array:
            return None
        declaration = owned.member.cls.declarations[owned.route[0]]
        if isinstance(declaration, Internal):
            return 0, owned.name
        if unit(owned.unit).dimension != TEMPERATURE:
            return (1 if isinstance(declaration, Passage) else 2), owned.name
        component = owned.member.component
        return 3 + bool(component.declared(State)) + 2 * bool(component.declared(StateArray)), owned.name

    def _moving_slots(self, tasks: list[Task]) -> set[int]:
        """The slots that move within a step, or with a switch."""
        sources = list(self.tests)
        for slot, owned in self.names.owned.items():
            declaration = owned.member.cls.declarations[owned.route[0]]
            if isinstance(declaration, State | StateArray | Switch) or _slopes(declaration):
                sources.append(slot)
        graph: Graph[int | Task] = Graph()
        for task in tasks:
            graph.add_edges([*((slot, task) for slot in task.reads), *((task, slot) for slot in task.writes)])
        return {node for node in graph.reached_from(sources) if isinstance(node, int)}

    def _find_end(self, slot: int) -> int | None:
        """The slot that holds this one's value at the end of the step, if states and series alone give it."""
        owned = self.names.owned.get(slot)
        if owned and isinstance(owned.member.cls.declarations[owned.route[0]], State | StateArray):
            end = self.result(self.names.slot(owned.member, (owned.route[0], "end")))
            if slot in self.names.elements:
                user, _, index = self.names.elements[slot]
                return self.names.element(end, index, user)
            return end
        if owned and _slopes(owned.member.cls.declarations[owned.route[0]]):
            return self.ends.setdefault(slot, self.sheet.new())
        if slot in self.sheet.formulas and slot not in self.tests:
            operation, *operands = self.sheet.formulas[slot]
            a, b = map(self._at_end, operands)
            return None if a is None or b is None else self.sheet.apply(operation, a, b)
        return None if slot in self._moving else slot

    def _watch_tests(self) -> list[int]:
        zero, limit = self.sheet.zero, self.sheet.number(FLIPS)
        for test, difference in sorted(self.tests.items()):
            end = self._at_end(difference) if self.locating else None
            self.switches.append(Watched(test, end or difference, zero, zero, limit, end not in (None, difference)))
        return [switch.watched for switch in self.switches]

    def _watch(self, task: Task) -> list[int]:
        assert task.component
        ends = {slot: self._at_end(slot) for slot in sorted(task.reads)}
        moved = {slot: end for slot, end in ends.items() if end is not None and end != slot}
        exact = self.locating and None not in ends.values() and bool(moved)
        task.rebound = moved if exact else {}
        for member in task.component.with_parts():
            for name in member.declared(Switch):
                duty, reading, on, off, flips = (self.names.slot(member, (name, part)) for part in SWITCH.fields)
                if reading in task.writes:
                    self.switches.append(Watched(duty, reading, on, off, flips, exact))
        return [task.rebound.get(slot, slot) for slot in task.reads]

    def stream_of(self, slot: int) -> Stop | None:
        """The passage whose outlet temperature a slot is."""
        owned = self.names.owned[slot]
        return Stop(owned.member, owned.route[0]) if owned.route[1:] == ("t_out",) else None
