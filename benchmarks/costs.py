"""Where the time of a run goes."""

from collections.abc import Iterator
from functools import partial

import sundeck
from benchmarks.floor import plain_year
from benchmarks.measure import best_seconds
from validation.findings import Finding

TITLE = "Where the time goes"
HOURS = 8760


def fastest_year(deck: sundeck.Deck, rounds: int) -> tuple[float, sundeck.Result]:
    results: list[sundeck.Result] = []
    run = partial(sundeck.run, deck, set={"simulation.years": 1})
    (seconds,) = best_seconds(lambda: results.append(run()), rounds=rounds)
    return seconds, min(results, key=lambda result: result.statistics["solver_seconds"])


def findings() -> Iterator[Finding]:
    deck = sundeck.load("solar-heat-pump/parallel")
    plain = plain_year(deck)
    (floor,) = best_seconds(plain, rounds=50)
    seconds, result = fastest_year(deck, rounds=200)
    counts = result.statistics
    solver, program = counts["solver_seconds"], deck.plan.program
    assert program
    # The first group runs only when a switch moves.
    stages = sum(task.stage is not None for group in program.schedule.groups[1:] for task in group.tasks)
    a_call = solver / counts["calls"]
    once, tried = stages * HOURS * a_call, stages * counts["trials"] * a_call
    parts = {
        "the plain loop": floor,
        f"{stages} general stages once an hour in its place, with the history and the audit": once - floor,
        "further trials, for accuracy and to find when controllers switch": tried - once,
        "further passes, to converge the loops": solver - tried,
        "Python: checking the numbers, sun and sky, memory, results": seconds - solver,
    }
    yield Finding(
        "Against the floor",
        "`solar-heat-pump/parallel` beside its equations written as one numba loop (`benchmarks/floor.py`), which "
        "takes one explicit step an hour on sunlight that is worked out beforehand, and keeps nothing but F. "
        "The solver's time is shared out by its count of calls, each of which is one stage of one component. "
        f"The loop gives F = {plain():.3f}, and the deck {result.total['F']:.3f}.",
        ["", "ms", "share"],
        [
            [name, f"{1e3 * part:.2f}", f"{part / seconds:.0%}"]
            for name, part in {**parts, "the whole run": seconds}.items()
        ],
    )
