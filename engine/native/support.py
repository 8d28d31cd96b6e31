"""The versions of numba that Sundeck works with, and the message for any other."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from sundeck.engine.faults import SimulationError, SundeckError

OLDEST, NEWEST = (0, 61), (0, 68)  # pyproject.toml has the same bounds
REQUIREMENT = f"numba>={OLDEST[0]}.{OLDEST[1]},<{NEWEST[0]}.{NEWEST[1] + 1}"


def _unusable(reason: str) -> SimulationError:
    return SimulationError(
        f'Sundeck cannot compile, because {reason}. Run: pip install --force-reinstall "{REQUIREMENT}". '
        "Until then, `sundeck run --interpret` runs a deck slowly without numba"
    )


def _first_line(error: Exception) -> str:
    return f"{type(error).__name__}: {next(iter(str(error).strip().splitlines()), '')}"


@contextmanager
def _explaining(library: str) -> Iterator[None]:
    try:
        yield
    except (SundeckError, MemoryError):
        raise
    except Exception as error:
        raise _unusable(f"{library} did not work as expected ({_first_line(error)})") from error


@contextmanager
def working_numba() -> Iterator[None]:
    """Refuses a version of numba that was not tested, and explains a failure of its internals within the block."""
    try:
        import numba
    except Exception as error:  # such as an OSError from a library that does not load
        raise _unusable(f"numba cannot be imported ({_first_line(error)})") from error
    if not OLDEST <= tuple(map(int, re.findall(r"\d+", numba.__version__)[:2])) <= NEWEST:
        raise _unusable(f"it uses the internals of numba, and has not been tested with numba {numba.__version__}")
    with _explaining(f"numba {numba.__version__}"):
        yield


def working_llvm() -> AbstractContextManager[None]:
    """Explains a failure of llvmlite within the block, without importing numba."""
    return _explaining("numba's library llvmlite")
