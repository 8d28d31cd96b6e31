"""The result of a sensitivity study."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sundeck.analysis.sweeps.result import Sweep
from sundeck.engine import InputError
from sundeck.engine.results.result import defined
from sundeck.reading import suggest

if TYPE_CHECKING:
    import pandas as pd

Figures = dict[str, float]


@dataclass(eq=False, repr=False)
class Sensitivity:
    """`effects[output][input]` has what one input does to one output, the most telling input first.

    | method | an effect has | `statistics[output]` has |
    |---|---|---|
    | one-at-a-time | swing, at_low, at_high, elasticity | base |
    | monte-carlo | rank_correlation | mean, deviation, p5, p25, p50, p75, p95 |
    | sobol | total_order, first_order, and the 95 % `_confidence` of each | the same |

    `ranges` has each input's lowest and highest value in the deck's unit, or its first and last word.
    An undefined figure is NaN. `cases` has every run.
    """

    title: str
    method: str
    ranges: dict[str, list[Any]]
    statistics: dict[str, Figures]
    effects: dict[str, dict[str, Figures]]
    units: dict[str, str]
    cases: Sweep

    def __repr__(self) -> str:
        return f"<Sensitivity of {self.title} to {', '.join(self.ranges)}: {self.method}, {len(self.cases)} cases>"

    def table(self, output: str | None = None) -> "pd.DataFrame":
        """For an output, a row for each input's effect on it. With none, a row for each output's statistics."""
        import pandas as pd

        if output is not None and output not in self.effects:
            raise InputError(f'no output "{output}"{suggest(output, self.effects)}')
        return pd.DataFrame.from_dict(self.statistics if output is None else self.effects[output], orient="index")

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. An undefined figure is None."""
        counts = {"cases_run": len(self.cases), "cases_failed": len(self.cases.errors)}
        return defined({name: value for name, value in vars(self).items() if name != "cases"} | counts)
