"""One year of `hot-water` beside SAM."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import sundeck
from benchmarks.measure import best_seconds
from benchmarks.sam import sam_model
from validation.findings import Finding, Target

TITLE = "One year"
ROUNDS = 40
# By step and accuracy: steps an hour, rounds, and how many times as fast as SAM it is to be.
RUNS = {("1 h", "0.25 %"): (1, ROUNDS, 5), ("1 h", "1 %"): (1, ROUNDS, 10), ("1 min", "0.25 %"): (60, 3, 10)}
HELD, MIXED = {"simulation": {"switching": "hold"}}, {"components": {"tank": {"nodes": 1}}}
SIMPLER: dict[str, dict[str, Any]] = {
    "the deck as it is": {},
    "with a mixed tank": {**MIXED},
    "with switches held for the hour": {**HELD},
    "with both": {**MIXED, **HELD},
}


def findings() -> Iterator[Finding]:
    weather, rows, targets = sundeck.read_weather("greensboro"), [], []
    for (step, accuracy), (per_hour, rounds, wanted) in RUNS.items():
        run = partial(sundeck.run, sundeck.load("hot-water").simulation(accuracy=accuracy), weather, step)
        run()
        sam, own = best_seconds(sam_model(per_hour).execute, run, rounds=rounds)
        rows.append([step, accuracy, f"{1e3 * sam:.0f}", f"{1e3 * own:.1f}", f"{sam / own:.1f}"])
        claim = f"at {step} and {accuracy}, at least {wanted} times as fast"
        targets.append(Target(claim, f"{sam / own:.1f}", sam / own >= wanted))
    yield Finding(
        "Against SAM",
        "`sundeck.run` of a loaded deck beside SAM's `execute()`, on Greensboro, both from weather in memory with sun "
        "and sky included. Sundeck also keeps its history and works out the economics. Each is the best of several "
        "rounds. They take turns, so each finds the processor's caches filled by the other.",
        ["step", "accuracy", "SAM, ms", "Sundeck, ms", "times as fast"],
        rows,
        targets,
    )
    yield _parts(weather)


def _parts(weather: sundeck.Weather) -> Finding:
    model, rounds = sam_model(), ROUNDS
    decks = {name: sundeck.load("hot-water").update(changes) for name, changes in SIMPLER.items()}
    results: dict[str, list[sundeck.Result]] = {name: [] for name in SIMPLER}

    def run(name: str) -> None:
        results[name].append(sundeck.run(decks[name], weather))

    rows = []
    for name, runs in results.items():
        sam, seconds = best_seconds(model.execute, partial(run, name), rounds=rounds)
        solver, trials = min(one.statistics["solver_seconds"] for one in runs), runs[0].statistics["trials"]
        figures = [f"{trials / 8760:.2f}", f"{1e3 * solver:.1f}", f"{1e3 * seconds:.1f}", f"{sam / seconds:.1f}"]
        rows.append([name, *figures, f"{runs[0].total['F']:.3f}"])
    return Finding(
        "What the hourly year pays for",
        "SAM holds its pump for a whole step, and has a tank of one or two nodes. Sundeck samples the sun three times "
        "an hour, splits the hour for accuracy and where the pump starts and stops, and solves six nodes in each pass "
        "of each trial. Leaving these out shows what they cost, and what they do to the answer. The rest of a run is "
        "Python: sun and sky, checks and economics.",
        ["", "trials an hour", "solver, ms", "whole run, ms", "times as fast as SAM", "F"],
        rows,
        [],
    )
