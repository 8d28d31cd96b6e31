"""The result of a run."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.settings import Season
from sundeck.engine.faults import InputError
from sundeck.engine.results.audit import Audit
from sundeck.engine.results.end_state import EndState
from sundeck.engine.results.history import Recording
from sundeck.engine.results.periods import Periods, divide, whole_run
from sundeck.engine.results.reports import Days, Histogram, Report, over_periods
from sundeck.reading import suggest
from sundeck.reading.units import Quantity
from sundeck.weather import Weather

if TYPE_CHECKING:
    import pandas as pd


FAILED = "the run failed"  # how the warning of a run that was cut short begins


def about_weather(weather: Weather) -> dict[str, Any]:
    return {name: getattr(weather, name) for name in ("name", "origin", "synthetic", "digest")}


@dataclass(frozen=True)
class Setup:
    """What was run. `deck` is its TOML, with all that it extends and all changes merged in. `step` is in seconds.

    `tables` tell how the columns of its files were understood.
    """

    name: str
    deck: str
    weather: dict[str, Any] | None
    step: float
    period: str
    system: dict[str, Any]
    citations: dict[str, str]
    tables: list[dict[str, Any]] = field(default_factory=list)


@dataclass(eq=False, repr=False)
class Result:
    """Reports by period, the history, and the checks on them. An undefined figure is NaN.

    `figures` are further totals, such as economic ones, each with its unit; `extras` is anything else that JSON can
    hold. `error_estimates` has each report's estimated error over the whole run, in its unit, if the run was verified.
    All three are saved with the history.
    """

    title: str
    reports: Sequence[Report]
    days: Days
    season_dates: Mapping[str, Season]
    constants: Mapping[str, Quantity]
    binned: Sequence[Histogram]
    audit: Audit
    unconverged_steps: int
    warnings: list[str]
    statistics: Mapping[str, float]
    recording: Recording
    describe: Callable[[], Setup]
    figures: dict[str, tuple[float, str]] = field(default_factory=dict)
    extras: dict[str, Any] = field(default_factory=dict)
    error_estimates: dict[str, float] = field(default_factory=dict)
    find_end_state: Callable[[], EndState] | None = None

    def __repr__(self) -> str:
        shown = ", ".join(f"{name} = {value:.4g} {self.units[name]}".strip() for name, value in self.total.items())
        return f"<Result of {self.title}: {shown}>"

    def __getstate__(self) -> dict[str, Any]:
        end_state = self.find_end_state and partial(copy.copy, self.end_state)
        return vars(self) | {"setup": self.setup, "describe": None, "find_end_state": end_state}

    @property
    def end_state(self) -> EndState:
        """For the `start_state` of another run. Raises an `InputError` if there is none."""
        if self.find_end_state is None:
            cause = "its history is of format version 1, which keeps none; run the deck again to get one"
            failed = any(warning.startswith(FAILED) for warning in self.warnings)
            raise InputError(f'the run of "{self.setup.name}" has no end state, since {FAILED if failed else cause}')
        return self.find_end_state()

    @cached_property
    def setup(self) -> Setup:
        return self.describe()

    @cached_property
    def _whole_run(self) -> dict[str, float]:
        table = over_periods(self.reports, self.days, whole_run(len(self.days.dates)), self.constants)
        return {report.name: value for report, (value,) in zip(self.reports, table, strict=True)}

    @property
    def total(self) -> dict[str, float]:
        """Each report over the whole run, and the further figures."""
        return self._whole_run | {name: value for name, (value, _) in self.figures.items()}

    @property
    def units(self) -> dict[str, str]:
        return {report.name: report.unit for report in self.reports} | {
            name: u for name, (_, u) in self.figures.items()
        }

    @property
    def checks(self) -> dict[str, float]:
        return {"energy_residual": self.audit.residual, "unconverged_steps": self.unconverged_steps}

    def _periods(self, period: str) -> Periods:
        return divide(self.days.dates, period, self.season_dates)

    def rows(self, period: str) -> dict[str, dict[str, float]]:
        """The reports of each "day", "month", "season" or "year", by its label."""
        periods, names = self._periods(period), [report.name for report in self.reports]
        table = over_periods(self.reports, self.days, periods, self.constants)
        columns = zip(*table, strict=True) if table else [()] * len(periods.labels)
        return {label: dict(zip(names, one, strict=True)) for label, one in zip(periods.labels, columns, strict=True)}

    def by(self, period: str) -> "pd.DataFrame":
        """A row for each "day", "month", "season" or "year", and a column for each report."""
        import pandas as pd

        rows, names = self.rows(period), [report.name for report in self.reports]
        frame = pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name=period), columns=names, dtype=float)
        frame.attrs["units"] = {report.name: report.unit for report in self.reports}
        return frame

    @cached_property
    def monthly(self) -> "pd.DataFrame":
        return self.by("month")

    @cached_property
    def seasons(self) -> "pd.DataFrame":
        return self.by("season")

    @cached_property
    def history(self) -> "pd.DataFrame":
        """Each recorded series as its mean over each step, by the time at which the step begins."""
        return self.recording.frame()

    def series(self, name: str) -> Array:
        """One column of the history, without reading the rest."""
        if name not in self.recording.units:
            raise InputError(f'the history has no series "{name}"{suggest(name, self.recording.units)}')
        return self.recording.series(name)

    @cached_property
    def histograms(self) -> dict[str, "pd.DataFrame"]:
        """For each histogram, a row for each bin and a column for each month."""
        import pandas as pd

        months = list(self._periods("month").labels)
        return {
            one.report.name: pd.DataFrame(
                one.amounts.T, pd.IntervalIndex.from_breaks(one.edges.round(9), closed="left"), months
            )
            for one in self.binned
        }

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. An undefined figure is None."""
        months = self.rows("month")
        histograms = {
            one.report.name: {"unit": one.report.unit, "edge_unit": one.edge_unit}
            | {
                "edges": one.edges.round(9).tolist(),
                "total": one.amounts.sum(axis=0).tolist(),
                "monthly": one.amounts.tolist(),
            }
            for one in self.binned
        }
        return defined(
            {
                "title": self.title,
                "weather": self.setup.weather,
                "step_seconds": self.setup.step,
                "total": self.total,
                "months": list(months),
                "monthly": {report.name: [row[report.name] for row in months.values()] for report in self.reports},
                "seasons": self.rows("season"),
                "histograms": histograms,
                "units": self.units,
                "checks": self.checks,
                "error_estimates": self.error_estimates,
                "warnings": self.warnings,
            }
        )


def defined(value: Any) -> Any:
    """Nested dicts and lists with None in place of each number that is not finite, which JSON cannot hold."""
    if isinstance(value, Mapping):
        return {name: defined(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [defined(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
