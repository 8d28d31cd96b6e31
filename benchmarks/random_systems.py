"""The error of random systems over a year, and how well `verify` estimates it."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np

import sundeck
from benchmarks._errors import Error, reference, worst_error
from benchmarks._random_systems import random_system
from sundeck.analysis.sweeps.threads import all_cores
from validation.findings import Finding, Target

TITLE = "Random systems"
SEEDS = range(1000, 1200)  # the solver's constants were chosen on seeds under 100
CLIMATES = ("greensboro", "sand-point", "miami", "madison")
LIMITS = {"median": (50, 0.1), "95th percentile": (95, 0.3), "worst": (100, 1.0)}


def judged(seed: int) -> tuple[Error, int]:
    """With the count of unconverged steps."""
    deck, weather = random_system(Random(seed)), CLIMATES[seed % len(CLIMATES)]
    result = sundeck.run(deck, weather, record=False, verify=True)
    return worst_error(result, reference(deck, weather)), result.unconverged_steps


def is_well_estimated(error: Error) -> bool:
    size = abs(error.size)
    return size / 2 <= error.estimate <= 2 * size or abs(error.estimate - size) <= 0.1


def findings() -> Iterator[Finding]:
    with ThreadPoolExecutor(all_cores()) as pool:
        errors, unconverged = zip(*pool.map(judged, SEEDS), strict=True)
    sizes = np.abs([error.size for error in errors])
    reached = {name: float(np.percentile(sizes, rank)) for name, (rank, _) in LIMITS.items()}
    estimated = float(np.mean([is_well_estimated(error) for error in errors]))
    yield Finding(
        f"{len(SEEDS)} systems, a year each",
        "`benchmarks/_random_systems.py` joins collectors, tanks in series, cycling heat pumps and rods, PI control, "
        "PV and batteries, with sizes that are drawn apart from each other. Not every large error has been traced. "
        "Some come from a tiny tank that cycles within a minute or two, so that the 10 s to which events are located "
        "matter. Others are in an energy that is small beside the largest flow, by which the solver measures its "
        "errors. Where cycles are chaotic, the reference and the verifying run have a scatter of their own.",
        ["error", "systems"],
        [
            *([f"over {limit} %", f"{(sizes > limit).sum()}"] for _, limit in LIMITS.values()),
            ["with unconverged steps", f"{np.count_nonzero(unconverged)}"],
        ],
        [
            *(
                Target(f"the {name} error at most {limit} %", f"{reached[name]:.2f} %", reached[name] <= limit)
                for name, (_, limit) in LIMITS.items()
            ),
            Target(
                "`verify` within a factor of two, or 0.1 % of the energy, in 95 %",
                f"{100 * estimated:.1f} %",
                estimated >= 0.95,
            ),
        ],
    )
