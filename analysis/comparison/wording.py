"""What the terminal and the report both say of a comparison."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from sundeck.analysis.comparison.result import Comparison
from sundeck.engine.results.text import UNDEFINED


def f_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: name != "F")


def signed(error: float) -> str:
    """To the three decimals of F."""
    return f"{error:+z.3f}" if math.isfinite(error) else UNDEFINED


def meaning_of_f(compared: Sequence[Comparison]) -> str:
    loads = "; ".join(dict.fromkeys(one.load for one in compared))
    return f"F is the share of the load that is not bought. The load: {loads}." if loads else ""


def error_of_runs(compared: Sequence[Comparison]) -> str:
    """How far the detailed side may be off, and which differences that leaves without meaning. Empty if not known."""
    errors = [error for one in compared if math.isfinite(error := one.error_estimates.get("F", math.nan))]
    if not errors:
        return ""
    text = f"The estimated error of the detailed F is {'at most ' * (len(compared) > 1)}{max(errors):.4f}."
    for name, count in Counter(name for one in compared for name in one.within_error).items():
        where = f" in {count:,} of {len(compared):,} designs" * (len(compared) > 1)
        text += f" The difference in {name} is within the error of the run{where}."
    return text
