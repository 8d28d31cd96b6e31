"""A simulation together with what the deck asks to be worked out from it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from sundeck.analysis.economics.pricing import PART_YEAR, add_figures, priced_anew, too_short
from sundeck.analysis.economics.table import Economics, read_economics
from sundeck.analysis.result import Result
from sundeck.engine.faults import Faults
from sundeck.engine.results.result import Result as Plain
from sundeck.engine.run.case import Case
from sundeck.engine.run.checking import check_equations
from sundeck.engine.run.simulate import simulate
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.verification import Verify, add_error_estimates, split_progress


def economics_of(case: Case) -> Economics | None:
    return read_economics(case.table("economics"), case.constants, case.plan.reporting.reports, case.settings.step)


def check_case(case: Case) -> list[str]:
    """Raise an `InputError` for whatever would stop `run_case`, without simulating. Gives the warnings."""
    faults, warnings = Faults(), []
    with faults.gather():
        warnings = check_equations(case)
    with faults.gather():
        economics = economics_of(case)
        if economics and too_short(economics, case.settings.stop - case.settings.start):
            warnings.append(PART_YEAR)
    faults.raise_any()
    return warnings


def run_case(
    case: Case,
    *,
    out: str | Path | None = None,
    record: bool = True,
    verify: Verify = False,
    interpret: bool = False,
    progress: Callable[[float], None] | None = None,
    cache: SourceCache | None = None,
) -> Result:
    """See `simulate`. A time-of-use tariff keeps the history whatever `record` says."""
    economics = economics_of(case)
    record = record or (economics is not None and economics.by_the_hour)
    first, second = split_progress(progress, verify is True)

    def finish(result: Plain) -> None:
        add_figures(result, economics)
        if verify:
            add_error_estimates(result, case, verify, interpret=interpret, progress=second)

    return Result.of(
        simulate(case, out=out, record=record, interpret=interpret, progress=first, cache=cache, finish=finish)
    )


def price_case(result: Result, case: Case) -> Result:
    """What `run_case(case)` would give, from the result of a case that has the same fingerprint."""
    return priced_anew(
        result,
        economics_of(case),
        constants=case.constants,
        describe=lambda: replace(result.setup, deck=case.snapshot.deck.to_toml()),
    )
