"""All that follows from a snapshot's structure. It is worked out once, and then serves any values of its constants."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sundeck.engine.deck.member import Member
from sundeck.engine.deck.settings import SIMULATION_KEYS, read_seasons
from sundeck.engine.deck.snapshot import Snapshot
from sundeck.engine.plan.blueprint import blueprints_of
from sundeck.engine.plan.interface import NO_INTERFACE, Interface, read_outputs
from sundeck.engine.plan.program import Program
from sundeck.engine.plan.ranges import OwnConstants
from sundeck.engine.plan.reporting import Reporting
from sundeck.engine.plan.wiring import Wiring
from sundeck.reading.notes import Notes


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A plan keeps nearly all its objects, and searching them for garbage would take a third of a large plan's time."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


class Plan:
    """`program` is None if the deck has faults. `notes` are about the tables that it has read."""

    @_collector_paused()
    def __init__(self, snapshot: Snapshot, interface: Interface = NO_INTERFACE) -> None:
        self.snapshot, self.interface, root = snapshot, interface, snapshot.deck.root
        self.notes = Notes()
        with self.notes.taking():
            self.wiring = wiring = Wiring(snapshot.outline, interface.inputs)
        self.faults = faults = wiring.faults
        self.simulation = root.get("simulation", {}).holding({})
        with faults.gather():
            self.simulation = self.simulation.holding(root.get("simulation", {}).table(SIMULATION_KEYS, faults))
        for key in ("title", "description"):
            with faults.gather():
                root.get(key, "").text()
        self.seasons = read_seasons(root.get("seasons", {}), faults)
        with self.notes.taking():
            self.reporting = Reporting(wiring, self.simulation.get("record", []))
            self.outputs = read_outputs(wiring, interface)
        if not wiring.outline.members and not wiring.outline.reports and not faults.found:
            faults.add(root.place("has no components; `sundeck new hot-water DIR` copies a deck to start from"))
        if snapshot.deck.faults:  # the tables are then only a stand-in
            faults.found = list(snapshot.deck.faults)
        self.blueprints = blueprints_of(wiring)
        self.file_users: dict[Member, list[Member]] = {}  # by component: itself or its parts, if they have a `File`
        for member in (member for member, blueprint in self.blueprints.items() if blueprint.files):
            self.file_users.setdefault(member.component, []).append(member)
        self.holds_switches = self.simulation.get("switching").value == "hold"
        self.program = None
        if not faults.found:
            with faults.gather(), root.blamed():
                self.program = Program(wiring, self.reporting, not self.holds_switches, self.outputs)
        self.constants = OwnConstants(self.reporting)

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self.snapshot, self.interface)
