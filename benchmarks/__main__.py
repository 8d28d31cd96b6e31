import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

from validation.runner import run_all


def processor() -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text().splitlines() if about.exists() else []
    return next((line.partition(":")[2].strip() for line in lines if "model name" in line), platform.processor())


INTRODUCTION = f"""# Performance

`python -m benchmarks` measures and writes this page, in about a quarter of an hour; `python -m benchmarks NAME` prints
one part. It needs `pip install ".[benchmarks]"`, and the layouts and real weather files in `../shared`.
Trust the ratios, each of which comes from one run, more than the times.

Measured on {os.cpu_count()} cores of an {processor()}, {platform.system()}, Python {platform.python_version()}, \
numba {version("numba")} and NREL-PySAM {version("NREL-PySAM")}.
"""

FIRST = ("accuracy", "random_systems", "work_precision", "time_steps", "one_year", "sweeps", "stepping", "costs")

sys.exit(run_all("benchmarks", "performance.md", INTRODUCTION, FIRST))
