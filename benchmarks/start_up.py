"""How long the command takes to start, beside importing the libraries that it builds on."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import best_seconds
from validation.findings import Finding, Target

TITLE = "Start-up"
IMPORTS = "import numba, pvlib, pint, h5py, networkx"


def findings() -> Iterator[Finding]:
    with tempfile.TemporaryDirectory() as cache:
        said: list[str] = []

        def python(*arguments: str) -> None:
            environment = os.environ | {"SUNDECK_CACHE": cache}
            environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed Sundeck has bytecode, as the libraries do
            done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, check=True)
            said.append(done.stderr.decode())

        run = partial(python, "-m", "sundeck", "run", "hot-water")
        (cold,) = best_seconds(run, rounds=1)
        assert "compiling" in said[0].lower(), said[0]
        compiled = sorted({file.stem.rpartition("_")[0] for file in Path(cache).glob("*.kernel")})
        peer, helped, warm = best_seconds(
            partial(python, "-c", IMPORTS), partial(python, "-m", "sundeck", "--help"), run, rounds=5
        )
    times = {"`sundeck --help`": (helped, 0.3), "`sundeck run hot-water`": (warm, 0.5), "its first run": (cold, 7)}
    yield Finding(
        "Whole commands",
        f'Against `python -c "{IMPORTS}"`, which takes {peer:.2f} s. The first run starts from an empty cache, '
        f"says that it is compiling, and compiles only {', '.join(compiled)}, on {os.cpu_count()} cores.",
        ["", "seconds", "ratio"],
        [[name, f"{seconds:.2f}", f"{seconds / peer:.2f}"] for name, (seconds, _) in times.items()],
        [
            Target(f"{name} at most {limit} times", f"{seconds / peer:.2f}", seconds <= limit * peer)
            for name, (seconds, limit) in times.items()
        ],
    )
