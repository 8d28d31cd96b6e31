"""Sweeps of `hot-water` against SAM: speed, the gain from a second core, and memory."""

import sys
import time
from collections.abc import Iterator

import numpy as np

import sundeck
from benchmarks.measure import own_peak_megabytes, peak_megabytes
from benchmarks.sam import sam_model
from sundeck.analysis.sweeps.threads import all_cores
from validation.findings import Finding, Target

TITLE = "Sweeps"
CASES = 1000
SAM_RUNS = 50
REPEATS = 3
TILTS = 25


def grid(count: int) -> dict[str, list[float]]:
    return {"area": np.linspace(2, 12, count // TILTS).tolist(), "tilt": np.linspace(10, 70, TILTS).tolist()}


def sweep_seconds(deck: sundeck.Deck, jobs: int, count: int = CASES) -> float:
    started = time.perf_counter()
    table = sundeck.sweep(deck, grid(count), jobs=jobs)
    seconds = time.perf_counter() - started
    assert table["F"].count() == count
    return seconds


def sam_seconds() -> float:
    """For as many runs as the sweep has cases, from a sample of them."""
    model, times = sam_model(), []
    for tilt in np.linspace(10, 70, SAM_RUNS):
        model.SWH.tilt = tilt
        started = time.perf_counter()
        model.execute()
        times.append(time.perf_counter() - started)
    return float(np.median(times)) * CASES


def findings() -> Iterator[Finding]:
    deck = sundeck.load("hot-water").simulation(accuracy="1 %")
    sweep_seconds(deck, 2, TILTS)  # compiles, and reads the weather
    rounds = [(sam_seconds(), sweep_seconds(deck, 1), sweep_seconds(deck, 2)) for _ in range(REPEATS)]
    sam, one, two = np.min(rounds, axis=0)
    times = {"SAM": sam, "Sundeck, one core": one, "Sundeck, two cores": two}
    yield Finding(
        f"{CASES:,} hourly years",
        f"`sundeck.sweep` of `hot-water` at an accuracy of 1 % over {CASES // TILTS} areas and {TILTS} tilts, "
        "from weather in memory to a DataFrame, economics and months included. "
        f"SAM is the median `execute()` of {SAM_RUNS} tilts, on one core, "
        f"times {CASES:,}. Each is the best of {REPEATS} rounds, with {all_cores()} cores at hand. "
        "Cases share their sun and sky. Large areas cost more than the deck's own, as their flows turn the tank over "
        "more often and their limit switches the pump.",
        ["", "seconds", "times as fast as SAM"],
        [[name, f"{seconds:.2f}", f"{sam / seconds:.1f}"] for name, seconds in times.items()],
        [
            Target("on two cores, at least 25 times as fast as SAM", f"{sam / two:.1f}", two <= sam / 25),
            Target("two cores give at least 1.7 times one", f"{one / two:.2f} times", one / two >= 1.7),
        ],
    )
    peaks = {count: peak_megabytes(__name__, count) for count in (CASES, 10 * CASES)}
    growth = peaks[10 * CASES] / peaks[CASES]
    yield Finding(
        "Memory",
        "The peak resident memory of a new process that runs the same sweep on two cores, with more areas.",
        ["cases", "MB"],
        [[f"{count:,}", f"{peak:.0f}"] for count, peak in peaks.items()],
        [Target("ten times the cases peak within 1.5 times the memory", f"{growth:.2f} times", growth <= 1.5)],
    )


if __name__ == "__main__":
    sweep_seconds(sundeck.load("hot-water").simulation(accuracy="1 %"), 2, int(sys.argv[1]))
    print(own_peak_megabytes())
