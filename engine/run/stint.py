"""How long the driver runs before it returns to Python, for Ctrl-C and progress."""

from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.keeping import per_plan

SECONDS = 0.1
FIRST_CALLS, MOST_CALLS = 20_000, 2_000_000  # roughly: while the pace is not yet known, and ever
GROWTH = 16


class Stint:
    """A number of trials. A run starts from the last one's, since in a sweep each return must wait for the GIL."""

    def __init__(self, plan: Plan) -> None:
        assert plan.program
        stages = len(plan.program.tasks) + 1
        self.trials, self._most = FIRST_CALLS // stages + 1, MOST_CALLS // stages

    def note(self, trials: int, seconds: float) -> None:
        self.trials = max(1, min(round(trials * SECONDS / seconds), GROWTH * self.trials, self._most))


stint_of = per_plan(Stint)
