"""Sweeps: many cases of a deck, on all cores or on a cluster."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sundeck.analysis.sweeps.case_list import CaseList
from sundeck.analysis.sweeps.request import Loader, Request, read_deck
from sundeck.analysis.sweeps.result import Sweep
from sundeck.analysis.sweeps.running import Execution, log, run_cases
from sundeck.analysis.sweeps.study import DeckChoice
from sundeck.engine.deck.weather import WeatherChoice

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Sweep", "open_sweep", "run_sweep", "sweep"]


def run_sweep(
    deck: DeckChoice | Sequence[DeckChoice],
    vary: Mapping[str, Any] | None = None,
    weather: WeatherChoice | Sequence[WeatherChoice] = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    cases: "CaseList | None" = None,
    samples: int | None = None,
    sampling: str | None = None,
    seed: int | None = None,
    out: str | Path | None = None,
    restart: bool = False,
    histories: str | Path | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    progress: Callable[[float], None] | None = None,
    load: Loader = read_deck,
) -> Sweep:
    """Run every combination of the values in `vary`, on each deck and weather, or else the deck's [sweep] table.

    Values are lists, or texts as `--vary` takes them. `cases` lists cases instead: a CSV file, a DataFrame or dicts.
    With `samples`, that many cases are drawn from the ranges, by "latin" hypercube or "sobol" `sampling`.
    With `out`, the sweep is saved there, and the same call finishes one that was stopped, unless `restart`.
    `histories` is a folder for each case's history. The cases run on `jobs` threads, by default one a core, or on
    the Dask cluster of `scheduler`, an address or a `Client`. `progress` is told the share that is done.
    """
    request = Request(load, cases=cases, samples=samples, sampling=sampling, seed=seed)
    request.ask(vary)
    study = request.study(deck, weather, step, set)
    how = Execution(
        Path(out) if out else None, restart, Path(histories) if histories else None, jobs, scheduler, progress
    )
    return run_cases(study, request.make_cases(study), how)


def sweep(
    deck: DeckChoice | Sequence[DeckChoice],
    vary: Mapping[str, Any] | None = None,
    weather: WeatherChoice | Sequence[WeatherChoice] = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    monthly: bool = False,
    **options: Any,
) -> "pd.DataFrame":
    """`run_sweep` as a table, with a row for each case: the varied names, the totals, the checks and "error".

    >>> sundeck.sweep("hot-water", vary={"area": [2, 4, 6], "tilt": "30:70:10"})

    `monthly` adds columns such as "F.Jan". The options are those of `run_sweep`.
    """
    found = run_sweep(deck, vary, weather, step, set, **options)
    if found.errors:
        first = next(iter(found.errors.values()))
        log.warning(
            '%d of %d cases failed; see the column "error". The first: %s', len(found.errors), len(found), first
        )
    return found.table(monthly)


def open_sweep(path: str | Path) -> Sweep:
    """The sweep in a file. Opening it runs no code."""
    from sundeck.analysis.sweeps.hdf5 import read

    return read(Path(path))
