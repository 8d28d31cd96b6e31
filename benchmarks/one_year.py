"""One year of `hot-water` beside SAM."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import sundeck
from benchmarks.measure import best_seconds
from benchmarks.sam import sam_model
from validation.findings import Finding, Target

TITLE = "One year"
STEPS = {"1 h": (1, 40), "1 min": (60, 3)}  # steps an hour, and rounds
HELD, MIXED = {"simulation": {"switching": "hold"}}, {"components": {"tank": {"nodes": 1}}}
SIMPLER: dict[str, dict[str, Any]] = {
    "the deck as it is": {},
    "with a mixed tank": {**MIXED},
    "with switches held for the hour": {**HELD},
    "with both": {**MIXED, **HELD},
}


def findings() -> Iterator[Finding]:
    deck, weather = sundeck.load("hot-water"), sundeck.read_weather("greensboro")
    rows, ratios = [], {}
    for step, (per_hour, rounds) in STEPS.items():
        model, run = sam_model(per_hour), partial(sundeck.run, deck, weather, step)
        run()
        sam, own = best_seconds(model.execute, run, rounds=rounds)
        ratios[step] = sam / own
        rows.append([step, f"{1e3 * sam:.0f}", f"{1e3 * own:.1f}", f"{sam / own:.1f}"])
    yield Finding(
        "Against SAM",
        "`sundeck.run` of a loaded deck beside SAM's `execute()`, on Greensboro, both from weather in memory with sun "
        "and sky included. Sundeck also keeps its history and works out the economics. Each is the best of several "
        "rounds. They take turns, so each finds the processor's caches filled by the other.",
        ["step", "SAM, ms", "Sundeck, ms", "times as fast"],
        rows,
        [
            Target("hourly, at most one third of SAM's time", f"1/{ratios['1 h']:.1f}", ratios["1 h"] >= 3),
            *(Target(f"at {step}, at most one tenth", f"1/{ratio:.1f}", ratio >= 10) for step, ratio in ratios.items()),
        ],
    )
    yield _parts(weather)


def _parts(weather: sundeck.Weather) -> Finding:
    model, rounds = sam_model(), STEPS["1 h"][1]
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
        "SAM holds its pump for a whole step, and has a tank of one or two nodes. Sundeck splits the hour where the "
        "pump starts and stops, and solves six nodes in each pass of each trial. Leaving these out shows what they "
        "cost, and what they do to the answer. The rest of a run is Python: sun and sky, checks and economics.",
        ["", "trials an hour", "solver, ms", "whole run, ms", "times as fast as SAM", "F"],
        rows,
        [],
    )
