"""The result of a comparison: plain numbers, with no deck or run behind them."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from sundeck.analysis.sweeps.result import counted
from sundeck.engine.results.result import defined

if TYPE_CHECKING:
    import pandas as pd

MEANINGS = {
    "QLOAD": "The compared load",
    "QSOLAR": "Solar heat that reaches the load",
    "QU": "Solar heat collected and kept",
    "QHP": "Heat from the heat pumps",
    "WHP": "Electricity for the heat pumps",
    "WPV": "Solar electricity, after the inverter",
    "WGRID": "Electricity from the grid",
    "QBACK": "Backup heat",
    "QAUX": "All that is bought",
    "F": "Share of the compared load that is not bought",
}


@dataclass(frozen=True)
class Figures:
    """One side of a comparison, by the names of `MEANINGS`. F is 1 - QAUX / QLOAD, and NaN with no load."""

    total: dict[str, float]
    monthly: dict[str, list[float]]


@dataclass(frozen=True)
class Agreement:
    """Simplified less detailed, over `count` pairs: the mean, the standard deviation about it, and the largest."""

    bias: float
    scatter: float
    worst: float
    count: int

    @classmethod
    def of(cls, simplified: Sequence[float], detailed: Sequence[float]) -> "Agreement":
        """Pairs with an undefined figure are left out."""
        errors = np.subtract(simplified, detailed)
        errors = errors[np.isfinite(errors)]
        if not errors.size:
            return cls(math.nan, math.nan, math.nan, 0)
        scatter = float(errors.std(ddof=1)) if errors.size > 1 else math.nan
        return cls(float(errors.mean()), scatter, float(errors[np.abs(errors).argmax()]), errors.size)


@dataclass(frozen=True, repr=False)
class Comparison:
    """A method beside a detailed run of one design.

    `months` labels the monthly figures, and `load` says in words what is compared. `inputs` are what the method was
    given, and `details` its own variables by month, such as X and Y. `notes` are what it assumes or leaves out of this
    deck. `warnings` are its inputs outside the fitted range, and then the run's own. `checks` are the run's, and
    `error_estimates` are those of the detailed totals.
    """

    title: str
    method: str
    load: str
    weather: dict[str, Any]
    months: list[str]
    units: dict[str, str]
    simplified: Figures
    detailed: Figures
    inputs: dict[str, tuple[float | str, str]]  # each with its unit
    details: dict[str, list[float]]
    notes: list[str]
    warnings: list[str]
    checks: dict[str, float]
    error_estimates: dict[str, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        simplified, detailed = self.simplified.total["F"], self.detailed.total["F"]
        return f"<Comparison of {self.title}: F = {simplified:.3f} by {self.method}, {detailed:.3f} in detail>"

    @property
    def difference(self) -> dict[str, float]:
        """Simplified less detailed, for the whole run."""
        return {name: self.simplified.total[name] - self.detailed.total[name] for name in self.units}

    @property
    def within_error(self) -> list[str]:
        """The names whose difference is no larger than the detailed run's own error."""
        difference = self.difference
        return [name for name, error in self.error_estimates.items() if 0 < abs(difference[name]) <= error]

    @property
    def agreement(self) -> dict[str, Agreement]:
        """Of the months, for each name."""
        return {name: Agreement.of(self.simplified.monthly[name], self.detailed.monthly[name]) for name in self.units}

    def table(self) -> "pd.DataFrame":
        """A row for each month, and columns such as ("F", "simplified")."""
        import pandas as pd

        sides = {"simplified": self.simplified, "detailed": self.detailed}
        columns = {(name, side): one.monthly[name] for name in self.units for side, one in sides.items()}
        frame = pd.DataFrame(columns, pd.Index(self.months, name="month"))
        frame.attrs["units"] = dict(self.units)
        return frame

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. An undefined figure is None."""
        inputs = {name: {"value": value, "unit": unit} for name, (value, unit) in self.inputs.items()}
        derived = {"inputs": inputs, "difference": self.difference, "agreement": _plain(self.agreement)}
        return defined(asdict(self) | derived | {"within_error": self.within_error})


@dataclass(frozen=True)
class Design:
    """One of a range: its values of the varied names, and its comparison, or else why there is none."""

    set: dict[str, Any]
    comparison: Comparison | None
    error: str = ""


@dataclass(frozen=True, repr=False)
class Comparisons:
    """A method beside detailed runs over a range of designs. `units` covers the varied names and the figures."""

    title: str
    method: str
    units: dict[str, str]
    cases: list[Design]

    def __repr__(self) -> str:
        return f"<Comparisons of {self.title} with {self.method}: {len(self.cases)} designs>"

    @property
    def compared(self) -> list[Comparison]:
        """Those that did not fail."""
        return [case.comparison for case in self.cases if case.comparison]

    @property
    def names(self) -> list[str]:
        """Of the figures that all the designs have."""
        compared = self.compared
        return [name for name in MEANINGS if compared and all(name in one.units for one in compared)]

    @property
    def agreement(self) -> dict[str, Agreement]:
        """Of all the months of all the designs."""
        return {
            name: Agreement.of(
                [value for one in self.compared for value in one.simplified.monthly[name]],
                [value for one in self.compared for value in one.detailed.monthly[name]],
            )
            for name in self.names
        }

    @property
    def total_agreement(self) -> dict[str, Agreement]:
        """Of the designs' totals."""
        return {
            name: Agreement.of(
                [one.simplified.total[name] for one in self.compared],
                [one.detailed.total[name] for one in self.compared],
            )
            for name in self.names
        }

    @property
    def notes(self) -> list[str]:
        return self._counted([one.notes for one in self.compared])

    @property
    def warnings(self) -> list[str]:
        return self._counted([one.warnings for one in self.compared])

    def _counted(self, lists: list[list[str]]) -> list[str]:
        return counted(lists, len(lists), f"{len(self.cases):,} designs")

    def table(self) -> "pd.DataFrame":
        """A row for each design: the varied names, totals such as "F.simplified", and "error"."""
        import pandas as pd

        rows = []
        for case in self.cases:
            row = dict(case.set)
            for name in self.names if case.comparison else ():
                for side in ("simplified", "detailed"):
                    row[f"{name}.{side}"] = getattr(case.comparison, side).total[name]
            rows.append(row | {"error": case.error or None})
        frame = pd.DataFrame(rows)
        frame.attrs["units"] = dict(self.units)
        return frame

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. An undefined figure is None."""
        cases = [
            {"set": case.set} | (case.comparison.to_dict() if case.comparison else {"error": case.error})
            for case in self.cases
        ]
        summary = {"agreement": _plain(self.agreement), "total_agreement": _plain(self.total_agreement)}
        about = {"title": self.title, "method": self.method, "units": self.units}
        return defined(about | {"cases": cases} | summary | {"notes": self.notes, "warnings": self.warnings})


def _plain(agreements: dict[str, Agreement]) -> dict[str, dict[str, float]]:
    return {name: asdict(agreement) for name, agreement in agreements.items()}
