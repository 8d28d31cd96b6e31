"""How time and memory grow with the run and with the deck."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import sundeck
from benchmarks.measure import best_seconds, own_peak_megabytes, peak_megabytes
from validation.findings import Finding, Target

TITLE = "Growth"
STREETS = ((20, 200), (100, 1000))


def district(houses: int) -> sundeck.Deck:
    homes = {f"home{k}": {"subsystem": "home", "ua": f"{150 + 100 * k / houses} W/K"} for k in range(houses)}
    return (
        sundeck.load(Path(__file__).with_name("district.toml")).variables(houses=houses).update({"components": homes})
    )


def run_district(houses: int, weather: sundeck.Weather) -> None:
    result = sundeck.run(district(houses), weather)
    assert result.unconverged_steps == 0 and result.audit.residual < 1e-6, result.warnings


def street(houses: int) -> sundeck.Deck:
    """The district in January, with an on-off thermostat in each house."""
    stat = {"type": "differential", "high": "20.5 degC", "low": "house.temperature", "on": "1 K", "off": "0 K"}
    home = {"components": {"stat": stat, "pump": {"signal": "stat.signal"}}}
    return district(houses).simulation(stop="01-31").update({"subsystems": {"home": home}})


def _streets(weather: sundeck.Weather) -> Finding:
    results: dict[int, sundeck.Result] = {}

    def run(houses: int) -> None:
        results[houses] = sundeck.run(street(houses), weather)

    sizes = sorted({count for pair in STREETS for count in pair})
    seconds = dict(zip(sizes, best_seconds(*(partial(run, count) for count in sizes), rounds=3), strict=True))
    rows = [
        [
            f"{count:,}",
            f"{seconds[count]:.2f}",
            f"{one.statistics['solver_seconds']:.2f}",
            f"{one.statistics['steps']:,}",
        ]
        for count, one in results.items()
    ]
    ratios = {pair: seconds[pair[1]] / seconds[pair[0]] for pair in STREETS}
    return Finding(
        "Many switches",
        "The same district through January, with an on-off thermostat in each house.",
        ["houses", "whole run, s", "solver, s", "steps"],
        rows,
        [
            Target(f"{many:,} houses in at most 15 times the time of {few}", f"{ratio:.1f}", ratio <= 15)
            for (few, many), ratio in ratios.items()
        ],
    )


def findings() -> Iterator[Finding]:
    deck, madison = sundeck.load("hot-water"), sundeck.read_weather("madison")
    years = best_seconds(*(partial(sundeck.run, deck, set={"simulation.years": n}) for n in (2, 20)), rounds=5)
    houses = best_seconds(*(partial(run_district, n, madison) for n in (10, 100)), rounds=4)
    memory = [peak_megabytes(__name__, n) for n in (2, 20)]
    pairs = {
        "2 and 20 hourly years of `hot-water`, s": years,
        "a district of 10 and of 100 houses, s": houses,
        "2 and 20 years at one minute into HDF5, MB": memory,
    }
    steps, components, peak = (large / small for small, large in pairs.values())
    yield Finding(
        "Ten times as much",
        "The district is `benchmarks/district.toml`: houses that differ, each with a radiator and a modulating pump, "
        "on one loop. Its time includes reading and planning the deck. Memory is the peak of a new process.",
        ["", "small", "large", "ratio"],
        [[name, f"{small:.3g}", f"{large:.3g}", f"{large / small:.2f}"] for name, (small, large) in pairs.items()],
        [
            Target("ten times the steps in at most twelve times the time", f"{steps:.1f}", steps <= 12),
            Target("ten times the components in at most twelve times the time", f"{components:.1f}", components <= 12),
            Target("twenty years within 1.3 times the memory of two", f"{peak:.2f}", peak <= 1.3),
        ],
    )
    yield _streets(madison)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sundeck.run("hot-water", step="1 min", set={"simulation.years": sys.argv[1]}, out=Path(folder) / "run.h5")
    print(own_peak_megabytes())
