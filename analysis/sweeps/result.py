"""The result of a sweep."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sundeck.engine import Array
from sundeck.engine.output_files import replacing
from sundeck.engine.results.csv import write_csv
from sundeck.engine.results.result import defined

if TYPE_CHECKING:
    import pandas as pd

ERROR = "error"


_OUTCOME = re.compile(r"for [\d,.]+ h|reached [-+\d.e]+")


def counted(messages: Iterable[Sequence[str]], ran: int, among: str) -> list[str]:
    """Each text of the cases' messages once, commonest first, with its count unless all that `ran` gave it.

    Texts that differ only in their hours and extremes count as one.
    """
    counts, spellings = Counter[str](), dict[str, dict[str, None]]()
    for texts in messages:
        kinds = {_OUTCOME.sub("", text): text for text in texts}
        counts.update(kinds.keys())
        for kind, text in kinds.items():
            spellings.setdefault(kind, {})[text] = None
    notes = []
    for kind, count in counts.most_common():
        first, *others = spellings[kind]
        where = f"in {count:,} of {among}{', with other figures' * bool(others)}"
        notes.append(first if count == ran and not others else f"{first} ({where})")
    return notes


@dataclass(eq=False, repr=False)
class Sweep:
    """Figures with a value for each case. One that is undefined, or whose case failed, is NaN.

    `axes` has, for each axis, the values of its varied names. The cases are all combinations of the axes, the last
    running fastest, so `total[name].reshape(shape)` is a grid. A list or a sample of cases is one axis, "case".
    `monthly` has a column for each of `months`. `errors` has the message of each failed case, and `warnings` those
    of each case that has any, by the case's position. `units` covers the varied names and the figures.
    `about` says what was run, and holds nothing that JSON cannot.
    """

    title: str
    axes: dict[str, dict[str, list[Any]]]
    units: dict[str, str]
    total: dict[str, Array]
    months: list[str]
    monthly: dict[str, Array]
    checks: dict[str, Array]
    errors: dict[int, str]
    warnings: dict[int, Sequence[str]]
    about: dict[str, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return math.prod(self.shape)

    def __repr__(self) -> str:
        return f"<Sweep of {self.title}: {len(self)} cases of {', '.join(self.inputs)}; {len(self.errors)} failed>"

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(next(iter(columns.values()))) for columns in self.axes.values())

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        """Each varied name's value in each case: numbers in the deck's unit, or texts."""
        rows = np.unravel_index(np.arange(len(self)), self.shape)
        return {
            name: np.array(values, object if isinstance(values[0], str) else None)[row]
            for columns, row in zip(self.axes.values(), rows, strict=True)
            for name, values in columns.items()
        }

    def _columns(self, monthly: bool) -> dict[str, Any]:
        columns: dict[str, Any] = self.inputs | self.total | self.checks
        columns[ERROR] = np.array([self.errors.get(k) for k in range(len(self))], object)
        for name, values in self.monthly.items() if monthly else ():
            columns |= {f"{name}.{month}": column for month, column in zip(self.months, values.T, strict=True)}
        return columns

    def table(self, monthly: bool = False) -> "pd.DataFrame":
        """A row a case: the varied names, the totals, the checks and "error". `monthly` adds "F.Jan" and so on."""
        import pandas as pd

        frame = pd.DataFrame(self._columns(monthly))
        frame.attrs["units"] = dict(self.units)
        return frame

    def notes(self) -> list[str]:
        """Each warning once, commonest first, with the number of cases that gave it."""
        return counted(self.warnings.values(), len(self) - len(self.errors), f"{len(self):,} cases")

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. An undefined figure is None."""

        def at(columns: Mapping[str, NDArray[Any]], k: int) -> dict[str, Any]:
            return {name: values[k : k + 1].tolist()[0] for name, values in columns.items()}

        cases = []
        for k in range(len(self)):
            case: dict[str, Any] = {"set": at(self.inputs, k)}
            if k in self.errors:
                case[ERROR] = self.errors[k]
            else:
                case |= {"total": at(self.total, k), "monthly": at(self.monthly, k), "checks": at(self.checks, k)}
                case["warnings"] = list(self.warnings.get(k, ()))
            cases.append(case)
        return defined({"title": self.title, "units": self.units, "months": self.months, "cases": cases})

    def save(self, path: str | Path) -> None:
        """Write a sweep file; or, where the name ends in .csv or .json, that."""
        path = Path(path)
        if path.suffix.lower() == ".csv":
            self.save_csv(path)
        elif path.suffix.lower() == ".json":
            with replacing(path) as draft:
                draft.write_text(json.dumps(self.to_dict(), indent=2), encoding="utf-8")
        else:
            from sundeck.analysis.sweeps.hdf5 import save

            save(self, path)

    def save_csv(self, path: str | Path) -> None:
        """The table with its months. The header has the units, as a list of cases may."""
        columns = self._columns(monthly=True)
        units = self.units | {f"{name}.{month}": self.units[name] for name in self.monthly for month in self.months}
        header = [f"{name} [{units[name]}]" if units.get(name) else name for name in columns]
        write_csv(Path(path), [header, *zip(*(values.tolist() for values in columns.values()), strict=True)])
