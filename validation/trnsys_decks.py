"""Two real TRNSYS decks, run unchanged, beside the files that TRNSYS wrote for them."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import sundeck
from sundeck.engine import Array
from validation.findings import Finding, Target, shared_file

TITLE = "TRNSYS decks"
NODES = ("top", "second", "third", "fourth", "fifth", "bottom")
STEP, CP = 0.125, 4.19  # of the water heater's deck, in h and kJ/(kg K)


def traces(deck: str, *printed: str) -> list[tuple[Array, Array]]:
    """TRNSYS's rows of each file, and as many of Sundeck's."""
    path = shared_file(f"trnsys/{deck}")
    with tempfile.TemporaryDirectory() as folder:
        sundeck.run(path, out_dir=folder)
        theirs = [np.loadtxt(path.parent / "expected" / Path(name).name, skiprows=1) for name in printed]
        ours = [np.loadtxt(Path(folder, name), skiprows=1) for name in printed]
    return [(one, other[: len(one)]) for one, other in zip(theirs, ours, strict=True)]


def pump() -> Finding:
    ((theirs, ours),) = traces("pump/ExampleTRNSYSmodel.dck", "trnOut_PumpData.txt")
    worst = np.abs(ours - theirs).max()
    return Finding(
        "A schedule and a pump",
        "A TRNSYS 17 deck from DrTol/TRNSYSfromPython, with Types 3, 14, 25 and 65.",
        (),
        (),
        [Target(f"each of the {len(theirs)} rows within 1e-6", f"largest difference {worst:g}", bool(worst <= 1e-6))],
    )


def water_heater() -> Finding:
    name = "SDHW-TRNSED-Advanced"
    loops, tanks = traces(f"hot-water/{name}.trd", f"Output/{name}.plt", f"Output/{name}.plt2")
    spread = np.sqrt(np.mean((tanks[1] - tanks[0])[:, 1:7] ** 2, axis=0))
    rows = [
        [f"{node} node, mean, °C", *(f"{tank[:, k + 1].mean():.2f}" for tank in tanks), f"{spread[k]:.2f} K RMS"]
        for k, node in enumerate(NODES)
    ]
    targets = [Target("each tank node within 1 K RMS", f"{spread.max():.2f} K", bool(spread.max() <= 1))]
    totals = {
        "collected energy, MJ": [(loop[:, 3] * CP * (loop[:, 2] - loop[:, 1])).sum() * STEP / 1000 for loop in loops],
        "pump hours": [(loop[:, 3] > 0).sum() * STEP for loop in loops],
    }
    for label, (theirs, ours) in totals.items():
        off = 100 * (ours / theirs - 1)
        rows.append([label, f"{theirs:.1f}", f"{ours:.1f}", f"{off:+.1f} %"])
        targets.append(Target(f"{label.partition(',')[0]} within 2 %", f"{off:+.1f} %", bool(abs(off) <= 2)))
    notes = f"""
The example of TRNSYS 18, with Types 1, 11, 14, 15, 24, 25, 46, 65, 106, 114, 115, 158 and 165, in Madison from 1 June.
The comparison covers the {len(loops[0]):,} rows that TRNSYS wrote. The deck draws almost no water, so it tests the
weather, the collector, the controllers and the tank, and hardly the load side.
"""
    return Finding("A solar water heater", notes, ("", "TRNSYS", "Sundeck", "difference"), rows, targets)


def findings() -> Iterator[Finding]:
    yield pump()
    yield water_heater()
