"""A year that is advanced from Python, beside the plain run."""

from collections.abc import Callable, Iterator
from functools import partial

import sundeck
from benchmarks.measure import best_seconds
from sundeck.engine import Component, Input, Output, sampled
from validation.findings import Finding, Target

TITLE = "Stepping from Python"
STEP, STEPS, ROUNDS, REPEATS = "15 min", 35_040, 5, 2000
MOST_TIMES, MOST_STEPS = 15, 10


class Sampling(Component):
    sun = Input("W/m2", default="roof.total")
    signal = Output("")

    @sampled
    def control(self) -> None:
        self.signal = self.sun > 200


class OnEachTrial(Component):
    compiled = False
    wanted = Input("", default="control.signal")
    signal = Output("")

    def step(self) -> None:
        self.signal = self.wanted


def findings() -> Iterator[Finding]:
    deck = sundeck.load("hot-water")
    new = partial(sundeck.Simulation, deck, step=STEP, inputs=["pump.signal"], outputs=["tank.t_top", "roof.total"])

    def stepped(control: Callable[[float], float | None]) -> None:
        simulation, sun = new(), 0.0
        while not simulation.done:
            sun = simulation.advance({"pump.signal": control(sun)})["roof.total"]
        simulation.result()

    def with_own(cls: type[Component]) -> Callable[[], object]:
        return partial(sundeck.run, deck.copy().add("own", cls).add("pump", "pump", signal="own.signal"), step=STEP)

    years = {
        "the plain run": partial(sundeck.run, deck, step=STEP),
        "stepped, with the pump left to the deck": partial(stepped, lambda sun: None),
        "stepped, with the pump set by the sun": partial(stepped, lambda sun: float(sun > 200)),
        "the same rule as a sampled method in the deck": with_own(Sampling),
        "a plain Python component in every trial": with_own(OnEachTrial),
    }
    seconds = best_seconds(*years.values(), rounds=ROUNDS)
    times, step = max(seconds[1:3]) / seconds[0], min(seconds[1:3]) / STEPS
    yield Finding(
        "A year",
        f"`hot-water` at {STEP}, with one input and two outputs, from making the simulation to its result.",
        ["", "ms", "µs a step", "times the plain run"],
        [
            [name, f"{1e3 * one:.0f}", f"{1e6 * one / STEPS:.1f}", f"{one / seconds[0]:.1f}"]
            for name, one in zip(years, seconds, strict=True)
        ],
        [Target(f"stepped, at most {MOST_TIMES} times the plain run", f"{times:.1f}", times <= MOST_TIMES)],
    )

    simulation = new()
    simulation.advance(steps=STEPS // 2)
    environment = sundeck.Environment(
        deck,
        step=STEP,
        actions={"pump.signal": (0, 1)},
        observations=["tank.t_top"],
        reward="-tap.shortfall",
        episode="7 d",
    )
    environment.reset(seed=0)
    jobs = {
        "saving and restoring a state": lambda: simulation.restore_state(simulation.save_state()),
        "a reset of an environment, to a random start": environment.reset,
        "a copy of the simulation": simulation.copy,
    }

    def repeated(job: Callable[[], object]) -> None:
        for _ in range(REPEATS):
            job()

    costs = [one / REPEATS for one in best_seconds(*(partial(repeated, job) for job in jobs.values()), rounds=3)]
    steps = costs[0] / step
    yield Finding(
        "Going back",
        "In the middle of that year. A step is the quicker of the two stepped ones above.",
        ["", "µs", "steps"],
        [[name, f"{1e6 * one:.0f}", f"{one / step:.1f}"] for name, one in zip(jobs, costs, strict=True)],
        [Target(f"saving and restoring, at most {MOST_STEPS} steps", f"{steps:.1f}", steps <= MOST_STEPS)],
    )
