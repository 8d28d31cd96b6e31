"""The deck that users hold: tables that can be edited, and the plan that was last made of them."""

from typing import Any, Self

from sundeck.engine.deck.snapshot import Snapshot
from sundeck.engine.deck.tables import DeckTables
from sundeck.engine.deck.weather import WeatherChoice
from sundeck.engine.file_store import FileStore
from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.case import prepare
from sundeck.engine.run.checking import check_equations


class Deck(DeckTables):
    """A system's description.

    Its tables are read when it is loaded. The data, weather and Python files that they name are read for each run.

    Parameters
    ----------
    tables
        Those of a deck file, as dicts.
    folder
        From which the names of files start; by default the working folder.
    name
        For messages.
    """

    _last_plan: Plan | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_last_plan": None}

    @property
    def plan(self) -> Plan:
        """Of the deck and its files as they are now. Making it runs the deck's Python files."""
        plan = self._last_plan
        if plan is None or not plan.snapshot.is_current(self):
            plan = self._last_plan = Plan(self.snapshot(FileStore()))
        return plan

    def snapshot(self, store: FileStore) -> Snapshot:
        """Python files that the deck has run already, and that have not changed since, are not run again."""
        if self._last_plan:
            store.modules |= {python.files: python for python in self._last_plan.snapshot.outline.modules}
        return Snapshot(self, store)

    def frozen(self, store: FileStore) -> Self:
        twin = super().frozen(store)
        twin._last_plan = None
        return twin

    def check(self, weather: WeatherChoice = None) -> list[str]:
        """Raise an `InputError` with every fault in the system. `sundeck.check` looks at the other tables too."""
        return check_equations(prepare(self, weather))
